import { covers } from '../../../lib/support/wildcards';
import * as b from '../../support/builders';
import { compare, SAME, stack } from '../../support/differences';

const { att, connector, ref, sub } = b;
const SAM = ['ConnectorMacro', 'AWS::Serverless-2016-10-31'];

const allow = (Action, Resource, more) => ({ Effect: 'Allow', Action, Resource, ...more });
const policiesOf = (...Statement) => [{ PolicyName: 'own', PolicyDocument: { Statement } }];
const byHand = (...statements) => stack({ Role: b.role({ Policies: policiesOf(...statements) }) });
const linked = (...ends) => stack({ Link: connector(...ends) });
const withParameter = (Default, more) => ({ Parameters: { Name: { Type: 'String', Default, ...more } } });

test.each([
  ['s3:*', 's3:Get*', true],
  ['s3:Get*', 's3:*', false],
  ['a/*/c', 'a/b/b/c', true],
  ['a?', 'ab', true],
  ['a?', 'a*', false],
  ['a', 'ab', false],
  ['a**', 'a', true],
])('%s covers %s: %s', (pattern, text, expected) => {
  expect(covers(pattern, text)).toBe(expected);
});

describe('the same access, written another way, is no change', () => {
  const tableArn = 'arn:aws:dynamodb:${AWS::Region}:${AWS::AccountId}:table/${Orders}';
  const pushed = (ArnLike, more) => ({
    Effect: 'Allow',
    Principal: { Service: 'sns.amazonaws.com' },
    Action: 'sqs:SendMessage',
    Resource: '*',
    Condition: { ArnLike, ...more },
  });
  const permission = b.ofType('AWS::Lambda::Permission', {
    Action: 'lambda:InvokeFunction',
    Principal: 'sns.amazonaws.com',
    SourceArn: ref('News'),
  });

  test.each([
    ['a reference', byHand(allow('sns:Publish', ref('News'))), linked('Worker', 'News')],
    ['another case', byHand(allow('SNS:publish', ref('News'))), linked('Worker', 'News')],
    [
      'an ARN that is written out',
      byHand(allow('dynamodb:GetItem', sub(tableArn))),
      linked('Worker', 'Orders', 'GetItem'),
    ],
    [
      'actions paired with an index that they do not take',
      byHand(allow(['dynamodb:GetItem', 'dynamodb:Query'], [att('Orders'), sub('${Orders.Arn}/index/*')])),
      linked('Worker', 'Orders', 'GetItem Query'),
    ],
    [
      'one statement for a bucket, its objects and a topic',
      byHand(
        allow(['s3:GetObject', 's3:ListBucket', 'sns:Publish'], [att('Files'), sub('${Files.Arn}/*'), ref('News')]),
      ),
      stack({ One: connector('Worker', 'Files', 'GetObject ListBucket'), Two: connector('Worker', 'News') }),
    ],
    ['a Lambda permission', stack({ May: permission({ FunctionName: ref('Worker') }) }), linked('News', 'Worker')],
    [
      'a queue policy with a list of sources',
      stack({
        More: b.topic(),
        Own: b.queuePolicy([ref('Jobs')], pushed({ 'aws:SourceArn': [ref('News'), ref('More')] })),
      }),
      stack({ More: b.topic(), One: connector('News', 'Jobs'), Two: connector('More', 'Jobs') }),
    ],
    [
      "the account beside a source's ARN that holds it",
      stack({
        Own: b.queuePolicy(
          [ref('Jobs')],
          pushed({ 'aws:SourceArn': ref('News') }, { StringEquals: { 'aws:SourceAccount': ref('AWS::AccountId') } }),
        ),
      }),
      linked('News', 'Jobs'),
    ],
    [
      'both branches of an Fn::If',
      byHand(b.iff('A', allow('sns:Publish', ref('News')), allow('sns:Publish', ref('News')))),
      linked('Worker', 'News'),
    ],
    [
      'a name that moves into a parameter',
      linked('Worker', { Type: 'AWS::SNS::Topic', Name: 'news' }),
      stack({ Link: connector('Worker', { Type: 'AWS::SNS::Topic', Name: ref('Name') }) }, withParameter('news')),
    ],
  ])('%s', (_, before, after) => {
    expect(compare(before, after)).toMatchObject(SAME);
    expect(compare(after, before)).toMatchObject(SAME);
  });

  test('a role that the macro makes in place of a written one', () => {
    const trust = {
      Statement: { Effect: 'Allow', Principal: { Service: 'lambda.amazonaws.com' }, Action: 'sts:AssumeRole' },
    };
    const Role = b.role({ AssumeRolePolicyDocument: trust, Policies: policiesOf(allow('sns:Publish', ref('News'))) });
    const Worker = {
      Type: 'AWS::Lambda::Function',
      Connectors: { News: ['Write'] },
      Metadata: { ConnectorMacro: { Infer: false } },
    };

    expect(
      compare({ Resources: { News: b.topic(), Role, Worker: b.lambda() } }, { Resources: { News: b.topic(), Worker } }),
    ).toMatchObject({
      ...SAME,
      roles: [{ change: 'added', role: 'WorkerRole', calledFor: [{ resource: 'Worker', label: 'Role' }] }],
    });
  });
});

