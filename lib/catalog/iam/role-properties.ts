/** How to find who acts with a role, for the types whose roles the catalog does not list. */

export const INSTANCE_PROFILE = 'AWS::IAM::InstanceProfile';

/** The end of a path to a role: `ExecutionRoleArn`, `IamRoles.*`, an identity pool's `Roles.authenticated`, `credentials`. */
const NAMED_LIKE_ROLE = /(roles?(arns?|name)?(\.\*)?|\broles\.(un)?authenticated|\bcredentials(arn)?)$/i;

/** These hold a role under a name that does not end in one. */
const NAMED_OTHERWISE =
  /\b(SnsCallerArn|DeliverLogsPermissionArn|RoleArnForLogging|IamRoleForIdentityCenterApplicationArn)$/;

/** These name a role to let it in or to restrict it: a budget attaches a policy to its `Roles` when money runs out. */
const NAMES_ANOTHERS_ROLE = /\b(IamActionDefinition\.Roles\.\*|MasterBackendRole|ApprovalRole)$/;

/** These name a role to attach something to it or to give it access, or pass it on, and do not act with it. */
const ONLY_NAMES_ROLES =
  /^AWS::(IAM::(?!InstanceProfile)|LakeFormation::(?!Resource)|SSO::|AccountAccess::|Organizations::|CloudFormation::(Stack$|CustomResource))|^(?!AWS::|Alexa::)/;

export const mayHoldRoles = (type: string): boolean => !ONLY_NAMES_ROLES.test(type);

/** Whether a path such as `Targets.*.RoleArn` says by its name that the resource acts with the role there. */
export const isRoleProperty = (path: string): boolean =>
  (NAMED_LIKE_ROLE.test(path) || NAMED_OTHERWISE.test(path)) && !NAMES_ANOTHERS_ROLE.test(path);

/** Below these keys the user chooses the names, so `ROLE_ARN` says nothing about who acts. */
export const HOLDS_FREE_TEXT =
  /^(Variables|Environment(Variables)?|Tags|Parameters|Arguments|DefinitionSubstitutions|Statement|Policies|Events|Metadata)$/;

const LAUNCH_TEMPLATE = ['LaunchTemplate.LaunchTemplateId', 'LaunchTemplate.LaunchTemplateName'];
const BEANSTALK_PROFILE = 'OptionSettings.*[OptionName=IamInstanceProfile].Value';

/** Where a type names an instance profile, or a resource that names one. */
export const INSTANCE_PROFILE_PATHS: Record<string, string[]> = {
  'AWS::EC2::Instance': ['IamInstanceProfile', ...LAUNCH_TEMPLATE],
  'AWS::EC2::LaunchTemplate': [
    'LaunchTemplateData.IamInstanceProfile.Arn',
    'LaunchTemplateData.IamInstanceProfile.Name',
  ],
  'AWS::AutoScaling::LaunchConfiguration': ['IamInstanceProfile'],
  'AWS::AutoScaling::AutoScalingGroup': [
    'LaunchConfigurationName',
    ...LAUNCH_TEMPLATE,
    'MixedInstancesPolicy.LaunchTemplate.LaunchTemplateSpecification.LaunchTemplateId',
    'MixedInstancesPolicy.LaunchTemplate.LaunchTemplateSpecification.LaunchTemplateName',
  ],
  'AWS::Batch::ComputeEnvironment': ['ComputeResources.InstanceRole'],
  'AWS::ECS::CapacityProvider': ['ManagedInstancesProvider.InstanceLaunchTemplate.Ec2InstanceProfileArn'],
  'AWS::OpsWorks::Layer': ['CustomInstanceProfileArn'],
  'AWS::OpsWorks::Stack': ['DefaultInstanceProfileArn'],
  'AWS::OpsWorksCM::Server': ['InstanceProfileArn'],
  'AWS::PCS::ComputeNodeGroup': ['IamInstanceProfileArn'],
  'AWS::RDS::DBInstance': ['CustomIAMInstanceProfile'],
  'AWS::EMR::Cluster': ['JobFlowRole'],
  'AWS::ElasticBeanstalk::Environment': [BEANSTALK_PROFILE],
  'AWS::ElasticBeanstalk::ConfigurationTemplate': [BEANSTALK_PROFILE],
  'AWS::ImageBuilder::InfrastructureConfiguration': ['InstanceProfileName'],
};
