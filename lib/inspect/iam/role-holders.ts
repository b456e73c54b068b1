import { holderKindOf } from '../../catalog/derived/holder-kinds';
import {
  INSTANCE_PROFILE,
  INSTANCE_PROFILE_PATHS,
  isRoleProperty,
  mayHoldRoles,
} from '../../catalog/iam/role-properties';
import type { RoleSpec } from '../../catalog/use-spec';
import type { Context } from '../../read/context';
import type { Identity, Role } from '../../read/identity/identity';
import { branchesAt } from '../../read/template/catalog-paths';
import { functionOf, targetIn } from '../../read/template/intrinsics';
import type { Resource } from '../../read/template/stack';
import { readRole } from '../../resolve/roles/role';
import type { NonEmpty } from '../../support/collections';
import { groupBy, uniqueBy } from '../../support/collections';
import type { Guard } from '../../support/conditions/guard';
import { both } from '../../support/conditions/guard';
import type { Json } from '../../support/json';
import { isObject, own } from '../../support/json';
import { propertyPaths } from './property-paths';

/** A property through which a resource acts with a role, such as a function's `Role`. */
export interface RoleHolder {
  /** The same in two templates, though the role may be another: `Worker.Role`. */
  key: string;
  resource: Resource;
  /** As the catalog writes a path: `Targets.*.RoleArn`. */
  property: string;
  value: Json;
  /** Missing where the role has no name that can be known, as for an imported one. */
  role: Role | undefined;
  guard: Guard;
  /** Where the catalog lists the property, and so knows what is done with the role. */
  spec: RoleSpec | undefined;
}

/** Who acts with which role. */
export class RoleHolders {
  readonly all: RoleHolder[];
  private readonly byRole: Map<Identity | undefined, NonEmpty<RoleHolder>>;

  constructor(context: Context) {
    const resources = context.stack.resources();
    this.all = resources.flatMap((resource) => [...holdersIn(resource, context), ...byProfile(resource, context)]);
    this.byRole = groupBy(this.all, ({ role }) => role?.identity);
  }

  of({ identity }: Pick<Role, 'identity'>): readonly RoleHolder[] {
    return this.byRole.get(identity) ?? [];
  }

  resourcesWith(role: Role): Resource[] {
    return [...new Set(this.of(role).map(({ resource }) => resource))];
  }

  /** Those whose role another stack declares. They may have access that this template does not show. */
  ofOutsideRoles(): RoleHolder[] {
    return this.all.filter(({ role }) => !role?.resource);
  }
}

function holdersIn(resource: Resource, context: Context): RoleHolder[] {
  const listed = context.locator.kindOf(resource)?.roles ?? [];
  const mayHold = mayHoldRoles(resource.type);
  const derived = (mayHold && holderKindOf(resource.type, undefined)?.roles) || [];
  const named = mayHold ? rolePropertiesIn(resource.properties) : [];

  const specs = uniqueBy([...listed, ...derived, ...named], ({ path }) => plainPath(path));
  return specs.flatMap((spec) =>
    branchesAt({ value: resource.properties, guard: resource.guard, path: [] }, spec.path, context.texts).flatMap(
      ({ value, guard }) => {
        const role = readRole(value, spec.takes, context);
        // A property that only its name speaks for may hold anything, such as a user's role in an application.
        const isGuess = named.includes(spec) && spec.takes !== undefined;
        const isFromOutside = context.texts.flatten(value).startsWith('arn:') || !!own(value, 'Fn::ImportValue');
        if (isSomethingElse(value, context) || (isGuess && !role?.resource && !isFromOutside)) return [];

        const property = plainPath(spec.path);
        const known = listed.includes(spec) ? spec : undefined;
        return [{ key: `${resource.id}.${property}`, resource, property, value, role, guard, spec: known }];
      },
    ),
  );
}

/** A `Credentials` may hold a secret's ARN, or `arn:aws:iam::*:user/*` for the caller's own. */
function isSomethingElse(value: Json, { stack, texts }: Pick<Context, 'stack' | 'texts'>): boolean {
  const text = texts.flatten(value);
  return text === '' || NO_ROLE_ARN.test(text) || stack.referredTo(targetIn(value) ?? '')?.type === INSTANCE_PROFILE;
}

const NO_ROLE_ARN = /^arn:[^:]*:((?!iam:)[\w-]+:|iam::[^:]*:(user|instance-profile)\/)/;

const plainPath = (path: string) => path.replace(/\[[^\]]*\]/g, '');

/** The properties whose names say that they hold a role. Most types with several roles are known in no other way. */
function rolePropertiesIn(properties: Json): RoleSpec[] {
  return propertyPaths(properties)
    .filter(isRoleProperty)
    .map((path) => (/Arn(s|ForLogging)?(\.\*)?$/i.test(path) ? { path } : { path, takes: 'either' }));
}

/** An instance acts with the role of its profile, and a scaling group with that of its launch template. */
function byProfile(resource: Resource, context: Context, depth = 0): RoleHolder[] {
  const { stack, texts } = context;
  const paths = depth > 1 ? [] : (INSTANCE_PROFILE_PATHS[resource.type] ?? []);
  const root = { value: resource.properties, guard: resource.guard, path: [] };

  return paths.flatMap((path) =>
    branchesAt(root, path, texts).flatMap(({ value, guard }): RoleHolder[] => {
      if (isObject(value) && !functionOf(value)) return [];

      // It is the same profile whether a launch configuration or a launch template names it.
      const common = { key: `${resource.id} by its profile`, resource, property: plainPath(path), spec: undefined };
      const named =
        stack.referredTo(texts.leadingName(texts.flatten(value))?.name ?? '') ??
        stack
          .ofType(INSTANCE_PROFILE)
          .find(({ properties }) => texts.flatten(properties.InstanceProfileName ?? null) === texts.flatten(value));
      if (!named) return [{ ...common, value, role: undefined, guard }];

      const inner = named.type === INSTANCE_PROFILE ? holdersIn(named, context) : byProfile(named, context, depth + 1);
      return inner.map((each) => ({ ...each, ...common, guard: both(guard, each.guard) }));
    }),
  );
}
