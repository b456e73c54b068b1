import type { Permission } from './permission';

/** What a role needs for one use. Its patterns have the target's values, and those that the use adds. */
export type Access = Pick<Permission, 'statements' | 'keyActions' | 'passRoles'>;

/** One type of target that a use may name, and the access that it takes: a queue, and `sqs:SendMessage`. */
export interface Reach {
  /** Missing where the use has no target: tracing, say, or the holder's own log group. */
  type?: string;
  /**
   * How the property names the target, if not by its ARN: ECS's `awslogs-group` is a `name`. `either` takes an ARN too.
   */
  named?: 'name' | 'url' | 'either';
  /**
   * It applies only if the use's block passes this filter. A pipe that waits for a state machine needs another action.
   */
  where?: string;
  /**
   * A filter which shows that an opaque value, such as an import, is of this type: `SqsParameters` beside a rule's
   * target.
   */
  impliedBy?: string;
  /**
   * It applies only to a target `outside` the stack, such as a log group that the writer has to create, or only where a
   * `part` is named, such as a stream's consumer.
   */
  only?: 'outside' | 'part';
  /** What the role needs: `lambda:InvokeFunction` for a schedule's function. */
  access?: Access;
  /** Where the use names no role, the target's resource policy lets the service in, as a queue's does for a rule. */
  pushes?: boolean;
  /** A rule needs a role for a target in another account, although it could push to one in its own. */
  takesRoleAcrossAccounts?: boolean;
  /** What the policy of a key that is the target must allow too: log delivery decrypts with a state machine's key. */
  inKeyPolicy?: { service: string; action: string };
  /**
   * A written connector that gives this action is meant for the use, and gets whatever else the use needs.
   * `ecr:BatchGetImage` on a task's repository is for its execution role.
   */
  meantBy?: string;
}

/**
 * A fact that a resource's properties can state: it names a target, so some principal needs access.
 *
 * Paths start at the block that holds the `role`, or at the resource's properties; one that starts with `/` always
 * starts there. A step may end in filters: `[Key=A|B]`, `[Key!=A]`, `[Key]` for given and `[!Key]` for absent.
 */
export interface UseSpec {
  /**
   * Where the target is named: `DeadLetterConfig.TargetArn`. Without a target, the use applies if the path leads
   * anywhere.
   */
  at: string;
  /** What may stand there: a queue or a topic. */
  reaches: Reach[];
  /** Other things may stand there too, and need nothing: a public image in place of one from ECR. */
  ignoresOthers?: boolean;
  /**
   * A target that holds this text is not one for this use: `smk://` in a pipe's source is a self-managed Kafka cluster.
   */
  unlessHolding?: string;
  /** Text that stands before the target: `https://` before an OpenSearch domain's endpoint. */
  after?: string;
  /** The service replaces `${...}` in the target at run time, as IoT does with `${topic()}`. */
  fillsInVariables?: boolean;
  /**
   * The template does not show the target, as when each Firehose record chooses its table. Written connectors with
   * these actions stand in.
   */
  unreadable?: { cause: string; actions: string[] };
  /**
   * Where the target is opaque, as an imported image URI is, a written connector to any resource of its type says which
   * it is.
   */
  isToldByConnector?: boolean;
  /** The role also serves whatever else a connector names: a state machine may start others that it does not show. */
  reachesAnything?: boolean;

  /** Who needs the access, where that is not the resource itself: a mapping's function, a subscription's topic. */
  actor?: { path: string; type: string };
  /** The `path` of the role that acts: `Targets.*.RoleArn` for a rule's target. By default, the actor's own. */
  role?: string;
  /** The path of a role that acts where the block names none: the rule's own `RoleArn`. */
  orRole?: string;

  /**
   * More variables for patterns, each with its path: `{Prefix: 'S3KeyPrefix'}` for a trail. `.` is the value at `at`,
   * and a path that starts with `./` starts there. Under `fillsInVariables`, `KeyStart` is cut at its first variable.
   * `OwnArn` and `OwnName` are the actor's, and `Value` is the target as it is written.
   */
  values?: Record<string, string>;
  /** Other resources for patterns. The `Cluster` of an ECS task gives `%{ClusterArn}` and `%{ClusterName}`. */
  beside?: Record<string, { path: string; type: string }>;

  /**
   * `checked`: AWS refuses to create the resource without the access, as for a mapping's queue. `likely`: it may be
   * needed by then, as an ECS service pulls its images at once.
   */
  atCreation?: 'checked' | 'likely';
  /**
   * The resource runs its target while it is created, as a custom resource does, so it waits for all of that one's
   * access.
   */
  runsTarget?: boolean;
  /**
   * SAM grants this for its own resources and events, as for a function's tracing, unless the template brings the role.
   */
  givenBySam?: boolean;
  /**
   * It has no bearing on a written connector, as tracing has none, so it is read only for inference and for `check`.
   */
  inferredOnly?: boolean;
}

/** Uses that no path can express are read by code: those in a state machine's definition, say. */
export interface ReadUseSpec {
  /** Its name in `read/uses/use-index.ts`, such as `definition`. */
  reader: string;
  /** The types that may act in its uses, other than the resource itself: the API, for a method's integration. */
  actorTypes?: string[];
  /** As in `UseSpec`. A definition's file is then not fetched for a machine that only has connectors. */
  inferredOnly?: boolean;
}

/** Where a resource names a role that it acts with. */
export interface RoleSpec {
  /** Such as `ExecutionRoleArn`. */
  path: string;
  /** An ARN unless stated. An instance profile takes a `name`, and CodeBuild `either`. */
  takes?: 'name' | 'either';
  /**
   * The role acts only for the uses that name it, as App Runner's access role only pulls the image. Any other is the
   * resource's own, with which its code runs.
   */
  onlyForUses?: boolean;
  /** How to make the role where it is left out, as for a function with no `Role`. */
  made?: MadeRoleSpec;
}

export interface MadeRoleSpec {
  /** The one service that it trusts: `lambda.amazonaws.com`. */
  service: string;
  /** AWS refuses the block without it, as it does a function. Any other role is made only if it gets access. */
  isRequired?: boolean;
  /**
   * Ends the logical ID, as `ExecutionRole` does for ECS; `Role` unless stated. Properties with the same suffix share
   * one role.
   */
  suffix?: string;
  /**
   * Confines the trust by `aws:SourceAccount`, as for CodeBuild. Set it only where AWS documents it, since a condition
   * on a key that the service does not send never matches.
   */
  sourceAccount?: boolean;
  /**
   * Patterns for `aws:SourceArn`, of which the first is used whose values are known: `rule/%{Name}`, or else `rule/*`.
   * `%{Name}` is the name that the template gives the resource.
   */
  sourceArns?: string[];
  /** More variables for `sourceArns`, each with its path: `{Group: 'GroupName'}` for a schedule. */
  values?: Record<string, string>;
}
