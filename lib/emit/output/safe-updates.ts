import type { Context } from '../../read/context';
import { isInferred, type ServiceGrant } from '../../resolve/grants/grant';
import { append, compareNames, flatMap, groupBy, type NonEmpty } from '../../support/collections';
import { fingerprint } from '../../support/fingerprint';
import type { JsonObject } from '../../support/json';
import type { Plan } from '../plan-output';
import { type CoveredTarget, isTargetPolicy, resourcesHolding, type TargetPolicy } from '../policies/policy';
import { samCopies } from '../policies/sam-copies';
import { policyIdOf, type Target, targetOf } from '../policies/target';
import type { Awaited } from './generated-resource';

type Reads = Pick<Context, 'conditions' | 'locator' | 'options' | 'texts'>;

type Waits = Map<string, NonEmpty<Awaited>>;

/** SAM numbers the destinations of a list. */
const POSITIONAL = /Destination\d/;

/** A retained resource that writes a target's document once more, after all that may have cleared it. */
export interface PolicyRewrite {
  id: string;
  target: CoveredTarget;
  after: Awaited[];
}

/** A policy resource whose target is whatever a parameter holds. */
interface Mover extends Awaited {
  target: Target;
}

/**
 * A policy resource clears the target that it leaves, and a parameter may have held the same target as another policy
 * until this update. So each such target is written again last, under an ID that changes with the parameters.
 */
export function planRewrites(policies: TargetPolicy[], context: Reads): Map<TargetPolicy, PolicyRewrite[]> {
  const rewrites = new Map<TargetPolicy, PolicyRewrite[]>();

  for (const [spec, same] of groupBy(policies, (policy) => policy.spec)) {
    if (same.length < 2 || spec.resourceTypes[0].isExclusive) continue;

    const movers = flatMap(same, (policy) => moversOf(policy, context));
    if (movers.length === 0) continue;

    const mark = fingerprint(
      movers
        .map(({ id, target }) => `${id} ${heldBy(target, context)}`)
        .sort()
        .join(),
    );
    for (const policy of same) {
      const atRisk = policy.targets.filter(
        (target) => canBeNamed(target, context) && movers.some((mover) => mover.target.key !== target.key),
      );
      const after = [...movers, ...resourcesHolding(policy)];
      const idOf = (index: number) => `${policy.id}Again${index === 0 ? '' : index + 1}${mark}`;
      rewrites.set(
        policy,
        atRisk.map((target, index) => ({ id: idOf(index), target, after })),
      );
    }
  }
  return rewrites;
}

function moversOf(policy: TargetPolicy, context: Reads): Mover[] {
  const { id, guard, joined, targets } = policy;
  const all: Mover[] = [
    ...(joined.length === 0 ? [{ id, guard, target: targets[0] }] : []),
    ...flatMap(joined, ({ resource, exists, entries }) =>
      entries.map((target) => ({ id: resource.id, guard: exists, target })),
    ),
    ...[...otherSpellings(policy, context)].map(([id, target]) => ({ id, guard: target.guard, target })),
    ...samCopies(policy, context).map(({ grant, target }) => ({
      id: grant.id,
      guard: target.guard,
      target: targetOf(grant.target, context),
    })),
  ];
  return all.filter(({ target }) => isParameter(target, context));
}

function isParameter({ place: { spelling } }: Target, { texts }: Pick<Context, 'texts'>): boolean {
  return texts.leadingName(spelling)?.rest === '' && texts.preview(spelling) !== spelling;
}

const heldBy = ({ place }: Target, { texts }: Pick<Context, 'texts'>) =>
  texts.stableText(texts.preview(place.spelling));

/** Nobody passes a name that CloudFormation has yet to make up. */
const canBeNamed = ({ place }: Target, { locator }: Pick<Context, 'locator'>) =>
  !place.resource || locator.statedName(place.resource) !== undefined;

/**
 * What keeps the copies under SAM's IDs from harming a target, by waiter. A copy that an update moves to another target
 * clears the one that it leaves, so each target's own policy is written after all the copies.
 */
