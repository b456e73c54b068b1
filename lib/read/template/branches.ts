import { flatMap, remember } from '../../support/collections';
import { ALWAYS, both, type Guard, isPossible, when } from '../../support/conditions/guard';
import { type Json, own, type Path } from '../../support/json';
import { ifOperands, isGiven } from './intrinsics';

/** A value that the template holds when the guard does. */
export interface Branch<Value = Json> {
  value: Value;
  guard: Guard;
}

/** A branch, and where it is written. */
export interface PathBranch<Value = Json> extends Branch<Value> {
  /** Through any `Fn::If`, as in `Role.Fn::If.1`. */
  path: Path;
}

/** It has no value where, under its guard, the property is left out or is `AWS::NoValue`. */
export type Outcome = PathBranch<Json | undefined>;

const stepsByPath = new Map<string, string[]>();

export const isFilled = (outcome: Outcome): outcome is PathBranch => outcome.value !== undefined;

/** Each alternative of a value, through any `Fn::If`. One that needs a condition to be both true and false is none. */
export function alternativesOf({ value, guard, path }: Outcome): Outcome[] {
  const operands = ifOperands(value);
  if (!operands) return [{ value: isGiven(value) ? value : undefined, guard, path }];

  return flatMap([1, 2], (index) => {
    const narrowed = both(guard, when(operands[0], index === 1));
    if (!isPossible(narrowed)) return [];
    return alternativesOf({ value: operands[index], guard: narrowed, path: [...path, 'Fn::If', index] });
  });
}

/** Follows a path through any `Fn::If` on the way. `descend` takes one step from a value that is no `Fn::If`. */
export function follow<Step>(
  from: Outcome,
  steps: readonly Step[],
  descend: (parent: PathBranch, step: Step) => Outcome[],
  taken = 0,
): Outcome[] {
  const { value, guard, path } = from;
  if (ifOperands(value)) return flatMap(alternativesOf(from), (each) => follow(each, steps, descend, taken));
  if (!isGiven(value)) return [{ value: undefined, guard, path }];

  const step = steps[taken];
  if (step === undefined) return [from];
  const children = descend(from as PathBranch, step);
  const [only] = children;
  if (only && children.length === 1) return follow(only, steps, descend, taken + 1);
  return flatMap(children, (child) => follow(child, steps, descend, taken + 1));
}

/** What stands under a key, or with `*` each item of a list. What is no list counts as a list of one. */
export function childrenOf(parent: PathBranch, key: string): Outcome[] {
  const { value, guard, path } = parent;
  if (key !== '*') return [{ value: own(value, key), guard, path: [...path, key] }];
  if (!Array.isArray(value)) return [parent];
  if (value.length === 0) return [{ value: undefined, guard, path }];
  return value.map((item, index) => ({ value: item, guard, path: [...path, index] }));
}

/** The alternatives of a value. `AWS::NoValue` is none. */
export function branchesOf(value: Json | undefined, guard: Guard = ALWAYS): Branch[] {
  return asBranches(alternativesOf({ value, guard, path: [] }));
}

/** The values at a path such as `Targets.*.Arn`. */
export function valuesAt(root: Json | undefined, path: string, guard: Guard = ALWAYS): Branch[] {
  const steps = remember(stepsByPath, path, splitPath);
  return asBranches(follow({ value: root, guard, path: [] }, steps, childrenOf));
}

/** Whether a branch leaves `value` out, even one that can never be taken: logical IDs depend on the answer. */
export function mayBeAbsent(value: Json | undefined): boolean {
  const operands = ifOperands(value);
  return operands ? mayBeAbsent(operands[1]) || mayBeAbsent(operands[2]) : !isGiven(value);
}

const splitPath = (path: string) => (path === '' ? [] : path.split('.'));

function asBranches(outcomes: Outcome[]): Branch[] {
  const branches: Branch[] = [];
  for (const { value, guard } of outcomes) if (value !== undefined) branches.push({ value, guard });
  return branches;
}
