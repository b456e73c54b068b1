import type { Context } from '../read/context';
import { guardHolds } from '../read/template/evaluate-condition';
import type { Guard } from '../support/conditions/guard';
import type { Diagnostic } from '../support/diagnostics/diagnostic';
import type { Reporter } from '../support/diagnostics/reporter';

export const markAdvisory = (warning: Diagnostic): Diagnostic => Object.assign(warning, { advisory: true as const });

export const isAdvisory = (diagnostic: Diagnostic): boolean => !!diagnostic.advisory;

/** A fault that lies under a condition that is false does no harm to this deployment. */
export function warnUnder(
  guard: Guard,
  context: Pick<Context, 'fragment' | 'reporter' | 'texts'>,
  ...warning: Parameters<Reporter['report']>
): void {
  if (guardHolds(guard, context) === false) reportAdvisory(context.reporter, ...warning);
  else context.reporter.report(...warning);
}

export function reportAdvisory(reporter: Reporter, ...warning: Parameters<Reporter['report']>): void {
  const known = reporter.diagnostics.length;
  reporter.report(...warning);
  for (const added of reporter.diagnostics.slice(known)) markAdvisory(added);
}
