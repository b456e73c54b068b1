import { baseType, type Profiles, type RoleProfile, sourceArnPattern } from '../../catalog/catalog';
import { holderKindOf } from '../../catalog/derived/holder-kinds';
import { renderPattern } from '../../catalog/pattern';
import type { ServicePair } from '../../catalog/types';
import type { UseSpec } from '../../catalog/use-spec';
import type { Connector, WrittenDestination } from '../../read/connectors/connector';
import type { Context } from '../../read/context';
import { type Branch, valuesAt } from '../../read/template/branches';
import { ifOperands } from '../../read/template/intrinsics';
import type { Use } from '../../read/uses/use';
import { flatMap } from '../../support/collections';
import { both, isPossible, when } from '../../support/conditions/guard';
import { choosePermissions } from '../actions/choose-permissions';
import type { End } from '../ends/end';
import { keysUnder } from '../ends/end-by-properties';
import { resolveEnd } from '../ends/resolve-end';
import { warnOfWrongReferences } from '../ends/wrong-reference';
import type { Connection } from '../grants/grant';
import type { GrantBudget } from '../grants/grant-budget';
import { reportOtherActor, reportUnsupported } from '../grants/unsupported-pair';
import type { GrantRequest, RoleGrantRequest } from './grant-request';
import { requestsAsStated } from './requests-as-stated';
import { placeOf, usesBetween } from './uses-between';

const NO_USES: readonly Use[] = [];

const NAMING_KEYS = ['Arn', 'QueueUrl', 'Name'];

/** Resolves the ends of each connector, and decides for each destination how the access is to be given. */
export function requestsOfConnectors(
  connectors: Iterable<Connector>,
  budget: GrantBudget,
  context: Context,
): GrantRequest[] {
  return flatMap(connectors, (connector) => {
    // After an error in the source, the destinations are still checked.
    const sources = connector.sources?.length ? connector.sources : [undefined];

    return flatMap(sources, (from) => {
      const source = from && resolveEnd(from, 'Source', context);
      return flatMap(connector.destinations, (to) =>
        requestsTo(pairedWith(from, to), source, connector, budget, context),
      );
    });
  });
}

/** One of a list of sources adds its own condition, and its own part of the logical ID. */
function pairedWith(from: WrittenDestination | undefined, to: WrittenDestination): WrittenDestination {
  if (!from || (from.suffix === '' && from.guard.length === 0)) return to;
  return { ...to, guard: both(from.guard, to.guard), suffix: to.suffix + from.suffix };
}

function requestsTo(
  written: WrittenDestination,
  source: End | undefined,
  connector: Connector,
  budget: GrantBudget,
  context: Context,
): GrantRequest[] {
  budget.spend(1);
  const destination = resolveEnd(written, 'Destination', context);
  if (!source || !destination) return [];

  const guard = both(both(connector.guard, written.guard), both(source.guard, destination.guard));
  const permissions = connector.permissions ?? [];
  const connection: Connection = {
    cause: connector,
    source,
    destination,
    permissions,
    guard,
    suffix: written.suffix,
    uses: NO_USES,
  };
  const profiles = context.catalog.profilesOf(source.kind, destination.kind);

  const pair = pushingPair(source, profiles);
  // A Lambda permission takes a function's name as well as its ARN.
  const isPermission = pair && destination.kind.receives?.policy === 'function';
  const polls = profiles.role?.grantTo === 'destination';
  // Of the end that holds the role, only the role counts.
  warnOfWrongReferences(source, pair || polls ? ['Arn'] : [], guard, context);
  if (!isPermission)
    warnOfWrongReferences(destination, pair ? ['Arn', 'QueueUrl'] : polls ? [] : ['Arn'], guard, context);

  if (pair) {
    const targets = isPermission ? undefined : splitTargets(written);
    if (targets) return flatMap(targets, (target) => requestsTo(target, source, connector, budget, context));
    connection.uses = plainUses(usesBetween(source, destination, context));
    if (!connector.permissions) return [];
    return pair.otherUses ? requestsAsStated(connection, pair, context) : [{ by: 'service', connection, pair }];
  }

  const actor = polls ? undefined : deliveringActor(connection);
  if (actor) {
    reportOtherActor(connection, actor, context);
    return [];
  }

  if (polls || actsThroughRole(source, context)) {
    return connector.permissions ? roleRequests(connection, profiles.role, context) : [];
  }

  const holder = asDerivedHolder(source, context);
  if (holder)
    return connector.permissions ? roleRequests({ ...connection, source: holder }, profiles.role, context) : [];

  reportUnsupported(connection, context);
  return [];
}

