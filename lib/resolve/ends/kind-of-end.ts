import { destinationKindOf, kindOfIamArn, knowsArn } from '../../catalog/derived/derived-kinds';
import type { Side } from '../../catalog/pattern';
import { ROLE } from '../../catalog/terms';
import type { Kind } from '../../catalog/types';
import type { WrittenEnd } from '../../read/connectors/connector';
import { meantId } from '../../read/connectors/corrections';
import type { Context } from '../../read/context';
import { nameIn } from '../../read/template/intrinsics';
import type { Resource } from '../../read/template/stack';
import { inside } from '../../support/diagnostics/diagnostic';
import { quote } from '../../support/diagnostics/wording';
import type { Json, JsonObject } from '../../support/json';
import { type Mistake, mistake } from '../mistake';
import { correctedEnd } from './advice-on-ends';
import { shapeOf } from './arn-from-name';
import { returnedValues, UNLISTED } from './returned-values';

type Reads = Pick<Context, 'catalog' | 'fragment' | 'locator' | 'stack' | 'texts'>;

/** The kind of an end written with `Id`. */
export function kindOfResource(resource: Resource, side: Side, context: Pick<Context, 'catalog' | 'locator'>): Kind {
  return completed(context.locator.kindOf(resource), resource.type, side, context);
}

/** Only a destination is looked up in AWS's data, and only where the catalog does not know its ARN. */
function completed(listed: Kind | undefined, type: string, side: Side, { catalog }: Pick<Context, 'catalog'>): Kind {
  const isLookedUp = side === 'Destination' && !knowsArn(listed) && type.startsWith('AWS::');
  return (isLookedUp ? destinationKindOf(type, catalog) : listed) ?? UNLISTED;
}

/** The kind of an end written without `Id`. */
export function kindOfEnd(written: WrittenEnd, context: Reads, side: Side): Kind | Mistake {
  const { keys, origin } = written;
  const { catalog } = context;
  if (typeof keys.Type === 'string') {
    return kindForName(completed(catalog.kindOf(keys.Type), keys.Type, side, context), keys, context);
  }
  if (keys.Arn !== undefined) {
    const kind =
      kindOfArn(keys.Arn, context) ?? (side === 'Destination' ? derivedKindOfArn(keys.Arn, context) : undefined);
    if (kind || keys.RoleName !== undefined) return kind ?? UNLISTED;
    return unknownArn(keys.Arn, written, side, context);
  }
  if (keys.RoleName !== undefined) return catalog.kindOf(ROLE) ?? UNLISTED;

  const fix = `Add ${keys.Name === undefined ? 'Id: <logical ID> or, with its Name or Arn, ' : ''}Type: <its type>`;
  return mistake('invalid-end', origin, 'the reference has no Id, Type or Arn', fix);
}

function kindForName(
  kind: Kind,
  { Name, Arn }: JsonObject,
  { catalog, texts }: Pick<Context, 'catalog' | 'texts'>,
): Kind {
  if (!kind.namesOther || Name === undefined || Arn !== undefined) return kind;

  const { matching, type } = kind.namesOther;
  return (new RegExp(matching).test(texts.preview(texts.flatten(Name))) && catalog.kindOf(type)) || kind;
}

function kindOfArn(arn: Json, context: Pick<Context, 'catalog' | 'locator' | 'texts'>): Kind | undefined {
  const { locator, texts } = context;
  const { reading, resource, qualifier } = locator.locate(arn);
  if (reading) return reading.form === 'part' ? undefined : reading.kind;
  const kind = resource && locator.kindOf(resource);
  if (!resource || !kind) return undefined;
  // A reference may as well give the resource's URL, its stream or its secret.
  const name = texts.leadingName(texts.flatten(arn));
  const arnNames = [nameIn(returnedValues(resource, kind, context).Arn), `${resource.id}.Arn`];
  const isWhole = name?.rest === '' || (qualifier !== undefined && kind.qualifier === 'alias');
  return name && isWhole && arnNames.includes(name.name) ? kind : undefined;
}

function derivedKindOfArn(arn: Json, context: Pick<Context, 'catalog' | 'locator' | 'texts'>): Kind | undefined {
  const { catalog, locator, texts } = context;
  const shown = texts.preview(texts.flatten(arn));
  if (shown.startsWith('arn:')) {
    // The catalog has had its say on its own kinds, and on their parts.
    const kind = catalog.read(shown)?.form === 'part' ? undefined : kindOfIamArn(shown, catalog);
    return kind && knowsArn(catalog.kindOf(kind.type)) && catalog.read(shown)?.kind !== kind ? undefined : kind;
  }

  const name = nameIn(arn);
  const resource = locator.resourceNamedBy(name ?? '');
  const kind = resource && kindOfResource(resource, 'Destination', context);
  return resource && kind && nameIn(returnedValues(resource, kind, context).Arn) === name ? kind : undefined;
}

/** For an end that has `Arn` alone. */
function unknownArn(arn: Json, written: WrittenEnd, side: Side, context: Reads): Mistake {
  const cause = `the type cannot be read from ${quote(context.texts.show(arn))}`;
  return mistake('unknown-arn', inside(written.origin, 'Arn'), cause, adviceOnArn(arn, written, side, context));
}

function adviceOnArn(arn: Json, written: WrittenEnd, side: Side, context: Reads): string {
  const { catalog, texts, stack } = context;
  const id = meantId(arn);
  if (id !== undefined && stack.get(id)) return `Write ${correctedEnd(`Id: ${id}`, written, side, context)}`;

  const text = texts.flatten(arn);
  const reading = catalog.read(texts.preview(text));
  if (reading) return forPart(reading.kind);

  const shapes = new Set(catalog.kindsLike(text).map((kind) => shapeOf(kind.arn ?? '')));
  const asWritten = 'To have it used as written, add Type: <its type>';
  return shapes.size > 0 ? `That service's ARNs read ${[...shapes].join(' or ')}. ${asWritten}` : asWritten;
}

/** The ARN of the whole would be read, and would give more than was asked for. */
function forPart({ type, label, permissions = {} }: Kind): string {
  const takesPrefix = Object.values(permissions).some(({ withPrefix }) => withPrefix);
  const orPrefix = takesPrefix ? ` For all keys that start alike, name the ${label} and add Prefix.` : '';
  return `It names a part of a ${label}.${orPrefix} To have it used as written, add Type: ${type}`;
}
