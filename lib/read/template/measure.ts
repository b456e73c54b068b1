import type { Json, JsonObject } from '../../support/json';
import { LIMITS, LimitExceeded, withCommas } from '../../support/limits';
import { logicalIdOf } from './intrinsics';
import { forOwnReferences } from './references';

type Visit = (name: string) => void;

/**
 * The first walk over a template. It stops at a limit, so that no later walk has to mind size or depth.
 * Returns every logical ID and parameter that a `Ref`, `Fn::GetAtt` or `Fn::Sub` names.
 */
export function findReferencedNames(template: Json): Set<string> {
  const referenced = new Set<string>();
  measure(template, 0, 0, (name) => referenced.add(logicalIdOf(name)));
  return referenced;
}

/** `start` plus the length of a value that the macro made. */
export function addLength(start: number, value: Json): number {
  return measure(value, start, -LIMITS.depth, undefined);
}

/** `start` plus the length as compact JSON, counting every character of a string as one. */
function measure(value: Json | undefined, start: number, depth: number, visit?: Visit): number {
  if (typeof value === 'string') return start + value.length + 2;
  if (typeof value !== 'object' || value === null) return start + String(value).length;
  if (depth >= LIMITS.depth)
    throw new LimitExceeded(`The template is nested over the limit of ${LIMITS.depth} levels.`);
  const length = Array.isArray(value)
    ? measureList(value, start + 1, depth + 1, visit)
    : measureMap(value, start + 1, depth + 1, visit);
  if (length > LIMITS.bytes) throw tooLarge();
  return length;
}

function measureList(list: Json[], start: number, depth: number, visit?: Visit): number {
  let length = start;
  for (let index = 0; index < list.length; index++) {
    const item = list[index];
    length = typeof item === 'string' ? length + item.length + 3 : measure(item, length + 1, depth, visit);
  }
  return length;
}

function measureMap(map: JsonObject, start: number, depth: number, visit?: Visit): number {
  let length = start;
  for (const key in map) {
    const item = map[key];
    length += key.length + 4;
    length = typeof item === 'string' ? length + item.length + 2 : measure(item, length, depth, visit);
    if (visit) forOwnReferences(map, key, visit);
  }
  return length;
}

function tooLarge(): LimitExceeded {
  const limit = withCommas(LIMITS.bytes);
  return new LimitExceeded(`The template, or what it turns into, is over the size limit of ${limit} bytes.`);
}
