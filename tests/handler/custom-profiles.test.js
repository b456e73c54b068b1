import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { promisify } from 'node:util';
import { GetObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { mockClient } from 'aws-sdk-client-mock';
import { handler } from '../../handler';
import * as b from '../support/builders';
import { call, eventOf } from '../support/macro';

const PROFILES = readFileSync('examples/custom-profiles/profiles.yaml', 'utf8');
const EDITED = PROFILES.replace('CreateBackup', 'DescribeContinuousBackups');
const event = eventOf({
  Resources: { Role: b.role(), Orders: b.table(), Link: b.connector('Role', 'Orders', 'Backup') },
});
const outcomeOf = ({ errorMessage, fragment }) =>
  errorMessage ?? fragment.Resources.LinkPolicy.Properties.PolicyDocument.Statement[0].Action[0];

describe('with a mocked S3', () => {
  const s3 = mockClient(S3Client);
  const object = (text, ETag) => ({ ETag, Body: { transformToByteArray: async () => Buffer.from(text) } });
  const failure = (name, httpStatusCode) =>
    Object.assign(new Error('from S3'), { name, $metadata: { httpStatusCode } });
  const deploy = async () => outcomeOf((await call(event, handler)).response);
  let documents = 0;

  beforeEach(() => {
    s3.reset();
    process.env.CUSTOM_PROFILES_URI = `s3://team/profiles/${++documents}.yaml`;
  });
  afterEach(() => jest.useRealTimers());

  test('S3 is not asked unless a document is configured', async () => {
    process.env.CUSTOM_PROFILES_URI = '';
    expect(await deploy()).toContain('no permission "Backup"');
    expect(s3.calls()).toHaveLength(0);
  });

  test('the document is revalidated by ETag, so an edit shows in the next deployment', async () => {
    s3.on(GetObjectCommand)
      .resolvesOnce(object(PROFILES, '"1"'))
      .rejectsOnce(failure('304', 304))
      .resolvesOnce(object(EDITED, '"2"'));
    expect([await deploy(), await deploy(), await deploy()]).toEqual([
      'dynamodb:CreateBackup',
      'dynamodb:CreateBackup',
      'dynamodb:DescribeContinuousBackups',
    ]);
    const requests = s3.calls().map(({ args }) => args[0].input);
    expect(requests).toEqual(
      [undefined, '"1"', '"1"'].map((IfNoneMatch) => ({
        Bucket: 'team',
        Key: `profiles/${documents}.yaml`,
        IfNoneMatch,
      })),
    );
  });

  test.each([
    [(stub) => stub.rejects(failure('NoSuchKey', 404)), /profiles-unavailable.*does not exist/],
    [(stub) => stub.rejects(failure('AccessDenied', 403)), /profiles-unavailable.*access is denied/],
    [(stub) => stub.rejects(failure('SlowDown', 503)), /profiles-unavailable.*SlowDown/],
    [(stub) => stub.resolves({ ...object(''), ContentLength: 2e6 }), /profiles-unavailable.*size limit/],
    [(stub) => stub.resolves(object('version: 1\nversion: 1', '"2"')), /invalid-profiles.*line 2: Duplicate key/],
    [
      (stub) => stub.resolves(object(PROFILES.replace('Backup:', 'Read:'), '"2"')),
      /invalid-profiles.*line \d+: Read .* cannot be redefined/,
    ],
  ])('failure %# is reported, and the earlier document is not used in its place', async (arrange, expected) => {
    s3.on(GetObjectCommand).resolves(object(PROFILES, '"1"'));
    expect(await deploy()).toBe('dynamodb:CreateBackup');
    arrange(s3.on(GetObjectCommand));
    expect(await deploy()).toMatch(expected);
  });

  test('a body that stalls times out', async () => {
    jest.useFakeTimers();
    s3.on(GetObjectCommand).resolves({ Body: { transformToByteArray: () => new Promise(() => {}) } });
    const outcome = deploy();
    await jest.advanceTimersByTimeAsync(5000);
    expect(await outcome).toContain('timed out');
  });
});

test('the built handler reads, revalidates and misses the document with the real SDK', async () => {
  const answers = [[200, PROFILES], [304], [200, EDITED], [404, '<Error><Code>NoSuchKey</Code></Error>']];
  const requests = [];
  const server = createServer((request, response) => {
    const [status, body] = answers[requests.length];
    requests.push(`${request.url.split('?')[0]} ${request.headers['if-none-match']}`);
    response.writeHead(status, { ETag: `"${requests.length}"` }).end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const script = `(async () => {
    const responses = [];
    for (let call = 0; call < 4; call++) responses.push(await require('./dist/lambda').handler(${JSON.stringify(event)}));
    console.log(JSON.stringify(responses));
  })()`;
  const env = {
    ...process.env,
    AWS_ENDPOINT_URL: `http://127.0.0.1:${server.address().port}`,
    CUSTOM_PROFILES_URI: 's3://team/profiles.yaml',
  };
  const { stdout } = await promisify(execFile)(process.execPath, ['-e', script], { env }).finally(() => server.close());
  const outcomes = JSON.parse(stdout.trim().split('\n').at(-1)).map(outcomeOf);
  expect(outcomes).toEqual([
    'dynamodb:CreateBackup',
    'dynamodb:CreateBackup',
    'dynamodb:DescribeContinuousBackups',
    expect.stringContaining('NoSuchKey'),
  ]);
  expect(requests).toEqual([undefined, '"1"', '"1"', '"3"'].map((etag) => `/team/profiles.yaml ${etag}`));
});
