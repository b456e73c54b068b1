import type { Context } from '../../read/context';
import { ifOperands, isNoValue } from '../../read/template/intrinsics';
import { VERSION } from '../../read/template/policy-document';
import { isInferred } from '../../resolve/grants/grant';
import { flatMap } from '../../support/collections';
import { both, type Guard, guardKey } from '../../support/conditions/guard';
import { asObject, isObject, type Json, type JsonObject } from '../../support/json';
import { entriesFor, guardsOn } from '../policies/declared-policies';
import type { CoveredTarget, JoinedPolicy, TargetPolicy } from '../policies/policy';
import { samCopies } from '../policies/sam-copies';
import { admissionsOf, serviceStatements } from '../policies/service-statements';
import { type Awaited, generatedResource, withConnectors } from './generated-resource';
import { otherSpellings, type PolicyRewrite } from './safe-updates';

type Reads = Pick<Context, 'conditions' | 'fragment' | 'locator' | 'options' | 'stack' | 'texts'>;

/** Deleting a policy resource clears its target, unless it is retained. */
const RETAINED = { DeletionPolicy: 'Retain', UpdateReplacePolicy: 'Retain' };

export interface WrittenPolicyResource {
  id: string;
  resource: JsonObject;
  guard: Guard;
  /** Beyond what its policy waits for. */
  after?: Awaited[];
}

/** Every resource that carries a target's document: ours or the template's own, and any that keep it through updates. */
export function writeTargetPolicy(
  policy: TargetPolicy,
  PolicyDocument: JsonObject,
  rewrites: PolicyRewrite[],
  context: Reads,
): WrittenPolicyResource[] {
  const [{ type, property, isList }] = policy.spec.resourceTypes;
  const generate = (id: string, { address, guard, grants }: CoveredTarget): WrittenPolicyResource => {
    const properties = { PolicyDocument, [property]: isList ? [address] : address };
    return { id, guard, resource: generatedResource(type, properties, grants, guard, context) };
  };
  const retain = (id: string, target: CoveredTarget): WrittenPolicyResource => {
    const written = generate(id, target);
    Object.assign(written.resource, RETAINED);
    return written;
  };

  const others = [...otherSpellings(policy, context)].map(([id, target]) => retain(id, target));
  const resources =
    policy.joined.length > 0
      ? policy.joined.map((joinedPolicy) => withStatements(joinedPolicy, policy, PolicyDocument, context))
      : [(others.length > 0 ? retain : generate)(policy.id, policy.targets[0])];

  return [
    ...resources,
    ...others,
    ...samCopies(policy, context).map(({ grant, target }) => retain(grant.id, { ...target, grants: [grant] })),
    ...rewrites.map(({ id, target, after }) => ({ ...retain(id, target), after })),
  ];
}

/** The template's own policy with the whole document. Its ID never changes with a condition. */
function withStatements(
  joinedPolicy: JoinedPolicy,
  policy: TargetPolicy,
  PolicyDocument: JsonObject,
  context: Pick<Context, 'conditions' | 'stack'>,
): WrittenPolicyResource {
  const {
    Condition: _condition,
    Connectors: _connectors,
    ...declaration
  } = joinedPolicy.resource.declaration as JsonObject;
  const Condition = context.conditions.nameOf(joinedPolicy.exists);
  const Metadata = withConnectors({ ...asObject(declaration.Metadata) }, policy.grants);

  const { property, isList } = joinedPolicy.resourceType;
  const Properties: JsonObject = { ...joinedPolicy.resource.properties, PolicyDocument };
  const addresses = listedTargets(joinedPolicy, policy, context);
  if (addresses && (isList || addresses.length === 1))
    Properties[property] = isList ? addresses : (addresses[0] as Json);

  const resource = { ...declaration, ...(Condition !== undefined && { Condition }), Metadata, Properties };
  return { id: joinedPolicy.resource.id, guard: joinedPolicy.exists, resource };
}

