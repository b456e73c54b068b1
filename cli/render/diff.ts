import type { AccessChange, Clearing, Difference, Lapse, Uncompared } from '../../lib/inspect/diff/difference';
import { groupBy, type NonEmpty } from '../../lib/support/collections';
import { counted } from '../../lib/support/diagnostics/wording';
import { addField, addStatement, listed, PREDEFINED_LIMIT, type StatementLook } from './access';
import { callsIn, originIn } from './access-words';
import type { Page } from './page';

const SECTIONS = [
  { field: 'gained', title: 'Access gained', sign: '+', style: 'green', verb: 'allow' },
  { field: 'lost', title: 'Access lost', sign: '-', style: 'red', verb: 'allow' },
  { field: 'denialsAdded', title: 'Denials added', sign: '+', style: 'red', verb: 'deny' },
  { field: 'denialsRemoved', title: 'Denials removed', sign: '-', style: 'green', verb: 'deny' },
] as const;

type Section = (typeof SECTIONS)[number];

export function addDifference(page: Page, difference: Difference): void {
  const { roles, uncompared, cleared, lapses, hazards } = difference;
  const isSame = SECTIONS.every(({ field }) => difference[field].length === 0);
  if (isSame && uncompared.length > 0) page.add('', 'Access may change through what could not be compared.');
  else if (isSame) page.add('', 'No access is gained or lost.');

  for (const section of SECTIONS) {
    const changes = difference[section.field].filter(({ otherConstraints }) => !otherConstraints);
    if (changes.length > 0) addSection(page, section, changes);
  }
  addChangedConditions(page, difference);

  if (roles.length > 0) addTitle(page, 'Roles that the macro makes');
  for (const { change, role, calledFor } of roles) {
    page.add(change === 'added' ? '+ ' : '- ', `${role}, for ${callsIn(calledFor)}`);
  }

  if (uncompared.length > 0) addTitle(page, 'Not compared');
  for (const each of uncompared) addUncompared(page, each);

  if (cleared.length + lapses.length + hazards.length > 0) addTitle(page, 'During the update');
  for (const { message, fix } of hazards) addWarning(page, message, fix);
  for (const each of cleared) addWarning(page, clearingIn(each), each.fix);
  for (const each of lapses) addWarning(page, lapseIn(each), each.fix);
}

function addTitle(page: Page, title: string): void {
  page.skipLine();
  page.add('', title, 'bold');
}

function addSection(page: Page, section: Section, changes: AccessChange[]): void {
  addTitle(page, section.title);
  const byWho = [...groupBy(changes, ({ principal }) => principal).values()].flat();
  for (const [heading, same] of groupBy(byWho, headingOf)) {
    page.add(`${section.sign} `, heading, section.style, `${section.sign}     `);
    addChanges(page, same, { ...section, margin: `${section.sign}   ` });
  }
}

/** A statement that differs only in its `Condition` is among the gained, the lost or both. It is shown once. */
function addChangedConditions(page: Page, difference: Difference): void {
  const changes = SECTIONS.flatMap(({ field, sign, verb }) =>
    difference[field].flatMap(({ otherConstraints, ...change }) => {
      if (!otherConstraints) return [];
      const [was, now] = sign === '+' ? [otherConstraints, change.constraints] : [change.constraints, otherConstraints];
      return [{ change, verb, sign, was, now }];
    }),
  );
  const alike = groupBy(changes, ({ change, verb, was, now }) =>
    JSON.stringify([change.principal, change.actions, change.resources, verb, was, now]),
  );

  if (alike.size > 0) addTitle(page, 'IAM conditions changed');
  for (const same of alike.values()) {
    const { change, verb, was, now, sign } = same[0];
    const look = { margin: '~   ', style: 'yellow', verb } as const;
    const effect = same.some((each) => each.sign !== sign) ? 'other' : sign === '+' ? 'more' : 'fewer';

    page.add('~ ', headingOf(change), 'yellow', '~     ');
    addStatement(page, { ...change, constraints: [] }, look);
    addField(page, look, 'was', was.length > 0 ? `if ${was.join(' and ')}` : 'without a condition');
    addField(page, look, 'now', now.length > 0 ? `if ${now.join(' and ')}` : 'without a condition');
    addField(page, look, 'so', `it ${verb === 'allow' ? 'allows' : 'denies'} ${effect} requests`);
  }
}

function headingOf(change: AccessChange): string {
  const {
    principal,
    actors,
    origin,
    connector,
    policy,
    condition,
    when = condition,
    isDormant,
    isDefault,
    actsBy,
  } = change;
  const name = principal === '*' ? 'anyone' : principal;
  const who = actors.length > 0 ? `${listed(actors, 5)} (${name}${actsBy ? `, as ${actsBy}` : ''})` : name;
  const how = {
    connector: `through ${connector}`,
    inferred: originIn(change, actors),
    'made-role': `through ${originIn(change)}`,
    'hand-written': `through ${originIn(change)}${policy === principal ? '' : ` in ${policy}`}`,
  };
  return `${who}, ${isDefault ? 'through the default policy' : how[origin]}${when ? `, when ${when}` : ''}${isDormant ? ' (not by default)' : ''}`;
}

function addChanges(page: Page, changes: NonEmpty<AccessChange>, look: StatementLook): void {
  const isBrief = changes[0].isPredefined;
  const shown = isBrief ? changes.slice(0, PREDEFINED_LIMIT.statements) : changes;
  for (const change of shown) {
    addStatement(page, change, { ...look, limit: isBrief ? PREDEFINED_LIMIT.items : undefined });
    if (change.isPartial) addField(page, look, 'note', 'apart from what both templates have');
  }

  const hidden = changes.length - shown.length;
  if (hidden > 0) addField(page, look, 'and', `${counted(hidden, 'more statement')}, which --format json lists`);
}

function addUncompared(page: Page, { change, principal, via, reason }: Uncompared): void {
  const verbs = { added: 'gets the', removed: 'loses the', changed: 'has a change in the' };
  page.add('? ', `${principal} ${verbs[change]} ${via}: ${reason}.`, 'yellow', '?   ');
}

function addWarning(page: Page, text: string, fix: string): void {
  page.add('! ', text, 'yellow', '! ');
  page.add('!   fix: ', fix, undefined, '!        ');
}

function clearingIn({ target, removed, replacement, fails }: Clearing): string {
  if (removed === '') {
    const outcome = fails ? 'so this update would fail if that has one' : 'so this update would clear any that it has';
    return `${replacement} writes the whole policy of the ${target}, which is outside the template, ${outcome}.`;
  }
  if (fails)
    return `This update would fail: ${replacement} cannot be created before ${removed} clears the policy of ${target}.`;
  return `This update would clear the policy of ${target}: ${removed} lets go of it after ${replacement} is written.`;
}

function lapseIn({ principal, targets, from, to, changesRole }: Lapse): string {
  const reached = targets.map((name) => (name === '*' ? 'any resource' : name)).join(', ');
  if (changesRole) {
    return `The access of ${changesRole} to ${reached} may lapse for a moment: nothing orders its move from the role ${principal} against ${listed([...new Set([from, ...to])], 2)}.`;
  }
  return `The access of ${principal} to ${reached} may lapse for a moment: ${from} can be rewritten without it before it is in ${listed(to, 2)}.`;
}
