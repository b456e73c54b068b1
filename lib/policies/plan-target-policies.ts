import { append, compareNames, groupBy, type NonEmpty } from '../collections';
import { both } from '../conditions/guard';
import type { Context } from '../context';
import { quote } from '../diagnostics/wording';
import { originOf, type ServiceGrant } from '../grants/grant';
import { type DeclaredPolicy, findDeclaredPolicies } from './declared-policies';
import { readDocument } from './document';
import type { CoveredTarget, Host, TargetPolicy } from './policy';
import { policyIdOf, type Target, type TargetType, targetName, targetOf } from './target';

type Reached = Target & { grants: NonEmpty<ServiceGrant> };

/** A queue or topic holds one policy, so all its grants go into one: the template's own where it has one. */
export function planTargetPolicies(grants: ServiceGrant[], context: Context): TargetPolicy[] {
  const declaredByTarget = new Map<string, NonEmpty<DeclaredPolicy>>();
  for (const declared of findDeclaredPolicies(context)) {
    for (const { key } of declared.entries) append(declaredByTarget, key, declared);
  }
  const planned = reachedTargets(grants, context).flatMap((target) => {
    const declared = new Set([target.key, target.addressKey].flatMap((key) => declaredByTarget.get(key) ?? []));
    const hosts = hostsAmong([...declared], target, context);
    return hosts ? [{ target: cover(target, hosts, context), hosts }] : [];
  });
  const byPolicy = groupBy(planned, ({ target, hosts }) => hosts[0]?.resource ?? target);
  return [...byPolicy.values()].map((group) => {
    const [{ target, hosts }] = group;
    const targets = group.map((each) => each.target);
    return {
      type: target.type,
      id: hosts[0]?.resource.id ?? policyIdOf(target, context),
      guard: context.conditions.anyOf([...targets, ...hosts].map(({ guard }) => guard)),
      grants: targets.flatMap((each) => each.grants) as NonEmpty<ServiceGrant>,
      targets,
      hosts,
    };
  });
}

function reachedTargets(grants: ServiceGrant[], context: Context): Reached[] {
  const reached = new Map<string, Reached>();
  for (const grant of grants.toSorted((a, b) => compareNames(a.id, b.id))) {
    const target = targetOf(grant.target.kind.receives?.policy as TargetType, grant.target, context);
    // The URL may point at a resource of the stack where the ARN does not.
    if (target.place.resource) grant.guard = both(grant.guard, target.place.resource.guard);
    const known = reached.get(target.key);
    if (known) known.grants.push(grant);
    else reached.set(target.key, { ...target, grants: [grant] });
  }
  return [...reached.values()];
}

export const entriesFor = (declared: DeclaredPolicy, target: Target) =>
  declared.entries.filter(({ key }) => key === target.key || key === target.addressKey);

function cover(target: Reached, hosts: Host[], { conditions }: Context): CoveredTarget {
  const declared = hosts.flatMap((host) => entriesFor(host, target).map(({ guard }) => both(host.guard, guard)));
  return { ...target, guard: conditions.anyOf([...target.grants.map(({ guard }) => guard), ...declared]) };
}

/** The declared policies that the target's grants join; nothing after an error. */
function hostsAmong(declared: DeclaredPolicy[], target: Reached, context: Context): Host[] | undefined {
  const own = declared
    .filter(({ resource }) => !resource.owner)
    .sort((a, b) => compareNames(a.resource.id, b.resource.id));
  for (const { resource } of declared)
    if (resource.owner) warnOfSamRival(resource.id, resource.owner.id, target, context);
  if (own.length === 0 && !target.place.resource) warnOfOutsideTarget(target, context);
  const hosts: Host[] = [];
  for (const policy of own) {
    const document = readDocument(policy.resource.properties.PolicyDocument);
    const obstacle = document ? obstacleTo(policy, own, target, context) : UNREADABLE;
    if (document && !obstacle) hosts.push({ ...policy, document });
    else if (obstacle) {
      const message = `${policy.resource.id} is the policy of the same ${target.type}, and cannot be joined: ${obstacle[0]}.`;
      return context.reporter.report('unmergeable-policy', originOf(target.grants[0]), message, obstacle[1]);
    }
  }
  return hosts;
}

type Obstacle = [cause: string, fix: string];
const UNREADABLE: Obstacle = [
  'its statements are not in sight',
  'Write its PolicyDocument as a map with a list of statements.',
];

/** Joining must not bring the user's statements to a target, or to a time, that they did not apply to. */
function obstacleTo(
  policy: DeclaredPolicy,
  all: DeclaredPolicy[],
  target: Reached,
  context: Context,
): Obstacle | undefined {
  const fix = `Declare one policy for this ${target.type} alone.`;
  const listOf = ({ entries }: DeclaredPolicy) =>
    JSON.stringify(entries.map(({ key, guard }) => (entries.length > 1 ? [key, guard] : key)).sort());
  const [first = policy] = all;
  if (listOf(first) !== listOf(policy)) return [`${first.resource.id} is one too, with other targets`, fix];
  if (policy.entries.length === 1) return undefined;
  const entries = entriesFor(policy, target);
  const isListedWhenNeeded = target.grants.every((grant) =>
    entries.some(({ guard }) => context.conditions.implies(grant.guard, guard)),
  );
  return isListedWhenNeeded
    ? undefined
    : [`it lists the ${target.type} under a condition that the connector lacks`, fix];
}

function warnOfOutsideTarget(target: Reached, context: Context): void {
  const message = `This replaces the whole policy of ${quote(targetName(target, context))}, a ${target.type} outside the template.`;
  const fix = 'If it has statements to keep, declare them in a policy resource here, which the connector then joins.';
  for (const grant of target.grants) context.reporter.report('outside-policy-replaced', originOf(grant), message, fix);
}

function warnOfSamRival(id: string, owner: string, target: Reached, { reporter }: Context): void {
  const message = `For an event of ${owner}, SAM writes ${id} for the same queue. The two policies overwrite each other.`;
  const fix =
    'Declare the queue yourself, drop SqsSubscription or the generated dead-letter queue, and connect each sender.';
  for (const grant of target.grants) reporter.report('rival-sam-policy', originOf(grant), message, fix);
}
