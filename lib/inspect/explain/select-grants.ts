/** Picks out and groups the grants that a reader asks about. */

import { remember } from '../../support/collections';
import type { EndDescription, GrantDescription, PrincipalDescription } from './description';

/** The logical ID of an end in the template, without its alias or prefix; otherwise its name. */
export const baseName = ({ name, isOutside }: EndDescription): string =>
  isOutside ? name : name.replace(/[:/].*/s, '');

/** The resources, connectors and policies that a grant has to do with. */
export function namesIn(grant: GrantDescription): string[] {
  const { connector, policy, principal, source, destination, statements, denials = [], calledFor = [] } = grant;
  const arns = [...statements, ...denials].flatMap(({ resources }) => resources);
  const ends = [source, destination, ...(principal.usedBy ?? [])];
  const names = [
    connector,
    policy,
    principal.name,
    ...ends.flatMap((end) => [baseName(end), end.partOf?.name ?? '']),
    ...calledFor.map(({ resource }) => resource),
    ...arns.flatMap((arn) => /^\$\{(\w+)/.exec(arn)?.[1] ?? []),
  ];
  return names.filter((name) => name !== '');
}

/** The grants that have to do with one name, and the trust of the role that it acts with. */
export function selectGrants(all: GrantDescription[], name: string): GrantDescription[] {
  const roles = all.filter(({ principal }) => principal.usedBy?.some((user) => user.name === name));
  const roleNames = new Set(roles.map(({ principal }) => principal.name));
  return all.filter((grant) => namesIn(grant).includes(name) || (isTrust(grant) && roleNames.has(grant.target.name)));
}

/** It stands in a role's own trust policy. */
export function isTrust({ policy, target, principal }: GrantDescription): boolean {
  return target.type === 'AWS::IAM::Role' && policy === target.name && principal.name !== target.name;
}

/** It serves the resource itself, which names no target for it: its logs, say, or its tracing. */
export const isOwnNeed = ({ origin, source, destination, target }: GrantDescription): boolean =>
  origin === 'inferred' && source.name === destination.name && target.name !== source.name;

/** All that one role may do, or one service on behalf of one resource. */
export interface ActorGrants {
  principal: PrincipalDescription;
  /** The resources that act. None for a role that nothing in the template names. */
  actors: EndDescription[];
  /** Who may assume the role. */
  trust: GrantDescription[];
  grants: GrantDescription[];
}

/** Of the two ends, the one that is not reached. */
export const actorOf = ({ source, destination, target }: GrantDescription): EndDescription =>
  target.name === destination.name ? source : destination;

export function groupByActor(all: GrantDescription[]): ActorGrants[] {
  const groups = new Map<string, ActorGrants>();
  const groupOf = (principal: PrincipalDescription, actorName = '') =>
    remember(groups, JSON.stringify([principal.type, principal.name, actorName]), () => ({
      principal,
      actors: [...(principal.usedBy ?? [])],
      trust: [],
      grants: [],
    }));
  const addActor = ({ actors, principal }: ActorGrants, actor: EndDescription) => {
    if (actor.name !== principal.name && !actors.some(({ name }) => name === actor.name)) actors.push(actor);
  };

  for (const grant of all.filter((each) => !isTrust(each))) {
    const actor = actorOf(grant);
    const group = groupOf(grant.principal, grant.principal.type === 'role' ? '' : actor.name);
    group.grants.push(grant);
    if (grant.principal.type !== 'role' || !grant.principal.usedBy) addActor(group, actor);
  }

  for (const grant of all.filter(isTrust)) {
    const isMade = grant.origin === 'made-role';
    const group = groupOf({ type: 'role', name: grant.target.name, isMade });
    group.trust.push(grant);
    if (grant.origin !== 'hand-written') addActor(group, grant.source);
  }
  return [...groups.values()];
}
