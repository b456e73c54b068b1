import { actionCovers } from '../../support/wildcards';

const actionsOf = (service: string, names: string) => names.split(/\s+/).map((name) => `${service}:${name}`);

/**
 * AWS's guides list more than a use needs in order to work. Where a use needs the action on the left, it works without
 * those on the right, or needs them only on some runs: to stop a job, say, or for a large upload.
 */
const SPARE_BESIDE: Record<string, string[]> = {
  'aoss:APIAccessAll': ['aoss:*'],
  'athena:StartQueryExecution': [
    ...actionsOf('athena', 'BatchGetQueryExecution GetDataCatalog StopQueryExecution'),
    'lakeformation:*',
    'glue:*',
  ],
  'batch:SubmitJob': actionsOf('batch', 'TagResource TerminateJob'),
  'bedrock:CreateModelCustomizationJob': ['bedrock:Stop*'],
  'codebuild:StartBuild': ['codebuild:StopBuild'],
  'codebuild:StartBuildBatch': ['codebuild:StopBuildBatch'],
  'databrew:StartJobRun': ['databrew:StopJobRun'],
  'dynamodb:GetRecords': ['dynamodb:ListStreams'],
  'ec2:CreateNetworkInterface': actionsOf(
    'ec2',
    `AssignPrivateIpAddresses CreateNetworkInterfacePermission DescribeDhcpOptions DescribeSecurityGroups
    DescribeSubnets DescribeVpcAttribute DescribeVpcs UnassignPrivateIpAddresses`,
  ),
  'ecr:BatchGetImage': actionsOf('ecr', 'BatchCheckLayerAvailability DescribeImages'),
  'ecs:RunTask': ['ecs:StopTask'],
  'eks:CreateCluster': ['eks:DeleteCluster'],
  'elasticmapreduce:AddJobFlowSteps': ['elasticmapreduce:CancelSteps'],
  'elasticmapreduce:RunJobFlow': ['elasticmapreduce:TerminateJobFlows'],
  'emr-containers:StartJobRun': ['emr-containers:CancelJobRun'],
  'emr-serverless:CreateApplication': ['emr-serverless:DeleteApplication'],
  'emr-serverless:StartApplication': ['emr-serverless:StopApplication'],
  'emr-serverless:StartJobRun': ['emr-serverless:CancelJobRun'],
  'es:ESHttpPost': ['es:*'],
  'firehose:PutRecord': actionsOf('firehose', 'DescribeDeliveryStream ListDeliveryStreams ListTagsForDeliveryStream'),
  'glue:GetTableVersions': ['glue:*'],
  'glue:StartJobRun': actionsOf('glue', 'BatchStopJobRun GetJobRuns'),
  'kinesis:GetRecords': actionsOf('kinesis', 'DescribeStream DescribeStreamSummary ListShards ListStreams'),
  'kinesis:SubscribeToShard': ['kinesis:DescribeStreamConsumer'],
  'kms:GenerateDataKey': actionsOf('kms', 'Decrypt Encrypt'),
  'lambda:InvokeFunction': ['lambda:GetFunctionConfiguration'],
  'logs:CreateLogDelivery': ['logs:*'],
  'logs:PutLogEvents': actionsOf('logs', 'CreateLogGroup DescribeLogStreams'),
  'mediaconvert:CreateJob': ['mediaconvert:CancelJob'],
  'rds-data:ExecuteStatement': ['rds-data:*'],
  's3:GetObject': actionsOf('s3', 'GetBucketAcl GetBucketLocation GetObjectVersion'),
  's3:PutObject': ['s3:*'],
  'sagemaker:Create*': actionsOf('sagemaker', 'AddTags ListTags Stop*'),
  'secretsmanager:GetSecretValue': ['secretsmanager:DescribeSecret'],
  'states:StartExecution': actionsOf('states', 'RedriveExecution StopExecution'),
  'xray:PutTraceSegments': ['xray:*'],
};

/** No use fails for want of these alone, or it is not known that one does. */
const ALWAYS_SPARE = [
  'logs:CreateLogGroup',
  'ecs:TagResource',
  'kafka:ListScramSecrets',
  // A cluster may also let in clients that do not sign in.
  'kafka-cluster:*',
  // A file system without a policy of its own lets in any client.
  'elasticfilesystem:*',
];

/** A use that lists several of a group is served by any of them. */
const EITHER_WILL_DO = [
  actionsOf('kinesis', 'PutRecord PutRecords'),
  actionsOf('firehose', 'PutRecord PutRecordBatch'),
  actionsOf('es', 'ESHttpPost ESHttpPut ESHttpGet'),
];

/** Lambda takes the older action in place of the newer. */
const OLDER_NAMES = new Map([['kafka:DescribeClusterV2', ['kafka:DescribeCluster']]]);

const isAmong = (action: string, patterns: string[]) => patterns.some((pattern) => actionCovers(pattern, action));

/** `all` is every action that the use is given. */
export function isSpare(action: string, all: readonly string[]): boolean {
  const isBesideMain = Object.entries(SPARE_BESIDE).some(
    ([main, spare]) => isAmong(action, spare) && all.some((other) => other !== action && actionCovers(main, other)),
  );
  return isBesideMain || isAmong(action, ALWAYS_SPARE);
}

export function alternativesTo(action: string, all: readonly string[]): string[] {
  const group = EITHER_WILL_DO.find((each) => each.includes(action)) ?? [];
  return [...group.filter((other) => other !== action && all.includes(other)), ...(OLDER_NAMES.get(action) ?? [])];
}
