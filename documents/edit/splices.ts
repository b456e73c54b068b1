/** Turns edits into changes of the text. */

import type { Edit, Entry, Item } from '../../lib/inspect/edit/edits';
import { pathOf } from '../../lib/inspect/edit/edits';
import { groupBy, remember } from '../../lib/support/collections';
import type { Json, Path } from '../../lib/support/json';
import type { Format } from '../read-document';
import { Comments } from './comments';
import {
  columnOf,
  holds,
  indentAt,
  insertion,
  leadOf,
  lineStart,
  linesAt,
  nextLine,
  type Splice,
  startsLine,
} from './lines';
import { type Member, memberAt, type Outline, type Span } from './outline';
import { blockEntry, blockValue, bracketed, type CommentsAt, inline, type Style } from './spell';

/** All that happens to one map or list. */
interface Changes {
  container: Outline;
  path: Path;
  removed: Member[];
  replaced: { member: Member; entry: Entry }[];
  /** Each goes before the member with that index, or last. */
  added: { index: number; edit: Entry | Item }[];
}

const BLANK_LINES = /(?:[ \t]*\n)*/y;

const keyOf = ({ put }: Entry): string => String(put.at(-1));
const indentOf = (text: string, { start }: Member) => ' '.repeat(columnOf(text, start));

/** The changes to the text that make the edits, in order. Nothing where a path does not lead through the text itself. */
export function splicesFor(text: string, format: Format, root: Outline, edits: Edit[]): Splice[] | undefined {
  const style = { format, step: stepOf(text, root) };
  const byContainer = new Map<Outline, Changes>();
  const intoSingles: { member: Member; item: Item }[] = [];

  for (const edit of edits) {
    const path = 'into' in edit ? edit.into : pathOf(edit).slice(0, -1);
    const parent = memberAt(root, path);
    if (!parent) return undefined;

    const container = parent.value;
    if ('into' in edit && !container.isList) intoSingles.push({ member: parent, item: edit });
    else {
      const changes = remember(byContainer, container, () => ({
        container,
        path,
        removed: [],
        replaced: [],
        added: [],
      }));
      if (['leaf', 'tag'].includes(container.layout) || !note(edit, changes)) return undefined;
    }
  }

  const inFlow = [...byContainer.values()].filter(({ container }) => container.layout === 'flow');
  const inBlocks = [...byContainer.values()].filter(({ container }) => container.layout === 'block');
  const takingComments = inBlocks.flatMap(({ added }) => added.flatMap(({ edit }) => ('put' in edit ? [edit] : [])));
  const comments = new Comments(text, root, takingComments);

  // Where two blocks end at one offset, the inner one's new members come first.
  inBlocks.sort((a, b) => b.container.start - a.container.start);
  const splices = [
    ...inFlow.flatMap((changes) => {
      const splices = flowSplices(text, changes, style);
      return format === 'yaml' ? sortingOutComments(text, splices, changes, comments) : splices;
    }),
    ...inBlocks.flatMap((changes) => blockRemovals(text, changes, comments)),
    ...inBlocks.flatMap((changes) => blockAdditions(text, changes, comments, style)),
    ...[...groupBy(intoSingles, ({ member }) => member)].flatMap(([member, all]) =>
      asList(
        member,
        all.map(({ item }) => item),
        style,
      ),
    ),
  ];
  return [...splices, ...comments.placeUnclaimed()].sort((a, b) => a.start - b.start || a.end - b.end);
}

/** Returns whether the edit has a place in the container. */
function note(edit: Edit, { container: { members }, removed, replaced, added }: Changes): boolean {
  if ('into' in edit) return added.push({ index: edit.index, edit }) > 0;

  // An earlier entry with the same key would count once the last is gone.
  const same = members.filter(({ key }) => key === pathOf(edit).at(-1));
  if ('remove' in edit) return removed.push(...same) > 0 && same.length > 0;

  const member = members.findLast(({ key }) => key === keyOf(edit));
  const next = members.findIndex(({ key }) => key === edit.before);
  if (member) replaced.push({ member, entry: edit });
  else added.push({ index: next < 0 ? members.length : next, edit });
  return true;
}

