import type { Path } from '../json';
import { type DiagnosticCode, SEVERITIES } from './codes';

/** The place in the template that a diagnostic is about. */
export interface Origin {
  connector?: string;
  path: Path;
}

export interface Diagnostic extends Origin {
  code: DiagnosticCode;
  severity: 'error' | 'warning';
  /** What was found. */
  message: string;
  /** What to write instead. */
  fix: string;
}

export const WHOLE_TEMPLATE: Origin = { path: [] };

export function inside({ connector, path }: Origin, ...keys: Path): Origin {
  return { connector, path: [...path, ...keys] };
}

export function diagnostic(code: DiagnosticCode, origin: Origin, message: string, fix: string): Diagnostic {
  const { connector, path } = origin;
  return { code, severity: SEVERITIES[code], ...(connector !== undefined && { connector }), path, message, fix };
}
