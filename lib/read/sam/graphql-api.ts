import { asList, asObject, defined, isObject, type Json, type JsonObject, shallowCopy } from '../../support/json';
import { returnValue } from '../template/intrinsics';
import { VERSION } from '../template/policy-document';
import { type Expansion, type Properties, pick } from './expansion';
import { allow, invocation, localArn, managedPolicyArn, trustOf } from './iam';

const MOVED = [
  'Auth',
  'Logging',
  'SchemaInline',
  'SchemaUri',
  'ApiKeys',
  'Cache',
  'DomainName',
  'DataSources',
  'Functions',
  'Resolvers',
];

export function expandGraphQlApi(expansion: Expansion, sam: JsonObject): JsonObject {
  const { id } = expansion.source;
  const ApiId = returnValue(id, 'ApiId');
  const schema = { ApiId, Definition: sam.SchemaInline, DefinitionS3Location: sam.SchemaUri };
  expansion.add(`${id}Schema`, 'AWS::AppSync::GraphQLSchema', schema);
  for (const [name, key] of Object.entries(asObject(sam.ApiKeys))) {
    expansion.at('ApiKeys', name).add(id + name, 'AWS::AppSync::ApiKey', { ...asObject(key), ApiId });
  }
  if (isObject(sam.Cache))
    expansion.at('Cache').add(`${id}ApiCache`, 'AWS::AppSync::ApiCache', { ...sam.Cache, ApiId });
  if (isObject(sam.DomainName)) addDomain(expansion.at('DomainName'), sam.DomainName);
  addResolvers(expansion, sam, addDataSources(expansion, asObject(sam.DataSources)));

  const [main, ...additional] = [asObject(sam.Auth), ...asList(asObject(sam.Auth).Additional).map(asObject)].map(
    providerOf,
  );
  addAuthorizerPermissions(expansion.at('Auth'), [main ?? {}, ...additional]);
  return defined({
    ...shallowCopy(sam, MOVED),
    ...main,
    AdditionalAuthenticationProviders: additional.length > 0 ? additional : undefined,
    LogConfig: logConfigOf(expansion.at('Logging'), sam.Logging),
  });
}

function providerOf(auth: JsonObject): JsonObject {
  return defined({
    AuthenticationType: auth.Type,
    LambdaAuthorizerConfig: auth.LambdaAuthorizer,
    OpenIDConnectConfig: auth.OpenIDConnect,
    UserPoolConfig: auth.UserPool,
  });
}

function addAuthorizerPermissions(expansion: Expansion, providers: JsonObject[]): void {
  const { id } = expansion.source;
  const functions = providers.flatMap(({ LambdaAuthorizerConfig }) =>
    asList(asObject(LambdaAuthorizerConfig).AuthorizerUri),
  );
  for (const [index, arn] of functions.entries()) {
    const permission = invocation(arn, 'appsync', localArn('appsync', `apis/\${${id}.ApiId}`));
    expansion.add(`${id}ToLambdaAuthConnector${index + 1}WriteLambdaPermission`, 'AWS::Lambda::Permission', permission);
  }
}

/** SAM logs unless told not to, and makes the role for that where none is named. */
function logConfigOf(expansion: Expansion, logging: Json | undefined): JsonObject | undefined {
  if (logging === false) return undefined;

  const config: JsonObject = { FieldLogLevel: 'ALL', ...asObject(logging) };
  if (config.CloudWatchLogsRoleArn) return config;

  const role = expansion.add(`${expansion.source.id}CloudWatchRole`, 'AWS::IAM::Role', {
    AssumeRolePolicyDocument: trustOf('appsync'),
    ManagedPolicyArns: [managedPolicyArn(expansion, 'service-role/AWSAppSyncPushToCloudWatchLogs')],
  });
  inheritDependsOn(expansion, role.id);
  return { ...config, CloudWatchLogsRoleArn: returnValue(role.id, 'Arn') };
}

function addDomain(expansion: Expansion, config: JsonObject): void {
  const { id } = expansion.source;
  const domain = expansion.add(
    `${id}DomainName`,
    'AWS::AppSync::DomainName',
    pick(config, ['DomainName', 'CertificateArn', 'Description']),
  );
  inheritDependsOn(expansion, domain.id);
  expansion.add(`${id}DomainNameApiAssociation`, 'AWS::AppSync::DomainNameApiAssociation', {
    ApiId: returnValue(id, 'ApiId'),
    DomainName: returnValue(domain.id, 'DomainName'),
  });
}

const TABLE_ACTIONS = new Map<Json, string>([
  ['Read', 'GetItem Query Scan BatchGetItem ConditionCheckItem PartiQLSelect'],
  ['Write', 'PutItem UpdateItem DeleteItem BatchWriteItem PartiQLDelete PartiQLInsert PartiQLUpdate'],
]);

/** One data source, and the connector with which SAM grants a role of its own making. */
interface DataSource {
  infix: string;
  properties: Properties;
  connector: string;
  statements: JsonObject[];
}

/** Returns the ID of each data source, by its key. */
function addDataSources(ofApi: Expansion, sections: JsonObject): Map<string, string> {
  const ids = new Map<string, string>();
  for (const [section, describe] of Object.entries({ DynamoDb: tableSource, Lambda: functionSource })) {
    for (const [key, value] of Object.entries(asObject(sections[section]))) {
      const expansion = ofApi.at('DataSources', section, key);
      const written = asObject(value);
      const source = describe(written);
      const id = `${expansion.source.id}${key}${source.infix}DataSource`;
      expansion.add(id, 'AWS::AppSync::DataSource', {
        ...source.properties,
        ApiId: returnValue(expansion.source.id, 'ApiId'),
        Name: written.Name ?? key,
        Description: written.Description,
        ServiceRoleArn: written.ServiceRoleArn || addRole(expansion, id, source),
      });
      ids.set(key, id);
    }
  }
  return ids;
}

