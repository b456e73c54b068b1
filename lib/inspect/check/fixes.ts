/** Chooses the fix for each warning of missing access. */

import { SECRET } from '../../catalog/terms';
import type { Context } from '../../read/context';
import { refersTo } from '../../read/template/references';
import type { Resource } from '../../read/template/stack';
import { actorOf } from '../../resolve/inference/coverage';
import { groupBy, type NonEmpty, remember } from '../../support/collections';
import { inFlowStyle } from '../../support/diagnostics/in-flow-style';
import { valueAt } from '../../support/json';
import { actionCovers, covers } from '../../support/wildcards';
import { CLOSES_CYCLE } from '../edit/changed-resources';
import { describeEdits } from '../edit/describe-edits';
import type { Edit } from '../edit/edits';
import type { Deployment } from '../iam/deployment';
import { listed, showNeeds, showPrincipal } from './describe-gaps';
import { checkedAtCreationOf, HandWriter } from './fix-by-hand';
import { editsToCallMacro, proposalsByMacro, statedIn } from './fix-by-macro';
import { gapsIn } from './gaps';
import type { Proposal } from './proposal';
import type { Gap } from './requirements';
import { FixTrials, IS_SHARED, isTooLargeToTry, NO_ROOM, type Subject } from './trials';

export interface Fix {
  gaps: NonEmpty<Gap>;
  words: string;
  /** None where no edit passed the judge. The words then hold nothing to paste. */
  edits: Edit[];
}

/** What there is to try for one warning, best first, and what to say if none of it stands. */
interface FixOptions {
  proposals: Proposal[];
  otherwise?: string;
  /** Follows the words of the edits. */
  reason?: string;
}

/** Each item of `warnings` holds the gaps of one. */
export function fixesFor(warnings: NonEmpty<Gap>[], subject: Subject, before: Deployment): Fix[] {
  if (warnings.length === 0) return [];

  const proposalsFor = isTooLargeToTry(before) ? () => [] : proposer(warnings, subject, before);
  const secrets = secretsByName(before);
  const all = warnings.map((gaps) => ({
    gaps,
    ...(forPartialArn(gaps, secrets, subject, before) ??
      leftToAuthor(gaps, subject, before) ?? {
        proposals: proposalsFor(gaps),
        reason: whatIsPublished(gaps, before.source),
      }),
  }));

  const trials = new FixTrials(subject, before);
  if (!isTooLargeToTry(before)) trials.run(all.map(({ proposals }) => proposals));

  return all.map(({ gaps, proposals, otherwise, reason = '' }: FixOptions & Pick<Fix, 'gaps'>) => {
    const edits = proposals.find(trials.stands)?.edits;
    if (edits) return { gaps, edits, words: describeEdits(edits, subject.expanded) + reason };

    return {
      gaps,
      edits: [],
      words: otherwise ?? withoutEdit(gaps, whyNone(proposals, trials, before), before.source),
    };
  });
}

function proposer(warnings: NonEmpty<Gap>[], subject: Subject, before: Deployment) {
  // A connector gives the target with its key, so where only the key is missing it gives too much.
  const takesConnector = (gaps: Gap[]) => gaps.some(({ about, obstacle }) => about === 'target' && !obstacle);
  // Two uses of one target get one connector, so that following both fixes writes no key twice.
  const byEnds = groupBy(
    warnings.filter((gaps) => takesConnector(gaps) && !leftToAuthor(gaps, subject, before)).flat(),
    endsOf,
  );
  const byResource = groupBy(gapsIn(before), statedIn);
  const writer = new HandWriter(subject.expanded, before, warnings.flat());
  const known = new Map<Gap[], Proposal[]>();

  const byMacro = (gaps: NonEmpty<Gap>) =>
    remember(known, gaps, () => {
      const own = new Set(gaps);
      const mayInfer = !!byResource.get(statedIn(gaps[0]))?.every((gap) => own.has(gap));
      return proposalsByMacro(gaps, mayInfer, subject, before);
    });

  return (gaps: NonEmpty<Gap>): Proposal[] => {
    const shared = takesConnector(gaps) ? byEnds.get(endsOf(gaps[0])) : undefined;
    const sets = !shared ? [] : shared.length > gaps.length ? [shared, gaps] : [gaps];
    return [...sets.flatMap(byMacro), ...writer.proposalsFor(gaps)];
  };
}

