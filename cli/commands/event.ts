import { Command } from 'commander';
import { writeJson } from '../../documents/write-json';
import { isObject } from '../../lib/json';
import { Reported } from '../failure';
import { checkParameterNames, readOrFail } from '../load';
import { macroEventFor } from '../macro-event';
import { outputOption, settingsOf, type TemplateOptions, withExamples, withTemplateOptions } from '../options';
import { plain } from '../render/terminal';
import { writeOutput } from '../write-output';

export function eventCommand(): Command {
  const command = new Command('event')
    .description('make the event that CloudFormation would send the macro for a template')
    .argument('<file>', 'a YAML or JSON template, or - for standard input')
    .addOption(outputOption())
    .action(run);
  return withExamples(withTemplateOptions(command), 'event template.yaml -p Stage=prod -o event.json');
}

async function run(file: string, options: TemplateOptions & { output?: string }): Promise<void> {
  const input = await readOrFail(file);
  const { value, sources } = input.document;
  if (!isObject(value)) {
    process.stderr.write(`${plain(input.file)} is no template.\n`);
    throw new Reported();
  }
  checkParameterNames(options, [input]);
  writeOutput(writeJson(macroEventFor(value, settingsOf(options)), sources), options.output);
}
