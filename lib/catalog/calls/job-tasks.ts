import { PASS_TASK_ROLES, submitsJob } from '../reaches/containers';
import { allow, regional, TASK_DEFINITION } from '../terms';
import { type CallNeed, type Integration, managedRule, on, onNamed, passes, toTarget, untargeted } from './call-need';

const CLUSTER = 'AWS::ECS::Cluster';
const PROJECT = 'AWS::CodeBuild::Project';
const JOB_QUEUE = 'AWS::Batch::JobQueue';
const EKS_CLUSTER = 'AWS::EKS::Cluster';
const TASKS = [regional('ecs', 'task/%{Name}/*')];
const JOBS = regional('batch', 'job/*');

const TAGS_TASK: CallNeed = {
  ...toTarget('Cluster', CLUSTER, 'either', {
    ...allow('ecs', 'TagResource', TASKS),
    condition: { StringEquals: { 'ecs:CreateAction': 'RunTask' } },
  }),
  absent: 'default',
};

export const RUNS_TASK: CallNeed[] = [
  {
    at: 'TaskDefinition',
    beside: { Cluster: { at: 'Cluster', absent: 'default', type: CLUSTER } },
    advised: 'Write',
    reaches: [
      {
        type: TASK_DEFINITION,
        named: 'either',
        access: {
          statements: [{ ...allow('ecs', 'RunTask'), condition: { ArnEquals: { 'ecs:cluster': '%{ClusterArn}' } } }],
          passRoles: PASS_TASK_ROLES,
        },
      },
    ],
  },
  passes('Overrides.TaskRoleArn', 'ecs-tasks'),
  passes('Overrides.ExecutionRoleArn', 'ecs-tasks'),
  { ...TAGS_TASK, when: { Tags: 'given' } },
  { ...TAGS_TASK, when: { PropagateTags: /^(?!NONE$)/ } },
  { ...TAGS_TASK, when: { EnableECSManagedTags: /^true$/ } },
];

export const SUBMITS_JOB: CallNeed[] = [
  on('JobQueue', JOB_QUEUE, 'batch', 'SubmitJob'),
  submitsJob('JobDefinition') as CallNeed,
  {
    ...toTarget('JobQueue', JOB_QUEUE, 'either', allow('batch', 'TagResource', ['%{Arn}', JOBS])),
    when: { Tags: 'given' },
  },
  { ...on('JobDefinition', 'AWS::Batch::JobDefinition', 'batch', 'TagResource'), when: { Tags: 'given' } },
];

const onProject = (actions: string) => on('ProjectName', PROJECT, 'codebuild', actions);
const startsBuild = (action: string) => [onProject(action), passes('ServiceRoleOverride', 'codebuild')];
/** These name a build as `project:id`. */
const onBuild = (at: string, action: string): Integration => ({
  always: [{ ...on(at, PROJECT, 'codebuild', action), form: /^(?!arn:)(?<Target>[^:]+):/ }],
});

const onEksCluster = (at: string, actions: string) => onNamed(at, EKS_CLUSTER, 'eks', actions);
const onEksPart = (part: string, actions: string) =>
  toTarget('ClusterName', EKS_CLUSTER, 'name', allow('eks', actions, [regional('eks', `${part}/%{Name}/*`)]));

export const JOB_TASKS: Record<string, Integration> = {
  'ecs:runTask': {
    always: RUNS_TASK,
    sync: [
      { ...toTarget('Cluster', CLUSTER, 'either', allow('ecs', 'DescribeTasks StopTask', TASKS)), absent: 'default' },
      managedRule('GetEventsForECSTaskRule'),
    ],
  },
  'batch:submitJob': {
    always: SUBMITS_JOB,
    sync: [
      untargeted(allow('batch', 'DescribeJobs', ['*']), allow('batch', 'TerminateJob', [JOBS])),
      managedRule('GetEventsForBatchJobsRule'),
    ],
  },

  'codebuild:startBuild': {
    always: startsBuild('StartBuild'),
    sync: [onProject('StopBuild BatchGetBuilds'), managedRule('GetEventForCodeBuildStartBuildRule')],
  },
  'codebuild:startBuildBatch': {
    always: startsBuild('StartBuildBatch'),
    sync: [onProject('StopBuildBatch BatchGetBuildBatches'), managedRule('GetEventForCodeBuildStartBuildBatchRule')],
  },
  'codebuild:stopBuild': onBuild('Id', 'StopBuild'),
  'codebuild:stopBuildBatch': onBuild('Id', 'StopBuildBatch'),
  'codebuild:deleteBuildBatch': onBuild('Id', 'DeleteBuildBatch'),
  'codebuild:batchDeleteBuilds': onBuild('Ids.*', 'BatchDeleteBuilds'),

  // Kubernetes authorises these, so the cluster must know the role.
  'eks:call': { always: [] },
  'eks:runJob': { always: [], sync: [] },
  'eks:createCluster': {
    always: [untargeted(allow('eks', 'CreateCluster', ['*'])), passes('RoleArn', 'eks')],
    sync: [onEksCluster('Name', 'DescribeCluster DeleteCluster')],
  },
  'eks:deleteCluster': {
    always: [onEksCluster('Name', 'DeleteCluster')],
    sync: [onEksCluster('Name', 'DescribeCluster')],
  },
  'eks:deleteNodegroup': {
    always: [onEksPart('nodegroup', 'DeleteNodegroup')],
    sync: [onEksPart('nodegroup', 'DescribeNodegroup')],
  },
  'eks:deleteFargateProfile': {
    always: [onEksPart('fargateprofile', 'DeleteFargateProfile')],
    sync: [onEksPart('fargateprofile', 'DescribeFargateProfile')],
  },

  'mediaconvert:createJob': {
    always: [untargeted(allow('mediaconvert', 'CreateJob', ['*'])), passes('Role', 'mediaconvert')],
    sync: [
      untargeted(allow('mediaconvert', 'GetJob CancelJob', [regional('mediaconvert', 'jobs/*')])),
      managedRule('GetEventsForMediaConvertJobRule'),
    ],
  },
};
