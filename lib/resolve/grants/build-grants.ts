import type { Permission } from '../../catalog/types';
import type { Context } from '../../read/context';
import { both, isPossible } from '../../support/conditions/guard';
import type { GrantRequest, RoleGrantRequest } from '../connections/grant-request';
import { type End, withWholeArn } from '../ends/end';
import { reportMistake } from '../mistake';
import { resolveRoles } from '../roles/resolve-roles';
import { checkKeysApply } from './check-connection';
import type { Connection, Grant, RoleGrant } from './grant';
import type { GrantBudget } from './grant-budget';
import { serviceGrants } from './service-grants';
import { keyActionsOf, statementsOf } from './statements';

/** The grants that the written connectors ask for. */
export function buildGrants(requests: GrantRequest[], budget: GrantBudget, context: Context): Grant[] {
  const grants: Grant[] = [];
  for (const request of requests) {
    const built =
      request.by === 'role'
        ? roleGrants(request, budget, context)
        : serviceGrants(request.connection, request.pair, context);
    for (const grant of built) {
      if (isPossible(grant.guard)) grants.push(grant);
      else if (!isPossible(grant.connection.guard)) warnNeverApplies(grant.connection, context);
    }
  }
  return grants;
}

function warnNeverApplies(
  { destination, guard }: Connection,
  { reporter, conditions }: Pick<Context, 'conditions' | 'reporter'>,
): void {
  const message = `Nothing is granted, because it would take: ${conditions.describe(guard)}.`;
  const fix = 'Check the conditions of the connector and its ends.';
  reporter.report('never-applies', destination.written.origin, message, fix);
}

/** One grant for each role that the holder may have. */
function roleGrants(request: RoleGrantRequest, budget: GrantBudget, context: Context): RoleGrant[] {
  const { connection, holder, target, permissions } = request;
  const keysApply = checkKeysApply(connection, target, holder, permissions.every(takesPrefix), context);
  const roles = resolveRoles(request, target, context);
  if (!keysApply) return [];

  // A poller's permissions derive the stream's ARN from the table's.
  const reached = target === connection.source ? withWholeArn(target) : target;
  const statements = statementsOf(permissions, reached, budget, context);
  if ('cause' in statements) return reportMistake(statements, context.reporter) ?? [];
  if (!request.isPermitted || !roles) return [];

  if (request.sourceNeeds) warnOfMissingProperty(connection.source, request.sourceNeeds, context);
  budget.spend(roles.length - 1);

  const keyActions = keyActionsOf(permissions);
  return roles.map((role, index) => {
    const id = `${connection.cause.name}Policy${connection.suffix}${index === 0 ? '' : `Role${index + 1}`}`;
    const guard = both(connection.guard, role.guard);
    return { to: 'role', connection, id, target, guard, role, holder, statements, keyActions };
  });
}

const takesPrefix = (permission: Permission) => permission.withPrefix !== undefined;

function warnOfMissingProperty(
  { resource, written }: End,
  property: string,
  { reporter }: Pick<Context, 'reporter'>,
): void {
  if (!resource || resource.properties[property] !== undefined) return;
  const message = `${resource.id} has no ${property}, so there is nothing to poll.`;
  reporter.report('missing-property', written.origin, message, `Set ${property}, on a type that has it.`);
}