/** Puts brackets around a single value, which keeps its quotes. */
function asList({ value }: Member, items: Item[], style: Style): Splice[] {
  const spelled = (index: number) =>
    items.filter((item) => item.index === index).map((item) => inline(item.value, style));
  return [
    insertion(value.start, `[${[...spelled(0), ''].join(', ')}`),
    insertion(value.end, `${['', ...spelled(1)].join(', ')}]`),
  ];
}

function stepOf(text: string, root: Outline): string {
  const outer = memberAt(root, ['Resources']);
  const inner = outer?.value.members[0];
  const step = outer && inner ? leadOf(text, inner.start).slice(leadOf(text, outer.start).length) : '';
  return /^[ \t]+$/.test(step) ? step : '  ';
}

/** Takes members out of a YAML block, with their lines. */
function blockRemovals(text: string, { container, path, removed, replaced }: Changes, comments: Comments): Splice[] {
  const splices: Splice[] = [];
  for (const [index, member] of container.members.entries()) {
    if (!removed.includes(member)) continue;

    const span = comments.spanOf(member, container);
    const staying = linesAt(indentOf(text, member), comments.release([...path, member.key], span));
    const previous = splices.at(-1);
    if (!startsLine(text, member.start)) {
      // It shares its line with a dash, which the next member takes over.
      const next = container.members[index + 1]?.start ?? member.end;
      const kept = comments.within({ start: span.end, end: next }, []).map(({ start, end }) => text.slice(start, end));
      const lead = (staying + linesAt(indentOf(text, member), kept)).trimStart();
      splices.push({ start: member.start, end: next, text: lead && lead + indentOf(text, member) });
    } else if (previous && text.slice(previous.end, span.start).trim() === '') {
      Object.assign(previous, { end: span.end, text: previous.text + staying });
    } else splices.push({ ...span, text: staying });
  }

  const values = replaced.map(({ member, entry }) => newValue(text, member, entry, comments));
  return [...splices.map((splice) => withBlankLines(text, splice)), ...values];
}

/** Where blank lines stood on both sides, those of one side are enough. One parts comments that stay from what follows. */
function withBlankLines(text: string, splice: Splice): Splice {
  if (!startsLine(text, splice.start)) return splice;

  const isFollowed = text.slice(splice.end, nextLine(text, splice.end)).trim() !== '';
  if (splice.text !== '') return isFollowed ? { ...splice, text: `${splice.text}\n` } : splice;
  if (splice.start === 0) return splice;

  const above = lineStart(text, splice.start - 1);
  if (text.slice(above, splice.start).trim() !== '') return splice;
  if (splice.end === text.length) return { ...splice, start: above };

  BLANK_LINES.lastIndex = splice.end;
  return { ...splice, end: splice.end + (BLANK_LINES.exec(text)?.[0].length ?? 0) };
}

