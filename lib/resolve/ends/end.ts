import type { Side, Values } from '../../catalog/pattern';
import type { Kind } from '../../catalog/types';
import type { WrittenEnd } from '../../read/connectors/connector';
import type { Context } from '../../read/context';
import { guardLentBy, type Identity } from '../../read/identity/identity';
import { type Branch, branchesOf } from '../../read/template/branches';
import { ifOperands } from '../../read/template/intrinsics';
import type { Resource } from '../../read/template/stack';
import { ALWAYS, both, type Guard } from '../../support/conditions/guard';
import type { Json } from '../../support/json';

/** One end of a connector, with all that is known of it. */
export interface End {
  side: Side;
  written: WrittenEnd;
  /** As SAM's metadata gives it. */
  type: string;
  kind: Kind;
  values: Values;
  /** Where `Arn` was written as the ARN of a part, such as a table's stream: that of the whole. */
  wholeArn: Json | undefined;
  /** The resource of the stack that it is, however it was written. */
  resource: Resource | undefined;
  /** The alias of the stack that its `Qualifier` selects. */
  alias: Resource | undefined;
  /** The alias or version that is meant, where IAM knows it only by a condition key. */
  qualifier?: NonNullable<Kind['qualifiedBy']> & { value: Json };
  /** Equal for all ways of writing one resource. A function's aliases share the function's. */
  identity: Identity | undefined;
  guard: Guard;
}

/** The end with the ARN of the whole resource, where it was written as that of a part. */
export function withWholeArn(end: End): End {
  return end.wholeArn === undefined ? end : { ...end, values: { ...end.values, Arn: end.wholeArn } };
}

/** The resources of the stack that an end may be: several where `Fn::If` chooses its `Arn` or `Name`. */
export function subjectsOf(
  { resource, written, kind }: End,
  { locator }: Pick<Context, 'locator'>,
): Branch<Resource>[] {
  if (resource) return [{ value: resource, guard: ALWAYS }];
  const pointer = written.keys.Arn ?? written.keys.Name;
  if (!ifOperands(pointer)) return [];
  return branchesOf(pointer).flatMap(({ value, guard }) => {
    const place = locator.locate(value, kind);
    return place.resource ? [{ value: place.resource, guard: both(guard, guardLentBy(place)) }] : [];
  });
}
