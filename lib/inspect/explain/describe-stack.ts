import type { Plan } from '../../emit/plan-output';
import { isTargetPolicy } from '../../emit/policies/policy';
import type { Context } from '../../read/context';
import { isInferred } from '../../resolve/grants/grant';
import { readPolicies } from '../iam/read-policies';
import { defaultPolicies } from '../iam/resource-policies';
import { RoleHolders } from '../iam/role-holders';
import { describeGrants } from './describe-grants';
import { PolicyDescriber } from './describe-policy';
import { PrincipalWords } from './describe-statement';
import type { GrantDescription } from './description';

export interface StackDescription {
  /** What the macro writes, and then what the template and SAM do. */
  grants: GrantDescription[];
  /** What AWS lets the account do with each topic and key for which the template writes no policy. */
  defaults(): GrantDescription[];
  /** The resources whose role another stack declares. They may have access that no grant shows. */
  usersOfOutsideRoles: string[];
}

/** All the access in a stack. Without a plan, the template does not transform. */
export function describeStack(analysis: { plan?: Plan | undefined; context: Context } | undefined): StackDescription {
  if (!analysis?.plan) return { grants: [], defaults: () => [], usersOfOutsideRoles: [] };

  const { plan, context } = analysis;
  const holders = new RoleHolders(context);
  const principals = new PrincipalWords(plan, context, holders);
  const describer = new PolicyDescriber(principals, context);

  const made = new Set(plan.madeRoles.map(({ role }) => role.id));
  const written = readPolicies(context).filter(({ holder }) => !made.has(holder.id));
  return {
    grants: [...describeGrants(plan, context, principals), ...written.flatMap((each) => describer.describe(each))],
    defaults: () =>
      defaultPolicies(written, context, replacedByConnectors(plan)).flatMap((each) => describer.describe(each)),
    usersOfOutsideRoles: [...new Set(holders.ofOutsideRoles().map(({ resource }) => resource.id))],
  };
}

/** A connector's topic policy takes the place of the default one. An inferred one keeps the default statement. */
function replacedByConnectors({ policies }: Plan) {
  const targets = policies.filter(isTargetPolicy).flatMap(({ targets }) => targets);
  return targets.flatMap(({ place: { resource }, grants }) =>
    grants.filter((grant) => !isInferred(grant)).map(({ guard }) => ({ resource, guard })),
  );
}
