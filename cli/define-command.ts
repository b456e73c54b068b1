import { Command, type Option } from 'commander';
import type { TemplateOptions } from './options';
import { noteInput } from './read-input';

export interface CommandSpec {
  name: string;
  description: string;
  /** Each one's syntax and meaning. A required one names a file to read. */
  operands: Record<string, string>;
  options: Option[];
  examples: string[];
  run: Parameters<Command['action']>[0];
}

export const TEMPLATE_OPERAND = { '<file>': 'a YAML or JSON template, or - for standard input' };

export function defineCommand({ name, description, operands, options, examples, run }: CommandSpec): Command {
  const command = new Command(name).description(description).hook('preAction', noteNamedInputs).action(run);
  for (const [syntax, meaning] of Object.entries(operands)) command.argument(syntax, meaning);
  for (const option of options) command.addOption(option);
  return command.addHelpText('after', examplesHelp(examples));
}

/** Before any is read: `check` reports on faulty profiles without opening a template. */
function noteNamedInputs(command: Command): void {
  const { profiles, document = {} } = command.opts<TemplateOptions>();
  const operands = command.registeredArguments.flatMap(({ required }, index) =>
    required ? command.processedArgs[index] : [],
  );
  for (const file of [...operands, ...Object.values(document)]) noteInput(file);
  if (profiles !== undefined) noteInput(profiles);
}

export const examplesHelp = (calls: string[]): string =>
  `\nExamples:\n${calls.map((call) => `  connector-macro ${call}`).join('\n')}`;
