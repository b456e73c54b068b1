import { allow, DECRYPT, ENCRYPT, KEY, regional, TABLE } from '../terms';
import { type CallNeed, listsBucket, on, onObject, optional, part, toBucket, toTarget, untargeted } from './call-need';

const onTable = (at: string, action: string) => on(at, TABLE, 'dynamodb', action, DECRYPT);

function searches(action: string): CallNeed[] {
  const access = { statements: [allow('dynamodb', action, ['%{Arn}/index/%{Index}'])], keyActions: DECRYPT };
  return [
    { ...onTable('TableName', action), when: { IndexName: 'absent' } },
    {
      at: 'TableName',
      reaches: [{ type: TABLE, named: 'either', access }],
      when: { IndexName: 'given' },
      values: { Index: part('IndexName') },
    },
  ];
}

const VERBS = { Select: 'select .*? from', Insert: 'insert +into', Update: 'update', Delete: 'delete +from' };

/** A PartiQL statement starts with its verb, and names one table. */
function runsStatement(at: string): CallNeed[] {
  return Object.entries(VERBS).map(([verb, start]) => {
    const others = Object.keys(VERBS).filter((each) => each !== verb);
    const resources = verb === 'Select' ? ['%{Arn}', '%{Arn}/index/*'] : ['%{Arn}'];
    const access = { statements: [allow('dynamodb', `PartiQL${verb}`, resources)], keyActions: DECRYPT };
    return {
      at,
      reaches: [{ type: TABLE, named: 'name', access }],
      unlessMatching: new RegExp(`^\\s*(${others.join('|')})\\b`, 'i'),
      form: new RegExp(`^\\s*${start.replaceAll(' ', '\\s')}\\s+"?(?<Target>(?<=")[^"]+|[^\\s".]+)`, 'is'),
      isOneOf: true,
    };
  });
}

/** DynamoDB writes an export with the caller's own access. */
const WRITES_EXPORT: CallNeed = {
  ...toBucket('S3Bucket', [allow('s3', 'AbortMultipartUpload PutObject PutObjectAcl', ['%{Arn}/%{Start}*'])], ENCRYPT),
  values: { Start: part('S3Prefix', '') },
};

export const DYNAMODB_CALLS: Record<string, CallNeed[]> = {
  query: searches('Query'),
  scan: searches('Scan'),
  batchGetItem: [onTable('RequestItems.~', 'BatchGetItem')],
  batchWriteItem: [onTable('RequestItems.~', 'BatchWriteItem')],
  transactGetItems: [onTable('TransactItems.*.Get.TableName', 'GetItem')],
  transactWriteItems: ['Put', 'Update', 'Delete', 'ConditionCheck'].map((kind) => ({
    ...optional(onTable(`TransactItems.*.${kind}.TableName`, `${kind}Item`)),
    isOneOf: true,
  })),
  exportTableToPointInTime: [onTable('TableArn', 'ExportTableToPointInTime'), WRITES_EXPORT],
  executeStatement: runsStatement('Statement'),
  batchExecuteStatement: runsStatement('Statements.*.Statement'),
  executeTransaction: runsStatement('TransactStatements.*.Statement'),
};

/** An action on an object has a twin for one of its versions. */
const onVersioned = (action: string, keyActions?: string[]): CallNeed[] => [
  { ...onObject(action, keyActions), when: { VersionId: 'absent' } },
  { ...onObject(action.replace('Object', 'ObjectVersion'), keyActions), when: { VersionId: 'given' } },
];

const PUTS_OBJECT: CallNeed[] = [
  onObject('PutObject', ENCRYPT),
  { ...onObject('PutObjectTagging'), when: { Tagging: 'given' } },
  { ...onObject('PutObjectAcl'), when: { Acl: 'given' } },
  optional(on('SseKmsKeyId', KEY, 'kms', 'GenerateDataKey Decrypt')),
];

const readsSource = (action: string, unlessMatching: RegExp): CallNeed => ({
  ...toBucket('CopySource', [allow('s3', action, ['%{Arn}/%{Key}'])], DECRYPT),
  unlessMatching,
  form: /^\/?(?<Target>[^/]+)\/(?<Key>[^?]+)/,
});
const READS_SOURCE = [readsSource('GetObject', /\?versionId=/), readsSource('GetObjectVersion', /^(?!.*\?versionId=)/)];