function endsOf({ grant }: Gap): string {
  const role = grant.to === 'role' ? grant.role.identity : '';
  const place = grant.connection.uses.some(({ target }) => target !== undefined) ? '' : grant.connection.uses[0]?.label;
  return JSON.stringify([actorOf(grant).written.keys, role, grant.target.written.keys, place]);
}

/** Where the right edit depends on what the author means. */
function leftToAuthor(gaps: NonEmpty<Gap>, subject: Subject, before: Deployment): FixOptions | undefined {
  const [gap] = gaps;
  const { about, obstacle, grant } = gap;
  const context = before.source;
  const saying = (otherwise: string) => ({ proposals: [], otherwise });

  if (obstacle?.why === 'denial') {
    return saying(
      `No grant overrides a Deny. Leave ${listed([...new Set(gaps.map(({ action }) => action))])} out of it for this use.`,
    );
  }
  if (obstacle?.policy.isOutside) {
    const also = gaps.some(({ lacksGrant }) => lacksGrant)
      ? `, and allow that to ${showPrincipal(gap, context)} too`
      : '';
    return saying(
      `Add to a boundary of your own, in place of the ${obstacle.policy.via} and beside all that it allows: ${showNeeds(gaps, context)}${also}.`,
    );
  }

  if (grant.to === 'service' && grant.pair.refusesKeys && gaps.every((each) => each.about === 'key')) {
    return saying(
      `No policy helps, since ${grant.pair.service} supports no KMS key. Take the key off the ${grant.target.kind.label}, or deliver to another.`,
    );
  }

  const [use] = grant.connection.uses;
  if (about !== 'trust' && use?.unreadable) {
    const { resource = use.resource } = actorOf(grant);
    const { actions, fix } = use.unreadable;
    if (obstacle)
      return saying(`In the ${obstacle.policy.via}, allow ${listed(actions)} on each target that it may reach.`);

    const connector = `Give ${(resource.owner ?? resource).id} a connector to each target that it may reach`;
    const listing = describeEdits(editsToCallMacro(subject), subject.expanded).replace(
      /^./,
      (first) => `, and ${first.toLowerCase()}`,
    );
    return saying(`${fix?.replace(/\.$/, '') ?? `${connector}, with [${actions.join(', ')}]`}${listing}`);
  }

  if (!gaps.some((each) => isPartlyServed(each, before))) return undefined;
  const source = grant.connection.source.resource?.id ?? `the ${grant.connection.source.kind.label}`;
  return saying(
    `The bucket's policy opens only some keys. Allow ${source} just those that its viewers may have, since any more would be published.`,
  );
}

function whatIsPublished(gaps: Gap[], { texts }: Context): string | undefined {
  const served = gaps.find(
    ({ grant, about }) => grant.to === 'service' && about === 'target' && grant.pair.callersChooseKeys,
  );
  return (
    served &&
    `. Viewers can then read all of ${texts.show(served.resources[0] ?? '')}, so name a longer prefix if some of it is private.`
  );
}

/** CloudFront serves whatever it may read. A policy that opens only `public/*` to it has decided what is private. */
function isPartlyServed(
  { grant, about, action, resources: [arn = ''], assumptions }: Gap,
  before: Deployment,
): boolean {
  if (grant.to !== 'service' || about !== 'target' || !grant.pair.callersChooseKeys) return false;

  const { scope } = before;
  const policies = before.evaluator().policiesOn({ ...assumptions, resource: grant.target.values.Arn ?? arn });
  const opened = policies
    .flatMap(({ policy }) => before.rightReader().rightsOf(policy))
    .filter((right) => right.effect === 'Allow' && actionCovers(right.action, action))
    .filter(({ grantee }) => grantee.type !== 'role');
  return opened.length > 0 && !opened.some(({ resource }) => covers(resource, scope.spell(arn)));
}

