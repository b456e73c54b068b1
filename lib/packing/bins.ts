import type { NonEmpty } from '../collections';
import type { RolePolicy } from '../policies/policy';
import { type Clause, mergeClause } from './clauses';
import type { Sizer } from './sizer';

export const MANAGED_POLICY_SIZE = 6144;
const EMPTY_DOCUMENT_SIZE = '{"Version":"2012-10-17","Statement":[]}'.length;
const EMPTY_STATEMENT_SIZE = '{"Effect":"Allow","Action":,"Resource":[],"Condition":},'.length;

export interface Item {
  policy: RolePolicy;
  clauses: Clause[];
  /** Only items of one group may share a bin. */
  group: string;
}

export interface Bin {
  items: NonEmpty<Item>;
  clauses: Map<string, Clause>;
  size: number;
}

/** First fit. Gives up as soon as it needs more than `limit` bins. */
export function fillBins(items: Item[], limit: number, sizer: Sizer): Bin[] | undefined {
  const bins: Bin[] = [];
  for (const item of items) {
    const sizes = item.clauses.map(({ resources }) =>
      [...resources].map(([key, value]) => [key, sizer.size(value) + 1] as const),
    );
    const growth = (held: Map<string, Clause> | undefined) =>
      item.clauses.reduce((sum, clause, index) => {
        const same = held?.get(clause.shape);
        const frame = same ? 0 : EMPTY_STATEMENT_SIZE + sizer.size(clause.actions) + sizer.size(clause.condition ?? {});
        return (sizes[index] ?? []).reduce(
          (total, [key, size]) => total + (same?.resources.has(key) ? 0 : size),
          sum + frame,
        );
      }, 0);
    let bin = bins.find(
      (each) => each.items[0].group === item.group && each.size + growth(each.clauses) <= MANAGED_POLICY_SIZE,
    );
    if (bin) bin.items.push(item);
    else {
      bin = { items: [item], clauses: new Map(), size: EMPTY_DOCUMENT_SIZE };
      if (bins.push(bin) > limit) return undefined;
    }
    bin.size += growth(bin.clauses);
    for (const clause of item.clauses) mergeClause(bin.clauses, clause);
  }
  return bins;
}
