/** What the macro grants. It reads no hand-written IAM, so the library's `transform` does not pay for that. */

import { BUILT_IN } from '../../catalog/built-in';
import type { KeyUse } from '../../emit/key-policies/service-key-access';
import { RANKS, type Wait } from '../../emit/order/wait';
import type { Plan } from '../../emit/plan-output';
import { isTargetPolicy, type Policy } from '../../emit/policies/policy';
import { admissionsOf, conditionOf } from '../../emit/policies/service-statements';
import type { Context } from '../../read/context';
import { readStatements } from '../../read/iam/statements';
import { propertiesOf, standingFor } from '../../read/iam/written';
import { returnValue } from '../../read/template/intrinsics';
import type { Resource } from '../../read/template/stack';
import { type Connection, type Grant, originOf } from '../../resolve/grants/grant';
import { groupBy, uniqueBy } from '../../support/collections';
import { counted } from '../../support/diagnostics/wording';
import type { Json } from '../../support/json';
import type { Grantee } from '../iam/rights';
import { describeEnd, describeResource, describeTarget } from './describe-end';
import { describeGuard, describeStatement, PrincipalWords } from './describe-statement';
import type { GrantDescription, StatementDescription } from './description';

/** Every grant that the macro writes: for connectors in their order, by inference, and as the trust of roles. */
export function describeGrants(
  plan: Plan,
  context: Context,
  principals = new PrincipalWords(plan, context),
): GrantDescription[] {
  return [...describePlanned(plan, principals, context), ...describeTrust(plan, context)];
}

function describePlanned(plan: Plan, principals: PrincipalWords, context: Context): GrantDescription[] {
  const keyUses = groupBy(plan.keyUses, (use) => use.grant as Grant);
  const notesOf = noteTaker(plan, context);
  const policyOf = new Map(
    plan.policies.flatMap((policy) => policy.grants.map((grant) => [grant as Grant, policy] as const)),
  );

  // Where the template or SAM lets the service in already, only its key's statement is written.
  const all = [...new Set([...policyOf.keys(), ...keyUses.keys()])].flatMap((grant) => {
    const { cause, source, destination, permissions } = grant.connection;
    const policy = policyOf.get(grant);
    const onKeys = keyUses.get(grant) ?? [];

    return statementsByGrantee(grant, !!policy, onKeys, context).map(
      ({ grantee, statements }): GrantDescription => ({
        origin: cause.kind === 'use' ? 'inferred' : 'connector',
        connector: cause.name,
        path: originOf(grant).path,
        source: describeEnd(source, context),
        destination: describeEnd(destination, context),
        permissions: [...new Set(permissions)],
        principal: principals.describe(grantee),
        target: describeTarget(grant, context),
        policy: (policy ?? onKeys[0]?.key)?.id ?? '',
        ...callsOf(grant.connection),
        ...describeGuard(grant.guard, context),
        statements,
        notes: [...(policy ? notesOf(grant, policy) : []), ...notesOnAnyResource(statements, context)],
      }),
    );
  });

  const byConnector = groupBy(all, ({ connector }) => connector);
  const names = new Set([...plan.connectors.keys(), ...byConnector.keys()]);
  return [...names].flatMap((name) => byConnector.get(name) ?? []);
}

function callsOf({ uses }: Connection): Pick<GrantDescription, 'calledFor'> {
  const calls = uses.map(({ resource, label }) => ({ resource: resource.id, label }));
  return calls.length === 0 ? {} : { calledFor: uniqueBy(calls, ({ resource, label }) => `${resource} ${label}`) };
}

function statementsByGrantee(
  grant: Grant,
  hasPolicy: boolean,
  keyUses: KeyUse[],
  context: Pick<Context, 'conditions' | 'texts'>,
): { grantee: Grantee; statements: StatementDescription[] }[] {
  if (grant.to === 'role') {
    const statements = grant.statements.map((each) => describeStatement(each, grant.guard, context));
    return [{ grantee: { type: 'role', role: grant.role }, statements }];
  }

  const reason = `the key of the ${grant.target.kind.label}, in that key's policy`;
  const onKeys = keyUses.map((use) => ({ ...use, resource: returnValue(use.key.id, 'Arn'), reason }));
  const admissions = [...(hasPolicy ? admissionsOf(grant) : []), ...onKeys];

  return [...groupBy(admissions, ({ principal }) => JSON.stringify(principal)).values()].map((same) => {
    const [{ principal: name }] = same;
    const statements = same.map((each) =>
      describeStatement({ ...each, resources: [each.resource], condition: conditionOf(each) }, grant.guard, context),
    );
    return { grantee: { type: name === '*' ? 'other' : 'service', name }, statements };
  });
}

