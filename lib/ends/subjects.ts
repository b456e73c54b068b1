import { ALWAYS, both } from '../conditions/guard';
import type { Context } from '../context';
import { type Branch, branchesOf } from '../template/branches';
import { ifOperands } from '../template/intrinsics';
import type { Resource } from '../template/stack';
import type { End } from './end';

/** The resources of the stack that an end may be: several where `Fn::If` chooses its `Arn` or `Name`. */
export function subjectsOf({ resource, written, kind }: End, { locator }: Context): Branch<Resource>[] {
  if (resource) return [{ value: resource, guard: ALWAYS }];
  const pointer = written.keys.Arn ?? written.keys.Name;
  if (!ifOperands(pointer)) return [];
  return branchesOf(pointer).flatMap(({ value, guard }) => {
    const found = locator.locate(value, kind).resource;
    return found ? [{ value: found, guard: both(guard, found.guard) }] : [];
  });
}
