import type { Context } from '../../read/context';
import { quietContext } from '../../read/context';
import type { Use } from '../../read/uses/use';
import type { Grant } from '../../resolve/grants/grant';
import { GrantBudget } from '../../resolve/grants/grant-budget';
import { grantsForNeed } from '../../resolve/inference/grants-for-need';
import type { AnyNeed, Need } from '../../resolve/inference/need';
import { NeedReader } from '../../resolve/inference/need-reader';
import { neededGrants } from '../../resolve/inference/needed-grants';
import { principalsFor } from '../../resolve/inference/principals';
import { uniqueBy } from '../../support/collections';
import { LimitExceeded } from '../../support/limits';
import type { Deployment } from '../iam/deployment';
import type { Evaluator } from '../iam/evaluator';
import { handedToNestedStacks } from './out-of-sight';
import type { Gap } from './requirements';
import { actionsBeside, gapOf, isUnverified, pushRequirements, roleRequirements } from './requirements';

interface Needs {
  needed: Grant[];
  gaps: Gap[];
  /** The uses come to more grants than one run may hold, so none was looked at. */
  isOverLimit?: boolean;
}

const found = new WeakMap<Deployment, Needs>();

/** What the uses of a template need, and its deployed policies certainly do not allow. */
export const gapsIn = (deployment: Deployment): Gap[] => needsOf(deployment).gaps;

/** The grants that the uses of a template need, whether or not its policies give them, and the gaps among them. */
export function needsOf(deployment: Deployment): Needs {
  const needs = found.get(deployment) ?? withinLimits(deployment);
  found.set(deployment, needs);
  return needs;
}

function withinLimits({ source, evaluator }: Deployment): Needs {
  try {
    const needed = neededGrants(source);
    return { needed, gaps: findGaps(needed, evaluator(), source) };
  } catch (error) {
    if (error instanceof LimitExceeded) return { needed: [], gaps: [], isOverLimit: true };
    throw error;
  }
}

/** Equal for the same gap before and after an edit. */
export function keyOfGap({ grant, about, action, resources }: Gap, { scope }: Deployment): string {
  const uses = grant.connection.uses.map(({ resource, label }) => `${resource.id} ${label}`);
  return [...uses, about, action, scope.keyOf(resources)].join('\n');
}

function findGaps(needed: Grant[], evaluator: Evaluator, compiled: Context): Gap[] {
  const context = quietContext(compiled);
  const isHandedOn = handedToNestedStacks(context);

  const grants = [...needed, ...openEndedGrants(context)];
  const allActionsOf = actionsBeside(grants);

  const gaps = grants
    .filter((grant) => !isHandedOn(grant) && !isUnverified(grant))
    .flatMap((grant) =>
      grant.to === 'role'
        ? roleRequirements(grant, allActionsOf(grant), context)
        : pushRequirements(grant, evaluator, context),
    )
    .flatMap((requirement) => gapOf(requirement, evaluator) ?? []);

  // A role that does not trust its service is one mistake, however many uses it has.
  return uniqueBy(gaps, (gap) => (gap.about === 'trust' ? JSON.stringify([gap.principal, gap.resources]) : gap));
}

/**
 * The uses whose action is known and whose target is not, such as a task that takes its table from its input. Each
 * stands as a grant on `*`, which is refused only where the role may take that action on nothing at all.
 */
function openEndedGrants(context: Context): Grant[] {
  const reader = new NeedReader(context);
  const budget = new GrantBudget();
  const uses = [...context.uses.resources()].flatMap((resource) => context.uses.statedBy(resource, true));

  return uses
    .flatMap((use) => reader.needsOf(use).flatMap(onAnything))
    .flatMap((need) => {
      const grants = grantsForNeed(need, principalsFor(need, context), budget, context);
      return 'cause' in grants ? [] : grants;
    });
}

function onAnything({ problem, actor, use, ...need }: AnyNeed): Need[] {
  if (!actor || !problem || problem.code) return [];

  const actions = problem.actions ?? actionsForEveryTarget(use);
  // Each of several actions that would do has a use of its own, and the first stands for them all.
  const isRepeated = problem.orActions && problem.orActions[0]?.join() !== actions.join();
  if (actions.length === 0 || isRepeated) return [];

  const reach = { access: { statements: [{ actions, resources: ['*'] }] } };
  return [{ ...need, use: { ...use, unreadable: { ...problem, actions } }, actor, target: actor, reach }];
}

/** What the use needs whichever of its types of target it names. */
function actionsForEveryTarget({ reaches, ignoresOthers }: Use): string[] {
  if (ignoresOthers || reaches.some(({ pushes, guard = [] }) => pushes || guard.length > 0)) return [];

  const [first = [], ...others] = reaches.map(({ access }) => access?.statements[0]?.actions ?? []);
  return first.filter((action) => others.every((actions) => actions.includes(action)));
}
