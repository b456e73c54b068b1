import { implies, whenAny } from '../../support/conditions/formula';
import type { Spelling } from '../../support/spelling';
import { keyOf } from '../../support/spelling';
import { partsOf } from '../iam/action-reach';
import { sourceAmong, testsSourceAccount } from '../iam/constraints';
import type { Deployment } from '../iam/deployment';
import { isIdle, onResource, whenMissingInEffect } from '../iam/difference';
import type { Asking } from '../iam/right-index';
import { RightIndex } from '../iam/right-index';
import type { Right } from '../iam/rights';

/** What an edit does to access. */
export interface Effects {
  lost: Right[];
  gained: Right[];
  /** What comes with a connector: the same action on the resource's own parts, and the use of its key. */
  brought: Right[];
}

/**
 * What is taken out has to be matched by what the macro writes, and the other way round. That is stricter than `diff`:
 * a wide policy that stays beside them counts for neither, so that it cannot hide a wrong connector.
 */
export function effectsOf(before: Deployment, after: Deployment): Effects {
  const [removed, added] = [onlyIn(before, after), onlyIn(after, before)];
  const [given, taken] = [
    new RightIndex([...added, ...generatedIn(after)]),
    new RightIndex([...removed, ...generatedIn(before)]),
  ];

  const lost = removed.filter(
    (right) => whenMissingInEffect(right, before.rights(), given, askingFor(right, after)) !== false,
  );
  const more = added.filter((right) => !isIdle(right, after.rights()) && !taken.gives(right));
  const brought = new Set(more.filter((right) => isForKey(right, after) || extendsToPart(right, before)));
  return { lost, gained: more.filter((right) => !brought.has(right)), brought: [...brought] };
}

/** The rights of `side` that `other` does not have in the very same words, or not always. */
export function onlyIn(side: Deployment, other: Deployment): Right[] {
  const isIn = (right: Right) => {
    const equal = other.rights().equalTo(right);
    return implies(right.when, whenAny(equal.map(({ when }) => when)));
  };
  return side.rights().all.filter((right) => !isIn(right));
}

const generatedIn = (deployment: Deployment) =>
  deployment.rights().all.filter(({ policy }) => deployment.plan.policyFor(policy.holder.id));

/** A bucket's ARN has no account, so a connector tests that too. For a source in the stack, the test always passes. */
export function askingFor({ constraints }: Right, { context, scope }: Deployment): Asking {
  const [source] = sourceAmong(constraints)?.written.values ?? [];
  if (source === undefined || !context.locator.locate(source).resource) return {};

  const account = scope.keyOf({ Ref: 'AWS::AccountId' });
  return { takesForGranted: (test) => testsSourceAccount(test) && test.values.some((each) => keyOf(each) === account) };
}

const isOnKey = ({ action }: Right) => action.startsWith('kms:');

/**
 * A role may use the key only through the service that it encrypts for, and a service by the key's own policy. Either
 * may do so only while it has some other access, for which the key can be.
 */
function isForKey(right: Right, after: Deployment): boolean {
  const isConfined = right.grantee.type === 'service' || right.constraints.some(({ key }) => key === 'kms:viaservice');
  if (right.effect === 'Deny' || !isOnKey(right) || !isConfined) return false;

  const grants = after.causesOf(right).map(({ grant }) => grant);
  return grants.length > 0 && implies(right.when, whenAny(grants.map(({ guard }) => after.scope.when(guard))));
}

/** IAM knows these by their name, and CloudFormation returns an ARN that goes on after it. */
const BEFORE_TAIL =
  /^(arn:aws:logs:.*:log-group:[^*]+):\*$|^(arn:aws:events:.*:(?:api-destination|connection)\/[^/*]+)\/[^/]+$/s;
const withoutTail = (arn: Spelling) => keyOf(arn).replace(BEFORE_TAIL, '$1$2');

/** The action was allowed on a table, say, and now also is on its indexes. */
function extendsToPart(right: Right, before: Deployment): boolean {
  const key = keyOf(right.resource);
  const belongsTo = (whole: Spelling) => {
    if (keyOf(whole) === key || !key.startsWith(withoutTail(whole))) return false;
    const { parts, isTaken } = partsOf(whole, right.action);
    return (isTaken && parts.some((part) => keyOf(part) === key)) || withoutTail(whole) === withoutTail(right.resource);
  };

  const rights = before.rights();
  return rights
    .withActionOf(right)
    .some(({ resource }) => belongsTo(resource) && rights.gives(onResource(right, resource)));
}
