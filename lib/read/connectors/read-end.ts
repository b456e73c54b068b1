import type { Side } from '../../catalog/pattern';
import { uniqueBy } from '../../support/collections';
import { ALWAYS, type Guard, guardKey } from '../../support/conditions/guard';
import { inside, type Origin } from '../../support/diagnostics/diagnostic';
import type { Reporter } from '../../support/diagnostics/reporter';
import { fingerprint } from '../../support/fingerprint';
import { isObject, type Json, type JsonObject, type Path, shallowCopy, valueAt } from '../../support/json';
import { alternativesOf, mayBeAbsent } from '../template/branches';
import { functionOf, ifOperands, isNoValue } from '../template/intrinsics';
import type { WrittenDestination, WrittenEnd } from './connector';
import { meantEnds, meantId, shown, writeEnd, writeLine } from './corrections';
import { BESIDE_ID, checkKeys, END_KEYS } from './keys';

export function readEnd(
  side: Side,
  value: Json | undefined,
  origin: Origin,
  reporter: Reporter,
): WrittenEnd | undefined {
  if (!isObject(value) || functionOf(value)) {
    return reporter.report('invalid-end', origin, ...misshapenEnd(side, value, origin));
  }

  let isValid = checkKeys(value, END_KEYS, origin, reporter);
  for (const key in value) {
    const mistake = END_KEYS.includes(key) && mistakeInKey(key, value, side, origin);
    if (!mistake) continue;
    isValid = false;
    reporter.report('invalid-end', inside(origin, key), ...mistake);
  }
  return isValid ? { keys: value, origin } : undefined;
}

/** One end or a list, with `Fn::If` at either level. */
export function readEnds(
  side: Side,
  value: Json | undefined,
  origin: Origin,
  reporter: Reporter,
): WrittenDestination[] {
  const destinations: WrittenDestination[] = [];
  const read = (written: Json | undefined, from: Origin, under: Guard, position: string) => {
    for (const { guard, path } of alternativesOf({ value: written, guard: under, path: [] })) {
      // As written, since a null is a mistake and AWS::NoValue is not.
      const item = valueAt(written, path);
      const at = path.reduce(inside, from);
      const suffix = position + branchSuffix(path);
      if (Array.isArray(item) && position === '') {
        for (const [index, each] of item.entries())
          read(each, inside(at, index), guard, `${suffix}Destination${index}`);
      } else if (!isNoValue(item)) {
        const end = readEnd(side, item, at, reporter);
        if (end) destinations.push({ keys: end.keys, origin: at, guard, suffix });
      }
    }
  };
  if (Array.isArray(value) ? value.every(isNoValue) : isNoValue(value)) {
    reporter.report(
      'invalid-connector',
      origin,
      `${side} is empty.`,
      `Write ${side}: {Id: <logical ID>}, or remove the connector.`,
    );
  } else {
    read(value, origin, ALWAYS, '');
  }
  return destinations;
}

/** The first branch of an `Fn::If` keeps the plain logical ID, so that adding a condition replaces nothing. */
function branchSuffix(path: Path): string {
  if (path.length === 0) return '';
  const words = path.filter((step) => step !== 'Fn::If').map((operand) => (operand === 1 ? 'Then' : 'Else'));
  return words.join('').replace(/(Then)+$/, '');
}

/** One source or a list, with `Fn::If` at either level. */
export function readSources(value: Json | undefined, origin: Origin, reporter: Reporter): WrittenDestination[] {
  const sources = readEnds('Source', value, origin, reporter);
  if (!Array.isArray(value) && !ifOperands(value)) return sources;

  const named = sources.map((source) => ({ ...source, suffix: `From${markOf(source)}` }));
  return uniqueBy(named, ({ suffix }) => suffix);
}

/** It goes into logical IDs, so it comes from what the source is, and not from its place in the list. */
function markOf({ keys, guard }: WrittenDestination): string {
  const { Id, ...others } = keys;
  const name = typeof Id === 'string' ? Id.replace(/[^A-Za-z0-9]/g, '') : '';
  if (name === Id && Object.keys(others).length === 0 && guard.length === 0) return name;

  const entries = Object.entries(keys).sort(([a], [b]) => (a < b ? -1 : 1));
  return name + fingerprint(JSON.stringify(entries) + guardKey(guard));
}

