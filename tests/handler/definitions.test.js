import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { GetObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { mockClient } from 'aws-sdk-client-mock';
import { handler } from '../../handler';
import * as b from '../support/builders';
import { scratchFolder } from '../support/command';
import { call, eventOf } from '../support/macro';
import { flowOf, machine, task } from '../support/state-machines';

const YAML = `StartAt: Save
States:
  Save: {Type: Task, Resource: "arn:aws:states:::dynamodb:putItem", Parameters: {TableName: "\${Table}"}, End: true}`;

const flowAt = (DefinitionS3Location) =>
  machine({ DefinitionS3Location, DefinitionSubstitutions: { Table: b.ref('Orders') } });
const templateWith = (machines) => ({
  Metadata: { ConnectorMacro: { Infer: true } },
  Resources: { Orders: b.table(), ...machines },
});
const eventFor = (location) =>
  eventOf(templateWith({ Flow: flowAt({ Bucket: 'code', Key: 'flow.yaml', ...location }) }));
const outcomeOf = ({ errorMessage, fragment }) =>
  errorMessage ?? fragment.Resources.FlowToOrdersInferredPolicy.Properties.PolicyDocument.Statement[0].Action[0];

describe('with a mocked S3', () => {
  let s3;
  const object = (text) => ({ Body: Readable.from([Buffer.from(text)]) });
  const deploy = async (event = eventFor()) => outcomeOf((await call(event, handler)).response);
  const manyFlows = (count) =>
    eventOf(
      templateWith(
        b.times(count, (index) => ({ [`Flow${index || ''}`]: flowAt({ Bucket: 'code', Key: `${index}` }) })),
      ),
    );

  beforeEach(() => {
    s3 = mockClient(S3Client);
    s3.on(GetObjectCommand).callsFake(() => object(YAML));
    process.env.DEFINITION_BUCKETS = 'other,code';
  });
  afterEach(() => {
    s3.restore();
    jest.useRealTimers();
  });

  test('the version is asked for, and each file once', async () => {
    const location = { Bucket: 'code', Key: 'flow.yaml', Version: 'v7' };
    expect(await deploy(eventOf(templateWith({ Flow: flowAt(location), Twin: flowAt(location) })))).toBe(
      'dynamodb:PutItem',
    );
    expect(s3.calls().map(({ args }) => args[0].input)).toEqual([
      { Bucket: 'code', Key: 'flow.yaml', VersionId: 'v7' },
    ]);
  });

  test.each(['', 'other', 'code-eu', 'cod'])('no bucket is read but those of %j', async (buckets) => {
    process.env.DEFINITION_BUCKETS = buckets;
    expect(await deploy()).toMatch(/cannot-infer.*DefinitionBuckets/);
    expect(s3.calls()).toHaveLength(0);
  });

  test('nothing is read for a machine whose access is not inferred', async () => {
    const Flow = b.stateMachine(
      { DefinitionS3Location: { Bucket: 'code', Key: 'a' } },
      { Connectors: { Orders: ['Read'] } },
    );
    const { response } = await call(eventOf({ Resources: { Role: b.role(), Orders: b.table(), Flow } }), handler);
    expect([response.status, s3.calls()]).toEqual(['success', []]);
  });

  test.each([
    ['password: s3cret', /invalid-definition/],
    ['s3cret: 1\n  s3cret: [', /cannot be parsed/],
    ['{"s3cret": s3cret}', /cannot be parsed/],
    ['a: *s3cret', /cannot be parsed/],
  ])('a file that is no definition is not quoted: %j', async (text, expected) => {
    s3.on(GetObjectCommand).callsFake(() => object(text));
    const { response, log } = await call(eventFor(), handler);
    expect(response.errorMessage).toMatch(expected);
    expect(JSON.stringify([response, log])).not.toContain('s3cret');
  });

  test('size and count are bounded', async () => {
    expect(await deploy(manyFlows(101))).toContain('over the limit of 100 files');
    expect(s3.calls()).toHaveLength(0);

    s3.on(GetObjectCommand).callsFake(() => object('#'.repeat(2_000_001)));
    expect(await deploy()).toContain('size limit of 2,000,000 bytes');

    s3.on(GetObjectCommand).callsFake(() => object('#'.repeat(1_000_000)));
    expect(await deploy(manyFlows(100))).toContain('size limit of 10,000,000 bytes');
    expect(s3.calls().length).toBeLessThan(25);
  });

  test('time is bounded, for each file and for all', async () => {
    jest.useFakeTimers();
    s3.on(GetObjectCommand).callsFake(() => new Promise(() => {}));
    const outcome = deploy(manyFlows(40));
    await jest.advanceTimersByTimeAsync(20_000);
    expect(await outcome).toMatch(/timed out after 5 seconds.*timed out after 15 seconds/s);
  });
});

/** Calls the built handler in a process of its own, and returns its responses and the files that it loaded. */
async function inNewProcess(events, env = {}) {
  const script = `(async () => {
    const responses = [];
    for (const event of ${JSON.stringify(events)}) responses.push(await require('./dist/lambda').handler(event));
    console.log(JSON.stringify({ responses, loaded: Object.keys(require.cache).map((file) => path.basename(file)) }));
  })()`;
  const { stdout } = await promisify(execFile)(process.execPath, ['-e', script], { env: { ...process.env, ...env } });
  return JSON.parse(stdout.trim().split('\n').at(-1));
}

describe('with the real SDK', () => {
  const requests = [];
  const ABANDONED = {
    '/code/large': (response) => response.end(Buffer.alloc(3_000_000)),
    '/code/growing': (response) => response.write(Buffer.alloc(3_000_000)),
    '/code/stalled': (response) => response.write('#'),
    '/code/cut': (response) => response.write('#', () => response.destroy()),
    '/code/corrupt': (response) => response.end(YAML),
  };
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
    requests.push(`${pathname} ${searchParams.get('versionId')}`);
    if (pathname === '/code/flow.yaml') response.end(YAML);
    else if (pathname === '/code/endless') response.write(Buffer.alloc(3_000_000));
    else if (pathname in ABANDONED) ABANDONED[pathname](response.setHeader('x-amz-checksum-crc32', 'AAAAAA=='));
    else response.writeHead(403).end('<Error><Code>AccessDenied</Code></Error>');
  });
  const deploy = async (...events) => {
    const env = { AWS_ENDPOINT_URL: `http://127.0.0.1:${server.address().port}`, DEFINITION_BUCKETS: 'code' };
    return (await inNewProcess(events, env)).responses;
  };
  const { save } = scratchFolder();

  beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
  afterAll(() => server.close().closeAllConnections());

  test('the built handler reads a version, and stops at a refusal or a body with no end', async () => {
    const responses = await deploy(
      eventFor({ Version: 'v7' }),
      eventFor({ Key: 'denied' }),
      eventFor({ Key: 'endless' }),
    );
    expect(responses.map(outcomeOf)).toEqual([
      'dynamodb:PutItem',
      expect.stringContaining('access is denied'),
      expect.stringContaining('size limit'),
    ]);
    expect(requests).toEqual(['/code/flow.yaml v7', '/code/denied null', '/code/endless null']);
  });

  test.each([
    ['large', 'size limit'],
    ['growing', 'size limit'],
    ['stalled', 'timed out'],
    ['cut', 'the request failed'],
    ['corrupt', 'the request failed'],
  ])('the process outlives a %s object that has a checksum', async (Key, cause) => {
    const responses = await deploy(eventFor({ Key }), eventFor());
    expect(responses.map(outcomeOf)).toEqual([expect.stringContaining(cause), 'dynamodb:PutItem']);
  });

  test('the command gives for the local file what the macro gives for the uploaded one', async () => {
    save('flow.yaml', YAML);
    const file = save('template.json', JSON.stringify(templateWith({ Flow: flowAt('flow.yaml') })));
    const { stdout } = await promisify(execFile)(process.execPath, ['dist/cli/connector-macro.js', 'transform', file]);
    const [{ fragment }] = await deploy(eventFor());

    fragment.Resources.Flow.Properties.DefinitionS3Location = 'flow.yaml';
    expect(JSON.parse(stdout).Resources).toEqual(fragment.Resources);
  });
});

test('the built handler loads only what a template needs', async () => {
  const HEAVY = ['exact-actions.json', 'libraries.js'];
  const loadedFor = async (event, DEFINITION_BUCKETS = '') => {
    const { loaded } = await inNewProcess([event], { DEFINITION_BUCKETS });
    return HEAVY.filter((file) => loaded.includes(file));
  };
  const calling = (integration) => eventOf(templateWith({ Flow: flowOf(task(integration, { TableName: 'orders' })) }));

  expect(await loadedFor(require('../../events/plain-stack.json'))).toEqual([]);
  expect(await loadedFor(eventFor())).toEqual([]);
  expect(await loadedFor(calling('dynamodb:getItem'))).toEqual([]);
  expect(await loadedFor(calling('aws-sdk:dynamodb:describeTable'))).toEqual(['exact-actions.json']);
  expect(await loadedFor(eventFor(), 'code')).toEqual(['libraries.js']);
});
