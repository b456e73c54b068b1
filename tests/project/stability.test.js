import { BUILT_IN } from '../../lib/catalog/built-in';
import * as b from '../support/builders';
import { expand } from '../support/macro';

// A change to these snapshots renames a resource or alters a grant in users' stacks. See docs/architecture.md.

test('every kind of generated logical ID', async () => {
  const { connector, iff, att } = b;
  const { template } = await expand(
    b.templateOf({
      ...b.WORKER,
      Other: b.role(),
      Busy: b.role(),
      Either: b.lambda({ Role: iff('A', att('Role'), att('Other')) }),
      News: b.topic({}, { Condition: 'B' }),
      Nightly: b.rule(),
      Roles: connector('Either', 'News'),
      Branches: connector('Worker', [iff('C', { Id: 'News' }, { Id: 'Either' })]),
      Outside: connector('Nightly', [
        { Type: 'AWS::SNS::Topic', Arn: b.imported('News') },
        { Arn: 'arn:aws:sns:eu-west-1:999999999999:far-news' },
        { Type: 'AWS::SQS::Queue', Name: iff('A', b.sub('${AWS::StackName}-jobs'), 'spare') },
      ]),
      ...b.times(60, (n) => ({ [`Table${n}`]: b.table(), [`Link${n}`]: connector('Busy', `Table${n}`, 'Read Write') })),
    }),
    { params: { KeepSamLogicalIds: true } },
  );
  const generated = Object.keys(template.Resources).filter((id) => template.Resources[id].Metadata);
  expect({ generated, conditions: Object.keys(template.Conditions) }).toMatchSnapshot();
});

test('every kind of logical ID that inference makes', async () => {
  const { att, ref } = b;
  const bare = b.ofType('AWS::Lambda::Function');
  const { template } = await expand(
    b.templateOf({
      Other: b.role(),
      Jobs: b.queue(),
      Worker: bare({ DeadLetterConfig: { TargetArn: b.arn('sqs', 'failed') } }),
      Either: bare({ Role: b.iff('A', att('Other')) }),
      Live: b.alias(),
      Poller: b.mapping({ EventSourceArn: att('Jobs') }),
      News: b.topic({ Subscription: [{ Protocol: 'lambda', Endpoint: ref('Live') }] }),
      Nightly: b.rule({
        Targets: [
          { Arn: att('Jobs') },
          { Arn: b.sub('${Worker.Arn}:live') },
          { Arn: b.arn('events', 'event-bus/far') },
        ],
      }),
      Task: b.ofType('AWS::ECS::TaskDefinition')({ ContainerDefinitions: [{ Secrets: [{ ValueFrom: '/shop/url' }] }] }),
      Api: b.ofType('AWS::ApiGateway::RestApi')(),
      Get: b.ofType('AWS::ApiGateway::Method')({
        RestApiId: ref('Api'),
        ResourceId: att('Api', 'RootResourceId'),
        HttpMethod: 'GET',
        Integration: {
          Type: 'AWS_PROXY',
          Uri: b.sub('arn:aws:apigateway:${AWS::Region}:lambda:path/2015-03-31/functions/${Worker.Arn}/invocations'),
        },
      }),
    }),
    { params: { Infer: true } },
  );
  const isGenerated = ([, { Type, Metadata }]) => Metadata ?? Type === 'AWS::IAM::Role';
  expect(
    Object.entries(template.Resources)
      .filter(isGenerated)
      .map(([id]) => id)
      .sort(),
  ).toMatchSnapshot();
});

test('what every permission grants', () => {
  const lines = [...BUILT_IN.kinds, ...BUILT_IN.pairs].flatMap(({ type, source, destination, permissions = {} }) =>
    Object.entries(permissions).map(
      ([name, { means: _, ...grants }]) => `${type ?? `${source} to ${destination}`} ${name} ${JSON.stringify(grants)}`,
    ),
  );
  expect(lines.join('\n')).toMatchSnapshot();
});

describe('an inferred statement stays beside a hand-written one that the second release did not recognise', () => {
  const { att, ref } = b;
  const plain = { Effect: 'Allow', Principal: { Service: 'events.amazonaws.com' }, Action: 'sqs:Send*', Resource: '*' };
  const statementsBeside = async (written) => {
    const Policy = b.queuePolicy([ref('Jobs')], [JSON.parse(JSON.stringify({ ...plain, ...written }))]);
    const resources = { Jobs: b.queue(), Nightly: b.rule({ Targets: [{ Arn: att('Jobs') }] }), Policy };
    const { template } = await expand(b.templateOf(resources), { params: { Infer: true } });
    return template.Resources.Policy.Properties.PolicyDocument.Statement.length;
  };

  test('and not beside a plain one', async () => expect(await statementsBeside({})).toBe(1));

  test.each([
    { Action: undefined, NotAction: 'sqs:DeleteQueue' },
    { Action: 'sqs:SendMessag?' },
    { Principal: { Service: 'events.us-east-1.amazonaws.com' } },
    { Condition: { ArnLikeIfExists: { 'aws:SourceArn': att('Nightly') } } },
    { Condition: { Bool: { 'aws:SecureTransport': 'true' } } },
  ])('%j', async (written) => expect(await statementsBeside(written)).toBe(2));
});
