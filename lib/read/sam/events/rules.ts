import { asObject, defined, type Json, type JsonObject, shallowCopy } from '../../../support/json';
import { returnValue } from '../../template/intrinsics';
import { pick } from '../expansion';
import { destinationPolicy, queuePolicy } from '../iam';
import { addEventRole, addPermission, addStartingRole, type SamEvent, startPolicy } from './event';

const TARGET_SETTINGS = ['Input', 'InputPath', 'InputTransformer', 'RetryPolicy'];
const NOT_OF_SCHEDULE = [...TARGET_SETTINGS, 'DeadLetterConfig', 'RoleArn', 'PermissionsBoundary', 'OmitName'];

export function addFunctionRule(event: SamEvent): void {
  addRule(event, 'LambdaTarget', undefined);
  addPermission(event, 'events', { SourceArn: returnValue(event.id, 'Arn') });
}

export function addMachineRule(event: SamEvent): void {
  addRule(event, 'StepFunctionsTarget', event.properties.RoleArn || addStartingRole(event, 'events'));
}

export function addFunctionSchedule(event: SamEvent): void {
  addSchedule(event, destinationPolicy(event.id, 'Lambda', event.invoked.arn));
}

export function addMachineSchedule(event: SamEvent): void {
  addSchedule(event, startPolicy(event.id, event.invoked));
}

function addRule(event: SamEvent, targetSuffix: string, RoleArn: Json | undefined): void {
  const { expansion, id, properties } = event;
  const { arn, queue } = deadLettersOf(event);
  if (arn && queue) {
    const policy = queuePolicy({ Ref: queue }, arn, { Service: 'events.amazonaws.com' }, returnValue(id, 'Arn'));
    expansion.add(`${id}QueuePolicy`, 'AWS::SQS::QueuePolicy', policy);
  }

  const Id = asObject(properties.Target).Id ?? id + targetSuffix;
  const rule = expansion.add(id, 'AWS::Events::Rule', {
    Name: properties.RuleName ?? properties.Name,
    Description: properties.Description,
    EventBusName: properties.EventBusName,
    EventPattern: properties.Pattern,
    ScheduleExpression: properties.Schedule,
    State: properties.State,
    Targets: [{ Id, ...targetOf(event, RoleArn, arn) }],
  });
  if (queue) rule.samGrants = { 'Targets[0].DeadLetterConfig.Arn': true };
}

function addSchedule(event: SamEvent, invoking: JsonObject | undefined): void {
  const { expansion, id, properties } = event;
  const { arn } = deadLettersOf(event);
  const policies = [invoking, arn ? destinationPolicy(id, 'SQS', arn) : undefined].filter((each) => each !== undefined);
  const RoleArn = properties.RoleArn || addEventRole(event, 'scheduler', policies, properties.PermissionsBoundary);

  expansion.add(id, 'AWS::Scheduler::Schedule', {
    ...shallowCopy(properties, NOT_OF_SCHEDULE),
    Name: properties.OmitName ? undefined : properties.Name || id,
    Target: targetOf(event, RoleArn, arn),
  });
}

function targetOf(
  { properties, invoked }: SamEvent,
  RoleArn: Json | undefined,
  deadLetters: Json | undefined,
): JsonObject {
  const DeadLetterConfig = deadLetters ? { Arn: deadLetters } : undefined;
  return defined({ Arn: invoked.arn, RoleArn, DeadLetterConfig, ...pick(properties, TARGET_SETTINGS) });
}

/** `queue` is the ID of the queue that SAM makes where the event names none. */
function deadLettersOf({ expansion, id, properties }: SamEvent): { arn?: Json; queue?: string } {
  const { Type, Arn, QueueLogicalId } = asObject(properties.DeadLetterConfig);
  if (Type !== 'SQS' || Arn) return { arn: Arn };

  const queue = expansion.add(typeof QueueLogicalId === 'string' ? QueueLogicalId : `${id}Queue`, 'AWS::SQS::Queue').id;
  return { arn: returnValue(queue, 'Arn'), queue };
}
