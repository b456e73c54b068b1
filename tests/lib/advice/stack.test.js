import { testAdvice } from '../../support/advice';
import * as b from '../../support/builders';

const { arn, att, connector, iff, imported, ofType, ref } = b;
const base = { ...b.WORKER, Jobs: b.queue(), Placed: b.topic() };
const link = (...parts) => ({ Link: connector(...parts) });
const options = (ConnectorMacro) => ({ Metadata: { ConnectorMacro } });

const SEND = link('Worker', 'Jobs', 'SendMessage');
const SENDS = { gives: [`Role sqs:SendMessage ${arn('sqs', 'Jobs')}`] };
const DELIVERS = `sns.amazonaws.com sqs:SendMessage ${arn('sqs', 'Jobs')} aws:SourceArn=${arn('sns', 'Placed')}`;
const KEEP = { Effect: 'Allow', Principal: { AWS: 'partner' }, Action: 'sqs:SendMessage', Resource: '*' };
const keyFor = (Principal, Action) =>
  b.key({ KeyPolicy: { Statement: [{ Effect: 'Allow', Principal, Action, Resource: '*' }] } });
const NOTIFIES = { NotificationConfiguration: { LambdaConfigurations: [{ Function: att('Worker') }] } };
const manyTables = b.times(120, (n) => ({
  [`T${n}`]: b.table(),
  [`L${n}`]: connector('Worker', `T${n}`, 'Read Write'),
}));

