import { ALWAYS, both, when } from '../../support/conditions/guard';
import { asObject, isObject, type Json, type JsonObject, shallowCopy } from '../../support/json';
import { ifOperands, isNoValue, nameIn, returnValue } from '../template/intrinsics';
import { expandFunctionEvents } from './events/expand-events';
import type { Expansion } from './expansion';
import {
  addRole,
  allow,
  destinationPolicy,
  inlinePolicy,
  managedPolicyArn,
  type SamAccess,
  tracingPolicy,
  trustOf,
} from './iam';

/** These go into other resources or under other names, so the function does not depend on what they refer to. */
const MOVED = [
  'Events',
  'Policies',
  'AssumeRolePolicyDocument',
  'PermissionsBoundary',
  'RolePath',
  'Tracing',
  'DeadLetterQueue',
  'ImageUri',
  'EventInvokeConfig',
  'FunctionUrlConfig',
  'DeploymentPreference',
  'ProvisionedConcurrencyConfig',
  'VersionDescription',
];

const LAMBDA_TRUST = trustOf('lambda');

export function expandFunction(expansion: Expansion, sam: JsonObject): JsonObject {
  const { id } = expansion.source;
  const properties = shallowCopy(sam, MOVED);
  const TargetArn = asObject(sam.DeadLetterQueue).TargetArn;
  if (TargetArn !== undefined) properties.DeadLetterConfig = { TargetArn };
  if (sam.ImageUri !== undefined) properties.Code = { ImageUri: sam.ImageUri };
  if (sam.Tracing && expansion.settingOf(sam.Tracing) !== 'Disabled') properties.TracingConfig = { Mode: sam.Tracing };

  const alias = sam.AutoPublishAlias ? addAlias(expansion, sam) : undefined;
  const invoked = alias ? { id: alias, arn: { Ref: alias } } : { id, arn: returnValue(id, 'Arn') };
  const access = ownAccess(expansion, sam);
  if (isObject(sam.EventInvokeConfig)) addInvokeConfig(expansion.at('EventInvokeConfig'), sam, alias, access);
  if (sam.FunctionUrlConfig) addFunctionUrl(expansion.at('FunctionUrlConfig'), sam.FunctionUrlConfig, invoked.id);
  expandFunctionEvents(expansion, invoked, access);

  properties.Role = roleOf(expansion, sam, access);
  return properties;
}

function ownAccess(expansion: Expansion, sam: JsonObject): SamAccess {
  const basic = sam.DurableConfig ? 'AWSLambdaBasicDurableExecutionRolePolicy' : 'AWSLambdaBasicExecutionRole';
  const managed = [`service-role/${basic}`];
  // Tracing that a parameter sets counts whatever its value, so that packing does not change with it.
  if (sam.Tracing && sam.Tracing !== 'Disabled') managed.push(tracingPolicy(expansion));
  if (sam.VpcConfig) managed.push('service-role/AWSLambdaVPCAccessExecutionRole');

  const inline: JsonObject[] = [];
  if (isObject(sam.DeadLetterQueue)) {
    const { Type, TargetArn } = sam.DeadLetterQueue;
    const action = Type === 'SNS' ? 'sns:Publish' : 'sqs:SendMessage';
    inline.push(inlinePolicy('DeadLetterQueuePolicy', [allow(action, TargetArn)]));
  }
  return { trust: sam.AssumeRolePolicyDocument ?? LAMBDA_TRUST, managed, inline };
}

/** SAM makes the role where there is none, and for the branch of an `Fn::If` that gives none. */
function roleOf(expansion: Expansion, sam: JsonObject, access: SamAccess): Json {
  const given = sam.Role ?? null;
  const operands = ifOperands(given);
  if (given !== null && !operands?.some(isNoValue)) return given;
  if (!operands || (isNoValue(operands[1]) && isNoValue(operands[2]))) return addRole(expansion, sam, access);

  const [condition, ifTrue, ifFalse] = operands;
  const arn = addRole(expansion, sam, access, both(expansion.source.guard, when(condition, isNoValue(ifTrue))));
  return { 'Fn::If': isNoValue(ifTrue) ? [condition, arn, ifFalse] : [condition, ifTrue, arn] };
}

const APPLICATION = 'ServerlessDeploymentApplication';
const SERVICE_ROLE = 'CodeDeployServiceRole';

/** Adds a function's version and alias, and what shifts traffic to it. Returns the alias's ID. */
function addAlias(ofFunction: Expansion, sam: JsonObject): string {
  const expansion = ofFunction.at('AutoPublishAlias');
  const { stack, source, common } = expansion;
  const { AutoPublishAlias: name, ProvisionedConcurrencyConfig, DeploymentPreference } = sam;
  const FunctionName = { Ref: source.id };
  const versionProperties = { FunctionName, Description: sam.VersionDescription };
  const version = expansion.addHashed(
    `${source.id}Version`,
    'AWS::Lambda::Version',
    versionProperties,
    `${source.id}.Version`,
  );

  const synonym = `${source.id}.Alias`;
  const idFor = (text: string) => `${source.id}Alias${text.replaceAll('-', 'D').replaceAll('_', 'U')}`;
  // An ID made from a parameter's value must stay out of the output, so such an alias goes by its synonym.
  const alias = expansion.add(typeof name === 'string' ? idFor(name) : synonym, 'AWS::Lambda::Alias', {
    FunctionName,
    FunctionVersion: returnValue(version.id, 'Version'),
    Name: name,
    ProvisionedConcurrencyConfig,
  });
  const givenName = common.environment.valueOf(nameIn(name) ?? '');
  stack.addSynonym(givenName === undefined ? synonym : idFor(givenName), alias);

  if (isObject(DeploymentPreference)) {
    addDeploymentGroup(ofFunction.at('DeploymentPreference'), DeploymentPreference, alias.id);
  }
  return alias.id;
}

