import { Command, type Option } from 'commander';

export interface CommandSpec {
  name: string;
  description: string;
  /** Each one's syntax and meaning. */
  operands: Record<string, string>;
  options: Option[];
  examples: string[];
  run: Parameters<Command['action']>[0];
}

export const TEMPLATE_OPERAND = { '<file>': 'a YAML or JSON template, or - for standard input' };

export function defineCommand({ name, description, operands, options, examples, run }: CommandSpec): Command {
  const command = new Command(name).description(description).action(run);
  for (const [syntax, meaning] of Object.entries(operands)) command.argument(syntax, meaning);
  for (const option of options) command.addOption(option);
  return command.addHelpText('after', examplesHelp(examples));
}

export const examplesHelp = (calls: string[]): string =>
  `\nExamples:\n${calls.map((call) => `  connector-macro ${call}`).join('\n')}`;
