import { renderPattern, type Values } from '../../catalog/pattern';
import type { Kind, ValueSpec } from '../../catalog/types';
import type { Context } from '../../read/context';
import { mayBeAbsent } from '../../read/template/branches';
import { ifOperands, isGiven, returnValue } from '../../read/template/intrinsics';
import type { Resource } from '../../read/template/stack';
import type { Json } from '../../support/json';
import { arnPatternFor } from './arn-from-name';

const NOTHING: Values = {};

type Declared = Pick<Resource, 'id' | 'properties'>;

/** A type that the catalog does not list. `RoleName` can still make it a source. */
export const UNLISTED: Kind = { type: '', label: 'resource' };

/** The expressions that give the ARN, name and so on of a resource of the stack. */
export function returnedValues(
  resource: Resource,
  kind: Kind,
  context: Pick<Context, 'catalog' | 'locator' | 'texts'>,
): Readonly<Values> {
  // As a destination, the same resource may be of a derived kind that does know its ARN.
  if (!kind.returns && !kind.values) return NOTHING;

  resource.returned ??= valuesOf(resource, kind, context);
  return resource.returned;
}

function valuesOf(resource: Resource, kind: Kind, context: Pick<Context, 'catalog' | 'locator' | 'texts'>): Values {
  const { id, properties } = resource;
  const { returns } = kind;
  const values: Values = {
    Arn: returns?.Arn && returnValue(id, returns.Arn),
    Name: returns?.Name && returnValue(id, returns.Name),
    ResourceId: returns?.ResourceId && returnValue(id, returns.ResourceId),
    QueueUrl: returns?.QueueUrl && returnValue(id, returns.QueueUrl),
  };
  completeValues(values, kind, resource);

  const { path = '', type = '', lends } = kind.belongsTo ?? {};
  if (lends) values[lends] = lentValue(properties[path], { type, lends, own: values[lends] }, context);

  // An SSM parameter's Arn attribute is so recent that cfn-lint 1.51 rejects it, so it is the last resort.
  if (values.Arn === undefined || kind.rootedNames) {
    const pattern = arnPatternFor(properties[kind.nameProperty ?? ''], kind, context);
    if (pattern) values.Arn = renderPattern(pattern, values, 'Destination');
  }
  return values;
}

interface Loan {
  type: string;
  lends: string;
  /** Stands where no owner is named. */
  own: Json | undefined;
}

/** The value of the resource that `owner` names. Nothing where that is outside the stack. */
function lentValue(
  owner: Json | undefined,
  loan: Loan,
  context: Pick<Context, 'catalog' | 'locator' | 'texts'>,
): Json | undefined {
  if (!isGiven(owner)) return loan.own;

  const operands = ifOperands(owner);
  if (operands) {
    const [ifTrue, ifFalse] = [operands[1], operands[2]].map((branch) => lentValue(branch, loan, context));
    return ifTrue === undefined || ifFalse === undefined ? undefined : { 'Fn::If': [operands[0], ifTrue, ifFalse] };
  }

  // What is matched by name may be another stack's while its condition is false.
  const { resource, kind, match } = context.locator.locate(owner, context.catalog.kindOf(loan.type));
  const mayRefer = resource && kind && (match === 'reference' || resource.guard.length === 0);
  return mayRefer ? returnedValues(resource, kind, context)[loan.lends] : undefined;
}

/** Fills in those of the kind's further values that are still missing. `resource` is the end, if it is in the stack. */
export function completeValues(values: Values, kind: Pick<Kind, 'values'>, resource: Declared | undefined): void {
  for (const name in kind.values) values[name] ??= findValue(kind.values[name] as ValueSpec, values, resource);
}

function findValue(
  { returned, property, pattern, cutFromArn }: ValueSpec,
  values: Values,
  resource: Declared | undefined,
) {
  if (resource && returned) return returnValue(resource.id, returned);
  if (resource && property && !mayBeAbsent(resource.properties[property])) return resource.properties[property];
  if (pattern) return renderPattern(pattern, values, 'Destination');
  return values.Arn === undefined ? undefined : cutFromArn?.reduce<Json | undefined>(cut, values.Arn);
}

function cut(whole: Json | undefined, [separator, index]: [string, number]): Json | undefined {
  if (whole === undefined) return undefined;
  const isPlain = typeof whole === 'string' && !whole.includes('{{resolve:');
  return isPlain ? whole.split(separator)[index] : { 'Fn::Select': [index, { 'Fn::Split': [separator, whole] }] };
}
