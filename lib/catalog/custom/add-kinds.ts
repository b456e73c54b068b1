import type { Reporter } from '../../support/diagnostics/reporter';
import type { Path } from '../../support/json';
import type { Catalog } from '../catalog';
import type { Kind } from '../types';
import type { RoleSpec, UseSpec } from '../use-spec';
import { checkPermissions, redefinition } from './check-permissions';
import type { CustomKind, LegacyFields } from './document';
import { firstKind } from './first-release';

type Refuse = (message: string, fix: string, ...keys: Path) => void;

/** The built-in kinds with what the document says of them, and its own. */
export function addKinds(builtIn: Catalog, entries: CustomKind[], reporter: Reporter): Kind[] {
  const kinds = new Map(builtIn.kinds.map((kind) => [kind.type, kind]));
  const seen = new Set<string>();

  for (const [index, written] of entries.entries()) {
    const path = ['kinds', index];
    const refuse: Refuse = (message, fix, ...keys) =>
      reporter.report('invalid-profiles', { path: [...path, ...keys] }, message, fix);
    const type = builtIn.kindOf(written.type)?.type ?? written.type;
    const entry = { ...written, type };

    if (seen.has(type)) refuse(`${type} is listed twice.`, 'Merge the two entries.', 'type');
    seen.add(type);
    checkRedefinitions(entry, refuse);

    const kind = mergeKind(kinds.get(type), entry);
    kinds.set(type, kind);
    if (entry.permissions && !kind.arn && !kind.returns) {
      refuse(`Nothing says how to get the ARN of ${type}.`, 'Add arn or returns.');
    }
    checkPermissions(entry.permissions, kind.permissions, path, reporter);

    for (const variant of definesArn(entry) ? [] : variantsOf(type, builtIn)) {
      kinds.set(variant, mergeKind(kinds.get(variant), { type: variant, permissions: entry.permissions }));
    }
  }

  // An ARN is read as the first kind that it fits, and the document's were there before the later built-in ones.
  const rankOf = ({ type }: Kind) => (firstKind(type) ? 0 : seen.has(type) ? 1 : 2);
  return [...kinds.values()].sort((a, b) => rankOf(a) - rankOf(b));
}

function checkRedefinitions({ type, permissions = {}, ...fields }: CustomKind, refuse: Refuse): void {
  const first = firstKind(type);
  for (const field of Object.keys(fields)) {
    if (first?.fields.includes(field)) refuse(`The ${field} of ${type} is built in.`, 'Remove it.', field);
  }
  for (const name of Object.keys(permissions)) {
    if (first?.permissions.includes(name)) refuse(...redefinition(name, `on ${type}`), 'permissions', name);
  }
}

/** A global table takes what a table takes, and an alias what a function takes. */
function variantsOf(type: string, builtIn: Catalog): string[] {
  const own = builtIn.kindOf(type)?.permissions ?? {};
  const takesTheSame = ({ permissions = {} }: Kind) =>
    Object.entries(permissions).every(([name, permission]) => own[name] === permission);
  return builtIn.kinds.filter((kind) => kind.actsAs === type && kind.arn && takesTheSame(kind)).map(({ type }) => type);
}

/** Whether the entry, rather than the catalog, says what the type's ARN and name are. */
export function definesArn({ type, arn, returns }: CustomKind): boolean {
  const wasKnown = firstKind(type)?.fields.includes('arn');
  return !wasKnown && (arn !== undefined || returns !== undefined);
}

/** A document's entry over the built-in kind, if there is one. Where both say something, the document stands. */
function mergeKind(builtIn: Kind | undefined, entry: CustomKind): Kind {
  const { check: _check, roles: _roles, uses = [], permissions, ...stated } = entry;
  const base = builtIn && keptOf(builtIn, entry);
  const allUses = [...(base?.uses ?? []), ...legacyUses(entry), ...uses];

  return {
    label: entry.type,
    ...base,
    ...stated,
    type: base?.type ?? entry.type,
    waitsFor: entry.roles ? undefined : builtIn?.waitsFor,
    roles: mergeRoles(base?.roles, legacyRoles(entry)),
    uses: allUses.length > 0 ? allUses : undefined,
    permissions: permissions ? { ...base?.permissions, ...permissions } : base?.permissions,
  };
}

function keptOf(builtIn: Kind, entry: CustomKind): Kind {
  if (definesArn(entry)) return withoutArn(builtIn);

  // A type that was the document's own role holder does not take on the pairs and the role of another.
  const wasOwnHolder = entry.roles && !firstKind(entry.type);
  return wasOwnHolder ? { ...builtIn, actsAs: undefined, parent: undefined } : builtIn;
}

/** Half of one definition with half of another would give an ARN, or a key, that neither means. */
function withoutArn({ type, label, samTypes, roles, receives, uses, manages, permissions }: Kind): Kind {
  return { type, label, samTypes, roles, receives, uses, manages, permissions };
}

/** The document's roles take the place of the resource's own. Those that only serve a built-in use stay. */
function mergeRoles(builtIn: RoleSpec[] | undefined, stated: RoleSpec[] | undefined): RoleSpec[] | undefined {
  if (!builtIn || !stated) return stated ?? builtIn;

  const at = (roles: RoleSpec[], path: string) => roles.find((role) => role.path === path);
  return [
    ...stated.map((role) => ({ made: at(builtIn, role.path)?.made, ...role })),
    ...builtIn.filter(({ path, onlyForUses }) => onlyForUses && !at(stated, path)),
  ];
}

function legacyUses({ roles = [], check }: LegacyFields): UseSpec[] {
  const naming = (at: string): UseSpec => ({ at, reaches: [], ignoresOthers: true });
  const general = roles.filter(({ serves }) => !serves).map(({ path }) => path);

  const served = roles.flatMap(({ path, serves = [] }) =>
    serves.flatMap((at) =>
      (general.length > 0 ? general : [undefined]).map((orRole) => ({ ...naming(at), role: path, orRole })),
    ),
  );
  const checked = (check?.to ?? []).map(
    (at): UseSpec => ({ ...naming(at), actor: check?.from, atCreation: 'checked' }),
  );
  return [...served, ...checked];
}

/** Once one role has `serves`, the others only stand in where a block names none. */
function legacyRoles({ roles }: LegacyFields): RoleSpec[] | undefined {
  if (!roles?.some(({ serves }) => serves)) return roles;
  return roles.map(({ serves: _serves, ...role }) => ({ ...role, onlyForUses: true }));
}
