import { allow, FUNCTION, regional } from '../terms';
import type { Kind, Service } from '../types';

const REST_API = 'AWS::ApiGateway::RestApi';
const V2_API = 'AWS::ApiGatewayV2::Api';
const ROUTES = regional('execute-api', '%{ResourceId}/%{Qualifier}');

const api = {
  returns: { ResourceId: 'Ref' },
  arn: ROUTES,
  qualifier: 'route',
  maxNameLength: 10,
  permissions: {
    Write: { means: 'call its routes with IAM authorization', statements: [allow('execute-api', 'Invoke', [ROUTES])] },
  },
} satisfies Partial<Kind>;

export const apiGateway: Service = {
  kinds: [
    { ...api, type: REST_API, label: 'REST API', samTypes: ['AWS::Serverless::Api'] },
    { ...api, type: V2_API, label: 'HTTP API', samTypes: ['AWS::Serverless::HttpApi'] },
    {
      ...api,
      type: 'AWS::Serverless::WebSocketApi',
      label: 'WebSocket API',
      actsAs: V2_API,
      selectedBy: { property: 'ProtocolType', value: 'WEBSOCKET' },
      arnHint: '@connections',
      permissions: {
        Write: {
          means: 'post to, inspect and close its connections',
          statements: [allow('execute-api', 'ManageConnections', [ROUTES])],
        },
      },
    },
    { type: 'AWS::ApiGateway::Method', label: 'REST method', roles: [{ path: 'Integration.Credentials' }] },
    { type: 'AWS::ApiGatewayV2::Integration', label: 'API integration', roles: [{ path: 'CredentialsArn' }] },
  ],
  pairs: [REST_API, V2_API].map((source) => ({
    source,
    destination: FUNCTION,
    service: 'apigateway.amazonaws.com',
    sourceArn: ROUTES,
    inSam: true,
  })),
};
