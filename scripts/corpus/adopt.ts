/**
 * Adopts each template of a folder, with `--narrow` if that follows, and prints one line of JSON for each.
 * compare-adopted.mjs reads those lines, and compares the IAM without any code of the product.
 */
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { checkFile } from '../../cli/check-file';
import { type InputFile, inspectFile } from '../../cli/load';
import { TextDraft } from '../../documents/edit/text-draft';
import { BUILT_IN } from '../../lib/catalog/built-in';
import { isOnlyAdvice } from '../../lib/emit/quotas/template-size';
import { adoptTemplate } from '../../lib/inspect/adopt/adopt-template';
import { compareStacks } from '../../lib/inspect/diff/compare-stacks';
import { templatesIn } from './templates-in';

const [folder = '', flag] = process.argv.slice(2);
if (folder === '') throw new Error('Name the folder that holds the templates.');

function adopt(input: InputFile) {
  const inspected = inspectFile(input, {}, BUILT_IN);
  const { settings } = inspected;
  const original = TextDraft.from(readFileSync(input.file));
  const adoption = adoptTemplate(original, { ...settings, narrow: flag === '--narrow' }, BUILT_IN);
  if ('why' in adoption) return { refusal: adoption.why };

  const { draft, report } = adoption;
  const rewritten = { ...input, document: draft.document };
  const result = inspectFile(rewritten, {}, BUILT_IN);
  const findings = draft === original ? [[], []] : [input, rewritten].map(findingsIn);

  const difference = compareStacks(inspected, result);
  return { before: original.value, after: draft.value, transformed: result.template, report, findings, difference };
}

/** The macro cannot know how a template is uploaded, so its advice on the size is no finding about the template. */
const findingsIn = (input: InputFile) => checkFile(input, {}, BUILT_IN).findings.filter((each) => !isOnlyAdvice(each));

for (const input of templatesIn(folder)) {
  const file = relative(folder, input.file);
  try {
    console.log(JSON.stringify({ file, ...adopt(input) }));
  } catch (error) {
    console.log(JSON.stringify({ file, crash: String(error) }));
  }
}
