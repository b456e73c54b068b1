/** The resource types at the two ends of a connector. */
export interface Ends {
  source: string;
  destination: string;
}

/** The resource policy through which a service pushes to a resource. */
export type Receives = FunctionPolicySpec | SinglePolicySpec | SharedPolicySpec;

interface PolicySpec {
  /** What a push is allowed, unless its pair says otherwise: `sqs:SendMessage` for a queue. */
  action: string;
}

/** Each grant is an `AWS::Lambda::Permission`, which adds one statement. `function-policy.ts` describes it. */
export interface FunctionPolicySpec extends PolicySpec {
  policy: 'function';
  /**
   * The property that names the function whose policy it is, if that is not the target: a URL's `TargetFunctionArn`.
   */
  standsFor?: string;
}

/** The target holds one policy, as a queue or bucket does, and a policy resource replaces the whole of it. */
export interface SinglePolicySpec extends PolicySpec {
  policy: 'single';
  /** Part of logical IDs, as `Queue` is of SAM's `LinkQueuePolicy`, so it must never change. */
  noun: string;
  /** What the action applies to, if not `%{Arn}`: a bucket's objects, say. */
  resource?: string;
  /** The value by which a policy resource names the target: a queue's URL, a topic's ARN, a bucket's name. */
  address: 'Arn' | 'Name' | 'QueueUrl';
  /** The types that write the policy: `TopicPolicy` and `TopicInlinePolicy`. The macro generates the first. */
  resourceTypes: [PolicyResourceType, ...PolicyResourceType[]];
  quota: Quota;
  /** SNS refuses several statements unless each has a `Sid` of its own. */
  needsSids?: boolean;
  byDefault?: DefaultPolicy;
  /**
   * A path that leads somewhere if the target is under an AWS-managed key that it does not name: a bucket with
   * `aws:kms` and no `KMSMasterKeyID` has `alias/aws/s3`.
   */
  unnamedKey?: { path: string; name: string };
  /** Advice for a target under an AWS-managed key, which no service may use for it: "set SqsManagedSseEnabled". */
  insteadOfKey?: string;
}

/**
 * One resource holds the statements for all the stack's targets, as an `AWS::Logs::ResourcePolicy` does for log groups.
 */
export interface SharedPolicySpec extends PolicySpec {
  policy: 'shared';
  /** Its logical ID, which must never change. */
  id: string;
  /** It takes a `PolicyName`, and its `PolicyDocument` as text. */
  type: string;
  quota: Quota;
}

/** A type of resource that writes a target's policy, such as `AWS::SQS::QueuePolicy`. */
export interface PolicyResourceType {
  type: string;
  /** The property that names its targets: `Queues`. */
  property: string;
  /** `Queues` is a list, and a bucket policy's `Bucket` is not. */
  isList?: boolean;
  /** It fails to create where the target has a policy already, as a bucket policy does. */
  isExclusive?: boolean;
}

/** What AWS allows one policy. */
export interface Quota {
  /** In characters: 8,192 for a queue. */
  size: number;
  /** 20 for a queue. */
  statements?: number;
}

/** The statement that a topic has until a policy resource replaces it. It lets in whatever the account owns. */
export interface DefaultPolicy {
  sid: string;
  actions: string[];
  /** The condition key that holds the account: `aws:SourceOwner`. */
  ownerKey: string;
  /** For each type whose service needs no more than this, where it names the target: an alarm's `AlarmActions`. */
  serves: Record<string, string[]>;
}

/**
 * Patterns have the target's values, and three more. `%{Prefix}` is the start of the keys that the source writes or
 * reads, `%{Folder}` is the same ending in a slash, and both may be empty. `%{Owner}` is the source's account.
 */
export interface PushStatement {
  action: string;
  /** As the target's policy has it, unless stated. CloudFront reads `%{Arn}/%{Folder}*`. */
  resource?: string;
  /** A trail's put must have the ACL `bucket-owner-full-control`. */
  condition?: Record<string, Record<string, string>>;
  /** The principal of this statement, where it is not the pair's own. */
  service?: string;
}

