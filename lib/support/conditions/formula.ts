import type { Truth } from '../truth';

/**
 * When something holds, in terms of values and not of conditions' names, so that it means the same in two templates.
 * `IsLive: !Equals [!Ref Stage, live]` is the comparison of the variable `Stage` with `live`.
 */
export type Formula = boolean | Comparison | { not: Formula } | { all: readonly Formula[] };

export interface Comparison {
  /** Equal for all ways of writing one value. */
  variable: string;
  /** The variable for people. */
  name: string;
  value: string;
  /** All that the variable can hold, where that is known, as from `AllowedValues`. */
  among?: readonly string[] | undefined;
}

/** Real conditions take a few dozen steps. Past this many, the answer is that it is not known. */
const MAX_STEPS = 20_000;

export function negated(formula: Formula): Formula {
  if (typeof formula === 'boolean') return !formula;
  return 'not' in formula ? formula.not : { not: formula };
}

export function whenAll(formulas: readonly Formula[]): Formula {
  if (formulas.includes(false)) return false;
  const open = [...new Set(formulas)].filter((formula) => formula !== true);
  return open.length > 1 ? { all: open } : (open[0] ?? true);
}

export const whenAny = (formulas: readonly Formula[]): Formula => negated(whenAll(formulas.map(negated)));

/** Whether some values of the variables make it true. */
export function canHold(formula: Formula): Truth {
  if (typeof formula === 'boolean') return formula;

  const variables = [...variablesIn(formula)];
  let steps = 0;
  const search = (rest: Formula, index: number): Truth => {
    if (typeof rest === 'boolean') return rest;

    const [variable, values] = variables[index] as [string, Value[]];
    for (const value of values) {
      if (++steps > MAX_STEPS) return undefined;
      const narrowed = withValues(rest, (each) => (each.variable === variable ? each.value === value : undefined));
      const found = search(narrowed, index + 1);
      if (found !== false || narrowed === rest) return found;
    }
    return false;
  };
  return search(formula, 0);
}

/** Whether `wanted` is certain to hold whenever `known` does. */
export function implies(known: Formula, wanted: Formula): boolean {
  return known === wanted || canHold(whenAll([known, negated(wanted)])) === false;
}

/** Whether `formula` holds whenever `known` does, or never does then. */
export function truthOf(formula: Formula, known: Formula = true): Truth {
  if (typeof formula === 'boolean') return formula;
  if (implies(known, formula)) return true;
  return implies(known, negated(formula)) ? false : undefined;
}

/** The formula with the comparisons that `decide` settles taken out. Where it settles none, the same object. */
export function withValues(formula: Formula, decide: (comparison: Comparison) => Truth): Formula {
  // Conditions name each other, so one part may stand in many places.
  const done = new Map<Formula, Formula>();
  const visit = (part: Formula): Formula => {
    if (typeof part === 'boolean') return part;
    if ('variable' in part) return decide(part) ?? part;

    const known = done.get(part);
    if (known !== undefined) return known;

    const operands = operandsOf(part);
    const visited = operands.map(visit);
    const isSame = visited.every((each, index) => each === operands[index]);
    const result = isSame ? part : 'not' in part ? negated(visited[0] as Formula) : whenAll(visited);
    done.set(part, result);
    return result;
  };
  return visit(formula);
}

export function comparisonsIn(formula: Formula): Comparison[] {
  const seen = new Set<Formula>();
  const pending = [formula];
  const comparisons: Comparison[] = [];
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    if (typeof part === 'boolean' || seen.has(part)) continue;
    seen.add(part);
    if ('variable' in part) comparisons.push(part);
    else pending.push(...operandsOf(part).toReversed());
  }
  return comparisons;
}

const operandsOf = (part: { not: Formula } | { all: readonly Formula[] }) => ('not' in part ? [part.not] : part.all);

/** `undefined` stands for every value that nothing is compared with. */
type Value = string | undefined;

/** For each variable, one value for each way in which it can turn out. */
function variablesIn(formula: Formula): Map<string, Value[]> {
  const found = new Map<string, { compared: Set<string>; among: string[] }>();
  for (const { variable, value, among = [] } of comparisonsIn(formula)) {
    const entry = found.get(variable) ?? { compared: new Set(), among: [] };
    found.set(variable, entry);
    entry.compared.add(value);
    entry.among.push(...among);
  }

  const valuesOf = ({ compared, among }: { compared: Set<string>; among: string[] }): Value[] => {
    const hasOthers = among.length === 0 || among.some((value) => !compared.has(value));
    return hasOthers ? [...compared, undefined] : [...compared];
  };
  return new Map([...found].map(([variable, entry]) => [variable, valuesOf(entry)]));
}
