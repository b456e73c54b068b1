import type { Context } from '../../read/context';
import { renameReferences } from '../../read/template/references';
import { originOf } from '../../resolve/grants/grant';
import { WHOLE_TEMPLATE } from '../../support/diagnostics/diagnostic';
import { formatBounded } from '../../support/diagnostics/wording';
import { asObject, isObject, type Json, type JsonObject, own } from '../../support/json';
import type { Plan } from '../plan-output';
import type { WrittenResources } from './write-resources';

const KEY = 'ConnectorMacroWarnings';
/** It costs nothing and does nothing, so it can carry the text where the output has no other resource. */
const PLACEHOLDER = { Type: 'AWS::CloudFormation::WaitConditionHandle' };

/** The whole template, with the conditions that were needed and with references to merged policies redirected. */
export function writeTemplate(
  { resources }: WrittenResources,
  plan: Plan,
  context: Pick<Context, 'conditions' | 'environment' | 'fragment' | 'referenced' | 'reporter'>,
): JsonObject {
  const { fragment, conditions, referenced } = context;
  const template: JsonObject = { ...fragment.template, Resources: resources };
  const newIds = new Map<string, string>();
  for (const id of referenced) {
    const policy = plan.policyFor(id);
    if (policy && own(resources, id) === undefined && !context.environment.isParameter(id)) newIds.set(id, policy.id);
  }
  for (const section of newIds.size > 0 ? ['Resources', 'Outputs'] : []) {
    const value = template[section];
    if (value !== undefined) template[section] = renameReferences(value, newIds);
  }
  if (conditions.added.size === 0) return template;
  if (fragment.isBare) reportConditionsUnavailable(plan, context);
  template.Conditions = { ...asObject(template.Conditions), ...Object.fromEntries(conditions.added) };
  return template;
}

function reportConditionsUnavailable(
  { policies }: Plan,
  { conditions, reporter }: Pick<Context, 'conditions' | 'reporter'>,
): void {
  const needy = policies.filter(({ guard }) => conditions.needsDeclaring(guard));
  const fix = 'Use the macro under Transform, or give the connectors and their ends one and the same Condition.';
  for (const { id, guard, grants } of needy) {
    const message = `${id} needs the condition "${conditions.describe(guard)}", which Fn::Transform cannot declare.`;
    reporter.report('conditions-unavailable', originOf(grants[0]), message, fix);
  }
  if (needy.length > 0) return;
  reporter.report(
    'conditions-unavailable',
    WHOLE_TEMPLATE,
    'A new condition is needed, which Fn::Transform cannot declare.',
    fix,
  );
}

/** The macro's response has no field for warnings, so they go into `Metadata`: the template's, or else a resource's. */
export function withWarnings(
  template: JsonObject,
  generated: string[],
  { fragment, reporter }: Pick<Context, 'fragment' | 'reporter'>,
): JsonObject {
  const { diagnostics } = reporter;
  if (diagnostics.length === 0) return template;

  const noted = (holder: JsonObject): JsonObject => ({
    ...holder,
    Metadata: { ...asObject(holder.Metadata), [KEY]: formatBounded(diagnostics) },
  });
  if (!fragment.isBare && takesMetadata(template)) return noted(template);

  const resources = asObject(template.Resources);
  const candidates = [...generated, ...diagnostics.map(({ path }) => String(path[1])), ...Object.keys(resources)];
  const id = candidates.find((each) => !each.startsWith('Fn::') && takesMetadata(own(resources, each)));
  const resourceType = id === undefined ? { [KEY]: noted(PLACEHOLDER) } : { [id]: noted(asObject(resources[id])) };
  return { ...template, Resources: { ...resources, ...resourceType } };
}

const takesMetadata = (holder: Json | undefined) => isObject(holder) && (!holder.Metadata || isObject(holder.Metadata));
