import { TextDraft } from '../../../documents/edit/text-draft';
import { adoptTemplate } from '../../../lib/inspect/adopt/adopt-template';
import { adopted, allow, roleFor, workerWith } from '../../support/adopted';
import * as b from '../../support/builders';

const { att, sub } = b;

/** Three resources, with one statement that converts and one that only the judge finds out. */
const application = (n) => ({
  [`Files${n}`]: b.bucket(),
  [`Role${n}`]: roleFor('lambda', [
    allow('s3:ListBucket', att(`Files${n}`)),
    allow('s3:GetObject', sub(`\${Files${n}.Arn}/*.txt`)),
  ]),
  [`Worker${n}`]: b.lambda({ Role: att(`Role${n}`) }),
});

function trialsFor(count) {
  let trials = 0;
  const draft = new TextDraft(JSON.stringify(b.templateOf(b.times(count, application)), null, 2));
  const { report } = adoptTemplate(draft, { onTrial: () => trials++ });
  expect(report.converted).toBe(count);
  expect(report.left).toHaveLength(count);
  return trials;
}

test('forty parts that are backed out take no more trials than one', () => {
  expect(trialsFor(40)).toBe(trialsFor(1));
});

test('room is left below the 500 resources, and the parts that stay say so', () => {
  const { deployed, converted, reasons } = adopted(b.times(140, application));

  expect(Object.keys(deployed).length).toBeLessThanOrEqual(450);
  expect(converted).toBeGreaterThan(10);
  expect(reasons.filter((why) => why.includes('450'))).not.toEqual([]);
});

describe('the summary', () => {
  const flow = (statements) => ({
    Jobs: b.queue(),
    Role: roleFor('states', statements),
    Flow: b.stateMachine({
      Definition: {
        StartAt: 'Send',
        States: {
          Send: {
            Type: 'Task',
            Resource: 'arn:aws:states:::sqs:sendMessage',
            Parameters: { QueueUrl: b.ref('Jobs') },
            End: true,
          },
        },
      },
    }),
  });
  const ofPolicies = (listed) => listed.filter(({ via }) => via !== 'trust policy').flatMap(({ actions }) => actions);

  test('parts what is lost altogether from what is confined', () => {
    const { lost, confined } = adopted(flow([allow('sqs:SendMessage sqs:PurgeQueue', '*')]), { narrow: true });
    expect([ofPolicies(lost), ofPolicies(confined)]).toEqual([['sqs:PurgeQueue'], ['sqs:SendMessage']]);
  });

  test('counts no other spelling, and no action that IAM lacks, as a loss', () => {
    const arn = sub('arn:${AWS::Partition}:sqs:${AWS::Region}:${AWS::AccountId}:${Jobs.QueueName}');
    const result = adopted(flow([allow('SQS:sendmessage sqs:SendMessageBatch', arn)]), { narrow: true });

    expect(result).toMatchObject({ converted: 1, narrowed: 0, idle: [{ actions: ['sqs:SendMessageBatch'] }] });
    expect(ofPolicies(result.dropped)).toEqual([]);
  });

  test('counts a wildcard that is written out as no loss', () => {
    const result = adopted(
      { Jobs: b.queue(), ...workerWith([allow('sqs:SendMessage*', att('Jobs'))]) },
      { narrow: true },
    );
    expect(result).toMatchObject({ narrowed: 0, writtenOut: [{ actions: ['sqs:SendMessage*'] }] });
    expect(ofPolicies(result.dropped)).toEqual([]);
  });

  test('says what the deployer now needs', () => {
    const { notes } = adopted(application(0));
    expect(notes).toEqual(
      expect.arrayContaining([expect.stringContaining('needs the macro'), expect.stringContaining('1 managed policy')]),
    );
  });
});
