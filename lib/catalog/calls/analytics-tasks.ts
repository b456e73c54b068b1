import { allow, DECRYPT, ENCRYPT, regional } from '../terms';
import {
  type CallNeed,
  type Integration,
  managedRule,
  onNamed,
  onS3Uri,
  passes,
  toTarget,
  untargeted,
} from './call-need';

const WORK_GROUP = 'AWS::Athena::WorkGroup';
const START_QUERY = 'athena:startQueryExecution';
const OUTPUT = 'ResultConfiguration.OutputLocation';
const WRITE_RESULTS = 'PutObject GetObject AbortMultipartUpload ListMultipartUploadParts';

const onWorkGroup = (actions: string) => ({
  ...onNamed('WorkGroup', WORK_GROUP, 'athena', actions),
  absent: 'primary',
});

/** The results go where the task says, or where its workgroup does. */
function onResults(actions: string, keyActions: string[], ofBucket?: string): CallNeed[] {
  const objects = onS3Uri(OUTPUT, actions, keyActions, '*');
  const bucket = objects.reaches.map((each) => ({ ...each, access: { statements: [allow('s3', ofBucket ?? '')] } }));
  const need = ofBucket ? { ...objects, reaches: [...objects.reaches, ...bucket] } : objects;
  const through = { type: WORK_GROUP, property: `WorkGroupConfiguration.${OUTPUT}` };
  return [need, { ...need, at: 'WorkGroup', through }];
}

/** What the SQL reads is not here: the tables and their buckets need connectors. */
export const STARTS_QUERY: CallNeed[] = [
  onWorkGroup('StartQueryExecution'),
  {
    ...onNamed('QueryExecutionContext.Catalog', 'AWS::Athena::DataCatalog', 'athena', 'GetDataCatalog'),
    absent: 'AwsDataCatalog',
  },
  untargeted(allow('lakeformation', 'GetDataAccess', ['*'])),
  ...onResults(WRITE_RESULTS, ENCRYPT, 'GetBucketLocation ListBucket ListBucketMultipartUploads'),
];

const ofQuery = (...needs: CallNeed[]): Integration => ({
  always: needs.map((need) => ({ ...need, follows: START_QUERY })),
});

const onGlueJob = (actions: string) => onNamed('JobName', 'AWS::Glue::Job', 'glue', actions);
const onBrewJob = (actions: string) => onNamed('Name', 'AWS::DataBrew::Job', 'databrew', actions);

const EMR = 'elasticmapreduce';
const onEmr = (actions: string) => onNamed('ClusterId', 'AWS::EMR::Cluster', EMR, actions);
const PASSES_NODE_ROLE = passes('JobFlowRole', 'ec2');
const PROFILE = 'AWS::IAM::InstanceProfile';

const APPLICATION = 'AWS::EMRServerless::Application';
const onApplication = (actions: string, tail = '') =>
  toTarget('ApplicationId', APPLICATION, 'name', allow('emr-serverless', actions, [`%{Arn}${tail}`]));
const APPLICATION_RULE = managedRule('GetEventsForEMRServerlessApplicationRule');
const changesApplication = (action: string, stop = ''): Integration => ({
  always: [onApplication(action)],
  sync: [onApplication(`GetApplication ${stop}`.trim()), APPLICATION_RULE],
});
const JOB_RULE = managedRule('GetEventsForEMRServerlessJobRule');

const VIRTUAL_CLUSTER = 'AWS::EMRContainers::VirtualCluster';
const onVirtualCluster = (actions: string, tail = '') =>
  toTarget('VirtualClusterId|Id', VIRTUAL_CLUSTER, 'name', allow('emr-containers', actions, [`%{Arn}${tail}`]));

