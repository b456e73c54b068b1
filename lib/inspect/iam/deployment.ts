import { MUST_ADMIT } from '../../catalog/iam/resource-policies';
import type { Plan } from '../../emit/plan-output';
import type { Admission } from '../../emit/policies/service-statements';
import { admissionsOf } from '../../emit/policies/service-statements';
import type { Context } from '../../read/context';
import { createContext } from '../../read/create-context';
import { Scope } from '../../read/iam/scope';
import { valuesAt } from '../../read/template/branches';
import { readStack } from '../../read/template/read-stack';
import type { Grant } from '../../resolve/grants/grant';
import type { NonEmpty } from '../../support/collections';
import { append, remember, uniqueBy } from '../../support/collections';
import { Reporter } from '../../support/diagnostics/reporter';
import type { JsonObject } from '../../support/json';
import { asObject } from '../../support/json';
import type { Spelling } from '../../support/spelling';
import { keyOf, whenTrue } from '../../support/spelling';
import { covers } from '../../support/wildcards';
import type { Inspection } from '../inspect-template';
import type { Settings } from '../settings';
import { sourceAmong } from './constraints';
import { CreationOrder } from './creation-order';
import { Evaluator } from './evaluator';
import { guardsResource } from './policy';
import { readPolicies } from './read-policies';
import { defaultPolicies } from './resource-policies';
import { RightIndex } from './right-index';
import type { Right } from './rights';
import { RightReader } from './rights';
import { RoleHolders } from './role-holders';

/** The grant of the macro that a right comes from. */
export interface RightCause {
  grant: Grant;
  /** Why it was added, where it does not come from the grant's permission itself: for the key, say. */
  reason: string | undefined;
  /** It is a topic's default statement, which the macro wrote out so that the grant takes nothing away. */
  isDefault?: boolean;
}

export interface DeploymentSettings extends Pick<Settings, 'parameters' | 'region' | 'accountId' | 'documents'> {
  /** The parameters that keep their present values. All others may hold anything that the template lets them. */
  fixed?: ReadonlySet<string>;
  /** Those that stand for their present values in a name, and may still decide a condition either way. */
  filled?: ReadonlySet<string>;
  /** SAM deploys the connectors, and writes only their permissions' own statements. */
  isBySam?: boolean;
}

/**
 * The access in a deployed stack. It is read from the macro's output as if all of that were written by hand, so it
 * holds what CloudFormation would get, and not what the macro meant to write. Each part is worked out when first used.
 */
export class Deployment {
  /** Of the output. */
  readonly context: Context;
  /** For any values of the parameters that are not fixed. */
  readonly scope: Scope;

  private constructor(
    readonly inspection: Inspection,
    /** Of the template that the macro was given. */
    readonly source: Context,
    readonly plan: Plan,
    readonly output: JsonObject,
    readonly settings: DeploymentSettings,
  ) {
    const { parameters: parameterValues, region, accountId, documents, fixed, filled } = settings;
    const resources = asObject(output.Resources);
    const fragment = { template: output, resources, isBare: false };
    const surroundings = { catalog: source.catalog, parameterValues, region, accountId, documents };
    const context = createContext(fragment, readStack(resources).stack, new Set(), surroundings, new Reporter());

    // A guard of the plan may name a condition that the macro combined, and had no need to declare.
    const combined = (name: string) =>
      source.conditions.alternativesOf(name) ?? context.conditions.alternativesOf(name);
    this.context = context;
    this.scope = new Scope(context, { forAnyParameters: true, except: fixed, filled, combined });
  }

  /** Nothing where the template does not transform. */
  static of(inspection: Inspection, settings: DeploymentSettings): Deployment | undefined {
    const { analysis, expandedOutput } = inspection;
    if (!analysis?.plan || !expandedOutput) return undefined;
    return new Deployment(inspection, analysis.context, analysis.plan, expandedOutput, settings);
  }

  /** The template's own, SAM's, the macro's, and those that AWS gives a topic or key which has none. */
  readonly policies = once(() => {
    const written = readPolicies(this.context);
    return [...written, ...defaultPolicies(written, this.context)];
  });

  readonly holders = once(() => new RoleHolders(this.context));

  readonly order = once(() => new CreationOrder(this.context));

