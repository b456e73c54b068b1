import { POLICY_PLACES } from '../../catalog/iam/resource-policies';
import type { PolicyResourceType } from '../../catalog/push-spec';
import { findDeclaredPolicies } from '../../emit/policies/declared-policies';
import { isTargetPolicy } from '../../emit/policies/policy';
import { samCopies } from '../../emit/policies/sam-copies';
import type { Target } from '../../emit/policies/target';
import { targetName } from '../../emit/policies/target';
import { Scope } from '../../read/iam/scope';
import { guardHolds } from '../../read/template/evaluate-condition';
import { attributesOf } from '../../resolve/grants/grant';
import type { NonEmpty } from '../../support/collections';
import { append, uniqueBy } from '../../support/collections';
import type { Formula } from '../../support/conditions/formula';
import { canHold, whenAll } from '../../support/conditions/formula';
import type { Guard } from '../../support/conditions/guard';
import { both } from '../../support/conditions/guard';
import type { JsonObject } from '../../support/json';
import { own, valueAt } from '../../support/json';
import { arnOf } from '../explain/describe-end';
import type { Deployment } from '../iam/deployment';
import type { Clearing, Hazard } from './difference';

/** An update deletes last, and deleting a policy resource clears its target even if another has just written it. */
export function clearedPolicies(oldSide: Deployment, nextSide: Deployment): Clearing[] {
  const [before, after] = [policiesOnTargets(oldSide), policiesOnTargets(nextSide)];
  const remaining = new Set(after.map(({ id }) => id));
  const onSameTarget = byTarget(after);

  const all = before.flatMap((old): Clearing[] => {
    const { id, target, isKept, isDormant } = old;
    const successors = onSameTarget(old).filter((each) => isDormant || !each.isDormant);
    const [successor] = successors;
    const staysDormant = isDormant && !successors.some((each) => each.isDormant || isNew(each, before));
    if (!successor || staysDormant || successors.some((each) => each.id === id)) return [];

    const clearing = { target, removed: id, replacement: successor.id };
    if (successor.isExclusive && isNew(successor, before)) return [{ ...clearing, fails: true, fix: keepId(id) }];

    // Retaining does not help a policy that stays in the stack and only drops the target.
    const dropsTarget = remaining.has(id) && !after.some((each) => each.id === id && each.isDormant);
    return isKept && !dropsTarget ? [] : [{ ...clearing, fix: fixFor(old, successor, dropsTarget) }];
  });
  return uniqueBy([...all, ...replacedOutside(before, after)], ({ target, removed }) => `${target} ${removed}`);
}

/** Two resources that come to write one policy. Whichever is written last takes the other's place. */
export function rivalPolicies(oldSide: Deployment, nextSide: Deployment): Hazard[] {
  const rivalsIn = (side: Deployment) => {
    // The macro gives the same statements to all that it writes or joins.
    const own = policiesOnTargets(side).filter(
      ({ id, isSams, isDormant }) => !isDormant && (isSams || !side.plan.policyFor(id)),
    );
    const declared = own.filter(({ id }) => side.source.stack.get(id));
    const onSameTarget = byTarget(declared);
    return declared.flatMap((one) =>
      onSameTarget(one)
        .filter((other) => one.id < other.id && canHold(whenAll([one.when, other.when])) !== false)
        .map((other) => ({ pair: `${one.id} and ${other.id}`, target: one.target, id: other.id })),
    );
  };

  const rivals = rivalsIn(nextSide);
  const known = new Set(rivals.length > 0 ? rivalsIn(oldSide).map(({ pair }) => pair) : []);
  return rivals
    .filter(({ pair }) => !known.has(pair))
    .map(({ pair, target, id }) => ({
      kind: 'rival-policies',
      resource: id,
      message: `${pair} both write the policy of the ${target}, so only one of them stays in force.`,
      fix: 'Put their statements in one policy, or give inline policies different names.',
    }));
}

function byTarget(policies: PolicyOnTarget[]): (policy: PolicyOnTarget) => PolicyOnTarget[] {
  const byKey = new Map<string, NonEmpty<PolicyOnTarget>>();
  for (const policy of policies) for (const key of policy.targetKeys) append(byKey, key, policy);
  return ({ targetKeys }) => [...new Set(targetKeys.flatMap((key) => byKey.get(key) ?? []))];
}

/** The first policy resource on a target from outside takes the place of whatever its owner or other stacks wrote. */
function replacedOutside(before: PolicyOnTarget[], after: PolicyOnTarget[]): Clearing[] {
  const written = new Set(before.flatMap(({ targetKeys }) => targetKeys));
  return after
    .filter(({ isOutside, targetKeys }) => isOutside && !targetKeys.some((key) => written.has(key)))
    .map(({ id, target, isExclusive }) => ({
      target,
      removed: '',
      replacement: id,
      ...(isExclusive && { fails: true }),
      fix: `Grant this in the stack that owns the ${target}, unless it has no policy and no other stack will write one.`,
    }));
}

const isNew = ({ id }: PolicyOnTarget, before: PolicyOnTarget[]) => !before.some((each) => each.id === id);

const keepId = (id: string) => `Declare the target's policy under the logical ID ${id}.`;

