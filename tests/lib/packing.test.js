import * as b from '../support/builders';
import { build, refuse } from '../support/macro';
import { quotaFaults } from '../support/quotas';

const { att, connector, ref } = b;
const tables = (count, properties = () => ({})) =>
  b.times(count, (n) => ({
    [`Table${n}`]: b.table(properties(n)),
    [`Link${n}`]: connector('Worker', `Table${n}`, 'Read'),
  }));
const policyIds = ({ resources }) =>
  Object.keys(resources).filter((id) => resources[id].Metadata?.['aws:sam:connectors']);
const max = (MaxPoliciesPerRole, more) => ({ params: { MaxPoliciesPerRole }, ...more });
const LARGE = { warnings: ['template-size'] };

test("up to the quota each grant has SAM's policy, and past it the first ID is reused", async () => {
  expect(policyIds(await build({ ...b.WORKER, ...tables(10) }))).toHaveLength(10);
  expect(policyIds(await build({ ...b.WORKER, ...tables(11) }))).toEqual(['Link0Policy']);
});

test('packed policies allow the same, and fit once their ARNs are resolved', async () => {
  const resources = {
    ...b.WORKER,
    ...tables(70, (n) => ({ TableName: `${'long'.repeat(60)}${n}` })),
    Files: b.bucket(),
    Put: connector('Worker', 'Files', 'Put'),
  };
  const packed = (await build(resources)).deploy();
  expect(packed.access).toEqual((await build(resources, max(100, LARGE))).deploy().access);
  expect(quotaFaults(packed)).toEqual([]);
});

test('generated names are sized for the longest stack name where there is room', async () => {
  const { deploy } = await build({ ...b.WORKER, ...tables(40) });
  for (const [, { Properties }] of deploy().ofType('ManagedPolicy')) {
    expect(
      JSON.stringify(Properties.PolicyDocument).replaceAll('table/', `table/${'s'.repeat(128 + 15)}`).length,
    ).toBeLessThanOrEqual(6144);
  }
});

test.each([
  ['its own', { Role: b.role({ ManagedPolicyArns: ['a', b.iff('A', 'b')] }) }],
  ['a list parameter', { Role: b.role({ ManagedPolicyArns: ref('Policies') }) }],
  [
    'one attached from outside',
    { Role: b.role({ ManagedPolicyArns: ['a'] }), Own: b.ofType('AWS::IAM::ManagedPolicy')({ Roles: [ref('Role')] }) },
  ],
  ["SAM's, for tracing", { Worker: b.samFunction({ Tracing: 'Active', Policies: [{ SQSPollerPolicy: {} }] }) }],
  ["SAM's, for an event", { Worker: b.samFunction({ Events: { Poll: { Type: 'SQS', Properties: {} } } }) }],
])("two policies of the role's count: %s", async (_, own) => {
  const idsAt = async (limit) =>
    policyIds(await build({ ...b.WORKER, ...own, ...tables(2) }, max(limit, { parameters: { Policies: ['a', 'b'] } })));
  expect([(await idsAt(4)).length, (await idsAt(3)).length]).toEqual([2, 1]);
});

test("a packed policy keeps each connector's DependsOn, and is waited for in their place", async () => {
  const { resources } = await build(
    {
      ...b.WORKER,
      ...tables(2),
      Setup: b.topic(),
      Link1: connector('Worker', 'Table1', 'Read', { DependsOn: 'Setup' }),
      Later: b.topic({}, { DependsOn: 'Link1Policy' }),
    },
    max(1),
  );
  expect([resources.Link0Policy.DependsOn, resources.Later.DependsOn]).toEqual([['Setup'], ['Link0Policy']]);
});

test('a policy that the function waits for is not packed with one that refers to the function', async () => {
  const Worker = b.lambda({ DeadLetterConfig: { TargetArn: att('Dead') } });
  const { deploy } = await build(
    {
      ...b.WORKER,
      Worker,
      Dead: b.queue(),
      ...tables(2),
      Out: connector('Worker', 'Dead', 'Send'),
      Self: connector('Worker', 'Worker'),
    },
    max(2),
  );
  expect(deploy().accessBefore('Worker')).toContain(`Role sqs:SendMessage ${b.arn('sqs', 'Dead')}`);
});

test('a policy that the template refers to, or retains, gains no other grant', async () => {
  const resources = {
    ...b.WORKER,
    ...tables(4),
    Other: b.role({ ManagedPolicyArns: [ref('Link0Policy')] }),
    Link1: connector('Worker', 'Table1', 'Read', { DeletionPolicy: 'Retain' }),
  };
  expect(policyIds(await build(resources, max(3)))).toEqual(['Link0Policy', 'Link1Policy', 'Link2Policy']);
});

test('a tight fit is a warning, and no fit an error', async () => {
  await build({ ...b.WORKER, ...tables(25) }, max(1, { warnings: ['policy-near-quota'] }));
  for (const resources of [tables(60), { ...tables(1), Role: b.role({ ManagedPolicyArns: ['a'] }) }]) {
    const { codes, errorMessage } = await refuse({ ...b.WORKER, ...resources }, max(1));
    expect(codes).toEqual(['role-quota']);
    expect(errorMessage).toMatch(/on Role.*Raise MaxPoliciesPerRole/);
  }
});
