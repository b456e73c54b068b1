/** The two ends of a grant, as a reader knows them. */

import { LEADS_TO } from '../../catalog/iam/resource-policies';
import { renderPattern } from '../../catalog/pattern';
import type { Context } from '../../read/context';
import type { Place } from '../../read/identity/identity';
import { forEachReference } from '../../read/template/references';
import type { Resource } from '../../read/template/stack';
import type { End } from '../../resolve/ends/end';
import { returnedValues } from '../../resolve/ends/returned-values';
import type { Grant } from '../../resolve/grants/grant';
import type { Json } from '../../support/json';
import type { EndDescription } from './description';

export const ANY_RESOURCE: EndDescription = { name: '*', type: '', label: 'any resource', isOutside: true };

type Reads = Pick<Context, 'catalog' | 'locator' | 'stack' | 'texts'>;

export function describeEnd(end: End, context: Reads): EndDescription {
  const { texts } = context;
  const { resource, values, written, type, kind } = end;
  const { Arn, Name, ResourceId, QueueUrl, RoleName, Service, Qualifier, Prefix } = written.keys;
  const base = resource?.id ?? texts.show(Arn ?? Name ?? ResourceId ?? QueueUrl ?? RoleName ?? Service ?? type);
  const qualifier = Qualifier === undefined || values.Qualifier === undefined ? '' : `:${texts.show(Qualifier)}`;
  const name = base + qualifier + (Prefix === undefined ? '' : `/${texts.show(Prefix)}`);
  return { name, type, label: kind.label, isOutside: !resource, ...(resource && partOf(resource, context)) };
}

export const describeResource = (resource: Resource, context: Reads): EndDescription => ({
  ...nameAndType(resource, context),
  ...partOf(resource, context),
});

function nameAndType(resource: Resource, { locator }: Reads): EndDescription {
  const label = locator.kindOf(resource)?.label ?? wordsOfType(resource.type);
  return { name: resource.id, type: resource.type, label, isOutside: false };
}

/** Who may invoke a function's alias runs that function, so a reader who asks about the function has to see it. */
function partOf(resource: Resource, context: Reads): Pick<EndDescription, 'partOf'> {
  const { catalog, locator } = context;
  const leadsTo = LEADS_TO.get(resource.type);
  const named = leadsTo && locator.locate(resource.properties[leadsTo.property] ?? '', catalog.kindOf(leadsTo.type));
  const whole = (named ?? locator.parentOf(resource))?.resource;
  return whole && whole !== resource ? { partOf: nameAndType(whole, context) } : {};
}

/** What an ARN in a policy points at: a resource of the stack, also by one of its parts, or something outside. */
export function describeArn(arn: Json, context: Reads): EndDescription {
  if (arn === '*') return ANY_RESOURCE;

  const place = context.locator.locate(arn);
  const resource = place.resource ?? firstReferredTo(arn, context);
  if (resource) return describeResource(resource, context);

  const { type = '', label = 'resource' } = place.kind ?? {};
  return { name: context.texts.show(arn), type, label, isOutside: true };
}

function firstReferredTo(value: Json, { stack }: Pick<Context, 'stack'>): Resource | undefined {
  let first: Resource | undefined;
  forEachReference(value, (name) => {
    first ??= stack.referredTo(name);
  });
  return first;
}

/** `AWS::Logs::LogGroup` gives `log group`. */
const wordsOfType = (type: string) =>
  (type.split('::').at(-1) ?? '').replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, ' ').toLowerCase();

/** A use that names no target has its own resource as that end, so its statements have to say what is reached. */
export function describeTarget(grant: Grant, context: Reads): EndDescription {
  const { catalog, texts } = context;
  const { cause, uses } = grant.connection;
  const namesNone = cause.kind === 'use' && uses.every(({ target }) => target === undefined);
  if (grant.to !== 'role' || !namesNone) return describeEnd(grant.target, context);

  const arn = grant.statements.flatMap(({ resources }) => resources).find((resource) => resource !== '*');
  if (arn === undefined) return ANY_RESOURCE;

  const text = texts.flatten(arn);
  const { kind, fields } = catalog.read(text) ?? {};
  if (!kind) return describeEnd(grant.target, context);
  return { name: texts.inWords(fields?.Name ?? text), type: kind.type, label: kind.label, isOutside: true };
}

/** The ARN of what a policy is attached to, which it may name by a name or a URL. */
export function arnOf(value: Json, place: Place, context: Context): Json {
  const { texts } = context;
  const arn = wholeArnOf(value, place, context);
  if (arn === undefined) return value;

  return place.qualifier === undefined ? arn : { 'Fn::Join': [':', [arn, texts.expression(place.qualifier)]] };
}

function wholeArnOf(value: Json, { resource, kind, reading, match }: Place, context: Context): Json | undefined {
  const { texts } = context;
  if (!kind) return undefined;
  if (resource && match === 'reference') return returnedValues(resource, kind, context).Arn;

  const text = texts.flatten(value);
  const shown = texts.preview(text);
  if (!kind.arn || shown.startsWith('arn:') || shown.startsWith('https:') !== !!reading) return undefined;
  if (!reading && texts.startsOpen(shown)) return undefined;

  const fields = Object.entries(reading?.fields ?? { Name: text.split(':')[0] ?? text });
  const values = Object.fromEntries(fields.map(([name, field]) => [name, texts.expression(field)]));
  return renderPattern(kind.arn, values, 'Destination');
}
