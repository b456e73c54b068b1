import { Command } from 'commander';
import type { Format } from '../../documents/read-document';
import { writeJson } from '../../documents/write-json';
import { writeYaml } from '../../documents/write-yaml';
import { loadTemplate } from '../load';
import {
  formatOption,
  outputOption,
  profilesOption,
  type TemplateOptions,
  withExamples,
  withTemplateOptions,
} from '../options';
import { writeOutput } from '../write-output';

export function transformCommand(): Command {
  const command = new Command('transform')
    .description('print the processed template, ready for cfn-lint or to deploy without the macro')
    .argument('<file>', 'a YAML or JSON template, or - for standard input')
    .addOption(outputOption())
    .addOption(formatOption(['yaml', 'json'], 'as the input'))
    .addOption(profilesOption())
    .action(run);
  return withExamples(
    withTemplateOptions(command),
    'transform template.yaml -o processed.yaml',
    'transform - --format json < template.yaml',
  );
}

async function run(file: string, options: TemplateOptions & { output?: string; format?: Format }): Promise<void> {
  const { template, document } = await loadTemplate(file, options);
  const write = (options.format ?? document.format) === 'json' ? writeJson : writeYaml;
  writeOutput(write(template, document.sources), options.output);
}
