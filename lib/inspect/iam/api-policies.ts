/** The resource policy of a REST API, which may stand in its `Policy`, in its body, or in SAM's `Auth.ResourcePolicy`. */

import { REST_API } from '../../catalog/services/api-gateway';
import type { Context } from '../../read/context';
import { type PolicyContent, readStatements, together, unreadable } from '../../read/iam/statements';
import { at, describeValue, isEmpty, propertiesOf, standingFor, type Written } from '../../read/iam/written';
import { idIn } from '../../read/sam/events/event';
import { branchesOf } from '../../read/template/branches';
import { functionOf } from '../../read/template/intrinsics';
import type { Resource } from '../../read/template/stack';
import type { Texts } from '../../read/template/texts';
import { groupBy } from '../../support/collections';
import { ALWAYS, both } from '../../support/conditions/guard';
import { asList, asObject, isObject, type Json, type JsonObject, own, type Path, valueAt } from '../../support/json';
import { attachedToItself, type WrittenPolicy } from './policy';

const SAM_API = 'AWS::Serverless::Api';
const IN_BODY = 'x-amazon-apigateway-policy';
const IN_AUTH = ['Auth', 'ResourcePolicy'];
const SHORT_FORM = 'execute-api:/';

interface ApiRoute {
  path: string;
  /** In upper case, and `*` for any. */
  method: string;
}

/** An `Api` event of a SAM function or state machine. */
interface ApiEvent extends ApiRoute {
  apiId: string;
  owner: Resource;
  name: string;
  auth: JsonObject;
}

/** One of the places that add to an API's policy. */
type ApiPolicy = Pick<WrittenPolicy, 'via' | 'path' | 'guard'> & PolicyContent;

export function readApiPolicies(context: Context): WrittenPolicy[] {
  const { stack, texts } = context;
  const eventsByApi = groupBy(stack.samResources().flatMap(apiEventsOf), ({ apiId }) => apiId);

  return [...stack.ofType(REST_API), ...stack.ofType(SAM_API)].flatMap((api) => {
    const events = api.type === SAM_API ? (eventsByApi.get(api.id) ?? []) : [];
    const policies = [
      ...readDocuments(api, context),
      ...readApiAuth(api, events, context),
      ...events.flatMap((event) => readEventAuth(event, api, events, texts)),
    ];
    return policies.map((policy) => policyOf(api, policy, texts));
  });
}

/** API Gateway reads `execute-api:/prod/GET/orders` as that route of the API itself, and `*` can mean only its routes. */
function policyOf(api: Resource, policy: ApiPolicy, texts: Texts): WrittenPolicy {
  const arn = { 'Fn::Sub': `arn:\${AWS::Partition}:execute-api:\${AWS::Region}:\${AWS::AccountId}:\${${api.id}}` };
  const inFull = (resource: Written): Written => {
    const text = resource.value === '*' ? `${SHORT_FORM}*` : texts.flatten(resource.value);
    if (!text.startsWith(SHORT_FORM)) return resource;
    return standingFor(resource, texts.expression(`${texts.flatten(arn)}/${text.slice(SHORT_FORM.length)}`));
  };

  return {
    ...policy,
    form: 'resource',
    holder: api,
    isImplicit: false,
    guard: both(api.guard, policy.guard),
    attachments: [{ ...attachedToItself(api, REST_API), value: arn }],
    statements: policy.statements.map((each) => ({ ...each, resources: each.resources.map(inFull) })),
  };
}

function readDocuments(api: Resource, context: Pick<Context, 'documents' | 'texts'>): ApiPolicy[] {
  const properties = propertiesOf(api);
  const [inline, inFile] = api.type === SAM_API ? ['DefinitionBody', 'DefinitionUri'] : ['Body', 'BodyS3Location'];
  const files = at(properties, inFile).flatMap((location) => {
    const file = context.documents.read(location.value);
    return 'value' in file ? [standingFor(location, file.value)] : [];
  });
  const bodies = [...at(properties, inline), ...files];
  const documents = [...at(properties, 'Policy'), ...bodies.flatMap((body) => at(body, IN_BODY))];

  return documents
    .filter((document) => !isEmpty(document))
    .map((each) => ({ via: 'API policy', path: each.path, guard: each.guard, ...readStatements(each, context.texts) }));
}

