import { Option } from 'commander';
import { counted } from '../../lib/support/diagnostics/wording';
import { type Checked, checkFile, unreadable } from '../check-file';
import { defineCommand } from '../define-command';
import { EXIT } from '../failure';
import type { Finding } from '../finding';
import { checkParameterNames, type InputFile, tryToLoadCatalog, tryToRead } from '../load';
import { settingsOf, type TemplateOptions, templateOptions } from '../options';
import { formatFor } from '../output-format';
import { printFindings } from '../render/findings';
import { sarifOf } from '../render/sarif';
import { asJson, plain } from '../render/terminal';
import { writeOutput } from '../write-output';

type CheckFormat = 'text' | 'json' | 'sarif';
const BY_EXTENSION: Record<string, CheckFormat> = { '.txt': 'text', '.json': 'json', '.sarif': 'sarif' };

export const checkCommand = defineCommand({
  name: 'check',
  description: 'report every error and warning, with its line and its fix',
  operands: { '<files...>': 'YAML or JSON templates, or - for standard input' },
  options: [
    new Option('--strict', 'exit with 1 on any warning, missing access included'),
    ...templateOptions(['text', 'json', 'sarif'], "by the output's extension, or text"),
  ],
  examples: ['check stacks/*.yaml', 'check template.yaml -o connectors.sarif'],
  run,
});

async function run(files: string[], options: TemplateOptions<CheckFormat> & { strict?: boolean }): Promise<void> {
  const format = formatFor(options, BY_EXTENSION, 'text');
  const results = await checkAll(files, options);
  const findings = results.flatMap((result) => result.findings);
  if (results.some(({ passes }) => !passes) || (options.strict && findings.length > 0)) process.exitCode = EXIT.invalid;

  const unchecked = results.flatMap((result, index) =>
    result.unchecked.map((sentence) => (files.length > 1 ? `${files[index]}: ${sentence}` : sentence)),
  );
  if (format !== 'text') for (const sentence of unchecked) process.stderr.write(`${plain(sentence)}\n`);

  if (format === 'sarif') return writeOutput(asJson(sarifOf(findings)), options.output);
  if (format === 'json')
    return writeOutput(asJson(findings.map(({ lineText: _text, ...finding }) => finding)), options.output);

  printFindings(findings);
  writeOutput(`${plain([summaryOf(results, files.length), ...unchecked].join(' '))}\n`, options.output);
}

async function checkAll(files: string[], options: TemplateOptions): Promise<Checked[]> {
  const catalog = await tryToLoadCatalog(options.profiles);
  if (Array.isArray(catalog)) return [unreadable(catalog)];

  const inputs: (InputFile | Finding)[] = [];
  for (const file of files) inputs.push(await tryToRead(file));
  if (inputs.every((input) => 'document' in input)) checkParameterNames(options, inputs);

  const settings = settingsOf(options);
  return inputs.map((input) => ('document' in input ? checkFile(input, settings, catalog) : unreadable([input])));
}

function summaryOf(results: Checked[], files: number): string {
  const total = (count: (result: Checked) => number) => results.reduce((sum, result) => sum + count(result), 0);
  const errors = total(({ findings }) => findings.filter(({ severity }) => severity === 'error').length);
  const warnings = total(({ findings }) => findings.length) - errors;
  const failsOnWarning = errors === 0 && results.some(({ passes }) => !passes);
  const verdict = `${counted(errors, 'error')} and ${counted(warnings, 'warning')} in ${counted(files, 'file')}`;

  const leftToSam = total((result) => result.leftToSam);
  const unlessNone = (count: number, noun: string) => (count > 0 ? [counted(count, noun)] : []);
  const found = [
    counted(
      total(({ connectors }) => connectors),
      'connector',
    ) + (leftToSam > 0 ? ` (${leftToSam} left to SAM)` : ''),
    ...unlessNone(
      total(({ madeRoles }) => madeRoles),
      'made role',
    ),
    ...unlessNone(
      total(({ inferredGrants }) => inferredGrants),
      'inferred grant',
    ),
  ];
  return `${verdict}${failsOnWarning ? ', and FailOnWarnings is set' : ''}. Found ${found.join(', ')}.`;
}
