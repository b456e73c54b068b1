import { append } from '../../support/collections';
import type { Conditions } from '../../support/conditions/conditions';
import { asList, asObject, isObject, type Json, type JsonObject, own, setOwn, shallowCopy } from '../../support/json';
import type { Environment } from '../template/environment';
import { functionOf, returnValue } from '../template/intrinsics';
import { type Resource, SAM_PREFIX, type Stack } from '../template/stack';
import { expandHttpApi, expandRestApi, expandWebSocketApi } from './apis';
import { type CommonState, Expansion } from './expansion';
import { expandFunction } from './function';
import { expandGraphQlApi } from './graphql-api';
import { managedPolicyArn, trustOf } from './iam';
import { expandStateMachine } from './state-machine';

const IMPLICIT_APIS: Pick<Resource, 'id' | 'type' | 'properties'>[] = [
  { id: 'ServerlessRestApi', type: 'AWS::Serverless::Api', properties: { StageName: 'Prod' } },
  { id: 'ServerlessHttpApi', type: 'AWS::Serverless::HttpApi', properties: {} },
];

/**
 * The macro runs before SAM, so roles, aliases, stages and event resources do not exist yet. This adds them to the
 * stack, and gives each SAM resource the properties of what it becomes.
 */
export function foreseeSam(stack: Stack, globals: Json | undefined, environment: Environment, conditions: Conditions) {
  const declared = stack.samResources();
  if (declared.length === 0) return { usesSam: false };

  const settings = new Map(IMPLICIT_APIS.map((api) => [api.id, withGlobals(api, globals)]));
  const common: CommonState = {
    stack,
    environment,
    conditions,
    implicitApis: new Map(),
    implicitSettings: (id) => settings.get(id) ?? {},
    byHashInput: new Map(),
  };
  // An event reads the properties of its API, wherever that is declared.
  for (const resource of declared) resource.samProperties = withGlobals(resource, globals);
  for (const resource of declared) expand(resource, common);

  for (const { id, type, properties } of IMPLICIT_APIS) {
    const events = common.implicitApis.get(id);
    if (!events || stack.get(id)) continue;

    const api = events[0].add(id, type, properties, conditions.anyOf(events.map(({ source }) => source.guard)));
    api.samProperties = settings.get(id);
    expand(api, common);
  }
  return { usesSam: true };
}

/** Adds what SAM generates beside a resource, and returns the properties of what the resource itself becomes. */
type Expander = (expansion: Expansion, sam: JsonObject) => JsonObject;

/** Simple tables and applications become one resource each, with the same references. */
const EXPANDERS = new Map<string, Expander>([
  ['AWS::Serverless::Function', expandFunction],
  ['AWS::Serverless::StateMachine', expandStateMachine],
  ['AWS::Serverless::Api', expandRestApi],
  ['AWS::Serverless::HttpApi', expandHttpApi],
  ['AWS::Serverless::WebSocketApi', expandWebSocketApi],
  ['AWS::Serverless::GraphQLApi', expandGraphQlApi],
  ['AWS::Serverless::CapacityProvider', expandCapacityProvider],
  ['AWS::Serverless::LayerVersion', expandLayer],
]);

function expand(resource: Resource, common: CommonState): void {
  const sam = resource.samProperties ?? {};
  resource.properties = EXPANDERS.get(resource.type)?.(new Expansion(common, resource), sam) ?? sam;
}

type SamResource = Pick<Resource, 'type' | 'properties'> & Partial<Pick<Resource, 'declaration'>>;

/** A SAM resource's properties, with those of the `Globals` section merged in. */
function withGlobals({ type, properties, declaration }: SamResource, globals: Json | undefined): JsonObject {
  const section = own(globals, type.slice(SAM_PREFIX.length));
  if (!isObject(section) || declaration?.IgnoreGlobals === '*') return properties;
  const ignored = asList(declaration?.IgnoreGlobals).filter((name) => typeof name === 'string');
  return asObject(merge(shallowCopy(section, ignored), properties));
}

function merge(global: Json | undefined, local: Json): Json {
  if (Array.isArray(global) && Array.isArray(local)) return [...global, ...local];
  if (!isObject(global) || !isObject(local) || functionOf(global) || functionOf(local)) return local;
  const merged = shallowCopy(global);
  for (const key in local) setOwn(merged, key, merge(own(global, key), local[key] ?? null));
  return merged;
}

/** SAM ends a layer's ID with a hash, and rewrites the references to it. So the layer keeps its ID here. */
function expandLayer({ stack, source }: Expansion, sam: JsonObject): JsonObject {
  append(stack.hashed, source.id, source.id);
  return { LayerName: source.id, ...sam };
}

function expandCapacityProvider(expansion: Expansion, sam: JsonObject): JsonObject {
  const { OperatorRole, ...properties } = sam;
  return {
    ...properties,
    PermissionsConfig: { CapacityProviderOperatorRoleArn: OperatorRole || addOperatorRole(expansion) },
  };
}

function addOperatorRole(expansion: Expansion): JsonObject {
  const role = expansion.add(`${expansion.source.id}OperatorRole`, 'AWS::IAM::Role', {
    AssumeRolePolicyDocument: trustOf('lambda'),
    ManagedPolicyArns: [managedPolicyArn(expansion, 'AWSLambdaManagedEC2ResourceOperator')],
  });
  return returnValue(role.id, 'Arn');
}