/** SAM applies the lists of an API, and those in `Globals`, to each route that its body has in the end. */
function readApiAuth(api: Resource, events: ApiEvent[], { fragment, texts }: Context): ApiPolicy[] {
  const sam = api.samProperties ?? {};
  const settings = valueAt(sam, IN_AUTH);
  const places = [
    ['Resources', api.id, 'Properties', ...IN_AUTH],
    ['Globals', 'Api', ...IN_AUTH],
  ].filter((path) => valueAt(fragment.template, path) !== undefined);
  const [path] = places;
  if (!settings || !path) return [];

  const inBody = routesInBody(sam);
  const routes = [...(inBody ?? []), ...(writesRoutes(sam) ? events : [])];
  const preflights = sam.Cors ? routes.map((route) => ({ ...route, method: 'OPTIONS' })) : [];
  const doubt = inBody ? undefined : 'its lists apply to the routes of a body that is not read';
  const content = readSettings(
    settings,
    path,
    routeArns([...routes, ...preflights], sam.StageName ?? 'Prod'),
    doubt,
    texts,
  );

  // `diff` watches the place of what is not read, and here that may be either.
  const unread = places.flatMap((place) => content.unread.map((each) => ({ ...each, path: place })));
  return [{ via: 'API policy', path, guard: ALWAYS, statements: content.statements, unread }];
}

/** Into a body of the template's own, SAM writes an event's `Auth` only with `OverrideApiAuth`. */
function readEventAuth(event: ApiEvent, api: Resource, events: ApiEvent[], texts: Texts): ApiPolicy[] {
  const { owner, name, auth } = event;
  const sam = api.samProperties ?? {};
  const hasOwnBody = !!(sam.DefinitionBody || sam.DefinitionUri);
  if (!auth.ResourcePolicy || (hasOwnBody && !auth.OverrideApiAuth)) return [];

  const path = ['Resources', owner.id, 'Properties', 'Events', name, 'Properties', ...IN_AUTH];
  const common = { via: `API policy of the event ${name} of ${owner.id}`, path, guard: ALWAYS };
  if (owner.type === 'AWS::Serverless::StateMachine') {
    const doubt = "SAM names no stage for the lists of a state machine's event";
    return [{ ...common, ...readSettings(auth.ResourcePolicy, path, [], doubt, texts) }];
  }

  // The lists go on all the methods that the path has so far, and SAM takes events in an order of its own.
  const inBody = routesInBody(sam);
  const routes = [...(inBody ?? []), ...(writesRoutes(sam) ? [event] : [])].filter((each) => each.path === event.path);
  const hasOtherLists = (other: ApiEvent) =>
    other.path === event.path && JSON.stringify(other.auth.ResourcePolicy) !== JSON.stringify(auth.ResourcePolicy);
  const isShared = !inBody || (writesRoutes(sam) && events.some(hasOtherLists));
  const doubt = isShared ? `SAM may apply its lists to other methods of ${event.path} too` : undefined;

  // For an event, SAM writes the word `Stage` where the stage's name is no plain text.
  const { StageName = 'Prod' } = sam;
  const arns = routeArns(routes, typeof StageName === 'string' ? StageName : 'Stage');
  return [{ ...common, ...readSettings(auth.ResourcePolicy, path, arns, doubt, texts) }];
}

function apiEventsOf(owner: Resource): ApiEvent[] {
  return Object.entries(asObject(owner.samProperties?.Events)).flatMap(([name, event]) => {
    const { RestApiId, Path, Method, Auth } = asObject(own(event, 'Properties'));
    if (own(event, 'Type') !== 'Api' || typeof Path !== 'string' || typeof Method !== 'string') return [];

    const apiId = idIn(RestApiId) ?? 'ServerlessRestApi';
    return [{ apiId, owner, name, path: Path, method: methodOf(Method), auth: asObject(Auth) }];
  });
}

