/**
 * No comment is lost with what is removed, and none is left where it would seem to speak of something else. It moves to
 * what stands in for the removed part, or else under a heading at the top of its resource.
 */

import type { Entry } from '../../lib/inspect/edit/edits';
import { startsWith } from '../../lib/inspect/edit/edits';
import { append, type NonEmpty } from '../../lib/support/collections';
import type { Path } from '../../lib/support/json';
import { columnOf, holds, insertion, lineStart, linesAt, nextLine, type Splice, startsLine } from './lines';
import { type Member, membersAlong, type Outline, type Span } from './outline';

/** A heading over several entries, which belongs to none of them. */
const BANNER = /([#=*-])\1{3}/;
const HEADING = '# These comments were on lines that have been removed:';
/** `Resources` and a logical ID. */
const RESOURCE_DEPTH = 2;

type Replaced = NonNullable<Entry['replaces']>[number];

export class Comments {
  readonly moved = new Map<Replaced, NonEmpty<string>>();
  private readonly claims: Replaced[];
  /** Those that nothing takes, by the member that stays around them. */
  private readonly unclaimed = new Map<Member | undefined, NonEmpty<Span>>();

  /** `entries` are the new ones that have room for comments above them. */
  constructor(
    private readonly text: string,
    private readonly root: Outline,
    entries: Entry[],
  ) {
    this.claims = entries.flatMap(({ replaces = [] }) => replaces);
  }

  /** The lines of a member, with the comments above, beside and below it that speak of it. */
  spanOf(member: Member, container: Outline): Span {
    const start = startsLine(this.text, member.start) ? this.startOf(member, container) : member.start;
    return { start, end: this.endOf(member, container) };
  }

  /** A `#` starts a comment wherever it is outside a key or a scalar. */
  within(span: Span, members: Member[]): Span[] {
    const scalars = members.flatMap((member) => scalarsOf(member, this.text)).filter((each) => holds(span, each));
    const comments: Span[] = [];
    let from = span.start;
    for (const scalar of [...scalars, { start: span.end, end: span.end }]) {
      for (const { index, 0: words } of this.text.slice(from, scalar.start).matchAll(/#.*/g)) {
        comments.push({ start: from + index, end: from + index + words.length });
      }
      from = Math.max(from, scalar.end);
    }
    return comments;
  }

  /**
   * Takes the comments out of the span of the member at `path`. Returns the lines that stay in its place, which only a
   * whole resource leaves.
   */
  release(path: Path, span: Span): string[] {
    const along = membersAlong(this.root, path);
    const member = along.at(-1) as Member;
    const claims = this.claims.filter(({ removed }) => startsWith(removed, path));

    const unclaimed = this.within(span, [member]).filter((comment) => {
      const claim = claimOf(this.pathAt(comment, member, path), path, claims);
      if (claim) append(this.moved, claim, this.wordsOf(comment));
      return !claim;
    });

    const containers = [this.root, ...along.map(({ value }) => value)];
    const inBlocks = along.slice(0, RESOURCE_DEPTH).filter((_, depth) => containers[depth]?.layout === 'block');
    const home = inBlocks.at(-1);
    if (home === member) return this.underHeading(unclaimed);

    for (const comment of unclaimed) append(this.unclaimed, home, comment);
    return [];
  }

  /** Puts those that nothing took in their places. It comes after every `release`. */
  placeUnclaimed(): Splice[] {
    const { text } = this;
    return [...this.unclaimed].map(([home, comments]) => {
      const lines = this.underHeading(comments.sort((a, b) => a.start - b.start));
      if (!home) return insertion(text.length, linesAt('', lines));

      const [first] = home.value.layout === 'block' ? home.value.members : [];
      const offset = first ? nextLine(text, home.keyEnd) : lineStart(text, home.start);
      const indent = ' '.repeat(columnOf(text, (first ?? home).start));

      // An earlier edit may have put the heading there.
      const heading = linesAt(indent, [HEADING]);
      if (text.startsWith(heading, offset)) return insertion(offset + heading.length, linesAt(indent, lines.slice(1)));
      return insertion(offset, linesAt(indent, lines));
    });
  }

  private wordsOf({ start, end }: Span): string {
    return this.text.slice(start, end).trimEnd();
  }

  private underHeading(comments: Span[]): string[] {
    const lines = comments.map((each) => this.wordsOf(each)).filter((words) => words !== HEADING);
    return lines.length > 0 ? [HEADING, ...lines] : [];
  }

  /** Of the innermost member that the comment speaks of. */
  private pathAt(comment: Span, { value }: Member, path: Path): Path {
    const inner = value.members.find((each) => value.layout === 'tag' || holds(this.spanOf(each, value), comment));
    return inner ? this.pathAt(comment, inner, [...path, inner.key]) : path;
  }

  /** In a list, all comments since the item before are about this one. In a map, only those right above it. */
  private startOf(member: Member, container: Outline): number {
    const { text } = this;
    const previous = container.members[container.members.indexOf(member) - 1];
    const floor = previous ? this.endOf(previous, container) : 0;

    const own = lineStart(text, member.start);
    let start = own;
    for (let from = own; from > floor; ) {
      const above = lineStart(text, from - 1);
      const line = text.slice(above, from).trim();
      if (above < floor || (line === '' ? !container.isList : !line.startsWith('#'))) break;
      if (BANNER.test(line) && !container.isList) return own;
      if (line !== '') start = above;
      from = above;
    }
    return start;
  }

  /** Comments below are about it if they are indented further, or if they close an item before a gap or the list's end. */
  private endOf(member: Member, container: Outline): number {
    const { text } = this;
    const lineEnd = nextLine(text, member.end);
    const next = container.members[container.members.indexOf(member) + 1];
    if (next && next.start < lineEnd) return member.end;
    if (container.layout === 'flow' && container.end <= lineEnd) return member.end;

    const column = columnOf(text, member.start);
    const past = (start: number, least: number) => {
      let end = start;
      while (commentColumnAt(text, end) >= least) end = nextLine(text, end);
      return end;
    };
    const deeper = past(lineEnd, column + 1);
    if (!container.isList) return deeper;

    const level = past(deeper, column);
    const following = text.slice(level, nextLine(text, level)).search(/\S/);
    return following < column ? level : deeper;
  }
}

/** Negative where the line that starts here is no comment. */
function commentColumnAt(text: string, start: number): number {
  const line = text.slice(start, nextLine(text, start));
  return line.trimStart().startsWith('#') ? line.indexOf('#') : -1;
}

/**
 * What stands in for the part at `path`. A comment on an `Fn::If` or a policy goes with what that holds, if all of it
 * goes to one place. One on an item that nothing replaces, such as a dropped statement, goes with no other item.
 */
function claimOf(path: Path, removed: Path, claims: Replaced[]): Replaced | undefined {
  const direct = claims.find((claim) => startsWith(path, claim.removed));
  if (direct) return direct;

  const inside = claims.filter((claim) => startsWith(claim.removed, path));
  const [first] = inside;
  if (first) return inside.every((claim) => String(claim.removed) === String(first.removed)) ? first : undefined;

  const isItem = typeof path.at(-1) === 'number' && path.at(-2) !== 'Fn::If';
  return isItem || path.length <= removed.length ? undefined : claimOf(path.slice(0, -1), removed, claims);
}

/** The first line of a block of text, as in `Policy: | # why`, may end in a comment. */
function scalarsOf({ start, keyEnd, value }: Member, text: string): Span[] {
  const key = { start, end: keyEnd };
  if (value.layout !== 'leaf') return [key, ...value.members.flatMap((member) => scalarsOf(member, text))];

  const isBlockOfText = value.start < value.end && '|>'.includes(text.charAt(value.start));
  return [key, isBlockOfText ? { start: Math.min(nextLine(text, value.start), value.end), end: value.end } : value];
}
