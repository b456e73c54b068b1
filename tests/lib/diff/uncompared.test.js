import * as b from '../../support/builders';
import { compare, NOTHING, stack } from '../../support/differences';
import { allow, roleWith } from '../../support/written-iam';

const { att, ref } = b;
const nested = b.ofType('AWS::CloudFormation::Stack');
const keys = { One: b.key(), Two: b.key() };

test.each([
  ['a nested template', (value) => ({ Thing: nested({ TemplateURL: value }) })],
  ["a nested stack's parameter", (value) => ({ Thing: nested({ TemplateURL: 'a.yaml', Parameters: { Who: value } }) })],
  ['a module', (value) => ({ Thing: { Type: 'Shop::Data::Store::MODULE', Properties: { Reader: value } } })],
  ["a bucket's ACL", (value) => ({ Thing: b.bucket({ AccessControl: value }) })],
  ["a function URL's authentication", (value) => ({ Thing: b.ofType('AWS::Lambda::Url')({ AuthType: value }) })],
  [
    "an API's authorizer",
    (value) => ({ Thing: b.ofType('AWS::Serverless::Api')({ Auth: { DefaultAuthorizer: value } }) }),
  ],
  ["a user's groups", (value) => ({ Thing: b.ofType('AWS::IAM::User')({ Groups: [value] }) })],
  [
    'a custom resource about policies',
    (value) => ({ Thing: { Type: 'Custom::Open', Properties: { Principal: value } } }),
  ],
  ["a queue's key", (value) => ({ ...keys, Thing: b.queue({ KmsMasterKeyId: ref(value) }) })],
  [
    'an include',
    (value) => ({ Thing: b.queue({ 'Fn::Transform': { Name: 'AWS::Include', Parameters: { Location: value } } }) }),
  ],
  [
    'a value that a policy takes from another resource',
    (value) => ({
      Thing: { Type: 'Custom::Find', Properties: { Name: value } },
      Role: roleWith(allow('s3:GetObject', att('Thing'))),
    }),
  ],
])('%s is listed if it changes, and only then', (_, resourcesWith) => {
  const [before, after] = ['One', 'Two'].map((value) => stack(resourcesWith(value)));
  expect(compare(before, after).uncompared).toMatchObject([{ change: 'changed', principal: 'Thing' }]);
  expect(compare(before, before)).toMatchObject(NOTHING);
});

