import type { ServicePair } from '../../catalog/push-spec';
import type { Connector } from '../../read/connectors/connector';
import type { Role } from '../../read/identity/identity';
import type { Use } from '../../read/uses/use';
import type { NonEmpty } from '../../support/collections';
import type { Guard } from '../../support/conditions/guard';
import type { Origin } from '../../support/diagnostics/diagnostic';
import type { Json, JsonObject } from '../../support/json';
import type { End } from '../ends/end';

/** The uses of a connection that no connector stands for, such as a mapping that names a queue. */
export interface UseAsCause {
  kind: 'use';
  /** Starts the logical IDs of what is generated for it, as a connector's name does. */
  name: string;
  origin: Origin;
}

/** Why a grant exists. */
export type Cause = Connector | UseAsCause;

/** One source and one destination, with the reason why the one reaches the other. */
export interface Connection {
  cause: Cause;
  source: End;
  destination: End;
  permissions: string[];
  /** Of the connector, the destination's branch and both ends. */
  guard: Guard;
  suffix: string;
  /** What the template states of the same two ends. */
  uses: readonly Use[];
}

export interface Statement {
  actions: readonly string[];
  resources: Json[];
  condition: JsonObject | undefined;
  /** Beyond the grant's own. */
  guard: Guard;
  /** Why it was added, where it does not come from the permission itself. */
  reason: string | undefined;
}

interface GrantOfConnection {
  readonly connection: Connection;
  /** The logical ID that SAM gives, or would give, the resource for it. */
  readonly id: string;
  /** What is reached. */
  readonly target: End;
  readonly guard: Guard;
}

export interface RoleGrant extends GrantOfConnection {
  to: 'role';
  role: Role;
  /** The end whose role it is. */
  holder: End;
  statements: Statement[];
  /** What the permissions need on the target's customer-managed key. */
  keyActions: readonly string[];
}

export interface ServiceGrant extends GrantOfConnection, Pushing {
  to: 'service';
}

/** Who may do what to which resource, under which condition, and why. */
export type Grant = RoleGrant | ServiceGrant;

export const originOf = (grant: Grant): Origin => grant.connection.destination.written.origin;

export const isInferred = ({ connection }: Grant): boolean => connection.cause.kind === 'use';

/** The resource attributes that were written on the grant's connector, such as `DeletionPolicy`. */
export const attributesOf = ({ connection: { cause } }: Grant): JsonObject =>
  cause.kind === 'connector' ? cause.attributes : {};

export const permissionsOriginOf = ({ cause }: Connection): Origin =>
  cause.kind === 'connector' ? cause.permissionsOrigin : cause.origin;

/** One action that a resource policy allows a service. */
export interface Push {
  principal: Json;
  /** The principal is the ARN of a user, and no service. */
  isUser?: boolean;
  action: string;
  /** The target's ARN, or that of the part of it that is reached. */
  resource: Json;
  isOnPart: boolean;
  /** Beyond the source's ARN and account. */
  condition: JsonObject | undefined;
  /** Beyond the grant's own. */
  guard: Guard;
}

/** How a policy knows on whose behalf the service calls. Each is missing where the service does not send it. */
export interface Confinement {
  readonly sourceArn: Json | undefined;
  readonly sourceAccount: Json | undefined;
}

/** What a grant to a service holds. */
export interface Pushing extends Confinement {
  /** As it applies to this source, which may be in its variant. */
  pair: ServicePair;
  /** A grant on a function has only one. */
  pushes: NonEmpty<Push>;
  /** What the service needs on the target's customer-managed key. */
  keyActions: readonly string[];
  /** SAM writes the permission itself, and leaves out only the target's key. */
  isForKeyOnly?: boolean;
}
