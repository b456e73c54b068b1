import { allow, BUCKET, DECRYPT, ENCRYPT, KEY, LOG_GROUP, regional, TASK_DEFINITION } from '../terms';
import type { Reach, UseSpec } from '../use-spec';
import { FROM_SECRET } from './sources';
import { onEverything, reach, TO_LOG_GROUP } from './targets';

export const FROM_REPOSITORY: Reach = {
  type: 'AWS::ECR::Repository',
  meantBy: 'ecr:BatchGetImage',
  access: {
    statements: [
      allow('ecr', 'BatchCheckLayerAvailability BatchGetImage GetDownloadUrlForLayer'),
      allow('ecr', 'GetAuthorizationToken', ['*']),
    ],
  },
};

export const FROM_PARAMETER: Reach = {
  ...reach('AWS::SSM::Parameter', 'ssm', 'GetParameters', DECRYPT),
  named: 'either',
  meantBy: 'ssm:GetParameters',
};

export const SECRET_VALUE: Reach = { ...FROM_SECRET, meantBy: 'secretsmanager:GetSecretValue' };

/** What the execution role at `role` does to start the containers, whose path starts beside that role. */
export function startsContainers(role: string, containers: string): UseSpec[] {
  const inside = (path: string) => (containers === '' ? path : `${containers}.${path}`);
  const awslogs = inside('LogConfiguration[LogDriver=awslogs].Options');

  const uses: UseSpec[] = [
    // A public image needs nothing.
    { at: inside('Image'), reaches: [FROM_REPOSITORY], ignoresOthers: true, isToldByConnector: true },
    { at: inside('RepositoryCredentials.CredentialsParameter'), reaches: [{ ...SECRET_VALUE, named: 'either' }] },
    { at: inside('Secrets.*.ValueFrom'), reaches: [SECRET_VALUE, FROM_PARAMETER] },
    { at: inside('LogConfiguration.SecretOptions.*.ValueFrom'), reaches: [SECRET_VALUE, FROM_PARAMETER] },
    { at: `${awslogs}.awslogs-group`, reaches: [{ ...TO_LOG_GROUP, named: 'name', meantBy: 'logs:PutLogEvents' }] },
    {
      at: `${awslogs}[awslogs-create-group=true].awslogs-group`,
      reaches: [{ ...reach(LOG_GROUP, 'logs', 'CreateLogGroup'), named: 'name', meantBy: 'logs:PutLogEvents' }],
    },
  ];
  // A service starts its tasks as soon as it is created, and waits only for the definition.
  return uses.map((use) => ({ ...use, role, atCreation: 'likely' }));
}

export const CLUSTER = 'AWS::ECS::Cluster';
const SETTINGS = 'Configuration.ExecuteCommandConfiguration';
const LOGS = `${SETTINGS}[Logging=OVERRIDE].LogConfiguration`;

const OBJECTS = [allow('s3', 'PutObject', ['%{Arn}/*']), allow('s3', 'GetBucketLocation GetEncryptionConfiguration')];

/** What a cluster sets for the sessions of ECS Exec. The role of each task that allows them needs this. */
export const SESSION_SETTINGS: UseSpec[] = [
  { at: `${SETTINGS}.KmsKeyId`, reaches: [{ ...reach(KEY, 'kms', 'Decrypt'), named: 'either' }] },
  {
    at: `${LOGS}.CloudWatchLogGroupName`,
    reaches: [
      { ...reach(LOG_GROUP, 'logs', 'CreateLogStream DescribeLogStreams PutLogEvents'), named: 'name' },
      onEverything('logs', 'DescribeLogGroups'),
    ],
  },
  {
    at: `${LOGS}.S3BucketName`,
    reaches: [{ type: BUCKET, named: 'name', access: { statements: OBJECTS, keyActions: ENCRYPT } }],
  },
];

export const PASS_TASK_ROLES = { paths: ['TaskRoleArn', 'ExecutionRoleArn'], service: 'ecs-tasks.amazonaws.com' };

const RUN: Reach = {
  type: TASK_DEFINITION,
  named: 'either',
  access: {
    statements: [{ ...allow('ecs', 'RunTask'), condition: { ArnEquals: { 'ecs:cluster': '%{ClusterArn}' } } }],
    passRoles: PASS_TASK_ROLES,
  },
};

const TAG: Reach = {
  type: TASK_DEFINITION,
  named: 'either',
  meantBy: 'ecs:RunTask',
  access: {
    statements: [
      {
        ...allow('ecs', 'TagResource', [regional('ecs', 'task/%{ClusterName}/*')]),
        condition: { StringEquals: { 'ecs:CreateAction': 'RunTask' } },
      },
    ],
  },
};

/** A target that runs a task: `cluster` is the path of the target's ARN, and `parameters` that of its ECS settings. */
export function runsTask(cluster: string, parameters: string): UseSpec {
  const taggedBy = ['[Tags.*]', '[TagList.*]', '[PropagateTags]', '[EnableECSManagedTags=true]'];
  return {
    at: `${parameters}.TaskDefinitionArn`,
    beside: { Cluster: { path: cluster, type: 'AWS::ECS::Cluster' } },
    reaches: [RUN, ...taggedBy.map((filter) => ({ ...TAG, where: parameters + filter }))],
  };
}

/** IAM asks for the new job too, whose ID nobody knows yet, and for a definition with or without its revision. */
export function submitsJob(definition: string): UseSpec {
  const submit = {
    ...allow('batch', 'SubmitJob', ['%{Arn}', regional('batch', 'job/*')]),
    optionalResources: [regional('batch', 'job-definition/%{Name}')],
  };
  return {
    at: definition,
    reaches: [{ type: 'AWS::Batch::JobDefinition', named: 'either', access: { statements: [submit] } }],
  };
}
