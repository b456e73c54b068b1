import { readStatements } from '../../../read/iam/statements';
import type { Resource } from '../../../read/template/stack';
import type { Grant, RoleGrant, ServiceGrant } from '../../../resolve/grants/grant';
import { isUnderInfer } from '../../../resolve/inference/infer-scope';
import { neededGrants } from '../../../resolve/inference/needed-grants';
import { groupBy, type NonEmpty, remember } from '../../../support/collections';
import { both } from '../../../support/conditions/guard';
import { defined } from '../../../support/json';
import type { WrittenPolicy } from '../../iam/policy';
import { attachedToItself, guardsResource } from '../../iam/policy';
import { RightIndex } from '../../iam/right-index';
import type { Survey } from '../survey';
import { type Doubt, findDoubts } from './doubts';
import { type RoleUse, useOfRole } from './role-use';

/** What the template's own uses call for, and the macro therefore grants. */
export class Wiring {
  readonly pushes: ServiceGrant[];
  readonly doubts: Doubt[];
  /** The resources that state a use and are not under `Infer`. Their needs go unmet if the hand-written IAM goes. */
  readonly exempt: Resource[];
  private readonly byRole: Map<string | undefined, NonEmpty<RoleGrant>>;
  private readonly bySam: Map<string, NonEmpty<WrittenPolicy>>;
  private readonly needs = new Map<Resource, RightIndex>();
  private readonly uses = new Map<Resource, RoleUse | string>();

  constructor(readonly survey: Survey) {
    const { context, deployment } = survey;
    const isInferred = ({ connection }: Grant) =>
      connection.uses.every(({ resource }) => isUnderInfer(resource, context));
    const needed = neededGrants(context);
    const grants = needed.filter(isInferred);

    this.pushes = grants.filter((grant): grant is ServiceGrant => grant.to === 'service' && !grant.isForKeyOnly);
    this.doubts = findDoubts(needed, survey);
    this.exempt = context.uses.resources().filter((resource) => !isUnderInfer(resource, context));
    this.byRole = groupBy(
      grants.filter((grant) => grant.to === 'role'),
      ({ role }) => role.resource?.id,
    );
    this.bySam = groupBy(
      deployment.policies().filter((policy) => policy.isImplicit && !guardsResource(policy)),
      ({ holder }) => holder.id,
    );
  }

  grantsTo(role: Resource): RoleGrant[] {
    return this.byRole.get(role.id) ?? [];
  }

  /** With what SAM gives its own role unasked, which inference leaves out. */
  neededBy(role: Resource): RightIndex {
    return remember(this.needs, role, () => {
      const inferred = this.grantsTo(role).map((grant) => this.policyOf(grant, role));
      const policies = [...inferred, ...(this.bySam.get(role.id) ?? [])];
      return new RightIndex(policies.flatMap((policy) => this.survey.deployment.rightReader().rightsOf(policy)));
    });
  }

  /** Who acts with a role, or why the template cannot tell all that is done with it. */
  useOf(role: Resource): RoleUse | string {
    return remember(this.uses, role, () => useOfRole(role, this.exempt, this.doubts, this.survey));
  }

  private policyOf(grant: RoleGrant, role: Resource): WrittenPolicy {
    const attachment = attachedToItself(role);
    const statements = grant.statements.flatMap(({ actions, resources, condition, guard }) => {
      const statement = defined({ Effect: 'Allow', Action: [...actions], Resource: resources, Condition: condition });
      const document = { ...attachment, value: { Statement: statement }, guard: both(grant.guard, guard) };
      return readStatements(document, this.survey.context.texts).statements;
    });

    const { path, guard } = attachment;
    const via = grant.connection.cause.name;
    return {
      form: 'inline',
      via,
      holder: role,
      path,
      guard,
      isImplicit: true,
      attachments: [attachment],
      statements,
      unread: [],
    };
  }
}
