import { transform } from '../../lib';
import * as b from '../support/builders';
import { call, eventOf, expand } from '../support/macro';

const { connector, times } = b;
const nested = (depth) => JSON.parse(`${'['.repeat(depth)}${']'.repeat(depth)}`);
const linked = { ...b.WORKER, News: b.topic(), Link: connector('Worker', 'News') };
const rules = (count) =>
  times(count, (n) => ({
    [`R${n}`]: b.rule({ Name: `r${n}` }),
    [`L${n}`]: connector(`R${n}`, 'News', 'Write', { Condition: 'A' }),
  }));

test.each([
  ['200 levels', () => ({ ...linked, Deep: b.topic({ Tags: nested(100_000) }) })],
  ['6,000,000 bytes', () => ({ ...linked, Large: b.topic({ Tags: 'a'.repeat(6_000_000) }) })],
  [
    '6,000,000 bytes',
    () => ({
      ...linked,
      Link: connector('Worker', Array(900).fill({ Id: 'News' }), 'Write', { Metadata: { note: 'a'.repeat(9000) } }),
      Role: b.role(),
    }),
  ],
  ['50,000 diagnostics', () => ({ ...linked, Link: connector('Worker', Array(50_001).fill({ Id: 7 })) })],
  [
    '20,000 grants',
    () => ({
      Role: b.role({}, { Connectors: Object.fromEntries(Array.from({ length: 30_000 }, (_, n) => [n, ['Read']])) }),
    }),
  ],
  ['20,000 grants', () => ({ ...linked, Link: connector('Worker', Array(20_001).fill('News')) })],
])('past the limit of %s, the answer names it and is small', async (limit, make) => {
  const { response } = await call(eventOf(b.templateOf(make()), { MaxPoliciesPerRole: 1000 }));
  expect(response.errorMessage).toMatch(new RegExp(`\\[limit-exceeded\\].*${limit}`));
  expect(JSON.stringify(response).length).toBeLessThan(1000);
});

test("copies under SAM's IDs cannot exhaust memory", async () => {
  const resources = { ...linked, ...rules(3000), L0: connector('R0', 'News') };
  expect((await expand(b.templateOf(resources), { params: { KeepSamLogicalIds: true } })).codes).toEqual([
    'limit-exceeded',
  ]);
});

test('variables that double at each level are read once', async () => {
  const doubled = (depth) =>
    depth === 0 ? 'a' : { 'Fn::FindInMap': [{ 'Fn::Sub': ['${A}${A}', { A: doubled(depth - 1) }] }, 'b', 'c'] };
  const squared = (depth) => (depth === 0 ? '' : { 'Fn::Sub': ['${A}${A}${A}', { A: squared(depth - 1) }] });
  const Link = connector(
    'Worker',
    [doubled(35), squared(50)].map((Arn) => ({ Type: 'AWS::SNS::Topic', Arn })),
  );
  const { template } = await expand({ Resources: { ...linked, Link } }, { params: { MaxPoliciesPerRole: 1 } });
  expect(template.Resources.LinkPolicyDestination0.Properties.PolicyDocument.Statement[0].Resource).toHaveLength(2);
});

test('an object that holds itself is too deep', () => {
  const template = { Resources: {} };
  template.Resources.Self = template;
  expect(transform(template).diagnostics.map(({ code }) => code)).toEqual(['limit-exceeded']);
});

test('5,000 resources in one chain of waits transform', async () => {
  const chain = times(1667, (n) => ({
    [`Role${n}`]: b.role(),
    [`Flow${n}`]: b.stateMachine({ RoleArn: b.att(`Role${n}`) }),
    [`Link${n}`]: connector(`Flow${n}`, `Flow${(n + 1) % 1667}`),
  }));
  const { template, codes } = await expand({ Resources: chain });
  expect(codes).toEqual(['resource-count', 'template-size']);
  expect(Object.values(template.Resources).filter(({ DependsOn }) => DependsOn)).toHaveLength(1666);
});

test('a thousand mistakes give a bounded message that counts the rest', async () => {
  const { errorMessage } = await expand({
    Resources: times(1000, (n) => ({
      [`Link${n}`]: connector('x'.repeat(2000), { Type: 'AWS::SNS::Topic', Name: 'a' }),
    })),
  });
  const lines = errorMessage.split('\n');
  expect(errorMessage.length).toBeLessThan(16_000);
  expect(lines[0]).toBe('ConnectorMacro found 1000 errors:');
  expect(lines.at(-1)).toContain(`${1000 - (lines.length - 2)} more left out`);
});
