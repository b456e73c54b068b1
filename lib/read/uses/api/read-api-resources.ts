import { REST_API, V2_API } from '../../../catalog/services/api-gateway';
import { append, flatMap, type NonEmpty } from '../../../support/collections';
import { ALWAYS, type Guard } from '../../../support/conditions/guard';
import { asObject, type Json } from '../../../support/json';
import { type Branch, branchesOf } from '../../template/branches';
import { branchesAt, rootBranch } from '../../template/catalog-paths';
import { isGiven } from '../../template/intrinsics';
import { forEachReference } from '../../template/references';
import type { Resource, Stack } from '../../template/stack';
import type { Named, Use, UseContext } from '../use';
import { ANY_ROUTE, functionUses, routeOfKey, routeOfPath } from './function-uses';
import { type ApiBinding, integrationUses } from './integration-uses';

type Reads = Pick<UseContext, 'stack' | 'texts'>;

/** Resources that are each other's parents would never end, and each `Fn::If` among them doubles the paths. */
const MAX_STEPS = 64;

/** The uses of an `AWS::ApiGateway::Method`. */
export function readMethod(method: Resource, context: UseContext): Use[] {
  const { properties } = method;
  return flatMap(branchesAt(rootBranch(properties), 'Integration', context.texts), ({ value, guard, path }) => {
    const written = asObject(value);
    const integration = {
      type: written.Type,
      uri: written.Uri,
      method: written.IntegrationHttpMethod,
      credentials: written.Credentials,
      parameters: written.RequestParameters,
      templates: written.RequestTemplates,
    };
    const binding: ApiBinding = {
      api: { value: properties.RestApiId ?? '', type: REST_API, named: 'name' },
      role: { spec: 'Integration.Credentials', path: [...path, 'Credentials'] },
      takesArn: false,
      routes: () => routesOf(method, guard, context),
    };
    const base = { resource: method, path: [...path, 'Uri'], label: 'Integration.Uri', guard };
    return integrationUses(base, integration, binding, context);
  });
}

function routesOf({ properties }: Resource, under: Guard, context: Reads): Branch<string>[] {
  const { texts } = context;
  return flatMap(branchesOf(properties.HttpMethod ?? 'ANY', under), (method) =>
    pathsOf(properties.ResourceId, method.guard, { steps: MAX_STEPS }, context).map(({ value, guard }) => ({
      value: routeOfPath(texts.flatten(method.value), value === '*' ? '/*' : value || '/'),
      guard,
    })),
  );
}

/** The path of an `AWS::ApiGateway::Resource`. It is empty for the root, and starts with `*` below one of another stack. */
function pathsOf(id: Json | undefined, under: Guard, budget: { steps: number }, context: Reads): Branch<string>[] {
  const { stack, texts } = context;
  return flatMap(branchesOf(id ?? '', under), ({ value, guard }) => {
    const name = texts.leadingName(texts.flatten(value))?.name ?? '';
    if (name.endsWith('.RootResourceId')) return [{ value: '', guard }];

    const resource = stack.referredTo(name);
    if (resource?.type !== 'AWS::ApiGateway::Resource' || budget.steps-- <= 0) return [{ value: '*', guard }];

    const { ParentId, PathPart = '*' } = resource.properties;
    return flatMap(branchesOf(PathPart, guard), (part) =>
      pathsOf(ParentId, part.guard, budget, context).map((parent) => ({
        value: `${parent.value}/${partOf(part.value, context)}`,
        guard: parent.guard,
      })),
    );
  });
}

/** A parameter may hold `{id}` too. */
function partOf(part: Json, { texts }: Reads): string {
  const text = texts.flatten(part);
  return texts.preview(text).includes('{') ? '*' : text;
}

type Routes = Map<Resource | undefined, NonEmpty<Branch<string>>>;

const routesByStack = new WeakMap<Stack, Routes>();

/** The uses of an `AWS::ApiGatewayV2::Integration`, of an HTTP or a WebSocket API. */
export function readIntegration(resource: Resource, context: UseContext): Use[] {
  const { properties } = resource;
  const integration = {
    type: properties.IntegrationType,
    uri: properties.IntegrationUri,
    subtype: properties.IntegrationSubtype,
    method: properties.IntegrationMethod,
    credentials: properties.CredentialsArn,
    parameters: properties.RequestParameters,
    templates: properties.RequestTemplates,
  };
  const binding: ApiBinding = {
    api: { value: properties.ApiId ?? '', type: V2_API, named: 'name' },
    role: { spec: 'CredentialsArn', path: ['CredentialsArn'] },
    takesArn: context.locator.locate(properties.ApiId ?? '').resource?.properties.ProtocolType !== 'WEBSOCKET',
    // The routes of an integration that has none here are in another stack.
    routes: () => routesByIntegration(context).get(resource) ?? [{ value: ANY_ROUTE, guard: ALWAYS }],
  };

  const label = integration.subtype === undefined ? 'IntegrationUri' : 'IntegrationSubtype';
  const base = { resource, path: [label], label, guard: ALWAYS, givenBySam: !!resource.owner };
  return integrationUses(base, integration, binding, context);
}

function routesByIntegration({ stack, texts }: Pick<UseContext, 'stack' | 'texts'>): Routes {
  const known = routesByStack.get(stack);
  if (known) return known;

  const routes: Routes = new Map();
  for (const route of stack.ofType('AWS::ApiGatewayV2::Route')) {
    for (const target of branchesOf(route.properties.Target, route.guard)) {
      for (const { value, guard } of branchesOf(route.properties.RouteKey, target.guard)) {
        const pattern = { value: routeOfKey(value, texts), guard };
        forEachReference(target.value, (name) => append(routes, stack.referredTo(name), pattern));
      }
    }
  }
  routesByStack.set(stack, routes);
  return routes;
}

const REST = { type: REST_API, api: 'RestApiId', credentials: 'AuthorizerCredentials' };
const V2 = { type: V2_API, api: 'ApiId', credentials: 'AuthorizerCredentialsArn' };

/** The use of an authorizer resource that runs a function. */
export function readAuthorizer(resource: Resource, context: Reads): Use[] {
  const { id, properties, owner } = resource;
  const { type, api, credentials } = resource.type.includes('V2') ? V2 : REST;
  const actor: Named = { value: properties[api] ?? '', type, named: 'name' };
  const role = { spec: credentials, path: [credentials] };
  const givenBySam = !!owner && !isGiven(properties[credentials]);
  const route = `authorizers/${context.texts.flatten({ Ref: id })}`;

  return flatMap(branchesAt(rootBranch(properties), 'AuthorizerUri', context.texts), ({ value, guard, path }) => {
    const base = { resource, path, label: 'AuthorizerUri', guard, actor, role, givenBySam };
    return functionUses(base, { address: value, mayBeArn: false, route }, context);
  });
}
