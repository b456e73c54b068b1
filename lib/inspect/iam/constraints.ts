/** The `Condition` of a statement, in a form in which two can be compared. */

import type { PossibleValue, Scope } from '../../read/iam/scope';
import { alternativesOf } from '../../read/template/branches';
import { rootBranch } from '../../read/template/catalog-paths';
import { functionOf } from '../../read/template/intrinsics';
import { type Formula, whenAll, whenAny } from '../../support/conditions/formula';
import type { Json, JsonObject } from '../../support/json';
import { asList, isObject } from '../../support/json';
import type { Spelling } from '../../support/spelling';
import { casesOf, keyOf, splitSpelling, unknown, whenTrue } from '../../support/spelling';
import { covers, hasWildcard } from '../../support/wildcards';

/** One test in a statement's `Condition`. */
export interface Constraint {
  /** `Like` for all operators that pass a value which matches one of those listed. */
  operator: string;
  /** In lower case. */
  key: string;
  values: Spelling[];
  written: { operator: string; key: string; values: Json[] };
}

/** The tests that a statement has when `when` holds. */
export interface Constraints {
  when: Formula;
  constraints: Constraint[];
}

const LIKE = 'Like';
export const SOURCE_ARN = 'aws:sourcearn';
export const ACCOUNT_FIELD = 4;
/** Each `Fn::If` in a `Condition` doubles its forms. Past this many, it is compared as it is written. */
const MAX_FORMS = 64;

/** Each form that a `Condition` can take. Each source has a form of its own, as connectors give one grant for each. */
export function constraintsOf(condition: JsonObject | undefined, scope: Scope): Constraints[] {
  const operators = Object.entries(condition ?? {}).map(([operator, tests]) => formsOfOperator(operator, tests, scope));
  return (
    combined(operators) ?? [{ when: true, constraints: [constraintOf('Condition', '', [condition ?? null], scope)] }]
  );
}

function formsOfOperator(operator: string, written: Json, scope: Scope): Constraints[] | undefined {
  const forms = alternativesOf(rootBranch(written)).map(({ value: tests = {}, guard }) => {
    const entries = isObject(tests) && !functionOf(tests) ? Object.entries(tests) : [['', tests] as const];
    const ofKeys = entries.map(([key, values]) => formsOfTest(operator, key, values, scope));
    return combined([[{ when: scope.when(guard), constraints: [] }], ...ofKeys]);
  });
  return forms.includes(undefined) ? undefined : (forms as Constraints[][]).flat();
}

function formsOfTest(operator: string, key: string, written: Json, scope: Scope): Constraints[] | undefined {
  const form = (when: Formula, values: Json[]): Constraints => ({
    when,
    constraints: [constraintOf(operator, key, values, scope)],
  });
  const isSource = key.toLowerCase() === SOURCE_ARN && /^(Arn|String)(Equals|Like)$/.test(operator);

  const forms: Constraints[] = [];
  for (const { value, guard } of alternativesOf(rootBranch(written))) {
    const when = scope.when(guard);
    if (value === undefined) {
      forms.push({ when, constraints: [] });
      continue;
    }
    for (const list of scope.listsOf(value)) {
      const isListed = whenAll([when, list.when]);
      const items = asList(list.value).map((item) => formsOfItem(item, scope));
      const picks = isSource
        ? items.flat().flatMap((each) => asList(each.value).map((source) => [{ ...each, value: source }]))
        : product(items);
      if (!picks) return undefined;

      for (const pick of picks) {
        const values = pick.flatMap((each) => asList(each.value));
        forms.push(form(whenAll([isListed, ...pick.map((each) => each.when)]), values));
      }
    }
  }
  return forms;
}

/** An item of a list may be left out by an `Fn::If`, or be a list itself, as an entry of a mapping is. */
function formsOfItem(item: Json, scope: Scope): PossibleValue[] {
  return alternativesOf(rootBranch(item)).flatMap(({ value = [], guard }) =>
    scope.listsOf(value).map((list) => ({ when: whenAll([scope.when(guard), list.when]), value: list.value })),
  );
}

