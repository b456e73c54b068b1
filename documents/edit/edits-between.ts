import { isDeepStrictEqual } from 'node:util';
import type { Edit } from '../../lib/inspect/edit/edits';
import { isObject, type Json, own, type Path } from '../../lib/support/json';

/** The entries to put so that `before` becomes `after`, which has all its keys. A list that differs is put whole. */
export function editsBetween(before: Json | undefined, after: Json, path: Path = []): Edit[] {
  if (isDeepStrictEqual(before, after)) return [];
  if (!isObject(before) || !isObject(after)) return [{ put: path, value: after }];
  return Object.entries(after).flatMap(([key, value]) => editsBetween(own(before, key), value, [...path, key]));
}
