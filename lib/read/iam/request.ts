import type { Json, JsonObject } from '../../support/json';
import { asList, isObject } from '../../support/json';
import type { Spelling } from '../../support/spelling';
import { inLowerCase, keyOf, unknown } from '../../support/spelling';
import type { Truth } from '../../support/truth';
import { allOf, either, every, not, some } from '../../support/truth';
import { equals, matches } from '../../support/wildcards';
import type { Role } from '../identity/identity';
import { functionOf, isGiven, returnValue } from '../template/intrinsics';
import type { Assumptions, Scope } from './scope';
import type { WrittenPrincipal, WrittenStatement } from './statements';
import type { Written } from './written';

export type Principal = { role: Role } | { service: Json };

/** May this principal take this action on this resource? Values are expressions of the template. */
export interface AccessRequest extends Assumptions {
  principal: Principal;
  /** With its service's prefix. A wildcard asks for all the actions that it matches. */
  action: string;
  /** An ARN. With a wildcard, the answer is true if all that it matches are allowed, and false if none is. */
  resource: Json;
  /** The condition keys that are known, such as `aws:SourceArn`. `null` is a key that the request does not have. */
  keys?: Record<string, Json>;
}

/** The request's own condition keys, and those that follow from who makes it. */
export function keysOf({ principal, keys = {} }: AccessRequest): RequestKeys {
  const all = Object.entries({ 'aws:SecureTransport': 'true', ...keysOfPrincipal(principal), ...keys });
  return new Map(all.map(([key, value]) => [key.toLowerCase(), value]));
}

function keysOfPrincipal(principal: Principal): Record<string, Json> {
  if ('service' in principal) return { 'aws:PrincipalIsAWSService': 'true', 'aws:PrincipalOrgID': null };

  const { resource, isForeign } = principal.role;
  return {
    'aws:PrincipalIsAWSService': 'false',
    // A topic's default policy tests this key, which only a service sends.
    'aws:SourceOwner': null,
    ...(resource && { 'aws:PrincipalArn': returnValue(resource.id, 'Arn') }),
    ...(!isForeign && { 'aws:PrincipalAccount': { Ref: 'AWS::AccountId' } }),
  };
}

/** A request, read under its assumptions. */
export interface Question {
  /** In lower case. */
  action: string;
  resource: Spelling;
  keys: RequestKeys;
  scope: Scope;
}

/** Whether a statement is about this action on this resource, whoever its principal is. */
export function statementApplies(statement: WrittenStatement, question: Question): Truth {
  const { scope, keys } = question;
  const { actions, isNotAction, resources, isNotResource, condition, guard } = statement;

  return allOf(
    () => isListed(actions, isNotAction, scope, ({ value }) => actionMatches(value, question)),
    () => scope.holds(guard),
    () => isListed(resources, isNotResource, scope, ({ value }) => resourceMatches(value, question)),
    () => !condition || conditionHolds(condition, keys, scope),
  );
}

export function isListed<Item extends Written>(
  items: Item[],
  isNegated: boolean,
  scope: Scope,
  test: (item: Item) => Truth,
): Truth {
  const truth = some(items, (item) =>
    allOf(
      () => test(item),
      () => scope.holds(item.guard),
    ),
  );
  return isNegated ? not(truth) : truth;
}

/** A mapping or a parameter may give a list. Which list it is may not be known, and then neither is the answer. */
function resourceMatches(written: Json, { resource, scope }: Question): Truth {
  const truths = scope
    .listsOf(written)
    .map(({ value }) => some(asList(value), (item) => scope.decide(matches, scope.spell(item), resource)));
  return truths.every((truth) => truth === truths[0]) ? truths[0] : undefined;
}

function actionMatches(written: Json, { action, scope }: Question): Truth {
  // A managed policy may list thousands of actions, nearly all of other services.
  const plainStart = typeof written === 'string' ? /^[\w-]+:/.exec(written)?.[0].toLowerCase() : undefined;
  if (plainStart && !action.startsWith(plainStart) && !action.startsWith('*')) return false;

  return matches(inLowerCase(scope.spell(written)), action);
}

