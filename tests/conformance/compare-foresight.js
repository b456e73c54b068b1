import { foreseeSam } from '../../lib/read/sam/foresee';
import { Environment } from '../../lib/read/template/environment';
import { readStack } from '../../lib/read/template/read-stack';
import { forEachReference } from '../../lib/read/template/references';
import { Texts } from '../../lib/read/template/texts';
import { Conditions } from '../../lib/support/conditions/conditions';
import { namesIn } from '../support/dependencies';

/** The properties that uses and hand-written IAM are read from. */
const COMPARED = {
  'AWS::Lambda::Function': ['Role', 'TracingConfig', 'DeadLetterConfig', 'VpcConfig', 'LoggingConfig', 'KmsKeyArn'],
  'AWS::Lambda::Permission': ['Action', 'FunctionName', 'Principal', 'SourceArn', 'SourceAccount', 'EventSourceToken'],
  'AWS::Lambda::EventSourceMapping': [
    'FunctionName',
    'EventSourceArn',
    'DestinationConfig',
    'SourceAccessConfigurations',
    'SelfManagedEventSource',
    'SelfManagedKafkaEventSourceConfig',
    'AmazonManagedKafkaEventSourceConfig',
    'DocumentDBEventSourceConfig',
  ],
  'AWS::Lambda::EventInvokeConfig': ['FunctionName', 'Qualifier', 'DestinationConfig'],
  'AWS::Lambda::Url': ['TargetFunctionArn', 'AuthType'],
  'AWS::StepFunctions::StateMachine': ['RoleArn', 'StateMachineName', 'LoggingConfiguration', 'TracingConfiguration'],
  'AWS::Events::Rule': ['Name', 'EventBusName', 'Targets'],
  'AWS::Scheduler::Schedule': ['Name', 'GroupName', 'KmsKeyArn', 'Target'],
  'AWS::SNS::Subscription': ['TopicArn', 'Protocol', 'Endpoint', 'RedrivePolicy'],
  'AWS::SQS::QueuePolicy': ['Queues', 'PolicyDocument'],
  'AWS::Logs::SubscriptionFilter': ['LogGroupName', 'DestinationArn'],
  'AWS::IoT::TopicRule': ['TopicRulePayload'],
  'AWS::IAM::Role': ['AssumeRolePolicyDocument', 'Policies', 'PermissionsBoundary', 'Path'],
  'AWS::IAM::ManagedPolicy': ['PolicyDocument', 'Roles'],
  'AWS::ApiGatewayV2::Integration': ['ApiId', 'IntegrationUri'],
  'AWS::ApiGatewayV2::Authorizer': ['AuthorizerUri', 'AuthorizerCredentialsArn'],
  'AWS::AppSync::GraphQLApi': ['LogConfig'],
  'AWS::AppSync::DataSource': ['Type', 'ServiceRoleArn', 'LambdaConfig', 'DynamoDBConfig'],
};
const IGNORED_KEYS = ['Id', 'Version', 'RuleDisabled'];

export function foresee(template) {
  const { stack } = readStack(template.Resources);
  const environment = new Environment(template, { region: 'us-east-1' });
  foreseeSam(stack, template.Globals, environment, new Conditions());
  return { stack, texts: new Texts(environment) };
}

/** Each way in which the foresight of `template` differs from what SAM made of it, as a line of text. */
export function compareForesight(template, { Resources: theirs }) {
  const { stack, texts } = foresee(template);
  const ours = [...new Set([...stack.ids(), ...[...stack.hashed.values()].flat()].map((id) => stack.get(id)))];
  const prefixes = new Map([...stack.hashed].flatMap(([prefix, ids]) => ids.map((id) => [id, prefix])));

  // Both sides spell a hash as "#", and an alias by the name that SAM gives it.
  const theirName = (id) => (stack.get(id) ? id : id.replace(/[0-9a-f]{10}$/, '#'));
  const ourName = ({ id }) =>
    prefixes.has(id) ? `${prefixes.get(id)}#` : (Object.keys(theirs).find((each) => stack.get(each)?.id === id) ?? id);

  const ourEdges = ours.map((resource) => [ourName(resource), dependenciesOf(resource, stack).map(ourName)]);
  const theirEdges = Object.entries(theirs).map(([id, { DependsOn = [], Properties, Metadata, UpdatePolicy }]) => [
    theirName(id),
    [DependsOn, namesIn([Properties, Metadata, UpdatePolicy])]
      .flat()
      .filter((name) => name in theirs)
      .map(theirName),
  ]);

  return [
    ...(stack.size === theirEdges.length ? [] : [`size is ${stack.size}, not ${theirEdges.length}`]),
    ...compareLists(
      'resource',
      ourEdges.map(([name]) => name),
      theirEdges.map(([name]) => name),
    ),
    ...compareLists('order', ordersOf(ourEdges), ordersOf(theirEdges)),
    ...ours.flatMap((resource) => compareResource(resource, theirs[ourName(resource)], { stack, texts })),
  ];
}

