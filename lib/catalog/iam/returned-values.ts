import { ROLE, regional } from '../terms';

const STREAM = { StreamArn: '%{Arn}/stream/*' };
const ALIAS = '%{Parent}:%{AliasName}';
const VERSION = '%{Parent}:%{Number}';

/**
 * What `Ref` or an attribute gives, where the catalog's pattern for the type's ARN does not say it all. `%{Parent}` is
 * the ARN of what an alias or version belongs to, `*` is a part that AWS makes up, and `%{Star}` is a real star.
 */
export const RETURNED_VALUES: Record<string, Record<string, string>> = {
  'AWS::AppSync::GraphQLApi': { Ref: '%{Arn}' },
  'AWS::CloudFront::Distribution': { Id: '%{Name}' },
  'AWS::DynamoDB::Table': STREAM,
  'AWS::DynamoDB::GlobalTable': STREAM,
  'AWS::KMS::Key': { Ref: '*', KeyId: '%{Name}' },
  'AWS::Lambda::Alias': { Ref: ALIAS, AliasArn: ALIAS },
  'AWS::Lambda::Version': { Ref: VERSION, FunctionArn: VERSION, Version: '%{Number}' },
  'AWS::Logs::LogGroup': { Arn: regional('logs', 'log-group:%{Name}:%{Star}') },
  'AWS::SecretsManager::SecretTargetAttachment': { Ref: '%{Parent}' },
  'AWS::SNS::Topic': { TopicArn: '%{Arn}' },
  'AWS::SSM::Parameter': { Value: '%{Value}' },
  'AWS::StepFunctions::StateMachine': { Arn: '%{Arn}' },
  [ROLE]: { Arn: 'arn:aws:iam::%{Account}:role%{Path}%{Name}' },
};

/** The variables above that stand for a property, with the value that it has where it is left out. */
export const PROPERTY_VARIABLES: Record<string, [property: string, otherwise: string]> = {
  AliasName: ['Name', ''],
  Value: ['Value', ''],
  Path: ['Path', '/'],
};
