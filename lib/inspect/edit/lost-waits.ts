import { isIam, runsWhenCreated } from '../../catalog/iam/iam-types';
import type { Resource } from '../../read/template/stack';
import { isInferred } from '../../resolve/grants/grant';
import type { NonEmpty } from '../../support/collections';
import { append, groupBy, remember, uniqueBy } from '../../support/collections';
import { implies } from '../../support/conditions/formula';
import type { Json } from '../../support/json';
import { asList, isObject, valueAt } from '../../support/json';
import { testsSourceAccount } from '../iam/constraints';
import type { Deployment } from '../iam/deployment';
import type { Right } from '../iam/rights';
import type { Edit } from './edits';

/** `waiter` used to be created after `on`, or after the access that `on` now holds. */
export interface LostWait {
  waiter: Resource;
  on: Resource;
  /** The access that was in place by then. */
  rights: Right[];
}

/** A policy, and the role or queue that it is attached to. A right is in force once all of them exist. */
type PolicyAndHolder = Resource[];

/** For one right of the result: where it was given, and where it is. */
interface Move {
  was: PolicyAndHolder[];
  is: PolicyAndHolder[];
  rights: Right[];
}

const placeOfRight = ({ policy, attachment }: Right): PolicyAndHolder =>
  attachment?.resource ? [policy.holder, attachment.resource] : [policy.holder];
const idsOf = (places: PolicyAndHolder[]) => places.map((place) => place.map(({ id }) => id).join()).join(' ');
const placesOf = (rights: Right[]) => uniqueBy(rights.map(placeOfRight), (place) => idsOf([place]));

/** Whatever was in place before a resource was created, and is no longer. */
export function lostWaits(before: Deployment, after: Deployment): LostWait[] {
  const movesByHolder = new Map<string, NonEmpty<Move>>();
  for (const move of movesIn(before, after)) {
    for (const [holder] of move.was) append(movesByHolder, holder?.id ?? '', move);
  }

  const isKept = (resource: Resource | undefined): resource is Resource =>
    !!resource && !isIam(resource.type) && !!before.context.stack.get(resource.id);

  return after
    .order()
    .resources.filter(isKept)
    .flatMap((waiter) => {
      const [earlier, later] = [before.order().before(waiter.id), after.order().before(waiter.id)];
      const isAmong = (ids: ReadonlySet<string>) => (place: PolicyAndHolder) => place.every(({ id }) => ids.has(id));
      const waits = new Map<Resource, LostWait>();
      const add = (on: Resource, rights: Right[]) =>
        remember(waits, on, () => ({ waiter, on, rights: [] })).rights.push(...rights);

      for (const { was, is, rights } of new Set([...earlier].flatMap((id) => movesByHolder.get(id) ?? []))) {
        const inPlace = was.filter(isAmong(earlier));
        if (inPlace.length === 0 || is.some(isAmong(later))) continue;

        const place = is.find(([holder]) => !isOnlyInferred(holder, after)) ?? is[0] ?? [];
        const isAskedFor = runsWhenCreated(waiter.type) || inPlace.some(([holder]) => waitsFor(waiter, holder, before));
        const late = place.find(({ id }) => !later.has(id));
        if (late && !comesLater(place[0], waiter, isAskedFor, after)) add(late, rights);
      }

      const others = [...earlier].filter((id) => !later.has(id)).map((id) => after.context.stack.get(id));
      for (const on of others.filter(isKept)) add(on, []);
      return [...waits.values()];
    });
}

