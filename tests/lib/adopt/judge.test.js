import { effectsOf } from '../../../lib/inspect/edit/effects';
import { judge } from '../../../lib/inspect/edit/judge';
import { allow, workerWith } from '../../support/adopted';
import * as b from '../../support/builders';
import { deployed } from '../../support/deployed';

const targets = { Jobs: b.queue(), Other: b.queue() };
const before = { ...targets, ...workerWith([allow('sqs:SendMessage sqs:PurgeQueue', b.att('Jobs'))]) };
const BOTH = ['SendMessage', 'PurgeQueue'];

function verdictOn(after, drops = []) {
  const objections = judge(deployed(before), after, {
    mayLose: ({ action }) => drops.includes(action),
    mayGain: () => false,
  });
  return { ...effectsOf(deployed(before), after), why: objections.map(({ why }) => why).join('; ') };
}

function check(Connectors, { properties, DependsOn = ['WorkerJobs'], drops = [] } = {}) {
  const Worker = b.lambda(properties, { Connectors, DependsOn });
  const after = deployed({ ...targets, ...workerWith([]), Worker });
  return verdictOn(after, drops);
}

test('passes the same access', () => {
  expect(check({ Jobs: BOTH })).toMatchObject({ lost: [], gained: [], why: '' });
});

test('refuses an action that is lost, unless it is listed', () => {
  expect(check({ Jobs: ['SendMessage'] }).why).toContain('would not allow sqs:PurgeQueue');

  const drops = ['sqs:PurgeQueue'];
  expect(check({ Jobs: ['SendMessage'] }, { drops })).toMatchObject({ lost: [{ action: 'sqs:PurgeQueue' }], why: '' });
});

test('refuses an action or a resource that is gained', () => {
  expect(check({ Jobs: [...BOTH, 'DeleteQueue'] }).why).toContain('would also allow sqs:DeleteQueue');
  expect(check({ Jobs: BOTH, Other: ['SendMessage'] }).why).toContain('on ${Other.Arn}');
});

test('refuses a change to anything but IAM', () => {
  expect(check({ Jobs: BOTH }, { properties: { Timeout: 1 } }).why).toBe('Worker would change');
});

test('refuses access that comes later than it did', () => {
  expect(check({ Jobs: BOTH }, { DependsOn: [] }).why).toBe(
    'Worker could no longer wait for WorkerJobsPolicy; Worker could no longer wait for Jobs',
  );
});

test('tells a role of the template from an outside one that is named like its logical ID', () => {
  const Link = b.connector({ Type: 'AWS::Lambda::Function', RoleName: 'Role' }, 'Jobs', BOTH.join(' '));
  const after = deployed({ ...targets, ...workerWith([]), Link });
  expect(verdictOn(after).why).toContain('would not allow');
});

test('refuses to leave a policy empty, though all of its access may go', () => {
  const withStatements = (...statements) => deployed({ ...targets, Open: b.queuePolicy([b.ref('Jobs')], statements) });
  const statement = allow('sqs:SendMessage', b.att('Jobs'), { Principal: { Service: 'sns.amazonaws.com' } });

  const objections = judge(withStatements(statement), withStatements(), { mayLose: () => true, mayGain: () => false });
  expect(objections.map(({ why }) => why)).toEqual(['Open would be left with no statement, which AWS refuses']);
});
