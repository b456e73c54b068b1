import { compile } from '../../../lib/compile';
import * as b from '../../support/builders';
import { accessOf, infer, logsOf, refuseToInfer } from '../../support/inferred';
import { build } from '../../support/macro';

const { att, iff, ofType, ref, sub } = b;
const Role = { Type: 'AWS::IAM::Role' };
const own = (Infer) => ({ Metadata: { ConnectorMacro: { Infer } } });
const Arn = b.arn('states', 'stateMachine:billing');
const ruleNamed = (Name, attributes) => b.rule({ Name, Targets: [{ Arn, RoleArn: att('Role') }] }, attributes);
const job = ofType('AWS::Glue::Job')({ Role: att('Role') });

const statementsOf = ({ resources }, id = 'Role') => resources[id].Properties.AssumeRolePolicyDocument.Statement;
const trustIn = (deployment) =>
  statementsOf(deployment).map(({ Effect, Principal, Condition }) =>
    [Effect, Principal.Service.split('.')[0], ...[Condition?.ArnLike['aws:SourceArn'] ?? []].flat()].join(' '),
  );

describe('a role with no trust policy gets what a made role would', () => {
  const queue = b.arn('sqs', 'jobs');
  const LambdaConfig = { LambdaFunctionArn: b.arn('lambda', 'function:a') };
  const Definition = { StartAt: 'Done', States: { Done: { Type: 'Succeed' } } };

  test.each([
    ['Lambda::Function', (Role) => ({ Role, DeadLetterConfig: { TargetArn: queue } })],
    ['StepFunctions::StateMachine', (RoleArn) => ({ RoleArn, Definition, TracingConfiguration: { Enabled: true } })],
    ['Scheduler::Schedule', (RoleArn) => ({ GroupName: 'shop', Target: { Arn, RoleArn } })],
    ['Pipes::Pipe', (RoleArn) => ({ Name: 'relay', Source: queue, RoleArn })],
    ['Events::Rule', (RoleArn) => ({ Name: 'nightly', Targets: [{ Arn, RoleArn }] })],
    ['AppSync::DataSource', (ServiceRoleArn) => ({ ApiId: 'a1', LambdaConfig, ServiceRoleArn })],
    ['CodeBuild::Project', (ServiceRole) => ({ Name: 'site', ServiceRole })],
  ])('%s', async (type, propertiesWith) => {
    const holder = (role) => ofType(`AWS::${type}`)(propertiesWith(role));
    const made = await infer({ Holder: holder(undefined) });
    const filled = await infer({ Holder: holder(att('HolderRole')), HolderRole: Role });
    expect(filled.resources).toEqual(made.resources);
  });
});

test('it keeps its other properties, and takes neither the path nor the boundary of the options', async () => {
  const Properties = { RoleName: 'runner', ManagedPolicyArns: ['arn:aws:iam::aws:policy/Own'] };
  const params = { Infer: true, IamPath: '/apps/', PermissionsBoundary: 'arn:aws:iam::111122223333:policy/limit' };
  const { resources } = await build(
    { Role: b.role(Properties, { DeletionPolicy: 'Retain' }), Worker: b.lambda() },
    { params },
  );
  expect(resources.Role).toEqual(
    b.role({ ...Properties, AssumeRolePolicyDocument: expect.any(Object) }, { DeletionPolicy: 'Retain' }),
  );
});

