import * as b from './builders';

const words = (service, names) => names.split(/\s+/).map((name) => `${service}:${name}`);
const INVOKE = { Write: words('lambda', 'InvokeAsync InvokeFunction') };
const PUBLISH = { Write: ['sns:Publish'] };
const PUT_EVENTS = { Write: ['events:PutEvents'] };
const ITEMS = {
  Read: words('dynamodb', 'GetItem Query Scan BatchGetItem ConditionCheckItem PartiQLSelect'),
  Write: words('dynamodb', 'PutItem UpdateItem DeleteItem BatchWriteItem PartiQLDelete PartiQLInsert PartiQLUpdate'),
};
const OBJECTS = {
  Read: words(
    's3',
    `GetObject GetObjectAcl GetObjectLegalHold GetObjectRetention GetObjectTorrent GetObjectVersion
    GetObjectVersionAcl GetObjectVersionForReplication GetObjectVersionTorrent ListBucket ListBucketMultipartUploads
    ListBucketVersions ListMultipartUploadParts`,
  ),
  Write: words(
    's3',
    'AbortMultipartUpload DeleteObject DeleteObjectVersion PutObject PutObjectLegalHold PutObjectRetention RestoreObject',
  ),
};
const CALLED = { Write: ['lambda:InvokeFunction'] };
const SENT = { Write: ['sqs:SendMessage'] };
const FOLLOW = ['states:DescribeExecution', 'events:DescribeRule'];

/** The types of each end, SAM's last. */
const TYPES = {
  api: ['AWS::ApiGateway::RestApi', 'AWS::Serverless::Api'],
  bucket: ['AWS::S3::Bucket'],
  bus: ['AWS::Events::EventBus'],
  dataSource: ['AWS::AppSync::DataSource'],
  flow: ['AWS::StepFunctions::StateMachine', 'AWS::Serverless::StateMachine'],
  graph: ['AWS::AppSync::GraphQLApi'],
  httpApi: ['AWS::ApiGatewayV2::Api', 'AWS::Serverless::HttpApi'],
  lambda: ['AWS::Lambda::Function', 'AWS::Serverless::Function'],
  places: ['AWS::Location::PlaceIndex'],
  queue: ['AWS::SQS::Queue'],
  rule: ['AWS::Events::Rule'],
  table: ['AWS::DynamoDB::Table', 'AWS::Serverless::SimpleTable'],
  topic: ['AWS::SNS::Topic'],
};

/** SAM's profiles: source, destination, who gets access (an end's role, or a service), and each choice's actions. */
export const PROFILES = [
  ['api', 'lambda', 'apigateway', CALLED],
  ['httpApi', 'lambda', 'apigateway', CALLED],
  ['graph', 'lambda', 'appsync', CALLED],
  ['bucket', 'lambda', 's3', CALLED],
  ['topic', 'lambda', 'sns', CALLED],
  ['topic', 'queue', 'sns', SENT],
  ['rule', 'lambda', 'events', CALLED],
  ['rule', 'queue', 'events', SENT],
  ['rule', 'topic', 'events', PUBLISH],
  ['rule', 'bus', 'From', PUT_EVENTS],
  ['rule', 'flow', 'From', { Write: ['states:StartExecution'] }],
  ['table', 'lambda', 'To', { Read: words('dynamodb', 'DescribeStream GetRecords GetShardIterator ListStreams') }],
  ['queue', 'lambda', 'To', { 'Read Write': words('sqs', 'DeleteMessage ReceiveMessage GetQueueAttributes') }],
  ...['dataSource', 'lambda', 'flow'].flatMap((source) => [
    [source, 'table', 'From', ITEMS],
    [source, 'bus', 'From', PUT_EVENTS],
    [source, 'lambda', 'From', INVOKE],
  ]),
  ...['lambda', 'flow'].flatMap((source) => [
    [source, 'bucket', 'From', OBJECTS],
    [source, 'topic', 'From', PUBLISH],
  ]),
  [
    'lambda',
    'places',
    'From',
    {
      Read: words(
        'geo',
        'DescribePlaceIndex GetPlace SearchPlaceIndexForPosition SearchPlaceIndexForSuggestions SearchPlaceIndexForText',
      ),
    },
  ],
  [
    'lambda',
    'queue',
    'From',
    {
      Read: words('sqs', 'ReceiveMessage GetQueueAttributes'),
      Write: words('sqs', 'DeleteMessage SendMessage ChangeMessageVisibility PurgeQueue'),
    },
  ],
  [
    'lambda',
    'flow',
    'From',
    {
      Read: words(
        'states',
        'DescribeStateMachine ListExecutions DescribeExecution DescribeStateMachineForExecution GetExecutionHistory',
      ),
      Write: words('states', 'StartExecution StartSyncExecution StopExecution'),
    },
  ],
  ['flow', 'queue', 'From', SENT],
  [
    'flow',
    'flow',
    'From',
    {
      Read: FOLLOW,
      'Read Write': [
        ...FOLLOW,
        ...words('states', 'StartExecution StopExecution'),
        ...words('events', 'PutTargets PutRule'),
      ],
    },
  ],
];

/** Every profile with each type of each end, and each choice of permissions. */
export const ROWS = PROFILES.flatMap(([source, destination, receiver, choices]) => {
  const all = {
    ...choices,
    ...(choices.Read && choices.Write && { 'Read Write': [...choices.Read, ...choices.Write] }),
  };
  return TYPES[source].flatMap((from) =>
    TYPES[destination].flatMap((to) =>
      Object.entries(all).map(([permissions, actions]) => ({ from, to, receiver, permissions, actions })),
    ),
  );
});

function declare(id, Type) {
  const role = b.att(`${id}Role`);
  const properties = {
    'AWS::AppSync::DataSource': { ServiceRoleArn: role },
    'AWS::Events::Rule': { Targets: [{ Id: 'to', Arn: b.att('To'), RoleArn: role }] },
    'AWS::Lambda::Function': { Role: role },
    'AWS::Serverless::Api': { StageName: 'live' },
    'AWS::Serverless::Function': b.samFunction().Properties,
    'AWS::Serverless::StateMachine': { DefinitionUri: 's3://code/flow.json' },
    'AWS::StepFunctions::StateMachine': { RoleArn: role },
  };
  return {
    [id]: { Type, Properties: properties[Type] ?? {} },
    ...(!Type.includes('Serverless') && { [`${id}Role`]: b.role() }),
  };
}

/** A row as a connector named `FromLink`, in each way of writing it. */
export function formsOf({ from, to, permissions }) {
  const ends = { ...declare('From', from), ...declare('To', to) };
  const { Source: _, ...Properties } = b.connector('From', 'To', permissions).Properties;
  const outside = (Type, id) => ({
    Type,
    ...Object.fromEntries(
      ['Arn', 'Name', 'QueueUrl', 'ResourceId', 'RoleName'].map((key) => [key, b.imported(id + key)]),
    ),
  });
  const source = {
    ...outside(from, 'From'),
    ...(/Api$/.test(from) && !/GraphQL/.test(from) && { Qualifier: 'live/GET/*' }),
  };
  return {
    standalone: { ...ends, FromLink: b.connector('From', 'To', permissions) },
    embedded: { ...ends, From: { ...ends.From, Connectors: { Link: { Properties } } } },
    list: { ...ends, FromLink: b.connector('From', ['To'], permissions) },
    outside: { FromLink: b.connector(source, outside(to, 'To'), permissions) },
  };
}
