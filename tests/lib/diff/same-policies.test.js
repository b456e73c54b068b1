import * as b from '../../support/builders';
import { compare, NOTHING, stack } from '../../support/differences';
import { allow, documentOf, roleWith } from '../../support/written-iam';

const { att, ref } = b;
const tagged = (Value) => b.queue({ Tags: [{ Key: 'team', Value }] });
const when = (statement, Condition) => ({ ...statement, Condition });

test.each([
  [
    "a bucket's name in a written ARN",
    'Files',
    (BucketName) => ({ Files: b.bucket({ BucketName }), Role: roleWith(allow('s3:GetObject', 'arn:aws:s3:::one/*')) }),
  ],
  [
    "a queue's name that comes to fit a pattern",
    'Jobs',
    (QueueName) => ({
      Jobs: b.queue({ QueueName }),
      Role: roleWith(allow('sqs:SendMessage', { 'Fn::Sub': 'arn:aws:sqs:${AWS::Region}:${AWS::AccountId}:tw*' })),
    }),
  ],
  [
    "a function's name in the ARN of its log group",
    'Worker',
    (FunctionName) => ({
      Worker: b.lambda({ FunctionName, Role: att('Role') }),
      Role: roleWith(allow('logs:*', 'arn:aws:logs:*:*:log-group:/aws/lambda/one:*')),
    }),
  ],
  [
    'a tag that a condition tests',
    'Jobs',
    (value) => ({
      Jobs: tagged(value),
      Role: roleWith(when(allow('sqs:SendMessage', '*'), { StringEquals: { 'aws:ResourceTag/team': 'one' } })),
    }),
  ],
  [
    'an alias that a condition tests',
    'Alias',
    (value) => ({
      Key: b.key(),
      Alias: b.ofType('AWS::KMS::Alias')({ AliasName: `alias/${value}`, TargetKeyId: ref('Key') }),
      Role: roleWith(
        when(allow('kms:Decrypt', '*'), { 'ForAnyValue:StringEquals': { 'kms:ResourceAliases': 'alias/one' } }),
      ),
    }),
  ],
  [
    'the Version of a policy with a variable',
    'Homes',
    (value) => ({
      Homes: b.ofType('AWS::IAM::Policy')({
        Roles: [ref('Role')],
        PolicyDocument: {
          ...documentOf(allow('s3:GetObject', 'arn:aws:s3:::homes/${aws:username}/*')),
          Version: value === 'one' ? '2008-10-17' : '2012-10-17',
        },
      }),
    }),
  ],
])('%s is listed if it changes, although no statement does', (_, principal, resourcesWith) => {
  const [before, after] = ['one', 'two'].map((value) => stack(resourcesWith(value)));
  expect(compare(before, after).uncompared).toContainEqual(expect.objectContaining({ principal }));
  expect(compare(before, before)).toMatchObject(NOTHING);
});

test('a new name or tag is no change where the policy refers to the resource', () => {
  const [before, after] = ['one', 'two'].map((value) =>
    stack({
      Jobs: b.queue({ QueueName: value, Tags: [{ Key: 'team', Value: value }] }),
      Role: roleWith(allow('sqs:SendMessage', att('Jobs'))),
    }),
  );
  expect(compare(before, after).uncompared).toEqual([]);
});

test("an SSM parameter's value counts where a policy names it", () => {
  const [before, after] = ['one', 'two'].map((name) =>
    stack({
      Where: b.ofType('AWS::SSM::Parameter')({ Type: 'String', Value: `arn:aws:s3:::${name}/*` }),
      Role: roleWith(allow('s3:GetObject', att('Where', 'Value'))),
    }),
  );
  expect(compare(before, after)).toMatchObject({ gained: [{ actions: ['s3:GetObject'] }], lost: [{}] });
});

test('a permission that becomes two shows both conditions', () => {
  const permission = (path) =>
    b.ofType('AWS::Lambda::Permission')({
      FunctionName: ref('Worker'),
      Action: 'lambda:InvokeFunction',
      Principal: 'apigateway.amazonaws.com',
      SourceArn: `arn:aws:execute-api:eu-west-1:111122223333:shop/${path}`,
    });
  const { lost } = compare(
    stack({ All: permission('*') }),
    stack({ A: permission('live/*'), B: permission('test/*') }),
  );
  expect(lost).toMatchObject([{ otherConstraints: [expect.stringMatching(/live\/\*, or if .*test\/\*$/)] }]);
});
