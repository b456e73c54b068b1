/** Access that both templates give, and that may be missing for a moment while one turns into the other. */

import type { Role } from '../../read/identity/identity';
import { guardHolds } from '../../read/template/evaluate-condition';
import type { NonEmpty } from '../../support/collections';
import { groupBy } from '../../support/collections';
import type { Guard } from '../../support/conditions/guard';
import { describeArn, describeTarget } from '../explain/describe-end';
import type { Deployment } from '../iam/deployment';
import { isIdle } from '../iam/difference';
import { guardsResource } from '../iam/policy';
import type { Right } from '../iam/rights';
import { keyOfRole, showGrantee } from '../iam/rights';
import type { RoleHolder } from '../iam/role-holders';
import type { Lapse } from './difference';

interface MovedRight {
  right: Right;
  /** The resources that come to hold it. */
  to: string[];
  /** Where it moves with a resource to another role. */
  holder?: RoleHolder;
}

export function findLapses(old: Deployment, next: Deployment): Lapse[] {
  const moves = [...betweenPolicies(old, next), ...betweenRoles(old, next)];
  const alike = groupBy(moves, ({ right, holder }) => `${holder?.key ?? right.granteeKey} ${right.policy.holder.id}`);
  return [...alike.values()].map((same) => describeLapse(same, old));
}

/** The stack is taken to have the parameters' present values, since a lapse under any others would be guesswork. */
const isDeployed = (guard: Guard, { context }: Deployment) => guardHolds(guard, context) !== false;

const isHeldByRole = (right: Right, side: Deployment) =>
  right.grantee.type === 'role' &&
  right.effect === 'Allow' &&
  !guardsResource(right.policy) &&
  isDeployed(right.guard, side);

/** The resources whose policies give the right to this grantee. */
function giving(right: Right, granteeKey: string, side: Deployment): string[] {
  const rights = side
    .rights()
    .covering(right, { granteeKey })
    .map((cover) => cover.right);
  const idOf = (each: Right) => (side.settings.isBySam && side.causesOf(each)[0]?.grant.id) || each.policy.holder.id;
  return [...new Set(rights.filter(({ guard }) => isDeployed(guard, side)).map(idOf))];
}

function remains(id: string, next: Deployment): boolean {
  const resource = next.context.stack.get(id);
  return !!resource && isDeployed(resource.guard, next);
}

/**
 * An update rewrites the resources that stay in no set order, and deletes last. So a role's access is safe if a policy
 * that held it is deleted, keeps it, or waits for the one that takes it over.
 */
function betweenPolicies(old: Deployment, next: Deployment): MovedRight[] {
  const stays = (right: Right) =>
    next
      .rights()
      .equalTo(right)
      .some(({ policy, guard }) => policy.holder.id === right.policy.holder.id && isDeployed(guard, next));

  return old
    .rights()
    .all.filter((right) => !stays(right) && isHeldByRole(right, old) && !isIdle(right, old.rights()))
    .flatMap((right) => {
      const [from, to] = [giving(right, right.granteeKey, old), giving(right, right.granteeKey, next)];
      const waits = (id: string) => to.some((other) => next.order().before(id).has(other));
      const isSafe = to.some((id) => from.includes(id)) || from.some((id) => !remains(id, next) || waits(id));
      return to.length === 0 || isSafe ? [] : [{ right, to }];
    });
}

/** A resource that changes its role needs the access on the new one by then, and on the old one until then. */
function betweenRoles(old: Deployment, next: Deployment): MovedRight[] {
  const deployedIn = (side: Deployment) =>
    groupBy(
      side.holders().all.filter(({ guard }) => isDeployed(guard, side)),
      ({ key }) => key,
    );
  const successors = deployedIn(next);

  return [...deployedIn(old).values()].flat().flatMap((holder) => {
    const roles = (successors.get(holder.key) ?? []).flatMap(({ role }) => role ?? []);
    const [role] = roles;
    if (!holder.role || !role) return [];

    const [was, is] = [keyOfRole(holder.role, old.scope), keyOfRole(role, next.scope)];
    const isReplaced = was === is && isRoleReplaced(role, old, next);
    if (!isReplaced && roles.some((each) => keyOfRole(each, next.scope) === was)) return [];

    const { id } = holder.resource;
    return old
      .rights()
      .of(was)
      .filter((right) => isHeldByRole(right, old) && !isIdle(right, old.rights()))
      .flatMap((right) => {
        const to = giving(right, is, next);
        const isReady = to.some((each) => next.order().before(id).has(each));
        const kept = isReplaced ? [holder.role?.resource?.id] : giving(right, was, next);
        const lasts = giving(right, was, old).some(
          (each) => !remains(each, next) || kept.includes(each) || next.order().before(each).has(id),
        );
        return to.length === 0 || (isReady && lasts) ? [] : [{ right, to, holder }];
      });
  });
}

/** With another name or path, CloudFormation creates a new role under the same logical ID. */
export function isRoleReplaced({ resource }: Role, old: Deployment, next: Deployment): boolean {
  const [was, is] = [old, next].map(({ context, scope }) => {
    const { RoleName = '', Path = '/' } = context.stack.get(resource?.id ?? '')?.properties ?? {};
    return scope.keyOf([RoleName, Path]);
  });
  return was !== is;
}

function describeLapse(moves: NonEmpty<MovedRight>, old: Deployment): Lapse {
  const { right, holder } = moves[0];
  const byHand = old.causesOf(right).length === 0;
  const retried = 'Deploy when calls that are denied for a moment do no harm, or are tried again.';
  const inTwoSteps = holder
    ? `Give the new role its access in one update, and move ${holder.resource.id} to it in the next. Or: ${retried}`
    : 'Deploy the new grant first, and remove the hand-written one in a second update.';

  const targetOf = (each: Right) => {
    const [cause] = old.causesOf(each);
    return (cause ? describeTarget(cause.grant, old.source) : describeArn(each.writtenResource, old.context)).name;
  };
  return {
    principal: showGrantee(right.grantee, old.context),
    targets: [...new Set(moves.map((move) => targetOf(move.right)))],
    from: right.policy.holder.id,
    to: [...new Set(moves.flatMap(({ to }) => to))],
    ...(holder && { changesRole: holder.resource.id }),
    fix: byHand || holder ? inTwoSteps : retried,
  };
}
