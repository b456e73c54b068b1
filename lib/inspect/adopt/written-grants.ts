import { isRemovablePolicy } from '../../catalog/iam/iam-types';
import { ROLE } from '../../catalog/terms';
import type { Context } from '../../read/context';
import type { WrittenStatement } from '../../read/iam/statements';
import { refersTo } from '../../read/template/references';
import { groupBy } from '../../support/collections';
import type { Guard } from '../../support/conditions/guard';
import { both } from '../../support/conditions/guard';
import type { Json, Path } from '../../support/json';
import { asList, asObject, own, valueAt } from '../../support/json';
import { pathOf } from '../edit/edits';
import { isOnUnlistedArn } from '../iam/action-reach';
import type { WrittenPolicy } from '../iam/policy';
import { guardsResource } from '../iam/policy';
import { readPolicies } from '../iam/read-policies';
import type { Right } from '../iam/rights';
import type { Rewrite, RewritesOrReason } from './part';
import { placeToRemove, widenRemovals } from './removals';
import type { Survey } from './survey';

/** A statement that is spelled out, or a whole policy that is only named or is a resource of its own. */
export interface WrittenGrant {
  policy: WrittenPolicy;
  path: Path;
  /** A policy template has several, and so has a statement with an `Fn::If` in it. */
  statements: WrittenStatement[];
  /** Of the policy and of every `Fn::If` around the grant. */
  guard: Guard;
}

export function grantsIn(context: Context): WrittenGrant[] {
  const policies = readPolicies(context).filter(
    ({ isImplicit, form }) => !isImplicit && form !== 'trust' && form !== 'boundary',
  );

  return policies.flatMap((policy) => {
    const { statements, unread, path, guard } = policy;
    if (statements.length === 0 && unread.length === 0) return [];
    if (unread.length > 0 || !statements.every(({ isSpelledOut }) => isSpelledOut))
      return [{ policy, path, statements, guard }];

    const byPlace = groupBy(statements, (statement) => JSON.stringify(statement.path));
    return [...byPlace.values()].map((same) => ({
      policy,
      path: same[0].path,
      statements: same,
      guard: both(guard, same[0].guard),
    }));
  });
}

export const isPredefined = ({ policy }: WrittenGrant): boolean =>
  ['aws-managed', 'policy-template'].includes(policy.form);

export function labelOf({ policy: { via, holder } }: WrittenGrant): string {
  const { id } = holder.owner ?? holder;
  return via.endsWith(` ${id}`) ? via : `${via} of ${id}`;
}

/** Why a grant stays as it is written, whatever it allows. */
export function obstacleTo(grant: WrittenGrant, rights: Right[], survey: Survey): string | undefined {
  const { policy, statements, path } = grant;
  if (policy.unread[0]) return policy.unread[0].value;
  if (!isInFile(path, survey)) return 'it comes from a loop or an include';
  if (!placeToRemove(path, survey.written)) return 'it is one of two branches of an Fn::If';

  const isNamed = isPredefined(grant) || policy.form === 'permission';
  if (!isNamed && !statements[0]?.isSpelledOut) return 'its document is text';
  if (statements.some(({ effect }) => effect === 'Deny')) return 'it denies, and a connector only allows';
  if (statements.some((each) => each.isNotAction || each.isNotResource || each.isNotPrincipal)) {
    return 'it has a NotAction, NotResource or NotPrincipal';
  }
  if (guardsResource(policy) && statements.some(({ principals }) => principals.length === 0))
    return 'it names no principal';

  const unlisted = isNamed ? undefined : rights.find(({ action, resource }) => isOnUnlistedArn(action, resource));
  if (unlisted) return `IAM's reference has no ARN like ${survey.context.texts.show(unlisted.writtenResource)}`;
  return obstacleOfHolder(grant, survey);
}

export const CANNOT_BE_WRITTEN = 'its text cannot be changed alone, as under a YAML anchor or alias';

/** Without the rewrites that would have to change text which stands for more than one place. */
export function writableOf(proposal: RewritesOrReason, survey: Survey): RewritesOrReason {
  if (typeof proposal === 'string') return proposal;

  const pathsOf = ({ removes, connectors }: Rewrite) => [
    ...widenRemovals(removes, survey.written).map(pathOf),
    ...connectors.map(({ source }) => ['Resources', source, 'Connectors', 'New']),
  ];
  const writable = proposal.filter((rewrite) => !pathsOf(rewrite).some(survey.isShared));
  return writable.length > 0 ? writable : CANNOT_BE_WRITTEN;
}

/** Whether the file holds, at this path, the very value that the macro sees there. */
function isInFile(path: Path, { written, deployment: { inspection } }: Survey): boolean {
  return JSON.stringify(valueAt(written, path)) === JSON.stringify(valueAt(inspection.expanded, path));
}

function obstacleOfHolder({ policy }: WrittenGrant, { written }: Survey): string | undefined {
  const { holder, attachments } = policy;
  const isRetained = String(holder.declaration?.DeletionPolicy).startsWith('Retain');
  if (isRetained && (holder.type === ROLE || isRemovablePolicy(holder.type)))
    return `${holder.id} is meant to outlive the stack`;
  if (guardsResource(policy)) return undefined;

  if (attachments.length === 0) return 'it is attached to nothing in the template';
  if (attachments.some(({ type }) => type !== ROLE))
    return 'it is for a user or a group, and a connector is for a role';
  if (attachments.some(({ resource }) => !resource)) return 'its role is outside the template';

  const isPublished = holder.properties.ManagedPolicyName !== undefined || refersTo(own(written, 'Outputs'), holder.id);
  if (isRemovablePolicy(holder.type) && isPublished)
    return `${holder.id} is named or in an output, so others may attach it`;
  return undefined;
}

/** The sources to which a statement confines a service. */
export function sourceArnsOf({ condition }: WrittenStatement): Json[] {
  const tests = Object.values(condition ?? {}).flatMap((keys) => Object.entries(asObject(keys)));
  return tests.flatMap(([key, values]) => (key.toLowerCase() === 'aws:sourcearn' ? asList(values) : []));
}

/** The same after other grants have been taken out of the template. */
export function keyOfGrant({ policy, path }: WrittenGrant, { context }: Survey): string {
  const isWholeResource = path.length === 2;
  return JSON.stringify([policy.holder.id, policy.via, isWholeResource || valueAt(context.fragment.template, path)]);
}
