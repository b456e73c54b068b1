import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Settings } from '../lib/analyze';
import type { JsonObject } from '../lib/json';

export interface TemplateOptions {
  parameter?: JsonObject;
  profiles?: string;
  region?: string;
  account?: string;
  macroName?: string;
}

export const settingsOf = ({ parameter, region, account, macroName }: TemplateOptions): Settings => ({
  parameters: parameter,
  region,
  accountId: account,
  macroName,
});

export const profilesOption = () => new Option('--profiles <file>', 'a custom-profiles document');
export const parameterOption = () =>
  new Option('-p, --parameter <Name=Value>', 'the value of a template parameter; repeat for more').argParser(
    addParameter,
  );
export const outputOption = () => new Option('-o, --output <file>', 'write to a file, whole or not at all');
export const formatOption = (formats: string[], fallback?: string) =>
  new Option('--format <format>', `the format of the result${fallback ? ` (default: ${fallback})` : ''}`).choices(
    formats,
  );

export function withTemplateOptions(command: Command): Command {
  return command
    .addOption(parameterOption())
    .option(
      '--region <region>',
      "the stack's region, to tell its own literal ARNs from others",
      matching(/^[a-z]+(-[a-z]+)+-\d+$/, 'a region such as eu-west-1'),
    )
    .option('--account <id>', "the stack's account, likewise", matching(/^\d{12}$/, 'twelve digits'))
    .option('--macro-name <name>', "the macro's name in Transform (default: ConnectorMacro)");
}

export function withExamples(command: Command, ...calls: string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${calls.map((call) => `  connector-macro ${call}`).join('\n')}`);
}

function addParameter(text: string, earlier: JsonObject | undefined): JsonObject {
  const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Write Name=Value.');
  return { ...earlier, [name]: value };
}

const matching = (pattern: RegExp, expected: string) => (text: string) => {
  if (!pattern.test(text)) throw new InvalidArgumentError(`Write ${expected}.`);
  return text;
};
