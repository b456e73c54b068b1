import { groupBy } from '../../lib/support/collections';
import type { Graph, GraphEdge, GraphNode } from './graph';
import { wrap } from './page';
import { asText } from './terminal';

/** Each family has both a shape and a colour of its own, so that it can be told apart in print too. */
const FAMILIES = {
  compute: { dot: 'box', mermaid: ['[', ']'], fill: '#fde8d0', line: '#c2650f' },
  workflow: { dot: 'component', mermaid: ['[[', ']]'], fill: '#fbe0ee', line: '#b0356f' },
  storage: { dot: 'cylinder', mermaid: ['[(', ')]'], fill: '#dff0dc', line: '#3d7d34' },
  messaging: { dot: 'cds', mermaid: ['>', ']'], fill: '#dde9fa', line: '#3465a8' },
  entry: { dot: 'hexagon', mermaid: ['{{', '}}'], fill: '#e9e0f8', line: '#6b46b0' },
  secret: { dot: 'note', mermaid: ['[/', '/]'], fill: '#fbf3c8', line: '#94790a' },
  identity: { dot: 'ellipse', mermaid: ['([', '])'], fill: '#fbdedb', line: '#b3392c' },
  other: { dot: 'tab', mermaid: ['(', ')'], fill: '#eeeeee', line: '#666666' },
} as const;

const EDGE_COLOURS = {
  connector: '#333333',
  inferred: '#1f6fb5',
  'hand-written': '#a35f00',
  denial: '#c62828',
  role: '#888888',
};

/** One long ARN would otherwise set the width of a whole column of the picture. */
const LABEL_WIDTH = 44;
const narrowed = (lines: string[]) => lines.flatMap((line) => wrap(line, LABEL_WIDTH, LABEL_WIDTH));

export function toMermaid({ nodes, edges }: Graph): string {
  const escaped = (text: string) => text.replace(/[^\p{L}\p{N} ,./()-]/gu, (each) => `#${each.codePointAt(0)};`);
  const labelOf = (lines: string[]) => `"${narrowed(lines).map(escaped).join('<br>')}"`;
  const classOf = (name: string, style: string, members: GraphNode[]) =>
    members.length === 0
      ? []
      : [`  classDef ${name} ${style}`, `  class ${members.map(({ id }) => id).join()} ${name}`];

  return asText([
    'flowchart LR',
    ...nodes.map(({ id, lines, family }) => `  ${id}${FAMILIES[family].mermaid.join(labelOf(lines))}`),
    ...edges.map(
      ({ from, to, lines, isConditional }) => `  ${from} ${isConditional ? '-.->' : '-->'}|${labelOf(lines)}| ${to}`,
    ),
    ...[...groupBy(nodes, ({ family }) => family)].flatMap(([family, members]) =>
      classOf(family, `fill:${FAMILIES[family].fill},stroke:${FAMILIES[family].line},color:#000`, members),
    ),
    ...classOf(
      'outside',
      'stroke-dasharray:4 3',
      nodes.filter(({ isOutside }) => isOutside),
    ),
    ...classOf(
      'focus',
      'stroke-width:3px',
      nodes.filter(({ isFocus }) => isFocus),
    ),
    ...[...groupBy(edges.entries(), ([, { kind }]) => kind)]
      .filter(([kind]) => kind !== 'connector')
      .map(([kind, same]) => `  linkStyle ${same.map(([index]) => index).join()} stroke:${EDGE_COLOURS[kind]}`),
  ]);
}

export function toDot({ nodes, edges }: Graph): string {
  // In a narrow gap between two columns, many arrows run together into one line.
  const gap = Math.min(Math.max(edges.length / 30, 0.4), 2.5).toFixed(1);
  return asText([
    'digraph access {',
    `  graph [rankdir=LR, pad=0.2, nodesep=0.25, ranksep=${gap}];`,
    '  node [fontname=Verdana, fontsize=10];',
    '  edge [fontname=Verdana, fontsize=8, arrowsize=0.7];',
    ...nodes.map(dotNode),
    ...edges.map(dotEdge),
    '}',
  ]);
}

/** Graphviz reads backslashes even in an HTML-like label. */
const dotText = (lines: string[]) =>
  narrowed(lines)
    .map((line) => line.replaceAll('\\', '\\\\').replace(/[&<>"[\]]/g, (each) => `&#${each.charCodeAt(0)};`))
    .join('<br/>');

function dotNode({ id, lines, family, isOutside, isFocus }: GraphNode): string {
  const { dot, fill, line } = FAMILIES[family];
  // Graphviz draws the arrow shape smaller than its text.
  const margin = { cds: '0.2,0.16', hexagon: '0.02,0.02', ellipse: '0.04,0.04' }[dot as string] ?? '0.16,0.08';
  const look = `shape=${dot}, margin="${margin}", style="filled${isOutside ? ',dashed' : ''}"`;
  const [name = '', ...details] = lines;
  const label = `<b>${dotText([name]) || ' '}</b><br/><font point-size="8">${dotText(details) || ' '}</font>`;
  return `  ${id} [label=<${label}>, ${look}, fillcolor="${fill}", color="${line}"${isFocus ? ', penwidth=3' : ''}];`;
}

function dotEdge({ from, to, lines, kind, isConditional }: GraphEdge): string {
  const colour = EDGE_COLOURS[kind];
  const marks = (isConditional ? ', style=dashed' : '') + (kind === 'denial' ? ', arrowhead=tee' : '');
  return `  ${from} -> ${to} [label=<${dotText(lines) || ' '}>, color="${colour}", fontcolor="${colour}"${marks}];`;
}

/** The shapes are sized for Verdana. It is a wide font, so the text still fits where another takes its place. */
export async function toSvg(graph: Graph): Promise<string> {
  const { instance } = await import('@viz-js/viz');
  const svg = (await instance()).renderString(toDot(graph), { format: 'svg' });
  return svg.replaceAll('font-family="Verdana"', 'font-family="Verdana,DejaVu Sans,sans-serif"');
}
