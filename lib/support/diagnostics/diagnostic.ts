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
  /** A warning about a stack that may well work, and that the first release passed. `FailOnWarnings` passes it too. */
  advisory?: true;
  /** What was found. */
  message: string;
  /** What to write instead. */
  fix: string;
}

export const WHOLE_TEMPLATE: Origin = { path: [] };

export const inside = (parent: Origin, key: string | number): Origin => new Step(parent, key);

/** Every connector has several origins, and few are ever reported, so the path is put together only when asked for. */
class Step implements Origin {
  constructor(
    private readonly parent: Origin,
    private readonly key: string | number,
  ) {}

  get connector(): string | undefined {
    return this.parent.connector;
  }

  get path(): Path {
    return [...this.parent.path, this.key];
  }
}

export function diagnostic(code: DiagnosticCode, origin: Origin, message: string, fix: string): Diagnostic {
  const { connector, path } = origin;
  return { code, severity: SEVERITIES[code], ...(connector !== undefined && { connector }), path, message, fix };
}
