/** When a role may give up a grant, and keep only what the macro infers. */

import { prefixOf } from '../../../catalog/derived/iam-actions';
import {
  CACHE_RULE,
  DEFINITION_FILES,
  GIVEN_BY_HABIT,
  KEY_ACTIONS,
  PLATFORM_ACCESS,
  PULL_THROUGH_ACTIONS,
  SELF_CONTAINED,
  SIGN_OF_CACHED_IMAGE,
  SIGN_OF_MISSING_OBJECT,
  USED_ON_BEHALF,
} from '../../../catalog/iam/unstated-access';
import { BUCKET, ROLE } from '../../../catalog/terms';
import type { Resource } from '../../../read/template/stack';
import { asList, type Json } from '../../../support/json';
import { keyOf } from '../../../support/spelling';
import { actionCovers, covers, hasWildcard, mayOverlap } from '../../../support/wildcards';
import { resourcesNamedBy } from '../../edit/propose';
import { isInert, isNoAction } from '../../iam/action-reach';
import type { Right } from '../../iam/rights';
import type { Survey } from '../survey';
import type { WrittenGrant } from '../written-grants';
import { isPredefined } from '../written-grants';
import { mayHaveVersions } from './versions';
import type { Wiring } from './wiring';

/** What one grant gives one role, beside what the role's uses need. */
interface DropQuestion {
  grant: WrittenGrant;
  role: Resource;
  holders: Resource[];
  rights: Right[];
  needed: readonly Right[];
  wiring: Wiring;
}

/** Whether the rights only say again what the macro infers, or what SAM attaches unasked. */
export function isRepeated(rights: Right[], role: Resource, wiring: Wiring): boolean {
  return rights.every((right) => isInert(right.action, right.resource) || wiring.neededBy(role).gives(right));
}

/** Why the role may need more of this grant than its uses show. */
export function obstacleToDropping(
  grant: WrittenGrant,
  given: Right[],
  role: Resource,
  wiring: Wiring,
): string | undefined {
  const use = wiring.useOf(role);
  if (typeof use === 'string') return use;
  if (!isPredefined(grant) && grant.statements.some(({ condition }) => condition)) return 'it has an IAM condition';

  const rights = given.filter(({ action }) => !isNoAction(action));
  const question = { grant, role, holders: use.holders, rights, needed: wiring.neededBy(role).all, wiring };
  return use.runsCode
    ? neededByCode(question)
    : (neededByService(question) ??
        neededForMissingObject(question) ??
        neededForCache(question) ??
        neededForKey(question));
}

const isOfService = (action: string, service: string) => action === '*' || prefixOf(action).toLowerCase() === service;

const show = ({ action, writtenResource }: Right, { context }: Survey) =>
  `${action} on ${context.texts.show(writtenResource)}`;

/**
 * Whether the right is certainly on something that a use needs. An overlap is not enough: an import may be the needed
 * queue or any other, and `logs:*:*:log-group:/audit:*` overlaps with the streams of every log group.
 */
function isAboutNeeded({ action, resource }: Right, needed: readonly Right[]): boolean {
  const withParts = ['', ':*', '/*'].map((tail) => [...resource, ...tail]);
  const isOnNeeded = (need: Right) =>
    withParts.some((each) => covers(each, need.resource)) ||
    (covers(need.resource, resource) && (keyOf(need.resource) !== '*' || actionCovers(action, need.action)));
  return needed.some((need) => isOfService(action, prefixOf(need.action)) && isOnNeeded(need));
}

function neededByCode({ rights, needed, holders, wiring: { survey } }: DropQuestion): string | undefined {
  const inUse = PLATFORM_ACCESS.filter(({ actions }) => needed.some(({ action }) => action === actions[0]));
  const platformOf = ({ action }: Right) =>
    inUse.find(({ actions }) => actions.some((each) => actionCovers(each, action)));

  const forCode = rights.find((right) => !platformOf(right) || !isAboutNeeded(right, needed));
  if (forCode) return `only the code can tell whether it needs ${show(forCode, survey)}`;

  const logging = rights.some(({ action }) => isOfService(action, 'logs')) ? holders : [];
  const layered = logging.find(({ properties }) => asList(properties.Layers ?? []).length > 0);
  if (layered) return `a layer of ${layered.id} may write to other log groups`;

  const versioned = logging.find(
    (holder) => survey.settingsAt(holder, 'LoggingConfig.LogGroup').length > 0 && mayHaveVersions(holder, survey),
  );
  if (versioned) return `an older version of ${versioned.id} may write to another log group`;

  for (const holder of holders) {
    const given = survey.givenToCodeOf(holder);

    for (const right of rights.filter(({ resource }) => hasWildcard(resource))) {
      const named = unneededIn(
        given,
        right,
        needed.filter(({ action }) => actionCovers(right.action, action)),
        survey,
      );
      if (named || platformOf(right)?.sign?.test(JSON.stringify(given))) {
        const what = isOfService(right.action, 'logs') ? 'a log group' : (named?.id ?? 'a resource');
        return `the environment or the code of ${holder.id} names ${what}, for which it may need ${right.action}`;
      }
    }
  }
  return undefined;
}

