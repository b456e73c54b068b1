import { execFileSync } from 'node:child_process';
import { POLICY_TEMPLATES } from '../../lib/catalog/iam/policy-templates';
import { readPolicies } from '../../lib/inspect/iam/read-policies';
import { askSam } from '../../scripts/sam.cjs';
import * as b from '../support/builders';
import { allow, awsPolicy, contextOf, documentOf } from '../support/written-iam';

const PRINT_TEMPLATES = `
import importlib.resources
print(importlib.resources.files('samtranslator').joinpath('policy_templates_data/policy_templates.json').read_text())`;
const { Templates } = JSON.parse(execFileSync('python3', ['-B', '-c', PRINT_TEMPLATES], { encoding: 'utf8' }));

/** One line for each action on each resource, whoever holds it and however it is spelled. */
function linesOf(resources, sections) {
  const context = contextOf(resources, sections);
  const show = (value) => context.texts.show(value).replace('${AWS::Partition}', 'aws');
  const showTests = (condition = {}) =>
    Object.entries(condition).flatMap(([operator, tests]) =>
      Object.entries(tests).map(([key, value]) => `${operator} ${key.toLowerCase()} ${[value].flat().map(show)}`),
    );

  const lines = readPolicies(context).flatMap(({ attachments, statements, unread }) => {
    expect(unread).toEqual([]);
    const holders = attachments.map(({ resource, value }) => resource?.id ?? show(value));
    return statements.flatMap(({ effect, principals, actions, resources: named, condition }) => {
      const common = [holders, effect, principals.map(({ value }) => show(value)), showTests(condition).sort()];
      return actions.flatMap((action) =>
        named.map(({ value }) => [...common, action.value.toLowerCase(), show(value)].join(' ')),
      );
    });
  });
  return [...new Set(lines)].sort();
}

function testAgainstSam(cases) {
  const translated = askSam(cases.map(([, resources, sections]) => b.templateOf(resources, sections)));
  test.each(cases.map(([name, resources, sections], index) => [name, resources, sections, translated[index]]))(
    '%s',
    (_, resources, sections, theirs) => {
      expect(theirs.errors).toBeUndefined();
      expect(linesOf(resources, sections)).toEqual(linesOf(theirs.template.Resources));
    },
  );
}

describe('the policy templates', () => {
  test('are those that SAM has', () => {
    expect(Object.keys(POLICY_TEMPLATES).sort()).toEqual(Object.keys(Templates).sort());
  });

  testAgainstSam(
    Object.entries(Templates).map(([name, { Parameters }]) => {
      const values = Object.fromEntries(Object.keys(Parameters).map((each) => [each, b.ref(`Given${each}`)]));
      return [name, { Worker: b.samFunction({ Policies: [{ [name]: values }] }) }];
    }),
  );
});

describe('what SAM grants for', () => {
  const TARGETS = { Jobs: b.queue(), Placed: b.topic(), Files: b.bucket(), Orders: b.table() };
  const worker = (properties) => ({ ...TARGETS, Worker: b.samFunction(properties) });
  const Events = (Type, Properties) => ({ Events: { Trigger: { Type, Properties } } });
  const machine = (properties) => ({
    Flow: b.ofType('AWS::Serverless::StateMachine')({ DefinitionUri: 's3://code/flow.json', ...properties }),
  });
  const DeadLetterConfig = { Type: 'SQS' };
  const OnFailure = { Type: 'SNS', Destination: b.ref('Placed') };

  testAgainstSam([
    ['a document', worker({ Policies: documentOf(allow('sqs:SendMessage', b.att('Jobs'))) })],
    ['a managed policy', worker({ Policies: [awsPolicy('AmazonSQSFullAccess')] })],
    ['tracing and a network', worker({ Tracing: 'Active', VpcConfig: { SubnetIds: ['a'], SecurityGroupIds: ['b'] } })],
    ['dead letters', worker({ DeadLetterQueue: { Type: 'SQS', TargetArn: b.att('Jobs') } })],
    ['a destination', worker({ EventInvokeConfig: { DestinationConfig: { OnFailure } } })],
    ['a public URL', worker({ FunctionUrlConfig: { AuthType: 'NONE' } })],
    ['a queue', worker(Events('SQS', { Queue: b.att('Jobs') }))],
    ['a stream', worker(Events('DynamoDB', { Stream: b.att('Orders', 'StreamArn'), StartingPosition: 'LATEST' }))],
    ['a topic', worker(Events('SNS', { Topic: b.ref('Placed') }))],
    ['a topic through a queue', worker(Events('SNS', { Topic: b.ref('Placed'), SqsSubscription: true }))],
    ['a bucket', worker(Events('S3', { Bucket: b.ref('Files'), Events: 's3:ObjectCreated:*' }))],
    ['a rule', worker(Events('Schedule', { Schedule: 'rate(1 day)', DeadLetterConfig }))],
    ['a schedule', worker(Events('ScheduleV2', { ScheduleExpression: 'rate(1 day)', DeadLetterConfig }))],
    ['a log group', worker(Events('CloudWatchLogs', { LogGroupName: 'app', FilterPattern: 'ERROR' }))],
    ['an IoT rule', worker(Events('IoTRule', { Sql: 'SELECT *' }))],
    ['a REST route', worker(Events('Api', { Path: '/orders/{id}', Method: 'get' }))],
    ['an HTTP route', worker(Events('HttpApi', { Path: '/orders/{id}', Method: 'any' }))],
    ['an alias', worker({ AutoPublishAlias: 'live', ...Events('SNS', { Topic: b.ref('Placed') }) })],
    ['a traced state machine', machine({ Tracing: { Enabled: true }, Policies: [awsPolicy('AmazonSNSFullAccess')] })],
    ["a state machine's rule", machine(Events('Schedule', { Schedule: 'rate(1 day)' }))],
    ["a state machine's route", machine(Events('Api', { Path: '/start', Method: 'post' }))],
  ]);
});

