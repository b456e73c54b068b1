/** What API Gateway's direct integrations call. */

/** An integration's URI names a service by its endpoint. These differ from the SDK's name and the IAM prefix. */
export const ENDPOINT_SERVICES: Record<string, string> = {
  email: 'ses',
  monitoring: 'cloudwatch',
  'sync-states': 'states',
  'streams.dynamodb': 'dynamodbstreams',
  'runtime.sagemaker': 'sagemakerruntime',
  'api.sagemaker': 'sagemaker',
  iotdata: 'iotdataplane',
};

/** By the first half of an HTTP API's `IntegrationSubtype`, in lower case. */
export const SUBTYPE_SERVICES: Record<string, string> = { eventbridge: 'events', stepfunctions: 'states' };

/** An operation that is chosen by the HTTP method and the path. The path's named groups are its parameters. */
export interface PathOperation {
  method: string;
  path: RegExp;
  operation: string;
}

const OBJECT = /^(?<Bucket>[^/]+)\/(?<Key>.+)$/;
const BUCKET = /^(?<Bucket>[^/]+)\/?$/;
const post = (path: RegExp, operation: string): PathOperation => ({ method: 'POST', path, operation });

const MODEL_OPERATIONS = [
  post(/^model\/(?<ModelId>.+)\/invoke$/, 'InvokeModel'),
  post(/^model\/(?<ModelId>.+)\/invoke-with-response-stream$/, 'InvokeModelWithResponseStream'),
  post(/^model\/(?<ModelId>.+)\/converse$/, 'Converse'),
];

export const PATH_OPERATIONS: Record<string, PathOperation[]> = {
  s3: [
    { method: 'GET', path: OBJECT, operation: 'GetObject' },
    { method: 'HEAD', path: OBJECT, operation: 'HeadObject' },
    { method: 'PUT', path: OBJECT, operation: 'PutObject' },
    { method: 'DELETE', path: OBJECT, operation: 'DeleteObject' },
    { method: 'GET', path: BUCKET, operation: 'ListObjectsV2' },
    { method: 'HEAD', path: BUCKET, operation: 'HeadBucket' },
    { method: 'GET', path: /^$/, operation: 'ListBuckets' },
  ],
  batch: [post(/^v1\/submitjob$/, 'SubmitJob')],
  bedrock: MODEL_OPERATIONS,
  'bedrock-runtime': MODEL_OPERATIONS,
  sagemakerruntime: [post(/^endpoints\/(?<EndpointName>[^/]+)\/invocations$/, 'InvokeEndpoint')],
};

/** Services whose path names the target, and whose operation is in the request. */
export const PATH_TARGETS: Record<string, { path: RegExp; parameter: string; arn: string }> = {
  sqs: {
    path: /^(?<Account>[^/]+)\/(?<Name>[^/]+)\/?$/,
    parameter: 'QueueUrl',
    arn: 'arn:%{Partition}:sqs:%{Region}:%{Account}:%{Name}',
  },
};

/** A subtype's parameters are those of the operation, except that this one takes a single entry. */
export const SUBTYPE_LISTS: Record<string, string> = { 'eventbridge-putevents': 'Entries' };
