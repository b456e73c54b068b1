import * as b from '../support/builders';
import { build, expand, refuse } from '../support/macro';

// The release at commit 077b420 turned each template that passes here into a stack that works.

const { att, iff, imported, ofType, ref } = b;
const ASKS = { Connectors: {} };
const FAIL = { FailOnWarnings: true };
const Conditions = { On: { 'Fn::Equals': ['a', 'a'] }, Off: { 'Fn::Equals': ['a', 'b'] } };
const sections = { Conditions };
const task = ofType('AWS::ECS::TaskDefinition');
const roleIds = (resources) => Object.keys(resources).filter((id) => resources[id].Type === 'AWS::IAM::Role');
const whenOn = iff('On', att('Role'));
const reads = { Connectors: { Orders: ['Read'] } };
const inEcr = { ContainerDefinitions: [{ Image: `${b.ACCOUNT}.dkr.ecr.${b.REGION}.amazonaws.com/app` }] };

describe('a role that nothing asks for is not made where it would fail the transform', () => {
  const outOfSight = { DefinitionString: imported('Definition') };
  const deadLetters = { DeadLetterConfig: { TargetArn: att('Dead') } };

  test.each([
    [
      'its logical ID is taken',
      { WorkerRole: b.role(), Worker: b.lambda({ Role: iff('On', att('WorkerRole')) }, { ...reads, Condition: 'On' }) },
    ],
    [
      'a definition cannot be read',
      { Role: b.role(), Flow: b.stateMachine({ RoleArn: whenOn, ...outOfSight }, reads) },
    ],
    [
      'its policies do not fit',
      { Role: b.role(), Dead: b.queue(), Worker: b.lambda({ Role: whenOn, ...deadLetters }, reads) },
      { MaxPoliciesPerRole: 1 },
    ],
    [
      "its policy's ID is taken",
      { Role: b.role(), WorkerOwnInferredPolicy: b.queue(), Worker: b.lambda({ Role: whenOn }, reads) },
    ],
  ])('%s', async (_, resources, options = {}) => {
    const { template, diagnostics } = await expand(b.templateOf({ Orders: b.table(), ...resources }, sections), {
      params: { ...FAIL, ...options },
    });
    const [role] = roleIds(resources);
    const policies = Object.values(template.Resources).filter(({ Type }) => Type === 'AWS::IAM::ManagedPolicy');

    expect(roleIds(template.Resources)).toEqual([role]);
    expect(policies.map(({ Properties }) => Properties.Roles)).toEqual([[ref(role)]]);
    expect(diagnostics).toEqual([
      expect.objectContaining({ code: 'unserved-use', message: expect.stringContaining('No role is made') }),
    ]);
  });

  test('an image cannot be read, and other holders keep their roles', async () => {
    const Web = task({ ContainerDefinitions: [{ Image: imported('Image') }] }, ASKS);
    const { resources } = await build({ Web, Job: task(inEcr, ASKS) }, { warnings: ['unserved-use'] });
    expect(roleIds(resources)).toEqual(['JobExecutionRole']);
  });

  test('Fn::Transform cannot declare its condition', async () => {
    const { template } = await expand({
      Role: b.role(),
      Orders: b.table(),
      Worker: b.lambda({ Role: whenOn }, reads),
    });
    expect(Object.keys(template)).toEqual(['Role', 'Orders', 'Worker', 'WorkerOrdersPolicy']);
  });

  test('a warning about its access fails nothing, and takes no role away', async () => {
    const { resources } = await build(
      {
        Role: b.role(),
        Dead: b.queue({ KmsMasterKeyId: imported('Key') }),
        Worker: b.lambda({ Role: whenOn, ...deadLetters }, ASKS),
      },
      { sections, params: FAIL, warnings: ['unknown-encryption-key'] },
    );
    expect(roleIds(resources)).toEqual(['Role', 'WorkerRole']);
  });

  const unreadable = task({ ContainerDefinitions: [{ Image: imported('Image') }] }, ASKS);
  test.each([
    [
      'the branch without a role is taken',
      { Role: b.role(), Flow: b.stateMachine({ RoleArn: iff('Off', att('Role')), ...outOfSight }, ASKS) },
    ],
    ['Infer is on', { Web: unreadable }, { Infer: true }],
    ['another holder needs its made role', { Web: unreadable, Worker: b.lambda({ Role: undefined }, ASKS) }],
    ['the template refers to it', { Web: unreadable, Note: b.topic({ DisplayName: ref('WebExecutionRole') }) }],
  ])('but the error stands where %s', async (_, resources, params = {}) => {
    expect((await refuse(resources, { sections, params })).codes).toEqual(['cannot-infer']);
  });
});

