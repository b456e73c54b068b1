import { adopted, allow, roleFor, workerWith } from '../../support/adopted';
import * as b from '../../support/builders';

const { att, ref, sub } = b;
const narrow = (resources, sections) => adopted(resources, { narrow: true }, sections);
const managed = (name) => ({ ManagedPolicyArns: [`arn:aws:iam::aws:policy/${name}`] });
const LOGS = managed('service-role/AWSLambdaBasicExecutionRole');
const actionsIn = (changes) => changes.flatMap(({ actions }) => actions);

const flowWith = (statements, Parameters = { QueueUrl: ref('Jobs'), MessageBody: 'x' }) => ({
  Jobs: b.queue(),
  Role: roleFor('states', statements),
  Flow: b.stateMachine({
    Definition: {
      StartAt: 'Send',
      States: { Send: { Type: 'Task', Resource: 'arn:aws:states:::sqs:sendMessage', Parameters, End: true } },
    },
  }),
});

test("leaves a function's role to the macro, and lists what it drops", () => {
  const result = narrow({ Jobs: b.queue(), ...workerWith([allow('sqs:PurgeQueue', att('Jobs'))], LOGS) });
  expect(result.template.Metadata).toEqual({ ConnectorMacro: { Infer: true } });
  expect(Object.keys(result.resources)).toEqual(['Jobs', 'Role', 'Worker']);
  expect(result.roles).toEqual([{ id: 'Role', isRemoved: false }]);
  expect(result.dropped[0]).toMatchObject({ via: 'managed policy AWSLambdaBasicExecutionRole', resource: '*' });
  expect(actionsIn(result.repeated)).toContain('logs:PutLogEvents');
  expect(result.isSettled()).toBe(true);
});

test("replaces a state machine's wildcards with what its tasks need, in time for its creation", () => {
  const { deployed, dropped } = narrow(flowWith([allow('sqs:*', '*'), allow('cloudwatch:*', '*')]));
  expect(actionsIn(dropped)).toEqual(expect.arrayContaining(['sqs:*', 'cloudwatch:*']));

  const [policy] = deployed.Flow.DependsOn;
  expect(deployed[policy].Properties).toMatchObject({
    Roles: [ref('Role')],
    PolicyDocument: { Statement: [{ Action: ['sqs:SendMessage'], Resource: [att('Jobs')] }] },
  });
});

test('keeps the wildcard of a state machine whose target is chosen at run time', () => {
  const stack = {
    ...flowWith([allow('sqs:*', '*')], { 'QueueUrl.$': '$.url' }),
    Worker: b.lambda({ Role: att('Own') }),
  };
  const { resources, notes } = narrow({ ...stack, Own: roleFor('lambda', [], LOGS) });
  expect(resources.Role).toEqual(stack.Role);
  expect(resources.Flow.Metadata).toEqual({ ConnectorMacro: { Infer: false } });
  expect(notes).toContainEqual(expect.stringContaining('Infer is off for Flow'));
});

test.each([
  ['a wildcard action', [allow('sqs:*', att('Jobs'))]],
  ['a wildcard resource', [allow('sqs:SendMessage', '*')]],
  ['more of the logs than its own', [allow('logs:PutLogEvents logs:FilterLogEvents', '*')]],
  ['another log group', [allow('logs:PutLogEvents', 'arn:aws:logs:*:*:log-group:/audit*')]],
  ["another account's queues", [allow('sqs:ReceiveMessage', 'arn:aws:sqs:*:222222222222:*')]],
  ['tracing that the template does not turn on', [], managed('AWSXRayDaemonWriteAccess')],
  ['a managed policy', [], managed('AmazonSQSFullAccess')],
])('keeps what only the code could need: %s', (_, statements, properties = {}) => {
  const stack = {
    Jobs: b.queue(),
    Poll: b.mapping({ EventSourceArn: att('Jobs') }),
    ...workerWith(statements, properties),
  };
  expect(narrow(stack)).toMatchObject({
    isUnchanged: true,
    reasons: expect.arrayContaining([expect.stringContaining('only the code can tell')]),
  });
});

