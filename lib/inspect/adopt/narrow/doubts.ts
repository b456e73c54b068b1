/** The uses for which inference may be wrong or silent, so that no access may be given up on its word. */

import {
  ACTS_ALONE,
  NAMED_WITHOUT_TAIL,
  REGION_BESIDE,
  REPLACED_BY_PIPELINES,
  TAKES_FURTHER_ACTION,
} from '../../../catalog/iam/unstated-access';
import { KEY } from '../../../catalog/terms';
import { ownInfer } from '../../../read/template/options';
import type { Resource } from '../../../read/template/stack';
import type { Use } from '../../../read/uses/use';
import type { Grant } from '../../../resolve/grants/grant';
import { neededGrants } from '../../../resolve/inference/needed-grants';
import { isSamsToGrant } from '../../../resolve/inference/principals';
import { readRole } from '../../../resolve/roles/role';
import { rolePropertiesOfUse } from '../../../resolve/roles/role-properties';
import { groupBy } from '../../../support/collections';
import { type Json, valueAt } from '../../../support/json';
import { casesOf, isUnknown } from '../../../support/spelling';
import { actionCovers } from '../../../support/wildcards';
import type { Survey } from '../survey';

export interface Doubt {
  use: Use;
  /** The roles of the template that act for the use. */
  roles: Resource[];
  /** A clause, such as `the Image of Web depends on ${Release}, whose value may be more than a name`. */
  why: string;
  /** `Infer` would build a grant on the doubtful value. */
  misleadsInference: boolean;
}

