import { allow, regional } from '../terms';
import type { RoleSpec, Service } from '../types';

const S3_DESTINATIONS = ['ExtendedS3', 'S3'];
const BACKED_UP_DESTINATIONS = [
  'Amazonopensearchservice',
  'AmazonOpenSearchServerless',
  'Elasticsearch',
  'HttpEndpoint',
  'Iceberg',
  'Redshift',
  'Snowflake',
  'Splunk',
];
const PROCESSORS = 'ProcessingConfiguration.Processors.*.Parameters.*.ParameterValue';

const roles: RoleSpec[] = [
  { path: 'KinesisStreamSourceConfiguration.RoleARN', serves: ['KinesisStreamARN'] },
  { path: 'ExtendedS3DestinationConfiguration.S3BackupConfiguration.RoleARN', serves: ['BucketARN'] },
  ...S3_DESTINATIONS.map((name) => ({
    path: `${name}DestinationConfiguration.RoleARN`,
    serves: name === 'S3' ? ['BucketARN'] : ['BucketARN', PROCESSORS],
  })),
  ...BACKED_UP_DESTINATIONS.flatMap((name) => [
    ...(name === 'Splunk' ? [] : [{ path: `${name}DestinationConfiguration.RoleARN`, serves: [PROCESSORS] }]),
    { path: `${name}DestinationConfiguration.S3Configuration.RoleARN`, serves: ['BucketARN'] },
  ]),
];

export const firehose: Service = {
  kinds: [
    {
      type: 'AWS::KinesisFirehose::DeliveryStream',
      label: 'Firehose stream',
      returns: { Arn: 'Arn', Name: 'Ref' },
      arn: regional('firehose', 'deliverystream/%{Name}'),
      nameProperty: 'DeliveryStreamName',
      maxNameLength: 64,
      roles,
      soleRoleServesAll: true,
      check: {
        to: [
          'KinesisStreamSourceConfiguration.KinesisStreamARN',
          ...S3_DESTINATIONS.map((name) => `${name}DestinationConfiguration.BucketARN`),
        ],
      },
      // Firehose uses its own key through a grant, so a writer needs nothing on it.
      permissions: { Write: { means: 'put records', statements: [allow('firehose', 'PutRecord PutRecordBatch')] } },
    },
  ],
};
