import { findAction, prefixOf } from '../../catalog/derived/iam-actions';
import type { Context } from '../../read/context';
import { forEachReference } from '../../read/template/references';
import type { Resource } from '../../read/template/stack';
import { groupBy, uniqueBy } from '../../support/collections';
import { both } from '../../support/conditions/guard';
import type { Json } from '../../support/json';
import { asList, asObject, isObject, own } from '../../support/json';
import { hasWildcard } from '../../support/wildcards';
import type { NewConnector } from '../edit/connector-edits';
import type { Destination } from '../edit/propose';
import { destinationsOf, permissionsFor, withCondition } from '../edit/propose';
import { isInert } from '../iam/action-reach';
import type { RewritesOrReason } from './part';
import type { Survey } from './survey';
import type { WrittenGrant } from './written-grants';

/** One action on one resource, as a statement has them. */
export interface Allowed {
  action: string;
  resource: Json;
}

/** Each guess at a destination is tried in turn, up to this many. */
const MAX_GUESSES = 3;

export function allowedBy({ statements }: WrittenGrant, { texts }: Pick<Context, 'texts'>): Allowed[] {
  return statements.flatMap(({ actions, resources }) =>
    actions.flatMap((action) => resources.map(({ value }) => ({ action: texts.show(action.value), resource: value }))),
  );
}

/** Connectors that are meant to give the roles of a grant just this. The check decides whether they do. */
export function roleConnectors(grant: WrittenGrant, allowed: Allowed[], survey: Survey): RewritesOrReason {
  const { context, scope } = survey;
  if (grant.statements.some(({ condition }) => condition)) return 'it has an IAM condition';
  if (allowed.length === 0) return 'it allows nothing';

  const effective = allowed.filter(({ action, resource }) => !isInert(action, scope.spell(resource)));
  const obstacle = allowed.map((each) => obstacleTo(each, effective, context)).find(Boolean);
  if (obstacle) return obstacle;

  const guesses = effective.map((each) => ({
    ...each,
    ends: destinationsOf(each.resource, prefixOf(each.action), context),
  }));
  const unknown = guesses.find(({ ends }) => ends.length === 0);
  if (unknown) return `${context.texts.show(unknown.resource)} is not one resource`;

  const rounds = Math.min(MAX_GUESSES, Math.max(...guesses.map(({ ends }) => ends.length)));
  const variants = Array.from({ length: rounds }, (_, round) => {
    const chosen = guesses.map(({ action, resource, ends }) => ({
      action,
      resource,
      destination: (ends[round] ?? ends[0]) as Destination,
    }));
    return variantsOf(grant, chosen, survey);
  });
  return uniqueBy(variants.flat(), (each) => JSON.stringify(each)).map((connectors) => ({
    removes: [grant.path],
    connectors,
  }));
}

function obstacleTo({ action, resource }: Allowed, effective: Allowed[], context: Context): string | undefined {
  if (hasWildcard(action)) return `${action} is a wildcard`;

  const known = findAction(action);
  if (!known) return `IAM has no action ${action}`;
  if (resource === '*' && !known.needsNoResource)
    return `it allows ${action} on every resource, and a connector names one`;
  if (!effective.some((each) => each.action === action))
    return `${action} has no effect on ${context.texts.show(resource)}`;
  return whyManyResources(resource, context);
}

/** On the role's holder before the role itself, and by named permissions before exact actions. */
function variantsOf(grant: WrittenGrant, chosen: (Allowed & { destination: Destination })[], survey: Survey) {
  const targets = [...groupBy(chosen, ({ destination }) => JSON.stringify(destination.end)).values()].map((same) => {
    const { destination } = same[0];
    const { named, exact } = permissionsFor(
      same.map(({ action }) => action),
      destination,
    );
    const isWhole = same.every(({ resource }) => !hasWildcard(survey.scope.spell(resource)));
    const fits = !isWhole || !named?.some((name) => isOnlyOnParts(name, destination));
    return { destination: destination.end, named: fits ? named : undefined, exact };
  });

  const connectorsFor = (isOnHolder: boolean, isNamed: boolean): NewConnector[] =>
    grant.policy.attachments.flatMap(({ resource, guard }) => {
      const source = sourceFor(resource as Resource, isOnHolder, survey);
      return targets.map(({ destination, named, exact }) =>
        withCondition(
          { source, destination, permissions: (isNamed && named) || exact },
          both(grant.guard, guard),
          survey.context,
        ),
      );
    });
  return [true, false].flatMap((isOnHolder) => [true, false].map((isNamed) => connectorsFor(isOnHolder, isNamed)));
}

/** `InvokeVersions` has the one action `InvokeFunction`, and yet does not allow it on the function itself. */
function isOnlyOnParts(permission: string, { kind }: Destination): boolean {
  const patterns = kind?.permissions?.[permission]?.statements.flatMap(({ resources }) => resources) ?? [];
  return patterns.every((pattern) => pattern !== '*' && hasWildcard(pattern));
}

function sourceFor(role: Resource, isOnHolder: boolean, survey: Survey): string {
  if (role.owner) return role.owner.id;

  const [only, other] = survey.holdersOf(role);
  return isOnHolder && only?.declaration && !other && survey.isEditable(only) ? only.id : role.id;
}

/** Why a policy's `Resource` may stand for more than one resource, although its own text has no wildcard. */
function whyManyResources(value: Json, context: Context): string | undefined {
  const shown = context.texts.show(value);
  if (isList(value, context)) return `${shown} is a list, and a connector names one resource`;

  const wildcard = valuesBehind(value, context).find((each) => typeof each === 'string' && hasWildcard(each));
  return wildcard === undefined ? undefined : `${shown} can hold the wildcard ${wildcard}`;
}

function isList(value: Json, context: Context): boolean {
  return (
    own(value, 'Fn::Split') !== undefined ||
    context.environment.isList(String(own(value, 'Ref'))) ||
    entriesFor(value, context).some(Array.isArray)
  );
}

/** The values that the template and the call show for the parameters and mappings in `value`. */
function valuesBehind(value: Json, context: Context): Json[] {
  const values = entriesWithin(value, context);
  forEachReference(value, (name) => {
    const { Default = null, AllowedValues = null } = asObject(own(context.fragment.template.Parameters, name));
    values.push(context.environment.valueOf(name) ?? null, Default, AllowedValues);
  });
  return values.flat();
}

function entriesWithin(value: Json, context: Context): Json[] {
  const inner = Array.isArray(value) || isObject(value) ? Object.values(value) : [];
  return [...entriesFor(value, context), ...inner.flatMap((each) => entriesWithin(each, context))];
}

/** Every entry that an `Fn::FindInMap` can choose. */
function entriesFor(value: Json, { fragment }: Context): Json[] {
  const keys = asList(own(value, 'Fn::FindInMap') ?? []).slice(0, 3);
  if (keys.length === 0) return [];

  const choose = (maps: Json[], key: Json) =>
    maps.flatMap((map) => (typeof key === 'string' ? [own(map, key) ?? null] : Object.values(asObject(map))));
  return keys.reduce(choose, [fragment.template.Mappings ?? null]);
}
