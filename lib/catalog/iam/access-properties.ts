/** Properties that decide who gets in, and are no IAM policy. `diff` cannot compare them, and says when they change. */

const ALL = ['*'];
/** Named one by one, since `Auth` also holds a `ResourcePolicy`, which is compared. */
const SAM_AUTHORIZERS = ['Auth.DefaultAuthorizer', 'Auth.Authorizers'];

/** Words in the name of a property, or of a type, which say that it bears on access. Few types can be listed one by one. */
export const NAMED_FOR_ACCESS = new RegExp(
  [
    'Auth(?!or(?!iz))|Oidc|OIDC|OpenID|Saml|SAML|Jwt|Issuer|IdentityProvider|IdentitySource|Anonymous|ApiKeyRequired',
    'Principal|Permission|Grant|Trust|Acl|ACL|AccessControl|AccessIdentity|SharedAccounts|HomeDirectory',
    'Public(ly)?Access|^(Is)?Public$|^Visibility$|AllowAdminCreateUserOnly',
    // Another definition brings its own roles.
    '^(TaskDefinitionArn|JobDefinition)$',
  ].join('|'),
);

/** The name of a type that gives access just by being there, such as `PodIdentityAssociation` or `PortfolioShare`. */
export const GIVES_ACCESS_TYPE =
  /(Permissions?|Grant|Authorization|AccessKey|Membership|ToGroupAttachment|(Portfolio|Resource)Share)$|(Principal|Identity|Permission)(Association|Attachment)$/;

/** Paths that say nothing of access whatever their words. Policies are compared as such, and a definition has free names. */
export const NO_ACCESS_SETTING = /Polic(y|ies)|PermissionsBoundary|^(Name|Description)$|^(Definition|Body|Schema)/;

/** They limit or open a resource that has another purpose, so only a change to them is news. */
export const ACCESS_SETTINGS: Record<string, string[]> = {
  'AWS::S3::Bucket': ['OwnershipControls'],
  'AWS::S3::AccessPoint': ['VpcConfiguration'],
  'AWS::SQS::Queue': ['RedriveAllowPolicy'],
  'AWS::Serverless::Api': [...SAM_AUTHORIZERS, 'Auth.ApiKeyRequired', 'EndpointConfiguration'],
  'AWS::Serverless::HttpApi': SAM_AUTHORIZERS,
  'AWS::ApiGateway::RestApi': ['EndpointConfiguration'],
  'AWS::Cognito::IdentityPool': ['AllowUnauthenticatedIdentities'],
  'AWS::Cognito::IdentityPoolRoleAttachment': ['RoleMappings'],
  'AWS::ECS::Service': ['TaskDefinition'],
  'AWS::ECS::TaskSet': ['TaskDefinition'],
  'AWS::RolesAnywhere::Profile': ['ManagedPolicyArns'],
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
