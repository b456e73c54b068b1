/** Signs that a resource's own policy lets a service in for more than the sources that the template shows. */

import { ADDS_A_SOURCE } from '../../../catalog/iam/unstated-access';
import type { Resource } from '../../../read/template/stack';
import type { Spelling } from '../../../support/spelling';
import { keyOf, splitSpelling } from '../../../support/spelling';
import { actionCovers, covers } from '../../../support/wildcards';
import { resourcesNamedBy } from '../../edit/propose';
import { ACCOUNT_FIELD, showConstraint, sourceAmong } from '../../iam/constraints';
import { guardedArn, guardsResource } from '../../iam/policy';
import type { Right } from '../../iam/rights';
import { showGrantee } from '../../iam/rights';
import type { Survey } from '../survey';
import type { WrittenGrant } from '../written-grants';
import { isSourceOf } from './push-drops';
import type { Wiring } from './wiring';

/** The condition keys that say whose request it is, such as `aws:SourceOwner` and `aws:PrincipalOrgID`. */
const SAYS_WHOSE = /^aws:(source|principal)(account|owner|org)/;

/** Why the grant, which gives `rights`, may serve a source that inference knows nothing of. */
export function signOfOtherPushers({ policy }: WrittenGrant, rights: Right[], wiring: Wiring): string | undefined {
  const { survey } = wiring;
  // A source may need several statements: a trail reads its bucket's ACL before it writes under its account's prefix.
  const ofService = survey.deployment
    .rightReader()
    .rightsOf(policy)
    .filter(({ effect }) => effect === 'Allow')
    .filter((each) => rights.some((own) => own.granteeKey === each.granteeKey && own.attachment === each.attachment));

  for (const right of [...rights, ...ofService]) {
    const other = otherAccount(right, survey) ?? otherSource(right, wiring) ?? otherPart(right, wiring);
    if (other) return `${rights.includes(right) ? 'it' : 'its policy'} is also for ${other}`;
  }
  return rights
    .filter((right) => !isForOwnSources(right, survey))
    .map((right) => unreadSource(right, survey) ?? addedAtRunTime(right, wiring))
    .find(Boolean);
}

/** A resource of the same service names the target, in a type that the macro does not read: an account's log filter. */
function unreadSource({ grantee, attachment, policy }: Right, survey: Survey): string | undefined {
  if (grantee.type !== 'service' || !attachment?.resource) return undefined;

  const { locator, uses } = survey.context;
  const [service = ''] = survey.serviceAt(grantee.name).split(/[.-]/);
  const source = survey
    .referrersOf(attachment.resource)
    .filter(({ id, type }) => id !== policy.holder.id && type.toLowerCase().startsWith(`aws::${service}`))
    .find((each) => !locator.kindOf(each) && uses.statedBy(each, true).length === 0);
  return source && `${source.id} names ${attachment.resource.id}, and the macro does not know what for`;
}

function isForOwnSources({ constraints }: Right, { context }: Survey): boolean {
  const arns = sourceAmong(constraints)?.written.values ?? [];
  return arns.length > 0 && arns.every((arn) => resourcesNamedBy(arn, context).length > 0);
}

function otherAccount(right: Right, survey: Survey): string | undefined {
  const own = survey.scope.keyOf({ Ref: 'AWS::AccountId' });
  const isOther = (account: Spelling) => ![own, '*', ''].includes(keyOf(account));
  const source = sourceAmong(right.constraints);

  const test = right.constraints.find((each) => {
    if (each === source) return each.values.some((arn) => isOther(splitSpelling(arn, ':')[ACCOUNT_FIELD] ?? []));
    // One with no key could not be read.
    if (each.key === '' || each.operator.includes('Not')) return true;
    return SAYS_WHOSE.test(each.key) && each.values.some(isOther) && !isForOwnSources(right, survey);
  });
  if (!test) return undefined;

  const { operator, key, values } = test.written;
  const shown = values.map((value) => survey.context.texts.show(value));
  return `what may be another account (${showConstraint(operator, key, shown)})`;
}

function otherSource({ constraints }: Right, wiring: Wiring): string | undefined {
  const arns = sourceAmong(constraints)?.written.values ?? [];
  const { context } = wiring.survey;
  const other = arns.find(
    (arn) =>
      resourcesNamedBy(arn, context).length === 0 && !wiring.pushes.some((push) => isSourceOf(push, arn, wiring)),
  );
  return other === undefined ? undefined : `the source ${context.texts.show(other)}`;
}

/** A prefix of a bucket, say, to which no source of the template writes. */
function otherPart({ resource, writtenResource, attachment }: Right, { pushes, survey }: Wiring): string | undefined {
  const { scope, context } = survey;
  if (!attachment || covers(resource, guardedArn(attachment, scope))) return undefined;

  const reached = pushes.flatMap((grant) => grant.pushes).map((push) => scope.spell(push.resource));
  if (reached.some((each) => covers(resource, each) || covers(each, resource))) return undefined;
  return `${context.texts.show(writtenResource)}, which no source in the template uses`;
}

function addedAtRunTime({ grantee, attachment }: Right, wiring: Wiring): string | undefined {
  const { survey } = wiring;
  const services = grantee.type === 'service' ? survey.serviceAt(grantee.name).split('.') : Object.keys(ADDS_A_SOURCE);
  const actions = services.flatMap((name) => ADDS_A_SOURCE[name] ?? []);

  // Code can come by any ARN. A service that runs none has to be given it.
  const referrers = attachment?.resource ? survey.referrersOf(attachment.resource) : [];
  const mayKnowTarget = (role: Resource | undefined) => {
    const use = role && wiring.useOf(role);
    return typeof use !== 'object' || use.runsCode || use.holders.some((holder) => referrers.includes(holder));
  };

  for (const right of survey.deployment.rights().all) {
    if (right.effect !== 'Allow' || guardsResource(right.policy)) continue;
    const action = actions.find((each) => actionCovers(right.action, each));
    const role = right.grantee.type === 'role' ? right.grantee.role.resource : undefined;
    if (action && mayKnowTarget(role && survey.context.stack.get(role.id)))
      return `${showGrantee(right.grantee, survey.context)} may add sources at run time, with ${action}`;
  }
  return undefined;
}
