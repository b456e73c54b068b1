import { baseType, isServicePair } from '../../../catalog/catalog';
import { HANDS_VALUES_ON } from '../../../catalog/iam/unstated-access';
import type { WrittenStatement } from '../../../read/iam/statements';
import type { Resource } from '../../../read/template/stack';
import type { ServiceGrant } from '../../../resolve/grants/grant';
import { type Json, own } from '../../../support/json';
import { keyOf } from '../../../support/spelling';
import { actionCovers, hasWildcard, matches } from '../../../support/wildcards';
import { resourcesNamedBy } from '../../edit/propose';
import type { Attachment } from '../../iam/policy';
import type { Survey } from '../survey';
import type { WrittenGrant } from '../written-grants';
import { sourceArnsOf } from '../written-grants';
import type { Wiring } from './wiring';

/** Whether the macro infers a push for each service and source that the statement lets in. */
export function isPushInferred({ policy, statements }: WrittenGrant, wiring: Wiring): boolean {
  const isServed = (statement: WrittenStatement) => {
    const targets = policy.attachments.filter((each) => isAbout(statement, each, wiring));
    return targets.length > 0 && targets.every((target) => isInferred(statement, target, wiring));
  };
  return statements.every(isServed);
}

/** Another stack may add routes to an API that this one exports, and push to whatever it can name. */
export function mayServeOtherStacks({ policy, statements }: WrittenGrant, survey: Survey): boolean {
  const { context } = survey;
  // Whoever can name a function can name its aliases.
  const targets = policy.attachments
    .flatMap(({ resource }) => resource ?? [])
    .flatMap((target) => [target, context.locator.parentOf(target)?.resource ?? target]);
  const sources = statements.flatMap(sourceArnsOf).flatMap((arn) => resourcesNamedBy(arn, context));
  if ([...targets, ...sources].some((each) => survey.outputsOf(each).some((output) => own(output, 'Export'))))
    return true;
  if (statements.flatMap(sourceArnsOf).some((arn) => extendsStatedName(arn, survey))) return true;

  const admitsOthers = statements.some((statement) => {
    const arns = sourceArnsOf(statement);
    return arns.length === 0 || arns.some((arn) => resourcesNamedBy(arn, context).length === 0);
  });
  const isKnownOutside = (target: Resource) =>
    context.locator.statedName(target) !== undefined ||
    survey.outputsOf(target).length > 0 ||
    survey.referrersOf(target).some(({ type }) => HANDS_VALUES_ON.test(type));
  return admitsOthers && targets.some(isKnownOutside);
}

/** All of a service or of one type, as in `arn:aws:events:*:*:rule/*`. */
const NAMES_NOTHING = /^(\*|arn:([^:]*:){1,4}\*|arn:([^:]*:){4}\/?[\w-]+[:/]\*)$/;

/** `rule/job-*` may be meant for another stack's `job-weekly` too. */
function extendsStatedName(arn: Json, { context, scope }: Survey): boolean {
  const text = context.texts.flatten(arn);
  if (!hasWildcard(scope.spell(arn))) return false;

  const named = resourcesNamedBy(arn, context);
  if (named.length === 0) return !NAMES_NOTHING.test(text);
  return hasWildcard(text.replace(/:\*$/, '')) && named.some((each) => context.locator.statedName(each) !== undefined);
}

function isAbout({ resources }: WrittenStatement, { value, type }: Attachment, { survey }: Wiring): boolean {
  const arn = survey.arnAt(value, type);
  return resources.some((each) =>
    [arn, [...arn, '/', '*']].some((one) => matches(survey.scope.spell(each.value), one) !== false),
  );
}

function isInferred(statement: WrittenStatement, { value, type }: Attachment, wiring: Wiring): boolean {
  const { context } = wiring.survey;
  const target = keyOf(wiring.survey.arnAt(value, type));
  const pushes = wiring.pushes.filter(
    (push) =>
      keyOf(wiring.survey.arnAt(push.target.values.Arn ?? '', type)) === target &&
      push.pushes.some(({ action }) =>
        statement.actions.some((each) => actionCovers(context.texts.show(each.value), action)),
      ),
  );

  const unsure = [...wiring.exempt, ...wiring.doubts.map(({ use }) => use.resource)];
  const sources = sourceArnsOf(statement);
  return statement.principals.every((principal) => {
    // With no source, a statement for anyone is not about a service at all.
    const isAnyone = principal.value === '*' && sources.length > 0;
    const service = wiring.survey.serviceAt(principal.value);
    const ofService = pushes.filter(({ pair }) => isAnyone || pair.service === service);
    if (
      ofService.length === 0 ||
      ofService.some(({ pair }) => unsure.some((each) => mayPush(each, pair.service, wiring)))
    )
      return false;
    return sources.every((arn) => ofService.some((push) => isSourceOf(push, arn, wiring)));
  });
}

export function isSourceOf(
  { connection, sourceArn }: ServiceGrant,
  arn: Json,
  { survey: { scope, context } }: Wiring,
): boolean {
  const { resource } = connection.source;
  return (
    (!!resource && resourcesNamedBy(arn, context).includes(resource)) ||
    (sourceArn !== undefined && matches(scope.spell(arn), scope.spell(sourceArn)) === true)
  );
}

function mayPush(resource: Resource, service: string, { survey: { context } }: Wiring): boolean {
  const kind = context.locator.kindOf(resource);
  const isSource = context.catalog.pairs.some(
    (pair) => isServicePair(pair) && pair.service === service && kind && pair.source === baseType(kind),
  );
  return (
    isSource ||
    context.uses.statedBy(resource, true).some((use) => use.actor && use.reaches.some(({ pushes }) => pushes))
  );
}
