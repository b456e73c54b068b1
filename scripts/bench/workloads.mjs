const connector = (source, destination, Permissions) => ({
  Type: 'AWS::Serverless::Connector',
  Properties: { Source: { Id: source }, Destination: { Id: destination }, Permissions },
});
const arnOf = (id) => ({ 'Fn::GetAtt': [id, 'Arn'] });
const trust = {
  Statement: [{ Effect: 'Allow', Principal: { Service: 'lambda.amazonaws.com' }, Action: 'sts:AssumeRole' }],
};
const role = { Type: 'AWS::IAM::Role', Properties: { AssumeRolePolicyDocument: trust } };
const queue = { Type: 'AWS::SQS::Queue', Properties: { VisibilityTimeout: 120 } };
const topic = { Type: 'AWS::SNS::Topic', Properties: { DisplayName: 'Events' } };
const table = {
  Type: 'AWS::DynamoDB::Table',
  Properties: {
    BillingMode: 'PAY_PER_REQUEST',
    AttributeDefinitions: [{ AttributeName: 'id', AttributeType: 'S' }],
    KeySchema: [{ AttributeName: 'id', KeyType: 'HASH' }],
  },
};
const lambda = (roleId) => ({
  Type: 'AWS::Lambda::Function',
  Properties: {
    Role: arnOf(roleId),
    Runtime: 'nodejs24.x',
    Handler: 'index.handler',
    Code: { S3Bucket: 'code', S3Key: 'app.zip' },
  },
});
const mapping = (source, target) => ({
  Type: 'AWS::Lambda::EventSourceMapping',
  Properties: { FunctionName: { Ref: target }, EventSourceArn: arnOf(source) },
});

const roleless = (Connectors) => {
  const { Role: _, ...Properties } = lambda().Properties;
  return { Type: 'AWS::Lambda::Function', Connectors, Properties };
};
const task = (name, Parameters, next) => ({ Type: 'Task', Resource: `arn:aws:states:::${name}`, Parameters, ...next });
const flow = (n) => ({
  Type: 'AWS::StepFunctions::StateMachine',
  Properties: {
    Definition: {
      StartAt: 'Check',
      States: {
        Check: task('lambda:invoke', { FunctionName: arnOf(`Checker${n}`) }, { Next: 'Announce' }),
        Announce: task('sns:publish', { TopicArn: { Ref: `Topic${n}` }, 'Message.$': '$' }, { End: true }),
      },
    },
  },
});

export const NO_IAM = 'no IAM';

/** Each makes ten resources. In all but the last, four of them are connectors. */
const UNITS = {
  mixed: (n) => ({
    [`Role${n}`]: role,
    [`Worker${n}`]: lambda(`Role${n}`),
    [`Table${n}`]: table,
    [`Bucket${n}`]: { Type: 'AWS::S3::Bucket' },
    [`Queue${n}`]: queue,
    [`Topic${n}`]: topic,
    [`ToTable${n}`]: connector(`Worker${n}`, `Table${n}`, ['Read', 'Write']),
    [`ToBucket${n}`]: connector(`Worker${n}`, `Bucket${n}`, ['Read']),
    [`ToQueue${n}`]: connector(`Topic${n}`, `Queue${n}`, ['Write']),
    [`ToWorker${n}`]: connector(`Topic${n}`, `Worker${n}`, ['Write']),
  }),
  'one role': (n) => ({
    ...(n === 0 ? { Role: role, Worker: lambda('Role') } : { [`Spare${n}`]: role, [`Idle${n}`]: lambda(`Spare${n}`) }),
    ...four(n, (id) => ({ [`Table${id}`]: table, [`Link${id}`]: connector('Worker', `Table${id}`, ['Read']) })),
  }),
  'one queue': (n) => ({
    [`Queue${n}`]: queue,
    [`Table${n}`]: table,
    ...four(n, (id) => ({ [`Topic${id}`]: topic, [`Link${id}`]: connector(`Topic${id}`, 'Queue0', ['Write']) })),
  }),
  // Each state machine waits for the next, so the whole template is one chain.
  ordering: (n) => ({
    [`Role${n}`]: role,
    [`Worker${n}`]: lambda(`Role${n}`),
    [`Queue${n}`]: queue,
    [`Poller${n}`]: mapping(`Queue${n}`, `Worker${n}`),
    [`FlowRole${n}`]: role,
    [`Flow${n}`]: { Type: 'AWS::StepFunctions::StateMachine', Properties: { RoleArn: arnOf(`FlowRole${n}`) } },
    [`Poll${n}`]: connector(`Queue${n}`, `Worker${n}`, ['Read', 'Write']),
    [`Send${n}`]: connector(`Flow${n}`, `Queue${n}`, ['Write']),
    [`Call${n}`]: connector(`Flow${n}`, `Worker${n}`, ['Write']),
    [`Start${n}`]: connector(`Flow${n}`, `Flow${Math.max(n - 1, 0)}`, ['Read', 'Write']),
  }),
  [NO_IAM]: (n) => ({
    [`Table${n}`]: table,
    [`Bucket${n}`]: { Type: 'AWS::S3::Bucket' },
    [`Queue${n}`]: queue,
    [`Topic${n}`]: topic,
    [`Subscription${n}`]: {
      Type: 'AWS::SNS::Subscription',
      Properties: { TopicArn: { Ref: `Topic${n}` }, Protocol: 'sqs', Endpoint: arnOf(`Queue${n}`) },
    },
    [`Worker${n}`]: roleless({ [`Table${n}`]: ['Read', 'Write'] }),
    [`Poller${n}`]: mapping(`Queue${n}`, `Worker${n}`),
    [`Checker${n}`]: roleless({ [`Bucket${n}`]: ['Read'] }),
    [`Flow${n}`]: flow(n),
    [`Nightly${n}`]: {
      Type: 'AWS::Events::Rule',
      Properties: { ScheduleExpression: 'rate(1 day)', Targets: [{ Id: 'flow', Arn: { Ref: `Flow${n}` } }] },
    },
  }),
};