function combined(parts: (Constraints[] | undefined)[]): Constraints[] | undefined {
  if (parts.includes(undefined)) return undefined;
  return product(parts as Constraints[][])?.map((pick) => ({
    when: whenAll(pick.map(({ when }) => when)),
    constraints: pick.flatMap(({ constraints }) => constraints),
  }));
}

/** Each way to pick one from each list. One long list, as of sources, does not count as too many. */
function product<Item>(lists: Item[][]): Item[][] | undefined {
  const lengths = lists.map(({ length }) => length);
  if (lengths.reduce((all, length) => all * length, 1) > MAX_FORMS * Math.max(1, ...lengths)) return undefined;
  return lists.reduce<Item[][]>((picks, list) => picks.flatMap((pick) => list.map((item) => [...pick, item])), [[]]);
}

function constraintOf(operator: string, key: string, written: Json[], scope: Scope): Constraint {
  const spell = (value: Json): Spelling =>
    isObject(value) && !functionOf(value) ? [unknown(scope.keyOf(value), 'open')] : scope.spell(value);
  const values = written.map(spell);

  // `ArnEquals` takes wildcards, and without any the four operators mean the same.
  const isLike =
    ['ArnEquals', 'ArnLike', 'StringLike'].includes(operator) ||
    (operator === 'StringEquals' &&
      !values.some((value) => casesOf(value).some(({ spelling }) => hasWildcard(spelling))));
  return {
    operator: isLike ? LIKE : operator,
    key: key.toLowerCase(),
    values,
    written: { operator, key, values: written },
  };
}

export const keyOfConstraint = ({ operator, key, values }: Constraint): string =>
  `${operator} ${key} ${values.map(keyOf).sort().join(' ')}`;

export const sourceAmong = (constraints: Constraint[]): Constraint | undefined =>
  constraints.find(({ operator, key }) => operator === LIKE && key === SOURCE_ARN);

export const testsSourceAccount = ({ operator, key }: Constraint): boolean =>
  operator === LIKE && key === 'aws:sourceaccount';

/** When every request that passes `strict` passes `lax` too. */
export function whenAdmitsAll(lax: Constraint[], strict: Constraint[]): Formula {
  return whenAll(lax.map((test) => whenAny(strict.map((given) => whenFollows(test, given)))));
}

function whenFollows(test: Constraint, given: Constraint): Formula {
  // A source whose ARN holds an account is in that account.
  if (testsSourceAccount(test) && sourceAmong([given])) {
    const accounts = given.values.map((arn) => splitSpelling(arn, ':')[ACCOUNT_FIELD] ?? []);
    return accounts.every(({ length }) => length > 0) && whenAmong(accounts, test.values, covers);
  }
  if (test.key !== given.key || test.operator !== given.operator) return false;
  if (test.operator === LIKE) return whenAmong(given.values, test.values, covers);

  // A request passes if it fits any value, or for a negated operator none.
  const isSame = (a: Spelling, b: Spelling) => keyOf(a) === keyOf(b);
  return test.operator.includes('Not')
    ? whenAmong(test.values, given.values, isSame)
    : whenAmong(given.values, test.values, isSame);
}

function whenAmong(some: Spelling[], all: Spelling[], test: (listed: Spelling, value: Spelling) => boolean): Formula {
  return whenAll(some.map((value) => whenAny(all.map((listed) => whenTrue(test, listed, value)))));
}

/** Such as `kms:ViaService = sqs.${AWS::Region}.amazonaws.com`. */
export function showConstraint(operator: string, key: string, values: string[]): string {
  const relation = operator === 'StringEquals' || operator === 'ArnEquals' ? '=' : operator;
  return `${key} ${relation} ${values.join(' | ')}`.trim();
}
