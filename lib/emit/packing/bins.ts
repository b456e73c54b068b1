import type { RoleGrant } from '../../resolve/grants/grant';
import type { NonEmpty } from '../../support/collections';
import { both, type Guard, guardKey } from '../../support/conditions/guard';
import type { Json, JsonObject } from '../../support/json';
import type { RolePolicy } from '../policies/policy';
import type { Sizer } from './sizer';

export const MANAGED_POLICY_SIZE = 6144;
const EMPTY_DOCUMENT_SIZE = '{"Version":"2012-10-17","Statement":[]}'.length;
const EMPTY_STATEMENT_SIZE = '{"Effect":"Allow","Action":,"Resource":[],"Condition":},'.length;

export interface PackedPolicy {
  policy: RolePolicy;
  clauses: Clause[];
}

export interface Bin {
  members: NonEmpty<RolePolicy>;
  /** By shape: the first clause of that shape, and the resources of them all by their JSON. */
  merged: Map<string, { clause: Clause; resources: Map<string, Json> }>;
  size: number;
}

/** Fills one bin after another, and starts a new one for each group. Gives up past `limit` bins. */
export function fillBins(groups: PackedPolicy[][], limit: number, sizer: Sizer): Bin[] | undefined {
  const bins: Bin[] = [];
  for (const group of groups) {
    let bin: Bin | undefined;
    for (const { policy, clauses } of group) {
      const size = bin ? bin.size + growth(clauses, bin.merged, sizer) : Number.POSITIVE_INFINITY;
      if (bin && size <= MANAGED_POLICY_SIZE) {
        bin.members.push(policy);
        bin.size = size;
      } else {
        bin = { members: [policy], merged: new Map(), size: EMPTY_DOCUMENT_SIZE + growth(clauses, undefined, sizer) };
        if (bins.push(bin) > limit) return undefined;
      }
      for (const clause of clauses) merge(bin.merged, clause);
    }
  }
  return bins;
}

export function growth(clauses: Clause[], held: Bin['merged'] | undefined, sizer: Sizer): number {
  let size = 0;
  for (const { shape, actions, condition, resources, keys } of clauses) {
    const same = held?.get(shape);
    if (!same) size += EMPTY_STATEMENT_SIZE + sizer.size(actions as string[]) + sizer.size(condition ?? {});
    for (const [index, key] of keys.entries()) if (!same?.resources.has(key)) size += sizer.size(resources[index]) + 1;
  }
  return size;
}

function merge(merged: Bin['merged'], clause: Clause): void {
  const same = merged.get(clause.shape) ?? { clause, resources: new Map() };
  merged.set(clause.shape, same);
  for (const [index, key] of clause.keys.entries()) same.resources.set(key, clause.resources[index]);
}

/** A statement that others of the same `shape` can be merged into, by adding their resources, with no widening. */
export interface Clause {
  /** Its actions, IAM condition and guard. */
  shape: string;
  actions: readonly string[];
  condition: JsonObject | undefined;
  guard: Guard;
  resources: Json[];
  /** The JSON of each resource. */
  keys: string[];
}

/** A grant's statements, with those on the same resources under the same conditions made one. */
export function clausesOf(grant: RoleGrant): Clause[] {
  const clauses: Clause[] = [];
  for (const { actions, resources, condition, guard: own } of grant.statements) {
    const guard = both(grant.guard, own);
    const shape = guardKey(guard) + (condition ? JSON.stringify(condition) : '');
    const keys = resources.map((resource) => JSON.stringify(resource));
    // Only the first few can be alike: the permissions' own statements come before any for keys.
    const same = clauses.slice(0, 8).find((each) => each.shape === shape && each.keys.join() === keys.join());
    if (same) same.actions = [...new Set([...same.actions, ...actions])];
    else clauses.push({ shape, actions, condition, guard, resources, keys });
  }
  for (const clause of clauses) clause.shape += clause.actions.join();
  return clauses;
}
