import { reach } from '../reaches/targets';
import { inOwnAccount } from '../services/step-functions';
import { allow, BUCKET, ROLE } from '../terms';
import type { StatementSpec } from '../types';
import type { Reach } from '../use-spec';

/**
 * `known` is written out whole, and `unknown` is anything else: left out, or chosen at run time. An expression is
 * passed by a value that matches it, and by one whose start cannot be seen unless it has to match `surely`.
 */
export type InputTest = 'given' | 'absent' | 'known' | 'unknown' | RegExp | { surely: RegExp };

/** A value of a call's input that goes into a pattern. */
export interface InputValue {
  /** Its path in the input: `Key`. */
  at: string;
  /** What AWS takes where it is left out: the empty text for a `Prefix`. */
  absent?: string;
  /** It names a part of the target, such as an object's key, so whatever is chosen at run time becomes `*`. */
  isPart?: boolean;
  /** What to take out of it: the slash that ends a result writer's `Prefix`. */
  without?: RegExp;
}

/**
 * One thing that a call to an AWS API needs, be it a state machine's task or a schedule's target.
 *
 * A path such as `Entries.*.EventBusName` leads into the call's input, in any case. `*` is each item of a list, `~` is
 * each key of a map, and `|` separates alternatives. One that starts with `/` starts at the block around the input.
 */
export interface CallNeed {
  /** Where the input names the target: `TableName`. Missing where the need has none. */
  at?: string;
  /** The target that AWS takes where none is named: the `default` event bus. */
  absent?: string;
  /** A call that names no target there needs nothing, as a transaction with no `Put` needs no `PutItem`. */
  isOptional?: boolean;
  /** What may be named there. An opaque value, such as an import, is taken to be of the first one's type. */
  reaches: Reach[];
  /** A target that matches is not one for this need: a Bedrock model ID that is an inference profile's. */
  unlessMatching?: RegExp;
  /** The tests that the input must pass, by path: `GetObjectVersion` is needed only if `VersionId` is `given`. */
  when?: Record<string, InputTest>;

  /**
   * The target is a property or attribute of the stack's resource that is named, which is then `%{Named}`: an
   * EventBridge connection's `SecretArn`.
   */
  through?: { type: string; property?: string; attribute?: string };
  /**
   * Its group `Target` is the target, and each other group a variable for patterns: the bucket and `Key` of an S3 URI.
   */
  form?: RegExp;
  /** The separator and index at which an opaque ARN holds the name: `[':', 6]` for a state machine. */
  nameInArn?: [separator: string, index: number];

  /** More variables for patterns: the object's `Key`. */
  values?: Record<string, InputValue>;
  /** Variables that are the same for every call: the service to which a role is passed. */
  constants?: Record<string, string>;
  /** Other resources for patterns. `Cluster` gives `%{ClusterArn}` and `%{ClusterName}`. */
  beside?: Record<string, InputValue & { type: string }>;

  /**
   * The call names only what an earlier task started, so the input of each task of that integration is read. Athena's
   * `getQueryResults` has only the ID of a query.
   */
  follows?: string;
  /**
   * It is for the EventBridge rule of a `.sync` task, which AWS checks when the machine is created. A task with
   * `Credentials` does without.
   */
  isManagedRule?: boolean;
  /**
   * A call has only some of the needs that are marked so, as a PartiQL statement has one verb. Where it is not known
   * which, a connector for any will do.
   */
  isOneOf?: boolean;
  /**
   * It follows from IAM's reference alone, which gives one action for an operation. That may be too little:
   * `sqs:StartMessageMoveTask` also receives and sends with its caller's access.
   */
  isDerived?: boolean;
  /** The named permission to advise where the actions alone would not do: `Pass` for a role. */
  advised?: string;
  /** Why no grant can be narrow enough: a text message takes `sns:Publish` on every resource. */
  refusal?: string;
}

/** One of the integrations that Step Functions calls optimised. */
export interface Integration {
  always: CallNeed[];
  /** What `.sync` adds. Missing where the integration cannot wait. */
  sync?: CallNeed[];
}

/** The short forms in which the needs of calls are written. */

/** Actions on the resource whose name or ARN stands at a path. */
export function on(at: string, type: string, service: string, actions: string, keyActions?: string[]): CallNeed {
  return { at, reaches: [{ ...reach(type, service, actions, keyActions), named: 'either' }] };
}

/** As `on`, for a parameter that takes no ARN. */
export function onNamed(at: string, type: string, service: string, actions: string): CallNeed {
  return { at, reaches: [{ ...reach(type, service, actions), named: 'name' }] };
}

export function toTarget(at: string, type: string, named: Reach['named'], ...statements: StatementSpec[]): CallNeed {
  return { at, reaches: [{ type, named, access: { statements } }] };
}

export const untargeted = (...statements: StatementSpec[]): CallNeed => ({ reaches: [{ access: { statements } }] });

export const optional = (need: CallNeed): CallNeed => ({ ...need, isOptional: true });

export const part = (at: string, absent = '*'): InputValue => ({ at, absent, isPart: true });

/** Leave to pass the role at a path: to one service, or else to those that the role trusts. */
export function passes(at: string, service?: string): CallNeed {
  return {
    at,
    isOptional: true,
    reaches: [{ type: ROLE, named: 'either', access: { statements: [], passRoles: 'itself' } }],
    constants: service === undefined ? undefined : { Qualifier: `${service}.amazonaws.com` },
    advised: 'Pass',
  };
}

/** The rule through which Step Functions hears that a job has ended. */
export function managedRule(name: string): CallNeed {
  const rule = inOwnAccount('events', `rule/StepFunctions${name}`);
  return { ...untargeted(allow('events', 'PutRule PutTargets DescribeRule', [rule])), isManagedRule: true };
}

export function toBucket(at: string, statements: StatementSpec[], keyActions?: string[]): CallNeed {
  return { at, reaches: [{ type: BUCKET, named: 'name', access: { statements, keyActions } }] };
}

/** Actions on the object that `Bucket` and `Key` name. */
export function onObject(actions: string, keyActions?: string[]): CallNeed {
  const need = toBucket('Bucket', [allow('s3', actions, ['%{Arn}/%{Key}'])], keyActions);
  return { ...need, values: { Key: part('Key') } };
}

/** Actions on what an S3 URI names. `tail` is `*` where that is the start of many keys. */
export function onS3Uri(at: string, actions: string, keyActions: string[], tail = ''): CallNeed {
  const need = toBucket(at, [allow('s3', actions, [`%{Arn}/%{Key}${tail}`])], keyActions);
  return { ...need, isOptional: true, form: /^s3:\/\/(?<Target>[^/]+)\/?(?<Key>.*)$/s };
}

/** Listing is confined to a prefix that is known. */
export function listsBucket(action: string): CallNeed[] {
  const confined = { ...allow('s3', action), condition: { StringLike: { 's3:prefix': '%{Start}*' } } };
  return [
    { ...toBucket('Bucket', [confined]), when: { Prefix: 'known' }, values: { Start: part('Prefix') } },
    { ...toBucket('Bucket', [allow('s3', action)]), when: { Prefix: 'unknown' } },
  ];
}
