import type { DefaultPolicy } from '../../catalog/push-spec';
import type { Context } from '../../read/context';
import { guardLentBy } from '../../read/identity/identity';
import { valuesAt } from '../../read/template/branches';
import type { Resource } from '../../read/template/stack';
import { warnUnder } from '../../resolve/advisory';
import { type Grant, isInferred, originOf, type ServiceGrant } from '../../resolve/grants/grant';
import { append, compareNames, flatMap, groupBy, type NonEmpty } from '../../support/collections';
import { both, isPossible } from '../../support/conditions/guard';
import { type DeclaredPolicy, entriesFor, findDeclaredPolicies, guardsOn } from './declared-policies';
import { grantsThatOnlyAdd, policiesToJoin, warnOfReplaced, withOneAlwaysThere } from './existing-policies';
import type { CoveredTarget, JoinedPolicy, TargetPolicy } from './policy';
import { hasAddress, policyIdOf, targetName, targetOf } from './target';

type Reads = Pick<
  Context,
  'catalog' | 'conditions' | 'environment' | 'fragment' | 'locator' | 'reporter' | 'stack' | 'texts'
>;

interface Planned {
  target: CoveredTarget;
  joined: JoinedPolicy[];
}

/** A queue's URL may point at a resource of the stack where its ARN does not. The grant then exists only with that queue. */
export function underTargetCondition(grant: Grant, context: Pick<Context, 'locator'>): Grant {
  if (grant.to === 'role' || grant.isForKeyOnly || grant.target.kind.receives?.policy !== 'single') return grant;

  const lent = guardLentBy(targetOf(grant.target, context).place);
  return lent.length === 0 ? grant : { ...grant, guard: both(grant.guard, lent) };
}

/** A queue, topic or bucket holds one policy, so all its grants go into one: the template's own where it has one. */
export function planTargetPolicies(grants: ServiceGrant[], context: Reads): TargetPolicy[] {
  const declaredByTarget = new Map<string, NonEmpty<DeclaredPolicy>>();
  for (const declared of findDeclaredPolicies(context)) {
    for (const { key } of declared.entries) append(declaredByTarget, key, declared);
  }

  const planned = flatMap(reachedTargets(grants, context), (target) => {
    const declared = flatMap([target.key, target.addressKey], (key) => declaredByTarget.get(key) ?? []);
    return planTarget(target, [...new Set(declared)], context);
  });

  const byPolicy = groupBy(planned, ({ target, joined }) => joined[0]?.resource ?? target);
  const policies = [...byPolicy.values()].map((group) => policyOf(group, context));
  warnOfLostDefaults(policies, context);
  return policies;
}

function reachedTargets(grants: ServiceGrant[], context: Pick<Context, 'locator'>): Iterable<CoveredTarget> {
  const reached = new Map<string, CoveredTarget>();
  // A written grant comes first, so that turning on Infer changes neither the policy's ID nor how it names the target.
  const sorted = grants.toSorted((a, b) => Number(isInferred(a)) - Number(isInferred(b)) || compareNames(a.id, b.id));

  for (const grant of sorted) {
    const target = targetOf(grant.target, context);
    const known = reached.get(target.key);
    if (!known) {
      reached.set(target.key, { grants: [grant], guard: grant.guard, ...target });
      continue;
    }

    known.grants.push(grant);
    // A name serves also while the resource that has it is not created.
    const isLessGuarded = guardLentBy(known.place).length > guardLentBy(target.place).length;
    if (isLessGuarded && hasAddress(grant.target)) known.address = target.address;
  }
  return reached.values();
}

function planTarget(reached: CoveredTarget, declared: DeclaredPolicy[], context: Reads): Planned[] {
  const grants = grantsThatOnlyAdd(reached, declared, context) as NonEmpty<ServiceGrant>;
  if (grants.length === 0) return [];

  const target = { ...reached, grants };
  const joined = policiesToJoin(declared, target, context);
  if ('message' in joined) {
    const origin = originOf(grants.find((grant) => !isInferred(grant)) ?? grants[0]);
    context.reporter.report('unmergeable-policy', origin, joined.message, joined.fix);
    return [];
  }

  const [listed] = flatMap(joined, (joinedPolicy) => entriesFor(joinedPolicy, target));
  if (listed && !hasAddress(reached.grants[0].target)) target.address = listed.address;

  warnOfReplaced(target, declared, context);
  const whenDeclared = flatMap(joined, (joinedPolicy) => guardsOn(joinedPolicy, target));
  target.guard = context.conditions.anyOf([...grants.map(({ guard }) => guard), ...whenDeclared]);
  return [{ target, joined }];
}

function policyOf(group: NonEmpty<Planned>, context: Reads): TargetPolicy {
  const [{ target, joined }] = group;
  const targets = group.map((each) => each.target) as NonEmpty<CoveredTarget>;
  const guard = context.conditions.anyOf([...targets, ...joined].map((each) => each.guard));

  return {
    type: 'single',
    spec: target.spec,
    id: joined[0]?.resource.id ?? policyIdOf(target, context),
    guard,
    grants: flatMap(targets, (each) => each.grants) as NonEmpty<ServiceGrant>,
    targets,
    joined: withOneAlwaysThere(joined, guard, context),
  };
}

/** Warns of each resource that reaches a topic by its default policy alone, where a connector replaces that policy. */
function warnOfLostDefaults(policies: TargetPolicy[], context: Reads): void {
  const replacing = policies.filter(({ spec, joined }) => spec.byDefault && joined.length === 0);

  for (const [spec, same] of groupBy(replacing, (policy) => policy.spec.byDefault as DefaultPolicy)) {
    const byIdentity = new Map(same.map((policy) => [policy.targets[0].place.identity, policy]));

    for (const { resource, value, guard } of namingBranches(spec, context)) {
      const policy = byIdentity.get(context.locator.locate(value, same[0].grants[0].target.kind).identity);
      if (!policy || policy.grants.some(({ connection }) => connection.source.resource === resource)) continue;

      const grant = policy.grants.find((each) => !isInferred(each) && isPossible(both(each.guard, guard)));
      if (!grant) continue;

      const [target] = policy.targets;
      const name = targetName(target, context);
      const message = `${resource.id} reaches ${name} by the ${target.type}'s default policy, which this connector replaces.`;
      warnUnder(
        both(grant.guard, guard),
        context,
        'default-policy-lost',
        originOf(grant),
        message,
        fixFor(resource, target, policy, context),
      );
    }
  }
}

function namingBranches({ serves }: DefaultPolicy, { stack }: Pick<Context, 'stack'>) {
  return flatMap(Object.entries(serves), ([type, paths]) =>
    flatMap(stack.ofType(type), (resource) =>
      flatMap(paths, (path) => valuesAt(resource.properties, path, resource.guard)).map((branch) => ({
        ...branch,
        resource,
      })),
    ),
  );
}

function fixFor(
  resource: Resource,
  target: CoveredTarget,
  { id, spec }: TargetPolicy,
  context: Pick<Context, 'catalog' | 'locator'>,
): string {
  const kind = context.locator.kindOf(resource);
  const canConnect = kind && context.catalog.profilesOf(kind, target.grants[0].target.kind).service;
  if (!canConnect)
    return `Declare an ${spec.resourceTypes[0].type} named ${id} that lets its service in. The connector joins it.`;

  const declared = target.place.resource;
  return declared
    ? `Add Connectors: {${declared.id}: [Write]} to ${resource.id}.`
    : `Give ${resource.id} a connector to the same ${target.type}, with Write.`;
}
