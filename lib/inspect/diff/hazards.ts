/** What an update breaks for good, although each template works when it is deployed anew. */

import { KEEPS_OLD_KEY } from '../../catalog/iam/access-properties';
import { isIam, replacesWholePolicy, SAM_TYPES_WITHOUT_KIND } from '../../catalog/iam/iam-types';
import { ROLE } from '../../catalog/terms';
import { valuesAt } from '../../read/template/branches';
import type { Resource } from '../../read/template/stack';
import { readKey } from '../../resolve/keys/read-key';
import { groupBy } from '../../support/collections';
import { canHold, negated, whenAll, whenAny } from '../../support/conditions/formula';
import { own } from '../../support/json';
import { casesOf, whenTrue } from '../../support/spelling';
import { actionCovers, covers } from '../../support/wildcards';
import type { Deployment } from '../iam/deployment';
import { MANAGED_POLICY } from '../iam/identity-policies';
import { showGrantee } from '../iam/rights';
import { isRetained, rivalPolicies } from './cleared-policies';
import type { Update } from './describe-changes';
import type { Hazard } from './difference';
import { isRoleReplaced } from './lapses';
import { valueOfKey } from './uncompared';
import { ValueWords } from './value-words';

export function findHazards(comparison: Update): Hazard[] {
  const { old, next } = comparison;
  const kept = old.context.stack.resources().flatMap((was) => {
    const is = next.context.stack.get(was.id);
    const isInBoth = is && canHold(whenAll([old.scope.when(was.guard), next.scope.when(is.guard)])) !== false;
    return isInBoth ? [{ was, is }] : [];
  });

  return [
    ...kept.flatMap(({ was, is }) => changedType(was, is, comparison) ?? changedKey(was, is, comparison)),
    ...versionsWithoutRole(comparison),
    ...takenNames(comparison),
    ...rivalPolicies(old, next),
    ...retainedPolicies(comparison),
  ];
}

function changedType(was: Resource, is: Resource, { old, next }: Update): Hazard[] | undefined {
  const [from, to] = [deployedType(was, old), deployedType(is, next)];
  if (from === to) return undefined;

  const fix = replacesWholePolicy(from)
    ? `Keep ${is.id} an ${from}. Under another logical ID, the old policy's removal would clear the new one.`
    : `Give the ${to} another logical ID.`;
  const message = `This update would fail: ${is.id} changes its type from ${from} to ${to}, which CloudFormation refuses.`;
  return [{ kind: 'type-changes', resource: is.id, message, fix }];
}

function deployedType({ type }: Resource, { context }: Deployment): string {
  const kind = context.catalog.kinds.find(({ samTypes }) => samTypes?.includes(type));
  return kind?.type ?? String(own(SAM_TYPES_WITHOUT_KIND, type) ?? type);
}

/** Objects, messages and records keep the key that they were written under. */
function changedKey(was: Resource, is: Resource, { old, next, removed }: Update): Hazard[] {
  const { key: spec, label } = old.context.locator.kindOf(was) ?? {};
  if (!spec?.path || !KEEPS_OLD_KEY.includes(spec.service)) return [];

  const now = keysOf(is, spec.path, next);
  return keysOf(was, spec.path, old).flatMap(({ arn, value, id, when }): Hazard[] => {
    const stays = whenAny(now.map((each) => whenAll([each.when, whenTrue(covers, each.arn, arn)])));
    const isLeft = whenAll([
      when,
      next.scope.when(is.guard),
      whenAny(casesOf(arn).map((each) => each.when)),
      negated(stays),
    ]);
    if (canHold(isLeft) === false) return [];

    const losing = removed.filter(
      ({ right }) =>
        right.effect === 'Allow' &&
        !right.policy.isDefaultUnless &&
        actionCovers(right.action, 'kms:Decrypt') &&
        whenTrue(covers, right.resource, arn) !== false,
    );
    const isDeleted =
      id !== undefined && !next.context.stack.get(id) && !isRetained(old.context.stack.get(id)?.declaration);
    const who = [...new Set(losing.map(({ right }) => showGrantee(right.grantee, old.context)))].join(', ');
    if (!isDeleted && who === '') return [];

    const name = id ?? new ValueWords(old).of(value, isLeft).join(' or ');
    const loss = isDeleted ? 'which this update deletes' : `which ${who} can no longer use`;
    return [
      {
        kind: 'old-key',
        resource: is.id,
        message: `The ${label} ${is.id} changes its key. What it holds now stays under ${name}, ${loss}.`,
        fix: `Keep ${name}, and kms:Decrypt on it for the readers, until all that is under it is gone or written anew.`,
      },
    ];
  });
}

