import { TextDraft } from '../documents/edit/text-draft';
import type { Catalog } from '../lib/catalog/catalog';
import { isOnlyAdvice } from '../lib/emit/quotas/template-size';
import { furtherWarnings } from '../lib/inspect/check/further-warnings';
import { checkAccess } from '../lib/inspect/check/missing-access';
import { unreadStacks } from '../lib/inspect/check/out-of-sight';
import type { WrittenAt } from '../lib/inspect/expand/moves';
import { isInferred } from '../lib/resolve/grants/grant';
import { remember } from '../lib/support/collections';
import { type Finding, inOrder } from './finding';
import { type InputFile, type InspectedFile, inspectFile } from './load';
import type { CommandSettings } from './options';

export interface Checked {
  findings: Finding[];
  passes: boolean;
  connectors: number;
  /** Those of the connectors that SAM turns into policies, as the macro is not listed. */
  leftToSam: number;
  madeRoles: number;
  inferredGrants: number;
  /** A sentence for each part that was not checked. */
  unchecked: string[];
}

/** These are about hand-written IAM or about what the command cannot see, and the macro would pass such a template. */
const NEVER_FAILING = ['missing-access', 'unread-include', 'unread-policy'];

export const unreadable = (findings: Finding[]): Checked => ({
  findings,
  passes: false,
  connectors: 0,
  leftToSam: 0,
  madeRoles: 0,
  inferredGrants: 0,
  unchecked: [],
});

export function checkFile(input: InputFile, settings: CommandSettings, catalog: Catalog): Checked {
  const inspected = inspectFile(input, settings, catalog);
  const { template, analysis, counts, isLeftToSam } = inspected;
  const { advice, skipped } = checkAccess({ ...inspected, isShared: sharedPlacesIn(inspected) });
  const further = inspected.locate([
    ...furtherWarnings(inspected, settings.macroName),
    ...advice.map(({ warning }) => warning),
  ]);
  const findings = inOrder([...inspected.findings, ...further]);

  const failsOnWarning = analysis?.context.options.FailOnWarnings && findings.some(isFaultOfTemplate);
  return {
    findings,
    passes: !!template && !failsOnWarning,
    connectors: counts.connectors,
    leftToSam: isLeftToSam ? counts.connectors : 0,
    madeRoles: analysis?.plan?.madeRoles.length ?? 0,
    inferredGrants: analysis?.plan?.grants.filter(isInferred).length ?? 0,
    unchecked: [unreadStacks(inspected.expanded), skipped].filter((each) => each !== undefined),
  };
}

/** A file is parsed again only if it may have an anchor, and as a snippet, since it may be an included one. */
function sharedPlacesIn({ fileOf }: InspectedFile): (place: WrittenAt) => boolean {
  const drafts = new Map<string, TextDraft>();
  return (place) => {
    const { text, format } = fileOf(place).document;
    return (
      format === 'yaml' &&
      text.includes('&') &&
      remember(drafts, text, () => new TextDraft(text, 'utf-8', true)).isShared(place.path)
    );
  };
}

const isFaultOfTemplate = (finding: Finding) =>
  !isOnlyAdvice(finding) && !finding.advisory && !NEVER_FAILING.includes(finding.code);