describe('its holders', () => {
  const integration = {
    type: 'aws_proxy',
    httpMethod: 'POST',
    credentials: sub('${Role.Arn}'),
    uri: `arn:aws:apigateway:${b.REGION}:lambda:path/2015-03-31/functions/${b.arn('lambda', 'function:a')}/invocations`,
  };
  const Body = { openapi: '3.0.1', paths: { '/': { get: { 'x-amazon-apigateway-integration': integration } } } };

  test.each([
    ['by its ARN', b.lambda({ Role: sub('arn:${AWS::Partition}:iam::${AWS::AccountId}:role/runner') }), 'lambda'],
    ['by its name', ofType('AWS::ECS::TaskDefinition')({ ExecutionRoleArn: 'runner' }), 'ecs-tasks'],
    ['in an OpenAPI body', ofType('AWS::ApiGateway::RestApi')({ Body }), 'apigateway'],
    ["in a SAM API's body", ofType('AWS::Serverless::Api')({ StageName: 'live', DefinitionBody: Body }), 'apigateway'],
    ["as a SAM function's role", b.samFunction({ Role: att('Role') }), 'lambda'],
    ["as a rule's own role", b.rule({ RoleArn: att('Role') }), 'events'],
  ])('may name it %s', async (_, Holder, service) => {
    const output = await infer({ Role: b.role({ RoleName: 'runner' }), Holder });
    expect(statementsOf(output).map(({ Principal }) => Principal.Service)).toEqual([`${service}.amazonaws.com`]);
  });

  test('of one service share a statement, in whatever order they stand', async () => {
    const holders = { Late: ruleNamed('late'), Worker: b.lambda(), Early: ruleNamed('early'), Second: b.lambda() };
    const reversed = Object.fromEntries(Object.entries(holders).reverse());
    const [first, second] = [await infer({ Role, ...holders }), await infer({ Role, ...reversed })];

    const rules = ['early', 'late'].map((name) => b.arn('events', `rule/${name}`)).join(' ');
    expect(trustIn(first.deploy())).toEqual([`Allow events ${rules}`, 'Allow lambda']);
    expect(second.resources.Role).toEqual(first.resources.Role);
  });

  test('are trusted only while they exist and name it', async () => {
    const Worker = b.lambda({ Role: iff('B', att('Role'), 'arn:aws:iam::111122223333:role/other') });
    const { deploy } = await infer({ Role, Worker, Nightly: ruleNamed('nightly', { Condition: 'A' }) });
    const rule = `Allow events ${b.arn('events', 'rule/nightly')}`;
    expect(['AB', 'A', 'B', ''].map((holding) => trustIn(deploy(holding)))).toEqual([
      [rule, 'Allow lambda'],
      [rule],
      ['Allow lambda'],
      ['Deny events'],
    ]);
  });

  test('make no cycle where the trust would refer to what names the role', async () => {
    const { deploy } = await infer({
      Role,
      Api: ofType('AWS::AppSync::GraphQLApi')({ LogConfig: { CloudWatchLogsRoleArn: att('Other') } }),
      Other: b.role({ AssumeRolePolicyDocument: { Statement: [] } }, { DependsOn: 'Role' }),
      Source: ofType('AWS::AppSync::DataSource')({ ApiId: att('Api', 'ApiId'), ServiceRoleArn: att('Role') }),
    });
    expect(trustIn(deploy())).toEqual([`Allow appsync ${b.arn('appsync', 'apis/*')}`]);
  });

  test('may be too many for one trust policy', async () => {
    const rules = b.times(40, (n) => ({ [`Rule${n}`]: b.rule({ Name: `rule${n}`, RoleArn: att('Role') }) }));
    const { diagnostics } = await infer({ Role, ...rules }, { warnings: ['policy-near-quota'] });
    expect(diagnostics[0].message).toContain('2,048');
  });
});

describe("a resource's own Infer", () => {
  test.each([
    ['on the holder', { Role, Worker: b.lambda({}, own(true)), Second: b.lambda() }],
    ['on the role', { Role: { ...Role, ...own(true) }, Worker: b.lambda(), Second: b.lambda() }],
  ])('%s serves every holder', async (_, resources) => {
    const { deploy } = await build(resources);
    expect(trustIn(deploy())).toEqual(['Allow lambda']);
    expect(accessOf('Role', deploy().access)).toEqual({ ...logsOf('Worker'), ...logsOf('Second') });
  });

  test('that is off on the holder leaves it the trust alone', async () => {
    const Poller = b.mapping({ EventSourceArn: b.arn('sqs', 'jobs') });
    const { deploy } = await infer({ Role, Worker: b.lambda({}, own(false)), Poller });
    expect([trustIn(deploy()), deploy().access]).toEqual([['Allow lambda'], []]);
  });
});

