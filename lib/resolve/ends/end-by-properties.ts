import { renderPattern, type Side, type Values } from '../../catalog/pattern';
import { type Fields, type Reading, readArn } from '../../catalog/read-arn';
import { type Kind, LOCATION_VALUES } from '../../catalog/types';
import type { WrittenEnd } from '../../read/connectors/connector';
import type { Context } from '../../read/context';
import { quietContext } from '../../read/context';
import { guardLentBy, type Place } from '../../read/identity/identity';
import { branchesOf } from '../../read/template/branches';
import { cutText } from '../../read/template/cut-text';
import { ifOperands, nameIn } from '../../read/template/intrinsics';
import { ALWAYS } from '../../support/conditions/guard';
import { inside } from '../../support/diagnostics/diagnostic';
import type { Json, JsonObject } from '../../support/json';
import { type Mistake, mistake } from '../mistake';
import { arnFromName } from './arn-from-name';
import type { End } from './end';
import { kindOfEnd } from './kind-of-end';
import { completeValues, returnedValues, UNLISTED } from './returned-values';

const OWN_LOCATION: Values = {
  Partition: { Ref: 'AWS::Partition' },
  Region: { Ref: 'AWS::Region' },
  Account: { Ref: 'AWS::AccountId' },
};

const MARKER = 'Marker';

/** An end written without `Id`. What is written is emitted as written; the rest is worked out from it. */
export function endByProperties(written: WrittenEnd, side: Side, context: Context): End | Mistake {
  const end = endAsWritten(written, side, context);
  return 'cause' in end ? end : withChosenValues(end, context);
}

function endAsWritten(
  written: WrittenEnd,
  side: Side,
  context: Pick<Context, 'catalog' | 'fragment' | 'locator' | 'reporter' | 'stack' | 'texts'>,
): End | Mistake {
  const { keys } = written;
  const kind = kindOfEnd(written, context, side);
  if ('cause' in kind) return kind;
  if (isEveryResource(keys.Arn, context)) {
    return mistake(
      'invalid-end',
      inside(written.origin, 'Arn'),
      'Arn is "*", which is every resource',
      'Name one resource.',
    );
  }

  const values: Values = { Arn: keys.Arn, Name: keys.Name, ResourceId: keys.ResourceId, QueueUrl: keys.QueueUrl };
  // Ref gives some resources' URL or ARN, not their name, so a resource of the stack is asked for its ARN itself.
  const ownName = namesOwnResource(written, kind, context) ? keys.Name : undefined;
  if (keys.Arn === undefined && ownName !== undefined) values.Name = undefined;
  else if (keys.Arn === undefined && keys.Name !== undefined && kind.arn?.includes('%{Name}')) {
    const found = arnFromName(written, kind, side, context);
    if ('cause' in found) return found;
    values.Arn = found.arn;
  }
  const pointer = values.Arn ?? keys.QueueUrl ?? keys.ResourceId ?? ownName;
  const place = pointer === undefined ? undefined : context.locator.locate(pointer, kind);
  const resource = place?.resource ?? derivedResource(pointer, kind, context);
  if (place && pointer !== undefined) takeFields(values, pointer, place, written, side, context);

  // What is matched by name may be another stack's while its condition is false, so nothing may refer to it.
  const actualKind = resource && (place?.resource ? context.locator.kindOf(resource) : kind);
  const isByName = place?.match === 'name' || place?.match === 'value';
  const mayRefer = resource && actualKind && (!isByName || resource.guard.length === 0);
  const returned = mayRefer ? returnedValues(resource, actualKind, context) : {};
  for (const name in returned) values[name] ??= returned[name];
  completeValues(values, kind, undefined);

  const isPart = (place?.reading ?? place?.valueReading)?.form === 'part' || nameIn(keys.Arn)?.endsWith('.StreamArn');
  if (kind.arn) values.Arn ??= renderPattern(kind.arn, values, side);
  if (kind.urls?.[0]) values.QueueUrl ??= renderPattern(kind.urls[0], values, side);
  return {
    side,
    written,
    type: kind === UNLISTED ? String(keys.Type) : kind.type,
    // An alias written as a function is still invoked like one, but its role is its function's.
    kind: actualKind && !actualKind.parent && (actualKind.arn || !kind.arn) ? actualKind : kind,
    values,
    wholeArn: isPart ? (returned.Arn ?? renderPattern(kind.arn ?? '', values, side)) : undefined,
    resource,
    alias: undefined,
    identity: resource && !place?.resource ? context.locator.at(resource).identity : place?.identity,
    guard: place ? guardLentBy(place) : ALWAYS,
  };
}

function namesOwnResource({ keys }: WrittenEnd, kind: Kind, context: Pick<Context, 'locator'>): boolean {
  return !!(context.locator.referredBy(keys.Name, kind) ?? (kind.returns && derivedResource(keys.Name, kind, context)));
}

/** The locator knows the catalog's kinds only. A plain reference to a resource of a derived kind is that resource. */
function derivedResource(value: Json | undefined, kind: Kind, { locator }: Pick<Context, 'locator'>) {
  const resource = locator.resourceNamedBy(nameIn(value) ?? '');
  return resource?.type === kind.type ? resource : undefined;
}

function isEveryResource(arn: Json | undefined, { texts }: Pick<Context, 'texts'>): boolean {
  return branchesOf(arn).some(({ value }) => texts.preview(texts.flatten(value)).trim() === '*');
}