describe('a role with no policy left', () => {
  const TRUST = 'AssumeRolePolicyDocument';
  const passing = roleFor('codepipeline', [allow('iam:PassRole', att('Role'))]);

  test.each([
    ['named', { Role: roleFor('lambda', [], { ...LOGS, RoleName: 'worker' }) }, {}],
    ['in an output', {}, { Outputs: { Arn: { Value: att('Role'), Export: { Name: 'role' } } } }],
    ['trusts', { Role: roleFor('edgelambda', [], LOGS) }, {}],
    ['Note refers to Role', { Note: b.ofType('AWS::SSM::Parameter')({ Value: att('Role') }) }, {}],
    ['Child refers to Role', { Child: b.ofType('AWS::CloudFormation::Stack')({ Parameters: { A: att('Role') } }) }, {}],
    ['Worker refers to Role', { Worker: b.lambda({ Environment: { Variables: { A: att('Role') } } }) }, {}],
    ['Deployer refers to Role', { Deployer: passing }, {}],
    ['what Profile does', { Profile: b.ofType('AWS::IAM::InstanceProfile')({ Roles: [ref('Role')] }) }, {}],
  ])('keeps its trust and its wide policy where others may act with it: %s', (reason, more, sections) => {
    const stack = { ...workerWith([], LOGS), ...more };
    const { resources, left } = narrow(stack, sections);
    expect(resources.Role).toEqual(stack.Role);
    expect(resources.Worker.Properties.Role).toEqual(att('Role'));
    expect(left.find(({ label }) => label === 'role Role').why).toContain(reason);
  });

  test.each([
    [{ Tags: [{ Key: 'team', Value: 'shop' }] }],
    [{ Path: '/shop/' }],
    [{ PermissionsBoundary: b.imported('b') }],
    [{ Description: 'Runs the worker' }],
  ])('gives up its trust and keeps %j, even under the logical ID of a made one', (kept) => {
    const Worker = b.lambda({ Role: att('WorkerRole') });
    const { resources, deployed } = narrow({ WorkerRole: roleFor('lambda', [], { ...LOGS, ...kept }), Worker });
    expect(resources.WorkerRole.Properties).toEqual(kept);
    expect(deployed.WorkerRole.Properties[TRUST].Statement[0].Principal).toEqual({ Service: 'lambda.amazonaws.com' });
  });

  test('keeps its logical ID for several holders, a version and a policy that lets it in', () => {
    const Statement = [allow('sqs:SendMessage', att('Jobs'), { Principal: { AWS: att('Role') } })];
    const { resources } = narrow({
      ...workerWith([], LOGS),
      Other: b.lambda(),
      First: b.ofType('AWS::Lambda::Version')({ FunctionName: ref('Worker') }),
      Jobs: b.queue(),
      Open: b.ofType('AWS::SQS::QueuePolicy')({ Queues: [ref('Jobs')], PolicyDocument: { Statement } }),
    });
    expect(resources.Role).toEqual({ Type: 'AWS::IAM::Role' });
    expect(resources.Other.Properties.Role).toEqual(att('Role'));
  });

  test('goes only where the macro makes the very same one', () => {
    const stack = { WorkerRole: roleFor('lambda', [], LOGS), Worker: b.lambda({ Role: att('WorkerRole') }) };
    const { resources, deployed, roles } = narrow(stack);
    expect(Object.keys(resources)).toEqual(['Worker']);
    expect(deployed.Worker.Properties.Role).toEqual(att('WorkerRole'));
    expect(roles).toEqual([{ id: 'WorkerRole', isRemoved: true }]);

    const Metadata = { Owner: 'shop' };
    const noted = narrow({ ...stack, WorkerRole: { ...stack.WorkerRole, Metadata } });
    expect(noted.resources.WorkerRole).toEqual({ Type: 'AWS::IAM::Role', Metadata });
  });
});

