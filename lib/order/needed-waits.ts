import type { CreationCheck } from '../catalog/types';
import { append, flatMap, type NonEmpty } from '../collections';
import type { Context } from '../context';
import type { Place } from '../ends/locator';
import { readRole } from '../ends/role';
import { roleValuesOf } from '../ends/role-values';
import { subjectsOf } from '../ends/subjects';
import { type Grant, originOf } from '../grants/grant';
import type { Policy } from '../policies/policy';
import { valuesAt } from '../template/branches';
import { refersTo } from '../template/references';
import type { Resource } from '../template/stack';
import { RANKS, type Wait } from './wait';

/** A resource that AWS creates only if one of `actors` may already reach `target`. */
interface Need {
  resource: Resource;
  actors: string[];
  target: Place;
}

type Provider = { policy: Policy; grant: Grant };
/** Stands for an outside source or poller, which may be known here by another name. */
const UNMATCHED = '?';

/** The waits that nobody wrote, and that the stack needs in order to deploy. */
export function neededWaits(policies: Policy[], context: Context): Wait[] {
  const waits: Wait[] = [];
  const add = (waiter: string, on: string, rank: Wait['rank'], grant: Grant) => {
    waits.push({ waiter, on, rank, origin: originOf(grant), grant });
  };
  for (const policy of policies) {
    for (const grant of policy.grants) {
      const attached = namedByText(grant);
      if (attached) add(policy.id, attached.id, RANKS.attachment, grant);
      const holder = grant.to === 'role' && grant.holderWaits ? grant.holder.resource : undefined;
      if (holder) add(holder.id, policy.id, RANKS.precaution, grant);
    }
  }
  const needs = findNeeds(context);
  const providers = needs.length > 0 ? indexProviders(policies, context) : undefined;
  for (const { resource, actors, target } of needs) {
    const providersOf = (identity: string) =>
      new Set(flatMap(actors, (actor) => providers?.get(actor)?.get(identity) ?? []));
    const exact = providersOf(target.identity);
    // An imported stream cannot be matched with its imported table.
    const found = exact.size > 0 || target.resource ? exact : providersOf(UNMATCHED);
    // What SAM has yet to generate cannot be touched, so the resource that it comes from waits instead.
    const waiter = (resource.owner ?? resource).id;
    for (const { policy, grant } of found)
      add(waiter, policy.id, found === exact ? RANKS.creationCheck : RANKS.precaution, grant);
  }
  return waits;
}

/** What a policy attaches to, if that is in the stack and the policy does not refer to it. */
function namedByText(grant: Grant): Resource | undefined {
  const { alias, resource, values } = grant.target;
  const attached = grant.to === 'role' ? grant.role.resource : (alias ?? resource);
  const names = grant.to === 'role' ? grant.role.name : [values.Arn ?? '', values.QueueUrl ?? ''];
  return attached && !refersTo(names, attached.id) ? attached : undefined;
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
      needs.push({ resource, target, actors: flatMap(subjects, (subject) => actorsOf(subject, target, context)) });
    }
  }
}

const asActor = (role: { identity: string }) => `role ${role.identity}`;

/** A grant counts that was made to the subject, or by any connector to its role. */
function actorsOf({ identity, resource }: Place, target: Place, context: Context): string[] {
  const actors = [identity, UNMATCHED];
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
      const actor = grant.to === 'role' ? grant.holder : link.source;
      const isPoller = target === link.source;
      const namesOwnRole = grant.to === 'role' && grant.role.resource;
      const targets = [target.identity];
      if (!target.resource) {
        for (const { value } of subjectsOf(target, context)) targets.push(context.locator.at(value).identity);
        if (isPoller) targets.push(UNMATCHED);
      }
      for (const identity of targets) {
        add(actor.identity ?? (isPoller && !namesOwnRole ? UNMATCHED : undefined), identity, provider);
        if (grant.to === 'role') add(asActor(grant.role), identity, provider);
      }
    }
  }
  return providers;
}
