import type { Context } from '../../read/context';
import { type Branch, branchesOf, valuesAt } from '../../read/template/branches';
import type { Resource } from '../../read/template/stack';
import { warnOfUndeclared } from '../../read/template/undeclared';
import { ALWAYS, both, type Guard, isPossible } from '../../support/conditions/guard';
import { inside } from '../../support/diagnostics/diagnostic';
import { quote } from '../../support/diagnostics/wording';
import { type End, subjectsOf } from '../ends/end';
import { type Key, readKey } from './read-key';

type Reads = Pick<Context, 'catalog' | 'environment' | 'fragment' | 'locator' | 'reporter' | 'stack' | 'texts'>;

const NONE: Key[] = [];

/** The keys that an end may be encrypted with, each under its own condition. Warns of any that cannot be known. */
export function findKeys(end: End, guard: Guard, context: Reads): Key[] {
  return findKeysWithUnset(end, guard, context).filter(({ form }) => form !== 'unset');
}

export function findKeysWithUnset(end: End, guard: Guard, context: Reads): Key[] {
  if (!end.kind.key) return NONE;

  const { KeyArn } = end.written.keys;
  if (KeyArn !== undefined) warnOfUndeclared(KeyArn, inside(end.written.origin, 'KeyArn'), context);
  const named = KeyArn === undefined ? namedKeys(end, context) : branchesOf(KeyArn);
  if (named.length === 0) return NONE;
  const keys = named.flatMap((branch) => readKey(branch, KeyArn !== undefined, context));
  return keys.filter((key) => {
    if (!isPossible(both(guard, key.guard))) return false;
    if (key.form === 'unknown')
      warnOfUnknown(end, `${quote(context.texts.show(key.value))} may be an ARN, an ID or an alias`, context);
    return key.form !== 'unknown';
  });
}

function namedKeys(end: End, context: Reads): Branch[] {
  const named = keysOfManaged(end, context);
  for (const { value: subject, guard } of keyHoldersOf(end, context)) {
    const resource = context.locator.parentOf(subject)?.resource ?? subject;
    const { path, regionBeside } = context.locator.kindOf(resource)?.key ?? {};
    if (!path) continue;
    const found = regionBeside
      ? regionalKeys(resource, path, regionBeside, end, context)
      : valuesAt(resource.properties, path);
    for (const key of found) named.push(guard === ALWAYS ? key : { ...key, guard: both(guard, key.guard) });
  }
  return named;
}

/** An access point's objects are under the key of its bucket. */
function keyHoldersOf(end: End, context: Pick<Context, 'catalog' | 'locator'>): Branch<Resource>[] {
  const subjects = subjectsOf(end, context);
  const { belongsTo } = end.kind;
  if (!belongsTo) return subjects;

  const kind = context.catalog.kindOf(belongsTo.type);
  return subjects
    .flatMap(({ value, guard }) => context.locator.placesOf(value.properties[belongsTo.path], kind, guard))
    .flatMap(({ value: { resource }, guard }) => (resource ? [{ value: resource, guard }] : []));
}

/** A secret that RDS manages has its key among the properties of the database. */
function keysOfManaged({ written }: End, { texts, locator }: Pick<Context, 'locator' | 'texts'>): Branch[] {
  return branchesOf(written.keys.Arn).flatMap(({ value, guard }) => {
    const managed = locator.managedBy(texts.leadingName(texts.flatten(value))?.name ?? '');
    return managed?.keyPath ? valuesAt(managed.resource.properties, managed.keyPath, guard) : [];
  });
}

/** Of a list with an entry for each region, only the stack's own region matters. */
function regionalKeys(
  resource: Resource,
  path: string,
  regionPath: string,
  end: End,
  context: Pick<Context, 'locator' | 'reporter' | 'texts'>,
): Branch[] {
  const { texts, locator } = context;
  const [listPath, keyPath = ''] = path.split('.*.');
  return valuesAt(resource.properties, `${listPath}.*`).flatMap((entry) =>
    valuesAt(entry.value, regionPath, entry.guard).flatMap((region) => {
      const keys = valuesAt(entry.value, keyPath, region.guard);
      const fields = { Region: texts.preview(texts.flatten(region.value)) };
      if (keys.length === 0 || locator.isOwn(fields, 'Region')) return keys;
      if (!locator.isForeign(fields, 'Region'))
        warnOfUnknown(end, "it is not known which entry is the stack's region", context);
      return [];
    }),
  );
}

function warnOfUnknown({ kind, written }: End, cause: string, { reporter }: Pick<Context, 'reporter'>): void {
  const message = `The ${kind.label} is encrypted, but no access to its key is granted: ${cause}.`;
  reporter.report(
    'unknown-encryption-key',
    written.origin,
    message,
    "Add KeyArn to the reference, with the key's ARN.",
  );
}
