import * as b from '../support/builders';
import { build, refuse } from '../support/macro';
import { quotaFaults } from '../support/quotas';

const { arn, att, connector, iff, queuePolicy, ref } = b;
const fan = { Placed: b.topic(), Shipped: b.topic(), Jobs: b.queue() };
const One = connector('Placed', 'Jobs');
const Two = connector('Shipped', 'Jobs');
const sends = (source, queue = 'Jobs') =>
  `sns.amazonaws.com sqs:SendMessage ${arn('sqs', queue)} aws:SourceArn=${arn('sns', source)}`;
const policyIds = ({ resources }) =>
  Object.keys(resources).filter((id) => /(Queue|Topic)Policy$/.test(resources[id].Type));
const DENY = { Effect: 'Deny', Principal: '*', Action: 'sqs:DeleteQueue', Resource: '*' };
const denies = (queue) => `deny * sqs:DeleteQueue ${queue}`;

test('whichever connectors feed a queue, it has one policy under one ID', async () => {
  const byProperties = connector('Shipped', { Type: 'AWS::SQS::Queue', Arn: att('Jobs'), QueueUrl: ref('Jobs') });
  for (const [connectors, sources] of [
    [{ One }, ['Placed']],
    [{ Renamed: One, Two }, ['Placed', 'Shipped']],
    [{ One, Again: One, Two: byProperties }, ['Placed', 'Shipped']],
  ]) {
    const built = await build({ ...fan, ...connectors });
    expect(policyIds(built)).toEqual(['JobsConnectorPolicy']);
    expect(built.deploy().access).toEqual(sources.map((source) => sends(source)));
    expect(built.resources.JobsConnectorPolicy.Properties.PolicyDocument.Statement).toHaveLength(1);
  }
});

test("references to SAM's IDs lead to the merged policy", async () => {
  const Outputs = { Policy: { Value: b.sub('${OneQueuePolicy} ${!OneQueuePolicy}') } };
  const { template } = await build(
    { ...fan, One, Later: b.topic({ DisplayName: ref('OneQueuePolicy') }, { DependsOn: 'OneQueuePolicy' }) },
    { sections: { Outputs } },
  );
  expect(template.Resources.Later).toMatchObject({
    DependsOn: ['JobsConnectorPolicy'],
    Properties: { DisplayName: ref('JobsConnectorPolicy') },
  });
  expect(template.Outputs.Policy.Value).toEqual(b.sub('${JobsConnectorPolicy} ${!OneQueuePolicy}'));
});

test("a bucket's account condition does not spread to other sources, and a topic's statements have unique Sids", async () => {
  const Own = b.ofType('AWS::SNS::TopicPolicy')({
    Topics: [ref('Placed')],
    PolicyDocument: { Statement: [{ ...DENY, Sid: 'Statement1' }, DENY] },
  });
  const { deploy } = await build({
    ...fan,
    Own,
    Files: b.bucket(),
    Nightly: b.rule(),
    One: connector('Files', 'Placed'),
    Two: connector('Nightly', 'Placed'),
  });
  expect(deploy().access).toEqual([
    denies('Placed'),
    `events.amazonaws.com sns:Publish ${arn('sns', 'Placed')} aws:SourceArn=${arn('events', 'rule/Nightly')}`,
    `s3.amazonaws.com sns:Publish ${arn('sns', 'Placed')} aws:SourceArn=arn:aws:s3:::Files aws:SourceAccount=${b.ACCOUNT}`,
  ]);
  expect(quotaFaults(deploy())).toEqual([]);
});

test('a queue that Fn::If chooses inside the reference is two targets', async () => {
  const either = {
    Type: 'AWS::SQS::Queue',
    Arn: iff('A', att('Jobs'), att('Spare')),
    QueueUrl: iff('A', ref('Jobs'), ref('Spare')),
  };
  const { deploy } = await build({ ...fan, Spare: b.queue(), One, Two: connector('Shipped', either) });
  expect(deploy('A').access).toEqual([sends('Placed'), sends('Shipped')]);
  expect(deploy('').access).toEqual([sends('Placed'), sends('Shipped', 'Spare')]);
  expect(quotaFaults(deploy('A'))).toEqual([]);
});

