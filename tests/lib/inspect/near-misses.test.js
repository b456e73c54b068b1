import { readDocument } from '../../../documents/read-document';
import { furtherWarnings } from '../../../lib/inspect/check/further-warnings';
import { inspectTemplate } from '../../../lib/inspect/inspect-template';
import * as b from '../../support/builders';

const { att, connector, ref } = b;
const SAM = 'AWS::Serverless-2016-10-31';
const LOOPS = 'AWS::LanguageExtensions';
const READS = { Orders: ['Read'] };
const LONG_FORM = { Properties: { Destination: { Id: 'Orders' }, Permissions: ['Read'] } };
const base = { Role: b.role(), Orders: b.table(), Jobs: b.queue(), Files: b.bucket() };

/** All that `check` finds, apart from missing access. */
function check(resources, sections) {
  const template = { Transform: ['ConnectorMacro', SAM], Resources: { ...base, ...resources }, ...sections };
  const inspection = inspectTemplate(template, {});
  return [...inspection.diagnostics, ...furtherWarnings(inspection)];
}

const worker = (properties, attributes) => ({ Worker: b.samFunction(properties, attributes) });
const warning = (code, path, fix) => [{ severity: 'warning', code, path: path.split('.'), fix }];
const parse = (text) => readDocument(Buffer.from(text)).value;

describe('Connectors', () => {
  test.each([
    'Connector',
    'connectors',
    'CONNECTORS',
    'Conectors',
    'Connecters',
    'Connections',
    'Connectors ',
    'Grants',
  ])('written as %j', (key) => {
    expect(check(worker({}, { [key]: READS }))).toMatchObject(
      warning('misplaced-connectors', `Resources.Worker.${key}`, 'Write Connectors: in its place.'),
    );
  });

  test('a slip beside the right key is to be merged, not renamed', () => {
    const [{ fix }] = check(worker({}, { Connectors: { Jobs: ['Send'] }, Connector: READS }));
    expect(fix).toBe('Move its entries into Connectors.');
  });

  test.each([
    ['Properties.Connectors', worker({ Connectors: READS })],
    ['Properties.Connector', { Worker: b.lambda({ Connector: { Own: LONG_FORM } }) }],
    ['Properties.Environment.Connectors', worker({ Environment: { Connectors: READS } })],
    ['Metadata.Connectors', worker({}, { Metadata: { Connectors: READS } })],
  ])('at %s', (path, resources) => {
    const fix = expect.stringMatching(/^Move it out of \w+, so that it stands beside the Type of Worker/);
    expect(check(resources)).toMatchObject(warning('misplaced-connectors', `Resources.Worker.${path}`, fix));
  });

  test.each([
    ['Orders', ['Read']],
    ['rekognition', ['DetectLabels']],
    ['Own', LONG_FORM],
  ])('the entry %s, indented too little', (key, entry) => {
    expect(check(worker({}, { Connectors: { Jobs: ['Send'] }, [key]: entry }))).toMatchObject(
      warning('misplaced-connectors', `Resources.Worker.${key}`, expect.stringContaining('under Connectors')),
    );
  });

  test.each([
    ['Connectors', {}, { Connectors: READS }],
    ['Globals.Connectors', {}, { Globals: { Connectors: READS } }],
    ['Globals.Function.Connectors', {}, { Globals: { Function: { Connectors: READS } } }],
    ['Resources.Connectors', { Connectors: READS }, {}],
  ])('at %s, on no resource', (path, resources, sections) => {
    expect(check({ ...worker(), ...resources }, sections)).toMatchObject(
      warning('misplaced-connectors', path, expect.stringContaining('on each resource')),
    );
  });

  test.each([
    'AWS::Serverless::Conector',
    'AWS::Serverless::Connectors',
    'AWS::Serverless::connector',
    'AWS::Serverless:Connector',
    'AWS::IAM::Connector',
    'Connector',
  ])('the type %s', (Type) => {
    expect(check({ Link: { ...connector('Role', 'Orders'), Type } })).toMatchObject(
      warning('misplaced-connectors', 'Resources.Link.Type', 'Write Type: AWS::Serverless::Connector'),
    );
  });

  test.each([
    [
      'a Greengrass definition',
      { Type: 'AWS::Greengrass::ConnectorDefinitionVersion', Properties: { Connectors: [{ Id: 'A' }] } },
    ],
    ['a Kafka connector', { Type: 'AWS::KafkaConnect::Connector', Properties: { ConnectorName: 'Orders' } }],
    ['a Glue job', { Type: 'AWS::Glue::Job', Properties: { Connections: { Connections: ['Warehouse'] } } }],
    ['a custom resource', { Type: 'Custom::Setup', Properties: { Connectors: READS } }],
    ['a variable', b.samFunction({ Environment: { Variables: { CONNECTOR: 'Kafka', Connectors: 'Two' } } })],
    ['a queue of that name', b.queue({}, { DependsOn: ['Orders'] })],
  ])('%s is left in peace', (_, Connectors) => {
    expect(check({ Connectors })).toEqual([]);
  });
});

