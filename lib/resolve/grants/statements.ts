import { renderPattern } from '../../catalog/pattern';
import type { Permission, StatementSpec } from '../../catalog/types';
import type { Context } from '../../read/context';
import { valuesAt } from '../../read/template/branches';
import { pieces } from '../../read/template/cut-text';
import { flatMap } from '../../support/collections';
import { ALWAYS, both } from '../../support/conditions/guard';
import type { Json, JsonObject } from '../../support/json';
import { missingValueFor } from '../ends/advice-on-ends';
import { type End, subjectsOf } from '../ends/end';
import type { Mistake } from '../mistake';
import type { Statement } from './grant';
import type { GrantBudget } from './grant-budget';
import { passRoleStatements } from './pass-role';

type Granted = Pick<Permission, 'statements' | 'withPrefix' | 'isOnPath' | 'keyActions' | 'passRoles'>;

const LAST_UNKNOWN = /\uE000\d+\uE001$/;

/** The catalog's statements, filled in for one target. */
export function statementsOf(
  all: Granted[],
  target: End,
  budget: GrantBudget,
  context: Pick<Context, 'catalog' | 'environment' | 'fragment' | 'locator' | 'reporter' | 'stack' | 'texts'>,
): Statement[] | Mistake {
  const statements: Statement[] = [];
  for (const granted of all) {
    const specs = target.values.Prefix === undefined ? granted.statements : (granted.withPrefix ?? granted.statements);
    for (const spec of specs) {
      const statement = statementOf(spec, granted.isOnPath ? asPath(target, context) : target, context);
      if ('cause' in statement) return statement;
      statements.push(...(target.qualifier === undefined ? [statement] : narrowedToQualifier(statement, target)));
    }

    if (!granted.passRoles) continue;
    const passing = passRoleStatements(granted.passRoles, target, context);
    budget.spend(passing.length);
    for (const statement of passing) statements.push(statement);
  }
  return target.kind.alsoOn ? [...statements, ...alsoOnStatements(statements, target, context)] : statements;
}

export function keyActionsOf(all: Granted[]): readonly string[] {
  if (all.length === 1) return all[0]?.keyActions ?? [];
  return [...new Set(flatMap(all, ({ keyActions = [] }) => keyActions))];
}

function statementOf(spec: StatementSpec, target: End, context: Pick<Context, 'fragment'>): Statement | Mistake {
  const unfilled: string[] = [];
  const fill = (pattern: string): Json => {
    const value = renderPattern(pattern, target.values, target.side);
    if (value === undefined) unfilled.push(pattern);
    return value ?? pattern;
  };

  const optional = spec.optionalResources?.flatMap((each) => renderPattern(each, target.values, target.side) ?? []);
  const resources = [...spec.resources.map(fill), ...(optional ?? [])];
  const condition = spec.condition && conditionOf(spec.condition, fill);
  if (unfilled[0] !== undefined) return missingValueFor(unfilled[0], target, context);
  return { actions: spec.actions, resources, condition, guard: ALWAYS, reason: undefined };
}

function conditionOf(spec: NonNullable<StatementSpec['condition']>, fill: (pattern: string) => Json): JsonObject {
  const condition: JsonObject = {};
  for (const [operator, patterns] of Object.entries(spec)) {
    condition[operator] = Object.fromEntries(Object.entries(patterns).map(([key, pattern]) => [key, fill(pattern)]));
  }
  return condition;
}

/** Step Functions authorises a call to an alias on the machine's own ARN, and names the alias in a condition key. */
function narrowedToQualifier(statement: Statement, { qualifier }: End): Statement[] {
  if (!qualifier) return [statement];
  const narrowed = statement.actions.filter((action) => qualifier.actions.includes(action));
  const others = statement.actions.filter((action) => !narrowed.includes(action));

  const condition = {
    ...statement.condition,
    'ForAnyValue:StringEquals': { [qualifier.conditionKey]: qualifier.value },
  };
  const split = [
    { ...statement, actions: narrowed, condition },
    { ...statement, actions: others },
  ];
  return split.filter(({ actions }) => actions.length > 0);
}

/** What these statements need on another resource that their target names, such as a guardrail's profile. */
function alsoOnStatements(
  given: Statement[],
  target: End,
  context: Pick<Context, 'locator' | 'stack' | 'texts'>,
): Statement[] {
  const { alsoOn, label } = target.kind;
  if (!alsoOn || !given.some(({ actions }) => actions.includes(alsoOn.action))) return [];

  const { texts, stack } = context;
  const named = subjectsOf(target, context).flatMap(({ value, guard }) =>
    valuesAt(value.properties, alsoOn.path, guard),
  );
  return named.map(({ value, guard }) => {
    const [, written] = texts.flatten(value).split('/');
    const Name = written === undefined ? pieces(value, '/', 1, 2) : texts.expression(written);
    return {
      actions: [alsoOn.action],
      resources: [renderPattern(alsoOn.resource, { Name }, target.side) as Json],
      condition: undefined,
      guard: both(guard, stack.guardOf(Name)),
      reason: `the ${alsoOn.label} of the ${label}`,
    };
  });
}

/** The end with no slash after its ARN, so that a pattern may add its own. */
function asPath(end: End, { texts }: Pick<Context, 'texts'>): End {
  const { Arn } = end.values;
  if (Arn === undefined || end.resource) return end;

  const text = texts.flatten(Arn);
  const withArn = (value: Json) => ({ ...end, values: { ...end.values, Arn: value } });
  if (text.endsWith('/')) return withArn(texts.expression(text.replace(/\/$/, '')));

  const last = LAST_UNKNOWN.exec(text)?.[0];
  if (last === undefined || texts.leadingName(last)?.name.startsWith('AWS::')) return end;
  if (!texts.preview(text).endsWith('/') && texts.preview(last) !== last) return end;

  // Where the last value is empty, the slash stands before it.
  const tail = texts.preview(last) === '' ? text : last;
  const cut = withoutLastSlash(texts.expression(`${tail}//`));
  return withArn(texts.expression(text.slice(0, -tail.length) + texts.flatten(cut)));
}

/** No path holds two slashes in a row, so this cuts after the last name, whether or not a slash follows that. */
const withoutLastSlash = (padded: Json): Json => ({ 'Fn::Select': [0, { 'Fn::Split': ['//', padded] }] });
