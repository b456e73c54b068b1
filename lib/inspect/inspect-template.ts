import type { Catalog } from '../catalog/catalog';
import { type Compilation, compile } from '../compile';
import { locationKey } from '../read/documents/document-location';
import { isIgnored } from '../read/template/ignored-warnings';
import type { Diagnostic } from '../support/diagnostics/diagnostic';
import type { Json, JsonObject, Path } from '../support/json';
import { withCauseInFile } from './check/no-template';
import { asMacroSees, withUnreadCause } from './expand/as-macro-sees';
import type { ExpandedTemplate, PlacedDiagnostic } from './expand/expand-template';
import { describeGrants } from './explain/describe-grants';
import type { GrantDescription } from './explain/description';
import { DEFAULT_MACRO_NAME, isCalledInline, macroCallFor } from './macro-call';
import type { Settings } from './settings';

export type { Settings };

export interface Inspection extends Pick<Compilation, 'analysis' | 'counts'>, Pick<ExpandedTemplate, 'sourceOf'> {
  /** The input with its includes read and its loops expanded. */
  expanded: Json;
  /** The template lists SAM's transform and not the macro. */
  isLeftToSam: boolean;
  /** The output, with includes and loops as they were written wherever the macro changed nothing in them. */
  template: JsonObject | undefined;
  /** The output for `expanded`, with every resource written out. */
  expandedOutput: JsonObject | undefined;
  /** Each at the place where its cause was written. */
  diagnostics: PlacedDiagnostic[];
  neededDocuments: string[];
  /** False for a warning that `IgnoreWarnings` hides. */
  isShown(found: Diagnostic): boolean;
  describe(): GrantDescription[];
}

/** Does to a whole template what CloudFormation and the macro would do together. */
export function inspectTemplate(template: Json, settings: Settings, catalog?: Catalog): Inspection {
  const { parameters, region, accountId, options, macroName = DEFAULT_MACRO_NAME, documents } = settings;
  const view = asMacroSees(template, settings);
  const call = macroCallFor(view.template, parameters, macroName);

  const overrides = Object.entries(options ?? {}).filter(([, value]) => value !== undefined);
  const params = { ...call.params, ...Object.fromEntries(overrides) };
  const compilation = compile({ ...call, params, region, accountId, catalog, documents });
  const { fragment, analysis, counts } = compilation;

  // A file may hold resources alone, as one for an include does. Paths start at Resources all the same.
  const isBareFile = !!analysis?.context.fragment.isBare && !isCalledInline(view.template, macroName);
  const sourceOf = (path: Path) => view.sourceOf(isBareFile && path[0] === 'Resources' ? path.slice(1) : path);

  const isShown = (found: Diagnostic) => !analysis || !isIgnored(found, analysis.context);
  const beforeMacro = [...view.diagnostics, ...call.diagnostics].filter(isShown);
  const byMacro = compilation.diagnostics
    .map((each) => withUnreadCause(withCauseInFile(each, view.template), view))
    .map((each) => ({ ...each, ...sourceOf(each.path) }));
  const reachesMacro = beforeMacro.every(({ severity }) => severity === 'warning');
  const output = fragment && reachesMacro ? call.apply(fragment) : undefined;

  return {
    template: output && view.restore(output),
    expandedOutput: output && isBareFile ? { Resources: output } : output,
    diagnostics: [...beforeMacro, ...byMacro],
    analysis,
    counts,
    expanded: view.template,
    isLeftToSam: call.isLeftToSam,
    neededDocuments: [...new Set([...view.includes, ...compilation.neededDocuments.map(locationKey)])],
    sourceOf,
    isShown,
    describe: () => (fragment && analysis?.plan ? describeGrants(analysis.plan, analysis.context) : []),
  };
}