describe('hand-written access that changes', () => {
  const admin = b.role({ ManagedPolicyArns: ['arn:aws:iam::aws:policy/AdministratorAccess'] });

  test('a managed policy', () => {
    expect(compare(stack({}), stack({ Role: admin })).gained).toMatchObject([
      { principal: 'Role', actors: ['Worker'], via: 'managed policy AdministratorAccess', actions: ['*'] },
    ]);
  });

  test('a function that takes a role which was there already', () => {
    const after = stack({ Admin: admin, Worker: b.lambda({ Role: att('Admin') }) });
    expect(compare(stack({ Admin: admin }), after).gained).toMatchObject([{ principal: 'Admin', actors: ['Worker'] }]);
  });

  test('a wildcard that is narrowed loses in part, and gains nothing', () => {
    expect(compare(byHand(allow('sns:*', '*')), linked('Worker', 'News'))).toMatchObject({
      gained: [],
      lost: [{ actions: ['sns:*'], isPartial: true }],
    });
  });

  test.each([
    [
      'a condition goes',
      allow('s3:GetObject', '*', { Condition: { Bool: { 'aws:SecureTransport': true } } }),
      allow('s3:GetObject', '*'),
    ],
    [
      'the objects below a key',
      allow('s3:GetObject', sub('${Files.Arn}/a')),
      allow('s3:GetObject', [sub('${Files.Arn}/a'), sub('${Files.Arn}/a/*')]),
    ],
    [
      'an index',
      allow('dynamodb:Query', att('Orders')),
      allow('dynamodb:Query', [att('Orders'), sub('${Orders.Arn}/index/*')]),
    ],
    [
      'a shorter NotAction',
      allow(undefined, '*', { NotAction: ['iam:*', 's3:*'] }),
      allow(undefined, '*', { NotAction: 'iam:*' }),
    ],
    ['a NotResource goes', allow('sns:Publish', undefined, { NotResource: ref('News') }), allow('sns:Publish', '*')],
  ])('is wider where %s', (_, narrow, wide) => {
    const [before, after] = [narrow, wide].map((statement) => byHand(JSON.parse(JSON.stringify(statement))));
    expect(compare(before, after)).toMatchObject({ gained: [{ origin: 'hand-written' }], lost: [] });
    expect(compare(after, before)).toMatchObject({ gained: [], lost: [{ origin: 'hand-written' }] });
  });

  test('a denial', () => {
    const denied = byHand({ Effect: 'Deny', Action: 's3:*', Resource: '*' });
    expect(compare(stack({}), denied)).toMatchObject({ ...SAME, denialsAdded: [{ actions: ['s3:*'] }] });
    expect(compare(denied, stack({}))).toMatchObject({ ...SAME, denialsRemoved: [{ actions: ['s3:*'] }] });
  });

  test('what cannot be read is named', () => {
    const unknown = stack({ Role: b.role({ ManagedPolicyArns: [b.imported('team')] }) });
    const bounded = stack({ Role: b.role({ PermissionsBoundary: 'arn:aws:iam::aws:policy/PowerUserAccess' }) });
    const outside = (name) => stack({ Worker: b.lambda({ Role: b.imported(name) }) });
    const changes = (before, after) => compare(before, after).uncompared.map(({ change }) => change);

    expect(changes(stack({}), unknown)).toEqual(['added']);
    expect(changes(unknown, unknown)).toEqual([]);
    expect(changes(bounded, stack({}))).toEqual(['removed']);
    expect(changes(outside('reader'), outside('admin'))).toEqual(['changed']);
  });
});

