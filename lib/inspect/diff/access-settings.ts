/** Finds the properties that bear on access and are no IAM policy, also in a type that the catalog does not know. */

import {
  ACCESS_GRANTS,
  ACCESS_SETTINGS,
  GIVES_ACCESS_TYPE,
  NAMED_FOR_ACCESS,
  NO_ACCESS_SETTING,
} from '../../catalog/iam/access-properties';
import { isRoleProperty } from '../../catalog/iam/role-properties';
import type { Resource } from '../../read/template/stack';
import { asList, own } from '../../support/json';
import { propertyPaths } from '../iam/property-paths';

export interface AccessSetting {
  /** As the catalog writes a path, or `*` for all properties. */
  path: string;
  /** It gives access just by being there, so it is news in a new resource too. */
  isGrant: boolean;
}

/** `goesByName` is false where names tell nothing new: a permission's `Principal` is read as a statement. */
export function accessSettingsOf(resource: Resource, goesByName: boolean): AccessSetting[] {
  const { type } = resource;
  const listedIn = (table: Record<string, string[]>, isGrant: boolean) =>
    asList(own(table, type)).map((path) => ({ path: String(path), isGrant }));
  const listed = [...listedIn(ACCESS_SETTINGS, false), ...listedIn(ACCESS_GRANTS, true)];
  if (!goesByName) return listed;

  const isListed = (value: string) => listed.some(({ path }) => path === '*' || `${value}.`.startsWith(`${path}.`));
  const typeName = type.split('::').at(-1) ?? '';
  const isGrant = GIVES_ACCESS_TYPE.test(typeName);
  const isAllAboutAccess = isGrant || NAMED_FOR_ACCESS.test(typeName);

  const named = propertyPaths(resource.samProperties ?? resource.properties)
    .filter((path) => !isListed(path) && !isRoleProperty(path) && !NO_ACCESS_SETTING.test(path))
    .flatMap((path) => {
      const keys = path.split('.');
      const index = isAllAboutAccess ? 0 : keys.findIndex((key) => NAMED_FOR_ACCESS.test(key));
      return index < 0 ? [] : keys.slice(0, index + 1).join('.');
    });
  return [...listed, ...[...new Set(named)].map((path) => ({ path, isGrant }))];
}
