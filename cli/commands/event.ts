import { writeJson } from '../../documents/write-json';
import { asMacroSees } from '../../lib/inspect/expand/as-macro-sees';
import { isObject } from '../../lib/support/json';
import { defineCommand, TEMPLATE_OPERAND } from '../define-command';
import { Reported } from '../failure';
import { findingsIn, withFilesBeside } from '../files-beside';
import { duplicateKeysIn } from '../input-file';
import { checkParameterNames, readOrFail } from '../load';
import { macroEventFor } from '../macro-event';
import { DEPLOYMENT_OPTIONS, OUTPUT, settingsOf, type TemplateOptions } from '../options';
import { formatFor, JSON_ONLY } from '../output-format';
import { printFindings } from '../render/findings';
import { plain } from '../render/terminal';
import { writeMessage, writeOutput } from '../write-output';

export const eventCommand = defineCommand({
  name: 'event',
  description: 'make the event that CloudFormation would send the macro for a template',
  operands: TEMPLATE_OPERAND,
  options: [OUTPUT, ...DEPLOYMENT_OPTIONS],
  examples: ['event template.yaml -p Stage=prod -o event.json'],
  run,
});

async function run(file: string, options: TemplateOptions): Promise<void> {
  formatFor(options, JSON_ONLY, 'json');
  const input = await readOrFail(file);
  if (!isObject(input.document.value)) {
    writeMessage(`${plain(input.file)} is no template.\n`);
    throw new Reported();
  }
  checkParameterNames(options, [input]);

  const { settings, includes } = withFilesBeside(input, settingsOf(options));
  const view = asMacroSees(input.document.value, settings);
  printFindings([...findingsIn(input, includes, view.diagnostics), ...duplicateKeysIn(input)]);
  if (view.diagnostics.some(({ severity }) => severity === 'error')) throw new Reported();

  writeOutput(writeJson(macroEventFor(view.template, settings), input.document.sources), options.output);
}