/** The keys of an end as they are where the condition holds, or where it does not. */
export function keysUnder(keys: JsonObject, condition: string, holds: boolean): JsonObject {
  const choose = (value: Json) => {
    const operands = ifOperands(value);
    return operands?.[0] === condition ? operands[holds ? 1 : 2] : value;
  };
  return Object.fromEntries(Object.entries(keys).map(([key, value]) => [key, choose(value)]));
}

/** Where `Fn::If` chooses the ARN, adds what each branch says of the end, chosen by the same condition. */
function withChosenValues(end: End, context: Context): End {
  const { keys } = end.written;
  const condition = ifOperands(keys.Arn ?? keys.QueueUrl)?.[0];
  if (condition === undefined) return end;

  const quiet = quietContext(context);
  const under = (holds: boolean) =>
    endByProperties({ ...end.written, keys: keysUnder(keys, condition, holds) }, end.side, quiet);
  const [ifTrue, ifFalse] = [under(true), under(false)];
  if ('cause' in ifTrue || 'cause' in ifFalse) return end;

  const choice = (pick: (branch: End) => Json | undefined): Json | undefined => {
    const [first, second] = [pick(ifTrue), pick(ifFalse)];
    if (first === undefined || second === undefined) return undefined;
    return JSON.stringify(first) === JSON.stringify(second) ? first : { 'Fn::If': [condition, first, second] };
  };

  const values = { ...end.values };
  for (const name of Object.keys({ ...ifTrue.values, ...ifFalse.values })) {
    // A function's alias is part of its ARN. Only a state machine's is granted apart.
    if (name === 'Qualifier' && !end.kind.qualifiedBy) continue;
    if (ifTrue.values[name] === undefined && ifFalse.values[name] === undefined) continue;
    values[name] ??= choice((branch) => branch.values[name] ?? OWN_LOCATION[name]);
  }

  const isPart = ifTrue.wholeArn !== undefined || ifFalse.wholeArn !== undefined;
  return { ...end, values, wholeArn: isPart ? choice((branch) => branch.wholeArn ?? branch.values.Arn) : undefined };
}

/** Adds to `values` what the ARN or URL in `pointer` says: first as it is written, then with parameters filled in. */
function takeFields(
  values: Values,
  pointer: Json,
  place: Place,
  written: WrittenEnd,
  side: Side,
  context: Pick<Context, 'locator' | 'texts'>,
) {
  const { reading, valueReading, qualifier } = place;
  if (qualifier !== undefined) values.Qualifier = context.texts.expression(qualifier);

  const ofValue = valueReading && fieldsOfValue(pointer, valueReading, context);
  const first = reading ? writtenFields(reading, context) : ofValue;
  if (!first) return;

  takeLocation(values, first, written, context);
  for (const field of ['Name', 'ResourceId', 'Qualifier'] as const) {
    values[field] ??= first.expressionOf(field) ?? ofValue?.expressionOf(field);
  }

  const { kind, form } = first.reading;
  if (form === 'same' && kind.arn && !isComplete(values.Arn, kind, context)) {
    values.Arn = renderPattern(kind.arn, values, side);
  }
}

function takeLocation(
  values: Values,
  { reading, expressionOf }: ArnFields,
  { keys }: WrittenEnd,
  { locator }: Pick<Context, 'locator'>,
) {
  // Given a name beside the ARN, SAM takes the resource to be local. So do we, unless it is known not to be.
  const isNamed = keys.Name !== undefined || keys.ResourceId !== undefined;
  for (const field of LOCATION_VALUES) {
    const differs = isNamed ? locator.isForeign(reading.fields, field) : !locator.isOwn(reading.fields, field);
    if (differs) values[field] = expressionOf(field);
  }
}

/** An ARN that only looks cut short: it ends in a wildcard, or a parameter holds the rest. */
function isComplete(arn: Json | undefined, kind: Kind, { texts }: Pick<Context, 'texts'>): boolean {
  const shown = texts.preview(texts.flatten(arn ?? ''));
  return shown.endsWith('*') || readArn(kind, shown)?.form === 'exact';
}

/** What an ARN says, with an expression for each of its fields. */
export interface ArnFields {
  reading: Reading;
  expressionOf(field: keyof Fields): Json | undefined;
}

function writtenFields(reading: Reading, { texts }: Pick<Context, 'texts'>): ArnFields {
  const expressionOf = (field: keyof Fields) => {
    const text = reading.fields[field];
    return text === undefined ? undefined : texts.expression(text);
  };
  return { reading, expressionOf };
}

/** Where a parameter holds the ARN, each field is cut out of it by CloudFormation, so that no value is copied. */
function fieldsOfValue(arn: Json, reading: Reading, { texts }: Pick<Context, 'texts'>): ArnFields {
  const shown = texts.preview(texts.flatten(arn));

  const expressionOf = (field: keyof Fields) => {
    const text = reading.fields[field];
    if (!text) return text;

    // The same characters may also stand in another field.
    for (let start = shown.indexOf(text); start >= 0; start = shown.indexOf(text, start + 1)) {
      const end = start + text.length;
      const marked = shown.slice(0, start) + MARKER + shown.slice(end);
      if (readArn(reading.kind, marked)?.fields[field] === MARKER) return cutText(arn, shown, [start, end]);
    }
    return undefined;
  };
  return { reading, expressionOf };
}
