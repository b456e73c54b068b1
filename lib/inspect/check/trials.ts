/** Applies proposals to copies of the template, and has each judged. */

import type { Catalog } from '../../catalog/catalog';
import { STACK_QUOTA } from '../../emit/quotas/template-size';
import type { Grant } from '../../resolve/grants/grant';
import { groupBy, remember, uniqueBy } from '../../support/collections';
import type { DiagnosticCode } from '../../support/diagnostics/codes';
import { isObject, type Json, own, valueAt } from '../../support/json';
import { type Edit, editedValue, pathOf } from '../edit/edits';
import { judge, type Objection, refusalsOf } from '../edit/judge';
import { isLoop } from '../expand/expand-loops';
import type { WrittenAt } from '../expand/moves';
import { Deployment } from '../iam/deployment';
import type { Right } from '../iam/rights';
import { type Inspection, inspectTemplate } from '../inspect-template';
import type { Settings } from '../settings';
import { gapsIn, keyOfGap, needsOf } from './gaps';
import { accessNeededFor, isNeeded, type NeededAccess } from './needed-access';
import type { Proposal } from './proposal';
import { type Gap, gapOf, keyOfUse } from './requirements';

/** A template that has been inspected, with what it takes to inspect a changed one alike. */
export interface Subject extends Inspection {
  settings: Settings;
  /** Whether the text of this place in its file also stands for another, as under a YAML anchor. */
  isShared?(place: WrittenAt): boolean;
}

/** `check` warns of these keys itself, so it is no news that the macro does once it grants the push. */
export const UNUSABLE_KEY_CODES: DiagnosticCode[] = ['aws-managed-key', 'unsupported-key'];

/** A larger template has to be split before any fix is of use. */
const MAX_RESOURCES = 2 * STACK_QUOTA;
export const NO_ROOM = `the stack could pass CloudFormation's ${STACK_QUOTA} resources`;
export const IS_SHARED = 'its place is under a YAML anchor or in a loop, and stands for other resources too';
/** A trial goes through the whole template. This bounds the resources that all trials go through. */
const MAX_WORK = 4000;
/** Kept for statements by hand, of which one trial judges any number. */
const RESERVED_WORK = 2000;

/** The access that a template would deploy. Nothing where it does not transform. */
export function deploymentOf(subject: Subject): Deployment | undefined {
  const { expanded, expandedOutput, settings, analysis } = subject;
  const failsOnWarnings = !expandedOutput && analysis?.context.options.FailOnWarnings;
  return deploy(failsOnWarnings ? inspect(expanded, settings, analysis.context.catalog) : subject, settings);
}

const inspect = (template: Json, settings: Settings, catalog: Catalog) =>
  inspectTemplate(template, { ...settings, options: { ...settings.options, FailOnWarnings: false } }, catalog);

function deploy(inspection: Inspection, settings: Settings): Deployment | undefined {
  // Many fixes together may pass the quota of resources where none does alone, so that is counted for each.
  const diagnostics = inspection.diagnostics.filter(
    ({ code }) => code !== 'resource-count' && !UNUSABLE_KEY_CODES.includes(code),
  );
  return Deployment.of({ ...inspection, diagnostics }, { ...settings, isBySam: inspection.isLeftToSam });
}

export const isTooLargeToTry = ({ context }: Deployment): boolean => context.stack.size > MAX_RESOURCES;

export class FixTrials {
  /** Empty for a proposal that stands. One that was not tried has no entry. */
  readonly objections = new Map<Proposal, Objection[]>();
  private readonly needs = new Map<Proposal, NeededAccess[]>();
  private readonly byUse: Map<string, Grant[]>;
  private work = 0;

  constructor(
    private readonly subject: Subject,
    private readonly before: Deployment,
  ) {
    this.byUse = groupBy(needsOf(before).needed, keyOfUse);
  }

  stands = (proposal: Proposal): boolean => this.objections.get(proposal)?.length === 0;

