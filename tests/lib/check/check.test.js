import { att, ofType, queue, topic } from '../../support/builders';
import { command } from '../../support/command';

const TEMPLATE = JSON.stringify({
  Metadata: { ConnectorMacro: { FailOnWarnings: true } },
  Resources: { Placed: topic({ Subscription: [{ Protocol: 'sqs', Endpoint: att('Jobs') }] }), Jobs: queue() },
});

test('check warns of missing access, and passes even under FailOnWarnings', () => {
  expect(command(['check', '-'], TEMPLATE)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('warning [missing-access]'),
  });
});

test('a transform does not look for it', () => {
  expect(command(['transform', '-'], TEMPLATE)).toMatchObject({ status: 0, stderr: '' });
});

describe('what was not checked is said, and fails nothing', () => {
  const Child = ofType('AWS::CloudFormation::Stack')({ TemplateURL: 'https://example.com/inner.json' });

  test.each([
    ['a nested stack', { Resources: { Child } }, 'The nested template of Child was not read.'],
    [
      'all access, beside another macro',
      { Transform: 'AddPolicies', Resources: { Jobs: queue() } },
      'Missing access was not looked for, since the macro AddPolicies may add policies.',
    ],
  ])('%s', (_, template, sentence) => {
    const run = (...flags) => command(['check', '-', '--strict', ...flags], JSON.stringify(template));
    expect(run()).toMatchObject({
      status: 0,
      stdout: `0 errors and 0 warnings in 1 file. Found 0 connectors. ${sentence}\n`,
    });
    expect(run('--format', 'json')).toMatchObject({ status: 0, stdout: '[]\n', stderr: `${sentence}\n` });
  });
});
