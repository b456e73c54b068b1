import type { ParsedNode } from 'yaml';
import { findReferencedNames } from '../lib/read/template/measure';
import { isObject, type Json, own, type Path } from '../lib/support/json';
import { LimitExceeded } from '../lib/support/limits';
import { decode } from './decode';
import { DocumentError, overLimit } from './document-error';
import { checkDuplicateKeys, type DocumentWarning } from './duplicate-keys';
import { refuseOddSpaces } from './odd-spaces';
import { parseYaml } from './parse-yaml';
import { readJson } from './read-json';
import { readYaml } from './read-yaml';
import { type Position, positionIn, SourceMap } from './source-map';

export type Format = 'yaml' | 'json';

export interface Document {
  value: Json;
  format: Format;
  /** With no byte-order mark, and every line ending in LF. Offsets count into this. */
  text: string;
  /** Only with `keepsTree`: it is large, and only an edit needs it. */
  yamlTree?: ParsedNode;
  sources: SourceMap;
  /** The duplicate keys of which the last was taken. */
  warnings: (DocumentWarning & Position)[];
  positionOf(path: Path): Position;
}

/** A comment of JavaScript counts too, so that the error can name it. */
const STARTS_AS_JSON = /^\s*(\{\s*["}/]|\/[/*])/;
const FENCE = /^ {0,3}(```|~~~)/m;

/** Reads YAML or JSON, told apart by content. Throws `DocumentError` and nothing else. */
export function readDocument(bytes: Uint8Array, { isSnippet = false, keepsTree = false } = {}): Document {
  const text = decode(bytes);
  try {
    refuseOddSpaces(text, tryToParse);
    const { value, format, sources, yamlTree } = parseUnlessFenced(text);

    const purpose = isSnippet ? 'snippet' : own(value, 'Resources') === undefined ? 'data' : 'template';
    const duplicates = checkDuplicateKeys(value, text, sources, purpose);
    const warnings = duplicates.map((each) => ({ ...each, ...positionIn(text, each.offset) }));
    const positionOf = (path: Path) => positionIn(text, sources.offsetOf(value, path));
    return { value, format, text, sources, warnings, positionOf, ...(keepsTree && { yamlTree }) };
  } catch (error) {
    const known = error instanceof LimitExceeded ? overLimit(error.message) : error;
    if (known instanceof DocumentError) known.text = text;
    throw known;
  }
}

function parse(text: string): Pick<Document, 'value' | 'format' | 'sources' | 'yamlTree'> {
  const format = STARTS_AS_JSON.test(text) ? 'json' : 'yaml';
  const sources = new SourceMap();
  const yamlTree = format === 'yaml' ? (parseYaml(text)?.contents ?? undefined) : undefined;
  const value = format === 'json' ? readJson(text, sources) : readYaml(yamlTree, sources);
  // Aliases can make a value far larger and deeper than its text.
  findReferencedNames(value);
  return { value, format, sources, yamlTree };
}

function tryToParse(text: string): Json | undefined {
  try {
    return parse(text).value;
  } catch (error) {
    if (error instanceof DocumentError && error.code === 'invalid-document') return undefined;
    throw error;
  }
}

/** A fence may also stand in a description, so it is the cause only where the text gives no map. */
function parseUnlessFenced(text: string): ReturnType<typeof parse> {
  const fence = FENCE.exec(text);
  const isOutermost = fence && (!fence[0].startsWith(' ') || text.slice(0, fence.index).trim() === '');
  if (!isOutermost || isObject(tryToParse(text))) return parse(text);

  const fix = `Remove the ${fence[1]} lines, and any text outside them.`;
  throw new DocumentError('The file holds a Markdown code fence.', fix, fence.index);
}
