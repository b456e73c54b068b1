import { groupBy } from '../../support/collections';
import { isUnknown, type Spelling } from '../../support/spelling';

/** An ARN of a policy, which may have wildcards, and what it belongs to. */
export interface Indexed<Item> {
  pattern: Spelling;
  item: Item;
}

/** So few are compared sooner than they are sorted. */
const FEW = 8;

/**
 * Finds among many ARNs those that may overlap with one, and a few more: the matcher still decides. Two cannot overlap
 * if they start alike and then differ, as `jobs-${Stage}` and `mail-${Stage}` do, or if they end so.
 */
export class OverlapIndex<Item> {
  private readonly byStart: TreeNode;
  private readonly byEnd: TreeNode;

  constructor(private readonly entries: Indexed<Item>[]) {
    const placed = entries.map(({ pattern }, position) => ({ pattern, position }));
    this.byStart = new TreeNode(placed, (spelling, depth) => spelling[depth]);
    this.byEnd = new TreeNode(placed, (spelling, depth) => spelling.at(-1 - depth));
  }

  /** How many `find` would give. */
  count(value: Spelling): number {
    return sizeOf(this.groupsFor(value));
  }

  /** In the order in which they were given. */
  find(value: Spelling): Item[] {
    const positions = this.groupsFor(value).flatMap((group) => group.map(({ position }) => position));
    return positions.sort((a, b) => a - b).map((position) => (this.entries[position] as Indexed<Item>).item);
  }

  private groupsFor(value: Spelling): Placed[][] {
    const byStart = this.byStart.groupsFor(value);
    if (sizeOf(byStart) <= FEW) return byStart;

    const byEnd = this.byEnd.groupsFor(value);
    return sizeOf(byEnd) < sizeOf(byStart) ? byEnd : byStart;
  }
}

interface Placed {
  pattern: Spelling;
  position: number;
}

type PartAt = (spelling: Spelling, depth: number) => Spelling[number] | undefined;

/**
 * Two different `fixed` parts never match: letters, and the random end of a name that CloudFormation generates. Nor do
 * the starts of two `generated` names, since their ends differ. Any other pair may.
 */
type Sort = 'fixed' | 'generated' | 'unknown' | 'wildcard';

const sizeOf = (groups: Placed[][]) => groups.reduce((sum, { length }) => sum + length, 0);

/** The patterns that are alike in their first `depth` parts. */
class TreeNode {
  private bySort: Map<Sort, Placed[]> | undefined;
  private byPart: Map<string, TreeNode> | undefined;

  constructor(
    private readonly all: Placed[],
    private readonly partAt: PartAt,
    private readonly depth = 0,
  ) {}

  groupsFor(value: Spelling, found: Placed[][] = []): Placed[][] {
    const sort = this.sortOf(value);
    const key = this.keyOf(value);
    if (this.all.length <= FEW || sort === 'wildcard' || this.depth > value.length) return [...found, this.all];

    this.bySort ??= groupBy(this.all, ({ pattern }) => this.sortOf(pattern));
    this.byPart ??= new Map(
      [...groupBy(this.all, ({ pattern }) => this.keyOf(pattern))].map(([each, same]) => [
        each,
        new TreeNode(same, this.partAt, this.depth + 1),
      ]),
    );

    const next = this.byPart.get(key);
    if (sort === 'unknown') {
      for (const other of this.byPart.values()) if (other !== next) found.push(other.all);
    } else {
      for (const [other, same] of this.bySort) if (other !== sort) found.push(same);
    }
    return next ? next.groupsFor(value, found) : found;
  }

  private sortOf(spelling: Spelling): Sort {
    const [part, next] = [this.partAt(spelling, this.depth), this.partAt(spelling, this.depth + 1)];
    if (!isUnknown(part)) return part === '*' || part === '?' ? 'wildcard' : 'fixed';
    if (part.nature === 'random') return 'fixed';

    const startsName = part.nature === 'plain' && isUnknown(next) && next.nature === 'random';
    return startsName ? 'generated' : 'unknown';
  }

  private keyOf(spelling: Spelling): string {
    const part = this.partAt(spelling, this.depth);
    return isUnknown(part) ? `${this.sortOf(spelling)} ${part.key}` : (part ?? '');
  }
}
