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
