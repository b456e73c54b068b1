import type { Context } from '../../read/context';
import { refersTo } from '../../read/template/references';
import { Texts } from '../../read/template/texts';
import { fingerprint } from '../../support/fingerprint';
import type { Json } from '../../support/json';
import type { End } from '../ends/end';
import type { Statement } from '../grants/grant';
import type { Need } from './need';

/** Leaves room in a logical ID for a role's name and a policy's suffix. */
const MAX_LENGTH = 150;
const MAX_WORDS_LENGTH = 32;

/**
 * The name of the connector that stands for a need; `statements` are missing for a push. Deployed stacks hold the
 * logical IDs that are made from it, so it comes from the two ends alone and must never change.
 */
export function inferredName(need: Need, statements: Statement[] | undefined, context: Pick<Context, 'texts'>): string {
  const { actor, target, reach } = need;
  const to = reach.type === undefined || need.use.target === undefined ? '' : `To${nameOf(target, context)}`;

  // What names the holder comes after it, so it cannot share a policy with what must come before.
  const holderId = actor.resource?.id;
  const namesHolder = holderId !== undefined && statements?.some((each) => mentions(each, holderId));

  const narrowing = statements ? '' : narrowingOf(need, context);
  const name = `${nameOf(actor, context)}${namesHolder ? 'Own' : ''}${to}${narrowing}`;
  return `${name.length > MAX_LENGTH ? name.slice(0, MAX_LENGTH) + fingerprint(name) : name}Inferred`;
}

const mentions = ({ resources, condition }: Statement, id: string) =>
  refersTo(resources, id) || refersTo(condition, id);

function nameOf({ written, kind }: End, context: Pick<Context, 'texts'>): string {
  const { Id, Arn, Name, QueueUrl, ResourceId } = written.keys;
  if (typeof Id === 'string') return lettersOf(Id);

  const label = kind.label.replace(/\b\w/g, (letter) => letter.toUpperCase());
  return lettersOf(label) + markOf([Arn ?? QueueUrl ?? Name ?? ResourceId ?? ''], context);
}

/** One permission holds one route or one alias, and one statement one prefix. */
function narrowingOf({ use, target }: Need, context: Pick<Context, 'texts'>): string {
  const { Qualifier } = target.written.keys;
  const values = Object.values(use.values ?? {});
  return values.length === 0 && Qualifier === undefined ? '' : markOf([Qualifier ?? '', ...values], context);
}

/** The last words of the values for people, and a fingerprint that is the same for all ways of writing them. */
export function markOf(values: Json[], { texts }: Pick<Context, 'texts'>): string {
  const text = values.map((value) => texts.flatten(value)).join('');
  const last = text.slice(text.lastIndexOf(':') + 1);
  const words = Texts.hasUnknowns(last) ? '' : lettersOf(last).slice(-MAX_WORDS_LENGTH);
  return words + fingerprint(texts.stableText(text));
}

export const lettersOf = (text: string): string => text.replace(/[^A-Za-z0-9]/g, '');
