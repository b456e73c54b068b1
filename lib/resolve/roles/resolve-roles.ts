import { ROLE } from '../../catalog/terms';
import type { Permission } from '../../catalog/types';
import type { RoleSpec } from '../../catalog/use-spec';
import type { Context } from '../../read/context';
import type { Role } from '../../read/identity/identity';
import { type Branch, branchesOf, mayBeAbsent } from '../../read/template/branches';
import { nameIn } from '../../read/template/intrinsics';
import { warnOfUndeclared } from '../../read/template/undeclared';
import type { Use } from '../../read/uses/use';
import { flatMap, groupBy } from '../../support/collections';
import { ALWAYS, both } from '../../support/conditions/guard';
import { inside } from '../../support/diagnostics/diagnostic';
import { quote } from '../../support/diagnostics/wording';
import type { End } from '../ends/end';
import { lastOfPath, readRole, roleNamed, roleOfResource } from './role';
import type { RoleProperty } from './role-properties';
import { holderOf, isLeftOut, ownRoleProperties, rolePropertiesOfUse, roleSpecsOfEnd } from './role-properties';

type Reads = Pick<
  Context,
  'catalog' | 'conditions' | 'environment' | 'locator' | 'reporter' | 'stack' | 'texts' | 'uses'
>;

const BY_NAME: RoleSpec = { path: 'RoleName', takes: 'name' };

/** A role as a property, or a connector, names it. */
export interface RoleValue extends Branch {
  spec: RoleSpec;
}

/** Whether the connector itself says which role it means. */
export const namesItsRole = ({ written, kind }: End): boolean =>
  written.keys.RoleName !== undefined || kind.type === ROLE;

/** The roles with which the holder reaches `target`, each under its own condition. Nothing after an error. */
export function resolveRoles(choice: RoleChoice, target: End, context: Reads): Role[] | undefined {
  const { holder } = choice;
  const { resource, written } = holder;
  if (resource?.type === ROLE && written.keys.RoleName === undefined) return [roleOfResource(resource, context)];

  const values = writtenValues(holder, context) ?? (rolePropertiesFor(choice, context).filter(isNamed) as RoleValue[]);
  if (values.length === 0) return reportNoRole(holder, target, context);

  const roles: Role[] = [];
  for (const found of values) {
    const role = roleOf(found, context);
    if (!role) return reportUnknownName(holder, found, found.spec === BY_NAME, context);
    warnOfDoubts(role, holder, context);
    roles.push(role);
  }
  return roles.length === 1 ? roles : madeLast(mergeSameRoles(roles, context));
}

const isNamed = (roleProperty: Parameters<typeof isLeftOut>[0]) => !isLeftOut(roleProperty);

/** The role under the guard of its value, or nothing where its name cannot be known. */
export function roleOf(found: RoleValue, context: Reads): Role | undefined {
  const role = readRole(found.value, found.spec.takes, context) ?? unusedBranch(found, context);
  return !role || found.guard.length === 0 ? role : { ...role, guard: both(role.guard, found.guard) };
}

function writtenValues({ written, kind }: End, context: Reads): RoleValue[] | undefined {
  const { RoleName, Name, Arn } = written.keys;
  const name = RoleName ?? (kind.type === ROLE ? Name : undefined);
  if (name === undefined) {
    if (kind.type !== ROLE || Arn === undefined) return undefined;
    return branchesOf(Arn).map((branch) => ({ ...branch, spec: { path: 'Arn' } }));
  }

  // As in SAM, a choice among outside roles is emitted as written.
  const branches = branchesOf(name);
  const asWritten = !mayBeAbsent(name) && branches.every((branch) => isOutsideName(branch, context));
  return (asWritten ? [{ value: name, guard: ALWAYS }] : branches).map((branch) => ({ ...branch, spec: BY_NAME }));
}

function isOutsideName({ value }: Branch, context: Reads): boolean {
  const role = readRole(value, 'name', context);
  return role?.name === value && !role.resource && context.stack.guardOf(value).length === 0;
}

/** `!If [HasRole, !Ref RoleArn, ...]` with no ARN given: the branch is off, and must not fail the transform. */
function unusedBranch({ value, guard, spec }: RoleValue, context: Reads): Role | undefined {
  const given = guard.length > 0 ? context.environment.valueOf(nameIn(value) ?? '') : undefined;
  if (given === undefined || given.startsWith('arn:') || given.includes('/')) return undefined;
  return roleNamed(spec.takes === 'name' ? value : lastOfPath(value, 1), context);
}

export function mergeSameRoles(roles: Role[], { conditions }: Pick<Context, 'conditions'>): Role[] {
  const byIdentity = groupBy(roles, (role) => role.identity);
  return [...byIdentity.values()].map((same) => ({
    ...same[0],
    guard: conditions.anyOf(same.map((role) => role.guard)),
  }));
}