describe("a task's execution role", () => {
  const PULL = managed('service-role/AmazonECSTaskExecutionRolePolicy');
  const REGISTRY = '${AWS::AccountId}.dkr.ecr.${AWS::Region}.amazonaws.com';
  const sections = {
    Parameters: {
      Open: { Type: 'String', Default: 'web' },
      Stored: { Type: 'AWS::SSM::Parameter::Value<String>' },
      Plain: { Type: 'String', AllowedValues: ['web', 'api'] },
      Tagged: { Type: 'String', Default: 'web', AllowedValues: ['web', 'web:2'] },
    },
    Mappings: { Images: { web: { name: 'web:2' } } },
  };
  const inRegistry = (value) => ({ 'Fn::Sub': [`${REGISTRY}/\${Name}`, { Name: value }] });
  const LogConfiguration = { LogDriver: 'awslogs', Options: { 'awslogs-group': sub('/ecs/${Open}') } };
  const taskWith = (Image, more) => ({
    Images: b.ofType('AWS::ECR::Repository')(),
    Role: roleFor('ecs-tasks', [], PULL),
    Web: b.ofType('AWS::ECS::TaskDefinition')({
      ExecutionRoleArn: att('Role'),
      ContainerDefinitions: [{ Name: 'web', Image, LogConfiguration }],
    }),
    ...more,
  });

  test.each([
    ['a parameter with a default', inRegistry(ref('Open')), '${Open}'],
    ['an SSM-typed parameter', inRegistry(ref('Stored')), '${Stored}'],
    ['an allowed value with a tag', inRegistry(ref('Tagged')), '${Tagged}'],
    ['a mapping with a tag', inRegistry({ 'Fn::FindInMap': ['Images', 'web', 'name'] }), 'more than a name'],
    ['an import', inRegistry(b.imported('image')), 'import image'],
    ["another stack's output", inRegistry({ 'Fn::GetStackOutput': { StackName: 's', OutputName: 'o' } }), 'depends on'],
    ['a dynamic reference', sub(`${REGISTRY}/{{resolve:ssm:/image}}`), 'resolve:ssm'],
    ['a whole parameter', ref('Open'), '${Open}'],
    ['a placeholder', 'CONTAINER-IMAGE-PLACEHOLDER', 'a build script may replace'],
    ["a placeholder for the repository's name", sub(`${REGISTRY}/__NAME__:1`), 'a build script may replace'],
    ['a public image', 'nginx', 'a pipeline may replace'],
  ])('keeps its policy, and gains no pull, where the image is %s', (_, image, reason) => {
    const Worker = b.lambda({ Role: att('Own') });
    const stack = taskWith(image, { Worker, Own: roleFor('lambda', [], LOGS) });
    const { resources, deployed, reasons, template } = narrow(stack, sections);
    expect(template.Metadata.ConnectorMacro.Infer).toBe(true);
    expect(resources.Role).toEqual(stack.Role);
    expect(reasons).toContainEqual(expect.stringContaining(reason));
    expect(JSON.stringify(deployed)).not.toContain('ecr:BatchGetImage');
  });

  test.each([
    ['a repository of the stack, with any tag', sub('${Images.RepositoryUri}:${Stored}')],
    ['a stated name, with any tag', sub(`${REGISTRY}/web:\${Stored}`)],
    ['a stated name, with a placeholder for the tag', sub(`${REGISTRY}/web:TAG-PLACEHOLDER`)],
    ['one of several plain names', inRegistry(ref('Plain'))],
  ])('is narrowed to %s', (_, image) => {
    const { resources, repeated } = narrow(taskWith(image), sections);
    expect(resources.Role).toEqual({ Type: 'AWS::IAM::Role' });
    expect(actionsIn(repeated)).toContain('ecr:BatchGetImage');
  });

  test('keeps its policy under an Infer that was on already', () => {
    const stack = taskWith(inRegistry(ref('Stored')));
    const on = { ...sections, Transform: 'ConnectorMacro', Metadata: { ConnectorMacro: { Infer: true } } };
    expect(narrow(stack, on).resources.Role).toEqual(stack.Role);
  });

  test('keeps its policy where a container is included from a file that was not read', () => {
    const stack = taskWith(att('Images', 'RepositoryUri'));
    const Parameters = { Location: 's3://shared/sidecar.yaml' };
    stack.Web.Properties.ContainerDefinitions.push({ 'Fn::Transform': { Name: 'AWS::Include', Parameters } });
    expect(narrow(stack, sections).resources.Role).toEqual(stack.Role);
  });

  test('keeps its policy where Service Connect logs with it', () => {
    const Service = b.ofType('AWS::ECS::Service')({
      TaskDefinition: ref('Web'),
      ServiceConnectConfiguration: { LogConfiguration },
    });
    const stack = taskWith(att('Images', 'RepositoryUri'), { Service });
    const { resources, reasons } = narrow(stack, sections);
    expect(resources.Role).toEqual(stack.Role);
    expect(reasons).toContainEqual(expect.stringContaining('Service logs for Service Connect'));
  });
});

describe("a state machine's wide access stays", () => {
  const Parameters = { Url: { Type: 'String' } };
  const wide = [allow('sqs:*', '*')];
  const version = b.ofType('AWS::StepFunctions::StateMachineVersion')({ StateMachineArn: ref('Flow') });

  test.each([
    ['depends on ${Url}', flowWith(wide, { QueueUrl: ref('Url') })],
    ['publishes versions', { ...flowWith(wide), First: version }],
    ['Flow names Other', { ...flowWith(wide, { QueueUrl: ref('Jobs'), MessageBody: ref('Other') }), Other: b.queue() }],
    ['nothing in the template shows', flowWith([allow('sqs:*', ref('Url'))])],
  ])('where: %s', (reason, stack) => {
    const { resources, reasons } = narrow(stack, { Parameters });
    expect(resources.Role).toEqual(stack.Role);
    expect(reasons).toContainEqual(expect.stringContaining(reason));
  });
});

