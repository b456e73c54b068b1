import { extname } from 'node:path';
import { defineCommand, TEMPLATE_OPERAND } from '../define-command';
import { loadTemplate } from '../load';
import { type TemplateOptions, templateOptions } from '../options';
import { graphOf, toDot, toMermaid, toSvg } from '../render/graph';
import { writeOutput } from '../write-output';

const RENDERERS = { mermaid: toMermaid, dot: toDot, svg: toSvg };
type GraphFormat = keyof typeof RENDERERS;
const BY_EXTENSION: Record<string, GraphFormat> = { '.dot': 'dot', '.gv': 'dot', '.svg': 'svg' };

export const graphCommand = defineCommand({
  name: 'graph',
  description: 'draw the access graph',
  operands: TEMPLATE_OPERAND,
  options: templateOptions(Object.keys(RENDERERS), "by the output's extension, or mermaid"),
  examples: ['graph template.yaml', 'graph template.yaml -o access.svg'],
  run,
});

async function run(file: string, options: TemplateOptions<GraphFormat>): Promise<void> {
  const { describe } = await loadTemplate(file, options);
  const format = options.format ?? BY_EXTENSION[extname(options.output ?? '').toLowerCase()] ?? 'mermaid';
  writeOutput(await RENDERERS[format](graphOf(describe())), options.output);
}