/** The built-in catalog has `*` only where AWS asks for it. A custom profile may have it for any reason. */
function notesOnAnyResource(statements: StatementDescription[], { catalog }: Pick<Context, 'catalog'>): string[] {
  if (!statements.some(({ resources }) => resources.includes('*'))) return [];

  const note = 'Resource "*": AWS offers nothing narrower for these actions';
  return [catalog === BUILT_IN ? note : `${note}, unless a custom profile is what asks for it`];
}

/** Returns a function that says what was done with a grant beyond giving it a policy of its own. */
function noteTaker(
  { order, policyFor }: Plan,
  { options }: Pick<Context, 'options'>,
): (grant: Grant, policy: Policy) => string[] {
  const waitsByGrant = groupBy(order.waits, (wait) => wait.grant);
  const waitsByConnector = groupBy(
    order.waits.filter((wait) => !wait.grant),
    (wait) => wait.origin.connector,
  );
  const finalId = (id: string) => policyFor(id)?.id ?? id;
  return (grant, policy) => {
    const written = waitsByConnector.get(grant.connection.cause.name) ?? [];
    const waits = [
      ...(waitsByGrant.get(grant) ?? []),
      ...written.filter(({ waiter, on }) => [waiter, on].map(finalId).includes(policy.id)),
    ];
    const others = counted(policy.grants.length - 1, 'other grant');
    const notes = [
      policy.type === 'role' &&
        policy.packed &&
        `packing: with ${others}, to keep the role within MaxPoliciesPerRole (${options.MaxPoliciesPerRole})`,
      isTargetPolicy(policy) &&
        policy.joined.length > 0 &&
        `merging: joins the template's own ${policy.id}, as a ${policy.targets[0].type} holds one policy`,
      isTargetPolicy(policy) &&
        policy.grants.length > 1 &&
        `merging: with ${others}, as a ${policy.targets[0].type} holds one policy`,
      isTargetPolicy(policy) &&
        options.KeepSamLogicalIds &&
        grant.to === 'service' &&
        grant.pair.inSam &&
        grant.connection.cause.kind === 'connector' &&
        `KeepSamLogicalIds: also kept as ${grant.id}`,
      grant.to === 'service' &&
        order.namedSources.has(grant) &&
        "ordering: the source's ARN is built from its name, so that it can be created later",
      ...waits.map((wait) => `ordering: ${finalId(wait.waiter)} waits for ${finalId(wait.on)}, ${REASONS[wait.rank]}`),
    ];
    return [...new Set(notes.filter((note) => typeof note === 'string'))];
  };
}

const REASONS: Record<Wait['rank'], string> = {
  [RANKS.attachment]: 'to which it attaches',
  [RANKS.dependsOn]: 'as DependsOn asks',
  [RANKS.creationCheck]: 'as AWS checks the permission at creation',
  [RANKS.precaution]: 'which it may need at creation',
};

/** The trust that the macro writes, as one grant for each resource on whose behalf a service assumes the role. */
function describeTrust({ madeRoles, filledRoles }: Plan, context: Context): GrantDescription[] {
  const ofMade = madeRoles.flatMap(({ role, holder, properties }) =>
    trustedBy(role, role.properties.AssumeRolePolicyDocument ?? null, context).map(
      (trusted): GrantDescription => ({ origin: 'made-role', ...neededBy(holder, properties, context), ...trusted }),
    ),
  );

  const ofDeclared = filledRoles.flatMap(({ role, holders, trust }) =>
    trustedBy(role, trust, context).flatMap((trusted) => {
      const served = holders.filter(({ spec }) => context.texts.show(spec.service) === trusted.principal.name);
      return [...groupBy(served, ({ holder }) => holder)].map(([holder, same]): GrantDescription => {
        const properties = [...new Set(same.map(({ property }) => property))];
        return { origin: 'inferred', ...neededBy(holder, properties, context), ...trusted };
      });
    }),
  );
  return [...ofMade, ...ofDeclared];
}

function neededBy(holder: Resource, properties: string[], context: Context) {
  return {
    path: ['Resources', holder.id],
    source: describeResource(holder, context),
    calledFor: properties.map((label) => ({ resource: holder.id, label })),
  };
}

/** What a trust policy allows each service. */
function trustedBy(role: Resource, document: Json, context: Context) {
  const target = describeResource(role, context);
  const resources = [returnValue(role.id, 'Arn')];
  const { statements } = readStatements(standingFor(propertiesOf(role), document), context.texts);
  const allowed = statements
    .filter(({ effect }) => effect === 'Allow')
    .flatMap(({ principals, actions, condition }) =>
      principals.map(({ value, guard }) => ({
        service: context.texts.show(value),
        statement: { actions: actions.map((each) => String(each.value)), resources, condition, guard },
      })),
    );

  return [...groupBy(allowed, ({ service }) => service)].map(([name, same]) => ({
    connector: '',
    destination: target,
    permissions: [],
    principal: { type: 'service' as const, name },
    target,
    policy: role.id,
    ...describeGuard(role.guard, context),
    statements: same.map(({ statement }) => describeStatement(statement, role.guard, context)),
    notes: [],
  }));
}