/** What one named permission, such as a distribution's `Read` on a bucket, gives the source's service. */
export interface PushPermission {
  means: string;
  statements: PushStatement[];
  /** What it needs on the target's customer-managed key, if not to encrypt: CloudFront decrypts. */
  keyActions?: string[];
}

/** What a source's service is allowed, and how the policy knows the source. */
export interface PushSpec {
  /** The principal: `sns.amazonaws.com`. */
  service: string;
  /** By default, `Write` gives the action of the target's policy. Inference grants the first. */
  permissions?: Record<string, PushPermission>;
  /** What the service sends as `aws:SourceArn`, if not `%{Arn}`: API Gateway sends that of the route. */
  sourceArn?: string;
  /** Adds `aws:SourceAccount`, for a source whose ARN holds no account, as a bucket's does not. */
  sourceAccount?: boolean;
  /**
   * The policy knows the source by its account alone, as for a Config rule. `sourceArn` then stands for any ARN that is
   * sent.
   */
  accountOnly?: boolean;
  /** The service is not known to say anything of the source, as when a rule writes to a log group. */
  unconfined?: boolean;
  /** The service names no source when it uses the destination's key, as when a rule publishes to a topic. */
  keyUnconfined?: boolean;
  /** The service cannot work with a target under a KMS key, as a load balancer cannot log to such a bucket. */
  refusesKeys?: boolean;
}

/** A property in which the source names the destination for something that the pair's grant does not serve. */
export interface OtherUse {
  /** Such as a distribution's `Logging.Bucket`, which CloudFront writes to by an ACL and not by a policy. */
  at: string;
  /** A clause that follows the property's name. */
  cause: string;
  /** `%{Source}` and `%{Destination}` stand for the two ends. */
  fix: string;
  /**
   * The grant is right once the property is completed, so it is still given: an origin that lacks its access control.
   */
  isWarning?: boolean;
  /**
   * Beside the pair's own use, this permission was most likely meant for this one: `Write` for a distribution's logs.
   */
  mistaken?: { permission: string; fix: string };
}

/** The source's service pushes to the destination, as SNS does from a topic to a queue. */
export interface ServicePair extends Ends, PushSpec {
  /**
   * Replaces the pair's spec for a source whose property is `true` or has this value: a load balancer of the `Type`
   * `network`.
   */
  variant?: { path: string; value?: string; arnHint?: string; spec: PushSpec };
  /**
   * The principal between two regions of which one is opt-in: `sns.%{Region}.amazonaws.com`. `%{Region}` is that one,
   * or the destination's if both are.
   */
  regionalService?: string;
  /**
   * The source is a user of its service's own, as a CloudFront origin access identity is: the pattern of its ARN, and
   * the attribute that gives its canonical ID.
   */
  user?: { arn: string; canonicalId: string };
  /** A distribution's viewers choose the objects, so a narrower grant is a decision, which inference does not widen. */
  callersChooseKeys?: boolean;
  /** CloudWatch sends no ARN for an alarm whose name is outside ASCII. */
  asciiNamesOnly?: boolean;
  /**
   * A key that cannot name the source knows it by a wildcard ARN, since CloudFront is not documented to send its
   * account.
   */
  keyByArnOnly?: boolean;
  /** The source names the target by an ARN that may go on with the prefix, as a flow log names its bucket. */
  prefixFollowsArn?: boolean;
  /**
   * What a connector may be meant for by mistake, such as a distribution's logs. With these, it also follows the
   * source's uses that name another actor.
   */
  otherUses?: OtherUse[];
  /** No connector can ask for it, as none can open a function URL to everyone. This says what to write instead. */
  inferredOnly?: string;
  /** SAM has this pair too, as it has that of a rule and a queue. */
  inSam?: boolean;
}
