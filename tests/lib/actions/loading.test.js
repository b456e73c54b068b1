import { spawnSync } from 'node:child_process';
import * as b from '../../support/builders';
import { eventOf } from '../../support/macro';

const LIST_DATA = `
  require('./dist/lambda/index.js').handler(JSON.parse(process.argv[1])).then(({ status }) => {
    const files = Object.keys(require.cache).filter((file) => file.endsWith('.json'));
    console.error(JSON.stringify({ status, files: files.map((file) => require('node:path').basename(file)) }));
  });`;

/** The files of derived data that the deployed bundle has read after one call, in a process of its own. */
function loadedFor(Resources, params) {
  const event = JSON.stringify(eventOf({ Resources }, params));
  const { stderr } = spawnSync(process.execPath, ['-e', LIST_DATA, event], { encoding: 'utf8', env: process.env });
  const { status, files } = JSON.parse(stderr);
  expect(status).toBe('success');
  return files;
}

const base = { ...b.WORKER, Orders: b.table(), Jobs: b.queue(), Files: b.bucket(), Placed: b.topic() };

test('named permissions, pushes, made roles and inference load none of the derived data', () => {
  const resources = {
    ...base,
    Job: b.lambda({ Role: undefined }, { Connectors: { Orders: ['Read'], Files: ['Put'] } }),
    Poller: b.mapping({ EventSourceArn: b.att('Jobs') }),
    Odd: { Type: 'AWS::Timestream::Table' },
    Feed: b.connector('Placed', 'Jobs'),
    Far: b.connector('Worker', [{ Arn: b.arn('sqs', 'far') }, { Type: 'AWS::SNS::Topic', Name: 'far' }]),
  };
  expect(loadedFor(resources, { Infer: true })).toEqual([]);
});

test('an exact action loads the actions, and an unlisted holder the holders', () => {
  expect(loadedFor({ ...base, Link: b.connector('Worker', 'Orders', 'GetItem') })).toEqual(['exact-actions.json']);

  const Notebook = { Type: 'AWS::SageMaker::NotebookInstance', Properties: { RoleArn: b.att('Role') } };
  expect(loadedFor({ ...base, Notebook, Link: b.connector('Notebook', 'Orders') })).toEqual(['role-holders.json']);
});
