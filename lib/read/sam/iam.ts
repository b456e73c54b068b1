import type { Guard } from '../../support/conditions/guard';
import { asList, type Json, type JsonObject } from '../../support/json';
import { branchesOf } from '../template/branches';
import { functionOf, returnValue } from '../template/intrinsics';
import { VERSION } from '../template/policy-document';
import type { Expansion, Properties } from './expansion';

/** What SAM gives a role of its own accord. */
export interface SamAccess {
  trust: Json;
  /** AWS-managed policies, each by its path and name. */
  managed: string[];
  inline: JsonObject[];
}

/**
 * Adds `<Resource>Role` and returns its ARN. The user's `Policies` stand unexpanded in `SamPolicies`, and the managed
 * ones among them also in `ManagedPolicyArns`, since they count against the role's quota.
 */
export function addRole(expansion: Expansion, sam: JsonObject, access: SamAccess, guard?: Guard): JsonObject {
  const id = `${expansion.source.id}Role`;
  const written = asList(sam.Policies ?? undefined);
  const isAttachedBySam = (entry: Json) => access.managed.some((path) => path.split('/').at(-1) === entry);
  const listed = written.filter((entry) => isManagedPolicy(entry) && !isAttachedBySam(entry));
  const attached = access.managed.map((path) => managedPolicyArn(expansion, path));

  const properties = {
    AssumeRolePolicyDocument: access.trust,
    ManagedPolicyArns: [...new Set(attached), ...new Set(listed)],
    Policies: access.inline.length > 0 ? access.inline : undefined,
    SamPolicies: written.length > 0 ? written : undefined,
    PermissionsBoundary: sam.PermissionsBoundary,
    Path: sam.RolePath,
    Tags: sam.Tags,
  };
  expansion.add(id, 'AWS::IAM::Role', properties, guard);
  return returnValue(id, 'Arn');
}

export function managedPolicyArn(expansion: Expansion, path: string): string {
  return `arn:${partitionOf(expansion)}:iam::aws:policy/${path}`;
}

export function tracingPolicy(expansion: Expansion): string {
  return partitionOf(expansion) === 'aws' ? 'AWSXrayWriteOnlyAccess' : 'AWSXRayDaemonWriteAccess';
}

const partitionOf = ({ common }: Expansion) => common.environment.valueOf('AWS::Partition') ?? 'aws';

/** The other entries of `Policies`, documents and policy templates, become inline policies. */
function isManagedPolicy(entry: Json): boolean {
  return branchesOf(entry).some(({ value }) => typeof value === 'string' || functionOf(value) !== undefined);
}

export function allow(action: string | string[], resource: Json | undefined): JsonObject {
  return { Action: action, Effect: 'Allow', Resource: resource ?? [] };
}

export function inlinePolicy(name: string, statements: JsonObject[]): JsonObject {
  return { PolicyName: name, PolicyDocument: { Statement: statements } };
}

export function trustOf(service: string): JsonObject {
  const statement = {
    Action: ['sts:AssumeRole'],
    Effect: 'Allow',
    Principal: { Service: [`${service}.amazonaws.com`] },
  };
  return { Version: VERSION, Statement: [statement] };
}

/** The properties of a Lambda permission. */
export function invocation(functionName: Json | undefined, service: string, sourceArn?: Json): Properties {
  return {
    Action: 'lambda:InvokeFunction',
    FunctionName: functionName,
    Principal: `${service}.amazonaws.com`,
    SourceArn: sourceArn,
  };
}

/** The properties of a queue policy that lets one source send. */
export function queuePolicy(url: Json, arn: Json, principal: Json, sourceArn: Json): Properties {
  const Condition = { ArnEquals: { 'aws:SourceArn': sourceArn } };
  const statement = { ...allow('sqs:SendMessage', arn), Principal: principal, Condition };
  return { Queues: [url], PolicyDocument: { Version: VERSION, Statement: [statement] } };
}

/** What SAM lets a role do to a destination, by the destination's `Type`. `prefix` starts the policy's name. */
export function destinationPolicy(prefix: string, type: Json | undefined, arn: Json): JsonObject | undefined {
  switch (type) {
    case 'SQS':
      return inlinePolicy(`${prefix}SQSPolicy`, [allow('sqs:SendMessage', arn)]);
    case 'SNS':
      return inlinePolicy(`${prefix}SNSPolicy`, [allow('sns:Publish', arn)]);
    case 'EventBridge':
      return inlinePolicy(`${prefix}EventBridgePolicy`, [allow('events:PutEvents', arn)]);
    case 'Lambda':
      return inlinePolicy(`${prefix}LambdaPolicy`, [allow('lambda:InvokeFunction', arn)]);
    case 'S3':
    case 'S3Bucket': {
      const objects = { 'Fn::Join': ['/', [arn, '*']] };
      return inlinePolicy(`${prefix}S3Policy`, [allow('s3:PutObject', objects), allow('s3:ListBucket', arn)]);
    }
    default:
      return undefined;
  }
}

/** An ARN in the stack's own region and account. `resource` may hold the `${variables}` of an `Fn::Sub`. */
export function localArn(service: string, resource: string, variables?: Record<string, Json | undefined>): JsonObject {
  const text = `arn:\${AWS::Partition}:${service}:\${AWS::Region}:\${AWS::AccountId}:${resource}`;
  if (!variables) return { 'Fn::Sub': text };

  return {
    'Fn::Sub': [text, Object.fromEntries(Object.entries(variables).map(([name, value]) => [name, value ?? '']))],
  };
}

/** The routes of an API, as a Lambda permission names them. */
export const routeArn = (api: Json, route: string): JsonObject =>
  localArn('execute-api', `\${Api}/${route}`, { Api: api });

/** How an integration or an authorizer names a function. */
export function invocationUri(functionArn: Json | undefined): JsonObject {
  const text = `arn:\${AWS::Partition}:apigateway:\${AWS::Region}:lambda:path/2015-03-31/functions/\${Arn}/invocations`;
  return { 'Fn::Sub': [text, { Arn: functionArn ?? '' }] };
}