function roleRequests(
  connection: Connection,
  profile: RoleProfile | undefined,
  context: Pick<Context, 'catalog' | 'locator' | 'reporter' | 'texts' | 'uses'>,
): RoleGrantRequest[] {
  const polls = profile?.grantTo === 'destination';
  const holder = polls ? connection.destination : connection.source;
  const target = polls ? connection.source : connection.destination;

  const chosen = choosePermissions(connection, profile, target, context);
  if (!chosen && !profile) return [];

  const uses = usesBetween(holder, target, context);
  connection.uses = plainUses(uses);
  const { sourceNeeds } = profile ?? {};
  return [
    { by: 'role', connection, holder, target, uses, permissions: chosen ?? [], isPermitted: !!chosen, sourceNeeds },
  ];
}

const plainUses = (uses: Branch<Use>[]) => (uses.length === 0 ? NO_USES : uses.map(({ value }) => value));

const namesRole = ({ written }: End) => written.keys.RoleName !== undefined;

/** The pair by which the source's service pushes, unless `RoleName` asks for a role instead. */
function pushingPair(source: End, { service, role }: Profiles): ServicePair | undefined {
  if (!service) return undefined;
  return namesRole(source) && role && !samIgnoresRole(source, service) ? undefined : service;
}

/** SAM takes `RoleName` beside `Type` and, for a service that pushes, makes no use of it. */
function samIgnoresRole({ written, values, side }: End, pair: ServicePair): boolean {
  const isSamSyntax = written.keys.Type !== undefined && !!pair.inSam;
  return isSamSyntax && renderPattern(sourceArnPattern(pair), values, side) !== undefined;
}

function actsThroughRole(source: End, { catalog, uses }: Pick<Context, 'catalog' | 'uses'>): boolean {
  if (namesRole(source) || source.kind.roles || catalog.holdsRole(source.kind)) return true;

  // An API names its roles in its OpenAPI body.
  const place = placeOf(source);
  return !!place && uses.actedBy(place).some((use) => use.role);
}

/** A queue or topic that `Fn::If` chooses inside the reference is two targets, each with its own one policy. */
function splitTargets(written: WrittenDestination): WrittenDestination[] | undefined {
  if (written.keys.Id !== undefined) return undefined;
  const condition = NAMING_KEYS.map((key) => ifOperands(written.keys[key])?.[0]).find((name) => name !== undefined);
  if (condition === undefined) return undefined;
  const branches = [true, false].map((holds) => {
    return {
      origin: written.origin,
      keys: keysUnder(written.keys, condition, holds),
      guard: both(written.guard, when(condition, holds)),
      suffix: written.suffix + (holds ? '' : `Not${condition.replace(/[^A-Za-z0-9]/g, '')}`),
    };
  });
  return branches.filter(({ guard }) => isPossible(guard));
}

/**
 * A subscription only joins a topic to a function: the topic delivers, and no role of the subscription could. Returns
 * who does, unless the template names a role for the source.
 */
function deliveringActor({ source, destination }: Connection): UseSpec['actor'] {
  const { kind, resource, written } = source;
  if (!kind.uses || !destination.kind.receives || written.keys.RoleName !== undefined) return undefined;

  const specs = kind.uses.filter((spec) => 'reaches' in spec);
  const reachesOf = ({ reaches }: UseSpec) => reaches.filter(({ type }) => type === baseType(destination.kind));
  const actor = specs.find((spec) => spec.actor && reachesOf(spec).some(({ pushes }) => pushes))?.actor;
  if (!actor || specs.some((spec) => reachesOf(spec).some(({ access }) => access))) return undefined;

  const namesRole = kind.roles?.some(({ path }) => valuesAt(resource?.properties, path).length > 0);
  return namesRole ? undefined : actor;
}

/** A source that the catalog gives no role, as the holder of the one role that the resource specification shows. */
function asDerivedHolder(source: End, { locator }: Pick<Context, 'locator'>): End | undefined {
  const { resource } = source;
  if (!resource) return undefined;

  const listed = locator.kindOf(resource);
  const kind = holderKindOf(resource.type, listed);
  if (!kind) return undefined;

  // A kind of the catalog has pairs of its own, so a connector that fits none is a mistake unless the role is there.
  const namesRole = kind.roles?.some(({ path }) => valuesAt(resource.properties, path).length > 0);
  return !listed || namesRole ? { ...source, kind } : undefined;
}
