import type { Connector } from '../../read/connectors/connector';
import type { Context } from '../../read/context';
import type { Declarations } from '../../read/template/read-stack';
import { refersTo } from '../../read/template/references';
import { warnIfUndeclared } from '../../read/template/undeclared';
import type { DependencyGraph } from '../../resolve/dependency-graph';
import { type Grant, originOf, type ServiceGrant } from '../../resolve/grants/grant';
import { uniqueBy } from '../../support/collections';
import { inside, type Origin } from '../../support/diagnostics/diagnostic';
import { asList, isObject } from '../../support/json';
import { isTargetPolicy, type Policy, PolicyIndex } from '../policies/policy';
import { reconfineWaitingSources } from './named-sources';
import { neededWaits } from './needed-waits';
import { stackGraph } from './stack-graph';
import { RANKS, type Wait } from './wait';

export interface Order {
  index: PolicyIndex;
  graph: DependencyGraph;
  /** Those that close no cycle. */
  waits: Wait[];
  /** The grants whose source is named by text, so that it can wait. */
  namedSources: ReadonlySet<ServiceGrant>;
}

/** The order of creation, with the policies and grants as that order lets them be written. */
export function planOrder(
  planned: { policies: Policy[]; grants: Grant[] },
  declarations: Declarations,
  connectors: Map<string, Connector>,
  context: Context,
): { order: Order; policies: Policy[]; grants: Grant[] } {
  const plannedIndex = new PolicyIndex(planned.policies, context);
  const asked = [
    ...writtenWaits(declarations, connectors, plannedIndex, context),
    ...neededWaits(planned.policies, context),
  ];
  const { replacements, namedSources } = reconfineWaitingSources(planned.policies, asked, plannedIndex, context);

  const current = (grant: Grant) => replacements.get(grant) ?? grant;
  const wanted = asked.map((wait) =>
    wait.grant && replacements.has(wait.grant) ? { ...wait, grant: current(wait.grant) } : wait,
  );
  const policies = planned.policies.map((policy) => withReplacements(policy, replacements));
  const index = replacements.size === 0 ? plannedIndex : new PolicyIndex(policies, context);

  const graph = stackGraph(index, replacements, context);
  for (const policy of policies) checkReferences(policy, graph, context);
  const refused = new Set(graph.addUnlessCircular(wanted));
  if (!context.reporter.hasErrors) {
    for (const wait of uniqueBy(refused, ({ waiter, on }) => `${waiter} ${on}`))
      warnOfRefusal(wait, index, graph, context);
  }
  const waits = wanted.filter((wait) => !refused.has(wait));
  return { order: { index, graph, namedSources, waits }, policies, grants: planned.grants.map(current) };
}

function withReplacements(policy: Policy, replacements: ReadonlyMap<Grant, ServiceGrant>): Policy {
  if (policy.type === 'role' || !policy.grants.some((grant) => replacements.has(grant))) return policy;

  const replaced = <Holder extends { grants: ServiceGrant[] }>(holder: Holder): Holder => ({
    ...holder,
    grants: holder.grants.map((grant) => replacements.get(grant) ?? grant),
  });
  if (!isTargetPolicy(policy)) return replaced(policy);

  const [first, ...others] = policy.targets;
  return { ...replaced(policy), targets: [replaced(first), ...others.map(replaced)] };
}

/** Unlike a wait, a `Ref` to a policy cannot be left out. */
function checkReferences(
  policy: Policy,
  graph: DependencyGraph,
  { referenced, reporter }: Pick<Context, 'referenced' | 'reporter'>,
): void {
  const isReferenced =
    referenced.has(policy.id) ||
    (isTargetPolicy(policy) &&
      [...policy.grants, ...policy.joined.map((joinedPolicy) => joinedPolicy.resource)].some(({ id }) =>
        referenced.has(id),
      ));
  if (!isReferenced || !graph.isOnCycle(policy.id)) return;
  const message = `${policy.id} has to name a resource that itself refers to ${policy.id}.`;
  reporter.report('circular-reference', originOf(policy.grants[0]), message, `Remove the reference to ${policy.id}.`);
}

function warnOfRefusal(
  wait: Wait,
  index: PolicyIndex,
  graph: DependencyGraph,
  { reporter }: Pick<Context, 'reporter'>,
): void {
  const { waiter, on, rank, origin } = wait;
  if (rank === RANKS.precaution) return;
  const need = rank === RANKS.dependsOn ? 'DependsOn asks for it' : 'AWS may refuse to create it sooner';
  const message = `${waiter} does not wait for ${on}, which would be a cycle, although ${need}.`;
  reporter.report('order-dropped', origin, message, adviceOnCycle(wait, index.withId(on), graph));
}

/** Each `DependsOn` that names a connector or a policy, and each of a connector, as waits for what is generated. */
function writtenWaits(
  { entries }: Declarations,
  connectors: Map<string, Connector>,
  index: PolicyIndex,
  context: Pick<Context, 'reporter' | 'stack'>,
): Wait[] {
  const waits: Wait[] = [];
  const add = (waiter: string, name: string, origin: Origin) => {
    const policy = index.withId(name);
    const targets = connectors.has(name)
      ? index.ofConnector(name)
      : [policy ?? context.stack.get(name) ?? { id: name }];
    for (const { id: on } of targets) if (on !== waiter) waits.push({ waiter, on, rank: RANKS.dependsOn, origin });
  };
  const isGenerated = (name: string) => connectors.has(name) || !!index.withId(name);
  for (const { name, dependsOn, origin } of connectors.values()) {
    for (const on of dependsOn) {
      const at = inside(origin, 'DependsOn');
      if (!isGenerated(on) && !context.reporter.hasErrors) warnIfUndeclared(on, at, context);
      for (const policy of index.ofConnector(name)) add(policy.id, on, at);
    }
  }
  for (const [id, entry] of entries) {
    if (!isObject(entry) || entry.DependsOn === undefined || connectors.has(id)) continue;
    const holding = index.withId(id);
    for (const on of asList(entry.DependsOn)) {
      if (typeof on !== 'string' || !(holding || isGenerated(on))) continue;
      add(holding?.id ?? id, on, {
        connector: connectors.has(on) ? on : undefined,
        path: ['Resources', id, 'DependsOn'],
      });
    }
  }
  return waits;
}

/** What to change so that a refused wait for `policy` can be kept. */
function adviceOnCycle({ waiter, on }: Wait, policy: Policy | undefined, graph: DependencyGraph): string {
  const comesAfterWaiter = ({ connection, sourceArn }: ServiceGrant) => {
    const id = connection.source.resource?.id;
    return id !== undefined && id !== waiter && refersTo(sourceArn, id) && graph.reaches(id, new Set([waiter]));
  };
  const rival = policy && isTargetPolicy(policy) ? policy.grants.find(comesAfterWaiter) : undefined;
  const { resource, kind } = rival?.connection.source ?? {};
  if (!rival || !resource || !kind) {
    return `Break the chain of references from ${on} back to ${waiter}: name a resource, and write it as Type with Name.`;
  }

  const cause = `That policy also lets in ${resource.id}, which is created after ${waiter}.`;
  const apart = `give each of the two a ${rival.target.kind.label} of its own.`;
  const scope = kind.nameScope && resource.properties[kind.nameScope];
  return kind.nameProperty && (!scope || scope === 'default')
    ? `${cause} Set ${kind.nameProperty} on ${resource.id}, under every condition, or ${apart}`
    : `${cause} Its ARN cannot be known sooner, so ${apart}`;
}
