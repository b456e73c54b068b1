import { isRoleProperty } from '../../catalog/iam/role-properties';
import { ROLE } from '../../catalog/terms';
import type { MadeRoleSpec } from '../../catalog/use-spec';
import type { Context } from '../../read/context';
import { templatePathOf } from '../../read/sam/template-path';
import { alternativesOf, branchesOf, isFilled } from '../../read/template/branches';
import { guardHolds } from '../../read/template/evaluate-condition';
import { functionOf } from '../../read/template/intrinsics';
import { ownInfer } from '../../read/template/options';
import type { Resource } from '../../read/template/stack';
import { append, flatMap, type NonEmpty, uniqueBy } from '../../support/collections';
import { both, type Guard, guardKey, isPossible } from '../../support/conditions/guard';
import { isObject, type Json, type JsonObject } from '../../support/json';
import { reportAdvisory } from '../advisory';
import type { Connection } from '../grants/grant';
import { readRole } from '../roles/role';
import type { RoleProperty } from '../roles/role-properties';
import { rolePropertiesAt, rolePropertiesOfUse, roleSpecsOf } from '../roles/role-properties';
import { withMissingFilled } from './role-maker';
import { trustOfDeclaredRole } from './trust-policy';

type Reads = Pick<
  Context,
  'catalog' | 'conditions' | 'environment' | 'locator' | 'reporter' | 'stack' | 'texts' | 'uses'
>;

/** A declared role that left out its trust policy, and got that of the resources which name it. */
export interface FilledRole {
  /** Its `properties` hold the trust, and its `declaration` is as the template has it. */
  role: Resource;
  holders: NonEmpty<TrustedHolder>;
  trust: JsonObject;
}

/** A resource that names the role, and whose service it therefore trusts. */
export interface TrustedHolder {
  holder: Resource;
  /** Such as `Targets.*.RoleArn`, or `the operation GET /orders`. */
  property: string;
  /** When the holder exists and names the role there. */
  guard: Guard;
  /** The service that assumes the role for it, and the conditions that the service sends. */
  spec: MadeRoleSpec;
}

type Naming = Omit<TrustedHolder, 'spec'> & Partial<Pick<TrustedHolder, 'spec'>>;

export const TRUST = 'AssumeRolePolicyDocument';
/** These name a role without acting with it. */
const IAM_TYPES = [ROLE, 'AWS::IAM::Policy', 'AWS::IAM::ManagedPolicy', 'AWS::IAM::RolePolicy'];

/** Under `Infer`, gives each declared role that has no trust policy the trust of its holders. */
export function fillRoles(connections: Connection[], context: Context): FilledRole[] {
  const { stack, options } = context;
  const open = stack.ofType(ROLE).filter((role) => lacksTrustWhen(role).length > 0 && ownInfer(role) !== false);
  if (open.length === 0 || !(options.Infer || stack.resources().some((each) => ownInfer(each)))) return [];

  const byRole = namingsByRole(context);
  return flatMap(open, (role) => {
    const namings: Naming[] = byRole.get(role) ?? [];
    const isAskedFor = options.Infer || ownInfer(role) || namings.some(({ holder }) => ownInfer(holder));
    if (!isAskedFor) return [];

    const [first, ...others] = namings.filter((naming): naming is TrustedHolder => !!naming.spec);
    if (first) return [fill(role, [first, ...others], namings, context)];

    const isConnected = connections.some(({ source, destination }) =>
      [source.resource, destination.resource].includes(role),
    );
    const isUsed = namings.length > 0 || isConnected || context.referenced.has(role.id);
    reportUnknownTrust(role, namings[0], isUsed, context);
    return [];
  });
}

/** Under which guards the role has no trust policy. Properties that are computed or included may well hold one. */
function lacksTrustWhen({ declaration, properties, guard, madeFor, owner }: Resource): Guard[] {
  if (!declaration || madeFor || owner || functionOf(properties)) return [];
  if ([declaration, properties].some((each) => 'Fn::Transform' in each)) return [];
  if (declaration.Properties && !isObject(declaration.Properties)) return [];

  const alternatives = alternativesOf({ value: properties[TRUST], guard, path: [] });
  return alternatives.filter((each) => !isFilled(each)).map((each) => each.guard);
}

function fill(role: Resource, holders: NonEmpty<TrustedHolder>, namings: Naming[], context: Reads): FilledRole {
  for (const { holder, property } of namings.filter(({ spec }) => !spec)) {
    const message = `${holder.id} names ${role.id} in ${property}, and it is not known who assumes the role there, so its trust policy leaves that out.`;
    const fix = `Write the ${TRUST} of ${role.id}, or give ${holder.id} a role of its own.`;
    // The property may only pass the role's name on, as a parameter of a nested stack does.
    reportAdvisory(context.reporter, 'unserved-use', { path: templatePathOf(holder, []) }, message, fix);
  }

  const trust = trustOfDeclaredRole(role, holders, context);
  role.properties = { ...role.properties, [TRUST]: withMissingFilled(role.properties[TRUST], trust) };
  return { role, holders, trust };
}