describe('options that are not read', () => {
  const options = { Infer: true };

  test.each([
    ['Metadata.ConnectorMarco', {}, { Metadata: { ConnectorMarco: options } }],
    ['Metadata.Infer', {}, { Metadata: options }],
    ['Metadata.IamPath', {}, { Metadata: { ConnectorMacro: null, IamPath: '/app/' } }],
    ['ConnectorMacro', {}, { ConnectorMacro: options }],
    ['Globals.ConnectorMacro', {}, { Globals: { ConnectorMacro: options } }],
    ['Resources.Worker.Infer', worker({}, options), {}],
    ['Resources.Worker.Metadata.Infer', worker({}, { Metadata: options }), {}],
  ])('at %s', (path, resources, sections) => {
    expect(check(resources, sections)).toMatchObject(
      warning('ignored-key', path, expect.stringContaining('ConnectorMacro:')),
    );
  });

  test("a team's own metadata is left in peace", () => {
    expect(check({}, { Metadata: { PermissionsBoundary: 'required' } })).toEqual([]);
  });
});

describe('a missing transform', () => {
  const onRole = { Role: b.role({}, { Connectors: READS }) };
  const onSam = worker({}, { Connectors: READS });
  const loop = { 'Fn::ForEach::Tiers': ['Tier', ['Fast'], { '${Tier}Queue': b.queue() }] };
  const secret = { Token: { Type: 'AWS::SecretsManager::Secret' }, Link: connector('Worker', 'Token', 'Read') };

  test.each([
    ['none is listed', onRole, undefined, 'ConnectorMacro'],
    ['the short form, beside SAM', onSam, SAM, ['ConnectorMacro', SAM]],
    ['a pair that SAM lacks', { ...worker(), ...secret }, SAM, ['ConnectorMacro', SAM]],
    ["SAM's types", onSam, 'ConnectorMacro', ['ConnectorMacro', SAM]],
    ['both', onSam, undefined, ['ConnectorMacro', SAM]],
    ['a list without brackets', onSam, `ConnectorMacro, ${SAM}`, ['ConnectorMacro', SAM]],
    ["a slip in SAM's date", onSam, ['ConnectorMacro', 'AWS::Serverless-2016-10-13'], ['ConnectorMacro', SAM]],
    ['a loop', { ...onRole, ...loop }, 'ConnectorMacro', [LOOPS, 'ConnectorMacro']],
    ['among others', onSam, [LOOPS, SAM, 'Tagger'], [LOOPS, 'ConnectorMacro', SAM, 'Tagger']],
    [
      "a resource's own Infer",
      worker({}, { Metadata: { ConnectorMacro: { Infer: true } } }),
      SAM,
      ['ConnectorMacro', SAM],
    ],
  ])('%s: the line that is offered mends it', (_, resources, Transform, expected) => {
    const [{ code, fix }] = check(resources, { Transform });
    const corrected = parse(fix.replace('Write ', ''));

    expect([code, corrected.Transform]).toEqual(['missing-transform', expected]);
    expect(check(resources, corrected)).toEqual([]);
  });

  test('is not missed where SAM can do the work, or the macro is called in Resources', () => {
    expect(check(worker({}, { Connectors: { Own: LONG_FORM } }), { Transform: SAM })).toEqual([]);
    expect(check({ ...onRole, 'Fn::Transform': { Name: 'ConnectorMacro' } }, { Transform: undefined })).toEqual([]);
  });
});

