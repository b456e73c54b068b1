import type { Format } from '../../documents/read-document';
import { writeJson } from '../../documents/write-json';
import { writeYaml } from '../../documents/write-yaml';
import { defineCommand, TEMPLATE_OPERAND } from '../define-command';
import { loadTemplate } from '../load';
import { type TemplateOptions, templateOptions } from '../options';
import { formatFor } from '../output-format';
import { relocatePaths } from '../relocate-paths';
import { spellingsIn } from '../spellings';
import { writeTemplate } from '../write-output';

const BY_EXTENSION: Record<string, Format> = { '.yaml': 'yaml', '.yml': 'yaml', '.json': 'json' };

export const transformCommand = defineCommand({
  name: 'transform',
  description: 'print the processed template, ready for cfn-lint or to deploy without the macro',
  operands: TEMPLATE_OPERAND,
  options: templateOptions(['yaml', 'json'], "by the output's extension, or as the input"),
  examples: ['transform template.yaml -o processed.yaml', 'transform - --format json < template.yaml'],
  run,
});

async function run(file: string, options: TemplateOptions<Format>): Promise<void> {
  const chosen = formatFor<Format | 'as the input'>(options, BY_EXTENSION, 'as the input');
  const loaded = await loadTemplate(file, options);
  const format = chosen === 'as the input' ? loaded.document.format : chosen;

  const template = relocatePaths(loaded.template, file, options.output, options.parameter);
  const write = format === 'json' ? writeJson : writeYaml;
  writeTemplate(write(template, spellingsIn(template, loaded)), options.output, file);
}
