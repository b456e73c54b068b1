/** Edits are tried on a copy of the template, and the judge holds each result against the template as it was given. */

import type { Catalog } from '../../catalog/catalog';
import type { Policy } from '../../emit/policies/policy';
import { STACK_QUOTA } from '../../emit/quotas/template-size';
import type { Grant } from '../../resolve/grants/grant';
import { isInferred } from '../../resolve/grants/grant';
import type { NonEmpty } from '../../support/collections';
import { groupBy } from '../../support/collections';
import type { Draft } from '../edit/edits';
import type { Intent, Objection } from '../edit/judge';
import { judge, refusalsOf } from '../edit/judge';
import { waitEdits } from '../edit/lost-waits';
import { Deployment } from '../iam/deployment';
import { inspectTemplate } from '../inspect-template';
import type { MacroOptions, Settings } from '../settings';
import { CANNOT_BE_WRITTEN } from './written-grants';

/** A draft that the macro accepts, with what it would deploy. */
export interface Stage<Text> {
  draft: Text;
  deployment: Deployment;
}

/** CloudFormation takes 500 resources. The rest is left for what the stack's owners add next. */
const MAX_RESOURCES = 450;
/** One wait may bring another to light, where SAM passes it on to only some of what it generates. */
const MAX_WAIT_ROUNDS = 2;

export const NO_ROOM = `the stack would have over ${MAX_RESOURCES} resources, too near CloudFormation's limit of ${STACK_QUOTA}`;

export class Trials {
  /** How many templates have been transformed. */
  count = 0;

  constructor(
    private readonly settings: Settings,
    private readonly catalog: Catalog | undefined,
    private readonly onTrial?: (count: number) => void,
  ) {}

  stageOf<Text extends Draft<Text>>(draft: Text | undefined, options?: MacroOptions): Stage<Text> | Objection[] {
    if (!draft) return [{ why: CANNOT_BE_WRITTEN }];
    this.onTrial?.(++this.count);

    // The judge compares the warnings itself, and those that the template already has must not stop it.
    const lenient = { ...this.settings, options: { ...this.settings.options, ...options, FailOnWarnings: false } };
    const inspection = inspectTemplate(draft.value, lenient, this.catalog);
    const deployment = Deployment.of(inspection, lenient);
    return deployment ? { draft, deployment } : refusalsOf(inspection);
  }

  /** The edited draft, with any `DependsOn` that keeps the order of creation, if it stands. */
  judged<Text extends Draft<Text>>(
    edited: Text | undefined,
    original: Deployment,
    intent: Intent,
  ): Stage<Text> | Objection[] {
    let draft = edited;
    for (let round = 0; ; round++) {
      const stage = this.stageOf(draft);
      if (Array.isArray(stage)) return stage;

      const crowding = beyondRoom(stage.deployment, original);
      const objections = crowding.length > 0 ? crowding : judge(original, stage.deployment, intent);
      if (objections.length === 0) return stage;

      const lost = objections.flatMap(({ wait }) => wait ?? []);
      const waits = round < MAX_WAIT_ROUNDS ? waitEdits(lost, stage.draft.value, stage.deployment) : [];
      if (waits.length === 0) return objections;
      draft = stage.draft.edited(waits);
    }
  }
}

/** Whether the edit takes up so much of the stack's room that little is left for connectors. */
export function isCrowding(after: Deployment, before: Deployment): boolean {
  const [size, was] = [after.context.stack.size, before.context.stack.size];
  return size > was && size - was > MAX_RESOURCES - size;
}

/** Objects to the last roles and targets whose connectors' policies take the stack past its room. */
function beyondRoom(after: Deployment, before: Deployment): Objection[] {
  let excess = after.context.stack.size - Math.max(MAX_RESOURCES, before.context.stack.size);
  if (excess <= 0) return [];

  // A role goes whole, since it would get more policies again once it has too few to be packed.
  const added = after.plan.policies.filter(
    ({ id, grants }) => !before.context.stack.get(id) && !grants.every(isInferred),
  );
  const byRole = groupBy(added, ({ grants: [grant] }) => (grant.to === 'role' ? grant.role.identity : grant));
  const ofRoles = ([{ grants }]: NonEmpty<Policy>) => Number(grants[0].to === 'role');

  const objections: Objection[] = [];
  for (const policies of [...byRole.values()].sort((a, b) => ofRoles(a) - ofRoles(b)).reverse()) {
    if (excess <= 0) break;
    excess -= policies.length;
    objections.push({ why: NO_ROOM, grants: policies.flatMap(({ grants }): Grant[] => grants) });
  }
  return objections.length > 0 ? objections : [{ why: NO_ROOM }];
}
