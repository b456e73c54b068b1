import { renderPattern, type Values } from '../../catalog/pattern';
import { KEY, regional } from '../../catalog/terms';
import type { Context } from '../../read/context';
import { type Branch, branchesOf } from '../../read/template/branches';
import { pieces } from '../../read/template/cut-text';
import { guardHolds } from '../../read/template/evaluate-condition';
import { returnValue } from '../../read/template/intrinsics';
import type { Resource } from '../../read/template/stack';
import { Texts } from '../../read/template/texts';
import type { Named } from '../../read/uses/use';
import { ALWAYS, both, type Guard } from '../../support/conditions/guard';
import type { Json } from '../../support/json';

type Reads = Pick<Context, 'fragment' | 'locator' | 'stack' | 'texts'>;

export type Key = { guard: Guard } & (
  | { form: 'arn'; arn: Json; resource?: Resource }
  /** An optional parameter that is empty now, under a condition that is false until it is given. */
  | { form: 'unset'; arn: Json }
  /** An alias outside the stack. `arn` is every key, which the alias then narrows. */
  | { form: 'alias'; arn: Json; alias: Json }
  | { form: 'aws-managed' | 'unknown'; value: Json }
);

const ALIAS = 'AWS::KMS::Alias';
const KEY_ARN = regional('kms', 'key/%{Name}');
const ALIAS_ARN = /^arn:([^:]*):kms:([^:]*):([^:]*):(alias\/.*)$/;

export const isAwsManagedKey = (text: string): boolean => /(^|:)alias\/aws\//.test(text);

/** Reads a key given as a reference, an ARN, an ID, an alias or an alias ARN. */
export function readKey(branch: Branch, isArn: boolean, context: Reads, followsAliases = true): Key[] {
  const { stack, texts } = context;
  const { value } = branch;
  const guard = both(branch.guard, stack.guardOf(value));
  const text = texts.flatten(value);
  const shown = texts.preview(text);
  const resource = resourceOf(text, shown, context);
  if (resource?.type === KEY) return [{ form: 'arn', arn: returnValue(resource.id, 'Arn'), resource, guard }];
  if (resource && followsAliases) {
    const targets = branchesOf(resource.properties.TargetKeyId, both(guard, resource.guard));
    return targets.flatMap((target) => readKey(target, false, context, false));
  }
  if (shown === '')
    return text !== '' && guardHolds(guard, context) === false ? [{ form: 'unset', arn: value, guard }] : [];
  if (isAwsManagedKey(shown)) return [{ form: 'aws-managed', value, guard }];
  if (shown.startsWith('alias/')) return [{ form: 'alias', arn: keyArn({ Name: '*' }), alias: value, guard }];
  if (ALIAS_ARN.test(shown)) return [readAliasArn(value, text, guard, context)];
  const isKeyArn = shown.startsWith('arn:')
    ? shown.includes(':key/')
    : Texts.startsUnknown(shown) && (isArn || shown.includes(':key/'));
  if (isKeyArn) return [{ form: 'arn', arn: value, guard }];
  if (/^[\w-]+$/.test(shown)) return [{ form: 'arn', arn: keyArn({ Name: value }), guard }];
  return [{ form: 'unknown', value, guard }];
}

/** The ARN of a key that a use names, be that by its ID or by an alias of the stack. */
export function keyArnOf({ value, type }: Named, context: Reads): Json | undefined {
  const [key, other] = type === KEY ? readKey({ value, guard: ALWAYS }, false, context) : [];
  return key?.form === 'arn' && !other ? key.arn : undefined;
}

/** The region in a key's ARN, where that is not known to be the stack's own. */
export function regionOfKey(arn: Json, { texts, locator }: Pick<Context, 'locator' | 'texts'>): Json | undefined {
  const regionIn = (text: string) => /^arn:[^:]*:kms:([^:]*):/.exec(text)?.[1];
  const text = texts.flatten(arn);
  const Region = regionIn(texts.preview(text));
  if (Region === undefined || locator.isOwn({ Region }, 'Region')) return undefined;

  const written = regionIn(text);
  return written === undefined ? pieces(arn, ':', 3, 4) : texts.expression(written);
}

const keyArn = (values: Values) => renderPattern(KEY_ARN, values, 'Destination') as Json;

/** The key or alias of the stack that the text ends in. */
function resourceOf(
  text: string,
  shown: string,
  { stack, texts, locator }: Pick<Context, 'locator' | 'stack' | 'texts'>,
): Resource | undefined {
  const last = texts.leadingName(text.slice(Math.max(text.lastIndexOf(':'), text.lastIndexOf('/')) + 1));
  const referred = last?.rest === '' ? stack.referredTo(last.name) : undefined;
  if (referred?.type === KEY || referred?.type === ALIAS) return referred;
  const [, , Region, Account, name = shown] = ALIAS_ARN.exec(shown) ?? [];
  if (!name.startsWith('alias/') || !locator.isOwn({ Region }, 'Region') || !locator.isOwn({ Account }, 'Account')) {
    return undefined;
  }
  return locator.aliasOf(name);
}

function readAliasArn(value: Json, text: string, guard: Guard, { texts }: Pick<Context, 'texts'>): Key {
  const written = ALIAS_ARN.exec(text)
    ?.slice(1)
    .map((field) => texts.expression(field));
  const selected = () => [1, 3, 4, 5].map((index) => ({ 'Fn::Select': [index, { 'Fn::Split': [':', value] }] }));
  const [Partition, Region, Account, alias = value] = written ?? selected();
  return { form: 'alias', arn: keyArn({ Partition, Region, Account, Name: '*' }), alias, guard };
}
