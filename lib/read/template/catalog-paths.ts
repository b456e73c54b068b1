import { remember, uniqueBy } from '../../support/collections';
import { ALWAYS, guardKey } from '../../support/conditions/guard';
import { type Json, own } from '../../support/json';
import { childrenOf, follow, isFilled, type Outcome, type PathBranch } from './branches';
import { ifOperands } from './intrinsics';
import { Texts } from './texts';

export const rootBranch = (value: Json): PathBranch => ({ value, guard: ALWAYS, path: [] });

/** The values that a catalog path leads to. */
export function branchesAt(from: PathBranch, path: string, texts: Texts): PathBranch[] {
  const outcomes = outcomesAt(from, path, texts);
  return outcomes.every(isFilled) ? outcomes : outcomes.filter(isFilled);
}

/** As `branchesAt`, with a branch that has no value for each guard under which the path leads nowhere. */
export function outcomesAt(from: PathBranch, path: string, texts: Texts): Outcome[] {
  return followSteps(from, pathSteps(path), texts);
}

function followSteps(from: PathBranch, steps: Step[], texts: Texts): Outcome[] {
  return follow(from, steps, (parent, step) =>
    typeof step === 'string' ? childrenOf(parent, step) : passing(parent, step, texts),
  );
}

/** Whether the path starts with a key, or a filter on one, that the value lacks. A quick test before `branchesAt`. */
export function lacksStartOf(value: Json, path: string): boolean {
  if (ifOperands(value)) return false;

  for (const step of pathSteps(path)) {
    if (typeof step === 'string') return lacks(value, step);
    if (!step.isNegated && lacks(value, step.steps[0])) return true;
  }
  return false;
}

const lacks = (value: Json, step: Step | undefined) =>
  typeof step === 'string' && step !== '*' && own(value, step) === undefined;

/** The branch under each guard that lets it pass the filter. */
function passing({ value, guard, path }: PathBranch, filter: Filter, texts: Texts): Outcome[] {
  const passed = followSteps({ value, guard, path }, filter.steps, texts).filter((each) =>
    mayPass(each.value, filter, texts),
  );
  return uniqueBy(passed, (each) => guardKey(each.guard)).map((each) => ({ value, guard: each.guard, path }));
}

function mayPass(value: Json | undefined, { values, isNegated }: Filter, texts: Texts): boolean {
  if (value === undefined) return isNegated;
  if (!values) return !isNegated;

  const shown = typeof value === 'boolean' ? String(value) : texts.preview(texts.flatten(value));
  // What only CloudFormation can compute may be anything.
  return Texts.hasUnknowns(shown) || values.includes(shown.toLowerCase()) !== isNegated;
}

/** `[Key=A|B]`, `[Key!=A]`, `[Key]` or `[!Key]`. */
interface Filter {
  steps: Step[];
  /** In lower case. Without them, the filter asks only whether the key is given. */
  values: string[] | undefined;
  isNegated: boolean;
}

/** A key, `*` for each item of a list, or a filter, which stays in place. */
type Step = string | Filter;

const STEP = /([^.[]*)((?:\[[^\]]*\])*)(?:\.|$)/g;
const FILTER = /\[(!?)([^\]!=]+)(?:(!?)=([^\]]*))?\]/g;
const stepsByPath = new Map<string, Step[]>();

/** The steps of a catalog path such as `Subscription.*[Protocol=sqs].Endpoint`. */
function pathSteps(path: string): Step[] {
  return remember(stepsByPath, path, parsePath);
}

function parsePath(path: string): Step[] {
  return Array.from(path.matchAll(STEP)).flatMap(([, key, filters = '']) => [
    ...(key ? [key] : []),
    ...filtersIn(filters),
  ]);
}

function filtersIn(text: string): Filter[] {
  return Array.from(text.matchAll(FILTER), ([, isAbsent, path = '', differs, values]) => ({
    steps: pathSteps(path),
    values: values?.toLowerCase().split('|'),
    isNegated: !!(isAbsent || differs),
  }));
}
