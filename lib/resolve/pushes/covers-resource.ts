import { renderPattern } from '../../catalog/pattern';
import type { ServicePair } from '../../catalog/push-spec';
import type { Context } from '../../read/context';
import { remember } from '../../support/collections';
import type { Json } from '../../support/json';
import type { Spelling } from '../../support/spelling';
import { covers } from '../../support/wildcards';
import type { Pushing } from '../grants/grant';

/** For each template. Every statement of a policy is compared with the same few actions, services and ARNs. */
const spellings = new WeakMap<Context['texts'], Map<string, Spelling>>();

/** Whether what is written stands for all that a push reaches, or narrows it where that is the writer's to decide. */
export function coversResource(
  written: Json,
  needed: Json,
  pair: ServicePair,
  context: Pick<Context, 'locator' | 'texts'>,
): boolean {
  if (written === '*') return true;

  const [given, wanted] = [spellPlainly(written, context), spellPlainly(needed, context)];
  return covers(given, wanted) || (!!pair.callersChooseKeys && covers(wanted, given));
}

/** Whether the one grant gives every action of the other, on the same part of their target. */
export function givesPushesOf(given: Pushing, needed: Pushing, context: Pick<Context, 'locator' | 'texts'>): boolean {
  return needed.pushes.every(({ action, resource, isOnPart }) =>
    given.pushes.some(
      (each) => each.action === action && (!isOnPart || coversResource(each.resource, resource, needed.pair, context)),
    ),
  );
}

/**
 * The same for an ARN that is built from a name and for the attribute, with `?` as an ordinary character. This decides
 * whether a policy is generated, so it must not come to see more: an upgrade would then delete that policy.
 */
export function spellPlainly(value: Json, context: Pick<Context, 'locator' | 'texts'>): Spelling {
  const text = typeof value === 'boolean' ? String(value) : context.texts.flatten(value);
  const known = spellings.get(context.texts) ?? new Map<string, Spelling>();
  spellings.set(context.texts, known);
  return remember(known, text, () => spellText(text, context));
}

function spellText(text: string, context: Pick<Context, 'locator' | 'texts'>): Spelling {
  const [start = ''] = text.split('/', 1);
  const whole = spelledOut(text, context);
  const spelled = whole ?? (start === text ? text : (spelledOut(start, context) ?? start) + text.slice(start.length));

  // A template that spells out its partition can be deployed in no other.
  const shown = context.texts.preview(spelled).replace(/^arn:[^:]*:/, 'arn::');
  return shown.split('').map((character) => (character === '?' ? '\\?' : character));
}

/** The ARN field by field, if it is that of a whole resource of the stack. */
function spelledOut(text: string, { texts, locator }: Pick<Context, 'locator' | 'texts'>): string | undefined {
  const leading = texts.leadingName(text);
  if (!leading && !text.startsWith('arn:')) return undefined;

  const { resource, reading, kind, qualifier } = locator.locate(texts.expression(text));
  if (!resource || !kind?.arn || kind.parent || qualifier !== undefined) return undefined;

  const returned = kind.returns?.Arn === 'Ref' ? resource.id : `${resource.id}.${kind.returns?.Arn}`;
  const isWhole = leading ? leading.name === returned && leading.rest === '' : reading?.form === 'exact';
  const Name = locator.statedName(resource) ?? { Ref: resource.id };
  const arn = isWhole ? renderPattern(kind.arn, { Name }, 'Source') : undefined;
  return arn === undefined ? undefined : texts.flatten(arn);
}
