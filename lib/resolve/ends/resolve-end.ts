import { iamPrefixes, isIamPrefix } from '../../catalog/derived/iam-actions';
import type { Side } from '../../catalog/pattern';
import type { Kind } from '../../catalog/types';
import type { WrittenEnd } from '../../read/connectors/connector';
import type { Context } from '../../read/context';
import { branchesOf } from '../../read/template/branches';
import { warnOfUndeclared } from '../../read/template/undeclared';
import { remember } from '../../support/collections';
import { ALWAYS, both } from '../../support/conditions/guard';
import { inside } from '../../support/diagnostics/diagnostic';
import { quote, shorten } from '../../support/diagnostics/wording';
import { type Mistake, mistake, reportMistake } from '../mistake';
import { correctedEnd } from './advice-on-ends';
import type { End } from './end';
import { endByProperties } from './end-by-properties';
import { kindOfResource } from './kind-of-end';
import { applyQualifier, unqualify } from './qualifier';
import { returnedValues } from './returned-values';

type Reads = Pick<Context, 'catalog' | 'environment' | 'fragment' | 'locator' | 'reporter' | 'stack' | 'texts'>;

const serviceKinds = new Map<string, Kind>();

/** The end of a connector. Nothing after an error. */
export function resolveEnd(written: WrittenEnd, side: Side, context: Context): End | undefined {
  const end = findEnd(written, side, context);
  return 'cause' in end ? reportMistake(end, context.reporter) : end;
}

export function findEnd(written: WrittenEnd, side: Side, context: Context): End | Mistake {
  const { keys } = written;
  const service = keys.Service ?? serviceInShortForm(written, context);
  if (typeof service === 'string') return serviceEnd(service, written, side, context);

  const end =
    typeof keys.Id === 'string' ? endById(keys.Id, written, side, context) : endByProperties(written, side, context);
  if ('cause' in end) return end;

  const isIdAlone = keys.Id !== undefined && keys.Qualifier === undefined && keys.Prefix === undefined;
  if (isIdAlone) return end.kind.parent ? unqualify(end, context) : end;

  // The role and the key bring their conditions when they turn out to be needed.
  const { RoleName: _role, KeyArn: _key, ...naming } = keys;
  warnOfUndeclared(naming, written.origin, context);
  end.guard = both(end.guard, context.stack.guardOf(naming));
  return applyQualifier(end, context) ?? applyPrefix(end, context) ?? unqualify(end, context);
}

/** A resource of the template wins over a service of the same name. */
function serviceInShortForm({ keys, isShortForm }: WrittenEnd, { stack }: Pick<Context, 'stack'>): string | undefined {
  if (!isShortForm || typeof keys.Id !== 'string' || stack.get(keys.Id)) return undefined;
  return looksLikePrefix(keys.Id) && isIamPrefix(keys.Id) ? keys.Id : undefined;
}

function endById(id: string, written: WrittenEnd, side: Side, context: Reads): End | Mistake {
  const { stack, locator } = context;
  const resource = stack.get(id);
  if (!resource?.type) return unknownId(id, written, side, context);

  const kind = kindOfResource(resource, side, context);
  const returned = returnedValues(resource, kind, context);
  const isNarrowed =
    kind.qualifier === 'route' || written.keys.Qualifier !== undefined || written.keys.Prefix !== undefined;
  const values = isNarrowed ? { Qualifier: kind.qualifier === 'route' ? '*' : undefined, ...returned } : returned;
  const { identity } = locator.at(resource);
  const { type, guard } = resource;
  return { side, written, type, kind, values, wholeArn: undefined, resource, alias: undefined, identity, guard };
}

function applyPrefix(
  { values, written }: End,
  { texts, reporter }: Pick<Context, 'reporter' | 'texts'>,
): Mistake | undefined {
  const { Prefix } = written.keys;
  if (Prefix === undefined) return undefined;
  values.Prefix = Prefix;

  const origin = inside(written.origin, 'Prefix');
  const isOpen = (text: string) => text === '' || /[*?]/.test(text);
  const example = 'the start of the keys alone, such as uploads/';
  if (isOpen(texts.flatten(Prefix))) {
    return mistake('invalid-end', origin, 'Prefix is empty or holds a wildcard', `Write ${example}.`);
  }

  const open = branchesOf(Prefix).find(({ value }) => isOpen(texts.preview(texts.flatten(value))));
  if (open) {
    const message = `Prefix is empty or holds a wildcard once ${quote(texts.show(open.value))} is filled in, so it does not confine the access.`;
    reporter.report('open-prefix', origin, message, `Make the value ${example}.`);
  }
  return undefined;
}

function unknownId(id: string, written: WrittenEnd, side: Side, context: Reads): Mistake {
  const origin = inside(written.origin, 'Id');
  if (context.stack.get(id)) return mistake('unknown-resource', origin, `${quote(id)} has no Type`, 'Give it one.');
  return mistake(
    'unknown-resource',
    origin,
    `the template has no resource ${quote(id)}`,
    adviceOnId(id, written, side, context),
  );
}

function adviceOnId(id: string, written: WrittenEnd, side: Side, context: Reads): string {
  const { stack, environment, reporter } = context;
  const { isShortForm } = written;
  const outside = (keys: string) => correctedEnd(`Type: <its type>, ${keys}`, written, side, context);

  if (environment.isParameter(id)) {
    return `It is a parameter. If it holds an ARN, write ${outside(`Arn: !Ref ${shorten(id, 255)}`)}`;
  }

  const forOutside = `For a resource outside the template, write ${outside('Name: <its name>')}`;
  const resource = reporter.didYouMean(id, stack.ids());
  const prefix = id.toLowerCase();
  if (resource || side === 'Source' || !looksLikePrefix(prefix)) return resource + forOutside;

  // A logical ID such as `Events` is far more often a resource that was forgotten than the service.
  if (!isIamPrefix(prefix))
    return (isShortForm && id === prefix ? reporter.didYouMean(id, iamPrefixes()) : '') + forOutside;
  const service = isShortForm ? `the key ${prefix}` : `Destination: {Service: ${prefix}}`;
  return `For actions of that service that take no resource, write ${service}. ${forOutside}`;
}

/** IAM's prefixes are in lower case, so most logical IDs are told from them without loading its data. */
const looksLikePrefix = (text: string): boolean => /^[a-z][a-z0-9-]*$/.test(text);

/** A whole service as destination, for the actions that need no resource. */
function serviceEnd(
  prefix: string,
  written: WrittenEnd,
  side: Side,
  context: Pick<Context, 'locator' | 'reporter'>,
): End | Mistake {
  const { locator, reporter } = context;
  const refuse = (cause: string, fix: string) => mistake('invalid-end', inside(written.origin, 'Service'), cause, fix);

  if (side === 'Source') {
    return refuse('a whole service cannot be a source', 'Name the one resource that acts, as in {Id: <logical ID>}.');
  }
  if (!isIamPrefix(prefix)) {
    const suggestion = reporter.didYouMean(prefix.replace(/\.amazonaws\.com$/, ''), iamPrefixes());
    const fix = `${suggestion}Write what stands before the colon in its actions, as in Service: rekognition.`;
    return refuse(`IAM has no service ${quote(prefix)}`, fix);
  }

  const kind = remember(serviceKinds, prefix, () => ({ type: prefix, label: 'service', iamPrefix: prefix }));
  return {
    side,
    written,
    type: prefix,
    kind,
    values: { Arn: '*' },
    wholeArn: undefined,
    resource: undefined,
    alias: undefined,
    identity: locator.named(kind, { Name: prefix }).identity,
    guard: ALWAYS,
  };
}
