import { TextDraft } from '../../../documents/edit/text-draft';
import { adoptTemplate } from '../../../lib/inspect/adopt/adopt-template';
import { adopted, allow, roleFor, workerWith } from '../../support/adopted';
import * as b from '../../support/builders';

const { att, ref, sub } = b;
const narrow = (resources, sections) => adopted(resources, { narrow: true }, sections);
const LOGS = { ManagedPolicyArns: ['arn:aws:iam::aws:policy/service-role/AWSLambdaBasicExecutionRole'] };
const OWN = ref('AWS::AccountId');
const OTHER = '222222222222';
const letIn = (service, action, resource, Condition) =>
  allow(action, resource, { Principal: { Service: `${service}.amazonaws.com` }, Condition });
const flowOf = (state, properties) =>
  b.stateMachine({
    Definition: { StartAt: 'Run', States: { Run: { Type: 'Task', ...state, End: true }, Done: { Type: 'Succeed' } } },
    ...properties,
  });

describe("a topic's policy for alarms", () => {
  const stackWith = (Condition) => ({
    News: b.topic(),
    Alarm: b.ofType('AWS::CloudWatch::Alarm')({ AlarmActions: [ref('News')] }),
    Open: b.ofType('AWS::SNS::TopicPolicy')({
      Topics: [ref('News')],
      PolicyDocument: { Statement: [letIn('cloudwatch', 'sns:Publish', ref('News'), Condition)] },
    }),
  });

  test.each([
    { StringEquals: { 'aws:SourceAccount': [OWN, OTHER] } },
    { StringEquals: { 'AWS:SourceOwner': OTHER } },
    { StringEquals: { 'aws:SourceAccount': b.imported('partner') } },
    { StringEquals: { 'aws:SourceOrgID': 'o-abc' } },
    { 'ForAnyValue:StringLike': { 'aws:SourceOrgPaths': 'o-abc/*' } },
    { StringNotEquals: { 'aws:SourceAccount': OWN } },
    { ArnLike: { 'aws:SourceArn': sub(`arn:aws:cloudwatch:\${AWS::Region}:${OTHER}:alarm:\${Alarm}`) } },
  ])('stays under %j', (condition) => {
    expect(narrow(stackWith(condition))).toMatchObject({ isUnchanged: true, dropped: [] });
  });

  test.each([
    { StringEquals: { 'aws:SourceAccount': OWN } },
    { ArnLike: { 'aws:SourceArn': sub('arn:aws:cloudwatch:${AWS::Region}:${AWS::AccountId}:alarm:*') } },
    { ArnLike: { 'aws:SourceArn': sub('arn:aws:cloudwatch:*:${AWS::AccountId}:*') } },
  ])('is confined to the alarm under %j', (condition) => {
    expect(narrow(stackWith(condition)).narrowed).toBe(1);
  });
});

describe("a bucket's policy for a trail", () => {
  const stackWith = (...accounts) => ({
    Files: b.bucket(),
    Trail: b.ofType('AWS::CloudTrail::Trail')({ TrailName: 'all', IsLogging: true, S3BucketName: ref('Files') }),
    Open: b.ofType('AWS::S3::BucketPolicy')({
      Bucket: ref('Files'),
      PolicyDocument: {
        Statement: [
          letIn('cloudtrail', 's3:GetBucketAcl', att('Files')),
          ...accounts.map((each) => letIn('cloudtrail', 's3:PutObject', sub(`\${Files.Arn}/AWSLogs/${each}/*`))),
        ],
      },
    }),
  });

  test('is confined to the trail', () => {
    expect(narrow(stackWith('${AWS::AccountId}')).narrowed).toBe(2);
  });

  test("stays whole where it has another account's prefix, whose trail reads the ACL too", () => {
    const { isUnchanged, reasons } = narrow(stackWith('${AWS::AccountId}', OTHER));
    expect(isUnchanged).toBe(true);
    expect(reasons).toEqual(Array(3).fill(expect.stringContaining(OTHER)));
  });
});

describe('a permission for rules', () => {
  const rules = (name) => ({ SourceArn: sub(`arn:aws:events:\${AWS::Region}:\${AWS::AccountId}:rule/${name}`) });
  const stackWith = (properties, statements = []) => ({
    ...workerWith(statements),
    Daily: b.rule({ Name: 'job-daily', Targets: [{ Id: 'a', Arn: att('Worker') }] }),
    Invoke: b.ofType('AWS::Lambda::Permission')({
      FunctionName: ref('Worker'),
      Action: 'lambda:InvokeFunction',
      Principal: 'events.amazonaws.com',
      ...properties,
    }),
  });

  test.each([
    ['is for another account', stackWith({ SourceAccount: OTHER })],
    ['has a star after a stated name', stackWith(rules('job-*'))],
    ['has a star after a reference to a stated name', stackWith(rules('${Daily}*'))],
    ['may serve rules that code makes', stackWith({}, [allow('events:Put*', '*')])],
  ])('stays where it %s', (_, stack) => {
    expect(narrow(stack).resources.Invoke).toEqual(stack.Invoke);
  });

  test.each([
    ['is for any rule', stackWith(rules('*'))],
    ['names its rule, whatever code makes', stackWith({ SourceArn: att('Daily') }, [allow('events:Put*', '*')])],
    ["is of no use to the code's own sources", stackWith({}, [allow('sns:Subscribe', '*')])],
  ])('goes where it %s', (_, stack) => {
    expect(narrow(stack).resources.Invoke).toBeUndefined();
  });
});

