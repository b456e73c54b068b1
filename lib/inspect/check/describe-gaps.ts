import type { Context } from '../../read/context';
import { actorOf } from '../../resolve/inference/coverage';
import { showRole } from '../../resolve/roles/role';
import { groupBy, type NonEmpty } from '../../support/collections';
import type { Gap } from './requirements';

/** The start of an ARN in the stack's own region and account says nothing that the action does not. */
const OWN_LOCATION = /^arn:[^:]*(::Partition\})?:[\w-]+:\$\{AWS::Region\}:\$\{AWS::AccountId\}:/;

export const listed = (items: readonly string[]): string =>
  items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;

export function showPrincipal({ principal }: Gap, context: Context): string {
  return 'role' in principal ? `the role ${showRole(principal.role, context)}` : context.texts.show(principal.service);
}

/** The message for the gaps of one use. */
export function describeGaps(gaps: NonEmpty<Gap>, context: Context): string {
  const [first] = gaps;
  const { under = [] } = first.assumptions;
  const when = under.length > 0 ? `Under the condition ${context.conditions.describe(under)}, ` : '';
  const cause = causeOf(first, showPrincipal(first, context));

  const sentence = `${when}${showUse(first)} needs ${showNeeds(gaps, context)}, but ${cause}.`;
  return sentence.replace(/^the /, 'The ');
}

/** Such as `sqs:SendMessage on Jobs`. */
export function showNeeds(gaps: Gap[], context: Context): string {
  const byPlace = [...groupBy(gaps, (gap) => showResource(gap, context))];
  return byPlace
    .map(([place, same]) => `${listed([...new Set(same.map(({ action }) => action))])}${place}`)
    .join(', and ');
}

function showUse({ grant, about }: Gap): string {
  const [use] = grant.connection.uses;
  const id = use ? (use.resource.owner ?? use.resource).id : '';
  if (about === 'trust') return actorOf(grant).resource?.id ?? id;
  return use?.path.length ? `${use.label} of ${id}` : id;
}

function causeOf({ obstacle }: Gap, who: string): string {
  if (!obstacle) return `no policy gives that to ${who}`;

  const { via, holder } = obstacle.policy;
  const policy = `the ${via}${via.endsWith(holder.id) ? '' : ` of ${(holder.owner ?? holder).id}`}`;
  return obstacle.why === 'denial' ? `${policy} denies that to ${who}` : `${policy} does not let ${who} have that`;
}

function showResource({ resources: [arn = '*'], about, grant }: Gap, { locator, texts }: Context): string {
  if (arn === '*') return '';

  const { resource, qualifier } = locator.locate(arn);
  const isWhole = !!resource && qualifier === undefined && !texts.flatten(arn).endsWith('*');
  const shown = isWhole ? resource.id : texts.show(arn).replace(OWN_LOCATION, '');
  return about === 'key' ? ` on ${shown}, the key of the ${grant.target.kind.label}` : ` on ${shown}`;
}
