import { pathToFileURL } from 'node:url';
import * as b from '../support/builders';
import { command, scratchFolder } from '../support/command';

const { save } = scratchFolder();
const MISTAKES = save(
  'mistakes.yaml',
  `Transform: ConnectorMacro
Resources:
  Worker:
    Type: AWS::IAM::Role
    Connectors:
      Ordres: [Read]
      Orders: [Raed]
  Orders: {Type: AWS::DynamoDB::Table, Connectors: {Jobs: [Write]}}
  Jobs: {Type: AWS::SQS::Queue}`,
);
const clean = {
  Transform: 'ConnectorMacro',
  Resources: { Role: b.role(), News: b.topic(), Link: b.connector('Role', 'News') },
};
const doubtful = {
  Transform: 'ConnectorMacro',
  Resources: { News: b.topic(), Link: b.connector('News', { Type: 'AWS::SQS::Queue', Name: 'legacy' }) },
};

test('shows each mistake at its place, with its line and its fix, and no colour in a pipe', () => {
  const { status, stdout, stderr } = command(['check', save('clean.json', clean), MISTAKES]);
  expect([status, stdout]).toEqual([1, '3 errors and 0 warnings in 2 files. Found 4 connectors.\n']);
  expect(stderr.split('\n').slice(0, 4)).toEqual([
    `${MISTAKES}:6:7: error [unknown-resource] WorkerOrdres: The template has no resource "Ordres".`,
    '  6 |       Ordres: [Read]',
    '    |       ^',
    expect.stringMatching(/^ {2}fix: Did you mean Orders\?/),
  ]);
});

test('a warning passes, unless FailOnWarnings is set', () => {
  expect(command(['check', save('lax.json', doubtful)])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('warning [outside-policy-replaced]'),
  });
  expect(
    command(['check', save('strict.json', { ...doubtful, Metadata: { ConnectorMacro: { FailOnWarnings: true } } })])
      .status,
  ).toBe(1);
});

test('--strict fails on a warning', () => {
  const statuses = [clean, doubtful].map(
    (template) => command(['check', '-', '--strict'], JSON.stringify(template)).status,
  );
  expect(statuses).toEqual([0, 1]);
});

test.each([
  [{ Resources: {} }, '0 connectors'],
  [
    { Transform: 'ConnectorMacro', Resources: { Worker: { Type: 'AWS::Lambda::Function', Connectors: {} } } },
    '0 connectors, 1 made role, 1 inferred grant',
  ],
  [
    {
      Transform: 'AWS::Serverless-2016-10-31',
      Resources: { Worker: b.samFunction(), News: b.topic(), Link: b.connector('Worker', 'News') },
    },
    '1 connector (1 left to SAM)',
  ],
])('says what it found: %#', (template, found) => {
  expect(command(['check', '-'], JSON.stringify(template)).stdout).toBe(
    `0 errors and 0 warnings in 1 file. Found ${found}.\n`,
  );
});

test.each([
  ['', 'The template is empty.'],
  ['resources: {}', 'Write Resources: in place of "resources".'],
  ['service: shop\nprovider: {name: aws}', 'the Serverless Framework'],
])('%j is no template', (text, cause) => {
  expect(command(['check', '-'], text)).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
});

test('--format json goes on past a file that cannot be parsed', () => {
  const late = save('late.yaml', 'Transform: [AWS::Serverless-2016-10-31, ConnectorMacro]\nResources: {}');
  const { stdout } = command(['check', save('twice.yaml', 'a: 1\na: 2'), late, '--format', 'json']);
  expect(JSON.parse(stdout)).toMatchObject([
    { code: 'invalid-document', line: 2, column: 1 },
    { code: 'transform-order', file: late, line: 1 },
  ]);
});

test("a slip in the macro's name is warned of", () => {
  expect(command(['check', '-'], 'Transform: connectormacro\nResources: {}').stderr).toContain(
    'Did you mean ConnectorMacro?',
  );
});