testAdvice(base, [
  {
    code: 'misplaced-connectors',
    name: 'Connectors under Properties',
    mistake: { Worker: b.lambda({ Connectors: { Jobs: ['SendMessage'] } }) },
    says: 'beside the Type of Worker',
    followed: { Worker: b.lambda({}, { Connectors: { Jobs: ['SendMessage'] } }) },
    ...SENDS,
  },
  {
    code: 'misplaced-connectors',
    name: "a slip in the connector's type",
    mistake: { Link: { ...SEND.Link, Type: 'AWS::Serverless::Conector' } },
    ...SENDS,
  },
  {
    code: 'invalid-option',
    name: 'a slip',
    mistake: SEND,
    sections: options({ KeyAcess: false }),
    slip: 'KeyAcess',
    ...SENDS,
  },
  {
    code: 'invalid-option',
    name: 'a path with no slashes',
    mistake: SEND,
    sections: options({ IamPath: 'apps' }),
    ...SENDS,
  },
  {
    code: 'invalid-option',
    name: 'a boundary by name',
    mistake: SEND,
    sections: options({ PermissionsBoundary: 'limit' }),
    ...SENDS,
  },
  {
    code: 'invalid-logical-id',
    name: 'a hyphen',
    mistake: { 'my-link': SEND.Link },
    says: 'letters and digits only',
    followed: { 'my-link': undefined, ...SEND },
    ...SENDS,
  },
  {
    code: 'duplicate-logical-id',
    name: "a made role's ID is that of the role that was meant",
    mistake: { JobRole: b.role(), Job: b.lambda({ Role: undefined }, { Connectors: {} }), ...SEND },
    says: 'Set Role to !GetAtt JobRole.Arn',
    followed: { Job: b.lambda({ Role: att('JobRole') }, { Connectors: {} }) },
    ...SENDS,
  },
  {
    code: 'connector-referenced',
    name: 'a reference for the sake of order',
    mistake: { Placed: b.topic({ DisplayName: ref('Link') }), ...SEND },
    says: 'Name it in DependsOn',
    followed: { Placed: b.topic({}, { DependsOn: 'Link' }) },
    ...SENDS,
  },
  {
    code: 'circular-reference',
    name: 'a target that refers to its grant',
    mistake: { Jobs: b.queue({ Tags: ref('LinkPolicy') }), ...SEND },
    says: 'Remove the reference to LinkPolicy.',
    followed: { Jobs: b.queue() },
    ...SENDS,
  },
  {
    code: 'missing-property',
    name: 'a table with no stream',
    mistake: { Orders: ofType('AWS::DynamoDB::Table')(), ...link('Orders', 'Worker', 'GetRecords') },
    says: 'Set StreamSpecification',
    followed: { Orders: b.table() },
    gives: [`Role dynamodb:GetRecords ${arn('dynamodb', 'table/Orders/stream/*')}`],
  },
  {
    code: 'name-required',
    name: 'an unnamed bucket that notifies',
    mistake: { Files: b.bucket(NOTIFIES), ...link('Files', 'Worker') },
    says: 'Set BucketName on Files',
    followed: { Files: b.bucket({ ...NOTIFIES, BucketName: 'files' }) },
    meant: link({ Arn: 'arn:aws:s3:::files' }, 'Worker'),
  },
  {
    code: 'outside-policy-replaced',
    name: 'an outside queue',
    mistake: link('Placed', { Type: 'AWS::SQS::Queue', Name: 'far' }),
    says: 'declare them in a policy resource here',
    followed: { Guard: b.queuePolicy([`https://sqs.${b.REGION}.amazonaws.com/${b.ACCOUNT}/far`], [KEEP]) },
    gives: ['partner sqs:SendMessage far', DELIVERS.replace('Jobs', 'far')],
  },
  {
    code: 'unmergeable-policy',
    name: 'a policy that is out of sight',
    mistake: {
      Guard: ofType('AWS::SQS::QueuePolicy')({ Queues: [ref('Jobs')], PolicyDocument: imported('Policy') }),
      ...link('Placed', 'Jobs'),
    },
    says: 'as a map with a list of statements',
    followed: { Guard: b.queuePolicy([ref('Jobs')], [KEEP]) },
    gives: ['partner sqs:SendMessage Jobs', DELIVERS],
  },
  {
    code: 'aws-managed-key',
    name: 'a queue that a topic cannot encrypt for',
    mistake: { Jobs: b.queue({ KmsMasterKeyId: 'alias/aws/sqs' }), ...link('Placed', 'Jobs') },
    says: 'SqsManagedSseEnabled',
    followed: { Jobs: b.queue({ SqsManagedSseEnabled: true }) },
    gives: [DELIVERS],
  },
  {
    code: 'unknown-encryption-key',
    name: 'an imported key',
    mistake: { Jobs: b.queue({ KmsMasterKeyId: imported('Key') }), ...SEND },
    says: 'Add KeyArn',
    followed: link('Worker', { Id: 'Jobs', KeyArn: arn('kms', 'key/far') }, 'SendMessage'),
    meant: { Jobs: b.queue({ KmsMasterKeyId: 'far' }), ...SEND },
  },
  {
    code: 'key-policy-needed',
    name: 'a key that shuts the account out',
    mistake: { Key: keyFor({ Service: 'logs.amazonaws.com' }, 'kms:*'), ...link('Worker', 'Key', 'Read') },
    says: "allow kms:Decrypt for the role or for the account's root",
    followed: { Key: keyFor({ AWS: att('Role') }, 'kms:Decrypt') },
    gives: [`Role kms:Decrypt ${arn('kms', 'key/Key')}`, `arn:aws:iam::${b.ACCOUNT}:role/Role kms:Decrypt Key`],
  },
  {
    code: 'never-applies',
    name: 'conditions that exclude each other',
    mistake: link('Worker', iff('A', b.NONE, { Id: 'Jobs' }), 'SendMessage', { Condition: 'A' }),
    says: 'Check the conditions',
    followed: link('Worker', iff('A', { Id: 'Jobs' }), 'SendMessage', { Condition: 'A' }),
    ...SENDS,
  },
  {
    code: 'role-quota',
    name: 'more grants than policies hold',
    mistake: manyTables,
    sections: options({ MaxPoliciesPerRole: 1, IgnoreWarnings: ['template-size'] }),
    says: 'Raise MaxPoliciesPerRole',
    followed: {},
    followedSections: options({ MaxPoliciesPerRole: 20, IgnoreWarnings: ['template-size'] }),
    meant: manyTables,
  },
  {
    code: 'unserved-use',
    name: 'a rule that acts with a role',
    mistake: { Rule: b.rule({ Targets: [{ Arn: att('Jobs'), RoleArn: att('Role') }] }), ...link('Rule', 'Jobs') },
    says: 'connect Role to Jobs with [sqs:SendMessage]',
    followed: link('Role', 'Jobs', 'sqs:SendMessage'),
    ...SENDS,
  },
  {
    code: 'cannot-infer',
    name: 'a target that cannot be looked into',
    mistake: {
      Role: ofType('AWS::IAM::Role')({ AssumeRolePolicyDocument: { Statement: [] } }),
      Timer: ofType('AWS::Scheduler::Schedule')(
        { Target: { Arn: imported('Target'), RoleArn: att('Role') } },
        options({ Infer: true }),
      ),
    },
    says: 'Give Timer a connector to the target, with its Type and Arn.',
    followed: link('Timer', { Type: 'AWS::SQS::Queue', Arn: imported('Target') }, 'SendMessage'),
    gives: ['Role sqs:SendMessage import:Target'],
  },
]);
