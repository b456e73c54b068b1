import type { RoleProfile } from '../../catalog/catalog';
import { derivedTypeOf } from '../../catalog/derived/derived-kinds';
import type { Permission } from '../../catalog/types';
import type { Context } from '../../read/context';
import { branchesOf } from '../../read/template/branches';
import { flatMap, groupBy, uniqueBy } from '../../support/collections';
import { inside } from '../../support/diagnostics/diagnostic';
import { quote } from '../../support/diagnostics/wording';
import type { End } from '../ends/end';
import { checkPermissions } from '../grants/check-connection';
import type { Connection } from '../grants/grant';
import { reportNoNamedPermission } from '../grants/unsupported-pair';
import { ActionsOfEnd } from './actions-of-end';
import { reportWrongAction } from './report-wrong-action';

const NONE = new Map<string, Permission>();

type NamedPermissions = ReadonlyMap<string, Permission>;

/** The text between `%{Arn}` and the first wildcard or variable, such as `/index/`. */
const START_OF_PART = /^%\{Arn\}(\/[^*%]*)/;

/** What the connection's permissions mean on `target`: the named ones, and then the exact actions. Nothing after an error. */
export function choosePermissions(
  connection: Connection,
  profile: RoleProfile | undefined,
  target: End,
  context: Pick<Context, 'catalog' | 'reporter' | 'texts'>,
): Permission[] | undefined {
  const named = profile?.permissions ?? NONE;
  const chosen = flatMap(named, ([name, permission]) => (connection.permissions.includes(name) ? [permission] : []));
  const others = connection.permissions.filter((name) => !named.has(name));
  if (others.length === 0) return checkPermissions(connection, named, context) ? chosen : undefined;

  const namedOnly = { ...connection, permissions: connection.permissions.filter((name) => named.has(name)) };
  const areNamedValid = checkPermissions(namedOnly, named, context);
  const exact = exactPermissions(others, connection, target, named, context);
  return areNamedValid && exact ? [...chosen, ...exact] : undefined;
}

/** The permissions for those of a connection's names that are no named permission. Nothing after an error. */
function exactPermissions(
  written: string[],
  connection: Connection,
  target: End,
  named: NamedPermissions,
  context: Pick<Context, 'catalog' | 'reporter' | 'texts'>,
) {
  const actions = new ActionsOfEnd(target, context);
  const meanings = [...new Set(written)].map((name) => ({ name, meant: actions.meantBy(name) }));

  const mistakes = meanings.filter(({ meant }) => meant.length !== 1);
  if (mistakes.length > 0) {
    if (isUnsupportedPair(written, named, actions)) reportNoNamedPermission(connection, context);
    else for (const { name } of mistakes) reportWrongAction(name, connection, actions, named, context);
    return undefined;
  }

  const names = [...new Set(meanings.flatMap(({ meant }) => meant))].sort();
  const access = names.map((name) => onImportedRoutes(actions.accessFor(name) as Permission, target, context));
  const whole = fittedToName(access, target, context);
  if (!whole) return undefined;

  // A poller's statements start from the ARN of the whole, however its source is written.
  const permissions = target === connection.source ? whole : narrowedToPart(whole, connection, context);
  if (!permissions) return undefined;

  return merged(
    target.values.Prefix === undefined ? permissions : besidePrefix(permissions, connection, target, named),
  );
}

/** An API's `Arn` that cannot be looked into, such as an import, is taken to be that of its routes. */
function onImportedRoutes(
  permission: Permission,
  { kind, values, written }: End,
  { texts }: Pick<Context, 'texts'>,
): Permission {
  if (kind.qualifier !== 'route' || written.keys.Arn === undefined || values.Qualifier !== undefined) return permission;
  if (!texts.startsOpen(texts.preview(texts.flatten(written.keys.Arn)))) return permission;

  const asWritten = (pattern: string) => (pattern === kind.arn ? '%{Arn}' : pattern);
  const statements = permission.statements.map((each) => ({ ...each, resources: each.resources.map(asWritten) }));
  return { ...permission, statements };
}

/** `Write` to what has no named permission is a mistake about the pair, rather than a misspelt action. */
function isUnsupportedPair(written: string[], named: NamedPermissions, actions: ActionsOfEnd): boolean {
  if (named.size > 0 || actions.kind.iamPrefix !== undefined) return false;
  return written.every((name) => name === 'Read' || name === 'Write') || actions.all().length === 0;
}

