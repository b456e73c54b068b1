import type { ServicePair } from '../../catalog/types';
import type { End } from '../ends/end';
import type { Connection } from '../grants/grant';
import type { RoleChoice } from '../roles/resolve-roles';

/** The source's service pushes, and the destination's own policy lets it. */
export interface ServiceGrantRequest {
  by: 'service';
  connection: Connection;
  pair: ServicePair;
}

/** A role of one end reaches the other. */
export interface RoleGrantRequest extends RoleChoice {
  by: 'role';
  connection: Connection;
  target: End;
  /** A property of the source without which there is nothing to poll. */
  sourceNeeds: string | undefined;
  /** False after an error in the permissions, where the rest is still checked. */
  isPermitted: boolean;
}

/** What a written connector asks for between two ends, before any role is made. */
export type GrantRequest = ServiceGrantRequest | RoleGrantRequest;
