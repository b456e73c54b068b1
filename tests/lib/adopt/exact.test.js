import { adopted, allow, roleFor, workerWith } from '../../support/adopted';
import * as b from '../../support/builders';

const { att, ref, sub } = b;
const TARGETS = { Orders: b.table(), Jobs: b.queue(), Files: b.bucket(), News: b.topic() };
const adopt = (...statements) => adopted({ ...TARGETS, ...workerWith(statements) });
const SAM = { Transform: 'AWS::Serverless-2016-10-31' };

describe('a statement of a role', () => {
  test.each([
    ['exact actions', allow('dynamodb:GetItem dynamodb:putitem', att('Orders')), { Orders: ['GetItem', 'PutItem'] }],
    ['a table without its indexes', allow('dynamodb:Query', att('Orders')), { Orders: ['Query'] }],
    [
      'a table with all below it',
      allow('dynamodb:Query', [att('Orders'), sub('${Orders.Arn}/*')]),
      { Orders: ['Query'] },
    ],
    [
      'a bucket and its objects',
      allow('s3:GetObject s3:ListBucket', [att('Files'), sub('arn:aws:s3:::${Files}/*')]),
      { Files: ['GetObject', 'ListBucket'] },
    ],
    ['another attribute for the ARN', allow('sns:Publish', att('News', 'TopicArn')), { News: ['Write'] }],
    ['an action with no resource', allow('rekognition:DetectLabels', '*'), { rekognition: ['DetectLabels'] }],
  ])('becomes a connector: %s', (_, statement, connectors) => {
    const result = adopt(statement);
    expect(result.resources.Worker.Connectors).toEqual(connectors);
    expect(result.resources.Role.Properties.Policies).toBeUndefined();
    expect(result).toMatchObject({ converted: 1, narrowed: 0, dropped: [], left: [] });
    expect(result.isSettled()).toBe(true);
  });

  test.each([
    [allow('dynamodb:*', att('Orders')), 'dynamodb:* is a wildcard'],
    [allow('sqs:SendMessage', '*'), 'on every resource'],
    [allow('sqs:SendMessage', b.arn('sqs', 'jobs-*')), 'is not one resource'],
    [allow('dynamodb:GetItem', sub('${Orders.Arn}*')), 'would not allow dynamodb:GetItem'],
    [allow('s3:GetObject', att('Files')), 'has no effect'],
    [allow('sqs:SendMessageBatch', att('Jobs')), 'IAM has no action'],
    [allow('sqs:SendMessage', att('Jobs'), { Condition: { Bool: { 'aws:SecureTransport': true } } }), 'condition'],
    [allow('sqs:SendMessage', att('Jobs'), { Effect: 'Deny' }), 'denies'],
    [{ Effect: 'Allow', NotAction: 'sqs:PurgeQueue', Resource: att('Jobs') }, 'NotAction'],
  ])('stays as written: %j', (statement, reason) => {
    expect(adopt(statement)).toMatchObject({ isUnchanged: true, reasons: [expect.stringContaining(reason)] });
  });

  test('is never widened from one object, or from a prefix, to the bucket', () => {
    const result = adopt(
      allow('s3:GetObject', sub('${Files.Arn}/a.txt')),
      allow('s3:PutObject', sub('${Files.Arn}/in/*')),
    );
    const text = JSON.stringify(result.deployed);
    expect(text).toContain('/a.txt');
    expect(result.converted).toBe(1);
    expect(result.resources.Worker.Connectors.Files.Properties.Destination).toEqual({ Id: 'Files', Prefix: 'in/' });
  });

  test('is not widened behind a wide policy that stays', () => {
    const result = adopt(allow('s3:*', '*'), allow('s3:GetObject', sub('${Files.Arn}/*.txt')));
    expect(result.isUnchanged).toBe(true);
  });

  test('keeps the condition of an Fn::If around it', () => {
    const { deployed, converted } = adopt(b.iff('A', allow('sqs:PurgeQueue', att('Jobs'))));
    expect(converted).toBe(1);
    expect(deployed.WorkerJobsPolicy.Condition).toBe('A');
  });

  test('goes on the role itself where two functions share it', () => {
    const { resources } = adopted({
      ...TARGETS,
      ...workerWith([allow('sqs:PurgeQueue', att('Jobs'))]),
      Other: b.lambda(),
    });
    expect(resources.Role.Connectors).toEqual({ Jobs: ['PurgeQueue'] });
  });

  test('brings the key of its resource, and lists that', () => {
    const resources = { Key: b.key(), Jobs: b.queue({ KmsMasterKeyId: att('Key') }) };
    const { added } = adopted({ ...resources, ...workerWith([allow('sqs:SendMessage', att('Jobs'))]) });
    expect(added).toMatchObject([{ who: 'Role', resource: '${Key.Arn}', conditionKeys: ['kms:viaservice'] }]);
  });

  test('lists an action on a bucket that only its objects take, beside a prefix', () => {
    const { idle } = adopt(allow('s3:GetObject', [att('Files'), { 'Fn::Sub': '${Files.Arn}/in/*' }]));
    expect(idle).toMatchObject([{ actions: ['s3:GetObject'], resource: '${Files.Arn}' }]);
  });

  test('lists an action that it names on the resource of another service', () => {
    const { idle } = adopt(allow('sqs:PurgeQueue sns:Publish', [att('Jobs'), ref('News')]));
    expect(idle.map(({ actions, resource }) => `${actions} ${resource}`).sort()).toEqual([
      'sns:Publish ${Jobs.Arn}',
      'sqs:PurgeQueue ${News}',
    ]);
  });
});

