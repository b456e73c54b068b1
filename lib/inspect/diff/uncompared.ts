/** What bears on access, has changed, and has no statements that could be compared. */

import { NESTING } from '../../catalog/iam/access-properties';
import { ROLE } from '../../catalog/terms';
import { hasFreeProperties } from '../../read/connectors/near-miss-shapes';
import { parseDocument } from '../../read/iam/statements';
import { valuesAt } from '../../read/template/branches';
import { branchesAt } from '../../read/template/catalog-paths';
import { nameIn } from '../../read/template/intrinsics';
import { forEachReference } from '../../read/template/references';
import type { Resource } from '../../read/template/stack';
import type { Key } from '../../resolve/keys/read-key';
import { readKey } from '../../resolve/keys/read-key';
import { roleOfResource } from '../../resolve/roles/role';
import { groupBy, uniqueBy } from '../../support/collections';
import type { Formula } from '../../support/conditions/formula';
import { canHold, implies, whenAny } from '../../support/conditions/formula';
import type { Guard } from '../../support/conditions/guard';
import { ALWAYS, both } from '../../support/conditions/guard';
import type { Json, Path } from '../../support/json';
import { asList, asObject, own, shallowCopy, valueAt } from '../../support/json';
import { isLoop } from '../expand/expand-loops';
import { INCLUDE } from '../expand/read-includes';
import type { Deployment } from '../iam/deployment';
import type { WrittenPolicy } from '../iam/policy';
import { guardsResource } from '../iam/policy';
import { type AccessSetting, accessSettingsOf } from './access-settings';
import type { Uncompared } from './difference';

type NestedAt = ((location: string) => string | undefined) | undefined;

interface Opaque extends Omit<Uncompared, 'change'> {
  /** Equal in two templates for the same thing. */
  key: string;
  /** Equal where it has not changed. */
  content: string;
  when: Formula;
  /** It is news only where both templates have its resource. */
  settingOf?: string;
}

/** Custom resources run code, which may write any policy. These words suggest that one does. */
const ABOUT_ACCESS = /polic(y|ies)|principal|permission|grant|role|\bacl\b/i;

export function findUncompared(
  old: Deployment,
  next: Deployment,
  oldNested?: NestedAt,
  nextNested?: NestedAt,
): Uncompared[] {
  const opaqueIn = (side: Deployment, nestedAt: NestedAt) =>
    groupBy(
      [
        ...unreadPolicies(side),
        ...outsideRoles(side),
        ...nestedStacks(side, nestedAt),
        ...unreadParts(side),
        ...otherAccess(side),
        ...encryptionKeys(side),
      ].filter(({ when }) => canHold(when) !== false),
      ({ key }) => key,
    );
  const [before, after] = [opaqueIn(old, oldNested), opaqueIn(next, nextNested)];

  const changes = [...new Map([...before, ...after])].flatMap(
    ([key, [{ principal, via, reason, settingOf }]]): Uncompared[] => {
      const [was = [], is = []] = [before.get(key), after.get(key)];
      const isInBoth = [old, next].every(({ context }) => context.stack.get(settingOf ?? ''));
      if ((isWithin(was, is) && isWithin(is, was)) || (settingOf !== undefined && !isInBoth)) return [];
      return [{ change: was.length === 0 ? 'added' : is.length === 0 ? 'removed' : 'changed', principal, via, reason }];
    },
  );
  return uniqueBy(changes, (each) => JSON.stringify(each));
}

function isWithin(some: Opaque[], others: Opaque[]): boolean {
  return some.every(({ content, when }) =>
    implies(when, whenAny(others.filter((each) => each.content === content).map((each) => each.when))),
  );
}

/** Policies that could not be read, and boundaries. */
function unreadPolicies(side: Deployment): Opaque[] {
  const { scope, output, context } = side;

  return side.policies().flatMap((policy) => {
    const { holder, via, form, unread, statements, guard } = policy;
    const contentAt = (path: Path) => {
      if (form === 'boundary') return scope.keyOf(holder.properties.PermissionsBoundary ?? null);
      // Where SAM writes the policy, the path leads only as far as the resource from which it does.
      const value = path.length === 2 ? holder.properties : (valueAt(output, path) ?? null);
      return scope.keyOf(parseDocument(value, context.texts) ?? value);
    };
    const parts = unread.map((each) => ({ reason: each.value, content: contentAt(each.path), guard: each.guard }));
    if (form === 'boundary' && unread.length === 0) {
      const content = scope.keyOf(statements.map(({ value }) => value));
      parts.push({ reason: 'it limits what the other policies allow', content, guard: ALWAYS });
    }

    // Its name may come from a mapping or a parameter, so a change of name is a change of content.
    const name = form === 'boundary' ? form : via;
    return parts.flatMap(({ guard: own, ...part }) =>
      affectedBy(policy, side).map(({ key, principal, guard: ofHolder }) => ({
        ...part,
        key: `${key} ${guardsResource(policy) ? holder.id : ''} ${name}`,
        principal,
        via,
        when: scope.when(both(both(guard, own), ofHolder)),
      })),
    );
  });
}

