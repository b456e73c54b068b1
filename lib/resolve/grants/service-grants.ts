import { FUNCTION_POLICY } from '../../catalog/function-policy';
import { pushPermissions } from '../../catalog/push-permissions';
import type { PushPermission, PushStatement, Receives, ServicePair } from '../../catalog/push-spec';
import { ENCRYPT } from '../../catalog/terms';
import type { Context } from '../../read/context';
import type { Branch } from '../../read/template/branches';
import { branchesAt, rootBranch } from '../../read/template/catalog-paths';
import { cutText } from '../../read/template/cut-text';
import { flatMap, type NonEmpty } from '../../support/collections';
import { ALWAYS, both } from '../../support/conditions/guard';
import { fingerprint } from '../../support/fingerprint';
import type { End } from '../ends/end';
import { buildPushes, confinementOf, takesPrefix } from '../pushes/build-pushes';
import { checkKeysApply, checkPermissions, requirePattern } from './check-connection';
import type { Connection, Push, ServiceGrant } from './grant';

type Reads = Pick<Context, 'conditions' | 'fragment' | 'reporter' | 'stack' | 'texts'>;

const REFUSED = FUNCTION_POLICY.refusedQualifier;

/** What the destination's own policy is to allow the source's service. */
export function serviceGrants(connection: Connection, pair: ServicePair, context: Reads): ServiceGrant[] {
  const { receives } = connection.destination.kind;
  if (!receives) return [];
  if (pair.inferredOnly && connection.cause.kind === 'connector')
    return refuseWritten(connection, pair.inferredOnly, context);

  const grants = flatMap(pairVariants(pair, connection.source, context), ({ value, guard }) => {
    const grant = grantOf(connection, value, receives, context);
    return grant
      ? [{ ...grant, id: value === pair ? grant.id : `${grant.id}Variant`, guard: both(grant.guard, guard) }]
      : [];
  });
  return receives.policy === 'function' ? flatMap(grants, onePerPush) : grants;
}

function grantOf(written: Connection, pair: ServicePair, receives: Receives, context: Reads): ServiceGrant | undefined {
  const offered = pushPermissions(pair, receives);
  const connection =
    written.cause.kind === 'use' ? { ...written, permissions: Object.keys(offered).slice(0, 1) } : written;
  const { source, destination, guard } = connection;

  const chosen = choosePushes(connection, offered, context);
  const keysApply = checkKeysApply(
    connection,
    destination,
    undefined,
    chosen?.statements.some(takesPrefix) ?? true,
    context,
  );
  const confinement = confinementOf(pair, source, context);
  const isKnown = requirePattern('%{Arn}', destination, context) && checkAddress(connection, receives, context);
  if (!chosen || !keysApply || !confinement || !isKnown) return undefined;

  const target = receives.policy === 'function' ? withoutRefusedQualifier(connection, context) : destination;
  const reaching = target === destination ? connection : { ...connection, destination: target };
  const pushes = buildPushes(chosen.statements, pair, reaching, context) as NonEmpty<Push>;

  // Inferred grants of one ID are taken to be the same, and the name that they share knows no prefix inside an ARN.
  const mark = pair.prefixFollowsArn && connection.cause.kind === 'use' ? fingerprint(JSON.stringify(pushes)) : '';
  const id = connection.cause.name + infixOf(receives) + connection.suffix + mark;
  return { to: 'service', connection, id, target, guard, pair, pushes, keyActions: chosen.keyActions, ...confinement };
}

/** Inference writes no policy for a target outside the template, and so needs no more than its ARN. */
function checkAddress(
  { cause, destination }: Connection,
  receives: Receives,
  context: Pick<Context, 'fragment' | 'reporter'>,
): boolean {
  if (receives.policy !== 'single' || cause.kind === 'use') return true;
  return requirePattern(`%{${receives.address}}`, destination, context) !== undefined;
}

function infixOf(receives: Receives): string {
  if (receives.policy === 'function') return FUNCTION_POLICY.idInfix;
  return receives.policy === 'single' ? `${receives.noun}Policy` : 'Policy';
}

/** A Lambda permission holds one action for one principal. */
function onePerPush(grant: ServiceGrant): ServiceGrant[] {
  if (grant.pushes.length === 1) return [grant];
  return grant.pushes.map((push, index) => ({
    ...grant,
    id: index === 0 ? grant.id : `${grant.id}Statement${index + 1}`,
    pushes: [push],
  }));
}

