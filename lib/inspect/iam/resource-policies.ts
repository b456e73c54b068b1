import type { PolicyPlace } from '../../catalog/iam/resource-policies';
import { DEFAULT_KEY_STATEMENT, POLICY_PLACES } from '../../catalog/iam/resource-policies';
import { REST_API } from '../../catalog/services/api-gateway';
import { FUNCTION, KEY, ROLE } from '../../catalog/terms';
import type { Context } from '../../read/context';
import { readDocumentAt, readStatements, together } from '../../read/iam/statements';
import type { Written } from '../../read/iam/written';
import { at, isEmpty, itemsAt, propertiesOf, standingFor, writtenAt } from '../../read/iam/written';
import { isGiven } from '../../read/template/intrinsics';
import type { Resource } from '../../read/template/stack';
import type { NonEmpty } from '../../support/collections';
import { append } from '../../support/collections';
import type { Guard } from '../../support/conditions/guard';
import { both } from '../../support/conditions/guard';
import type { Json, JsonObject } from '../../support/json';
import { asObject, defined } from '../../support/json';
import { readApiPolicies } from './api-policies';
import type { Attachment, WrittenPolicy } from './policy';
import { attachedTo, attachedToItself, guardsResource } from './policy';

export function readResourcePolicies(context: Context): WrittenPolicy[] {
  const places = Object.entries(POLICY_PLACES).filter(([type]) => type !== REST_API);
  const policies = places.flatMap(([type, place]) =>
    context.stack.ofType(type).flatMap((holder) => readPolicy(holder, place, context)),
  );
  return [...policies, ...readApiPolicies(context)];
}

function readPolicy(
  holder: Resource,
  { via, document, guards, guardsEvery }: PolicyPlace,
  context: Context,
): WrittenPolicy[] {
  const { texts } = context;
  const properties = propertiesOf(holder);
  const form = holder.type === ROLE ? ('trust' as const) : ('resource' as const);
  const common = { form, via, holder, isImplicit: !holder.declaration, guard: holder.guard };
  const all = writtenAt(properties, document);
  const documents = all.filter((each) => !isEmpty(each));
  if (guards && (documents.length > 0 || all.length === 0)) {
    const attachments = itemsAt(properties, guards.property).map((each) => attachedTo(each, guards.type, context));
    const path = properties.path.slice(0, 2);
    return [{ ...common, path, attachments, ...readDocumentAt(properties, document, texts) }];
  }

  const [first, second] = documents;
  if (!first) return [];

  // A key whose policy is `!If [A, ..., AWS::NoValue]` has the default policy when A is false.
  const guard = second ? holder.guard : both(holder.guard, first.guard);
  const content = together(documents.map((each) => readStatements(each, texts)));
  const itself = attachedToItself(holder);
  const attachment = guardsEvery ? { ...itself, value: '*', type: guardsEvery, resource: undefined } : itself;
  return [{ ...common, guard, path: first.path, attachments: [attachment], ...content }];
}

const LAYER = 'AWS::Lambda::LayerVersion';

/** The condition that Lambda writes for each property of a permission. */
const CONDITIONS = {
  SourceArn: ['ArnLike', 'aws:SourceArn'],
  SourceAccount: ['StringEquals', 'aws:SourceAccount'],
  PrincipalOrgID: ['StringEquals', 'aws:PrincipalOrgID'],
  EventSourceToken: ['StringEquals', 'lambda:EventSourceToken'],
  FunctionUrlAuthType: ['StringEquals', 'lambda:FunctionUrlAuthType'],
  InvokedViaFunctionUrl: ['Bool', 'lambda:InvokedViaFunctionUrl'],
} as const;

/** The resources that add one statement each to the policy of a function, a layer or an event bus. */
export function readPermissions(context: Context): WrittenPolicy[] {
  const { stack } = context;
  return [
    ...stack.ofType('AWS::Lambda::Permission').map((holder) => readFunctionPermission(holder, context)),
    ...stack.ofType(`${LAYER}Permission`).map((holder) => readLayerPermission(holder, context)),
    ...stack.ofType('AWS::Events::EventBusPolicy').map((holder) => readBusPermission(holder, context)),
  ];
}

