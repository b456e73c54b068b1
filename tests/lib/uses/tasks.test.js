import { CALLERS_ACCESS } from '../../../lib/catalog/calls/callers-access';
import { INTEGRATIONS, MAP_BLOCKS } from '../../../lib/catalog/calls/integrations';
import { SDK_CALLS } from '../../../lib/catalog/calls/sdk-calls';
import { IAM_ACTIONS, IAM_PREFIXES } from '../../../lib/catalog/calls/sdk-names';
import { findAction, isIamPrefix } from '../../../lib/catalog/derived/iam-actions';
import * as b from '../../support/builders';
import { accessOf, actions, infer } from '../../support/inferred';
import { accessOfFlow, definitionOf, flowOf, IDLE, machine, refusalOf, task } from '../../support/state-machines';

const { arn, att, imported, ofType, ref, sub } = b;
const trusting = (Service) =>
  b.role({
    AssumeRolePolicyDocument: { Statement: [{ Effect: 'Allow', Action: 'sts:AssumeRole', Principal: { Service } }] },
  });

const STACK = {
  ...b.WORKER,
  Orders: b.table(),
  Jobs: b.queue(),
  Alerts: b.topic(),
  Files: b.bucket(),
  Key: b.key(),
  Child: IDLE,
  App: trusting('ecs-tasks.amazonaws.com'),
  Cluster: ofType('AWS::ECS::Cluster')(),
  Task: ofType('AWS::ECS::TaskDefinition')({ Family: 'report', TaskRoleArn: att('App') }),
  Api: ofType('AWS::ApiGateway::RestApi')(),
  Login: ofType('AWS::Events::Connection')(),
  Reports: ofType('AWS::Athena::WorkGroup')({
    WorkGroupConfiguration: { ResultConfiguration: { OutputLocation: sub('s3://${Files}/results/') } },
  }),
  Review: ofType('AWS::StepFunctions::Activity')({ EncryptionConfiguration: { KmsKeyId: ref('Key') } }),
  Crawler: ofType('AWS::Glue::Crawler')(),
};
const accessFor = (state) => accessOfFlow(flowOf(state), STACK);
const rule = (name) => ({
  [`~events:rule/StepFunctions${name}`]: actions('events', 'DescribeRule PutRule PutTargets'),
});
const passes = (role, service) => ({
  [`arn:aws:iam::111122223333:role/${role} iam:PassedToService=${service}.amazonaws.com`]: 'iam:PassRole',
});
const FILES = 'arn:aws:s3:::Files';
const HOST = sub('${Api}.execute-api.${AWS::Region}.${AWS::URLSuffix}');
const PROFILE = arn('bedrock', 'inference-profile/us.amazon.nova-pro-v1:0');
const WRITES_RESULTS = actions('s3', 'AbortMultipartUpload GetObject ListMultipartUploadParts PutObject');

