import { TO_FUNCTION, TO_QUEUE, TO_STATE_MACHINE, TO_TOPIC } from '../reaches/targets';
import { keyAccess, OWN_MACHINE } from '../services/step-functions';
import { allow, BUS, DECRYPT, KEY, ROLE, regional, SECRET, STATE_MACHINE, TABLE } from '../terms';
import { type CallNeed, type Integration, managedRule, on, part, untargeted } from './call-need';

const CONNECTION = 'AWS::Events::Connection';
const CONNECTION_ARN = 'InvocationConfig.ConnectionArn|Authentication.ConnectionArn';
const READ_SECRET = 'GetSecretValue DescribeSecret';

const INVOKE: CallNeed = {
  at: 'FunctionName',
  reaches: [{ ...TO_FUNCTION, named: 'either' }],
  // Lambda also takes `account:function:name`, which would read as a name with an alias.
  form: /^(?<Target>arn:.+|(?!.*:function:).+)$/,
};

export const INVOKES_FUNCTION: CallNeed[] = [
  { ...INVOKE, when: { Qualifier: 'absent' } },
  { ...INVOKE, when: { Qualifier: 'given' }, values: { Qualifier: part('Qualifier') } },
];

export const SENDS_MESSAGE: CallNeed[] = [{ at: 'QueueUrl', reaches: [{ ...TO_QUEUE, named: 'url' }] }];

export const PUBLISHES: CallNeed[] = [
  { at: 'TopicArn|TargetArn', reaches: [TO_TOPIC], when: { PhoneNumber: 'absent' } },
  { reaches: [], when: { PhoneNumber: 'given' }, refusal: 'a text message takes sns:Publish on every resource' },
];

export const PUTS_EVENTS: CallNeed[] = [
  { ...on('Entries.*.EventBusName', BUS, 'events', 'PutEvents'), absent: 'default' },
];

const FOLLOWS_EXECUTION: CallNeed = {
  at: 'StateMachineArn',
  nameInArn: [':', 6],
  reaches: [
    {
      type: STATE_MACHINE,
      access: {
        statements: [allow('states', 'DescribeExecution StopExecution', [regional('states', 'execution:%{Name}:*')])],
        keyActions: DECRYPT,
      },
    },
  ],
};

const ROUTE = regional('execute-api', '%{ResourceId}/%{Stage}/%{Method}/%{Path}');

const callsApi = (action: string, when: CallNeed['when']): CallNeed => ({
  at: 'ApiEndpoint',
  when: { AuthType: /^IAM_ROLE$/, ...when },
  form: /^(?<Target>[^.]+)\.execute-api\.(?<Region>[^.]+)\./,
  values: { Stage: part('Stage'), Method: part('Method'), Path: { ...part('Path', ''), without: /^\// } },
  reaches: ['AWS::ApiGateway::RestApi', 'AWS::ApiGatewayV2::Api'].map((type, index) => ({
    type,
    // The two have ARNs of one form, so an ID alone may count as either.
    named: index === 0 ? 'name' : undefined,
    access: { statements: [allow('execute-api', action, [ROUTE])] },
  })),
});

/** A WebSocket API's connections have an action of their own. */
const CALLS_API = [
  callsApi('Invoke', { Path: 'absent' }),
  callsApi('Invoke', { Path: /^(?!\/?@connections)/ }),
  callsApi('ManageConnections', { Path: { surely: /^\/?@connections/ } }),
];

const CALLS_ENDPOINT: CallNeed[] = [
  {
    ...untargeted({
      ...allow('states', 'InvokeHTTPEndpoint', [OWN_MACHINE]),
      condition: { StringLike: { 'states:HTTPEndpoint': '%{Endpoint}', 'states:HTTPMethod': '%{Method}' } },
    }),
    values: { Endpoint: part('ApiEndpoint'), Method: part('Method') },
  },
  {
    at: CONNECTION_ARN,
    nameInArn: ['/', 1],
    advised: 'Read',
    reaches: [
      { type: CONNECTION, access: { statements: [allow('events', 'RetrieveConnectionCredentials')] } },
      {
        type: CONNECTION,
        only: 'outside',
        access: {
          statements: [
            allow('secretsmanager', READ_SECRET, [regional('secretsmanager', 'secret:events!connection/%{Name}/*')]),
          ],
        },
      },
    ],
  },
  {
    at: CONNECTION_ARN,
    through: { type: CONNECTION, attribute: 'SecretArn' },
    reaches: [{ type: SECRET, access: { statements: [allow('secretsmanager', READ_SECRET)], keyActions: DECRYPT } }],
  },
];

const onTable = (action: string): Integration => ({ always: [on('TableName', TABLE, 'dynamodb', action, DECRYPT)] });

export const APPLICATION_TASKS: Record<string, Integration> = {
  'lambda:invoke': { always: INVOKES_FUNCTION },
  'dynamodb:getItem': onTable('GetItem'),
  'dynamodb:putItem': onTable('PutItem'),
  'dynamodb:updateItem': onTable('UpdateItem'),
  'dynamodb:deleteItem': onTable('DeleteItem'),
  'sqs:sendMessage': { always: SENDS_MESSAGE },
  'sns:publish': { always: PUBLISHES },
  'events:putEvents': { always: PUTS_EVENTS },
  'states:startExecution': {
    always: [{ at: 'StateMachineArn', reaches: [TO_STATE_MACHINE] }],
    sync: [FOLLOWS_EXECUTION, managedRule('GetEventsForStepFunctionsExecutionRule')],
  },
  'apigateway:invoke': { always: CALLS_API },
  'http:invoke': { always: CALLS_ENDPOINT },
};

export const ACTIVITY = 'AWS::StepFunctions::Activity';

/** For a task whose `Resource` is the function or the activity itself. */
export const RUNS_FUNCTION: CallNeed[] = [{ at: '/Resource', reaches: [TO_FUNCTION] }];
export const RUNS_ACTIVITY: CallNeed[] = [
  {
    at: '/Resource',
    through: { type: ACTIVITY, property: 'EncryptionConfiguration[Type!=AWS_OWNED_KEY].KmsKeyId' },
    reaches: [
      {
        type: KEY,
        named: 'either',
        access: keyAccess('Decrypt GenerateDataKey', 'aws:states:activityArn', '%{Named}'),
      },
    ],
  },
];

export const ASSUMES_ROLE: CallNeed[] = [
  {
    at: '/Credentials.RoleArn',
    reaches: [{ type: ROLE, access: { statements: [allow('sts', 'AssumeRole')] } }],
  },
];
