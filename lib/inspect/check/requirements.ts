import { alternativesTo, isSpare } from '../../catalog/iam/spare-actions';
import {
  ALSO_GOES_BY_ACCOUNT,
  FOR_ONE_TARGET,
  LETS_ITSELF_IN,
  LOG_DELIVERY_ACL,
  UNVERIFIED_USES,
  USE_THEIR_KEYS_THEMSELVES,
} from '../../catalog/iam/unseen-access';
import { BUCKET, KEY, LOG_GROUP } from '../../catalog/terms';
import type { Context } from '../../read/context';
import type { AccessRequest, Principal } from '../../read/iam/request';
import type { Assumptions } from '../../read/iam/scope';
import { guardHolds } from '../../read/template/evaluate-condition';
import { returnValue } from '../../read/template/intrinsics';
import type { Grant, RoleGrant, ServiceGrant, Statement } from '../../resolve/grants/grant';
import { findKeys } from '../../resolve/keys/find-keys';
import { groupBy } from '../../support/collections';
import type { Guard } from '../../support/conditions/guard';
import { both, isPossible } from '../../support/conditions/guard';
import type { Json, JsonObject } from '../../support/json';
import { asObject, defined } from '../../support/json';
import { actionCovers } from '../../support/wildcards';
import type { Decision, Evaluator } from '../iam/evaluator';

/** One action without which a use does not work. */
export interface Requirement {
  grant: Grant;
  /** `key` is access to the target's key, and `trust` is the service's leave to take on the role. */
  about: 'target' | 'key' | 'trust';
  principal: Principal;
  action: string;
  /** Other actions, any of which would do as well. */
  orActions: readonly string[];
  /** Actions that belong with it, though the use may work without them. */
  spare: readonly string[];
  /** The ways in which IAM may name what is reached. Any of them will do. */
  resources: Json[];
  keys: AccessRequest['keys'];
  /** The `Condition` of a statement that allows no more than this. */
  condition: JsonObject | undefined;
  assumptions: Assumptions;
}

/** A requirement that is certainly not met. Its `spare` actions are those that are refused too. */
export type Gap = Requirement & Omit<Decision, 'isAllowed'>;

export function gapOf(requirement: Requirement, evaluator: Evaluator): Gap | undefined {
  const { principal, action, orActions, spare, resources, keys, assumptions } = requirement;
  const decide = (asked: string) =>
    resources.map((resource) => evaluator.decide({ ...assumptions, principal, action: asked, resource, keys }));

  const decisions = [action, ...orActions].flatMap(decide);
  if (!areRefusals(decisions)) return undefined;

  const { obstacle, lacksGrant } = decisions[0] ?? {};
  return { ...requirement, spare: spare.filter((each) => areRefusals(decide(each))), obstacle, lacksGrant };
}

const areRefusals = (decisions: Decision[]) =>
  decisions.length > 0 && decisions.every(({ isAllowed }) => isAllowed === false);

/** What a role of the template must be allowed, among `all` the use's actions. One from outside may have any policy. */
export function roleRequirements(grant: RoleGrant, all: string[], context: Context): Requirement[] {
  if (!grant.role.resource) return [];

  const ofStatements = grant.statements.flatMap((statement) => requirementsOf(statement, all, grant, context));
  return [...ofStatements, ...trustRequirements(grant, context)];
}

function requirementsOf(statement: Statement, all: string[], grant: RoleGrant, context: Context): Requirement[] {
  const { actions, resources, condition } = statement;
  const under = both(grant.guard, statement.guard);
  const isOnKey = actions.every((action) => action.startsWith('kms:'));
  const isOfTargetsKey = isOnKey && actions === grant.keyActions;
  if (!isPossible(under) || (isOnKey && !resources.every((arn) => isKeyOfStack(arn, context)))) return [];
  if (isOfTargetsKey && USE_THEIR_KEYS_THEMSELVES.includes(grant.target.kind.key?.service ?? '')) return [];

  return actions
    .filter((action) => !isSpare(action, all))
    .map((action) => ({
      grant,
      about: isOfTargetsKey ? 'key' : 'target',
      principal: { role: grant.role },
      action,
      orActions: [...alternativesTo(action, all), ...(grant.connection.uses[0]?.unreadable?.orActions?.flat() ?? [])],
      spare: actions.filter((each) => isSpare(each, all)),
      resources,
      keys: keysIn(condition),
      condition,
      assumptions: assumptionsFor(under, context),
    }));
}

/** A key from outside may be one of AWS's, or have a policy that lets in the whole account. */
function isKeyOfStack(arn: Json, { locator }: Pick<Context, 'locator'>): boolean {
  return locator.locate(arn).resource?.type === KEY;
}

function trustRequirements(grant: RoleGrant, context: Context): Requirement[] {
  const service = actingService(grant, context);
  const role = grant.role.resource;
  if (!service || role?.properties.AssumeRolePolicyDocument === undefined) return [];

  return [
    {
      grant,
      about: 'trust',
      principal: { service },
      action: 'sts:AssumeRole',
      orActions: [],
      spare: [],
      resources: [returnValue(role.id, 'Arn')],
      keys: {},
      condition: undefined,
      assumptions: assumptionsFor(grant.guard, context),
    },
  ];
}

