import { SUBTYPE_LISTS, SUBTYPE_SERVICES } from '../../../catalog/api-integrations';
import { renderPattern } from '../../../catalog/pattern';
import { flatMap } from '../../../support/collections';
import { both, type Guard, isPossible } from '../../../support/conditions/guard';
import { quote } from '../../../support/diagnostics/wording';
import { asObject, type Json, own } from '../../../support/json';
import { alternativesOf, type Branch, branchesOf } from '../../template/branches';
import { ifOperands, isGiven } from '../../template/intrinsics';
import type { Texts } from '../../template/texts';
import { AT_RUN_TIME } from '../calls/run-time-text';
import { sdkCallUses } from '../calls/sdk-calls';
import type { Named, Use, UseContext, UsedRole } from '../use';
import { functionUses, isInvocationUri, type UseBase } from './function-uses';
import { type HttpRequest, type RequestCall, requestCalls } from './request-calls';

type Reads = Pick<UseContext, 'catalog' | 'locator' | 'texts'>;

/** What a REST method, an integration resource and an OpenAPI operation all say, each under its own names. */
export interface ApiIntegration {
  type: Json | undefined;
  uri: Json | undefined;
  subtype?: Json | undefined;
  method: Json | undefined;
  credentials: Json | undefined;
  parameters: Json | undefined;
  templates: Json | undefined;
}

/** How the integration is part of its API. */
export interface ApiBinding {
  /** Missing where the API states the integration itself. */
  api?: Named;
  /** The place of its role, which may be empty. */
  role: UsedRole;
  /** An HTTP API also takes a function's ARN as the URI. */
  takesArn: boolean;
  /** The patterns of the routes that lead to it. */
  routes: () => Branch<string>[];
}

const NEEDS_NO_ACCESS = ['mock', 'http', 'http_proxy'];

export function integrationUses(
  base: UseBase,
  integration: ApiIntegration,
  binding: ApiBinding,
  context: Reads,
): Use[] {
  const { texts } = context;
  const shown = (value: Json | undefined) => texts.preview(texts.flatten(value ?? ''));
  const type = shown(integration.type).toLowerCase();
  if (NEEDS_NO_ACCESS.includes(type)) return [];

  return flatMap(guardsOfOwnIdentity(integration.credentials, base.guard, texts), (own) => {
    const withRole = { ...base, guard: own, role: binding.role };
    if (isGiven(integration.subtype)) return subtypeUses(withRole, integration, context);

    return flatMap(branchesOf(integration.uri, own), ({ value: uri, guard }) => {
      const address = shown(uri);
      if (/^https?:/.test(address)) return [];

      const isFunction = isInvocationUri(address) || (type === 'aws_proxy' && !/^arn:[^:]*:apigateway:/.test(address));
      if (!isFunction) return serviceUses({ ...withRole, guard }, uri, integration, context);

      // A connector may yet give a method its role. A document's made role is only for the operations that need one.
      const role = binding.api || isGiven(integration.credentials) ? binding.role : undefined;
      return flatMap(binding.routes(), (route) => {
        const pushing = { ...base, guard: both(guard, route.guard), actor: binding.api, role };
        return functionUses(pushing, { address: uri, mayBeArn: binding.takesArn, route: route.value }, context);
      });
    });
  });
}

/** Stands for the caller's own identity, which is none of the stack's business. */
const CALLER = /^arn:[^:]*:iam::\*:user\/\*$/;

export const namedRole = (credentials: Json | undefined): UsedRole | undefined =>
  isGiven(credentials) ? { value: credentials } : undefined;

/** The guards under which an integration acts as the API or with a role, and not as its caller. */
function guardsOfOwnIdentity(credentials: Json | undefined, guard: Guard, texts: Texts): Guard[] {
  const choices = alternativesOf({ value: credentials, guard, path: [] });
  const own = choices.filter(({ value }) => value === undefined || !CALLER.test(texts.preview(texts.flatten(value))));
  return own.length === choices.length ? [guard] : own.map((choice) => both(guard, choice.guard)).filter(isPossible);
}

