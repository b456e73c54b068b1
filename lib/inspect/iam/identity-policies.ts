import { POLICY_TEMPLATES } from '../../catalog/iam/policy-templates';
import { missingValue, renderPattern } from '../../catalog/pattern';
import { ROLE } from '../../catalog/terms';
import type { StatementSpec } from '../../catalog/types';
import type { Context } from '../../read/context';
import type { PolicyContent } from '../../read/iam/statements';
import { readDocumentAt, readStatements, unreadable } from '../../read/iam/statements';
import type { Written } from '../../read/iam/written';
import { at, describeValue, itemsAt, propertiesOf, standingFor } from '../../read/iam/written';
import { functionOf, targetIn } from '../../read/template/intrinsics';
import type { Resource } from '../../read/template/stack';
import { both } from '../../support/conditions/guard';
import type { Json, JsonObject } from '../../support/json';
import { asObject, isObject, own } from '../../support/json';
import type { Attachment, WrittenPolicy } from './policy';
import { attachedTo, attachedToItself } from './policy';

export const MANAGED_POLICY = 'AWS::IAM::ManagedPolicy';
const USER = 'AWS::IAM::User';
export const GROUP = 'AWS::IAM::Group';

/** For each type that is nothing but a policy, the properties that say who has it. */
const LISTS = { Roles: ROLE, Users: USER, Groups: GROUP };
const STANDALONE: Record<string, Record<string, string>> = {
  'AWS::IAM::Policy': LISTS,
  [MANAGED_POLICY]: LISTS,
  'AWS::IAM::RolePolicy': { RoleName: ROLE },
  'AWS::IAM::UserPolicy': { UserName: USER },
  'AWS::IAM::GroupPolicy': { GroupName: GROUP },
};

/** A policy as one place states it, before it is known whose it is. */
type StatedPolicy = PolicyContent & Pick<WrittenPolicy, 'form' | 'via' | 'isOutside'> & { written: Written };

export function readIdentityPolicies(context: Context): WrittenPolicy[] {
  const { stack } = context;
  const standalone = new Map<Resource, WrittenPolicy>();
  for (const [type, lists] of Object.entries(STANDALONE)) {
    for (const resource of stack.ofType(type)) standalone.set(resource, readStandalone(resource, lists, context));
  }

  const identities = [ROLE, USER, GROUP].flatMap((type) => stack.ofType(type));
  const held = identities.flatMap((identity) => readHeld(identity, standalone, context));
  return [...held, ...standalone.values()];
}

function readStandalone(holder: Resource, lists: Record<string, string>, context: Context): WrittenPolicy {
  const properties = propertiesOf(holder);
  const isManaged = holder.type === MANAGED_POLICY;
  return {
    form: isManaged ? 'managed' : 'attached',
    via: `${isManaged ? 'managed policy' : 'policy'} ${holder.id}`,
    holder,
    path: properties.path.slice(0, 2),
    isImplicit: !holder.declaration,
    guard: holder.guard,
    attachments: Object.entries(lists).flatMap(([key, type]) =>
      itemsAt(properties, key).map((name) => attachedTo(name, type, context)),
    ),
    ...readDocumentAt(properties, 'PolicyDocument', context.texts),
  };
}

/** What a role, user or group lists. A managed policy of the template gains an attachment, and is not read again. */
function readHeld(holder: Resource, standalone: Map<Resource, WrittenPolicy>, context: Context): WrittenPolicy[] {
  const properties = propertiesOf(holder);
  const itself = attachedToItself(holder);
  const sam = samEntriesOf(holder);
  const isOwn = ({ value }: Written) => !sam.values.has(value) && !sam.values.has(own(value, 'PolicyDocument'));

  const entries = [
    ...itemsAt(properties, 'Policies')
      .filter(isOwn)
      .map((written) => readInline(written, context)),
    ...readSamPolicies(sam.inline, context),
  ];
  for (const written of [...itemsAt(properties, 'ManagedPolicyArns').filter(isOwn), ...sam.managed]) {
    const declared = standalone.get(declaredPolicyAt(written.value, context) as Resource);
    if (declared)
      declared.attachments.push({ ...itself, path: written.path, guard: both(written.guard, holder.guard) });
    else entries.push({ written, ...readOutsidePolicy(written, context) });
  }
  for (const written of at(properties, 'PermissionsBoundary')) entries.push(readBoundary(written, standalone, context));

  return entries.map((entry) => heldBy(itself, holder, entry));
}

function readInline(written: Written, { texts }: Context): StatedPolicy {
  if (!isObject(written.value) || functionOf(written.value)) {
    return {
      written,
      form: 'inline',
      via: 'inline policy',
      ...unreadable(written, `it is ${describeValue(written.value)}`),
    };
  }
  const via = `inline policy ${texts.show(written.value.PolicyName ?? '')}`.trim();
  return { written, form: 'inline', via, ...readDocumentAt(written, 'PolicyDocument', texts) };
}

function readBoundary(written: Written, standalone: Map<Resource, WrittenPolicy>, context: Context): StatedPolicy {
  const declared = standalone.get(declaredPolicyAt(written.value, context) as Resource);
  const { statements, unread, via } = declared ?? readOutsidePolicy(written, context);
  const asBoundary = via.replace('managed policy', 'permissions boundary');
  return { written, form: 'boundary', via: asBoundary, isOutside: !declared, statements, unread };
}

