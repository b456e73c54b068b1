import type { RoleSpec } from '../../catalog/use-spec';
import type { Context } from '../../read/context';
import type { PathBranch } from '../../read/template/branches';
import { alternativesOf, isFilled } from '../../read/template/branches';
import { branchesAt, outcomesAt } from '../../read/template/catalog-paths';
import { functionOf } from '../../read/template/intrinsics';
import type { Resource } from '../../read/template/stack';
import { blockPathOf, propertyOf } from '../../read/uses/stated-uses';
import type { Use } from '../../read/uses/use';
import { flatMap } from '../../support/collections';
import { ALWAYS, both, type Guard } from '../../support/conditions/guard';
import { isObject, type Json, valueAt } from '../../support/json';
import type { End } from '../ends/end';

/** A property that names a role, such as `Targets[0].RoleArn`. It has no value where it is left out. */
export interface RoleProperty extends PathBranch<Json | undefined> {
  resource: Resource;
  spec: RoleSpec;
}

export const isLeftOut = (roleProperty: RoleProperty): boolean => roleProperty.value === undefined;

/** An alias acts with the role of its function. */
export function holderOf(resource: Resource, { locator }: Pick<Context, 'locator'>): Resource {
  return locator.parentOf(resource)?.resource ?? resource;
}

export function roleSpecsOf(resource: Resource, { locator }: Pick<Context, 'locator'>): RoleSpec[] {
  return locator.kindOf(resource)?.roles ?? [];
}

/** The role of a type that the catalog does not list is known only to the end's own kind. */
export function roleSpecsOfEnd({ resource, kind }: End, context: Pick<Context, 'locator'>): RoleSpec[] {
  if (!resource) return [];
  const listed = roleSpecsOf(holderOf(resource, context), context);
  return listed.length > 0 ? listed : (kind.roles ?? []);
}

export function rolePropertiesAt(
  resource: Resource,
  spec: RoleSpec,
  { texts }: Pick<Context, 'texts'>,
  guard: Guard = ALWAYS,
): RoleProperty[] {
  const property = propertyOf(spec.path);
  const blocks = branchesAt({ value: resource.properties, guard, path: [] }, blockPathOf(spec.path), texts);

  return flatMap(blocks, (block) =>
    outcomesAt(block, property, texts)
      .filter((branch) => isFilled(branch) || isInSight(block.value))
      .map(({ value, guard }) => ({ resource, spec, value, guard, path: [...block.path, property] })),
  );
}

/** A block that is computed or included may well name a role. */
const isInSight = (block: Json) => isObject(block) && !functionOf(block) && block['Fn::Transform'] === undefined;

/** The properties that name the role with which the resource's own code runs. */
export function ownRoleProperties(
  resource: Resource,
  specs: RoleSpec[],
  context: Pick<Context, 'texts'>,
  guard?: Guard,
): RoleProperty[] {
  return flatMap(specs, (spec) => (spec.onlyForUses ? [] : rolePropertiesAt(resource, spec, context, guard)));
}

/** The properties that name the role that acts for a use. `actor` is needed only where the use names no role. */
export function rolePropertiesOfUse(
  use: Use,
  actor: Resource | undefined,
  guard: Guard,
  context: Pick<Context, 'locator' | 'texts'>,
): RoleProperty[] {
  const { resource, role } = use;
  if (!role) {
    const holder = actor && holderOf(actor, context);
    return holder ? ownRoleProperties(holder, roleSpecsOf(holder, context), context, guard) : [];
  }

  const specAt = (path: string) => roleSpecsOf(resource, context).find((each) => each.path === path) ?? { path };
  const rolePropertiesOf = (value: Json | undefined, spec: RoleSpec, path: PathBranch['path']) =>
    alternativesOf({ value, guard, path }).map(
      (branch): RoleProperty => ({ resource, spec, value: branch.value, guard: branch.guard, path }),
    );
  if ('value' in role) return rolePropertiesOf(role.value, { path: use.label }, use.path);

  return flatMap(
    rolePropertiesOf(valueAt(resource.properties, role.path), specAt(role.spec), role.path),
    (roleProperty) => {
      if (!isLeftOut(roleProperty) || role.or === undefined) return [roleProperty];
      const standIns = rolePropertiesAt(resource, specAt(role.or), context, roleProperty.guard);
      if (standIns.every(isLeftOut)) return [roleProperty];
      return standIns.map((each) =>
        isLeftOut(each) ? { ...roleProperty, guard: both(roleProperty.guard, each.guard) } : each,
      );
    },
  );
}
