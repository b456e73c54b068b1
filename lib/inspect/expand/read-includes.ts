import { type Diagnostic, diagnostic } from '../../support/diagnostics/diagnostic';
import { quote } from '../../support/diagnostics/wording';
import { asList, isObject, type Json, type JsonObject, own, type Path } from '../../support/json';
import type { KnownValues } from './known-values';
import { mapChildren } from './map-children';
import { below, Moves, type WrittenAt } from './moves';

export const INCLUDE = 'AWS::Include';

export interface UnreadInclude {
  /** Of the map that holds it. */
  path: Path;
  /** The key of the call in that map. */
  key: string;
  /** Missing where a function gives it whose value is not known. */
  location: string | undefined;
  /** The file was given, but holds no map to join the keys beside the call. */
  isMisshapen: boolean;
}

export const isInclude = (call: Json): boolean => own(call, 'Name') === INCLUDE;

/** Puts each file that `AWS::Include` names in the call's place. As in CloudFormation, a file cannot include another. */
export function readIncludes(
  template: JsonObject,
  snippetAt: (location: string) => Json | undefined,
  known: KnownValues,
) {
  const moves = new Moves();
  const unread: UnreadInclude[] = [];
  const diagnostics: Diagnostic[] = [];
  const wholeValues = new Map<Json, WrittenAt>();

  function visit(value: Json, path: Path): Json {
    const result = mapChildren(value, (item, key) => (typeof item === 'object' ? visit(item, [...path, key]) : item));
    const key = path.length === 0 && own(value, 'Transform') ? 'Transform' : 'Fn::Transform';
    const merged = isObject(result) && asList(result[key]).some(isInclude) ? merge(result, key, path) : result;

    if (merged === value || merged === null || typeof merged !== 'object') return merged;
    for (const [name, item] of Array.isArray(merged) ? merged.entries() : Object.entries(merged)) {
      const from = typeof item === 'object' ? wholeValues.get(item) : undefined;
      if (from) moves.note(merged, name, from);
    }
    return merged;
  }

  function merge(holder: JsonObject, key: string, path: Path): Json {
    const isAlone = Object.keys(holder).length === 1 && !Array.isArray(holder[key]);
    const snippets = new Map<Json, { document: string; content: Json }>();
    for (const call of asList(holder[key]).filter(isInclude)) {
      const named = known.of(own(own(call, 'Parameters'), 'Location'));
      const location = typeof named === 'string' ? named : undefined;
      const content = location === undefined ? undefined : snippetAt(location);
      const fits = isObject(content) || (isAlone && content !== undefined);
      if (location !== undefined && fits) snippets.set(call, { document: location, content });
      else unread.push({ path, key, location, isMisshapen: content !== undefined });
    }

    const [first] = snippets.values();
    if (!first) return holder;
    if (isObject(first.content)) return joinEntries(holder, key, snippets, path);
    wholeValues.set(first.content, { document: first.document, path: [] });
    return first.content;
  }

  function joinEntries(
    holder: JsonObject,
    key: string,
    snippets: Map<Json, { document: string; content: Json }>,
    path: Path,
  ) {
    const merged: JsonObject = {};
    const put = (name: string, value: Json, from: WrittenAt) => {
      if (Object.hasOwn(merged, name)) diagnostics.push(clash(name, path));
      moves.put(merged, name, value, from);
    };
    const others = asList(holder[key]).filter((call) => !snippets.has(call));

    for (const [name, value] of Object.entries(holder)) {
      if (name !== key) put(name, value, below({ path }, name));
      else if (others.length > 0) put(name, others, below({ path }, name));
      for (const { document, content } of name === key ? snippets.values() : []) {
        for (const [inner, item] of Object.entries(content as JsonObject))
          put(inner, item, { document, path: [inner] });
      }
    }
    return merged;
  }

  return { template: visit(template, []) as JsonObject, moves, unread, diagnostics };
}

function clash(name: string, path: Path): Diagnostic {
  const message = `Duplicate key ${quote(name)}: an included file and the map that includes it both have it.`;
  return diagnostic('duplicate-key', { path: [...path, name] }, message, 'Remove or rename one. This one was taken.');
}