describe('an optimised integration', () => {
  test.each([
    ['lambda:invoke', { FunctionName: ref('Worker') }, { '~lambda:function:Worker': 'lambda:InvokeFunction' }],
    [
      'lambda:invoke.waitForTaskToken',
      { FunctionName: sub('${Worker.Arn}:$LATEST') },
      { '~lambda:function:Worker:$LATEST': 'lambda:InvokeFunction' },
    ],
    [
      'lambda:invoke',
      { FunctionName: 'billing', Qualifier: 'live' },
      { '~lambda:function:billing:live': 'lambda:InvokeFunction' },
    ],
    [
      'sqs:sendMessage',
      { QueueUrl: 'https://sqs.eu-west-1.amazonaws.com/999999999999/far' },
      { 'arn:aws:sqs:eu-west-1:999999999999:far': 'sqs:SendMessage' },
    ],
    ['sns:publish', { TopicArn: imported('topic') }, { 'import:topic': 'sns:Publish' }],
    [
      'events:putEvents',
      { Entries: [{ Source: 'a' }, { EventBusName: 'orders' }] },
      { '~events:event-bus/default': 'events:PutEvents', '~events:event-bus/orders': 'events:PutEvents' },
    ],
    [
      'states:startExecution',
      { 'StateMachineArn.$': '$$.StateMachine.Id' },
      { '~states:stateMachine:Flow': 'states:StartExecution' },
    ],
    [
      'states:startExecution.sync:2',
      { StateMachineArn: ref('Child') },
      {
        '~states:stateMachine:Child': 'states:StartExecution',
        '~states:execution:Child:*': actions('states', 'DescribeExecution StopExecution'),
        ...rule('GetEventsForStepFunctionsExecutionRule'),
      },
    ],
    [
      'ecs:runTask.sync',
      { Cluster: att('Cluster'), TaskDefinition: 'report', PropagateTags: 'TASK_DEFINITION' },
      {
        '~ecs:task-definition/report:* ecs:cluster=Cluster.Arn': 'ecs:RunTask',
        '~ecs:task/Cluster/*': actions('ecs', 'DescribeTasks StopTask'),
        '~ecs:task/Cluster/* ecs:CreateAction=RunTask': 'ecs:TagResource',
        ...passes('App', 'ecs-tasks'),
        ...rule('GetEventsForECSTaskRule'),
      },
    ],
    [
      'batch:submitJob.sync',
      { JobQueue: 'fast', JobDefinition: 'render' },
      {
        '*': 'batch:DescribeJobs',
        '~batch:job-queue/fast': 'batch:SubmitJob',
        '~batch:job-definition/render': 'batch:SubmitJob',
        '~batch:job-definition/render:*': 'batch:SubmitJob',
        '~batch:job/*': actions('batch', 'SubmitJob TerminateJob'),
        ...rule('GetEventsForBatchJobsRule'),
      },
    ],
    [
      'codebuild:startBuild.sync',
      { ProjectName: 'site' },
      {
        '~codebuild:project/site': actions('codebuild', 'BatchGetBuilds StartBuild StopBuild'),
        ...rule('GetEventForCodeBuildStartBuildRule'),
      },
    ],
    ['glue:startJobRun', { JobName: 'load' }, { '~glue:job/load': 'glue:StartJobRun' }],
    [
      'databrew:startJobRun.sync',
      { Name: 'clean' },
      { '~databrew:job/clean': actions('databrew', 'ListJobRuns StartJobRun StopJobRun') },
    ],
    [
      'athena:startQueryExecution',
      { WorkGroup: ref('Reports') },
      {
        '*': 'lakeformation:GetDataAccess',
        '~athena:workgroup/Reports': 'athena:StartQueryExecution',
        '~athena:datacatalog/AwsDataCatalog': 'athena:GetDataCatalog',
        [FILES]: actions('s3', 'GetBucketLocation ListBucket ListBucketMultipartUploads'),
        [`${FILES}/results/*`]: WRITES_RESULTS,
      },
    ],
    ['apigateway:invoke', { ApiEndpoint: HOST, Method: 'GET' }, {}],
    [
      'apigateway:invoke',
      {
        ApiEndpoint: HOST,
        AuthType: 'IAM_ROLE',
        Stage: 'live',
        Method: 'GET',
        'Path.$': "States.Format('/pets/{}', $.id)",
      },
      { '~execute-api:Api/live/GET/pets/*': 'execute-api:Invoke' },
    ],
    [
      'apigateway:invoke',
      {
        ApiEndpoint: 'a1.execute-api.eu-west-1.amazonaws.com',
        AuthType: 'IAM_ROLE',
        Stage: 'live',
        Method: 'POST',
        'Path.$': "States.Format('@connections/{}', $.id)",
      },
      { 'arn:aws:execute-api:eu-west-1:111122223333:a1/live/POST/@connections/*': 'execute-api:ManageConnections' },
    ],
    [
      'http:invoke',
      { ApiEndpoint: 'https://example.com/a', Method: 'GET', Authentication: { ConnectionArn: att('Login') } },
      {
        '~states:stateMachine:Flow states:HTTPMethod=GET states:HTTPEndpoint=https://example.com/a':
          'states:InvokeHTTPEndpoint',
        'Login.Arn': 'events:RetrieveConnectionCredentials',
        'Login.SecretArn': actions('secretsmanager', 'DescribeSecret GetSecretValue'),
      },
    ],
    [
      'bedrock:invokeModel',
      { ModelId: 'amazon.nova-pro-v1:0', Output: { S3Uri: sub('s3://${Files}/out.json') } },
      {
        'arn:aws:bedrock:us-east-1::foundation-model/amazon.nova-pro-v1:0': 'bedrock:InvokeModel',
        [`${FILES}/out.json`]: 's3:PutObject',
      },
    ],
    ...['us.amazon.nova-pro-v1:0', PROFILE].map((ModelId) => [
      'bedrock:invokeModel',
      { ModelId },
      {
        '~bedrock:inference-profile/us.amazon.nova-pro-v1:0': 'bedrock:InvokeModel',
        'arn:aws:bedrock:*::foundation-model/amazon.nova-pro-v1:0 bedrock:InferenceProfileArn=~bedrock:inference-profile/us.amazon.nova-pro-v1:0':
          'bedrock:InvokeModel',
      },
    ]),
    [
      'sagemaker:createTrainingJob',
      { 'TrainingJobName.$': "States.Format('fit-{}', $.id)", RoleArn: att('App') },
      {
        '~sagemaker:training-job/fit-*': actions('sagemaker', 'AddTags CreateTrainingJob ListTags'),
        ...passes('App', 'sagemaker'),
      },
    ],
    [
      'elasticmapreduce:cancelStep',
      { ClusterId: 'j-1' },
      { '~elasticmapreduce:cluster/j-1': 'elasticmapreduce:CancelSteps' },
    ],
    [
      'emr-serverless:startJobRun.sync',
      { ApplicationId: 'a1', ExecutionRoleArn: att('App') },
      {
        '~emr-serverless:/applications/a1': 'emr-serverless:StartJobRun',
        '~emr-serverless:/applications/a1/jobruns/*': actions('emr-serverless', 'CancelJobRun GetJobRun'),
        ...passes('App', 'emr-serverless'),
        ...rule('GetEventsForEMRServerlessJobRule'),
      },
    ],
    [
      'emr-containers:deleteVirtualCluster',
      { Id: 'v1' },
      { '~emr-containers:/virtualclusters/v1': 'emr-containers:DeleteVirtualCluster' },
    ],
    ['eks:deleteCluster', { Name: 'main' }, { '~eks:cluster/main': 'eks:DeleteCluster' }],
    ['eks:runJob.sync', { ClusterName: 'main' }, {}],
  ])('%s with %j', async (integration, input, expected) => {
    expect(await accessFor(task(integration, input))).toEqual(expected);
  });

  test('has its managed rule before the machine, also beside access that names the machine', async () => {
    const Wait = task('states:startExecution.sync', { StateMachineArn: ref('Child') });
    const Each = {
      Type: 'Map',
      ItemProcessor: { ProcessorConfig: { Mode: 'DISTRIBUTED' }, ...definitionOf({ Wait }) },
    };
    const { deploy } = await infer({ Child: IDLE, Flow: flowOf(Each) });
    expect(accessOf('FlowRole', deploy().accessBefore('Flow'))).toMatchObject(
      rule('GetEventsForStepFunctionsExecutionRule'),
    );
  });

  test("that reads a query's results takes the workgroup of the task that starts it", async () => {
    const Start = task('athena:startQueryExecution', { WorkGroup: ref('Reports') });
    const Fetch = task('athena:getQueryResults', { 'QueryExecutionId.$': '$.id' });
    const access = await accessOfFlow(machine({ Definition: definitionOf({ Start, Fetch }) }), STACK);
    expect(access['~athena:workgroup/Reports']).toBe(actions('athena', 'GetQueryResults StartQueryExecution'));
  });
});

