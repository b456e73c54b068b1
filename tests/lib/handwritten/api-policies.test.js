import { compareStacks } from '../../../lib/inspect/diff/compare-stacks';
import { readPolicies } from '../../../lib/inspect/iam/read-policies';
import { inspectTemplate } from '../../../lib/inspect/inspect-template';
import * as b from '../../support/builders';
import { allow, askerOf, contextOf, deny, documentOf, roleWith } from '../../support/written-iam';

const INVOKE = 'execute-api:Invoke';
const routeArn = (route) => b.sub(`arn:aws:execute-api:\${AWS::Region}:\${AWS::AccountId}:\${Front}/${route}`);
const open = (Resource) => documentOf(allow(INVOKE, Resource, { Principal: '*' }));
const restApi = (properties) => ({ Front: b.ofType('AWS::ApiGateway::RestApi')(properties) });
const worker = (Method, Auth) =>
  b.samFunction({ Events: { Call: { Type: 'Api', Properties: { Path: '/a', Method, Auth } } } });
const listing = (...IpRangeWhitelist) => ({ ResourcePolicy: { IpRangeWhitelist } });

/** The lists of a difference that are not empty. */
function changesBetween(...templates) {
  const Transform = ['ConnectorMacro', 'AWS::Serverless-2016-10-31'];
  const [old, next] = templates.map((each) => ({ ...inspectTemplate({ Transform, ...each }, {}), settings: {} }));
  return Object.fromEntries(Object.entries(compareStacks(old, next)).filter(([, list]) => list.length > 0));
}

test.each([
  ['the short form', { Policy: open('execute-api:/live/GET/a') }, { Policy: open(routeArn('live/GET/a')) }],
  ['a star', { Policy: open('*') }, { Policy: open('execute-api:/*') }],
  ['a body', { Policy: open('*') }, { Body: { 'x-amazon-apigateway-policy': open('*') } }],
  ['an empty policy', { Policy: '' }, {}],
])('%s is the same access', (_, before, after) => {
  expect(changesBetween({ Resources: restApi(before) }, { Resources: restApi(after) })).toEqual({});
});

test('a list that moves from an event to Globals is no change', () => {
  const Auth = listing('10.0.0.0/8');
  const inGlobals = { Globals: { Api: { Auth } }, Resources: { Worker: worker('get') } };
  expect(changesBetween({ Resources: { Worker: worker('get', Auth) } }, inGlobals)).toEqual({});
});

test("an API's policy counts for a call of its routes", () => {
  const Policy = documentOf(deny(INVOKE, 'execute-api:/live/DELETE/*', { Principal: '*' }));
  const ask = askerOf({ ...restApi({ Policy }), Caller: roleWith(allow(INVOKE)) });
  expect(['GET', 'DELETE'].map((method) => ask('Caller', INVOKE, routeArn(`live/${method}/a`)))).toEqual([true, false]);
});

test("it is said that an event's lists may cover the method of another function", () => {
  const withList = (range) => ({ Resources: { Reader: worker('get'), Writer: worker('put', listing(range)) } });
  const changes = changesBetween(withList('10.0.0.0/8'), withList('10.0.0.0/9'));
  expect(JSON.stringify(changes)).toContain('SAM may apply its lists to other methods of /a too');
});

test('a policy is read from a body in a file', () => {
  const documents = new Map([['api.yaml', { value: { 'x-amazon-apigateway-policy': open('*') } }]]);
  const context = contextOf(restApi({ BodyS3Location: 'api.yaml' }), {}, { documents });
  expect(readPolicies(context)).toMatchObject([{ via: 'API policy', statements: [{ effect: 'Allow' }] }]);
});
