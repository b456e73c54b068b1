import { allow, FUNCTION, PIPE, QUEUE, regional, TOPIC } from '../terms';
import type { Service } from '../types';

const RULE = 'AWS::Events::Rule';

export const eventbridge: Service = {
  kinds: [
    {
      type: 'AWS::Events::EventBus',
      label: 'event bus',
      returns: { Arn: 'Arn', Name: 'Ref' },
      arn: regional('events', 'event-bus/%{Name}'),
      nameProperty: 'Name',
      permissions: { Write: { means: 'put events', statements: [allow('events', 'PutEvents')] } },
    },
    {
      type: RULE,
      label: 'rule',
      returns: { Arn: 'Arn' },
      arn: regional('events', 'rule/%{Name}'),
      nameProperty: 'Name',
      nameScope: 'EventBusName',
      maxNameLength: 64,
      roles: [{ path: 'Targets.*.RoleArn', serves: ['Arn', 'EcsParameters.TaskDefinitionArn'] }, { path: 'RoleArn' }],
    },
    {
      type: 'AWS::Scheduler::Schedule',
      label: 'schedule',
      roles: [{ path: 'Target.RoleArn' }],
    },
    {
      type: PIPE,
      label: 'pipe',
      roles: [{ path: 'RoleArn' }],
      check: {
        to: [
          'Source',
          'Enrichment',
          'Target',
          'TargetParameters.EcsTaskParameters.TaskDefinitionArn',
          'SourceParameters.DynamoDBStreamParameters.DeadLetterConfig.Arn',
          'SourceParameters.KinesisStreamParameters.DeadLetterConfig.Arn',
        ],
      },
    },
  ],
  pairs: [
    ...[FUNCTION, QUEUE, TOPIC].map((destination) => ({
      source: RULE,
      destination,
      service: 'events.amazonaws.com',
      keyUnconfined: destination === TOPIC,
      inSam: true,
    })),
    {
      source: RULE,
      destination: 'AWS::StepFunctions::StateMachine',
      grantTo: 'source',
      permissions: { Write: { means: 'start executions', statements: [allow('states', 'StartExecution')] } },
    },
  ],
};
