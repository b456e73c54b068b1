import fc from 'fast-check';
import * as b from '../support/builders';
import { allow, awsPolicy, documentOf } from '../support/written-iam';

const { att, ref, sub } = b;
const pick = fc.constantFrom;
const SERVICES = { Rule: 'events', Topic: 'sns', Files: 's3', Alarm: 'cloudwatch', Site: 'cloudfront' };
const ROOT = allow('kms:*', '*', { Principal: { AWS: sub('arn:${AWS::Partition}:iam::${AWS::AccountId}:root') } });
const OUTSIDE_QUEUE = b.arn('sqs', 'outside');
const LOGS = awsPolicy('service-role/AWSLambdaBasicExecutionRole');
const POLLS = ['sqs:ReceiveMessage', 'sqs:DeleteMessage', 'sqs:GetQueueAttributes'];

/** The places at which the template may give access. */
const PARTS = `poll deadLetters logs roleKey save read ruleToQueue ruleToTopic ruleToWorker topicToQueue topicToWorker
  filesToWorker site serviceKey trust`.split(/\s+/);

const shapes = fc.record({
  uses: fc.subarray(['Poller', 'Flow', 'Rule', 'Subscription', 'Alarm', 'Site', 'Notice', 'DeadLetters'], {
    minLength: 2,
  }),
  encrypted: fc.subarray(['Jobs', 'Topic', 'Files']),
  hasKeyPolicy: fc.boolean(),
  isNamed: fc.boolean(),
  sharesRole: fc.boolean(),
  place: pick('inline', 'attached', 'managed'),
  width: pick('exact', 'actions', 'resources'),
  source: pick('arn', 'account', 'none'),
  conditional: fc.subarray(['Poller', 'Flow', 'Rule', 'Alarm'], { maxLength: 2 }),
  deadLetters: pick(att('Failed'), att('Jobs'), OUTSIDE_QUEUE),
  originPath: pick(undefined, '/site'),
  published: pick('*', 'public/*', 'site/*'),
});

