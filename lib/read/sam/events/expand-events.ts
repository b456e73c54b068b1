import { asObject } from '../../../support/json';
import { returnValue } from '../../template/intrinsics';
import { type Expansion, pick } from '../expansion';
import { localArn, type SamAccess } from '../iam';
import { addPermission, type FunctionEvent, type Invoked, idIn, type SamEvent } from './event';
import { addMapping, addSubscription } from './mappings';
import { addHttpRoute, addMachineRoute, addRestRoute } from './routes';
import { addFunctionRule, addFunctionSchedule, addMachineRule, addMachineSchedule } from './rules';

const FUNCTION_EVENTS: Record<string, (event: FunctionEvent) => void> = {
  SQS: addMapping,
  Kinesis: addMapping,
  DynamoDB: addMapping,
  MSK: addMapping,
  MQ: addMapping,
  SelfManagedKafka: addMapping,
  DocumentDB: addMapping,
  Schedule: addFunctionRule,
  CloudWatchEvent: addFunctionRule,
  EventBridgeRule: addFunctionRule,
  ScheduleV2: addFunctionSchedule,
  SNS: addSubscription,
  Api: addRestRoute,
  HttpApi: addHttpRoute,
  S3: addBucketTrigger,
  Cognito: addPoolTrigger,
  IoTRule: addIotRule,
  CloudWatchLogs: addLogFilter,
  AlexaSkill: addAlexaSkill,
};

const MACHINE_EVENTS: Record<string, (event: SamEvent) => void> = {
  Schedule: addMachineRule,
  CloudWatchEvent: addMachineRule,
  EventBridgeRule: addMachineRule,
  ScheduleV2: addMachineSchedule,
  Api: addMachineRoute,
};

export function expandFunctionEvents(expansion: Expansion, invoked: Invoked, access: SamAccess): void {
  for (const event of eventsOf(expansion, invoked)) {
    if (Object.hasOwn(FUNCTION_EVENTS, event.type)) FUNCTION_EVENTS[event.type]?.(Object.assign(event, { access }));
  }
}

export function expandMachineEvents(expansion: Expansion, invoked: Invoked): void {
  for (const event of eventsOf(expansion, invoked)) {
    if (Object.hasOwn(MACHINE_EVENTS, event.type)) MACHINE_EVENTS[event.type]?.(event);
  }
}

function eventsOf(expansion: Expansion, invoked: Invoked): SamEvent[] {
  const { id, samProperties } = expansion.source;
  return Object.entries(asObject(samProperties?.Events)).map(([name, event]) => {
    const { Type, Properties } = asObject(event);
    const type = typeof Type === 'string' ? Type : '';
    return { expansion: expansion.at('Events', name), id: id + name, type, properties: asObject(Properties), invoked };
  });
}

const ACCOUNT = { Ref: 'AWS::AccountId' };

/** SAM writes the notification into the bucket, which waits for the permission. */
function addBucketTrigger(event: SamEvent): void {
  const { expansion, properties } = event;
  const permission = addPermission(event, 's3', { SourceAccount: ACCOUNT });
  const bucket = idIn(properties.Bucket);
  if (bucket === undefined) return;

  expansion.order(bucket, permission);
  expansion.writeInto(bucket, [properties.Filter ?? null, properties.Events ?? null]);
}

/** SAM writes the trigger into the pool. A function has one permission, however many triggers it has. */
function addPoolTrigger(event: SamEvent): void {
  const { expansion, properties, invoked } = event;
  const pool = idIn(properties.UserPool);
  if (pool === undefined) return;

  addPermission({ ...event, id: `${invoked.id}Cognito` }, 'cognito-idp', { SourceArn: returnValue(pool, 'Arn') });
  expansion.order(pool, invoked.id);
}

function addIotRule(event: SamEvent): void {
  const { expansion, id, properties, invoked } = event;
  addPermission(event, 'iot', { SourceArn: localArn('iot', `rule/\${${id}}`), SourceAccount: ACCOUNT });

  const Actions = [{ Lambda: { FunctionArn: invoked.arn } }];
  expansion.add(id, 'AWS::IoT::TopicRule', {
    TopicRulePayload: { ...pick(properties, ['Sql', 'AwsIotSqlVersion']), Actions },
  });
}

function addLogFilter(event: SamEvent): void {
  const { expansion, id, properties, invoked } = event;
  const { LogGroupName, FilterPattern } = properties;
  const SourceArn = localArn('logs', `log-group:\${LogGroupName}:*`, { LogGroupName });
  expansion.order(id, addPermission(event, 'logs', { SourceArn }));
  expansion.add(id, 'AWS::Logs::SubscriptionFilter', { LogGroupName, FilterPattern, DestinationArn: invoked.arn });
}

function addAlexaSkill(event: SamEvent): void {
  addPermission(event, 'alexa-appkit', {
    Principal: 'alexa-appkit.amazon.com',
    EventSourceToken: event.properties.SkillId,
  });
}
