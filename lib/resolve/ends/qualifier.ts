import { renderPattern } from '../../catalog/pattern';
import type { Kind } from '../../catalog/types';
import type { Context } from '../../read/context';
import { pieces } from '../../read/template/cut-text';
import { nameIn } from '../../read/template/intrinsics';
import { both } from '../../support/conditions/guard';
import { inside } from '../../support/diagnostics/diagnostic';
import { quote } from '../../support/diagnostics/wording';
import type { Json } from '../../support/json';
import { type Mistake, mistake } from '../mistake';
import type { End } from './end';
import { returnedValues } from './returned-values';

/** Narrows an API to its routes, or a function to its alias or version. */
export function applyQualifier(
  end: End,
  context: Pick<Context, 'catalog' | 'locator' | 'reporter' | 'texts'>,
): Mistake | undefined {
  const given = end.written.keys.Qualifier;
  const wrong =
    given === undefined ? undefined : qualify(end, typeof given === 'number' ? String(given) : given, context);
  if (wrong) return wrong;

  const { Qualifier } = end.values;
  if (Qualifier !== undefined && isInvocable(end.kind)) findAlias(end, Qualifier, context);
  if (Qualifier !== undefined && end.kind.qualifier === 'route') end.kind = kindOfRoutes(end.kind, Qualifier, context);
  return undefined;
}

const isInvocable = ({ receives }: Kind) => receives?.policy === 'function';

/** Only a WebSocket API has `@connections`, though an imported one is written with the same type as an HTTP API. */
function kindOfRoutes(kind: Kind, qualifier: Json, { catalog, texts }: Pick<Context, 'catalog' | 'texts'>): Kind {
  const shown = texts.preview(texts.flatten(qualifier));
  return (
    catalog.kinds.find(({ actsAs, arnHint }) => actsAs === kind.type && arnHint && shown.includes(arnHint)) ?? kind
  );
}

function qualify(
  { kind, values, written, resource, side }: End,
  qualifier: Json,
  context: Pick<Context, 'locator' | 'reporter' | 'texts'>,
): Mistake | undefined {
  const { texts, reporter, locator } = context;
  const origin = inside(written.origin, 'Qualifier');
  const isFunction = isInvocable(kind) && !(resource && locator.parentOf(resource));
  if (!isFunction && (!kind.qualifier || kind.qualifier === 'alias') && !(kind.qualifiedBy && !kind.parent)) {
    const message = `Qualifier does not narrow access to this ${kind.label}.`;
    reporter.report('ignored-key', origin, message, "Remove it. It selects an API's routes or a function's alias.");
    return undefined;
  }
  const referred = locator.referredBy(qualifier, kind);
  if (
    isFunction &&
    (texts.flatten(qualifier).startsWith('arn:') || (referred && !nameIn(qualifier)?.endsWith('.Version')))
  ) {
    return mistake(
      'invalid-end',
      origin,
      'Qualifier is an ARN',
      "Write the alias's name, or name the alias itself with Id.",
    );
  }
  if (values.Qualifier !== undefined && written.keys.Id === undefined) {
    const agrees = texts.flatten(values.Qualifier) === texts.flatten(qualifier);
    return agrees
      ? undefined
      : mistake('invalid-end', origin, 'Arn already ends in another qualifier', 'Remove one of the two.');
  }
  values.Qualifier = qualifier;
  if (isFunction) values.Arn = renderPattern('%{Arn}:%{Qualifier}', values, side);
  return undefined;
}

function findAlias(
  end: End,
  qualifier: Json,
  { locator, texts, reporter }: Pick<Context, 'locator' | 'reporter' | 'texts'>,
): void {
  const text = texts.flatten(qualifier);
  end.alias = locator.aliasOf(text, end.identity);
  if (end.alias) end.guard = both(end.guard, end.alias.guard);
  else if (end.resource && /^[\w-]*[A-Za-z][\w-]*$/.test(text)) {
    const message = `The template gives ${end.resource.id} no alias ${quote(text)}.`;
    reporter.report('undeclared-name', end.written.origin, message, 'Declare it, unless it is made elsewhere.');
  }
}

/** Where IAM knows an alias or version only by a condition key, gives the end the ARN of what it belongs to. */
export function unqualify(end: End, context: Pick<Context, 'catalog' | 'locator' | 'texts'>): End {
  const { locator } = context;
  const { resource, values, side } = end;
  const ownKind = resource && locator.kindOf(resource);
  const base = (ownKind?.parent && context.catalog.kindOf(ownKind.actsAs ?? '')) || end.kind;
  if (!base.qualifiedBy || !base.arn || values.Arn === undefined) return end;

  if (resource && ownKind?.parent) {
    const count = base.arn.split(':').length;
    const parent = locator.parentOf(resource);
    const whole =
      parent?.resource && parent.match === 'reference'
        ? returnedValues(parent.resource, base, context)
        : { Arn: pieces(values.Arn, ':', 0, count), Name: pieces(values.Arn, ':', count - 1, count) };
    return {
      ...end,
      values: whole,
      qualifier: { ...base.qualifiedBy, value: pieces(values.Arn, ':', count, count + 1) },
    };
  }

  const { Qualifier, ...rest } = values;
  if (Qualifier === undefined) return end;

  const isEvery = Qualifier === '*';
  const Arn = renderPattern(base.arn, rest, side);
  return {
    ...end,
    values: { ...rest, Arn },
    qualifier: isEvery ? undefined : { ...base.qualifiedBy, value: Qualifier },
  };
}
