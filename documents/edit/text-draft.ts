import { isDeepStrictEqual } from 'node:util';
import type { Draft, Edit } from '../../lib/inspect/edit/edits';
import { editedValue } from '../../lib/inspect/edit/edits';
import type { Json, Path } from '../../lib/support/json';
import { valueAt } from '../../lib/support/json';
import { encodingOf } from '../decode';
import { DocumentError } from '../document-error';
import { type Document, readDocument } from '../read-document';
import type { Splice } from './lines';
import { membersAlong, type Outline, outlineOf, outlinesIn } from './outline';
import { splicesFor } from './splices';

/** What `decode` takes for one line break. */
const LINE_END = /\r\r\n|\r\n|\r|\n/;
const LONG_LINE_ENDS = /\r\r\n|\r\n/g;

/** A YAML or JSON file that is edited as text, so that all else in it stays byte for byte. */
export class TextDraft implements Draft<TextDraft> {
  readonly value: Json;
  readonly document: Document;
  private outline: Outline | undefined;
  private usedAnchors: Set<string> | undefined;

  /** `written` has its own line ends and any byte-order mark. Throws `DocumentError`. */
  constructor(
    readonly written: string,
    private readonly encoding = 'utf-8',
    isSnippet = false,
  ) {
    this.document = readDocument(Buffer.from(written), { keepsTree: true, isSnippet });
    this.value = this.document.value;
  }

  static from(bytes: Uint8Array): TextDraft {
    const encoding = encodingOf(bytes);
    return new TextDraft(new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes), encoding);
  }

  /** In the encoding of the file that it came from. */
  bytes(): Buffer {
    if (this.encoding === 'utf-8') return Buffer.from(this.written);

    const littleEndian = Buffer.from(this.written, 'utf16le');
    return this.encoding === 'utf-16le' ? littleEndian : littleEndian.swap16();
  }

  edited(edits: Edit[]): TextDraft | undefined {
    if (edits.length === 0) return this;

    // Every line has an end while it is edited.
    const lineEnd = this.written.match(LINE_END)?.[0] ?? '\n';
    const missingEnd = /[\r\n]$/.test(this.written) ? '' : lineEnd;
    const written = this.written + missingEnd;
    const text = this.document.text + (missingEnd && '\n');

    this.outline ??= outlineOf(this.document);
    const splices = splicesFor(text, this.document.format, this.outline, edits);
    if (!splices) return undefined;

    // Reading the result is the proof that the text means what the edits do.
    const result = spliced(written, splices, lineEnd);
    const draft = tryToRead(missingEnd ? result.replace(/(\r*\n|\r)$/, '') : result, this.encoding);
    return draft && isDeepStrictEqual(draft.value, editedValue(this.value, edits)) ? draft : undefined;
  }

  isShared(path: Path): boolean {
    if (!this.document.yamlTree) return false;

    this.outline ??= outlineOf(this.document);
    this.usedAnchors ??= new Set(outlinesIn(this.outline).flatMap(({ aliasOf }) => aliasOf ?? []));
    const isRepeated = ({ anchor }: Outline) => anchor !== undefined && !!this.usedAnchors?.has(anchor);

    const values = membersAlong(this.outline, path).map(({ value }) => value);
    const own = values[path.length - 1];
    // An alias can be removed itself, and a map that merges another in can take a new key.
    if (own) return values.some(isRepeated) || outlinesIn(own).some(isRepeated);

    const isMergedIn = valueAt(this.value, path.slice(0, values.length + 1)) !== undefined;
    return isMergedIn || values.some((each) => isRepeated(each) || each.aliasOf !== undefined);
  }
}

function tryToRead(written: string, encoding: string): TextDraft | undefined {
  try {
    return new TextDraft(written, encoding);
  } catch (error) {
    if (error instanceof DocumentError) return undefined;
    throw error;
  }
}

/** The offsets of the splices count each line end as one character, and no byte-order mark. */
function spliced(written: string, splices: Splice[], lineEnd: string): string {
  const [mark = ''] = /^\uFEFF*/.exec(written) ?? [];
  const longEnds = written.matchAll(LONG_LINE_ENDS);
  let longEnd = longEnds.next().value;
  let shift = mark.length;
  /** Offsets are asked for in rising order. */
  const inWritten = (offset: number) => {
    for (; longEnd && longEnd.index < offset + shift; longEnd = longEnds.next().value) shift += longEnd[0].length - 1;
    return offset + shift;
  };

  let result = mark;
  let from = 0;
  for (const { start, end, text } of splices) {
    if (start > from) result += written.slice(inWritten(from), inWritten(start));
    result += text.replaceAll('\n', lineEnd);
    from = Math.max(from, end);
  }
  return result + written.slice(inWritten(from));
}
