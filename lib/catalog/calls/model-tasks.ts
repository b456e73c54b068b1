import { allow, DECRYPT, ENCRYPT, regional } from '../terms';
import type { StatementSpec } from '../types';
import type { Reach } from '../use-spec';
import {
  type CallNeed,
  type Integration,
  managedRule,
  on,
  onS3Uri,
  optional,
  part,
  passes,
  toTarget,
  untargeted,
} from './call-need';

const MODEL = 'AWS::Bedrock::FoundationModel';
/** A profile's ID is its model's with an area before it, as in `us.amazon.nova-pro-v1:0`. */
const PROFILE_ID = '(us|us-gov|eu|apac|jp|au|ca|in|global)\\.';

/** A model by its ID or ARN, or through a profile. */
export function invokesModel(at: string, action = 'InvokeModel'): CallNeed[] {
  const toModel = (type: string, named: Reach['named'], ...more: StatementSpec[]): Reach => ({
    type: `AWS::Bedrock::${type}`,
    named,
    access: { statements: [allow('bedrock', action), ...more] },
  });
  // A profile routes to a model in any of several regions, and the caller needs that model too.
  const throughProfile = (model: string): StatementSpec => ({
    ...allow('bedrock', action, [`arn:%{Partition}:bedrock:*::foundation-model/${model}`]),
    condition: { ArnEquals: { 'bedrock:InferenceProfileArn': '%{Arn}' } },
  });

  const profile = toModel('InferenceProfile', undefined, throughProfile('%{ResourceId}'));
  const reaches = [
    toModel('FoundationModel', 'either'),
    profile,
    toModel('ApplicationInferenceProfile', undefined, throughProfile('*')),
    toModel('ProvisionedModel', undefined),
  ];
  return [
    { at, reaches, unlessMatching: new RegExp(`^${PROFILE_ID}`) },
    { at, reaches: [{ ...profile, named: 'name' }], unlessMatching: new RegExp(`^(?!${PROFILE_ID})`) },
  ];
}

const GUARDRAIL = 'GuardrailIdentifier|GuardrailConfig.GuardrailIdentifier';

export const callsModel = (action?: string): CallNeed[] => [
  ...invokesModel('ModelId', action),
  optional(on(GUARDRAIL, 'AWS::Bedrock::Guardrail', 'bedrock', 'ApplyGuardrail')),
];

const CUSTOMIZATION_JOBS = regional('bedrock', 'model-customization-job/*');
const CUSTOMIZED = ['%{Arn}', regional('bedrock', 'custom-model/*'), CUSTOMIZATION_JOBS];

/** Actions on a SageMaker resource that the task makes, and so may name as it likes. */
function onMade(resource: string, at: string, actions: string): CallNeed {
  const statement = allow('sagemaker', actions, [regional('sagemaker', `${resource}/%{Made}`)]);
  return { ...untargeted(statement), values: { Made: part(at) } };
}

/** Step Functions tags what it makes, and reads the tags back. */
function makes(name: string, resource: string, at: string, role = 'RoleArn'): CallNeed[] {
  return [onMade(resource, at, `Create${name} AddTags ListTags`), passes(role, 'sagemaker')];
}

function runsJob(name: string, resource: string, rule: string, role?: string): Integration {
  return {
    always: makes(name, resource, `${name}Name`, role),
    sync: [
      onMade(resource, `${name}Name`, `Describe${name} Stop${name}`),
      managedRule(`GetEventsForSageMaker${rule}Rule`),
    ],
  };
}

const onEndpointConfig = (action: string) => onMade('endpoint-config', 'EndpointConfigName', action);

export const MODEL_TASKS: Record<string, Integration> = {
  'bedrock:invokeModel': {
    always: [
      ...callsModel(),
      onS3Uri('Input.S3Uri', 'GetObject', DECRYPT),
      onS3Uri('Output.S3Uri', 'PutObject', ENCRYPT),
    ],
  },
  'bedrock:createModelCustomizationJob': {
    always: [
      toTarget('BaseModelIdentifier', MODEL, 'either', allow('bedrock', 'CreateModelCustomizationJob', CUSTOMIZED)),
      passes('RoleArn', 'bedrock'),
    ],
    sync: [untargeted(allow('bedrock', 'GetModelCustomizationJob StopModelCustomizationJob', [CUSTOMIZATION_JOBS]))],
  },
  'bedrockagentcore:invokeHarness': {
    always: [
      {
        ...untargeted(allow('bedrock-agentcore', 'InvokeHarness InvokeAgentRuntime', ['%{Harness}'])),
        values: { Harness: { at: 'HarnessArn' } },
      },
    ],
  },

  'sagemaker:createTrainingJob': runsJob('TrainingJob', 'training-job', 'TrainingJobs'),
  'sagemaker:createTransformJob': runsJob('TransformJob', 'transform-job', 'TransformJobs'),
  'sagemaker:createProcessingJob': runsJob('ProcessingJob', 'processing-job', 'ProcessingJobs'),
  'sagemaker:createLabelingJob': runsJob('LabelingJob', 'labeling-job', 'GroundTruthJobs'),
  'sagemaker:createHyperParameterTuningJob': runsJob(
    'HyperParameterTuningJob',
    'hyper-parameter-tuning-job',
    'TuningJobs',
    'TrainingJobDefinition.RoleArn|TrainingJobDefinitions.*.RoleArn',
  ),
  'sagemaker:createModel': { always: makes('Model', 'model', 'ModelName', 'ExecutionRoleArn') },
  'sagemaker:createEndpointConfig': {
    always: makes('EndpointConfig', 'endpoint-config', 'EndpointConfigName', 'ExecutionRoleArn'),
  },
  'sagemaker:createEndpoint': {
    always: [onMade('endpoint', 'EndpointName', 'CreateEndpoint AddTags ListTags'), onEndpointConfig('CreateEndpoint')],
  },
  'sagemaker:updateEndpoint': {
    always: [
      {
        ...untargeted(allow('sagemaker', 'UpdateEndpoint', [regional('sagemaker', 'endpoint/%{Endpoint}')])),
        values: { Endpoint: { at: 'EndpointName' } },
      },
      onEndpointConfig('UpdateEndpoint'),
    ],
  },
};