/** Nothing where the list as written still says when each target has the policy. */
function listedTargets(
  joinedPolicy: JoinedPolicy,
  policy: TargetPolicy,
  { conditions, stack }: Pick<Context, 'conditions' | 'stack'>,
): Json[] | undefined {
  if (guardKey(joinedPolicy.exists) === guardKey(joinedPolicy.guard)) return undefined;

  const covered = new Map(
    policy.targets.flatMap((target) => entriesFor(joinedPolicy, target).map((entry) => [entry, target])),
  );
  const anyDeclared = conditions.anyOf(policy.joined.map(({ guard }) => guard));
  const listed = new Set<CoveredTarget>();

  return joinedPolicy.entries.flatMap((entry) => {
    const target = covered.get(entry);
    if (!target) return [conditions.wrap(entry.address, both(anyDeclared, entry.guard), policy.guard)];
    if (listed.has(target)) return [];

    listed.add(target);
    const isThere = conditions.implies(target.guard, stack.guardOf(entry.address));
    return [conditions.wrap(isThere ? entry.address : target.address, target.guard, policy.guard)];
  });
}

/** The whole document of a queue, topic or bucket: the statements that it has already, then ours. */
export function targetDocument(policy: TargetPolicy, context: Reads): JsonObject {
  const { spec, joined, targets, guard } = policy;
  const { conditions, stack } = context;

  const declared = flatMap(joined, (joinedPolicy) =>
    joinedPolicy.document.statements.map((each) =>
      conditions.wrap(each.value, both(joinedPolicy.guard, each.guard), guard),
    ),
  );
  const kept = flatMap(targets, (target) => keptDefault(target, policy, context));

  // A reference to a target under a condition cannot stand in for its name.
  const admissions = flatMap(targets, ({ key, grants }) =>
    flatMap(grants, (grant) => admissionsOf(grant, key + guardKey(stack.guardOf(grant.target.values.Arn)))),
  );
  const statements = [...declared, ...kept, ...serviceStatements(admissions, guard, context)];

  const needsSids = statements.length > 1 && (spec.needsSids || joined.length > 1);
  const Statement = needsSids ? withUniqueSids(statements, !!spec.needsSids) : statements;
  return joined[0] ? { ...joined[0].document.header, Statement } : { Version: VERSION, Statement };
}

/** Inference takes nothing away, so the default statement stays wherever no connector or declared policy replaces it. */
function keptDefault(target: CoveredTarget, policy: TargetPolicy, { conditions }: Pick<Context, 'conditions'>): Json[] {
  const inferred = target.grants.find(isInferred);
  if (!inferred || !policy.spec.byDefault) return [];

  const { sid, actions, ownerKey } = policy.spec.byDefault;
  const statement = {
    Sid: sid,
    Effect: 'Allow',
    Principal: { AWS: '*' },
    Resource: inferred.target.values.Arn as Json,
    Action: [...actions],
    Condition: { StringEquals: { [ownerKey]: { Ref: 'AWS::AccountId' } } },
  };
  const written = target.grants.filter((grant) => !isInferred(grant)).map(({ guard }) => guard);
  const replacing = [...written, ...flatMap(policy.joined, (joinedPolicy) => guardsOn(joinedPolicy, target))];
  if (replacing.length === 0) return [conditions.wrap(statement, target.guard, policy.guard)];

  const replaced = conditions.anyOf(replacing);
  if (conditions.implies(target.guard, replaced)) return [];

  const otherwise = conditions.wrap(statement, target.guard, policy.guard);
  return [conditions.wrap({ Ref: 'AWS::NoValue' }, replaced, policy.guard, otherwise)];
}

/** SNS refuses several statements unless each has a `Sid` of its own. Others only mind two that are the same. */
function withUniqueSids(statements: Json[], isRequired: boolean): Json[] {
  const written = new Set<Json | undefined>();
  const note = (statement: JsonObject) => {
    written.add(statement.Sid);
    return statement;
  };
  for (const statement of statements) mapBranches(statement, note);
  const used = new Set<Json>();
  let count = 0;
  const name = (statement: JsonObject) => {
    const { Sid, ...rest } = statement;
    if (Sid ? !used.has(Sid) : !isRequired) {
      if (Sid) used.add(Sid);
      return statement;
    }
    while (written.has(`Statement${++count}`));
    return { Sid: `Statement${count}`, ...rest };
  };
  return statements.map((statement) => mapBranches(statement, name));
}

function mapBranches(value: Json, change: (statement: JsonObject) => JsonObject): Json {
  const operands = ifOperands(value);
  if (operands) return { 'Fn::If': [operands[0], mapBranches(operands[1], change), mapBranches(operands[2], change)] };
  return isObject(value) && !isNoValue(value) ? change(value) : value;
}
