import { ALWAYS, when } from '../../support/conditions/guard';
import { inside, type Origin } from '../../support/diagnostics/diagnostic';
import type { Reporter } from '../../support/diagnostics/reporter';
import { asList, isObject, type Json, type JsonObject, own, shallowCopy } from '../../support/json';
import { functionOf, ifOperands, isNoValue } from '../template/intrinsics';
import type { Connector, WrittenDestination, WrittenEnd } from './connector';
import { meantId, meantPermissions, shown, writeLine } from './corrections';
import { ATTRIBUTES, BESIDE_ID, checkKeys } from './keys';
import { readEnd, readEnds, readSources } from './read-end';

const STANDALONE_KEYS = ['Source', 'Destination', 'Permissions'];
const EMBEDDED_KEYS = ['SourceReference', 'Destination', 'Permissions'];
const NO_NAMES: readonly string[] = [];

/** `sourceId` is the resource that an embedded connector stands on. */
export function readConnector(name: string, entry: Json, origin: Origin, reporter: Reporter, sourceId?: string) {
  const attributes = isObject(entry) ? entry : {};
  const { Properties } = attributes;
  const at = inside(origin, 'Properties');
  const connector = blank(name, origin, attributes, inside(at, 'Permissions'));

  if (!isObject(Properties)) {
    const key = String(origin.path.at(-1));
    reporter.report('invalid-connector', origin, ...misshapenConnector(key, entry, sourceId !== undefined));
    return connector;
  }

  readAttributes(connector, reporter);
  checkKeys(Properties, sourceId === undefined ? STANDALONE_KEYS : EMBEDDED_KEYS, at, reporter);
  connector.sources =
    sourceId === undefined
      ? readSources(Properties.Source, inside(at, 'Source'), reporter)
      : onlySource(readSourceReference(sourceId, Properties.SourceReference, at, reporter));
  connector.destinations = readEnds('Destination', Properties.Destination, inside(at, 'Destination'), reporter);
  connector.permissions = readPermissions(Properties.Permissions, connector.permissionsOrigin, reporter);
  return connector;
}

/** `Connectors: {Orders: [Read]}` */
export function readShortForm(sourceId: string, key: string, permissions: Json, origin: Origin, reporter: Reporter) {
  const connector = blank(origin.connector ?? '', origin, {}, origin);
  connector.sources = onlySource({ keys: { Id: sourceId }, origin });
  connector.destinations = [{ keys: { Id: key }, origin, guard: ALWAYS, suffix: '', isShortForm: true }];
  connector.permissions = readPermissions(permissions, origin, reporter);
  return connector;
}

function onlySource(end: WrittenEnd | undefined): WrittenDestination[] {
  return end ? [{ keys: end.keys, origin: end.origin, guard: ALWAYS, suffix: '' }] : [];
}

function blank(name: string, origin: Origin, attributes: JsonObject, permissionsOrigin: Origin): Connector {
  return {
    kind: 'connector',
    name,
    origin,
    attributes,
    guard: when(attributes.Condition),
    dependsOn: NO_NAMES,
    sources: [],
    destinations: [],
    permissions: undefined,
    permissionsOrigin,
  };
}

function readAttributes(connector: Connector, reporter: Reporter): void {
  const { attributes, origin } = connector;
  const { Condition, DependsOn, Metadata, Connectors } = attributes;
  const refuse = (key: string, takes: string, fix: string) => {
    const message = `${key} takes ${takes}, and holds ${shown(attributes[key])}.`;
    reporter.report('invalid-connector', inside(origin, key), message, fix);
  };
  checkKeys(attributes, ATTRIBUTES, origin, reporter, 'ignored-key');

  if (Condition !== undefined && typeof Condition !== 'string') {
    const name = meantId(own(Condition, 'Condition') ?? Condition);
    const fix = name ? writeLine('Condition', name) : 'Declare it under Conditions, and write Condition: <its name>';
    refuse('Condition', 'the name of a condition', fix);
  }
  if (Metadata !== undefined && !isObject(Metadata))
    refuse('Metadata', 'a map', writeLine('Metadata', { Note: Metadata }));
  if (Connectors !== undefined) {
    const fix = 'Move them to the resource that needs the access.';
    reporter.report('invalid-connector', inside(origin, 'Connectors'), 'A connector cannot hold others.', fix);
  }
  if (DependsOn === undefined) return;

  const names = asList(DependsOn);
  if (names.every((name) => typeof name === 'string')) {
    connector.dependsOn = names;
    return;
  }
  const ids = names.map(meantId);
  const fix = ids.every((id) => id !== undefined) ? writeLine('DependsOn', ids) : 'Write DependsOn: [<logical ID>]';
  refuse('DependsOn', 'logical IDs as plain text', fix);
}

function readSourceReference(Id: string, reference: Json | undefined, at: Origin, reporter: Reporter) {
  if (reference === undefined) return { keys: { Id }, origin: at };

  const origin = inside(at, 'SourceReference');
  const isMap = isObject(reference) && !functionOf(reference);
  if (isMap && !('Id' in reference)) return readEnd('Source', { Id, ...reference }, origin, reporter);

  const message = `The source is ${Id}, which holds the connector, and SourceReference holds ${shown(reference)}.`;
  const named = meantId(isMap ? reference.Id : reference);
  const removal = isMap ? 'Remove Id.' : 'Remove SourceReference.';
  const fix =
    named === undefined || named === Id
      ? `${removal} SourceReference only narrows the source, as in {Qualifier: live} or {RoleName: uploader}.`
      : `${removal} If ${named} needs the access, move the connector to its Connectors.`;
  return reporter.report('invalid-end', origin, message, fix);
}

