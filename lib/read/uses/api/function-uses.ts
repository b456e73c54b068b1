import { allow, FUNCTION } from '../../../catalog/terms';
import type { Reach } from '../../../catalog/use-spec';
import { quote } from '../../../support/diagnostics/wording';
import type { Json } from '../../../support/json';
import { branchesOf } from '../../template/branches';
import { pieces } from '../../template/cut-text';
import { Texts } from '../../template/texts';
import type { Use, UseContext } from '../use';

/** Where a use is stated, and who acts for it. */
export type UseBase = Pick<Use, 'resource' | 'path' | 'label' | 'guard' | 'actor' | 'role' | 'givenBySam'>;

export interface Invocation {
  /** An invocation URI, which is no `Fn::If`. */
  address: Json;
  /** An HTTP API also takes the function's ARN alone. */
  mayBeArn: boolean;
  /** The pattern of the routes that invoke it, as flattened text. */
  route: string;
}

const INVOCATION_URI = /^arn:[^:]*:apigateway:[^:]*:lambda:path\/\/?[\d-]+\/functions\/([^/]+)/;
const STAGE_VARIABLE = '${stageVariables.';

const INVOKE: Reach = { type: FUNCTION, pushes: true, access: { statements: [allow('lambda', 'InvokeFunction')] } };

export const isInvocationUri = (shown: string): boolean => INVOCATION_URI.test(shown);

/** An API invokes a function with the role in `base`, or else by a permission of the function. */
export function functionUses(base: UseBase, invocation: Invocation, { texts }: Pick<UseContext, 'texts'>): Use[] {
  const values = { Qualifier: texts.expression(invocation.route) };

  return branchesOf(functionIn(invocation, texts), base.guard).map(({ value: target, guard }): Use => {
    const text = texts.flatten(target);
    const shown = texts.preview(text);
    if (shown.includes(STAGE_VARIABLE)) return chosenByStage({ ...base, guard }, text, texts);
    if (shown.includes('${')) return withUnfilledVariable({ ...base, guard }, text, texts);

    const isName = !Texts.hasUnknowns(text) && !text.startsWith('arn:');
    return { ...base, guard, target, reaches: [isName ? { ...INVOKE, named: 'name' } : INVOKE], values };
  });
}

function functionIn({ address, mayBeArn }: Invocation, texts: Texts): Json | undefined {
  const text = texts.flatten(address);
  const written = INVOCATION_URI.exec(text)?.[1];
  if (written !== undefined) return texts.expression(written);

  const shown = texts.preview(text);
  if (/^https?:/.test(shown)) return undefined;
  if (mayBeArn && !isInvocationUri(shown)) return address;

  // A URI from an import or a parameter has the function's ARN between its third and fourth slash.
  return isInvocationUri(shown) || texts.startsOpen(shown) ? pieces(address, '/', 3, 4) : address;
}

/** A connector to the function, or to any function where the variable is part of its name, stands in for the use. */
function chosenByStage(base: UseBase, text: string, texts: Texts): Use {
  const [, unqualified] = /^(.*(?<!:function)):\$\{stageVariables\.\w+\}$/.exec(text) ?? [];
  const isAliasOnly = unqualified !== undefined && !unqualified.includes(STAGE_VARIABLE);
  const unreadable = {
    cause: `a stage variable chooses the ${isAliasOnly ? 'alias' : 'function'}`,
    actions: ['lambda:InvokeFunction'],
    fix: 'Connect the API, or the role in its credentials if it has any, to each function or alias that a stage names.',
  };
  const naming = isAliasOnly ? { target: texts.expression(unqualified) } : { reachesAnything: true };
  return { ...base, ...naming, reaches: [INVOKE], unreadable };
}

/** `Fn::Sub` was forgotten, or the text stands in a file that CloudFormation does not read. */
function withUnfilledVariable(base: UseBase, text: string, texts: Texts): Use {
  const cause = `nothing fills in the variable in ${quote(texts.inWords(text))}`;
  const fix = 'Write the URI with Fn::Sub. For that, a document in a file must be included with AWS::Include.';
  return { ...base, reaches: [INVOKE], unreadable: { cause, actions: [], fix } };
}

/** Each pattern is what a Lambda permission's `SourceArn` has after the API's ID. It admits every stage. */
export const ANY_ROUTE = '*';
export const ANY_AUTHORIZER = 'authorizers/*';

const DEFAULT_ROUTE = '$default';

/** `path` starts with a slash, or with `*` where its start is not known. */
export function routeOfPath(method: string, path: string): string {
  if (path === DEFAULT_ROUTE || path === `/${DEFAULT_ROUTE}`) return `*/${DEFAULT_ROUTE}`;

  const verb = method.toUpperCase() === 'ANY' || Texts.hasUnknowns(method) ? '*' : method.toUpperCase();
  return `*/${verb}${path.replace(/(.)\/$/, '$1').replace(/\{[^{}]*\}/g, '*')}`;
}

/** For `GET /orders/{id}` of an HTTP API, and for `$connect` or `send` of a WebSocket API. */
export function routeOfKey(key: Json, texts: Texts): string {
  const text = texts.flatten(key);
  const [, method, path] = /^(\S+) +(\S+)$/.exec(text) ?? [];
  if (method !== undefined && path !== undefined) return routeOfPath(method, path);

  // A key that is computed may hold a method, a space and braces, none of which the ARN has.
  return Texts.hasUnknowns(text) ? ANY_ROUTE : `*/${text}`;
}