/** A role's policy counts for each of its holders, which may have another role in the other template. */
function affectedBy(policy: WrittenPolicy, side: Deployment): { key: string; principal: string; guard: Guard }[] {
  const { context, scope } = side;
  if (policy.attachments.length === 0) return [{ key: policy.holder.id, principal: policy.holder.id, guard: ALWAYS }];

  return policy.attachments.flatMap(({ resource, value, type, guard }) => {
    const principal = resource?.id ?? context.texts.show(value);
    const isOfRole = resource && type === ROLE && !guardsResource(policy);
    const holders = isOfRole ? side.holders().of(roleOfResource(resource, context)) : [];
    if (holders.length === 0) return [{ key: resource?.id ?? scope.keyOf(value), principal, guard }];
    return holders.map((each) => ({ key: each.key, principal, guard: both(guard, each.guard) }));
  });
}

/** A resource that acts with a role from outside has whatever other stacks give that role. */
function outsideRoles({ holders, context, scope }: Deployment): Opaque[] {
  return holders()
    .ofOutsideRoles()
    .map(({ key, resource, value, guard }) => ({
      key,
      content: scope.keyOf(value),
      when: scope.when(guard),
      principal: resource.id,
      via: `role ${context.texts.show(value)}`,
      reason: 'it is outside the template',
    }));
}

function nestedStacks(side: Deployment, nestedAt: NestedAt): Opaque[] {
  return side.context.stack.resources().flatMap((resource): Opaque[] => {
    const nesting = own(NESTING, resource.type) as (typeof NESTING)[string] | undefined;
    if (resource.type.endsWith('::MODULE'))
      return [opaqueOf(resource, ['*'], 'module', 'its resources are not read', side)];
    if (!nesting) return [];

    // A file that is found counts by what it holds, wherever it lies.
    const location = asObject(resource.declaration?.Properties)[nesting.location];
    const file = typeof location === 'string' ? nestedAt?.(location) : undefined;
    const names = file === undefined ? [nesting.location, ...nesting.inputs] : nesting.inputs;
    const reason = 'its template or what it is given may differ, and is not read, so compare its templates too';
    const opaque = opaqueOf(
      resource,
      names,
      `nested stack ${side.context.texts.show(location ?? '')}`.trim(),
      reason,
      side,
    );
    return [{ ...opaque, key: `${resource.id} nests`, content: `${opaque.content} ${file}` }];
  });
}

/** Other macros, and includes and loops that could not be expanded. They may write anything. */
function unreadParts({ output, scope }: Deployment): Opaque[] {
  const found: Opaque[] = [];
  const add = (path: Path, via: string, value: Json) => {
    const principal = path[0] === 'Resources' && path.length > 2 ? String(path[1]) : 'The template';
    found.push({
      key: path.join('.'),
      content: scope.keyOf([value].flat()),
      when: true,
      principal,
      via,
      reason: 'what it writes is not known offline',
    });
  };
  const visit = (value: Json, path: Path) => {
    if (typeof value !== 'object' || value === null) return;
    for (const [key, item] of Object.entries(value)) {
      if (key === 'Fn::Transform' || isLoop(key)) add([...path, key], key, item);
      else visit(item, [...path, key]);
    }
  };
  for (const section of ['Resources', 'Globals', 'Mappings', 'Conditions']) visit(output[section] ?? null, [section]);

  for (const entry of asList(output.Transform)) {
    const name = String(own(entry, 'Name') ?? entry);
    if (name === INCLUDE || !name.startsWith('AWS::')) add(['Transform', name], `transform ${name}`, entry);
  }
  return found;
}

