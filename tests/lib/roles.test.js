import * as b from '../support/builders';
import { build, refuse } from '../support/macro';

const { att, connector, iff, imported, lambda, ofType, ref, role, sub } = b;
const roleArn = (path) => `arn:aws:iam::${b.ACCOUNT}:role/${path}`;
const base = { Role: role(), Other: role(), News: b.topic(), Link: connector('Holder', 'News') };
const sections = {
  Parameters: { Given: { Type: 'String' } },
  Mappings: { Roles: { shop: { Arn: roleArn('a/b/mapped') } } },
};
const rolesIn = ({ access }) => [...new Set(access.map((line) => line.split(' ')[0]))];

test.each([
  [att('Role'), 'Role'],
  [{ 'Fn::GetAtt': 'Role.Arn' }, 'Role'],
  [sub('${Role.Arn}'), 'Role'],
  [sub('arn:${AWS::Partition}:iam::${AWS::AccountId}:role/${Role}'), 'Role'],
  [sub('arn:aws:iam::${AWS::AccountId}:role/ops/${AWS::StackName}-run'), 'shop-run'],
  [{ 'Fn::Join': [':', ['arn:aws:iam:', ref('AWS::AccountId'), 'role/joined']] }, 'joined'],
  [roleArn('team/apps/shared'), 'shared'],
  [{ 'Fn::FindInMap': ['Roles', 'shop', 'Arn'] }, 'mapped'],
])('the role %j', async (Role, name) => {
  expect(rolesIn((await build({ ...base, Holder: lambda({ Role }) }, { sections })).deploy())).toEqual([name]);
});

test.each([
  [ref('Given'), roleArn('s3cret')],
  [ref('Given'), roleArn('a/b/s3cret')],
  [sub('arn:aws:iam::${AWS::AccountId}:role/${Given}'), 's3cret'],
  [sub('arn:aws:iam::${AWS::AccountId}:role/${Given}'), 'a/s3cret'],
])('the role %j, given %s, without its value in the output', async (Role, Given) => {
  const { deploy, template } = await build({ ...base, Holder: lambda({ Role }) }, { sections, parameters: { Given } });
  expect(rolesIn(deploy())).toEqual(['s3cret']);
  expect(JSON.stringify(template)).not.toContain('s3cret');
});

test.each([
  [imported('Role'), undefined],
  [att('Nested', 'Outputs.Role'), undefined],
  ['{{resolve:ssm:/role}}', undefined],
  [ref('Given'), undefined],
  [ref('Given'), '****'],
  [ref('Given'), '/ssm/name'],
])('the role %j, given %s, is not guessed, and RoleName settles it', async (Role, Given) => {
  const resources = { ...base, Nested: ofType('AWS::CloudFormation::Stack')(), Holder: lambda({ Role }) };
  const settings = { sections, parameters: Given ? { Given } : {} };
  const { codes, errorMessage } = await refuse(resources, settings);
  expect(codes).toEqual(['unknown-role']);
  expect(errorMessage).toContain('Add RoleName');
  const { deploy } = await build(
    { ...resources, Link: connector({ Id: 'Holder', RoleName: 'named' }, 'News') },
    settings,
  );
  expect(rolesIn(deploy())).toEqual(['named']);
});

test('an optional role parameter may be empty', async () => {
  const { deploy } = await build(
    { ...base, Holder: lambda({ Role: iff('A', ref('Given'), att('Role')) }) },
    { sections, parameters: { Given: '' } },
  );
  expect(rolesIn(deploy(''))).toEqual(['Role']);
});

test('where Fn::If leaves the role to SAM, each branch has its policy', async () => {
  const { deploy } = await build({
    ...base,
    HolderRole: role(),
    Holder: b.samFunction({ Role: iff('A', att('Other')) }),
  });
  expect([rolesIn(deploy('A')), rolesIn(deploy(''))]).toEqual([['Other'], ['HolderRole']]);
});

