import { LARGE, MIXED } from '../support/applications';
import * as b from '../support/builders';
import { command, scratchFolder } from '../support/command';
import { allow, inline, roleWith } from '../support/written-iam';

const { save } = scratchFolder();
const [mixed, large] = [save('mixed.json', MIXED), save('large.json', LARGE)];
const explain = (args, COLUMNS = '200') => command(['explain', ...args], '', { COLUMNS }).stdout;
const grantsOf = (...args) => JSON.parse(explain([...args, '--format', 'json']));

test('says who may do what, through what, when, and why', () => {
  const text = explain([mixed]);
  expect(text).toContain(
    [
      'Worker (function), made role WorkerRole',
      '  made to fill in Role',
      '  trusts lambda.amazonaws.com',
      '  Orders (table): GetItem',
      '    allow dynamodb:GetItem',
      '    on    ${Orders.Arn}',
      '    in    WorkerOrdersPolicy, from connector WorkerOrders',
      '  Receipts (bucket): Put, when A',
    ].join('\n'),
  );
  expect(text).toMatch(/Jobs \(queue\): inferred from EventSourceArn of Poller\n.*\n.*\n.*\n.*ordering: Poller waits/);
  expect(text).toMatch(/hand-written managed policy AdministratorAccess\n +allow \*\n +on +\*/);
  expect(text).toMatch(/deny +sqs:PurgeQueue/);
});

test('a made role is called so also where its trust is not shown', () => {
  expect(explain([mixed, 'Poller'])).toMatch(/^Worker \(function\), made role WorkerRole\n {2}Jobs/);
});

test('says what it could not read', () => {
  const text = explain([mixed]);
  expect(text).toContain('not read, so it may give more');
  expect(text).toContain('Not shown: the other access of Guest');
});

test('--summary has a line for each resource reached, with the actions that apply to it', () => {
  const rows = explain([mixed, '--summary'])
    .split('\n')
    .map((line) => line.trim().replace(/ {2,}/, ' | '));

  expect(rows).toEqual(
    expect.arrayContaining([
      'Receipts | Put (when A)',
      'Jobs | inferred: EventSourceArn of Poller',
      'Orders | Query (hand-written)',
      's3 shared/* | Get* (hand-written)',
      'Jobs | denied PurgeQueue (hand-written)',
    ]),
  );
});

test('a large stack is summed up, unless a resource is named or --full is given', () => {
  expect(explain([large]).split('\n').length).toBeLessThan(130);
  expect(explain([large])).not.toContain('dynamodb:GetItem');
  expect(explain([large, 'CustomerOrderHistoryTable3']).match(/dynamodb:GetItem/g)).toHaveLength(2);
  expect(explain([large, '--full']).match(/dynamodb:GetItem/g)).toHaveLength(50);
});

test.each(['--full', '--summary'])('%s fits the width, and loses nothing', (view) => {
  const [narrow, wide] = ['60', '500'].map((columns) => explain([large, view], columns));
  expect(narrow.split('\n').filter((line) => line.length > 60)).toEqual([]);
  expect(narrow.replace(/\s/g, '')).toBe(wide.replace(/\s/g, ''));
});

test.each([
  ['Orders', ['connector Orders', 'hand-written Orders']],
  ['WorkerReceipts', ['connector Receipts']],
  ['Poller', ['inferred Jobs']],
  ['Guest', []],
])('%s selects its grants', (id, expected) => {
  expect(grantsOf(mixed, id).map(({ origin, target }) => `${origin} ${target.name}`)).toEqual(expected);
});

test("a key's statements and a packed policy have their reasons", () => {
  const Role = b.role({}, { Connectors: { Jobs: ['Send'], News: ['Write'] } });
  const Resources = { Role, Key: b.key(), Jobs: b.queue({ KmsMasterKeyId: b.att('Key') }), News: b.topic() };
  const text = explain([save('packed.json', { Metadata: { ConnectorMacro: { MaxPoliciesPerRole: 1 } }, Resources })]);

  expect(text).toContain('for   the key of the queue');
  expect(text).toContain('packing: with 1 other grant');
});