const four = (n, make) => Object.assign({}, ...[0, 1, 2, 3].map((index) => make(4 * n + index)));

export const WORKLOADS = Object.keys(UNITS);

export function templateOf(workload, resources) {
  const units = Array.from({ length: resources / 10 }, (_, n) => UNITS[workload](n));
  // The quota grows with the template, so that one role is packed at every size and not refused.
  const options = { 'one role': { MaxPoliciesPerRole: resources / 25 }, [NO_IAM]: { Infer: true } }[workload];
  return { ...(options && { Metadata: { ConnectorMacro: options } }), Resources: Object.assign({}, ...units) };
}

export function eventOf(fragment) {
  const deployment = { region: 'us-east-1', accountId: '111122223333', templateParameterValues: {} };
  return JSON.stringify({ ...deployment, requestId: 'bench', params: {}, fragment });
}

const allow = (Action, Resource) => ({ Effect: 'Allow', Action, Resource });
const logs = 'arn:aws:iam::aws:policy/service-role/AWSLambdaBasicExecutionRole';
const roleWith = (Statement) => ({
  Type: role.Type,
  Properties: {
    ...role.Properties,
    ManagedPolicyArns: [logs],
    Policies: [{ PolicyName: 'own', PolicyDocument: { Statement } }],
  },
});
const statementsOf = (n) => [
  allow(['dynamodb:GetItem', 'dynamodb:PutItem'], arnOf(`Table${n}`)),
  allow(['sqs:ReceiveMessage', 'sqs:DeleteMessage', 'sqs:GetQueueAttributes'], arnOf(`Queue${n}`)),
  // One that cannot be converted, and one that only the judge finds out.
  allow('sns:*', { Ref: `Topic${n}` }),
  allow('s3:GetObject', { 'Fn::Sub': `\${Bucket${n}.Arn}/settings.json` }),
];

/** Ten resources: a topic feeds a queue, whose function reaches a table and a bucket. */
function application(n, roleId, attributes) {
  const fromTopic = {
    ...allow('sqs:SendMessage', arnOf(`Queue${n}`)),
    Principal: { Service: 'sns.amazonaws.com' },
    Condition: { ArnEquals: { 'aws:SourceArn': { Ref: `Topic${n}` } } },
  };
  const resources = {
    Worker: lambda(roleId),
    Table: table,
    Bucket: { Type: 'AWS::S3::Bucket' },
    Queue: queue,
    Topic: topic,
    Logs: { Type: 'AWS::Logs::LogGroup' },
    Poller: mapping(`Queue${n}`, `Worker${n}`),
    Subscription: {
      Type: 'AWS::SNS::Subscription',
      Properties: { TopicArn: { Ref: `Topic${n}` }, Protocol: 'sqs', Endpoint: arnOf(`Queue${n}`) },
    },
    Guard: {
      Type: 'AWS::SQS::QueuePolicy',
      Properties: { Queues: [{ Ref: `Queue${n}` }], PolicyDocument: { Statement: [fromTopic] } },
    },
  };
  return Object.fromEntries(Object.entries(resources).map(([name, each]) => [name + n, { ...each, ...attributes }]));
}

const numbers = (count) => Array.from({ length: count }, (_, n) => n);
const merged = (maps) => Object.fromEntries(maps.flatMap(Object.entries));

/** Templates with hand-written IAM, for the command. */
export const HAND_WRITTEN = {
  'a role for each function': (resources) => ({
    Resources: merged(
      numbers(resources / 10).map((n) => ({ [`Role${n}`]: roleWith(statementsOf(n)), ...application(n, `Role${n}`) })),
    ),
  }),

  'one role under ten conditions': (resources) => {
    const units = numbers(resources / 10);
    const conditionOf = (n) => `Use${n % 10}`;
    const statements = units.flatMap((n) =>
      statementsOf(n).map((each) => ({ 'Fn::If': [conditionOf(n), each, { Ref: 'AWS::NoValue' }] })),
    );
    return {
      Parameters: merged(numbers(10).map((n) => ({ [`Wanted${n}`]: { Type: 'String', Default: 'yes' } }))),
      Conditions: merged(
        numbers(10).map((n) => ({ [conditionOf(n)]: { 'Fn::Equals': [{ Ref: `Wanted${n}` }, 'yes'] } })),
      ),
      Resources: {
        Role: roleWith(statements),
        ...merged(units.map((n) => application(n, 'Role', { Condition: conditionOf(n) }))),
      },
    };
  },

  'no use is allowed': (resources) => ({
    Resources: merged(
      numbers(resources / 10).map((n) => ({
        [`Role${n}`]: role,
        ...application(n, `Role${n}`),
        [`Guard${n}`]: queue,
      })),
    ),
  }),
};
