import { hasFreeProperties, holdsConnectors, readsAsConnectors } from '../../read/connectors/near-miss-shapes';
import { nestedConnectors } from '../../read/connectors/near-misses';
import type { Context } from '../../read/context';
import { CONNECTOR_TYPE } from '../../read/template/stack';
import { type Diagnostic, diagnostic } from '../../support/diagnostics/diagnostic';
import { asObject, isObject, type Json, type Path } from '../../support/json';

/** `Resources.Worker.Properties.Connectors`: as deep as the macro looks, which cannot afford to walk every value. */
const DEPTH_OF_MACRO = 4;

/** Connectors that were indented too far, such as into an event or the environment. */
export function buriedConnectors({ fragment, stack }: Pick<Context, 'fragment' | 'stack'>): Diagnostic[] {
  const found: Diagnostic[] = [];

  function visit(value: Json | undefined, path: Path): void {
    if (typeof value !== 'object' || value === null) return;
    const isBuried = path.length > DEPTH_OF_MACRO && isObject(value) && readsAsConnectors(String(path.at(-1)));
    if (isBuried && holdsConnectors(value, stack))
      found.push(diagnostic('misplaced-connectors', { path }, ...nestedConnectors(path)));
    else
      for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value))
        visit(item, [...path, key]);
  }

  for (const [id, resource] of Object.entries(fragment.resources)) {
    const { Type, Properties } = asObject(resource);
    if (Type !== CONNECTOR_TYPE && !hasFreeProperties(Type)) visit(Properties, ['Resources', id, 'Properties']);
  }
  return found;
}