describe('the use of a key', () => {
  const encrypted = { Key: b.ofType('AWS::KMS::Key')(), Jobs: b.queue({ KmsMasterKeyId: ref('Key') }) };
  const decrypt = allow('kms:Decrypt', att('Key'));

  test('stays with a function, although its queue is under the same key', () => {
    const Poll = b.mapping({ EventSourceArn: att('Jobs') });
    const { dropped, resources } = narrow({ ...encrypted, Poll, ...workerWith([decrypt]) });
    expect(resources.Worker.Connectors).toEqual({ Key: ['Read'] });
    expect(dropped).toEqual([]);
  });

  test('stays with a state machine where it was written for keys', () => {
    const { dropped } = narrow({ ...flowWith([allow('sqs:*', '*'), allow('kms:Decrypt', '*')]), ...encrypted });
    expect(actionsIn(dropped)).toEqual(['sqs:*']);
  });

  test('keeps a wildcard for everything only where a target is outside the stack', () => {
    const all = [allow('*', '*')];
    expect(actionsIn(narrow(flowWith(all)).dropped)).toContain('*');

    const QueueUrl = sub('https://sqs.${AWS::Region}.amazonaws.com/${AWS::AccountId}/jobs');
    expect(narrow(flowWith(all, { QueueUrl })).reasons).toContainEqual(expect.stringContaining('may be for a key'));
  });
});

test.each([
  ['of the stack', { OTHER: ref('Failed') }],
  ['from outside', { QUEUE_URL: b.imported('failed') }],
])("keeps a function's polling of every queue where its environment names one %s", (_, Variables) => {
  const stack = {
    Jobs: b.queue(),
    Failed: b.queue(),
    Poll: b.mapping({ EventSourceArn: att('Jobs') }),
    ...workerWith([allow('sqs:ReceiveMessage sqs:DeleteMessage sqs:GetQueueAttributes', '*')]),
  };
  expect(actionsIn(narrow(stack).dropped)).toContain('sqs:ReceiveMessage');
  expect(narrow({ ...stack, Worker: b.lambda({ Environment: { Variables } }) }).dropped).toEqual([]);
});

test('takes the star off a name, but not where it reaches an alias', () => {
  const stack = { ...workerWith([allow('lambda:InvokeFunction', sub('${Callee.Arn}*'))]), Own: roleFor('lambda') };
  const Callee = b.lambda({ Role: att('Own') });
  expect(narrow({ ...stack, Callee }).resources.Worker.Connectors).toEqual({ Callee: ['InvokeFunction'] });

  const Live = b.alias({ FunctionName: ref('Callee') });
  expect(narrow({ ...stack, Callee, Live }).resources.Role).toEqual(stack.Role);
});

test.each([
  ['lists no resource for', 'sqs:ListQueues', att('Jobs')],
  ['lists other resources for', 's3:GetBucketAcl', sub('${Files.Arn}/*')],
])("keeps an action that IAM's reference %s, and that would be left on nothing", (_, action, resource) => {
  const beside = action.startsWith('sqs') ? 'sqs:SendMessage' : 's3:GetObject';
  const stack = { Jobs: b.queue(), Files: b.bucket(), ...workerWith([allow(`${beside} ${action}`, resource)]) };
  expect(narrow(stack).resources.Role).toEqual(stack.Role);
});

test('keeps the star after a stated name, which another stack can extend', () => {
  const stack = {
    Jobs: b.queue({ QueueName: 'jobs' }),
    ...workerWith([allow('sqs:SendMessage', sub('${Jobs.Arn}*'))]),
  };
  expect(narrow(stack).resources.Role).toEqual(stack.Role);
});

test.each([false, true])(
  "keeps an action on a transform, which IAM's reference does not list (narrow: %s)",
  (narrow) => {
    const arns = [b.arn('cloudformation', 'stack/web/*'), 'arn:aws:cloudformation:us-east-1:aws:transform/Include'];
    const stack = workerWith([allow('cloudformation:CreateChangeSet', arns)]);
    const { resources, reasons } = adopted(stack, { narrow });
    expect(resources.Role).toEqual(stack.Role);
    expect(reasons).toContainEqual(expect.stringContaining("IAM's reference has no ARN like"));
  },
);

