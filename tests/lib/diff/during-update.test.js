import * as b from '../../support/builders';
import { compare, stack } from '../../support/differences';
import { allow, documentOf, roleWith } from '../../support/written-iam';

const { att, ref } = b;

describe('a resource that changes its role', () => {
  const publishes = allow('sns:Publish', ref('News'));
  const policyFor = (role) =>
    b.ofType('AWS::IAM::Policy')({ Roles: [ref(role)], PolicyDocument: documentOf(publishes) });
  const before = stack({ Next: b.role(), Sends: policyFor('Role') });
  const moved = (resources, attributes) =>
    stack({ Next: b.role(), Worker: b.lambda({ Role: att('Next') }, attributes), ...resources });
  const LAPSE = [{ changesRole: 'Worker', targets: ['News'] }];

  test('may lack access that moves with it, whichever of the two goes first', () => {
    expect(compare(before, moved({ Sends: policyFor('Next') })).lapses).toMatchObject(LAPSE);
    expect(compare(before, moved({ Sends: policyFor('Next') }, { DependsOn: 'Sends' })).lapses).toMatchObject(LAPSE);
  });

  test('may lack access that it does not wait for', () => {
    expect(compare(before, moved({ Again: policyFor('Next') })).lapses).toMatchObject(LAPSE);
  });

  test('is safe where the new role has the access first, and the old policy is deleted last', () => {
    expect(compare(before, moved({ Again: policyFor('Next') }, { DependsOn: 'Again' })).lapses).toEqual([]);
    expect(compare(before, moved({ Next: roleWith(publishes) })).lapses).toEqual([]);
  });

  test('is not safe where its role is replaced under the same logical ID', () => {
    const renamed = stack({ Next: b.role(), Role: b.role({ RoleName: 'worker' }), Sends: policyFor('Role') });
    expect(compare(before, renamed).lapses).toMatchObject(LAPSE);
  });

  test('leaves its published versions without a role if the old one goes', () => {
    const First = b.ofType('AWS::Lambda::Version')({ FunctionName: ref('Worker') });
    const kept = moved({ First });
    const { Role: _role, ...Resources } = kept.Resources;

    expect(compare(stack({ First }), { ...kept, Resources }).hazards).toMatchObject([
      { kind: 'old-role', resource: 'Worker' },
    ]);
    expect(compare(stack({ First }), kept).hazards).toEqual([]);
  });
});

describe('a new key over old data', () => {
  const keyed = (key, more) =>
    stack({
      One: b.key(),
      Two: b.key(),
      Jobs: b.queue({ KmsMasterKeyId: ref(key) }),
      Link: b.connector('Worker', 'Jobs', 'ReceiveMessage'),
      ...more,
    });

  test('cuts off those who lose the old key', () => {
    expect(compare(keyed('One'), keyed('Two')).hazards).toMatchObject([
      {
        kind: 'old-key',
        resource: 'Jobs',
        message: expect.stringContaining('under One, which Role can no longer use'),
      },
    ]);
  });

  test('does no harm while they keep it', () => {
    const after = keyed('Two', { Role: roleWith(allow(['kms:Decrypt'], att('One'))) });
    expect(compare(keyed('One'), after).hazards).toEqual([]);
  });

  test('cuts off everyone if the old key is deleted', () => {
    const { One: _key, ...Resources } = keyed('Two').Resources;
    expect(compare(keyed('One'), { Resources }).hazards).toMatchObject([
      { message: expect.stringContaining('deletes') },
    ]);
  });
});

test('the first policy on an outside topic replaces what it has, and a later change to it does not', () => {
  const pager = { Type: 'AWS::SNS::Topic', Arn: b.imported('Pager') };
  const one = stack({ Tick: b.rule(), Tock: b.rule(), First: b.connector('Tick', pager) });

  expect(compare(stack({}), one).cleared).toMatchObject([{ removed: '', target: expect.stringContaining('Pager') }]);
  expect(compare(one, stack({ ...one.Resources, Second: b.connector('Tock', pager) })).cleared).toEqual([]);
});

describe('a logical ID that changes its type', () => {
  test('fails the update', () => {
    expect(compare(stack({}), stack({ Jobs: b.topic() })).hazards).toMatchObject([
      { kind: 'type-changes', resource: 'Jobs' },
    ]);
  });

  test("does not where one of SAM's types becomes what SAM makes of it", () => {
    const bySam = stack(
      { Worker: b.samFunction({ Role: att('Role') }), Orders: { Type: 'AWS::Serverless::SimpleTable' } },
      { Transform: ['ConnectorMacro', 'AWS::Serverless-2016-10-31'] },
    );
    expect(compare(bySam, stack({})).hazards).toEqual([]);
  });
});

describe('policies and roles with names', () => {
  const inlinePolicy = (action, attributes) => ({
    ...b.ofType('AWS::IAM::Policy')({
      PolicyName: 'work',
      Roles: [ref('Role')],
      PolicyDocument: documentOf(allow(action, att('Jobs'))),
    }),
    ...attributes,
  });
  const before = stack({ Sends: inlinePolicy('sqs:SendMessage') });

  test('an inline policy that gets another logical ID is cleared', () => {
    expect(compare(before, stack({ Moved: inlinePolicy('sqs:SendMessage') })).cleared).toMatchObject([
      { removed: 'Sends', replacement: 'Moved' },
    ]);
  });

  test('a second inline policy of one name takes the place of the first', () => {
    const after = stack({ Sends: inlinePolicy('sqs:SendMessage'), Purges: inlinePolicy('sqs:PurgeQueue') });
    expect(compare(before, after).hazards).toMatchObject([{ kind: 'rival-policies' }]);
    expect(compare(after, after).hazards).toEqual([]);
  });

  test('a retained policy stays in force', () => {
    const retained = stack({ Sends: inlinePolicy('sqs:SendMessage', { DeletionPolicy: 'Retain' }) });
    expect(compare(retained, stack({})).hazards).toMatchObject([{ kind: 'retained', resource: 'Sends' }]);
    expect(compare(before, stack({})).hazards).toEqual([]);
  });

  test('a named role cannot get another logical ID', () => {
    const [old, moved] = ['Audit', 'Auditor'].map((id) => stack({ [id]: b.role({ RoleName: 'audit' }) }));
    expect(compare(old, moved).hazards).toMatchObject([{ kind: 'name-taken', resource: 'Auditor' }]);
  });
});
