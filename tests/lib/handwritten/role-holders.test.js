import { INSTANCE_PROFILE_PATHS, isRoleProperty, mayHoldRoles } from '../../../lib/catalog/iam/role-properties';
import { RoleHolders } from '../../../lib/inspect/iam/role-holders';
import * as b from '../../support/builders';
import { allProperties, hasPath, specOf } from '../../support/specification';
import { contextOf } from '../../support/written-iam';

const { att, iff, imported, ref } = b;
const ROLE = att('Role');
const resource = (type, Properties) => ({ Type: `AWS::${type}`, Properties });

function holdersIn(resources) {
  const { all } = new RoleHolders(contextOf({ Role: b.role(), ...resources }));
  return all.map(({ key, role, guard }) => [key, role?.resource?.id ?? 'outside', ...guard].join(' '));
}

test.each([
  ['Lambda::Function', { Role: iff('A', ROLE, imported('role')) }, ['Role Role +A', 'Role outside -A']],
  ['Events::Rule', { Targets: [{ RoleArn: ROLE }] }, ['Targets.*.RoleArn Role']],
  ['Redshift::Cluster', { IamRoles: [ROLE] }, ['IamRoles.* Role']],
  ['DLM::LifecyclePolicy', { ExecutionRoleArn: ROLE }, ['ExecutionRoleArn Role']],
  ['Cognito::UserPool', { SmsConfiguration: { SnsCallerArn: ROLE } }, ['SmsConfiguration.SnsCallerArn Role']],
  ['Future::Thing', { Settings: { WorkerRole: imported('role') } }, ['Settings.WorkerRole outside']],
])('%s holds a role', (type, properties, expected) => {
  expect(holdersIn({ It: resource(type, properties) })).toEqual(expected.map((each) => `It.${each}`));
});

test.each([
  ['IAM::Policy', { Roles: [ref('Role')] }],
  ['Budgets::BudgetsAction', { Definition: { IamActionDefinition: { Roles: [ref('Role')] } } }],
  ['OpenSearchService::Domain', { AdvancedSecurityOptions: { SAMLOptions: { MasterBackendRole: ROLE } } }],
  ['CloudFormation::Stack', { Parameters: { RoleArn: ROLE } }],
  ['Lambda::Function', { Environment: { Variables: { RoleArn: ROLE } } }],
  ['RDS::DBProxyEndpoint', { TargetRole: 'READ_ONLY' }],
  ['Kendra::DataSource', { ProxyConfiguration: { Credentials: b.arn('secretsmanager', 'secret:proxy') } }],
  ['ApiGateway::Method', { Integration: { Credentials: 'arn:aws:iam::*:user/*' } }],
])('%s holds none with %j', (type, properties) => {
  expect(holdersIn({ It: resource(type, properties) })).toEqual([]);
});

test('an instance, a scaling group and a compute environment act with the role of their profile', () => {
  const holders = holdersIn({
    Profile: resource('IAM::InstanceProfile', { Roles: [ref('Role')] }),
    Server: resource('EC2::Instance', { IamInstanceProfile: ref('Profile') }),
    Guest: resource('EC2::Instance', { IamInstanceProfile: 'shared' }),
    Launch: resource('EC2::LaunchTemplate', { LaunchTemplateData: { IamInstanceProfile: { Arn: att('Profile') } } }),
    Group: resource('AutoScaling::AutoScalingGroup', { LaunchTemplate: { LaunchTemplateId: ref('Launch') } }),
    Batch: resource('Batch::ComputeEnvironment', { ComputeResources: { InstanceRole: att('Profile') } }),
  });
  expect(holders).toEqual([
    'Profile.Roles.* Role',
    'Server by its profile Role',
    'Guest by its profile outside',
    'Launch by its profile Role',
    'Group by its profile Role',
    'Batch by its profile Role',
  ]);
});

describe('by the resource specification', () => {
  test('each property that takes a role is found by its name, unless it is known to do otherwise', () => {
    const takesRole = ({ path, refersTo }) =>
      refersTo.includes('AWS::IAM::Role') || /Role\w*Arn\w*(\.\*)?$/i.test(path);
    const missed = allProperties()
      .filter((each) => each.holds === 'string' && takesRole(each) && mayHoldRoles(each.type))
      .filter(({ path }) => !isRoleProperty(path))
      .map(({ type, path }) => `${type} ${path.replace(/\.\*$/, '').split('.').at(-1)}`);

    const inCatalog = ['AWS::ApiGateway::Authorizer AuthorizerCredentials'];
    const givenAccess = [
      'AWS::CodeGuruProfiler::ProfilingGroup Principals',
      'AWS::DataZone::GroupProfile RolePrincipalArn',
      'AWS::Lambda::Permission Principal',
      'AWS::Lambda::Permission SourceArn',
      'AWS::OpenSearchService::Domain MasterUserARN',
    ];
    const anyText = ['AWS::DataPipeline::Pipeline StringValue', 'AWS::KinesisFirehose::DeliveryStream ParameterValue'];
    expect(new Set(missed)).toEqual(new Set([...inCatalog, ...givenAccess, ...anyText]));
  });

  test.each(Object.entries(INSTANCE_PROFILE_PATHS))('%s has its paths to a profile', (type, paths) => {
    const stepsOf = (path) => path.replace(/\[.*?\]/g, '').split('.');
    expect(paths.filter((path) => !hasPath(specOf(type).properties, stepsOf(path)))).toEqual([]);
  });
});
