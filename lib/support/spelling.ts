import { createHash } from 'node:crypto';
import { canHold, type Formula, whenAll, whenAny } from './conditions/formula';

/**
 * A text, character by character, with the parts that are known only once the stack is deployed. `!GetAtt Jobs.Arn` is
 * spelled as `arn:aws:sqs:`, the unknown region, `:`, the unknown account, `:` and the queue's name.
 */
export type Spelling = readonly (string | Unknown)[];

export interface Unknown {
  /** Equal, also in two templates, for parts that hold the same value. */
  key: string;
  /** For people, such as `${Stage}`. */
  shown: string;
  /**
   * `random` is made up by AWS, so nothing but a wildcard or a reference can match it. `plain` is a name or a
   * setting with no wildcard in it. `outside` comes from before the stack existed, and `open` may be anything.
   */
  nature: 'random' | 'plain' | 'outside' | 'open';
  /** Characters that it never holds. */
  without: string;
  /** All that it can hold, where a mapping, `AllowedValues` or an `Fn::If` says so. */
  cases?: readonly Case[];
}

export interface Case {
  when: Formula;
  spelling: Spelling;
}

/** Each further part with cases multiplies them. Past this many, the parts stay unknown. */
const MAX_CASES = 256;
/** Names that are built from each other would otherwise double their keys at each step. */
const MAX_KEY_LENGTH = 400;

const keys = new WeakMap<Spelling, string>();
const allCases = new WeakMap<Spelling, Case[]>();

export function unknown(key: string, nature: Unknown['nature'], without = '', shown = `\${${key}}`): Unknown {
  const short = key.length > MAX_KEY_LENGTH ? createHash('sha256').update(key).digest('hex') : key;
  return { key: short, shown, nature, without };
}

export const isUnknown = (part: string | Unknown | undefined): part is Unknown => typeof part === 'object';

/** Equal for spellings of the same value. It starts with the key of any start of the spelling. */
export function keyOf(spelling: Spelling): string {
  let key = keys.get(spelling);
  if (key === undefined) {
    key = spelling.map((part) => (isUnknown(part) ? `\0${part.key}\x01` : part)).join('');
    keys.set(spelling, key);
  }
  return key;
}

export const showSpelling = (spelling: Spelling): string =>
  spelling.map((part) => (isUnknown(part) ? part.shown : part)).join('');

/** The text, where all of it is known. */
export const textOf = (spelling: Spelling): string | undefined =>
  spelling.some(isUnknown) ? undefined : spelling.join('');

export const hasCases = (spelling: Spelling): boolean => spelling.some((part) => isUnknown(part) && !!part.cases);

/** Each value that the spelling can have while `known` holds. */
export function casesOf(spelling: Spelling, known: Formula = true): Case[] {
  if (!hasCases(spelling)) return [{ when: true, spelling }];

  const cases = allCases.get(spelling) ?? multiplied(spelling);
  allCases.set(spelling, cases);
  return known === true ? cases : cases.filter(({ when }) => canHold(whenAll([when, known])) !== false);
}

function multiplied(spelling: Spelling): Case[] {
  let found: { when: Formula; spelling: (string | Unknown)[] }[] = [{ when: true, spelling: [] }];
  for (const part of spelling) {
    if (!isUnknown(part) || !part.cases) {
      for (const each of found) each.spelling.push(part);
      continue;
    }
    const { cases } = part;
    found = found
      .flatMap((start) =>
        cases.map((next) => ({
          when: whenAll([start.when, next.when]),
          spelling: [...start.spelling, ...next.spelling],
        })),
      )
      .filter(({ when }) => canHold(when) !== false);
    if (found.length > MAX_CASES) return [{ when: true, spelling }];
  }
  return found;
}

export const startsWith = (spelling: Spelling, text: string): boolean =>
  [...text].every((character, index) => spelling[index] === character);

export const inLowerCase = (spelling: Spelling): Spelling =>
  spelling.map((part) => (isUnknown(part) ? part : part.toLowerCase()));

/** The pieces between separators, as far as no unknown part may hold one. */
export function splitSpelling(spelling: Spelling, separator: string): Spelling[] {
  const pieces: Spelling[] = [];
  let start = 0;
  for (const [index, part] of spelling.entries()) {
    if (isUnknown(part) && !part.without.includes(separator)) return pieces;
    if (part !== separator) continue;
    pieces.push(spelling.slice(start, index));
    start = index + 1;
  }
  return [...pieces, spelling.slice(start)];
}

/** When a test of two spellings, such as `covers`, passes. */
export function whenTrue(test: (a: Spelling, b: Spelling) => boolean, a: Spelling, b: Spelling): Formula {
  if (test(a, b)) return true;
  if (!hasCases(a) && !hasCases(b)) return false;

  const others = casesOf(b);
  const passing = casesOf(a).flatMap((one) =>
    others.filter((other) => test(one.spelling, other.spelling)).map((other) => whenAll([one.when, other.when])),
  );
  return whenAny(passing.filter((when) => canHold(when) !== false));
}
