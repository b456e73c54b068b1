import type { SharedPolicySpec, SinglePolicySpec } from '../../catalog/push-spec';
import type { Context } from '../../read/context';
import type { PolicyDocument } from '../../read/template/policy-document';
import type { RoleGrant, ServiceGrant, Statement } from '../../resolve/grants/grant';
import { append, type NonEmpty } from '../../support/collections';
import type { Guard } from '../../support/conditions/guard';
import type { DeclaredPolicy } from './declared-policies';
import type { Target } from './target';

/** A resource to generate, not yet written out. */
export type Policy = RolePolicy | FunctionPolicy | TargetPolicy | SharedPolicy;

export interface RolePolicy {
  type: 'role';
  id: string;
  guard: Guard;
  grants: NonEmpty<RoleGrant>;
  /** The merged statements of several grants. A lone grant has its own. */
  packed: Statement[] | undefined;
}

export interface FunctionPolicy {
  type: 'function';
  id: string;
  guard: Guard;
  grants: [ServiceGrant];
}

/** The one policy of a queue, topic or bucket; of several, where the template declares one for them all. */
export interface TargetPolicy {
  type: 'single';
  spec: SinglePolicySpec;
  id: string;
  guard: Guard;
  grants: NonEmpty<ServiceGrant>;
  targets: NonEmpty<CoveredTarget>;
  /** The template's own policies for the targets. Each of them comes to hold the whole document. */
  joined: JoinedPolicy[];
}

/** The stack's one policy for all its targets of a kind, such as log groups. */
export interface SharedPolicy {
  type: 'shared';
  spec: SharedPolicySpec;
  id: string;
  guard: Guard;
  grants: NonEmpty<ServiceGrant>;
}

export interface CoveredTarget extends Target {
  grants: NonEmpty<ServiceGrant>;
  /** When the target has the policy. */
  guard: Guard;
}

/** A policy resource of the template, such as an `AWS::SQS::QueuePolicy`, that the generated statements join. */
export interface JoinedPolicy extends DeclaredPolicy {
  document: PolicyDocument;
  /** When it is created: whenever it was, and perhaps also to carry a grant. */
  exists: Guard;
}

export const isTargetPolicy = (policy: Policy): policy is TargetPolicy => policy.type === 'single';

/** The resources to wait for in order to have the policy, each with the guard under which it exists. */
export function resourcesHolding(policy: Policy): { id: string; guard: Guard }[] {
  if (!isTargetPolicy(policy) || policy.joined.length === 0) return [policy];
  return policy.joined.map(({ resource, exists }) => ({ id: resource.id, guard: exists }));
}

/** The policies that each name stands for: a connector's, SAM's ID for a grant, a policy's own. */
export class PolicyIndex {
  private readonly byId = new Map<string, Policy>();
  private readonly byConnector = new Map<string, NonEmpty<Policy>>();

  constructor(policies: Policy[], { stack }: Pick<Context, 'stack'>) {
    for (const policy of policies) {
      for (const { id, connection } of policy.grants) {
        if (id !== policy.id && !stack.get(id) && !this.byId.has(id)) this.byId.set(id, policy);
        if (this.byConnector.get(connection.cause.name)?.at(-1) !== policy)
          append(this.byConnector, connection.cause.name, policy);
      }
      this.byId.set(policy.id, policy);
      if (isTargetPolicy(policy)) for (const { resource } of policy.joined) this.byId.set(resource.id, policy);
    }
  }

  withId(id: string): Policy | undefined {
    return this.byId.get(id);
  }

  ofConnector(name: string): readonly Policy[] {
    return this.byConnector.get(name) ?? [];
  }
}