const deletesObjects = (action: string): CallNeed => ({
  ...onObject(action),
  values: { Key: part('Delete.Objects.*.Key') },
});

export const S3_CALLS: Record<string, CallNeed[]> = {
  getObject: onVersioned('GetObject', DECRYPT),
  headObject: onVersioned('GetObject'),
  getObjectAttributes: [...onVersioned('GetObject', DECRYPT), ...onVersioned('GetObjectAttributes')],
  getObjectAcl: onVersioned('GetObjectAcl'),
  putObjectAcl: onVersioned('PutObjectAcl'),
  getObjectTagging: onVersioned('GetObjectTagging'),
  putObjectTagging: onVersioned('PutObjectTagging'),
  deleteObjectTagging: onVersioned('DeleteObjectTagging'),
  deleteObject: onVersioned('DeleteObject'),
  deleteObjects: [
    deletesObjects('DeleteObject'),
    { ...deletesObjects('DeleteObjectVersion'), when: { 'Delete.Objects.*.VersionId': 'known' } },
  ],
  restoreObject: [onObject('RestoreObject')],
  putObject: PUTS_OBJECT,
  copyObject: [...PUTS_OBJECT, ...READS_SOURCE],
  createMultipartUpload: PUTS_OBJECT,
  uploadPart: PUTS_OBJECT,
  uploadPartCopy: [...PUTS_OBJECT, ...READS_SOURCE],
  completeMultipartUpload: PUTS_OBJECT,
  abortMultipartUpload: [onObject('AbortMultipartUpload')],
  listParts: [onObject('ListMultipartUploadParts', DECRYPT)],
  listObjects: listsBucket('ListBucket'),
  listObjectsV2: listsBucket('ListBucket'),
  listObjectVersions: listsBucket('ListBucketVersions'),
};

const PARAMETER = 'AWS::SSM::Parameter';
const OWNED_BY_AWS = '(AWS|Amazon)\\w*-';

/** A version or label may follow the name. */
const onParameter = (at: string, action: string, keyActions?: string[]): CallNeed[] => [
  { ...on(at, PARAMETER, 'ssm', action, keyActions), form: /^(?<Target>arn:.+|[^:]+)/ },
];

/** The ARN of a document that AWS owns has no account. */
function onDocument(action: string, ...resources: string[]): CallNeed[] {
  const ownedBy = (account: string, start: string): CallNeed => {
    const arns = resources.map((resource) => `arn:%{Partition}:ssm:%{Region}:${account}:${resource}`);
    const DocumentName = { at: 'DocumentName' };
    const when = { DocumentName: account ? new RegExp(start) : { surely: new RegExp(start) } };
    return { ...untargeted(allow('ssm', action, arns)), when, values: { DocumentName } };
  };
  return [ownedBy('', `^${OWNED_BY_AWS}`), ownedBy('%{Account}', `^(?!${OWNED_BY_AWS})`)];
}

const INSTANCES = [regional('ec2', 'instance/%{Instance}'), regional('ssm', 'managed-instance/%{Instance}')];

export const SSM_CALLS: Record<string, CallNeed[]> = {
  getParameter: onParameter('Name', 'GetParameter', DECRYPT),
  getParameters: onParameter('Names.*', 'GetParameters', DECRYPT),
  getParameterHistory: onParameter('Name', 'GetParameterHistory', DECRYPT),
  putParameter: onParameter('Name', 'PutParameter'),
  deleteParameter: onParameter('Name', 'DeleteParameter'),
  deleteParameters: onParameter('Names.*', 'DeleteParameters'),
  getParametersByPath: [
    {
      ...toTarget('Path', PARAMETER, 'name', allow('ssm', 'GetParametersByPath', ['%{Arn}', '%{Arn}/*'])),
      form: /^(?<Target>.+?)\/?$/,
    },
  ],
  sendCommand: [
    ...onDocument('SendCommand', 'document/%{DocumentName}'),
    { ...untargeted(allow('ssm', 'SendCommand', INSTANCES)), values: { Instance: { at: 'InstanceIds.*' } } },
  ],
  startAutomationExecution: [
    ...onDocument('StartAutomationExecution', 'document/%{DocumentName}', 'automation-definition/%{DocumentName}:*'),
    untargeted(allow('ssm', 'StartAutomationExecution', [regional('ssm', 'automation-execution/*')])),
  ],
};