describe('FailOnWarnings passes a warning about a stack that can work', () => {
  const to = (Destination, attributes) => ({ Link: b.connector('Worker', Destination, 'Write', attributes) });
  const alarmed = (attributes) => ({
    Pager: b.topic(),
    Nightly: b.rule({}, { Connectors: { Pager: ['Write'] } }),
    Slow: ofType('AWS::CloudWatch::Alarm')({ AlarmActions: [ref('Pager')] }, attributes),
  });
  const byUrl = { Type: 'AWS::SQS::Queue', Arn: ref('Jobs') };
  const common = { ...b.WORKER, Jobs: b.queue(), Files: b.bucket() };
  const settings = { sections: { Conditions, Parameters: { Folder: { Type: 'String', Default: '' } } }, params: FAIL };

  test.each([
    [
      'unserved-use',
      {
        Nightly: b.rule({ Targets: [{ Arn: att('Jobs'), RoleArn: att('Role') }] }, { Connectors: { Jobs: ['Write'] } }),
      },
    ],
    ['misplaced-connectors', { News: b.topic({}, { Metadata: { Connectors: { Jobs: ['Write'] } } }) }],
    ['ignored-key', { News: b.topic({}, { Metadata: { ConnectorMacro: { Owner: 'shop' } } }) }],
    ['default-policy-lost', alarmed({ Condition: 'Off' })],
    ['wrong-reference', to(byUrl, { Condition: 'Off' })],
    ['wrong-reference', to({ Type: 'AWS::SQS::Queue', Arn: att('Jobs'), QueueUrl: att('Jobs') })],
    [
      'wrong-reference',
      { Link: b.connector({ Type: 'AWS::Lambda::Function', Arn: ref('Worker'), RoleName: ref('Role') }, 'Jobs') },
    ],
    ['wrong-reference', to({ Type: 'AWS::DynamoDB::Table', Name: iff('On', 'orders', 'n/a') })],
    ['wrong-reference', to({ Type: 'AWS::DynamoDB::Table', Name: iff('On', 'orders-*', 'orders') })],
  ])('%s (%#)', async (code, resources) => {
    expect((await build({ ...common, ...resources }, { ...settings, warnings: [code] })).template).toBeDefined();
  });

  test.each([
    ['default-policy-lost', alarmed()],
    ['open-prefix', to({ Id: 'Files', Prefix: ref('Folder') })],
    ['wrong-reference', to(byUrl)],
    ['misplaced-connectors', { News: b.topic({ Connectors: { Jobs: ['Write'] } }) }],
    ['invalid-end', to({ Type: 'AWS::DynamoDB::Table', Name: iff('Off', 'orders', 'n/a') })],
  ])('but not %s about one that cannot, or that grants more than it says', async (code, resources) => {
    expect((await refuse({ ...common, ...resources }, settings)).codes).toEqual([code]);
  });
});

test('under Fn::Transform, two conditional policies of one queue both carry the grant', async () => {
  const deny = (Action, Condition) =>
    b.queuePolicy([ref('Jobs')], [{ Effect: 'Deny', Principal: '*', Action, Resource: '*' }], { Condition });
  const { template } = await expand({
    Jobs: b.queue(),
    News: b.topic({}, { Connectors: { Jobs: ['Write'] } }),
    First: deny('sqs:DeleteQueue', 'A'),
    Second: deny('sqs:PurgeQueue', 'B'),
  });
  expect(template.First.Condition).toBeUndefined();
  expect(template.First.Properties.PolicyDocument.Statement).toHaveLength(3);
  expect(template.Second.Properties).toEqual(template.First.Properties);
});
