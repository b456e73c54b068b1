import { BUCKET, BUS, FUNCTION, QUEUE, TABLE, TOPIC } from './terms';

const MACHINE = 'AWS::StepFunctions::StateMachine';

/** By source, the destinations on which SAM's own connectors give each of their two permissions. */
export const SAM_PAIRS: Record<string, Record<string, string[]>> = {
  [FUNCTION]: {
    Read: [BUCKET, TABLE, QUEUE, MACHINE, 'AWS::Location::PlaceIndex'],
    Write: [FUNCTION, BUCKET, TABLE, QUEUE, TOPIC, MACHINE, BUS],
  },
  [MACHINE]: { Read: [BUCKET, TABLE, MACHINE], Write: [FUNCTION, BUCKET, TABLE, QUEUE, TOPIC, MACHINE, BUS] },
  [TABLE]: { Read: [FUNCTION] },
  [QUEUE]: { Read: [FUNCTION], Write: [FUNCTION] },
  [TOPIC]: { Write: [FUNCTION, QUEUE] },
  [BUCKET]: { Write: [FUNCTION] },
  'AWS::Events::Rule': { Write: [FUNCTION, QUEUE, TOPIC, MACHINE, BUS] },
  'AWS::ApiGateway::RestApi': { Write: [FUNCTION] },
  'AWS::ApiGatewayV2::Api': { Write: [FUNCTION] },
  'AWS::AppSync::DataSource': { Read: [TABLE], Write: [FUNCTION, TABLE, BUS] },
  'AWS::AppSync::GraphQLApi': { Write: [FUNCTION] },
};

/** The keys that SAM takes in an end of a connector. */
export const SAM_END_KEYS = ['Id', 'Type', 'Arn', 'Name', 'Qualifier', 'QueueUrl', 'ResourceId', 'RoleName'];
