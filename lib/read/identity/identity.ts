import type { Reading } from '../../catalog/read-arn';
import type { Kind } from '../../catalog/types';
import { ALWAYS, type Guard } from '../../support/conditions/guard';
import type { Json } from '../../support/json';
import type { Resource } from '../template/stack';

/** Equal for all ways of writing one resource, and never for two of different types. Only the `Locator` makes one. */
export type Identity = string & { readonly isIdentity: true };

/** What an ARN, URL, name or reference points at. */
export interface Place {
  /** With the values of parameters filled in. A function's aliases share the function's. */
  identity: Identity;
  /** The same for one way of writing, whatever the parameters hold. Logical IDs are made from it. */
  spelling: string;
  kind?: Kind;
  resource?: Resource;
  /**
   * How `resource` was found. Only a `reference` is certain: a `name`, or the `value` of a parameter that holds the
   * name, is another stack's wherever the resource's condition is false.
   */
  match?: 'reference' | 'name' | 'value';
  /** What the text says as it is written. */
  reading?: Reading;
  /** What it says only once parameters are filled in. It decides the shape of the output, and never goes into it. */
  valueReading?: Reading;
  /** The alias or version after the ARN. */
  qualifier?: string;
}

/** The condition that whatever names this place depends on. */
export const guardLentBy = ({ resource, match }: Place): Guard =>
  resource && match === 'reference' ? resource.guard : ALWAYS;

/** A role of the template, or one from outside it, which has no `resource`. */
export interface Role {
  /** What a policy's `Roles` takes. */
  name: Json;
  /** Equal for all ways of writing one role. */
  identity: Identity;
  resource: Resource | undefined;
  guard: Guard;
  /** Its ARN names another account than the stack's. */
  isForeign: boolean;
}
