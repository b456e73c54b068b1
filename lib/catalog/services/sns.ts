import type { DefaultPolicy } from '../push-spec';
import { allow, DELIVERY_STREAM, ENCRYPT, FUNCTION, QUEUE, regional, TOPIC } from '../terms';
import type { Service } from '../types';
import type { Reach } from '../use-spec';

const ALARM_ACTIONS = ['AlarmActions.*', 'OKActions.*', 'InsufficientDataActions.*'];
const SUBSCRIBED_TOPIC = { path: 'TopicArn', type: TOPIC };
const TO_FIREHOSE = 'DescribeDeliveryStream ListTagsForDeliveryStream PutRecord PutRecordBatch';

const toQueue: Reach = { type: QUEUE, pushes: true };
const toFunction: Reach = { type: FUNCTION, pushes: true };

const byDefault: DefaultPolicy = {
  sid: '__default_statement_ID',
  actions: allow(
    'sns',
    `GetTopicAttributes SetTopicAttributes AddPermission RemovePermission DeleteTopic Subscribe
    ListSubscriptionsByTopic Publish`,
  ).actions,
  ownerKey: 'aws:SourceOwner',
  serves: {
    'AWS::CloudWatch::Alarm': ALARM_ACTIONS,
    'AWS::CloudWatch::CompositeAlarm': ALARM_ACTIONS,
    'AWS::RDS::EventSubscription': ['SnsTopicArn'],
    'AWS::SES::ConfigurationSetEventDestination': ['EventDestination.SnsDestination.TopicARN'],
    'AWS::SES::ReceiptRule': ['Rule.Actions.*.SNSAction.TopicArn'],
  },
};

export const sns: Service = {
  kinds: [
    {
      type: TOPIC,
      label: 'topic',
      returns: { Arn: 'Ref', Name: 'TopicName' },
      arn: regional('sns', '%{Name}'),
      notInName: ':',
      nameProperty: 'TopicName',
      key: { service: 'sns', path: 'KmsMasterKeyId' },
      receives: {
        policy: 'single',
        action: 'sns:Publish',
        noun: 'Topic',
        address: 'Arn',
        resourceTypes: [
          { type: 'AWS::SNS::TopicPolicy', property: 'Topics', isList: true },
          { type: 'AWS::SNS::TopicInlinePolicy', property: 'TopicArn', isExclusive: true },
        ],
        quota: { size: 30_720, statements: 100 },
        needsSids: true,
        byDefault,
      },
      uses: [
        { at: 'Subscription.*[Protocol=sqs].Endpoint', reaches: [toQueue] },
        { at: 'Subscription.*[Protocol=lambda].Endpoint', reaches: [toFunction] },
      ],
      permissions: { Write: { means: 'publish messages', statements: [allow('sns', 'Publish')], keyActions: ENCRYPT } },
    },
    {
      type: 'AWS::SNS::Subscription',
      label: 'subscription',
      roles: [{ path: 'SubscriptionRoleArn', made: { service: 'sns.amazonaws.com' } }],
      uses: [
        {
          at: '[Protocol=sqs|lambda].Endpoint',
          actor: SUBSCRIBED_TOPIC,
          reaches: [
            { ...toQueue, where: '[Protocol=sqs]' },
            { ...toFunction, where: '[Protocol=lambda]' },
          ],
          givenBySam: true,
        },
        { reader: 'redrive', actorTypes: [TOPIC] },
        {
          at: '[Protocol=firehose].Endpoint',
          role: 'SubscriptionRoleArn',
          reaches: [
            {
              type: DELIVERY_STREAM,
              access: { statements: [allow('firehose', TO_FIREHOSE)], keyActions: ENCRYPT },
            },
          ],
          atCreation: 'likely',
        },
      ],
    },
  ],
  pairs: [FUNCTION, QUEUE].map((destination) => ({
    source: TOPIC,
    destination,
    service: 'sns.amazonaws.com',
    regionalService: 'sns.%{Region}.amazonaws.com',
    inSam: true,
  })),
};
