import { shorten } from '../../lib/support/diagnostics/wording';
import type { Finding } from '../finding';
import { writeMessage } from '../write-output';
import { asText, type Paint, painterFor, plain } from './terminal';

/** A minified template is one long line, of which this much is shown. */
const EXCERPT_WIDTH = 120;
const MAX_SHOWN = 100;

export function printFindings(findings: Finding[]): void {
  if (findings.length === 0) return;
  const paint = painterFor(process.stderr);
  const lines = findings.slice(0, MAX_SHOWN).flatMap((finding) => linesOf(finding, paint));
  if (findings.length > MAX_SHOWN)
    lines.push(`${findings.length - MAX_SHOWN} more left out: connector-macro check --format json lists them all.`);
  writeMessage(asText(lines));
}

function linesOf(
  { file, line, column, lineText, severity, code, connector, message, fix }: Finding,
  paint: Paint,
): string[] {
  const start = lineText.length > EXCERPT_WIDTH ? Math.max(0, column - 1 - EXCERPT_WIDTH / 3) : 0;
  const show = (end: number) => plain(lineText.slice(start, end).replaceAll('\t', ' '));
  const colour = severity === 'error' ? 'red' : 'yellow';
  const gutter = ' '.repeat(String(line).length);
  const subject = connector ? `${shorten(connector, 255)}: ` : '';
  return [
    `${paint('bold', `${plain(file)}:${line}:${column}:`)} ${paint(colour, severity)} [${code}] ${plain(shorten(subject + message, 1000))}`,
    `  ${paint('dim', `${line} |`)} ${show(start + EXCERPT_WIDTH)}`,
    `  ${paint('dim', `${gutter} |`)} ${' '.repeat(show(column - 1).length)}${paint(colour, '^')}`,
    `  fix: ${plain(shorten(fix, 2000))}`,
  ];
}
