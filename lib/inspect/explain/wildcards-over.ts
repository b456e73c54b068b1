import { findAction, prefixOf } from '../../catalog/derived/iam-actions';
import { arnOfResource } from '../../read/iam/returned-values';
import { refersTo } from '../../read/template/references';
import { keyOf } from '../../support/spelling';
import { hasWildcard, matches } from '../../support/wildcards';
import { isInert } from '../iam/action-reach';
import type { Deployment } from '../iam/deployment';
import { guardsResource } from '../iam/policy';
import type { Right } from '../iam/rights';
import { showGrantee } from '../iam/rights';

/** Who may reach a resource by a wildcard, such as `secret:app/*`, which shows in no grant on the resource itself. */
export function wildcardsOver(id: string, deployment: Deployment): string[] {
  const { context, scope } = deployment;
  const resource = context.stack.get(id);
  const arn = resource ? arnOfResource(resource, scope) : [];
  const service = /^arn:aws:([\w-]+):/.exec(keyOf(arn))?.[1];
  if (service === undefined) return [];

  const reaches = ({ effect, action, resource: pattern, writtenResource, policy }: Right) =>
    effect === 'Allow' &&
    !guardsResource(policy) &&
    hasWildcard(pattern) &&
    !refersTo(writtenResource, id) &&
    ['', service].includes(prefixOf(action)) &&
    findAction(action)?.takes.length !== 0 &&
    [arn, [...arn, '/', '*']].some((each) => matches(pattern, each) !== false && !isInert(action, each));

  const rights = deployment.rights().all.filter(reaches);
  return [...new Set(rights.map(({ grantee, policy }) => `${showGrantee(grantee, context)} (${policy.via})`))];
}
