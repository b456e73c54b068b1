import { allow, DECRYPT, ENCRYPT, QUEUE, regional, STATE_MACHINE } from '../terms';
import type { Kind, Service } from '../types';
import type { Access } from '../use-spec';

const KEY = 'AWS::KMS::Key';

/** An ARN in the stack's account and region, wherever the target is. */
export const inOwnAccount = (service: string, resource: string): string =>
  `arn:\${AWS::Partition}:${service}:\${AWS::Region}:\${AWS::AccountId}:${resource}`;

export const OWN_MACHINE = inOwnAccount('states', 'stateMachine:%{OwnName}');

/** Confined by the encryption context: `kms:ViaService` on a state machine's role can fail its executions. */
export function keyAccess(names: string, contextKey: string, arn: string): Access {
  const condition = { StringEquals: { [`kms:EncryptionContext:${contextKey}`]: arn } };
  return { statements: [{ ...allow('kms', names), condition }] };
}

/** Log delivery takes no resource, so none of it can be confined to the log group. */
const DELIVER_LOGS = `CreateLogDelivery GetLogDelivery UpdateLogDelivery DeleteLogDelivery ListLogDeliveries
  PutResourcePolicy DescribeResourcePolicies DescribeLogGroups`;
const TRACE = 'PutTraceSegments PutTelemetryRecords GetSamplingRules GetSamplingTargets';
const LOGGING = 'LoggingConfiguration[Level!=OFF]';
const OWN_KEY = 'EncryptionConfiguration[Type!=AWS_OWNED_KEY].KmsKeyId';

const MACHINE_USES: Kind['uses'] = [
  { reader: 'definition', inferredOnly: true },
  {
    at: `${LOGGING}.Destinations.*.CloudWatchLogsLogGroup.LogGroupArn`,
    reaches: [
      {
        type: 'AWS::Logs::LogGroup',
        access: { statements: [allow('logs', DELIVER_LOGS, ['*'])] },
        meantBy: 'logs:PutLogEvents',
      },
    ],
    atCreation: 'checked',
  },
  {
    at: 'TracingConfiguration[Enabled=true]',
    reaches: [{ access: { statements: [allow('xray', TRACE, ['*'])] } }],
    givenBySam: true,
    inferredOnly: true,
  },
  {
    at: OWN_KEY,
    reaches: [
      {
        type: KEY,
        named: 'either',
        access: keyAccess('Decrypt GenerateDataKey', 'aws:states:stateMachineArn', OWN_MACHINE),
      },
    ],
    inferredOnly: true,
  },
  {
    at: OWN_KEY,
    reaches: [
      {
        type: KEY,
        named: 'either',
        where: `/${LOGGING}.Destinations`,
        access: keyAccess('GenerateDataKey', 'SourceArn', inOwnAccount('logs', '*')),
        inKeyPolicy: { service: 'delivery.logs.amazonaws.com', action: 'kms:Decrypt' },
      },
    ],
    atCreation: 'likely',
    inferredOnly: true,
  },
  // A machine that waits for another makes its rule as it is created, and a definition may be out of sight.
  { at: '', reaches: [{ type: STATE_MACHINE }], reachesAnything: true, atCreation: 'likely' },
];

const EXECUTIONS = [regional('states', 'execution:%{Name}:*')];
const MAP_CHILDREN = [regional('states', 'execution:%{Name}/*:*'), regional('states', 'express:%{Name}/*')];
/** The rule through which a state machine waits for another. */
const WAIT_RULE = [inOwnAccount('events', 'rule/StepFunctionsGetEventsForStepFunctionsExecutionRule')];

const TAKE_QUALIFIER = `StartExecution StartSyncExecution DescribeStateMachine ListExecutions CreateStateMachineAlias
  DescribeStateMachineAlias UpdateStateMachineAlias DeleteStateMachineAlias ListStateMachineAliases
  DeleteStateMachineVersion`;

