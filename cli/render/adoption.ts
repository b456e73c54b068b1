import type { Document } from '../../documents/read-document';
import type { ListedAccess, Report } from '../../lib/inspect/adopt/report';
import { groupBy } from '../../lib/support/collections';
import { counted } from '../../lib/support/diagnostics/wording';
import type { Page } from './page';
import type { Style } from './terminal';

/** What `adopt` did and left. Lines are those of the result. */
export function addAdoption(page: Page, report: Report, result: Document, narrows: boolean): void {
  const { roles, lost, confined, writtenOut, added, repeated, idle, left, notes } = report;
  page.add('', countsIn(report));
  if (narrows && lost.length + confined.length === 0) page.add('', 'No access is dropped.');

  addChanges(page, 'Access dropped: actions that are no longer allowed at all', lost, '- ', 'red');
  addChanges(page, 'Access dropped: actions that stay, but no longer on all of this', confined, '- ', 'yellow');
  addChanges(page, 'Access added', added, '+ ', 'green');
  addChanges(page, 'Allowed before, and now granted by the macro', repeated, '= ', 'dim');
  addChanges(page, 'Wildcards written out as the actions that IAM has today', writtenOut, '= ', 'dim');
  addChanges(page, 'Left out, as it had no effect', idle, '- ', 'dim');

  if (roles.length > 0) addTitle(page, 'Roles whose trust the macro now writes, under the same logical IDs');
  for (const { id, isRemoved } of roles) page.add('  ', isRemoved ? `${id}, which the macro makes` : id);

  if (left.length > 0) addTitle(page, 'Left as written, by the line of the result');
  const placed = left.map((each) => ({ ...each, line: result.positionOf(each.path).line }));
  for (const { line, label, why } of placed.sort((a, b) => a.line - b.line)) {
    page.add(`${String(line).padStart(5)}  `, `${label}: ${why}.`);
  }

  if (notes.length > 0) addTitle(page, 'Before you deploy');
  for (const note of notes) page.add('! ', note, 'yellow', '! ');
}

function countsIn({ converted, narrowed, roles, left }: Report): string {
  const grants = converted + narrowed + left.filter(({ isRole }) => !isRole).length;
  if (grants + roles.length === 0) return 'The template has no hand-written grant to convert.';

  const ofWhich = narrowed > 0 ? `, ${narrowed} of them to less access` : '';
  const ofRoles = roles.length > 0 ? ` Left ${counted(roles.length, 'role')} to the macro.` : '';
  return `Converted ${converted + narrowed} of ${counted(grants, 'hand-written grant')}${ofWhich}.${ofRoles}`;
}

function addTitle(page: Page, title: string): void {
  page.skipLine();
  page.add('', title, 'bold');
}

function addChanges(page: Page, title: string, changes: ListedAccess[], sign: string, style: Style): void {
  if (changes.length > 0) addTitle(page, title);
  for (const [heading, same] of groupBy(changes, ({ who, via }) => `${who}, through ${via}`)) {
    page.add(sign, heading, style);
    for (const change of same) page.add(`${sign}  `, accessIn(change), undefined, `${sign}    `);
  }
}

function accessIn({ actions, resource, from, conditionKeys = [] }: ListedAccess): string {
  const condition = conditionKeys.length > 0 ? `, under a condition on ${conditionKeys.join(' and ')}` : '';
  return `${actions.join(', ')} on ${resource}${from ? ` from ${from}` : ''}${condition}`;
}