const FROM_REQUEST = /\$\{?(?:request|context|stageVariables)\..*/s;

/** What an integration of the type `AWS` needs, for each of its mapping templates. */
function serviceUses(base: UseBase, uri: Json, integration: ApiIntegration, context: Reads): Use[] {
  return flatMap(choicesOf(integration.method, base.guard), (method) =>
    flatMap(choicesOf(integration.parameters, method.guard), (parameters) =>
      flatMap(templatesOf(integration.templates, parameters.guard), ({ value: template, guard }) =>
        templateUses(
          { ...base, guard },
          { uri, method: method.value, parameters: parameters.value, template },
          context,
        ),
      ),
    ),
  );
}

function templateUses(base: UseBase, request: Omit<HttpRequest, 'extent'>, context: Reads): Use[] {
  const { texts } = context;
  const calls = requestCalls({ ...request, extent: 'all' }, texts);
  if (!calls) return [unread(base, `${quote(texts.show(request.uri))} does not show which service it calls`)];

  const usesOf = (some: RequestCall[]) => flatMap(some, (call) => usesOfCall(base, call, context));
  const certain = requestCalls({ ...request, extent: 'certain' }, texts) ?? [];
  if (JSON.stringify(certain) === JSON.stringify(calls)) return usesOf(calls);

  // Without its IndexName, say, a query goes to the table itself. Without its table, it only fails.
  return [...usesOf(calls), ...usesOf(certain).filter(({ unreadable }) => !unreadable)];
}

/** What an HTTP API's `IntegrationSubtype`, such as `SQS-SendMessage`, needs. */
function subtypeUses(base: UseBase, { subtype, parameters }: ApiIntegration, context: Reads): Use[] {
  const { texts } = context;
  return flatMap(branchesOf(subtype, base.guard), ({ value, guard: under }) => {
    const [name, word, operation] = /^(\w+)-(\w+)$/.exec(texts.flatten(value)) ?? [];
    if (!name || !word || !operation)
      return [unread({ ...base, guard: under }, `${quote(texts.show(value))} is no subtype`)];

    const service = String(own(SUBTYPE_SERVICES, word.toLowerCase()) ?? word.toLowerCase());
    const list = own(SUBTYPE_LISTS, name.toLowerCase());
    return flatMap(choicesOf(parameters, under), ({ value: written, guard }) => {
      const fields = Object.fromEntries(
        Object.entries(asObject(written)).map(([key, each]) => [key, mappedValue(each, texts)]),
      );
      const input = list === undefined ? fields : { [String(list)]: [fields] };
      return requestUses({ ...base, guard }, { service, operation, input }, context);
    });
  });
}

const choicesOf = (value: Json | undefined, guard: Guard) => alternativesOf({ value, guard, path: [] });

function templatesOf(templates: Json | undefined, under: Guard): Branch<Json | undefined>[] {
  return flatMap(choicesOf(templates, under), ({ value, guard }) => {
    const written = Object.values(asObject(value));
    return written.length === 0 ? choicesOf(undefined, guard) : flatMap(written, (each) => choicesOf(each, guard));
  });
}

function mappedValue(value: Json, texts: Texts): Json {
  const operands = ifOperands(value);
  if (operands) return { 'Fn::If': [operands[0], mappedValue(operands[1], texts), mappedValue(operands[2], texts)] };
  return isGiven(value) ? texts.flatten(value).replace(FROM_REQUEST, AT_RUN_TIME) : null;
}

function usesOfCall(base: UseBase, { operation, input, ...call }: RequestCall, context: Reads): Use[] {
  if (operation !== undefined) return requestUses(base, { ...call, operation, input: input ?? AT_RUN_TIME }, context);

  const cause = `it does not show which action of ${context.texts.inWords(call.service)} it calls`;
  return [unread(base, cause, 'Name it in the URI, or as Action= in a mapping template.')];
}

function unread(base: UseBase, cause: string, fix = 'Write it as text, or with Fn::Sub.'): Use {
  return { ...base, reaches: [], unreadable: { cause, actions: [], fix } };
}

/** One request to an AWS service. The leaves of `input` are flattened text, or `Fn::If`. */
interface ServiceRequest {
  service: string;
  operation: string;
  input: Json;
  /** As flattened text. Missing where it is the API's own. */
  region?: string;
}

/** A request needs what the same call through the SDK does. */
function requestUses(base: UseBase, { service, operation, input, region }: ServiceRequest, context: Reads): Use[] {
  // Without the role, advice names the holder, which is right for a role that is yet to be made too.
  const { role, ...place } = base;
  const uses = sdkCallUses({ ...place, isInText: true }, `${service.replaceAll('-', '')}:${operation}`, input, context);
  return uses.map((use) => ({ ...use, role, target: region ? inRegion(use, region, context) : use.target }));
}

/** A name in a request means the resource in the region that the URI calls. */
function inRegion({ target, reaches }: Use, Region: string, { catalog, locator, texts }: Reads): Json | undefined {
  if (target === undefined || !locator.isForeign({ Region: texts.preview(Region) }, 'Region')) return target;

  const pattern = catalog.kindOf(reaches[0]?.type ?? '')?.arn;
  const isName = !locator.referredBy(target, undefined) && !/^(arn|https):/.test(texts.preview(texts.flatten(target)));
  if (!isName || !pattern?.includes('%{Region}')) return target;
  return renderPattern(pattern, { Name: target, Region: texts.expression(Region) }, 'Destination') ?? target;
}
