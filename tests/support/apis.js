import { compile } from '../../lib/compile';
import * as b from './builders';
import { Deployment } from './deployment';
import { withTrustForIdleRoles } from './inferred';

const { att, ref, sub } = b;

export const rest = b.ofType('AWS::ApiGateway::RestApi');
export const http = b.ofType('AWS::ApiGatewayV2::Api', { ProtocolType: 'HTTP' });
export const samApi = b.ofType('AWS::Serverless::Api', { StageName: 'live' });
export const part = (PathPart, ParentId = att('Api', 'RootResourceId')) =>
  b.ofType('AWS::ApiGateway::Resource')({ RestApiId: ref('Api'), ParentId, PathPart });
export const method = (Integration, more, attributes) =>
  b.ofType('AWS::ApiGateway::Method')(
    { RestApiId: ref('Api'), ResourceId: att('Api', 'RootResourceId'), HttpMethod: 'POST', Integration, ...more },
    attributes,
  );
export const integration = b.ofType('AWS::ApiGatewayV2::Integration', {
  ApiId: ref('Api'),
  IntegrationType: 'AWS_PROXY',
});
export const route = (RouteKey, attributes) =>
  b.ofType('AWS::ApiGatewayV2::Route')(
    { ApiId: ref('Api'), RouteKey, Target: sub(`integrations/\${Call}`) },
    attributes,
  );

export const uri = (tail) => sub(`arn:\${AWS::Partition}:apigateway:\${AWS::Region}:${tail}`);
export const invoking = (target = `\${Worker.Arn}`) => uri(`lambda:path/2015-03-31/functions/${target}/invocations`);
export const proxy = (Uri = invoking(), more = {}) => ({ Type: 'AWS_PROXY', Uri, ...more });
export const direct = (tail, template, more) => ({
  Type: 'AWS',
  IntegrationHttpMethod: 'POST',
  Uri: uri(tail),
  ...(template && { RequestTemplates: { 'application/json': sub(template) } }),
  ...more,
});
export const body = (paths, more) => ({ openapi: '3.0.1', paths, ...more });
export const calling = (settings) => ({ 'x-amazon-apigateway-integration': settings });
export const scan = (more) =>
  calling({
    type: 'aws',
    uri: uri('dynamodb:action/Scan'),
    requestTemplates: { 'application/json': sub(`{"TableName": "\${Orders}"}`) },
    ...more,
  });

const TARGETS = {
  Api: rest(),
  Gate: b.role(),
  Role: b.role(),
  Worker: b.lambda({}, { Metadata: { ConnectorMacro: { Infer: false } } }),
  Jobs: b.queue(),
  News: b.topic(),
  Orders: b.table(),
  Files: b.bucket(),
};

export function transform(resources, { sections, ...settings } = {}) {
  const fragment = b.templateOf(withTrustForIdleRoles({ ...TARGETS, ...resources }), sections);
  return compile({ fragment, params: { Infer: true }, region: b.REGION, accountId: b.ACCOUNT, ...settings });
}

export function deploy(resources, { holding = 'ABC', ...settings } = {}) {
  const { fragment, diagnostics } = transform(resources, settings);
  expect(diagnostics).toEqual([]);
  return new Deployment(fragment, holding);
}

/** Lines of access, without the partition, region and account of the stack. */
export const accessOf = (resources, settings) =>
  deploy(resources, settings).access.map((line) => line.replace(/arn:aws:[\w-]+:(us-east-1:111122223333|:):/g, ''));
export const admits = (pattern, name = 'Worker') =>
  `apigateway.amazonaws.com lambda:InvokeFunction function:${name} aws:SourceArn=Api/${pattern}`;
export const problemsOf = (resources, settings) =>
  transform(resources, settings).diagnostics.map(({ code, message }) => `${code}: ${message}`);
