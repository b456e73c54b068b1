import { spawnSync } from 'node:child_process';
import fs, {
  chmodSync,
  chownSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { join } from 'node:path';
import { readInput } from '../../cli/read-input';
import { writeTemplate } from '../../cli/write-output';
import * as b from '../support/builders';
import { BINARY, scratchFolder } from '../support/command';

const { folder, save } = scratchFolder();
const at = (name) => join(folder, name);
const read = (name) => readFileSync(at(name), 'utf8');
const onLinux = process.platform === 'linux' ? test : test.skip;
const asRoot = process.getuid?.() === 0 ? test : test.skip;

/** Runs a line of shell in the scratch folder, where `cm` is the command. */
function shell(line) {
  const script = `set -o pipefail; cm() { "${process.execPath}" "${BINARY}" "$@"; }; ${line}`;
  return spawnSync('bash', ['-c', script], { cwd: folder, encoding: 'utf8' });
}

const Statement = [{ Effect: 'Allow', Action: 'sqs:SendMessage', Resource: b.att('Jobs') }];
const Jobs = { Type: 'AWS::SQS::Queue' };
const TEMPLATE = {
  Resources: { Jobs, Role: b.role({ Policies: [{ PolicyName: 'send', PolicyDocument: { Statement } }] }) },
};
const queues = (count, more) => b.times(count, (index) => ({ [`Queue${index}`]: { ...Jobs, ...more } }));

beforeEach(() => {
  jest.restoreAllMocks();
  for (const name of readdirSync(folder)) rmSync(at(name), { recursive: true });
  save('t.json', TEMPLATE);
  save('large.json', { Resources: queues(300, { Metadata: { Text: 'x'.repeat(1000) } }) });
  save('warns.json', { Resources: queues(50, { Connector: {} }) });
  save('event.json', { requestId: '1', fragment: TEMPLATE });
});

describe('output that is cut short', () => {
  test.each(['transform large.json', 'adopt large.json', 'event large.json', 'check warns.json --format json', 'list'])(
    '%s fails at a limit on file size',
    (call) => {
      expect(shell(`ulimit -f 1; cm ${call} > out`)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('cannot write standard output: it is over the limit on the size of a file'),
      });
    },
  );

  onLinux.each([
    ...['transform', 'check', 'explain', 'graph', 'diff t.json', 'adopt', 'event'].map((name) => `${name} t.json`),
    'invoke event.json',
    'list',
    '--help',
    'check --help',
    '--version',
  ])('%s fails on a full disk', (call) => {
    expect(shell(`cm ${call} > /dev/full`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('cannot write standard output: the disk is full'),
    });
  });

  onLinux.each([
    'ulimit -f 1; cm check warns.json 2> out',
    'cm check warns.json 2> /dev/full',
    'cm adopt t.json 2> /dev/full',
    'cm invoke event.json 2> /dev/full',
    'cm check t.json -o /dev/full',
  ])('%s fails', (line) => {
    expect(shell(line).status).toBe(2);
  });

  test('-o leaves the old file, and no other', () => {
    save('out.json', 'old');
    const before = readdirSync(folder);
    expect(shell('ulimit -f 1; cm transform large.json -o out.json').status).toBe(2);
    expect([read('out.json'), readdirSync(folder)]).toEqual(['old', before]);
  });

  test.each(['', '-o /dev/stdout'])('a reader that leaves early is no failure %s', (flags) => {
    expect(shell(`cm event large.json ${flags} | head -c 1`)).toMatchObject({ status: 0, stdout: '{', stderr: '' });
  });

  test('a slow reader gets all of it', () => {
    const { stdout } = shell('cm event large.json | { sleep 1; cat; }');
    expect(JSON.parse(stdout).fragment).toEqual(JSON.parse(read('large.json')));
  });
});

describe('an input is not written over', () => {
  function expectRefusal(line, input) {
    const before = read(input);
    expect(shell(line)).toMatchObject({ status: 2, stderr: expect.stringContaining('it is the input') });
    expect(read(input)).toBe(before);
  }

  test.each([
    'check t.json -o t.json',
    'check large.json t.json -o t.json',
    'explain t.json -o t.json',
    'graph t.json --format dot -o t.json',
    'diff t.json large.json -o t.json',
    'diff large.json t.json -o t.json',
    'event t.json -o t.json',
    'invoke t.json -o t.json',
    'check t.json -o "$PWD/./t.json"',
    'check t.json -o soft.json',
    'check soft.json -o t.json',
    'check t.json -o hard.json',
    'check - -o t.json < t.json',
    'check t.json >> t.json',
    'transform t.json -o /dev/stdout >> t.json',
    'check t.json --profiles warns.json -o t.json',
    'transform large.json --document s3://code/flow=t.json -o t.json',
  ])('%s', (call) => {
    symlinkSync('t.json', at('soft.json'));
    linkSync(at('t.json'), at('hard.json'));
    expectRefusal(`cm ${call}`, 't.json');
  });

  test.each(['check', 'transform'].flatMap((name) => ['profiles', 'part', 'flow'].map((input) => [name, input])))(
    '%s keeps %s.json',
    (name, input) => {
      save('profiles.json', { version: 1 });
      save('part.json', { Jobs });
      save('flow.json', { StartAt: 'End', States: { End: { Type: 'Succeed' } } });
      const Flow = { Type: 'AWS::StepFunctions::StateMachine', Properties: { DefinitionS3Location: 'flow.json' } };
      save('whole.json', {
        Transform: 'ConnectorMacro',
        Metadata: { ConnectorMacro: { Infer: true } },
        Resources: { 'Fn::Transform': { Name: 'AWS::Include', Parameters: { Location: 'part.json' } }, Flow },
      });
      expectRefusal(`cm ${name} whole.json --profiles profiles.json -o ${input}.json`, `${input}.json`);
    },
  );
});

