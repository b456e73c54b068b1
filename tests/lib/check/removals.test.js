import { removalsFrom, without } from '../../../scripts/corpus/removals';
import { att, queue, queuePolicy, ref, role, rule, templateOf } from '../../support/builders';
import { allow, contextOf, documentOf, inline } from '../../support/written-iam';

const SEND = 'sqs:SendMessage';
const by = (name) => ({ Principal: { Service: `${name}.amazonaws.com` } });
const roleFor = (service, ...statements) =>
  role({
    AssumeRolePolicyDocument: documentOf({ Effect: 'Allow', Action: 'sts:AssumeRole', ...by(service) }),
    Policies: inline(...statements),
  });

const RESOURCES = {
  Jobs: queue(),
  Policy: queuePolicy([ref('Jobs')], [allow(SEND, '*', by('sns')), allow(SEND, '*', by('apigateway'))]),
  Rule: rule({ Targets: [{ Id: 'one', Arn: att('Jobs'), RoleArn: att('Sender') }] }),
  Sender: roleFor('events', allow(SEND), allow('xray:PutTraceSegments')),
  Unused: roleFor('events', allow(SEND)),
};

test('the measurement removes only the grants that wiring is likely to need, one at a time', () => {
  const removals = removalsFrom(contextOf(RESOURCES));
  expect(removals.map(({ name }) => name)).toEqual(['Sender sqs', 'Jobs sns.amazonaws.com']);

  expect(without(removals[0], templateOf(RESOURCES)).Resources).toEqual({
    ...RESOURCES,
    Sender: roleFor('events', ref('AWS::NoValue'), allow('xray:PutTraceSegments')),
  });
});
