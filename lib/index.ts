export type { CustomProfiles } from './catalog/custom/extend-catalog';
export type { EndDescription, GrantDescription, StatementDescription } from './describe/description';
export type { DiagnosticCode } from './diagnostics/codes';
export type { Diagnostic } from './diagnostics/diagnostic';
export { formatDiagnostic } from './diagnostics/wording';
export type { Json, JsonObject } from './json';
export { type TransformResult, type TransformSettings, transform } from './transform';
