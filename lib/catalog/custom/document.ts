import type { Kind, Pair, RolePair, ServicePair } from '../types';
import type { RoleSpec, UseSpec } from '../use-spec';

/** The fields in which a custom-profiles document could say the same before kinds had `uses`. */
export interface LegacyFields {
  /** A role with `serves` acts only for what is named at those paths, which start beside the role's property. */
  roles?: (RoleSpec & { serves?: string[] })[];
  /** The resource is created after its grants on what `to` names. `from` names who needs them, if not the resource. */
  check?: { to: string[]; from?: { path: string; type: string } };
}

export type CustomKind = Partial<Omit<Kind, 'roles' | 'uses'>> &
  Pick<Kind, 'type'> &
  LegacyFields & { uses?: UseSpec[] };

export type CustomPair = Partial<RolePair & ServicePair> & Pick<Pair, 'source' | 'destination'>;

/** A custom-profiles document that has passed its schema. */
export interface CustomProfiles {
  version: 1;
  kinds?: CustomKind[];
  pairs?: CustomPair[];
}
