/**
 * Each trial transforms the whole template, so all parts are tried at once. The judge's objections say which parts are
 * to blame, and only those go on to their next rewrite. Where an objection fits several parts, they are halved.
 */

import { isInferred } from '../../resolve/grants/grant';
import type { NonEmpty } from '../../support/collections';
import { append, uniqueBy } from '../../support/collections';
import { actionCovers } from '../../support/wildcards';
import type { Draft } from '../edit/edits';
import type { Intent, Objection } from '../edit/judge';
import type { Deployment } from '../iam/deployment';
import type { Right } from '../iam/rights';
import type { Part, Rewrite } from './part';
import { rewriteEdits } from './removals';
import type { Stage } from './trials';
import { NO_ROOM, type Trials } from './trials';

export interface Taken {
  part: Part;
  rewrite: Rewrite;
}

export interface ChosenRewrites<Text> {
  stage: Stage<Text>;
  taken: Taken[];
  /** Why each other part stays, by its key. */
  left: Map<string, string>;
}

/** What a trial has to be held against. */
export interface Baseline {
  trials: Trials;
  original: Deployment;
  /** The rewrites that the start holds already. */
  earlier: Taken[];
  infers: boolean;
}

interface Candidate {
  part: Part;
  /** The first is on trial. */
  rewrites: Rewrite[];
  objections: Objection[];
}

/** Halving stops after this many trials, or after more of them where a small template makes them cheap. */
const MIN_TRIALS = 10;
const RESOURCES_ON_TRIAL = 2500;

const takenOf = ({ part, rewrites }: Candidate): Taken => ({ part, rewrite: rewrites[0] as Rewrite });

const isOfOutsideRole = ({ grantee }: Right) => grantee.type === 'role' && !grantee.role.resource;

export function intentOf(taken: Taken[], infers: boolean): Intent {
  const keysOf = (some: Taken[]) => new Set(some.flatMap(({ part }) => part.rights.map(({ key }) => key)));
  const narrowed = keysOf(taken.filter(({ rewrite }) => rewrite.narrows));
  const exact = keysOf(taken.filter(({ rewrite }) => !rewrite.narrows));

  return {
    mayLose: ({ key }) => narrowed.has(key) && !exact.has(key),
    mayGain: (right, after) =>
      infers && !isOfOutsideRole(right) && after.causesOf(right).some(({ grant }) => isInferred(grant)),
    keeps: taken.flatMap(({ rewrite }) => rewrite.keeps ?? []),
  };
}