describe('a value that is no ARN', () => {
  const TABLE = 'AWS::DynamoDB::Table';
  const QUEUE = 'AWS::SQS::Queue';
  const to = (end) => check({ Link: connector('Role', end) }, { Parameters: { Name: { Default: 'orders' } } });

  test.each([
    [{ Type: TABLE, Arn: ref('Orders') }, 'Arn: !GetAtt Orders.Arn'],
    [{ Type: QUEUE, Arn: ref('Jobs') }, 'Arn: !GetAtt Jobs.Arn'],
    [{ Type: TABLE, Arn: ref('Name') }, 'Name: !Ref Name'],
    [{ Type: TABLE, Arn: 'Orders' }, '{Id: Orders}'],
    [{ Type: TABLE, Arn: 'Orders.Arn' }, '{Id: Orders}'],
    [{ Type: TABLE, Arn: 'legacy-orders' }, 'Name: legacy-orders'],
    [{ Type: QUEUE, Arn: att('Orders') }, '{Id: Orders}'],
  ])('%j gets %s, which passes', (end, line) => {
    expect(to(end)).toMatchObject([
      { severity: 'warning', code: 'wrong-reference', fix: expect.stringContaining(line) },
    ]);

    const corrected = parse(line);
    expect(to(corrected.Id ? corrected : { Type: end.Type, ...corrected })).toEqual([]);
  });

  test("a nested stack's output may be anything", () => {
    const Shared = { Type: 'AWS::CloudFormation::Stack' };
    expect(check({ Shared, Link: connector('Role', { Type: TABLE, Arn: att('Shared', 'Outputs.Arn') }) })).toEqual([]);
  });
});

test('the resources that SAM adds count towards the limit, also without a connector', () => {
  const functions = (count) => b.times(count, (index) => ({ [`Worker${index}`]: b.samFunction() }));
  expect(check(functions(248))).toEqual([]);
  expect(check(functions(249))).toMatchObject([{ code: 'resource-count', message: expect.stringContaining('502') }]);
});

describe("a name where one of the stack's own properties takes an ARN", () => {
  test.each([
    [{ Worker: b.lambda({ Role: ref('Role') }) }, 'Worker.Properties.Role', 'Write Role: !GetAtt Role.Arn'],
    [
      { Worker: b.lambda(), Poll: b.mapping({ EventSourceArn: ref('Jobs') }) },
      'Poll.Properties.EventSourceArn',
      'Write EventSourceArn: !GetAtt Jobs.Arn',
    ],
  ])('is named: %j', (resources, place, fix) => {
    expect(check(resources)).toMatchObject(warning('wrong-reference', `Resources.${place}`, fix));
  });

  test('is right where the property takes a name, or a domain that is built from one', () => {
    const Origins = [{ Id: 'files', DomainName: b.sub('${Files}.s3.amazonaws.com'), OriginAccessControlId: 'id' }];
    const Site = b.ofType('AWS::CloudFront::Distribution')({ DistributionConfig: { Origins } });
    expect(check({ Site, Worker: b.lambda(), Poll: b.mapping({ EventSourceArn: att('Jobs') }) })).toEqual([]);
  });
});

test('a list parameter is no ARN of an end', () => {
  const Link = connector('Worker', { Type: 'AWS::DynamoDB::Table', Arn: ref('Tables') }, 'Read');
  const found = check({ Worker: b.lambda(), Link }, { Parameters: { Tables: { Type: 'CommaDelimitedList' } } });
  expect(found).toMatchObject([{ code: 'wrong-reference', fix: expect.stringContaining('!Select [0, !Ref Tables]') }]);
});

test('a prefix beside its destination is to be moved, not removed', () => {
  const Properties = { Destination: { Id: 'Files' }, Prefix: 'in/', Permissions: ['Read'] };
  const found = check(worker({}, { Connectors: { In: { Properties } } }));
  expect(found).toMatchObject([{ code: 'unknown-key', fix: 'Move Prefix into Destination.' }]);
});

test('Write from a table to a function is offered no action of the table', () => {
  const [{ fix }] = check({ Worker: b.lambda(), Link: connector('Orders', 'Worker', 'Write') });
  expect(fix).toContain('make the function the Source');
  expect(fix).not.toContain('nearest');
});
