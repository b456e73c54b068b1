import { runsTask, submitsJob } from '../reaches/containers';
import {
  TO_API_DESTINATION,
  TO_BUS,
  TO_CLUSTER,
  TO_FUNCTION,
  TO_JOB_QUEUE,
  TO_PIPELINE,
  TO_PROJECT,
  TO_QUEUE,
  TO_ROUTES,
  TO_SAGEMAKER_PIPELINE,
  TO_STATE_MACHINE,
  TO_TOPIC,
  toDeliveryStream,
  toStream,
} from '../reaches/targets';
import { allow, BUS, FUNCTION, LOG_GROUP, QUEUE, regional, SECRET, TOPIC } from '../terms';
import type { Service } from '../types';
import type { Reach, RoleSpec, UseSpec } from '../use-spec';

const RULE_ROLES: RoleSpec[] = [
  {
    path: 'Targets.*.RoleArn',
    onlyForUses: true,
    made: {
      service: 'events.amazonaws.com',
      sourceAccount: true,
      sourceArns: [regional('events', 'rule/%{Name}'), regional('events', 'rule/*')],
    },
  },
  { path: 'RoleArn', onlyForUses: true },
];

const TO_MUTATIONS: Reach = {
  type: 'AWS::AppSync::GraphQLApi',
  access: { statements: [allow('appsync', 'GraphQL', ['%{Arn}/types/Mutation/*'])] },
};

const BY_POLICY: Reach = { pushes: true, takesRoleAcrossAccounts: true };

const TARGETS: Reach[] = [
  // These three go by their own policies, unless the target names a role or is another account's.
  { ...TO_FUNCTION, ...BY_POLICY },
  { ...TO_QUEUE, ...BY_POLICY, impliedBy: 'SqsParameters' },
  { ...TO_TOPIC, ...BY_POLICY },
  { type: LOG_GROUP, pushes: true },
  TO_STATE_MACHINE,
  TO_BUS,
  TO_PROJECT,
  TO_PIPELINE,
  TO_API_DESTINATION,
  ...TO_ROUTES,
  toDeliveryStream('PutRecord PutRecordBatch'),
  TO_MUTATIONS,
  { ...toStream('PutRecord PutRecords'), impliedBy: 'KinesisParameters' },
  { ...TO_CLUSTER, impliedBy: 'EcsParameters' },
  { ...TO_JOB_QUEUE, impliedBy: 'BatchParameters' },
  { ...TO_SAGEMAKER_PIPELINE, impliedBy: 'SageMakerPipelineParameters' },
];

const OF_TARGET: UseSpec[] = [
  { at: 'Arn', reaches: TARGETS, givenBySam: true },
  runsTask('Arn', 'EcsParameters'),
  submitsJob('BatchParameters.JobDefinition'),
];

const RULE_USES: UseSpec[] = [
  ...OF_TARGET.map((use) => ({ ...use, role: 'Targets.*.RoleArn', orRole: 'RoleArn' })),
  // Dead letters never go by the target's role.
  { at: 'Targets.*.DeadLetterConfig.Arn', reaches: [{ type: QUEUE, pushes: true }] },
];

const RULE = 'AWS::Events::Rule';
const API_DESTINATION = regional('events', 'api-destination/%{Name}');
const CONNECTION = regional('events', 'connection/%{Name}');

export const eventbridge: Service = {
  kinds: [
    {
      type: BUS,
      label: 'event bus',
      returns: { Arn: 'Arn', Name: 'Ref' },
      arn: regional('events', 'event-bus/%{Name}'),
      nameProperty: 'Name',
      uses: [{ at: 'DeadLetterConfig.Arn', reaches: [{ type: QUEUE, pushes: true }] }],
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
      roles: RULE_ROLES,
      uses: RULE_USES,
    },
    {
      type: 'AWS::Events::ApiDestination',
      label: 'API destination',
      returns: { Arn: 'Arn', Name: 'Ref' },
      // Its ARN ends in an ID, which IAM's reference leaves out. Both forms are granted.
      arn: `${API_DESTINATION}/*`,
      sameArns: [API_DESTINATION],
      notInName: '/',
      nameProperty: 'Name',
      maxNameLength: 64,
      permissions: {
        Write: {
          means: 'invoke it',
          statements: [{ ...allow('events', 'InvokeApiDestination'), optionalResources: [API_DESTINATION] }],
        },
      },
    },
    {
      type: 'AWS::Events::Connection',
      label: 'API connection',
      returns: { Arn: 'Arn', Name: 'Ref' },
      arn: `${CONNECTION}/*`,
      sameArns: [CONNECTION],
      notInName: '/',
      nameProperty: 'Name',
      maxNameLength: 64,
      manages: { SecretArn: { type: SECRET, keyPath: 'KmsKeyIdentifier' } },
      permissions: {
        Read: {
          means: 'use its credentials',
          statements: [
            { ...allow('events', 'RetrieveConnectionCredentials'), optionalResources: [CONNECTION] },
            allow('secretsmanager', 'GetSecretValue DescribeSecret', [
              regional('secretsmanager', 'secret:events!connection/%{Name}/*'),
            ]),
          ],
        },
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
    { source: BUS, destination: QUEUE, service: 'events.amazonaws.com' },
    {
      source: RULE,
      destination: 'AWS::StepFunctions::StateMachine',
      grantTo: 'source',
      permissions: { Write: { means: 'start executions', statements: [allow('states', 'StartExecution')] } },
    },
  ],
};
