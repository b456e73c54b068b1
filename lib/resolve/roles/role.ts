import { ROLE } from '../../catalog/terms';
import type { RoleSpec } from '../../catalog/types';
import type { Context } from '../../read/context';
import type { Role } from '../../read/identity/identity';
import { guardLentBy } from '../../read/identity/identity';
import { logicalIdOf, targetIn } from '../../read/template/intrinsics';
import type { Resource } from '../../read/template/stack';
import { both } from '../../support/conditions/guard';
import type { Json } from '../../support/json';

type Reads = Pick<Context, 'catalog' | 'environment' | 'locator' | 'stack' | 'texts'>;

const ROLE_ARN = /^arn:[^:]*:iam::([^:]*):role(.*)$/;

export function roleOfResource(resource: Resource, { locator }: Pick<Context, 'locator'>): Role {
  const { identity } = locator.at(resource);
  return { name: { Ref: resource.id }, identity, resource, guard: resource.guard, isForeign: false };
}

/** The role for people. */
export const showRole = ({ resource, name }: Role, { texts }: Pick<Context, 'texts'>): string =>
  resource?.id ?? texts.show(name);

/** The role that one value names, or nothing where its name cannot be known. `value` is no `Fn::If`. */
export function readRole(value: Json, takes: RoleSpec['takes'], context: Reads): Role | undefined {
  const { stack, texts, environment } = context;
  const direct = stack.referredTo(targetIn(value) ?? '');
  if (direct?.type === ROLE) return roleOfResource(direct, context);
  const text = texts.flatten(value);
  const leading = texts.leadingName(text);
  if (leading?.rest === '') {
    const id = logicalIdOf(leading.name);
    const resource = stack.get(id);
    if (resource?.type === ROLE) return roleOfResource(resource, context);
    // As SAM does, take what is not declared for a role that a later transform will supply.
    const isUndeclared = !resource && !environment.isParameter(id);
    if (isUndeclared && [id, `${id}.Arn`].includes(leading.name)) return roleNamed({ Ref: id }, context);
  }
  const shown = texts.preview(text);
  if (shown.startsWith('arn:')) return readRoleArn(value, text, shown, context);
  const isName = takes === 'name' || (takes === 'either' && !texts.startsOpen(shown));
  return isName && shown !== '' && !shown.includes('/') ? roleNamed(value, context) : undefined;
}

function readRoleArn(value: Json, text: string, shown: string, context: Reads): Role | undefined {
  const { texts, locator } = context;
  const [, Account, path] = ROLE_ARN.exec(shown) ?? [];
  if (path === undefined) return undefined;
  const isForeign = locator.isForeign({ Account }, 'Account');
  const tail = text.slice(text.lastIndexOf('/') + 1);
  if (tail !== text && tail !== '' && !texts.preview(tail).includes('/')) {
    return roleNamed(texts.expression(tail), context, isForeign);
  }
  if (!path.startsWith('/') || path.endsWith('/')) return undefined;
  // The path comes from a parameter or a mapping. Only its depth goes into the output.
  const depth = path.split('/').length - 1;
  return roleNamed(lastOfPath(value, depth), context, isForeign);
}

export const lastOfPath = (arn: Json, depth: number): Json => ({ 'Fn::Select': [depth, { 'Fn::Split': ['/', arn] }] });

export function roleNamed(
  name: Json,
  { catalog, locator, stack }: Pick<Context, 'catalog' | 'locator' | 'stack'>,
  isForeign = false,
): Role {
  const place = locator.locate(name, catalog.kindOf(ROLE));
  const { identity, resource } = place;
  return { name, identity, resource, guard: both(guardLentBy(place), stack.guardOf(name)), isForeign };
}