function readFunctionPermission(holder: Resource, context: Context): WrittenPolicy {
  const properties = propertiesOf(holder);
  const given = asObject(properties.value);
  const Condition: Record<string, JsonObject> = {};
  for (const [property, [operator, key]] of Object.entries(CONDITIONS)) {
    const value = given[property];
    if (isGiven(value)) Condition[operator] = { ...Condition[operator], [key]: value };
  }

  const Principal = principalOf(given.Principal, context);
  const Statement = defined({ Effect: 'Allow', Principal, Action: given.Action, Condition });
  return {
    ...policyOf(holder, standingFor(properties, { Statement }), context),
    form: 'permission',
    via: 'Lambda permission',
    attachments: at(properties, 'FunctionName').map((name) => attachedTo(name, FUNCTION, context)),
  };
}

function readLayerPermission(holder: Resource, context: Context): WrittenPolicy {
  const properties = propertiesOf(holder);
  const { Action, Principal, OrganizationId } = asObject(properties.value);
  const Condition = isGiven(OrganizationId) ? { StringEquals: { 'aws:PrincipalOrgID': OrganizationId } } : undefined;
  const Statement = defined({ Effect: 'Allow', Principal, Action, Condition });
  return {
    ...policyOf(holder, standingFor(properties, { Statement }), context),
    form: 'resource',
    via: 'layer permission',
    attachments: at(properties, 'LayerVersionArn').map((arn) => attachedTo(arn, LAYER, context)),
  };
}

function readBusPermission(holder: Resource, context: Context): WrittenPolicy {
  const properties = propertiesOf(holder);
  const { Statement, Action, Principal, Condition } = asObject(properties.value);
  const { Type, Key, Value = null } = asObject(Condition);
  const short = defined({
    Effect: 'Allow',
    Principal: principalOf(Principal, context),
    Action,
    Condition: typeof Type === 'string' && typeof Key === 'string' ? { [Type]: { [Key]: Value } } : undefined,
  });

  const [bus = standingFor(properties, 'default'), ...others] = at(properties, 'EventBusName');
  return {
    ...policyOf(holder, Statement ? properties : standingFor(properties, { Statement: short }), context),
    form: 'resource',
    via: 'bus policy',
    attachments: [bus, ...others].map((name) => attachedTo(name, 'AWS::Events::EventBus', context)),
  };
}

function policyOf(holder: Resource, document: Written, { texts }: Context) {
  const path = document.path.slice(0, 2);
  return { holder, path, isImplicit: !holder.declaration, guard: holder.guard, ...readStatements(document, texts) };
}

/** A permission takes a service, an account and an ARN in one property. */
function principalOf(value: Json | undefined, { texts }: Context): Json | undefined {
  if (value === undefined) return undefined;
  const isService = /^[a-z][^:]*\./.test(texts.preview(texts.flatten(value)));
  return isService ? { Service: value } : { AWS: value };
}

/** The policy that AWS gives each topic and key of the stack, and that holds until a written one takes its place. */
export function defaultPolicies(
  written: readonly WrittenPolicy[],
  context: Context,
  alsoReplaced: Pick<Attachment, 'resource' | 'guard'>[] = [],
): WrittenPolicy[] {
  const replacing = new Map<Resource | undefined, NonEmpty<Guard>>();
  for (const { resource, guard } of alsoReplaced) append(replacing, resource, guard);
  for (const { guard, attachments } of written.filter(guardsResource)) {
    for (const each of attachments) append(replacing, each.resource, both(guard, each.guard));
  }

  return context.stack.resources().flatMap((holder): WrittenPolicy[] => {
    const Statement = defaultStatementOf(holder, context);
    const isDefaultUnless = replacing.get(holder) ?? [];
    if (!Statement || isDefaultUnless.some((guard) => guard.every((term) => holder.guard.includes(term)))) return [];

    const policy = policyOf(holder, standingFor(propertiesOf(holder), { Statement }), context);
    const attachments = [attachedToItself(holder)];
    return [{ ...policy, form: 'resource', via: 'default policy', isImplicit: true, isDefaultUnless, attachments }];
  });
}

function defaultStatementOf(resource: Resource, { locator }: Context): JsonObject | undefined {
  if (resource.type === KEY) return DEFAULT_KEY_STATEMENT;

  const receives = locator.kindOf(resource)?.receives;
  const { actions, ownerKey = '' } = (receives?.policy === 'single' && receives.byDefault) || {};
  const Condition = { StringEquals: { [ownerKey]: { Ref: 'AWS::AccountId' } } };
  return actions && { Effect: 'Allow', Principal: { AWS: '*' }, Action: actions, Condition };
}