describe('a task through the SDK', () => {
  test.each([
    ['s3:getObject', { Bucket: ref('Files'), Key: 'a/b*.json' }, { [`${FILES}/a/b\${*}.json`]: 's3:GetObject' }],
    [
      's3:getObject',
      { Bucket: ref('Files'), 'Key.$': '$.key', 'VersionId.$': '$.v' },
      { [`${FILES}/*`]: 's3:GetObjectVersion' },
    ],
    [
      's3:putObject',
      { Bucket: ref('Files'), Key: "{% 'out/' & $states.input.id %}" },
      { [`${FILES}/out/*`]: 's3:PutObject' },
    ],
    [
      's3:putObject',
      { Bucket: ref('Files'), Key: "{% 'out/' & $a = 'x' ? 'b' : 'c' %}" },
      { [`${FILES}/*`]: 's3:PutObject' },
    ],
    [
      's3:copyObject',
      { Bucket: 'copies', Key: 'a', 'CopySource.$': sub("States.Format('${Files}/{}', $.key)") },
      { [`${FILES}/*`]: 's3:GetObject', 'arn:aws:s3:::copies/a': 's3:PutObject' },
    ],
    ['s3:headBucket', { Bucket: 'other' }, { 'arn:aws:s3:::other': 's3:ListBucket' }],
    [
      'dynamodb:query',
      { TableName: ref('Orders'), IndexName: 'byDay' },
      { '~dynamodb:table/Orders/index/byDay': 'dynamodb:Query' },
    ],
    [
      'dynamodb:updateItem',
      { TableName: ref('Orders'), Item: { RoleArn: att('App') } },
      { '~dynamodb:table/Orders': 'dynamodb:UpdateItem' },
    ],
    [
      'dynamodb:batchWriteItem',
      { RequestItems: { 'old.$': '$.items' } },
      { '~dynamodb:table/old': 'dynamodb:BatchWriteItem' },
    ],
    [
      'dynamodb:transactWriteItems',
      { TransactItems: [{ Put: { TableName: ref('Orders') } }, { ConditionCheck: { TableName: 'old' } }] },
      { '~dynamodb:table/Orders': 'dynamodb:PutItem', '~dynamodb:table/old': 'dynamodb:ConditionCheckItem' },
    ],
    [
      'dynamodb:executeStatement',
      { Statement: sub('DELETE FROM "${Orders}" WHERE id = ?') },
      { '~dynamodb:table/Orders': 'dynamodb:PartiQLDelete' },
    ],
    ['sqs:deleteMessageBatch', { QueueUrl: ref('Jobs') }, { '~sqs:Jobs': 'sqs:DeleteMessage' }],
    ['sns:listSubscriptionsByTopic', { TopicArn: ref('Alerts') }, { '~sns:Alerts': 'sns:ListSubscriptionsByTopic' }],
    ['kinesis:putRecord', { StreamName: 'clicks' }, { '~kinesis:stream/clicks': 'kinesis:PutRecord' }],
    ['kms:encrypt', { KeyId: ref('Key') }, { '~kms:key/Key': 'kms:Encrypt' }],
    ['ssm:getParameter', { Name: '/app/url:3' }, { '~ssm:parameter/app/url': 'ssm:GetParameter' }],
    [
      'secretsmanager:getSecretValue',
      { SecretId: 'login' },
      { '~secretsmanager:secret:login-??????': 'secretsmanager:GetSecretValue' },
    ],
    [
      'sfn:describeExecution',
      { 'ExecutionArn.$': '$$.Execution.Id' },
      { '~states:execution:Flow:*': 'states:DescribeExecution' },
    ],
    ['sfn:sendTaskSuccess', { 'TaskToken.$': '$.token' }, { '*': 'states:SendTaskSuccess' }],
    ['glue:startCrawler', { Name: ref('Crawler') }, { '~glue:crawler/Crawler': 'glue:StartCrawler' }],
    ['glue:getCrawler', { Name: 'daily' }, { '~glue:crawler/daily': 'glue:GetCrawler' }],
    [
      'ec2:stopInstances',
      { InstanceIds: ['i-1', 'i-2'] },
      { '~ec2:instance/i-1': 'ec2:StopInstances', '~ec2:instance/i-2': 'ec2:StopInstances' },
    ],
    [
      'cognitoidentityprovider:adminGetUser',
      { UserPoolId: 'pool', 'Username.$': '$.name' },
      { '~cognito-idp:userpool/pool': 'cognito-idp:AdminGetUser' },
    ],
    [
      'sagemakerruntime:invokeEndpoint',
      { EndpointName: 'rank' },
      { '~sagemaker:endpoint/rank': 'sagemaker:InvokeEndpoint' },
    ],
    [
      'scheduler:createSchedule',
      { 'Name.$': '$.id', Target: { RoleArn: att('App') } },
      { '~scheduler:schedule/default/*': 'scheduler:CreateSchedule', ...passes('App', 'scheduler') },
    ],
    ['eventbridge:disableRule', { Name: 'nightly' }, { '~events:rule/nightly': 'events:DisableRule' }],
    [
      'sesv2:sendEmail',
      { FromEmailAddress: 'Shop <shop@example.com>' },
      { '~ses:identity/example.com': 'ses:SendEmail', '~ses:identity/shop@example.com': 'ses:SendEmail' },
    ],
    [
      'ecs:updateService',
      { Cluster: ref('Cluster'), Service: 'web' },
      { '~ecs:service/Cluster/web': 'ecs:UpdateService' },
    ],
    [
      'ecs:updateService',
      { Cluster: ref('Cluster'), 'Service.$': '$.name' },
      { '~ecs:service/Cluster/*': 'ecs:UpdateService' },
    ],
    [
      'ssm:sendCommand',
      { DocumentName: 'AWS-RunShellScript', InstanceIds: ['i-1'] },
      {
        'arn:aws:ssm:us-east-1::document/AWS-RunShellScript': 'ssm:SendCommand',
        '~ec2:instance/i-1': 'ssm:SendCommand',
        '~ssm:managed-instance/i-1': 'ssm:SendCommand',
      },
    ],
    [
      'rekognition:detectFaces',
      { Image: { S3Object: { Bucket: ref('Files'), 'Name.$': '$.key' } } },
      { '*': 'rekognition:DetectFaces', [`${FILES}/*`]: 's3:GetObject' },
    ],
    [
      'redshiftdata:executeStatement',
      { ClusterIdentifier: 'main', Database: 'shop', DbUser: 'app' },
      {
        '~redshift:cluster:main': 'redshift-data:ExecuteStatement',
        '~redshift:dbname:main/shop': 'redshift:GetClusterCredentials',
        '~redshift:dbuser:main/app': 'redshift:GetClusterCredentials',
      },
    ],
    ['rekognition:detectLabels', undefined, { '*': 'rekognition:DetectLabels' }],
    [
      'translate:startTextTranslationJob',
      { DataAccessRoleArn: att('App') },
      { '*': 'translate:StartTextTranslationJob', ...passes('App', 'ecs-tasks') },
    ],
  ])('%s with %j', async (call, input, expected) => {
    expect(await accessFor(task(`aws-sdk:${call}`, input))).toEqual(expected);
  });
});