function movesIn(before: Deployment, after: Deployment): Move[] {
  const [old, now] = [before.rights(), after.rights()];

  const moves = now.all
    .filter(({ effect, policy }) => effect === 'Allow' && !policy.isDefaultUnless)
    .map((right): Move => {
      const stays = old.equalTo(right).find(({ policy }) => policy.holder.id === right.policy.holder.id);
      if (stays) return { was: placesOf([stays]), is: placesOf([right]), rights: [] };

      // A wide policy that stays is no reason to let a connector come late.
      const standsIn = (other: Right) =>
        other.key === right.key || old.equalTo(other).length === 0 || isOnlyInferred(right.policy.holder, after);
      const successors = now
        .covering(right)
        .filter((cover) => standsIn(cover.right) && implies(right.when, cover.when));
      const rights = old.covering(right, { takesForGranted: testsSourceAccount }).map((cover) => cover.right);
      return { was: placesOf(rights), is: placesOf(successors.map((cover) => cover.right)), rights };
    });

  const alike = groupBy(moves, ({ was, is }) => `${idsOf(was)}|${idsOf(is)}`);
  return [...alike.values()].map((same) => ({
    ...same[0],
    rights: [...new Set(same.flatMap(({ rights }) => rights))],
  }));
}

/**
 * An inferred policy names what a wildcard used to cover, so it cannot come before that. One that names its own holder,
 * as for a function's log group, is waited for only by what runs code or asked to wait.
 */
function comesLater(policy: Resource | undefined, waiter: Resource, isAskedFor: boolean, after: Deployment): boolean {
  if (!policy || !isOnlyInferred(policy, after)) return false;

  const named = after.order().before(policy.id);
  const grants = after.plan.policyFor(policy.id)?.grants ?? [];
  const namesHolder = grants.some((grant) => grant.to === 'role' && named.has(grant.holder.resource?.id ?? ''));
  return named.has(waiter.id) || (namesHolder && !isAskedFor);
}

const isOnlyInferred = (holder: Resource | undefined, { plan }: Deployment) =>
  !!plan.policyFor(holder?.id ?? '')?.grants.every(isInferred);

const waitsFor = ({ id }: Resource, holder: Resource | undefined, { source }: Deployment) =>
  asList(source.stack.get(id)?.declaration?.DependsOn).includes(holder?.id ?? '');

/** Brings lost waits back with as few `DependsOn` as will do. `template` is the one that `after` was made from. */
export function waitEdits(lost: LostWait[], template: Json, after: Deployment): Edit[] {
  const order = after.order();
  const byWaiter = groupBy(
    lost.filter((wait) => canBeWritten(wait, after)),
    ({ waiter }) => waiter.id,
  );
  const reachedBy = new Map(
    [...byWaiter].map(([id, waits]) => [id, new Set(waits.flatMap(({ on }) => [...order.before(on.id)]))]),
  );

  const needed = [...byWaiter].flatMap(([id, waits]) => {
    const earlier = [...order.before(id)].filter((each) => byWaiter.has(each));
    const awaited = new Set(earlier.flatMap((each) => byWaiter.get(each)?.map(({ on }) => on.id) ?? []));
    const isImplied = (on: string) => awaited.has(on) || [id, ...earlier].some((each) => reachedBy.get(each)?.has(on));
    return waits.filter(({ on }) => !isImplied(on.id));
  });

  return [...groupBy(needed, ({ waiter }) => (waiter.owner ?? waiter).id)].flatMap(([id, waits]): Edit[] => {
    const path = ['Resources', id, 'DependsOn'];
    const written = valueAt(template, path);
    const names = [...new Set(waits.flatMap(({ on }) => namesFor(on, after)))].filter(
      (name) => !asList(written).includes(name),
    );

    if (names.length === 0 || !isObject(valueAt(template, path.slice(0, 2)))) return [];
    if (written === undefined) return [{ put: path, value: names, before: 'Properties' }];
    return names.map((value) => ({ into: path, index: asList(written).length, value }));
  });
}

/** The macro turns a wait for a connector into one that holds under any condition. Any other must be plain. */
function canBeWritten({ waiter, on }: LostWait, after: Deployment): boolean {
  const { plan, scope } = after;
  return !!plan.policyFor(on.id) || (/^\w+$/.test(on.id) && implies(scope.when(waiter.guard), scope.when(on.guard)));
}

function namesFor({ id }: Resource, { plan, source }: Deployment): string[] {
  const written = plan.policyFor(id)?.grants.filter((grant) => !isInferred(grant)) ?? [];
  return written.length === 0 || source.stack.get(id)?.declaration
    ? [id]
    : written.map(({ connection }) => connection.cause.name);
}
