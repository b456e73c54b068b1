/** Proposals that leave the policy to the macro: connectors, or `Infer` on one resource. */

import { prefixOf } from '../../catalog/derived/iam-actions';
import { ROLE } from '../../catalog/terms';
import type { Context } from '../../read/context';
import type { RoleGrant } from '../../resolve/grants/grant';
import { actorOf } from '../../resolve/inference/coverage';
import { groupBy, type NonEmpty } from '../../support/collections';
import { defined, type JsonObject, own } from '../../support/json';
import { connectorEdits, type NewConnector, standaloneConnectorEdit } from '../edit/connector-edits';
import type { Edit } from '../edit/edits';
import { listingEdits, optionEdit } from '../edit/macro-edits';
import { type Destination, destinationsOf, permissionsFor, withCondition } from '../edit/propose';
import type { Deployment } from '../iam/deployment';
import { DEFAULT_MACRO_NAME, isCalledInline } from '../macro-call';
import type { Proposal } from './proposal';
import type { Gap } from './requirements';
import type { Subject } from './trials';

/** The resource of the template that states the use. */
export function statedIn({ grant }: Gap): string | undefined {
  const resource = grant.connection.uses[0]?.resource;
  return (resource?.owner ?? resource)?.id;
}

/** A connector does nothing until the template lists the macro. */
export function editsToCallMacro({ expanded, settings, isLeftToSam, counts, analysis }: Subject): Edit[] {
  const { macroName = DEFAULT_MACRO_NAME } = settings;
  if (isCalledInline(expanded, macroName)) return [];

  // SAM has deployed the connectors so far, and deleting its queue or topic policies would clear the new ones.
  const keepsIds = isLeftToSam && counts.connectors > 0 && !analysis?.context.options.KeepSamLogicalIds;
  return [
    ...listingEdits(expanded, macroName),
    ...(keepsIds ? [optionEdit(expanded, [], 'KeepSamLogicalIds', true)] : []),
  ];
}

/** Best first. `mayInfer` says that the resource which states the use has no other gap. */
export function proposalsByMacro(
  gaps: NonEmpty<Gap>,
  mayInfer: boolean,
  subject: Subject,
  before: Deployment,
): Proposal[] {
  const [{ grant }] = gaps;
  // The role itself is the source where a connector on its holder would go to another of its roles.
  const role = grant.to === 'role' ? grant.role.resource : undefined;
  const sources = [actorOf(grant).written.keys, ...(role?.declaration ? [{ Id: role.id }] : [])];
  const connectors = sources.map((source) => byConnectors(gaps, source, subject, before));

  const id = mayInfer ? statedIn(gaps[0]) : undefined;
  const inferring: Proposal[] = id
    ? [{ form: 'infer', gaps, edits: [optionEdit(subject.expanded, ['Resources', id], 'Infer', true)], causes: [id] }]
    : [];

  // For what names no target, such as a function's logs, `Infer` is shorter than a connector with an ARN.
  const hasTarget = grant.connection.uses.some(({ target }) => target !== undefined);
  const isShort = gaps.every((gap) => destinationFor(gap, before.source).end.Service !== undefined);
  const all = hasTarget || isShort ? [...connectors, ...inferring] : [...inferring, ...connectors];
  return all.map((each) => ({ ...each, edits: [...each.edits, ...editsToCallMacro(subject)] }));
}

function byConnectors(
  gaps: NonEmpty<Gap>,
  source: JsonObject,
  { expanded }: Subject,
  deployment: Deployment,
): Proposal {
  const context = deployment.source;
  const { Id, ...others } = source;
  const id = typeof Id === 'string' ? Id : '';
  // A connector brings the access to its target's key.
  const wanted = gaps.filter(({ about }) => about !== 'key').map((gap) => connectorFor(gap, id, context));
  const byEnds = groupBy(wanted, ({ destination, condition }) => JSON.stringify([destination, condition]));
  const connectors = [...byEnds.values()].map((same) => ({
    ...same[0],
    permissions: [...new Set(same.flatMap(({ permissions }) => permissions))].sort(),
  }));

  if (own(context.fragment.resources, id) !== undefined && Object.keys(others).length === 0) {
    const { edits, names } = connectorEdits(connectors, { written: expanded, deployment });
    return { form: 'connectors', gaps, edits, causes: [...names.values()] };
  }
  const standalone = connectors.map((each) => standaloneConnectorEdit(source, each, deployment));
  return {
    form: 'connectors',
    gaps,
    edits: standalone.map(({ edit }) => edit),
    causes: standalone.map(({ name }) => name),
  };
}

function connectorFor(gap: Gap, source: string, context: Context): NewConnector {
  const { grant, action, spare, assumptions } = gap;
  const destination = destinationFor(gap, context);
  const { named, exact } = permissionsFor([action, ...spare], destination);
  // A role as destination takes `Pass` and `Assume` in place of the actions.
  const onRole = action === 'iam:PassRole' ? ['Pass'] : named;
  const ofRole = (destination.kind?.type === ROLE && onRole) || exact;
  const permissions = grant.to === 'role' ? ofRole : grant.connection.permissions;
  return withCondition({ source, destination: destination.end, permissions }, assumptions.under ?? [], context);
}

function destinationFor({ grant, about, action, resources: [arn = '*'] }: Gap, context: Context): Destination {
  const { target } = grant;
  if (grant.to === 'service' || about === 'key' || (arn !== '*' && isOnTarget(action, grant))) {
    const Prefix = target.values.Prefix === '' ? undefined : target.values.Prefix;
    return { end: defined({ ...target.written.keys, Prefix }), kind: target.kind };
  }

  // The name of a function's log group is built from the function's, and is not the function.
  const { locator, texts } = context;
  const { resource, match } = locator.locate(arn);
  const Arn = texts.expression(texts.flatten(arn));
  const meant = destinationsOf(Arn, prefixOf(action), context).find((each) =>
    each.resource ? each.resource === resource && match === 'reference' : each.end.Name === undefined,
  );
  return meant ?? { end: { Arn }, kind: undefined };
}

/** A task that starts a job also needs actions elsewhere, as on the rule by which it follows the job. */
function isOnTarget(action: string, { connection, target, holder, statements }: RoleGrant): boolean {
  const hasTarget = connection.uses.some((use) => use.target !== undefined) && target.written !== holder.written;
  return hasTarget && prefixOf(action) === prefixOf(statements[0]?.actions[0] ?? '');
}
