import { serviceOf, shapeOf, suffixOfPart } from '../../catalog/derived/arn-template';
import type { ArnTemplate } from '../../catalog/derived/derived-data';
import { derivedData } from '../../catalog/derived/derived-data';
import { actionsOfService, findAction, isIamPrefix, prefixOf } from '../../catalog/derived/iam-actions';
import { remember } from '../../support/collections';
import type { Spelling } from '../../support/spelling';
import { keyOf, startsWith, unknown } from '../../support/spelling';
import { actionCovers, matches } from '../../support/wildcards';

/** What an action can apply to, as IAM's reference has it. */

const LOCATION_FIELDS = 5;
const byService = new Map<string, ArnTemplate[]>();
const matchingActions = new Map<string, string[]>();
const spelledTemplates = new Map<ArnTemplate, Spelling>();

/** The actions of one service that a name or a wildcard stands for. */
export function actionsMatching(pattern: string): readonly string[] {
  return remember(matchingActions, pattern, () => {
    const names = actionsOfService(prefixOf(pattern)).map(({ name }) => name);
    return names.filter((name) => actionCovers(pattern, name));
  });
}

/** IAM knows the service and no such action of it, as with `sqs:SendMessageBatch`. */
export const isNoAction = (action: string): boolean =>
  isIamPrefix(prefixOf(action)) && actionsMatching(action).length === 0;

/** It certainly allows nothing there: `GetItem` on an index, say, or `GetObject` on a bucket's own ARN. */
export function isInert(action: string, resource: Spelling): boolean {
  const takes = findAction(action)?.takes;
  if (!takes) return false;
  if (takes.length > 0)
    return !takes.some(({ template }) => mayFit(resource, template)) && !isOnUnlistedArn(action, resource);

  // Some actions that list no resource do accept an ARN of their own service.
  return matches(resource, [...`arn:aws:${prefixOf(action)}:`, '*']) === false;
}

/** An ARN of the action's own service in a form that the reference lacks, as it lacks that of a CloudFormation transform. */
export function isOnUnlistedArn(action: string, resource: Spelling): boolean {
  const service = prefixOf(action);
  const listed = templatesOf(service);
  return (
    listed.length > 0 && startsWith(resource, `arn:aws:${service}:`) && !listed.some((each) => mayFit(resource, each))
  );
}

/** The parts of `whole` that the action takes, such as a table's indexes. With `isTaken`, it takes the whole too. */
export function partsOf(whole: Spelling, action: string): { parts: Spelling[]; isTaken: boolean } {
  const taken = (findAction(action)?.takes ?? []).map(({ template }) => template);
  const types = taken.flatMap((part) =>
    templatesBeside(part).filter((each) => suffixOfPart(part, each) && mayFit(whole, each)),
  );
  const suffixes = new Set(types.flatMap((type) => taken.flatMap((part) => suffixOfPart(part, type) ?? [])));

  return {
    parts: [...suffixes].map((suffix) => [...whole, ...suffix]),
    isTaken: types.some((type) => taken.includes(type)),
  };
}

function mayFit(resource: Spelling, template: ArnTemplate): boolean {
  // An ARN with neither a region nor an account is a bucket's, and never an access point's.
  const isNowhere = /^arn:aws:[\w-]+:::/.test(keyOf(resource));
  return (!isNowhere || template.includes(':::')) && matches(resource, spellTemplate(template)) !== false;
}

function spellTemplate(template: ArnTemplate): Spelling {
  return remember(spelledTemplates, template, () => {
    const fields = shapeOf(template).replace('*', 'aws').split(':');
    const spell = (text: string, without: string) =>
      [...text].map((character) => (character === '*' ? unknown('any', 'open', without) : character));

    const location = spell(`${fields.slice(0, LOCATION_FIELDS).join(':')}:`, ':/');
    return [...location, ...spell(fields.slice(LOCATION_FIELDS).join(':'), hasPartsAfterSlash(template) ? '/' : '')];
  });
}

/** A key or a parameter's name may hold slashes. The name of a table cannot, as its indexes follow after one. */
function hasPartsAfterSlash(whole: ArnTemplate): boolean {
  return templatesBeside(whole).some((each) => suffixOfPart(each, whole)?.startsWith('/'));
}

const templatesBeside = (template: ArnTemplate) => templatesOf(serviceOf(template));

function templatesOf(service: string): ArnTemplate[] {
  return remember(byService, service, () => derivedData().templates.filter((each) => serviceOf(each) === service));
}

/** `sqs:SendMessage` on a table. Some actions do take another service's ARN, as `sts:AssumeRole` takes a role's. */
export function isOfAnotherService(action: string, arn: Spelling): boolean {
  const service = /^arn:[^:]*:([\w-]+):/.exec(keyOf(arn))?.[1];
  if (service === undefined || service === prefixOf(action)) return false;

  const meant = actionsMatching(action).flatMap((name) => findAction(name)?.takes ?? []);
  const taken = meant.map(({ template }) => serviceOf(template));
  return taken.length > 0 && !taken.some((each) => each === service || each.includes('$'));
}
