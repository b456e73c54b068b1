import { runsTask, submitsJob } from '../reaches/containers';
import {
  FROM_BROKER,
  FROM_CONSUMER,
  FROM_KAFKA,
  FROM_QUEUE,
  FROM_SECRET,
  FROM_STREAM,
  FROM_TABLE,
  fromKafkaTopic,
  POLLER_NETWORK,
} from '../reaches/sources';
import {
  reach,
  TO_API_DESTINATION,
  TO_BUS,
  TO_CLUSTER,
  TO_FUNCTION,
  TO_JOB_QUEUE,
  TO_LOG_GROUP,
  TO_QUEUE,
  TO_ROUTES,
  TO_SAGEMAKER_PIPELINE,
  TO_STATE_MACHINE,
  TO_TOPIC,
  toDeliveryStream,
  toStream,
} from '../reaches/targets';
import { allow, BUCKET, ENCRYPT, KEY, PIPE, regional, STATE_MACHINE } from '../terms';
import type { Service } from '../types';
import type { Reach, UseSpec } from '../use-spec';

const MSK = 'SourceParameters.ManagedStreamingKafkaParameters';
const OWN_KAFKA = 'SourceParameters.SelfManagedKafkaParameters';
const BROKERS = ['ActiveMQ', 'RabbitMQ'].map((engine) => `SourceParameters.${engine}BrokerParameters`);
const SIGN_INS = ['BasicAuth', 'SaslScram256Auth', 'SaslScram512Auth', 'ClientCertificateTlsAuth'];
const INVOCATION = 'TargetParameters.StepFunctionStateMachineParameters.InvocationType';
const RUNS_MACHINE = reach(STATE_MACHINE, 'states', 'StartSyncExecution');

const TO_TIMESTREAM: Reach = {
  type: 'AWS::Timestream::Table',
  access: { statements: [allow('timestream', 'WriteRecords'), allow('timestream', 'DescribeEndpoints', ['*'])] },
};

const fromSource = (each: Reach, name: string): Reach => ({ ...each, impliedBy: `SourceParameters.${name}Parameters` });
const toTarget = (each: Reach, name: string): Reach => ({ ...each, impliedBy: `TargetParameters.${name}Parameters` });

const SOURCES: Reach[] = [
  fromSource(FROM_QUEUE, 'SqsQueue'),
  fromSource(FROM_TABLE, 'DynamoDBStream'),
  fromSource(FROM_STREAM, 'KinesisStream'),
  FROM_CONSUMER,
  fromSource(FROM_KAFKA, 'ManagedStreamingKafka'),
  fromSource(FROM_BROKER, 'ActiveMQBroker'),
  fromSource(FROM_BROKER, 'RabbitMQBroker'),
];

const TARGETS: Reach[] = [
  toTarget(TO_FUNCTION, 'LambdaFunction'),
  toTarget(TO_QUEUE, 'SqsQueue'),
  toTarget(TO_BUS, 'EventBridgeEventBus'),
  toTarget(TO_LOG_GROUP, 'CloudWatchLogs'),
  toTarget(toStream('PutRecord PutRecords'), 'KinesisStream'),
  toTarget({ ...TO_STATE_MACHINE, where: `[${INVOCATION}=FIRE_AND_FORGET]` }, 'StepFunctionStateMachine'),
  toTarget({ ...RUNS_MACHINE, where: `[${INVOCATION}!=FIRE_AND_FORGET]` }, 'StepFunctionStateMachine'),
  toTarget(TO_CLUSTER, 'EcsTask'),
  toTarget(TO_JOB_QUEUE, 'BatchJob'),
  toTarget(TO_SAGEMAKER_PIPELINE, 'SageMakerPipeline'),
  toTarget(TO_TIMESTREAM, 'Timestream'),
  TO_TOPIC,
  toDeliveryStream('PutRecord PutRecordBatch'),
  TO_API_DESTINATION,
  ...TO_ROUTES,
];

const CHECKED: UseSpec[] = [
  { at: 'Source', reaches: SOURCES, unlessHolding: 'smk://' },
  { at: 'Enrichment', reaches: [TO_FUNCTION, RUNS_MACHINE, TO_API_DESTINATION, ...TO_ROUTES] },
  { at: 'Target', reaches: TARGETS },
  runsTask('Target', 'TargetParameters.EcsTaskParameters'),
  submitsJob('TargetParameters.BatchJobParameters.JobDefinition'),
  ...['DynamoDBStream', 'KinesisStream'].map((source) => ({
    at: `SourceParameters.${source}Parameters.DeadLetterConfig.Arn`,
    reaches: [TO_QUEUE, TO_TOPIC],
  })),
];

const LIKELY: UseSpec[] = [
  ...[MSK, OWN_KAFKA, ...BROKERS].flatMap((source) =>
    SIGN_INS.map((signIn) => ({ at: `${source}.Credentials.${signIn}`, reaches: [FROM_SECRET] })),
  ),
  { at: `${OWN_KAFKA}.ServerRootCaCertificate`, reaches: [FROM_SECRET] },
  { at: `${OWN_KAFKA}.Vpc`, reaches: [{ access: { statements: [POLLER_NETWORK] } }] },
  {
    at: `[${MSK}][!${MSK}.Credentials].Source`,
    values: { Topic: `${MSK}.TopicName`, Group: `${MSK}.ConsumerGroupID` },
    reaches: [
      { ...fromKafkaTopic('%{Group}'), where: `${MSK}.ConsumerGroupID` },
      { ...fromKafkaTopic('*'), where: `${MSK}[!ConsumerGroupID]` },
    ],
  },
  { at: 'LogConfiguration.CloudwatchLogsLogDestination.LogGroupArn', reaches: [TO_LOG_GROUP] },
  // The next three are unverified: AWS's guide names nothing for the role.
  {
    at: 'LogConfiguration.FirehoseLogDestination.DeliveryStreamArn',
    reaches: [toDeliveryStream('PutRecord PutRecordBatch')],
  },
  {
    at: 'LogConfiguration.S3LogDestination.BucketName',
    reaches: [
      {
        type: BUCKET,
        named: 'name',
        access: { statements: [allow('s3', 'PutObject', ['%{Arn}/*'])], keyActions: ENCRYPT },
      },
    ],
  },
  { at: 'KmsKeyIdentifier', reaches: [{ ...reach(KEY, 'kms', 'Decrypt'), named: 'either' }] },
];

export const pipes: Service = {
  kinds: [
    {
      type: PIPE,
      label: 'pipe',
      returns: { Arn: 'Arn', Name: 'Ref' },
      arn: regional('pipes', 'pipe/%{Name}'),
      nameProperty: 'Name',
      maxNameLength: 64,
      roles: [
        {
          path: 'RoleArn',
          made: {
            service: 'pipes.amazonaws.com',
            isRequired: true,
            sourceAccount: true,
            sourceArns: [regional('pipes', 'pipe/%{Name}'), regional('pipes', 'pipe/*')],
          },
        },
      ],
      uses: [
        ...CHECKED.map((use): UseSpec => ({ ...use, atCreation: 'checked' })),
        ...LIKELY.map((use): UseSpec => ({ ...use, atCreation: 'likely', inferredOnly: true })),
      ],
    },
  ],
};
