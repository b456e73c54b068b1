import { type Json, type JsonObject, own, setOwn } from '../../../support/json';
import { piecesOf } from '../../template/intrinsics';
import type { Texts } from '../../template/texts';
import { AT_RUN_TIME } from '../calls/run-time-text';

/** These stand where `#if` or `#foreach`, `#else` and `#end` did: what follows may be left out or repeated. */
const BLOCK_START = '\uE010';
const BRANCH = '\uE011';
const BLOCK_END = '\uE012';
const FORKS = BLOCK_START + BRANCH + BLOCK_END;

/** API Gateway takes no longer mapping template. */
const MAX_LENGTH = 300_000;
const MAX_VARIABLE_LENGTH = 20_000;
const MAX_NESTING = 4;

const SYNTAX =
  /##.*|#\*|#\{?(set|if|elseif|foreach)\}?\s*\(|#\{(?:else|end|break|stop)\}|#(?:else|end|break|stop)\b|\$!?(\{)?[A-Za-z_][\w-]*/g;
const ASSIGNMENT = /^\(\s*\$\{?([\w.-]+?)\}?\s*=(.*)\)$/s;
const LOOP_VARIABLE = /^\(\s*\$\{?([\w-]+)/;
const QUOTED = /^"([^"]*)"$|^'([^']*)'$/;
const ESCAPING = /^\$!?\{?util\.(?:urlEncode|escapeJavaScript)\((.*)\)\}?$/s;

interface Rendered {
  text: string;
  /** What `#set` gave each variable, such as `context.requestOverride.header.X-Amz-Target`. */
  variables: Map<string, string>;
}

/** What a mapping template sends for any request, with the tokens of `texts` for CloudFormation's values. */
export function renderTemplate(template: Json, texts: Texts): Rendered {
  const variables = new Map<string, string>();
  return { text: render(sourceOf(template, texts, { left: MAX_LENGTH }), variables, 0), variables };
}

/** As `texts.flatten`, which does not look into text that is longer than an ARN. */
function sourceOf(value: Json, texts: Texts, budget: { left: number }): string {
  budget.left -= typeof value === 'string' ? value.length + 1 : 1;
  if (budget.left < 0) return AT_RUN_TIME;
  if (typeof value === 'string') return value.replace(/[\uE000-\uE0FF]/g, '?');

  const pieces = piecesOf(value);
  return pieces ? pieces.map((piece) => sourceOf(piece, texts, budget)).join('') : texts.flatten(value);
}

function render(source: string, variables: Map<string, string>, depth: number): string {
  const syntax = new RegExp(SYNTAX);
  let text = '';
  let end = 0;

  for (let match = syntax.exec(source); match && text.length < MAX_LENGTH; match = syntax.exec(source)) {
    const [start, directive, brace] = match;
    text += source.slice(end, match.index);
    end = syntax.lastIndex;

    if (start.startsWith('$')) {
      end = endOfReference(source, end, brace !== undefined);
      text += evaluate(source.slice(match.index, end), variables, depth);
    } else if (directive !== undefined) {
      const operands = source.slice(end - 1, endOfBrackets(source, end - 1));
      end += operands.length - 1;
      text += follow(directive, operands, variables, depth);
    } else if (start === '#*') {
      end = source.includes('*#', end) ? source.indexOf('*#', end) + 2 : source.length;
    } else if (!start.startsWith('##')) {
      text += start.includes('end') ? BLOCK_END : BRANCH;
    }
    syntax.lastIndex = end;
  }
  return text.length < MAX_LENGTH ? text + source.slice(end) : AT_RUN_TIME;
}

/** Returns what stands for the directive in the text. */
function follow(directive: string, operands: string, variables: Map<string, string>, depth: number): string {
  if (directive === 'foreach') variables.set(LOOP_VARIABLE.exec(operands)?.[1] ?? '', AT_RUN_TIME);
  if (directive !== 'set') return directive === 'elseif' ? BRANCH : BLOCK_START;

  const [, name = '', expression = ''] = ASSIGNMENT.exec(operands) ?? [];
  // A variable that is set twice may have either value.
  const value = variables.has(name) ? AT_RUN_TIME : evaluate(expression.trim(), variables, depth);
  variables.set(name, value.length > MAX_VARIABLE_LENGTH ? AT_RUN_TIME : value);
  return '';
}

