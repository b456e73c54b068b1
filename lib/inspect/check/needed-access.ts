import { sourceArnByName } from '../../emit/order/named-sources';
import { admissionsOf, conditionOf } from '../../emit/policies/service-statements';
import type { Context } from '../../read/context';
import { asService } from '../../read/iam/request';
import { valuesAt } from '../../read/template/branches';
import type { Grant } from '../../resolve/grants/grant';
import { type Formula, implies, whenAll, whenAny } from '../../support/conditions/formula';
import { both, type Guard } from '../../support/conditions/guard';
import type { Json, JsonObject } from '../../support/json';
import { keyOf, whenTrue } from '../../support/spelling';
import { actionCovers, covers } from '../../support/wildcards';
import { partsOf } from '../iam/action-reach';
import { constraintsOf, whenAdmitsAll } from '../iam/constraints';
import type { Deployment } from '../iam/deployment';
import { whenValuesExist } from '../iam/right-index';
import type { Right } from '../iam/rights';
import type { Gap } from './requirements';

/** What a use calls for, and so the most that its fix may give. */
export interface NeededAccess extends Pick<Gap, 'principal' | 'condition' | 'resources'> {
  actions: readonly string[];
  guard: Guard;
}

/** `grantsBeside` gives all the grants of one use. Where only a key or a trust is missing, nothing else is needed. */
export function accessNeededFor(
  gaps: Gap[],
  grantsBeside: (grant: Grant) => Grant[],
  context: Context,
): NeededAccess[] {
  const grants = new Set(gaps.filter(({ about }) => about === 'target').flatMap(({ grant }) => grantsBeside(grant)));
  const others = gaps
    .filter(({ about }) => about !== 'target')
    .map((gap) => ({
      ...gap,
      actions: gap.about === 'key' ? gap.grant.keyActions : [gap.action],
      guard: gap.assumptions.under ?? [],
    }));
  return [...[...grants].flatMap((grant) => accessOf(grant, context)), ...others];
}

function accessOf(grant: Grant, context: Context): NeededAccess[] {
  if (grant.to === 'role') {
    return grant.statements.map((each) => ({
      ...each,
      principal: { role: grant.role },
      guard: both(grant.guard, each.guard),
    }));
  }

  const allowing = (
    service: Json,
    actions: readonly string[],
    resource: Json,
    condition: JsonObject | undefined,
    guard: Guard,
  ) => ({
    principal: { service },
    actions,
    resources: [resource],
    condition,
    guard,
  });
  // A target group waits for its permission, which then knows it as `targetgroup/name/*`.
  const byName = grant.sourceArn && sourceArnByName(grant, context);
  const named = byName ? admissionsOf({ ...grant, sourceArn: byName }) : [];
  return [...admissionsOf(grant), ...named].flatMap((each) => [
    allowing(each.principal, each.actions, each.resource, conditionOf(each), each.guard),
    // The macro finds the target's key, and names the source in its policy as closely as the order of creation allows.
    allowing(each.principal, grant.keyActions, '*', undefined, each.guard),
  ]);
}

/** Whether all of the right is needed, whenever it is deployed. */
export function isNeeded(right: Right, needs: NeededAccess[], deployment: Deployment): boolean {
  const whenNeeded = needs
    .filter((need) => isFor(right, need, deployment))
    .map((need) => whenWithin(right, need, deployment));
  return implies(whenAll([right.when, whenValuesExist(right)]), whenAny(whenNeeded));
}

function isFor({ grantee, action }: Right, { principal, actions }: NeededAccess, { scope }: Deployment): boolean {
  if (!actions.some((each) => actionCovers(each, action))) return false;
  if ('role' in principal) return grantee.type === 'role' && grantee.role.resource?.id === principal.role.resource?.id;

  const nameOf = (service: Json) => keyOf(asService(scope.spell(service)));
  return grantee.type !== 'role' && nameOf(grantee.name) === nameOf(principal.service);
}

function whenWithin(right: Right, { resources, condition, guard }: NeededAccess, { scope }: Deployment): Formula {
  const named = resources.flatMap((resource) => valuesAt(resource, '*')).map(({ value }) => scope.spell(value));
  // A connector for `Query` on a table gives it on the table's indexes too.
  const withParts = named.flatMap((whole) => {
    const { parts, isTaken } = partsOf(whole, right.action);
    // IAM knows a log group by its name, with or without the `:*` that its ARN ends in.
    const byName = /^arn:aws:logs:.*:\*$/s.test(keyOf(whole)) ? [whole.slice(0, -2)] : [];
    return [whole, ...byName, ...(isTaken ? parts : [])];
  });

  const forms = constraintsOf(condition, scope);
  return whenAll([
    scope.when(guard),
    whenAny(withParts.map((each) => whenTrue(covers, each, right.resource))),
    whenAny(forms.map(({ when, constraints }) => whenAll([when, whenAdmitsAll(constraints, right.constraints)]))),
  ]);
}
