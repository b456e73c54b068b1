import * as b from '../../support/builders';
import { compare, NOTHING, SAME, stack } from '../../support/differences';
import { allow, roleWith } from '../../support/written-iam';

const { att, ref, sub } = b;
const Stage = { Type: 'String', Default: 'test', AllowedValues: ['test', 'live'] };
const mapped = (key = 'Value') => ({ 'Fn::FindInMap': ['Stages', ref('Stage'), key] });
const stages = (test, live, parameter = Stage) => ({
  Parameters: { Stage: parameter },
  Mappings: { Stages: { test: { Value: test }, live: { Value: live } } },
});
const reading = (resource, sections, more) =>
  stack({ Role: roleWith(allow('secretsmanager:GetSecretValue', resource, more)) }, sections);
const secret = (name) => b.arn('secretsmanager', `secret:${name}`);

describe('an entry of a mapping that the default does not choose', () => {
  test.each([
    ['the whole ARN', mapped(), secret],
    ['a part of it', { 'Fn::Sub': [secret('${Name}'), { Name: mapped() }] }, (name) => name],
    ['an item of a list', mapped(), (name) => [secret('same'), secret(name)]],
    ['the name of an import', { 'Fn::ImportValue': mapped() }, (name) => name],
    ['a dynamic reference', { 'Fn::Sub': ['{{resolve:ssm:/${Name}}}', { Name: mapped() }] }, (name) => name],
  ])('is compared as %s', (_, resource, entryOf) => {
    const [before, after] = ['old', 'new'].map((name) => reading(resource, stages(entryOf('a'), entryOf(name))));
    const shows = (name) => [{ resources: [expect.stringContaining(name)], when: 'Stage is live', isDormant: true }];

    expect(compare(before, after)).toMatchObject({ gained: shows('new'), lost: shows('old') });
    expect(compare(before, after, { parameters: { Stage: 'test' } })).toMatchObject(NOTHING);
    expect(compare(before, before)).toMatchObject(NOTHING);
  });

  test('is compared where the key has no AllowedValues', () => {
    const [before, after] = ['old', 'new'].map((name) =>
      reading(mapped(), stages(secret('a'), secret(name), { Type: 'String' })),
    );
    expect(compare(before, after).gained).toMatchObject([{ resources: [secret('new')], when: 'Stage is live' }]);
  });

  test('is compared in an IAM condition', () => {
    const Condition = { StringEquals: { 'aws:SourceVpc': mapped() } };
    const [before, after] = ['vpc-1', 'vpc-2'].map((vpc) => reading('*', stages('vpc-0', vpc), { Condition }));
    expect(compare(before, after).gained).toMatchObject([
      { constraints: ['aws:SourceVpc = vpc-2'], otherConstraints: ['aws:SourceVpc = vpc-1'] },
    ]);
  });

  test('is not compared where no policy looks it up', () => {
    const [before, after] = ['old', 'new'].map((name) => reading(secret('a'), stages('a', name)));
    expect(compare(before, after)).toMatchObject(NOTHING);
  });
});

test('a mapping, an Fn::If and a parameter that give the same names are the same', () => {
  const sections = {
    ...stages(secret('test'), secret('live')),
    Conditions: { IsTest: { 'Fn::Not': [{ 'Fn::Equals': ['live', ref('Stage')] }] } },
  };
  const forms = [mapped(), sub(secret('${Stage}')), b.iff('IsTest', secret('test'), secret('live'))];

  for (const one of forms) {
    for (const other of forms) expect(compare(reading(one, sections), reading(other, sections))).toMatchObject(SAME);
  }
});

test('a further allowed value gains its name', () => {
  const [before, after] = [Stage, { ...Stage, AllowedValues: [...Stage.AllowedValues, '*'] }].map((parameter) =>
    reading(sub(secret('${Stage}')), { Parameters: { Stage: parameter } }),
  );
  expect(compare(before, after)).toMatchObject({
    gained: [{ resources: [secret('*')], when: 'Stage is *' }],
    lost: [],
  });
});

test('a condition that is redefined under its name shows for which values', () => {
  const under = (definition) =>
    stack(
      { Link: b.connector('Worker', 'News', 'Write', { Condition: 'Wanted' }) },
      { Parameters: { Stage: { Type: 'String' } }, Conditions: { Wanted: definition } },
    );
  const is = (value) => ({ 'Fn::Equals': [ref('Stage'), value] });

  expect(compare(under(is('live')), under({ 'Fn::Or': [is('live'), is('test')] }))).toMatchObject({
    gained: [{ condition: 'Wanted', when: 'Stage is test' }],
    lost: [],
  });
});

test('an SSM-typed parameter counts by the name that it looks up', () => {
  const [before, after] = ['/keys/old', '/keys/new'].map((Default) =>
    reading(ref('Arn'), { Parameters: { Arn: { Type: 'AWS::SSM::Parameter::Value<String>', Default } } }),
  );
  expect(compare(before, after)).toMatchObject({
    gained: [{ resources: ['${Arn of /keys/new}'] }],
    lost: [{ resources: ['${Arn of /keys/old}'] }],
  });
});