const startable = {
  arn: regional('states', 'stateMachine:%{Name}'),
  sameArns: [regional('states', 'stateMachine:%{Name}:%{Qualifier}')],
  notInName: ':',
  key: { service: 'states', path: 'EncryptionConfiguration.KmsKeyId' },
  permissions: {
    Write: {
      means: 'start and stop executions',
      statements: [allow('states', 'StartExecution StartSyncExecution'), allow('states', 'StopExecution', EXECUTIONS)],
      keyActions: DECRYPT,
    },
    Read: {
      means: 'read its definition and its executions',
      statements: [
        allow('states', 'DescribeStateMachine ListExecutions'),
        allow('states', 'DescribeExecution DescribeStateMachineForExecution GetExecutionHistory', EXECUTIONS),
      ],
      keyActions: DECRYPT,
    },
    Callback: {
      means: 'answer its task tokens',
      statements: [allow('states', 'SendTaskSuccess SendTaskFailure SendTaskHeartbeat')],
    },
    MapRuns: {
      means: 'read its distributed map runs and their child executions',
      statements: [
        allow('states', 'ListMapRuns', EXECUTIONS),
        allow('states', 'DescribeMapRun ListExecutions', [regional('states', 'mapRun:%{Name}/*')]),
        allow('states', 'DescribeExecution', MAP_CHILDREN),
      ],
      keyActions: DECRYPT,
    },
  },
} satisfies Partial<Kind>;

const qualified = { ...startable, actsAs: STATE_MACHINE, returns: { Arn: 'Ref' } };

export const stepFunctions: Service = {
  kinds: [
    {
      ...startable,
      type: STATE_MACHINE,
      label: 'state machine',
      samTypes: ['AWS::Serverless::StateMachine'],
      returns: { Arn: 'Ref', Name: 'Name' },
      nameProperty: 'StateMachineName',
      maxNameLength: 80,
      qualifiedBy: { conditionKey: 'states:StateMachineQualifier', actions: allow('states', TAKE_QUALIFIER).actions },
      roles: [
        {
          path: 'RoleArn',
          made: {
            service: 'states.amazonaws.com',
            isRequired: true,
            sourceAccount: true,
            sourceArns: [regional('states', 'stateMachine:*')],
          },
        },
      ],
      uses: MACHINE_USES,
    },
    {
      ...qualified,
      type: 'AWS::StepFunctions::StateMachineVersion',
      label: 'state machine version',
      parent: 'StateMachineArn',
    },
    {
      ...qualified,
      type: 'AWS::StepFunctions::StateMachineAlias',
      label: 'state machine alias',
      parent: 'RoutingConfiguration.*.StateMachineVersionArn|DeploymentPreference.StateMachineVersionArn',
    },
    {
      type: 'AWS::StepFunctions::Activity',
      label: 'activity',
      returns: { Arn: 'Ref', Name: 'Name' },
      arn: regional('states', 'activity:%{Name}'),
      nameProperty: 'Name',
      maxNameLength: 80,
      key: { service: 'states', path: 'EncryptionConfiguration.KmsKeyId' },
    },
  ],
  pairs: [
    {
      source: STATE_MACHINE,
      destination: QUEUE,
      grantTo: 'source',
      permissions: {
        Write: { means: 'send messages', statements: [allow('sqs', 'SendMessage')], keyActions: ENCRYPT },
      },
    },
    {
      source: STATE_MACHINE,
      destination: STATE_MACHINE,
      grantTo: 'source',
      permissions: {
        Read: {
          means: 'follow executions; with Write, wait for them',
          statements: [allow('states', 'DescribeExecution', EXECUTIONS), allow('events', 'DescribeRule', WAIT_RULE)],
          keyActions: DECRYPT,
        },
        Write: {
          means: 'start and stop executions',
          statements: [
            allow('states', 'StartExecution'),
            allow('states', 'StopExecution', EXECUTIONS),
            allow('events', 'PutTargets PutRule', WAIT_RULE),
          ],
        },
      },
    },
  ],
};