export function copyWaits({ policies, order }: Plan, context: Pick<Context, 'options' | 'referenced'>): Waits {
  const waits: Waits = new Map();
  if (!context.options.KeepSamLogicalIds) return waits;

  const awaitedIds = new Set(order.waits.map(({ on }) => on));
  for (const same of groupBy(policies.filter(isTargetPolicy), ({ spec }) => spec).values()) {
    for (const policy of same) waitForExclusivePolicies(policy, waits, context);

    const copied = same.filter((policy) => samCopies(policy, context).length > 0);
    if (same.length < 2 || copied.length === 0) continue;

    // A copy comes after all that its policy comes after, which may include another of these policies.
    const isBelowCopy = (policy: TargetPolicy) =>
      mayBeDependedOn(policy, awaitedIds, context) &&
      copied.some((other) => other !== policy && order.graph.reaches(other.id, new Set([policy.id])));
    const free = same.filter((policy) => !joinsExclusivePolicy(policy) && !isBelowCopy(policy));
    waitForCopies(free, copied, waits, context);
  }
  return waits;
}

/** The document with an `Id` that changes when a list is reordered, since only a changed policy is written again. */
export function withCopiesMarked(
  document: JsonObject,
  policy: TargetPolicy,
  context: Pick<Context, 'options'>,
): JsonObject {
  const ids = samCopies(policy, context).map(({ grant }) => grant);
  const positional = ids.filter(({ connection }) => POSITIONAL.test(connection.suffix)).map(({ id }) => id);
  if (positional.length === 0) return document;

  const { Id = '' } = document;
  const mark = `SamIds${fingerprint(positional.join())}`;
  return { ...document, Id: typeof Id === 'string' ? Id + mark : { 'Fn::Join': ['', [Id, mark]] } };
}

const joinsExclusivePolicy = ({ joined }: TargetPolicy) => joined.some(({ resourceType }) => resourceType.isExclusive);

function mayBeDependedOn(
  { id, grants, joined }: TargetPolicy,
  awaitedIds: Set<string>,
  { referenced }: Pick<Context, 'referenced'>,
): boolean {
  const ids = [id, ...grants.map((grant) => grant.id), ...joined.map(({ resource }) => resource.id)];
  return awaitedIds.has(id) || ids.some((each) => referenced.has(each));
}

/** An inline policy cannot be created on a topic that has a policy already, so there the copies come last. */
function waitForExclusivePolicies(policy: TargetPolicy, waits: Waits, context: Pick<Context, 'options'>): void {
  for (const { resourceType, resource, exists } of policy.joined) {
    if (!resourceType.isExclusive) continue;
    for (const { grant } of samCopies(policy, context)) append(waits, grant.id, { id: resource.id, guard: exists });
  }
}

/** One copy waits for the others, so that the waits do not grow with the square of the targets. */
function waitForCopies(
  waiters: TargetPolicy[],
  copied: TargetPolicy[],
  waits: Waits,
  context: Pick<Context, 'options' | 'referenced'>,
): void {
  const copiesOf = (policies: TargetPolicy[]) =>
    flatMap(policies, (policy) => samCopies(policy, context))
      .map(({ grant, target }) => ({ id: grant.id, guard: target.guard }))
      .sort((a, b) => compareNames(a.id, b.id));

  const copies = copiesOf(copied);
  const last = copiesOf(waiters).find(({ id, guard }) => guard.length === 0 && !context.referenced.has(id));
  if (last) for (const copy of copies) if (copy.id !== last.id) append(waits, last.id, copy);

  for (const { id } of flatMap(waiters, resourcesHolding)) {
    for (const copy of last ? [last] : copies) append(waits, id, copy);
  }
}

/**
 * The ways of writing a policy's target that have a logical ID of their own, such as a second parameter with the same
 * value. Each keeps its resource, since deleting that on the day that the values meet would clear the target.
 */
export function otherSpellings(
  policy: TargetPolicy,
  context: Pick<Context, 'conditions' | 'locator' | 'texts'>,
): Map<string, CoveredTarget> {
  const { id: ownId, spec, joined, grants } = policy;
  const others = new Map<string, CoveredTarget>();
  if (grants.length < 2 || joined.length > 0 || spec.resourceTypes[0].isExclusive) return others;

  const written = grants.filter((grant) => !isInferred(grant));
  for (const [id, same] of groupBy(written, ({ target }) => policyIdOf(targetOf(target, context), context))) {
    if (id !== ownId) others.set(id, coveredBy(same, context));
  }
  return others;
}

function coveredBy(grants: NonEmpty<ServiceGrant>, context: Pick<Context, 'conditions' | 'locator'>): CoveredTarget {
  const guard = context.conditions.anyOf(grants.map((grant) => grant.guard));
  const leastGuarded = grants.reduce((best, grant) => (grant.guard.length < best.guard.length ? grant : best));
  return { ...targetOf(leastGuarded.target, context), grants, guard };
}
