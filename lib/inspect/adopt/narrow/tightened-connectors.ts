import { BUCKET } from '../../../catalog/terms';
import type { Json } from '../../../support/json';
import { actionCovers, covers, matches } from '../../../support/wildcards';
import { resourcesNamedBy } from '../../edit/propose';
import { actionsMatching, isInert, isNoAction } from '../../iam/action-reach';
import { onResource } from '../../iam/difference';
import type { Right } from '../../iam/rights';
import type { Rewrite } from '../part';
import type { Allowed } from '../role-connectors';
import { allowedBy, roleConnectors } from '../role-connectors';
import type { Survey } from '../survey';
import type { WrittenGrant } from '../written-grants';
import { mayHaveVersions } from './versions';

/** A wildcard for more actions than this says no more than "whatever the code needs". */
const MAX_EXPANSION = 4;
/** The objects of a bucket or of a prefix, the indexes of a table, or the streams of a log group. */
const ALL_PARTS = /\/\*$|(?<=:log-group:[^*]+):\*$/;

/**
 * Connectors for a grant that names its resources, but with slack that no code can use: a star after a name, a wildcard
 * for a few actions, or an action that IAM does not have.
 */
export function tightenedConnectors(grant: WrittenGrant, rights: Right[], survey: Survey): Rewrite[] {
  if (grant.policy.form === 'aws-managed') return [];

  const allowed = allowedBy(grant, survey.context);
  const expanded = allowed
    .filter(({ action }) => !isNoAction(action))
    .map((each) => ({ ...each, actions: actionsMatching(each.action) }));
  if (expanded.some(({ actions }) => actions.length === 0 || actions.length > MAX_EXPANSION)) return [];

  const tightened = expanded.flatMap(({ actions, resource }) =>
    withoutSlack(resource, survey).flatMap((tight) => actions.map((action) => ({ action, resource: tight }))),
  );
  const effective = tightened.filter(({ action, resource }) => !isInert(action, survey.scope.spell(resource)));

  // IAM's reference has gaps, so an action that seems to have no effect anywhere may have one all the same.
  if (!expanded.every(({ actions }) => effective.some(({ action }) => actions.includes(action)))) return [];

  // These connectors may give up access, so a wildcard that means something must not reach them.
  const isWide = ({ resource }: Allowed) => /[*?]/.test(survey.context.texts.flatten(resource).replace(ALL_PARTS, ''));
  if (JSON.stringify(effective) === JSON.stringify(allowed) || effective.some(isWide)) return [];

  const proposal = roleConnectors(grant, effective, survey);
  const keeps = rights.flatMap((wide) =>
    effective
      .filter(
        ({ action, resource }) =>
          actionCovers(wide.action, action) && covers(wide.resource, survey.scope.spell(resource)),
      )
      .map(({ action, resource }) => ({
        ...onResource(wide, survey.scope.spell(resource), action),
        writtenResource: resource,
      })),
  );
  return typeof proposal === 'string' ? [] : proposal.map((rewrite) => ({ ...rewrite, keeps }));
}

/** A star right after a name also reaches a bucket's objects. It stays where it reaches more, such as an alias. */
function withoutSlack(value: Json, survey: Survey): Json[] {
  const { context, scope, resources } = survey;
  const text = context.texts.flatten(value);
  if (!/[^:/]\*$/.test(text)) return [value];

  const tight = context.texts.expression(text.slice(0, -1));
  const [named] = resourcesNamedBy(tight, context);
  // A durable function is only ever invoked by a version, if only by $LATEST.
  if (!named || named.properties.DurableConfig || matches(scope.spell(tight), survey.arnOf(named)) !== true)
    return [value];

  // Another stack can extend a stated name: `jobs*` may be meant for `jobs-failed` too.
  if (context.locator.statedName(named) !== undefined) return [value];
  if (mayHaveVersions(named, survey)) return [value];

  const pattern = scope.spell(value);
  if (resources.some((other) => other !== named && matches(pattern, survey.arnOf(other)))) return [value];
  return named.type === BUCKET ? [tight, context.texts.expression(`${text.slice(0, -1)}/*`)] : [tight];
}