function fixFor({ id, isSams, isInline }: PolicyOnTarget, successor: PolicyOnTarget, dropsTarget: boolean): string {
  if (isInline) return `Give ${successor.id} another PolicyName, or keep the policy in ${id}.`;
  if (dropsTarget) return `Keep the target in ${id}, or move it in two updates and accept a gap between them.`;
  if (isSams) return 'Deploy once with KeepSamLogicalIds: true and the connectors unchanged.';

  const isRespelt = [id, successor.id].every((each) => each.endsWith('ConnectorPolicy'));
  if (isRespelt) return `Write the target as before, or first deploy its connectors with DeletionPolicy: Retain.`;
  if (id.endsWith('ConnectorPolicy')) return keepId(id);
  return `Keep the logical ID ${id}, or first deploy it with DeletionPolicy: Retain.`;
}

/** A policy resource as deployed on one target that holds a single policy. */
interface PolicyOnTarget {
  id: string;
  /** Such as `queue Jobs`. */
  target: string;
  /** Two policies are on one target if they share one of these. */
  targetKeys: string[];
  /** CloudFormation leaves its policy in place when it goes from the stack. */
  isKept: boolean;
  /** The target is not in the template, so another stack may have written its policy. */
  isOutside: boolean;
  /** The target is one inline policy of a role, user or group. */
  isInline?: boolean;
  /** SAM made it from a connector. */
  isSams: boolean;
  /** It fails to create where the target has a policy already. */
  isExclusive: boolean;
  /** It is not deployed with the parameters' defaults. */
  isDormant: boolean;
  when: Formula;
}

interface How {
  isSams?: boolean;
  /** By default, the type that the macro generates. */
  resourceType?: PolicyResourceType;
}

function policiesOnTargets(side: Deployment): PolicyOnTarget[] {
  const planned = policiesOfMacrosTargets(side);
  const known = new Set(planned.map(({ id }) => id));
  return [...planned, ...otherWholePolicies(side).filter(({ id }) => !known.has(id))];
}

/** A secret or a stream holds one policy too, and a role one inline policy of each name. */
function otherWholePolicies({ policies, context, scope, output }: Deployment): PolicyOnTarget[] {
  return policies().flatMap(({ form, holder, path, guard, attachments }) => {
    const entry = form === 'inline' ? valueAt(output, path) : form === 'attached' ? holder.properties : undefined;
    const name = own(entry, 'PolicyName');
    if (name === undefined && !POLICY_PLACES[holder.type]?.guards) return [];

    return attachments.map((attachment) => {
      const { resource, value, type } = attachment;
      const shown = `${context.catalog.kindOf(type)?.label ?? 'resource'} ${resource?.id ?? context.texts.show(value)}`;
      const deployed = both(guard, attachment.guard);
      return {
        id: holder.id,
        target: name === undefined ? shown : `${shown} that is named ${context.texts.show(name)}`,
        targetKeys: [`${type} ${resource?.id ?? scope.keyOf(value)} ${scope.keyOf(name ?? '')}`],
        isKept: form !== 'inline' && isRetained(holder.declaration),
        isOutside: name === undefined && !resource,
        isInline: name !== undefined,
        isSams: false,
        isExclusive: false,
        isDormant: guardHolds(deployed, context) === false,
        when: scope.when(deployed),
      };
    });
  });
}

/** Those of queues, topics and buckets come from the plan, which knows the logical IDs that SAM would give them. */
function policiesOfMacrosTargets({
  source: context,
  plan,
  scope,
  settings: { isBySam },
}: Deployment): PolicyOnTarget[] {
  const present = new Scope(context);
  const found: PolicyOnTarget[] = [];
  const add = (id: string, target: Target, guard: Guard, isKept: boolean, how: How = {}) => {
    if (canHold(scope.when(guard)) === false) return;

    const { address, place, spec } = target;
    const { isSams = false, resourceType = spec.resourceTypes[0] } = how;
    const arn = arnOf(address, place, context);
    const spellings = [address, arn].flatMap((value) => [scope.keyOf(value), present.keyOf(value)]);
    const identity = `${target.type} ${context.texts.stableText(place.identity)}`;
    found.push({
      id,
      target: `${target.type} ${targetName(target, context)}`,
      targetKeys: [identity, ...spellings],
      isKept,
      isOutside: !place.resource,
      isSams,
      isExclusive: !!resourceType.isExclusive,
      isDormant: present.holds(guard) === false,
      when: scope.when(guard),
    });
  };

  const joined = plan.policies.filter(isTargetPolicy).flatMap((policy) => policy.joined);
  const existing = new Map(joined.map(({ resource, exists }) => [resource.id, exists]));
  for (const { resource, entries, resourceType } of findDeclaredPolicies(context)) {
    const guard = (!isBySam && existing.get(resource.id)) || resource.guard;
    for (const entry of entries)
      add(resource.id, entry, both(guard, entry.guard), isRetained(resource.declaration), { resourceType });
  }

  for (const policy of plan.policies.filter(isTargetPolicy)) {
    for (const target of policy.targets) {
      const isKept = target.grants.every((grant) => isRetained(attributesOf(grant)));
      if (!isBySam && policy.joined.length === 0) add(policy.id, target, target.guard, isKept);

      for (const grant of isBySam ? target.grants : []) {
        add(grant.id, target, grant.guard, isRetained(attributesOf(grant)), { isSams: true });
      }
    }
    for (const { grant, target } of isBySam ? [] : samCopies(policy, context))
      add(grant.id, target, target.guard, true);
  }
  return found;
}

export const isRetained = (attributes: JsonObject | undefined) =>
  typeof attributes?.DeletionPolicy === 'string' && attributes.DeletionPolicy.startsWith('Retain');
