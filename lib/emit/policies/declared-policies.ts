import type { PolicyResourceType } from '../../catalog/push-spec';
import type { Kind } from '../../catalog/types';
import type { Context } from '../../read/context';
import { valuesAt } from '../../read/template/branches';
import type { Resource } from '../../read/template/stack';
import { flatMap } from '../../support/collections';
import { ALWAYS, both, type Guard } from '../../support/conditions/guard';
import { locateTarget, type Target } from './target';

/** A resource that writes the whole policy of its targets: one that the template declares, or that SAM will generate. */
export interface DeclaredPolicy {
  resource: Resource;
  resourceType: PolicyResourceType;
  /** Each with the guard of any `Fn::If` around it. */
  entries: (Target & { guard: Guard })[];
  /** When its statements apply. */
  guard: Guard;
}

export function findDeclaredPolicies(context: Pick<Context, 'catalog' | 'locator' | 'stack'>): DeclaredPolicy[] {
  return flatMap(context.catalog.kinds, (kind) => {
    if (kind.receives?.policy !== 'single' || kind.actsAs) return [];

    return flatMap(kind.receives.resourceTypes, (resourceType) =>
      context.stack.ofType(resourceType.type).map((resource) => readDeclared(resource, resourceType, kind, context)),
    );
  });
}

function readDeclared(
  resource: Resource,
  resourceType: PolicyResourceType,
  kind: Kind,
  context: Pick<Context, 'locator'>,
): DeclaredPolicy {
  const entries = valuesAt(resource.properties[resourceType.property], '*').map(({ value, guard }) => ({
    ...locateTarget(kind, value, context),
    guard,
  }));
  const guard = both(resource.guard, entries.length === 1 ? (entries[0]?.guard ?? ALWAYS) : ALWAYS);
  return { resource, resourceType, entries, guard };
}

export const entriesFor = (declared: DeclaredPolicy, target: Target) =>
  declared.entries.filter(({ key }) => key === target.key || key === target.addressKey);

/** When the policy is in force on this target. */
export const guardsOn = (declared: DeclaredPolicy, target: Target): Guard[] =>
  entriesFor(declared, target).map(({ guard }) => both(declared.guard, guard));
