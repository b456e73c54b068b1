import { renderPattern } from '../../catalog/pattern';
import type { Permission } from '../../catalog/types';
import type { Context } from '../../read/context';
import { type Branch, valuesAt } from '../../read/template/branches';
import { returnValue } from '../../read/template/intrinsics';
import { readDocument } from '../../read/template/policy-document';
import { groupBy, uniqueBy } from '../../support/collections';
import { ALWAYS, both, type Guard, guardKey } from '../../support/conditions/guard';
import type { Json } from '../../support/json';
import { type End, subjectsOf } from '../ends/end';
import { readRole } from '../roles/role';
import { requirePattern } from './check-connection';
import type { Statement } from './grant';

type Reads = Pick<Context, 'catalog' | 'environment' | 'fragment' | 'locator' | 'reporter' | 'stack' | 'texts'>;

type PassRoles = NonNullable<Permission['passRoles']>;

const PASS_ROLE = ['iam:PassRole'];

/** `states.eu-west-1.amazonaws.com`, where the region may be a reference. */
const REGIONAL = /^([\w.-]+)\.(?:[a-z]{2}(?:-[a-z]+)+-\d|\uE000\d+\uE001)(\.amazonaws\.com)$/;

export function passRoleStatements(spec: PassRoles, target: End, context: Reads): Statement[] {
  return spec === 'itself' ? passItself(target, context) : passOwnRoles(spec, target, context);
}

function passing(role: Json, service: Json | undefined, guard: Guard, reason?: string): Statement {
  const condition = service === undefined ? undefined : { StringEquals: { 'iam:PassedToService': service } };
  return { actions: PASS_ROLE, resources: [role], condition, guard, reason };
}

/** Leave to pass a role to the service in `Qualifier`, or else to those that it trusts. */
function passItself(role: End, context: Reads): Statement[] {
  const { reporter } = context;
  const { keys, origin } = role.written;
  const arn = requirePattern('%{Arn}', role, context);
  if (arn === undefined) return [];
  if (keys.Qualifier !== undefined) return [passing(arn, keys.Qualifier, ALWAYS)];

  const trusted = trustedServices(role, context);
  if (!trusted) {
    const message = "The role's trust policy is out of sight, so it may be passed to whichever service it trusts.";
    const fix = 'To name the service, add it to the Destination, as in Qualifier: scheduler.amazonaws.com.';
    reporter.report('unknown-passed-roles', origin, message, fix);
    return [passing(arn, undefined, ALWAYS)];
  }

  if (trusted.length === 0) {
    const message = `${role.resource?.id ?? 'The role'} trusts no service, so there is none to pass it to.`;
    const fix = 'Name the service in its AssumeRolePolicyDocument. To act as the role instead, write Assume.';
    reporter.report('invalid-permission', origin, message, fix);
  }
  return trusted.map(({ value, guard }) => passing(arn, value, guard));
}

/** Leave to pass the target's own roles, to one service. */
function passOwnRoles({ paths, service }: Exclude<PassRoles, 'itself'>, target: End, context: Reads): Statement[] {
  const subjects = subjectsOf(target, context);
  if (subjects.length === 0) {
    const message = `The roles of this ${target.kind.label} are not in the template, so none may be passed.`;
    const role = `{Type: AWS::IAM::Role, Name: <its name>, Qualifier: ${service}}`;
    const passing = `For each role that it has, add a connector with Destination: ${role} and Permissions: [Pass].`;
    const fix = `${passing} Then give this connector Metadata: {ConnectorMacro: {IgnoreWarnings: [unknown-passed-roles]}}.`;
    context.reporter.report('unknown-passed-roles', target.written.origin, message, fix);
  }

  const named = subjects.flatMap(({ value, guard }) =>
    paths.flatMap((path) => valuesAt(value.properties, path, guard)),
  );
  return named.map(({ value, guard }) => {
    const arn = arnOf(value, context);
    return passing(arn, service, both(guard, context.stack.guardOf(arn)), `a role of the ${target.kind.label}`);
  });
}

function arnOf(value: Json, context: Reads): Json {
  const role = readRole(value, 'either', context);
  if (role?.resource) return returnValue(role.resource.id, 'Arn');
  if (role?.name !== value) return value;
  return renderPattern('arn:%{Partition}:iam::%{Account}:role/%{Name}', { Name: value }, 'Destination') ?? value;
}

/** The services that a role trusts, as one value for each condition. Nothing where its trust policy is out of sight. */
function trustedServices(role: End, context: Pick<Context, 'locator' | 'texts'>): Branch[] | undefined {
  const subjects = subjectsOf(role, context);
  if (subjects.length === 0) return undefined;

  const found: Branch[] = [];
  for (const subject of subjects) {
    const written = subject.value.properties.AssumeRolePolicyDocument;
    const document = written === undefined ? undefined : readDocument(written);
    if (!document) return undefined;

    for (const { value, guard } of document.statements) {
      if (value.Effect === 'Allow') found.push(...valuesAt(value.Principal, 'Service.*', both(subject.guard, guard)));
    }
  }

  return [...groupBy(found, ({ guard }) => guardKey(guard)).values()].map((same) => {
    const services = uniqueBy(
      same.map(({ value }) => withoutRegion(value, context)),
      (service) => JSON.stringify(service),
    );
    return { value: services.length === 1 ? (services[0] as Json) : services, guard: same[0].guard };
  });
}

/** A trust policy may name a service with its region, but `iam:PassedToService` never does. */
function withoutRegion(service: Json, { texts }: Pick<Context, 'texts'>): Json {
  const [, name, domain] = REGIONAL.exec(texts.flatten(service)) ?? [];
  return name ? name + domain : service;
}
