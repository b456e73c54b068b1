import { type CallNeed, untargeted } from '../../../catalog/calls/call-need';
import { TARGET_PARAMETERS } from '../../../catalog/calls/sdk-names';
import {
  fitsTemplate,
  literalsOf,
  patternOf,
  shapeOf,
  suffixOfPart,
  variablesOf,
} from '../../../catalog/derived/arn-template';
import type { ArnTemplate } from '../../../catalog/derived/derived-data';
import { derivedTypeOf, destinationKindOf } from '../../../catalog/derived/derived-kinds';
import { exactAccess } from '../../../catalog/derived/exact-access';
import { type IamAction, prefixOf } from '../../../catalog/derived/iam-actions';
import type { Kind } from '../../../catalog/types';
import type { Reach } from '../../../catalog/use-spec';
import { ALWAYS } from '../../../support/conditions/guard';
import type { Unreadable, UseContext } from '../use';
import { type CallInput, isAtRunTime } from './call-input';

type Reads = Pick<UseContext, 'catalog' | 'locator' | 'texts'>;

/** A need for each parameter that names a resource of a type which IAM's reference lists for the action. */
export function namedResources(action: IamAction, input: CallInput, context: Reads): CallNeed[] | Unreadable {
  const parameters = input.names().filter(namesResource);
  const found = parameters.flatMap((name) => byValue(name, action, input, context) ?? []);
  const owners = found.filter(({ isOwner }) => isOwner);
  const matches = found.filter(({ isOwner }) => !isOwner);

  const isGiven = (template: ArnTemplate) => matches.some(({ gives }) => gives.includes(template));
  const free = parameters.filter((name) => !matches.some(({ need }) => pathsOf(need).includes(`${name}.*`)));
  for (const { template } of action.takes) {
    const isOwned = owners.some(({ gives }) => gives.includes(template));
    const usable = free.filter((name) => holdsName(name, isOwned, input, context));
    const match = isGiven(template) ? undefined : byName(template, usable, action);
    if (match) matches.push(match);
  }
  matches.push(...owners.filter(({ gives }) => gives.length === 0 || !gives.every(isGiven)));

  const missing = action.takes.find(({ template, isRequired }) => isRequired && !isGiven(template));
  if (matches.length > 0 && !missing) return matches.map(({ need }) => need);

  const wanted = (missing ?? action.takes[0])?.template.split(':').slice(5).join(':');
  const cause = input.isOpen
    ? 'its input is chosen at run time'
    : `its input does not show the ${wanted} that ${action.name} takes`;
  return { cause, actions: [action.name] };
}

const pathsOf = ({ at, values = {} }: CallNeed) => [at, ...Object.values(values).map((each) => each.at)];

/** A need, and those of the action's resource types that it gives. */
interface ParameterMatch {
  need: CallNeed;
  gives: ArnTemplate[];
  /** It gives all the parts of what is named, such as a cluster's services. */
  isOwner?: boolean;
}

/** The action on an ARN in which `%{Part0}` and so on stand for the parameters. */
function onPattern(pattern: string, parameters: string[], action: IamAction): CallNeed {
  const values = Object.fromEntries(parameters.map((name, index) => [`Part${index}`, { at: `${name}.*` }]));
  return { ...untargeted({ actions: [action.name], resources: [pattern] }), values };
}

/** The catalog knows the parameter, or it holds a reference or an ARN that shows its type. */
function byValue(name: string, action: IamAction, input: CallInput, context: Reads): ParameterMatch | undefined {
  const { catalog, locator, texts } = context;
  const at = `${name}.*`;
  const shown = input.find(at, ALWAYS).flatMap(({ value }) => (typeof value === 'string' ? texts.preview(value) : []));

  const listed = Object.entries(TARGET_PARAMETERS[prefixOf(action.name)] ?? {});
  const types = shown.map((text) => {
    const leading = texts.leadingName(text);
    const referred = leading && locator.resourceNamedBy(leading.name);
    return referred ? (locator.kindOf(referred)?.type ?? referred.type) : catalog.read(text)?.kind.type;
  });
  const type = listed.find(([each]) => each.toLowerCase() === name.toLowerCase())?.[1] ?? types.find(Boolean);
  const kind = type === undefined ? undefined : destinationKindOf(type, catalog);
  const access = kind && exactAccess(kind, action.name);
  if (kind && access) {
    const reach: Reach = { type: kind.actsAs ?? kind.type, named: namedBy(name), access };
    return { need: { at, reaches: [reach] }, ...templatesOf(kind, action) };
  }

  const gives = action.takes
    .map(({ template }) => template)
    .filter((each) => shown.some((arn) => fitsTemplate(arn, each)));
  return gives.length > 0 ? { need: onPattern('%{Part0}', [name], action), gives } : undefined;
}