export const ANALYTICS_TASKS: Record<string, Integration> = {
  'glue:startJobRun': {
    always: [onGlueJob('StartJobRun')],
    sync: [onGlueJob('GetJobRun GetJobRuns BatchStopJobRun')],
  },
  'databrew:startJobRun': { always: [onBrewJob('StartJobRun')], sync: [onBrewJob('ListJobRuns StopJobRun')] },

  [START_QUERY]: {
    always: STARTS_QUERY,
    sync: [onWorkGroup('GetQueryExecution BatchGetQueryExecution StopQueryExecution')],
  },
  'athena:getQueryExecution': ofQuery(onWorkGroup('GetQueryExecution')),
  'athena:stopQueryExecution': ofQuery(onWorkGroup('StopQueryExecution')),
  'athena:getQueryResults': ofQuery(onWorkGroup('GetQueryResults'), ...onResults('GetObject', DECRYPT)),

  [`${EMR}:createCluster`]: {
    always: [
      untargeted(
        allow(EMR, 'RunJobFlow', ['*']),
        allow(EMR, 'DescribeCluster TerminateJobFlows', [regional(EMR, 'cluster/*')]),
      ),
      { ...untargeted(allow(EMR, 'AddTags', [regional(EMR, 'cluster/*')])), when: { Tags: 'given' } },
      passes('ServiceRole', EMR),
      passes('AutoScalingRole'),
      // It names an instance profile. One from outside is taken to hold the role of the same name.
      { ...PASSES_NODE_ROLE, reaches: [...PASSES_NODE_ROLE.reaches, { type: PROFILE }] },
      { ...PASSES_NODE_ROLE, through: { type: PROFILE, property: 'Roles.*' } },
    ],
    sync: [managedRule('GetEventForEMRRunJobFlowRule')],
  },
  [`${EMR}:addStep`]: {
    always: [onEmr('AddJobFlowSteps DescribeStep CancelSteps'), passes('ExecutionRoleArn')],
    sync: [managedRule('GetEventForEMRAddJobFlowStepsRule')],
  },
  [`${EMR}:terminateCluster`]: {
    always: [onEmr('TerminateJobFlows DescribeCluster')],
    sync: [managedRule('GetEventForEMRTerminateJobFlowsRule')],
  },
  [`${EMR}:cancelStep`]: { always: [onEmr('CancelSteps')] },
  [`${EMR}:setClusterTerminationProtection`]: { always: [onEmr('SetTerminationProtection')] },
  [`${EMR}:modifyInstanceFleetByName`]: { always: [onEmr('ModifyInstanceFleet ListInstanceFleets')] },
  [`${EMR}:modifyInstanceGroupByName`]: { always: [onEmr('ModifyInstanceGroups ListInstanceGroups')] },

  'emr-containers:startJobRun': {
    always: [
      {
        ...toTarget('VirtualClusterId', VIRTUAL_CLUSTER, 'name', {
          ...allow('emr-containers', 'StartJobRun'),
          condition: { ArnEquals: { 'emr-containers:ExecutionRoleArn': '%{JobRole}' } },
        }),
        values: { JobRole: { at: 'ExecutionRoleArn' } },
      },
    ],
    sync: [onVirtualCluster('DescribeJobRun CancelJobRun', '/jobruns/*')],
  },
  'emr-containers:createVirtualCluster': {
    always: [untargeted(allow('emr-containers', 'CreateVirtualCluster', ['*']))],
  },
  'emr-containers:deleteVirtualCluster': {
    always: [onVirtualCluster('DeleteVirtualCluster')],
    sync: [onVirtualCluster('DescribeVirtualCluster')],
  },

  'emr-serverless:startJobRun': {
    always: [onApplication('StartJobRun'), passes('ExecutionRoleArn', 'emr-serverless')],
    sync: [onApplication('GetJobRun CancelJobRun', '/jobruns/*'), JOB_RULE],
  },
  'emr-serverless:cancelJobRun': {
    always: [onApplication('CancelJobRun', '/jobruns/*')],
    sync: [onApplication('GetJobRun', '/jobruns/*'), JOB_RULE],
  },
  'emr-serverless:createApplication': {
    always: [untargeted(allow('emr-serverless', 'CreateApplication', ['*']))],
    sync: [
      untargeted(
        allow('emr-serverless', 'GetApplication DeleteApplication', [regional('emr-serverless', '/applications/*')]),
      ),
      APPLICATION_RULE,
    ],
  },
  'emr-serverless:startApplication': changesApplication('StartApplication', 'StopApplication'),
  'emr-serverless:stopApplication': changesApplication('StopApplication'),
  'emr-serverless:deleteApplication': changesApplication('DeleteApplication'),
};
