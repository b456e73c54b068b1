import type { Context } from '../../read/context';
import type { Role } from '../../read/identity/identity';
import { guardHolds } from '../../read/template/evaluate-condition';
import { compareNames, flatMap, groupBy, type NonEmpty } from '../../support/collections';
import { ALWAYS, both, guardKey } from '../../support/conditions/guard';
import type { Connection, Grant, RoleGrant, Statement } from '../grants/grant';
import type { GrantBudget } from '../grants/grant-budget';
import { withKeyAccess } from '../keys/role-key-access';
import { readRole } from '../roles/role';
import { isLeftOut } from '../roles/role-properties';
import { Coverage } from './coverage';
import { grantsForNeed } from './grants-for-need';
import { type InferenceScope, isUnderInfer } from './infer-scope';
import { lettersOf, markOf } from './inferred-name';
import type { AnyNeed, Need, Problem, UnreadNeed } from './need';
import type { NeedReader } from './need-reader';
import type { Principals } from './principals';
import { isSamsToGrant } from './principals';

/** What the uses need, less what the `written` grants give. */
export function inferGrants(
  scope: InferenceScope,
  written: Grant[],
  reader: NeedReader,
  budget: GrantBudget,
  context: Context,
): Grant[] {
  const uses = scope.uses();
  if (uses.size === 0) return [];

  const coverage = new Coverage(written, context);
  const inferred: Grant[] = [];

  for (const use of uses) {
    for (const need of reader.needsOf(use)) {
      const principals = scope.principalsOf(need);
      if (principals.pushes.length === 0 && principals.roleProperties.length === 0) {
        if (hasOutsideActor(need) && isUnderInfer(use.resource, context)) warnOfOutsideActor(need, coverage, context);
        continue;
      }

      const grants = need.problem ?? missingRoleIn(principals) ?? grantsForNeed(need, principals, budget, context);
      if ('cause' in grants) {
        reportUninferred({ ...need, problem: grants }, principals, coverage, context);
        continue;
      }

      if (!need.problem) warnOfKeyPolicy(need, context);
      for (const grant of grants) {
        const remainder = coverage.remainderOf(grant);
        if (remainder) inferred.push(remainder);
      }
    }
  }

  return mergeInferred(withKeyAccess(inferred, budget, context), context);
}

const hasOutsideActor = ({ use, actor }: AnyNeed) => !use.role && !actor?.resource;

/** A role that is left out, and that the macro cannot make. */
function missingRoleIn({ roleProperties }: Principals): Problem | undefined {
  const [first] = roleProperties;
  if (!first || !roleProperties.every(isLeftOut)) return undefined;
  return { cause: 'it names no role', fix: `Set ${first.spec.path} on ${first.resource.id}.` };
}

const turnOff = (id: string) => `set Metadata: {ConnectorMacro: {Infer: false}} on ${id}`;
const declaredId = ({ use }: AnyNeed) => (use.resource.owner ?? use.resource).id;

/** A use that cannot be read is never passed over, and never widened to every resource. */
function reportUninferred(
  need: UnreadNeed,
  principals: Principals,
  coverage: Coverage,
  context: Pick<Context, 'catalog' | 'environment' | 'fragment' | 'locator' | 'reporter' | 'stack' | 'texts'>,
): void {
  const { use, origin, problem } = need;
  if (problem.code) {
    const message = `In ${declaredId(need)}, ${use.label} cannot be read: ${problem.cause}.`;
    context.reporter.report(problem.code, origin, message, problem.fix ?? 'Correct the definition.');
    return;
  }

  const roles = flatMap(principals.roleProperties, ({ value, spec }) => {
    const role = value === undefined ? undefined : readRole(value, spec.takes, context);
    return role ? [role] : [];
  });
  const isLeftToSam = isSamsToGrant(need) && roles.every(({ resource }) => resource?.owner);
  const isSwitchedOff = guardHolds(need.guard, context) === false;
  if (
    isLeftToSam ||
    isSwitchedOff ||
    coverage.standsInFor(
      need,
      roles.map(({ identity }) => identity),
    )
  )
    return;

  const id = declaredId(need);
  const message = `The access that ${use.label} of ${id} needs cannot be inferred: ${problem.cause}.`;
  if (use.reaches.length > 0 && use.reaches.every(({ access }) => !access) && !use.unreadable) {
    const fix = "Let the service in through the target's own policy, or write a connector to it with Type and Arn.";
    context.reporter.report('outside-policy-needed', origin, message, fix);
    return;
  }

  const holder = need.actor?.resource?.id ?? id;
  const connector = problem.actions?.length
    ? `Give ${holder} a connector to each target that it may reach, with [${problem.actions.join(', ')}].`
    : `Give ${holder} a connector to the target, with its Type and Arn.`;
  const fix = `${problem.fix ?? connector} To write all of its access as connectors instead, ${turnOff(id)}.`;
  context.reporter.report('cannot-infer', origin, message, fix);
}

