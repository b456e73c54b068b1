/**
 * What tells access that a template's uses account for from access that code, or a service behind the scenes, may need.
 * Dropping is the dangerous side, so a list of what is safe names only what is known to be.
 */

import { LOG_GROUP, STATE_MACHINE, TASK_DEFINITION } from '../terms';

/** These services do with a role only what the template says. */
export const RUN_NO_CODE = ['apigateway', 'events', 'firehose', 'logs', 'pipes', 'scheduler', 'states'].map(
  (name) => `${name}.amazonaws.com`,
);

/** The roles, by their property, with which a service sets a container up. The container's code has another. */
export const SETUP_ROLES = ['ExecutionRoleArn'];

/** Calling these takes no further access. Any other service may read or write with the caller's role, as Athena does. */
export const SELF_CONTAINED = [
  'dynamodb',
  'ecr',
  'events',
  'firehose',
  'iam',
  'kinesis',
  'kms',
  'lambda',
  'logs',
  'secretsmanager',
  's3',
  'sns',
  'sqs',
  'ssm',
  'states',
  'xray',
];

/** What a service may use on its caller's behalf, with nothing in the template to show it. */
export const USED_ON_BEHALF = ['glue', 'iam', 'kms', 'lakeformation', 's3', 'secretsmanager'];

/** A role that runs no code is often given these out of habit. Where it logs or traces, the template says so. */
export const GIVEN_BY_HABIT = ['cloudwatch', 'logs', 'xray'];

/** Access to data under a key takes one of these. */
export const KEY_ACTIONS = ['Decrypt', 'Encrypt', 'GenerateDataKey', 'CreateGrant'].map((name) => `kms:${name}`);

/** The first pull through a cache takes these, and an image's URI does not show that its repository is one. */
export const PULL_THROUGH_ACTIONS = ['ecr:BatchImportUpstreamImage', 'ecr:CreateRepository'];

/** A cache's repositories start with its prefix, as in `ecr-public/nginx`, and its rule may stand in any stack. */
export const SIGN_OF_CACHED_IMAGE = /:repository\/.+\//;
export const CACHE_RULE = 'AWS::ECR::PullThroughCacheRule';

/** An operation that is authorized by one of these takes no other action of its caller, keys and passed roles aside. */
export const ACTS_ALONE = [
  ...['Get', 'BatchGet', 'Describe', 'List', 'Detect', 'BatchDetect'].map((verb) => `*:${verb}*`),
  ...Object.entries({
    cloudwatch: 'PutMetricData',
    dynamodb: 'PutItem UpdateItem DeleteItem',
    firehose: 'PutRecord PutRecordBatch',
    kinesis: 'PutRecord PutRecords',
    logs: 'CreateLogStream PutLogEvents',
    secretsmanager: 'PutSecretValue',
    sqs: 'ReceiveMessage DeleteMessage ChangeMessageVisibility PurgeQueue',
    states: 'StartExecution StartSyncExecution SendTask*',
  }).flatMap(([service, names]) => names.split(' ').map((name) => `${service}:${name}`)),
];

/** A call with such a parameter may take a further action: `Tags` one to tag, and `CopySource` one to read the tags. */
export const TAKES_FURTHER_ACTION = /^(Tags|TagSpecifications|PropagateTags|CopySource$|Grant|ObjectLock|Bypass)/i;

/** By a property that names a target, the one beside it that says in which region. Inference takes the stack's own. */
export const REGION_BESIDE = new Map([['awslogs-group', 'awslogs-region']]);

export interface PlatformAccess {
  /** They count only where a use needs the first. */
  actions: string[];
  /** In an environment variable, a sign that the code makes the same calls elsewhere, as one that drains a queue does. */
  sign?: RegExp;
}

const around = (service: string, names: string, sign?: RegExp): PlatformAccess => ({
  actions: names.split(/\s+/).map((name) => `${service}:${name}`),
  sign,
});

