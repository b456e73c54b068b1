/** One statement of a role's policy. */
export interface StatementSpec {
  /** Such as `sqs:SendMessage`. None holds a wildcard. */
  actions: string[];
  /** Patterns, such as `%{Arn}/index/*` for a table's indexes. */
  resources: string[];
  /** Added where the values for them are known: a log group's ARN without `:*` needs its name. */
  optionalResources?: string[];
  /** As IAM writes it, with patterns for values: `{StringLike: {'s3:prefix': '%{Prefix}*'}}`. */
  condition?: Record<string, Record<string, string>>;
}

/** What one named permission, such as `Read` on a table, means for a role. */
export interface Permission {
  /** A few words for `list` and the docs: "delete messages". */
  means: string;
  statements: StatementSpec[];
  /** Used instead of `statements` where the connector has a `Prefix`, as for one folder of a bucket. */
  withPrefix?: StatementSpec[];
  /** What it needs on the resource's customer-managed key: `kms:Decrypt` to read a queue. */
  keyActions?: string[];
  /** The connector names a path, with or without a last slash, as for SSM's `ReadPath`. `%{Arn}` has none. */
  isOnPath?: boolean;
  /** A permission without which this one does not work: a poller can delete only the messages that it may `Read`. */
  requires?: string;
  /**
   * The roles that may be passed. Running an ECS task passes those at `TaskRoleArn` and `ExecutionRoleArn` to
   * `ecs-tasks.amazonaws.com`. With `itself` the resource is the role, and goes to the services that it trusts.
   */
  passRoles?: { paths: string[]; service: string } | 'itself';
}

export type Permissions = Record<string, Permission>;
