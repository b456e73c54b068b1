import type { Path } from '../../support/json';

/**
 * What gave rise to a grant. `inferred` is what the template's own wiring calls for, the trust of a declared role
 * included, and `made-role` is the trust of a role that the macro makes.
 */
export type GrantOrigin = 'connector' | 'inferred' | 'made-role' | 'hand-written';

/** One grant as plain data. In its text, `${Name}` stands for what CloudFormation resolves. */
export interface GrantDescription {
  origin: GrantOrigin;
  /** Empty for a made role and for hand-written IAM. */
  connector: string;
  /** Where its destination is written. */
  path: Path;
  source: EndDescription;
  destination: EndDescription;
  /** As the connector names them. Hand-written IAM has none. */
  permissions: string[];
  /** Who gets the access. */
  principal: PrincipalDescription;
  /** What is reached: the destination, or for a poller the source. */
  target: EndDescription;
  /** The template's conditions under which it exists, such as `IsProd and not IsLocal`. */
  condition?: string;
  /** The logical ID of the resource that holds it. */
  policy: string;
  /** For hand-written IAM, the form that it has: `managed policy AdministratorAccess`, `inline policy orders`. */
  via?: string;
  /** `via` names a set that AWS or SAM keeps. */
  isPredefined?: boolean;
  /** It counts as hand-written, but SAM adds it unasked, or for an event. */
  isImplicit?: boolean;
  /** It is the policy that AWS gives a topic or key which has none. Only the text of `explain` shows these. */
  isDefault?: boolean;
  /** The properties and states that need it. */
  calledFor?: CallDescription[];
  /** What it allows. */
  statements: StatementDescription[];
  /** What hand-written IAM denies. */
  denials?: StatementDescription[];
  /** What could not be read, so that the grant may give more than `statements` shows. */
  unread?: string;
  /** Why anything was added, merged or ordered. */
  notes: string[];
}

/** A connector's principal is a role or a service. `other` is an account, an identity provider, or anyone. */
export type PrincipalType = 'role' | 'service' | 'user' | 'group' | 'other';

export interface PrincipalDescription {
  type: PrincipalType;
  name: string;
  /** It is a role that the macro makes. */
  isMade?: boolean;
  /** The resources that act with the role. Each of them has all of its access. */
  usedBy?: EndDescription[];
}

export interface CallDescription {
  /** The logical ID of the resource that states the need. */
  resource: string;
  /** Such as `DeadLetterConfig.TargetArn`, or `the state Save`. */
  label: string;
}

export interface EndDescription {
  /** Its logical ID; outside the template, its ARN or name; `*` for whatever the actions apply to. */
  name: string;
  type: string;
  /** Its type in a word or two. */
  label: string;
  isOutside: boolean;
  /** The resource of the template that it leads to: the function of an alias, the secret of an attachment. */
  partOf?: EndDescription;
}

export interface StatementDescription {
  /** In hand-written IAM they may hold wildcards. */
  actions: string[];
  resources: string[];
  /** `NotAction`, beside the action `*`. */
  exceptActions?: string[];
  /** `NotResource`, beside the resource `*`. */
  exceptResources?: string[];
  /** IAM conditions, such as `kms:ViaService = sqs.${AWS::Region}.amazonaws.com`. */
  constraints: string[];
  /** The template's conditions, the grant's own included. */
  condition?: string;
  /** Why it was added, where it does not come from the permission itself. */
  reason?: string;
}
