import { FUNCTION_POLICY } from '../../catalog/function-policy';
import type { SharedPolicySpec } from '../../catalog/push-spec';
import { checkLogicalId } from '../../read/connectors/check-names';
import type { Connector } from '../../read/connectors/connector';
import type { Context } from '../../read/context';
import type { Branch } from '../../read/template/branches';
import { readDocument, readTextDocument } from '../../read/template/policy-document';
import type { Resource } from '../../read/template/stack';
import { type Grant, isInferred, originOf, type ServiceGrant } from '../../resolve/grants/grant';
import { append, compareNames, flatMap, groupBy, type NonEmpty } from '../../support/collections';
import { both } from '../../support/conditions/guard';
import { quote } from '../../support/diagnostics/wording';
import { defined, type Json, type JsonObject } from '../../support/json';
import { isAllowedBy } from './already-allowed';
import { warnOfUnwritten } from './existing-policies';
import { planTargetPolicies } from './plan-target-policies';
import { isTargetPolicy, type Policy, type SharedPolicy } from './policy';
import { samCopies } from './sam-copies';
import { shownStatements } from './service-statements';

/** One policy for each grant, as in SAM, except where a target holds one in all or shares one with others. */
export function planPolicies(grants: Grant[], connectors: Map<string, Connector>, context: Context): Policy[] {
  const pushed = grants.filter((grant): grant is ServiceGrant => grant.to === 'service' && !grant.isForKeyOnly);
  const byForm = groupBy(pushed, ({ target }) => target.kind.receives?.policy);
  const permitted = grantsNeedingPermission(byForm.get('function') ?? [], context);

  const policies: Policy[] = [];
  for (const grant of grants) {
    const { id, guard } = grant;
    if (grant.to === 'role') policies.push({ type: 'role', id, guard, grants: [grant], packed: undefined });
    else if (permitted.has(grant)) policies.push({ type: 'function', id, guard, grants: [grant] });
  }

  const [single, shared] = [byForm.get('single'), byForm.get('shared')];
  const merged = [
    ...(single ? planTargetPolicies(single, context) : []),
    ...(shared ? planSharedPolicies(shared, context) : []),
  ];
  return withUsableIds(policies.concat(merged), connectors, context);
}

function withUsableIds(
  policies: Policy[],
  connectors: Map<string, Connector>,
  context: Pick<Context, 'environment' | 'options' | 'reporter' | 'stack'>,
): Policy[] {
  const taken = new Set<string>();
  const claim = (id: string, grant: Grant) => {
    const isFree =
      !taken.has(id) && !context.stack.get(id) && !connectors.has(id) && !context.environment.isParameter(id);
    taken.add(id);
    if (isFree) return checkLogicalId(id, originOf(grant), context);
    const fix = id.startsWith('Outside')
      ? 'Write the target the same way in all its connectors. Offline, give the region and account.'
      : 'Rename the connector, or the resource that has the ID.';
    context.reporter.report('duplicate-logical-id', originOf(grant), `The generated logical ID ${id} is taken.`, fix);
    return false;
  };

  return policies.filter((policy) => {
    if (!isTargetPolicy(policy)) return claim(policy.id, policy.grants[0]);
    const copiesFit = samCopies(policy, context).map(({ grant }) => claim(grant.id, grant));
    return (policy.joined.length > 0 || claim(policy.id, policy.grants[0])) && !copiesFit.includes(false);
  });
}

/** The grants on functions, less the inferred ones whose permission the template or SAM writes already. */
function grantsNeedingPermission(
  grants: ServiceGrant[],
  context: Pick<
    Context,
    'catalog' | 'conditions' | 'environment' | 'fragment' | 'locator' | 'reporter' | 'stack' | 'texts'
  >,
): Set<ServiceGrant> {
  const declared = grants.some(isInferred) ? declaredPermissions(context) : new Map<string, Branch<JsonObject>[]>();

  const isToBeWritten = (grant: ServiceGrant) => {
    if (!isInferred(grant)) return true;

    const statements = declared.size > 0 && declared.get(holderKey(grant.pushes[0].resource, context));
    return !(statements && isAllowedBy(statements, grant, context)) && checkWithinReach(grant, context);
  };
  return new Set(grants.filter(isToBeWritten));
}

