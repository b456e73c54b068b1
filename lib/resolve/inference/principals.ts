import type { Context } from '../../read/context';
import { SAM_PREFIX } from '../../read/template/stack';
import type { Guard } from '../../support/conditions/guard';
import type { RoleProperty } from '../roles/role-properties';
import { isLeftOut, rolePropertiesOfUse } from '../roles/role-properties';
import type { AnyNeed, Need } from './need';

/** Who is granted a use: the service, or a role. With `Fn::If` around a rule target's role it is both, each under its own guard. */
export interface Principals {
  /** When the actor's service pushes. */
  pushes: Guard[];
  roleProperties: RoleProperty[];
}

export function principalsFor(need: AnyNeed, context: Pick<Context, 'locator' | 'texts'>): Principals {
  const { use, actor, guard } = need;
  const reaches = need.problem ? use.reaches : [need.reach];
  const mayPush = reaches.some(({ pushes }) => pushes) && !crossesAccounts(need, context);
  const takesRole = !mayPush || (!!use.role && reaches.some(({ access }) => access));
  if (!takesRole) return { pushes: [guard], roleProperties: [] };
  if (!mayPush) return { pushes: [], roleProperties: rolePropertiesOfUse(use, actor?.resource, guard, context) };

  // Only a role beside the target takes the place of the target's own policy.
  const role = use.role && 'spec' in use.role ? { ...use.role, or: undefined } : use.role;
  const roleProperties = rolePropertiesOfUse({ ...use, role }, actor?.resource, guard, context);
  return {
    pushes: roleProperties.filter(isLeftOut).map((roleProperty) => roleProperty.guard),
    roleProperties: roleProperties.filter((roleProperty) => !isLeftOut(roleProperty)),
  };
}

function crossesAccounts(need: AnyNeed, { locator, texts }: Pick<Context, 'locator' | 'texts'>): boolean {
  const account = !need.problem && need.reach.takesRoleAcrossAccounts ? need.target.values.Account : undefined;
  return account !== undefined && locator.isForeign({ Account: texts.preview(texts.flatten(account)) }, 'Account');
}

/** Whether SAM grants this use itself, provided that it also makes the role. */
export function isSamsToGrant({ use }: Pick<Need, 'use'>): boolean {
  const { resource, givenBySam } = use;
  return !!givenBySam && (!!resource.owner || resource.type.startsWith(SAM_PREFIX));
}
