import type { Kind, StatementSpec } from '../types';

/** How IAM's reference writes an ARN, such as `arn:${Partition}:sqs:${Region}:${Account}:${QueueName}`. */
export type ArnTemplate = string;

/** What IAM takes a CloudFormation type to be. Its patterns are those of the catalog. */
export interface DerivedType
  extends Pick<Kind, 'returns' | 'values' | 'arn' | 'nameForm' | 'qualifier' | 'publicNames' | 'key' | 'belongsTo'> {
  /** Its own ARN, in each form that IAM has for it. A name is built into the first. */
  templates: ArnTemplate[];
  /**
   * What an action on those takes, if not `%{Arn}`: an API is managed by an `apigateway` ARN, not its `execute-api`
   * one.
   */
  own?: Pick<StatementSpec, 'resources' | 'optionalResources'>;
  /** False where an ARN that goes on after its own is not that of a part, as for a Lambda alias. */
  hasParts?: boolean;
  /** Parts whose ARNs hold its name, but do not start with its ARN: a state machine's executions. */
  owns?: ArnTemplate[];
  /** The one resource whose parts' ARNs do not hold its name, and what to write instead: the `default` event bus. */
  ownsNothingAs?: { name: string; fix: string };
  /** Parts whose patterns do not follow from the templates: a Redshift cluster's users. */
  parts?: Record<ArnTemplate, string[]>;
  /** What it belongs to, where an action on it is authorised on that too: a Glue table's database. */
  above?: Record<ArnTemplate, string[]>;
  /** Statements that their actions need besides, or instead: an inference profile needs its models too. */
  more?: StatementSpec[];
  /** The type that it is where a `Qualifier` narrows it: a function is then an alias. */
  qualifiedAs?: string;
  /** A condition key confines these actions on the whole to a `Prefix`, as `s3:prefix` does `ListBucket`. */
  prefixKey?: { key: string; actions: string[] };
  /** These actions would show what is outside a `Prefix`: `s3:ListBucketMultipartUploads`. */
  ignoresPrefix?: string[];
}

/** What scripts/data/exact-actions.mjs derives from AWS's published data when the project is built. */
export interface DerivedData {
  templates: ArnTemplate[];
  /** By prefix, and then by what they take: indexes into `templates`, with `!` after a required one. */
  actions: Record<string, Record<string, string>>;
  types: Record<string, DerivedType>;
  /** Actions that may go on `*`, although IAM lists a resource for them. */
  withOptionalExtras: string[];
  keyActions: Record<string, string[]>;
}

/** Most templates need none of it, so it is read when it is first asked for. */
export const derivedData = (): DerivedData => require('../data/exact-actions.json');

export function derivedType(type: string): DerivedType | undefined {
  const { types } = derivedData();
  return Object.hasOwn(types, type) ? types[type] : undefined;
}
