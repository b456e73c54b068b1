import { ROLE } from '../../catalog/terms';
import type { MadeRoleSpec } from '../../catalog/use-spec';
import { checkLogicalId } from '../../read/connectors/check-names';
import type { Connector } from '../../read/connectors/connector';
import type { Context } from '../../read/context';
import { ifOperands, isGiven, returnValue } from '../../read/template/intrinsics';
import { type Resource, SAM_PREFIX } from '../../read/template/stack';
import { ALWAYS, both } from '../../support/conditions/guard';
import { asObject, defined, type Json, type JsonObject, valueAt, withValueAt } from '../../support/json';
import type { Additions } from '../additions';
import type { RoleProperty } from '../roles/role-properties';
import { trustOfMadeRole } from './trust-policy';

/** A role that the template left out. */
export interface MadeRole {
  role: Resource;
  holder: Resource;
  /** The holder's properties that name it, as the catalog writes their paths. */
  properties: string[];
}

/** Stands in for a role that could not be made, so that no second error says that the holder has none. */
const AFTER_AN_ERROR = { 'Fn::Sub': 'arn:${AWS::Partition}:iam::${AWS::AccountId}:role/unmade' };

/** SAM's types keep the roles that SAM makes. */
export const canMakeRoleFor = ({ owner, type }: Resource): boolean => !owner && !type.startsWith(SAM_PREFIX);

/** Makes roles, adds them to the stack, and names them in their holders. */
export class RoleMaker {
  readonly made = new Map<string, MadeRole>();

  constructor(
    private readonly connectors: ReadonlyMap<string, Connector>,
    private readonly additions: Additions,
    private readonly context: Pick<
      Context,
      'conditions' | 'environment' | 'locator' | 'options' | 'referenced' | 'reporter' | 'stack' | 'texts'
    >,
  ) {}

  fill({ resource: holder, spec, path, guard }: RoleProperty): void {
    if (!spec.made || !canMakeRoleFor(holder) || this.additions.isWithheld(holder)) return;

    const id = holder.id + (spec.made.suffix ?? 'Role');
    const known = this.made.get(id);
    const made = known?.holder === holder ? known : this.make(id, holder, spec.made, spec.path);
    if (made && !made.properties.includes(spec.path)) made.properties.push(spec.path);

    const isReferredTo = made && this.context.referenced.has(id);
    const whenRequired = spec.made.isRequired ? both(holder.guard, guard) : undefined;
    this.additions.record(holder, isReferredTo ? ALWAYS : whenRequired);

    const reference = made ? returnValue(id, spec.takes === 'name' ? 'Ref' : 'Arn') : AFTER_AN_ERROR;
    const filled = withMissingFilled(valueAt(holder.properties, path), reference);
    holder.properties = asObject(withValueAt(holder.properties, path, filled));
  }

  private make(id: string, holder: Resource, spec: MadeRoleSpec, property: string): MadeRole | undefined {
    const { stack, options, environment, reporter } = this.context;
    const origin = { path: ['Resources', holder.id] };
    if (!checkLogicalId(id, origin, this.context)) return undefined;

    if (stack.get(id) || this.connectors.has(id) || environment.isParameter(id)) {
      const message = `${holder.id} has no ${property}, and the logical ID ${id} for its role is taken.`;
      const orUse =
        stack.get(id)?.type === ROLE ? `Set ${property} to !GetAtt ${id}.Arn if that is its role, or rename` : 'Rename';
      return reporter.report('duplicate-logical-id', origin, message, `${orUse} ${id}.`);
    }

    const properties = defined({
      AssumeRolePolicyDocument: trustOfMadeRole(holder, spec, this.context),
      Path: options.IamPath,
      PermissionsBoundary: options.PermissionsBoundary,
    });
    const declaration: JsonObject = defined({
      Type: ROLE,
      Condition: holder.declaration?.Condition,
      Properties: properties,
    });
    const { guard } = holder;
    const role = {
      id,
      type: ROLE,
      properties,
      guard,
      declaration,
      owner: undefined,
      returned: undefined,
      madeFor: holder,
    };
    stack.add(role);

    const made = { role, holder, properties: [] };
    this.made.set(id, made);
    return made;
  }
}

export function withMissingFilled(written: Json | undefined, reference: Json): Json {
  const operands = ifOperands(written);
  if (!operands) return isGiven(written) ? written : reference;
  return {
    'Fn::If': [operands[0], withMissingFilled(operands[1], reference), withMissingFilled(operands[2], reference)],
  };
}
