import type { Catalog } from '../../catalog/catalog';
import { derivedData } from '../../catalog/derived/derived-data';
import { destinationKindOf } from '../../catalog/derived/derived-kinds';
import { actionsOn, exactAccess } from '../../catalog/derived/exact-access';
import { derivedRoles } from '../../catalog/derived/holder-kinds';
import { actionsWithoutResource, isIamPrefix } from '../../catalog/derived/iam-actions';
import { labelOf } from '../../catalog/derived/label-of';
import type { Kind } from '../../catalog/types';
import { groupBy } from '../../support/collections';
import type { ActionGroup, CatalogSummary, KindSummary } from './describe-catalog';
import { describeCatalog, describeKind } from './describe-catalog';

export interface Listing extends CatalogSummary {
  /** Where the word is an IAM prefix: what that service takes as a destination. */
  service?: { prefix: string; actions: string[] };
  /** Further types that hold the word, which only AWS's data knows. */
  otherTypes?: string[];
}

/** Every name by which a type can be looked up. */
export function namesIn(catalog: Catalog): string[] {
  return [...catalog.types(), ...catalog.kinds.map(({ label }) => label), ...derivedTypes()];
}

/** What is known of a type, a service, or the types that hold a word. Nothing where none does. */
export function lookUp(text: string, catalog: Catalog): Listing | undefined {
  const word = text.toLowerCase();
  const { kinds, pairs } = describeCatalog(catalog);
  const matching = (test: (name: string) => boolean) => {
    const fits = (name: string) => test(name.toLowerCase());
    const listed = kinds.filter(({ type, samTypes, label }) => [type, ...samTypes, label].some(fits));
    const types = listed.map(({ type }) => type);
    return { types, others: derivedTypes().filter((type) => fits(type) && !types.includes(type)) };
  };

  const exact = matching((name) => name === word);
  const { types, others } =
    exact.types.length + exact.others.length > 0 ? exact : matching((name) => name.includes(word));
  const isOneOther = types.length === 0 && others.length === 1;
  const service = isIamPrefix(word) ? { prefix: word, actions: actionsWithoutResource(word) } : undefined;
  if (types.length + others.length === 0 && !service) return undefined;

  const found = isOneOther ? others : types;
  return {
    kinds: found.map((type) => describeType(type, catalog)),
    pairs: pairs.filter(({ sources, destinations }) =>
      [...sources, ...destinations].some((type) => found.includes(type)),
    ),
    service,
    otherTypes: isOneOther || others.length === 0 ? undefined : others,
  };
}

/** Every type that AWS's data makes a destination or a role holder. */
const derivedTypes = (): string[] => [
  ...new Set([...Object.keys(derivedData().types), ...Object.keys(derivedRoles())]),
];

/** A type with all that is known of it, from the catalog and from AWS's data. */
function describeType(type: string, catalog: Catalog): KindSummary {
  const kind = destinationKindOf(type, catalog) ?? { type, label: labelOf(type) };
  const summary = describeKind(kind, catalog);
  const derivedRole = derivedRoles()[type];
  return { ...summary, roles: summary.roles ?? (derivedRole && [derivedRole.path]), exactActions: groupsOn(kind) };
}

function groupsOn(kind: Kind): ActionGroup[] {
  const shown = (pattern: string) => pattern.replace('%{Arn}', '<its ARN>').replace(/%\{(\w+)\}/g, '<$1>');
  const resourcesOf = (action: string) =>
    (exactAccess(kind, action)?.statements ?? []).flatMap(({ resources }) => resources.map(shown));

  const groups = groupBy(actionsOn(kind), (action) => resourcesOf(action).join(' '));
  return [...groups.values()]
    .map((actions) => ({ resources: resourcesOf(actions[0]), actions }))
    .sort((a, b) => a.resources.join().length - b.resources.join().length);
}