test('a role named by text is waited for if the stack creates it', async () => {
  const { resources } = await build(
    { ...base, Role: role({ RoleName: ref('Given') }), Link: connector({ RoleName: ref('Given') }, 'News') },
    { sections },
  );
  expect(resources.LinkPolicy.DependsOn).toEqual(['Role']);
});

test.each([
  ['AWS::IAM::InstanceProfile', { Roles: [ref('Role')] }],
  ['AWS::ECS::TaskDefinition', { TaskRoleArn: att('Role'), ExecutionRoleArn: att('Other') }],
  ['AWS::Batch::JobDefinition', { ContainerProperties: { JobRoleArn: att('Role'), ExecutionRoleArn: att('Other') } }],
  ['AWS::AppRunner::Service', { InstanceConfiguration: { InstanceRoleArn: att('Role') } }],
  ['AWS::CodeBuild::Project', { ServiceRole: 'Role' }],
  ['AWS::Glue::Job', { Role: ref('Role') }],
  ['AWS::Scheduler::Schedule', { Target: { RoleArn: att('Role') } }],
  ['AWS::Pipes::Pipe', { RoleArn: att('Role') }],
  ['AWS::KinesisFirehose::DeliveryStream', { ExtendedS3DestinationConfiguration: { RoleARN: att('Role') } }],
  ['AWS::ApiGateway::Method', { Integration: { Credentials: att('Role') } }],
  ['AWS::ApiGatewayV2::Integration', { CredentialsArn: att('Role') }],
  ['AWS::Lambda::Alias', { FunctionName: ref('Worker') }],
])('%s holds a role', async (Type, Properties) => {
  expect(rolesIn((await build({ ...base, Worker: lambda(), Holder: { Type, Properties } })).deploy())).toEqual([
    'Role',
  ]);
});

test('RoleName makes a role holder of any source, even one whose service could push', async () => {
  const links = {
    Link: connector({ Id: 'Holder', RoleName: ref('Role') }, 'News'),
    Push: connector({ Id: 'Nightly', RoleName: ref('Other') }, 'News'),
  };
  const { deploy } = await build({ ...base, Holder: { Type: 'Custom::Thing' }, Nightly: b.rule(), ...links });
  expect(rolesIn(deploy())).toEqual(['Other', 'Role']);
});

describe('a resource with several roles', () => {
  const flows = { ...base, Flow: b.stateMachine(), Next: b.stateMachine(), Link: connector('Holder', 'Flow') };

  test("a rule uses the role of the destination's target, under that target's condition", async () => {
    const Targets = [{ Arn: ref('Next'), RoleArn: att('Other') }, iff('A', { Arn: ref('Flow'), RoleArn: att('Role') })];
    const { deploy } = await build({ ...flows, Holder: b.rule({ Targets }) });
    expect([rolesIn(deploy('A')), rolesIn(deploy(''))]).toEqual([['Role'], []]);
  });

  test("another target's role is not guessed", async () => {
    const { codes } = await refuse({
      ...flows,
      Holder: b.rule({ Targets: [{ Arn: ref('Next'), RoleArn: att('Other') }] }),
    });
    expect(codes).toEqual(['unknown-role']);
  });

  test('Firehose uses the role that stands beside the destination', async () => {
    const Holder = ofType('AWS::KinesisFirehose::DeliveryStream')({
      KinesisStreamSourceConfiguration: { KinesisStreamARN: 'stream', RoleARN: att('Other') },
      ExtendedS3DestinationConfiguration: { BucketARN: att('Files'), RoleARN: att('Role') },
    });
    const { deploy } = await build({
      ...base,
      Holder,
      Files: b.bucket(),
      Link: connector('Holder', 'Files', 'Deliver'),
    });
    expect(rolesIn(deploy())).toEqual(['Role']);
    expect((await refuse({ ...base, Holder, Files: b.bucket() })).codes).toEqual(['unknown-role']);
  });
});
