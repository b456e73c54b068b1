import { type Node, parseTree } from 'jsonc-parser';
import { isAlias, isMap, isScalar, isSeq, type ParsedNode } from 'yaml';
import type { Path } from '../../lib/support/json';
import type { Document } from '../read-document';
import { functionTagged } from '../read-yaml';

export interface Span {
  start: number;
  end: number;
}

/**
 * Where a value stands in the text. A `flow` collection is in brackets, and a `block` is laid out by indent. A `tag`,
 * such as `!If`, stands for a map whose one key the text does not spell.
 */
export interface Outline extends Span {
  layout: 'block' | 'flow' | 'tag' | 'leaf';
  isList: boolean;
  members: Member[];
  /** The name of its YAML anchor, or of the one that it is an alias of. */
  anchor?: string;
  aliasOf?: string;
}

/** An entry from its key, or an item from its dash or tag, to the end of its value. */
export interface Member extends Span {
  key: string | number;
  /** Where the key ends, or the dash. */
  keyEnd: number;
  value: Outline;
}

const GAP = /(?:[\s,]|#.*)*/y;

export function outlineOf({ text, format, yamlTree }: Document): Outline {
  return format === 'json' ? jsonOutline(parseTree(text) as Node) : yamlOutline(yamlTree, 0, text);
}

/** Of two equal keys the last counts. The list ends early at an alias, or at a key that is merged in or missing. */
export function membersAlong(root: Outline, path: Path): Member[] {
  const members: Member[] = [];
  for (const key of path) {
    const member = (members.at(-1)?.value ?? root).members.findLast((each) => each.key === key);
    if (!member) break;
    members.push(member);
  }
  return members;
}

export function memberAt(root: Outline, path: Path): Member | undefined {
  const members = [{ ...root, key: '', keyEnd: 0, value: root }, ...membersAlong(root, path)];
  return members[path.length];
}

/** The outline and all that are inside it. */
export const outlinesIn = (outline: Outline): Outline[] => [
  outline,
  ...outline.members.flatMap(({ value }) => outlinesIn(value)),
];

const leaf = (start: number, end: number): Outline => ({ start, end, layout: 'leaf', isList: false, members: [] });

function jsonOutline({ type, offset, length, children }: Node): Outline {
  if (!children) return leaf(offset, offset + length);

  const members = children.map((child, index): Member => {
    const [key, value = child] = type === 'object' ? (child.children ?? []) : [];
    const start = child.offset;
    const keyEnd = start + (key?.length ?? 0);
    return { key: key?.value ?? index, start, keyEnd, end: start + child.length, value: jsonOutline(value) };
  });
  return { start: offset, end: offset + length, layout: 'flow', isList: type === 'array', members };
}

function yamlOutline(node: ParsedNode | null | undefined, from: number, text: string): Outline {
  if (!node) return leaf(from, from);

  const [start, end] = node.range;
  if (!isMap(node) && !isSeq(node)) {
    // A block of text ends after its line break, and an empty value after the spaces that follow its key.
    const last = from + text.slice(from, end).trimEnd().length;
    return {
      ...leaf(Math.min(start, last), last),
      anchor: node.anchor,
      aliasOf: isAlias(node) ? node.source : undefined,
    };
  }

  const members: Member[] = [];
  const nextStart = () => afterGap(text, members.at(-1)?.end ?? start + Number(!!node.flow));
  if (isMap(node)) {
    for (const { key, value } of node.items) {
      const keyEnd = key.range[1];
      const outline = yamlOutline(value, keyEnd, text);
      const name = isScalar(key) ? key.source : '';
      members.push({ key: name, start: key.range[0], keyEnd, end: outline.end, value: outline });
    }
  } else {
    for (const item of node.items as ParsedNode[]) {
      const at = nextStart();
      const value = yamlOutline(item, at, text);
      members.push({ key: members.length, start: at, keyEnd: at + Number(!node.flow), end: value.end, value });
    }
  }

  // The parser counts the comments that follow a block as part of it.
  const last = node.flow ? end : (members.at(-1)?.end ?? end);
  const value: Outline = { start, end: last, layout: node.flow ? 'flow' : 'block', isList: isSeq(node), members };
  const key = functionTagged(node.tag);
  if (!key) return { ...value, anchor: node.anchor };

  const operands = { key, start, keyEnd: start, end: last, value };
  return { start, end: last, layout: 'tag', isList: false, members: [operands], anchor: node.anchor };
}

function afterGap(text: string, offset: number): number {
  GAP.lastIndex = offset;
  return offset + (GAP.exec(text)?.[0].length ?? 0);
}
