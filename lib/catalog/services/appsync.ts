import { allow, FUNCTION, regional } from '../terms';
import type { Service } from '../types';

const API = 'AWS::AppSync::GraphQLApi';
const DATA_SOURCE = 'AWS::AppSync::DataSource';
const API_ARN = regional('appsync', 'apis/%{ResourceId}');

export const appsync: Service = {
  kinds: [
    {
      type: API,
      label: 'GraphQL API',
      samTypes: ['AWS::Serverless::GraphQLApi'],
      returns: { Arn: 'Ref', ResourceId: 'ApiId' },
      arn: API_ARN,
      maxNameLength: 26,
      permissions: {
        Read: {
          means: 'run queries and subscriptions',
          statements: [allow('appsync', 'GraphQL', ['%{Arn}/types/Query/*', '%{Arn}/types/Subscription/*'])],
        },
        Write: { means: 'run mutations', statements: [allow('appsync', 'GraphQL', ['%{Arn}/types/Mutation/*'])] },
      },
    },
    { type: DATA_SOURCE, label: 'AppSync data source', roles: [{ path: 'ServiceRoleArn' }] },
  ],
  pairs: [
    { source: API, destination: FUNCTION, service: 'appsync.amazonaws.com', sourceArn: API_ARN, inSam: true },
    {
      source: DATA_SOURCE,
      destination: FUNCTION,
      grantTo: 'source',
      permissions: {
        Write: {
          means: 'invoke it, and its aliases and versions',
          statements: [allow('lambda', 'InvokeAsync InvokeFunction', ['%{Arn}', '%{Arn}:*'])],
        },
      },
    },
  ],
};
