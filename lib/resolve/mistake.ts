import type { DiagnosticCode } from '../support/diagnostics/codes';
import type { Origin } from '../support/diagnostics/diagnostic';
import type { Reporter } from '../support/diagnostics/reporter';

/** Why a step that connectors and uses share has no result. A connector reports it; a use quotes its `cause`. */
export interface Mistake {
  code: DiagnosticCode;
  origin: Origin;
  /** A clause, such as `the Name of the queue is not known`. */
  cause: string;
  /** What to write in a connector. */
  fix: string;
}

export const mistake = (code: DiagnosticCode, origin: Origin, cause: string, fix: string): Mistake => ({
  code,
  origin,
  cause,
  fix,
});

export const sentenceOf = (clause: string): string => `${clause.charAt(0).toUpperCase()}${clause.slice(1)}.`;

export function reportMistake({ code, origin, cause, fix }: Mistake, reporter: Reporter): undefined {
  return reporter.report(code, origin, sentenceOf(cause), fix);
}
