import { PERMISSION, replacesWholePolicy } from '../../catalog/iam/iam-types';
import type { Context } from '../../read/context';
import { both } from '../../support/conditions/guard';
import type { Json } from '../../support/json';
import type { NewConnector } from '../edit/connector-edits';
import { narrowingOf, resourcesNamedBy, withCondition } from '../edit/propose';
import type { RewritesOrReason } from './part';
import type { Survey } from './survey';
import type { WrittenGrant } from './written-grants';
import { sourceArnsOf } from './written-grants';

/** What a service may be let in for. A distribution reads its bucket, and all others write. */
const PERMISSIONS = ['Write', 'Read'];

/** Connectors that are meant to let a service in just as a resource's own policy does. */
export function pushConnectors(grant: WrittenGrant, survey: Survey): RewritesOrReason {
  const { context } = survey;
  const { policy, statements } = grant;
  if (policy.holder.type !== PERMISSION && !replacesWholePolicy(policy.holder.type))
    return `no connector stands for this ${policy.via}`;

  const other = statements.flatMap(({ principals }) => principals).find(({ type }) => type !== 'Service');
  if (other)
    return `it is for ${other.value === '*' ? 'any principal' : context.texts.show(other.value)}, not for a service`;
  if (statements.some((statement) => sourceArnsOf(statement).length === 0))
    return 'it names no source, and a connector does';
  if (policy.attachments.some(({ resource }) => !resource)) return 'its target is outside the template';

  const connections: Omit<NewConnector, 'permissions'>[] = [];
  for (const arn of statements.flatMap(sourceArnsOf)) {
    const source = resourcesNamedBy(arn, context)[0];
    if (!source || !survey.isEditable(source))
      return `its source ${context.texts.show(arn)} is not declared in the template`;

    const { Qualifier } = narrowingOf(arn, context.locator.kindOf(source), context);
    const sourceReference = Qualifier === undefined ? {} : { sourceReference: { Qualifier } };
    connections.push(
      ...targetsOf(grant, survey).map((destination) => ({ source: source.id, ...sourceReference, destination })),
    );
  }

  return PERMISSIONS.map((permission) => ({
    removes: [grant.path],
    connectors: connections.map((connection) =>
      withCondition({ ...connection, permissions: [permission] }, guardOf(grant), context),
    ),
  }));
}

const guardOf = ({ guard, policy }: WrittenGrant) => both(guard, policy.attachments[0]?.guard ?? []);

/** Of the resources that one policy guards, those that the statement is about. */
function targetsOf({ policy, statements }: WrittenGrant, { context }: { context: Context }) {
  const resources = statements.flatMap((statement) => statement.resources.map(({ value }) => value));
  const named = new Set(resources.flatMap((value) => resourcesNamedBy(value, context)));
  const meant = policy.attachments.filter(({ resource }) => named.size === 0 || (resource && named.has(resource)));

  return meant.map(({ resource, value, type }) => {
    const kind = context.catalog.kindOf(type);
    const narrowed = policy.form === 'permission' ? value : (resources.at(-1) as Json);
    return { Id: resource?.id ?? '', ...narrowingOf(narrowed, kind, context) };
  });
}