describe('a state', () => {
  test.each([
    [att('Worker'), { '~lambda:function:Worker': 'lambda:InvokeFunction' }],
    [arn('states', 'activity:outside'), {}],
    [
      ref('Review'),
      { '~kms:key/Key kms:EncryptionContext:aws:states:activityArn=Review': actions('kms', 'Decrypt GenerateDataKey') },
    ],
  ])('with the Resource %j', async (Resource, expected) => {
    expect(await accessFor({ Type: 'Task', Resource })).toEqual(expected);
  });

  test('with Credentials assumes that role, which gets the access if the template has it', async () => {
    const stateWith = (RoleArn) => task('sns:publish', { TopicArn: ref('Alerts') }, { Credentials: { RoleArn } });
    const { access } = (await infer({ ...STACK, Flow: flowOf(stateWith(att('App'))) })).deploy();
    expect(accessOf('FlowRole', access)).toEqual({ 'arn:aws:iam::111122223333:role/App': 'sts:AssumeRole' });
    expect(accessOf('App', access)).toEqual({ '~sns:Alerts': 'sns:Publish' });

    const foreign = 'arn:aws:iam::999999999999:role/partner';
    expect(await accessFor(stateWith(foreign))).toEqual({ [foreign]: 'sts:AssumeRole' });
  });

  const reader = (name, Parameters, ReaderConfig) => ({
    ItemReader: {
      Resource: `arn:aws:states:::s3:${name}`,
      Parameters: { Bucket: ref('Files'), ...Parameters },
      ReaderConfig,
    },
  });
  const writer = (Parameters) => ({
    ResultWriter: { Resource: 'arn:aws:states:::s3:putObject', Parameters: { Bucket: ref('Files'), ...Parameters } },
  });

  test.each([
    [reader('getObject', { Key: 'items.csv' }, { InputType: 'CSV' }), { [`${FILES}/items.csv`]: 's3:GetObject' }],
    [reader('getObject', { 'Key.$': '$.key' }, { InputType: 'MANIFEST' }), { [`${FILES}/*`]: 's3:GetObject' }],
    [reader('listObjectsV2', { Prefix: 'in/' }), { [`${FILES} s3:prefix=in/*`]: 's3:ListBucket' }],
    [
      reader('listObjectsV2', {}, { Transformation: 'LOAD_AND_FLATTEN' }),
      { [FILES]: 's3:ListBucket', [`${FILES}/*`]: 's3:GetObject' },
    ],
    [writer({ Prefix: 'out/' }), { [`${FILES}/out/*`]: WRITES_RESULTS }],
    [writer({ 'Prefix.$': '$.to' }), { [`${FILES}/*`]: WRITES_RESULTS }],
    [{ ResultWriter: { WriterConfig: { OutputType: 'JSON' } } }, {}],
  ])('that is a distributed map with %j', async (blocks, expected) => {
    const ItemProcessor = { ProcessorConfig: { Mode: 'DISTRIBUTED' }, ...definitionOf({ Done: { Type: 'Succeed' } }) };
    const follows = actions('states', 'DescribeExecution StopExecution');
    expect(await accessFor({ Type: 'Map', ItemProcessor, ...blocks })).toEqual({
      '~states:stateMachine:Flow': 'states:StartExecution',
      '~states:execution:Flow:*': follows,
      '~states:express:Flow/*': follows,
      '~states:execution:Flow/*': actions('states', 'DescribeExecution RedriveExecution StopExecution'),
      ...expected,
    });
  });
});

