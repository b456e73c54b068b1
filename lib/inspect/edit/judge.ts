/**
 * The one judge of every edit, be it a fix of `check` or a rewrite of `adopt`. It holds what would be deployed after the
 * edit against what would be before, and knows nothing of how the edit was worked out.
 */

import { isOnlyAdvice } from '../../emit/quotas/template-size';
import type { Grant } from '../../resolve/grants/grant';
import type { Path } from '../../support/json';
import { actionCovers, mayOverlap } from '../../support/wildcards';
import { describeGaps } from '../check/describe-gaps';
import { gapsIn, keyOfGap } from '../check/gaps';
import { clearedPolicies } from '../diff/cleared-policies';
import { findUncompared } from '../diff/uncompared';
import { sourceAmong } from '../iam/constraints';
import type { Deployment } from '../iam/deployment';
import { partsInPlaceOf, whenMissingInEffect } from '../iam/difference';
import { guardsResource } from '../iam/policy';
import type { Right } from '../iam/rights';
import { showGrantee } from '../iam/rights';
import type { Inspection } from '../inspect-template';
import { changedResources, placeOf } from './changed-resources';
import { effectsOf, onlyIn } from './effects';
import type { LostWait } from './lost-waits';
import { lostWaits } from './lost-waits';

/** What an edit is meant to do. Any other difference counts against it. */
export interface Intent {
  mayLose(right: Right): boolean;
  mayGain(right: Right, after: Deployment): boolean;
  /** For what comes with any connector, as its key does. By default all of that may. */
  mayBring?(right: Right): boolean;
  /** Parts of what it may lose, which must be left. */
  keeps?: readonly Right[];
  /** The resources that may differ in more than their policies, as one does that gets a made role. */
  mayChange?: readonly string[];
}

/** One reason why an edit does not stand, with all that points at the part of it which is to blame. */
export interface Objection {
  /** A clause, such as `it would close a dependency cycle`. */
  why: string;
  /** The macro has an error for it. */
  isRefusal?: boolean;
  lost?: Right[];
  gained?: Right;
  /** The macro's grants at which it shows. */
  grants?: Grant[];
  /** The places in the edited template at which it shows. */
  paths?: Path[];
  /** A `DependsOn` may mend it. */
  wait?: LostWait;
}

/** The macro's errors for an edited template that does not transform. */
export function refusalsOf({ diagnostics }: Pick<Inspection, 'diagnostics'>): Objection[] {
  return diagnostics
    .filter(({ severity }) => severity === 'error')
    .map(({ message, path }) => ({
      why: `the macro would refuse it: ${asClause(message)}`,
      paths: [path],
      isRefusal: true,
    }));
}

/** The edit stands if there is no objection. The later checks cost more, and run only once the earlier ones pass. */
export function judge(before: Deployment, after: Deployment, intent: Intent): Objection[] {
  const checks = [
    () => [
      ...unmeantAccess(before, after, intent),
      ...changedResources(before, after, intent),
      ...unreadChanges(before, after),
      ...newWarnings(before, after),
    ],
    () => lostWaits(before, after).map((wait) => objectionTo(wait, after)),
    () => newGaps(before, after),
  ];
  for (const check of checks) {
    const objections = check();
    if (objections.length > 0) return objections;
  }
  return [];
}

function unmeantAccess(before: Deployment, after: Deployment, intent: Intent): Objection[] {
  const { lost, gained, brought } = effectsOf(before, after);
  const unkept = (intent.keeps ?? []).filter(
    (right) => whenMissingInEffect(right, before.rights(), after.rights()) !== false,
  );

  const losses = lost.flatMap((right): Objection[] => {
    // What the result still needs under some conditions is no excess, so no intent allows it to go.
    if (right.policy.form !== 'trust' && isGivenAtTimes(right, before, after)) {
      return [
        { why: `the macro would allow ${showRight(right, before)} under only some of its conditions`, lost: [right] },
      ];
    }
    // A role's trust may be confined to its holder, but without any the role is of no use.
    const isTrustGone = right.policy.form === 'trust' && after.rights().within(right).length === 0;
    const isMeant = right.effect === 'Allow' && intent.mayLose(right) && !isTrustGone;
    return isMeant ? [] : [{ why: `a connector would not allow ${showRight(right, before)}`, lost: [right] }];
  });

  const unmeant = [
    ...gained.filter((right) => right.effect === 'Deny' || !intent.mayGain(right, after)),
    ...brought.filter((right) => intent.mayBring?.(right) === false),
  ];
  const gains = unmeant.map((right) => objectionToGain(right, lost, before, after));

  // A gain says more: it is what a connector cannot leave out, and the loss beside it may only follow from that.
  return [
    ...gains,
    ...losses,
    ...unkept.map((right) => ({ why: `a connector would not allow ${showRight(right, before)}`, lost: [right] })),
  ];
}

