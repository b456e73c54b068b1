import type { GivenDocuments, OutOfReach } from '../../read/documents/documents';
import type { Diagnostic } from '../../support/diagnostics/diagnostic';
import { diagnostic, WHOLE_TEMPLATE } from '../../support/diagnostics/diagnostic';
import { quote } from '../../support/diagnostics/wording';
import type { Json, Path } from '../../support/json';
import { LimitExceeded } from '../../support/limits';
import { DEFAULT_MACRO_NAME, runsAfterLanguageExtensions } from '../macro-call';
import type { Settings } from '../settings';
import type { ExpandedTemplate, PlacedDiagnostic } from './expand-template';
import { expandTemplate, unexpanded } from './expand-template';
import type { UnreadInclude } from './read-includes';
import { INCLUDE } from './read-includes';

export interface MacroView extends ExpandedTemplate {
  /** The location of each include, given or not. */
  includes: string[];
}

/** The template as it reaches the macro, with a warning for each part that cannot be worked out offline. */
export function asMacroSees(template: Json, settings: Settings): MacroView {
  const { parameters, region, accountId, macroName = DEFAULT_MACRO_NAME } = settings;
  const files = settings.includes ?? settings.documents;
  const includes = new Set<string>();

  try {
    const expansion = expandTemplate(template, {
      parameterValues: parameters,
      region,
      accountId,
      extendsLanguage: (whole) => runsAfterLanguageExtensions(whole, macroName),
      snippetAt(location) {
        includes.add(location);
        const file = files?.get(location);
        return file && 'value' in file ? file.value : undefined;
      },
    });
    const diagnostics = [...expansion.diagnostics, ...warnOfUnread(expansion, files)];
    return { ...expansion, diagnostics, includes: [...includes] };
  } catch (error) {
    if (!(error instanceof LimitExceeded)) throw error;
    const tooLarge = diagnostic('limit-exceeded', WHOLE_TEMPLATE, error.message, 'Split the template, or simplify it.');
    return { ...unexpanded({ Resources: {} }), diagnostics: [tooLarge], includes: [] };
  }
}

const NOT_GIVEN: OutOfReach = { cause: 'it was not given', fix: 'Pass it in the setting documents.' };
const NOT_LOCATED: OutOfReach = {
  cause: 'its Location is not known offline',
  fix: 'Give the values that it depends on, with -p, --region or --account.',
};
const NO_MAP: OutOfReach = {
  cause: 'it holds no map to join the keys beside it',
  fix: 'Make it a map, or give the include a key of its own.',
};

/** The diagnostics that a resource out of sight would explain. */
const ABOUT_UNKNOWN_NAMES = ['unknown-resource', 'undeclared-name'];

/** Outputs, for one, have no say in who gets access. */
const bearsOnAccess = ([section]: Path) => section === undefined || section === 'Resources' || section === 'Globals';
const mayHoldResources = (holder: Path) => holder.length === 0 || (holder.length === 1 && holder[0] === 'Resources');

function warnOfUnread(expansion: ExpandedTemplate, files: GivenDocuments | undefined): PlacedDiagnostic[] {
  const includes = expansion.unreadIncludes
    .filter(({ path }) => bearsOnAccess(path))
    .map((include) => {
      const { cause, fix } = whyUnread(include, files);
      const message = `The file that ${INCLUDE} names is not checked, because ${cause}.`;
      return diagnostic('unread-include', { path: [...include.path, include.key] }, message, fix);
    });

  const loops = expansion.unexpandedLoops
    .filter(({ path, document }) => document !== undefined || bearsOnAccess(path))
    .map(({ cause, fix, ...place }) => {
      const message = `The loop ${quote(place.path.at(-1))} is not expanded, because ${cause}.`;
      return { ...diagnostic('unread-include', place, message, fix), ...place };
    });
  return [...includes, ...loops];
}

function whyUnread({ location, isMisshapen }: UnreadInclude, files: GivenDocuments | undefined): OutOfReach {
  if (location === undefined) return NOT_LOCATED;
  if (isMisshapen) return NO_MAP;
  const file = files?.get(location);
  return file && 'cause' in file ? file : NOT_GIVEN;
}

/** Where the command sees less than the macro will, a diagnostic that follows from this says so. */
export function withUnreadCause(found: Diagnostic, { unreadIncludes, unexpandedLoops }: ExpandedTemplate): Diagnostic {
  if (found.code === 'unexpanded-loop') {
    const loop = unexpandedLoops.find(({ path }) => path.includes(found.path.at(-1) ?? ''));
    return loop ? { ...found, message: `A connector stands in a loop, and ${loop.cause}.`, fix: loop.fix } : found;
  }
  if (!ABOUT_UNKNOWN_NAMES.includes(found.code)) return found;

  const hasInclude = unreadIncludes.some(({ path }) => mayHoldResources(path));
  const hasLoop = unexpandedLoops.some(({ path }) => path[0] === 'Resources' && String(path[1]).startsWith('Fn::'));
  if (!hasInclude && !hasLoop) return found;

  const part = hasInclude ? `an ${INCLUDE} that could not be read` : 'an Fn::ForEach that could not be expanded';
  const fix = `If it does, follow the warning unread-include. If not: ${found.fix}`;
  return { ...found, message: `${found.message} It may come from ${part} offline.`, fix };
}
