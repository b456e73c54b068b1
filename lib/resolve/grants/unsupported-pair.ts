import { actionsOn } from '../../catalog/derived/exact-access';
import type { Context } from '../../read/context';
import { shorten } from '../../support/diagnostics/wording';
import type { End } from '../ends/end';
import { UNLISTED } from '../ends/returned-values';
import type { Connection } from './grant';

const typeOf = ({ type }: End) => shorten(type, 120);

/** For a source that has no role, and whose service is not known to push to the destination. */
export function reportUnsupported(connection: Connection, context: Pick<Context, 'catalog' | 'reporter'>): void {
  const { source, destination } = connection;
  const slip = slipIn(destination, context) || slipIn(source, context);
  const advice = [reverseOf(connection, context), alternativesTo(connection), reachOf(source, context)];
  report(connection, slip + advice.filter(Boolean).join(' '), context);
}

/** For a role that could reach the destination, if `Read` or `Write` meant anything there. */
export function reportNoNamedPermission(connection: Connection, context: Pick<Context, 'catalog' | 'reporter'>): void {
  const { destination } = connection;
  if (actionsOn(destination.kind).length > 0) {
    const fix = `The ${destination.kind.label} has no named permissions, so write the exact actions that you need.`;
    report(connection, `${fix} connector-macro list ${typeOf(destination)} shows them.`, context);
    return;
  }

  const fix = `IAM has no ARN for this type. Connect to the resource that it belongs to, or add it in custom profiles.`;
  report(connection, slipIn(destination, context) || fix, context);
}

/** For a source that only joins two others. */
export function reportOtherActor(
  connection: Connection,
  { type, path }: { type: string; path: string },
  context: Pick<Context, 'catalog' | 'reporter'>,
): void {
  const label = context.catalog.kindOf(type)?.label;
  report(
    connection,
    `The ${label} in its ${path} delivers to the ${connection.destination.kind.label}, so make that the Source.`,
    context,
  );
}

function report({ source, destination }: Connection, fix: string, { reporter }: Pick<Context, 'reporter'>): void {
  const message = `There is no connector from ${typeOf(source)} to ${typeOf(destination)}.`;
  reporter.report('unsupported-pair', destination.written.origin, message, fix.trim());
}

/** Only a type that the connector itself writes can be a slip of the connector's. */
function slipIn({ kind, type, written }: End, { catalog, reporter }: Pick<Context, 'catalog' | 'reporter'>): string {
  return kind === UNLISTED && written.keys.Type !== undefined ? reporter.didYouMean(type, catalog.types()) : '';
}

/** Every role reaches nearly everything, so only a delivery is a likely reason to have the ends the wrong way round. */
function reverseOf({ source, destination }: Connection, { catalog }: Pick<Context, 'catalog'>): string | undefined {
  const { service } = catalog.profilesOf(destination.kind, source.kind);
  if (!service || service.inferredOnly) return undefined;

  const [from, to] = [destination.kind.label, source.kind.label];
  return `Only if you mean that the ${from} delivers to the ${to}, make the ${from} the Source and the ${to} the Destination.`;
}

/** A service that calls a function nearly always does so as itself, and a grant to some role would not let it. */
function alternativesTo({ source, destination }: Connection): string {
  const { receives, label } = destination.kind;
  const asPair = 'or add the pair in custom profiles.';
  if (receives?.policy === 'function') {
    return `For its service to invoke the function, write an AWS::Lambda::Permission, ${asPair}`;
  }

  const name = source.resource?.id ?? 'the source';
  const byRole = `If a role acts for ${name}, make that role the Source.`;
  return receives
    ? `${byRole} If its service delivers by itself, allow it in the ${label}'s policy, ${asPair}`
    : byRole;
}

function reachOf({ kind }: End, { catalog }: Pick<Context, 'catalog'>): string | undefined {
  const reached = catalog.kinds.filter((each) => !each.actsAs && catalog.connects(kind, each));
  return reached.length > 0 ? `By itself it reaches: ${reached.map(({ label }) => label).join(', ')}.` : undefined;
}