/** Policies are numbered by role, and those of the template's own roles keep their numbers. */
function madeLast(roles: Role[]): Role[] {
  return roles.toSorted((a, b) => Number(!!a.resource?.madeFor) - Number(!!b.resource?.madeFor));
}

function warnOfDoubts(
  role: Role,
  { written }: End,
  context: Pick<Context, 'environment' | 'reporter' | 'stack'>,
): void {
  if (role.resource) return;
  warnOfUndeclared(role.name, written.origin, context);
  if (!role.isForeign) return;

  const message = "The role's ARN names another account, and a policy attaches only to a role of the stack's own.";
  context.reporter.report('foreign-role', written.origin, message, "Correct the ARN, or grant in the role's account.");
}

/** What decides which of a holder's roles a written connector means. */
export interface RoleChoice {
  holder: End;
  permissions: Permission[];
  /** What the template states of the holder and the target. */
  uses: Branch<Use>[];
}

/** The holder's own role; else the role of each use that names the target; else its one role that reaches anything. */
export function rolePropertiesFor({ holder, permissions, uses }: RoleChoice, context: Reads): RoleProperty[] {
  if (!holder.resource) return [];

  const resource = holderOf(holder.resource, context);
  const specs = roleSpecsOfEnd(holder, context);
  // A holder that is matched by name lends no condition, but its role is known only while it exists.
  const own = ownRoleProperties(
    resource,
    specs,
    context,
    holder.written.keys.Id === undefined ? resource.guard : ALWAYS,
  );
  if (!own.every(isLeftOut)) return own;

  const withRoles = uses.filter(({ value }) => value.role);
  const isAllForUses = permissions.every((permission) => withRoles.some(({ value }) => isMeantFor(value, permission)));
  if (own.length > 0 && !isAllForUses) return own;
  if (withRoles.length > 0)
    return flatMap(withRoles, (use) => rolePropertiesOfUse(use.value, resource, use.guard, context));

  const open = context.uses.actedBy(context.locator.at(resource)).filter((use) => use.reachesAnything && use.role);
  const roleProperties = flatMap(open, (use) => rolePropertiesOfUse(use, resource, use.guard, context));
  return isOneRole(roleProperties, context) ? roleProperties : [];
}

function isMeantFor({ reaches }: Use, { statements }: Permission): boolean {
  return reaches.some(({ meantBy }) => meantBy && statements.some(({ actions }) => actions.includes(meantBy)));
}

function isOneRole(roleProperties: RoleProperty[], context: Reads): boolean {
  const identityOf = ({ value, spec }: RoleProperty) =>
    value ? readRole(value, spec.takes, context)?.identity : undefined;
  return new Set(roleProperties.filter((roleProperty) => !isLeftOut(roleProperty)).map(identityOf)).size <= 1;
}

function reportNoRole(holder: End, target: End, context: Pick<Context, 'locator' | 'reporter'>): undefined {
  const { resource, side, written } = holder;
  const subject = resource?.id ?? `The ${side.toLowerCase()}`;
  const specs = roleSpecsOfEnd(holder, context);
  const own = specs.find((spec) => !spec.onlyForUses);
  const addRoleName = `RoleName: <the name of its role> to ${referenceKey(holder)}.`;

  if (own || specs.length === 0) {
    const fix = own ? `Set its ${own.path}, or add ${addRoleName}` : `Add ${addRoleName}`;
    return context.reporter.report('unknown-role', written.origin, `${subject} names no role.`, fix);
  }

  const { label } = target.kind;
  const message = `${subject} names no role for this ${label}, as none of its properties names the ${label}.`;
  const fix = `Name the ${label} in ${subject} as the connector does, or add ${addRoleName}`;
  return context.reporter.report('unknown-role', written.origin, message, fix);
}

/** `isRoleName` where the value is the connector's own `RoleName`. */
function reportUnknownName(
  holder: End,
  found: RoleValue,
  isRoleName: boolean,
  context: Pick<Context, 'environment' | 'reporter' | 'texts'>,
): undefined {
  const { texts, environment, reporter } = context;
  const { resource, written } = holder;
  const { value, spec } = found;

  const message = `The role's name cannot be known from ${spec.path}, which is ${quote(texts.show(value))}.`;
  const isParameter = environment.isParameter(nameIn(value) ?? '');
  const orGiveValue = isParameter ? ", or give the parameter a role's ARN as its value" : '';
  const fix = isRoleName
    ? 'Write the name without its path.'
    : `Add RoleName: <the name of that role> to ${referenceKey(holder)}${orGiveValue}.`;
  const origin = resource && !isRoleName ? written.origin : inside(written.origin, spec.path);
  return reporter.report('unknown-role', origin, message, fix);
}

function referenceKey({ side, written }: End): string {
  const isEmbedded = written.origin.path[2] === 'Connectors';
  return side === 'Source' && isEmbedded ? "the connector's SourceReference" : `the connector's ${side}`;
}
