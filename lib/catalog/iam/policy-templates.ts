import { allow, regional } from '../terms';
import type { StatementSpec } from '../types';

const anywhere = (service: string, names: string) => allow(service, names, ['*']);

function on(service: string, names: string, ...resources: string[]): StatementSpec {
  const arns = resources.map((resource) => regional(service, resource));
  return allow(service, names, arns);
}

/** What each of SAM's policy templates allows. A conformance test holds this table against SAM's translator. */
export const POLICY_TEMPLATES: Record<string, StatementSpec[]> = {
  AMIDescribePolicy: [anywhere('ec2', 'DescribeImages')],
  AWSSecretsManagerGetSecretValuePolicy: [allow('secretsmanager', 'GetSecretValue', ['%{SecretArn}'])],
  AWSSecretsManagerRotationPolicy: [
    {
      ...on('secretsmanager', 'DescribeSecret GetSecretValue PutSecretValue UpdateSecretVersionStage', 'secret:*'),
      condition: {
        StringEquals: {
          'secretsmanager:resource/AllowRotationLambdaArn': regional('lambda', 'function:%{FunctionName}'),
        },
      },
    },
    anywhere('secretsmanager', 'GetRandomPassword'),
  ],
  AcmGetCertificatePolicy: [allow('acm', 'GetCertificate', ['%{CertificateArn}'])],
  AthenaQueryPolicy: [
    anywhere(
      'athena',
      `GetCatalogs GetExecutionEngine GetExecutionEngines GetNamespace GetNamespaces GetTable GetTables
      ListWorkGroups`,
    ),
    on(
      'athena',
      `BatchGetNamedQuery BatchGetQueryExecution CreateNamedQuery DeleteNamedQuery GetNamedQuery GetQueryExecution
      GetQueryResults GetQueryResultsStream GetWorkGroup ListNamedQueries ListQueryExecutions StartQueryExecution
      StopQueryExecution`,
      'workgroup/%{WorkGroupName}',
    ),
  ],
  CloudFormationDescribeStacksPolicy: [on('cloudformation', 'DescribeStacks', 'stack/*')],
  CloudWatchDashboardPolicy: [anywhere('cloudwatch', 'GetDashboard ListDashboards ListMetrics PutDashboard')],
  CloudWatchDescribeAlarmHistoryPolicy: [anywhere('cloudwatch', 'DescribeAlarmHistory')],
  CloudWatchPutMetricPolicy: [anywhere('cloudwatch', 'PutMetricData')],
  CodeCommitCrudPolicy: [
    on(
      'codecommit',
      `BatchDescribeMergeConflicts BatchGetCommits BatchGetPullRequests CancelUploadArchive CreateBranch
      CreateCommit CreatePullRequest CreateUnreferencedMergeCommit DeleteBranch DeleteCommentContent DeleteFile
      DescribeMergeConflicts DescribePullRequestEvents GetBlob GetBranch GetComment GetCommentsForComparedCommit
      GetCommentsForPullRequest GetCommit GetCommitHistory GetCommitsFromMergeBase GetDifferences GetFile
      GetFolder GetMergeCommit GetMergeConflicts GetMergeOptions GetObjectIdentifier GetPullRequest GetReferences
      GetRepository GetRepositoryTriggers GetTree GetUploadArchiveStatus GitPull GitPush ListBranches
      ListPullRequests ListTagsForResource MergeBranchesByFastForward MergeBranchesBySquash
      MergeBranchesByThreeWay MergePullRequestByFastForward MergePullRequestBySquash MergePullRequestByThreeWay
      PostCommentForComparedCommit PostCommentForPullRequest PostCommentReply PutFile PutRepositoryTriggers
      TagResource TestRepositoryTriggers UntagResource UpdateComment UpdateDefaultBranch
      UpdatePullRequestDescription UpdatePullRequestStatus UpdatePullRequestTitle UpdateRepositoryDescription
      UploadArchive`,
      '%{RepositoryName}',
    ),
  ],
  CodeCommitReadPolicy: [
    on(
      'codecommit',
      `BatchDescribeMergeConflicts BatchGetCommits BatchGetPullRequests DescribeMergeConflicts
      DescribePullRequestEvents GetBlob GetBranch GetComment GetCommentsForComparedCommit
      GetCommentsForPullRequest GetCommit GetCommitHistory GetCommitsFromMergeBase GetDifferences GetFile
      GetFolder GetMergeCommit GetMergeConflicts GetMergeOptions GetObjectIdentifier GetPullRequest GetReferences
      GetRepository GetRepositoryTriggers GetTree GetUploadArchiveStatus GitPull ListBranches ListPullRequests
      ListTagsForResource TestRepositoryTriggers`,
      '%{RepositoryName}',
    ),
  ],
  CodePipelineLambdaExecutionPolicy: [anywhere('codepipeline', 'PutJobFailureResult PutJobSuccessResult')],
  CodePipelineReadOnlyPolicy: [on('codepipeline', 'ListPipelineExecutions', '%{PipelineName}')],
  ComprehendBasicAccessPolicy: [
    anywhere(
      'comprehend',
      `BatchDetectDominantLanguage BatchDetectEntities BatchDetectKeyPhrases BatchDetectSentiment
      DetectDominantLanguage DetectEntities DetectKeyPhrases DetectSentiment`,
    ),
  ],
  CostExplorerReadOnlyPolicy: [
    anywhere(
      'ce',
      `GetCostAndUsage GetDimensionValues GetReservationCoverage GetReservationPurchaseRecommendation
      GetReservationUtilization GetTags`,
    ),
  ],
  DynamoDBBackupFullAccessPolicy: [
    on('dynamodb', 'CreateBackup DescribeContinuousBackups', 'table/%{TableName}'),
    on('dynamodb', 'DeleteBackup DescribeBackup ListBackups', 'table/%{TableName}/backup/*'),
  ],
  DynamoDBCrudPolicy: [
    on(
      'dynamodb',
      `BatchGetItem BatchWriteItem ConditionCheckItem DeleteItem DescribeTable GetItem PutItem Query Scan
      UpdateItem`,
      'table/%{TableName}',
      'table/%{TableName}/index/*',
    ),
  ],
  DynamoDBReadPolicy: [
    on('dynamodb', 'BatchGetItem DescribeTable GetItem Query Scan', 'table/%{TableName}', 'table/%{TableName}/index/*'),
  ],
  DynamoDBReconfigurePolicy: [on('dynamodb', 'UpdateTable', 'table/%{TableName}')],
  DynamoDBRestoreFromBackupPolicy: [
    on('dynamodb', 'RestoreTableFromBackup', 'table/%{TableName}/backup/*'),
    on('dynamodb', 'BatchWriteItem DeleteItem GetItem PutItem Query Scan UpdateItem', 'table/%{TableName}'),
  ],
  DynamoDBStreamReadPolicy: [
    on('dynamodb', 'DescribeStream GetRecords GetShardIterator', 'table/%{TableName}/stream/%{StreamName}'),
    on('dynamodb', 'ListStreams', 'table/%{TableName}/stream/*'),
  ],
  DynamoDBWritePolicy: [
    on('dynamodb', 'BatchWriteItem PutItem UpdateItem', 'table/%{TableName}', 'table/%{TableName}/index/*'),
  ],
  EC2CopyImagePolicy: [on('ec2', 'CopyImage', 'image/%{ImageId}')],
  EC2DescribePolicy: [anywhere('ec2', 'DescribeInstances DescribeRegions')],
  EFSWriteAccessPolicy: [
    {
      ...on('elasticfilesystem', 'ClientMount ClientWrite', 'file-system/%{FileSystem}'),
      condition: {
        StringEquals: {
          'elasticfilesystem:AccessPointArn': regional('elasticfilesystem', 'access-point/%{AccessPoint}'),
        },
      },
    },
  ],
  EKSDescribePolicy: [anywhere('eks', 'DescribeCluster ListClusters')],
  EcsRunTaskPolicy: [on('ecs', 'RunTask', 'task-definition/%{TaskDefinition}')],
  ElasticMapReduceAddJobFlowStepsPolicy: [on('elasticmapreduce', 'AddJobFlowSteps', 'cluster/%{ClusterId}')],
  ElasticMapReduceCancelStepsPolicy: [on('elasticmapreduce', 'CancelSteps', 'cluster/%{ClusterId}')],
  ElasticMapReduceModifyInstanceFleetPolicy: [
    on('elasticmapreduce', 'ListInstanceFleets ModifyInstanceFleet', 'cluster/%{ClusterId}'),
  ],
  ElasticMapReduceModifyInstanceGroupsPolicy: [
    on('elasticmapreduce', 'ListInstanceGroups ModifyInstanceGroups', 'cluster/%{ClusterId}'),
  ],
  ElasticMapReduceSetTerminationProtectionPolicy: [
    on('elasticmapreduce', 'SetTerminationProtection', 'cluster/%{ClusterId}'),
  ],
  ElasticMapReduceTerminateJobFlowsPolicy: [on('elasticmapreduce', 'TerminateJobFlows', 'cluster/%{ClusterId}')],
  ElasticsearchHttpPostPolicy: [on('es', 'ESHttpPost ESHttpPut', 'domain/%{DomainName}/*')],
  EventBridgePutEventsPolicy: [on('events', 'PutEvents', 'event-bus/%{EventBusName}')],
  FilterLogEventsPolicy: [on('logs', 'FilterLogEvents', 'log-group:%{LogGroupName}:log-stream:*')],
  FirehoseCrudPolicy: [
    on(
      'firehose',
      `CreateDeliveryStream DeleteDeliveryStream DescribeDeliveryStream PutRecord PutRecordBatch UpdateDestination`,
      'deliverystream/%{DeliveryStreamName}',
    ),
  ],
  FirehoseWritePolicy: [on('firehose', 'PutRecord PutRecordBatch', 'deliverystream/%{DeliveryStreamName}')],
  KMSDecryptPolicy: [on('kms', 'Decrypt', 'key/%{KeyId}')],
  KMSEncryptPolicy: [on('kms', 'Encrypt', 'key/%{KeyId}')],
  KMSEncryptPolicy_v2: [
    on(
      'kms',
      `Encrypt GenerateDataKey GenerateDataKeyPair GenerateDataKeyPairWithoutPlaintext
      GenerateDataKeyWithoutPlaintext`,
      'key/%{KeyId}',
    ),
  ],
  KinesisCrudPolicy: [
    on(
      'kinesis',
      `AddTagsToStream CreateStream DecreaseStreamRetentionPeriod DeleteStream DescribeStream DescribeStreamSummary
      GetShardIterator IncreaseStreamRetentionPeriod ListTagsForStream MergeShards PutRecord PutRecords
      RemoveTagsFromStream SplitShard`,
      'stream/%{StreamName}',
    ),
  ],
  KinesisStreamReadPolicy: [
    on('kinesis', 'DescribeLimits ListStreams', 'stream/*'),
    on('kinesis', 'DescribeStream DescribeStreamSummary GetRecords GetShardIterator', 'stream/%{StreamName}'),
  ],
  LambdaInvokePolicy: [on('lambda', 'InvokeFunction', 'function:%{FunctionName}*')],
  MobileAnalyticsWriteOnlyAccessPolicy: [anywhere('mobileanalytics', 'PutEvents')],
  OrganizationsListAccountsPolicy: [anywhere('organizations', 'ListAccounts')],
  PinpointEndpointAccessPolicy: [
    on(
      'mobiletargeting',
      'GetEndpoint UpdateEndpoint UpdateEndpointsBatch',
      'apps/%{PinpointApplicationId}/endpoints/*',
    ),
  ],
  PollyFullAccessPolicy: [
    on('polly', 'DeleteLexicon GetLexicon', 'lexicon/%{LexiconName}'),
    on('polly', 'DescribeVoices ListLexicons PutLexicon SynthesizeSpeech', 'lexicon/*'),
  ],
  RekognitionDetectOnlyPolicy: [anywhere('rekognition', 'DetectFaces DetectLabels DetectModerationLabels DetectText')],
  RekognitionFacesManagementPolicy: [
    on('rekognition', 'DeleteFaces IndexFaces ListFaces SearchFaces SearchFacesByImage', 'collection/%{CollectionId}'),
  ],
  RekognitionFacesPolicy: [anywhere('rekognition', 'CompareFaces DetectFaces')],
  RekognitionLabelsPolicy: [anywhere('rekognition', 'DetectLabels DetectModerationLabels')],
  RekognitionNoDataAccessPolicy: [
    on('rekognition', 'CompareFaces DetectFaces DetectLabels DetectModerationLabels', 'collection/%{CollectionId}'),
  ],
  RekognitionReadPolicy: [
    on('rekognition', 'ListCollections ListFaces SearchFaces SearchFacesByImage', 'collection/%{CollectionId}'),
  ],
  RekognitionWriteOnlyAccessPolicy: [on('rekognition', 'CreateCollection IndexFaces', 'collection/%{CollectionId}')],
  Route53ChangeResourceRecordSetsPolicy: [
    allow('route53', 'ChangeResourceRecordSets', ['arn:%{Partition}:route53:::hostedzone/%{HostedZoneId}']),
  ],
  S3CrudPolicy: [
    allow(
      's3',
      `DeleteObject GetBucketLocation GetLifecycleConfiguration GetObject GetObjectVersion ListBucket
      PutLifecycleConfiguration PutObject PutObjectAcl`,
      ['arn:%{Partition}:s3:::%{BucketName}', 'arn:%{Partition}:s3:::%{BucketName}/*'],
    ),
  ],
  S3FullAccessPolicy: [
    allow(
      's3',
      `DeleteObject DeleteObjectTagging DeleteObjectVersionTagging GetObject GetObjectAcl GetObjectTagging
      GetObjectVersion GetObjectVersionTagging PutObject PutObjectAcl PutObjectTagging PutObjectVersionTagging`,
      ['arn:%{Partition}:s3:::%{BucketName}/*'],
    ),
    allow('s3', 'GetBucketLocation GetLifecycleConfiguration ListBucket PutLifecycleConfiguration', [
      'arn:%{Partition}:s3:::%{BucketName}',
    ]),
  ],
  S3ReadPolicy: [
    allow('s3', 'GetBucketLocation GetLifecycleConfiguration GetObject GetObjectVersion ListBucket', [
      'arn:%{Partition}:s3:::%{BucketName}',
      'arn:%{Partition}:s3:::%{BucketName}/*',
    ]),
  ],
  S3WritePolicy: [
    allow('s3', 'PutLifecycleConfiguration PutObject PutObjectAcl', [
      'arn:%{Partition}:s3:::%{BucketName}',
      'arn:%{Partition}:s3:::%{BucketName}/*',
    ]),
  ],
  SESBulkTemplatedCrudPolicy: [
    on(
      'ses',
      `GetIdentityVerificationAttributes SendBulkTemplatedEmail SendEmail SendRawEmail SendTemplatedEmail
      VerifyEmailIdentity`,
      'identity/%{IdentityName}',
    ),
  ],
  SESBulkTemplatedCrudPolicy_v2: [
    on(
      'ses',
      'SendBulkTemplatedEmail SendEmail SendRawEmail SendTemplatedEmail',
      'identity/%{IdentityName}',
      'template/%{TemplateName}',
    ),
    anywhere('ses', 'GetIdentityVerificationAttributes VerifyEmailIdentity'),
  ],
  SESCrudPolicy: [
    on(
      'ses',
      'GetIdentityVerificationAttributes SendEmail SendRawEmail VerifyEmailIdentity',
      'identity/%{IdentityName}',
    ),
  ],
  SESEmailTemplateCrudPolicy: [
    anywhere('ses', 'CreateTemplate DeleteTemplate GetTemplate ListTemplates TestRenderTemplate UpdateTemplate'),
  ],
  SESSendBouncePolicy: [on('ses', 'SendBounce', 'identity/%{IdentityName}')],
  SNSCrudPolicy: [
    on('sns', 'CreateTopic ListSubscriptionsByTopic Publish SetTopicAttributes Subscribe', '%{TopicName}*'),
  ],
  SNSPublishMessagePolicy: [on('sns', 'Publish', '%{TopicName}')],
  SQSPollerPolicy: [
    on(
      'sqs',
      `ChangeMessageVisibility ChangeMessageVisibilityBatch DeleteMessage DeleteMessageBatch GetQueueAttributes
      ReceiveMessage`,
      '%{QueueName}',
    ),
  ],
  SQSSendMessagePolicy: [on('sqs', 'SendMessage*', '%{QueueName}')],
  SSMParameterReadPolicy: [
    anywhere('ssm', 'DescribeParameters'),
    on('ssm', 'GetParameter GetParameters GetParametersByPath', 'parameter/%{ParameterName}'),
  ],
  SSMParameterWithSlashPrefixReadPolicy: [
    anywhere('ssm', 'DescribeParameters'),
    on('ssm', 'GetParameter GetParameters GetParametersByPath', 'parameter%{ParameterName}'),
  ],
  SageMakerCreateEndpointConfigPolicy: [
    on('sagemaker', 'CreateEndpointConfig', 'endpoint-config/%{EndpointConfigName}'),
  ],
  SageMakerCreateEndpointPolicy: [on('sagemaker', 'CreateEndpoint', 'endpoint/%{EndpointName}')],
  ServerlessRepoReadWriteAccessPolicy: [
    on(
      'serverlessrepo',
      `CreateApplication CreateApplicationVersion GetApplication ListApplicationDependencies
      ListApplicationVersions ListApplications UpdateApplication`,
      'applications/*',
    ),
  ],
  StepFunctionsCallbackPolicy: [
    on('states', 'SendTaskFailure SendTaskHeartbeat SendTaskSuccess', 'stateMachine:%{StateMachineName}'),
  ],
  StepFunctionsExecutionPolicy: [on('states', 'StartExecution', 'stateMachine:%{StateMachineName}')],
  StepFunctionsExecutionPolicy_v2: [
    on('states', 'StartExecution StartSyncExecution', 'stateMachine:%{StateMachineName}'),
  ],
  TextractDetectAnalyzePolicy: [
    anywhere('textract', 'AnalyzeDocument DetectDocumentText StartDocumentAnalysis StartDocumentTextDetection'),
  ],
  TextractGetResultPolicy: [anywhere('textract', 'GetDocumentAnalysis GetDocumentTextDetection')],
  TextractPolicy: [anywhere('textract', '*')],
  VPCAccessPolicy: [
    anywhere('ec2', 'CreateNetworkInterface DeleteNetworkInterface DescribeNetworkInterfaces DetachNetworkInterface'),
  ],
};
