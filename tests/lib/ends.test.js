import * as b from '../support/builders';
import { build } from '../support/macro';

const { arn, att, connector, imported, ofType, ref, sub } = b;

/** The resources in the first statement of what a function gets on `destination`. */
async function reached(destination, permission, resources = {}, settings = {}) {
  const { deploy } = await build(
    { ...b.WORKER, ...resources, Link: connector('Worker', destination, permission) },
    settings,
  );
  return deploy().resources.LinkPolicy.Properties.PolicyDocument.Statement.flatMap(({ Resource }) => Resource);
}

test.each([
  ['AWS::SQS::Queue', 'jobs', 'Send', arn('sqs', 'jobs')],
  ['AWS::SecretsManager::Secret', 'shop/db', 'Read', arn('secretsmanager', 'secret:shop/db-??????')],
  ['AWS::SSM::Parameter', '/shop/url', 'Read', arn('ssm', 'parameter/shop/url')],
  ['AWS::SSM::Parameter', 'flag', 'Read', arn('ssm', 'parameter/flag')],
  ['AWS::SSM::Parameter', sub('${AWS::StackName}/url'), 'Read', arn('ssm', 'parameter/shop/url')],
  ['AWS::Logs::LogGroup', '/shop/audit', 'Write', arn('logs', 'log-group:/shop/audit:*')],
  ['AWS::S3::Bucket', 'files', 'Put', 'arn:aws:s3:::files/*'],
])('%s by the name %j', async (Type, Name, permission, expected) => {
  expect(await reached({ Type, Name }, permission)).toEqual([expected]);
});

test('a Ref as Name means the resource, whatever Ref returns', async () => {
  expect(await reached({ Type: 'AWS::SQS::Queue', Name: ref('Jobs') }, 'Send', { Jobs: b.queue() })).toEqual([
    arn('sqs', 'Jobs'),
  ]);
});

test.each([
  [undefined, 'parameter/Setting'],
  ['/shop/url', 'parameterSetting'],
  [imported('Name'), undefined],
])('a parameter of the stack named %j gets one slash before its name', async (Name, resource) => {
  const Setting = ofType('AWS::SSM::Parameter')(Name && { Name });
  expect(await reached('Setting', 'Read', { Setting })).toEqual([resource ? arn('ssm', resource) : 'Setting.Arn']);
});

describe('an ARN alone', () => {
  const MODEL = 'amazon.nova-lite-v1:0';
  const same = (text, permission, ...more) => [text, permission, [text, ...more]];
  test.each([
    same(
      'arn:aws:states:eu-west-1:999999999999:stateMachine:billing',
      'Write',
      'arn:aws:states:eu-west-1:999999999999:execution:billing:*',
    ),
    same(`arn:aws:bedrock:us-east-1::foundation-model/${MODEL}`, 'Write'),
    same(arn('bedrock', `inference-profile/us.${MODEL}`), 'Write', `arn:aws:bedrock:*::foundation-model/${MODEL}`),
    same(arn('lambda', 'function:api:live'), 'Write'),
    same(arn('execute-api', 'abc/live/GET/orders'), 'Write'),
    same(arn('secretsmanager', 'secret:shop/db-AbCdEf'), 'Read'),
    same(arn('secretsmanager', 'secret:shop/db-*'), 'Read'),
    [arn('secretsmanager', 'secret:shop/db'), 'Read', [arn('secretsmanager', 'secret:shop/db-??????')]],
    [arn('logs', 'log-group:audit'), 'Write', [arn('logs', 'log-group:audit:*')]],
    [sub('arn:${AWS::Partition}:sns:${AWS::Region}:${AWS::AccountId}:news'), 'Write', [arn('sns', 'news')]],
  ])('%j', async (Arn, permission, expected) => {
    expect(await reached({ Arn }, permission)).toEqual(expected);
  });
});

test('Prefix confines objects and listing', async () => {
  const { deploy } = await build({
    ...b.WORKER,
    Files: b.bucket(),
    Link: connector('Worker', { Id: 'Files', Prefix: 'in/' }, 'Read Write Put Delete Tag'),
  });
  const scopes = deploy().access.map((line) => line.replace(/^Role s3:\w+ /, ''));
  expect(new Set(scopes)).toEqual(new Set(['arn:aws:s3:::Files/in/*', 'arn:aws:s3:::Files s3:prefix=in/*']));
});

