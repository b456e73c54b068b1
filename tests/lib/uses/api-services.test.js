import { accessOf, deploy, direct, http, integration, method, problemsOf } from '../../support/apis';
import * as b from '../../support/builders';

const { ref, sub, iff, imported, arn } = b;

const header = (target) => ({ RequestParameters: { 'integration.request.header.X-Amz-Target': `'${target}'` } });
const object = (IntegrationHttpMethod, RequestParameters) => ({ IntegrationHttpMethod, RequestParameters });
const queuePath = `sqs:path/\${AWS::AccountId}/\${Jobs.QueueName}`;

test.each([
  ['a queue by its path', direct(queuePath, 'Action=SendMessage&MessageBody=$input.body'), ['sqs:SendMessage Jobs']],
  [
    'an action in the query',
    direct(queuePath, '', { RequestParameters: { 'integration.request.querystring.Action': "'ReceiveMessage'" } }),
    ['sqs:ReceiveMessage Jobs'],
  ],
  [
    'an action in a header',
    direct('sqs:path//', `{"QueueUrl": "\${Jobs}", "Entries": $input.json('$')}`, header('AmazonSQS.SendMessageBatch')),
    ['sqs:SendMessage Jobs'],
  ],
  [
    'an escaped topic',
    direct('sns:path//', `Action=Publish&TopicArn=$util.urlEncode('\${News}')&Message=$util.urlEncode($input.body)`),
    ['sns:Publish News'],
  ],
  [
    'a table in a variable, among directives and quotes',
    direct(
      'dynamodb:action/PutItem',
      `## "TableName": "old"
      #set($table = "\${Orders}")
      {"Item": {#foreach($key in $input.path('$').keySet()) "$key": {"S": "$input.path("$.$key")"}#if($foreach.hasNext),#end #end},
       "TableName": "$table"}`,
    ),
    ['dynamodb:PutItem table/Orders'],
  ],
  [
    'a request in each branch',
    direct('dynamodb:action/GetItem', `#if($old) {"TableName": "archive"} #else {"TableName": "\${Orders}"} #end`),
    ['dynamodb:GetItem table/Orders', 'dynamodb:GetItem table/archive'],
  ],
  [
    'a template longer than any ARN',
    direct('dynamodb:action/GetItem', `${'## padding\n'.repeat(600)}{"TableName": "\${Orders}"}`),
    ['dynamodb:GetItem table/Orders'],
  ],
  [
    'a table of another region',
    { ...direct('', '{"TableName": "archive"}'), Uri: 'arn:aws:apigateway:eu-west-1:dynamodb:action/GetItem' },
    ['dynamodb:GetItem arn:aws:dynamodb:eu-west-1:111122223333:table/archive'],
  ],
  [
    'the default bus',
    direct('events:action/PutEvents', '{"Entries": [{"Source": "shop"}]}'),
    ['events:PutEvents event-bus/default'],
  ],
  [
    'objects under a prefix',
    direct(`s3:path/\${Files}/public/{name}`, '', object('GET')),
    ['s3:GetObject Files/public/*'],
  ],
  [
    'a bucket in a static parameter',
    direct('s3:path/{bucket}/{key}', '', object('DELETE', { 'integration.request.path.bucket': sub(`'\${Files}'`) })),
    ['s3:DeleteObject Files/*'],
  ],
  [
    'an index, or without it the table',
    direct('dynamodb:action/Query', `{"TableName": "\${Orders}" #if($by), "IndexName": "by" #end}`),
    ['dynamodb:Query table/Orders', 'dynamodb:Query table/Orders/index/by'],
  ],
  [
    'only the bus of an entry that is repeated',
    direct('events:action/PutEvents', '{"Entries": [#foreach($each in $all) {"EventBusName": "shop"}, #end]}'),
    ['events:PutEvents event-bus/shop'],
  ],
  [
    'only the bus that both branches name',
    direct('events:action/PutEvents', '{"Entries": [{#if($a) "EventBusName": "b" #else "EventBusName": "b" #end}]}'),
    ['events:PutEvents event-bus/b'],
  ],
  [
    "an upload with S3's headers",
    direct(`s3:path/\${Files}/{key}`, '', object('PUT', { 'integration.request.header.x-amz-tagging': "'a=b'" })),
    ['s3:PutObject Files/*', 's3:PutObjectTagging Files/*'],
  ],
  ['a bucket before the host', direct(`\${Files}.s3:path/in/{key}`, '', object('PUT')), ['s3:PutObject Files/in/*']],
  [
    'an endpoint',
    direct('runtime.sagemaker:path//endpoints/sort/invocations'),
    ['sagemaker:InvokeEndpoint endpoint/sort'],
  ],
  ...['invoke', 'converse'].map((verb) => [
    `a model with ${verb}`,
    direct(`bedrock-runtime:path/model/amazon.nova-lite-v1:0/${verb}`),
    ['bedrock:InvokeModel arn:aws:bedrock:us-east-1::foundation-model/amazon.nova-lite-v1:0'],
  ]),
  [
    'a model that streams',
    direct('bedrock-runtime:path/model/amazon.nova-lite-v1:0/invoke-with-response-stream'),
    ['bedrock:InvokeModelWithResponseStream arn:aws:bedrock:us-east-1::foundation-model/amazon.nova-lite-v1:0'],
  ],
  ['the list of buckets', direct('s3:path//', '', object('GET')), ['s3:ListAllMyBuckets *']],
  ['a listing', direct(`s3:path/\${Files}`, '', object('GET')), ['s3:ListBucket Files']],
  ['an action that takes no resource', direct('comprehend:action/DetectSentiment'), ['comprehend:DetectSentiment *']],
])('a REST method reaches %s', (_, settings, lines) => {
  expect(accessOf({ Call: method(settings) })).toEqual(lines.map((line) => `CallRole ${line}`));
});