test('a named permission is used only where it is equal', () => {
  const connectorsFor = (actions) => adopt(allow(actions, att('Jobs'))).resources.Worker.Connectors;
  expect(connectorsFor('sqs:SendMessage sqs:GetQueueUrl')).toEqual({ Jobs: ['SendMessage', 'GetQueueUrl'] });
  expect(connectorsFor('sqs:ReceiveMessage sqs:GetQueueAttributes')).toEqual({ Jobs: ['Read'] });
  expect(connectorsFor('sqs:ReceiveMessage')).toEqual({ Jobs: ['ReceiveMessage'] });
});

test("SAM's policy template on a bucket that a parameter names becomes a connector", () => {
  const Worker = b.samFunction({
    Policies: [{ S3WritePolicy: { BucketName: ref('Name') } }, 'AmazonS3ReadOnlyAccess'],
  });
  const { template, resources } = adopted({ Worker }, {}, { ...SAM, Parameters: { Name: { Type: 'String' } } });
  expect(template.Transform).toEqual(['ConnectorMacro', SAM.Transform]);
  expect(resources.Worker.Properties.Policies).toEqual(['AmazonS3ReadOnlyAccess']);
  expect(Object.values(resources.Worker.Connectors)).toMatchObject([
    { Properties: { Destination: { Type: 'AWS::S3::Bucket', Name: ref('Name') } } },
  ]);
});

describe('a permission on a function', () => {
  const permission = (more) =>
    b.ofType('AWS::Lambda::Permission')({
      FunctionName: ref('Worker'),
      Action: 'lambda:InvokeFunction',
      Principal: 'sns.amazonaws.com',
      ...more,
    });

  test('becomes a connector of its source, also where the name starts with a parameter', () => {
    const Worker = b.lambda({ FunctionName: sub('${Stage}-worker') });
    const stack = { ...TARGETS, ...workerWith([]), Worker, Invoke: permission({ SourceArn: ref('News') }) };
    const { resources } = adopted(stack, {}, { Parameters: { Stage: { Type: 'String' } } });
    expect(resources.News.Connectors).toEqual({ Worker: ['Write'] });
    expect(resources.Invoke).toBeUndefined();
  });

  test('stays where it names no source', () => {
    const result = adopted({ ...TARGETS, ...workerWith([]), Invoke: permission() });
    expect(result).toMatchObject({ isUnchanged: true, reasons: [expect.stringContaining('no source')] });
  });
});