describe('parameters', () => {
  const toTopic = (Name, sections) => stack({ Link: connector('Worker', { Type: 'AWS::SNS::Topic', Name }) }, sections);
  const staged = (Default, resources) =>
    stack(resources, { ...withParameter(Default), Conditions: { IsProd: { 'Fn::Equals': [ref('Name'), 'prod'] } } });
  const inProd = { Link: connector('Worker', 'News', 'Write', { Condition: 'IsProd' }) };

  test('a default that changes shows both values, unless one is given', () => {
    const [before, after] = ['old', 'new'].map((value) => toTopic(ref('Name'), withParameter(value)));
    expect(compare(before, after)).toMatchObject({
      gained: [{ resources: [expect.stringMatching(/:new$/)] }],
      lost: [{ resources: [expect.stringMatching(/:old$/)] }],
    });
    expect(compare(before, after, { parameters: { Name: 'news' } })).toMatchObject(SAME);
  });

  test('a NoEcho value is compared and not shown', () => {
    const [before, after] = ['hush1', 'hush2'].map((value) =>
      toTopic(ref('Name'), withParameter(value, { NoEcho: true })),
    );
    expect(compare(before, after).gained).toHaveLength(1);
    expect(JSON.stringify(compare(before, after))).not.toContain('hush');
  });

  test('a mapping that changes', () => {
    const mapped = (Topic) =>
      toTopic({ 'Fn::FindInMap': ['Names', 'All', 'Topic'] }, { Mappings: { Names: { All: { Topic } } } });
    expect(compare(mapped('old'), mapped('new')).gained).toMatchObject([
      { resources: [expect.stringMatching(/:new$/)] },
    ]);
  });

  test('a default that turns a condition off loses its access', () => {
    expect(compare(staged('prod', inProd), staged('test', inProd))).toMatchObject({
      gained: [],
      lost: [{ connector: 'Link' }],
    });
  });

  test('only a given value hides a change under a condition', () => {
    const [before, after] = [staged('test', {}), staged('test', inProd)];
    expect(compare(before, after).gained).toMatchObject([{ condition: 'IsProd', isDormant: true }]);
    expect(compare(before, after, { parameters: { Name: 'test' } })).toMatchObject(SAME);
  });

  test('a condition counts by its definition, not by its name', () => {
    const under = (name, region) =>
      stack(
        { Link: connector('Worker', 'News', 'Write', { Condition: name }) },
        { Conditions: { [name]: { 'Fn::Equals': [ref('AWS::Region'), region] } } },
      );
    expect(compare(under('Here', 'eu-west-1'), under('There', 'eu-west-1'))).toMatchObject(SAME);
    expect(compare(under('Here', 'eu-west-1'), under('Here', 'us-east-1')).gained).toHaveLength(1);
  });
});

