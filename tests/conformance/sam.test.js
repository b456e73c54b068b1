import { compile } from '../../lib/compile';
import { attachedPolicyCounter } from '../../lib/emit/packing/pack-roles';
import { readRole } from '../../lib/resolve/roles/role';
import { askSam } from '../../scripts/sam.cjs';
import * as b from '../support/builders';
import { ancestorsOf, cyclesIn } from '../support/dependencies';
import { formsOf, ROWS } from '../support/reference';

const transform = (fragment, params) => compile({ fragment, params: { KeepSamLogicalIds: false, ...params } });
const usesSam = ({ Resources }) => Object.values(Resources).some(({ Type }) => Type.includes('Serverless'));

describe('the reference', () => {
  const cases = ROWS.flatMap((row) =>
    Object.entries(formsOf(row)).map(([form, Resources]) => ({ ...row, form, input: { Resources } })),
  );
  const outputs = cases.map(({ input }) => transform(input).fragment);
  const theirs = askSam(cases.map(({ input }) => input));
  const finished = askSam(outputs);

  /** Queue and topic policies have IDs of our own, and any order will do that implies SAM's. */
  const comparable = ({ Resources }) =>
    Object.fromEntries(
      Object.entries(Resources).map(([id, { DependsOn: _, ...resource }]) => [
        /(Queue|Topic)Policy$/.test(resource.Type) ? resource.Type : id,
        resource,
      ]),
    );

  test.each(cases.map((each, index) => ({ ...each, index })))('$from to $to, $permissions, $form', ({ index }) => {
    const ours = usesSam(outputs[index]) ? finished[index].template : outputs[index];
    expect(theirs[index].errors).toBeUndefined();
    expect(comparable(ours)).toEqual(comparable(theirs[index].template));
    for (const [id, { DependsOn = [] }] of Object.entries(theirs[index].template.Resources)) {
      for (const name of [DependsOn].flat()) expect(ancestorsOf(ours.Resources, id)).toContain(name);
    }
  });
});

describe('what is foreseen', () => {
  const event = (Type, Properties) => ({ Type, Properties });
  const timers = {
    Nightly: event('Schedule', { Schedule: 'rate(1 day)', DeadLetterConfig: { Type: 'SQS' } }),
    Placed: event('EventBridgeRule', {
      Pattern: { source: ['shop'] },
      DeadLetterConfig: { Type: 'SQS', QueueLogicalId: 'Failed' },
    }),
    Hourly: event('ScheduleV2', { ScheduleExpression: 'rate(1 hour)', DeadLetterConfig: { Type: 'SQS' } }),
  };
  const template = {
    Globals: { Function: { Tracing: 'Active', AutoPublishAlias: 'blue-green_1' } },
    Resources: {
      Jobs: b.queue(),
      News: b.topic(),
      Files: b.bucket(),
      Worker: b.samFunction({
        Policies: ['arn:aws:iam::aws:policy/Own', { SQSPollerPolicy: { QueueName: 'jobs' } }],
        VpcConfig: { SubnetIds: ['a'], SecurityGroupIds: ['b'] },
        FunctionUrlConfig: { AuthType: 'AWS_IAM' },
        EventInvokeConfig: { DestinationConfig: { OnSuccess: { Type: 'SNS' }, OnFailure: { Type: 'SQS' } } },
        Events: {
          ...timers,
          Poll: event('SQS', { Queue: b.att('Jobs') }),
          Stream: event('Kinesis', { Stream: 'arn', StartingPosition: 'LATEST' }),
          Fan: event('SNS', { Topic: b.ref('News'), SqsSubscription: true }),
          Direct: event('SNS', { Topic: b.ref('News') }),
          Upload: event('S3', { Bucket: b.ref('Files'), Events: 's3:ObjectCreated:*' }),
          Sensor: event('IoTRule', { Sql: 'SELECT *' }),
          Tail: event('CloudWatchLogs', { LogGroupName: 'shop', FilterPattern: '' }),
          Http: event('HttpApi', {}),
        },
      }),
      Flow: b.ofType('AWS::Serverless::StateMachine')({
        DefinitionUri: 's3://code/flow.json',
        Tracing: { Enabled: true },
        Events: { Nightly: timers.Nightly, Hourly: timers.Hourly },
      }),
      Graph: b.ofType('AWS::Serverless::GraphQLApi')({
        SchemaInline: 'type Query',
        Auth: { Type: 'AWS_IAM' },
        DataSources: { Lambda: { Calls: { FunctionArn: 'arn' } }, DynamoDb: { Items: { TableName: 'items' } } },
      }),
    },
  };

  test('SAM generates every foreseen resource, with as many managed policies on each role', () => {
    const [{ template: expanded, errors }] = askSam([template]);
    expect(errors).toBeUndefined();
    const { context } = transform(template).analysis;
    const { stack } = context;
    const countAttached = attachedPolicyCounter(context);
    const foreseen = [...stack.ids()]
      .filter((id) => !id.includes('.') && !(id in template.Resources))
      .map((id) => stack.get(id));
    expect(foreseen.length).toBeGreaterThan(30);
    for (const { id, type } of foreseen) {
      expect([id, expanded.Resources[id]?.Type]).toEqual([
        id,
        type.replace('Serverless::HttpApi', 'ApiGatewayV2::Api'),
      ]);
      if (type !== 'AWS::IAM::Role') continue;
      const attached = Object.values(expanded.Resources).filter(({ Properties }) => Properties?.Roles?.[0].Ref === id);
      const listed = expanded.Resources[id].Properties.ManagedPolicyArns ?? [];
      const role = readRole(b.ref(id), 'name', context);
      expect([id, countAttached(role)]).toEqual([id, listed.length + attached.length]);
    }
  });

  test('packing makes no cycle through what SAM adds', () => {
    const Resources = {
      ...template.Resources,
      In: b.connector('Jobs', 'Worker', 'Consume'),
      Get: b.connector('Worker', 'Files', 'Read'),
      Out: b.connector('Worker', 'News'),
    };
    const output = transform({ ...template, Resources }, { MaxPoliciesPerRole: 8 }).fragment;
    expect(Object.values(output.Resources).filter(({ Type }) => Type === 'AWS::IAM::ManagedPolicy')).toHaveLength(2);
    const [{ template: expanded }] = askSam([output]);
    expect(cyclesIn(expanded.Resources)).toEqual([]);
    expect(ancestorsOf(expanded.Resources, 'WorkerPoll')).toContain('InPolicy');
  });
});
