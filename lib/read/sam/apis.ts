import { asObject, isObject, type Json, type JsonObject, shallowCopy } from '../../support/json';
import { addRestDomain, addV2Domain } from './api-domain';
import { type Expansion, type Properties, pick } from './expansion';
import { invocation, invocationUri, localArn, routeArn } from './iam';

const STAGE_SETTINGS = [
  'StageName',
  'Variables',
  'CacheClusterEnabled',
  'CacheClusterSize',
  'MethodSettings',
  'AccessLogSetting',
  'CanarySetting',
  'TracingEnabled',
];

/** What SAM writes into the body stays under SAM's names: `DefinitionBody`, `Auth`, `Cors` and so on. */
export function expandRestApi(expansion: Expansion, sam: JsonObject): JsonObject {
  const { id } = expansion.source;
  const RestApiId = { Ref: id };
  const deployment = expansion.addHashed(
    `${id}Deployment`,
    'AWS::ApiGateway::Deployment',
    { RestApiId },
    `${id}.Deployment`,
  );
  const settings = { RestApiId, DeploymentId: { Ref: deployment.id }, ...pick(sam, [...STAGE_SETTINGS, 'Tags']) };
  const stage = addStage(expansion, 'AWS::ApiGateway::Stage', sam.StageName, settings);

  const { UsagePlan, ...auth } = asObject(sam.Auth);
  addAuthorizerPermissions(expansion, auth, (each) => !expansion.isTrue(each.DisableFunctionDefaultPermissions));
  if (isObject(UsagePlan)) addUsagePlan(expansion.at('Auth', 'UsagePlan'), UsagePlan, stage);
  if (isObject(sam.Domain)) addRestDomain(expansion.at('Domain'), sam.Domain, stage);

  const properties = shallowCopy(sam, [...STAGE_SETTINGS, 'Domain', ...(sam.PropagateTags ? [] : ['Tags'])]);
  if (UsagePlan !== undefined) properties.Auth = auth;
  return properties;
}

function addUsagePlan(expansion: Expansion, { CreateUsagePlan, ...settings }: JsonObject, stage: string): void {
  const { stack, source } = expansion;
  const scope = expansion.settingOf(CreateUsagePlan);
  if (scope !== 'PER_API' && scope !== 'SHARED') return;

  const prefix = scope === 'SHARED' ? 'Serverless' : source.id;
  const [api, stageName] = [{ Ref: source.id }, { Ref: stage }];
  const parts = {
    UsagePlan: { ...settings, ApiStages: [{ ApiId: api, Stage: stageName }] },
    ApiKey: { Enabled: true, StageKeys: [{ RestApiId: api, StageName: stageName }] },
    UsagePlanKey: { KeyId: { Ref: `${prefix}ApiKey` }, KeyType: 'API_KEY', UsagePlanId: { Ref: `${prefix}UsagePlan` } },
  };
  for (const [part, properties] of Object.entries(parts)) {
    expansion.addShared(prefix + part, `AWS::ApiGateway::${part}`, properties);
    const added = stack.get(prefix + part);
    if (added) stack.addSynonym(`${source.id}.${part}`, added);
  }
  expansion.order(`${prefix}ApiKey`, `${prefix}UsagePlan`);
}

/** What SAM writes into the body stays under SAM's names: `DefinitionBody`, `Auth` and so on. */
export function expandHttpApi(expansion: Expansion, sam: JsonObject): JsonObject {
  const StageName = sam.StageName || '$default';
  const stage = addStage(
    expansion,
    'AWS::ApiGatewayV2::Stage',
    StageName === '$default' ? 'ApiGatewayDefault' : StageName,
    {
      ...pick(sam, [...V2_STAGE_SETTINGS, 'Tags']),
      ApiId: { Ref: expansion.source.id },
      StageName,
    },
  );

  addAuthorizerPermissions(expansion, sam.Auth, (each) => each.EnableFunctionDefaultPermissions === true);
  if (isObject(sam.Domain)) addV2Domain(expansion.at('Domain'), sam.Domain, stage);
  return shallowCopy(sam, [...V2_STAGE_SETTINGS, 'Domain']);
}