test('--format sarif', () => {
  const [{ results, tool }] = JSON.parse(command(['check', MISTAKES, '--format', 'sarif']).stdout).runs;
  expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual([
    'unknown-resource',
    'invalid-permission',
    'unsupported-pair',
  ]);
  expect(results[0]).toMatchObject({
    level: 'error',
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: pathToFileURL(MISTAKES).href },
          region: { startLine: 6, startColumn: 7 },
        },
      },
    ],
  });
});

test('a mistake in the custom profiles is shown in that file', () => {
  const profiles = save('profiles.yaml', 'version: 1\nknids: []');
  expect(command(['check', MISTAKES, '--profiles', profiles])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`${profiles}:2:1: error [invalid-profiles]`),
  });
});

test('text from the file cannot steer the terminal', () => {
  const { stderr } = command(
    ['check', '-'],
    'Resources:\n  A: {Type: X, Connectors: {"\\e[2J\u202e": [Read]}} # \x1b[2J',
  );
  expect(stderr).toContain('\\u001b[2J');
  expect([...'\x1b\u202e'].filter((character) => stderr.includes(character))).toEqual([]);
});

describe('a fix is not shown for text that other resources share', () => {
  const fixesIn = (text) =>
    JSON.parse(command(['check', save('shared.yaml', text), '--format', 'json']).stdout).map(({ fix }) => fix);
  const withAdminTrust = (trust) => `Resources:
  Role:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument: &trust
        Statement: [{Effect: Allow, Principal: {Service: lambda.amazonaws.com}, Action: 'sts:AssumeRole'}]
      ManagedPolicyArns: ['arn:aws:iam::aws:policy/AmazonSQSFullAccess']
  Admin: {Type: AWS::IAM::Role, Properties: {AssumeRolePolicyDocument: ${trust}}}
  Flow:
    Type: AWS::StepFunctions::StateMachine
    Properties:
      RoleArn: !GetAtt Role.Arn
      Definition:
        StartAt: Send
        States: {Send: {Type: Task, Resource: 'arn:aws:states:::sqs:sendMessage', Parameters: {QueueUrl: !Ref Jobs}, End: true}}
  Jobs: {Type: AWS::SQS::Queue}`;

  test('under an anchor that has an alias', () => {
    expect(fixesIn(withAdminTrust('*trust'))).toEqual([expect.stringMatching(/No edit is shown.*YAML anchor/)]);
    expect(fixesIn(withAdminTrust('{Statement: []}'))).toEqual([expect.stringMatching(/^Add to the AssumeRole/)]);
  });

  test('in a loop', () => {
    const fixes = fixesIn(`Transform: AWS::LanguageExtensions
Resources:
  Jobs: {Type: AWS::SQS::Queue}
  Fn::ForEach::Rules:
    - Name
    - [Daily]
    - Rule\${Name}: {Type: AWS::Events::Rule, Properties: {Targets: [{Id: a, Arn: !GetAtt Jobs.Arn}]}}`);
    expect(fixes).toEqual([expect.stringMatching(/^Add to Resources: JobsPolicy/)]);
  });
});

test('reads the IAM in a file that holds resources alone, and warns at the right line', () => {
  const file = save(
    'resources.yaml',
    `Role:
  Type: AWS::IAM::Role
  Properties:
    AssumeRolePolicyDocument: {Statement: {Effect: Allow, Action: 'sts:AssumeRole', Principal: {Service: lambda.amazonaws.com}}}
    ManagedPolicyArns: ['arn:aws:iam::aws:policy/service-role/AWSLambdaBasicExecutionRole']
Worker:
  Type: AWS::Lambda::Function
  Properties:
    Role: !GetAtt Role.Arn
    TracingConfig: {Mode: Active}`,
  );
  const { stdout, stderr } = command(['check', file]);
  expect(stdout).toContain('0 errors and 1 warning');
  expect(stderr).toMatch(/resources.yaml:10:\d+: warning \[missing-access\] .*xray:/);
});