test.each([
  [{ Environment: { Variables: { TARGET: sub('${Callee.Arn}:live') } } }],
  [{ Environment: { Variables: { TARGET: { 'Fn::Join': [':', [ref('Callee'), '3']] } } } }],
  [{ Environment: { Variables: { TARGET: ref('Callee'), TARGET_ALIAS: 'live' } } }],
  [{ Code: { ZipFile: sub('invoke("${Callee}:live")') } }],
])('keeps the star after a function whose caller has %j', (properties) => {
  const stack = {
    ...workerWith([allow('lambda:InvokeFunction', sub('${Callee.Arn}*'))]),
    Worker: b.lambda(properties),
    Own: roleFor('lambda'),
    Callee: b.lambda({ Role: att('Own') }),
  };
  expect(narrow(stack).resources.Role).toEqual(stack.Role);
});

describe("a function's wide logs", () => {
  const stack = { ...workerWith([], LOGS), Audit: b.ofType('AWS::Logs::LogGroup')() };
  const logging = { ...stack, Worker: b.lambda({ LoggingConfig: { LogGroup: ref('Audit') } }) };
  const sam = (properties) => ({ ...stack, Worker: b.samFunction({ Role: att('Role'), ...properties }) });

  test('go where it has a group of its own', () => {
    expect(narrow(logging).narrowed).toBe(1);
  });

  test.each([
    ['an older version', { ...logging, Live: b.alias({ FunctionVersion: '3' }) }],
    ['an older version', sam({ LoggingConfig: { LogGroup: ref('Audit') }, AutoPublishAlias: 'live' })],
    ['names a log group', { ...stack, Worker: b.lambda({ Code: { ZipFile: sub('write("${Audit}")') } }) }],
    ['names a log group', sam({ InlineCode: sub('write("${Audit}")') })],
  ])('stay for this reason: %s', (reason, resources) => {
    const { dropped, reasons } = narrow(resources);
    expect(dropped).toEqual([]);
    expect(reasons).toContainEqual(expect.stringContaining(reason));
  });
});

test('keeps the listing of a bucket where a state catches a missing object', () => {
  const stackWith = (error) => ({
    Files: b.bucket(),
    Role: roleFor('states', [allow('s3:*', '*')]),
    Flow: flowOf({
      Resource: 'arn:aws:states:::aws-sdk:s3:headObject',
      Parameters: { Bucket: ref('Files'), 'Key.$': '$.key' },
      Catch: [{ ErrorEquals: [error], Next: 'Done' }],
    }),
  });
  expect(narrow(stackWith('States.Timeout')).narrowed).toBe(1);

  const { isUnchanged, reasons } = narrow(stackWith('S3.NoSuchKeyException'));
  expect(isUnchanged).toBe(true);
  expect(reasons).toContainEqual(expect.stringContaining('s3:ListBucket'));
});

test('attaches nothing to a role from outside the template', () => {
  const send = {
    Resource: 'arn:aws:states:::sqs:sendMessage',
    Parameters: { QueueUrl: ref('Jobs'), MessageBody: 'x' },
  };
  const { resources, deployed, narrowed } = narrow({
    ...workerWith([], LOGS),
    Jobs: b.queue(),
    Flow: flowOf(send, { RoleArn: sub('arn:aws:iam::${AWS::AccountId}:role/shared') }),
    Other: b.lambda({ Role: b.imported('role') }),
  });
  expect(narrowed).toBe(1);
  expect(resources.Flow.Metadata).toEqual({ ConnectorMacro: { Infer: false } });
  expect(Object.values(deployed).flatMap(({ Properties }) => Properties?.Roles ?? [])).toEqual([ref('Role')]);
});

test('goes on to an anchor once its last alias has gone', () => {
  const text = `Resources:
  First:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument: &trust
        Statement: [{Effect: Allow, Principal: {Service: lambda.amazonaws.com}, Action: 'sts:AssumeRole'}]
  Second:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument: *trust
  Reader: {Type: AWS::Lambda::Function, Properties: {Role: !GetAtt First.Arn}}
  Writer: {Type: AWS::Lambda::Function, Properties: {Role: !GetAtt Second.Arn}}
`;
  const { draft, report } = adoptTemplate(new TextDraft(text), { narrow: true });
  expect(report.roles.map(({ id }) => id).sort()).toEqual(['First', 'Second']);
  expect(adoptTemplate(draft, { narrow: true }).draft).toBe(draft);
});