describe("the template's own policy", () => {
  const inline = b.ofType('AWS::SQS::QueueInlinePolicy')({
    Queue: ref('Jobs'),
    PolicyDocument: JSON.stringify({ Statement: DENY }),
  });

  test.each([
    ['Guard', queuePolicy([ref('Jobs')], DENY)],
    ['JobsConnectorPolicy', queuePolicy([att('Jobs', 'QueueUrl')], [DENY])],
    ['Inline', inline],
  ])('%s is joined', async (id, policy) => {
    const { resources, deploy } = await build({ ...fan, [id]: policy, One });
    expect(Object.keys(resources)).toEqual([...Object.keys(fan), id]);
    expect(deploy().access).toEqual([denies('Jobs'), sends('Placed')]);
  });

  test('under a condition, it carries our grant whatever the condition, and its own statements as before', async () => {
    const { deploy } = await build({
      ...fan,
      Spare: b.queue(),
      Guard: queuePolicy([ref('Jobs'), ref('Spare')], DENY, { Condition: 'A' }),
      One,
    });
    expect(deploy('A').access).toEqual([denies('Jobs'), denies('Spare'), sends('Placed')]);
    expect(deploy('').access).toEqual([sends('Placed')]);
    expect(deploy('').resources.Guard.Properties.Queues).toHaveLength(1);
  });

  test('two of them come to hold the same document', async () => {
    const { deploy } = await build({
      ...fan,
      First: queuePolicy([ref('Jobs')], DENY),
      Second: queuePolicy([ref('Jobs')], { ...DENY, Action: 'sqs:PurgeQueue' }),
      One,
    });
    expect(quotaFaults(deploy())).toEqual([]);
    expect(deploy().access).toHaveLength(3);
  });

  test.each([
    [
      { Guard: b.ofType('AWS::SQS::QueuePolicy')({ Queues: [ref('Jobs')], PolicyDocument: b.sub('{}') }) },
      'not in sight',
    ],
    [
      { Guard: queuePolicy([ref('Jobs')], DENY), Wider: queuePolicy([ref('Jobs'), ref('Spare')], DENY) },
      'with other targets',
    ],
    [{ Guard: queuePolicy([iff('A', ref('Jobs')), ref('Spare')], DENY) }, 'under a condition'],
  ])('is refused where joining would change it', async (policies, words) => {
    const { codes, errorMessage } = await refuse({ ...fan, Spare: b.queue(), ...policies, One });
    expect(codes).toEqual(['unmergeable-policy']);
    expect(errorMessage).toContain(words);
  });
});

describe('KeepSamLogicalIds', () => {
  test("adds SAM's resources, retained and with the whole document", async () => {
    const built = await build(
      { ...fan, One, Two: connector('Shipped', ['Jobs']) },
      { params: { KeepSamLogicalIds: 'true' } },
    );
    expect(policyIds(built)).toEqual(['JobsConnectorPolicy', 'OneQueuePolicy', 'TwoQueuePolicyDestination0']);
    const [main, ...copies] = policyIds(built).map((id) => built.resources[id]);
    expect(main.DeletionPolicy).toBeUndefined();
    for (const copy of copies) expect(copy).toMatchObject({ DeletionPolicy: 'Retain', Properties: main.Properties });
  });

  test('is on beside other SAM resources, until it is turned off', async () => {
    const resources = { ...fan, One, Worker: b.samFunction() };
    expect(policyIds(await build(resources))).toEqual(['JobsConnectorPolicy', 'OneQueuePolicy']);
    expect(policyIds(await build(resources, { params: { KeepSamLogicalIds: false } }))).toEqual([
      'JobsConnectorPolicy',
    ]);
  });
});

describe('a queue outside the template', () => {
  const Type = 'AWS::SQS::Queue';
  const QueueUrl = `https://sqs.${b.REGION}.amazonaws.com/${b.ACCOUNT}/legacy`;
  const warnings = ['outside-policy-replaced'];

  test.each([
    { Type, Name: 'legacy' },
    { Arn: arn('sqs', 'legacy') },
    { Type, QueueUrl },
    { Type, Arn: arn('sqs', 'legacy'), QueueUrl: b.imported('legacy') },
  ])('has one ID, written as %j', async (target) => {
    const built = await build({ ...fan, One: connector('Placed', target) }, { warnings });
    expect(policyIds(built)).toEqual(['OutsideQueuelegacyf1f0b214ConnectorPolicy']);
    expect(built.deploy().access).toEqual([sends('Placed', 'legacy')]);
  });

  test('is not warned of once the template declares its policy', async () => {
    expect(
      policyIds(
        await build({
          ...fan,
          Guard: queuePolicy([QueueUrl], DENY),
          One: connector('Placed', { Type, Name: 'legacy' }),
        }),
      ),
    ).toEqual(['Guard']);
  });
});

test.each([
  [{ QueueArn: att('Jobs'), QueueUrl: ref('Jobs') }, 'Jobs'],
  [true, 'WorkerFanQueue'],
])("SAM's own policy for SqsSubscription %j is warned of", async (SqsSubscription, queue) => {
  const Worker = b.samFunction({
    Events: { Fan: { Type: 'SNS', Properties: { Topic: ref('Shipped'), SqsSubscription } } },
  });
  const { diagnostics } = await build(
    { ...fan, Worker, One: connector('Placed', queue) },
    { warnings: ['rival-sam-policy'] },
  );
  expect(diagnostics[0].message).toContain('WorkerFanQueuePolicy');
});

describe('quotas', () => {
  const senders = (count, target) => ({
    ...b.WORKER,
    Jobs: b.queue(),
    ...b.times(count, (n) => ({ [`News${n}`]: b.topic(), [`Link${n}`]: connector(`News${n}`, target) })),
  });

  test('sixty topics fit in a queue policy, a hundred may not, and two hundred do not', async () => {
    expect(quotaFaults((await build(senders(60, 'Jobs'))).deploy())).toEqual([]);
    await build(senders(100, 'Jobs'), { warnings: ['policy-near-quota'] });
    expect((await refuse(senders(200, 'Jobs'))).codes).toEqual(['policy-too-large']);
  });

  test("a function's policy is warned of as it nears 20 KB", async () => {
    await build(senders(30, 'Worker'));
    const { diagnostics } = await build(senders(50, 'Worker'), { warnings: ['policy-near-quota'] });
    expect(diagnostics[0].message).toContain('function Worker');
  });
});
