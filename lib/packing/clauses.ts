import { both, type Guard, guardKey } from '../conditions/guard';
import type { RoleGrant } from '../grants/grant';
import type { Json, JsonObject } from '../json';

/** A statement that others of the same `shape` can be merged into, by adding their resources, with no widening. */
export interface Clause {
  /** Its actions, IAM condition and guard. */
  shape: string;
  actions: string[];
  condition: JsonObject | undefined;
  guard: Guard;
  /** By their JSON. */
  resources: Map<string, Json>;
}

/** A grant's statements, with those on the same resources under the same conditions made one. */
export function clausesOf(grant: RoleGrant): Clause[] {
  const clauses = new Map<string, Clause>();
  for (const statement of grant.statements) {
    const guard = both(grant.guard, statement.guard);
    const shape = guardKey(guard) + (statement.condition ? JSON.stringify(statement.condition) : '');
    const resources = new Map(statement.resources.map((resource) => [JSON.stringify(resource), resource]));
    const key = shape + [...resources.keys()].join();
    const same = clauses.get(key);
    if (same) same.actions = [...new Set([...same.actions, ...statement.actions])];
    else clauses.set(key, { shape, actions: [...statement.actions], condition: statement.condition, guard, resources });
  }
  return [...clauses.values()].map((clause) => ({ ...clause, shape: clause.actions.join() + clause.shape }));
}

/** Adds a clause to those of one policy, which are kept by shape. */
export function mergeClause(merged: Map<string, Clause>, clause: Clause): void {
  const same = merged.get(clause.shape);
  if (!same) merged.set(clause.shape, { ...clause, resources: new Map(clause.resources) });
  else for (const [key, resource] of clause.resources) same.resources.set(key, resource);
}
