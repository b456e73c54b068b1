import { isIam, isRemovablePolicy, replacesWholePolicy } from '../../catalog/iam/iam-types';
import { POLICY_PLACES } from '../../catalog/iam/resource-policies';
import { ROLE } from '../../catalog/terms';
import { forEachReference } from '../../read/template/references';
import type { Resource } from '../../read/template/stack';
import { uniqueBy } from '../../support/collections';
import type { Json, Path } from '../../support/json';
import { asObject, isObject, shallowCopy } from '../../support/json';
import type { Deployment } from '../iam/deployment';
import type { Attachment } from '../iam/policy';

/** What the macro writes to order resources and to report. */
const BOOKKEEPING = ['DependsOn', 'Metadata'];

export const CLOSES_CYCLE = 'it would close a dependency cycle';

interface ChangedResource {
  why: string;
  paths: Path[];
}

/** Where the template declares a resource, or the one from which SAM generates it. */
export const placeOf = (resource: Resource): Path => ['Resources', (resource.owner ?? resource).id];

/** Apart from IAM and order, an edit must leave the stack as it is. */
export function changedResources(
  before: Deployment,
  after: Deployment,
  { mayChange = [] }: { mayChange?: readonly string[] },
): ChangedResource[] {
  const resources = uniqueBy([...after.order().resources, ...before.order().resources], ({ id }) => id);
  const [guarded, nowGuarded] = [guardedByPolicy(before), guardedByPolicy(after)];

  const changes = resources.flatMap((resource) => {
    const { id, type } = resource;
    const isMoved = replacesWholePolicy(type) && guarded.has(id) && guarded.get(id) !== nowGuarded.get(id);
    const why = isMoved
      ? `${id} would be deleted or moved, which clears the policy that is deployed`
      : changeOf(id, before, after, mayChange.includes(id));

    const holder = after.plan.madeRoles.find(({ role }) => role.id === id)?.holder;
    return why ? [{ why, paths: [placeOf(holder ?? resource)] }] : [];
  });

  const named = new Set(after.order().unknown);
  forEachReference(shallowCopy(after.output, ['Resources']), (name) => named.add(name));
  const gone = [...named].flatMap((name) =>
    after.context.stack.referredTo(name) ? [] : (before.context.stack.referredTo(name) ?? []),
  );
  const wereEmpty = emptyPolicies(before);
  return [
    ...changes,
    ...[...emptyPolicies(after)]
      .filter((id) => !wereEmpty.has(id))
      .map((id) => ({ why: `${id} would be left with no statement, which AWS refuses`, paths: [['Resources', id]] })),
    ...gone.map((each) => ({ why: `the template refers to ${each.id} elsewhere`, paths: [placeOf(each)] })),
  ];
}

function changeOf(id: string, before: Deployment, after: Deployment, mayChange: boolean): string | undefined {
  const [old, now] = [before.context.stack.get(id), after.context.stack.get(id)];
  if (now && after.order().before(id).has(id) && !before.order().before(id).has(id)) {
    return CLOSES_CYCLE;
  }
  // Published versions and other accounts hold a role's ARN, which comes from its logical ID.
  if (!now) return old && isRemovablePolicy(old.type) ? undefined : `${id} would be deleted`;
  if (!old) return isIam(now.type) ? undefined : `${id} would be added`;

  if (old.type !== now.type) return `the logical ID ${id} would go to a resource of another type`;
  const isSame = mayChange || old.declaration === now.declaration || substanceOf(old) === substanceOf(now);
  return isSame ? undefined : `${id} would change`;
}

/** For each resource that writes the whole policy of others, which those are. */
function guardedByPolicy({ policies, context }: Deployment): Map<string, string> {
  const whole = policies().filter(({ holder }) => replacesWholePolicy(holder.type));
  const nameOf = ({ resource, value }: Attachment) => resource?.id ?? context.texts.show(value);
  return new Map(whole.map(({ holder, attachments }) => [holder.id, attachments.map(nameOf).join()]));
}

/** Such a resource cannot be deleted, so an edit that takes out its statements relies on a connector to fill it. */
function emptyPolicies({ policies }: Deployment): Set<string> {
  const empty = policies().filter(({ statements, unread }) => statements.length === 0 && unread.length === 0);
  return new Set(empty.filter(({ holder }) => replacesWholePolicy(holder.type)).map(({ holder }) => holder.id));
}

/** The resource less its policies, which are compared as access. */
function substanceOf({ type, declaration }: Resource): string {
  if (!declaration || (isIam(type) && type !== ROLE)) return '';

  const policies = ['Policies', POLICY_PLACES[type]?.document ?? ''];
  const ofRole = type === ROLE ? ['ManagedPolicyArns', 'Description'] : [];
  const Properties = shallowCopy(
    asObject(declaration.Properties),
    type.startsWith('AWS::') ? [...policies, ...ofRole] : [],
  );
  if (type === ROLE) Properties.Path ??= '/';
  return JSON.stringify({ ...shallowCopy(declaration, BOOKKEEPING), Properties }, canonical);
}

/** The macro names a role that it makes in its own spelling, and last among the properties. */
function canonical(key: string, value: Json): Json {
  if (key === 'Fn::GetAtt' && Array.isArray(value) && value.every((each) => typeof each === 'string')) {
    return value.join('.');
  }
  if (!isObject(value)) return value;

  const text = value['Fn::Sub'];
  const [, attribute] = (typeof text === 'string' && /^\$\{(\w+\.\w+)\}$/.exec(text)) || [];
  if (attribute) return { 'Fn::GetAtt': attribute };
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
