import { InvalidArgumentError, Option } from 'commander';
import { describeStack } from '../../lib/inspect/explain/describe-stack';
import { selectGrants } from '../../lib/inspect/explain/select-grants';
import { defineCommand, TEMPLATE_OPERAND } from '../define-command';
import { UsageError, unknownName } from '../failure';
import { type Loaded, loadTemplate } from '../load';
import { type TemplateOptions, templateOptions } from '../options';
import { formatFor } from '../output-format';
import { type Graph, graphOf, neighbourhoodOf } from '../render/graph';
import { toDot, toMermaid, toSvg } from '../render/graph-formats';
import { writeOutput } from '../write-output';

const RENDERERS = { mermaid: toMermaid, dot: toDot, svg: toSvg };
type GraphFormat = keyof typeof RENDERERS;
const BY_EXTENSION: Record<string, GraphFormat> = { '.mmd': 'mermaid', '.dot': 'dot', '.gv': 'dot', '.svg': 'svg' };

interface GraphOptions extends TemplateOptions<GraphFormat> {
  depth?: number;
}

export const graphCommand = defineCommand({
  name: 'graph',
  description: 'draw the access graph',
  operands: { ...TEMPLATE_OPERAND, '[id]': 'only this resource and its neighbours' },
  options: [
    new Option('--depth <steps>', 'how many arrows away a neighbour may be (default: 1)').argParser(readDepth),
    ...templateOptions(Object.keys(RENDERERS), "by the output's extension, or mermaid"),
  ],
  examples: ['graph template.yaml -o access.svg', 'graph template.yaml Orders --depth 2'],
  run,
});

async function run(file: string, id: string | undefined, options: GraphOptions): Promise<void> {
  const format = formatFor(options, BY_EXTENSION, 'mermaid');
  if (id === undefined && options.depth !== undefined) throw new UsageError('--depth needs a resource to count from');

  const loaded = await loadTemplate(file, options);
  const graph =
    id === undefined ? graphOf(describeStack(loaded.analysis).grants) : graphAround(id, options.depth ?? 1, loaded);
  writeOutput(await RENDERERS[format](graph), options.output);
}

function graphAround(id: string, depth: number, loaded: Loaded): Graph {
  const grants = describeStack(loaded.analysis).grants;
  const whole = graphOf(grants);
  const drawn = whole.nodes.map(({ name }) => name);
  if (drawn.includes(id)) return neighbourhoodOf(whole, id, depth);

  // A role, a key or a mapping has no node, so the grants that it has to do with stand for it.
  const selected = selectGrants(grants, id);
  const declared = [...(loaded.analysis?.context.stack.ids() ?? [])];
  if (selected.length > 0 || declared.includes(id)) return graphOf(selected);
  throw unknownName('the template has no resource', id, [...drawn, ...declared]);
}

function readDepth(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Write a whole number from 1 up.');
  return Number(text);
}
