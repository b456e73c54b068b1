import { remember } from '../../../support/collections';
import { both, type Guard, isPossible, when } from '../../../support/conditions/guard';
import { isObject, type Json, type JsonObject, own, setOwn } from '../../../support/json';
import { LIMITS, withCommas } from '../../../support/limits';
import type { Branch } from '../../template/branches';
import { functionOf, ifOperands, isNoValue, piecesOf, splitVariables } from '../../template/intrinsics';
import { Texts } from '../../template/texts';

/** Each doubles the texts to read. */
const MAX_CONDITIONS = 5;
/** A string, which is kept, or else a value that stands outside any: `"TimeoutSeconds": ${Wait}`. */
const STRING_OR_UNKNOWN = /"[^"\\]*(?:\\.[^"\\]*)*(?:"|$)|((?:\d{0,20}\uE000\d+\uE001)+\d*|\{\{resolve:[^"{}]*\}\})/gs;

/** The message is a clause, such as `it is not JSON`. */
export class BrokenText extends Error {}

/** Text that only CloudFormation can put together, and that may well be right. */
export class OpaqueText extends BrokenText {}

/** The plain tree of JSON text, for each shape that `Fn::If` can give it. Throws `BrokenText`. */
export function parseJsonText(value: Json, guard: Guard, texts: Texts, substitutions?: JsonObject): Branch[] {
  const object = own(value, 'Fn::ToJsonString');
  if (object) return [{ value: plainTree(object, 'template', new TextWriter(texts, substitutions), texts), guard }];

  const parseUnder = (decided: Map<string, boolean>, under: Guard): Branch[] => {
    const writer = new TextWriter(texts, substitutions, decided);
    const text = writer.write(value);
    const { undecided } = writer;
    if (undecided === undefined) return [{ value: plainTree(parse(text), 'parsed', writer, texts), guard: under }];
    if (decided.size === MAX_CONDITIONS) throw new OpaqueText(`more than ${MAX_CONDITIONS} conditions shape its text`);

    return [true, false].flatMap((holds) => {
      const narrowed = both(under, when(undecided, holds));
      return isPossible(narrowed) ? parseUnder(new Map(decided).set(undecided, holds), narrowed) : [];
    });
  };
  return parseUnder(new Map(), guard);
}

function parse(text: string): Json {
  let hasBareValues = false;
  const quoteBare = (match: string, bare: string | undefined) => {
    hasBareValues ||= bare !== undefined;
    return bare === undefined ? match : `"${bare}"`;
  };
  const mayHaveBareValues = Texts.hasUnknowns(text) || text.includes('{{resolve:');
  const quoted = mayHaveBareValues ? text.replace(STRING_OR_UNKNOWN, quoteBare) : text;

  try {
    return JSON.parse(quoted);
  } catch (error) {
    if (hasBareValues) throw new OpaqueText('a part of its JSON is not known before the stack is deployed');
    throw new BrokenText(`it is not JSON${lineOf(error, quoted)}`);
  }
}

/** The parser's own words differ between releases of Node. */
function lineOf(error: unknown, text: string): string {
  const position = /at position (\d+)/.exec(String(error))?.[1];
  return position === undefined ? '' : `, at line ${text.slice(0, Number(position)).split('\n').length} of its text`;
}

const MAX_VALUES = 500_000;
const MAX_CHARACTERS = 4_000_000;

/** CloudFormation evaluates functions in the `template`, and not in a `file`. `parsed` text is written out already. */
type TreeSource = 'template' | 'file' | 'parsed';

/**
 * The same tree, whichever way it was written: its strings and keys are flattened text with the substitutions made, and
 * the only function left is `Fn::If`. Throws `BrokenText`.
 */
export function plainTree(root: Json, source: TreeSource, writer: TextWriter, texts: Texts): Json {
  let values = 0;
  let characters = 0;

  const textOf = (value: Json, from: TreeSource) => {
    const text = from === 'parsed' ? String(value) : writer.write(value);
    characters += text.length;
    if (characters > MAX_CHARACTERS) throw new BrokenText(`it is longer than ${withCommas(MAX_CHARACTERS)} characters`);
    return text;
  };

  const convert = (value: Json, from: TreeSource, depth: number): Json => {
    if (depth > LIMITS.depth) throw new BrokenText(`it is nested more than ${LIMITS.depth} levels deep`);
    if (++values > MAX_VALUES) throw new BrokenText(`it has more than ${withCommas(MAX_VALUES)} values`);
    if (Array.isArray(value)) return value.map((item) => convert(item, from, depth + 1));

    const isFunction = from === 'template' && functionOf(value) !== undefined;
    if (isFunction && isNoValue(value)) return null;
    const operands = isFunction ? ifOperands(value) : undefined;
    if (operands) {
      const [condition, ...branches] = operands;
      return { 'Fn::If': [condition, ...branches.map((branch) => convert(branch, from, depth + 1))] };
    }

    if (typeof value === 'string' || isFunction) {
      const text = textOf(value, from);
      const whole = Texts.startsUnknown(text) ? texts.expression(text) : text;
      return ifOperands(whole) ? convert(whole, 'template', depth + 1) : text;
    }
    if (!isObject(value)) return value;

    const object: JsonObject = {};
    for (const [key, item] of Object.entries(value)) {
      // Where it is not evaluated, it is a key like any other.
      const name = key === 'Fn::If' ? `${key} ` : textOf(key, from);
      setOwn(object, name, convert(item, from, depth + 1));
    }
    return object;
  };

  return convert(root, source, 0);
}

/** Step Functions takes a definition of 1 MB. */
const MAX_LENGTH = 2_000_000;

/** Writes out text of any length as CloudFormation will, with a token of `Texts` for each value that is not known. */
export class TextWriter {
  /** The condition of an `Fn::If` that chooses more than a value, so that the text differs in shape by it. */
  undecided: string | undefined;
  private readonly written = new Map<Json, string>();

  constructor(
    private readonly texts: Texts,
    private readonly substitutions: JsonObject = {},
    private readonly decided: ReadonlyMap<string, boolean> = new Map(),
  ) {}

  write(value: Json): string {
    const text = this.join(value);
    if (!text.includes('${')) return text;

    return this.concatenate(splitVariables(text), (piece, index) => {
      if (index % 2 === 0) return piece;
      const substitute = own(this.substitutions, piece);
      return substitute === undefined ? `\${${piece}}` : this.join(substitute);
    });
  }

  private join(value: Json): string {
    // Private characters mark tokens, so text must not bring its own.
    if (typeof value !== 'object') return String(value).replace(/[\uE000\uE001]/g, '\uFFFD');
    return remember(this.written, value, () => this.evaluate(value));
  }

  private evaluate(value: Json): string {
    if (isNoValue(value)) return '';
    const pieces = piecesOf(value);
    if (pieces) return this.concatenate(pieces, (piece) => this.join(piece));

    const [condition, ifTrue = '', ifFalse = ''] = ifOperands(value) ?? [];
    if (condition === undefined) return this.texts.flatten(value);

    const holds = this.decided.get(condition);
    if (holds !== undefined) return this.join(holds ? ifTrue : ifFalse);
    if (/["{}[\],]/.test((this.join(ifTrue) + this.join(ifFalse)).replace(/\$\{\w+\}/g, '')))
      this.undecided ??= condition;
    return this.texts.flatten(value);
  }

  private concatenate<Piece>(pieces: Piece[], textOf: (piece: Piece, index: number) => string): string {
    let text = '';
    for (const [index, piece] of pieces.entries()) {
      text += textOf(piece, index);
      if (text.length > MAX_LENGTH) throw new BrokenText(`it is longer than ${withCommas(MAX_LENGTH)} characters`);
    }
    return text;
  }
}
