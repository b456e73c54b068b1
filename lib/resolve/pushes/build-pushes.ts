import { sourceArnPattern } from '../../catalog/catalog';
import { renderPattern, type Values } from '../../catalog/pattern';
import type { PushStatement, ServicePair } from '../../catalog/push-spec';
import { isOptIn } from '../../catalog/regions';
import type { Context } from '../../read/context';
import { type Branch, branchesOf } from '../../read/template/branches';
import { cutText } from '../../read/template/cut-text';
import { Texts } from '../../read/template/texts';
import type { Use } from '../../read/uses/use';
import { flatMap, groupBy } from '../../support/collections';
import { ALWAYS, both } from '../../support/conditions/guard';
import type { Json } from '../../support/json';
import type { End } from '../ends/end';
import { requirePattern } from '../grants/check-connection';
import type { Confinement, Connection, Push } from '../grants/grant';

/** The two characters of the private use area stand for a part that is not known. */
const OUTSIDE_ASCII = /[^ -~\uE000\uE001]/;

export const takesPrefix = ({ resource = '' }: PushStatement): boolean => /%\{(Prefix|Folder)\}/.test(resource);

/** The catalog's statements, filled in for the two ends. */
export function buildPushes(
  statements: PushStatement[],
  pair: ServicePair,
  connection: Connection,
  context: Pick<Context, 'conditions' | 'stack' | 'texts'>,
): Push[] {
  const principals = principalsOf(pair, connection, context);
  const isUser = pair.user !== undefined;

  return flatMap(statements, (statement) => {
    const { action, service } = statement;
    const condition = statement.condition && structuredClone(statement.condition);
    return flatMap(resourcesOf(statement, pair, connection, context), ({ value: resource, guard }) =>
      (service ? [service] : principals).map((principal) => ({
        principal,
        isUser,
        action,
        resource,
        isOnPart: resource !== connection.destination.values.Arn,
        condition,
        guard,
      })),
    );
  });
}

function resourcesOf(
  statement: PushStatement,
  pair: ServicePair,
  connection: Connection,
  context: Pick<Context, 'conditions' | 'stack' | 'texts'>,
): Branch[] {
  const { values, side } = connection.destination;
  const { resource: pattern = '%{Arn}' } = statement;
  if (pattern === '%{Arn}') return [{ value: values.Arn as Json, guard: ALWAYS }];

  const { texts } = context;
  const prefixes: Prefix[] = takesPrefix(statement)
    ? prefixesOf(pair, connection, context)
    : [{ value: '', guard: ALWAYS }];
  return prefixes.map(({ value: Prefix, isRooted, guard }) => {
    const added = { Prefix, Folder: folderOf(Prefix, context), Owner: accountOf(connection.source) };
    const fitted = isRooted ? rootedPattern(pattern, Prefix, context) : pattern;
    const rendered = renderPattern(fitted, { ...values, ...added }, side) as Json;
    return { value: texts.expression(texts.flatten(rendered)), guard };
  });
}

export interface Prefix extends Branch {
  /** Unless it is empty, it brings the slash that follows the bucket's ARN. */
  isRooted?: boolean;
}

/** The starts of the keys that the source reaches: the connector's `Prefix`, or else those that the source states. */
function prefixesOf(
  pair: ServicePair,
  { destination, uses }: Connection,
  context: Pick<Context, 'conditions' | 'stack' | 'texts'>,
): Prefix[] {
  const { texts, conditions, stack } = context;
  const written = destination.values.Prefix;
  if (written !== undefined || uses.length === 0) return [{ value: written ?? '', guard: ALWAYS }];

  const stated = uses.map((use) => {
    const rooted = use.values?.RootedPrefix;
    return { value: rooted ?? prefixIn(use, pair, context), isRooted: rooted !== undefined, guard: use.guard };
  });
  const distinct = [...groupBy(stated, ({ value, isRooted }) => `${isRooted} ${texts.flatten(value)}`).values()];

  return distinct.map((same) => {
    const [{ value, isRooted }] = same;
    const guard = distinct.length === 1 ? ALWAYS : conditions.anyOf(same.map((each) => each.guard));
    return { value, isRooted, guard: both(guard, stack.guardOf(value)) };
  });
}

