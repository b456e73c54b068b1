import { MIXED } from '../support/applications';
import * as b from '../support/builders';
import { command, scratchFolder } from '../support/command';

const { connector, ref } = b;
const { save } = scratchFolder();
const base = { ...b.WORKER, News: b.topic(), Jobs: b.queue() };
const stack = (resources, sections) =>
  b.templateOf({ ...base, ...resources }, { Transform: 'ConnectorMacro', ...sections });
const run = (before, after, ...args) => command(['diff', save('old.json', before), save('new.json', after), ...args]);
const diff = (before, after) => JSON.parse(run(before, after, '--format', 'json').stdout);

test('shows the actions gained and lost, and not those that stay', () => {
  const [before, after] = ['Read', 'Send'].map((permission) =>
    stack({ Link: connector('Worker', 'Jobs', permission) }),
  );
  expect(diff(before, after)).toMatchObject({
    gained: [{ principal: 'Role', actions: ['sqs:SendMessage', 'sqs:GetQueueUrl'], resources: ['${Jobs.Arn}'] }],
    lost: [{ principal: 'Role', actions: ['sqs:ReceiveMessage'] }],
    cleared: [],
  });
  expect(run(before, after)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/\+ {3}allow sqs:SendMessage[\s\S]*- {3}allow sqs:ReceiveMessage/),
  });
});

test('a renamed connector changes nothing, and a new condition loses access', () => {
  const before = stack({ One: connector('News', 'Jobs') });
  expect(run(before, stack({ Renamed: connector('News', 'Jobs') })).stdout).toBe('No access is gained or lost.\n');
  expect(diff(before, stack({ One: connector('News', 'Jobs', 'Write', { Condition: 'A' }) }))).toMatchObject({
    gained: [],
    lost: [{ connector: 'One' }],
  });
});

describe('a cleared policy', () => {
  const One = connector('News', 'Jobs');
  const guard = (attributes) => b.queuePolicy([ref('Jobs')], { Effect: 'Deny' }, attributes);
  const bySam = stack({ One }, { Transform: 'AWS::Serverless-2016-10-31' });
  const kept = stack({ One }, { Metadata: { ConnectorMacro: { KeepSamLogicalIds: true } } });

  test.each([
    ['moving from SAM', bySam, stack({ One }), ['OneQueuePolicy']],
    ['moving from SAM with its IDs', bySam, kept, []],
    ["dropping SAM's IDs afterwards", kept, stack({ One }), []],
    ['moving back to SAM', stack({ One }), bySam, ['JobsConnectorPolicy']],
    ['declaring a policy', stack({ One }), stack({ One, Guard: guard() }), ['JobsConnectorPolicy']],
    ['declaring it under our ID', stack({ One }), stack({ One, JobsConnectorPolicy: guard() }), []],
    ['removing a declared policy', stack({ One, Guard: guard() }), stack({ One }), ['Guard']],
    ['removing a retained one', stack({ One, Guard: guard({ DeletionPolicy: 'Retain' }) }), stack({ One }), []],
    ['removing the last connector', stack({ One }), stack({}), []],
  ])('%s', (_, before, after, removed) => {
    expect(diff(before, after).cleared.map((each) => each.removed)).toEqual(removed);
  });

  test('is told with its fix, and can fail the command', () => {
    expect(run(bySam, stack({ One }), '--fail-on-clear')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/clear the policy of queue Jobs[\s\S]*KeepSamLogicalIds/),
    });
  });
});

test('leaving SAM moves a permission to the alias that SAM ignored', () => {
  const resources = {
    Live: b.samFunction({ AutoPublishAlias: 'live' }),
    Feed: connector('News', { Id: 'Live', Qualifier: 'live' }),
  };
  const SAM = 'AWS::Serverless-2016-10-31';
  const [before, after] = [SAM, ['ConnectorMacro', SAM]].map((Transform) => stack(resources, { Transform }));

  expect(diff(before, after)).toMatchObject({
    gained: [{ actions: ['lambda:InvokeFunction'], resources: [expect.stringContaining('live')] }],
    lost: [{ actions: ['lambda:InvokeFunction'], resources: ['${Live.Arn}'] }],
  });
});

test("a bucket's policy under a new logical ID would fail the update", () => {
  const guard = b.ofType('AWS::S3::BucketPolicy')({ Bucket: ref('Files'), PolicyDocument: { Statement: [] } });
  const [before, after] = ['Old', 'New'].map((id) => stack({ Files: b.bucket(), [id]: guard }));
  expect(run(before, after, '--fail-on-clear')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/would fail: New cannot be created[\s\S]*under the logical ID Old/),
  });
});

test('hand-written, inferred and made access each say where they come from', () => {
  const { Jobs, Orders, Receipts } = MIXED.Resources;
  const { stdout } = run(b.templateOf({ Jobs, Orders, Receipts }), MIXED);

  expect(stdout).toContain('+ Legacy (Role), through hand-written managed policy AdministratorAccess');
  expect(stdout).toContain('+ Worker (WorkerRole), inferred from EventSourceArn of Poller');
  expect(stdout).toContain('Roles that the macro makes\n+ WorkerRole, for Role of Worker');
  expect(stdout).toMatch(/Denials added[\s\S]*deny +sqs:PurgeQueue[\s\S]*Not compared[\s\S]*\? Guest gets the role/);
});

test('a change that cannot be compared is not called none', () => {
  const [before, after] = ['reader', 'admin'].map((name) => stack({ Worker: b.lambda({ Role: b.imported(name) }) }));
  expect(run(before, after).stdout).toMatch(/^Access may change/);
});

test('shows a changed condition once, with both of its forms', () => {
  const Condition = { StringEquals: { 'aws:SourceAccount': ref('AWS::AccountId') } };
  const sends = { Effect: 'Allow', Principal: { Service: 'events.amazonaws.com' }, Action: 'sqs:SendMessage' };
  const [open, confined] = [sends, { ...sends, Condition }].map((each) =>
    stack({ Own: b.queuePolicy([ref('Jobs')], each) }),
  );

  const { stdout } = run(open, confined);
  expect(stdout).toMatch(
    /IAM conditions changed[\s\S]*was +without a condition\n.*now +if aws:SourceAccount = .*\n.*fewer/,
  );
  expect(stdout).not.toMatch(/Access lost|No access/);
});

describe('a nested stack in a local file', () => {
  const nesting = (TemplateURL) => ({ Resources: { Child: b.ofType('AWS::CloudFormation::Stack')({ TemplateURL }) } });
  const [old, next] = [scratchFolder(), scratchFolder()];
  const treeIn = (folder, queue) => {
    folder.save('inner.json', { Resources: { Jobs: queue } });
    folder.save('child.json', nesting('inner.json'));
    return folder.save('root.json', nesting('child.json'));
  };

  test('is not listed while it and what it nests say the same', () => {
    expect(command(['diff', treeIn(old, b.queue()), treeIn(next, b.queue())]).stdout).toBe(
      'No access is gained or lost.\n',
    );
  });

  test('is listed when a template below it changes', () => {
    expect(command(['diff', treeIn(old, b.queue()), treeIn(next, b.topic())]).stdout).toMatch(/Not compared\n\? Child/);
  });

  test('is listed when only one of the two can be found', () => {
    const root = treeIn(next, b.queue());
    expect(command(['diff', '-', root], JSON.stringify(nesting('child.json'))).stdout).toMatch(
      /Not compared\n\? Child/,
    );
  });
});