/** An action on the whole, such as `GetBucketLocation`, may stand beside others that `Prefix` does confine. */
function besidePrefix(
  permissions: Permission[],
  connection: Connection,
  target: End,
  named: NamedPermissions,
): Permission[] {
  const isConfined = (permission: Permission | undefined) => permission?.withPrefix !== undefined;
  if (!permissions.some(isConfined) && !connection.permissions.some((name) => isConfined(named.get(name))))
    return permissions;

  const { ignoresPrefix = [] } = derivedTypeOf(target.kind) ?? {};
  return permissions.map((each) =>
    isConfined(each) || ignoresPrefix.includes(each.means) ? each : { ...each, withPrefix: each.statements },
  );
}

/** Actions on the same resources share their statements. */
function merged(permissions: Permission[]): Permission[] {
  const scopeOf = ({ statements, withPrefix }: Permission) =>
    JSON.stringify([statements, withPrefix], (key, value) => (key === 'actions' ? undefined : value));

  return [...groupBy(permissions, scopeOf).values()].map((same) => {
    const actions = same.map(({ means }) => means);
    const [{ statements, withPrefix }] = same;
    return {
      means: actions.join(', '),
      statements: statements.map((each) => ({ ...each, actions })),
      withPrefix: withPrefix?.map((each) => ({ ...each, actions })),
      keyActions: uniqueBy(
        same.flatMap(({ keyActions = [] }) => keyActions),
        (action) => action,
      ),
    };
  });
}

/** The permissions without the patterns that name nothing for this one resource. Nothing after an error. */
function fittedToName(
  permissions: Permission[],
  end: End,
  { texts, reporter }: Pick<Context, 'reporter' | 'texts'>,
): Permission[] | undefined {
  const { name, fix = '' } = derivedTypeOf(end.kind)?.ownsNothingAs ?? {};
  const names = branchesOf(end.values.Name).map(({ value }) => texts.preview(texts.flatten(value)));
  if (name === undefined || !names.includes(name)) return permissions;

  const isOwn = (pattern: string) => pattern === '%{Arn}';
  const onParts = permissions.filter(({ statements }) => !statements.some(({ resources }) => resources.some(isOwn)));
  if (onParts.length > 0) {
    const actions = onParts.map(({ means }) => means).join(', ');
    const message = `${actions} cannot be confined to what belongs to the ${name} ${end.kind.label}, as no ARN there holds its name.`;
    return reporter.report('invalid-permission', end.written.origin, message, fix);
  }

  // Under Fn::If, the other name still has its parts.
  if (names.length > 1) return permissions;
  return permissions.map((each) => ({
    ...each,
    statements: each.statements.map((statement) => ({ ...statement, resources: statement.resources.filter(isOwn) })),
  }));
}

/**
 * Where the destination's `Arn` is that of a part, such as one index or some objects, each action goes on that ARN as it
 * is written. Nothing after an error.
 */
function narrowedToPart(
  permissions: Permission[],
  connection: Connection,
  context: Pick<Context, 'reporter' | 'texts'>,
): Permission[] | undefined {
  const { destination } = connection;
  const part = partIn(destination, context);
  if (part === undefined) return permissions;

  const isThatPart = (pattern: string) => {
    const start = START_OF_PART.exec(pattern)?.[1];
    return start !== undefined && part.includes(start);
  };
  const takesPart = ({ statements }: Permission) => statements.some(({ resources }) => resources.some(isThatPart));
  const others = permissions.filter((each) => !takesPart(each)).map(({ means }) => means);
  if (others.length > 0) return reportOthers(others, destination, context);

  return permissions.map(({ means, keyActions }) => ({
    means,
    statements: [{ actions: [means], resources: ['%{Arn}'] }],
    keyActions,
  }));
}

/** Text that holds the part's path. Nothing where the end is a whole resource. */
function partIn({ written, wholeArn, resource }: End, { texts }: Pick<Context, 'texts'>): string | undefined {
  if (written.keys.Arn === undefined) return undefined;

  const text = texts.flatten(written.keys.Arn);
  const leading = texts.leadingName(text);
  if (leading?.name.endsWith('.StreamArn') && wholeArn !== undefined) return '/stream/';
  if (resource && leading?.rest.startsWith('/')) return leading.rest;
  return wholeArn === undefined ? undefined : texts.preview(text);
}

function reportOthers(
  actions: string[],
  { written, kind, resource }: End,
  { texts, reporter }: Pick<Context, 'reporter' | 'texts'>,
): undefined {
  const list = actions.join(', ');
  const message = `${quote(texts.show(written.keys.Arn ?? ''))} is a part of the ${kind.label} that ${list} does not take.`;
  const whole = resource ? `Destination: {Id: ${resource.id}}` : `the ARN of the whole ${kind.label}`;
  const fix = `Move ${list} to a connector of its own, with ${whole}.`;
  return reporter.report('invalid-permission', inside(written.origin, 'Arn'), message, fix);
}
