import { extname } from 'node:path';
import { Command } from 'commander';
import { loadTemplate } from '../load';
import {
  formatOption,
  outputOption,
  profilesOption,
  type TemplateOptions,
  withExamples,
  withTemplateOptions,
} from '../options';
import { graphOf, toDot, toMermaid, toSvg } from '../render/graph';
import { writeOutput } from '../write-output';

const RENDERERS = { mermaid: toMermaid, dot: toDot, svg: toSvg };
type GraphFormat = keyof typeof RENDERERS;
const BY_EXTENSION: Record<string, GraphFormat> = { '.dot': 'dot', '.gv': 'dot', '.svg': 'svg' };

export function graphCommand(): Command {
  const command = new Command('graph')
    .description('draw the access graph')
    .argument('<file>', 'a YAML or JSON template, or - for standard input')
    .addOption(outputOption())
    .addOption(formatOption(Object.keys(RENDERERS), "by the output's extension, or mermaid"))
    .addOption(profilesOption())
    .action(run);
  return withExamples(withTemplateOptions(command), 'graph template.yaml', 'graph template.yaml -o access.svg');
}

async function run(file: string, options: TemplateOptions & { output?: string; format?: GraphFormat }): Promise<void> {
  const { describe } = await loadTemplate(file, options);
  const format = options.format ?? BY_EXTENSION[extname(options.output ?? '').toLowerCase()] ?? 'mermaid';
  writeOutput(await RENDERERS[format](graphOf(describe())), options.output);
}
