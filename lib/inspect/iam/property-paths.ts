import { HOLDS_FREE_TEXT } from '../../catalog/iam/role-properties';
import { functionOf, ifOperands } from '../../read/template/intrinsics';
import { isObject, type Json } from '../../support/json';

/**
 * The path to each value in a resource's properties, as the catalog writes one: `Targets.*.RoleArn`. Those in which the
 * user chooses the names, as in an environment, are left out.
 */
export function propertyPaths(properties: Json): string[] {
  const found = new Set<string>();
  const visit = (value: Json, path: string): void => {
    const operands = ifOperands(value);
    if (operands) for (const branch of operands.slice(1)) visit(branch, path);
    else if (Array.isArray(value)) for (const item of value) visit(item, `${path}.*`);
    else if (isObject(value) && !functionOf(value)) {
      for (const [key, item] of Object.entries(value)) {
        if (/^[\w:-]+$/.test(key) && !HOLDS_FREE_TEXT.test(key)) visit(item, path === '' ? key : `${path}.${key}`);
      }
    } else found.add(path);
  };
  visit(properties, '');
  return [...found];
}