function readPermissions(value: Json | undefined, origin: Origin, reporter: Reporter): string[] | undefined {
  if (Array.isArray(value) && value.length > 0 && value.every((name) => typeof name === 'string')) return value;

  const key = String(origin.path.at(-1));
  const message = `${key} takes a list of plain names, and holds ${shown(value)}.`;
  const meant = meantPermissions(value);
  const orElse = asList(value).some(ifOperands) ? ONE_FOR_EACH_BRANCH : `Write ${key}: [<permission>], such as [Read].`;
  return reporter.report('invalid-permission', origin, message, meant ? writeLine(key, meant) : orElse);
}

type Mistake = [message: string, fix: string];

/** `RoleName` is the source's, where the destination is a key of the source's `Connectors`. */
const NARROWING = BESIDE_ID.filter((key) => key !== 'RoleName');
const PROPERTIES = ['Source', 'SourceReference', 'Destination', 'Permissions'];
const ENDS = 'Destination: {Id: <logical ID>}, Permissions: [<permission>]';

const ONE_FOR_EACH_BRANCH =
  'Permissions are plain names. Write one connector for each branch, with a Condition beside its Properties.';

/** What is wrong with a connector that has no map of `Properties`. `key` is its key in the template. */
function misshapenConnector(key: string, entry: Json, isEmbedded: boolean): Mistake {
  if (isObject(entry) && PROPERTIES.some((name) => entry[name] !== undefined)) {
    const stray = Object.keys(entry).filter((name) => PROPERTIES.includes(name));
    const message = `${stray.join(' and ')} must stand under Properties.`;
    return [message, writeLine(key, withProperties(entry, isEmbedded ? key : undefined))];
  }

  const hasAttributes = isObject(entry) && ATTRIBUTES.some((name) => entry[name] !== undefined);
  if (hasAttributes || !isEmbedded) {
    const found = isObject(entry) ? entry.Properties : undefined;
    const source = isEmbedded ? '' : 'Source: {Id: <logical ID>}, ';
    return [`Properties takes a map, and holds ${shown(found)}.`, `Write Properties: {${source}${ENDS}}`];
  }

  const message = `${key} takes a list of permissions, and holds ${shown(entry)}.`;
  const meant = meantPermissions(entry) ?? underCondition(key, entry);
  if (meant) return [message, writeLine(key, meant)];
  if (ifOperands(entry)) return [message, ONE_FOR_EACH_BRANCH];
  return [message, `Write ${key}: [<permission>], such as [Read].`];
}

/** What is wrong with `Connectors` that are no map. */
export function misshapenConnectors(embedded: Json): Mistake {
  const message = `Connectors takes a map, and holds ${shown(embedded)}.`;
  const items = Array.isArray(embedded) ? embedded : [embedded];

  const entries = items.flatMap((item) => (isObject(item) ? Object.entries(item) : []));
  const keys = new Set(entries.map(([key]) => key));
  const isListOfEntries = items.every(isObject) && keys.size === entries.length && keys.size > 0;
  if (isListOfEntries && ![...ATTRIBUTES, ...PROPERTIES].some((name) => keys.has(name))) {
    return [message, writeLine('Connectors', Object.fromEntries(entries))];
  }

  const [first] = items;
  const id = typeof first === 'string' && items.length === 1 ? shown(first) : '<logical ID>';
  return [message, `Write Connectors: {${id}: [<permission>]}`];
}

/** Nothing that was written is left out: a key that means nothing is reported once the shape is right. */
function withProperties(entry: JsonObject, destination: string | undefined): JsonObject {
  const attributes: JsonObject = {};
  for (const name of ATTRIBUTES) if (name !== 'Properties' && name in entry) attributes[name] = entry[name] as Json;

  const isShort = destination !== undefined && entry.Destination === undefined;
  const others = shallowCopy(entry, [...ATTRIBUTES, ...(isShort ? BESIDE_ID : [])]);
  if (!isShort) return { ...attributes, Properties: others };

  const Destination: JsonObject = { Id: destination };
  for (const name of NARROWING) if (name in entry) Destination[name] = entry[name] as Json;
  const source = entry.RoleName === undefined ? undefined : { SourceReference: { RoleName: entry.RoleName } };
  return { ...attributes, Properties: { ...source, Destination, ...others } };
}

/** `!If [IsProd, [Read], !Ref AWS::NoValue]` is a connector with a condition. */
function underCondition(Id: string, entry: Json): JsonObject | undefined {
  const [Condition = '', ifTrue, ifFalse] = ifOperands(entry) ?? [];
  const Permissions = isNoValue(ifFalse) && !functionOf(ifTrue) ? meantPermissions(ifTrue) : undefined;
  return Permissions && { Condition, Properties: { Destination: { Id }, Permissions } };
}
