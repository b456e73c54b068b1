import { allow, FUNCTION, regional } from '../terms';
import type { Kind, Service } from '../types';

const FUNCTION_NAME = { path: 'FunctionName', type: FUNCTION };

const invocable = {
  arn: regional('lambda', 'function:%{Name}'),
  sameArns: [regional('lambda', 'function:%{Name}:%{Qualifier}')],
  notInName: ':',
  receives: { policy: 'function', action: 'lambda:InvokeFunction' },
  permissions: { Write: { means: 'invoke it', statements: [allow('lambda', 'InvokeAsync InvokeFunction')] } },
} satisfies Partial<Kind>;

const qualified = { ...invocable, actsAs: FUNCTION, parent: 'FunctionName', returns: { Arn: 'Ref' } };

export const lambda: Service = {
  kinds: [
    {
      ...invocable,
      type: FUNCTION,
      label: 'function',
      samTypes: ['AWS::Serverless::Function'],
      returns: { Arn: 'Arn', Name: 'Ref' },
      nameProperty: 'FunctionName',
      maxNameLength: 64,
      qualifier: 'alias',
      roles: [{ path: 'Role' }],
      check: { to: ['DeadLetterConfig.TargetArn'] },
    },
    { ...qualified, type: 'AWS::Lambda::Alias', label: 'function alias' },
    { ...qualified, type: 'AWS::Lambda::Version', label: 'function version' },
    {
      type: 'AWS::Lambda::EventSourceMapping',
      label: 'event source mapping',
      check: { from: FUNCTION_NAME, to: ['EventSourceArn', 'DestinationConfig.OnFailure.Destination'] },
    },
    {
      type: 'AWS::Lambda::EventInvokeConfig',
      label: 'asynchronous invocation setting',
      check: {
        from: FUNCTION_NAME,
        to: ['DestinationConfig.OnSuccess.Destination', 'DestinationConfig.OnFailure.Destination'],
      },
    },
  ],
};
