import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as b from '../support/builders';
import { command, scratchFolder } from '../support/command';

const { folder, save } = scratchFolder();
const EMBEDDED = 'examples/embedded.yaml';

describe('explain', () => {
  test('says who may do what, through what, when, and why', () => {
    const { stdout } = command(['explain', EMBEDDED]);
    expect(stdout).toMatch(/Worker \(WorkerRole\) +Write +Alerts +IsProd +WorkerAlerts +WorkerAlertsPolicy/);
    expect(stdout).toContain('for   the key of the queue');
    expect(stdout).toContain('ordering: Poller waits for JobsWorkerPolicy');
    expect(command(['explain', 'examples/fn-transform.yaml']).stdout).toContain('packing: with 1 other grant');
  });

  test.each([
    ['Uploads', ['UploadsJobs', 'WorkerIncoming']],
    ['Key', ['UploadsJobs', 'JobsWorker']],
    ['WorkerOrders', ['WorkerOrders']],
    ['Poller', []],
  ])('%s selects its grants', (id, connectors) => {
    expect(
      JSON.parse(command(['explain', EMBEDDED, id, '--format', 'json']).stdout).map(({ connector }) => connector),
    ).toEqual(connectors);
  });
});

describe('graph', () => {
  const Name = '"]; n9 -> x <script>&amp;\\N|';
  const hostile = save('hostile.json', {
    Resources: { Role: b.role(), Link: b.connector('Role', { Type: 'AWS::SNS::Topic', Name }) },
  });

  test('Mermaid has labelled edges, dashed under a condition', () => {
    const { stdout } = command(['graph', EMBEDDED]);
    expect(stdout).toMatch(/^flowchart LR\n {2}n0\["Uploads<br>bucket"\]/);
    expect(stdout).toMatch(/-->\|"Read, Write"\|[\s\S]*-\.->\|"Write \(if IsProd\)"\|/);
  });

  test('names stay text in Mermaid, DOT and SVG', () => {
    expect(command(['graph', hostile]).stdout.split('\n')[2]).toMatch(/^ {2}n1\(\["[^"<>|\]\\]+<br>topic"\]\)$/);
    expect(command(['graph', hostile, '--format', 'dot']).stdout).toMatch(/^digraph/);
    const svg = command(['graph', hostile, '--format', 'svg']).stdout;
    expect(svg.match(/class="node"/g)).toHaveLength(2);
    expect(svg).toContain('&quot;]; n9 &#45;&gt; x &lt;script&gt;&amp;amp;\\N|');
  });

  test("the README's picture is current", () => {
    const file = join(folder, 'access.svg');
    command(['graph', EMBEDDED, '-o', file]);
    expect(readFileSync(file, 'utf8')).toBe(readFileSync('docs/access.svg', 'utf8'));
  });
});

describe('list', () => {
  test('shows all, or what concerns one type', () => {
    expect(command(['list']).stdout).toMatch(
      /AWS::Glue::Job[\s\S]*secretsmanager:GetSecretValue[\s\S]*as s3.amazonaws.com/,
    );
    const { stdout } = command(['list', 'AWS::SQS::Queue']);
    expect(stdout).toContain('Send: send messages');
    expect(stdout).not.toContain('dynamodb');
    expect(command(['list', 'AWS::Serverless::Function']).stdout).toContain(
      'AWS::DynamoDB::Table: Read, Write, Describe',
    );
  });

  test('includes custom profiles', () => {
    const { kinds } = JSON.parse(
      command(['list', 'workgroup', '--profiles', 'examples/custom-profiles/profiles.yaml', '--format', 'json']).stdout,
    );
    expect(kinds).toMatchObject([{ type: 'AWS::Athena::WorkGroup', permissions: [{ name: 'Query' }] }]);
  });
});
