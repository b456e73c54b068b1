/**
 * The catalog is plain data, in the same terms as a custom-profiles document. A pattern is text in which `%{Arn}`,
 * `%{Name}` and the other variables stand for values of one end. A path such as `Targets.*.Arn` leads into a
 * resource's properties.
 */

import type { Permissions } from './permission';
import type { Ends, Receives, ServicePair } from './push-spec';
import type { ReadUseSpec, RoleSpec, UseSpec } from './use-spec';

export const END_VALUES = ['Arn', 'Name', 'ResourceId', 'QueueUrl', 'Qualifier', 'Prefix'] as const;
/** Where the end is: the stack's own partition, region and account unless its ARN says otherwise. */
export const LOCATION_VALUES = ['Partition', 'Region', 'Account'] as const;
export type Variable = (typeof END_VALUES)[number] | (typeof LOCATION_VALUES)[number];

export type { Permission, StatementSpec } from './permission';
export type { Permissions, RoleSpec, ServicePair };

/** Ways to one value of a resource. The first that is known counts. */
export interface ValueSpec {
  /** `Ref`, or an attribute for `Fn::GetAtt`. `Ref` gives a Glue table's name. */
  returned?: string;
  /** A Glue table's database stands in its `DatabaseName`. */
  property?: string;
  /** Text that may hold other values. An inference profile that does not show its model has `*` for it. */
  pattern?: string;
  /** Each step splits the ARN and keeps one piece. `[[':', 6]]` gives an RDS proxy's ID. */
  cutFromArn?: [separator: string, index: number][];
}

/** What the catalog knows of one resource type. */
export interface Kind {
  /** Such as `AWS::SQS::Queue`. */
  type: string;
  /** A noun for messages and pages: "queue". */
  label: string;
  /** Set where the kind is a whole service, such as `rekognition`, for the actions that take no resource. */
  iamPrefix?: string;
  /** SAM's types that become this one, as `AWS::Serverless::SimpleTable` becomes a table. */
  samTypes?: string[];
  /** The type whose pairs apply to this one too. A global table acts as a table. */
  actsAs?: string;
  /** Tells this kind from its `actsAs` type. An `AWS::ApiGatewayV2::Api` is a WebSocket API by its `ProtocolType`. */
  selectedBy?: { property: string; value: string };
  /**
   * The property that names the `actsAs` resource behind it: a Lambda alias's `FunctionName`. `|` separates
   * alternatives.
   */
  parent?: string;
  /**
   * The resource that holds its data, and whose key it therefore uses: the cluster in an RDS instance's
   * `DBClusterIdentifier`. It `lends` the `ResourceId` too, since the instance's users are the cluster's.
   */
  belongsTo?: { path: string; type: string; lends?: 'ResourceId' };

  /** `Ref`, or the attribute for `Fn::GetAtt`, that gives each value. A queue's `Ref` is its `QueueUrl`. */
  returns?: Partial<Record<'Arn' | 'Name' | 'ResourceId' | 'QueueUrl', string>>;
  /** Values that nothing returns as they are, worked out in this order. An MSK cluster's name is cut from its ARN. */
  values?: Record<string, ValueSpec>;
  /** Builds the ARN from a name, and reads the name from an ARN: `…:table/%{Name}`. `*` and `?` are IAM's wildcards. */
  arn?: string;
  /** Other ways to write the same resource's ARN: a secret's, without its six random characters. */
  sameArns?: string[];
  /** ARNs of parts of the resource: `…:table/%{Name}/*` for a table's indexes and stream. */
  partArns?: string[];
  /** Text that tells this kind's ARNs from another's with the same pattern: `@connections` for a WebSocket API. */
  arnHint?: string;
  /** The forms of a queue's URL. The first builds `QueueUrl`; all read it. */
  urls?: string[];
  /** Characters that a name never holds: a secret's name ends at a colon. */
  notInName?: string;
  /** A colon after its ARN or name starts text that IAM does not see, such as a secret's JSON key in ECS. */
  takesTail?: boolean;
  /** A name may start with the slash that precedes it in the ARN, as the SSM parameter `/app/db` does. */
  rootedNames?: boolean;
  /** A regular expression for names that are AWS's own, and whose ARN has no account: SSM's `/aws/service/…`. */
  publicNames?: string;
  /** For a name of several parts, what they are: `<database>/<table>` in Glue. */
  nameForm?: string;
  /**
   * A name that matches is that of another type: a Bedrock model ID that starts with `us.` is an inference profile's.
   */
  namesOther?: { matching: string; type: string };
  /** Where the template may state the name: a table's `TableName`. */
  nameProperty?: string;
  /** With this property set, the name alone does not give the ARN: a rule's `EventBusName`. */
  nameScope?: string;
  /** The longest name that CloudFormation generates, to estimate a policy's size: 64 for a function. */
  maxNameLength?: number;
  /** What `Qualifier` selects: an API's route, a function's alias, a database's user, or who is passed a role. */
  qualifier?: 'route' | 'alias' | 'user' | 'service';
  /**
   * A state machine's alias is authorised on the machine's own ARN, so these actions are narrowed by a condition key.
   */
  qualifiedBy?: { conditionKey: string; actions: string[] };

  /** Where it names the roles that it acts with: a function's `Role`. */
  roles?: RoleSpec[];
  /**
   * It is created after its own connectors to these types, since AWS tries the access then. Firehose reads its Glue
   * schema.
   */
  waitsFor?: 'anything' | string[];
  /**
   * `service` is its name in `kms:ViaService`, and `path` is where it names its key. A global table has one for each
   * replica, with the region in the property `regionBeside`.
   */
  key?: { service: string; path?: string; regionBeside?: string };
  /** The resource policy through which services deliver to it: a queue's `AWS::SQS::QueuePolicy`. */
  receives?: Receives;
  /** The properties in which it names what must be reached: a mapping's `EventSourceArn`. */
  uses?: (UseSpec | ReadUseSpec)[];
  /**
   * Attributes that give the ARN of a resource which it makes, and where it names that one's key: RDS's master secret.
   */
  manages?: Record<string, { type: string; keyPath?: string }>;
  /**
   * The action is also authorised on what it names at `path`, as `ApplyGuardrail` is on a guardrail's cross-region
   * profile. `%{Name}` is what follows the slash in that ARN.
   */
  alsoOn?: { action: string; path: string; resource: string; label: string };
  /** What a connector to it may name: `Read` and `Write` for a table. */
  permissions?: Permissions;
}

/** Adds to, or replaces, what the destination's kind would give a role, for one type of source. */
export interface RolePair extends Ends {
  /** `destination` is a poller: from a queue to a function, the function's role gets access to the queue. */
  grantTo: 'source' | 'destination';
  permissions: Permissions;
  /** A property of the source without which nothing is delivered: a table's `StreamSpecification`. */
  sourceNeeds?: string;
}

export type Pair = RolePair | ServicePair;

/** What one file of `services` adds to the catalog. */
export interface Service {
  kinds?: Kind[];
  pairs?: Pair[];
}
