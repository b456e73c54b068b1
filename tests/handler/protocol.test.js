import { readdirSync, readFileSync } from 'node:fs';
import { createHandler } from '../../handler/create-handler';
import * as b from '../support/builders';
import { call, eventOf } from '../support/macro';

test.each(readdirSync('events'))('the bundle answers %s', async (name) => {
  const event = JSON.parse(readFileSync(`events/${name}`, 'utf8'));
  const { response } = await call(event);
  const fails = name === 'mistakes.json';
  expect(response).toMatchObject({ requestId: event.requestId, status: fails ? 'failure' : 'success' });
  expect(Object.keys(response)).toEqual(['requestId', 'status', 'fragment', ...(fails ? ['errorMessage'] : [])]);
  expect(/"Connectors"|Serverless::Connector/.test(JSON.stringify(response.fragment))).toBe(fails);
});

test.each([
  undefined,
  null,
  'text',
  [],
  {},
  { ...eventOf({}), region: 7 },
  { ...eventOf({}), templateParameterValues: [] },
])('the event %j gets a failure', async (event) => {
  const { response } = await call(event);
  expect(response).toMatchObject({
    status: 'failure',
    fragment: {},
    errorMessage: expect.stringContaining('[invalid-event]'),
  });
});

test('a call logs one line, with nothing from the template or its parameters', async () => {
  const Resources = { Hush: b.topic(), Quiet: b.connector('Hush', { Type: 'AWS::SQS::Queue', Name: b.ref('Given') }) };
  const { log } = await call(eventOf({ Resources }, {}, { Given: 's3cret' }));
  const line = {
    level: 'WARN',
    requestId: 'request-1',
    status: 'success',
    connectors: 1,
    generated: 1,
    codes: { 'outside-policy-replaced': 1 },
  };
  expect(log.map((text) => JSON.parse(text))).toEqual([{ ...line, durationMs: expect.any(Number) }]);
});

test("an internal error is a failure, logged without the error's message", async () => {
  const { response, log } = await call(
    eventOf({}),
    createHandler({ catalog: () => Promise.reject(new TypeError('s3cret\nlines')) }),
  );
  expect(response.errorMessage).toContain('[internal-error]');
  expect(JSON.parse(log[0]).fault).toMatch(/^TypeError at /);
  expect(log[0] + response.errorMessage).not.toMatch(/s3cret|lines/);
});

test("the bundle keeps the source's names, so that a logged fault can be found", () => {
  expect(readFileSync('dist/lambda/index.js', 'utf8')).toContain('function readFragment(');
});
