import { findKeyUses } from '../../emit/key-policies/service-key-access';
import type { Context } from '../../read/context';
import { quietContext } from '../../read/context';
import type { Grant } from '../../resolve/grants/grant';
import { GrantBudget } from '../../resolve/grants/grant-budget';
import { groupBy } from '../../support/collections';
import type { Diagnostic } from '../../support/diagnostics/diagnostic';
import { diagnostic } from '../../support/diagnostics/diagnostic';
import type { Edit } from '../edit/edits';
import { DEFAULT_MACRO_NAME } from '../macro-call';
import { describeGaps } from './describe-gaps';
import { fixesFor } from './fixes';
import { needsOf } from './gaps';
import { whatMayHidePolicies } from './out-of-sight';
import type { Gap } from './requirements';
import { deploymentOf, type Subject, UNUSABLE_KEY_CODES } from './trials';

/** A warning, and the edits that its fix puts into words. There are none where the fix is left to the reader. */
export interface Advice {
  warning: Diagnostic;
  /** Their paths lead into the template with its includes read and its loops expanded. */
  edits: Edit[];
}

/** `skipped` is a sentence that says why nothing was looked for. */
export function checkAccess(subject: Subject): { advice: Advice[]; skipped?: string } {
  const { expanded, analysis, settings, isShown } = subject;
  const skippedSince = (cause: string) => ({
    advice: [],
    skipped: `Missing access was not looked for, since ${cause}.`,
  });
  const hiding = whatMayHidePolicies(expanded, settings.macroName ?? DEFAULT_MACRO_NAME);
  if (hiding) return skippedSince(`${hiding} may add policies`);

  const before = deploymentOf(subject);
  if (!analysis || !before) return { advice: [] };

  const { needed, gaps, isOverLimit } = needsOf(before);
  if (isOverLimit) return skippedSince('the uses come to more grants than one run may hold');

  const byGrant = groupBy(
    gaps.filter((gap) => isShown(warningAt(gap, '', ''))),
    ({ grant }) => grant,
  );
  const byCause = [...byGrant.values()].flatMap((ofGrant) => [
    ...groupBy(ofGrant, ({ about, obstacle }) => obstacle?.policy ?? about === 'trust').values(),
  ]);
  const forPolicies = fixesFor(byCause, subject, before).map(({ gaps: same, words, edits }) => ({
    warning: warningAt(same[0], describeGaps(same, before.source), words),
    edits,
  }));
  const forKeys = findUnusableKeys(needed, before.plan.grants, before.source).filter(isShown);
  return { advice: [...forPolicies, ...forKeys.map((warning) => ({ warning, edits: [] }))] };
}

/** A warning for each use that the template's IAM, SAM's and the connectors' together certainly do not allow. */
export const findMissingAccess = (subject: Subject): Diagnostic[] =>
  checkAccess(subject).advice.map(({ warning }) => warning);

const warningAt = ({ grant }: Gap, message: string, fix: string) =>
  diagnostic('missing-access', grant.connection.cause.origin, message, fix);

const pushOf = (grant: Grant) => grant.to === 'service' && `${grant.pair.service} ${grant.target.identity}`;

/** Pushes that no policy can allow, because of the target's key. The macro itself warns of those that it grants. */
function findUnusableKeys(needed: Grant[], granted: Grant[], compiled: Context): Diagnostic[] {
  const context = quietContext(compiled);
  const known = new Set(granted.map(pushOf));
  const others = needed.filter((grant) => !known.has(pushOf(grant)));
  findKeyUses(others, new GrantBudget(), context);

  return context.reporter.diagnostics
    .filter(({ code }) => UNUSABLE_KEY_CODES.includes(code))
    .map(({ path, message, fix }) => diagnostic('missing-access', { path }, message, fix));
}
