/** Properties that decide who gets in, and are no IAM policy. `diff` cannot compare them, and says when they change. */

const ALL = ['*'];

/** They limit or open a resource that has another purpose, so only a change to them is news. */
export const ACCESS_SETTINGS: Record<string, string[]> = {
  'AWS::S3::Bucket': ['AccessControl', 'PublicAccessBlockConfiguration', 'OwnershipControls'],
  'AWS::S3::AccessPoint': ['PublicAccessBlockConfiguration', 'VpcConfiguration'],
  'AWS::Lambda::Url': ['AuthType'],
  'AWS::ApiGateway::Method': ['AuthorizationType', 'AuthorizerId', 'AuthorizationScopes'],
  'AWS::ApiGatewayV2::Route': ['AuthorizationType', 'AuthorizerId', 'AuthorizationScopes'],
  'AWS::Serverless::Api': [
    'Auth.DefaultAuthorizer',
    'Auth.Authorizers',
    'Auth.ApiKeyRequired',
    'EndpointConfiguration',
  ],
  'AWS::Serverless::HttpApi': ['Auth.DefaultAuthorizer', 'Auth.Authorizers'],
  'AWS::AppSync::GraphQLApi': ['AuthenticationType', 'AdditionalAuthenticationProviders'],
  'AWS::Cognito::IdentityPool': ['AllowUnauthenticatedIdentities', 'CognitoIdentityProviders'],
  'AWS::Cognito::IdentityPoolRoleAttachment': ['RoleMappings'],
  'AWS::IAM::OIDCProvider': ['Url', 'ClientIdList'],
  'AWS::ApiGateway::RestApi': ['EndpointConfiguration'],
  'AWS::KMS::Key': ['Enabled'],
  'AWS::KMS::Alias': ['TargetKeyId'],
};

/** They give access just by being there. `*` is all of a type's properties. */
export const ACCESS_GRANTS: Record<string, string[]> = {
  'AWS::IAM::User': ['Groups'],
  'AWS::IAM::UserToGroupAddition': ALL,
  'AWS::SSO::Assignment': ALL,
  'AWS::SSO::PermissionSet': ['ManagedPolicies', 'CustomerManagedPolicyReferences', 'PermissionsBoundary'],
  'AWS::IoT::PolicyPrincipalAttachment': ALL,
  'AWS::Organizations::Policy': ['Content', 'TargetIds'],
  'AWS::EC2::VPCEndpointServicePermissions': ALL,
};

/** For each type that deploys another template, the properties that say which, and what it is given. */
export const NESTING: Record<string, { location: string; inputs: string[] }> = {
  'AWS::CloudFormation::Stack': { location: 'TemplateURL', inputs: ['Parameters'] },
  'AWS::Serverless::Application': { location: 'Location', inputs: ['Parameters'] },
  'AWS::CloudFormation::StackSet': {
    location: 'TemplateURL',
    inputs: ['TemplateBody', 'Parameters', 'StackInstancesGroup'],
  },
  'AWS::ServiceCatalog::CloudFormationProvisionedProduct': {
    location: 'ProductId',
    inputs: ['ProductName', 'ProvisioningArtifactId', 'ProvisioningArtifactName', 'ProvisioningParameters'],
  },
};

/** What these hold stays under the key that it was written with. A topic keeps nothing, and a table is encrypted anew. */
export const KEEPS_OLD_KEY = ['s3', 'sqs', 'kinesis', 'logs', 'secretsmanager', 'states', 'firehose'];
