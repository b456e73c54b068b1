/** Holds `adopt` against the product's own `check` and `diff`. */

/** What `diff` shows for an adoption, and the summary of `adopt` does not list. */
function unlistedInDiff(difference, { lost, confined, writtenOut, idle, added }) {
  const unlisted = (changes, listed, verb) =>
    changes.flatMap(({ principal, actions }) => {
      const ofPrincipal = listed.filter(({ who }) => who === principal).flatMap((each) => each.actions);
      return actions.filter((each) => !ofPrincipal.includes(each)).map((each) => `diff: ${principal} ${verb} ${each}`);
    });

  const others = ['denialsAdded', 'denialsRemoved', 'uncompared', 'cleared', 'hazards'];
  return [
    ...unlisted(difference.lost, [...lost, ...confined, ...writtenOut, ...idle], 'loses'),
    ...unlisted(difference.gained, added, 'gains'),
    ...others.flatMap((field) => difference[field].map((each) => `diff: ${field} has ${JSON.stringify(each)}`)),
  ];
}

/** What `check` finds, in words that an edit elsewhere does not change. Missing access has an entry for each action. */
function keysOfFindings(findings) {
  return findings.flatMap(({ code, path, message }) => {
    const actions = code === 'missing-access' ? message.match(/\b[a-z0-9-]+:[A-Z]\w+/g) : null;
    if (actions) return actions.map((action) => `[${code}] ${action} at ${path.join('.')}`);
    return [`[${code}] ${message.replace(/line \d+/, 'another line')}`];
  });
}

module.exports = { keysOfFindings, unlistedInDiff };