function heldBy(itself: Attachment, holder: Resource, { written, ...entry }: StatedPolicy): WrittenPolicy {
  const guard = both(holder.guard, written.guard);
  return { ...entry, holder, path: written.path, isImplicit: !written.isSpelledOut, guard, attachments: [itself] };
}

const AWS_MANAGED = /^(?:arn:[^:]*:iam::aws:policy\/(?:.*\/)?)?([\w+=,.@-]+)$/;

/** The managed policy of the template that an ARN names, by reference or by its stated name. */
function declaredPolicyAt(arn: Json, { stack, texts }: Context): Resource | undefined {
  const text = texts.flatten(arn);
  const referred = stack.referredTo(targetIn(arn) ?? texts.leadingName(text)?.name ?? '');
  if (referred?.type === MANAGED_POLICY) return referred;
  if (text.includes(':iam::aws:')) return undefined;

  return stack
    .ofType(MANAGED_POLICY)
    .find(({ properties }) => text.endsWith(`/${texts.flatten(properties.ManagedPolicyName ?? null)}`));
}

/** A managed policy that the template does not declare. SAM also takes the bare name of one of AWS's. */
function readOutsidePolicy(arn: Written, { texts }: Context): PolicyContent & Pick<WrittenPolicy, 'form' | 'via'> {
  const [, name] = AWS_MANAGED.exec(texts.flatten(arn.value)) ?? [];
  if (name === undefined) {
    const via = `managed policy ${texts.show(arn.value)}`;
    return { form: 'managed', via, ...unreadable(arn, 'it is kept outside the template') };
  }

  const statements = awsManagedStatements(name);
  const content = statements
    ? readStatements(standingFor(arn, { Statement: statements }), texts)
    : unreadable(arn, 'AWS had no managed policy of that name when this version was built');
  return { form: 'aws-managed', via: `managed policy ${name}`, ...content };
}

function awsManagedStatements(name: string): JsonObject[] | undefined {
  // Each policy is kept as JSON text, so that only those in use are parsed.
  const text = own(require('../../catalog/data/managed-policies.json'), name);
  return typeof text === 'string' ? JSON.parse(text) : undefined;
}

interface SamEntries {
  /** Documents and policy templates. */
  inline: Written[];
  /** Names and ARNs. */
  managed: Written[];
  /** The values among the role's properties that are only copies of these. */
  values: Set<Json | undefined>;
}

/** The `Policies` of the SAM resource for which SAM makes this role. */
function samEntriesOf({ id, owner }: Resource): SamEntries {
  const entries = owner && id === `${owner.id}Role` ? itemsAt(propertiesOf(owner), 'Policies') : [];
  const isManaged = ({ value }: Written) =>
    !isObject(value) || ![undefined, 'Fn::Transform'].includes(functionOf(value));
  return {
    inline: entries.filter((entry) => !isManaged(entry)),
    managed: entries.filter(isManaged),
    values: new Set(entries.map(({ value }) => value)),
  };
}

function readSamPolicies(entries: Written[], context: Context): StatedPolicy[] {
  return entries.map((written) => {
    const [name, ...others] = Object.keys(asObject(written.value));
    const isTemplate = name !== undefined && others.length === 0 && name !== 'Statement' && !functionOf(written.value);
    if (isTemplate) return readTemplate(written, name, context);
    return { written, form: 'inline', via: 'inline policy', ...readStatements(written, context.texts) };
  });
}

function readTemplate(written: Written, name: string, { texts }: Context): StatedPolicy {
  const expanded = expandPolicyTemplate(name, asObject(own(written.value, name)));
  const content =
    'why' in expanded
      ? unreadable(written, expanded.why)
      : readStatements(standingFor(written, { Statement: expanded.statements }), texts);
  return { written, form: 'policy-template', via: `policy template ${name}`, ...content };
}

/** The statements that SAM writes for one of its policy templates, or why it would write none. */
function expandPolicyTemplate(name: string, values: JsonObject): { statements: Json[] } | { why: string } {
  const specs = Object.hasOwn(POLICY_TEMPLATES, name) ? POLICY_TEMPLATES[name] : undefined;
  if (!specs) return { why: 'SAM had no policy template of that name when this version was built' };

  const missing = specs
    .flatMap(patternsOf)
    .map((pattern) => missingValue(pattern, values))
    .find(Boolean);
  if (missing) return { why: `it is given no ${missing}` };

  const render = (pattern: string) => renderPattern(pattern, values, 'Destination') as Json;
  const statements = specs.map(({ actions, resources, condition }) => ({
    Effect: 'Allow',
    Action: actions,
    Resource: resources.map(render),
    ...(condition && { Condition: mapValues(condition, (keys) => mapValues(keys, render)) }),
  }));
  return { statements };
}

function patternsOf({ resources, condition = {} }: StatementSpec): string[] {
  return [...resources, ...Object.values(condition).flatMap((keys) => Object.values(keys))];
}

function mapValues<Value>(record: Record<string, Value>, change: (value: Value) => Json): JsonObject {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}
