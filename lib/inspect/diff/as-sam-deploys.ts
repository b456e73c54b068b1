import { asObject, type Json, shallowCopy, valueAt, withValueAt } from '../../support/json';
import type { Inspection } from '../inspect-template';

/** SAM grants no keys, packs nothing and infers nothing. */
export const SAM_OPTIONS = { KeyAccess: false, MaxPoliciesPerRole: 100_000, Infer: false };

/** The template without the `Qualifier`s of functions, which SAM ignores. */
export function withoutFunctionQualifiers({ expanded, analysis }: Inspection): Json {
  const ends = (analysis?.plan?.grants ?? []).flatMap(({ connection }) => [connection.source, connection.destination]);
  const qualified = ends.filter(({ kind, written }) => kind.qualifier === 'alias' && 'Qualifier' in written.keys);

  return qualified.reduce((template, { written: { origin } }) => {
    const end = asObject(valueAt(template, origin.path));
    return 'Qualifier' in end ? withValueAt(template, origin.path, shallowCopy(end, ['Qualifier'])) : template;
  }, expanded);
}
