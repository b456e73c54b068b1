import { putUnder, writes } from '../bucket-deliveries';
import type { OtherUse } from '../push-spec';
import { allow, BUCKET, DECRYPT, ENCRYPT, FUNCTION, QUEUE, TOPIC } from '../terms';
import type { Permission, Service, StatementSpec } from '../types';
import type { UseSpec } from '../use-spec';

const ENCRYPTION = 'BucketEncryption.ServerSideEncryptionConfiguration.*.ServerSideEncryptionByDefault';
const OBJECTS = ['%{Arn}/*'];
const PREFIXED = ['%{Arn}/%{Prefix}*'];
const GET = `GetObject GetObjectAcl GetObjectLegalHold GetObjectRetention GetObjectTorrent GetObjectVersion
  GetObjectVersionAcl GetObjectVersionForReplication GetObjectVersionTorrent`;
const WRITE = `AbortMultipartUpload DeleteObject DeleteObjectVersion PutObject PutObjectLegalHold PutObjectRetention
  RestoreObject`;
const DELIVER = 'AbortMultipartUpload GetObject PutObject';

const listPrefix = (names: string): StatementSpec => ({
  ...allow('s3', names),
  condition: { StringLike: { 's3:prefix': '%{Prefix}*' } },
});

const onObjects = (means: string, names: string): Permission => ({
  means,
  statements: [allow('s3', names, OBJECTS)],
  withPrefix: [allow('s3', names, PREFIXED)],
});

const notifies = (type: string, path: string): UseSpec => ({
  at: `NotificationConfiguration.${path}`,
  reaches: [{ type, pushes: true }],
  atCreation: 'checked',
});

const REPLICATES_FROM =
  'GetReplicationConfiguration, ListBucket, GetObjectVersionForReplication, GetObjectVersionAcl, GetObjectVersionTagging';
const ONLY_LOGS = 'and a connector between buckets is for access logs alone';

const NOT_ACCESS_LOGS: OtherUse[] = [
  {
    at: 'ReplicationConfiguration.Rules.*.Destination.Bucket',
    cause: ONLY_LOGS,
    fix: `Remove it, and connect the role in ReplicationConfiguration to %{Source} with [${REPLICATES_FROM}], and to %{Destination} with [ReplicateObject, ReplicateDelete, ReplicateTags].`,
  },
  ...[
    'InventoryConfigurations.*.Destination.BucketArn',
    'AnalyticsConfigurations.*.StorageClassAnalysis.DataExport.Destination.BucketArn',
  ].map((at) => ({
    at,
    cause: ONLY_LOGS,
    fix: 'Remove it. In an AWS::S3::BucketPolicy of %{Destination}, allow s3.amazonaws.com s3:PutObject, with the ARN of %{Source} as aws:SourceArn and the account as aws:SourceAccount.',
  })),
];