const namedBy = (name: string): Reach['named'] =>
  /url$/i.test(name) ? 'url' : /arns?$/i.test(name) ? undefined : 'either';

function templatesOf(kind: Kind, { takes }: IamAction): Omit<ParameterMatch, 'need'> {
  const { templates = [], parts = {}, owns = [], above = {} } = derivedTypeOf(kind) ?? {};
  const isAmong = (others: ArnTemplate[], each: ArnTemplate) => others.map(shapeOf).includes(shapeOf(each));
  const related = [...templates, ...owns, ...Object.keys(parts), ...Object.keys(above)];

  const taken = takes.map(({ template }) => template);
  const gives = taken.filter((each) => isAmong(related, each) || !!suffixOfPart(each, templates[0] ?? ''));
  return { gives, isOwner: !gives.some((each) => isAmong(templates, each)) };
}

/** Whether a parameter can go into a pattern. One that may take an ARN as well must show that it holds a name. */
function holdsName(name: string, mustShow: boolean, input: CallInput, { locator, texts }: Reads): boolean {
  return input.find(`${name}.*`, ALWAYS).every(({ value }) => {
    const shown = texts.preview(String(value));
    if (/arns?$/i.test(name)) return !mustShow || !isAtRunTime(value);
    if (shown.startsWith('arn:')) return false;
    if (!mustShow && /(name|id)s?$/i.test(name)) return true;

    const referred = locator.resourceNamedBy(texts.leadingName(shown)?.name ?? '');
    const returnsName =
      referred && shown === texts.flatten({ Ref: referred.id }) && locator.kindOf(referred)?.returns?.Name === 'Ref';
    return isAtRunTime(value) ? !mustShow : !texts.startsOpen(shown) || !!returnsName;
  });
}

/** The parameters have the names that IAM's reference gives the parts of the ARN. */
function byName(template: ArnTemplate, parameters: string[], action: IamAction): ParameterMatch | undefined {
  const isOnlyType = action.takes.filter(({ isRequired }) => isRequired).every((each) => each.template === template);
  const whole = parameterFor(template, undefined, parameters, isOnlyType);
  if (whole) return { need: onPattern('%{Part0}', [whole], action), gives: [template] };

  const names = variablesOf(template).map((variable) => parameterFor(template, variable, parameters, isOnlyType));
  if (names.length === 0 || !names.every((name) => name !== undefined)) return undefined;

  let count = 0;
  const head = patternOf(template, 0).split(':', 5).join(':');
  const resource = template
    .split(':')
    .slice(5)
    .join(':')
    .replace(/\$\{[^}]*\}/g, () => `%{Part${count++}}`);
  return { need: onPattern(`${head}:${resource}`, names, action), gives: [template] };
}

/** AWS's APIs end a parameter that names a resource in one of these, but for a few that are bare nouns. */
const NAMING = /(name|id|identifier|arn|url)s?$|^(bucket|cluster|service|repository|database|resource)s?$/i;

const namesResource = (parameter: string): boolean => NAMING.test(parameter);

const wordOf = (text: string) =>
  text
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '')
    .replace(/s$/, '');

/**
 * The parameter that holds one variable of an ARN, or with no `variable` the whole ARN. A bare `Name` counts only where
 * the action is about that one type.
 */
function parameterFor(
  template: ArnTemplate,
  variable: string | undefined,
  parameters: string[],
  isOnlyType: boolean,
): string | undefined {
  const noun = wordOf(literalsOf(template).findLast((literal) => /\w/.test(literal)) ?? '');
  const isLast = variable === undefined || template.endsWith(`\${${variable}}`);
  const ending = variable === undefined ? 'arn' : /(name|id)$/i.exec(variable)?.[1]?.toLowerCase();

  const stem = variable?.toLowerCase().replace(/(name|id)$/, '');
  const words = variable === undefined ? [] : [variable, `${stem}identifier`, `${stem}`].map(wordOf);
  if (ending && isLast) words.push(noun + ending, ...(isOnlyType ? [ending, `resource${ending}`] : []));
  for (const word of words) {
    const found = parameters.find((name) => wordOf(name) === word);
    if (found) return found;
  }
  return undefined;
}
