/** The logical IDs that a value names, under any condition. */
export function namesIn(value, locals = {}) {
  if (typeof value !== 'object' || value === null) return [];
  const [text, variables] = [value['Fn::Sub'] ?? ''].flat();
  const inText = Array.from(text.matchAll(/\$\{(\w[\w:]*)/g), ([, name]) => name).filter(
    (name) => !(name in (variables ?? locals)),
  );
  const direct = [value.Ref, [value['Fn::GetAtt']].flat()[0]].filter((name) => typeof name === 'string');
  return [...inText, ...direct, ...Object.values(value).flatMap((item) => namesIn(item))].map(
    (name) => name.split('.')[0],
  );
}

export const dependenciesOf = ({ DependsOn = [], Properties, Metadata }) =>
  [DependsOn, namesIn([Properties, Metadata])].flat();

/** All that is created before `id`. On a cycle, that includes `id`. */
export function ancestorsOf(resources, id) {
  const found = new Set(dependenciesOf(resources[id]));
  for (const name of found)
    if (Object.hasOwn(resources, name)) for (const next of dependenciesOf(resources[name])) found.add(next);
  return found;
}

export const cyclesIn = (resources) => Object.keys(resources).filter((id) => ancestorsOf(resources, id).has(id));
