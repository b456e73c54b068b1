import { QUEUE, ROLE, TABLE, TOPIC } from '../terms';

/** Where a type holds a policy that says who may use a resource. */
export interface PolicyPlace {
  via: string;
  /** The path to the document. `*` is each item of a list. */
  document: string;
  /** The type of what the policy guards, and the property that names it. Without it, the holder guards itself. */
  guards?: { type: string; property: string };
  /** The policy belongs to the account, and its statements say which resources of this type they are about. */
  guardsEvery?: string;
}

const apart = (via: string, type: string, property: string, document = 'PolicyDocument'): PolicyPlace => ({
  via,
  document,
  guards: { type, property },
});

export const POLICY_PLACES: Record<string, PolicyPlace> = {
  [ROLE]: { via: 'trust policy', document: 'AssumeRolePolicyDocument' },
  'AWS::SQS::QueuePolicy': apart('queue policy', QUEUE, 'Queues'),
  'AWS::SQS::QueueInlinePolicy': apart('queue policy', QUEUE, 'Queue'),
  'AWS::SNS::TopicPolicy': apart('topic policy', TOPIC, 'Topics'),
  'AWS::SNS::TopicInlinePolicy': apart('topic policy', TOPIC, 'TopicArn'),
  'AWS::S3::BucketPolicy': apart('bucket policy', 'AWS::S3::Bucket', 'Bucket'),
  'AWS::S3Express::BucketPolicy': apart('bucket policy', 'AWS::S3Express::DirectoryBucket', 'Bucket'),
  'AWS::S3::AccessPoint': { via: 'access point policy', document: 'Policy' },
  'AWS::S3ObjectLambda::AccessPointPolicy': apart(
    'access point policy',
    'AWS::S3ObjectLambda::AccessPoint',
    'ObjectLambdaAccessPoint',
  ),
  'AWS::KMS::Key': { via: 'key policy', document: 'KeyPolicy' },
  'AWS::KMS::ReplicaKey': { via: 'key policy', document: 'KeyPolicy' },
  'AWS::Logs::ResourcePolicy': {
    via: 'log resource policy',
    document: 'PolicyDocument',
    guardsEvery: 'AWS::Logs::LogGroup',
  },
  'AWS::Logs::LogGroup': { via: 'log group policy', document: 'ResourcePolicyDocument' },
  'AWS::Logs::Destination': { via: 'log destination policy', document: 'DestinationPolicy' },
  'AWS::Lambda::ResourcePolicy': apart('function policy', 'AWS::Lambda::Function', 'ResourceArn'),
  'AWS::SecretsManager::ResourcePolicy': apart(
    'secret policy',
    'AWS::SecretsManager::Secret',
    'SecretId',
    'ResourcePolicy',
  ),
  'AWS::Kinesis::ResourcePolicy': apart('stream policy', 'AWS::Kinesis::Stream', 'ResourceArn', 'ResourcePolicy'),
  [TABLE]: { via: 'table policy', document: 'ResourcePolicy.PolicyDocument' },
  'AWS::DynamoDB::GlobalTable': { via: 'table policy', document: 'Replicas.*.ResourcePolicy.PolicyDocument' },
  'AWS::Events::EventBus': { via: 'bus policy', document: 'Policy' },
  'AWS::ApiGateway::RestApi': { via: 'API policy', document: 'Policy' },
  'AWS::ECR::Repository': { via: 'repository policy', document: 'RepositoryPolicyText' },
  'AWS::EFS::FileSystem': { via: 'file system policy', document: 'FileSystemPolicy' },
  'AWS::MSK::ClusterPolicy': apart('cluster policy', 'AWS::MSK::Cluster', 'ClusterArn', 'Policy'),
  'AWS::OpenSearchService::Domain': { via: 'domain policy', document: 'AccessPolicies' },
  'AWS::Elasticsearch::Domain': { via: 'domain policy', document: 'AccessPolicies' },
  'AWS::Backup::BackupVault': { via: 'vault policy', document: 'AccessPolicy' },
};

