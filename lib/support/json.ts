export type Json = null | boolean | number | string | Json[] | JsonObject;

export interface JsonObject {
  [key: string]: Json;
}

/** Keys and indexes that lead from the top of a document to one value. */
export type Path = readonly (string | number)[];

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function asObject(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

export function asList(value: Json | undefined): Json[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}

/** Reads a key that the user chose, which may be `constructor` or the like. */
export function own(object: unknown, key: string): Json | undefined {
  const value = isObject(object) ? object[key] : undefined;
  return value !== undefined && Object.hasOwn(object as JsonObject, key) ? value : undefined;
}

/** Writes a key that the user chose, which may be `__proto__`. */
export function setOwn(object: JsonObject, key: string, value: Json): void {
  if (key !== '__proto__') object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** An object of those entries that have a value. */
export function defined(entries: Record<string, Json | undefined>): JsonObject {
  const object: JsonObject = {};
  for (const key in entries) {
    const value = entries[key];
    if (value !== undefined) setOwn(object, key, value);
  }
  return object;
}

/** Faster than spread syntax where keys are then added or one is left out. */
export function shallowCopy(object: JsonObject, omitted: readonly string[] = []): JsonObject {
  const copy: JsonObject = {};
  for (const key in object) if (!omitted.includes(key)) setOwn(copy, key, object[key] as Json);
  return copy;
}

export function valueAt(root: Json | undefined, path: Path): Json | undefined {
  return path.reduce((value, key) => (Array.isArray(value) ? value[Number(key)] : own(value, String(key))), root);
}

/** A copy of `root` with `value` at the path. What is off the path is shared. */
export function withValueAt(root: Json | undefined, [key, ...rest]: Path, value: Json): Json {
  if (key === undefined) return value;
  if (Array.isArray(root)) return root.with(Number(key), withValueAt(root[Number(key)], rest, value));

  const copy = shallowCopy(asObject(root));
  setOwn(copy, String(key), withValueAt(own(root, String(key)), rest, value));
  return copy;
}
