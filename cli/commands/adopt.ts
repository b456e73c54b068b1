import { Option } from 'commander';
import { editsBetween } from '../../documents/edit/edits-between';
import { TextDraft } from '../../documents/edit/text-draft';
import { adoptTemplate } from '../../lib/inspect/adopt/adopt-template';
import { asObject } from '../../lib/support/json';
import { defineCommand, TEMPLATE_OPERAND } from '../define-command';
import { Reported, UsageError } from '../failure';
import { parseFile, STANDARD_INPUT } from '../input-file';
import { checkParameterNames, loadCatalog, transformOrFail } from '../load';
import { DEPLOYMENT_OPTIONS, OUTPUT, PROFILES, settingsOf, type TemplateOptions } from '../options';
import { formatFor } from '../output-format';
import { readInput } from '../read-input';
import { relocatePaths } from '../relocate-paths';
import { addAdoption } from '../render/adoption';
import { printFindings } from '../render/findings';
import { Page } from '../render/page';
import { Progress } from '../render/progress';
import { painterFor, plain } from '../render/terminal';
import { isStream, writeMessage, writeTemplate } from '../write-output';

interface AdoptOptions extends TemplateOptions {
  write?: boolean;
  narrow?: boolean;
}

const EXTENSIONS = { yaml: { '.yaml': 'yaml', '.yml': 'yaml' }, json: { '.json': 'json' } };

export const adoptCommand = defineCommand({
  name: 'adopt',
  description: 'print the template with its hand-written IAM rewritten as connectors',
  operands: TEMPLATE_OPERAND,
  options: [
    new Option(
      '--narrow',
      'also drop access that the wiring does not need, turn on Infer, and leave roles to the macro',
    ),
    new Option('--write', 'replace the file with the result').conflicts('output'),
    OUTPUT,
    PROFILES,
    ...DEPLOYMENT_OPTIONS,
  ],
  examples: ['adopt template.yaml | diff template.yaml -', 'adopt template.yaml --narrow --write'],
  run,
});

async function run(file: string, options: AdoptOptions): Promise<void> {
  if (options.write && isStream(file))
    throw new UsageError(`--write cannot replace ${file === '-' ? 'standard input' : file}; use -o <file>`);

  const catalog = await loadCatalog(options.profiles);
  const bytes = await readInput(file);
  const input = parseFile(file === '-' ? STANDARD_INPUT : file, bytes);
  if (!('document' in input)) {
    printFindings([input]);
    throw new Reported();
  }

  const { format } = input.document;
  formatFor<string>(options, EXTENSIONS[format], format);
  checkParameterNames(options, [input]);
  const { settings } = transformOrFail(input, { ...settingsOf(options), options: { FailOnWarnings: false } }, catalog);

  const original = TextDraft.from(bytes);
  const progress = new Progress();
  const onTrial = (count: number) => progress.show(`Checking the rewritten template, trial ${count}`);
  const adoption = adoptTemplate(original, { ...settings, narrow: options.narrow, onTrial }, catalog);
  progress.clear();
  if ('why' in adoption) {
    writeMessage(`${plain(`${input.file} cannot be adopted, because ${adoption.why}.`)}\n`);
    throw new Reported();
  }

  const result = movedTo(options.output, adoption.draft, file);
  if (!options.write) writeTemplate(result.bytes(), options.output, file);
  else if (result !== original) writeTemplate(result.bytes(), file, file);

  const page = new Page(Page.for(undefined).width, painterFor(process.stderr));
  addAdoption(page, adoption.report, result.document, !!options.narrow);
  writeMessage(page.toString());
}

/** In another folder, `CodeUri` and the like must still lead to their files. */
function movedTo(output: string | undefined, draft: TextDraft, file: string): TextDraft {
  const moved = draft.edited(editsBetween(draft.value, relocatePaths(asObject(draft.value), file, output)));
  if (moved) return moved;
  throw new UsageError(
    `cannot write ${output}: the template's relative paths cannot be rewritten; save it beside ${file}`,
  );
}