/** What Lambda and ECS do around the code, with the code's own role. */
export const PLATFORM_ACCESS = [
  around('logs', 'PutLogEvents CreateLogGroup CreateLogStream', /log[-_ ]?group|\/aws\//i),
  around(
    'xray',
    'PutTraceSegments PutTelemetryRecords GetSamplingRules GetSamplingTargets GetSamplingStatisticSummaries',
  ),
  around(
    'ec2',
    `CreateNetworkInterface DescribeNetworkInterfaces DeleteNetworkInterface DescribeSubnets AssignPrivateIpAddresses
    UnassignPrivateIpAddresses DetachNetworkInterface DescribeSecurityGroups DescribeVpcs`,
  ),
  around('sqs', 'ReceiveMessage DeleteMessage GetQueueAttributes', /queue|sqs|dlq/i),
  around('dynamodb', 'GetRecords GetShardIterator DescribeStream ListStreams', /stream/i),
  around(
    'kinesis',
    'GetRecords GetShardIterator DescribeStream DescribeStreamSummary ListShards ListStreams SubscribeToShard DescribeLimits',
    /stream|kinesis/i,
  ),
  around('kafka', 'GetBootstrapBrokers DescribeCluster DescribeClusterV2', /kafka|msk|cluster/i),
  around('mq', 'DescribeBroker', /broker/i),
  around('lambda', 'CheckpointDurableExecution GetDurableExecutionState'),
];

/** Where a template tells the code of a function or a task what to work on: its variables, its command and its text. */
export const GIVEN_TO_CODE = [
  ...['ContainerDefinitions.*', 'ContainerProperties', 'ImageConfig'].flatMap((block) =>
    ['Environment', 'Command', 'EntryPoint'].map((key) => `${block}.${key}`),
  ),
  'Environment',
  'Code.ZipFile',
  'InlineCode',
  'Source.BuildSpec',
];

/** In what code is given, a sign that it calls a version or an alias. */
export const SIGN_OF_QUALIFIER = /qualifier|alias/i;

/** In a definition or an integration, a sign that it tells a missing object from a refusal. */
export const SIGN_OF_MISSING_OBJECT = /NoSuchKey|S3\.NotFound|\b404\b/;

/** The properties that name a file with a definition. */
export const DEFINITION_FILES = ['DefinitionUri', 'DefinitionS3Location', 'BodyS3Location'];

/** By the name of a service that pushes, the actions that give it a source which no template shows. */
export const ADDS_A_SOURCE: Record<string, string[] | undefined> = {
  apigateway: ['apigateway:PUT', 'apigateway:POST', 'apigateway:PATCH'],
  bedrock: ['bedrock:CreateAgentActionGroup'],
  cloudfront: ['cloudfront:CreateDistribution', 'cloudfront:UpdateDistribution'],
  cloudtrail: ['cloudtrail:CreateTrail', 'cloudtrail:UpdateTrail'],
  cloudwatch: ['cloudwatch:PutMetricAlarm', 'cloudwatch:PutCompositeAlarm'],
  'cognito-idp': ['cognito-idp:CreateUserPool', 'cognito-idp:UpdateUserPool'],
  config: ['config:PutConfigRule'],
  elasticloadbalancing: ['elasticloadbalancing:RegisterTargets', 'elasticloadbalancing:ModifyLoadBalancerAttributes'],
  events: ['events:PutTargets'],
  iot: ['iot:CreateTopicRule', 'iot:ReplaceTopicRule', 'iot:CreateAuthorizer'],
  logs: ['logs:PutSubscriptionFilter'],
  s3: ['s3:PutBucketNotification', 's3:PutBucketLogging'],
  secretsmanager: ['secretsmanager:RotateSecret'],
  ses: ['ses:CreateReceiptRule', 'ses:CreateConfigurationSetEventDestination'],
  sns: ['sns:Subscribe'],
};

/** A setting, of a role's holder or of a resource that names the holder, which takes access that no use reads. */
export interface UnreadSetting {
  type: string;
  /** Missing where the resource itself is the sign. */
  at?: string;
  /** A clause that follows the resource's logical ID. */
  does: string;
}

export const UNREAD_SETTINGS: UnreadSetting[] = [
  { type: 'AWS::ECS::Service', at: 'ServiceConnectConfiguration.LogConfiguration', does: 'logs for Service Connect' },
  { type: TASK_DEFINITION, at: 'ContainerDefinitions.*.CredentialSpecs', does: 'reads credential specs' },
  {
    type: TASK_DEFINITION,
    at: 'ContainerDefinitions.*.FirelensConfiguration.Options[config-file-type=s3]',
    does: "reads its log router's settings from S3",
  },
  { type: 'AWS::StepFunctions::StateMachineVersion', does: 'publishes versions, which keep their older definitions' },
  { type: STATE_MACHINE, at: 'AutoPublishAlias', does: 'publishes versions, which keep their older definitions' },
];

/** A name of these types has no tail, such as an image's tag. So `/ecs/${Stage}` is one whatever the parameter holds. */
export const NAMED_WITHOUT_TAIL = [LOG_GROUP];

/** A pipeline deploys its own images with the same role, so a template's `nginx` may only hold their place. */
export const REPLACED_BY_PIPELINES = ['AWS::ECR::Repository'];

/** What one of these is given, such as a function's ARN, may be used outside the template. */
export const HANDS_VALUES_ON = /^(Custom::|AWS::(CloudFormation::|SSM::Parameter$|Serverless::Application$))/;