/** A stack whose IAM is written by hand, less the parts in `left out`. */
function templateOf(shape, leftOut) {
  const { isNamed, width, hasKeyPolicy } = shape;
  const has = (use) => shape.uses.includes(use);
  const given = (part, isUsed, ...statements) => (isUsed && !leftOut.includes(part) ? statements : []);
  const condition = (id) => (shape.conditional.includes(id) ? { Condition: 'A' } : {});
  const named = (property, name) => (isNamed ? { [property]: name } : {});
  const keyOf = (id) => (shape.encrypted.includes(id) ? att('Key') : undefined);

  const may = (actions, resource) =>
    allow(width === 'actions' ? `${actions[0].split(':')[0]}:*` : actions, width === 'resources' ? '*' : resource);
  const arnOf = (id) => {
    if (id === 'Site') return sub('arn:${AWS::Partition}:cloudfront::${AWS::AccountId}:distribution/${Site}');
    return id === 'Topic' ? ref(id) : att(id);
  };
  const confinement = (id) => (condition(id).Condition && shape.source === 'arn' ? 'account' : shape.source);
  const admits = (id, action, resource, source = confinement(id)) =>
    allow(action, resource, {
      Principal: { Service: `${SERVICES[id]}.amazonaws.com` },
      Condition: {
        arn: { ArnEquals: { 'aws:SourceArn': arnOf(id) } },
        account: { StringEquals: { 'aws:SourceAccount': ref('AWS::AccountId') } },
      }[source],
    });
  const permission = (id, source = confinement(id)) =>
    b.ofType('AWS::Lambda::Permission')({
      FunctionName: ref('Worker'),
      Action: 'lambda:InvokeFunction',
      Principal: `${SERVICES[id]}.amazonaws.com`,
      SourceArn: source === 'arn' ? arnOf(id) : undefined,
      SourceAccount: source === 'account' ? ref('AWS::AccountId') : undefined,
    });
  const policy = (type, properties, statements) =>
    statements.length > 0 ? b.ofType(type)({ ...properties, PolicyDocument: documentOf(...statements) }) : undefined;

  const roleWith = (id, services, statements, ManagedPolicyArns) => {
    const trust = {
      Effect: 'Allow',
      Principal: { Service: services.map((each) => `${each}.amazonaws.com`) },
      Action: 'sts:AssumeRole',
    };
    const isInline = shape.place === 'inline' && statements.length > 0;
    const type = shape.place === 'managed' ? 'AWS::IAM::ManagedPolicy' : 'AWS::IAM::Policy';
    const name = shape.place === 'managed' ? {} : { PolicyName: 'own' };
    return {
      [id]: b.role({
        AssumeRolePolicyDocument: documentOf(trust),
        ManagedPolicyArns,
        Policies: isInline ? [{ ...name, PolicyDocument: documentOf(...statements) }] : undefined,
      }),
      [`${id}Access`]: isInline ? undefined : policy(type, { ...name, Roles: [ref(id)] }, statements),
    };
  };

  const usesKey = given(
    'roleKey',
    shape.encrypted.length > 0,
    allow(['kms:Decrypt', 'kms:GenerateDataKey'], att('Key')),
  );
  const ofWorker = [
    ...given('poll', has('Poller'), may(POLLS, att('Jobs'))),
    ...given('deadLetters', has('DeadLetters'), may(['sqs:SendMessage'], shape.deadLetters)),
    ...usesKey,
  ];
  const ofFlow = [
    ...given('save', has('Flow'), may(['dynamodb:PutItem'], att('Orders'))),
    ...given('read', has('Flow'), may(['s3:GetObject'], sub('${Files.Arn}/in/*'))),
  ];
  const logs = leftOut.includes('logs') ? undefined : [LOGS];
  const states = leftOut.includes('trust') ? 'events' : 'states';
  const roles = shape.sharesRole
    ? roleWith('Role', ['lambda', states], [...ofWorker, ...ofFlow], logs)
    : { ...roleWith('Role', ['lambda'], ofWorker, logs), ...roleWith('FlowRole', [states], [...ofFlow, ...usesKey]) };

  const task = (name, Parameters, next) => ({
    Type: 'Task',
    Resource: `arn:aws:states:::${name}`,
    Parameters,
    ...next,
  });
  const States = {
    Read: task('aws-sdk:s3:getObject', { Bucket: ref('Files'), Key: 'in/list.json' }, { Next: 'Save' }),
    Save: task('dynamodb:putItem', { TableName: ref('Orders') }, { End: true }),
  };
  const origin = {
    Id: 'files',
    DomainName: att('Files', 'RegionalDomainName'),
    OriginAccessControlId: 'signer',
    OriginPath: shape.originPath,
  };
  const encryption = { ServerSideEncryptionByDefault: { SSEAlgorithm: 'aws:kms', KMSMasterKeyID: keyOf('Files') } };
  const forServices = Object.keys(SERVICES).map((id) =>
    admits(id, ['kms:Decrypt', 'kms:GenerateDataKey*'], '*', 'none'),
  );
  // A bucket that notifies the function comes after the function's role, which then cannot name it.
  const notifies = has('Notice') && !(has('Flow') && shape.sharesRole);
  const only = (use, resource) => (has(use) ? resource : undefined);

  const resources = {
    Key: b.key({
      KeyPolicy: hasKeyPolicy ? documentOf(ROOT, ...given('serviceKey', true, ...forServices)) : undefined,
    }),
    Jobs: b.queue({ ...named('QueueName', 'jobs'), KmsMasterKeyId: keyOf('Jobs') }),
    Failed: b.queue(named('QueueName', 'failed')),
    Orders: b.ofType('AWS::DynamoDB::Table')(named('TableName', 'orders')),
    ...roles,
    Worker: b.lambda({
      ...named('FunctionName', 'worker'),
      DeadLetterConfig: only('DeadLetters', { TargetArn: shape.deadLetters }),
    }),
    Files: b.bucket({
      ...named('BucketName', 'files'),
      BucketEncryption: keyOf('Files') && { ServerSideEncryptionConfiguration: [encryption] },
      NotificationConfiguration: notifies
        ? { LambdaConfigurations: [{ Event: 's3:ObjectCreated:*', Function: att('Worker') }] }
        : undefined,
    }),
    Topic: b.topic({
      ...named('TopicName', 'placed'),
      KmsMasterKeyId: keyOf('Topic'),
      Subscription: only('Subscription', [
        { Protocol: 'sqs', Endpoint: att('Jobs') },
        { Protocol: 'lambda', Endpoint: att('Worker') },
      ]),
    }),
    Poller: only('Poller', b.mapping({ EventSourceArn: att('Jobs') }, condition('Poller'))),
    Flow: only(
      'Flow',
      b.stateMachine(
        { RoleArn: att(shape.sharesRole ? 'Role' : 'FlowRole'), Definition: { StartAt: 'Read', States } },
        condition('Flow'),
      ),
    ),
    Rule: only(
      'Rule',
      b.rule({ Targets: ['Jobs', 'Topic', 'Worker'].map((Id) => ({ Id, Arn: arnOf(Id) })) }, condition('Rule')),
    ),
    Alarm: only('Alarm', b.ofType('AWS::CloudWatch::Alarm')({ AlarmActions: [ref('Topic')] }, condition('Alarm'))),
    Site: only('Site', b.ofType('AWS::CloudFront::Distribution')({ DistributionConfig: { Origins: [origin] } })),
    JobsPolicy: policy('AWS::SQS::QueuePolicy', { Queues: [ref('Jobs')] }, [
      ...given('ruleToQueue', has('Rule'), admits('Rule', 'sqs:SendMessage', att('Jobs'))),
      ...given('topicToQueue', has('Subscription'), admits('Topic', 'sqs:SendMessage', att('Jobs'))),
    ]),
    TopicPolicy: policy(
      'AWS::SNS::TopicPolicy',
      { Topics: [ref('Topic')] },
      given('ruleToTopic', has('Rule'), admits('Rule', 'sns:Publish', ref('Topic'), 'none')),
    ),
    FilesPolicy: policy(
      'AWS::S3::BucketPolicy',
      { Bucket: ref('Files') },
      given('site', has('Site'), admits('Site', 's3:GetObject', sub(`\${Files.Arn}/${shape.published}`))),
    ),
    RuleMayInvoke: given('ruleToWorker', has('Rule'), permission('Rule'))[0],
    TopicMayInvoke: given('topicToWorker', has('Subscription'), permission('Topic'))[0],
    FilesMayInvoke: given('filesToWorker', notifies, permission('Files', 'account'))[0],
  };
  return JSON.parse(JSON.stringify(b.templateOf(resources)));
}

/** Templates with no connector, whose IAM is written by hand in many styles. */
export const handWrittenTemplates = shapes.map((shape) => templateOf(shape, []));

/** The same, with some of their access taken out. */
export const templatesWithGaps = fc
  .tuple(shapes, fc.subarray(PARTS, { minLength: 1, maxLength: 6 }))
  .map(([shape, leftOut]) => templateOf(shape, leftOut));
