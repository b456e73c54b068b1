import { functionOf } from '../../read/template/intrinsics';
import { forEachReference } from '../../read/template/references';
import { type Diagnostic, diagnostic } from '../../support/diagnostics/diagnostic';
import { quote } from '../../support/diagnostics/wording';
import { isObject, type Json, type JsonObject, type Path } from '../../support/json';
import { LIMITS, LimitExceeded, withCommas } from '../../support/limits';
import type { KnownValues } from './known-values';
import { mapChildren } from './map-children';
import { Moves, type WrittenAt } from './moves';

/** The item that each identifier stands for, in the loops around a value. */
type Items = ReadonlyMap<string, string>;

export interface UnexpandedLoop extends WrittenAt {
  cause: string;
  fix: string;
}

export const isLoop = (key: string): boolean => key.startsWith('Fn::ForEach');

/** Writes out each `Fn::ForEach`. One whose collection is not known offline stays as it is. */
export function expandLoops(template: JsonObject, known: KnownValues) {
  const moves = new Moves();
  const unexpanded: UnexpandedLoop[] = [];
  const diagnostics: Diagnostic[] = [];
  let written = 0;

  function spend(size: number, items: Items): void {
    if (items.size > 0) written += size;
    if (written > LIMITS.bytes)
      throw new LimitExceeded(`The loops expand to over the size limit of ${withCommas(LIMITS.bytes)} bytes.`);
  }

  function expand(value: Json, path: Path, items: Items): Json {
    const filled = typeof value === 'string' ? fillIn(value, items) : value;
    spend(typeof filled === 'string' ? filled.length + 4 : 4, items);
    if (typeof value !== 'object' || value === null) return filled;

    if (isObject(value) && Object.keys(value).some((key) => isLoop(key) || fillIn(key, items) !== key))
      return addEntries({}, value, path, items);
    const result = mapChildren(value, (item, key) => expand(item, [...path, key], items));
    return isObject(result) && items.size > 0 ? simplified(result, items) : result;
  }

  function addEntries(target: JsonObject, map: JsonObject, path: Path, items: Items): JsonObject {
    for (const [key, value] of Object.entries(map)) {
      const at = [...path, key];
      if (isLoop(key) && addLoop(target, value, at, items)) continue;

      const name = fillIn(key, items);
      spend(name.length, items);
      if (Object.hasOwn(target, name) && !isLoop(name)) diagnostics.push(clash(key, at));
      moves.put(target, name, isLoop(key) ? value : expand(value, at, items), { path: at });
    }
    return target;
  }

  function addLoop(target: JsonObject, loop: Json, path: Path, items: Items): boolean {
    const [identifier, given = null, body] = Array.isArray(loop) && loop.length === 3 ? loop : [];
    const name = known.of(expand(identifier ?? null, path, items));
    if (typeof name !== 'string' || !isObject(body)) {
      const fix = 'Write an identifier, a collection and a map, such as [Tier, [Fast, Slow], {...}].';
      unexpanded.push({ path, cause: 'it is not a list of three parts', fix });
      return false;
    }

    const source = expand(given, [...path, 1], items);
    const collection = known.of(source);
    if (!Array.isArray(collection) || collection.some((item) => typeof item === 'object')) {
      unexpanded.push({ path, cause: 'its collection is no list that is known offline', fix: fixFor(source) });
      return false;
    }

    for (const item of collection) {
      const inner = new Map([...items, [name, String(item)]]);
      spend(4, inner);
      addEntries(target, body, [...path, 2], inner);
    }
    return true;
  }

  return { template: expand(template, [], new Map()) as JsonObject, moves, unexpanded, diagnostics };
}

/** `&{Name}` gives only the letters and digits of the item. */
function fillIn(text: string, items: Items): string {
  if (items.size === 0) return text;
  return text.replace(/([$&])\{([^{}]*)\}/g, (whole, sign, name) => {
    const item = items.get(name);
    return (sign === '&' ? item?.replace(/[^A-Za-z0-9]/g, '') : item) ?? whole;
  });
}

/** A `Ref` to an identifier is its item, and an `Fn::Sub` with nothing left to fill in is its text. */
function simplified(call: JsonObject, items: Items): Json {
  const name = functionOf(call);
  const operand = name && call[name];
  if (typeof operand !== 'string') return call;
  if (name === 'Ref') return items.get(operand) ?? call;
  return name === 'Fn::Sub' && !operand.includes('${') ? operand : call;
}

function fixFor(collection: Json): string {
  const flags = new Set<string>();
  const pseudo: Record<string, string> = { 'AWS::Region': '--region', 'AWS::AccountId': '--account' };
  forEachReference(collection, (name) =>
    flags.add(name.startsWith('AWS::') ? (pseudo[name] ?? '--region') : `-p ${name}=...`),
  );
  const byFlag =
    flags.size > 0 ? `Give its value with ${[...flags].join(' ')}, unless it is NoEcho or from SSM. Or write` : 'Write';
  return `${byFlag} the collection as a list, such as [Fast, Slow].`;
}

function clash(key: string, path: Path): Diagnostic {
  const fix = "Put the loop's identifier in the key, and list each item once.";
  return diagnostic('duplicate-key', { path }, `After the loops are expanded, ${quote(key)} gives a key twice.`, fix);
}