function refuseWritten({ source, destination }: Connection, fix: string, { reporter }: Pick<Context, 'reporter'>): [] {
  const message = `There is no connector from ${source.type} to ${destination.type}.`;
  reporter.report('unsupported-pair', destination.written.origin, message, fix);
  return [];
}

/** The pair as it applies to this source: a network load balancer, say, logs through another service than others do. */
function pairVariants(
  pair: ServicePair,
  { resource, values }: End,
  { texts, conditions }: Pick<Context, 'conditions' | 'texts'>,
): Branch<ServicePair>[] {
  if (!pair.variant) return [{ value: pair, guard: ALWAYS }];

  const { path, value = 'true', arnHint, spec } = pair.variant;
  const variant = {
    source: pair.source,
    destination: pair.destination,
    prefixFollowsArn: pair.prefixFollowsArn,
    ...spec,
  };
  if (!resource) {
    const isVariant = !!arnHint && texts.preview(texts.flatten(values.Arn ?? '')).includes(arnHint);
    return [{ value: isVariant ? variant : pair, guard: ALWAYS }];
  }

  const filters = [
    [pair, `[${path}!=${value}]`],
    [variant, `[${path}=${value}]`],
  ] as const;
  return flatMap(filters, ([applying, filter]) => {
    const guards = branchesAt(rootBranch(resource.properties), filter, texts).map(({ guard }) => guard);
    return guards.length === 0 ? [] : [{ value: applying, guard: conditions.anyOf(guards) }];
  });
}

export interface ChosenPushes {
  statements: PushStatement[];
  keyActions: readonly string[];
}

/** What the connection's permissions mean. Each is a named one, or an action that one holds. Nothing after an error. */
function choosePushes(
  connection: Connection,
  offered: Record<string, PushPermission>,
  context: Pick<Context, 'reporter'>,
): ChosenPushes | undefined {
  const { permissions } = connection;
  const [first = ''] = permissions;
  if (permissions.length === 1 && Object.hasOwn(offered, first)) return chosenFrom([offered[first] as PushPermission]);

  const all = Object.entries(offered);
  const isAction = (name: string) =>
    all.some(([, { statements }]) => statements.some((each) => givesAction(each, name)));
  const named = { ...connection, permissions: permissions.filter((name) => !isAction(name)) };
  if (!checkPermissions(named, new Map(all.map(([name]) => [name, {}])), context)) return undefined;

  const narrowed = all.map(([name, permission]) => {
    if (permissions.includes(name)) return permission;
    const statements = permission.statements.filter((each) => permissions.some((action) => givesAction(each, action)));
    return { ...permission, statements };
  });
  return chosenFrom(narrowed.filter(({ statements }) => statements.length > 0));
}

export const givesAction = ({ action }: PushStatement, name: string): boolean =>
  action === name || action.endsWith(`:${name}`);

function chosenFrom(permissions: PushPermission[]): ChosenPushes {
  return {
    statements: flatMap(permissions, ({ statements }) => statements),
    keyActions: [...new Set(flatMap(permissions, ({ keyActions = ENCRYPT }) => keyActions))],
  };
}

/** Lambda refuses a permission on `$LATEST`. As in SAM, it goes on the function itself. */
function withoutRefusedQualifier(
  connection: Connection,
  { texts, reporter }: Pick<Context, 'reporter' | 'texts'>,
): End {
  const { destination: target, cause } = connection;
  const { Qualifier, Arn } = target.values;
  if (Qualifier === undefined || Arn === undefined) return target;

  const text = texts.flatten(Arn);
  const shown = texts.preview(text);
  if (!shown.endsWith(`:${REFUSED}`)) return target;

  const message = `Lambda takes no permission on ${REFUSED}, so this one is on the ${target.kind.label} itself.`;
  const fix = `${cause.kind === 'use' ? 'Name' : 'Here and in the source, name'} the ${target.kind.label} without ${REFUSED}, or name an alias.`;
  reporter.report('ignored-key', target.written.origin, message, fix);

  const start = text.slice(0, Math.max(text.lastIndexOf(':'), 0));
  const end = shown.lastIndexOf(':');
  const unqualified = texts.preview(start).length === end ? texts.expression(start) : cutText(Arn, shown, [0, end]);
  return { ...target, values: { ...target.values, Arn: unqualified, Qualifier: undefined } };
}
