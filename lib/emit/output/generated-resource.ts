import { PASSED_ATTRIBUTES } from '../../read/connectors/keys';
import type { Context } from '../../read/context';
import { attributesOf, type Grant } from '../../resolve/grants/grant';
import type { NonEmpty } from '../../support/collections';
import type { Guard } from '../../support/conditions/guard';
import { asList, asObject, isObject, type Json, type JsonObject, setOwn, shallowCopy } from '../../support/json';

export const CONNECTORS_KEY = 'aws:sam:connectors';

/** A resource for these grants, with the attributes of their connectors. */
export function generatedResource(
  Type: string,
  Properties: JsonObject,
  grants: NonEmpty<Grant>,
  guard: Guard,
  context: Pick<Context, 'conditions'>,
) {
  const resource: JsonObject = { Type };
  const condition = context.conditions.nameOf(guard);
  if (condition !== undefined) resource.Condition = condition;
  for (const name of PASSED_ATTRIBUTES) {
    const value = attributesOf(grants[0])[name];
    if (value === undefined) continue;
    const text = JSON.stringify(value);
    if (grants.every((grant) => JSON.stringify(attributesOf(grant)[name]) === text)) resource[name] = value;
  }
  const metadata: JsonObject = {};
  for (const grant of grants) {
    const written = attributesOf(grant).Metadata;
    if (isObject(written)) for (const key in written) setOwn(metadata, key, written[key] as Json);
  }
  resource.Metadata = withConnectors(metadata, grants);
  resource.Properties = Properties;

  return resource;
}

/** Adds SAM's record of where a resource came from. */
export function withConnectors(metadata: JsonObject, grants: Grant[]): JsonObject {
  const connectors: JsonObject = {};
  for (const { connection } of grants) {
    connectors[connection.cause.name] = {
      Source: { Type: connection.source.type },
      Destination: { Type: connection.destination.type },
    };
  }
  metadata[CONNECTORS_KEY] = connectors;
  return metadata;
}

/** A resource to wait for. `guard` says when it exists. */
export interface Awaited {
  id: string;
  guard: Guard;
}

/**
 * `resource` with its `DependsOn` made of `kept` and the awaited. `DependsOn` cannot name what may not be created, so
 * for that a `Ref` under `Fn::If` goes into `Metadata`.
 */
export function withWaits(
  resource: JsonObject,
  guard: Guard,
  kept: Json[],
  awaited: Awaited[],
  context: Pick<Context, 'conditions'>,
) {
  const { conditions } = context;
  const names = new Set(kept);
  let references: JsonObject | undefined;
  for (const { id, guard: exists } of awaited) {
    // SAM resolves a name such as Function.Alias in a Ref only.
    if (conditions.implies(guard, exists) && !id.includes('.')) names.add(id);
    else {
      references ??= {};
      setOwn(references, id, conditions.wrap({ Ref: id }, exists, guard, ''));
    }
  }
  const written = asList(resource.DependsOn);
  const result = shallowCopy(resource);
  if (names.size === 0) delete result.DependsOn;
  else if (names.size !== written.length || !written.every((name) => names.has(name))) result.DependsOn = [...names];
  if (references) result.Metadata = { ...asObject(resource.Metadata), ConnectorMacroWaitsFor: references };
  return result;
}
