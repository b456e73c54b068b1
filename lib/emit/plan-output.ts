import type { Context } from '../read/context';
import type { Declarations } from '../read/template/read-stack';
import type { Grant } from '../resolve/grants/grant';
import type { GrantsAndRoles } from '../resolve/resolve-access';
import { findKeyUses, type KeyUse, withoutKeyCycles } from './key-policies/service-key-access';
import { type Order, planOrder } from './order/plan-order';
import { packRoles } from './packing/pack-roles';
import { planPolicies } from './policies/plan-policies';
import { underTargetCondition } from './policies/plan-target-policies';
import type { Policy } from './policies/policy';

/** All that is decided before anything is written. */
export interface Plan extends Pick<GrantsAndRoles, 'connectors' | 'madeRoles' | 'filledRoles'> {
  /** As they are written: one whose source has to wait for it names that source by text. */
  grants: Grant[];
  policies: Policy[];
  keyUses: KeyUse[];
  order: Order;
  /** The policy that a logical ID has ended up in: its own, or the one that it was merged or packed into. */
  policyFor(id: string): Policy | undefined;
}

export function planOutput(access: GrantsAndRoles, declarations: Declarations, context: Context): Plan {
  const { connectors, madeRoles, filledRoles, budget } = access;
  const guarded = access.grants.map((grant) => underTargetCondition(grant, context));
  const planned = { grants: guarded, policies: planPolicies(guarded, connectors, context) };
  const { order, grants, policies: separate } = planOrder(planned, declarations, connectors, context);
  const keyUses = withoutKeyCycles(findKeyUses(grants, budget, context), order.graph, context);

  const packedInto = packRoles(separate, order, context);
  const final = (policy: Policy) => packedInto.get(policy) ?? policy;
  const policies = packedInto.size === 0 ? separate : [...new Set(separate.map(final))];
  const policyFor = (id: string) => {
    const policy = order.index.withId(id);
    return policy && final(policy);
  };
  return { connectors, grants, madeRoles, filledRoles, policies, keyUses, order, policyFor };
}