describe('a target that cannot be read', () => {
  test.each([
    [
      'dynamodb:putItem',
      { 'TableName.$': '$.table' },
      'its TableName is chosen at run time',
      { Orders: ['dynamodb:PutItem'] },
    ],
    [
      'dynamodb:putItem',
      { TableName: '{% $table %}' },
      'its TableName is chosen at run time',
      { Orders: ['dynamodb:PutItem'] },
    ],
    ['dynamodb:putItem', { TableName: '${Missing}' }, 'no substitution', { Orders: ['dynamodb:PutItem'] }],
    ['dynamodb:putItem', { TableName: 'orders-*' }, 'holds a wildcard', { Orders: ['dynamodb:PutItem'] }],
    ['lambda:invoke', undefined, 'its FunctionName is chosen at run time', { Worker: ['lambda:InvokeFunction'] }],
    [
      'lambda:invoke',
      { FunctionName: '999999999999:function:far' },
      'does not show the target',
      { Worker: ['lambda:InvokeFunction'] },
    ],
    ['ecs:runTask', { 'TaskDefinition.$': '$.task' }, 'its TaskDefinition is chosen at run time', { Task: ['Write'] }],
    [
      'aws-sdk:s3:getObject',
      { 'Bucket.$': "States.Format('logs-{}', $.day)" },
      'its Bucket is chosen',
      { Files: ['s3:GetObject'] },
    ],
    [
      'aws-sdk:glue:startCrawler',
      { 'Name.$': '$.name' },
      'its Name is chosen at run time',
      { Crawler: ['glue:StartCrawler'] },
    ],
    [
      'aws-sdk:dynamodb:transactWriteItems',
      { 'TransactItems.$': '$.items' },
      'chosen at run time',
      { Orders: ['dynamodb:UpdateItem'] },
    ],
  ])('%s with %j is an error, until its advice is followed', async (integration, input, cause, Connectors) => {
    const state = task(integration, input);
    const [refusal, ...others] = await refusalOf(flowOf(state), STACK);
    expect(others).toEqual([]);
    expect(refusal).toMatch(
      new RegExp(`^cannot-infer: .*the state Step of Flow.*${cause}.*\\[.*${Object.values(Connectors)}`),
    );
    expect(await accessOfFlow(flowOf(state, { Connectors }), STACK)).not.toHaveProperty(['*']);
  });

  test.each([
    ['dynamodb:putitem', {}, 'Did you mean dynamodb:putItem?'],
    ['aws-sdk:s3:getObjekt', {}, 'no IAM action is known'],
    ['aws-sdk:constructor:name', {}, 'no IAM action is known'],
    ['sns:publish', { PhoneNumber: '+1555' }, 'on every resource'],
    ['athena:getQueryResults', {}, 'no state of the machine calls athena:startQueryExecution'],
  ])('%s with %j is never widened', async (integration, input, cause) => {
    expect(await refusalOf(flowOf(task(integration, input)))).toEqual([expect.stringContaining(cause)]);
  });
});

