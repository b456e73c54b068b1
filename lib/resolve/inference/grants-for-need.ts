import type { Context } from '../../read/context';
import type { Role } from '../../read/identity/identity';
import { flatMap } from '../../support/collections';
import { both, type Guard, isPossible } from '../../support/conditions/guard';
import { quote } from '../../support/diagnostics/wording';
import type { Connection, Grant, RoleGrant, ServiceGrant } from '../grants/grant';
import type { GrantBudget } from '../grants/grant-budget';
import { serviceGrants } from '../grants/service-grants';
import { statementsOf } from '../grants/statements';
import { mergeSameRoles, type RoleValue, roleOf } from '../roles/resolve-roles';
import type { RoleProperty } from '../roles/role-properties';
import { isLeftOut } from '../roles/role-properties';
import { inferredName } from './inferred-name';
import type { Need, Problem } from './need';
import type { Principals } from './principals';
import { isSamsToGrant } from './principals';

/** The grants that meet one need, whatever else the template grants. */
export function grantsForNeed(
  need: Need,
  principals: Principals,
  budget: GrantBudget,
  context: Context,
): Grant[] | Problem {
  budget.spend(1);
  const byRole =
    principals.roleProperties.length > 0 ? roleGrantsFor(need, principals.roleProperties, budget, context) : [];
  if ('cause' in byRole) return byRole;

  const pushed =
    principals.pushes.length > 0 ? pushGrantsFor(need, context.conditions.anyOf(principals.pushes), context) : [];
  if ('cause' in pushed) return pushed;
  return [...byRole, ...pushed].filter(({ guard }) => isPossible(guard));
}

function roleGrantsFor(
  need: Need,
  roleProperties: RoleProperty[],
  budget: GrantBudget,
  context: Context,
): RoleGrant[] | Problem {
  const { actor, target, reach } = need;
  const roles = rolesIn(roleProperties, context);
  if ('cause' in roles || !reach.access) return 'cause' in roles ? roles : [];

  const { access } = reach;
  const needed = statementsOf([access], target, budget, context);
  if ('cause' in needed) return { cause: needed.cause };

  const connection = connectionFor(need, inferredName(need, needed, context), need.guard);
  return flatMap(roles, (role): RoleGrant[] => {
    const statements = isSamsToGrant(need) && role.resource?.owner ? [] : needed;
    const keyActions = access.keyActions ?? [];
    if (statements.length === 0 && keyActions.length === 0) return [];

    const id = `${connection.cause.name}Policy`;
    return [
      {
        to: 'role',
        connection,
        id,
        target,
        guard: both(need.guard, role.guard),
        role,
        holder: actor,
        statements,
        keyActions,
      },
    ];
  });
}

function rolesIn(
  roleProperties: RoleProperty[],
  context: Pick<
    Context,
    'catalog' | 'conditions' | 'environment' | 'locator' | 'reporter' | 'stack' | 'texts' | 'uses'
  >,
): Role[] | Problem {
  const roles: Role[] = [];
  for (const roleProperty of roleProperties.filter((each) => !isLeftOut(each)) as (RoleProperty & RoleValue)[]) {
    const role = roleOf(roleProperty, context);
    if (role && !role.isForeign) roles.push(role);
    else {
      const doubt = role ? 'is in another account' : 'has a name that cannot be known';
      return { cause: `its role, ${quote(context.texts.show(roleProperty.value))}, ${doubt}`, actions: undefined };
    }
  }
  return roles.length > 1 ? mergeSameRoles(roles, context) : roles;
}

function pushGrantsFor(
  need: Need,
  guard: Guard,
  context: Pick<Context, 'catalog' | 'conditions' | 'fragment' | 'reporter' | 'stack' | 'texts'>,
): ServiceGrant[] | Problem {
  const { actor, target } = need;
  const pair = context.catalog.profilesOf(actor.kind, target.kind).service;
  if (!pair) return { cause: `no policy is known that lets this ${actor.kind.label} reach a ${target.kind.label}` };

  const connection = { ...connectionFor(need, inferredName(need, undefined, context), guard), permissions: ['Write'] };
  const grants = serviceGrants(connection, pair, context);
  return isSamsToGrant(need) ? grants.map((grant) => ({ ...grant, isForKeyOnly: true })) : grants;
}

function connectionFor({ use, origin, actor, target }: Need, name: string, guard: Guard): Connection {
  return {
    cause: { kind: 'use', name, origin },
    source: actor,
    destination: target,
    permissions: [],
    guard,
    suffix: '',
    uses: [use],
  };
}
