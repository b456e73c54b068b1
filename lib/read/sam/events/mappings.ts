import { asList, asObject, defined, isObject, type Json, type JsonObject, shallowCopy } from '../../../support/json';
import { returnValue, targetIn } from '../../template/intrinsics';
import { type Properties, pick } from '../expansion';
import { allow, destinationPolicy, inlinePolicy, localArn, queuePolicy } from '../iam';
import { addPermission, type FunctionEvent, type SamEvent } from './event';

const EXECUTION_POLICIES = new Map([
  ['SQS', 'service-role/AWSLambdaSQSQueueExecutionRole'],
  ['Kinesis', 'service-role/AWSLambdaKinesisExecutionRole'],
  ['DynamoDB', 'service-role/AWSLambdaDynamoDBExecutionRole'],
  ['MSK', 'service-role/AWSLambdaMSKExecutionRole'],
]);

const KAFKA_SETTINGS = ['ConsumerGroupId', 'SchemaRegistryConfig'];
const DATABASE_SETTINGS = ['DatabaseName', 'CollectionName', 'FullDocument'];
const MOVED = [
  ...['Queue', 'Stream', 'Broker', 'Cluster', 'KafkaBootstrapServers', 'SecretsManagerKmsKeyId', 'DynamicPolicyName'],
  ...KAFKA_SETTINGS,
  ...DATABASE_SETTINGS,
];

/** Adds an event source mapping, and what the function's role needs to poll. */
export function addMapping(event: FunctionEvent): void {
  const { expansion, id, type, properties, invoked, access } = event;
  const mapping: Properties = shallowCopy(properties, MOVED);
  mapping.FunctionName = { Ref: invoked.id };
  mapping.EventSourceArn = properties.Queue ?? properties.Stream ?? properties.Broker ?? properties.Cluster;

  const managed = EXECUTION_POLICIES.get(type);
  if (managed) access.managed.push(managed);
  const inline = brokerPolicy(event);
  if (inline) access.inline.push(inline);

  const { OnFailure } = asObject(properties.DestinationConfig);
  const onFailure = isObject(OnFailure)
    ? destinationPolicy(id, OnFailure.Type, OnFailure.Destination ?? [])
    : undefined;
  if (isObject(OnFailure)) mapping.DestinationConfig = { OnFailure: shallowCopy(OnFailure, ['Type']) };
  if (onFailure) access.inline.push(onFailure);

  Object.assign(mapping, settingsOf(type, properties));
  const added = expansion.add(id, 'AWS::Lambda::EventSourceMapping', mapping);
  // SAM grants a failure destination only if its Type is stated, and only some of a broker's secrets.
  if (!properties.DestinationConfig && !inline) return;
  added.samGrants = { 'DestinationConfig.OnFailure.Destination': !!onFailure, ...grantedSecrets(properties, inline) };
}

function grantedSecrets({ SourceAccessConfigurations }: JsonObject, policy: JsonObject | undefined) {
  const granted = asList(asObject(policy?.PolicyDocument).Statement).map((statement) => asObject(statement).Resource);
  return Object.fromEntries(
    asList(SourceAccessConfigurations).map((each, index) => [
      `SourceAccessConfigurations[${index}].URI`,
      granted.includes(asObject(each).URI),
    ]),
  );
}

function settingsOf(type: string, properties: JsonObject): Properties | undefined {
  if (type === 'DocumentDB') return { DocumentDBEventSourceConfig: pick(properties, DATABASE_SETTINGS) };

  const { KafkaBootstrapServers, ConsumerGroupId, SchemaRegistryConfig } = properties;
  const kafka = ConsumerGroupId || SchemaRegistryConfig ? pick(properties, KAFKA_SETTINGS) : undefined;
  if (type === 'MSK') return { AmazonManagedKafkaEventSourceConfig: kafka };
  if (type !== 'SelfManagedKafka') return undefined;

  return {
    SelfManagedEventSource: { Endpoints: defined({ KafkaBootstrapServers }) },
    SelfManagedKafkaEventSourceConfig: kafka,
  };
}

/** A topic invokes the function, or with `SqsSubscription` fills a queue that the function polls. */
export function addSubscription(event: FunctionEvent): void {
  const { expansion, id, properties, invoked } = event;
  const { Topic, SqsSubscription } = properties;
  if (!SqsSubscription) addPermission(event, 'sns', { SourceArn: Topic });

  expansion.add(id, 'AWS::SNS::Subscription', {
    TopicArn: Topic,
    Protocol: SqsSubscription ? 'sqs' : 'lambda',
    Endpoint: SqsSubscription ? addPolledQueue(event) : invoked.arn,
    ...pick(properties, ['Region', 'FilterPolicy', 'FilterPolicyScope', 'RedrivePolicy']),
  });
}

