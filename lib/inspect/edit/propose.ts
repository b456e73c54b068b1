import { baseType } from '../../catalog/catalog';
import { findAction, prefixOf } from '../../catalog/derived/iam-actions';
import type { Reading } from '../../catalog/read-arn';
import type { Kind } from '../../catalog/types';
import type { Context } from '../../read/context';
import { forEachReference } from '../../read/template/references';
import type { Resource } from '../../read/template/stack';
import type { Guard } from '../../support/conditions/guard';
import { conditionOf, isNegated } from '../../support/conditions/guard';
import type { Json, JsonObject } from '../../support/json';
import { defined } from '../../support/json';
import type { NewConnector } from './connector-edits';

/** A way to write a policy's resource as the end of a connector. */
export interface Destination {
  end: JsonObject;
  kind: Kind | undefined;
  resource?: Resource;
}

/** What `value` may stand for in a statement with actions of this service, the likeliest first. */
export function destinationsOf(value: Json, service: string, context: Context): Destination[] {
  const { locator, texts, catalog } = context;
  if (value === '*') return [{ end: { Service: service }, kind: undefined }];

  const text = texts.flatten(value);
  const inStack = resourcesNamedBy(value, context).map((resource) => {
    const kind = locator.kindOf(resource);
    return { end: { Id: resource.id, ...narrowingOf(value, kind, context) }, kind, resource };
  });

  const { reading } = locator.locate(value);
  if (reading) return [...inStack, ...outside(reading, value, context)];
  if (/[*?]/.test(text.replace(/\/\*$/, ''))) return inStack;
  if (text.startsWith('arn:')) return [...inStack, { end: { Arn: value }, kind: undefined }];
  if (inStack.length > 0) return inStack;

  // A parameter or an import says nothing of its type, so the actions have to.
  const Arn = /\/(index\/)?\*$/.test(text) ? texts.expression(text.replace(/\/(index\/)?\*$/, '')) : value;
  const kinds = catalog.kindsLike(`arn::${service}:`).filter((kind) => baseType(kind) === kind.type);
  return kinds.map((kind) => ({ end: { Type: kind.type, Arn }, kind }));
}

/** The resource that the value points at, and else those from whose names it is built. */
export function resourcesNamedBy(value: Json, { locator }: Pick<Context, 'locator'>): Resource[] {
  const { resource, match } = locator.locate(value);
  const found = new Set(resource && match !== 'value' ? [resource] : []);
  forEachReference(value, (name) => {
    const named = locator.resourceNamedBy(name);
    if (named) found.add(named);
  });
  return [...found];
}

/** The routes of an API, the alias of a function, or the keys of a bucket that the value is confined to. */
export function narrowingOf(value: Json, kind: Kind | undefined, { texts, locator }: Context): JsonObject {
  const text = texts.flatten(value);
  const afterName = text.includes('/') ? text.slice(text.indexOf('/') + 1) : undefined;
  const expressionOf = (part: string | undefined) => (part ? texts.expression(part) : undefined);

  if (kind?.qualifier === 'route')
    return defined({ Qualifier: afterName === '*' ? undefined : expressionOf(afterName) });
  if (kind?.qualifier === 'alias') return defined({ Qualifier: expressionOf(locator.locate(value, kind).qualifier) });

  const takesPrefix = Object.values(kind?.permissions ?? {}).some(({ withPrefix }) => withPrefix);
  return defined({
    Prefix: takesPrefix && afterName?.endsWith('*') ? expressionOf(afterName.slice(0, -1)) : undefined,
  });
}

function outside({ kind, fields, form }: Reading, value: Json, context: Context): Destination[] {
  const { locator, texts } = context;
  if (/[*?]/.test([fields.Name, fields.ResourceId, fields.Region, fields.Account].join())) return [];

  const isHere = locator.isOwn(fields, 'Region') && locator.isOwn(fields, 'Account');
  const name = isHere && fields.Name !== undefined ? texts.expression(fields.Name) : undefined;
  const text = texts.flatten(value);
  const wholeLength = text.lastIndexOf(`${fields.Name}/`) + (fields.Name?.length ?? 0);
  const arn = form === 'part' ? texts.expression(text.slice(0, wholeLength)) : value;

  const narrowing = narrowingOf(value, kind, context);
  const byArn = { end: form === 'part' ? { Arn: arn, ...narrowing } : { Arn: arn }, kind };
  return name === undefined ? [byArn] : [{ end: { Type: kind.type, Name: name, ...narrowing }, kind }, byArn];
}

/** The ways to say these actions: by the named permissions that have just them, and one by one. */
export function permissionsFor(actions: string[], { kind, end }: Destination): { named?: string[]; exact: string[] } {
  const wanted = new Set(actions.map((action) => action.toLowerCase()));
  const permissions = Object.entries(kind?.permissions ?? {}).map(([name, { statements }]) => ({
    name,
    actions: statements.flatMap((statement) => statement.actions.map((action) => action.toLowerCase())),
  }));

  const named: string[] = [];
  const left = new Set(wanted);
  const fitting = permissions.filter((each) => each.actions.every((action) => wanted.has(action)));
  for (const { name, actions: own } of fitting.sort((a, b) => b.actions.length - a.actions.length)) {
    if (own.filter((action) => left.delete(action)).length > 0) named.push(name);
  }

  // A named permission wins over an action of the same name, and a prefix is left out only where it is plain.
  const ownPrefix =
    end.Service ??
    kind?.arn?.split(':')[2] ??
    (new Set(actions.map(prefixOf)).size === 1 && prefixOf(actions[0] ?? ''));
  const shorten = (action: string) => {
    const name = action.slice(action.indexOf(':') + 1);
    return prefixOf(action) === ownPrefix && !permissions.some((each) => each.name === name) ? name : action;
  };
  return {
    exact: [...new Set(actions.map((action) => findAction(action)?.name ?? action).map(shorten))],
    ...(left.size === 0 && { named }),
  };
}

/** The connector with the `Condition` that it needs beyond those of its ends, where one name can say that. */
export function withCondition(connector: NewConnector, guard: Guard, { stack }: Pick<Context, 'stack'>): NewConnector {
  const ofEnds = [connector.source, String(connector.destination.Id)].flatMap((id) => stack.get(id)?.guard ?? []);
  const [term, other] = guard.filter((each) => !ofEnds.includes(each));
  return term && !other && !isNegated(term) ? { ...connector, condition: conditionOf(term) } : connector;
}
