import { FUNCTION_POLICY } from '../../catalog/function-policy';
import type { Context } from '../../read/context';
import { functionOf, ifOperands, isNoValue } from '../../read/template/intrinsics';
import { addLength } from '../../read/template/measure';
import { VERSION } from '../../read/template/policy-document';
import { flatMap, groupBy, type NonEmpty, uniqueBy } from '../../support/collections';
import { asObject, isObject, type Json, type JsonObject } from '../../support/json';
import type { Plan } from '../plan-output';
import {
  type FunctionPolicy,
  isTargetPolicy,
  type Policy,
  type RolePolicy,
  type SharedPolicy,
  type TargetPolicy,
} from '../policies/policy';
import { type Admission, admissionsOf, serviceStatement } from '../policies/service-statements';
import { checkDocumentSize } from '../quotas/policy-sizes';
import { type Awaited, generatedResource, withWaits } from './generated-resource';
import { copyWaits, type PolicyRewrite, planRewrites, withCopiesMarked } from './safe-updates';
import { targetDocument, type WrittenPolicyResource, writeTargetPolicy } from './write-target-policy';

/** Every resource that carries a policy, by logical ID. */
export function writePolicies(
  plan: Plan,
  awaitedBy: Map<string, Awaited[]>,
  context: Context,
): Map<string, JsonObject> {
  const amongCopies = copyWaits(plan, context);
  const rewrites = planRewrites(plan.policies.filter(isTargetPolicy), context);
  const written = new Map<string, JsonObject>();
  let length = 0;

  for (const policy of plan.policies) {
    for (const { id, resource, guard, after = [] } of writePolicy(policy, rewrites, context)) {
      const awaited = [...(awaitedBy.get(policy.id) ?? []), ...(amongCopies.get(id) ?? []), ...after];
      const ordered =
        awaited.length > 0 || resource.DependsOn ? withWaits(resource, guard, [], awaited, context) : resource;
      written.set(id, ordered);

      // Copies under SAM's IDs grow with the square of the connectors, so the limit is minded as they are made.
      if (isTargetPolicy(policy) && (policy.grants.length > 1 || awaited.length > 1))
        length = addLength(length, ordered);
    }
  }
  return written;
}

function writePolicy(
  policy: Policy,
  rewrites: Map<TargetPolicy, PolicyRewrite[]>,
  context: Context,
): WrittenPolicyResource[] {
  const { id, guard } = policy;
  if (policy.type === 'role') return [{ id, guard, resource: writeRolePolicy(policy, context) }];
  if (policy.type === 'function') return [{ id, guard, resource: writeFunctionPolicy(policy, context) }];

  if (policy.type === 'shared') {
    const document = sharedDocument(policy, context);
    const fits = checkDocumentSize(policy, document, context);
    return fits ? [{ id, guard, resource: writeSharedPolicy(policy, document, context) }] : [];
  }

  const document = withCopiesMarked(targetDocument(policy, context), policy, context);
  const fits = checkDocumentSize(policy, document, context);
  return fits ? writeTargetPolicy(policy, document, rewrites.get(policy) ?? [], context) : [];
}

function writeRolePolicy(policy: RolePolicy, context: Pick<Context, 'conditions' | 'options'>): JsonObject {
  const { grants, guard } = policy;
  const Statement = (policy.packed ?? grants[0].statements).map((statement): Json => {
    // A copy, so that a caller who edits the output does not edit the catalog.
    const Action = [...statement.actions];
    const written: JsonObject = { Effect: 'Allow', Action, Resource: statement.resources };
    if (statement.condition) written.Condition = statement.condition;
    return context.conditions.wrap(written, statement.guard, guard);
  });
  const properties: JsonObject = { PolicyDocument: { Version: VERSION, Statement }, Roles: [grants[0].role.name] };
  if (context.options.IamPath !== undefined) properties.Path = context.options.IamPath;

  return generatedResource('AWS::IAM::ManagedPolicy', properties, grants, guard, context);
}