function dependenciesOf({ id, properties, declaration }, stack) {
  const names = [declaration?.DependsOn ?? [], stack.samDependencies.get(id) ?? []].flat();
  forEachReference([properties, declaration?.Metadata], (name) => names.push(name));
  return names.flatMap((name) => stack.referredTo(name) ?? []);
}

/** Every pair of which one is created after the other, directly or not. */
function ordersOf(edges) {
  const direct = new Map();
  for (const [name, names] of edges) direct.set(name, [...(direct.get(name) ?? []), ...names]);

  return [...direct].flatMap(([name, names]) => {
    const earlier = new Set(names);
    for (const each of earlier) for (const next of direct.get(each) ?? []) earlier.add(next);
    return [...earlier].map((each) => `${name} after ${each}`);
  });
}

function compareLists(noun, ours, theirs) {
  const [foreseen, made] = [new Set(ours), new Set(theirs)];
  return [
    ...[...made].filter((each) => !foreseen.has(each)).map((each) => `missed ${noun}: ${each}`),
    ...[...foreseen].filter((each) => !made.has(each)).map((each) => `extra ${noun}: ${each}`),
  ];
}

function compareResource({ id, type, properties, owner, guard }, made, reading) {
  if (!made || (!owner && type === made.Type)) return [];

  const facts = COMPARED[made.Type]?.map((name) => [name, properties[name], made.Properties?.[name]]) ?? [];
  if (!type.includes('Serverless')) facts.push(['Type', type, made.Type]);
  facts.push(['has a condition', guard.length > 0, 'Condition' in made]);
  if (type === 'AWS::IAM::Role') {
    // The user's own policies stay unexpanded, and a managed one may go by its bare name.
    const bySam = made.Properties.Policies?.filter((each) => !JSON.stringify(each).includes(`"${id}Policy`));
    facts.find(([name]) => name === 'Policies')[2] = bySam?.length ? bySam : undefined;
    const names = (arns = []) => arns.map((arn) => JSON.stringify(normalize(arn, reading)).replace(/arn:[^"]*\//g, ''));
    facts.push(['ManagedPolicyArns', names(properties.ManagedPolicyArns), names(made.Properties.ManagedPolicyArns)]);
  }

  return facts
    .map(([name, ...values]) => [name, ...values.map((value) => JSON.stringify(normalize(value, reading)))])
    .filter(([, foreseen, actual]) => foreseen !== actual)
    .map(([name, foreseen, actual]) => `${id}: ${name} is ${foreseen}, not ${actual}`);
}

/** One spelling for equal values: text for an expression, sorted lists and keys, and an item for a list of one. */
function normalize(value, reading) {
  if (typeof value === 'string') return value.replace('sns:publish', 'sns:Publish');
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) {
    const items = value.map((item) => normalize(item, reading));
    return items.length === 1 ? items[0] : items.sort((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b)));
  }

  if ('Fn::If' in value) return normalizeChoice(value['Fn::If'], reading);

  const { stack, texts } = reading;
  if (['Ref', 'Fn::GetAtt', 'Fn::Sub', 'Fn::Join'].some((name) => name in value)) {
    const text = texts.stableText(texts.preview(texts.flatten(value)));
    return text.replace(/\$\{([\w.]+?)(\.ApiId)?\}/g, (_, name) => `\${${stack.get(name)?.id ?? name}}`);
  }
  const keys = Object.keys(value).filter((key) => !IGNORED_KEYS.includes(key));
  return Object.fromEntries(keys.sort().map((key) => [key, normalize(value[key], reading)]));
}

/** SAM writes some choices under a negation of its own, such as `NOTIsProd` and a hash. */
function normalizeChoice([condition, ...branches], reading) {
  const [ifTrue, ifFalse] = branches.map((branch) => normalize(branch, reading));
  const negated = /^NOT(\w+)[0-9a-f]{10}$/.exec(condition)?.[1];
  return negated ? { [negated]: [ifFalse, ifTrue] } : { [condition]: [ifTrue, ifFalse] };
}
