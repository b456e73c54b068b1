import { ROLE } from '../terms';
import { POLICY_PLACES } from './resource-policies';

const IDENTITY_POLICY = /^AWS::IAM::(Managed|Role|User|Group)?Policy$/;
export const PERMISSION = 'AWS::Lambda::Permission';

/** Deleting such a resource clears the whole policy of what it guards, even one that another resource wrote since. */
export const replacesWholePolicy = (type: string): boolean =>
  !!POLICY_PLACES[type]?.guards || type === 'AWS::Logs::ResourcePolicy';

/** It is nothing but a policy, and may go when that is empty. */
export const isRemovablePolicy = (type: string): boolean => type === PERMISSION || IDENTITY_POLICY.test(type);

export const isIam = (type: string): boolean => type === ROLE || isRemovablePolicy(type) || replacesWholePolicy(type);

/** It runs code while it is created, and that code may use any access that is in place by then. */
export const runsWhenCreated = (type: string): boolean =>
  /^Custom::|^AWS::(CloudFormation::|Serverless::Application|ECS::Service|AppRunner::Service|EC2::Instance)/.test(type);

/** What SAM makes of those of its types that the catalog has no kind for. */
export const SAM_TYPES_WITHOUT_KIND = {
  'AWS::Serverless::Application': 'AWS::CloudFormation::Stack',
  'AWS::Serverless::CapacityProvider': 'AWS::Lambda::CapacityProvider',
  'AWS::Serverless::LayerVersion': 'AWS::Lambda::LayerVersion',
};