function warnOfOutsideActor(need: AnyNeed, coverage: Coverage, { reporter }: Pick<Context, 'reporter'>): void {
  if (coverage.standsInFor({ ...need, problem: { cause: '', actions: [] } }, [])) return;

  const id = declaredId(need);
  const actor = need.actor?.kind.label ?? 'resource';
  const message = `${need.use.label} of ${id} needs access for the role of a ${actor} outside the template.`;
  const fix = `Write a connector that names the ${actor} with its RoleName. If the role has the access, ${turnOff(id)}.`;
  reporter.report('outside-policy-needed', need.origin, message, fix);
}

/** For a use of a key that also takes a statement in the key's own policy, which no role can stand in for. */
function warnOfKeyPolicy({ use, reach, target, origin }: Need, { reporter }: Pick<Context, 'reporter'>): void {
  if (!reach.inKeyPolicy) return;

  const { service, action } = reach.inKeyPolicy;
  const key = target.resource;
  if (key && JSON.stringify(key.properties.KeyPolicy ?? '').includes(service)) return;

  const message = `With ${use.label} of ${use.resource.id}, ${service} must be able to use the key too.`;
  const statement = `{Effect: Allow, Principal: {Service: ${service}}, Action: ${action}, Resource: "*"}`;
  const fix = key
    ? `Add ${statement} to the KeyPolicy of ${key.id}, beside the statement for the account.`
    : `See that the key's own policy has ${statement}.`;
  reporter.report('key-policy-needed', origin, message, fix);
}

/** One grant for each holder, target and role, however many uses call for it and in whatever order. */
function mergeInferred(grants: Grant[], context: Pick<Context, 'conditions' | 'texts'>): Grant[] {
  const filled = grants.filter((grant) => grant.to === 'service' || grant.statements.length > 0);
  const byId = groupBy(filled, (grant) =>
    grant.to === 'service' && grant.isForKeyOnly ? `${grant.id} key` : grant.id,
  );

  return flatMap(byId.values(), (same): Grant[] => {
    if (same.length === 1) return same;
    if (same[0].to === 'service') return [{ ...same[0], ...sharedBy(same, context) }];

    const byRole = [...groupBy(same as RoleGrant[], ({ role }) => role.identity).values()];
    return byRole.map((ofRole) => mergeRoleGrants(ofRole, byRole.length > 1, context));
  });
}

function sharedBy(
  same: NonEmpty<Grant>,
  { conditions }: Pick<Context, 'conditions'>,
): { connection: Connection; guard: Grant['guard'] } {
  const guard = conditions.anyOf(same.map((grant) => grant.guard));
  const uses = [...new Set(flatMap(same, ({ connection }) => connection.uses))];
  return { guard, connection: { ...same[0].connection, guard, uses } };
}

function mergeRoleGrants(
  same: NonEmpty<RoleGrant>,
  hasRivals: boolean,
  context: Pick<Context, 'conditions' | 'texts'>,
): RoleGrant {
  const [first] = same;
  const { connection, guard } = sharedBy(same, context);
  const isOneGuard = same.every((grant) => guardKey(grant.guard) === guardKey(guard));

  const all = flatMap(same, (grant) =>
    grant.statements.map((each) => ({ ...each, guard: both(each.guard, isOneGuard ? ALWAYS : grant.guard) })),
  );
  const id = hasRivals ? `${first.id}For${nameOfRole(first.role, context)}` : first.id;
  return { ...first, id, connection, guard, statements: mergeStatements(all) };
}

function nameOfRole({ resource, name }: Role, context: Pick<Context, 'texts'>): string {
  return resource ? lettersOf(resource.id).slice(-64) : markOf([name], context);
}

function mergeStatements(statements: Statement[]): Statement[] {
  const byScope = groupBy(statements, ({ resources, condition, guard }) =>
    JSON.stringify([resources, condition, guard]),
  );
  const sorted = [...byScope].sort(([a], [b]) => compareNames(a, b));
  return sorted.map(([, same]) => ({
    ...same[0],
    actions: [...new Set(flatMap(same, ({ actions }) => actions))].sort(),
  }));
}
