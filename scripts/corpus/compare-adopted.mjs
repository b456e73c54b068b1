/** Reads the lines of adopt.ts, expands both sides with SAM's translator, and compares the plain IAM. */
import { text } from 'node:stream/consumers';
import { keysOfFindings, unlistedInDiff } from './cross-check.cjs';
import { countGrants } from './plain-iam/count-grants.mjs';
import { expandAll } from './plain-iam/expand-all.mjs';
import { unlistedChanges } from './plain-iam/unlisted-changes.mjs';

const lines = (await text(process.stdin)).trim().split('\n');
const results = lines.map((line) => JSON.parse(line));
const adopted = results.filter(({ report }) => report);
const changed = adopted.filter(({ before, after }) => JSON.stringify(before) !== JSON.stringify(after));

const stacks = expandAll(changed.flatMap(({ before, transformed }) => [before, transformed]));
const verdicts = changed.map(({ file, report, findings, difference }, index) => {
  const [known, found] = findings.map(keysOfFindings);
  const newFindings = found.filter((each) => !known.includes(each));
  const [before, after] = stacks.slice(2 * index);
  const ofProduct = [...newFindings.map((each) => `check finds ${each}`), ...unlistedInDiff(difference, report)];
  if (!before) return { file, isUncompared: true, faults: ofProduct };

  return {
    file,
    faults: [...ofProduct, ...(after ? unlistedChanges(before, after, report) : ['SAM refuses the result'])],
  };
});

for (const { file, crash, refusal } of results) if (crash ?? refusal) console.log(`${file}: ${crash ?? refusal}`);
for (const { file, faults, isUncompared } of verdicts) {
  for (const fault of isUncompared ? ['SAM refuses it as it was', ...faults] : faults) console.log(`${file}: ${fault}`);
}

const sum = (count) => adopted.reduce((total, each) => total + count(each), 0);
const written = sum(({ before }) => countGrants(before));
const removed = written - sum(({ after }) => countGrants(after));
const compared = verdicts.filter(({ isUncompared }) => !isUncompared);

console.log(`Templates: ${results.length}, of which ${changed.length} changed and ${compared.length} were compared`);
console.log(`Crashes: ${results.filter(({ crash }) => crash).length}`);
console.log(`With a new finding or an unlisted change: ${verdicts.filter(({ faults }) => faults.length > 0).length}`);
console.log(`Grants removed: ${removed} of ${written} (${((100 * removed) / (written || 1)).toFixed(1)}%)`);
console.log(`Roles left to the macro: ${sum(({ report }) => report.roles.length)}`);