function declaredPermissions(
  context: Pick<Context, 'catalog' | 'locator' | 'stack' | 'texts'>,
): Map<string, NonEmpty<Branch<JsonObject>>> {
  const byHolder = new Map<string, NonEmpty<Branch<JsonObject>>>();
  for (const resource of context.stack.ofType(FUNCTION_POLICY.type)) {
    const { FunctionName = '' } = resource.properties;
    append(byHolder, holderKey(FunctionName, context), { value: statementOf(resource), guard: resource.guard });
  }
  return byHolder;
}

function statementOf({ properties }: Resource): JsonObject {
  const { Principal = [], Action = [], SourceArn, SourceAccount, PrincipalOrgID, EventSourceToken } = properties;
  const ownKeys = Object.entries(FUNCTION_POLICY.conditionProperties).map(([key, name]) => [key, properties[name]]);

  const StringLike = defined({
    'aws:SourceArn': SourceArn,
    'aws:SourceAccount': SourceAccount,
    'aws:PrincipalOrgID': PrincipalOrgID,
    'lambda:EventSourceToken': EventSourceToken,
    ...Object.fromEntries(ownKeys),
  });
  return { Effect: 'Allow', Principal, Action, Resource: '*', Condition: { StringLike } };
}

/** A function and each of its aliases have a policy of their own. A URL has that of what it calls. */
function holderKey(value: Json, { locator, catalog, texts }: Pick<Context, 'catalog' | 'locator' | 'texts'>): string {
  const { resource: named, kind: namedKind } = locator.locate(value);
  const spec = namedKind?.receives?.policy === 'function' ? namedKind.receives : undefined;
  const standsFor = spec?.standsFor && named?.properties[spec.standsFor];

  const { identity, resource, kind, qualifier } = locator.locate(
    standsFor || value,
    catalog.kindOf(FUNCTION_POLICY.holder),
  );
  const alias = kind?.parent && resource && texts.flatten(resource.properties.Name ?? { Ref: resource.id });
  return `${identity} ${alias || (qualifier ?? '')}`;
}

/** A stack can add a permission only to a function of its own account and region. */
function checkWithinReach(grant: ServiceGrant, context: Pick<Context, 'locator' | 'reporter' | 'texts'>): boolean {
  const { locator, texts } = context;
  const { values, kind } = grant.target;
  const foreign = (['Account', 'Region'] as const).find((field) => {
    const value = values[field];
    return value !== undefined && locator.isForeign({ [field]: texts.preview(texts.flatten(value)) }, field);
  });
  if (!foreign) return true;

  const message = `The ${kind.label} ${quote(texts.show(values.Arn ?? ''))} is in another ${foreign.toLowerCase()}.`;
  warnOfUnwritten(grant, { message, fix: `Add to its policy: ${shownStatements(grant, context)}` }, context);
  return false;
}

/** One policy for all the targets of a kind, since an account may have only a few. */
function planSharedPolicies(
  all: ServiceGrant[],
  context: Pick<Context, 'catalog' | 'conditions' | 'environment' | 'fragment' | 'locator' | 'stack' | 'texts'>,
): SharedPolicy[] {
  const bySpec = groupBy(all, ({ target }) => target.kind.receives as SharedPolicySpec);

  return flatMap(bySpec, ([spec, ofSpec]): SharedPolicy[] => {
    const declared = declaredStatements(spec, context);
    const missing = ofSpec.filter((grant) => !isInferred(grant) || !isAllowedBy(declared, ownPushesOf(grant), context));
    if (missing.length === 0) return [];

    const grants = missing.sort((a, b) => compareNames(a.id, b.id)) as NonEmpty<ServiceGrant>;
    return [
      { type: 'shared', spec, id: spec.id, guard: context.conditions.anyOf(grants.map(({ guard }) => guard)), grants },
    ];
  });
}

/** A policy that lets in the source's own service is what CDK writes, so it is not worth another of the account's few. */
function ownPushesOf(grant: ServiceGrant): ServiceGrant {
  const [first, ...others] = grant.pushes.filter(({ principal }) => principal === grant.pair.service);
  return first ? { ...grant, pushes: [first, ...others] } : grant;
}

function declaredStatements(
  { type }: SharedPolicySpec,
  { stack, texts }: Pick<Context, 'stack' | 'texts'>,
): Branch<JsonObject>[] {
  return flatMap(stack.ofType(type), ({ properties: { PolicyDocument = null }, guard }) => {
    const document = readDocument(PolicyDocument) ?? readTextDocument(PolicyDocument, texts);
    return document?.statements.map((each) => ({ ...each, guard: both(each.guard, guard) })) ?? [];
  });
}
