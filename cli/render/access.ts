import type { StatementDescription } from '../../lib';
import { wrapList } from './terminal';

/** The lines that say what a statement allows. */
export function accessLines(
  { actions, resources, constraints }: Omit<StatementDescription, 'reason'>,
  indent: string,
): string[] {
  const labelled = (label: string, items: string[]) =>
    wrapList(items, '').map((line, index) => indent + (index === 0 ? label : '').padEnd(6) + line);
  return [...labelled('allow', actions), ...labelled('on', resources), ...labelled('if', constraints)];
}