function reportUnknownTrust(
  role: Resource,
  naming: Naming | undefined,
  isUsed: boolean,
  context: Pick<Context, 'fragment' | 'reporter' | 'texts'>,
): void {
  const cause = naming
    ? `it is not known who assumes it for ${naming.property} of ${naming.holder.id}`
    : 'no resource of the template names it as its role';
  const message = `${role.id} has no ${TRUST}, and none can be inferred: ${cause}.`;
  const fix = `Write its ${TRUST}${naming ? '' : `, or name it in the resource that acts with it, as in Role: !GetAtt ${role.id}.Arn`}.`;
  const origin = { path: ['Resources', role.id] };

  // A stack deploys with such a role as long as a condition leaves it out.
  if (!lacksTrustWhen(role).some((guard) => guardHolds(guard, context))) {
    reportAdvisory(context.reporter, 'missing-property', origin, message, fix);
  } else if (isUsed) context.reporter.report('cannot-infer', origin, message, fix);
  else context.reporter.report('missing-property', origin, message, `${fix} If nothing needs it, remove it.`);
}

function namingsByRole(context: Reads): Map<Resource, NonEmpty<Naming>> {
  const byRole = new Map<Resource, NonEmpty<Naming>>();

  for (const holder of context.stack.resources()) {
    const named = (roleProperties: RoleProperty[], specOf: (roleProperty: RoleProperty) => MadeRoleSpec | undefined) =>
      flatMap(roleProperties, (roleProperty) => {
        const role =
          roleProperty.value === undefined ? undefined : readRole(roleProperty.value, roleProperty.spec.takes, context);
        const guard = both(holder.guard, roleProperty.guard);
        if (!role?.resource || role.isForeign || !isPossible(both(guard, role.resource.guard))) return [];
        return [{ role: role.resource, holder, property: roleProperty.spec.path, guard, spec: specOf(roleProperty) }];
      });

    const listed = named(listedProperties(holder, context), (roleProperty) => trustSpecOf(roleProperty, context));
    const unlisted = named(propertiesByName(holder), () => undefined).filter(
      ({ role }) => !listed.some((each) => each.role === role),
    );
    const distinct = uniqueBy(
      [...listed, ...unlisted],
      (each) => `${each.role.id} ${each.property} ${guardKey(each.guard)}`,
    );
    for (const { role, ...naming } of distinct) append(byRole, role, naming);
  }
  return byRole;
}

/** The catalog's role properties, and the roles that only a use shows, such as the credentials in an OpenAPI body. */
function listedProperties(holder: Resource, context: Pick<Context, 'locator' | 'texts' | 'uses'>): RoleProperty[] {
  const specs = roleSpecsOf(holder, context);
  const uses = specs.length === 0 ? [] : context.uses.statedBy(holder, true).filter(({ role }) => role);
  const isListed = ({ spec }: RoleProperty) =>
    inProperties.some((roleProperty) => roleProperty.spec === spec && roleProperty.value !== undefined);

  const inProperties = flatMap(specs, (spec) => rolePropertiesAt(holder, spec, context));
  const ofUses = flatMap(uses, (use) => rolePropertiesOfUse(use, holder, use.guard, context));
  return [...inProperties, ...ofUses.filter((roleProperty) => !isListed(roleProperty))];
}

/**
 * A rule's `RoleArn` is assumed by the same service as its targets' roles. The role in a task's `Credentials` is assumed
 * by the state machine's own role instead, so a holder with a role of its own gives no such answer.
 */
function trustSpecOf({ resource, spec }: RoleProperty, context: Pick<Context, 'locator'>): MadeRoleSpec | undefined {
  const specs = roleSpecsOf(resource, context);
  return (
    spec.made ?? (specs.every(({ onlyForUses }) => onlyForUses) ? specs.find(({ made }) => made)?.made : undefined)
  );
}

/** The properties that are called like a role, in a type that the catalog may not know. */
function propertiesByName(resource: Resource): RoleProperty[] {
  const roleProperties: RoleProperty[] = [];
  const visit = (content: Json, key: string) => {
    if (isRoleProperty(key) && !Array.isArray(content)) {
      const spec = { path: key, takes: 'either' as const };
      for (const branch of branchesOf(content)) roleProperties.push({ ...branch, resource, spec, path: [] });
    } else if (Array.isArray(content)) for (const item of content) visit(item, key);
    else if (isObject(content)) for (const [inner, item] of Object.entries(content)) visit(item, inner);
  };
  if (!IAM_TYPES.includes(resource.type)) visit(resource.properties, '');
  return roleProperties;
}