const methodOf = (key: string) => (/^(any|x-amazon-apigateway-any-method)$/i.test(key) ? '*' : key.toUpperCase());

const writesRoutes = ({ DefinitionBody, DefinitionUri, MergeDefinitions }: JsonObject) =>
  !!MergeDefinitions || !(DefinitionBody || DefinitionUri);

/** Nothing where the body is in a file or is computed. SAM takes a path under an `Fn::If` whatever the condition. */
function routesInBody({ DefinitionBody, DefinitionUri }: JsonObject): ApiRoute[] | undefined {
  const paths = own(DefinitionBody, 'paths');
  const isHidden = (value: Json | undefined) => !!(functionOf(value) || own(value, 'Fn::Transform'));
  const items = Object.entries(asObject(paths)).flatMap(([path, item]) =>
    branchesOf(item).map(({ value }) => ({ path, value })),
  );
  if (DefinitionUri || [DefinitionBody, paths, ...items.map(({ value }) => value)].some(isHidden)) return undefined;

  return items.flatMap(({ path, value }) =>
    Object.keys(asObject(value)).map((key) => ({ path, method: methodOf(key) })),
  );
}

function routeArns(routes: ApiRoute[], stage: Json): Json[] {
  const ends = routes.map(({ method, path }) => `/${method}${path.replace(/\{[\w.-]+\+?\}/g, '*')}`);
  return [...new Set(ends)].map((end) => ({ 'Fn::Join': ['', [SHORT_FORM, stage, end]] }));
}

/** `doubt` says why the lists may apply to more than `routes`. */
function readSettings(value: Json, path: Path, routes: Json[], doubt: string | undefined, texts: Texts): PolicyContent {
  const written: Written = { value, path, guard: ALWAYS, isSpelledOut: false };
  if (!isObject(value) || functionOf(value)) return unreadable(written, `it is ${describeValue(value)}`);

  const ofLists = statementsOfLists(value, routes);
  const Statement = [...(routes.length > 0 ? ofLists : []), ...asList(value.CustomStatements ?? undefined)];
  const content = readStatements(standingFor(written, { Statement }), texts);
  return doubt && ofLists.length > 0 ? together([content, unreadable(written, doubt)]) : content;
}

/** A list of addresses or networks lets everyone in, and then denies those that it does not want. */
function statementsOfLists(lists: JsonObject, Resource: Json[]): JsonObject[] {
  const listed = (name: string) => asList(lists[name] || undefined);
  const invoke = (Effect: string, Principal: Json) => ({ Effect, Principal, Action: 'execute-api:Invoke', Resource });

  const forAccounts = (Effect: string, name: string) =>
    listed(name).length > 0 ? [invoke(Effect, { AWS: listed(name) })] : [];
  const denyIf = (operator: string, tests: Record<string, Json[]>) => {
    const given = Object.entries(tests).filter(([, values]) => values.length > 0);
    return given.length > 0 ? [{ ...invoke('Deny', '*'), Condition: { [operator]: Object.fromEntries(given) } }] : [];
  };
  const networks = (list: string) => {
    const named = (start: string) => listed(`SourceVpc${list}`).filter((id) => String(id).startsWith(start));
    return {
      'aws:SourceVpc': [...named('vpc-'), ...listed(`IntrinsicVpc${list}`)],
      'aws:SourceVpce': [...named('vpce-'), ...listed(`IntrinsicVpce${list}`)],
    };
  };

  const denials = [
    ...denyIf('NotIpAddress', { 'aws:SourceIp': listed('IpRangeWhitelist') }),
    ...denyIf('IpAddress', { 'aws:SourceIp': listed('IpRangeBlacklist') }),
    ...denyIf('StringEquals', networks('Blacklist')),
    ...denyIf('StringNotEquals', networks('Whitelist')),
  ];
  return [
    ...forAccounts('Allow', 'AwsAccountWhitelist'),
    ...forAccounts('Deny', 'AwsAccountBlacklist'),
    ...(denials.length > 0 ? [invoke('Allow', '*'), ...denials] : []),
  ];
}
