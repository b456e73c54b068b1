import type { Format } from '../../documents/read-document';
import { writeJson } from '../../documents/write-json';
import { writeYaml } from '../../documents/write-yaml';
import { defineCommand, TEMPLATE_OPERAND } from '../define-command';
import { loadTemplate } from '../load';
import { type TemplateOptions, templateOptions } from '../options';
import { writeOutput } from '../write-output';

export const transformCommand = defineCommand({
  name: 'transform',
  description: 'print the processed template, ready for cfn-lint or to deploy without the macro',
  operands: TEMPLATE_OPERAND,
  options: templateOptions(['yaml', 'json'], 'as the input'),
  examples: ['transform template.yaml -o processed.yaml', 'transform - --format json < template.yaml'],
  run,
});

async function run(file: string, options: TemplateOptions<Format>): Promise<void> {
  const { template, document } = await loadTemplate(file, options);
  const write = (options.format ?? document.format) === 'json' ? writeJson : writeYaml;
  writeOutput(write(template, document.sources), options.output);
}