test.each([
  ['without Infer', Role, {}],
  ['with its own Infer off', { ...Role, ...own(false) }, { Infer: true }],
  ['with a trust policy', b.role({ AssumeRolePolicyDocument: { Statement: [] } }), { Infer: true }],
  ['with included properties', b.role({ 'Fn::Transform': { Name: 'AWS::Include' } }), { Infer: true }],
])('a role %s stays as it is', async (_, declared, params) => {
  expect((await build({ Role: declared, Worker: b.lambda() }, { params })).resources.Role).toEqual(declared);
});

test('only the branch without a trust policy is filled', async () => {
  const written = { Statement: [{ Effect: 'Allow', Principal: { Service: 'edgelambda.amazonaws.com' } }] };
  const { deploy } = await infer({ Role: b.role({ AssumeRolePolicyDocument: iff('A', written) }), Worker: b.lambda() });
  expect([trustIn(deploy('A')), trustIn(deploy(''))]).toEqual([['Allow edgelambda'], ['Allow lambda']]);
});

test('it may be passed to the services that it comes to trust', async () => {
  const Deployer = b.lambda({ Role: undefined }, { Connectors: { Runner: ['Pass'] } });
  const { resources } = await infer({ Runner: Role, Worker: b.lambda({ Role: att('Runner') }), Deployer });
  expect(resources.DeployerRunnerPolicy.Properties.PolicyDocument.Statement[0].Condition).toEqual({
    StringEquals: { 'iam:PassedToService': 'lambda.amazonaws.com' },
  });
});

describe("where a holder's service is not known", () => {
  const assuming = {
    Type: 'Task',
    Resource: b.arn('lambda', 'function:a'),
    Credentials: { RoleArn: att('Role') },
    End: true,
  };

  test.each([
    ['a Glue job', { Job: job }],
    ['an instance profile', { Profile: ofType('AWS::IAM::InstanceProfile')({ Roles: [ref('Role')] }) }],
    ['an unlisted type', { Plan: ofType('AWS::Backup::BackupSelection')({ Selection: { IamRoleArn: att('Role') } }) }],
    [
      "a task's Credentials",
      { Flow: b.stateMachine({ RoleArn: undefined, Definition: { StartAt: 'Call', States: { Call: assuming } } }) },
    ],
  ])('%s alone is an error, and beside a function a warning', async (_, holders) => {
    const [id] = Object.keys(holders);
    const { diagnostics } = await refuseToInfer({ Role, ...holders });
    expect(diagnostics).toMatchObject([{ code: 'cannot-infer', fix: 'Write its AssumeRolePolicyDocument.' }]);
    expect(diagnostics[0].message).toContain(`of ${id}`);

    const { deploy } = await infer({ Role, ...holders, Worker: b.lambda() }, { warnings: ['unserved-use'] });
    expect(trustIn(deploy())).toEqual(['Allow lambda']);
  });

  test('a role that only has connectors is an error', async () => {
    const resources = { Role: { ...Role, Connectors: { Jobs: ['Send'] } }, Jobs: b.queue() };
    expect((await refuseToInfer(resources)).codes).toEqual(['cannot-infer']);
  });

  test('a role that nothing uses, or that is not created, is a warning', async () => {
    const warnings = ['missing-property'];
    expect((await build({ Role }, { params: { Infer: true }, warnings })).resources.Role).toEqual(Role);

    const off = { Role: { ...Role, Condition: 'A' }, Job: { ...job, Condition: 'A' } };
    expect((await build(off, { params: { Infer: true, FailOnWarnings: true }, warnings })).resources).toEqual(off);
  });
});

test('the plan has the role, its holders and its trust, and the input is unchanged', () => {
  const fragment = b.templateOf({ Role: b.role(), Worker: b.lambda() });
  const { analysis, fragment: output } = compile({ fragment, params: { Infer: true } });
  expect(analysis.plan.filledRoles).toMatchObject([
    {
      role: { id: 'Role' },
      holders: [{ holder: { id: 'Worker' }, property: 'Role' }],
      trust: output.Resources.Role.Properties.AssumeRolePolicyDocument,
    },
  ]);
  expect(fragment.Resources.Role).toEqual(b.role());
});
