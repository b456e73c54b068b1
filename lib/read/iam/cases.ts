/** Values that have several cases, as a mapping, `AllowedValues` or an `Fn::If` gives them. */

import type { Comparison, Formula } from '../../support/conditions/formula';
import { canHold, implies, whenAll, whenAny } from '../../support/conditions/formula';
import type { Case, Spelling } from '../../support/spelling';
import { casesOf, isUnknown, keyOf, showSpelling, textOf, unknown } from '../../support/spelling';
import { undecidedAs } from '../template/evaluate-condition';

const formulaKeys = new WeakMap<object, string>();

/** One part that stands for all the cases. Its key changes with any of them, as when a mapping is edited. */
export function oneOf(given: Case[], name: string, shown: string, assumed: Formula): Spelling {
  const cases = given
    .flatMap((outer) =>
      casesOf(outer.spelling, outer.when).map(({ when, spelling }) => ({
        when: whenAll([outer.when, when]),
        spelling,
      })),
    )
    .filter(({ when }) => canHold(whenAll([when, assumed])) !== false);
  const [first] = cases;
  if (first && cases.every(({ spelling }) => keyOf(spelling) === keyOf(first.spelling))) return first.spelling;

  const contents = cases.map(({ when, spelling }) => `${keyOfFormula(when)}: ${keyOf(spelling)}`);
  const isPlain = cases.every(({ spelling }) => spelling.every((part) => !isUnknown(part) && !':/*?'.includes(part)));
  const part = unknown(`${name} ${contents.sort().join('\n')}`, isPlain ? 'plain' : 'open', isPlain ? ':/' : '', shown);
  return [first ? { ...part, cases } : part];
}

/** When two values are the same text. `among` are the values that the left one can have, if those are known. */
export function whenEqual(left: Spelling, right: Spelling, among?: readonly string[]): Formula {
  if (keyOf(left) === keyOf(right)) return true;

  const pairs = casesOf(left).flatMap((one) =>
    casesOf(right).map((other) => whenAll([one.when, other.when, compared(one.spelling, other.spelling, among)])),
  );
  const formula = whenAny(pairs);
  return pairs.length > 1 && implies(true, formula) ? true : formula;
}

function compared(left: Spelling, right: Spelling, among: Comparison['among']): Formula {
  if (keyOf(left) === keyOf(right)) return true;

  const [text, otherText] = [textOf(left), textOf(right)];
  if (text !== undefined && otherText !== undefined) return false;

  const value = text ?? otherText;
  if (value === undefined) {
    const sides = [left, right].map(keyOf).sort();
    return undecidedAs(sides.join(' equals '), `${showSpelling(left)} equals ${showSpelling(right)}`);
  }

  const open = text === undefined ? left : right;
  const [only, more] = open;
  if (!isUnknown(only) || more) return { variable: keyOf(open), name: showSpelling(open), value, among };
  return { variable: only.key, name: only.shown.replace(/^\$\{(.*)\}$/s, '$1'), value, among };
}

/** Equal, also in two templates, for formulas that are written alike. */
export function keyOfFormula(formula: Formula): string {
  if (typeof formula === 'boolean') return String(formula);
  if ('variable' in formula) return `${formula.variable}=${formula.value}`;

  const known = formulaKeys.get(formula);
  if (known !== undefined) return known;

  const operands = 'not' in formula ? [formula.not] : formula.all;
  const { key } = unknown(`${'not' in formula ? 'not' : 'all'}(${operands.map((each) => keyOfFormula(each))})`, 'open');
  formulaKeys.set(formula, key);
  return key;
}
