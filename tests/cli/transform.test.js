import { spawnSync } from 'node:child_process';
import { lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { readDocument } from '../../documents/read-document';
import { version } from '../../package.json';
import * as b from '../support/builders';
import { BINARY, command, scratchFolder } from '../support/command';

const { folder, save } = scratchFolder();
const PLAIN = 'examples/plain-stack.yaml';
const asJson = (...args) => JSON.parse(command([...args, '--format', 'json']).stdout);

describe('transform', () => {
  test('prints the template in its own format, or in the one asked for', () => {
    const { stdout, stderr, status } = command(['transform', PLAIN]);
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain('- !Ref WorkerRole');
    expect(readDocument(Buffer.from(stdout)).value).toEqual(asJson('transform', PLAIN));
    expect(JSON.parse(command(['transform', '-'], '{"Resources": {}}').stdout)).toEqual({ Resources: {} });
  });

  test("removes the macro's call, whose parameters it uses, and keeps other transforms", () => {
    expect(asJson('transform', PLAIN)).not.toHaveProperty('Transform');
    expect(asJson('transform', 'examples/sam-stack.yaml').Transform).toBe('AWS::Serverless-2016-10-31');
    const ids = Object.keys(asJson('transform', 'examples/fn-transform.yaml').Resources);
    expect(ids.filter((id) => /Policy|Fn::/.test(id))).toEqual(['WorkerOrdersPolicy']);
    const renamed = save('renamed.json', {
      Transform: [{ Name: 'Ours', Parameters: { KeyAccess: 7 } }],
      Resources: {},
    });
    expect(command(['transform', renamed, '--macro-name', 'Ours']).stderr).toContain('invalid-option');
  });

  test('takes parameters and custom profiles', () => {
    const { Resources } = asJson(
      'transform',
      'examples/outside-resources.yaml',
      '--parameter',
      'RoleArn=arn:aws:iam::1:role/a/b/c=d',
    );
    expect(Resources.SummarizePolicy.Properties.Roles[0]['Fn::Select'][0]).toBe(3);
    const custom = ['transform', 'examples/custom-profiles/template.yaml'];
    expect(command(custom).status).toBe(1);
    expect(command([...custom, '--profiles', 'examples/custom-profiles/profiles.yaml']).stdout).toContain(
      'athena:StartQueryExecution',
    );
  });

  test('-o writes through a link, and leaves the file alone on an error', () => {
    const [target, link] = [save('out.yaml', 'before'), join(folder, 'link.yaml')];
    symlinkSync(target, link);
    expect(command(['transform', 'examples/mistakes.yaml', '-o', link])).toMatchObject({ status: 1, stdout: '' });
    expect(readFileSync(target, 'utf8')).toBe('before');
    expect(command(['transform', PLAIN, '-o', link])).toMatchObject({ status: 0, stdout: '' });
    expect(readFileSync(target, 'utf8')).toContain('JobsConnectorPolicy');
    expect([lstatSync(link).isSymbolicLink(), readdirSync(folder).filter((name) => name.endsWith('.tmp'))]).toEqual([
      true,
      [],
    ]);
  });

  test('a closed pipe is no error', () => {
    const large = save('large.json', { Resources: b.times(9000, (n) => ({ [`Topic${n}`]: b.topic() })) });
    const { status, stderr } = spawnSync(
      'bash',
      ['-o', 'pipefail', '-c', '"$0" "$1" transform "$2" | head -c 1', process.execPath, BINARY, large],
      { encoding: 'utf8' },
    );
    expect([status, stderr]).toEqual([0, '']);
  });
});

describe('event and invoke', () => {
  test("an event made from a template gets the handler's response, with the log on standard error", () => {
    const event = command(['event', 'examples/embedded.yaml', '-p', 'Stage=prod', '--region', 'eu-west-1']).stdout;
    expect(JSON.parse(event)).toMatchObject({ region: 'eu-west-1', templateParameterValues: { Stage: 'prod' } });
    const { stdout, stderr, status } = command(['invoke', '-'], event);
    expect([status, JSON.parse(stderr).connectors]).toEqual([0, 6]);
    expect(JSON.parse(stdout).fragment).toEqual(asJson('transform', 'examples/embedded.yaml'));
  });

  test('a failure is exit 1', () => {
    const { stdout, stderr, status } = command(['invoke', 'events/mistakes.json']);
    expect([status, JSON.parse(stdout).status]).toEqual([1, 'failure']);
    expect(stderr).toContain('Did you mean Orders?');
  });
});

test.each([
  [[], 'Usage'],
  [['transfrom'], 'Did you mean transform?'],
  [['transform'], 'missing required argument'],
  [['transform', 'gone.yaml'], 'cannot read gone.yaml: no such file'],
  [['transform', 'examples'], 'it is a directory'],
  [['transform', PLAIN, '--format', 'xml'], 'Allowed choices'],
  [['transform', PLAIN, '-p', 'Stage'], 'Name=Value'],
  [['transform', 'examples/embedded.yaml', '-p', 'Stge=prod'], 'did you mean Stage?'],
  [['transform', PLAIN, '-o', 'gone/out.yaml'], 'cannot write gone/out.yaml'],
  [['explain', PLAIN, 'Wroker'], 'did you mean Worker?'],
  [['list', 'AWS::SQS::Quue'], 'did you mean AWS::SQS::Queue?'],
])('the wrong call %j is exit 2, with no stack trace', (args, words) => {
  const { status, stdout, stderr } = command(args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(words);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('--version, and --help with examples', () => {
  expect(command(['--version']).stdout).toBe(`${version}\n`);
  for (const args of [['--help'], ['diff', '--help']])
    expect(command(args)).toMatchObject({ status: 0, stdout: expect.stringContaining('Examples:') });
});
