import type { Catalog } from '../../catalog/catalog';
import { STACK_QUOTA } from '../../emit/quotas/template-size';
import { isObject, valueAt } from '../../support/json';
import { placeOf } from '../edit/changed-resources';
import type { Draft } from '../edit/edits';
import { ValueDraft } from '../edit/edits';
import type { Objection } from '../edit/judge';
import { listingEdits, optionEdit } from '../edit/macro-edits';
import { DEFAULT_MACRO_NAME } from '../macro-call';
import type { Settings } from '../settings';
import type { Baseline, ChosenRewrites } from './choose-rewrites';
import { chooseRewrites, intentOf } from './choose-rewrites';
import { grantParts } from './find-parts';
import { misleadingResources } from './narrow/doubts';
import { roleParts } from './narrow/role-parts';
import type { Part } from './part';
import type { Report } from './report';
import { reportOf } from './report';
import { Survey } from './survey';
import type { Stage } from './trials';
import { isCrowding, NO_ROOM, Trials } from './trials';
import { CANNOT_BE_WRITTEN } from './written-grants';

export interface AdoptSettings extends Settings {
  /** Also replace what is wider than the template's wiring needs. */
  narrow?: boolean;
  /** Called before each trial, with the number of that trial. */
  onTrial?: (count: number) => void;
}

export interface Adoption<Text> {
  /** The one that was given, where nothing could be rewritten. */
  draft: Text;
  report: Report;
}

/** Rewrites the hand-written IAM of a template as connectors, as far as the judge allows. */
export function adoptTemplate<Text extends Draft<Text>>(
  draft: Text,
  settings: AdoptSettings,
  catalog?: Catalog,
): Adoption<Text> | Objection {
  const trials = new Trials(settings, catalog, settings.onTrial);

  // Reading text costs more than transforming it, so the trials edit the value, and only what stands is written.
  const adoption = adopt(new ValueDraft(draft.value, [], draft), trials, settings);
  if ('why' in adoption) return adoption;

  const written = adoption.draft.batches.reduce<Text | undefined>((text, edits) => text?.edited(edits), draft);
  // Only the text shows that an anchor has lost its last alias.
  const isFreed = ({ why, path }: Report['left'][number]) => why === CANNOT_BE_WRITTEN && !written?.isShared(path);
  const isFinal = written === draft || !adoption.report.left.some(isFreed);
  return written && isFinal ? { draft: written, report: adoption.report } : adopt(draft, trials, settings);
}

function adopt<Text extends Draft<Text>>(
  draft: Text,
  trials: Trials,
  settings: AdoptSettings,
): Adoption<Text> | Objection {
  const { narrow = false, macroName = DEFAULT_MACRO_NAME } = settings;
  const given = trials.stageOf(draft);
  if (Array.isArray(given)) return given[0] as Objection;

  const { inspection, plan, source } = given.deployment;
  const takesOver = inspection.isLeftToSam && plan.connectors.size > 0;
  const listed = listMacro(given, macroName, takesOver && !source.options.KeepSamLogicalIds, trials);
  if (Array.isArray(listed)) return listed[0] as Objection;

  const original = listed.deployment;
  const inferring = narrow && !source.options.Infer ? turnOnInfer(listed, trials) : listed;
  const start = 'why' in inferring ? listed : inferring;
  const { stage, taken, left, roles } = rewriteParts(start, { trials, original, infers: narrow, earlier: [] });
  const result = taken.length > 0 ? stage : given;
  // SAM grants no key, so that is what its connectors gain.
  const bySam = takesOver && taken.length > 0 ? trials.stageOf(draft, { KeyAccess: false }) : listed;

  const report = reportOf({
    before: Array.isArray(bySam) ? original : bySam.deployment,
    result: surveyOf(result),
    taken,
    left,
    roles,
    notInferring: 'why' in inferring ? inferring.why : undefined,
    usedMacro: listingEdits(draft.value, macroName).length === 0,
    takesOver,
  });
  return { draft: result.draft, report };
}

/** `taken` includes the earlier rewrites, and `roles` are those that were looked at last. */
function rewriteParts<Text extends Draft<Text>>(
  start: Stage<Text>,
  basis: Baseline,
): ChosenRewrites<Text> & { roles: Part[] } {
  const grants = chooseRewrites(start, grantParts(surveyOf(start), basis.infers), basis);
  const earlier = [...basis.earlier, ...grants.taken];
  // A role can be left to the macro once its policies have gone.
  const emptied = basis.infers ? roleParts(surveyOf(grants.stage)) : [];
  const roles = chooseRewrites(grants.stage, emptied, { ...basis, earlier });

  const taken = [...earlier, ...roles.taken];
  const left = new Map([...grants.left, ...roles.left]);
  // What went may have been an anchor's last alias, which a draft without a text cannot tell.
  const mayBeFreed =
    !(start.draft instanceof ValueDraft) &&
    taken.length > basis.earlier.length &&
    [...left.values()].includes(CANNOT_BE_WRITTEN);
  if (mayBeFreed) return rewriteParts(roles.stage, { ...basis, earlier: taken });
  return { stage: roles.stage, taken, left, roles: emptied };
}

const surveyOf = <Text extends Draft<Text>>({ draft, deployment }: Stage<Text>) =>
  new Survey(draft.value, deployment, (path) => draft.isShared(path));

/** With `keepsSamIds`, the queue and topic policies that SAM deployed for connectors keep their logical IDs. */
function listMacro<Text extends Draft<Text>>(
  given: Stage<Text>,
  macroName: string,
  keepsSamIds: boolean,
  trials: Trials,
) {
  const edits = listingEdits(given.draft.value, macroName);
  if (edits.length === 0) return given;

  const option = keepsSamIds ? [optionEdit(given.draft.value, [], 'KeepSamLogicalIds', true)] : [];
  return trials.stageOf(given.draft.edited(edits)?.edited(option));
}

/** Turns `Infer` on, and off again for each resource at which the macro would then fail, warn or change the stack. */
function turnOnInfer<Text extends Draft<Text>>(start: Stage<Text>, trials: Trials): Stage<Text> | Objection {
  const template = start.draft.value;
  const exempt = new Set(misleadingResources(surveyOf(start)));

  for (;;) {
    const edits = [
      optionEdit(template, [], 'Infer', true),
      ...[...exempt].map((id) => optionEdit(template, ['Resources', id], 'Infer', false)),
    ];
    const result = trials.judged(start.draft.edited(edits), start.deployment, intentOf([], true));
    if (Array.isArray(result) ? result[0]?.why === NO_ROOM : isCrowding(result.deployment, start.deployment)) {
      return { why: `its policies would leave too little room below ${STACK_QUOTA} resources` };
    }
    if (!Array.isArray(result)) {
      return result.deployment.source.options.Infer
        ? result
        : { why: "the macro's call overrides the template's Metadata" };
    }

    const places = result.flatMap(({ paths = [], grants = [] }) => [
      ...paths,
      ...grants.flatMap(({ connection }) => connection.uses.map(({ resource }) => placeOf(resource))),
    ]);
    const ids = places.flatMap(([section, id]) => (section === 'Resources' ? [String(id)] : []));
    const more = ids.filter((id) => !exempt.has(id) && isObject(valueAt(template, ['Resources', id])));
    if (more.length === 0) return result[0] as Objection;
    for (const id of more) exempt.add(id);
  }
}
