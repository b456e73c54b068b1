import type { Context } from '../../read/context';
import type { Identity, Place } from '../../read/identity/identity';
import type { Branch } from '../../read/template/branches';
import { ifOperands } from '../../read/template/intrinsics';
import type { Use } from '../../read/uses/use';
import { ALWAYS, both, isPossible } from '../../support/conditions/guard';
import type { End } from '../ends/end';

type Located = Pick<Place, 'identity' | 'kind' | 'resource'>;

export function placeOf({ identity, kind, resource }: End): Located | undefined {
  return identity && { identity, kind, resource };
}

/** What an end may be: one resource, or several where `Fn::If` chooses its `Arn` or `Name`. */
function placesOf(end: End, { locator }: Pick<Context, 'locator'>): Branch<Located>[] {
  const { Arn, QueueUrl, ResourceId, Name } = end.written.keys;
  const pointer = Arn ?? QueueUrl ?? ResourceId ?? Name;
  if (ifOperands(pointer)) return locator.placesOf(pointer, end.kind);

  const place = placeOf(end);
  return place ? [{ value: place, guard: ALWAYS }] : [];
}

export function identitiesOf(end: End, context: Pick<Context, 'locator'>): Identity[] {
  return placesOf(end, context).map(({ value }) => value.identity);
}

/** The uses in which `actor` reaches `target`, each with the guard under which it is about these two. */
export function usesBetween(actor: End, target: End, context: Pick<Context, 'locator' | 'uses'>): Branch<Use>[] {
  const found: Branch<Use>[] = [];
  for (const from of placesOf(actor, context)) {
    if (context.uses.actedBy(from.value).length === 0) continue;

    for (const to of placesOf(target, context)) {
      for (const use of context.uses.between(from.value, to.value.identity, target.kind)) {
        const guard = both(use.guard, both(from.guard, to.guard));
        if (isPossible(guard)) found.push({ value: use, guard });
      }
    }
  }
  return found;
}
