import type { Context } from '../../read/context';
import { ifOperands, isGiven } from '../../read/template/intrinsics';
import { readDocument, VERSION } from '../../read/template/policy-document';
import type { Declarations } from '../../read/template/read-stack';
import { append, compareNames, groupBy, type NonEmpty } from '../../support/collections';
import { ALWAYS } from '../../support/conditions/guard';
import { asList, asObject, isObject, type Json, type JsonObject, setOwn, shallowCopy } from '../../support/json';
import type { KeyUse } from '../key-policies/service-key-access';
import type { Plan } from '../plan-output';
import { resourcesHolding } from '../policies/policy';
import { serviceStatements } from '../policies/service-statements';
import { type Awaited, withWaits } from './generated-resource';
import { writePolicies } from './write-policies';

export interface WrittenResources {
  resources: JsonObject;
  /** The logical IDs that were added. */
  generated: string[];
}

/** The template's resources in their order, less the connectors, and then what was generated. */
export function writeResources(plan: Plan, { entries }: Declarations, context: Context): WrittenResources {
  const awaitedBy = groupWaits(plan, context);
  const written = writePolicies(plan, awaitedBy, context);
  const revise = reviser(plan, awaitedBy, context);
  const resources: JsonObject = {};
  for (const [id, entry] of entries) {
    if (plan.connectors.has(id)) continue;
    // A policy of the template's own that was joined keeps its place.
    const joined = written.get(id);
    if (joined) written.delete(id);
    setOwn(resources, id, joined ?? (isObject(entry) ? revise(id, entry) : entry));
  }
  for (const [id, resource] of written) resources[id] = resource;
  return { resources, generated: [...written.keys()] };
}

/** Returns a function that gives a declared resource its waits and key statements, and takes its connectors. */
function reviser(
  { keyUses, connectors, policyFor }: Plan,
  awaitedBy: Map<string, Awaited[]>,
  context: Pick<Context, 'conditions' | 'fragment' | 'stack' | 'texts'>,
) {
  const sorted = keyUses.toSorted((a, b) => compareNames(a.grant.id, b.grant.id));
  const usesByKey = groupBy(sorted, (use) => use.key.id);
  const isKept = (name: Json) => typeof name !== 'string' || !(connectors.has(name) || policyFor(name));
  return (id: string, entry: JsonObject): JsonObject => {
    let resource = entry.Connectors === undefined ? entry : shallowCopy(entry, ['Connectors']);
    const uses = usesByKey.get(id);
    if (uses) resource = withKeyUses(resource, uses, context);
    const awaited = awaitedBy.get(id);
    if (!awaited && (entry.DependsOn === undefined || asList(entry.DependsOn).every(isKept))) return resource;
    const guard = context.stack.get(id)?.guard ?? ALWAYS;
    return withWaits(resource, guard, asList(entry.DependsOn).filter(isKept), awaited ?? [], context);
  };
}

/** By waiter, with every policy replaced by the resources that it ended up in. */
function groupWaits({ order, policyFor }: Plan, { stack }: Pick<Context, 'stack'>): Map<string, Awaited[]> {
  const awaitedBy = new Map<string, NonEmpty<Awaited>>();
  for (const { waiter, on } of order.waits) {
    const policy = policyFor(on);
    const awaited = policy ? resourcesHolding(policy) : [stack.get(on) ?? { id: on, guard: ALWAYS }];
    for (const each of awaited) append(awaitedBy, policyFor(waiter)?.id ?? waiter, each);
  }
  return awaitedBy;
}

/** What KMS gives a key that has no policy. Writing one without it would lock the account out. */
const delegateToAccount = (): JsonObject => ({
  Sid: 'Enable IAM User Permissions',
  Effect: 'Allow',
  Principal: { AWS: { 'Fn::Sub': 'arn:${AWS::Partition}:iam::${AWS::AccountId}:root' } },
  Action: 'kms:*',
  Resource: '*',
});

/** The key's declaration, with the services' statements after its own. */
function withKeyUses(
  declaration: JsonObject,
  uses: NonEmpty<KeyUse>,
  context: Pick<Context, 'conditions' | 'fragment' | 'texts'>,
): JsonObject {
  const { guard, properties } = uses[0].key;
  const added = serviceStatements(uses, guard, context);
  const extend = (policy: Json | undefined): Json => {
    const operands = ifOperands(policy);
    if (operands) return { 'Fn::If': [operands[0], extend(operands[1]), extend(operands[2])] };
    const document = isGiven(policy) ? readDocument(policy) : undefined;
    const own = document?.statements.map((each) => context.conditions.wrap(each.value, each.guard, guard));
    return { ...(document?.header ?? { Version: VERSION }), Statement: [...(own ?? [delegateToAccount()]), ...added] };
  };
  return {
    ...declaration,
    Properties: { ...asObject(declaration.Properties), KeyPolicy: extend(properties.KeyPolicy) },
  };
}