/** Whether a statement's principal is this very role or service, or anyone. */
export function namesPrincipal({ type, value }: WrittenPrincipal, principal: Principal, scope: Scope): Truth {
  const written = scope.spell(value);
  if (written.length === 1 && written[0] === '*') return true;
  if ('service' in principal) {
    return type === 'Service' && scope.decide(isService, written, scope.spell(principal.service));
  }
  return type === 'AWS' && scope.decide(equals, written, spellRoleArn(principal.role, scope));
}

/** Whether it is the stack's account, which leaves the decision to that account's own policies. */
export function namesAccount({ type, value }: WrittenPrincipal, scope: Scope): Truth {
  const isWritten = (text: string) => scope.decide(equals, scope.spell(value), scope.spell({ 'Fn::Sub': text }));
  return type === 'AWS' && either(isWritten('${AWS::AccountId}'), isWritten('arn:aws:iam::${AWS::AccountId}:root'));
}

function spellRoleArn({ resource, name }: Role, scope: Scope): Spelling {
  if (resource) return scope.spell(returnValue(resource.id, 'Arn'));
  const start = scope.spell({ 'Fn::Sub': 'arn:aws:iam::${AWS::AccountId}:role/' });
  return [...start, unknown('path', 'plain', ':'), ...scope.spell(name)];
}

const isService = (written: Spelling, service: Spelling) => equals(asService(written), asService(service));

const REGION = /^[a-z]{2,4}(-[a-z]+)+-\d$/;

/** `logs.eu-west-1.amazonaws.com` and `logs.amazonaws.com` are one service. */
export function asService(service: Spelling): Spelling {
  const labels: Spelling[] = [[]];
  for (const part of inLowerCase(service)) {
    labels.push(part === '.' ? [] : [...(labels.pop() ?? []), part]);
  }

  const isRegion = (label: Spelling) =>
    keyOf(label) === keyOf([unknown('AWS::Region', 'plain')]) || REGION.test(keyOf(label));
  const kept = labels.filter((label) => !isRegion(label) && label.join('') !== 'cn');
  return kept.flatMap((label) => ['.', ...label]).slice(1);
}

/** The request's values by the lower-case names of their keys. `null` is a key that it does not have. */
export type RequestKeys = ReadonlyMap<string, Json>;

const ignoringCase = (written: Spelling, value: Spelling) => equals(inLowerCase(written), inLowerCase(value));

/** `ArnEquals` takes wildcards just as `ArnLike` does. */
const COMPARISONS = new Map<string, (written: Spelling, value: Spelling) => Truth>([
  ['StringEquals', equals],
  ['StringEqualsIgnoreCase', ignoringCase],
  ['StringLike', matches],
  ['ArnEquals', matches],
  ['ArnLike', matches],
  ['Bool', ignoringCase],
]);

const OPERATOR = /^(?:(ForAnyValue|ForAllValues):)?(\w+?)(IfExists)?$/;

/** Whether the `Condition` of a statement holds for a request. */
function conditionHolds(condition: JsonObject, keys: RequestKeys, scope: Scope): Truth {
  return every(Object.entries(condition), ([operator, written]) => {
    const tests = scope.chosen(written);
    if (!isGiven(tests)) return true;
    if (!isObject(tests) || functionOf(tests)) return undefined;

    return every(Object.entries(tests), ([key, values]) => {
      const listed = scope.chosen(values);
      return isGiven(listed) ? testHolds(operator, listed, keys.get(key.toLowerCase()), scope) : true;
    });
  });
}

function testHolds(operator: string, listed: Json, value: Json | undefined, scope: Scope): Truth {
  if (value === undefined) return undefined;

  const [, quantifier, name = '', ifExists] = OPERATOR.exec(operator) ?? [];
  const written = [listed].flat().map((each) => scope.chosen(each));
  const spellings = written.filter(isGiven).map((each) => scope.spell(each));
  if (name === 'Null') return some(spellings, (each) => ignoringCase(each, [...String(value === null)]));

  const isNegated = name.includes('Not');
  if (value === null) return !!ifExists || (quantifier ? quantifier === 'ForAllValues' : isNegated);

  const compare = COMPARISONS.get(name.replace('Not', ''));
  const isListed = compare && some(spellings, (each) => scope.decide(compare, each, scope.spell(value)));
  return isNegated ? not(isListed) : isListed;
}