function addDeploymentGroup(expansion: Expansion, preference: JsonObject, alias: string): void {
  const { Enabled, Type, Role, Alarms, Hooks, TriggerConfigurations, PassthroughCondition } = preference;
  if (Object.keys(preference).length === 0 || /^[Ff]alse$/.test(expansion.settingOf(Enabled))) return;

  const guard = expansion.isTrue(PassthroughCondition) ? expansion.source.guard : ALWAYS;
  expansion.addShared(APPLICATION, 'AWS::CodeDeploy::Application', { ComputePlatform: 'Lambda' }, guard);
  if (!Role) {
    const isFirst = !expansion.stack.get(SERVICE_ROLE);
    const role = {
      AssumeRolePolicyDocument: trustOf('codedeploy'),
      ManagedPolicyArns: [managedPolicyArn(expansion, 'service-role/AWSCodeDeployRoleForLambda')],
    };
    expansion.addShared(SERVICE_ROLE, 'AWS::IAM::Role', isFirst ? role : {}, guard);
  }

  const id = `${expansion.source.id}DeploymentGroup`;
  const ServiceRoleArn = Role || returnValue(SERVICE_ROLE, 'Arn');
  const group = { ApplicationName: { Ref: APPLICATION }, ServiceRoleArn, TriggerConfigurations };
  expansion.add(id, 'AWS::CodeDeploy::DeploymentGroup', group, guard);
  expansion.writeInto(id, [Type ?? null, Alarms ?? null]);

  // The alias's UpdatePolicy names the group and the hooks.
  expansion.order(alias, id);
  expansion.writeInto(alias, Hooks);
}

/** `invoked` is the ID of the function, or of its alias. */
function addFunctionUrl(expansion: Expansion, config: Json, invoked: string): void {
  const { id } = expansion.source;
  const { AuthType, Cors, InvokeMode } = asObject(config);
  expansion.add(`${id}Url`, 'AWS::Lambda::Url', { TargetFunctionArn: { Ref: invoked }, AuthType, Cors, InvokeMode });
  if (AuthType !== 'NONE') return;

  const anyone = { FunctionName: { Ref: invoked }, Principal: '*' };
  expansion.add(`${id}UrlPublicPermissions`, 'AWS::Lambda::Permission', {
    ...anyone,
    Action: 'lambda:InvokeFunctionUrl',
    FunctionUrlAuthType: AuthType,
  });
  expansion.add(`${id}URLInvokeAllowPublicAccess`, 'AWS::Lambda::Permission', {
    ...anyone,
    Action: 'lambda:InvokeFunction',
    InvokedViaFunctionUrl: true,
  });
}

/** Adds a function's settings for asynchronous invocation, with the queues and topics that SAM makes for them. */
function addInvokeConfig(expansion: Expansion, sam: JsonObject, alias: string | undefined, access: SamAccess): void {
  const config = asObject(sam.EventInvokeConfig);
  if (Object.keys(config).length === 0) return;

  const id = `${expansion.source.id}EventInvokeConfig`;
  const DestinationConfig: JsonObject = {};
  for (const outcome of ['OnSuccess', 'OnFailure']) {
    const written = asObject(asObject(config.DestinationConfig)[outcome]);
    const Destination = destinationOf(expansion, id + outcome, written);
    if (Destination === undefined) continue;

    DestinationConfig[outcome] = { Destination };
    const policy = destinationPolicy(id + outcome, written.Type, Destination);
    if (policy) access.inline.push(policy);
  }

  expansion.add(id, 'AWS::Lambda::EventInvokeConfig', {
    ...config,
    FunctionName: { Ref: expansion.source.id },
    Qualifier: alias ? sam.AutoPublishAlias : '$LATEST',
    DestinationConfig,
  });
  if (alias) expansion.order(id, alias);
}

/** SAM makes a queue or topic where none is named, and for the branch of an `Fn::If` that names none. */
function destinationOf(expansion: Expansion, prefix: string, { Type, Destination }: JsonObject): Json | undefined {
  const operands = ifOperands(Destination);
  const lacksOneBranch = operands && isNoValue(operands[1]) !== isNoValue(operands[2]);
  const isLeftOut = Destination === undefined || Destination === null;
  if ((Type !== 'SQS' && Type !== 'SNS') || !(isLeftOut || lacksOneBranch)) return Destination;

  const { source, stack } = expansion;
  const noun = Type === 'SQS' ? 'Queue' : 'Topic';
  const guard = operands ? both(source.guard, when(operands[0], isNoValue(operands[1]))) : source.guard;
  const made = expansion.add(prefix + noun, `AWS::${Type}::${noun}`, {}, guard);
  stack.addSynonym(`${source.id}.Destination${noun}`, made);

  const arn = returnValue(made.id, Type === 'SQS' ? 'Arn' : 'Ref');
  return operands ? { 'Fn::If': operands.map((operand) => (isNoValue(operand) ? arn : operand)) } : arn;
}
