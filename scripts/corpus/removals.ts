import { QUEUE } from '../../lib/catalog/terms';
import type { WrittenPolicy } from '../../lib/inspect/iam/policy';
import { guardsResource } from '../../lib/inspect/iam/policy';
import { readPolicies } from '../../lib/inspect/iam/read-policies';
import type { Context } from '../../lib/read/context';
import { refersTo } from '../../lib/read/template/references';
import type { Resource } from '../../lib/read/template/stack';
import { groupBy } from '../../lib/support/collections';
import { type Json, type Path, withValueAt } from '../../lib/support/json';

/**
 * The hand-written grants that a template's wiring is likely to need. The rule looks at the policies alone, and never
 * at the uses that `check` knows, so a use that it lacks shows as a miss.
 */
export interface Removal {
  /** `OrdersRole sqs`, or `Jobs sns.amazonaws.com`. */
  name: string;
  paths: Path[];
}

/** No code runs with a role that these take on, so all that it is given is for what the template wires. */
const RUN_NO_CODE = /^(apigateway|events|firehose|iot|logs|pipes|scheduler|sns|states)\./;
/** Such roles are often given these out of habit. */
const HABITS = ['cloudwatch', 'ec2', 'iam', 'kms', 'logs', 'sts', 'tag', 'xray'];
/** These reach a queue with a role, so a queue policy for them is idle. */
const NEVER_PUSH_TO_QUEUES = /^(apigateway|lambda|scheduler)\./;
const POLLS = /^(sqs:ReceiveMessage|(kinesis|dynamodb):GetRecords)$/;
const WRITES_LOGS = /^logs:(PutLogEvents|\*)$/;

export function removalsFrom(context: Context): Removal[] {
  const policies = readPolicies(context);
  const written = policies.filter(({ isImplicit, form }) => !isImplicit && form !== 'trust' && form !== 'boundary');
  const parts = written.flatMap((policy) =>
    guardsResource(policy) ? pushesIn(policy, context) : roleGrantsIn(policy, policies, context),
  );

  return [...groupBy(parts, ({ name }) => name)]
    .filter(([, same]) => same.some(({ isNeeded }) => isNeeded))
    .map(([name, same]) => ({ name, paths: same.map(({ path }) => path) }));
}

export function without({ paths }: Removal, template: Json): Json {
  const nothing = (path: Path): Json =>
    path.length === 2 ? { Type: 'AWS::CloudFormation::WaitConditionHandle' } : { Ref: 'AWS::NoValue' };
  return paths.reduce((changed, path) => withValueAt(changed, path, nothing(path)), template);
}

function pushesIn({ statements, attachments, holder, path }: WrittenPolicy, { texts }: Context) {
  const target = attachments[0]?.resource;
  const isForPushes = /::(Permission|(Queue|Topic|Bucket)(Inline)?Policy)$/.test(holder.type);
  if (!target || !isForPushes) return [];

  return statements.flatMap((statement) =>
    statement.principals
      .filter(({ type }) => type === 'Service' && statement.effect === 'Allow')
      .map(({ value }) => ({
        name: `${target.id} ${texts.show(value)}`,
        path: statement.isSpelledOut ? statement.path : path,
        isNeeded: !(target.type === QUEUE && NEVER_PUSH_TO_QUEUES.test(texts.show(value))),
      })),
  );
}

function roleGrantsIn(policy: WrittenPolicy, all: WrittenPolicy[], context: Context) {
  const { texts, stack } = context;
  const role = policy.attachments[0]?.resource;
  if (!role) return [];

  const trusts = all.filter(({ form, holder }) => form === 'trust' && holder === role);
  const trusted = trusts.flatMap(({ statements }) => statements.flatMap(({ principals }) => principals));
  const services = trusted.map(({ value }) => texts.show(value));
  const users = usersOf(role, context);
  const runsNoCode = users.length > 0 && services.length > 0 && services.every((service) => RUN_NO_CODE.test(service));
  const isOfFunction = !role.owner && users.some(({ type }) => type.endsWith('::Function'));
  const hasMapping = stack.ofType('AWS::Lambda::EventSourceMapping').length > 0;

  return policy.statements.flatMap((statement) => {
    const path = statement.isSpelledOut ? statement.path : policy.path;
    const actions = statement.effect === 'Allow' ? statement.actions.map(({ value }) => texts.show(value)) : [];
    // One of AWS's policies also reaches many services beside the one that it was attached for.
    const isAsked = (service: string) => policy.form !== 'aws-managed' || mainServiceOf(policy) === service;

    return actions.map((action) => {
      const [service = ''] = action.split(':');
      const isForWiring = runsNoCode && !HABITS.includes(service) && isAsked(service);
      const isForFunction = isOfFunction && (WRITES_LOGS.test(action) || (hasMapping && POLLS.test(action)));
      return { name: `${role.id} ${service}`, path, isNeeded: isForWiring || isForFunction };
    });
  });
}

/** The resources that name a role, other than in a policy or in variables for their code. */
function usersOf(role: Resource, { fragment, stack }: Context): Resource[] {
  const declared = Object.keys(fragment.resources).flatMap((id) => stack.get(id) ?? []);
  return declared.filter((resource) => {
    const { Environment, Policies, ...properties } = resource.properties;
    return resource === role.owner || (!resource.type.startsWith('AWS::IAM::') && refersTo(properties, role.id));
  });
}

const mainServiceOf = ({ statements }: WrittenPolicy) => String(statements[0]?.actions[0]?.value).split(':')[0];
