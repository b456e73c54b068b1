import {
  arn,
  bucket,
  connector,
  lambda,
  ofType,
  queue,
  ref,
  role,
  sub,
  table,
  templateOf,
  topic,
  WORKER,
} from '../support/builders';
import { build, expand } from '../support/macro';

const base = { ...WORKER, Orders: table(), Files: bucket() };

test('the short, embedded and standalone forms give the same resource', async () => {
  const standalone = await build({ ...base, WorkerOrders: connector('Worker', 'Orders', 'Read') });
  for (const Orders of [['Read'], { Properties: { Destination: { Id: 'Orders' }, Permissions: ['Read', 'Read'] } }]) {
    expect((await build({ ...base, Worker: lambda({}, { Connectors: { Orders } }) })).resources).toEqual(
      standalone.resources,
    );
  }
});

test("SourceReference narrows an embedded connector's source", async () => {
  const Properties = {
    SourceReference: { Qualifier: 'live/GET/orders' },
    Destination: { Id: 'Worker' },
    Permissions: ['Write'],
  };
  const { deploy } = await build({
    ...WORKER,
    Api: ofType('AWS::ApiGateway::RestApi')({}, { Connectors: { Call: { Properties } } }),
  });
  expect(deploy().access).toEqual([
    `apigateway.amazonaws.com lambda:InvokeFunction ${arn('lambda', 'function:Worker')} aws:SourceArn=${arn('execute-api', 'Api/live/GET/orders')}`,
  ]);
});

test('resource attributes pass through to each generated resource', async () => {
  const attributes = { DeletionPolicy: 'Retain', UpdateReplacePolicy: 'Retain', Condition: 'A', DependsOn: ['Role'] };
  const { resources } = await build({
    ...base,
    Link: connector('Worker', ['Orders', 'Files'], 'Read', { ...attributes, Metadata: { team: 'shop' } }),
  });
  for (const [index, Type] of ['AWS::DynamoDB::Table', 'AWS::S3::Bucket'].entries()) {
    const origin = { Link: { Source: { Type: 'AWS::Lambda::Function' }, Destination: { Type } } };
    expect(resources[`LinkPolicyDestination${index}`]).toMatchObject({
      ...attributes,
      Metadata: { team: 'shop', 'aws:sam:connectors': origin },
    });
  }
});

test('DependsOn that names a connector names what it generates', async () => {
  const { resources } = await build({
    ...base,
    Link: connector('Worker', ['Orders', 'Files'], 'Read'),
    Next: connector('Worker', 'Orders', 'Write', { DependsOn: 'Link' }),
    Later: topic({}, { DependsOn: ['Orders', 'Next'] }),
  });
  expect(resources.NextPolicy.DependsOn).toEqual(['LinkPolicyDestination0', 'LinkPolicyDestination1']);
  expect(resources.Later.DependsOn).toEqual(['Orders', 'NextPolicy']);
});

test('everything else comes back untouched', async () => {
  const others = {
    Odd: { Type: 'Custom::Odd', Count: 3, Properties: { Connectors: ['a'] }, DependsOn: 'Orders' },
    'Fn::ForEach::Each': ['N', ['A'], { 'T${N}': topic() }],
  };
  const sections = { Description: '%{Arn} é', Metadata: { team: 'shop' }, Outputs: { Name: { Value: ref('Orders') } } };
  const { template } = await build({ ...base, ...others, Link: connector('Worker', 'Orders', 'Read') }, { sections });
  expect(template).toEqual(templateOf({ ...base, ...others, LinkPolicy: expect.any(Object) }, sections));
});

test('keys that objects inherit are plain data', async () => {
  const Resources = {
    ...WORKER,
    valueOf: table(),
    constructor: connector('Worker', 'valueOf', 'Describe'),
    ...JSON.parse('{"__proto__": {"Type": "X"}}'),
  };
  const { template } = await expand({ Resources });
  expect(Object.keys(template.Resources)).toEqual(['Role', 'Worker', 'valueOf', '__proto__', 'constructorPolicy']);
});

test('text from the user is never read as a variable', async () => {
  const Qualifier = 'live/GET/${Role}%{Arn}$&';
  const { deploy } = await build({
    ...WORKER,
    Link: connector({ Type: 'AWS::ApiGateway::RestApi', ResourceId: 'abc', Qualifier }, 'Worker'),
  });
  expect(deploy().access[0]).toContain(`=${arn('execute-api', `abc/${Qualifier}`)}`);
});

describe('options', () => {
  const outside = { Placed: topic(), Link: connector('Placed', { Type: 'AWS::SQS::Queue', Name: 'legacy' }) };
  const strict = { Metadata: { ConnectorMacro: { FailOnWarnings: 'true' } } };

  test("FailOnWarnings fails on a warning, and the transform's value wins", async () => {
    expect((await expand(templateOf(outside, strict))).errorMessage).toMatch(
      /^ConnectorMacro found 1 warning, and FailOnWarnings/,
    );
    const { template } = await expand(templateOf(outside, strict), { params: { FailOnWarnings: false } });
    expect(template.Metadata).toEqual({
      ...strict.Metadata,
      ConnectorMacroWarnings: [expect.stringMatching(/^\[outside-policy-replaced\] Link at Resources.Link/)],
    });
  });

  test('under Fn::Transform, warnings go on the first generated resource', async () => {
    const { template } = await expand(outside);
    expect(Object.values(template).map(({ Metadata }) => Metadata?.ConnectorMacroWarnings?.length)).toEqual([
      undefined,
      1,
    ]);
  });
});

test('under Fn::Transform, a resource may be named Resources', async () => {
  const { template } = await expand({
    Resources: role(),
    Jobs: queue(),
    Link: connector('Resources', { Arn: sub('${Jobs.Arn}') }, 'Send'),
  });
  expect(template.LinkPolicy.Properties.Roles).toEqual([ref('Resources')]);
  expect(Object.keys(template)).toEqual(['Resources', 'Jobs', 'LinkPolicy']);
});