test('two parameters with one default are not called the same, unless their values are given', () => {
  const parameter = { Type: 'String', Default: 'none' };
  const [before, after] = ['Old', 'New'].map((name) =>
    reading(ref(name), { Parameters: { Old: parameter, New: parameter } }),
  );

  expect(compare(before, after)).toMatchObject({
    ...SAME,
    uncompared: [{ principal: 'Role', via: 'access to ${New}' }],
  });
  expect(compare(before, after, { parameters: { Old: secret('a'), New: secret('a') } })).toMatchObject(NOTHING);
});

describe('what stands for a resource', () => {
  const secrets = { One: b.ofType('AWS::SecretsManager::Secret')(), Two: b.ofType('AWS::SecretsManager::Secret')() };
  const through = (id, resource) =>
    stack({
      ...secrets,
      Attached: b.ofType('AWS::SecretsManager::SecretTargetAttachment')({ SecretId: ref(id) }),
      Role: roleWith(allow('secretsmanager:GetSecretValue', resource)),
    });

  test('an attachment is its secret', () => {
    expect(compare(through('One', ref('One')), through('One', ref('Attached')))).toMatchObject(NOTHING);
    expect(compare(through('One', ref('Attached')), through('Two', ref('Attached'))).gained).toHaveLength(1);
  });

  test('a queue that gets another name is still that queue', () => {
    const named = (QueueName) =>
      stack({ Jobs: b.queue({ QueueName }), Role: roleWith(allow('sqs:SendMessage', att('Jobs'))) });
    expect(compare(named('old'), named('new'))).toMatchObject(NOTHING);
  });
});

describe('an IAM condition that changes', () => {
  const limited = (Condition) => reading('*', {}, Condition && { Condition });
  const from = (operator, ...ranges) => limited({ [operator]: { 'aws:SourceIp': ranges } });

  test.each([
    ['is added', limited(), from('IpAddress', 'a'), []],
    ['lists less', from('IpAddress', 'a', 'b'), from('IpAddress', 'a'), ['aws:SourceIp IpAddress a | b']],
    ['rules out more', from('NotIpAddress', 'a'), from('NotIpAddress', 'a', 'b'), ['aws:SourceIp NotIpAddress a']],
  ])('only loses where it %s', (_, wide, narrow, constraints) => {
    expect(compare(wide, narrow)).toMatchObject({
      gained: [],
      lost: [{ constraints, otherConstraints: [expect.any(String)] }],
    });
    expect(compare(narrow, wide)).toMatchObject({ gained: [{ constraints }], lost: [] });
  });
});

describe('who acts with a role', () => {
  const roles = { Plain: b.role(), Wide: roleWith(allow('s3:*')) };
  const profile = (role) => b.ofType('AWS::IAM::InstanceProfile')({ Roles: [ref(role)] });

  test.each([
    ['a derived holder', (role) => b.ofType('AWS::SageMaker::NotebookInstance')({ RoleArn: att(role) })],
    [
      'one of several roles',
      (role) => b.ofType('AWS::CodePipeline::Pipeline')({ Stages: [{ Actions: [{ RoleArn: att(role) }] }] }),
    ],
    ['an instance', (role) => b.ofType('AWS::EC2::Instance')({ IamInstanceProfile: ref(`${role}Profile`) })],
  ])('%s gains what its new role has', (_, holder) => {
    const [before, after] = ['Plain', 'Wide'].map((role) =>
      stack({ ...roles, PlainProfile: profile('Plain'), WideProfile: profile('Wide'), Holder: holder(role) }),
    );
    expect(compare(before, after)).toMatchObject({ gained: [{ actors: ['Holder'], actions: ['s3:*'] }], lost: [] });
  });

  test('a role that an Fn::If chooses counts under that condition alone', () => {
    const after = stack({ ...roles, Worker: b.lambda({ Role: b.iff('A', att('Wide'), att('Role')) }) });
    expect(compare(stack(roles), after).gained).toMatchObject([{ actors: ['Worker'], when: expect.any(String) }]);
  });
});

describe('default policies', () => {
  test('a topic loses its own to its first policy', () => {
    const after = stack({ Tick: b.rule(), Link: b.connector('Tick', 'News') });
    expect(compare(stack({ Tick: b.rule() }), after).lost).toMatchObject([{ principal: '*', isDefault: true }]);
  });

  test('a new topic or key gains nothing by its own', () => {
    expect(compare(stack({}), stack({ More: b.topic(), Key: b.ofType('AWS::KMS::Key')() }))).toMatchObject(NOTHING);
  });
});

test("an ARN in a form that IAM's reference lacks is not taken to give nothing", () => {
  const stacks = b.arn('cloudformation', 'stack/*');
  const deploying = (...resources) => stack({ Role: roleWith(allow('cloudformation:CreateChangeSet', resources)) });
  const transform = 'arn:aws:cloudformation:eu-west-1:aws:transform/Include';
  expect(compare(deploying(stacks, transform), deploying(stacks)).lost).toMatchObject([{ resources: [transform] }]);
});
