import { ROLE } from '../../catalog/terms';
import type { Context } from '../../read/context';
import { spellArns } from '../../read/iam/returned-values';
import type { Scope } from '../../read/iam/scope';
import type { PolicyContent } from '../../read/iam/statements';
import type { Written } from '../../read/iam/written';
import { propertiesOf } from '../../read/iam/written';
import { returnValue, targetIn } from '../../read/template/intrinsics';
import type { Resource } from '../../read/template/stack';
import { readRole } from '../../resolve/roles/role';
import type { Guard } from '../../support/conditions/guard';
import type { Path } from '../../support/json';
import type { Spelling } from '../../support/spelling';

/** Policies that say what a role, user or group may do. */
export type IdentityForm =
  /** In the `Policies` of a role, user, group or SAM resource. */
  | 'inline'
  /** An `AWS::IAM::Policy`, `RolePolicy`, `UserPolicy` or `GroupPolicy`. */
  | 'attached'
  /** An `AWS::IAM::ManagedPolicy`, or the ARN of one from outside. */
  | 'managed'
  | 'aws-managed'
  | 'policy-template'
  /** It allows nothing, and limits what the others allow. */
  | 'boundary';

/** Policies that say who may use a resource. A `permission` is an `AWS::Lambda::Permission`. */
export type ResourceForm = 'resource' | 'permission' | 'trust';

/** One policy that the template writes, or that SAM writes for it. */
export interface WrittenPolicy extends PolicyContent {
  form: IdentityForm | ResourceForm;
  /** For people: `inline policy orders`, `managed policy AdministratorAccess`, `queue policy`. */
  via: string;
  /** The resource in which it stands. One that SAM generates has an `owner`. */
  holder: Resource;
  /** Of the entry in a list of policies, of the property, or of the resource that is nothing but this policy. */
  path: Path;
  /** SAM adds it unasked, so no text of the template can be edited to change it. */
  isImplicit: boolean;
  /** For the policy that AWS gives a resource which has none: the guards under which a written one takes its place. */
  isDefaultUnless?: Guard[];
  /** Of the holder, and of every `Fn::If` around the policy. */
  guard: Guard;
  /** A boundary that is one of AWS's policies, or another from outside the template. */
  isOutside?: boolean;
  /** The roles, users and groups that have it, or the resources that it guards. */
  attachments: Attachment[];
}

/** `value` is a name, URL, ARN or reference, as the property takes it. */
export interface Attachment extends Written {
  /** As CloudFormation has it: `AWS::IAM::Role`, `AWS::SQS::Queue`. */
  type: string;
  /** Missing outside the template. */
  resource: Resource | undefined;
}

const RESOURCE_FORMS: readonly string[] = ['resource', 'permission', 'trust'] satisfies ResourceForm[];

export const guardsResource = ({ form }: WrittenPolicy): boolean => RESOURCE_FORMS.includes(form);

/** A resource that holds its own policy. */
export function attachedToItself(resource: Resource, type = resource.type): Attachment {
  const { path, guard } = propertiesOf(resource);
  return { value: { Ref: resource.id }, path: path.slice(0, 2), guard, isSpelledOut: false, type, resource };
}

export function attachedTo(written: Written, type: string, context: Context): Attachment {
  const { catalog, locator, texts } = context;
  const text = texts.flatten(written.value);
  const completed = locator.withoutPartialArn(text, catalog.kindOf(type));
  const value = completed === text ? written.value : texts.expression(completed);
  return { ...written, value, type, resource: resourceNamed(value, type, context) };
}

function resourceNamed(value: Written['value'], type: string, context: Context): Resource | undefined {
  const { stack, catalog, locator, texts } = context;
  if (type === ROLE) return readRole(value, 'name', context)?.resource;

  const kind = catalog.kindOf(type);
  if (kind) return locator.locate(value, kind).resource;

  const referred = stack.referredTo(targetIn(value) ?? '');
  if (referred?.type === type) return referred;

  const nameProperty = `${type.split('::')[2]}Name`;
  const name = texts.flatten(value);
  return stack.ofType(type).find(({ properties }) => texts.flatten(properties[nameProperty] ?? null) === name);
}

/** The ARN of what a policy guards. There are two where a value from outside may be a name or an ARN. */
export function guardedArns({ value, type, resource }: Attachment, scope: Scope): Spelling[] {
  const { catalog, locator, stack } = scope.context;
  const isDirect = !!resource && stack.referredTo(targetIn(value) ?? '')?.id === resource.id;
  const attribute = isDirect ? locator.kindOf(resource)?.returns?.Arn : undefined;
  if (resource && attribute) return [scope.spell(returnValue(resource.id, attribute))];

  const kind = catalog.kindOf(type);
  // An API's ARN ends in a route, and its policy guards them all.
  const whole = kind?.qualifier === 'route' ? { ...kind, arn: kind.arn?.replace('/%{Qualifier}', '') } : kind;
  const arns = whole ? spellArns(value, whole, scope) : [scope.spell(value)];
  // A name that starts with a parameter could be an ARN, but not where it is that of a resource in the template.
  return resource ? arns.slice(-1) : arns;
}

export const guardedArn = (attachment: Attachment, scope: Scope): Spelling => guardedArns(attachment, scope)[0] ?? [];
