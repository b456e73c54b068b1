/** The difference in access between two stacks. Where a right is written makes none. */

import { ROLE } from '../../catalog/terms';
import { groupBy } from '../../support/collections';
import type { Formula } from '../../support/conditions/formula';
import { canHold, implies, negated, whenAll, whenAny } from '../../support/conditions/formula';
import type { Spelling } from '../../support/spelling';
import { keyOf } from '../../support/spelling';
import { isInert, isOfAnotherService, partsOf } from './action-reach';
import type { Deployment } from './deployment';
import type { Asking, RightIndex } from './right-index';
import type { Right } from './rights';
import { keyOfRight, keyOfRole } from './rights';
import type { RoleHolder } from './role-holders';

/** A right that one stack has and the other lacks. */
export interface Change {
  right: Right;
  /** When the other lacks it. */
  when: Formula;
  /** The resources that act with the grantee, and that the change reaches. */
  holders: RoleHolder[];
  /** The grantees in the other stack that it was held against. For a holder that changes its role, the other role. */
  comparedWith: string[];
}

/** Each list has both effects: an added denial is among `added`. */
export interface AccessDifference {
  added: Change[];
  removed: Change[];
}

/** The grantees that stand in the other stack for one of this stack, each with when it does. */
type StandIns = { granteeKey: string; when: Formula }[];

export function compareAccess(before: Deployment, after: Deployment): AccessDifference {
  return { added: changesIn(after, before), removed: changesIn(before, after) };
}

/** What `side` has and `other` lacks. */
function changesIn(side: Deployment, other: Deployment): Change[] {
  const holdersByKey = groupBy(other.holders().all, ({ key }) => key);
  const byGrantee = groupBy(side.rights().all, ({ granteeKey }) => granteeKey);

  return [...byGrantee].flatMap(([granteeKey, rights]) => {
    const { grantee } = rights[0];
    const holders = grantee.type === 'role' ? side.holders().of(grantee.role) : [];
    const roleId = grantee.type === 'role' ? grantee.role.resource?.id : undefined;

    const views = holders.map((holder) => ({
      holders: [holder],
      when: side.scope.when(holder.guard),
      standIns: standInsFor(holder, granteeKey, holdersByKey.get(holder.key) ?? [], side, other),
    }));
    // A role that only one stack has counts through its holders, who may have another role in the other.
    const countsItself = holders.length === 0 || roleId === undefined || other.context.stack.get(roleId)?.type === ROLE;
    if (countsItself) views.unshift({ holders: [], when: true, standIns: [{ granteeKey, when: true }] });

    // The holders of one role mostly fare alike, and are then compared once.
    const alike = groupBy(views, ({ standIns }) =>
      standIns.every(({ when }) => when === true) ? standIns.map((each) => each.granteeKey).join('\n') : standIns,
    );
    const changes = new Map<Right, Change>();
    for (const same of alike.values()) {
      const { standIns } = same[0];
      const isActing = whenAny(same.map(({ when }) => when));
      for (const right of rights) {
        const when = whenLacking({ ...right, when: whenAll([right.when, isActing]) }, standIns, side, other);
        if (when === false) continue;

        const reached = same.filter((view) => canHold(whenAll([when, view.when])) !== false);
        const known = changes.get(right);
        changes.set(right, {
          right,
          when: whenAny([known?.when ?? false, when]),
          holders: [...(known?.holders ?? []), ...reached.flatMap((view) => view.holders)],
          comparedWith: [...(known?.comparedWith ?? []), ...standIns.map((each) => each.granteeKey)],
        });
      }
    }
    return rights.flatMap((right) => changes.get(right) ?? []);
  });
}

function standInsFor(
  holder: RoleHolder,
  own: string,
  same: RoleHolder[],
  side: Deployment,
  other: Deployment,
): StandIns {
  const acts = side.scope.when(holder.guard);
  const standIns = same.flatMap(({ role, guard }) => {
    const when = other.scope.when(guard);
    return role ? [{ granteeKey: keyOfRole(role, other.scope), when: implies(acts, when) || when }] : [];
  });

  // A list of targets may name several roles. One that the holder has in both stacks stands for itself alone.
  const itself = standIns.find(({ granteeKey, when }) => granteeKey === own && when === true);
  if (itself) return [itself];

  // The key of an outside role whose name can have several values is that of one of them.
  const keeps =
    !holder.role?.resource && same.some(({ value }) => other.scope.keyOf(value) === side.scope.keyOf(holder.value));
  return keeps ? [{ granteeKey: own, when: true }] : standIns;
}

function whenLacking(right: Right, standIns: StandIns, side: Deployment, other: Deployment): Formula {
  if (right.when === false) return false;

  const lacks = standIns.map(({ granteeKey, when }) =>
    whenAny([negated(when), whenMissingInEffect(right, side.rights(), other.rights(), { granteeKey })]),
  );
  const when = whenAll([right.when, ...lacks]);
  return canHold(when) === false || (standIns.length === 0 && isIdle(right, side.rights())) ? false : when;
}

/** When `other` lacks the right, where that has any effect. `own` are the rights among which it stands. */
export function whenMissingInEffect(right: Right, own: RightIndex, other: RightIndex, asking?: Asking): Formula {
  const missing = other.whenMissing(right, asking);
  if (missing === false || isIdle(right, own)) return false;

  const parts = partsInPlaceOf(right, own);
  return parts.length > 0 ? whenAny(parts.map((part) => other.whenMissing(part, asking))) : missing;
}

/**
 * A statement pairs each action with each resource, and some pairs give nothing: `s3:ListBucket` on a bucket's objects.
 * IAM's reference has gaps, so within one service this holds only where the grantee has the action on an ARN that fits.
 */
export function isIdle(right: Right, own: RightIndex): boolean {
  const { action, resource } = right;
  if (isOfAnotherService(action, resource)) return true;
  return isInert(action, resource) && own.withActionOf(right).some((each) => !isInert(action, each.resource));
}

/** The rights on parts that are all the effect of this one: for `Query` on `table/*`, that on the table's indexes. */
export function partsInPlaceOf(right: Right, own: RightIndex): Right[] {
  const isForParts = keyOf(right.resource).endsWith('/*');
  const { parts, isTaken } = partsOf(isForParts ? right.resource.slice(0, -2) : right.resource, right.action);
  const onParts = parts.map((resource) => onResource(right, resource));

  // A bucket's name from a parameter could hold a key too. Beside the same action on its objects, it is a bucket.
  return isForParts || (!isTaken && onParts.every((part) => own.gives(part))) ? onParts : [];
}

/** The same right on another resource, and perhaps with another action. */
export function onResource(right: Right, resource: Spelling, action = right.action): Right {
  const changed = { ...right, resource, action, sameAs: [] };
  return { ...changed, key: keyOfRight(changed) };
}