/** Settings that are no policy, and resources whose own code computes a value that a policy names. */
function otherAccess(side: Deployment): Opaque[] {
  const computing = computingValues(side);
  // The path of such a policy leads to no one property.
  const whollyPolicies = new Set(side.policies().flatMap(({ holder, path }) => (path.length <= 3 ? holder : [])));

  return side.context.stack.resources().flatMap((resource) => {
    const { id, type, properties } = resource;
    const isCustom = hasFreeProperties(type) && !type.endsWith('::MODULE');

    const settings = accessSettingsOf(resource, !hasFreeProperties(type) && !whollyPolicies.has(resource));
    const found = settings.flatMap((setting) => valuesOfSetting(resource, setting, side));
    if (computing.has(id) && !Object.hasOwn(NESTING, type)) {
      found.push({
        ...opaqueOf(resource, ['*'], 'properties', 'a policy names a value that it returns', side),
        settingOf: id,
      });
    } else if (
      isCustom &&
      ABOUT_ACCESS.test(JSON.stringify(shallowCopy(properties, ['ServiceToken']), withoutReferences))
    ) {
      found.push(opaqueOf(resource, ['*'], 'properties of a custom resource', 'its code may write policies', side));
    }
    return found;
  });
}

function valuesOfSetting(resource: Resource, { path, isGrant }: AccessSetting, side: Deployment): Opaque[] {
  const { id, type, guard, properties, samProperties } = resource;
  const { context, scope } = side;
  const via = path === '*' ? `properties of its ${type}` : `property ${path}`;
  const root = { value: samProperties ?? properties, guard, path: [] };

  return branchesAt(root, path, context.texts).map(({ value, guard, path: place }) => {
    // It matters which origin has an access control, and not in which order a user's groups stand.
    const position = place.filter((key, index) => typeof key === 'number' && place[index - 1] !== 'Fn::If');
    const items = asList(value).map((item) => scope.keyOf(item));
    return {
      key: `${id} ${via}`,
      content: `${position} ${items.sort().join('\n')}`,
      when: scope.when(guard),
      principal: id,
      via,
      reason: 'it bears on access, and is no IAM policy',
      settingOf: isGrant ? undefined : id,
    };
  });
}

/** A grant on a queue is of no use without its key, and nothing here says who relies on which. */
function encryptionKeys({ context, scope }: Deployment): Opaque[] {
  return context.stack.resources().flatMap((resource) => {
    const { id, properties, guard } = resource;
    const path = context.locator.kindOf(resource)?.key?.path;
    const keys =
      path === undefined ? [] : valuesAt(properties, path, guard).flatMap((each) => readKey(each, false, context));

    return keys.flatMap((key): Opaque[] => {
      if (key.form === 'aws-managed') return [];
      const content = scope.keyOf(valueOfKey(key));
      const reason = 'whoever reads or writes it needs access to its key too';
      return [
        {
          key: `${id} key`,
          content,
          when: scope.when(key.guard),
          principal: id,
          via: 'encryption key',
          reason,
          settingOf: id,
        },
      ];
    });
  });
}

export const valueOfKey = (key: Key): Json => ('value' in key ? key.value : key.form === 'alias' ? key.alias : key.arn);

const withoutReferences = (_key: string, value: Json) => (nameIn(value) === undefined ? value : undefined);

/** The logical IDs of the resources that pass on a value, as a custom resource does, to a policy. */
function computingValues({ policies, holders, context, output }: Deployment): Set<string> {
  const values = policies().flatMap(({ statements, attachments, unread }) => [
    ...[...statements, ...attachments].map(({ value }) => value),
    ...unread.filter(({ path }) => path.length > 2).map(({ path }) => valueAt(output, path) ?? null),
  ]);

  const ids = new Set<string>();
  forEachReference([values, holders().all.map(({ value }) => value)], (name) => {
    const resource = context.stack.referredTo(name);
    if (resource && !context.locator.resourceNamedBy(resource.id)) ids.add(resource.id);
  });
  return ids;
}

function opaqueOf(resource: Resource, names: string[], via: string, reason: string, { scope }: Deployment): Opaque {
  const properties = resource.samProperties ?? resource.properties;
  const content = scope.keyOf(names.map((name) => (name === '*' ? properties : (own(properties, name) ?? null))));
  return {
    key: `${resource.id} ${via}`,
    content,
    when: scope.when(resource.guard),
    principal: resource.id,
    via,
    reason,
  };
}
