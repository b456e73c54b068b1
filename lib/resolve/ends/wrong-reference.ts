import type { Kind } from '../../catalog/types';
import { shown } from '../../read/connectors/corrections';
import type { Context } from '../../read/context';
import { branchesOf } from '../../read/template/branches';
import { logicalIdOf, nameIn } from '../../read/template/intrinsics';
import type { Guard } from '../../support/conditions/guard';
import { inside } from '../../support/diagnostics/diagnostic';
import { quote } from '../../support/diagnostics/wording';
import type { Json } from '../../support/json';
import { reportAdvisory, warnUnder } from '../advisory';
import { correctedEnd } from './advice-on-ends';
import { howToName, isNameOf } from './arn-from-name';
import type { End } from './end';

type Reads = Pick<Context, 'environment' | 'fragment' | 'locator' | 'reporter' | 'stack' | 'texts'>;

type EndKey = keyof typeof NOUNS;
type Warning = [message: string, fix: string];

const NOUNS = { Arn: 'ARN', QueueUrl: 'URL', Name: 'name', ResourceId: 'ID' };

/** Warns where a reference gives a name or URL and an ARN belongs, or the other way round. Only the `used` keys reach a policy. */
export function warnOfWrongReferences(end: End, used: EndKey[], under: Guard, context: Reads): void {
  const { written, kind } = end;
  if (written.keys.Id !== undefined) return;

  if (kind.namesOther && written.keys.Arn !== undefined) warnOfOtherName(end, under, context);
  for (const key of ['Arn', 'QueueUrl'] as const) {
    for (const { value, guard } of branchesOf(written.keys[key], under)) {
      const mistake = mistakeIn(value, key, kind, context);
      if (!mistake) continue;

      const origin = inside(written.origin, key);
      if (used.includes(key)) warnUnder(guard, context, 'wrong-reference', origin, ...mistake);
      else reportAdvisory(context.reporter, 'wrong-reference', origin, ...mistake);
    }
  }
}

/** An inference profile's ID, put into the ARN of a foundation model, names nothing. */
function warnOfOtherName(
  { kind, values, written, side }: End,
  under: Guard,
  context: Pick<Context, 'fragment' | 'reporter' | 'texts'>,
): void {
  const { texts } = context;
  const { matching = '', type } = kind.namesOther ?? {};
  if (values.Name === undefined || !new RegExp(matching).test(texts.preview(texts.flatten(values.Name)))) return;

  const message = `${quote(texts.show(values.Name))} is not the name of one ${kind.label}, so this ARN names nothing.`;
  const fix = `Write ${correctedEnd(`Type: ${type}, Name: ${shown(values.Name)}`, written, side, context)}`;
  warnUnder(under, context, 'wrong-reference', inside(written.origin, 'Arn'), message, fix);
}

function mistakeIn(value: Json, key: EndKey, kind: Kind, context: Reads): Warning | undefined {
  const { texts, stack, environment } = context;
  const text = texts.flatten(value);
  const leading = texts.leadingName(text);
  if (!leading) return key === 'Arn' && typeof value === 'string' ? mistakeInText(value, kind, context) : undefined;

  const resource = stack.referredTo(leading.name);
  if (resource) {
    const otherwise = `Write {Id: ${resource.id}} for this end.`;
    return mistakeInType(leading.name, kind, context) ?? wrongReferenceIn(value, key, key, context, otherwise);
  }
  if (environment.isList(leading.name))
    return [
      `The parameter ${leading.name} is a list, where one ${NOUNS[key]} belongs.`,
      `Write an end for each item, with ${key}: !Select [0, !Ref ${leading.name}] and so on.`,
    ];

  const filled = texts.preview(text);
  const isKnown = environment.isParameter(leading.name) && filled !== '' && !texts.startsOpen(filled);
  if (key !== 'Arn' || !isKnown || nameIn(value) === undefined || filled.startsWith('arn:')) return undefined;

  const right = filled.startsWith('https:') ? 'QueueUrl' : 'Name';
  const message = `The value of the parameter ${leading.name} is no ARN.`;
  if (right === 'Name' ? !isNameOf(filled, kind, context) : !kind.urls) return [message, 'Give it an ARN.'];
  return [
    message,
    `Give it an ARN or, if it holds the ${NOUNS[right]}, write ${right}: !Ref ${leading.name} in place of Arn.`,
  ];
}

/** A logical ID or a name as plain text goes into the policy as it is. */
function mistakeInText(text: string, kind: Kind, context: Pick<Context, 'stack' | 'texts'>): Warning | undefined {
  if (!/^[\w.-]+$/.test(text)) return undefined;

  const id = logicalIdOf(text);
  const outside = isNameOf(text, kind, context) ? `Write Name: ${text} in place of Arn.` : howToName(kind);
  return [`${quote(text)} is no ARN.`, context.stack.get(id) ? `Write {Id: ${id}} for this end.` : outside];
}

/** The actions of one service give nothing on the ARN of another. */
function mistakeInType(name: string, stated: Kind, { locator }: Pick<Context, 'locator'>): Warning | undefined {
  const resource = locator.resourceNamedBy(name);
  const actual = resource && locator.kindOf(resource);
  const [wanted, found] = [stated, actual].map((kind) => /^arn:[^:]*:([\w-]+):/.exec(kind?.arn ?? '')?.[1]);
  if (!resource || !actual || !wanted || !found || wanted === found) return undefined;
  if (!['Ref', ...Object.values(actual.returns ?? {})].includes(name.slice(resource.id.length + 1) || 'Ref'))
    return undefined;

  const fix = `Refer to the ${stated.label} that is meant or, for the ${actual.label}, write {Id: ${resource.id}} for this end.`;
  return [`Type is ${stated.type}, and ${resource.id} is an ${resource.type}.`, fix];
}

/** `property` takes what `key` says. `otherwise` is the fix for a resource that returns no such value. */
export function wrongReferenceIn(
  value: Json,
  key: EndKey,
  property: string,
  { locator, texts, stack }: Pick<Context, 'locator' | 'stack' | 'texts'>,
  otherwise = `Write out its ${NOUNS[key]} with !Sub.`,
): Warning | undefined {
  const { name = '', rest = '' } = texts.leadingName(texts.flatten(value)) ?? {};
  const resource = stack.referredTo(name);
  if (!resource) return undefined;

  const kind = locator.kindOf(resource);
  const attribute = name.slice(resource.id.length + 1) || 'Ref';
  const given = (Object.keys(NOUNS) as EndKey[]).find((each) => kind?.returns?.[each] === attribute);
  if (!kind || given === undefined || given === key) return undefined;

  const spell = (each: string) => (each === 'Ref' ? `!Ref ${resource.id}` : `!GetAtt ${resource.id}.${each}`);
  const message = `${spell(attribute)} gives the ${NOUNS[given]} of the ${kind.label}, where its ${NOUNS[key]} belongs.`;
  const right = kind.returns?.[key];
  if (right === undefined) return [message, otherwise];

  const variable = right === 'Ref' ? resource.id : `${resource.id}.${right}`;
  const corrected = rest === '' ? spell(right) : `!Sub "\${${variable}}${texts.inWords(rest)}"`;
  return [message, `Write ${property}: ${corrected}`];
}