test.each([
  ['SQS-SendMessage', { QueueUrl: ref('Jobs'), MessageBody: '$request.body' }, 'sqs:SendMessage Jobs'],
  ['SQS-PurgeQueue', { QueueUrl: iff('A', ref('Jobs'), ref('Jobs')) }, 'sqs:PurgeQueue Jobs'],
  ['EventBridge-PutEvents', { Detail: '$request.body' }, 'events:PutEvents event-bus/default'],
  ['Kinesis-PutRecord', { StreamName: 'clicks' }, 'kinesis:PutRecord stream/clicks'],
  [
    'StepFunctions-StartSyncExecution',
    { StateMachineArn: arn('states', 'stateMachine:a') },
    'states:StartSyncExecution stateMachine:a',
  ],
])('the subtype %s', (IntegrationSubtype, RequestParameters, line) => {
  expect(accessOf({ Api: http(), Call: integration({ IntegrationSubtype, RequestParameters }) })).toEqual([
    `CallRole ${line}`,
  ]);
});

test('the made role trusts API Gateway with no condition', () => {
  const { resources } = deploy({ Call: method(direct(queuePath, 'Action=SendMessage')) });
  expect(resources.Call.Properties.Integration.Credentials).toMatch(/:role\/CallRole$/);
  expect(resources.CallRole.Properties.AssumeRolePolicyDocument.Statement).toEqual([
    { Effect: 'Allow', Principal: { Service: 'apigateway.amazonaws.com' }, Action: 'sts:AssumeRole' },
  ]);
});

test.each([
  ['no template', direct('dynamodb:action/PutItem')],
  ['no template for events', direct('events:action/PutEvents')],
  ["the caller's entries", direct('events:action/PutEvents', `{"Entries": $input.json('$')}`)],
  ["the caller's bus", direct('events:action/PutEvents', `{"Entries": [{"EventBusName": "$input.params('bus')"}]}`)],
  ['a name that ends in a variable', direct('dynamodb:action/PutItem', '{"TableName": "orders-$stageVariables.name"}')],
  ['a name in two branches', direct('dynamodb:action/PutItem', '{"TableName": #if($a) "a" #else "b" #end}')],
  ['branches inside a name', direct('dynamodb:action/PutItem', '{"TableName": "a#if($a)b#end"}')],
  [
    'a variable that is set twice',
    direct('dynamodb:action/PutItem', '#set($t = "a") #if($b) #set($t = "b") #end {"TableName": "$t"}'),
  ],
  ["the caller's bucket", direct('s3:path/{bucket}/{key}', '', object('GET'))],
  [
    "a loop's variable",
    direct('dynamodb:action/PutItem', '#set($t = "a") #foreach($t in $all) {"TableName": "$t"} #end'),
  ],
  ['long white space', direct('dynamodb:action/PutItem', `#set($a = $util.urlEncode(b${' '.repeat(250_000)}c) d)`)],
  ['a string that never ends', direct('dynamodb:action/PutItem', `{${'"\\'.repeat(120_000)}`)],
  ['no action', direct(queuePath)],
  ['an imported URI', { Type: 'AWS', Uri: imported('Uri') }],
])('nothing is guessed from %s', (_, settings) => {
  const params = { Infer: true, IgnoreWarnings: 'template-size' };
  expect(problemsOf({ Call: method(settings) }, { params })).toEqual([
    expect.stringMatching(/^cannot-infer: .*Integration\.Uri of Call/),
  ]);
});

test('a connector with the action stands in for a target that the caller chooses', () => {
  const Call = method(direct('dynamodb:action/PutItem'), {}, { Connectors: { Orders: ['Write'] } });
  expect(accessOf({ Call })).toContain('CallRole dynamodb:PutItem table/Orders');
});
