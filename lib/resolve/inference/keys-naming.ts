import { KEY } from '../../catalog/terms';
import type { Kind } from '../../catalog/types';
import type { Context } from '../../read/context';
import { withoutTail } from '../../read/identity/without-tail';
import { pieces } from '../../read/template/cut-text';
import { nameIn } from '../../read/template/intrinsics';
import type { Named } from '../../read/uses/use';
import { quote } from '../../support/diagnostics/wording';
import type { Json, JsonObject } from '../../support/json';
import { keyArnOf } from '../keys/read-key';
import type { Problem } from './need';

/** How a connector would write the resource that a property names. */
export function keysNaming(
  named: Named,
  context: Pick<Context, 'catalog' | 'fragment' | 'locator' | 'stack' | 'texts'>,
): JsonObject | Problem {
  const { catalog, locator, texts } = context;
  const { type: Type } = named;
  const kind = catalog.kindOf(Type);
  const referred = locator.resourceNamedBy(nameIn(named.value) ?? '');
  if (referred?.type === Type && !kind?.parent) return { Id: referred.id };

  const value = keyArnOf(named, context) ?? withoutTail(named.value, kind, texts);
  const text = texts.flatten(value);
  if (Type === KEY && /(^|:)alias\//.test(texts.preview(text))) {
    return {
      cause: `${quote(texts.inWords(text))} is an alias from outside the template, and IAM takes the key's ARN`,
    };
  }

  const { resource, match, qualifier, reading, valueReading } = locator.locate(value, kind);
  if (resource && match === 'reference' && !(qualifier !== undefined && takesQualifier(kind))) {
    const isPart = !!locator.kindOf(resource)?.parent && !locator.kindOf(resource)?.arn;
    const parent = isPart && resource.properties[locator.kindOf(resource)?.parent ?? ''];
    return parent ? keysNaming({ ...named, value: parent, named: 'either' }, context) : { Id: resource.id };
  }

  if (resource && match === 'reference' && qualifier !== undefined && !locator.kindOf(resource)?.parent) {
    return { Id: resource.id, Qualifier: texts.expression(qualifier) };
  }

  const leading = texts.leadingName(text);
  const unlisted = leading?.rest === '' ? locator.resourceNamedBy(leading.name) : undefined;
  if (unlisted?.type === Type) return { Id: unlisted.id };

  const shown = texts.preview(text);
  const isArn = shown.startsWith('arn:') || (!!resource?.id && match === 'reference');
  const form = isArn ? undefined : formOf(named, text, shown, context);
  if (form === 'either') return { cause: `${quote(texts.inWords(text))} may be a name or an ARN` };
  if (form === 'url') return { Type, QueueUrl: value, ...(!reading && !valueReading && nameInUrl(value, kind)) };
  if (form === undefined || reading || valueReading) return { Type, Arn: value };

  if (kind?.qualifier === 'route' || !kind?.arn?.includes('%{Name}')) {
    return kind?.arn?.includes('%{ResourceId}') ? { Type, ResourceId: value } : { Type, Name: value };
  }
  const [name = '', suffix] = takesQualifier(kind) ? text.split(':') : [text];
  if (suffix === undefined) return { Type, Name: nameAtStartOf(text, kind, context) ?? value };
  return { Type, Name: texts.expression(name), Qualifier: texts.expression(suffix) };
}

const takesQualifier = (kind: Kind | undefined) => kind?.qualifier === 'alias' || !!kind?.qualifiedBy;

/** Nothing for an ARN. Where a property takes either, an import or an output usually says by its own name which it is. */
function formOf({ named }: Named, text: string, shown: string, { texts }: Pick<Context, 'texts'>): Named['named'] {
  if (shown.startsWith('https:')) return 'url';
  if (named !== 'either') return named;
  if (!texts.startsOpen(shown)) return 'name';

  const ending = /(arn|name)\W*$/i.exec(texts.stableText(text))?.[1]?.toLowerCase();
  return ending === undefined ? 'either' : ending === 'name' ? 'name' : undefined;
}

/** `bucket/key` names a bucket, and `secret:field` a secret. */
function nameAtStartOf(text: string, { notInName = '' }: Kind, { texts }: Pick<Context, 'texts'>): Json | undefined {
  const end = text.split('').findIndex((character) => notInName.includes(character));
  return end > 0 ? texts.expression(text.slice(0, end)) : undefined;
}

/** A URL that cannot be looked into, such as an import, ends in the name. */
function nameInUrl(url: Named['value'], kind: Kind | undefined): JsonObject {
  const count = kind?.urls?.[0]?.split('/').length;
  return count === undefined ? {} : { Name: pieces(url, '/', count - 1, count) };
}
