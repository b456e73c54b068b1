import { append, compareNames, groupBy, type NonEmpty } from '../collections';
import { ALWAYS } from '../conditions/guard';
import type { Context } from '../context';
import { asList, isObject, type Json, type JsonObject, setOwn, shallowCopy } from '../json';
import { withKeyUses } from '../keys/key-policy';
import type { Plan } from '../plan';
import { isTargetPolicy, type Policy } from '../policies/policy';
import { checkTargetSize } from '../quotas/policy-sizes';
import type { Declarations } from '../template/read-stack';
import { addLength } from '../template/survey';
import { targetDocument } from './target-document';
import { writeFunctionPolicy } from './write-function-policy';
import { writeRolePolicy } from './write-role-policy';
import { type Written, writeTargetPolicy } from './write-target-policy';
import { type Awaited, withWaits } from './write-waits';

export interface WrittenResources {
  resources: JsonObject;
  /** The logical IDs that were added. */
  generated: string[];
}

/** The template's resources in their order, less the connectors, and then what was generated. */
export function writeResources(plan: Plan, { entries }: Declarations, context: Context): WrittenResources {
  const awaitedBy = groupWaits(plan, context);
  const written = new Map<string, JsonObject>();
  let length = 0;
  for (const policy of plan.policies) {
    const awaited = awaitedBy.get(policy.id);
    for (const { id, resource, guard } of writePolicy(policy, context)) {
      const ordered = awaited || resource.DependsOn ? withWaits(resource, guard, [], awaited ?? [], context) : resource;
      written.set(id, ordered);
      // Copies under SAM's IDs grow with the square of the connectors, so the limit is minded as they are made.
      if (isTargetPolicy(policy) && policy.grants.length > 1) length = addLength(length, ordered);
    }
  }
  const keyUses = groupBy(
    plan.keyUses.toSorted((a, b) => compareNames(a.grant.id, b.grant.id)),
    (use) => use.key.id,
  );
  const isRedirected = (name: Json) =>
    typeof name === 'string' && (plan.connectors.has(name) || !!plan.policyFor(name));
  const resources: JsonObject = {};
  for (const [id, entry] of entries) {
    if (!isObject(entry)) {
      setOwn(resources, id, entry);
      continue;
    }
    if (plan.connectors.has(id)) continue;
    let resource = written.get(id);
    if (resource) written.delete(id);
    else {
      resource = entry.Connectors === undefined ? entry : shallowCopy(entry, ['Connectors']);
      const uses = keyUses.get(id);
      if (uses) resource = withKeyUses(resource, uses, context);
      const awaited = awaitedBy.get(id);
      if (awaited || (entry.DependsOn !== undefined && asList(entry.DependsOn).some(isRedirected))) {
        const kept = asList(entry.DependsOn).filter((name) => !isRedirected(name));
        resource = withWaits(resource, context.stack.get(id)?.guard ?? ALWAYS, kept, awaited ?? [], context);
      }
    }
    setOwn(resources, id, resource);
  }
  for (const [id, resource] of written) resources[id] = resource;
  return { resources, generated: [...written.keys()] };
}

function writePolicy(policy: Policy, context: Context): Written[] {
  const { id, guard } = policy;
  if (policy.type === 'role') return [{ id, guard, resource: writeRolePolicy(policy, context) }];
  if (policy.type === 'function') return [{ id, guard, resource: writeFunctionPolicy(policy, context) }];
  const document = targetDocument(policy, context);
  return checkTargetSize(policy, document, context) ? writeTargetPolicy(policy, document, context) : [];
}

/** By waiter, with every policy replaced by the one that it ended up in. */
function groupWaits({ order, policyFor }: Plan, { stack }: Context): Map<string, Awaited[]> {
  const awaitedBy = new Map<string, NonEmpty<Awaited>>();
  for (const { waiter, on } of order.waits) {
    const awaited = policyFor(on) ?? stack.get(on) ?? { id: on, guard: ALWAYS };
    append(awaitedBy, policyFor(waiter)?.id ?? waiter, awaited);
  }
  return awaitedBy;
}