test('says so where the result has to be deployed from S3', () => {
  const notesWith = (length) =>
    narrow({ ...workerWith([], LOGS), Note: b.ofType('AWS::SSM::Parameter')({ Value: 'x'.repeat(length) }) }).notes;
  expect(notesWith(100).join()).not.toContain('51,200');
  expect(notesWith(51_000).join()).toMatch(/over 51,200 bytes.*check --strict/);
});

describe('a call through the SDK', () => {
  const calling = (name, Parameters) =>
    narrow({
      Jobs: b.queue(),
      Files: b.bucket(),
      Runner: roleFor('states', [allow(`${name.split(':')[0]}:*`, '*')]),
      Flow: flowOf({ Resource: `arn:aws:states:::aws-sdk:${name}`, Parameters }, { RoleArn: att('Runner') }),
    });

  test.each([
    ['sqs:startMessageMoveTask', { SourceArn: att('Jobs') }, 'calls sqs:StartMessageMoveTask'],
    ['ssm:putParameter', { Name: 'limit', Value: '1', Tags: [{ Key: 'a', Value: 'b' }] }, 'has Tags'],
    ['s3:copyObject', { Bucket: ref('Files'), Key: 'b', CopySource: sub('${Files}/a') }, 'has CopySource'],
  ])('keeps the wide grant where %s may take a further action', (name, parameters, why) => {
    const { isUnchanged, reasons } = calling(name, parameters);
    expect(isUnchanged).toBe(true);
    expect(reasons).toContainEqual(expect.stringContaining(why));
  });

  test.each([
    ['sqs:getQueueAttributes', { QueueUrl: ref('Jobs') }],
    ['sqs:purgeQueue', { QueueUrl: ref('Jobs') }],
    ['ssm:putParameter', { Name: 'limit', Value: '1' }],
  ])('is narrowed to %s, which takes one', (name, parameters) => {
    expect(calling(name, parameters).narrowed).toBe(1);
  });
});

describe("a task's execution role", () => {
  const image = (name) => sub(`\${AWS::AccountId}.dkr.ecr.\${AWS::Region}.amazonaws.com/${name}:1`);
  const starting = (action, container, more) =>
    narrow({
      Starter: roleFor('ecs-tasks', [allow(action, '*')]),
      Task: b.ofType('AWS::ECS::TaskDefinition')({
        ExecutionRoleArn: att('Starter'),
        ContainerDefinitions: [{ Name: 'web', Image: image('web'), ...container }],
      }),
      ...more,
    });

  test('keeps what a pull-through cache takes', () => {
    const Cache = b.ofType('AWS::ECR::PullThroughCacheRule')({ EcrRepositoryPrefix: 'ROOT' });
    expect(starting('ecr:*').narrowed).toBe(1);

    for (const { dropped, reasons } of [
      starting('ecr:*', { Image: image('ecr-public/nginx') }),
      starting('ecr:*', {}, { Cache }),
    ]) {
      expect(dropped).toEqual([]);
      expect(reasons).toContainEqual(expect.stringContaining('pull-through cache'));
    }
  });

  test('keeps its logs where they may go to another region', () => {
    const loggingIn = (region) =>
      starting('logs:*', {
        LogConfiguration: { LogDriver: 'awslogs', Options: { 'awslogs-group': 'web', 'awslogs-region': region } },
      });
    expect(loggingIn(ref('AWS::Region')).narrowed).toBe(1);
    expect(loggingIn('us-west-2')).toMatchObject({ dropped: [] });
    expect(loggingIn('us-west-2').reasons).toContainEqual(expect.stringContaining('us-west-2'));
  });
});

test('a permission for any source stays where an unread resource of that service names its function', () => {
  const resources = {
    ...workerWith([]),
    Audit: b.ofType('AWS::Logs::LogGroup')(),
    Filter: b.ofType('AWS::Logs::SubscriptionFilter')({ LogGroupName: ref('Audit'), DestinationArn: att('Worker') }),
    Invoke: b.ofType('AWS::Lambda::Permission')({
      FunctionName: ref('Worker'),
      Action: 'lambda:InvokeFunction',
      Principal: 'logs.amazonaws.com',
    }),
  };
  expect(narrow(resources).narrowed).toBe(1);

  const All = b.ofType('AWS::Logs::AccountPolicy')({ PolicyDocument: sub('{"DestinationArn": "${Worker.Arn}"}') });
  const { dropped, reasons } = narrow({ ...resources, All });
  expect(dropped).toEqual([]);
  expect(reasons).toContainEqual(expect.stringContaining('All names Worker'));
});

test("a statement with no principal stays in a queue's policy", () => {
  const Open = b.queuePolicy([ref('Jobs')], [allow('sqs:ReceiveMessage', att('Jobs'))]);
  expect(narrow({ Jobs: b.queue(), Open })).toMatchObject({ isUnchanged: true, reasons: ['it names no principal'] });
});
