import { compile } from '../../../lib/compile';
import * as b from '../../support/builders';
import { Deployment } from '../../support/deployment';
import { withTrustForIdleRoles } from '../../support/inferred';

const { att, ref } = b;
const event = (Type, Properties) => ({ Type, Properties });

const AROUND = {
  Key: b.key(),
  Own: b.role(),
  Jobs: b.queue(),
  Locked: b.queue({ KmsMasterKeyId: ref('Key') }),
  Dead: b.queue(),
  News: b.topic(),
  Files: b.bucket(),
  Orders: b.table(),
  Users: { Type: 'AWS::Cognito::UserPool' },
};

/** What `Infer` adds beside a SAM function with one event: who gets which action on what. */
function inferredFor(Event, properties) {
  const Worker = b.samFunction({ ...properties, Events: { Event } });
  const request = { params: { Infer: true }, region: b.REGION, accountId: b.ACCOUNT };
  const { fragment, diagnostics } = compile({
    fragment: { Resources: withTrustForIdleRoles({ ...AROUND, Worker }) },
    ...request,
  });
  expect(diagnostics).toEqual([]);

  const bySam = { WorkerRole: b.role(), WorkerEvent: b.rule() };
  const { access } = new Deployment({ Resources: { ...fragment.Resources, ...bySam } }, '');
  return access.map((line) =>
    line
      .replace(/arn:aws:\w+:us-east-1:111122223333:/, '')
      .split(' ', 3)
      .join(' '),
  );
}

const failingTo = (OnFailure) =>
  event('DynamoDB', { Stream: att('Orders', 'StreamArn'), DestinationConfig: { OnFailure } });

test.each([
  event('SQS', { Queue: att('Jobs') }),
  event('SNS', { Topic: ref('News') }),
  event('SNS', { Topic: ref('News'), SqsSubscription: true }),
  event('S3', { Bucket: ref('Files') }),
  event('Cognito', { UserPool: ref('Users'), Trigger: 'PreSignUp' }),
  event('Schedule', { Schedule: 'rate(1 day)', DeadLetterConfig: { Type: 'SQS' } }),
  event('ScheduleV2', { ScheduleExpression: 'rate(1 day)', DeadLetterConfig: { Arn: att('Dead') } }),
  event('IoTRule', { Sql: 'SELECT *' }),
  event('CloudWatchLogs', { LogGroupName: 'shop' }),
  event('Api', { Path: '/', Method: 'get' }),
  event('HttpApi', {}),
  failingTo({ Type: 'SQS', Destination: att('Dead') }),
])('nothing is added to what SAM grants for %j', (each) => {
  expect(inferredFor(each)).toEqual([]);
});

test.each([
  ["a queue's key", event('SQS', { Queue: att('Locked') }), 'WorkerRole kms:Decrypt key/Key'],
  ['a failure destination with no Type', failingTo({ Destination: att('Dead') }), 'WorkerRole sqs:SendMessage Dead'],
  [
    "a rule's dead letters",
    event('Schedule', { Schedule: 'rate(1 day)', DeadLetterConfig: { Arn: att('Dead') } }),
    'events.amazonaws.com sqs:SendMessage Dead',
  ],
  [
    "a subscription's dead letters",
    event('SNS', { Topic: ref('News'), RedrivePolicy: { deadLetterTargetArn: att('Dead') } }),
    'sns.amazonaws.com sqs:SendMessage Dead',
  ],
  ["a schedule's own role", event('ScheduleV2', { RoleArn: att('Own') }), 'Own lambda:InvokeFunction Worker.Arn'],
  [
    "the secret of Kafka's root certificate",
    event('SelfManagedKafka', {
      KafkaBootstrapServers: ['kafka:9092'],
      Topics: ['orders'],
      SourceAccessConfigurations: [
        { Type: 'BASIC_AUTH', URI: b.arn('secretsmanager', 'secret:login-AbCdEf') },
        { Type: 'SERVER_ROOT_CA_CERTIFICATE', URI: b.arn('secretsmanager', 'secret:root-AbCdEf') },
      ],
    }),
    'WorkerRole secretsmanager:GetSecretValue secret:root-AbCdEf',
  ],
])('SAM leaves out %s', (_, each, line) => {
  expect(inferredFor(each)).toEqual([line]);
});

test('a role that the template brings gets what SAM would give its own', () => {
  expect(inferredFor(event('SQS', { Queue: att('Jobs') }), { Role: att('Own') })).toEqual(
    expect.arrayContaining(['Own sqs:ReceiveMessage Jobs', 'Own sqs:DeleteMessage Jobs']),
  );
});