describe('a template that replaces its source', () => {
  const CALLS = ['adopt t.json --write', 'adopt t.json -o t.json', 'transform t.json -o ./t.json'];

  test.each(CALLS)('%s writes what it would print, and keeps the mode', (call) => {
    const printed = shell(`cm ${call.split(' ')[0]} t.json`).stdout;
    chmodSync(at('t.json'), 0o664);
    expect(shell(`umask 077; cm ${call}`).status).toBe(0);
    expect([read('t.json'), statSync(at('t.json')).mode & 0o777]).toEqual([printed, 0o664]);
  });

  test.each(CALLS)('%s refuses a read-only file', (call) => {
    chmodSync(at('t.json'), 0o444);
    expect(shell(`cm ${call}`)).toMatchObject({ status: 2, stderr: expect.stringContaining('it is read-only') });
    expect(JSON.parse(read('t.json'))).toEqual(TEMPLATE);
  });

  asRoot('keeps its owner', () => {
    chownSync(at('t.json'), 1234, 5678);
    shell('cm adopt t.json --write');
    expect(read('t.json')).toContain('Connectors');
    expect(statSync(at('t.json'))).toMatchObject({ uid: 1234, gid: 5678 });
  });

  test('--write refuses a pipe', () => {
    expect(shell('cm adopt <(cat t.json) --write').stderr).toContain('--write cannot replace /dev/fd/');
  });

  test.each([
    ['edited', () => save('t.json', 'edited'), ['edited']],
    ['saved anew', () => fs.renameSync(save('new', 'edited'), at('t.json')), ['edited']],
    ['deleted', () => rmSync(at('t.json')), []],
  ])('is refused if the file was %s meanwhile', async (_, change, left) => {
    await readInput(at('t.json'));
    change();
    expect(() => writeTemplate('result', at('t.json'), at('t.json'))).toThrow('it has changed since it was read');
    expect(
      readdirSync(folder)
        .filter((name) => /^(t\.json|\.)/.test(name))
        .map(read),
    ).toEqual(left);
  });

  test('is on disk before it takes the name', async () => {
    await readInput(at('t.json'));
    const whenSynced = [];
    jest.spyOn(fs, 'fsyncSync').mockImplementation((descriptor) => {
      whenSynced.push(fs.fstatSync(descriptor).size, JSON.parse(read('t.json')));
    });
    writeTemplate('result', at('t.json'), at('t.json'));
    expect([whenSynced, read('t.json')]).toEqual([['result'.length, TEMPLATE], 'result']);
  });
});

describe('-o', () => {
  const SUMMARY = '0 errors and 0 warnings in 1 file. Found 0 connectors.\n';

  onLinux.each([
    ['/dev/stdout', 1],
    ['/dev/stderr', 2],
    ['/dev/fd/3', 3],
    ['/proc/self/fd/3', 3],
    ['/proc/$$/fd/3', 3],
    ['link', 1],
  ])('%s appends', (output, descriptor) => {
    symlinkSync('/dev/stdout', at('link'));
    save('log', 'before\n');
    shell(`exec ${descriptor}>> log; cm check t.json -o ${output}; echo after >&${descriptor}`);
    expect(read('log')).toBe(`before\n${SUMMARY}after\n`);
  });

  onLinux('a descriptor has no folder, so paths stay as written', () => {
    save('app.json', { Resources: { Worker: b.samFunction({ CodeUri: 'src' }) } });
    shell('cm transform app.json -o /proc/self/fd/1 > out');
    expect(JSON.parse(read('out')).Resources.Worker.Properties.CodeUri).toBe('src');
  });

  test('a link stays a link, also to a file that is yet to be made', () => {
    symlinkSync('report', at('link'));
    shell('cm check t.json -o link');
    expect([lstatSync(at('link')).isSymbolicLink(), read('report')]).toEqual([true, SUMMARY]);
  });
});