describe("an API's resource policy", () => {
  const LISTS = {
    AwsAccountWhitelist: ['111111111111', b.sub('arn:aws:iam::${AWS::AccountId}:root')],
    AwsAccountBlacklist: ['222222222222'],
    IpRangeWhitelist: ['10.0.0.0/8', '192.0.2.0/24'],
    IpRangeBlacklist: ['10.1.0.0/16'],
    SourceVpcWhitelist: ['vpc-1', 'vpce-1', 'other'],
    SourceVpcBlacklist: ['vpc-2', 'vpce-2'],
    IntrinsicVpcWhitelist: [b.imported('vpc')],
    IntrinsicVpceWhitelist: [b.imported('endpoint')],
    IntrinsicVpcBlacklist: [b.imported('other-vpc')],
    IntrinsicVpceBlacklist: [b.imported('other-endpoint')],
    CustomStatements: [allow('execute-api:Invoke', 'execute-api:/*/GET/health', { Principal: '*' })],
  };
  const Auth = { ResourcePolicy: LISTS };
  const RestApiId = b.ref('Front');
  const api = (properties) => b.ofType('AWS::Serverless::Api')({ StageName: 'live', ...properties });
  const route = (Method, Path, more) => ({ Type: 'Api', Properties: { Method, Path, ...more } });
  const serving = (more) =>
    b.samFunction({ Events: { Get: route('get', '/orders/{id}', more), Rest: route('any', '/{proxy+}', more) } });
  const withApi = (properties, ofEvents) => ({ Front: api(properties), Worker: serving({ RestApiId, ...ofEvents }) });
  const paths = {
    '/orders/{id}': { get: {}, put: {} },
    '/{proxy+}': { 'x-amazon-apigateway-any-method': {} },
    '/admin/': b.iff('A', { post: {} }, b.ref('AWS::NoValue')),
  };
  const DefinitionBody = { swagger: '2.0', paths };
  const inBody = { 'x-amazon-apigateway-policy': documentOf(allow('execute-api:Invoke', '*', { Principal: '*' })) };
  const onOnePath = { Put: route('put', '/a', { Auth }), Get: route('get', '/a', { Auth }) };
  const flow = { DefinitionUri: 's3://code/flow.json', Policies: [awsPolicy('AmazonSNSFullAccess')] };
  const Start = route('post', '/start', { Auth: { ResourcePolicy: { CustomStatements: LISTS.CustomStatements } } });
  const Flow = b.ofType('AWS::Serverless::StateMachine')({ ...flow, Events: { Start } });

  testAgainstSam([
    ...Object.entries(LISTS).map(([name, list]) => [name, withApi({ Auth: { ResourcePolicy: { [name]: list } } })]),
    ['all lists', withApi({ Auth })],
    ['one statement', withApi({ Auth: { ResourcePolicy: { CustomStatements: LISTS.CustomStatements[0] } } })],
    ['a computed stage', withApi({ Auth, StageName: b.ref('AWS::StackName') })],
    ['CORS', withApi({ Auth, Cors: "'*'" })],
    ['a body with a policy', withApi({ Auth, DefinitionBody: { ...DefinitionBody, ...inBody } })],
    ['a merged body', withApi({ Auth, DefinitionBody, MergeDefinitions: true })],
    ['Policy', withApi({ Policy: inBody['x-amazon-apigateway-policy'] })],
    ['Globals and the implicit API', { Worker: serving() }, { Globals: { Api: { Auth } } }],
    [
      'Globals and a list of its own',
      withApi({ Auth: { ResourcePolicy: { IpRangeWhitelist: ['172.16.0.0/12'] } } }),
      { Globals: { Api: { Auth } } },
    ],
    ['an event', withApi({}, { Auth })],
    ['an event and a computed stage', withApi({ StageName: b.ref('AWS::StackName') }, { Auth })],
    ['events on one path', { Worker: b.samFunction({ Events: onOnePath }) }],
    ['an event and a body', withApi({ DefinitionBody }, { Auth })],
    ['an event and a merged body', withApi({ DefinitionBody, MergeDefinitions: true }, { Auth })],
    ['an event that overrides', withApi({ DefinitionBody }, { Auth: { ...Auth, OverrideApiAuth: true } })],
    ["a state machine's event", { Flow }],
  ]);
});
