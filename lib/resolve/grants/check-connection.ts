import { renderPattern } from '../../catalog/pattern';
import type { Permission } from '../../catalog/types';
import type { Context } from '../../read/context';
import { inside } from '../../support/diagnostics/diagnostic';
import { quote } from '../../support/diagnostics/wording';
import type { Json } from '../../support/json';
import { missingValueFor } from '../ends/advice-on-ends';
import type { End } from '../ends/end';
import { reportMistake } from '../mistake';
import { type Connection, permissionsOriginOf } from './grant';

type Valid = ReadonlyMap<string, Partial<Permission>>;

/** Whether each of the connection's permissions is valid, and has beside it the one that it requires. */
export function checkPermissions(
  connection: Connection,
  valid: Valid,
  { reporter }: Pick<Context, 'reporter'>,
): boolean {
  const { source, destination, permissions } = connection;
  const refuse = (message: string, fix: string) => {
    reporter.report('invalid-permission', permissionsOriginOf(connection), message, fix);
    return false;
  };

  let allValid = true;
  for (const name of permissions) {
    const permission = valid.get(name);
    const requires = permission?.requires;
    if (permission && (!requires || permissions.includes(requires))) continue;

    const pair = `from ${source.kind.label} to ${destination.kind.label}`;
    const list = `The valid ones are ${[...valid.keys()].join(', ')}.`;
    allValid = permission
      ? refuse(`${name} ${pair} does not work without ${requires}.`, `Add ${requires}. ${list}`)
      : refuse(`There is no permission ${quote(name)} ${pair}.`, reporter.didYouMean(name, valid.keys()) + list);
  }
  return allValid;
}

/** A key that is meant to narrow or complete a grant is never dropped in silence. */
export function checkKeysApply(
  connection: Connection,
  target: End,
  holder: End | undefined,
  takesPrefix: boolean,
  { reporter }: Pick<Context, 'reporter'>,
): boolean {
  let allApply = true;
  for (const end of [connection.source, connection.destination]) {
    const { keys, origin } = end.written;
    const refuse = (key: string, fix: string) => {
      allApply = false;
      const message = `${key} does not apply to this ${end.kind.label} here.`;
      reporter.report('inapplicable-key', inside(origin, key), message, fix);
    };

    if (keys.Prefix !== undefined && !(end === target && takesPrefix)) refuse('Prefix', prefixFix(end, target));
    if (keys.KeyArn !== undefined && !(end === target && end.kind.key)) {
      refuse('KeyArn', 'Remove it. It names the key of an encrypted resource that is reached.');
    }
    if (keys.RoleName !== undefined && end !== holder) {
      const receiver = holder ? `the role of the ${holder.side.toLowerCase()}` : 'a service';
      const message = `RoleName is not used: access goes to ${receiver}.`;
      reporter.report('ignored-key', inside(origin, 'RoleName'), message, 'Remove it.');
    }
  }
  return allApply;
}

/** Removing a `Prefix` that confines some of the permissions would widen those. */
function prefixFix(end: End, target: End): string {
  const confines = ({ kind }: End) => Object.values(kind.permissions ?? {}).some(({ withPrefix }) => withPrefix);
  if (end !== target && confines(target)) return `Move it to the ${target.side}, whose access it confines.`;
  if (end === target && confines(end)) {
    return `Move each permission on the whole ${end.kind.label} to a connector of its own, without Prefix.`;
  }

  return `Remove it, and the connector is about the whole ${end.kind.label}. Prefix confines access to a part of a bucket.`;
}

/** The pattern filled in for this end, or an error that names the value to add. */
export function requirePattern(
  pattern: string,
  end: End,
  context: Pick<Context, 'fragment' | 'reporter'>,
): Json | undefined {
  const value = renderPattern(pattern, end.values, end.side);
  return value ?? reportMistake(missingValueFor(pattern, end, context), context.reporter);
}
