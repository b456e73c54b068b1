import { ROLE } from '../../catalog/terms';
import type { Kind } from '../../catalog/types';
import type { Context } from '../../read/context';
import { refersTo } from '../../read/template/references';
import type { Resource } from '../../read/template/stack';
import type { Use } from '../../read/uses/use';
import { identitiesOf } from '../../resolve/connections/uses-between';
import { type Grant, originOf, type RoleGrant } from '../../resolve/grants/grant';
import { readRole } from '../../resolve/roles/role';
import type { RoleProperty } from '../../resolve/roles/role-properties';
import { holderOf, ownRoleProperties, rolePropertiesOfUse, roleSpecsOf } from '../../resolve/roles/role-properties';
import { append, flatMap, type NonEmpty } from '../../support/collections';
import type { Policy } from '../policies/policy';
import { RANKS, type Wait } from './wait';

type Reads = Pick<Context, 'catalog' | 'environment' | 'locator' | 'stack' | 'texts' | 'uses'>;

/** By who gets the access and what is reached. */
type Index = Map<string, NonEmpty<Provider>>;

/** Stands for an outside source or poller, which may be known here by another name. */
const UNMATCHED = '?';
const ANYTHING = '*';

/** The waits that nobody wrote, and that the stack needs in order to deploy. */
export function neededWaits(policies: Policy[], context: Reads): Wait[] {
  const waits: Wait[] = [];
  const waitFor = (waiter: string, on: string, rank: Wait['rank'], grant: Grant) =>
    waits.push({ waiter, on, rank, origin: originOf(grant), grant });
  const serve = ({ resource, atCreation }: Use, { policy, grant }: Provider, isCertain = true) => {
    const rank = isCertain && atCreation === 'checked' ? RANKS.creationCheck : RANKS.precaution;
    // What SAM has yet to generate cannot be touched, so the resource that it comes from waits instead.
    waitFor((resource.owner ?? resource).id, policy.id, rank, grant);
  };

  const served = new Set<Use>();
  for (const policy of policies) {
    for (const grant of policy.grants) {
      const attached = namedByText(grant);
      if (attached) waitFor(policy.id, attached.id, RANKS.attachment, grant);

      const holder = waitingHolder(grant);
      if (holder) waitFor((holder.owner ?? holder).id, policy.id, RANKS.precaution, grant);

      for (const use of grant.connection.uses) {
        if (!use.atCreation) continue;
        serve(use, { policy, grant });
        served.add(use);
      }
    }
  }

  const uses = policies.length > 0 ? context.uses.atCreation() : [];
  if (uses.length === 0) return waits;

  const providers = new Providers(policies, context);
  for (const use of uses) {
    const certain = providers.certainFor(use, served.has(use));
    for (const provider of certain) serve(use, provider);
    if (certain.length > 0 || served.has(use)) continue;
    for (const provider of providers.possibleFor(use)) serve(use, provider, false);
  }
  return waits;
}

/** The holder, if it may try this grant when it is created. With `RoleName`, the role need not be the one that it tries. */
function waitingHolder(grant: Grant): Resource | undefined {
  if (grant.to !== 'role' || grant.connection.cause.kind === 'use') return undefined;

  const { kind, resource, written } = grant.holder;
  const isTried = kind.waitsFor === 'anything' || kind.waitsFor?.includes(grant.target.kind.type);
  return isTried && written.keys.RoleName === undefined ? resource : undefined;
}

/** What a policy attaches to, if that is in the stack and the policy does not refer to it. */
function namedByText(grant: Grant): Resource | undefined {
  const { alias, resource, values } = grant.target;
  const attached = grant.to === 'role' ? grant.role.resource : (alias ?? resource);
  const names = grant.to === 'role' ? grant.role.name : [values.Arn ?? '', values.QueueUrl ?? ''];
  return attached && !refersTo(names, attached.id) ? attached : undefined;
}

export interface Provider {
  policy: Policy;
  grant: Grant;
}

/** Finds the grants that serve a use although their connector does not name both of its ends. */
class Providers {
  /** Grants that were made to a role itself. */
  private readonly toRole: Index = new Map();
  /** Grants that were made to one of a role's holders, and that its other holders share. */
  private readonly throughRole: Index = new Map();
  private readonly unmatched: Index = new Map();
  /** Grants to a service, by their source. */
  private readonly pushes: Index = new Map();
  private readonly outsideKinds = new Set<Kind>();

  constructor(
    policies: Policy[],
    private readonly context: Reads,
  ) {
    for (const policy of policies) {
      for (const grant of policy.grants) {
        if (grant.to === 'role') this.add(policy, grant);
        else append(this.pushes, grant.connection.source.identity ?? UNMATCHED, { policy, grant });
      }
    }
  }

