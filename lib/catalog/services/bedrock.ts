import { allow, regional } from '../terms';
import type { Kind, Permissions, Service } from '../types';

const INVOKE = 'InvokeModel InvokeModelWithResponseStream';
const invokeModel: Permissions = { Write: { means: 'invoke it', statements: [allow('bedrock', INVOKE)] } };

/** A profile routes to a model in any of several regions, and the caller needs that model too. */
const invokeProfile = (model: string): Permissions => ({
  Write: {
    means: 'invoke it, and its model through it alone',
    statements: [
      allow('bedrock', `${INVOKE} GetInferenceProfile`),
      {
        ...allow('bedrock', INVOKE, [`arn:%{Partition}:bedrock:*::foundation-model/${model}`]),
        condition: { ArnEquals: { 'bedrock:InferenceProfileArn': '%{Arn}' } },
      },
    ],
  },
});

const kinds: Kind[] = [
  {
    type: 'AWS::Bedrock::FoundationModel',
    label: 'foundation model',
    arn: 'arn:%{Partition}:bedrock:%{Region}::foundation-model/%{Name}',
    permissions: invokeModel,
  },
  {
    type: 'AWS::Bedrock::ProvisionedModel',
    label: 'provisioned model',
    arn: regional('bedrock', 'provisioned-model/%{Name}'),
    permissions: invokeModel,
  },
  {
    type: 'AWS::Bedrock::InferenceProfile',
    label: 'inference profile',
    arn: regional('bedrock', 'inference-profile/%{Name}'),
    sameArns: [regional('bedrock', 'inference-profile/*.%{ResourceId}')],
    permissions: invokeProfile('%{ResourceId}'),
  },
  {
    type: 'AWS::Bedrock::ApplicationInferenceProfile',
    label: 'application inference profile',
    returns: { Arn: 'InferenceProfileArn' },
    arn: regional('bedrock', 'application-inference-profile/%{Name}'),
    maxNameLength: 12,
    permissions: invokeProfile('*'),
  },
];

export const bedrock: Service = { kinds };
