import { allow, DECRYPT, regional, SECRET, STATE_MACHINE } from '../terms';
import { STARTS_QUERY } from './analytics-tasks';
import { INVOKES_FUNCTION, PUBLISHES, PUTS_EVENTS, SENDS_MESSAGE } from './application-tasks';
import { type CallNeed, on, onNamed, optional, part, passes, toTarget, untargeted } from './call-need';
import { INTEGRATIONS } from './integrations';
import { RUNS_TASK, SUBMITS_JOB } from './job-tasks';
import { callsModel, invokesModel } from './model-tasks';
import { DYNAMODB_CALLS, S3_CALLS, SSM_CALLS } from './storage-calls';

type Calls = Record<string, CallNeed[]>;

const KNOWLEDGE_BASE = 'AWS::Bedrock::KnowledgeBase';
const RETRIEVAL = 'RetrieveAndGenerateConfiguration.KnowledgeBaseConfiguration';

const each = (operations: string, needsOf: (action: string, operation: string) => CallNeed[]): Calls =>
  Object.fromEntries(
    operations.split(/\s+/).map((name) => [name, needsOf(name.charAt(0).toUpperCase() + name.slice(1), name)]),
  );

function onSchedule(action: string): CallNeed[] {
  const inGroup = (name: string): CallNeed => {
    const statement = allow('scheduler', name, [regional('scheduler', 'schedule/%{Name}/%{Schedule}')]);
    const group = toTarget('GroupName', 'AWS::Scheduler::ScheduleGroup', 'name', statement);
    return { ...group, absent: 'default', values: { Schedule: part('Name') } };
  };
  const deletesItself = { ...inGroup('DeleteSchedule'), when: { ActionAfterCompletion: /^DELETE$/ } };
  return [inGroup(action), deletesItself, passes('Target.RoleArn', 'scheduler')];
}

function onRule(action: string): CallNeed[] {
  const at = action.includes('Targets') ? 'Rule' : 'Name';
  const statement = allow('events', action, [regional('events', 'rule/%{Name}/%{Rule}')]);
  const onBus = toTarget('EventBusName', 'AWS::Events::EventBus', 'either', statement);
  return [
    { ...onNamed(at, 'AWS::Events::Rule', 'events', action), when: { EventBusName: 'absent' } },
    { ...onNamed(at, 'AWS::Events::Rule', 'events', action), when: { EventBusName: /^default$/ } },
    { ...optional(onBus), unlessMatching: /^default$/, values: { Rule: part(at) } },
    passes('RoleArn|Targets.*.RoleArn', 'events'),
  ];
}

function onExecution(action: string): CallNeed[] {
  const access = {
    statements: [allow('states', action, [regional('states', 'execution:%{Name}:*')])],
    keyActions: DECRYPT,
  };
  const form = /^arn:[^:]+:states:(?<Region>[^:]+):(?<Account>[^:]+):execution:(?<Target>[^:/]+):/;
  return [{ at: 'ExecutionArn', form, reaches: [{ type: STATE_MACHINE, named: 'name', access }] }];
}

/** The Data API signs in with a secret, which the caller must be able to read. */
const onDatabase = (action: string): CallNeed[] => [
  { ...untargeted(allow('rds-data', action, ['%{Cluster}'])), values: { Cluster: { at: 'ResourceArn' } } },
  on('SecretArn', SECRET, 'secretsmanager', 'GetSecretValue', DECRYPT),
];

/** The sender may be verified as an address or by its domain. */
function sendsMail(action: string): CallNeed[] {
  const identities = [regional('ses', 'identity/%{Address}'), regional('ses', 'identity/%{Domain}')];
  const sender = 'FromEmailAddress|Source';
  const onNamedPart = (resource: string, at: string): CallNeed => ({
    ...untargeted(allow('ses', action, [regional('ses', `${resource}/%{Part}`)])),
    when: { [at]: 'given' },
    values: { Part: { at } },
  });
  return [
    {
      ...untargeted(allow('ses', action, identities)),
      values: { Address: { at: sender, without: /^.*<|>$/g }, Domain: { at: sender, without: /^.*@|>$/g } },
    },
    onNamedPart('configuration-set', 'ConfigurationSetName'),
    onNamedPart('template', 'Template|Content.Template.TemplateName'),
  ];
}

const SERVICES: Record<string, Calls> = {
  athena: {
    ...each(
      'getQueryExecution getQueryResults stopQueryExecution',
      (_, name) => INTEGRATIONS.get(`athena:${name}`)?.always ?? [],
    ),
    startQueryExecution: STARTS_QUERY,
  },
  batch: { submitJob: SUBMITS_JOB },
  bedrock: {
    ...each('converse invokeModel', () => callsModel()),
    ...each('converseStream invokeModelWithResponseStream', () => callsModel('InvokeModelWithResponseStream')),
    retrieveAndGenerate: [
      untargeted(allow('bedrock', 'RetrieveAndGenerate', ['*'])),
      onNamed(`${RETRIEVAL}.KnowledgeBaseId`, KNOWLEDGE_BASE, 'bedrock', 'Retrieve'),
      ...invokesModel(`${RETRIEVAL}.ModelArn`),
    ],
  },
  dynamodb: DYNAMODB_CALLS,
  ecs: { runTask: RUNS_TASK },
  events: {
    ...each(
      'putRule deleteRule describeRule enableRule disableRule putTargets removeTargets listTargetsByRule',
      onRule,
    ),
    putEvents: PUTS_EVENTS,
  },
  lambda: { invoke: INVOKES_FUNCTION },
  'rds-data': each(
    'executeStatement batchExecuteStatement beginTransaction commitTransaction rollbackTransaction',
    onDatabase,
  ),
  s3: S3_CALLS,
  scheduler: each('createSchedule updateSchedule deleteSchedule getSchedule', onSchedule),
  secretsmanager: {
    batchGetSecretValue: [
      untargeted(allow('secretsmanager', 'BatchGetSecretValue', ['*'])),
      on('SecretIdList.*', SECRET, 'secretsmanager', 'GetSecretValue', DECRYPT),
    ],
  },
  ses: each('sendEmail sendTemplatedEmail sendRawEmail', sendsMail),
  sns: { publish: PUBLISHES, publishBatch: PUBLISHES },
  sqs: { sendMessage: SENDS_MESSAGE, sendMessageBatch: SENDS_MESSAGE },
  ssm: SSM_CALLS,
  states: each('describeExecution stopExecution getExecutionHistory redriveExecution', onExecution),
};

/** The calls whose access does not follow from IAM's reference alone, by `prefix:operation` in lower case. */
export const SDK_CALLS: ReadonlyMap<string, CallNeed[]> = new Map(
  Object.entries(SERVICES).flatMap(([prefix, calls]) =>
    Object.entries(calls).map(([operation, needs]) => [`${prefix}:${operation.toLowerCase()}`, needs] as const),
  ),
);
