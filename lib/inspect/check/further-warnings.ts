import { checkTemplateSize } from '../../emit/quotas/template-size';
import type { Context } from '../../read/context';
import type { Diagnostic } from '../../support/diagnostics/diagnostic';
import { Reporter } from '../../support/diagnostics/reporter';
import type { Inspection } from '../inspect-template';
import { DEFAULT_MACRO_NAME } from '../macro-call';
import { buriedConnectors } from './buried-connectors';
import { missingTransforms } from './missing-transforms';
import { namesForArns } from './names-for-arns';

/** What only `check` looks for: faults that the macro cannot see, or has no time to look for. */
export function furtherWarnings(inspection: Inspection, macroName = DEFAULT_MACRO_NAME): Diagnostic[] {
  const { analysis, counts } = inspection;
  if (!analysis) return [];

  const isUntouched = counts.connectors === 0 && counts.generated === 0;
  const warnings = [
    ...missingTransforms(inspection, macroName),
    ...buriedConnectors(analysis.context),
    ...namesForArns(analysis.context),
    ...(isUntouched ? tooManyResources(analysis.context) : []),
  ];
  return warnings.filter(inspection.isShown);
}

/** The macro counts only where it adds something. */
function tooManyResources(context: Context): Diagnostic[] {
  const reporter = new Reporter();
  checkTemplateSize({}, 0, { ...context, reporter });
  return reporter.diagnostics.map((each) => ({ ...each, fix: 'Split the stack.' }));
}
