import { runsTask } from '../reaches/containers';
import {
  reach,
  TO_BUS,
  TO_CLUSTER,
  TO_FUNCTION,
  TO_PIPELINE,
  TO_PROJECT,
  TO_QUEUE,
  TO_SAGEMAKER_PIPELINE,
  TO_STATE_MACHINE,
  TO_TOPIC,
  toDeliveryStream,
  toStream,
} from '../reaches/targets';
import { allow, KEY, regional } from '../terms';
import type { Service } from '../types';
import type { MadeRoleSpec, Reach } from '../use-spec';

const SCHEDULES = [regional('scheduler', 'schedule/%{Name}/*')];

/** Scheduler names the group as its source, never the schedule. */
const MADE_ROLE: MadeRoleSpec = {
  service: 'scheduler.amazonaws.com',
  isRequired: true,
  sourceAccount: true,
  sourceArns: [regional('scheduler', 'schedule-group/%{Group}'), regional('scheduler', 'schedule-group/default')],
  values: { Group: 'GroupName' },
};

const TARGETS: Reach[] = [
  TO_FUNCTION,
  TO_TOPIC,
  TO_STATE_MACHINE,
  TO_PROJECT,
  TO_PIPELINE,
  toDeliveryStream('PutRecord'),
  { ...TO_QUEUE, impliedBy: 'Target.SqsParameters' },
  { ...TO_BUS, impliedBy: 'Target.EventBridgeParameters' },
  { ...toStream('PutRecord PutRecords'), impliedBy: 'Target.KinesisParameters' },
  { ...TO_CLUSTER, impliedBy: 'Target.EcsParameters' },
  { ...TO_SAGEMAKER_PIPELINE, impliedBy: 'Target.SageMakerPipelineParameters' },
];

export const scheduler: Service = {
  kinds: [
    {
      type: 'AWS::Scheduler::Schedule',
      label: 'schedule',
      roles: [{ path: 'Target.RoleArn', made: MADE_ROLE }],
      uses: [
        { at: 'Target.Arn', reaches: TARGETS, unlessHolding: ':::aws-sdk:', givenBySam: true, inferredOnly: true },
        { reader: 'scheduler-universal', inferredOnly: true },
        runsTask('Target.Arn', 'Target.EcsParameters'),
        { at: 'Target.DeadLetterConfig.Arn', reaches: [TO_QUEUE], givenBySam: true, inferredOnly: true },
        { at: 'KmsKeyArn', reaches: [reach(KEY, 'kms', 'Decrypt')], inferredOnly: true },
      ],
    },
    {
      type: 'AWS::Scheduler::ScheduleGroup',
      label: 'schedule group',
      returns: { Arn: 'Arn', Name: 'Ref' },
      arn: regional('scheduler', 'schedule-group/%{Name}'),
      nameProperty: 'Name',
      maxNameLength: 64,
      permissions: {
        Read: { means: 'read its schedules', statements: [allow('scheduler', 'GetSchedule', SCHEDULES)] },
        Write: {
          means: 'create, change and delete its schedules, with a role that it may Pass',
          statements: [allow('scheduler', 'CreateSchedule UpdateSchedule DeleteSchedule', SCHEDULES)],
        },
      },
    },
  ],
};
