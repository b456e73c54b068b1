import type { Context } from '../../read/context';
import { functionOf } from '../../read/template/intrinsics';
import type { Confinement, Push, ServiceGrant } from '../../resolve/grants/grant';
import { flatMap, groupBy, type NonEmpty } from '../../support/collections';
import { both, type Guard, guardKey } from '../../support/conditions/guard';
import { asObject, type Json, type JsonObject } from '../../support/json';

/** A service's access to a target or a key, on behalf of one source. */
export interface Admission
  extends Confinement,
    Pick<Push, 'principal' | 'isUser' | 'resource' | 'condition' | 'guard'> {
  actions: readonly string[];
  /** Admissions are folded only where this is the same. */
  target: string;
}

/** The statements of a grant. `targetKey` is the same for all ways of writing the target's own ARN. */
export function admissionsOf(grant: ServiceGrant, targetKey = ''): Admission[] {
  const { pushes, target, sourceArn, sourceAccount } = grant;
  const scopeOf = ({ principal, resource, condition, guard }: Push) =>
    JSON.stringify([principal, resource, condition, guard]);
  const groups = pushes.length === 1 ? [pushes] : [...groupBy(pushes, scopeOf).values()];

  return groups.map((same) => {
    const [{ principal, isUser, resource, condition, guard }] = same;
    return {
      principal,
      isUser,
      actions: same.map(({ action }) => action),
      resource,
      condition,
      target: resource === target.values.Arn ? targetKey : JSON.stringify(resource),
      sourceArn,
      sourceAccount,
      guard: both(grant.guard, guard),
    };
  });
}

/** One statement for each service and action, with its sources folded into one list. `known` holds wherever they stand. */
export function serviceStatements(
  admissions: Admission[],
  known: Guard,
  context: Pick<Context, 'conditions' | 'fragment' | 'texts'>,
): Json[] {
  const { conditions, fragment, texts } = context;
  // Folding different guards takes a condition of our own, which Fn::Transform cannot declare.
  const keyOf = ({ principal, actions, target, condition, sourceAccount, sourceArn, guard }: Admission) =>
    JSON.stringify([
      principal,
      actions,
      target,
      condition,
      sourceAccount,
      !sourceArn,
      fragment.isBare && guardKey(guard),
    ]);
  const groups =
    admissions.length === 1 ? [admissions as NonEmpty<Admission>] : [...groupBy(admissions, keyOf).values()];

  return groups.map((group) => {
    const [first] = group;
    if (group.length === 1) return conditions.wrap(serviceStatement(first), first.guard, known);

    const guard = conditions.anyOf(group.map((each) => each.guard));
    const sources = [...groupBy(group, (each) => texts.flatten(each.sourceArn ?? '')).values()];
    const arns = flatMap(sources, (same) => {
      const always = same.find((each) => conditions.implies(guard, each.guard));
      return (always ? [always] : same).map((each) => conditions.wrap(each.sourceArn ?? '', each.guard, guard));
    });

    const sourceArn = first.sourceArn && (arns.length === 1 ? arns[0] : arns);
    return conditions.wrap(serviceStatement({ ...first, sourceArn }), guard, known);
  });
}

export function serviceStatement(admission: Admission): JsonObject {
  const { principal, isUser, resource, actions } = admission;
  const statement: JsonObject = {
    Effect: 'Allow',
    Principal: principal === '*' ? principal : { [isUser ? 'AWS' : 'Service']: principal },
    Resource: resource,
    Action: actions.length === 1 ? (actions[0] as string) : [...actions],
  };

  const condition = conditionOf(admission);
  if (condition) statement.Condition = condition;
  return statement;
}

export function conditionOf({ sourceArn, sourceAccount, condition: own }: Admission): JsonObject | undefined {
  if (sourceArn === undefined && sourceAccount === undefined) return own;

  const condition: JsonObject = { ...own };
  if (sourceArn !== undefined) condition.ArnEquals = { 'aws:SourceArn': sourceArn };
  if (sourceAccount !== undefined) {
    condition.StringEquals = { ...asObject(own?.StringEquals), 'aws:SourceAccount': sourceAccount };
  }
  return condition;
}

/** The statement as text for a message, with references as `${Name}`. */
export function shownStatement(admission: Admission, { texts }: Pick<Context, 'texts'>): string {
  return JSON.stringify(serviceStatement(admission), (_key, value) => (functionOf(value) ? texts.show(value) : value));
}

export function shownStatements(grant: ServiceGrant, context: Pick<Context, 'texts'>): string {
  return admissionsOf(grant)
    .map((admission) => shownStatement(admission, context))
    .join(', ');
}