function keysOf({ properties, guard }: Resource, path: string, { context, scope }: Deployment) {
  return valuesAt(properties, path, guard)
    .flatMap((branch) => readKey(branch, false, context))
    .flatMap((key) => {
      if (key.form === 'aws-managed') return [];
      const value = valueOfKey(key);
      const id = key.form === 'arn' ? key.resource?.id : undefined;
      return [
        {
          arn: scope.spell(value),
          value,
          id,
          when: scope.when(key.guard),
        },
      ];
    });
}

/** A published version keeps the role that it was published with. */
function versionsWithoutRole({ old, next }: Update): Hazard[] {
  const versions = old.context.stack.ofType('AWS::Lambda::Version');
  const published = new Set(versions.map((version) => old.context.locator.parentOf(version)?.resource?.id));

  return old.holders().all.flatMap(({ resource: { id }, role }): Hazard[] => {
    const roleId = role?.resource?.id;
    if (!role || roleId === undefined || !published.has(id) || !next.context.stack.get(id)) return [];
    const isGone = !next.context.stack.get(roleId) || isRoleReplaced(role, old, next);
    if (!isGone || isRetained(role.resource?.declaration)) return [];

    return [
      {
        kind: 'old-role',
        resource: id,
        message: `The published versions of ${id} keep the role ${roleId}, which this update deletes or replaces.`,
        fix: `Keep ${roleId} as it is until no alias or caller uses those versions.`,
      },
    ];
  });
}

/** The new resource is created before the old one is deleted, and IAM takes each name once. */
function takenNames({ old, next }: Update): Hazard[] {
  return Object.entries({ [ROLE]: 'RoleName', [MANAGED_POLICY]: 'ManagedPolicyName' }).flatMap(([type, property]) => {
    const [before, after] = [old, next].map(({ context, scope }) =>
      context.stack.ofType(type).flatMap(({ id, properties, guard }) =>
        valuesAt(properties, property, guard).map((each) => ({
          id,
          name: scope.keyOf(each.value),
          when: scope.when(each.guard),
        })),
      ),
    );
    const byName = groupBy(before ?? [], ({ name }) => name);

    return (after ?? []).flatMap(({ id, name, when }): Hazard[] => {
      const owners = byName.get(name)?.filter((each) => canHold(whenAll([each.when, when])) !== false) ?? [];
      const [owner] = owners;
      if (!owner || owners.some((each) => each.id === id)) return [];

      const message = `This update would fail: ${id} is created while ${owner.id} still has its ${property}.`;
      return [
        {
          kind: 'name-taken',
          resource: id,
          message,
          fix: `Keep the logical ID ${owner.id}, or give ${id} another name.`,
        },
      ];
    });
  });
}

/** A retained policy leaves the stack and stays in force. */
function retainedPolicies({ next, removed }: Update): Hazard[] {
  const holders = new Set(removed.map(({ right }) => right.policy.holder));
  return [...holders]
    .filter(({ id, type, declaration }) => isIam(type) && isRetained(declaration) && !next.context.stack.get(id))
    .map(({ id }) => ({
      kind: 'retained',
      resource: id,
      message: `${id} leaves the stack and is retained, so what it allows and denies stays in force, although it is listed as gone.`,
      fix: `To remove it, first deploy ${id} without its DeletionPolicy.`,
    }));
}
