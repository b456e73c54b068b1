import type { CallDescription, GrantOrigin, StatementDescription } from '../explain/description';

/** What an update does to the access in a stack. */
export interface Difference {
  gained: AccessChange[];
  lost: AccessChange[];
  cleared: Clearing[];
  lapses: Lapse[];
  denialsAdded: AccessChange[];
  denialsRemoved: AccessChange[];
  roles: RoleChange[];
  uncompared: Uncompared[];
  hazards: Hazard[];
}

/** Actions that one principal has gained or lost. */
export interface AccessChange extends Omit<StatementDescription, 'reason'> {
  principal: string;
  /** The resources that act with the principal, and that the change reaches. */
  actors: string[];
  /** The property in which they name the role, where the other template has it in another: `TaskRoleArn`. */
  actsBy?: string;
  origin: GrantOrigin;
  /** Empty for a made role and for hand-written IAM. */
  connector: string;
  policy: string;
  via?: string;
  isPredefined?: boolean;
  isImplicit?: boolean;
  /** It is the statement that AWS gives a topic or key which has no policy. */
  isDefault?: boolean;
  calledFor?: CallDescription[];
  /** The values for which it differs, where `condition` does not say it all: `Stage is live`. */
  when?: string;
  /** The other template has the same actions on the same resources, under these IAM conditions. */
  otherConstraints?: string[];
  /** It has a wildcard, and the other template gives some of what that stands for. */
  isPartial?: boolean;
  /** Its `condition` does not hold with the parameters' defaults. */
  isDormant?: boolean;
}

export interface Clearing {
  target: string;
  /** The policy resource whose removal clears the target. Empty where the policy that goes is from outside the stack. */
  removed: string;
  /** The one that is meant to take over. */
  replacement: string;
  /** AWS refuses to create the replacement, so the update fails and clears nothing. */
  fails?: boolean;
  fix: string;
}

/** Access that both templates give, and that may be missing while one policy is rewritten before another. */
export interface Lapse {
  principal: string;
  targets: string[];
  /** The resource that is rewritten without it. */
  from: string;
  /** Those that come to hold it. */
  to: string[];
  /** The resource that moves to another role, where that is the cause. */
  changesRole?: string;
  fix: string;
}

/** A role that the macro makes for only one of the templates. */
export interface RoleChange {
  change: 'added' | 'removed';
  role: string;
  calledFor: CallDescription[];
}

/** What an update breaks for good, or what makes it fail. */
export interface Hazard {
  kind: 'type-changes' | 'old-key' | 'old-role' | 'name-taken' | 'rival-policies' | 'retained';
  resource: string;
  message: string;
  fix: string;
}

/** What may give or limit access, has changed, and has no statements to compare. */
export interface Uncompared {
  change: 'added' | 'removed' | 'changed';
  principal: string;
  /** Such as `managed policy team-access`. */
  via: string;
  reason: string;
}