function isGivenAtTimes(right: Right, before: Deployment, after: Deployment): boolean {
  const isGiven = (each: Right) =>
    after
      .rights()
      .covering(each)
      .some((cover) => after.causesOf(cover.right).length > 0);
  const parts = partsInPlaceOf(right, before.rights());
  return isGiven(right) || (parts.length > 0 && parts.every(isGiven));
}

function objectionToGain(gained: Right, lost: Right[], before: Deployment, after: Deployment): Objection {
  const { policy } = gained;
  if (policy.form !== 'trust') {
    const where = before
      .rights()
      .covering(gained)
      .some(({ when }) => when !== true)
      ? ' under other conditions'
      : '';
    const grants = after.causesOf(gained).map(({ grant }) => grant);
    return { why: `a connector would also allow ${showRight(gained, after)}${where}`, gained, grants };
  }

  const { id } = policy.holder;
  if (!before.context.stack.get(id)) {
    const holder = after.plan.madeRoles.find(({ role }) => role.id === id)?.holder;
    return { why: `the macro would add the role ${id}`, paths: [['Resources', holder?.id ?? id]] };
  }

  const trusted = lost.filter((each) => each.policy.form === 'trust' && each.policy.holder.id === id);
  const keys = new Set(trusted.flatMap(({ constraints }) => constraints.map(({ written }) => written.key)));
  const why =
    keys.size > 0
      ? `its trust policy has a condition on ${[...keys].join(' and ')}, which the macro's would not have`
      : `the macro would have it trust ${showGrantee(gained.grantee, after.context)} in cases where it does not now`;
  return { why, paths: [['Resources', id]] };
}

/** The sources that a resource's own policy admits. */
export function showSources({ constraints }: Right, { context }: Deployment): string {
  const sources = sourceAmong(constraints)?.written.values ?? [];
  return sources.map((arn) => context.texts.show(arn)).join(', ') || 'any source';
}

function showRight(right: Right, deployment: Deployment): string {
  const { context } = deployment;
  const access = `${right.action} on ${context.texts.show(right.writtenResource)}`;
  if (!guardsResource(right.policy)) return access;
  return `${access} to ${showGrantee(right.grantee, context)} from ${showSources(right, deployment)}`;
}

function objectionTo(wait: LostWait, after: Deployment): Objection {
  const { waiter, on } = wait;
  const grants = after.plan.policyFor(on.id)?.grants;
  return {
    why: `${waiter.id} could no longer wait for ${on.id}`,
    wait,
    grants,
    lost: wait.rights,
    paths: [placeOf(waiter)],
  };
}

/** What `diff` would list as not compared, or as a policy that the update clears. */
function unreadChanges(before: Deployment, after: Deployment): Objection[] {
  return [
    ...findUncompared(before, after).map(({ principal, via }) => ({
      why: `the ${via} of ${principal} would change, and cannot be compared`,
      paths: [['Resources', principal]],
    })),
    ...clearedPolicies(before, after).map(({ target, replacement }) => ({
      why: `the update would clear the policy of the ${target}`,
      grants: after.plan.policyFor(replacement)?.grants,
    })),
  ];
}

function newWarnings(before: Deployment, after: Deployment): Objection[] {
  const warningsOf = ({ inspection }: Deployment) => inspection.diagnostics.filter((each) => !isOnlyAdvice(each));
  const known = new Set(warningsOf(before).map(({ code, message }) => code + message));

  return warningsOf(after)
    .filter(({ code, message }) => !known.has(code + message))
    .map(({ message, path }) => ({ why: `the macro would warn: ${asClause(message)}`, paths: [path] }));
}

/** The uses for which `check` would now find the access missing. */
function newGaps(before: Deployment, after: Deployment): Objection[] {
  const gaps = gapsIn(after);
  const known = new Set(gaps.length > 0 ? gapsIn(before).map((gap) => keyOfGap(gap, before)) : []);
  const fresh = gaps.filter((gap) => !known.has(keyOfGap(gap, after)));
  const removed = fresh.length > 0 ? onlyIn(before, after) : [];

  return fresh.map((gap) => {
    const { principal, action, grant } = gap;
    const isOfPrincipal = ({ grantee }: Right) =>
      'role' in principal
        ? grantee.type === 'role' && grantee.role.identity === principal.role.identity
        : grantee.type !== 'role';
    const isAbout = (right: Right) => gap.resources.some((arn) => mayOverlap(right.resource, before.scope.spell(arn)));

    return {
      why: `check would warn: ${asClause(describeGaps([gap], after.source))}`,
      lost: removed.filter((right) => isOfPrincipal(right) && actionCovers(right.action, action) && isAbout(right)),
      paths: [grant.connection.cause.origin.path],
    };
  });
}

const asClause = (sentence: string): string => sentence.replace(/\.$/, '');