function neededByService({ grant, rights, needed, holders, wiring: { survey } }: DropQuestion): string | undefined {
  const isIdle = ({ action, resource }: Right) =>
    (GIVEN_BY_HABIT.includes(prefixOf(action)) && hasWildcard(resource)) || isInert(action, resource);
  const isOffTheShelf = isPredefined(grant) && rights.some((right) => isAboutNeeded(right, needed));
  const isUnexplained = (right: Right) =>
    !isIdle(right) && (!isAboutNeeded(right, needed) || PULL_THROUGH_ACTIONS.includes(right.action));
  const unexplained = isOffTheShelf ? undefined : rights.find(isUnexplained);
  if (unexplained) return `nothing in the template shows what ${show(unexplained, survey)} is for`;

  // A property that the catalog does not read may still be what the grant is for.
  for (const holder of holders) {
    const named = rights.map((right) => unneededIn(holder.properties, right, needed, survey)).find(Boolean);
    if (named) return `${holder.id} names ${named.id}, and the macro does not know what for`;
  }

  const helper = needed.map(({ action }) => prefixOf(action)).find((service) => !SELF_CONTAINED.includes(service));
  const used = rights.find(({ action }) => USED_ON_BEHALF.some((service) => isOfService(action, service)));
  return helper && used && `${helper} may use ${used.action} on the role's behalf`;
}

/** S3 says that an object is missing only to a caller who may list the bucket, and refuses all others. */
function neededForMissingObject({ rights, needed, holders, wiring: { survey } }: DropQuestion): string | undefined {
  const list = 's3:ListBucket';
  const lists = rights.some(({ action, resource }) => actionCovers(action, list) && !isInert(list, resource));
  if (!lists || !needed.some(({ action }) => action.startsWith('s3:GetObject'))) return undefined;

  const filesOf = (holder: Resource) =>
    DEFINITION_FILES.flatMap((path) => survey.settingsAt(holder, path))
      .map((location) => survey.context.documents.read(location))
      .flatMap((file) => ('value' in file ? [file.value] : []));
  const asking = holders.find((each) => SIGN_OF_MISSING_OBJECT.test(JSON.stringify([each.properties, filesOf(each)])));
  return asking && `${asking.id} handles a missing object, which S3 reports only to a role that has ${list}`;
}

/** ECR fetches an image that its cache lacks with the access of whoever pulls it. */
function neededForCache({ rights, needed, wiring: { survey } }: DropQuestion): string | undefined {
  const action = PULL_THROUGH_ACTIONS.find((each) => rights.some((right) => actionCovers(right.action, each)));
  const pulls = needed.filter((need) => isOfService(need.action, 'ecr'));
  if (!action || pulls.length === 0) return undefined;

  const mayBeCached =
    survey.context.stack.ofType(CACHE_RULE).length > 0 ||
    pulls.some(({ resource }) => SIGN_OF_CACHED_IMAGE.test(keyOf(resource)));
  return mayBeCached ? `an image may come through a pull-through cache, which takes ${action}` : undefined;
}

/** A resource of the stack that `value` names and the right reaches, and for which no use needs that service. */
function unneededIn(value: Json, right: Right, needed: readonly Right[], survey: Survey): Resource | undefined {
  const named = resourcesNamedBy(value, survey.context).filter(({ type }) => type !== ROLE);
  return named.find((resource) => {
    const arn = survey.arnOf(resource);
    const service = /^arn:[^:]*:([\w-]+):/.exec(keyOf(arn))?.[1];
    if (!service || !isOfService(right.action, service) || !mayOverlap(right.resource, [...arn, '*'])) return false;

    const isForIt = (need: Right) =>
      covers(need.resource, arn) || resourcesNamedBy(need.writtenResource, survey.context).includes(resource);
    return !needed.some((need) => isOfService(need.action, service) && isForIt(need));
  });
}

/** Inference gives the use of a key only for the stack's own resources, and only through their service. */
function neededForKey({ grant, role, rights, wiring }: DropQuestion): string | undefined {
  const { survey } = wiring;
  const onKey = rights.find(({ action }) => KEY_ACTIONS.some((each) => actionCovers(action, each)));
  if (!onKey) return undefined;

  // An object keeps the key that it was written under, whatever its bucket says now.
  const hidesKey = wiring.grantsTo(role).some(({ target }) => !target.resource || target.resource.type === BUCKET);
  const isMeantForKey = !isPredefined(grant) && onKey.action !== '*';
  const hasOtherAccess = survey.deployment
    .rights()
    .of(onKey.granteeKey)
    .some((other) => !rights.some(({ key }) => key === other.key) && !wiring.neededBy(role).gives(other));

  const mayServeMore = hidesKey || isMeantForKey || hasOtherAccess;
  return mayServeMore ? `${show(onKey, survey)} may be for a key that the template does not show in use` : undefined;
}
