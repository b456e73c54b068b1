import { type CallNeed, passes, untargeted } from '../../../catalog/calls/call-need';
import { CALLERS_ACCESS } from '../../../catalog/calls/callers-access';
import { SDK_CALLS } from '../../../catalog/calls/sdk-calls';
import { IAM_ACTIONS, IAM_PREFIXES, TAKE_TOKENS } from '../../../catalog/calls/sdk-names';
import { findAction, iamPrefixes } from '../../../catalog/derived/iam-actions';
import { quote } from '../../../support/diagnostics/wording';
import type { Json } from '../../../support/json';
import type { Unreadable, Use, UseContext } from '../use';
import { CallInput } from './call-input';
import { BY_HAND, type CallSite, callUses, unreadableUse } from './call-uses';
import { namedResources } from './named-resources';

type Reads = Pick<UseContext, 'catalog' | 'locator' | 'texts'>;

/** The uses of one call to an AWS API. `name` is `service:operation`, and `tree` its input as a plain tree. */
export function sdkCallUses(site: CallSite, name: string, tree: Json, context: Reads): Use[] {
  const input = new CallInput({ value: { Input: tree }, guard: site.guard, path: [] }, 'Input', context.texts);
  const needs = sdkNeeds(name, input, context);
  return 'cause' in needs ? [unreadableUse(site, needs)] : callUses({ site, input, needs }, context);
}

/** Their parameters name roles without passing them. */
const ABOUT_ROLES = ['iam', 'sts'];
const ROLE_PARAMETER = /role(arn)?$/i;
/** Parameters that hold the caller's own data. */
const PAYLOAD = /^(Input|Payload|Item|Key|Body|Message|Detail|Data|Record|Parameters|Arguments|Attributes|Tags)/i;

/** What a call through the SDK needs. `name` is `service:operation`, as Step Functions and Scheduler write it. */
export function sdkNeeds(name: string, input: CallInput, context: Reads): CallNeed[] | Unreadable {
  const [service = '', operation = ''] = name.toLowerCase().split(':');
  const listedPrefix = IAM_PREFIXES.get(service) ?? service;
  const listed = SDK_CALLS.get(`${listedPrefix}:${operation}`);
  if (listed) return listed;

  const prefix =
    IAM_PREFIXES.get(service) ?? iamPrefixes().find((each) => each.replaceAll('-', '') === service.replaceAll('-', ''));
  const action = prefix && findAction(`${prefix}:${IAM_ACTIONS.get(`${prefix}:${operation}`) ?? operation}`);
  if (!action) {
    return { cause: `no IAM action is known for ${quote(name)}`, actions: [], fix: `Check its spelling. ${BY_HAND}` };
  }

  const takesNone = action.needsNoResource || TAKE_TOKENS.includes(action.name);
  const found = takesNone
    ? [untargeted({ actions: [action.name], resources: ['*'] })]
    : namedResources(action, input, context);
  if ('cause' in found) return found;

  const needs = found.map((need) => ({ ...need, isDerived: true }));
  if (ABOUT_ROLES.includes(prefix)) return needs;
  return [...needs, ...(CALLERS_ACCESS.get(prefix) ?? []), ...rolePaths(input).map((path) => passes(path))];
}

/** A role that a call hands to the service stands among its parameters, or one level down. */
function rolePaths(input: CallInput): string[] {
  return input.names().flatMap((name) => {
    if (ROLE_PARAMETER.test(name)) return [name];
    const nested = PAYLOAD.test(name) ? [] : input.names(`${name}.*`).filter((each) => /rolearn$/i.test(each));
    return nested.map((each) => `${name}.*.${each}`);
  });
}
