/** The words for a statement and for who has it, whoever wrote it. */

import { INSTANCE_PROFILE } from '../../catalog/iam/role-properties';
import type { Plan } from '../../emit/plan-output';
import type { Context } from '../../read/context';
import type { Role } from '../../read/identity/identity';
import { functionOf } from '../../read/template/intrinsics';
import type { Statement } from '../../resolve/grants/grant';
import { remember } from '../../support/collections';
import { both, type Guard } from '../../support/conditions/guard';
import { asList, isObject, type JsonObject } from '../../support/json';
import { showConstraint } from '../iam/constraints';
import { type Grantee, showGrantee } from '../iam/rights';
import { RoleHolders } from '../iam/role-holders';
import { describeResource } from './describe-end';
import type { EndDescription, PrincipalDescription, StatementDescription } from './description';

type Reads = Pick<Context, 'conditions' | 'texts'>;

/** `outer` is the guard of the grant in which the statement stands. */
export function describeStatement(
  statement: Omit<Statement, 'reason'> & Partial<Statement>,
  outer: Guard,
  context: Reads,
): StatementDescription {
  const { actions, resources, condition, guard, reason } = statement;
  return {
    actions: [...actions],
    resources: resources.map((resource) => context.texts.show(resource)),
    constraints: describeConstraints(condition ?? {}, context),
    ...describeGuard(both(outer, guard), context),
    ...(reason && { reason }),
  };
}

function describeConstraints(condition: JsonObject, { texts }: Reads): string[] {
  return Object.entries(condition).flatMap(([operator, tests]) => {
    if (!isObject(tests) || functionOf(tests)) return [`${operator} ${texts.show(tests)}`];

    return Object.entries(tests).map(([key, values]) => {
      const shown = asList(values).map((value) => texts.show(value));
      return showConstraint(operator, key, shown);
    });
  });
}

export function describeGuard(guard: Guard, { conditions }: Pick<Context, 'conditions'>): { condition?: string } {
  return guard.length === 0 ? {} : { condition: conditions.describe(guard) };
}

/** Describes who has a grant, and for a role the resources that act with it. */
export class PrincipalWords {
  private readonly made: Set<string>;
  private readonly usersByRole = new Map<Role['identity'], EndDescription[]>();

  constructor(
    { madeRoles }: Pick<Plan, 'madeRoles'>,
    private readonly context: Context,
    private holders?: RoleHolders,
  ) {
    this.made = new Set(madeRoles.map(({ role }) => role.id));
  }

  describe(grantee: Grantee): PrincipalDescription {
    const name = showGrantee(grantee, this.context);
    if (grantee.type !== 'role') return { type: grantee.type, name };

    const usedBy = this.usersOf(grantee.role);
    return { type: 'role', name, ...(this.made.has(name) && { isMade: true }), ...(usedBy.length > 0 && { usedBy }) };
  }

  /** An instance profile only hands its role on, so it is named only where the template has no instance for it. */
  usersOf(role: Role): EndDescription[] {
    return remember(this.usersByRole, role.identity, () => {
      this.holders ??= new RoleHolders(this.context);
      const all = this.holders.resourcesWith(role);
      const acting = all.filter(({ type }) => type !== INSTANCE_PROFILE);
      return (acting.length > 0 ? acting : all).map((user) => describeResource(user, this.context));
    });
  }
}