function evaluate(expression: string, variables: Map<string, string>, depth: number): string {
  if (depth >= MAX_NESTING) return AT_RUN_TIME;

  const [, interpolated, literal] = QUOTED.exec(expression) ?? [];
  if (literal !== undefined) return literal;
  if (interpolated !== undefined) return render(interpolated, variables, depth + 1);

  const escaped = ESCAPING.exec(expression)?.[1]?.trim();
  // Escaped text has no separator of a form, and no quote that would end a JSON string.
  if (escaped !== undefined) return evaluate(escaped, variables, depth + 1).replace(/[&"\\\n].*/s, AT_RUN_TIME);
  return variables.get(expression.replace(/^\$!?\{?|\}$/g, '')) ?? AT_RUN_TIME;
}

/** After the properties, calls and indexes that follow a variable's name. */
function endOfReference(source: string, from: number, isBraced: boolean): number {
  const step = /\.[A-Za-z_][\w-]*|[([]/y;
  let end = from;
  for (;;) {
    step.lastIndex = end;
    const found = step.exec(source)?.[0];
    if (found === undefined) return isBraced && source[end] === '}' ? end + 1 : end;
    end = found.startsWith('.') ? end + found.length : endOfBrackets(source, end);
  }
}

function endOfBrackets(source: string, open: number): number {
  let depth = 0;
  let quote: string | undefined;
  for (let index = open; index < source.length; index++) {
    const character = source[index] as string;
    if (quote) quote = character === quote ? undefined : quote;
    else if (`"'`.includes(character)) quote = character;
    else if ('(['.includes(character)) depth++;
    else if (')]'.includes(character) && --depth === 0) return index + 1;
  }
  return source.length;
}

const MAX_DEPTH = 32;
const TOKEN = new RegExp(`"(?:[^"\\\\]|\\\\.)*"?|[{}[\\]:,${FORKS}]|[^\\s"{}[\\]:,${FORKS}]+`, 'gs');
const FORK = new RegExp(`[${FORKS}]`, 'g');

interface Token {
  text: string;
  /** How many `#if` and `#foreach` blocks it stands in. */
  blocks: number;
}

/** Whether to read the parameters that stand in an `#if` of their own, and so may be left out. */
export type Extent = 'all' | 'certain';

/**
 * The parameters in a rendered mapping template, which is JSON or a form. A template may write one request in each
 * branch of an `#if`. Nothing where the whole request is the caller's.
 */
export function parseRequests(rendered: string, extent: Extent): JsonObject[] {
  const text = withoutForks(rendered);
  if (!text.startsWith('{')) return text.includes('=') ? [parseForm(text)] : [];

  const tokens = tokensOf(text).reverse();
  const requests: JsonObject[] = [];
  for (let token = tokens.pop(); token; token = tokens.pop()) {
    if (token.text === '{') requests.push(readObject(token, tokens, extent, 0));
  }
  return requests;
}

/** `Action=Publish&TopicArn=…` */
export function parseForm(text: string): JsonObject {
  const form: JsonObject = {};
  for (const field of text.split('&')) {
    const equals = field.indexOf('=');
    if (equals > 0) put(form, withoutForks(field.slice(0, equals)), decoded(oneValue(field.slice(equals + 1))));
  }
  return form;
}

function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  let blocks = 0;
  for (const text of source.match(TOKEN) ?? []) {
    if (text === BLOCK_START) blocks++;
    else if (text === BLOCK_END) blocks--;
    else if (!FORKS.includes(text)) tokens.push({ text, blocks });
  }
  return tokens;
}

/** With all branches written out and the caller's parts left open, the text is not quite JSON. */
function readObject(open: Token, tokens: Token[], extent: Extent, depth: number): JsonObject {
  const object: JsonObject = {};
  const optional = new Set<string>();
  let key = AT_RUN_TIME;

  for (let token = tokens.pop(); token && token.text !== '}'; token = tokens.pop()) {
    if (token.text === ',') key = AT_RUN_TIME;
    else if (tokens.at(-1)?.text === ':') {
      key = scalarOf(token.text);
      // One that comes again is taken to stand in each branch.
      if (token.blocks > open.blocks && !Object.hasOwn(object, key)) optional.add(key);
      else optional.delete(key);
    } else if (token.text !== ':') put(object, key, readValue(token, tokens, extent, depth));
  }

  if (extent === 'certain') for (const each of optional) delete object[each];
  return object;
}

function readValue(token: Token, tokens: Token[], extent: Extent, depth: number): Json {
  if (token.text !== '{' && token.text !== '[') return scalarOf(token.text);
  if (depth >= MAX_DEPTH) return AT_RUN_TIME;
  if (token.text === '{') return readObject(token, tokens, extent, depth + 1);

  const items: Json[] = [];
  for (let next = tokens.pop(); next && next.text !== ']'; next = tokens.pop()) {
    if (next.text !== ',') items.push(readValue(next, tokens, extent, depth + 1));
  }
  return items;
}

/** A parameter that the branches give different values is chosen at run time. */
function put(object: JsonObject, key: string, value: Json): void {
  const earlier = own(object, key);
  setOwn(object, key, earlier === undefined || earlier === value ? value : AT_RUN_TIME);
}

const scalarOf = (token: string) =>
  token.startsWith('"') ? oneValue(token.slice(1, -1)).replaceAll('\\/', '/') : token;

function oneValue(text: string): string {
  const value = withoutForks(text);
  return value.search(FORK) >= 0 ? AT_RUN_TIME : value;
}

/** Without the forks and white space at its ends. */
function withoutForks(text: string): string {
  const spaced = text.replaceAll(FORK, ' ');
  return text.slice(spaced.length - spaced.trimStart().length, spaced.trimEnd().length);
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
