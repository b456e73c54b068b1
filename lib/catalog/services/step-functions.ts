import { allow, DECRYPT, ENCRYPT, QUEUE, regional } from '../terms';
import type { Service } from '../types';

const STATE_MACHINE = 'AWS::StepFunctions::StateMachine';
const EXECUTIONS = [regional('states', 'execution:%{Name}:*')];
/** The rule through which a state machine waits for another. It is in the caller's account and region. */
const WAIT_RULE = [
  'arn:${AWS::Partition}:events:${AWS::Region}:${AWS::AccountId}:rule/StepFunctionsGetEventsForStepFunctionsExecutionRule',
];

export const stepFunctions: Service = {
  kinds: [
    {
      type: STATE_MACHINE,
      label: 'state machine',
      samTypes: ['AWS::Serverless::StateMachine'],
      returns: { Arn: 'Ref', Name: 'Name' },
      arn: regional('states', 'stateMachine:%{Name}'),
      sameArns: [regional('states', 'stateMachine:%{Name}:%{Qualifier}')],
      notInName: ':',
      nameProperty: 'StateMachineName',
      maxNameLength: 80,
      roles: [{ path: 'RoleArn' }],
      key: { service: 'states', path: 'EncryptionConfiguration.KmsKeyId' },
      permissions: {
        Write: {
          means: 'start and stop executions',
          statements: [
            allow('states', 'StartExecution StartSyncExecution'),
            allow('states', 'StopExecution', EXECUTIONS),
          ],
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
            allow('states', 'DescribeExecution', [regional('states', 'execution:%{Name}/*:*')]),
          ],
          keyActions: DECRYPT,
        },
      },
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
      sourceWaits: true,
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
