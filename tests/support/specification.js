import { loadAwsServiceSpecSync } from '@aws-cdk/aws-service-spec';

const database = loadAwsServiceSpecSync();

/** A type as CloudFormation's resource specification has it. */
export const specOf = (type) => database.lookup('resource', 'cloudFormationType', 'equals', type)[0];

/** Whether the path leads through the properties. Below one that takes any JSON, every path does. */
export function hasPath(properties, [step, ...rest]) {
  let type = properties[step]?.type;
  for (; type && rest[0] === '*'; rest.shift()) type = type.element;
  if (type?.type === 'map' && rest.length > 0) [type, rest] = [type.element, rest.slice(1)];

  if (!type || rest.length === 0 || ['json', 'union'].includes(type.type)) return !!type;
  return type.type === 'ref' && hasPath(database.get('typeDefinition', type.reference.$ref).properties, rest);
}

/** Dashboards and firewall rules nest their types without end. */
const MAX_DEPTH = 6;

/** Every property of every type, with its path, the sort of value that it holds, and the types that it may name. */
export function allProperties() {
  const below = (properties, start, depth) =>
    Object.entries(properties).flatMap(([key, { type, relationshipRefs = [] }]) => {
      let [path, held] = [start + key, type];
      while (held.type === 'array') [path, held] = [`${path}.*`, held.element];

      const own = { path, holds: held.type, refersTo: relationshipRefs.map((each) => each.cloudFormationType) };
      if (held.type !== 'ref' || depth === MAX_DEPTH) return [own];
      return [own, ...below(database.get('typeDefinition', held.reference.$ref).properties, `${path}.`, depth + 1)];
    });

  return database
    .all('resource')
    .flatMap(({ cloudFormationType: type, properties }) => below(properties, '', 1).map((each) => ({ type, ...each })));
}