  /** Goes down each list until one of its proposals stands, or the work is spent. */
  run(lists: Proposal[][]): void {
    const room = STACK_QUOTA - this.before.context.stack.size;
    for (const each of lists.flat()) {
      if (room >= 0 && mostAddedBy(each) > room) this.objections.set(each, [{ why: NO_ROOM }]);
      else if (each.edits.some((edit) => this.reachesOthers(edit))) this.objections.set(each, [{ why: IS_SHARED }]);
    }

    this.runWithin(MAX_WORK, lists);
    const left = lists.filter((list) => !list.some(this.stands));
    this.runWithin(
      this.work + RESERVED_WORK,
      left.map((list) => list.filter(({ form }) => form === 'by-hand')),
    );
  }

  /** The trials edit values, which do not show that two places are one piece of text. */
  private reachesOthers(edit: Edit): boolean {
    const { sourceOf, isShared, expanded } = this.subject;
    const path = 'into' in edit ? [...edit.into, edit.index] : pathOf(edit);
    const isInResource = path[0] === 'Resources' && valueAt(expanded, path.slice(0, 2)) !== undefined;
    const place = sourceOf(path);
    return (isInResource && place.path.some((key) => isLoop(String(key)))) || !!isShared?.(place);
  }

  private runWithin(limit: number, lists: Proposal[][]): void {
    while (this.work < limit) {
      const open = lists.filter((list) => !list.some(this.stands));
      const next = new Set(open.flatMap((list) => list.find((each) => !this.objections.has(each)) ?? []));
      if (next.size === 0) return;

      const queue = batchesOf([...next], this.before);
      for (let batch = queue.shift(); batch && this.work < limit; batch = queue.shift())
        queue.unshift(...this.tryAll(batch));
    }
  }

  /** Gives each proposal its verdict, or returns it in a batch to try again. */
  private tryAll(batch: Proposal[]): Proposal[][] {
    this.work += this.before.context.stack.size;
    const { objections, blamed } = this.judgeAll(batch);
    for (const [proposal, why] of blamed) this.objections.set(proposal, [{ why }]);

    const others = batch.filter((each) => !blamed.has(each));
    if (objections.length === 0 || batch.length === 1) {
      for (const proposal of others) this.objections.set(proposal, objections);
      return [];
    }
    const half = blamed.size > 0 ? others.length : Math.ceil(others.length / 2);
    return [others.slice(0, half), others.slice(half)].filter(({ length }) => length > 0);
  }

  private judgeAll(batch: Proposal[]): { objections: Objection[]; blamed: Map<Proposal, string> } {
    const { before } = this;
    const { expanded, settings } = this.subject;
    const blamed = new Map<Proposal, string>();

    const edited = editedValue(expanded, combined(batch.flatMap(({ edits }) => edits)));
    const inspection = inspect(edited, settings, before.source.catalog);
    const after = deploy(inspection, settings);
    if (!after) return { objections: [...refusalsOf(inspection), { why: 'the macro would refuse it' }], blamed };

    const byCause = new Map(batch.flatMap((proposal) => proposal.causes.map((cause) => [cause, proposal])));
    const byAction = groupBy(
      batch
        .filter(({ form }) => form === 'by-hand')
        .flatMap((each) => this.needsOf(each))
        .flatMap((need) => need.actions.map((action) => ({ action, need }))),
      ({ action }) => action,
    );
    const boundaries = batch.flatMap(({ gaps }) => gaps.filter(({ obstacle }) => obstacle?.why === 'boundary'));

    // What one connector gives in excess must not pass because another's use needs it.
    const mayGain = (right: Right) => {
      const authors = after
        .causesOf(right)
        .flatMap(({ grant }) => causesOf(grant).flatMap((cause) => byCause.get(cause) ?? []));
      if (authors.length === 0) {
        const needs = byAction.get(right.action)?.map(({ need }) => need) ?? [];
        return isNeeded(right, needs, after) || boundaries.some((gap) => isInBoundary(right, gap));
      }
      const excessive = authors.filter((author) => !isNeeded(right, this.needsOf(author), after));
      for (const author of excessive) blamed.set(author, `it would also allow ${right.action}`);
      return excessive.length === 0;
    };

    // Listing the macro would also bring the keys of SAM's connectors, which no gap asks for.
    const mayBring = (right: Right) => !right.action.startsWith('kms:') || mayGain(right);
    const mayChange = batch.flatMap(({ changes }) => changes ?? []);
    const objections = judge(before, after, { mayLose: () => false, mayGain, mayBring, mayChange }).filter(
      (objection) => !boundaries.some((gap) => isAboutBoundary(objection, gap)),
    );
    if (objections.length > 0) return { objections, blamed };

    const left = new Set(gapsIn(after).map((gap) => keyOfGap(gap, after)));
    const isOpen = (gap: Gap) => left.has(keyOfGap(gap, before)) && gapOf(gap, after.evaluator());
    for (const each of batch) if (each.gaps.some(isOpen)) blamed.set(each, 'it would not give the access');
    return { objections, blamed };
  }