type Mistake = [message: string, fix: string];

/** Where these are absent under a condition, so is the role or key. Any other key would be left without a value. */
const MAY_BE_ABSENT = ['RoleName', 'KeyArn'];
const PLAIN_TEXT = ['Id', 'Type', 'Service'];

/** What is wrong with an end that is no map. */
function misshapenEnd(side: Side, value: Json | undefined, origin: Origin): Mistake {
  const message = `${side} takes a map that names a resource, and holds ${shown(value)}.`;
  const meant = meantEnds(value);
  if (meant !== undefined && !Array.isArray(value)) return [message, writeEnd(origin, meant)];
  if (Array.isArray(value)) return [message, 'A list cannot hold another: move its items into the outer one.'];

  return [message, functionOf(value) ? asOutside(side, value as Json) : `Write ${side}: {Id: <logical ID>}`];
}

function mistakeInKey(key: string, end: JsonObject, side: Side, origin: Origin): Mistake | undefined {
  const value = end[key] as Json;
  if ('Id' in end && key !== 'Id' && !BESIDE_ID.includes(key)) {
    const message = `${key} stands beside Id, which names the resource by itself.`;
    return [message, `Remove ${key}. For a resource outside the template, remove Id instead.`];
  }
  if ('Service' in end && !('Id' in end) && key !== 'Service') {
    const message = `${key} stands beside Service, whose actions cannot be confined to a resource.`;
    return [message, `Remove Service to name one resource, or ${key} for actions that take none.`];
  }

  if (typeof value === 'string' && value !== '') return undefined;
  if (PLAIN_TEXT.includes(key)) return notPlainText(key, end, side, origin);
  if (key === 'Qualifier' && typeof value === 'number') return undefined;
  if (!functionOf(value)) return notText(key, end, origin);
  if (!mayBeAbsent(value) || MAY_BE_ABSENT.includes(key)) return undefined;

  const message = `${key} may be AWS::NoValue, and would then name or confine nothing.`;
  return [message, `Put Fn::If around the whole ${side.toLowerCase()}, and write in each branch what it is to reach.`];
}

function notPlainText(key: string, end: JsonObject, side: Side, origin: Origin): Mistake {
  const value = end[key] as Json;
  const message = `${key} takes plain text, and holds ${shown(value)}.`;
  if (key === 'Type') return [message, 'Write Type: <a resource type>, such as AWS::SQS::Queue.'];
  if (key === 'Service') return [message, 'Write Service: <an IAM prefix>, such as rekognition.'];

  const id = meantId(value);
  if (id !== undefined) return [message, writeLine('Id', id)];

  const meant = meantEnds(value, shallowCopy(end, ['Id']));
  if (meant !== undefined) return [message, writeEnd(origin, meant)];
  return [message, functionOf(value) && !ifOperands(value) ? asOutside(side, value) : 'Write Id: <logical ID>'];
}

/** `Prefix: [a/, b/]` is two ends. */
function notText(key: string, end: JsonObject, origin: Origin): Mistake {
  const value = end[key] as Json;
  const message = `${key} takes text, or a function that gives text, and holds ${shown(value)}.`;
  if (typeof value === 'number' || typeof value === 'boolean') return [message, writeLine(key, String(value))];

  const isOwnEnd = origin.path.at(-1) === 'Source' || origin.path.at(-1) === 'Destination';
  if (!Array.isArray(value) || value.length === 0 || !isOwnEnd) return [message, `Write ${key}: <text>`];
  return [
    message,
    writeEnd(
      origin,
      value.map((item) => ({ ...end, [key]: item })),
    ),
  ];
}

const asOutside = (side: Side, arn: Json) =>
  `If that gives an ARN, write ${side}: {Type: <its type>, Arn: ${shown(arn)}}`;