function writeFunctionPolicy({ grants, guard }: FunctionPolicy, context: Pick<Context, 'conditions'>): JsonObject {
  const [{ pushes, sourceArn, sourceAccount }] = grants;
  const [{ action, resource, principal, condition }] = pushes;

  const properties: JsonObject = { Action: action, FunctionName: resource, Principal: principal };
  if (sourceArn !== undefined) properties.SourceArn = sourceArn;
  if (sourceAccount !== undefined) properties.SourceAccount = sourceAccount;

  for (const operator in condition) {
    for (const [key, value] of Object.entries(asObject(condition[operator]))) {
      properties[FUNCTION_POLICY.conditionProperties[key] ?? key] = operator === 'Bool' ? value === 'true' : value;
    }
  }
  return generatedResource(FUNCTION_POLICY.type, properties, grants, guard, context);
}

/** The quota is small, so each target is named once where it can be. */
function sharedDocument(
  { grants, guard: known }: SharedPolicy,
  { conditions }: Pick<Context, 'conditions'>,
): JsonObject {
  const admissions = flatMap(grants, (grant) => withPrincipalsFolded(admissionsOf(grant)));
  const alike = groupBy(admissions, (each) => JSON.stringify(serviceStatement({ ...each, resource: '' })));

  const Statement = [...alike.values()].map((same) => {
    const guard = conditions.anyOf(same.map((each) => each.guard));
    const resources = same.map((each) => conditions.wrap(each.resource, each.guard, guard));
    const resource = uniqueBy(resources, (each) => JSON.stringify(each));
    return conditions.wrap(serviceStatement({ ...same[0], resource }), guard, known);
  });
  return { Version: VERSION, Statement };
}

function withPrincipalsFolded(admissions: Admission[]): Admission[] {
  const alike = groupBy(admissions, (each) => JSON.stringify({ ...each, principal: '' }));
  const principalsOf = (same: NonEmpty<Admission>): Json => same.map(({ principal }) => principal);
  return [...alike.values()].map((same) => ({ ...same[0], principal: principalsOf(same) }));
}

function writeSharedPolicy(
  { id, spec, grants, guard }: SharedPolicy,
  document: JsonObject,
  context: Pick<Context, 'conditions'>,
) {
  // Policies of one name overwrite each other across the whole account.
  const properties = { PolicyName: { 'Fn::Sub': `\${AWS::StackName}-${id}` }, PolicyDocument: jsonText(document) };
  return generatedResource(spec.type, properties, grants, guard, context);
}

/** An expression for `value` as JSON text. What its references resolve to must hold no quote. */
function jsonText(value: Json): Json {
  if (isNoValue(value)) return value;

  const operands = ifOperands(value);
  if (operands) return { 'Fn::If': [operands[0], jsonText(operands[1]), jsonText(operands[2])] };

  const pieces: Json[] = [];
  for (const piece of piecesFor(value)) {
    const last = pieces.at(-1);
    if (typeof piece === 'string' && typeof last === 'string') pieces[pieces.length - 1] = last + piece;
    else pieces.push(piece);
  }
  return pieces.length === 1 ? (pieces[0] as Json) : { 'Fn::Join': ['', pieces] };
}

function piecesFor(value: Json): Json[] {
  if (functionOf(value)) return ['"', value, '"'];

  if (Array.isArray(value)) {
    // An item that is left out must take its comma with it.
    const mayLoseItems = value.some((item) => ifOperands(item));
    return [
      '[',
      ...(mayLoseItems ? [{ 'Fn::Join': [',', value.map(jsonText)] }] : separated(value.map(piecesFor))),
      ']',
    ];
  }

  if (!isObject(value)) return [JSON.stringify(value)];
  const members = Object.entries(value).map(([key, item]) => [`${JSON.stringify(key)}:`, ...piecesFor(item)]);
  return ['{', ...separated(members), '}'];
}

const separated = (items: Json[][]) => flatMap(items, (pieces) => [',', ...pieces]).slice(1);