/** The service that takes on the role, which is the one that a made role would trust. */
function actingService({ connection, holder }: RoleGrant, { locator }: Pick<Context, 'locator'>): string | undefined {
  const [use] = connection.uses;
  const used = use?.role;
  if (!used) return holder.kind.roles?.find(({ onlyForUses }) => !onlyForUses)?.made?.service;
  if (!('spec' in used)) return undefined;
  return locator.kindOf(use.resource)?.roles?.find(({ path }) => path === used.spec)?.made?.service;
}

/** What the target's policy, and that of its key, must allow the service that pushes. */
export function pushRequirements(grant: ServiceGrant, evaluator: Evaluator, context: Context): Requirement[] {
  const { pair, target, pushes, keyActions } = grant;
  const common = { grant, principal: { service: pair.service }, orActions: [], spare: [], condition: undefined };
  const source = defined({ 'aws:SourceArn': grant.sourceArn, 'aws:SourceAccount': grant.sourceAccount });

  const onTarget = pushes.flatMap(({ principal, action, resource, condition, guard }): Requirement[] => {
    if (grant.isForKeyOnly || principal !== pair.service) return [];

    const assumptions = assumptionsFor(both(grant.guard, guard), context);
    const keys = { ...source, ...keysIn(condition) };
    const resources = target.values.Arn === undefined ? [] : [target.values.Arn];
    const requirement: Requirement = { ...common, about: 'target', action, resources, keys, condition, assumptions };
    return isPolicyKnown(requirement, pair.service, evaluator) ? [{ ...requirement, resources: [resource] }] : [];
  });

  const [action] = keyActions;
  const onKeys = findKeys(target, grant.guard, context).flatMap((key): Requirement[] => {
    if (key.form !== 'arn' || !key.resource || !action) return [];
    const assumptions = assumptionsFor(both(grant.guard, key.guard), context);
    return [{ ...common, about: 'key', action, resources: [key.arn], keys: source, assumptions }];
  });
  return [...onTarget, ...onKeys];
}

/** Whether the template shows all that may let this service into the target. */
function isPolicyKnown(requirement: Requirement, service: string, evaluator: Evaluator): boolean {
  const { grant, resources, assumptions } = requirement;
  const { kind, resource, alias, values } = grant.target;
  // The policies for log groups belong to the account, so another stack may have written one.
  if (kind.type === LOG_GROUP || service === LETS_ITSELF_IN) return false;

  const attached = resources.flatMap((arn) => evaluator.policiesOn({ ...assumptions, resource: arn }));
  const hasWholePolicy = attached.some(({ policy, isCertain }) => isCertain && policy.form === 'resource');
  if (service === ALSO_GOES_BY_ACCOUNT && attached.length > 0) return false;

  const isAliasFromOutside = values.Qualifier !== undefined && !alias && !kind.parent;
  const isCreatedHere = !!resource && evaluator.scopeOf(assumptions).holds(resource.guard) && !isAliasFromOutside;
  if (!resource || !isCreatedHere) return hasWholePolicy;

  return kind.type !== BUCKET || resource.properties.AccessControl !== LOG_DELIVERY_ACL;
}

/** The condition that the macro would write shows what the request carries. */
function keysIn(condition: JsonObject | undefined): JsonObject {
  const tests = Object.values(condition ?? {}).flatMap((each) => Object.entries(asObject(each)));
  return Object.fromEntries(tests.filter(([, value]) => !Array.isArray(value)));
}

/** A use that is switched off is checked too. Other values would switch it on, so the present ones then say nothing. */
function assumptionsFor(under: Guard, context: Pick<Context, 'fragment' | 'texts'>): Assumptions {
  return { under, forAnyParameters: guardHolds(under, context) !== true };
}

const actionsIn = ({ statements }: RoleGrant) => statements.flatMap(({ actions }) => actions);
/** Equal for the grants of one use. */
export const keyOfUse = ({ connection }: Grant) =>
  connection.uses.map(({ resource, label }) => `${resource.id} ${label}`).join();

/** A task that starts a job and follows it has a grant for each part. This gives a grant's actions with theirs. */
export function actionsBeside(grants: Grant[]): (grant: RoleGrant) => string[] {
  const toRoles = grants.filter((grant) => grant.to === 'role');
  const byPlace = [...groupBy(toRoles, keyOfUse)].map(([place, same]) => {
    const shared = same
      .flatMap(actionsIn)
      .filter((action) => !FOR_ONE_TARGET.some((each) => actionCovers(each, action)));
    return [place, new Set(shared)] as const;
  });

  const shared = new Map(byPlace);
  return (grant) => [...new Set([...actionsIn(grant), ...(shared.get(keyOfUse(grant)) ?? [])])];
}

export const isUnverified = ({ connection }: Grant): boolean =>
  connection.uses.some(({ resource, path }) => UNVERIFIED_USES.get(resource.type)?.includes(String(path[0])));
