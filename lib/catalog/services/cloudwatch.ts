import { allow, DECRYPT, ENCRYPT, FUNCTION, regional, TOPIC } from '../terms';
import type { Kind, Service } from '../types';

const ALARM = 'AWS::CloudWatch::Alarm';
const LOG_GROUP = 'AWS::Logs::LogGroup';
const WITHOUT_STREAMS = regional('logs', 'log-group:%{Name}');

const alarm = {
  returns: { Arn: 'Arn', Name: 'Ref' },
  arn: regional('cloudwatch', 'alarm:%{Name}'),
  nameProperty: 'AlarmName',
} satisfies Partial<Kind>;

export const cloudwatch: Service = {
  kinds: [
    { ...alarm, type: ALARM, label: 'alarm' },
    { ...alarm, type: 'AWS::CloudWatch::CompositeAlarm', label: 'composite alarm', actsAs: ALARM },
    {
      type: LOG_GROUP,
      label: 'log group',
      returns: { Arn: 'Arn', Name: 'Ref' },
      arn: `${WITHOUT_STREAMS}:*`,
      sameArns: [WITHOUT_STREAMS],
      notInName: ':',
      nameProperty: 'LogGroupName',
      key: { service: 'logs', path: 'KmsKeyId' },
      permissions: {
        Read: {
          means: 'read, filter and query its events',
          statements: [
            {
              ...allow('logs', 'DescribeLogStreams GetLogEvents FilterLogEvents StartQuery GetQueryResults'),
              optionalResources: [WITHOUT_STREAMS],
            },
          ],
          keyActions: DECRYPT,
        },
        Write: {
          means: 'create streams and put events',
          statements: [allow('logs', 'CreateLogStream PutLogEvents')],
          keyActions: ENCRYPT,
        },
      },
    },
    {
      type: 'AWS::Logs::SubscriptionFilter',
      label: 'subscription filter',
      roles: [{ path: 'RoleArn' }],
      check: { from: { path: 'LogGroupName', type: LOG_GROUP }, to: ['DestinationArn'] },
    },
  ],
  pairs: [
    { source: ALARM, destination: TOPIC, service: 'cloudwatch.amazonaws.com' },
    { source: LOG_GROUP, destination: FUNCTION, service: 'logs.amazonaws.com' },
  ],
};