  /** Another holder's grant counts only where the actor has none, or each would wait for them all. */
  certainFor(use: Use, isServed: boolean): Provider[] {
    if (use.runsTarget) return this.allOfTarget(use);
    if (isServed && this.toRole.size === 0) return [];

    const [roles, targets] = [this.rolesOf(use), this.targetsOf(use)];
    const own = find(this.toRole, roles, targets);
    return own.length > 0 || isServed ? own : find(this.throughRole, roles, targets);
  }

  /** An imported stream cannot be matched with its imported table, nor an outside function with its role. */
  possibleFor(use: Use): Provider[] {
    if (use.target === undefined || use.runsTarget) return [];

    const ofOutsideActors = find(this.unmatched, [UNMATCHED], this.targetsOf(use));
    if (this.context.locator.locate(use.target).resource) return ofOutsideActors;

    const actors = this.context.uses.actorsOf(use).map(({ value }) => value.identity);
    const own = [...find(this.unmatched, actors, [UNMATCHED]), ...find(this.toRole, this.rolesOf(use), [UNMATCHED])];
    const shared = own.length > 0 ? [] : find(this.throughRole, this.rolesOf(use), [UNMATCHED]);
    return [...ofOutsideActors, ...own, ...shared];
  }

  /** A custom resource runs its function at once, be that through a topic, and nothing says which access that takes. */
  private allOfTarget({ target }: Use): Provider[] {
    const { locator, uses } = this.context;
    const called = target === undefined ? undefined : locator.locate(target);
    if (!called) return [];

    const pushes = this.pushes.get(called.identity) ?? [];
    const pushing = uses.actedBy(called).filter(({ reaches }) => reaches.some((reach) => reach.pushes));
    const running = [
      called.resource,
      ...pushes.map(({ grant }) => grant.target.resource),
      ...pushing.map((use) => locator.locate(use.target ?? '').resource),
    ];
    return [...pushes, ...flatMap(new Set(running), (each) => (each ? this.allOfHolder(each) : []))];
  }

  private allOfHolder(called: Resource): Provider[] {
    const { context } = this;
    const holder: Resource = holderOf(called, context);
    const roles = this.identitiesIn(ownRoleProperties(holder, roleSpecsOf(holder, context), context));
    return [...find(this.toRole, roles, [ANYTHING]), ...find(this.throughRole, roles, [ANYTHING])];
  }

  private rolesOf(use: Use): string[] {
    const actors = this.context.uses.actorsOf(use);
    return this.identitiesIn(
      flatMap(actors, ({ value, guard }) => rolePropertiesOfUse(use, value.resource, guard, this.context)),
    );
  }

  private identitiesIn(roleProperties: RoleProperty[]): string[] {
    return flatMap(roleProperties, ({ value, spec }) => {
      const role = value === undefined ? undefined : readRole(value, spec.takes, this.context);
      return role ? [role.identity] : [];
    });
  }

  /** An import has an identity for each kind that it may be. */
  private targetsOf(use: Use): string[] {
    if (use.target === undefined) return [];
    const { identity, resource } = this.context.locator.locate(use.target);
    if (resource) return [identity];
    return [
      ...new Set(flatMap(this.outsideKinds, (kind) => [this.context.uses.targetOf(use, kind)?.identity ?? identity])),
    ];
  }

  private add(policy: Policy, grant: RoleGrant): void {
    const { connection, target, holder, role } = grant;
    const provider = { policy, grant };
    const isPoller = target === connection.source;
    const targets: string[] = identitiesOf(target, this.context);
    if (target.resource === undefined || target.written.keys.Id === undefined) this.outsideKinds.add(target.kind);

    const put = (index: Index, who: string, reached: string[]) => {
      for (const identity of reached) append(index, `${who} ${identity}`, provider);
    };
    const isUnmatchedSource = isPoller && !target.resource;
    const byRole = holder.kind.type === ROLE || holder.identity === undefined ? this.toRole : this.throughRole;
    put(byRole, role.identity, [...targets, ANYTHING, ...(isUnmatchedSource ? [UNMATCHED] : [])]);

    if (isUnmatchedSource && holder.identity) put(this.unmatched, holder.identity, [UNMATCHED]);
    if (isPoller && !holder.identity && !role.resource) put(this.unmatched, UNMATCHED, targets);
  }
}

function find(index: Index, actors: string[], targets: string[]): Provider[] {
  return flatMap(actors, (actor) => flatMap(targets, (target) => index.get(`${actor} ${target}`) ?? []));
}
