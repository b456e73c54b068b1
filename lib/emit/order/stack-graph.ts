import type { Context } from '../../read/context';
import { logicalIdOf } from '../../read/template/intrinsics';
import { forEachReference } from '../../read/template/references';
import { DependencyGraph, forEachDependency } from '../../resolve/dependency-graph';
import type { End } from '../../resolve/ends/end';
import { attributesOf, type Grant, type Pushing } from '../../resolve/grants/grant';
import type { Json } from '../../support/json';
import { isTargetPolicy, type Policy, type PolicyIndex } from '../policies/policy';

/** The order that references fix. A `DependsOn` to or from a policy is not in it: that is a wait, which may be refused. */
export function stackGraph(
  index: PolicyIndex,
  replacements: ReadonlyMap<Grant, Grant>,
  { stack, environment }: Pick<Context, 'environment' | 'stack'>,
): DependencyGraph {
  const isUnknown = (name: string) =>
    !environment.isParameter(name) && index.ofConnector(logicalIdOf(name)).length === 0;

  return new DependencyGraph((id) => {
    const dependencies: string[] = [];
    const add = (name: string) => {
      const found = index.withId(logicalIdOf(name)) ?? stack.referredTo(name);
      if (found && found.id !== dependencies.at(-1)) dependencies.push(found.id);
      if (!found && isUnknown(name))
        dependencies.push(...stack.dependenciesOfUnknown(name).filter((each) => each !== id));
    };
    const policy = index.withId(id);
    if (policy) {
      forEachReference(contentOf(policy, replacements), add);
      return dependencies;
    }
    forEachDependency(id, stack, add, (name) => !!index.withId(name));
    return dependencies;
  });
}

function contentOf(policy: Policy, replacements: ReadonlyMap<Grant, Grant>): Json[] {
  const content: (Json | undefined)[] = [];
  for (const planned of policy.grants) {
    const grant = replacements.get(planned) ?? planned;
    content.push(attributesOf(grant).Metadata);
    if (grant.to === 'service') content.push(...expressionsIn(grant));
    else {
      content.push(grant.role.name);
      for (const { resources, condition } of grant.statements) content.push(resources, condition);
    }
  }
  if (isTargetPolicy(policy))
    for (const { resource } of policy.joined) content.push(resource.properties, resource.declaration?.Metadata);
  return content as Json[];
}

/** Every expression that goes into the target's policy for this grant. */
function expressionsIn(grant: Pushing & { target: End }): (Json | undefined)[] {
  const { sourceArn, sourceAccount, pushes, target } = grant;
  return [
    sourceArn,
    sourceAccount,
    target.values.Arn,
    target.values.QueueUrl,
    pushes.map(({ resource, principal }) => [resource, principal]),
  ];
}
