import { remember } from '../../support/collections';
import { shorten } from '../../support/diagnostics/wording';
import { asList, isObject, type Json, own } from '../../support/json';
import type { Environment } from './environment';
import { inWords } from './in-words';
import { nameIn, piecesOf } from './intrinsics';

const OPEN = '\uE000';
const CLOSE = '\uE001';
const TOKENS = /\uE000(\d+)\uE001/g;
const LEADING_TOKEN = /^\uE000(\d+)\uE001/;
/** No ARN or name is this long, so a longer value need not be looked into. */
const MAX_LENGTH = 4096;

/** A value that only CloudFormation can compute. */
interface Computed {
  expression: Json;
  /** Set for a `Ref` or an `Fn::GetAtt`. */
  name?: string;
}

/**
 * Flattens a string-valued expression into one string, with a token for each unknown part. `Fn::Sub`, `Fn::Join` and
 * plain text that mean the same become equal strings, which can be matched and cut like any other.
 */
export class Texts {
  private readonly unknowns: Computed[] = [];
  private readonly tokens = new Map<string, string>();
  private readonly pieces = new Map<Json, string>();
  private readonly previews = new Map<string, string>();

  constructor(private readonly environment: Environment) {}

  static hasUnknowns = (text: string): boolean => text.includes(OPEN);
  static startsUnknown = (text: string): boolean => text.startsWith(OPEN);

  flatten(value: Json): string {
    if (typeof value === 'number') return String(value);
    if (typeof value === 'string') {
      const isPlain = value.length <= MAX_LENGTH && !value.includes(OPEN) && !value.includes('{{resolve:');
      return isPlain ? value : this.token(value);
    }
    const pieces = piecesOf(value);
    if (!pieces) return this.token(value);
    let text = '';
    for (let index = 0; index < pieces.length; index++) {
      const piece = pieces[index] as Json;
      const end = endOfDynamicReference(pieces, index);
      if (end > index) {
        text += this.token({ 'Fn::Join': ['', pieces.slice(index, end + 1)] });
        index = end;
        continue;
      }

      // A variable may be used many times, at each of many levels.
      text += typeof piece === 'string' ? this.flatten(piece) : remember(this.pieces, piece, () => this.flatten(piece));
      if (text.length > MAX_LENGTH) return this.token(value);
    }
    return text;
  }

  /** The reverse of `flatten`. */
  expression(text: string): Json {
    const pieces = text.split(TOKENS).map((piece, index) => (index % 2 === 0 ? piece : this.unknown(piece)));
    const filled = pieces.filter((piece) => piece !== '');
    const values = filled.map((piece) => (typeof piece === 'string' ? piece : piece.expression));
    if (values.length <= 1) return values[0] ?? '';
    const spelled = filled.map((piece) => {
      if (typeof piece === 'string') return piece.includes('${') ? undefined : piece;
      return piece.name && `\${${piece.name}}`;
    });
    return spelled.includes(undefined) ? { 'Fn::Join': ['', values] } : { 'Fn::Sub': spelled.join('') };
  }

  /** The reference that `text` starts with, and what follows it. */
  leadingName(text: string): { name: string; rest: string } | undefined {
    const match = LEADING_TOKEN.exec(text);
    const name = match ? this.unknown(match[1] as string).name : undefined;
    return match && name !== undefined ? { name, rest: text.slice(match[0].length) } : undefined;
  }

  /** `text` with the parameters and mappings filled in whose values are known. Never for output or messages. */
  preview(text: string): string {
    if (!Texts.hasUnknowns(text)) return text;
    return remember(this.previews, text, () =>
      text.replace(TOKENS, (token, index: string) => {
        if (token !== text) return this.preview(token);
        const value = this.knownValue(this.unknown(index));
        return value === undefined || value.length > MAX_LENGTH ? token : this.flatten(value);
      }),
    );
  }

  /** Whether `text` starts with a value that could be anything. A pseudo parameter starts no ARN and no path. */
  startsOpen(text: string): boolean {
    return Texts.startsUnknown(text) && !this.leadingName(text)?.name.startsWith('AWS::');
  }

  /** `text` in a form that is the same whatever else the template holds. Logical IDs are made from it. */
  stableText(text: string): string {
    return text.replace(TOKENS, (_, index: string) => {
      const { name, expression } = this.unknown(index);
      const imported = isObject(expression) ? expression['Fn::ImportValue'] : undefined;
      if (typeof imported === 'string') return `\${import ${imported}}`;
      return `\${${name ?? shorten(JSON.stringify(expression), MAX_LENGTH)}}`;
    });
  }

  /** `text` for people. */
  inWords(text: string): string {
    return text.replace(TOKENS, (_, index: string) => inWords(this.unknown(index).expression));
  }

  show(value: Json): string {
    return this.inWords(this.flatten(value));
  }

  private knownValue({ name, expression }: Computed): string | undefined {
    if (name !== undefined) return this.environment.valueOf(name);

    const keys = own(expression, 'Fn::FindInMap');
    if (Array.isArray(keys)) return this.environment.mapped(keys.slice(0, 3).map((key) => this.previewOf(key)));

    const [index, list] = asList(own(expression, 'Fn::Select'));
    return index === undefined || list === undefined ? undefined : this.itemsOf(list)?.[Number(this.previewOf(index))];
  }

  private itemsOf(list: Json): (string | undefined)[] | undefined {
    const known = (value: Json | undefined) => {
      const shown = this.previewOf(value ?? null);
      return Texts.hasUnknowns(shown) ? undefined : shown;
    };
    if (Array.isArray(list)) return list.map(known);

    const [separator, text] = asList(own(list, 'Fn::Split'));
    if (typeof separator === 'string') return known(text)?.split(separator);
    return known(list)?.split(/ *, */);
  }

  private previewOf(value: Json): string {
    return this.preview(this.flatten(value));
  }

  private unknown(index: string): Computed {
    return this.unknowns[Number(index)] ?? { expression: '' };
  }

  private token(value: Json): string {
    const name = nameIn(value);
    const key = name === undefined ? JSON.stringify(value) : `$${name}`;
    let token = this.tokens.get(key);
    if (token === undefined) {
      token = OPEN + this.unknowns.length + CLOSE;
      this.tokens.set(key, token);
      this.unknowns.push(name === undefined ? { expression: value } : { name, expression: referenceTo(name) });
    }
    return token;
  }
}

/** The piece in which a `{{resolve:` that opens at `start` is closed. All up to there is one value. */
function endOfDynamicReference(pieces: Json[], start: number): number {
  const first = pieces[start];
  const open = typeof first === 'string' ? first.lastIndexOf('{{resolve:') : -1;
  if (open < 0 || (first as string).includes('}}', open)) return start;

  const end = pieces.findIndex((piece, index) => index > start && typeof piece === 'string' && piece.includes('}}'));
  return end < 0 ? pieces.length - 1 : end;
}

/** `Fn::Sub` reads a dotted name both as an attribute and as one of SAM's own, such as `Function.Alias`. */
function referenceTo(name: string): Json {
  return name.includes('.') ? { 'Fn::Sub': `\${${name}}` } : { Ref: name };
}
