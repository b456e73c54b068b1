import { sourceArnPattern } from '../../catalog/catalog';
import { renderPattern } from '../../catalog/pattern';
import type { Context } from '../../read/context';
import { refersTo } from '../../read/template/references';
import { type Grant, isInferred, originOf, type ServiceGrant } from '../../resolve/grants/grant';
import { accountOf } from '../../resolve/pushes/build-pushes';
import { groupBy } from '../../support/collections';
import type { Json } from '../../support/json';
import type { Policy, PolicyIndex } from '../policies/policy';
import { stackGraph } from './stack-graph';
import { RANKS, type Wait } from './wait';

/** The source's ARN with no reference to the source, if the template states its name. */
export function sourceArnByName(grant: ServiceGrant, { locator }: Pick<Context, 'locator'>): Json | undefined {
  const { resource } = grant.connection.source;
  const name = resource && locator.statedName(resource);
  return name === undefined ? undefined : sourceArnFor(name, grant);
}

/** An ARN for every source of this kind in the account. Nothing where their ARNs hold no account. */
export function sourceArnInAccount(grant: ServiceGrant, { texts }: Pick<Context, 'texts'>): Json | undefined {
  const arn = grant.connection.source.kind.arn?.includes('%{Account}') ? sourceArnFor('*', grant) : undefined;
  return arn && texts.expression(texts.flatten(arn));
}

function sourceArnFor(Name: Json, { connection, pair }: ServiceGrant): Json | undefined {
  const { kind, side } = connection.source;
  if (!kind.arn) return undefined;
  return renderPattern(sourceArnPattern(pair), { Name, Arn: renderPattern(kind.arn, { Name }, side) }, side);
}

export interface Reconfined {
  /** What takes the place of each grant that referred to its source. */
  replacements: Map<Grant, ServiceGrant>;
  /** Those of the replacements that have the source's name. The others are confined to the account. */
  namedSources: Set<ServiceGrant>;
}

/** A source that is created after a policy cannot be referred to in it, so its ARN is built from its name. */
export function reconfineWaitingSources(
  policies: Policy[],
  waits: Wait[],
  index: PolicyIndex,
  context: Pick<Context, 'conditions' | 'environment' | 'locator' | 'reporter' | 'stack' | 'texts'>,
): Reconfined {
  const waitsByPolicy = groupBy(waits, (wait) => wait.on);
  const replacements = new Map<Grant, ServiceGrant>();
  const namedSources = new Set<ServiceGrant>();
  const graph = stackGraph(index, replacements, context);

  for (const policy of policies) {
    const waitsForIt = waitsByPolicy.get(policy.id);
    if (!waitsForIt || policy.type === 'role') continue;

    const waitersOf = (some: Wait[]) => new Set(some.map(({ waiter }) => waiter));
    const waiters = waitersOf(waitsForIt);
    const mustWait = waitersOf(waitsForIt.filter(({ rank }) => rank !== RANKS.precaution));
    const checked = waitersOf(waitsForIt.filter((wait) => isAlwaysChecked(wait, context)));

    for (const grant of policy.grants) {
      const id = grant.connection.source.resource?.id;
      if (id === undefined || !refersTo(grant.sourceArn, id) || !graph.reaches(id, waiters)) continue;

      const byName = sourceArnByName(grant, context);
      if (byName !== undefined) {
        const named = { ...grant, sourceArn: byName };
        replacements.set(grant, named);
        namedSources.add(named);
      } else if (isInferred(grant)) {
        if (graph.reaches(id, mustWait)) replacements.set(grant, confinedToAccount(grant, id, context));
      } else if (checked.has(id)) {
        reportNameRequired(grant, id, context);
      }
    }
  }
  return { replacements, namedSources };
}

/** A use under a condition of its own can be switched on in a second deployment, when the policy is there. */
function isAlwaysChecked({ rank, grant }: Wait, { conditions }: Pick<Context, 'conditions'>): boolean {
  if (rank !== RANKS.creationCheck || !grant) return false;

  const guards = grant.connection.uses.filter(({ atCreation }) => atCreation === 'checked').map(({ guard }) => guard);
  return guards.length === 0 || conditions.implies(grant.guard, conditions.anyOf(guards));
}

function confinedToAccount(
  grant: ServiceGrant,
  id: string,
  context: Pick<Context, 'reporter' | 'texts'>,
): ServiceGrant {
  const { source } = grant.connection;
  const { label, nameProperty } = source.kind;
  const target = grant.target.resource?.id ?? `the ${grant.target.kind.label}`;
  const message = `${id} has to be created after the policy of ${target}. That policy cannot refer to it, so it lets in every ${label} of the account.`;
  const fix = nameProperty
    ? `Set ${nameProperty} on ${id}, under every condition. If ${id} is deployed, give the name that it has: another replaces it.`
    : `Remove what makes ${id} wait for that policy.`;
  context.reporter.report('source-unconfined', originOf(grant), message, fix);

  const sourceArn = sourceArnInAccount(grant, context);
  return { ...grant, sourceArn, sourceAccount: sourceArn === undefined ? accountOf(source) : grant.sourceAccount };
}

function reportNameRequired(grant: ServiceGrant, id: string, { reporter }: Pick<Context, 'reporter'>): void {
  const { label, nameProperty = 'its name' } = grant.connection.source.kind;
  const message = `AWS checks this permission when it creates ${id}, so the permission cannot refer to the ${label}.`;
  reporter.report('name-required', originOf(grant), message, `Set ${nameProperty} on ${id}, under every condition.`);
}
