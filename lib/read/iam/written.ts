import type { Guard } from '../../support/conditions/guard';
import { ALWAYS } from '../../support/conditions/guard';
import type { Json, Path } from '../../support/json';
import { isObject, own } from '../../support/json';
import { alternativesOf } from '../template/branches';
import { inWords } from '../template/in-words';
import { functionOf } from '../template/intrinsics';
import type { Resource } from '../template/stack';

/** A value on the way into a policy. It is no `Fn::If`. */
export interface Written<Value = Json> {
  value: Value;
  /** From the top of the template. Inside what the template does not spell out, the nearest place that it does. */
  path: Path;
  guard: Guard;
  /** The template holds this very value at `path`. Not so in a managed policy, or in a document that is a string. */
  isSpelledOut: boolean;
}

export function propertiesOf({ id, declaration, properties, owner }: Resource): Written {
  if (!declaration)
    return { value: properties, path: ['Resources', owner?.id ?? id], guard: ALWAYS, isSpelledOut: false };
  return {
    value: declaration.Properties ?? {},
    path: ['Resources', id, 'Properties'],
    guard: ALWAYS,
    isSpelledOut: true,
  };
}

/** A value that `written` stands for, such as the document of a managed policy. */
export const standingFor = (written: Written, value: Json): Written => ({ ...written, value, isSpelledOut: false });

/** The alternatives of one property, through any `Fn::If`. */
export function at(written: Written, key: string): Written[] {
  return branchesOf(step(written, own(written.value, key) ?? null, key));
}

/** The items of a property that takes a list, or one item alone. */
export const itemsAt = (written: Written, key: string): Written[] => at(written, key).flatMap(itemsOf);

/** What a path such as `Replicas.*.ResourcePolicy` leads to. */
export function writtenAt(start: Written, path: string): Written[] {
  return path
    .split(/\.(?!\*)/)
    .reduce(
      (values, key) =>
        values.flatMap((written) => (key.endsWith('.*') ? itemsAt(written, key.slice(0, -2)) : at(written, key))),
      [start],
    );
}

function itemsOf(written: Written): Written[] {
  if (!Array.isArray(written.value)) return [written];
  return written.value.flatMap((item, index) => branchesOf(step(written, item, index)).flatMap(itemsOf));
}

function branchesOf(written: Written): Written[] {
  return alternativesOf(written).flatMap(({ value, guard, path }) =>
    value === undefined ? [] : [{ ...written, value, guard, path: written.isSpelledOut ? path : written.path }],
  );
}

function step(written: Written, value: Json, ...keys: (string | number)[]): Written {
  return { ...written, value, path: written.isSpelledOut ? [...written.path, ...keys] : written.path };
}

/** CloudFormation takes an empty `Policy` for none. */
export const isEmpty = ({ value }: Written): boolean =>
  value === '' || (isObject(value) && Object.keys(value).length === 0);

/** What stands where a map was expected, for a message. */
export function describeValue(value: Json): string {
  const name = own(value, 'Fn::Transform') ? 'Fn::Transform' : functionOf(value);
  if (name) return name === 'Ref' ? 'a Ref' : `an ${name}`;
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'string' ? 'text that is not JSON' : `the value ${inWords(value)}`;
}