describe('a target that is written another way', () => {
  const feeding = (queue, attributes) =>
    stack({ Link: connector('News', queue, 'Write', attributes) }, withParameter('jobs'));
  const named = (Name) => ({ Type: 'AWS::SQS::Queue', Name });

  test('has its policy cleared if the logical ID changes', () => {
    expect(compare(feeding(named('jobs')), feeding(named(ref('Name'))))).toMatchObject({
      ...SAME,
      cleared: [{ target: 'queue jobs' }],
    });
  });

  test('keeps it once the connector is retained, as the fix says', () => {
    const retained = feeding(named('jobs'), { DeletionPolicy: 'Retain' });
    expect(compare(feeding(named('jobs')), retained).cleared).toEqual([]);
    expect(compare(retained, feeding(named(ref('Name')))).cleared).toEqual([]);
  });

  test('is not confused with another target', () => {
    expect(compare(feeding(named('other')), feeding(named(ref('Name')))).cleared).toMatchObject([
      { removed: '', target: 'queue ${Name}' },
    ]);
  });

  test('has it cleared when the queue leaves the stack under its name', () => {
    const owned = stack({
      Jobs: b.queue({ QueueName: 'jobs' }, { DeletionPolicy: 'Retain' }),
      Link: connector('News', 'Jobs'),
    });
    const { Jobs, ...Resources } = feeding(named('jobs')).Resources;
    expect(compare(owned, { Resources }).cleared).toMatchObject([{ removed: 'JobsConnectorPolicy' }]);
  });
});

describe('access that lapses during the update', () => {
  const tables = b.times(12, (index) => ({ [`Table${index}`]: b.table() }));
  const reading = (count) =>
    stack({
      ...tables,
      ...b.times(count, (index) => ({ [`Link${index}`]: connector('Worker', `Table${index}`, 'Read') })),
    });

  test('unpacking rewrites the packed policy before the others exist', () => {
    const { lapses } = compare(reading(11), reading(10));
    expect(lapses).toMatchObject([{ principal: 'Role', from: 'Link0Policy' }]);
    expect(lapses[0].targets).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9].map((index) => `Table${index}`));
  });

  test('packing, adding and renaming delete last, and are safe', () => {
    expect(compare(reading(10), reading(11)).lapses).toEqual([]);
    expect(compare(reading(11), reading(12)).lapses).toEqual([]);
    expect(compare(linked('Worker', 'News'), stack({ Renamed: connector('Worker', 'News') })).lapses).toEqual([]);
  });

  test('a reordered list of destinations swaps two policies', () => {
    const [before, after] = [
      ['News', 'Jobs'],
      ['Jobs', 'News'],
    ].map((ends) => linked('Worker', ends));
    expect(compare(before, after).lapses.map(({ targets }) => targets)).toEqual([['News'], ['Jobs']]);
  });

  test('an inline statement goes before its connector comes, unless that takes two updates', () => {
    const inline = byHand(allow('sns:Publish', ref('News')));
    const both = stack({ ...inline.Resources, Link: connector('Worker', 'News') });
    expect(compare(inline, linked('Worker', 'News')).lapses).toMatchObject([{ from: 'Role', to: ['LinkPolicy'] }]);
    expect([...compare(inline, both).lapses, ...compare(both, linked('Worker', 'News')).lapses]).toEqual([]);
  });
});

test('an inferred grant says what called for it', () => {
  const resources = { Poller: b.mapping({ EventSourceArn: att('Jobs') }) };
  const { gained } = compare(stack(resources), stack(resources, { Metadata: { ConnectorMacro: { Infer: true } } }));
  expect(gained).toContainEqual(
    expect.objectContaining({ origin: 'inferred', calledFor: [{ resource: 'Poller', label: 'EventSourceArn' }] }),
  );
});

test("an event that SAM permits equals the connector's permission", () => {
  const Events = { Feed: { Type: 'SNS', Properties: { Topic: ref('News') } } };
  const before = stack({ Reader: b.samFunction({ Events }) }, { Transform: SAM });
  const after = stack({ Reader: b.samFunction(), Link: connector('News', 'Reader') }, { Transform: SAM });
  expect(compare(before, after)).toMatchObject(SAME);
});

test('reads a file that holds resources alone', () => {
  const [before, after] = ['s3:GetObject', 's3:PutObject'].map((Action) => ({
    Role: b.role({
      Policies: [{ PolicyName: 'own', PolicyDocument: { Statement: { Effect: 'Allow', Action, Resource: '*' } } }],
    }),
  }));
  expect(compare(before, after)).toMatchObject({
    gained: [{ actions: ['s3:PutObject'] }],
    lost: [{ actions: ['s3:GetObject'] }],
  });
});