test.each([att('Orders', 'StreamArn'), arn('dynamodb', 'table/Orders/stream/2026')])(
  "a poller's source may be written as its stream, %j",
  async (Arn) => {
    const { deploy } = await build({
      ...b.WORKER,
      Orders: b.table(),
      Link: connector({ Type: 'AWS::DynamoDB::Table', Arn }, 'Worker', 'Read'),
    });
    expect(deploy().access).toContain(`Role dynamodb:GetRecords ${arn('dynamodb', 'table/Orders/stream/*')}`);
  },
);

test('an API of the WebSocket protocol is managed, and any other is invoked', async () => {
  const api = ofType('AWS::ApiGatewayV2::Api');
  const { deploy } = await build({
    ...b.WORKER,
    Socket: api({ ProtocolType: 'WEBSOCKET' }),
    Http: api(),
    Link: connector('Worker', ['Socket', 'Http']),
  });
  expect(deploy().access).toEqual([
    `Role execute-api:Invoke ${arn('execute-api', 'Http/*')}`,
    `Role execute-api:ManageConnections ${arn('execute-api', 'Socket/*')}`,
  ]);
});

test("running a task passes that task's roles, to ECS alone", async () => {
  const Task = ofType('AWS::ECS::TaskDefinition')({
    TaskRoleArn: b.iff('A', ref('TaskRole')),
    ExecutionRoleArn: 'pull',
  });
  const { deploy } = await build({
    ...b.WORKER,
    TaskRole: b.role({}, { Condition: 'A' }),
    Task,
    Link: connector('Worker', 'Task'),
  });
  const passes = (name) =>
    `Role iam:PassRole arn:aws:iam::${b.ACCOUNT}:role/${name} iam:PassedToService=ecs-tasks.amazonaws.com`;
  expect(deploy('A').access).toEqual(['Role ecs:RunTask Task', passes('TaskRole'), passes('pull')]);
  expect(deploy('').access).toEqual(['Role ecs:RunTask Task', passes('pull')]);
});

describe('aliases', () => {
  const LIVE = { Id: 'Worker', Qualifier: 'live' };

  test('Qualifier narrows a grant to the alias, which a permission waits for and shares its condition', async () => {
    const { deploy, resources } = await build({
      ...b.WORKER,
      Live: b.alias({}, { Condition: 'A' }),
      News: b.topic(),
      Push: connector('News', LIVE),
      Call: connector('Role', LIVE),
    });
    expect(new Set(deploy('A').access.map((line) => line.split(' ')[2]))).toEqual(
      new Set([arn('lambda', 'function:Worker:live')]),
    );
    expect(resources.PushWriteLambdaPermission.DependsOn).toEqual(['Live']);
    expect(deploy('').access).toEqual([]);
  });

  test("a permission waits for SAM's alias, also from Globals", async () => {
    const sections = { Globals: { Function: { AutoPublishAlias: 'live' } } };
    const { resources } = await build(
      { Worker: b.samFunction(), News: b.topic(), Push: connector('News', LIVE) },
      { sections },
    );
    expect(resources.PushWriteLambdaPermission.DependsOn).toEqual(['WorkerAliaslive']);
  });

  test("an alias that a parameter names is waited for without the parameter's value", async () => {
    const Worker = b.samFunction({ AutoPublishAlias: ref('Stage') });
    const { resources } = await build(
      { Worker, News: b.topic(), Push: connector('News', { ...LIVE, Qualifier: ref('Stage') }) },
      { parameters: { Stage: 'canary' } },
    );
    expect(resources.PushWriteLambdaPermission.Metadata.ConnectorMacroWaitsFor).toEqual({
      'Worker.Alias': ref('Worker.Alias'),
    });
    expect(JSON.stringify(resources)).not.toContain('canary');
  });
});

test('what SAM will generate can be named', async () => {
  const Events = { Get: { Type: 'Api', Properties: {} }, Nightly: { Type: 'Schedule', Properties: {} } };
  const { resources } = await build({
    Front: b.samFunction({ Events }, { Condition: 'A' }),
    Back: b.lambda({ Role: att('FrontRole') }),
    FromApi: connector('ServerlessRestApi', 'Back'),
    FromRule: connector('FrontNightly', 'Back'),
    FromBack: connector('Back', 'Front'),
  });
  expect(resources.FromApiWriteLambdaPermission).toMatchObject({
    Condition: 'A',
    Properties: { Principal: 'apigateway.amazonaws.com' },
  });
  expect(resources.FromRuleWriteLambdaPermission).toMatchObject({
    Condition: 'A',
    Properties: { SourceArn: att('FrontNightly') },
  });
  expect(resources.FromBackPolicy.Properties.Roles).toEqual([ref('FrontRole')]);
});