function newValue(text: string, member: Member, entry: Entry, comments: Comments): Splice {
  const start = text.indexOf(':', member.keyEnd) + 1;
  const span = { start, end: nextLine(text, member.end) };
  const [first, ...rest] = blockValue(entry.value, { format: 'yaml', step: '  ' }, () => []);
  const lines = linesAt(indentOf(text, member), [...rest, ...comments.release(entry.put, span)]);
  return { ...span, text: `${first}${entry.comment ? ` # ${entry.comment}` : ''}\n${lines}` };
}

/** Gives a YAML block its new members. It comes after all removals, whose comments it takes in. */
function blockAdditions(text: string, { container, added }: Changes, comments: Comments, style: Style): Splice[] {
  const { members } = container;
  const indent = indentOf(text, members[0] as Member);

  return added.map(({ index, edit }) => {
    const lines =
      'put' in edit
        ? blockEntry(keyOf(edit), edit.value, style, commentsFor(edit, comments))
        : [`- ${inline(edit.value, style)}`];

    // Right after the member before it, so that it parts no comment from the one after it.
    const previous = members[index - 1];
    const offset = previous ? comments.spanOf(previous, container).end : startOfFirst(text, container, comments);
    return insertion(offset, linesAt(indent, lines));
  });
}

/** Comments at the top of a file are about the file. */
function startOfFirst(text: string, container: Outline, comments: Comments): number {
  const first = container.members[0] as Member;
  const own = lineStart(text, first.start);
  return own === first.start || !startsLine(text, first.start) ? own : comments.spanOf(first, container).start;
}

function commentsFor({ replaces = [] }: Entry, comments: Comments): CommentsAt {
  return (path) =>
    replaces.filter(({ inside }) => String(inside) === String(path)).flatMap((each) => comments.moved.get(each) ?? []);
}

/** Changes a map or list in brackets, in JSON or YAML. New members are laid out like the first. */
function flowSplices(text: string, { container, removed, replaced, added }: Changes, style: Style): Splice[] {
  const { members, start, end } = container;
  const [first] = members;
  const indent = first && startsLine(text, first.start) ? indentAt(text, first.start) : undefined;
  const separator = indent === undefined ? ', ' : `,\n${indent}`;
  const spell = (value: Json) => (indent === undefined ? inline(value, style) : bracketed(value, indent, style));
  const spellMember = (edit: Entry | Item) =>
    'put' in edit ? `${inline(keyOf(edit), style)}: ${spell(edit.value)}` : spell(edit.value);

  const lastKept = members.findLast((member) => !removed.includes(member));
  if (!lastKept) {
    const span = first
      ? { start: first.start, end: (members.at(-1) as Member).end }
      : { start: start + 1, end: end - 1 };
    return [{ ...span, text: added.map(({ edit }) => spellMember(edit)).join(separator) }];
  }

  // A member goes with the comma after it, and the last ones with the comma before them.
  const keptUntil = members.indexOf(lastKept);
  const removals = removed.map((member): Splice => {
    const index = members.indexOf(member);
    if (index < keptUntil) return { start: member.start, end: (members[index + 1] as Member).start, text: '' };
    return { start: (members[index - 1] as Member).end, end: member.end, text: '' };
  });
  const additions = added.map(({ index, edit }) =>
    index > keptUntil
      ? insertion(lastKept.end, separator + spellMember(edit))
      : insertion((members[index] as Member).start, spellMember(edit) + separator),
  );
  const values = replaced.map(({ member, entry }) => ({
    start: member.keyEnd,
    end: member.end,
    text: `: ${spell(entry.value)}`,
  }));

  return [...removals, ...additions, ...values];
}

/** In brackets, the text that goes with a comma may hold a neighbour's comment, and a member's own may lie beyond it. */
function sortingOutComments(text: string, splices: Splice[], changes: Changes, comments: Comments): Splice[] {
  const { container, path, removed, replaced } = changes;
  const gone = [
    ...removed.map((member) => ({ member, span: comments.spanOf(member, container) })),
    ...replaced.map(({ member }) => ({ member, span: { start: member.keyEnd, end: member.end } })),
  ];
  const released = gone.flatMap(({ member, span }) => {
    comments.release([...path, member.key], span);
    return comments.within(span, [member]);
  });

  const isAmong = (spans: Span[], comment: Span) => spans.some((each) => holds(each, comment));
  const keeping = splices.map((splice) => {
    const staying = comments.within(splice, container.members).filter((each) => !isAmong(released, each));
    const kept = staying.map(({ start, end }) => `${text.slice(start, end)}\n${indentAt(text, splice.end)}`).join('');
    const gap = /\s/.test(text[splice.start - 1] ?? '') && splice.text === '' ? '' : ' ';
    return kept ? { ...splice, text: splice.text + gap + kept } : splice;
  });

  const beyond = released.filter((each) => !isAmong(splices, each));
  return [
    ...keeping,
    ...beyond.map(({ start, end }) => ({ start: text.slice(0, start).trimEnd().length, end, text: '' })),
  ];
}