describe("a schedule's universal target", () => {
  const schedule = (call, Input) =>
    ofType('AWS::Scheduler::Schedule')({ Target: { Arn: `arn:aws:scheduler:::aws-sdk:${call}`, Input } });

  test.each([
    ['sqs:sendMessage', sub('{"QueueUrl": "${Jobs}", "MessageBody": "hi"}'), { '~sqs:Jobs': 'sqs:SendMessage' }],
    ['ec2:startInstances', '{"InstanceIds": ["i-1"]}', { '~ec2:instance/i-1': 'ec2:StartInstances' }],
    ['rds:stopDBInstance', '{"DbInstanceIdentifier": "test"}', { '~rds:db:test': 'rds:StopDBInstance' }],
    [
      's3:putObject',
      sub('{"Bucket": "${Files}", "Key": "at/<aws.scheduler.scheduled-time>"}'),
      { [`${FILES}/at/*`]: 's3:PutObject' },
    ],
    ['lambda:listFunctions', undefined, { '*': 'lambda:ListFunctions' }],
  ])('%s with %j', async (call, input, expected) => {
    expect(await accessOfFlow(schedule(call, input), STACK)).toEqual(expected);
  });

  test('is an error where its input cannot be read', async () => {
    expect(await refusalOf(schedule('sqs:sendMessage', '{QueueUrl'))).toEqual([
      expect.stringMatching(/^cannot-infer.*no JSON/),
    ]);
  });
});

test("every action and prefix in the calls' data is in IAM's reference", () => {
  const needs = [
    ...[...INTEGRATIONS.values()].flatMap(({ always, sync = [] }) => [...always, ...sync]),
    ...Object.values(MAP_BLOCKS).flatMap(Object.values).flat(),
    ...[...SDK_CALLS.values(), ...CALLERS_ACCESS.values()].flat(),
  ];
  const granted = needs.flatMap(({ reaches }) => reaches.flatMap(({ access }) => access?.statements ?? []));
  const renamed = [...IAM_ACTIONS].map(([call, action]) => `${call.split(':')[0]}:${action}`);
  const names = [...granted.flatMap((statement) => statement.actions), ...renamed];

  expect(names.filter((name) => findAction(name)?.name !== name)).toEqual([]);
  expect([...IAM_PREFIXES.values()].filter((prefix) => !isIamPrefix(prefix))).toEqual([]);
});