/** Returns the queue's ARN. */
function addPolledQueue(event: FunctionEvent): Json {
  const { expansion, id, properties } = event;
  const { Topic = '', SqsSubscription } = properties;
  if (!isObject(SqsSubscription)) {
    const FifoQueue = expansion.stack.get(targetIn(Topic) ?? '')?.properties.FifoTopic || undefined;
    expansion.add(`${id}Queue`, 'AWS::SQS::Queue', { FifoQueue });
  }

  const { QueueArn, QueueUrl, QueuePolicyLogicalId, BatchSize } = asObject(SqsSubscription);
  const Queue = QueueArn ?? returnValue(`${id}Queue`, 'Arn');
  const policyId = typeof QueuePolicyLogicalId === 'string' ? QueuePolicyLogicalId : `${id}QueuePolicy`;
  expansion.add(policyId, 'AWS::SQS::QueuePolicy', queuePolicy(QueueUrl ?? { Ref: `${id}Queue` }, Queue, '*', Topic));
  addMapping({
    ...event,
    id: `${id}EventSourceMapping`,
    type: 'SQS',
    properties: { Queue, BatchSize: BatchSize ?? 10 },
  });
  return Queue;
}

const NETWORK_ACTIONS = [
  'ec2:CreateNetworkInterface',
  'ec2:DescribeNetworkInterfaces',
  'ec2:DeleteNetworkInterface',
  'ec2:DescribeVpcs',
  'ec2:DescribeSubnets',
  'ec2:DescribeSecurityGroups',
];
const KAFKA_SIGN_INS = ['SASL_SCRAM_256_AUTH', 'SASL_SCRAM_512_AUTH', 'BASIC_AUTH', 'CLIENT_CERTIFICATE_TLS_AUTH'];

/** The inline policy that SAM gives a function which polls Kafka, MQ or DocumentDB. */
function brokerPolicy({ id, type, properties }: SamEvent): JsonObject | undefined {
  switch (type) {
    case 'MSK': {
      const statements = [...registryAccess(properties), ...secretAccess(properties, ['CLIENT_CERTIFICATE_TLS_AUTH'])];
      return statements.length > 0 ? inlinePolicy('MSKExecutionRolePolicy', statements) : undefined;
    }
    case 'MQ':
      return inlinePolicy(properties.DynamicPolicyName ? `${id}AMQPolicy` : 'SamAutoGeneratedAMQPolicy', [
        ...secretAccess(properties, ['BASIC_AUTH']),
        allow('mq:DescribeBroker', properties.Broker),
        ...keyAccess(properties),
      ]);
    case 'SelfManagedKafka':
      // SAM grants nothing on the secret of a SERVER_ROOT_CA_CERTIFICATE.
      return inlinePolicy('SelfManagedKafkaExecutionRolePolicy', [
        ...secretAccess(properties, KAFKA_SIGN_INS).slice(-1),
        ...(urisOf(properties, ['VPC_SUBNET']).length > 0 ? [allow(NETWORK_ACTIONS, '*')] : []),
        ...keyAccess(properties),
        ...registryAccess(properties),
      ]);
    case 'DocumentDB':
      return inlinePolicy('SamAutoGeneratedDocumentDBPolicy', [
        ...secretAccess(properties, ['BASIC_AUTH']),
        allow('rds:DescribeDBClusterParameters', localArn('rds', 'cluster-pg:*')),
        allow('rds:DescribeDBSubnetGroups', localArn('rds', 'subgrp:*')),
        allow('rds:DescribeDBClusters', properties.Cluster),
        allow(NETWORK_ACTIONS, '*'),
        ...keyAccess(properties),
      ]);
    default:
      return undefined;
  }
}

function urisOf({ SourceAccessConfigurations }: JsonObject, types: Json[]): Json[] {
  return asList(SourceAccessConfigurations)
    .map(asObject)
    .flatMap(({ Type, URI }) => (URI && types.includes(Type ?? null) ? [URI] : []));
}

const readSecret = (arn: Json) => allow('secretsmanager:GetSecretValue', arn);
const secretAccess = (properties: JsonObject, types: string[]) => urisOf(properties, types).map(readSecret);

function keyAccess({ SecretsManagerKmsKeyId: key }: JsonObject): JsonObject[] {
  return typeof key === 'string' ? [allow('kms:Decrypt', localArn('kms', `key/${key}`))] : [];
}

function registryAccess({ SchemaRegistryConfig }: JsonObject): JsonObject[] {
  const { AccessConfigs, SchemaRegistryURI: uri } = asObject(SchemaRegistryConfig);
  const secrets = asList(AccessConfigs)
    .flatMap((config) => asList(asObject(config).URI))
    .map(readSecret);

  const text = typeof uri === 'string' ? uri : asObject(uri)['Fn::Sub'];
  const name = typeof text === 'string' && text.startsWith('arn') ? text.split(':registry/')[1] : undefined;
  if (name === undefined) return secrets;
  return [
    ...secrets,
    allow('glue:GetRegistry', uri),
    allow('glue:GetSchemaVersion', localArn('glue', `schema/${name}/*`)),
  ];
}