/** What build scripts replace: `IMAGE-PLACEHOLDER`, `<IMAGE1_NAME>`, `__TABLE__`, `{{queue}}`, `%NAME%` or `$NAME`. */
const PLACEHOLDER =
  /place[-_]?holder|(replace|change)[-_]?me\b|replaced?[-_](by|with)|<[\w.-]+>|__\w+__|\{\{|%\w+%|@@|\$(?!latest|default|connect|disconnect)[a-z]/i;
/** Where these stand in a value, it is more than a name: `repo:tag`, `bucket/key`, an ARN or a pattern. */
const BEYOND_A_NAME = ':/@*?';

/** The declared resources for which `Infer` has to stay off. One with a made role has its access inferred already. */
export function misleadingResources(survey: Survey): string[] {
  const needed = neededGrants(survey.context);
  const doubtful = findDoubts(needed, survey).filter(({ misleadsInference }) => misleadsInference);
  // The template does not show what a role from outside has already.
  const ofOutsideRoles = needed
    .filter((grant) => grant.to === 'role' && !grant.role.resource)
    .flatMap(({ connection }) => connection.uses);
  const grantsOf = groupBy(needed, ({ connection }) => connection.uses[0]);

  return [...doubtful, ...ofOutsideRoles.map((use) => ({ use, roles: rolesActingFor(use, grantsOf.get(use), survey) }))]
    .filter(({ roles }) => !roles.some(({ madeFor }) => madeFor))
    .map(({ use }) => use.resource.owner ?? use.resource)
    .filter((resource) => survey.isEditable(resource) && ownInfer(resource) === undefined)
    .map(({ id }) => id);
}

/** `needed` are the grants that inference makes of the template's uses. */
export function findDoubts(needed: Grant[], survey: Survey): Doubt[] {
  const { uses } = survey.context;
  const byUse = groupBy(needed, ({ connection }) => connection.uses[0]);

  return uses
    .resources()
    .flatMap((resource) => uses.statedBy(resource, true))
    .flatMap((use) => {
      const grants = byUse.get(use);
      const roles = rolesActingFor(use, grants, survey);
      const ofValues = grants ? doubtOfGrants(use, grants, survey) : doubtOfSilence(use, roles, survey);
      const doubt = ofValues ?? doubtOfCall(use) ?? doubtOfRegion(use, survey);
      if (!doubt) return [];

      const why = `${use.label} of ${(use.resource.owner ?? use.resource).id} ${doubt}`;
      const misleadsInference = !!ofValues && (!!grants || !!unseenIn(use.target ?? '', survey));
      return [{ use, roles, why, misleadsInference }];
    });
}

function rolesActingFor(use: Use, grants: Grant[] | undefined, { context }: Survey): Resource[] {
  if (grants) return grants.flatMap((grant) => (grant.to === 'role' && grant.role.resource) || []);

  return context.uses
    .actorsOf(use)
    .flatMap(({ value: actor }) => rolePropertiesOfUse(use, actor.resource, use.guard, context))
    .flatMap(({ value, spec }) => (value !== undefined && readRole(value, spec.takes, context)?.resource) || []);
}

/** What inference grants for the call is needed, and may not be all. */
function doubtOfCall({ call, reaches }: Use): string | undefined {
  const parameter = call?.parameters().find((name) => TAKES_FURTHER_ACTION.test(name));
  if (parameter) return `has ${parameter}, which may take a further action`;

  const actions = reaches.flatMap(({ access }) => access?.statements ?? []).flatMap((statement) => statement.actions);
  const unsure = call?.isDerived && actions.find((action) => !ACTS_ALONE.some((each) => actionCovers(each, action)));
  return unsure ? `calls ${unsure}, which may take further actions` : undefined;
}

function doubtOfRegion({ resource, path }: Use, { context: { locator, texts } }: Survey): string | undefined {
  const index = path.findLastIndex((key) => REGION_BESIDE.has(String(key)));
  const key = REGION_BESIDE.get(String(path[index]));
  const region = key && valueAt(resource.properties, [...path.slice(0, index), key]);
  if (!region || locator.isOwn({ Region: texts.flatten(region) }, 'Region')) return undefined;
  return `is in ${texts.show(region)}, which may not be the stack's own region`;
}

/** Inference grants nothing for the use. That is right only where it can be seen to need nothing. */
function doubtOfSilence(use: Use, roles: Resource[], survey: Survey): string | undefined {
  const { target, reaches, unreadable } = use;
  if (roles.length === 0 || (isSamsToGrant({ use }) && roles.every(({ owner }) => owner))) return undefined;
  if (unreadable) return `cannot be read: ${unreadable.cause}`;
  if (target === undefined || !reaches.some(({ access }) => access)) return undefined;

  const { locator, texts } = survey.context;
  const unseen = unseenIn(target, survey);
  if (unseen) return unseen;
  if (reaches.some(({ type = '' }) => REPLACED_BY_PIPELINES.includes(type)))
    return `is ${texts.show(target)}, which a pipeline may replace with an image of its own`;

  // A rule's target may be a cluster, and a key may be AWS's own.
  const needsNothing = locator.locate(target).resource || reaches.every(({ type }) => type === KEY);
  return needsNothing ? undefined : `names ${texts.show(target)}, for which no access is known`;
}

function doubtOfGrants(use: Use, grants: Grant[], survey: Survey): string | undefined {
  const { texts } = survey.context;
  const statements = grants.flatMap((grant) => (grant.to === 'role' ? grant.statements : []));
  const pushed = grants.flatMap((grant) => (grant.to === 'service' ? (grant.target.values.Arn ?? []) : []));
  const granted = [...statements.flatMap(({ resources }) => resources), ...pushed];
  if (granted.every((resource) => resource === '*')) return undefined;

  // An image's tag, say, goes into no policy.
  const grantedText = granted.map((resource) => texts.flatten(resource)).join(' ');
  const isGranted = (piece: string) => grantedText.includes(piece);

  const others = [...Object.values(use.values ?? {}), ...Object.values(use.beside ?? {}).map(({ value }) => value)];
  const keys = statements.flatMap(({ reason, condition, resources }) => (reason && condition ? resources : []));
  return [
    doubtOfTarget(use, grants, isGranted, survey),
    ...(statements.length > 0 ? [...others, ...keys] : []).map((value) => unseenIn(value, survey, isGranted)),
  ].find(Boolean);
}

function doubtOfTarget({ target }: Use, grants: Grant[], isGranted: (piece: string) => boolean, survey: Survey) {
  if (target === undefined) return undefined;

  // Whatever names a resource of the stack holds a name that AWS accepted for it.
  const { locator, texts } = survey.context;
  const kinds = grants.map((grant) => grant.target.kind);
  if (kinds.some((kind) => ['reference', 'name'].includes(locator.locate(target, kind).match ?? ''))) return undefined;

  // Its start decides whether it is a name, a URL or an ARN, even where the grant has only a piece of it.
  const [start = ''] = piecesOf(texts.flatten(target));
  const ofStart = unseenIn(texts.expression(start), survey, (piece) => isComputed(piece) || isGranted(piece));
  if (ofStart || kinds.every(({ type }) => NAMED_WITHOUT_TAIL.includes(type))) return ofStart;
  return unseenIn(target, survey, isGranted);
}

const COMPUTED = /(\uE000\d+\uE001)/;
const isComputed = (piece: string) => COMPUTED.test(piece);
const piecesOf = (flattened: string) => flattened.split(COMPUTED).filter(Boolean);

/** What is said of the first piece of the value that cannot be taken for a name, among those that count. */
function unseenIn(value: Json, survey: Survey, counts = (_piece: string) => true): string | undefined {
  const { texts } = survey.context;
  const pieces = piecesOf(texts.flatten(value));

  const unseen = pieces.find((piece) => isComputed(piece) && counts(piece) && !isName(piece, survey));
  if (unseen) return `depends on ${texts.inWords(unseen)}, which may hold more than a name`;

  const marks = pieces.flatMap((piece) => PLACEHOLDER.exec(piece)?.[0] ?? []);
  return marks.some(counts) ? `is ${texts.show(value)}, which a build script may replace` : undefined;
}

/** A resource of the stack gives it, or each value that the template allows is a plain name. */
function isName(piece: string, { context: { texts, locator }, scope }: Survey): boolean {
  if (locator.resourceNamedBy(texts.leadingName(piece)?.name ?? '')) return true;

  return casesOf(scope.spell(texts.expression(piece))).every(({ spelling }) =>
    spelling.every((part) => (isUnknown(part) ? part.nature === 'plain' : !BEYOND_A_NAME.includes(part))),
  );
}