export function expandWebSocketApi(expansion: Expansion, sam: JsonObject): JsonObject {
  const StageName = sam.StageName ?? 'default';
  const stage = addStage(expansion, 'AWS::ApiGatewayV2::Stage', StageName === 'default' ? 'Default' : StageName, {
    ...pick(sam, V2_STAGE_SETTINGS),
    ApiId: { Ref: expansion.source.id },
    StageName,
  });

  for (const [key, route] of Object.entries(asObject(sam.Routes))) {
    const authorizer = key === '$connect' ? addAuthorizer(expansion.at('Auth'), asObject(sam.Auth)) : undefined;
    const id = addRoute(expansion.at('Routes', key), key, asObject(route), StageName, authorizer);
    if (sam.RouteSettings) expansion.order(stage, id);
  }

  if (isObject(sam.Domain)) addV2Domain(expansion.at('Domain'), sam.Domain, stage);
  return { ...shallowCopy(sam, [...V2_STAGE_SETTINGS, 'Domain', 'Routes', 'Auth']), ProtocolType: 'WEBSOCKET' };
}

/** Adds a route with its integration and permission, and returns its ID. */
function addRoute(
  expansion: Expansion,
  key: string,
  route: JsonObject,
  Stage: Json,
  AuthorizerId: Json | undefined,
): string {
  const { FunctionArn, IntegrationTimeout, ...settings } = route;
  const ApiId = { Ref: expansion.source.id };
  const word = key.replace('$', '');
  const prefix = expansion.source.id + word.charAt(0).toUpperCase() + word.slice(1).toLowerCase();

  const integration = expansion.add(`${prefix}Integration`, 'AWS::ApiGatewayV2::Integration', {
    ApiId,
    IntegrationType: 'AWS_PROXY',
    IntegrationUri: invocationUri(FunctionArn),
    TimeoutInMillis: IntegrationTimeout,
  });
  const sourceArn = localArn('execute-api', `\${ApiId}/\${Stage}/${key}`, { ApiId, Stage });
  expansion.add(`${prefix}Permission`, 'AWS::Lambda::Permission', invocation(FunctionArn, 'apigateway', sourceArn));

  const Target = { 'Fn::Join': ['/', ['integrations', { Ref: integration.id }]] };
  return expansion.add(`${prefix}Route`, 'AWS::ApiGatewayV2::Route', {
    ...settings,
    ApiId,
    RouteKey: key,
    Target,
    AuthorizerId,
  }).id;
}

/** Returns a reference to the authorizer, if `Auth` calls for one. */
function addAuthorizer(
  expansion: Expansion,
  { AuthType, AuthArn, InvokeRole, IdentitySource, Name }: JsonObject,
): Json | undefined {
  if (expansion.settingOf(AuthType) !== 'CUSTOM' || !AuthArn) return undefined;

  const id = `${expansion.source.id}ConnectAuthorizer`;
  expansion.add(id, 'AWS::ApiGatewayV2::Authorizer', {
    ApiId: { Ref: expansion.source.id },
    AuthorizerType: 'REQUEST',
    AuthorizerUri: invocationUri(AuthArn),
    AuthorizerCredentialsArn: InvokeRole,
    IdentitySource,
    Name: Name ?? id,
  });
  if (!InvokeRole) addAuthorizerPermission(expansion, '', AuthArn);
  return { Ref: id };
}

/** Adds an API's one stage, and returns its ID. `name` is the part of the ID that SAM takes from `StageName`. */
function addStage(expansion: Expansion, type: string, name: Json | undefined, properties: Properties): string {
  const { stack, source } = expansion;
  const synonym = `${source.id}.Stage`;
  const infix = typeof name === 'string' ? name : '';
  if (!/^[A-Za-z0-9]*$/.test(infix)) return expansion.addHashed(`${source.id}Stage`, type, properties, synonym).id;

  const stage = expansion.add(`${source.id}${infix}Stage`, type, properties);
  stack.addSynonym(synonym, stage);
  return stage.id;
}

/** The properties of an HTTP or WebSocket API that go to its stage. */
const V2_STAGE_SETTINGS = ['StageName', 'StageVariables', 'AccessLogSettings', 'DefaultRouteSettings', 'RouteSettings'];

/** Adds a Lambda permission for each of an API's authorizers that asks for one. */
function addAuthorizerPermissions(
  expansion: Expansion,
  auth: Json | undefined,
  asks: (authorizer: JsonObject) => boolean,
): void {
  for (const [name, written] of Object.entries(asObject(asObject(auth).Authorizers))) {
    const authorizer = asObject(written);
    if (!authorizer.FunctionArn || !asks(authorizer)) continue;

    addAuthorizerPermission(expansion.at('Auth', 'Authorizers', name), name, authorizer.FunctionArn);
  }
}

function addAuthorizerPermission(expansion: Expansion, name: string, functionArn: Json): void {
  const { id } = expansion.source;
  const permission = invocation(functionArn, 'apigateway', routeArn({ Ref: id }, 'authorizers/*'));
  expansion.add(`${id}${name}AuthorizerPermission`, 'AWS::Lambda::Permission', permission);
}