describe('what leads to a resource counts as that resource', () => {
  const of = (type, Properties) => ({ Type: `AWS::${type}`, Properties });
  const reading = (Action, Resource) => b.role({ Policies: inline(allow(Action, Resource)) });
  const file = save('parts.json', {
    Resources: {
      ...b.WORKER,
      Live: of('Lambda::Alias', { FunctionName: b.ref('Worker'), Name: 'live', FunctionVersion: '1' }),
      First: of('Lambda::Version', { FunctionName: b.ref('Worker') }),
      Secret: of('SecretsManager::Secret', {}),
      Attached: of('SecretsManager::SecretTargetAttachment', { SecretId: b.ref('Secret') }),
      Key: b.key(),
      Named: of('KMS::Alias', { AliasName: 'alias/shop', TargetKeyId: b.ref('Key') }),
      Caller: b.role({}, { Connectors: { Live: ['Write'] } }),
      Pinned: reading('lambda:InvokeFunction', b.ref('First')),
      Reader: reading('secretsmanager:GetSecretValue', b.ref('Attached')),
      Renamer: reading('kms:UpdateAlias', b.sub('arn:aws:kms:${AWS::Region}:${AWS::AccountId}:${Named}')),
    },
  });

  test.each([
    ['Worker', ['Caller Live', 'Pinned First']],
    ['Live', ['Caller Live']],
    ['Secret', ['Reader Attached']],
    ['Key', ['Renamer Named']],
  ])('%s', (id, expected) => {
    expect(grantsOf(file, id).map(({ principal, target }) => `${principal.name} ${target.name}`)).toEqual(expected);
  });

  test('the graph draws the arrow to the function', () => {
    const chart = command(['graph', file, 'Worker']).stdout;
    expect([...chart.matchAll(/^ {2}n\d+[^"\s]+"(\w+)/gm)].map(([, name]) => name)).toEqual([
      'Caller',
      'Worker',
      'Pinned',
    ]);
    expect(chart).toContain('Write on Live');
  });
});

test('the trust that a declared role leaves out is shown as inferred, once for all its holders', () => {
  const holder = { Type: 'AWS::Lambda::Function', Properties: { Role: b.att('Runner') } };
  const Resources = { Runner: { Type: 'AWS::IAM::Role' }, One: holder, Two: holder };
  const file = save('filled.json', { Metadata: { ConnectorMacro: { Infer: true } }, Resources });

  const text = explain([file]);
  expect(text).toContain(
    'role Runner\n  trust inferred from Role of One, Role of Two\n  trusts lambda.amazonaws.com\n  ',
  );
  expect(text).not.toMatch(/hand-written|not read|makes/);
  expect(command(['graph', file]).stdout).toContain('inferred trust for Role#58; Runner');
});

test('a default policy is shown where it is asked for and still holds, and is no part of the JSON', () => {
  const Rule = b.rule({}, { Connectors: { Replaced: ['Write'] } });
  const file = save('defaults.json', { Resources: { Key: b.key(), News: b.topic(), Replaced: b.topic(), Rule } });

  expect(explain([file, 'Key'])).toMatch(/Key \(key\): AWS's default policy\n +allow kms:\*\n +on +\$\{Key.Arn\}/);
  expect(explain([file, '--full']).match(/\w+(?= \(\w+\): AWS's default)/g)).toEqual(['Key', 'News']);
  expect(explain([file])).not.toContain('default');
  expect(grantsOf(file, 'Key')).toEqual([]);
});

test('a value that CloudFormation computes is shown in words', () => {
  const chosen = { 'Fn::Select': [0, { 'Fn::Split': [',', b.imported('names')] }] };
  const Condition = { StringEquals: b.iff('A', { 'aws:SourceVpc': chosen }, { 'aws:SourceVpce': [chosen] }) };
  const Role = b.role({ Policies: inline(allow('s3:GetObject', chosen, { Condition })) });
  const text = explain([save('words.json', b.templateOf({ Role }))]);

  expect(text).toContain("on    ${item 0 of ${import names} split at ','}");
  expect(text).toContain('if    StringEquals ${if A then aws:SourceVpc ${item 0');
  expect(text).not.toMatch(/Fn::|"/);
});

test('the summary does not show a service that is confined to two sources as unconfined', () => {
  const Condition = { ArnEquals: { 'aws:SourceArn': [b.ref('One'), b.ref('Two')] } };
  const statement = allow('sqs:SendMessage', '*', { Principal: { Service: 'sns.amazonaws.com' }, Condition });
  const Resources = { One: b.topic(), Two: b.topic(), Jobs: b.queue(), Own: b.queuePolicy([b.ref('Jobs')], statement) };
  expect(explain([save('two.json', { Resources }), '--summary'])).toContain('(hand-written, with a condition)');
});

test('says who may reach a named resource by a wildcard', () => {
  const Resources = {
    Jobs: b.queue({ QueueName: 'app-jobs' }),
    Files: b.bucket(),
    Role: roleWith(allow('sqs:SendMessage', 'arn:aws:sqs:*:*:app-*')),
  };
  const file = save('wildcard.json', { Resources });
  expect(explain([file, 'Jobs'])).toMatch(/A wildcard may also let these reach Jobs: .*Role/);
  expect(explain([file, 'Files'])).not.toContain('wildcard');
});

test("reads the macro's own output, and infers nothing from it again", () => {
  const Resources = { Worker: b.lambda({ Role: undefined }) };
  const file = save('own.json', {
    Transform: 'ConnectorMacro',
    Metadata: { ConnectorMacro: { Infer: true } },
    Resources,
  });
  const output = save('output.json', command(['transform', file]).stdout);
  expect(grantsOf(file).map(({ origin }) => origin)).toContain('inferred');
  expect(new Set(grantsOf(output).map(({ origin }) => origin))).toEqual(new Set(['hand-written']));
});