  private needsOf(proposal: Proposal): NeededAccess[] {
    const grantsBeside = (grant: Grant) => this.byUse.get(keyOfUse(grant)) ?? [grant];
    return remember(this.needs, proposal, () => accessNeededFor(proposal.gaps, grantsBeside, this.before.source));
  }
}

/** The macro writes no more than one policy or permission for a gap. */
const mostAddedBy = ({ form, gaps, edits }: Proposal) =>
  form === 'by-hand' ? edits.filter((edit) => pathOf(edit).length === 2).length : gaps.length;

function causesOf({ connection: { cause, uses } }: Grant): string[] {
  return cause.kind === 'connector' ? [cause.name] : uses.map(({ resource }) => (resource.owner ?? resource).id);
}

/** A managed policy that serves only as a boundary gives nobody anything. */
const isInBoundary = ({ attachment, policy }: Right, { obstacle }: Gap) =>
  !attachment && policy.holder.id === obstacle?.policy.statements[0]?.path[1];

/** The judge cannot compare a boundary. That is meant for this role, and counts against the edit for any other. */
const isAboutBoundary = ({ why, paths }: Objection, { obstacle }: Gap) =>
  !!obstacle && why.startsWith(`the ${obstacle.policy.via} of `) && paths?.[0]?.[1] === obstacle.policy.holder.id;

/** Proposals share a trial only if none can do another's work, and so hide that it does not. */
function batchesOf(proposals: Proposal[], { scope }: Deployment): Proposal[][] {
  const claimsOf = ({ form, gaps, causes }: Proposal) => {
    if (form === 'by-hand') return [];
    const ofGaps = gaps.map(({ principal, action, resources, keys = {} }) => {
      const who = 'role' in principal ? principal.role.identity : scope.keyOf([principal.service, keys]);
      // Inference leaves out whatever its role has already.
      return form === 'infer' && 'role' in principal ? who : `${who} ${action} ${scope.keyOf(resources)}`;
    });
    return [...causes, ...ofGaps];
  };

  return [...groupBy(proposals, ({ form }) => form).values()].flatMap((ofForm) => {
    const firstFree = new Map<string, number>();
    const batches = groupBy(ofForm, (proposal) => {
      const claims = claimsOf(proposal);
      const number = Math.max(0, ...claims.map((claim) => firstFree.get(claim) ?? 0));
      for (const claim of claims) firstFree.set(claim, number + 1);
      return number;
    });
    return [...batches.values()];
  });
}

/** The edits of several fixes as one batch. Two that each add `Connectors` to one resource add one map. */
function combined(edits: Edit[]): Edit[] {
  const byPlace = groupBy(edits, (edit) => JSON.stringify('put' in edit ? edit.put : edit));
  return [...byPlace.values()].map((same) => {
    const values = same.flatMap((edit) => ('put' in edit ? [edit.value] : []));
    return values.length > 1 ? { ...same[0], value: values.reduce(merged) } : same[0];
  });
}

function merged(one: Json, other: Json): Json {
  if (Array.isArray(one) && Array.isArray(other)) return uniqueBy([...one, ...other], (item) => JSON.stringify(item));
  if (!isObject(one) || !isObject(other)) return other;

  const entries = Object.entries(other).map(([key, value]) => [key, merged(own(one, key) ?? null, value)]);
  return { ...one, ...Object.fromEntries(entries) };
}
