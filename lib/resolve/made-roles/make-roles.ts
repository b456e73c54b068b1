import type { Connector } from '../../read/connectors/connector';
import type { Context } from '../../read/context';
import { mayBeAbsent } from '../../read/template/branches';
import { ownInfer } from '../../read/template/options';
import type { Resource } from '../../read/template/stack';
import { flatMap } from '../../support/collections';
import { asObject, own } from '../../support/json';
import type { GrantRequest } from '../connections/grant-request';
import type { End } from '../ends/end';
import { isUnderInfer } from '../inference/infer-scope';
import type { NeedReader } from '../inference/need-reader';
import { principalsFor } from '../inference/principals';
import { namesItsRole, rolePropertiesFor } from '../roles/resolve-roles';
import { holderOf, isLeftOut, rolePropertiesAt, roleSpecsOf } from '../roles/role-properties';
import { canMakeRoleFor, type RoleMaker } from './role-maker';

/** The holders that ask for their roles: by a `Connectors` attribute, or by being under `Infer`. */
export function askingHolders(context: Pick<Context, 'catalog' | 'options' | 'stack'>): Resource[] {
  const asks = (resource: Resource) =>
    resource.declaration?.Connectors !== undefined || isUnderInfer(resource, context);
  const kinds = context.catalog.kinds.filter(({ roles }) => roles?.some(({ made }) => made));
  return flatMap(kinds, ({ type }) => context.stack.ofType(type).filter((each) => canMakeRoleFor(each) && asks(each)));
}

/** The roles without which AWS refuses the holder. */
export function makeRequiredRoles(
  holders: Iterable<Resource>,
  maker: RoleMaker,
  context: Pick<Context, 'locator' | 'texts'>,
): void {
  for (const holder of holders) {
    for (const spec of roleSpecsOf(holder, context)) {
      if (!spec.made?.isRequired) continue;
      for (const roleProperty of rolePropertiesAt(holder, spec, context))
        if (isLeftOut(roleProperty)) maker.fill(roleProperty);
    }
  }
}

/** The roles that written connectors need. Returns the holders that got one. */
export function makeRolesForConnectors(requests: GrantRequest[], maker: RoleMaker, context: Context): Resource[] {
  const holders = new Set<Resource>();
  for (const request of requests) {
    if (request.by !== 'role' || namesItsRole(request.holder) || statesItsRole(request.holder)) continue;

    const roleProperties = rolePropertiesFor(request, context);
    for (const roleProperty of roleProperties.filter(isLeftOut)) {
      // A role that is left out only under a condition is left out on purpose.
      const isWanted =
        roleProperties.every(isLeftOut) ||
        roleProperty.spec.made?.isRequired ||
        isUnderInfer(roleProperty.resource, context);
      if (!isWanted) continue;
      maker.fill(roleProperty);
      holders.add(roleProperty.resource);
    }
  }
  return [...holders];
}

/** Most holders do, and then there is no role to make. */
function statesItsRole({ resource, kind }: End): boolean {
  const [spec, other] = kind.roles ?? [];
  return !!spec && !other && !spec.onlyForUses && !mayBeAbsent(own(resource?.properties, spec.path));
}

/** The optional roles that would get access from the holders' own uses. */
export function makeRolesForUses(
  holders: Iterable<Resource>,
  withRoleName: ReadonlySet<Resource | undefined>,
  reader: NeedReader,
  maker: RoleMaker,
  context: Pick<Context, 'locator' | 'options' | 'texts' | 'uses'>,
): void {
  for (const holder of holders) {
    const hasOptional = roleSpecsOf(holder, context).some(({ made }) => made && !made.isRequired);
    if (!hasOptional || ownInfer(holder) === false) continue;

    // Such a template deploys as it is, so only Infer adds to it.
    if (!isUnderInfer(holder, context) && (withRoleName.has(holder) || namesRoleOfItsOwn(holder, context))) continue;

    const own = context.uses.statedBy(holder, true);
    const fromOthers = context.uses.statedFor(context.locator.at(holder));
    const needs = flatMap([...own, ...fromOthers], (use) => reader.needsOf(use));
    for (const roleProperty of flatMap(needs, (need) => principalsFor(need, context).roleProperties)) {
      if (isLeftOut(roleProperty) && roleProperty.resource === holder) maker.fill(roleProperty);
    }
  }
}

function namesRoleOfItsOwn(holder: Resource, context: Pick<Context, 'locator' | 'texts'>): boolean {
  const written = { ...holder, properties: asObject(holder.declaration?.Properties) };
  return roleSpecsOf(written, context).some((spec) => !rolePropertiesAt(written, spec, context).every(isLeftOut));
}

/** The holders for which some connector has `RoleName`. */
export function holdersWithRoleName(
  connectors: Iterable<Connector>,
  context: Pick<Context, 'locator' | 'stack'>,
): Set<Resource | undefined> {
  const ends = flatMap(connectors, ({ sources = [], destinations }) => [...sources, ...destinations]);
  const named = ends
    .filter(({ keys }) => keys.RoleName !== undefined)
    .map(({ keys }) => context.stack.get(String(keys.Id)));
  return new Set(named.map((resource) => resource && holderOf(resource, context)));
}