/** Properties that hold a policy which is not read. Each is named to the user, so that none passes in silence. */
export const UNREAD_POLICY_PLACES = new Map([
  ['AWS::APIPortal::ProductSharingPolicy', ['PolicyDocument']],
  ['AWS::APS::ResourcePolicy', ['PolicyDocument']],
  ['AWS::ApiGateway::DomainNameV2', ['Policy']],
  ['AWS::Backup::BackupAccessPoint', ['AccessPointPolicy']],
  ['AWS::Backup::LogicallyAirGappedBackupVault', ['AccessPolicy']],
  ['AWS::Bedrock::KnowledgeBasePolicy', ['PolicyDocument']],
  ['AWS::Bedrock::ResourcePolicy', ['PolicyDocument']],
  ['AWS::BedrockAgentCore::ResourcePolicy', ['Policy']],
  ['AWS::CloudTrail::ResourcePolicy', ['ResourcePolicy']],
  ['AWS::CodeArtifact::Domain', ['PermissionsPolicyDocument']],
  ['AWS::CodeArtifact::Repository', ['PermissionsPolicyDocument']],
  ['AWS::DSQL::Cluster', ['PolicyDocument']],
  ['AWS::DynamoDB::GlobalTable', ['Replicas.*.ReplicaStreamSpecification.ResourcePolicy']],
  ['AWS::DynamoDB::Table', ['StreamSpecification.ResourcePolicy']],
  ['AWS::EC2::ClientVpnEndpoint', ['AuthorizationPolicy']],
  ['AWS::EC2::VPCEndpoint', ['PolicyDocument']],
  ['AWS::EC2::VerifiedAccessEndpoint', ['PolicyDocument']],
  ['AWS::EC2::VerifiedAccessGroup', ['PolicyDocument']],
  ['AWS::ECR::PublicPremiumRepository', ['RepositoryPolicyText']],
  ['AWS::ECR::PublicRepository', ['RepositoryPolicyText']],
  ['AWS::ECR::RegistryPolicy', ['PolicyText']],
  ['AWS::ECR::RepositoryCreationTemplate', ['RepositoryPolicy']],
  ['AWS::EKS::PodIdentityAssociation', ['Policy']],
  ['AWS::EventSchemas::RegistryPolicy', ['Policy']],
  ['AWS::EventsV2::ResourcePolicy', ['PolicyDocument']],
  ['AWS::FSx::S3AccessPointAttachment', ['S3AccessPoint.Policy']],
  ['AWS::IoT::Policy', ['PolicyDocument']],
  ['AWS::Lex::ResourcePolicy', ['Policy']],
  ['AWS::Logs::DeliveryDestination', ['DeliveryDestinationPolicy']],
  ['AWS::MediaPackageV2::ChannelPolicy', ['Policy']],
  ['AWS::MediaPackageV2::OriginEndpointPolicy', ['Policy']],
  ['AWS::MediaStore::Container', ['Policy']],
  ['AWS::MediaTailor::ChannelPolicy', ['Policy']],
  ['AWS::ODB::OdbNetwork', ['KmsPolicyDocument', 'S3PolicyDocument', 'StsPolicyDocument']],
  ['AWS::OSIS::Pipeline', ['ResourcePolicy']],
  ['AWS::Oam::Sink', ['Policy']],
  ['AWS::Omics::SequenceStore', ['S3AccessPolicy']],
  ['AWS::PaymentCryptography::Key', ['Policy']],
  ['AWS::RAM::Permission', ['PolicyTemplate']],
  ['AWS::RUM::AppMonitor', ['ResourcePolicy']],
  ['AWS::Redshift::Cluster', ['NamespaceResourcePolicy']],
  ['AWS::RedshiftServerless::Namespace', ['NamespaceResourcePolicy']],
  ['AWS::RolesAnywhere::Profile', ['SessionPolicy']],
  ['AWS::S3::MultiRegionAccessPointPolicy', ['Policy']],
  ['AWS::S3Express::AccessPoint', ['Policy']],
  ['AWS::S3Files::FileSystemPolicy', ['Policy']],
  ['AWS::S3Outposts::AccessPoint', ['Policy']],
  ['AWS::S3Outposts::BucketPolicy', ['PolicyDocument']],
  ['AWS::S3Tables::TableBucketPolicy', ['ResourcePolicy']],
  ['AWS::S3Tables::TablePolicy', ['ResourcePolicy']],
  ['AWS::S3Vectors::VectorBucketPolicy', ['Policy']],
  ['AWS::SMSVOICE::ResourcePolicy', ['PolicyDocument']],
  ['AWS::SSM::ResourcePolicy', ['Policy']],
  ['AWS::SSO::PermissionSet', ['InlinePolicy']],
  ['AWS::SageMaker::EndpointPolicy', ['PolicyDocument']],
  ['AWS::SageMaker::ModelPackageGroup', ['ModelPackageGroupPolicy']],
  ['AWS::Transfer::User', ['Policy']],
  ['AWS::VpcLattice::AuthPolicy', ['Policy']],
  ['AWS::VpcLattice::ResourcePolicy', ['Policy']],
  ['AWS::WellArchitected::AgentProfilePolicy', ['Policy']],
  ['AWS::XRay::ResourcePolicy', ['PolicyDocument']],
]);

/** Types that give access in a form of their own, which has no statements. */
export const IN_OWN_FORM = [
  'AWS::ACMPCA::Permission',
  'AWS::BedrockAgentCore::Policy',
  'AWS::DataZone::PolicyGrant',
  'AWS::EKS::AccessEntry',
  'AWS::IoTSiteWise::AccessPolicy',
  'AWS::LakeFormation::Permissions',
  'AWS::LakeFormation::PrincipalPermissions',
  'AWS::Logs::AccountPolicy',
  'AWS::OpenSearchServerless::AccessPolicy',
  'AWS::RAM::ResourceShare',
  'AWS::S3::AccessGrant',
  'AWS::Signer::ProfilePermission',
  'AWS::VerifiedPermissions::Policy',
];

/** For these types and their actions, a role's own policies count only if the resource's names it or its account. */
export const MUST_ADMIT = new Map([
  [ROLE, 'sts:'],
  ['AWS::KMS::Key', 'kms:'],
  ['AWS::KMS::ReplicaKey', 'kms:'],
]);

/** What KMS gives a key that has no policy: the account's own policies decide. */
export const DEFAULT_KEY_STATEMENT = {
  Sid: 'Enable IAM User Permissions',
  Effect: 'Allow',
  Principal: { AWS: { 'Fn::Sub': 'arn:${AWS::Partition}:iam::${AWS::AccountId}:root' } },
  Action: 'kms:*',
  Resource: '*',
};

/** A topic with no policy lets in services that say who owns the source. These do not say it. */
export const NOT_LET_IN_BY_DEFAULT = ['events.amazonaws.com', 's3.amazonaws.com'];

/** Types that are another way in to a resource, and the property that names it. The catalog's `parent` has the others. */
export const LEADS_TO = new Map([
  ['AWS::KMS::Alias', { type: 'AWS::KMS::Key', property: 'TargetKeyId' }],
  ['AWS::S3::AccessPoint', { type: 'AWS::S3::Bucket', property: 'Bucket' }],
  ['AWS::EFS::AccessPoint', { type: 'AWS::EFS::FileSystem', property: 'FileSystemId' }],
]);
