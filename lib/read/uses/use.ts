import type { Catalog } from '../../catalog/catalog';
import type { Reach, UseSpec } from '../../catalog/use-spec';
import type { Guard } from '../../support/conditions/guard';
import type { Json, Path } from '../../support/json';
import type { Documents } from '../documents/documents';
import type { Locator } from '../identity/locator';
import type { Resource, Stack } from '../template/stack';
import type { Texts } from '../template/texts';

/** One fact that a resource states: it names this target, so a principal needs this access. */
export interface Use
  extends Pick<
    UseSpec,
    | 'ignoresOthers'
    | 'fillsInVariables'
    | 'isToldByConnector'
    | 'reachesAnything'
    | 'atCreation'
    | 'runsTarget'
    | 'givenBySam'
  > {
  resource: Resource;
  /** Where it is stated, from the resource's `properties`. */
  path: Path;
  /** What calls for the access, for people: `DeadLetterConfig.TargetArn`, or `the state Save`. */
  label: string;
  /** Of every `Fn::If` on the way. The resource's own condition is added later. */
  guard: Guard;

  /** Who needs the access, where that is not the resource itself. */
  actor?: Named;
  /** The role that acts, where that is not the actor's own. */
  role?: UsedRole;

  /** An ARN, name, URL or reference, as `reaches` says. It is no `Fn::If`. */
  target?: Json;
  reaches: GuardedReach[];
  /** Whether the block that states the use passes a filter, such as a reach's `impliedBy`. */
  passes?: (filter: string) => boolean;
  /** More variables for patterns. `Prefix` narrows a bucket, and `Qualifier` a function or the routes of an API. */
  values?: Record<string, Json>;
  /** Other resources for patterns. `Cluster` gives `%{ClusterArn}` and `%{ClusterName}`. */
  beside?: Record<string, Named>;

  /** Set where the use is a call to an AWS API. `isDerived` is as in `CallNeed`. */
  call?: { parameters(): string[]; isDerived?: boolean };

  /** Set where the access cannot be worked out. */
  unreadable?: Unreadable;
}

export interface Unreadable {
  /** A clause, such as `its table is chosen at run time`. */
  cause: string;
  /** Written connectors that give all of these stand in for the use. With none, no connector can. */
  actions: string[];
  /** Other sets of actions that stand in as well. */
  orActions?: string[][];
  fix?: string;
  /** For a mistake that AWS would refuse too. */
  code?: 'invalid-definition';
}

/** `guard` says when its `where` holds. */
export type GuardedReach = Reach & { guard?: Guard };

/** A resource of this type, by its ARN, its name or a reference. */
export interface Named {
  value: Json;
  type: string;
  /** What a value is that cannot be looked into, such as an import. An ARN unless stated. */
  named?: Reach['named'];
}

export type UsedRole =
  /** A property of the resource, which may be left out for the macro to make. `spec` is a role's `path` in the catalog. */
  | { spec: string; path: Path; or?: string }
  /** A role's ARN that stands elsewhere, such as a task's `Credentials`. */
  | { value: Json };

/** All that uses are read from. It has no options and no reporter, so a template's uses are the same for every caller. */
export interface UseContext {
  catalog: Catalog;
  stack: Stack;
  texts: Texts;
  locator: Locator;
  documents: Documents;
}

/** Reads the uses of one resource that no path can express. It reports nothing: what it cannot read is `unreadable`. */
export type UseReader = (resource: Resource, context: UseContext) => Use[];
