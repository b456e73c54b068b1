import type { Reach, UseSpec } from '../../catalog/use-spec';
import { flatMap } from '../../support/collections';
import type { Json, Path } from '../../support/json';
import { isFilled, type PathBranch } from '../template/branches';
import { branchesAt, lacksStartOf, outcomesAt, rootBranch } from '../template/catalog-paths';
import type { Resource } from '../template/stack';
import type { Texts } from '../template/texts';
import type { GuardedReach, Named, Use, UsedRole } from './use';

/** A branch, with the variables that were found for it so far. */
interface ChosenValues {
  branch: PathBranch;
  values: Record<string, Json>;
}

/** Most resources have few of the properties that the catalog asks about. */
export function mayState({ properties }: Resource, { at, role }: UseSpec): boolean {
  if (role?.includes('.')) return !lacksStartOf(properties, blockPathOf(role));
  return at.startsWith('/') || !lacksStartOf(properties, at);
}

/** The uses of one kind that a resource states. */
export function statedUses(resource: Resource, spec: UseSpec, texts: Texts): Use[] {
  const hasTarget = !spec.reachesAnything && (spec.reaches.length === 0 || spec.reaches.some(({ type }) => type));
  const isFiltered = spec.reaches.some(({ where }) => where !== undefined);
  const root = rootBranch(resource.properties);
  const blocks = spec.role === undefined ? [root] : branchesAt(root, blockPathOf(spec.role), texts);

  return flatMap(blocks, (block) => {
    const find: Find = (path, branch) => {
      if (path.startsWith('./')) return outcomesAt(branch, path.slice(2), texts);
      if (path.startsWith('/')) return outcomesAt({ ...root, guard: branch.guard }, path.slice(1), texts);
      return outcomesAt({ ...block, guard: branch.guard }, path, texts);
    };

    const isOwn = (branch: PathBranch) =>
      !spec.unlessHolding || !texts.preview(texts.flatten(branch.value)).includes(spec.unlessHolding);
    const branches = find(spec.at, block).filter(isFilled).filter(isOwn);
    const choices = flatMap(branches, (branch) => choicesOf(branch, spec, find));
    return choices.map(({ branch, values }): Use => {
      const label = labelOf(branch.path, spec);
      const variables = spec.values && pick(values, spec.values, (value) => value);
      return {
        resource,
        path: branch.path,
        label,
        guard: branch.guard,
        actor: spec.actor && named(values.actor ?? null, spec.actor),
        role: spec.role === undefined ? undefined : roleIn(block, spec.role, spec.orRole),
        target: hasTarget ? targetIn(branch.value, spec, texts) : undefined,
        reaches: isFiltered ? flatMap(spec.reaches, (reach) => guarded(reach, branch, find)) : spec.reaches,
        passes: (filter) => find(filter, branch).some(isFilled),
        values: variables && spec.values?.KeyStart ? withKnownStart(variables, texts) : variables,
        beside: spec.beside && pick(values, spec.beside, named),
        unreadable: spec.unreadable,
        fillsInVariables: spec.fillsInVariables,
        ignoresOthers: spec.ignoresOthers,
        isToldByConnector: spec.isToldByConnector && isOpaque(branch.value, texts),
        reachesAnything: spec.reachesAnything,
        atCreation: spec.atCreation,
        runsTarget: spec.runsTarget,
        givenBySam: resource.samGrants?.[label] ?? spec.givenBySam,
      };
    });
  });
}

/** The path of the block that holds a role's property. */
export const blockPathOf = (rolePath: string): string => rolePath.slice(0, Math.max(rolePath.lastIndexOf('.'), 0));
export const propertyOf = (rolePath: string): string => rolePath.slice(rolePath.lastIndexOf('.') + 1);

type Find = (path: string, under: PathBranch) => PathBranch<Json | undefined>[];

/** One for each choice that `Fn::If` leaves among the actor and the variables. */
function choicesOf(branch: PathBranch, { actor, values, beside }: UseSpec, find: Find): ChosenValues[] {
  if (!actor && !values && !beside) return [{ branch, values: {} }];

  const paths = [
    ...(actor ? [['actor', actor.path] as const] : []),
    ...Object.entries(values ?? {}),
    ...Object.entries(beside ?? {}).map(([name, { path }]) => [name, path] as const),
  ];

  let choices: ChosenValues[] = [{ branch, values: {} }];
  for (const [name, path] of paths) {
    choices = flatMap(choices, (choice) => {
      const outcomes = path === '.' ? [choice.branch] : find(path, choice.branch);
      if (!outcomes.some(isFilled)) return [choice];
      return outcomes.map(({ value, guard }) => ({
        branch: { ...choice.branch, guard },
        values: value === undefined ? choice.values : { ...choice.values, [name]: value },
      }));
    });
  }
  return actor ? choices.filter((choice) => choice.values.actor !== undefined) : choices;
}

const isOpaque = (value: Json, texts: Texts) => texts.startsOpen(texts.preview(texts.flatten(value)));

/** As much of an object's key as the service does not fill in at run time. */
function withKnownStart(values: Record<string, Json>, texts: Texts): Record<string, Json> {
  const [start = ''] = texts.flatten(values.KeyStart ?? '').split('${');
  return { ...values, KeyStart: texts.expression(start) };
}

function targetIn(value: Json, { after }: UseSpec, texts: Texts): Json {
  if (after === undefined) return value;
  const text = texts.flatten(value);
  return text.startsWith(after) ? texts.expression(text.slice(after.length)) : value;
}

function guarded(reach: Reach, branch: PathBranch, find: Find): GuardedReach[] {
  if (reach.where === undefined) return [reach];

  return find(reach.where, branch)
    .filter(isFilled)
    .map(({ guard }) => ({ guard, ...reach }));
}

function roleIn(block: PathBranch, spec: string, or: string | undefined): UsedRole {
  return { spec, path: [...block.path, propertyOf(spec)], or };
}

function named(value: Json, { type, path }: { type: string; path: string }): Named {
  return { value, type, named: path.endsWith('Name') ? 'name' : undefined };
}

function pick<Spec, Result>(
  values: Record<string, Json>,
  specs: Record<string, Spec>,
  make: (value: Json, spec: Spec) => Result,
): Record<string, Result> {
  const given = Object.entries(specs).filter(([name]) => values[name] !== undefined);
  return Object.fromEntries(given.map(([name, spec]) => [name, make(values[name] as Json, spec)]));
}

function labelOf(path: Path, { at }: UseSpec): string {
  const written = path.filter((key, index) => key !== 'Fn::If' && path[index - 1] !== 'Fn::If');
  const steps = written.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`));
  return steps.join('').slice(1) || (/^\[(\w[\w.]*)[=\]]/.exec(at)?.[1] ?? 'the defaults');
}
