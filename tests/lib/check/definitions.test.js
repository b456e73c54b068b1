import { inspectTemplate } from '../../../lib/inspect/inspect-template';
import { arn, att, bucket, ofType, ref, role, stateMachine, table } from '../../support/builders';
import { mended, missingIn } from '../../support/missing-access';
import { allow, documentOf, inline } from '../../support/written-iam';

const task = (call, Parameters) => ({
  StartAt: 'Work',
  States: { Work: { Type: 'Task', Resource: `arn:aws:states:::${call}`, Parameters, End: true } },
});
const AssumeRolePolicyDocument = documentOf({
  Effect: 'Allow',
  Principal: { Service: 'states.amazonaws.com' },
  Action: 'sts:AssumeRole',
});
const running = (Definition, ...statements) => ({
  Role: role({ AssumeRolePolicyDocument, ...(statements.length > 0 && { Policies: inline(...statements) }) }),
  Flow: stateMachine({ Definition }),
  Orders: table(),
  Files: bucket(),
});

const SAVE = task('dynamodb:putItem', { TableName: ref('Orders') });
const SAVE_ANYWHERE = task('dynamodb:putItem', { 'TableName.$': '$.table' });
const FOLLOW_CHILD = task('states:startExecution.sync', { StateMachineArn: arn('states', 'stateMachine:child') });
const STATEMENT = task('aws-sdk:dynamodb:executeStatement', { 'Statement.$': '$.sql' });

test.each([
  ['a table', SAVE],
  ['an object', task('aws-sdk:s3:getObject', { Bucket: ref('Files'), Key: 'in/list.json' })],
  ['a service', task('aws-sdk:comprehend:detectSentiment', { 'Text.$': '$.text' })],
  ['a function from outside', task('lambda:invoke', { FunctionName: 'shared' })],
  ['a child that it waits for', FOLLOW_CHILD],
  ['a container that it waits for', task('ecs:runTask.sync', { Cluster: 'main', TaskDefinition: 'job:1' })],
])('the advice gives a task its access to %s', (_, definition) => {
  expect(mended(running(definition)).Transform).toBe('ConnectorMacro');
});

test('a task in a definition file is reported by its name, at the property', () => {
  const Policies = [{ DynamoDBReadPolicy: { TableName: ref('Orders') } }];
  const properties = { DefinitionUri: 'flow.json', DefinitionSubstitutions: { Table: ref('Orders') }, Policies };
  const resources = { Orders: table(), Flow: ofType('AWS::Serverless::StateMachine')(properties) };
  const sections = { Transform: 'AWS::Serverless-2016-10-31' };
  const documents = new Map([['flow.json', { value: task('dynamodb:putItem', { TableName: '${Table}' }) }]]);

  expect(missingIn(resources, sections, { documents })).toMatchObject([
    {
      place: 'Flow.Properties.DefinitionUri',
      message: expect.stringContaining('The state Work of Flow needs dynamodb:PutItem on Orders'),
    },
  ]);
  expect(mended(resources, sections, { documents }).Resources.Flow.Connectors).toEqual({ Orders: ['PutItem'] });
  expect(missingIn(resources, sections)).toEqual([]);
});

describe('a target that is chosen at run time', () => {
  test.each([
    ['dynamodb:PutItem', SAVE_ANYWHERE],
    ['dynamodb:PartiQL', STATEMENT],
  ])('is reported once where the role has %s on nothing', (action, definition) => {
    expect(missingIn(running(definition, allow('dynamodb:GetItem')))).toMatchObject([
      {
        message: expect.stringContaining(action),
        fix: expect.stringMatching(/^Give Flow a connector to each target .*Transform: ConnectorMacro$/),
      },
    ]);
  });

  test.each([
    ['dynamodb:PutItem', SAVE_ANYWHERE],
    ['dynamodb:PartiQLInsert', STATEMENT],
  ])('is not reported where the role has %s on something', (action, definition) => {
    expect(missingIn(running(definition, allow(action, att('Orders'))))).toEqual([]);
  });
});

test("an API's method that takes its target from the caller is served by the connector that it is advised", () => {
  const Uri = 'arn:aws:apigateway:us-east-1:s3:path/{bucket}/{key}';
  const Integration = { Type: 'AWS', IntegrationHttpMethod: 'PUT', Credentials: att('Role'), Uri };
  const Put = ofType('AWS::ApiGateway::Method')({ RestApiId: ref('Api'), HttpMethod: 'PUT', Integration });
  const resources = { Role: role(), Files: bucket(), Api: ofType('AWS::ApiGateway::RestApi')(), Put };

  expect(missingIn(resources)[0].fix).toMatch(/^Give Put a connector .*, with \[s3:PutObject\]/);
  expect(missingIn({ ...resources, Put: { ...Put, Connectors: { Files: ['s3:PutObject'] } } })).toEqual([]);
});

describe('a task that waits for its job', () => {
  const STARTS = allow(['states:StartExecution', 'events:*']);

  test('must be able to follow it, and is then advised to stop it too', () => {
    const resources = running(FOLLOW_CHILD, STARTS);
    expect(missingIn(resources)[0].message).toContain('needs states:DescribeExecution on');
    const output = JSON.stringify(inspectTemplate(mended(resources), {}).template);
    for (const action of ['states:DescribeExecution', 'states:StopExecution']) expect(output).toContain(action);
  });

  test('works without leave to stop it', () => {
    expect(missingIn(running(FOLLOW_CHILD, STARTS, allow('states:DescribeExecution')))).toEqual([]);
  });

  test('works without Lake Formation', () => {
    const query = task('athena:startQueryExecution.sync', { QueryString: 'SELECT 1' });
    const mayQuery = allow(['athena:StartQueryExecution', 'athena:GetQueryExecution']);
    expect(missingIn(running(query, mayQuery))).toEqual([]);
  });
});
