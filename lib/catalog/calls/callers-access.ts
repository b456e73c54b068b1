import { allow, DECRYPT, ENCRYPT, regional, SECRET } from '../terms';
import { type CallNeed, on, onS3Uri, optional, part, toBucket, untargeted } from './call-need';

function readsObject(block: string): CallNeed[] {
  const at = `${block}.S3Object`;
  const reads = (action: string, version: 'given' | 'absent'): CallNeed => ({
    ...optional(toBucket(`${at}.Bucket`, [allow('s3', action, ['%{Arn}/%{Key}'])], DECRYPT)),
    when: { [`${at}.Version`]: version },
    values: { Key: part(`${at}.Name`) },
  });
  return [reads('GetObject', 'absent'), reads('GetObjectVersion', 'given')];
}

const writesObjects = (bucket: string, start: string): CallNeed => ({
  ...optional(toBucket(bucket, [allow('s3', 'PutObject', ['%{Arn}/%{Start}*'])], ENCRYPT)),
  values: { Start: part(start, '') },
});

const withoutOwnRole = (need: CallNeed): CallNeed => ({
  ...need,
  when: { 'JobExecutionSettings.DataAccessRoleArn|DataAccessRoleArn': 'absent' },
});

const DATABASE = regional('redshift', 'dbname:%{Cluster}/%{Database}');
const OF_CLUSTER = { Cluster: { at: 'ClusterIdentifier' }, Database: part('Database') };

/** The Data API signs in with a secret, as a user of the database, or as the role. */
const SIGNS_IN_TO_REDSHIFT: CallNeed[] = [
  { ...on('SecretArn', SECRET, 'secretsmanager', 'GetSecretValue', DECRYPT), when: { SecretArn: 'given' } },
  {
    ...untargeted(
      allow('redshift', 'GetClusterCredentials', [DATABASE, regional('redshift', 'dbuser:%{Cluster}/%{User}')]),
    ),
    when: { DbUser: 'given' },
    values: { ...OF_CLUSTER, User: { at: 'DbUser' } },
  },
  {
    ...untargeted(allow('redshift', 'GetClusterCredentialsWithIAM', [DATABASE])),
    when: { ClusterIdentifier: 'given', DbUser: 'absent', SecretArn: 'absent' },
    values: OF_CLUSTER,
  },
  {
    ...on('WorkgroupName', 'AWS::RedshiftServerless::Workgroup', 'redshift-serverless', 'GetCredentials'),
    when: { WorkgroupName: 'given', SecretArn: 'absent' },
  },
];

/** By IAM prefix: what a service reaches with its caller's own access. */
export const CALLERS_ACCESS: ReadonlyMap<string, CallNeed[]> = new Map(
  Object.entries({
    polly: [writesObjects('OutputS3BucketName', 'OutputS3KeyPrefix')],
    'redshift-data': SIGNS_IN_TO_REDSHIFT,
    rekognition: ['Image', 'SourceImage', 'TargetImage', 'Video'].flatMap(readsObject),
    textract: [
      ...['Document', 'DocumentLocation', 'DocumentPages.*'].flatMap(readsObject),
      writesObjects('OutputConfig.S3Bucket', 'OutputConfig.S3Prefix'),
    ],
    transcribe: [
      onS3Uri('Media.MediaFileUri', 'GetObject', DECRYPT),
      writesObjects('OutputBucketName', 'OutputKey'),
    ].map(withoutOwnRole),
  }),
);