export const s3: Service = {
  kinds: [
    {
      type: BUCKET,
      label: 'bucket',
      returns: { Arn: 'Arn', Name: 'Ref' },
      arn: 'arn:%{Partition}:s3:::%{Name}',
      partArns: ['arn:%{Partition}:s3:::%{Name}/*'],
      notInName: '/',
      nameProperty: 'BucketName',
      maxNameLength: 63,
      key: { service: 's3', path: `${ENCRYPTION}.KMSMasterKeyID` },
      receives: {
        policy: 'single',
        action: 's3:PutObject',
        resource: '%{Arn}/%{Prefix}*',
        noun: 'Bucket',
        address: 'Name',
        resourceTypes: [{ type: 'AWS::S3::BucketPolicy', property: 'Bucket', isExclusive: true }],
        quota: { size: 20_480 },
        unnamedKey: { path: `${ENCRYPTION}[SSEAlgorithm=aws:kms|aws:kms:dsse][!KMSMasterKeyID]`, name: 'alias/aws/s3' },
        insteadOfKey: 'set SSEAlgorithm: AES256',
      },
      uses: [
        notifies(FUNCTION, 'LambdaConfigurations.*.Function'),
        notifies(QUEUE, 'QueueConfigurations.*.Queue'),
        notifies(TOPIC, 'TopicConfigurations.*.Topic'),
        {
          at: 'LoggingConfiguration.DestinationBucketName',
          reaches: [{ type: BUCKET, named: 'name', pushes: true }],
          values: { Prefix: 'LoggingConfiguration.LogFilePrefix' },
          atCreation: 'likely',
        },
        // With no destination, a bucket keeps its own logs.
        {
          at: 'LoggingConfiguration[!DestinationBucketName]',
          reaches: [{ pushes: true }],
          values: { Prefix: 'LoggingConfiguration.LogFilePrefix' },
        },
      ],
      permissions: {
        Read: {
          means: 'get and list objects',
          statements: [
            allow('s3', `${GET} ListBucket ListBucketMultipartUploads ListBucketVersions ListMultipartUploadParts`, [
              '%{Arn}',
              ...OBJECTS,
            ]),
          ],
          // ListBucketMultipartUploads takes no s3:prefix, so it would show keys outside the prefix.
          withPrefix: [
            allow('s3', `${GET} ListMultipartUploadParts`, PREFIXED),
            listPrefix('ListBucket ListBucketVersions'),
          ],
          keyActions: DECRYPT,
        },
        Write: {
          means: 'put, delete, lock and restore objects',
          statements: [allow('s3', WRITE, ['%{Arn}', ...OBJECTS])],
          withPrefix: [allow('s3', WRITE, PREFIXED)],
          keyActions: ENCRYPT,
        },
        Put: {
          ...onObjects('upload objects', 'AbortMultipartUpload ListMultipartUploadParts PutObject'),
          keyActions: ENCRYPT,
        },
        Delete: onObjects('delete objects and their versions', 'DeleteObject DeleteObjectVersion'),
        Tag: onObjects(
          'read and change the tags of objects',
          `GetObjectTagging GetObjectVersionTagging PutObjectTagging PutObjectVersionTagging DeleteObjectTagging
          DeleteObjectVersionTagging`,
        ),
        Deliver: {
          means: 'what Firehose needs to deliver to it',
          statements: [
            allow('s3', DELIVER, OBJECTS),
            allow('s3', 'GetBucketLocation ListBucket ListBucketMultipartUploads'),
          ],
          withPrefix: [allow('s3', DELIVER, PREFIXED), allow('s3', 'GetBucketLocation'), listPrefix('ListBucket')],
          keyActions: ENCRYPT,
        },
      },
    },
    // CDK sets notifications through a custom resource, once the bucket exists.
    {
      type: 'Custom::S3BucketNotifications',
      label: 'bucket notification',
      uses: [
        ...[
          notifies(FUNCTION, 'LambdaFunctionConfigurations.*.LambdaFunctionArn'),
          notifies(QUEUE, 'QueueConfigurations.*.QueueArn'),
          notifies(TOPIC, 'TopicConfigurations.*.TopicArn'),
        ].map((use) => ({ ...use, actor: { path: 'BucketName', type: BUCKET } })),
        { at: 'ServiceToken', reaches: [{ type: FUNCTION }], atCreation: 'likely', runsTarget: true },
      ],
    },
  ],
  pairs: [
    ...[FUNCTION, QUEUE, TOPIC].map((destination) => ({
      source: BUCKET,
      destination,
      service: 's3.amazonaws.com',
      sourceAccount: true,
      inSam: destination === FUNCTION,
    })),
    {
      source: BUCKET,
      destination: BUCKET,
      service: 'logging.s3.amazonaws.com',
      sourceAccount: true,
      permissions: writes('deliver its access logs', putUnder('%{Prefix}*')),
      refusesKeys: true,
      otherUses: NOT_ACCESS_LOGS,
    },
  ],
};
