import { TextDraft } from '../../documents/edit/text-draft';
import { adoptTemplate } from '../../lib/inspect/adopt/adopt-template';
import { inspectTemplate } from '../../lib/inspect/inspect-template';
import * as b from './builders';

export const allow = (actions, Resource, more) => ({ Effect: 'Allow', Action: actions.split(' '), Resource, ...more });

export const roleFor = (service, Statement = [], properties = {}) =>
  b.role({
    AssumeRolePolicyDocument: {
      Statement: [{ Effect: 'Allow', Principal: { Service: `${service}.amazonaws.com` }, Action: 'sts:AssumeRole' }],
    },
    ...(Statement.length > 0 && { Policies: [{ PolicyName: 'own', PolicyDocument: { Statement } }] }),
    ...properties,
  });

/** The function Worker, whose role has these statements. */
export const workerWith = (statements, properties) => ({
  Role: roleFor('lambda', statements, properties),
  Worker: b.lambda(),
});

/** Adopts a template as JSON text. `resources` are those of the result, and `deployed` those of its output. */
export function adopted(Resources, settings = {}, sections = {}) {
  const original = new TextDraft(JSON.stringify(b.templateOf(Resources, sections), null, 2));
  const { draft, report } = adoptTemplate(original, settings);
  return {
    ...report,
    template: draft.value,
    resources: draft.value.Resources,
    deployed: inspectTemplate(draft.value, settings).template.Resources,
    dropped: [...report.lost, ...report.confined],
    reasons: report.left.map(({ why }) => why),
    isUnchanged: draft === original,
    isSettled: () => adoptTemplate(draft, settings).draft === draft,
  };
}