function addRole(expansion: Expansion, dataSource: string, { connector, statements }: DataSource): JsonObject {
  const { id } = expansion.add(`${dataSource}Role`, 'AWS::IAM::Role', { AssumeRolePolicyDocument: trustOf('appsync') });
  inheritDependsOn(expansion, id);
  // The role also inherits a DependsOn that the macro adds, so the API must not wait for a policy of this role.
  expansion.order(id, expansion.source.id);

  const policy = { PolicyDocument: { Version: VERSION, Statement: statements }, Roles: [{ Ref: id }] };
  expansion.add(`${dataSource}${connector}Policy`, 'AWS::IAM::ManagedPolicy', policy);
  return returnValue(id, 'Arn');
}

const withParts = (arn: Json, suffix: string): Json[] => [arn, { 'Fn::Sub': [`\${Arn}${suffix}`, { Arn: arn }] }];

function tableSource(written: JsonObject): DataSource {
  const { TableName = '', TableArn, Region = { Ref: 'AWS::Region' }, Permissions = ['Read', 'Write'] } = written;
  const pattern = `arn:\${AWS::Partition}:dynamodb:\${Region}:\${AWS::AccountId}:table/\${TableName}`;
  const resources = withParts(TableArn ?? { 'Fn::Sub': [pattern, { Region, TableName }] }, '/index/*');
  const statements = [...TABLE_ACTIONS]
    .filter(([permission]) => asList(Permissions).includes(permission))
    .map(([, actions]) =>
      allow(
        actions.split(' ').map((action) => `dynamodb:${action}`),
        resources,
      ),
    );

  const { UseCallerCredentials, Versioned, DeltaSync: DeltaSyncConfig } = written;
  const DynamoDBConfig = defined({ TableName, AwsRegion: Region, UseCallerCredentials, Versioned, DeltaSyncConfig });
  return {
    infix: 'DynamoDB',
    properties: { Type: 'AMAZON_DYNAMODB', DynamoDBConfig },
    connector: 'ToTableConnector',
    statements,
  };
}

function functionSource({ FunctionArn = '' }: JsonObject): DataSource {
  return {
    infix: 'Lambda',
    properties: { Type: 'AWS_LAMBDA', LambdaConfig: { LambdaFunctionArn: FunctionArn } },
    connector: 'ToLambdaConnector',
    statements: [allow(['lambda:InvokeAsync', 'lambda:InvokeFunction'], withParts(FunctionArn, ':*'))],
  };
}

/** Adds a GraphQL API's functions, and the resolvers that run them. `dataSources` has the logical IDs by key. */
function addResolvers(expansion: Expansion, sam: JsonObject, dataSources: ReadonlyMap<string, string>): void {
  const { id } = expansion.source;
  const functionIds = new Map<Json, Json>();
  for (const [key, written] of Object.entries(asObject(sam.Functions))) {
    const { Id } = asObject(written);
    functionIds.set(key, Id || addFunction(expansion.at('Functions', key), key, asObject(written), dataSources));
  }

  for (const [TypeName, fields] of Object.entries(asObject(sam.Resolvers))) {
    for (const [key, written] of Object.entries(asObject(fields))) {
      const { Pipeline, ...settings } = asObject(written);
      const resolver = expansion.at('Resolvers', TypeName, key).add(id + TypeName + key, 'AWS::AppSync::Resolver', {
        FieldName: key,
        ...settings,
        ApiId: returnValue(id, 'ApiId'),
        TypeName,
        PipelineConfig: { Functions: asList(Pipeline).map((name) => functionIds.get(name) ?? name) },
      });
      expansion.order(resolver.id, `${id}Schema`);
    }
  }
}

/** Returns the expression for the function's ID in AppSync. */
function addFunction(
  expansion: Expansion,
  key: string,
  written: JsonObject,
  dataSources: ReadonlyMap<string, string>,
): Json {
  const { id } = expansion.source;
  const ApiId = returnValue(id, 'ApiId');
  const named = typeof written.DataSource === 'string' ? written.DataSource : '';
  const dataSource =
    named.toLowerCase() === 'none'
      ? expansion.add(`${id}NoneDataSource`, 'AWS::AppSync::DataSource', { ApiId, Type: 'NONE' }).id
      : dataSources.get(named);

  expansion.add(id + key, 'AWS::AppSync::FunctionConfiguration', {
    Name: key,
    ...shallowCopy(written, ['DataSource']),
    ApiId,
    DataSourceName: dataSource === undefined ? written.DataSource : returnValue(dataSource, 'Name'),
  });
  return returnValue(id + key, 'FunctionId');
}

/** SAM copies a GraphQL API's `DependsOn` and `Metadata` to its parts. That matters for those which do not name the API. */
function inheritDependsOn(expansion: Expansion, id: string): void {
  const { DependsOn, Metadata } = expansion.source.declaration ?? {};
  for (const name of asList(DependsOn))
    if (typeof name === 'string' && expansion.stack.get(name)) expansion.order(id, name);
  expansion.writeInto(id, Metadata);
}
