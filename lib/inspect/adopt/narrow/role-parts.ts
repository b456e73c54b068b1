import { ROLE } from '../../../catalog/terms';
import { ifOperands } from '../../../read/template/intrinsics';
import type { Resource } from '../../../read/template/stack';
import { TRUST } from '../../../resolve/made-roles/fill-roles';
import { canMakeRoleFor } from '../../../resolve/made-roles/role-maker';
import { asObject, own, type Path, valueAt } from '../../../support/json';
import type { Part, RewritesOrReason } from '../part';
import type { Survey } from '../survey';
import { grantsIn, writableOf } from '../written-grants';
import type { RoleUse } from './role-use';
import { Wiring } from './wiring';

/** A role with any other, such as `Metadata`, stays declared so as not to lose it. */
const MADE_ATTRIBUTES = ['Type', 'Properties', 'Condition'];

/** The roles that the template declares, each with the way to leave it to the macro. */
export function roleParts(survey: Survey): Part[] {
  const wiring = new Wiring(survey);
  const attachments = grantsIn(survey.context).flatMap(({ policy }) => policy.attachments);
  const withPolicies = new Set(attachments.map(({ resource }) => resource));
  const declared = survey.context.stack
    .ofType(ROLE)
    .filter((role) => own(role.declaration?.Properties, TRUST) && !role.madeFor && survey.isEditable(role));

  return declared.map((role) => ({
    path: ['Resources', role.id],
    label: `role ${role.id}`,
    key: role.id,
    kind: 'role',
    rights: survey.trustOf(role),
    proposal: writableOf(waysToLeave(role, withPolicies, wiring), survey),
  }));
}

/** The macro trusts the same services, but only on behalf of this account or holder. */
function waysToLeave(role: Resource, withPolicies: Set<Resource | undefined>, wiring: Wiring): RewritesOrReason {
  const use = wiring.useOf(role);
  if (typeof use === 'string') return use;
  if (withPolicies.has(role)) return 'it still has hand-written policies';

  const path = ['Resources', role.id];
  const isAllOfProperties = Object.keys(asObject(role.declaration?.Properties)).length === 1;
  const trust = isAllOfProperties ? [...path, 'Properties'] : [...path, 'Properties', TRUST];
  const whole = isAllOfProperties ? mentionsIfMadeAgain(role, use, wiring.survey) : undefined;

  const removals = whole ? [[path, ...whole], [trust]] : [[trust]];
  return removals.map((removes) => ({ removes, connectors: [], narrows: true }));
}

/**
 * The properties that name the role, if without them the macro makes the very same one. Under another logical ID it
 * would have another ARN, and a published version or another account may hold the present one.
 */
function mentionsIfMadeAgain(role: Resource, { holders, roleProperties }: RoleUse, survey: Survey): Path[] | undefined {
  const [holder] = holders;
  if (!holder || holders.length > 1 || !canMakeRoleFor(holder) || !survey.isEditable(holder)) return undefined;

  const { IamPath, PermissionsBoundary } = survey.context.options;
  const isSame =
    roleProperties.every(({ spec }) => holder.id + (spec.made?.suffix ?? 'Role') === role.id) &&
    Object.keys(role.declaration ?? {}).every((key) => MADE_ATTRIBUTES.includes(key)) &&
    role.declaration?.Condition === holder.declaration?.Condition &&
    IamPath === undefined &&
    PermissionsBoundary === undefined;
  if (!isSame || survey.referrersOf(role).some((each) => each !== holder)) return undefined;

  const paths = roleProperties.map(({ path }) => ['Resources', holder.id, 'Properties', ...path]);
  return paths.some((path) => ifOperands(valueAt(survey.written, path))) ? undefined : paths;
}
