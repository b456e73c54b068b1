/**
 * Measures the warning `missing-access` on a folder of real templates: how many get it as they are, and how many
 * needed grants it finds when they are removed. With `--list`, it also prints each warning and each miss.
 */
import { relative } from 'node:path';
import { type InputFile, inspectFile } from '../../cli/load';
import { BUILT_IN } from '../../lib/catalog/built-in';
import { findMissingAccess } from '../../lib/inspect/check/missing-access';
import { inspectTemplate } from '../../lib/inspect/inspect-template';
import { removalsFrom, without } from './removals';
import { templatesIn } from './templates-in';

const [folder = '', flag] = process.argv.slice(2);
if (folder === '') throw new Error('Name the folder that holds the templates.');

function measure(input: InputFile) {
  const inspected = inspectFile(input, {}, BUILT_IN);
  const { template, analysis, expanded, settings } = inspected;
  if (!template || !analysis) return [];

  const warnings = findMissingAccess(inspected);
  const known = new Set(warnings.map(({ message }) => message));
  const removals = removalsFrom(analysis.context).map((removal) => {
    const after = findMissingAccess({ ...inspectTemplate(without(removal, expanded), settings), settings });
    return { name: removal.name, found: after.filter(({ message }) => !known.has(message)) };
  });
  return [{ file: relative(folder, input.file), warnings: inspected.locate(warnings), removals }];
}

const templates = templatesIn(folder);
const results = templates.flatMap(measure);

for (const { file, warnings, removals } of flag === '--list' ? results : []) {
  for (const { line, message, fix } of warnings) console.log(`warning ${file}:${line} ${message}\n  fix: ${fix}`);
  for (const { name, found } of removals) {
    console.log(found[0] ? `found ${file} ${name}\n  fix: ${found[0].fix}` : `missed ${file} ${name}`);
  }
}

const share = (part: number, whole: number) => `${part} of ${whole} (${((100 * part) / (whole || 1)).toFixed(1)}%)`;
const warned = results.filter(({ warnings }) => warnings.length > 0);
const removals = results.flatMap((result) => result.removals);
console.log(`Templates that transform: ${share(results.length, templates.length)}`);
console.log(`With a warning as they are: ${share(warned.length, results.length)}`);
console.log(`Removed grants found: ${share(removals.filter(({ found }) => found.length > 0).length, removals.length)}`);
