import type { Resource } from '../../read/template/stack';
import { guardsResource } from '../iam/policy';
import type { Right } from '../iam/rights';
import { signOfOtherPushers } from './narrow/other-pushers';
import { isPushInferred, mayServeOtherStacks } from './narrow/push-drops';
import { isRepeated, obstacleToDropping } from './narrow/role-drops';
import { tightenedConnectors } from './narrow/tightened-connectors';
import { Wiring } from './narrow/wiring';
import type { Part, Rewrite, RewritesOrReason } from './part';
import { pushConnectors } from './push-connectors';
import { allowedBy, roleConnectors } from './role-connectors';
import type { Survey } from './survey';
import type { WrittenGrant } from './written-grants';
import { grantsIn, isPredefined, keyOfGrant, labelOf, obstacleTo, writableOf } from './written-grants';

/** The hand-written grants of a template, each with the ways in which it might be replaced. */
export function grantParts(survey: Survey, narrows: boolean): Part[] {
  const wiring = narrows ? new Wiring(survey) : undefined;

  return grantsIn(survey.context).map((grant) => {
    const rights = survey.deployment.rightReader().rightsOf(grant.policy, grant.statements);
    const obstacle = obstacleTo(grant, rights, survey);
    const exact = obstacle ?? exactRewrites(grant, survey);
    const proposal = wiring && !obstacle ? narrowings(grant, rights, exact, wiring) : exact;
    return {
      path: grant.path,
      label: labelOf(grant),
      key: keyOfGrant(grant, survey),
      kind: guardsResource(grant.policy) ? 'resource policy' : 'access of a role',
      rights,
      proposal: writableOf(proposal, survey),
    };
  });
}

function exactRewrites(grant: WrittenGrant, survey: Survey): RewritesOrReason {
  if (guardsResource(grant.policy)) return pushConnectors(grant, survey);
  if (grant.policy.form === 'aws-managed') return 'AWS keeps it up to date, and a connector would be a fixed copy';
  return roleConnectors(grant, allowedBy(grant, survey.context), survey);
}

/** The ways to replace a grant where access may be given up. `exact` are those that give up none. */
function narrowings(grant: WrittenGrant, rights: Right[], exact: RewritesOrReason, wiring: Wiring): RewritesOrReason {
  const { survey } = wiring;
  const { policy, path } = grant;
  const removal: Rewrite = { removes: [path], connectors: [] };
  const dropped = { ...removal, narrows: true };
  const same = typeof exact === 'string' ? [] : exact;

  if (guardsResource(policy)) {
    if (!isPushInferred(grant, wiring)) return exact;

    const others = signOfOtherPushers(grant, rights, wiring);
    if (others && same.length === 0) return others;
    return others || mayServeOtherStacks(grant, survey) ? [removal, ...same] : [dropped, ...same];
  }

  const roles = policy.attachments.map(({ resource }) => resource as Resource);
  const ofRole = (role: Resource) => rights.filter(({ attachment }) => attachment?.resource === role);
  const repeats = roles.every((role) => isRepeated(ofRole(role), role, wiring)) ? [dropped] : [];
  const obstacle = roles.map((role) => obstacleToDropping(grant, ofRole(role), role, wiring)).find(Boolean);
  const dropping = obstacle ? [] : [dropped];
  const tightened = tightenedConnectors(grant, rights, survey);

  // Exact actions on a named resource were written on purpose, but a named policy is taken off the shelf.
  const ordered = isPredefined(grant) ? [...dropping, ...same] : [...same, ...dropping];
  const all = [...new Set([...repeats, ...ordered]), ...tightened.map((rewrite) => ({ ...rewrite, narrows: true }))];
  return all.length > 0 ? all : (obstacle ?? exact);
}
