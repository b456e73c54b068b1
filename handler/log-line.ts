import type { Outcome } from './respond';

/** One line of JSON a call. Messages quote the template, so only their codes are logged. */
export function logLine({ response, diagnostics, counts, fault }: Outcome, milliseconds: number): string {
  const codes: Record<string, number> = {};
  for (const { code } of diagnostics) codes[code] = (codes[code] ?? 0) + 1;
  const { requestId, status } = response;
  const level = status !== 'success' ? 'ERROR' : diagnostics.length > 0 ? 'WARN' : 'INFO';
  const line = { level, requestId, status, ...counts, durationMs: Math.round(milliseconds * 10) / 10, codes, fault };
  return `${JSON.stringify(line)}\n`;
}
