import { missingValue, type Side } from '../../catalog/pattern';
import type { Kind } from '../../catalog/types';
import type { WrittenEnd } from '../../read/connectors/connector';
import { shown } from '../../read/connectors/corrections';
import { BESIDE_ID } from '../../read/connectors/keys';
import type { Context } from '../../read/context';
import { valueAt } from '../../support/json';
import { type Mistake, mistake } from '../mistake';
import { takesName } from './arn-from-name';
import type { End } from './end';

const QUALIFIERS: Record<NonNullable<Kind['qualifier']>, string> = {
  route: '<stage>/<METHOD>/<path>',
  alias: '<the alias>',
  user: '<the database user>',
  service: '<the service principal>',
};

/** How to write the end with `keys`, such as `Type: <its type>, Name: <its name>`. It follows the word "write". */
export function correctedEnd(keys: string, written: WrittenEnd, side: Side, { fragment }: Pick<Context, 'fragment'>) {
  const kept = BESIDE_ID.filter((key) => key in written.keys).map((key) => `, ${key}: ${shown(written.keys[key])}`);
  const end = `{${keys}${kept.join('')}}`;

  const { path } = written.origin;
  const key = path.at(-1);
  if (typeof key === 'number') return `this entry as ${end}`;
  if (!written.isShortForm) return key === side ? `${side}: ${end}` : `a connector of its own with ${side}: ${end}`;

  return `${shown(key)}: {Properties: {Destination: ${end}, Permissions: ${shown(valueAt(fragment.template, path))}}}`;
}

/** For a pattern that the end's values do not fill. */
export function missingValueFor(pattern: string, end: End, context: Pick<Context, 'fragment'>): Mistake {
  const missing = String(missingValue(pattern, end.values));
  const cause = `the ${missing} of the ${end.kind.label} is not known`;
  return mistake('missing-value', end.written.origin, cause, adviceOnValue(missing, end, context));
}

function adviceOnValue(
  missing: string,
  { written, side, kind, type, resource }: End,
  context: Pick<Context, 'fragment'>,
): string {
  const { Id } = written.keys;
  const isNarrowing = missing === 'Qualifier' || missing === 'Prefix';
  const value = missing === 'Qualifier' && kind.qualifier ? QUALIFIERS[kind.qualifier] : `<its ${missing}>`;

  if (resource && kind.belongsTo?.lends === missing) {
    const owner = `Type: ${kind.belongsTo.type}, ${missing}: ${value}`;
    return `It is that of what its ${kind.belongsTo.path} names, so write ${correctedEnd(owner, written, side, context)}`;
  }
  if (Id === undefined) {
    const orName = missing === 'Arn' && takesName(kind);
    return `Add ${orName ? `Name: ${kind.nameForm ?? '<its name>'} or ` : ''}${missing}: ${value}`;
  }
  if (isNarrowing) return `Write ${correctedEnd(`Id: ${shown(Id)}, ${missing}: ${value}`, written, side, context)}`;

  const unset = Object.values(kind.values ?? {}).find(({ property }) => property && !resource?.properties[property]);
  const keys = missing === 'Arn' ? 'Arn: <its ARN>' : `Arn: <its ARN>, ${missing}: ${value}`;
  const spelledOut = correctedEnd(`Type: ${type}, ${keys}`, written, side, context);
  return unset ? `Set ${unset.property} on ${resource?.id}, or write ${spelledOut}` : `Write ${spelledOut}`;
}
