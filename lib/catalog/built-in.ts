import { Catalog } from './catalog';
import { apiGateway } from './services/api-gateway';
import { appsync } from './services/appsync';
import { bedrock } from './services/bedrock';
import { cloudwatch } from './services/cloudwatch';
import { cognito } from './services/cognito';
import { compute } from './services/compute';
import { dynamodb } from './services/dynamodb';
import { ecs } from './services/ecs';
import { eventbridge } from './services/eventbridge';
import { firehose } from './services/firehose';
import { iam } from './services/iam';
import { iot } from './services/iot';
import { kinesis } from './services/kinesis';
import { kms } from './services/kms';
import { lambda } from './services/lambda';
import { loadBalancing } from './services/load-balancing';
import { location } from './services/location';
import { rds } from './services/rds';
import { s3 } from './services/s3';
import { secretsManager } from './services/secrets-manager';
import { ses } from './services/ses';
import { sns } from './services/sns';
import { sqs } from './services/sqs';
import { ssm } from './services/ssm';
import { stepFunctions } from './services/step-functions';

export const BUILT_IN = new Catalog([
  apiGateway,
  appsync,
  bedrock,
  cloudwatch,
  cognito,
  compute,
  dynamodb,
  ecs,
  eventbridge,
  firehose,
  iam,
  iot,
  kinesis,
  kms,
  lambda,
  loadBalancing,
  location,
  rds,
  s3,
  secretsManager,
  ses,
  sns,
  sqs,
  ssm,
  stepFunctions,
]);
