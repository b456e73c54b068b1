import type { Edge } from '../../resolve/dependency-graph';
import type { Grant } from '../../resolve/grants/grant';
import type { Origin } from '../../support/diagnostics/diagnostic';

/** Why one resource waits for another, from the reason that is given up last to the one that is given up first. */
export const RANKS = {
  /** A policy names its role, function or target by text, which orders nothing. */
  attachment: 0,
  /** The template says so. */
  dependsOn: 1,
  /** AWS checks the permission when it creates the waiter. */
  creationCheck: 2,
  /** It may be needed, and does no harm. */
  precaution: 3,
} as const;

export interface Wait extends Edge {
  rank: (typeof RANKS)[keyof typeof RANKS];
  origin: Origin;
  /** The grant that is waited for, or that waits, where one is the reason. */
  grant?: Grant;
}
