import type { CreationCheck } from '../catalog/types';
import { append, type NonEmpty } from '../collections';
import type { Context } from '../context';
import type { Place } from '../ends/locator';
import { readRole } from '../ends/role';
import { roleValuesOf } from '../ends/role-values';
import { subjectsOf } from '../ends/subjects';
import { type Grant, originOf } from '../grants/grant';
import { isTargetPolicy, type Policy } from '../policies/policy';
import { valuesAt } from '../template/branches';
import { nameIn } from '../template/intrinsics';
import type { Resource } from '../template/stack';
import { RANKS, type Wait } from './wait';

/** A resource that AWS creates only if one of `actors` may already reach `target`. */
interface Need {
  resource: Resource;
  actors: string[];
  target: Place;
}

type Provider = { policy: Policy; grant: Grant };
/** Stands for any polled source outside the stack. */
const SOME_SOURCE = '?';

/** The waits that nobody wrote, and that the stack needs in order to deploy. */
export function neededWaits(policies: Policy[], context: Context): Wait[] {
  const waits: Wait[] = [];
  const add = (waiter: string, on: string, rank: Wait['rank'], grant: Grant) => {
    waits.push({ waiter, on, rank, origin: originOf(grant), grant });
  };
  for (const policy of policies) {
    for (const grant of policy.grants) {
      const attached = namedByText(grant, policy);
      if (attached) add(policy.id, attached.id, RANKS.attachment, grant);
      const holder = grant.to === 'role' && grant.holderWaits ? grant.holder.resource : undefined;
      if (holder) add(holder.id, policy.id, RANKS.precaution, grant);
    }
  }
  const needs = findNeeds(context);
  const providers = needs.length > 0 ? indexProviders(policies, context) : undefined;
  for (const { resource, actors, target } of needs) {
    const providersOf = (identity: string) =>
      new Set(actors.flatMap((actor) => providers?.get(actor)?.get(identity) ?? []));
    const exact = providersOf(target.identity);
    // An imported stream cannot be matched with its imported table.
    const found = exact.size > 0 || target.resource ? exact : providersOf(SOME_SOURCE);
    // What SAM has yet to generate cannot be touched, so the resource that it comes from waits instead.
    const waiter = (resource.owner ?? resource).id;
    for (const { policy, grant } of found)
      add(waiter, policy.id, found === exact ? RANKS.creationCheck : RANKS.precaution, grant);
  }
  return waits;
}

/** What a policy attaches to, if that is in the stack and the policy does not refer to it. */
function namedByText(grant: Grant, policy: Policy): Resource | undefined {
  if (grant.to === 'role') return nameIn(grant.role.name) === undefined ? grant.role.resource : undefined;
  const { alias, resource, written } = grant.target;
  if (isTargetPolicy(policy) || !alias) return written.keys.Id === undefined ? resource : undefined;
  return alias;
}

function findNeeds(context: Context): Need[] {
  const needs: Need[] = [];
  for (const { type, samTypes = [], check } of context.catalog.kinds) {
    if (!check) continue;
    for (const each of [type, ...samTypes]) {
      for (const resource of context.stack.ofType(each)) addNeeds(resource, check, needs, context);
    }
  }
  return needs;
}

function addNeeds(resource: Resource, { from, to }: CreationCheck, needs: Need[], context: Context): void {
  const { locator, catalog } = context;
  for (const path of to) {
    for (const { value } of valuesAt(resource.properties, path)) {
      const target = locator.locate(value);
      const subjects = from
        ? valuesAt(resource.properties, from.path).map((each) => locator.locate(each.value, catalog.kindOf(from.type)))
        : [locator.at(resource)];
      needs.push({ resource, target, actors: subjects.flatMap((subject) => actorsOf(subject, target, context)) });
    }
  }
}

const asActor = (role: { identity: string }) => `role ${role.identity}`;

/** A grant counts that was made to the subject, or by any connector to its role. */
function actorsOf({ identity, resource }: Place, target: Place, context: Context): string[] {
  const actors = [identity];
  for (const { value, spec } of resource ? roleValuesOf(resource, target.identity, context) : []) {
    const role = readRole(value, spec.takes, context);
    if (role) actors.push(asActor(role));
  }
  return actors;
}

/** By actor, then by target. */
function indexProviders(policies: Policy[], context: Context): Map<string, Map<string, NonEmpty<Provider>>> {
  const providers = new Map<string, Map<string, NonEmpty<Provider>>>();
  const add = (actor: string | undefined, target: string | undefined, provider: Provider) => {
    if (actor === undefined || target === undefined) return;
    const byTarget = providers.get(actor) ?? new Map();
    providers.set(actor, byTarget);
    append(byTarget, target, provider);
  };
  for (const policy of policies) {
    for (const grant of policy.grants) {
      const { link, target } = grant;
      const provider = { policy, grant };
      const targets = [target.identity];
      if (!target.resource) {
        for (const { value } of subjectsOf(target, context)) targets.push(context.locator.at(value).identity);
        if (target === link.source) targets.push(SOME_SOURCE);
      }
      for (const identity of targets) {
        add((grant.to === 'role' ? grant.holder : link.source).identity, identity, provider);
        if (grant.to === 'role') add(asActor(grant.role), identity, provider);
      }
    }
  }
  return providers;
}
