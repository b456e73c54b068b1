/** Does this access cover that? */

import type { NonEmpty } from '../../support/collections';
import { append, groupBy, remember } from '../../support/collections';
import type { Formula } from '../../support/conditions/formula';
import { canHold, implies, negated, whenAll, whenAny } from '../../support/conditions/formula';
import type { Spelling } from '../../support/spelling';
import { casesOf, hasCases, keyOf, whenTrue } from '../../support/spelling';
import { actionCovers, covers, hasWildcard, mayOverlap } from '../../support/wildcards';
import type { Constraint } from './constraints';
import { whenAdmitsAll } from './constraints';
import { guardsResource } from './policy';
import type { Right } from './rights';
import { ANYONE, GATE } from './rights';

/** A right that gives all of another, and when it does. */
export interface Cover {
  right: Right;
  when: Formula;
}

export interface Asking {
  /** The grantee whose rights are searched, if not that of the wanted right. */
  granteeKey?: string;
  /** Tests of a covering right that count as passed. */
  takesForGranted?: (test: Constraint) => boolean;
}

/** The rights of one grantee in one service. */
interface Group {
  all: Right[];
  byResource: Map<string, NonEmpty<Right>>;
  /** Those that may cover another resource than their own. */
  patterns: Right[];
}

const serviceOf = (action: string) => /^([\w-]+):/.exec(action)?.[1]?.toLowerCase() ?? '*';

/** A set of rights, which can say when it gives another. */
export class RightIndex {
  private readonly byKey: Map<string, NonEmpty<Right>>;
  private readonly byGrantee: Map<string, NonEmpty<Right>>;
  private readonly groups = new Map<string, Map<string, Group>>();

  constructor(readonly all: readonly Right[]) {
    this.byKey = groupBy(all, ({ key }) => key);
    this.byGrantee = groupBy(all, ({ granteeKey }) => granteeKey);
  }

  of(granteeKey: string): readonly Right[] {
    return this.byGrantee.get(granteeKey) ?? [];
  }

  /** The rights that differ from this one in nothing but their policy and when they are deployed. */
  equalTo({ key }: Right): readonly Right[] {
    return this.byKey.get(key) ?? [];
  }

  /** Whether all of `wanted` is given, under every value of the parameters. */
  gives(wanted: Right, asking?: Asking): boolean {
    return this.whenMissing(wanted, asking) === false;
  }

  /** When `wanted` is deployed and not given here. False if that is never. */
  whenMissing(wanted: Right, asking: Asking = {}): Formula {
    const equal = (asking.granteeKey ?? wanted.granteeKey) === wanted.granteeKey ? this.equalTo(wanted) : [];
    if (equal.length > 0 && implies(wanted.when, whenAny(equal.map(({ when }) => when)))) return false;

    const given = whenAny(this.covering(wanted, asking).map(({ when }) => when));
    const missing = whenAll([wanted.when, whenValuesExist(wanted), negated(given)]);
    return canHold(missing) === false ? false : missing;
  }

  /** The rights that give all of `wanted`, always or at times. */
  covering(wanted: Right, asking: Asking = {}): Cover[] {
    const keys = [keyOf(wanted.resource), ...wanted.sameAs];
    const candidates = this.groupsFor(wanted, asking).flatMap(({ all, byResource, patterns }) =>
      hasCases(wanted.resource) ? all : [...keys.flatMap((key) => byResource.get(key) ?? []), ...patterns],
    );

    return [...new Set(candidates)].flatMap((right) => {
      const includes = whenIncludes(right, wanted, asking);
      return includes === false ? [] : [{ right, when: whenAll([right.when, includes]) }];
    });
  }

  /** Those that give the same grantee the action, on whatever resource. */
  withActionOf(wanted: Right, asking: Asking = {}): Right[] {
    return this.groupsFor(wanted, asking).flatMap(({ all }) => all.filter((right) => includesAction(right, wanted)));
  }

  /** Those of the same grantee that `wide` includes: what is left of a wildcard, say. */
  within(wide: Right, { granteeKey = wide.granteeKey }: Asking = {}): Right[] {
    return this.of(granteeKey).filter((right) => whenIncludes(wide, right) !== false);
  }

  private groupsFor(wanted: Right, { granteeKey = wanted.granteeKey }: Asking): Group[] {
    const grantees = new Set([granteeKey, ...(guardsResource(wanted.policy) ? [ANYONE] : [])]);
    const services = [...new Set([serviceOf(wanted.action), '*'])];
    return [...grantees].flatMap((grantee) => {
      const byService = remember(this.groups, grantee, () => groupsOf(this.of(grantee)));
      return services.flatMap((service) => byService.get(service) ?? []);
    });
  }
}

function groupsOf(rights: readonly Right[]): Map<string, Group> {
  const groups = new Map<string, Group>();
  for (const right of rights) {
    const { action, resource, sameAs } = right;
    const group = remember(groups, serviceOf(action), () => ({ all: [], byResource: new Map(), patterns: [] }));
    group.all.push(right);
    for (const key of [keyOf(resource), ...sameAs]) append(group.byResource, key, right);
    if (hasWildcard(resource) || hasCases(resource)) group.patterns.push(right);
  }
  return groups;
}

/** A stack is not deployed with a value that one of its mappings lacks. */
export function whenValuesExist({ resource, constraints }: Right): Formula {
  const spellings = [resource, ...constraints.flatMap(({ values }) => values)].filter(hasCases);
  return whenAll(spellings.map((spelling) => whenAny(casesOf(spelling).map((each) => each.when))));
}

/** When `wide` says all that `narrow` does, their grantees and their own conditions aside. */
export function whenIncludes(wide: Right, narrow: Right, { takesForGranted }: Asking = {}): Formula {
  const isInPlace = wide.place === narrow.place || wide.place === (narrow.place.startsWith(GATE) ? GATE : '');
  if (wide.effect !== narrow.effect || !isInPlace || !includesAction(wide, narrow)) return false;

  const onResource = whenIncludesResource(wide, narrow);
  if (onResource === false) return false;

  const tests = wide.constraints.filter((test) => !takesForGranted?.(test));
  return whenAll([onResource, whenAdmitsAll(tests, narrow.constraints)]);
}

function includesAction(wide: Right, narrow: Right): boolean {
  const isLeftOut = (except: string) =>
    narrow.exceptActions.some((each) => covers(each, except)) ||
    (/^[\w:*?-]+$/.test(except) && !mayOverlap(except, narrow.action.toLowerCase()));
  return actionCovers(wide.action, narrow.action) && wide.exceptActions.every(isLeftOut);
}

function whenIncludesResource(wide: Right, narrow: Right): Formula {
  const isLeftOut = (except: Spelling) =>
    narrow.exceptResources.some((each) => covers(each, except)) || !mayOverlap(except, narrow.resource);
  if (!wide.exceptResources.every(isLeftOut)) return false;
  return wide.sameAs.some((key) => narrow.sameAs.includes(key)) || whenTrue(covers, wide.resource, narrow.resource);
}