/** The pattern for a rooted prefix: `%{Arn}%{Prefix}/*` in place of `%{Arn}/%{Folder}*`. */
function rootedPattern(pattern: string, prefix: Json, { texts }: Pick<Context, 'texts'>): string {
  const endsInSlash = texts.preview(texts.flatten(prefix)).endsWith('/');
  return pattern.replace('/%{Folder}', endsInSlash ? '%{Prefix}' : '%{Prefix}/');
}

/** A service puts a slash between a prefix and the keys of its own making. */
function folderOf(prefix: Json, { texts }: Pick<Context, 'texts'>): Json {
  const text = texts.flatten(prefix);
  const shown = texts.preview(text);
  return shown === '' || shown.endsWith('/') ? prefix : texts.expression(`${text}/`);
}

function prefixIn({ values, target = '' }: Use, pair: ServicePair, { texts }: Pick<Context, 'texts'>): Json {
  if (!pair.prefixFollowsArn) return values?.Prefix ?? '';

  const text = texts.flatten(target);
  if (text.includes('/')) return texts.expression(text.slice(text.indexOf('/') + 1));

  const shown = texts.preview(text);
  const start = shown.indexOf('/') + 1;
  return start === 0 || start === shown.length ? '' : cutText(target, shown, [start, shown.length]);
}

/** The name under which the source's service calls. Two where that depends on a region that is not known. */
function principalsOf(pair: ServicePair, { source, destination }: Connection, context: Pick<Context, 'texts'>): Json[] {
  const { service, regionalService, user } = pair;
  if (user) return [rendered(user.arn, source.values, context)];
  if (!regionalService || (source.values.Region ?? destination.values.Region) === undefined) return [service];

  const [from, to] = [regionOf(source, context), regionOf(destination, context)];
  const optIn = [to, from].find(({ shown }) => isOptIn(shown));
  if (!optIn || from.shown === to.shown) return [service];

  const regional = rendered(regionalService, { Region: optIn.value }, context);
  return Texts.hasUnknowns(from.shown + to.shown) ? [service, regional] : [regional];
}

function regionOf({ values }: End, { texts }: Pick<Context, 'texts'>): { value: Json; shown: string } {
  const value = values.Region ?? { Ref: 'AWS::Region' };
  return { value, shown: texts.preview(texts.flatten(value)) };
}

function rendered(pattern: string, values: Values, { texts }: Pick<Context, 'texts'>): Json {
  return texts.expression(texts.flatten(renderPattern(pattern, values, 'Source') ?? ''));
}

export const accountOf = ({ values }: End): Json => values.Account ?? { 'Fn::Sub': '${AWS::AccountId}' };

/** How the target's policy tells this source from others of its service. Nothing after an error. */
export function confinementOf(
  pair: ServicePair,
  source: End,
  context: Pick<Context, 'fragment' | 'reporter' | 'texts'>,
): Confinement | undefined {
  if (pair.unconfined) return { sourceArn: undefined, sourceAccount: undefined };
  if (pair.accountOnly || (pair.asciiNamesOnly && hasNameOutsideAscii(source, context))) {
    return { sourceArn: undefined, sourceAccount: accountOf(source) };
  }

  const sourceArn = requirePattern(sourceArnPattern(pair), source, context);
  if (sourceArn === undefined) return undefined;
  return { sourceArn, sourceAccount: pair.sourceAccount ? accountOf(source) : undefined };
}

function hasNameOutsideAscii({ resource, kind, values }: End, { texts }: Pick<Context, 'texts'>): boolean {
  const name = resource ? resource.properties[kind.nameProperty ?? ''] : (values.Name ?? values.Arn);
  return branchesOf(name).some(({ value }) => OUTSIDE_ASCII.test(texts.preview(texts.flatten(value))));
}