function secretsByName({ source, evaluator }: Deployment): Map<string, Resource> {
  const named = source.stack.ofType(SECRET).filter(({ properties }) => properties.Name !== undefined);
  return new Map(
    named.map((secret) => [
      evaluator()
        .scopeOf({})
        .keyOf(secret.properties.Name ?? ''),
      secret,
    ]),
  );
}

/** ECS takes a key of the secret after its ARN, as in `secret:shop/db:password::`. */
const SECRET_ARN = /^arn:[^:]*:secretsmanager:[^:]*:[^:]*:secret:([^:]*)(.*)$/s;

/** In an ARN that ends in `shop/db-secret`, Secrets Manager takes `-secret` for its own six characters. No grant mends that. */
function forPartialArn(
  gaps: NonEmpty<Gap>,
  secrets: Map<string, Resource>,
  { expanded }: Subject,
  before: Deployment,
): FixOptions | undefined {
  const [
    {
      resources: [arn = ''],
      grant,
    },
  ] = gaps;
  const { texts } = before.source;
  const scope = before.evaluator().scopeOf({});
  const [use] = grant.connection.uses;
  const [, name = '', tail = ''] = SECRET_ARN.exec(texts.flatten(use?.target ?? arn)) ?? [];
  const secret = secrets.get(scope.keyOf(texts.expression(name)));
  if (!secret || !use || covers(scope.spell(arn), scope.spell({ Ref: secret.id }))) return undefined;

  const reason = `Without its last six characters, the ARN does not name ${secret.id}.`;
  const otherwise = `Write the whole ARN, which ${inFlowStyle({ Ref: secret.id })} gives. ${reason}`;

  const put = ['Resources', use.resource.id, 'Properties', ...use.path];
  const written = valueAt(expanded, put) ?? '';
  const isInPlace = typeof put.at(-1) === 'string' && texts.flatten(written) === texts.flatten(use.target ?? arn);
  if (!isInPlace) return { proposals: [], otherwise };

  const value = texts.expression(texts.flatten({ Ref: secret.id }) + tail);
  const proposal: Proposal = { form: 'by-hand', gaps, edits: [{ put, value }], causes: [], changes: use.resource.id };
  return { proposals: [proposal], otherwise, reason: `. ${reason}` };
}

function whyNone(proposals: Proposal[], { objections }: FixTrials, before: Deployment): string {
  if (isTooLargeToTry(before) || proposals.some((each) => !objections.has(each))) {
    return 'the template is too large to try one for each warning';
  }
  const reasons = proposals.flatMap((each) => objections.get(each) ?? []).map(({ why }) => why);
  return (
    reasons.findLast((why) => [NO_ROOM, CLOSES_CYCLE, IS_SHARED].includes(why)) ?? 'none was found that gives just this'
  );
}

function withoutEdit(gaps: NonEmpty<Gap>, cause: string, context: Context): string {
  const [gap] = gaps;
  const { grant, obstacle } = gap;
  const waiter = checkedAtCreationOf(gap);
  const { nameProperty } = grant.connection.source.kind;
  const isUnnamed =
    grant.to === 'service' &&
    waiter &&
    refersTo(grant.sourceArn, waiter.id) &&
    context.locator.statedName(waiter) === undefined;
  if (isUnnamed && nameProperty) {
    return `Set ${nameProperty} on ${waiter.id} and run check again: AWS checks this access when it creates ${waiter.id}, so a policy can know it only by name. If it is deployed, give the name that it has, since another replaces it.`;
  }

  const place = obstacle ? ` in the ${obstacle.policy.via}` : '';
  return `Allow ${showNeeds(gaps, context)} to ${showPrincipal(gap, context)}${place}, for this use alone and beside what is allowed now, and compare the result with diff. No edit is shown, since ${cause}.`;
}
