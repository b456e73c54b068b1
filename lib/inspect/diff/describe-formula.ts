import type { NonEmpty } from '../../support/collections';
import { groupBy } from '../../support/collections';
import type { Comparison, Formula } from '../../support/conditions/formula';
import { comparisonsIn, withValues } from '../../support/conditions/formula';

/** A sentence with more alternatives than this is of no help. */
const MAX_ALTERNATIVES = 6;
const MAX_VARIABLES = 8;

/** Such as `Stage is live or test, and Audit is not off`. */
export function describeFormula(formula: Formula): string {
  const variables = new Map([...groupBy(comparisonsIn(formula), ({ variable }) => variable)]);
  const names = [...variables.values()].map(([{ name }]) => name);
  const alternatives = variables.size > MAX_VARIABLES ? undefined : alternativesIn(formula, [...variables.values()]);

  if (!alternatives || alternatives.length > MAX_ALTERNATIVES) return `${names.join(', ')} have certain values`;
  return alternatives.map((clauses) => clauses.join(' and ')).join(', or ');
}

/** Each way in which the formula holds. The values of a variable that lead to the same are named together. */
function alternativesIn(formula: Formula, [comparisons, ...others]: NonEmpty<Comparison>[]): string[][] {
  if (typeof formula === 'boolean' || !comparisons) return formula === true ? [[]] : [];

  const [{ variable, name }] = comparisons;
  const among = comparisons.flatMap((each) => each.among ?? []);
  const values = [...new Set([...comparisons.map(({ value }) => value), ...among])];
  const outcomes = [...values, ...(among.length === 0 ? [undefined] : [])].map((value) => {
    const rest = withValues(formula, (each) => (each.variable === variable ? each.value === value : undefined));
    return { value, alternatives: alternativesIn(rest, others) };
  });

  const alike = [...groupBy(outcomes, ({ alternatives }) => JSON.stringify(alternatives)).values()];
  if (alike.length === 1) return outcomes[0]?.alternatives ?? [];

  return alike.flatMap((same) => {
    const isOpen = same.some(({ value }) => value === undefined);
    const listed = values.filter((value) => same.some((each) => each.value === value) !== isOpen);
    const clause = `${name} is ${isOpen ? 'not ' : ''}${listed.map((value) => value || 'empty').join(' or ')}`;
    return same[0].alternatives.map((clauses) => [clause, ...clauses]);
  });
}
