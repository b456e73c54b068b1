import { renderPattern, type Side } from '../catalog/pattern';
import { both } from '../conditions/guard';
import type { WrittenEnd } from '../connectors/connector';
import type { Context } from '../context';
import { inside } from '../diagnostics/diagnostic';
import { quote } from '../diagnostics/wording';
import type { End } from './end';
import { endByProperties } from './end-by-properties';
import { returnedValues, UNLISTED } from './returned-values';
import { warnOfUndeclared } from './undeclared';

export function resolveEnd(written: WrittenEnd, side: Side, context: Context): End | undefined {
  const { keys } = written;
  const end =
    typeof keys.Id === 'string' ? endById(keys.Id, written, side, context) : endByProperties(written, side, context);
  if (!end || (keys.Id !== undefined && keys.Qualifier === undefined && keys.Prefix === undefined)) return end;
  // The role and the key bring their conditions when they turn out to be needed.
  const { RoleName: _role, KeyArn: _key, ...naming } = keys;
  warnOfUndeclared(naming, written.origin, context);
  end.guard = both(end.guard, context.stack.guardOf(naming));
  return applyQualifier(end, context) && applyPrefix(end, context) ? end : undefined;
}

function endById(id: string, written: WrittenEnd, side: Side, context: Context): End | undefined {
  const { stack, locator, reporter } = context;
  const resource = stack.get(id);
  if (!resource?.type) {
    const message = resource ? `${quote(id)} has no Type.` : `The template has no resource ${quote(id)}.`;
    const fix = resource
      ? 'Give it one.'
      : `${reporter.didYouMean(id, stack.ids())}For a resource outside the template, write Type with Name, or Arn.`;
    return reporter.report('unknown-resource', inside(written.origin, 'Id'), message, fix);
  }
  const kind = locator.kindOf(resource) ?? UNLISTED;
  const values = returnedValues(resource, kind, side, context);
  if (kind.qualifier === 'route') values.Qualifier = '*';
  const { identity } = locator.at(resource);
  const { type, guard } = resource;
  return { side, written, type, kind, values, wholeArn: undefined, resource, alias: undefined, identity, guard };
}

function applyQualifier(end: End, context: Context): boolean {
  const { texts, reporter } = context;
  const { kind, values, written } = end;
  const given = written.keys.Qualifier;
  const origin = inside(written.origin, 'Qualifier');
  if (given !== undefined) {
    const qualifier = typeof given === 'number' ? String(given) : given;
    if (!takesQualifier(end, context)) {
      const message = `Qualifier does not narrow access to this ${kind.label}.`;
      reporter.report('ignored-key', origin, message, "Remove it. It selects an API's routes or a function's alias.");
      return true;
    }
    if (values.Qualifier === undefined || written.keys.Id !== undefined) {
      values.Qualifier = qualifier;
      if (kind.qualifier !== 'route') values.Arn = renderPattern('%{Arn}:%{Qualifier}', values, end.side);
    } else if (texts.flatten(values.Qualifier) !== texts.flatten(qualifier)) {
      reporter.report('invalid-end', origin, 'Arn already ends in another qualifier.', 'Remove one of the two.');
      return false;
    }
  }
  if (kind.receives?.policy === 'function' && values.Qualifier !== undefined && end.identity !== undefined) {
    end.alias = context.locator.aliasOf(end.identity, texts.flatten(values.Qualifier));
    if (end.alias) end.guard = both(end.guard, end.alias.guard);
  }
  return true;
}

function takesQualifier({ kind, resource }: End, { locator }: Context): boolean {
  // An alias or version of the template is qualified already.
  if (resource && locator.kindOf(resource)?.parent) return false;
  return kind.qualifier !== undefined || kind.receives?.policy === 'function';
}

function applyPrefix({ values, written }: End, { texts, reporter }: Context): boolean {
  const { Prefix } = written.keys;
  if (Prefix === undefined) return true;
  values.Prefix = Prefix;
  const text = texts.flatten(Prefix);
  if (!/[*?]/.test(text) && text !== '') return true;
  const fix = 'Write the start of the keys alone, such as uploads/.';
  reporter.report('invalid-end', inside(written.origin, 'Prefix'), 'Prefix is empty or holds a wildcard.', fix);
  return false;
}