describe('a setting that is no policy', () => {
  const stackOf = (type, properties) => stack({ Thing: b.ofType(`AWS::${type}`)(properties) });
  const origins = (...Origins) => stackOf('CloudFront::Distribution', { DistributionConfig: { Origins } });

  test.each([
    ['Newer::Thing', (value) => ({ Settings: { AuthMode: value } })],
    ['VpcLattice::Service', (AuthType) => ({ AuthType })],
    ['ApiGateway::Authorizer', (value) => ({ ProviderARNs: [value] })],
    ['ApiGatewayV2::Authorizer', (Issuer) => ({ JwtConfiguration: { Issuer } })],
    ['ElasticLoadBalancingV2::Listener', (Issuer) => ({ DefaultActions: [{ AuthenticateOidcConfig: { Issuer } }] })],
    ['EKS::PodIdentityAssociation', (ServiceAccount) => ({ ServiceAccount })],
    ['IAM::AccessKey', (UserName) => ({ UserName })],
    ['IAM::OIDCProvider', (Url) => ({ Url })],
    ['CodeBuild::Project', (Visibility) => ({ Visibility })],
    ['QuickSight::Dashboard', (Principal) => ({ Permissions: [{ Principal }] })],
    ['RolesAnywhere::Profile', (value) => ({ ManagedPolicyArns: [value] })],
    ['SQS::Queue', (redrivePermission) => ({ RedriveAllowPolicy: { redrivePermission } })],
    ['ECS::Service', (TaskDefinition) => ({ TaskDefinition })],
    ['Serverless::Api', (value) => ({ Auth: { ApiKeyRequired: value } })],
    ['ElasticBeanstalk::Environment', (Value) => ({ OptionSettings: [{ OptionName: 'IamInstanceProfile', Value }] })],
  ])('of %s is listed if it changes, and only then', (type, propertiesWith) => {
    const [before, after] = ['one', 'two'].map((value) => stackOf(type, propertiesWith(value)));
    expect(compare(before, after).uncompared).toMatchObject([{ change: 'changed', principal: 'Thing' }]);
    expect(compare(before, before)).toMatchObject(NOTHING);
  });

  test.each([
    ['ApiGateway::Authorizer', (Name) => ({ Name })],
    ['ServiceCatalog::Thing', (Author) => ({ Author })],
    ['CodeBuild::Project', (value) => ({ Environment: { EnvironmentVariables: [{ AuthUrl: value }] } })],
    ['QuickSight::Dashboard', (Visibility) => ({ Definition: { Title: { Visibility } } })],
    ['ElasticBeanstalk::Environment', (Value) => ({ OptionSettings: [{ OptionName: 'InstanceType', Value }] })],
  ])('is not seen in the other properties of %s', (type, propertiesWith) => {
    const [before, after] = ['one', 'two'].map((value) => stackOf(type, propertiesWith(value)));
    expect(compare(before, after)).toMatchObject(NOTHING);
  });

  test('is listed when it goes, or moves to another item of a list', () => {
    const [open, signed] = [{}, { OriginAccessControlId: 'E1' }];
    expect(compare(origins(signed, open), origins(open, open)).uncompared).toMatchObject([{ change: 'removed' }]);
    expect(compare(origins(signed, open), origins(open, signed)).uncompared).toMatchObject([{ change: 'changed' }]);
  });

  test("is not listed for a change to the policy beside it in a SAM API's Auth", () => {
    const apiFor = (range) =>
      stackOf('Serverless::Api', { Auth: { ApiKeyRequired: true, ResourcePolicy: { IpRangeWhitelist: [range] } } });
    const { uncompared } = compare(apiFor('10.0.0.0/8'), apiFor('0.0.0.0/0'));
    expect(uncompared.filter(({ via }) => via.startsWith('property'))).toEqual([]);
  });

  test('is the same in another order', () => {
    const userIn = (...Groups) => stackOf('IAM::User', { Groups });
    expect(compare(userIn('a', 'b'), userIn('b', 'a'))).toMatchObject(NOTHING);
  });

  test('is listed for a new resource that gives access by being there', () => {
    const { uncompared } = compare(stack({}), stackOf('IAM::AccessKey', { UserName: 'admin' }));
    expect(uncompared).toMatchObject([{ change: 'added', principal: 'Thing' }]);
  });
});

test('another macro is listed when it comes', () => {
  const after = stack({}, { Transform: ['Tagger', 'ConnectorMacro'] });
  expect(compare(stack({}), after).uncompared).toMatchObject([{ change: 'added', via: 'transform Tagger' }]);
});

test('an outside policy whose name comes from a mapping is listed when that changes', () => {
  const [before, after] = ['reader', 'admin'].map((Arn) =>
    stack(
      { Role: b.role({ ManagedPolicyArns: [{ 'Fn::FindInMap': ['Teams', ref('AWS::Region'), 'Arn'] }] }) },
      { Mappings: { Teams: { 'eu-west-1': { Arn: `arn:aws:iam::111122223333:policy/${Arn}` } } } },
    ),
  );
  expect(compare(before, after).uncompared).toMatchObject([{ change: 'changed', principal: 'Role' }]);
});

test("the boundary of SAM's role is not listed for a change to its function", () => {
  const [before, after] = [3, 30].map((Timeout) =>
    stack(
      { Reader: b.samFunction({ Timeout, PermissionsBoundary: b.imported('boundary') }) },
      { Transform: ['ConnectorMacro', 'AWS::Serverless-2016-10-31'] },
    ),
  );
  expect(compare(before, after)).toMatchObject(NOTHING);
});

test('the settings of a new bucket are no change', () => {
  expect(compare(stack({}), stack({ More: b.bucket({ AccessControl: 'Private' }) }))).toMatchObject(NOTHING);
});

test('an unread policy in Fn::ToJsonString is the same whether that is resolved before the macro or after', () => {
  const domain = (Resource, Transform) => {
    const Policy = { 'Fn::ToJsonString': { Statement: [allow('execute-api:Invoke', Resource)] } };
    return stack({ Domain: b.ofType('AWS::ApiGateway::DomainNameV2')({ Policy }) }, { Transform });
  };
  const before = domain(att('Jobs'), ['AWS::LanguageExtensions', 'ConnectorMacro']);
  const order = ['ConnectorMacro', 'AWS::LanguageExtensions'];
  expect(compare(before, domain(att('Jobs'), order)).uncompared).toEqual([]);
  expect(compare(before, domain('*', order)).uncompared).toMatchObject([{ principal: 'Domain' }]);
});
