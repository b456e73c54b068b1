import { append } from '../../../support/collections';
import { asObject, type Json, type JsonObject, own } from '../../../support/json';
import { functionOf } from '../../template/intrinsics';
import { refersTo } from '../../template/references';
import { invocation, routeArn } from '../iam';
import { addPermission, addStartingRole, idIn, type SamEvent } from './event';

const ANY_METHOD = 'x-amazon-apigateway-any-method';
const DEFAULT_ROUTE = '$default';

interface ServingApi {
  id: string;
  reference: Json;
  sam: JsonObject;
  /** SAM writes no route into a plain `AWS::ApiGateway::RestApi`, and still makes the permission. */
  isPlain: boolean;
}

export function addRestRoute(event: SamEvent): void {
  const { expansion, id, properties, invoked } = event;
  const api = apiOf(event, properties.RestApiId, 'ServerlessRestApi');
  const isWrittenBySam = hasNoDefinition(api) || !!api.sam.MergeDefinitions;
  // A body that is included from elsewhere is likely to name the function too.
  if (isWrittenBySam || functionOf(api.sam.DefinitionBody)) writeRoute(event, api);

  const route = recordRoute(event, api, isWrittenBySam ? invokeRoleOf(event, api) : undefined);
  const permission = invocation({ Ref: invoked.id }, 'apigateway', routeArn(api.reference, route));
  const stage = typeof api.sam.StageName === 'string' ? api.sam.StageName : 'Stage';
  if (/^[A-Za-z0-9]+$/.test(stage)) expansion.add(`${id}Permission${stage}`, 'AWS::Lambda::Permission', permission);
  else expansion.addHashed(`${id}Permission`, 'AWS::Lambda::Permission', permission);
}

export function addHttpRoute(event: SamEvent): void {
  const api = apiOf(event, event.properties.ApiId, 'ServerlessHttpApi');
  const { method, path } = routeOf(event.properties);
  if (!api.isPlain && !api.sam.DefinitionUri && !writtenIntegration(api, path, method)) writeRoute(event, api);

  const SourceArn = routeArn(api.reference, recordRoute(event, api));
  // The permission of a default route covers all routes, so SAM leaves out the others.
  if (path === DEFAULT_ROUTE || !servesDefaultRoute(event, api)) addPermission(event, 'apigateway', { SourceArn });
}

export function addMachineRoute(event: SamEvent): void {
  const api = apiOf(event, event.properties.RestApiId, 'ServerlessRestApi');
  const role = addStartingRole(event, 'apigateway');
  if (!hasNoDefinition(api)) return;

  writeRoute(event, api);
  event.expansion.writeInto(api.id, role);
}

function apiOf({ expansion }: SamEvent, named: Json | undefined, implicitId: string): ServingApi {
  const id = idIn(named) ?? implicitId;
  if (id === implicitId) append(expansion.common.implicitApis, id, expansion);

  const declared = expansion.stack.get(id);
  const isPlain = !!declared && !declared.samProperties;
  const sam = declared ? (declared.samProperties ?? {}) : expansion.common.implicitSettings(id);
  return { id, reference: named ?? { Ref: id }, sam, isPlain };
}

const hasNoDefinition = ({ sam, isPlain }: ServingApi) => !isPlain && !sam.DefinitionBody && !sam.DefinitionUri;

/** Under IAM authorization, SAM has the API invoke the function with `InvokeRole`. */
function invokeRoleOf({ properties }: SamEvent, { sam }: ServingApi): Json | undefined {
  if (!properties.Auth && !sam.Auth) return undefined;

  const [ofEvent, ofApi] = [asObject(properties.Auth), asObject(sam.Auth)];
  const authorizer = Object.keys(ofEvent).length > 0 ? ofEvent.Authorizer : ofApi.DefaultAuthorizer;
  const role = authorizer === 'AWS_IAM' ? ofEvent.InvokeRole || ofApi.InvokeRole : undefined;
  return !role || role === 'CALLER_CREDENTIALS' || role === 'NONE' ? undefined : role;
}

/** SAM writes the integration into the API's body. */
function writeRoute({ expansion, properties, invoked }: SamEvent, api: ServingApi): void {
  expansion.order(api.id, invoked.id);
  expansion.writeInto(api.id, properties.Auth);
}

function routeOf({ Method, Path }: JsonObject): { method: string; path: string } {
  const method = typeof Method === 'string' && Method !== ANY_METHOD ? Method.toUpperCase() : 'ANY';
  return { method, path: typeof Path === 'string' && Path !== '' ? Path : DEFAULT_ROUTE };
}

/** Returns the route as its permission names it, after the API's ID. */
function recordRoute({ expansion, properties, invoked }: SamEvent, api: ServingApi, role?: Json): string {
  const pattern = patternOf(properties);
  append(expansion.stack.samRoutes, api.id, { pattern, target: invoked.arn, role, guard: expansion.source.guard });
  return pattern;
}

function patternOf(properties: JsonObject): string {
  const { method, path } = routeOf(properties);
  if (method === 'ANY' && path === `/${DEFAULT_ROUTE}`) return `*${path}`;

  const pattern = path === DEFAULT_ROUTE ? '' : path.replace(/(.)\/$/, '$1').replace(/\{[\w.-]+\+?\}/g, '*');
  return `*/${method === 'ANY' ? '*' : method}${pattern}`;
}

function writtenIntegration({ sam }: ServingApi, path: string, method: string): Json | undefined {
  const steps = [
    'paths',
    path,
    method === 'ANY' ? ANY_METHOD : method.toLowerCase(),
    'x-amazon-apigateway-integration',
  ];
  return steps.reduce<Json | undefined>(own, sam.DefinitionBody);
}

function servesDefaultRoute({ expansion: { source }, invoked }: SamEvent, api: ServingApi): boolean {
  // SAM looks for the function's own ARN in the body, and so finds no alias.
  if (invoked.id !== source.id || api.sam.DefinitionUri) return false;

  const written = writtenIntegration(api, DEFAULT_ROUTE, 'ANY');
  if (written) return refersTo(asObject(written).uri, source.id);

  return Object.values(asObject(source.samProperties?.Events)).some((event) => {
    const { Type, Properties } = asObject(event);
    const { method, path } = routeOf(asObject(Properties));
    const isSameApi = (idIn(asObject(Properties).ApiId) ?? 'ServerlessHttpApi') === api.id;
    return Type === 'HttpApi' && isSameApi && path === DEFAULT_ROUTE && method === 'ANY';
  });
}