  /** Decides single requests. */
  readonly evaluator = once(() => new Evaluator(this.context, this.policies(), this.scope.assumptions.combined));

  readonly rightReader = once(() => new RightReader(this.context, this.scope, this.holders()));

  readonly rights = once((): RightIndex => {
    const all = this.policies().flatMap((policy) => this.rightReader().rightsOf(policy));
    const isAdded = (causes: RightCause[]) => causes.length > 0 && causes.every(({ reason }) => reason !== undefined);
    return new RightIndex(this.settings.isBySam ? all.filter((right) => !isAdded(this.causesOf(right))) : all);
  });

  /** The grants for which the macro wrote this right. None for one that the template or SAM writes. */
  causesOf(right: Right): RightCause[] {
    const { policy, action, resource, constraints, statement } = right;
    const generated = this.plan.policyFor(policy.holder.id);
    const isInKeyPolicy = MUST_ADMIT.has(policy.holder.type) && guardsResource(policy);
    if (!generated && !isInKeyPolicy) return [];

    const byAction = this.causesByAction().get(`${generated?.id ?? policy.holder.id} ${action.toLowerCase()}`);
    const source = sourceAmong(constraints)?.values[0];
    const isFor = ({ grant, resources, sourceArn }: PlannedStatement) =>
      (grant.to === 'role' || isInKeyPolicy || right.grantee.type !== 'role') &&
      (sourceArn === undefined ? !source : !!source && whenTrue(covers, source, sourceArn) !== false) &&
      (isInKeyPolicy || resources.some((each) => whenTrue(covers, each, resource) !== false));

    const keys = [keyOf(resource), ...statement.resources.map(({ value }) => this.scope.keyOf(value))];
    const likely = keys.flatMap((key) => byAction?.byResource.get(key) ?? []).filter(isFor);
    const causes = uniqueBy(likely.length > 0 ? likely : (byAction?.all.filter(isFor) ?? []), (each) => each);

    // A resource that the template does not declare holds nothing but grants, and a topic's default statement.
    const isAllGenerated = generated && !this.source.stack.get(policy.holder.id);
    if (causes.length > 0 || !isAllGenerated) return causes;
    return generated.grants.slice(0, 1).map((grant) => ({ grant, reason: undefined, isDefault: true }));
  }

  private readonly causesByAction = once(() => {
    const index = new Map<string, { all: PlannedStatement[]; byResource: Map<string, NonEmpty<PlannedStatement>> }>();
    for (const planned of plannedStatements(this.plan, this.scope)) {
      for (const action of planned.actions) {
        const key = `${planned.policyId} ${action.toLowerCase()}`;
        const entry = remember(index, key, () => ({ all: [], byResource: new Map() }));
        entry.all.push(planned);
        for (const resource of planned.resources) append(entry.byResource, keyOf(resource), planned);
      }
    }
    return index;
  });
}

interface PlannedStatement extends RightCause {
  policyId: string;
  actions: readonly string[];
  resources: Spelling[];
  sourceArn: Spelling | undefined;
}

function plannedStatements({ policies, keyUses }: Plan, scope: Scope): PlannedStatement[] {
  const admitted = ({ actions, resource, sourceArn }: Admission) => ({
    actions,
    resources: [scope.spell(resource)],
    sourceArn: sourceArn === undefined ? undefined : scope.spell(sourceArn),
  });

  const statementsOf = (grant: Grant): Omit<PlannedStatement, 'grant' | 'policyId'>[] => {
    if (grant.to === 'service') return admissionsOf(grant).map((each) => ({ ...admitted(each), reason: undefined }));
    return grant.statements.map(({ actions, resources, reason }) => ({
      actions,
      resources: resources.flatMap((resource) => valuesAt(resource, '*')).map(({ value }) => scope.spell(value)),
      sourceArn: undefined,
      reason,
    }));
  };

  return [
    ...policies.flatMap(({ id, grants }) =>
      grants.flatMap((grant) => statementsOf(grant).map((each) => ({ ...each, grant, policyId: id }))),
    ),
    ...keyUses.map((use) => ({ ...admitted(use), grant: use.grant, policyId: use.key.id, reason: 'its key' })),
  ];
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= make();
    return value;
  };
}
