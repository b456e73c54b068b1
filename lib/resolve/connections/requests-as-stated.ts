import type { OtherUse, ServicePair } from '../../catalog/push-spec';
import type { Context } from '../../read/context';
import { valuesAt } from '../../read/template/branches';
import { refersTo } from '../../read/template/references';
import type { Named, Use } from '../../read/uses/use';
import { flatMap, groupBy } from '../../support/collections';
import { both } from '../../support/conditions/guard';
import { fingerprint } from '../../support/fingerprint';
import type { Json } from '../../support/json';
import type { End } from '../ends/end';
import { resolveEnd } from '../ends/resolve-end';
import type { Connection } from '../grants/grant';
import { givesAction } from '../grants/service-grants';
import { keysNaming } from '../inference/keys-naming';
import type { ServiceGrantRequest } from './grant-request';

/** What to grant for a push, where its source may name the destination for something else than the pair's own purpose. */
export function requestsAsStated(connection: Connection, pair: ServicePair, context: Context): ServiceGrantRequest[] {
  const own: ServiceGrantRequest = { by: 'service', connection, pair };
  const ofActors = requestsForActors(connection, context);
  const isOwnUse = connection.uses.some(({ reaches }) => reaches.some(({ pushes }) => pushes));
  const others = (pair.otherUses ?? []).filter(({ at }) =>
    valuesAt(connection.source.resource?.properties, at).some(({ value }) =>
      names(value, connection.destination, context),
    ),
  );

  if (ofActors.length > 0 || (isOwnUse && asksOnlyForPair(connection, pair))) {
    for (const { mistaken, ...other } of others) {
      if (mistaken && connection.permissions.includes(mistaken.permission)) {
        report({ ...other, fix: mistaken.fix, isWarning: true }, connection, context);
      }
    }
    return isOwnUse ? [own, ...ofActors] : ofActors;
  }

  const other = others.find(({ isWarning }) => !isWarning) ?? (isOwnUse ? undefined : others[0]);
  if (other) report(other, connection, context);
  return !other || other.isWarning ? [own] : [];
}

function asksOnlyForPair({ permissions }: Connection, { permissions: offered = {} }: ServicePair): boolean {
  const statements = Object.values(offered).flatMap((each) => each.statements);
  return permissions.every((name) => name in offered || statements.some((each) => givesAction(each, name)));
}

/** By a reference, an ARN, or a host name that starts with the name. */
function names(
  value: Json,
  { resource, identity, kind }: End,
  { locator, texts }: Pick<Context, 'locator' | 'texts'>,
): boolean {
  if (resource && refersTo(value, resource.id)) return true;

  const name = texts.expression(texts.flatten(value).replace(/\.s3[.-].*$/, ''));
  return locator.locate(name, kind).identity === identity;
}

function report(
  { at, cause, fix, isWarning }: OtherUse,
  { source, destination }: Connection,
  { reporter }: Pick<Context, 'reporter'>,
): void {
  const from = source.resource?.id ?? '';
  const to = destination.resource?.id ?? `the ${destination.kind.label}`;
  const message = `${from} names ${to} in ${at.replace(/\.\*.*/, '')}, ${cause}.`;
  const advice = fix.replaceAll('%{Source}', from).replaceAll('%{Destination}', to);
  reporter.report(isWarning ? 'unserved-use' : 'unsupported-pair', destination.written.origin, message, advice);
}

/** The pushes that the source makes in another's name, as a distribution does with an origin access identity. */
function requestsForActors(connection: Connection, context: Context): ServiceGrantRequest[] {
  const { source, destination } = connection;
  const { uses, texts, conditions, catalog } = context;
  const stated = source.resource ? uses.statedBy(source.resource, false) : [];
  const reaching = stated.filter(
    (use): use is Use & { actor: Named } =>
      !!use.actor && uses.targetOf(use, destination.kind)?.identity === destination.identity,
  );

  return flatMap(
    groupBy(reaching, ({ actor }) => texts.show(actor.value)),
    ([name, same]): ServiceGrantRequest[] => {
      const keys = keysNaming(same[0].actor, context);
      const actor = 'cause' in keys ? undefined : resolveEnd({ ...source.written, keys }, 'Source', context);
      const pair = actor && catalog.profilesOf(actor.kind, destination.kind).service;
      if (!actor || !pair) return [];

      const guard = both(both(connection.guard, actor.guard), conditions.anyOf(same.map((use) => use.guard)));
      const suffix = `${connection.suffix}As${fingerprint(name)}`;
      // The connector's own keys are still checked.
      const acting = { ...actor, written: source.written };
      return [{ by: 'service', connection: { ...connection, source: acting, guard, suffix, uses: same }, pair }];
    },
  );
}
