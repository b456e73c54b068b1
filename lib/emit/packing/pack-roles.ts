import { PASSED_ATTRIBUTES } from '../../read/connectors/keys';
import type { Context } from '../../read/context';
import type { Role } from '../../read/identity/identity';
import { valuesAt } from '../../read/template/branches';
import { ifOperands, isGiven, nameIn } from '../../read/template/intrinsics';
import type { RoleGrant } from '../../resolve/grants/grant';
import { attributesOf, originOf } from '../../resolve/grants/grant';
import { readRole, showRole } from '../../resolve/roles/role';
import type { NonEmpty } from '../../support/collections';
import { compareNames, flatMap, groupBy, remember } from '../../support/collections';
import { counted } from '../../support/diagnostics/wording';
import type { Json } from '../../support/json';
import type { Order } from '../order/plan-order';
import type { Policy, RolePolicy } from '../policies/policy';
import type { Bin, PackedPolicy } from './bins';
import { clausesOf, fillBins } from './bins';
import { Sizer } from './sizer';

/** Assumed in turn until the policies fit. The first is the longest name that a stack can have. */
const STACK_NAME_LENGTHS = [128, 64, 32, 8];
const SAFE_STACK_NAME_LENGTH = 64;

/** For each role past its quota, packs our policies into fewer. Returns what each packed one has become part of. */
export function packRoles(policies: Policy[], order: Order, context: Context): Map<Policy, RolePolicy> {
  const packedInto = new Map<Policy, RolePolicy>();
  const ofRoles = policies.filter((policy) => policy.type === 'role');
  const countAttached = attachedPolicyCounter(context);
  const roomFor = (same: NonEmpty<RolePolicy>) =>
    context.options.MaxPoliciesPerRole - countAttached(same[0].grants[0].role);
  const crowded = [...groupBy(ofRoles, (policy) => policy.grants[0].role.identity).values()].filter(
    (same) => same.length > roomFor(same),
  );
  if (crowded.length === 0) return packedInto;
  const sizers = STACK_NAME_LENGTHS.map((length) => ({ length, sizer: new Sizer(length, context) }));
  const awaited = new Set(order.waits.map(({ on }) => on));
  for (const same of crowded) same.sort(byId);
  // Packing one role can constrain the next, so their order must not depend on the template's.
  for (const same of crowded.sort((a, b) => byId(a[0], b[0]))) {
    // What refers to a policy, to attach it to another role say, must not get more than that policy.
    const movable = same.filter(({ id }) => !context.referenced.has(id));
    const room = roomFor(same) - (same.length - movable.length);
    const isAwaited = movable.some(({ id }) => awaited.has(id));
    const groups = groupsOf(movable, isAwaited ? order.graph.levels(new Set(movable.map(({ id }) => id))) : undefined);
    for (const bin of bestFit(groups, room, sizers, same, context)) {
      const members = bin.members.sort(byId);
      const packed = pack(bin, context);
      for (const member of members) packedInto.set(member, packed);
      if (isAwaited)
        order.graph.merge(
          packed.id,
          members.slice(1).map(({ id }) => id),
        );
    }
  }
  return packedInto;
}

const byId = (a: Policy, b: Policy) => compareNames(a.id, b.id);

/** The items that may share a policy, each group in order of shape so that statements which merge meet. */
function groupsOf(policies: RolePolicy[], levels: Map<string, number> | undefined): PackedPolicy[][] {
  const groups = groupBy(policies, ({ id, grants }) => {
    const attributes = attributesOf(grants[0]);
    return JSON.stringify([levels?.get(id), ...PASSED_ATTRIBUTES.map((name) => attributes[name])]);
  });
  return [...groups.values()].map((group) => {
    const items = group.map((policy) => ({ policy, clauses: clausesOf(policy.grants[0]) }));
    return flatMap(groupBy(items, ({ clauses }) => clauses[0]?.shape).values(), (same) => same);
  });
}

function bestFit(
  groups: PackedPolicy[][],
  room: number,
  sizers: { length: number; sizer: Sizer }[],
  same: NonEmpty<RolePolicy>,
  context: Pick<Context, 'options' | 'reporter' | 'texts'>,
): Bin[] {
  const { reporter, options } = context;
  const [grant] = same[0].grants;
  const role = showRole(grant.role, context);
  const fix = 'Raise MaxPoliciesPerRole as far as the IAM quota of the account (20 by default), or split the role.';
  for (const { length, sizer } of room < 0 ? [] : sizers) {
    const bins = fillBins(groups, room, sizer);
    if (!bins) continue;
    if (length < SAFE_STACK_NAME_LENGTH) {
      const message = `The policies of ${role} fit only if the stack's name has no more than about ${length} characters.`;
      reporter.report('policy-near-quota', originOf(grant), message, fix);
    }
    return bins;
  }
  const others = options.MaxPoliciesPerRole - room;
  const message = `Even packed, ${counted(same.length, 'grant')} do not fit on ${role}: MaxPoliciesPerRole is ${options.MaxPoliciesPerRole}, and it has ${others} already.`;
  reporter.report('role-quota', originOf(grant), message, fix);
  return [];
}

/** A packed policy takes the ID of its first member, so that crossing the threshold updates that one in place. */
function pack({ members, merged }: Bin, { conditions }: Pick<Context, 'conditions'>): RolePolicy {
  const [first] = members;
  if (members.length === 1) return first;
  const grants = members.map((member) => member.grants[0]) as NonEmpty<RoleGrant>;
  const packed = [...merged.values()].map(({ clause: { actions, condition, guard }, resources }) => ({
    actions,
    resources: [...resources.values()],
    condition,
    guard,
    reason: undefined,
  }));
  return { type: 'role', id: first.id, guard: conditions.anyOf(grants.map(({ guard }) => guard)), grants, packed };
}

/** Returns a function that counts the managed policies which a role has without ours. */
export function attachedPolicyCounter(
  context: Pick<Context, 'catalog' | 'environment' | 'locator' | 'stack' | 'texts'>,
): (role: Role) => number {
  const attachedFromOutside = new Map<string, Set<string>>();
  for (const policy of context.stack.ofType('AWS::IAM::ManagedPolicy')) {
    for (const { value } of valuesAt(policy.properties.Roles, '*')) {
      const role = readRole(value, 'name', context);
      if (role) remember(attachedFromOutside, role.identity, () => new Set()).add(policy.id);
    }
  }
  return ({ identity, resource }) =>
    (attachedFromOutside.get(identity)?.size ?? 0) + mostItems(resource?.properties.ManagedPolicyArns, context);
}

/** The most items that a list can have, whatever the conditions. */
function mostItems(list: Json | undefined, context: Pick<Context, 'environment'>): number {
  if (!isGiven(list)) return 0;
  if (Array.isArray(list)) return list.reduce<number>((sum, item) => sum + mostItems(item, context), 0);
  const operands = ifOperands(list);
  if (operands) return Math.max(mostItems(operands[1], context), mostItems(operands[2], context));
  const split = valuesAt(list, 'Fn::Split.*')[1]?.value;
  return context.environment.valueOf(nameIn(split ?? list) ?? '')?.split(',').length ?? 1;
}