/** Takes for each part its first rewrite that stands together with those of the others. */
export function chooseRewrites<Text extends Draft<Text>>(
  start: Stage<Text>,
  parts: Part[],
  basis: Baseline,
): ChosenRewrites<Text> {
  const { trials, original, earlier, infers } = basis;
  const choice: ChosenRewrites<Text> = { stage: start, taken: [], left: new Map() };
  const onTrial = new Set<Candidate>();
  for (const part of parts) {
    if (typeof part.proposal === 'string') choice.left.set(part.key, part.proposal);
    else onTrial.add({ part, rewrites: [...part.proposal], objections: [] });
  }

  const leave = (candidate: Candidate) => {
    // A guess that the macro refuses says less about the part than one that comes close.
    const closest = candidate.objections.find(({ isRefusal }) => !isRefusal) ?? candidate.objections.at(-1);
    choice.left.set(candidate.part.key, closest?.why ?? '');
    onTrial.delete(candidate);
  };
  const setAside: { group: Candidate[]; objection: Objection }[] = [];
  const maxTrials = Math.max(MIN_TRIALS, RESOURCES_ON_TRIAL / original.context.stack.size);

  for (let count = 1; onTrial.size > 0; count++) {
    const tried = [...choice.taken, ...[...onTrial].map(takenOf)].sort(
      (a, b) => parts.indexOf(a.part) - parts.indexOf(b.part),
    );
    const { edits, connectors } = rewriteEdits(
      tried.map(({ rewrite }) => rewrite),
      start.draft.value,
      start.deployment,
    );
    const result = trials.judged(start.draft.edited(edits), original, intentOf([...earlier, ...tried], infers));

    if (!Array.isArray(result)) {
      Object.assign(choice, { stage: result, taken: tried });
      onTrial.clear();
    } else {
      const suspectsOf = suspectFinder([...onTrial], connectors);
      const blamed = new Set<Candidate>();
      const charges = result.map((objection) => ({ objection, ...suspectsOf(objection) }));

      for (const { objection, suspects, isCertain } of charges.sort(
        (a, b) => Number(b.isCertain) - Number(a.isCertain),
      )) {
        // What one part did wrong may well be the cause of a vaguer objection too.
        if (!isCertain && suspects.some((each) => blamed.has(each))) continue;

        const isHalved = !isCertain && count < maxTrials;
        const group = suspects.slice(isHalved ? suspects.length >> 1 : 0).filter((each) => !blamed.has(each));
        for (const each of suspects) blamed.add(each);
        if (isHalved) setAside.push({ group, objection });

        for (const candidate of group) {
          if (isHalved) {
            onTrial.delete(candidate);
            continue;
          }
          candidate.objections.push(objection);
          candidate.rewrites.shift();
          if (candidate.rewrites.length === 0 || !isCertain || objection.why === NO_ROOM) leave(candidate);
        }
      }
    }

    if (onTrial.size > 0 || count >= maxTrials) continue;
    // The halves of unrelated objections can go on trial together.
    const next = uniqueBy(setAside.toReversed(), ({ objection }) => objection.why);
    for (const entry of next) {
      setAside.splice(setAside.indexOf(entry), 1);
      for (const candidate of entry.group) onTrial.add(candidate);
    }
  }

  for (const { group, objection } of setAside) {
    for (const { part } of group) choice.left.set(part.key, `tried together with other grants, ${objection.why}`);
  }
  return choice;
}

/** `connectors` has, by the name that the macro gives each new connector, the rewrites that it comes from. */
function suspectFinder(candidates: Candidate[], connectors: Map<string, Rewrite[]>) {
  const byRewrite = new Map(candidates.map((each) => [each.rewrites[0], each]));
  const byRight = new Map<string, NonEmpty<Candidate>>();
  const byResource = new Map<string, NonEmpty<Candidate>>();
  for (const candidate of candidates) {
    const { part, rewrite } = takenOf(candidate);
    for (const { key } of [...part.rights, ...(rewrite.keeps ?? [])]) append(byRight, key, candidate);
    for (const id of resourcesTouchedBy(part, rewrite)) append(byResource, id, candidate);
  }
  const ofConnector = (name: string) => connectors.get(name)?.flatMap((rewrite) => byRewrite.get(rewrite) ?? []) ?? [];

  return ({ lost = [], gained, grants = [], paths = [], wait, why }: Objection) => {
    const losing = lost.flatMap(({ key }) => byRight.get(key) ?? []);
    const granting = [
      ...grants.flatMap(({ connection }) => ofConnector(connection.cause.name)),
      ...paths.flatMap(([, id, key, name]) => (key === 'Connectors' ? ofConnector(`${id}${name}`) : [])),
    ];
    const withAction = granting.filter(({ part }) =>
      part.rights.some(({ action }) => actionCovers(action, gained?.action ?? '')),
    );
    const nearby = paths.flatMap(([, id]) => byResource.get(String(id)) ?? []);

    const precise = [losing, withAction, why === NO_ROOM || wait ? granting : []].find(({ length }) => length > 0);
    const suspects = [...new Set(precise ?? [granting, nearby].find(({ length }) => length > 0) ?? candidates)];
    return { suspects, isCertain: !!precise || suspects.length === 1 };
  };
}

function resourcesTouchedBy({ path, rights }: Part, { connectors }: Rewrite): Set<string> {
  const attached = rights.flatMap(({ attachment }) => attachment?.resource ?? []);
  return new Set([
    String(path[1]),
    ...attached.flatMap(({ id, owner }) => [id, owner?.id ?? id]),
    ...connectors.flatMap(({ source, destination }) => [source, String(destination.Id)]),
  ]);
}
