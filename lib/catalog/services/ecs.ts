import { PASS_TASK_ROLES, startsContainers } from '../reaches/containers';
import { onEverything, reach, toDeliveryStream, toStream } from '../reaches/targets';
import { allow, BUCKET, DECRYPT, LOG_GROUP, regional, TASK_DEFINITION } from '../terms';
import type { Service } from '../types';
import type { MadeRoleSpec, Reach, UseSpec } from '../use-spec';

const SESSIONS = 'CreateControlChannel CreateDataChannel OpenControlChannel OpenDataChannel';

export const EXECUTION_ROLE: MadeRoleSpec = { service: PASS_TASK_ROLES.service, suffix: 'ExecutionRole' };

/** ECS does not support naming one cluster here. */
const TASK_ROLE: MadeRoleSpec = {
  service: PASS_TASK_ROLES.service,
  sourceAccount: true,
  sourceArns: [regional('ecs', '*')],
};

const READS_ENVIRONMENT_FILES: UseSpec = {
  at: 'ContainerDefinitions.*.EnvironmentFiles.*.Value',
  role: 'ExecutionRoleArn',
  reaches: [
    {
      type: BUCKET,
      meantBy: 's3:GetObject',
      access: {
        statements: [allow('s3', 'GetObject', ['%{Value}']), allow('s3', 'GetBucketLocation')],
        keyActions: DECRYPT,
      },
    },
  ],
  atCreation: 'likely',
};

const MOUNTS_VOLUMES: UseSpec = {
  at: 'Volumes.*.EFSVolumeConfiguration[AuthorizationConfig.IAM=ENABLED].FilesystemId',
  reaches: [{ ...reach('AWS::EFS::FileSystem', 'elasticfilesystem', 'ClientMount ClientWrite'), named: 'name' }],
  atCreation: 'likely',
  inferredOnly: true,
};

const FIRELENS = 'ContainerDefinitions.*.LogConfiguration[LogDriver=awsfirelens].Options';
const TO_LOGS = `${FIRELENS}[Name=cloudwatch|cloudwatch_logs]`;

const routesLogs = (at: string, each: Reach): UseSpec => ({
  at,
  reaches: [{ ...each, named: 'name' }],
  atCreation: 'likely',
  inferredOnly: true,
});

/** The log router is a container of the task, so it acts with the task's role. */
const ROUTES_LOGS: UseSpec[] = [
  routesLogs(`${TO_LOGS}.log_group_name`, reach(LOG_GROUP, 'logs', 'CreateLogStream DescribeLogStreams PutLogEvents')),
  routesLogs(`${TO_LOGS}[auto_create_group=true|on].log_group_name`, reach(LOG_GROUP, 'logs', 'CreateLogGroup')),
  routesLogs(`${FIRELENS}[Name=firehose|kinesis_firehose].delivery_stream`, toDeliveryStream('PutRecordBatch')),
  routesLogs(`${FIRELENS}[Name=kinesis|kinesis_streams].stream`, toStream('PutRecords')),
];

export const ecs: Service = {
  kinds: [
    {
      type: 'AWS::ECS::Cluster',
      label: 'ECS cluster',
      returns: { Arn: 'Arn', Name: 'Ref' },
      values: { Name: { cutFromArn: [['/', 1]] } },
      arn: regional('ecs', 'cluster/%{Name}'),
      nameProperty: 'ClusterName',
    },
    {
      type: TASK_DEFINITION,
      label: 'task definition',
      returns: { Arn: 'Ref' },
      arn: regional('ecs', 'task-definition/%{Name}:*'),
      sameArns: [regional('ecs', 'task-definition/%{Name}')],
      notInName: ':',
      nameProperty: 'Family',
      roles: [
        { path: 'TaskRoleArn', takes: 'either', made: TASK_ROLE },
        { path: 'ExecutionRoleArn', takes: 'either', onlyForUses: true, made: EXECUTION_ROLE },
      ],
      uses: [
        ...startsContainers('ExecutionRoleArn', 'ContainerDefinitions.*'),
        READS_ENVIRONMENT_FILES,
        MOUNTS_VOLUMES,
        ...ROUTES_LOGS,
      ],
      permissions: {
        Write: {
          means: 'run it, passing its task and execution roles to ECS',
          statements: [allow('ecs', 'RunTask')],
          passRoles: PASS_TASK_ROLES,
        },
      },
    },
    {
      type: 'AWS::ECS::Service',
      label: 'ECS service',
      uses: [
        {
          at: '[EnableExecuteCommand=true]',
          actor: { path: 'TaskDefinition', type: TASK_DEFINITION },
          reaches: [onEverything('ssmmessages', SESSIONS)],
          atCreation: 'likely',
          inferredOnly: true,
        },
        { reader: 'sessions', actorTypes: [TASK_DEFINITION], inferredOnly: true },
      ],
    },
  ],
};
