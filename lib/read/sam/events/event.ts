import type { Json, JsonObject } from '../../../support/json';
import { nameIn, returnValue } from '../../template/intrinsics';
import type { Expansion, Properties } from '../expansion';
import { allow, inlinePolicy, invocation, type SamAccess, trustOf } from '../iam';

/** The function, state machine or alias that events invoke. */
export interface Invoked {
  id: string;
  arn: JsonObject;
}

export interface SamEvent {
  expansion: Expansion;
  /** The logical ID of the event's main resource. */
  id: string;
  type: string;
  properties: JsonObject;
  invoked: Invoked;
}

export interface FunctionEvent extends SamEvent {
  /** Of the function's role. An event adds what it needs. */
  access: SamAccess;
}

/** The resource that an event names, by `Ref` or by its bare ID. */
export const idIn = (value: Json | undefined): string | undefined =>
  typeof value === 'string' ? value : nameIn(value);

export function addPermission({ expansion, id, invoked }: SamEvent, service: string, more: Properties): string {
  const properties = Object.assign(invocation({ Ref: invoked.id }, service), more);
  return expansion.add(`${id}Permission`, 'AWS::Lambda::Permission', properties).id;
}

/** Adds the role with which a service acts for this event, and returns its ARN. */
export function addEventRole(
  { expansion, id }: SamEvent,
  service: string,
  policies: JsonObject[],
  boundary?: Json,
): JsonObject {
  const properties = { AssumeRolePolicyDocument: trustOf(service), Policies: policies, PermissionsBoundary: boundary };
  return returnValue(expansion.add(`${id}Role`, 'AWS::IAM::Role', properties).id, 'Arn');
}

export function startPolicy(prefix: string, { arn }: Invoked): JsonObject {
  return inlinePolicy(`${prefix}StartExecutionPolicy`, [allow('states:StartExecution', arn)]);
}

/** Adds the role with which a rule or an API starts a state machine, and returns its ARN. */
export function addStartingRole(event: SamEvent, service: string): JsonObject {
  const boundary = event.expansion.source.samProperties?.PermissionsBoundary;
  return addEventRole(event, service, [startPolicy(`${event.id}Role`, event.invoked)], boundary);
}