test("keeps a bucket's objects when it takes the star off its name", () => {
  const { resources } = narrow({
    Files: b.bucket(),
    ...workerWith([allow('s3:GetObject s3:ListBucket', sub('${Files.Arn}*'))]),
  });
  expect(resources.Worker.Connectors.Files.toSorted()).toEqual(['GetObject', 'ListBucket']);
});

describe('a permission for any source', () => {
  const Invoke = b.ofType('AWS::Lambda::Permission')({
    FunctionName: ref('Worker'),
    Action: 'lambda:InvokeFunction',
    Principal: 'sns.amazonaws.com',
  });

  test('is confined to the topic that the template subscribes', () => {
    const News = b.topic({ Subscription: [{ Protocol: 'lambda', Endpoint: att('Worker') }] });
    const { deployed, dropped } = narrow({ ...workerWith([]), Invoke, News });
    const permissions = Object.values(deployed).filter(({ Type }) => Type === Invoke.Type);
    expect(permissions).toMatchObject([{ Properties: { SourceArn: ref('News') } }]);
    expect(dropped).toContainEqual(expect.objectContaining({ who: 'sns.amazonaws.com', from: 'any source' }));
  });

  test('stays where other stacks can import its target', () => {
    const News = b.topic({ Subscription: [{ Protocol: 'lambda', Endpoint: att('Worker') }] });
    const Outputs = { Arn: { Value: att('Worker'), Export: { Name: 'worker' } } };
    expect(narrow({ ...workerWith([]), Invoke, News }, { Outputs }).resources.Invoke).toEqual(Invoke);
  });

  test.each([
    ['is in an output, as of a nested stack', {}, { Outputs: { Arn: { Value: att('Worker') } } }],
    ['has a stated name', { Worker: b.lambda({ FunctionName: 'worker' }) }, {}],
    ['is published', { Note: b.ofType('AWS::SSM::Parameter')({ Value: att('Worker') }) }, {}],
  ])('stays where its target %s', (_, more, sections) => {
    const News = b.topic({ Subscription: [{ Protocol: 'lambda', Endpoint: att('Worker') }] });
    expect(narrow({ ...workerWith([]), Invoke, News, ...more }, sections).resources.Invoke).toEqual(Invoke);
  });

  test('stays on the alias of a function that has a stated name', () => {
    const stack = {
      ...workerWith([]),
      Live: b.alias({ FunctionName: ref('Worker') }),
      Invoke: { ...Invoke, Properties: { ...Invoke.Properties, FunctionName: ref('Live') } },
      News: b.topic({ Subscription: [{ Protocol: 'lambda', Endpoint: ref('Live') }] }),
    };
    expect(narrow(stack).resources.Invoke).toBeUndefined();
    expect(narrow({ ...stack, Worker: b.lambda({ FunctionName: 'worker' }) }).resources.Invoke).toEqual(stack.Invoke);
  });

  test('stays where the template shows no source', () => {
    expect(narrow({ ...workerWith([]), Invoke }).resources.Invoke).toEqual(Invoke);
  });
});

test.each([
  ['a layer', { Layers: [b.arn('lambda', 'layer:insights:1')] }],
  ['names a log group', { Environment: { Variables: { TARGET: ref('Audit') } } }],
  ['names a log group', { Environment: { Variables: { LOG_GROUP: 'audit' } } }],
])('keeps the wide logs of a function that may write elsewhere: %s', (reason, properties) => {
  const Audit = b.ofType('AWS::Logs::LogGroup')();
  const { resources, reasons } = narrow({ ...workerWith([], LOGS), Audit, Worker: b.lambda(properties) });
  expect(resources.Role.Properties).toMatchObject(LOGS);
  expect(reasons).toContainEqual(expect.stringContaining(reason));
});

test('keeps exact access that the wiring needs only under a condition', () => {
  const { resources, dropped } = narrow({
    Jobs: b.queue(),
    Poll: { ...b.mapping({ EventSourceArn: att('Jobs') }), Condition: 'A' },
    ...workerWith([allow('sqs:ReceiveMessage sqs:DeleteMessage sqs:GetQueueAttributes', att('Jobs'))]),
  });
  expect(resources.Worker.Connectors).toEqual({ Jobs: ['ReceiveMessage', 'DeleteMessage', 'GetQueueAttributes'] });
  expect(dropped).toEqual([]);
});

test('a custom resource still waits for the logs of the function that it runs', () => {
  const Seed = { Type: 'Custom::Seed', Properties: { ServiceToken: att('Worker') } };
  const { deployed } = narrow({ ...workerWith([], LOGS), Seed });
  expect(JSON.stringify(deployed.Seed.DependsOn.map((id) => deployed[id]))).toContain('logs:PutLogEvents');
});