describe('the first deployment', () => {
  const fromNews = allow('sqs:SendMessage', att('Jobs'), {
    Principal: { Service: 'sns.amazonaws.com' },
    Condition: { ArnEquals: { 'aws:SourceArn': ref('News') } },
  });

  test('keeps the ID of a queue policy that is emptied, and fills it again', () => {
    const { resources, deployed } = adopted({ ...TARGETS, Guard: b.queuePolicy([ref('Jobs')], [fromNews]) });
    expect(resources.Guard.Properties.PolicyDocument.Statement).toEqual([]);
    expect(Object.keys(deployed)).toEqual([...Object.keys(TARGETS), 'Guard']);
    expect(deployed.Guard.Properties.PolicyDocument.Statement).toMatchObject([{ Condition: fromNews.Condition }]);
  });

  test.each([
    ['alone', []],
    ['beside a wide policy', [allow('sqs:*', '*')]],
  ])('creates a function after the access that its role had inline, %s', (_, others) => {
    const { deployed } = adopt(allow('sqs:PurgeQueue', att('Jobs')), ...others);
    expect(deployed.Worker.DependsOn).toEqual(['WorkerJobsPolicy']);
  });

  test('moves a wait for a policy resource to what replaces it', () => {
    const PolicyDocument = { Statement: [allow('sqs:PurgeQueue', att('Jobs'))] };
    const { deployed } = adopted({
      ...TARGETS,
      Role: roleFor('lambda'),
      Default: b.ofType('AWS::IAM::Policy')({ PolicyName: 'default', Roles: [ref('Role')], PolicyDocument }),
      Worker: b.lambda({}, { DependsOn: ['Default', 'Role'] }),
    });
    expect(deployed.Default).toBeUndefined();
    expect(deployed.Worker.DependsOn).toEqual(['Role', 'WorkerJobsPolicy']);
  });

  test('leaves a statement whose connector could only come after the function', () => {
    const Worker = b.lambda({ FunctionName: 'worker' });
    const Jobs = b.queue({ QueueName: 'jobs', Tags: [{ Key: 'reader', Value: ref('Worker') }] });
    const statement = allow('sqs:PurgeQueue', sub('arn:aws:sqs:${AWS::Region}:${AWS::AccountId}:jobs'));
    const { deployed } = adopted({ ...workerWith([statement]), Worker, Jobs });

    const [id] = Object.entries(deployed).find(([, each]) => JSON.stringify(each).includes('PurgeQueue'));
    expect(['Role', ...(deployed.Worker.DependsOn ?? [])]).toContain(id);
    expect(JSON.stringify(deployed[id])).not.toContain('Jobs.Arn');
  });
});

describe('access stays the same under every value', () => {
  const { iff, NONE } = b;
  const read = (resource) => allow('dynamodb:GetItem', resource);
  const tables = { Orders: b.table(), Spare: b.table() };

  test.each([
    ['a statement', iff('A', NONE, read(att('Orders')))],
    ['an action', { ...read(att('Orders')), Action: ['dynamodb:GetItem', iff('A', NONE, 'dynamodb:DeleteItem')] }],
    ['a choice of actions', { ...read(att('Orders')), Action: iff('A', 'dynamodb:GetItem', 'dynamodb:DeleteItem') }],
    ['a resource', read([att('Orders'), iff('A', NONE, att('Spare'))])],
    ['a choice of resources', read(iff('A', att('Orders'), att('Spare')))],
  ])('of a condition, in %s', (_, statement) => {
    expect(adopted({ ...tables, ...workerWith([statement]) })).toMatchObject({
      isUnchanged: true,
      reasons: [expect.stringContaining('under other conditions')],
    });
  });

  test('of a condition that chooses the role', () => {
    const Reads = b.ofType('AWS::IAM::Policy')({
      PolicyName: 'reads',
      Roles: [iff('A', ref('Role'), ref('Other'))],
      PolicyDocument: { Statement: [read(att('Orders'))] },
    });
    expect(adopted({ ...tables, ...workerWith([]), Other: roleFor('lambda'), Reads }).isUnchanged).toBe(true);
  });

  const sections = {
    Parameters: {
      Arns: { Type: 'CommaDelimitedList' },
      Stored: { Type: 'AWS::SSM::Parameter::Value<List<String>>' },
      Text: { Type: 'String' },
      Wide: { Type: 'String', Default: '*' },
      Choice: { Type: 'String', AllowedValues: ['orders', 'orders-*'] },
    },
    Mappings: { Stages: { test: { Name: 'test-*', Arns: [b.arn('dynamodb', 'table/a')] }, live: { Name: 'live' } } },
  };
  const named = (name) => ({ 'Fn::Sub': [b.arn('dynamodb', 'table/${Name}'), { Name: name }] });
  const mapped = (key) => ({ 'Fn::FindInMap': ['Stages', ref('Text'), key] });

  test.each([
    [ref('Arns'), 'is a list'],
    [ref('Stored'), 'is a list'],
    [{ 'Fn::Split': [',', ref('Text')] }, 'is a list'],
    [mapped('Arns'), 'is a list'],
    [ref('Wide'), 'the wildcard *'],
    [named(ref('Choice')), 'the wildcard orders-*'],
    [named(mapped('Name')), 'the wildcard test-*'],
  ])('of a parameter or a mapping: %j', (resource, reason) => {
    expect(adopted(workerWith([read(resource)]), {}, sections)).toMatchObject({
      isUnchanged: true,
      reasons: [expect.stringContaining(reason)],
    });
  });

  test('of a parameter that must name objects, as no bucket takes the action', () => {
    expect(adopted(workerWith([allow('s3:GetObject', ref('Text'))]), {}, sections).isUnchanged).toBe(true);
  });

  test('while a plain parameter is converted', () => {
    expect(adopted(workerWith([read(ref('Text'))]), {}, sections).converted).toBe(1);
  });
});
