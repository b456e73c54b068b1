import type { Guard } from '../../support/conditions/guard';
import type { Origin } from '../../support/diagnostics/diagnostic';
import type { JsonObject } from '../../support/json';

/** A connector in any of its syntaxes. A part that was reported as wrong is left out, so that the rest is checked. */
export interface Connector {
  kind: 'connector';
  name: string;
  origin: Origin;
  /** The entry as written, for its resource attributes. */
  attributes: JsonObject;
  guard: Guard;
  dependsOn: readonly string[];
  source?: undefined;
  sources: WrittenDestination[];
  destinations: WrittenDestination[];
  permissions: string[] | undefined;
  permissionsOrigin: Origin;
}

export interface WrittenEnd {
  keys: JsonObject;
  origin: Origin;
  /** Its `Id` is the key of a short form, which may also be a service's IAM prefix. */
  isShortForm?: boolean;
}

export interface WrittenDestination extends WrittenEnd {
  /** From any `Fn::If` around it. */
  guard: Guard;
  /** Ends the logical IDs of what is generated for it: `Destination2` or `FromWorker` in a list, `Else` in a second branch. */
  suffix: string;
}
