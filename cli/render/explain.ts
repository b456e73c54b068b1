import type { GrantDescription, StatementDescription } from '../../lib';
import { type ActorGrants, isOwnNeed } from '../../lib/inspect/explain/select-grants';
import { groupBy } from '../../lib/support/collections';
import { counted } from '../../lib/support/diagnostics/wording';
import { addField, addStatement, joinedStatements, PREDEFINED_LIMIT, type StatementLook } from './access';
import { authorOf, callsIn, gistOf, isNarrowed, originIn, shortName, withKind } from './access-words';
import type { Page } from './page';
import { plain } from './terminal';

const MARGIN = '    ';
const ASIDE: StatementLook = { margin: MARGIN, style: 'dim' };
const COLOURS = { connector: 'green', inferred: 'cyan', 'made-role': 'cyan', 'hand-written': 'yellow' } as const;

/** Every statement of every grant. `isBrief` shortens the policies that AWS and SAM keep. */
export function addFullView(page: Page, groups: ActorGrants[], isBrief: boolean): void {
  for (const group of groups) {
    addHeading(page, group);
    for (const trust of withHoldersJoined(group.trust)) addTrust(page, trust);
    for (const grant of group.grants) addGrant(page, grant, namesOf(group), isBrief && !!grant.isPredefined);
  }
}

/** Five functions that share a role have one statement in its trust policy. */
function withHoldersJoined(trust: GrantDescription[]): GrantDescription[] {
  const alike = groupBy(trust, (grant) => (grant.origin === 'inferred' ? grant.principal.name : grant));
  return [...alike.values()].map((same) => ({
    ...same[0],
    calledFor: same.flatMap(({ calledFor = [] }) => calledFor),
  }));
}

function addTrust(page: Page, grant: GrantDescription): void {
  const { origin, source, calledFor = [], principal, statements, denials = [], unread, condition } = grant;
  const trusted = principal.name === '*' ? 'anyone' : principal.name;
  const add = (verb: string, { actions, constraints, condition = '' }: StatementDescription) => {
    const how = actions.join() === 'sts:AssumeRole' ? '' : ` for ${actions.join(', ')}`;
    const only = constraints.length > 0 ? ` if ${constraints.join(' and ')}` : '';
    page.add('  ', `${verb} ${trusted}${how}${only}${condition && `, when ${condition}`}`, undefined, MARGIN);
  };

  if (origin === 'made-role') page.add('  ', `made to fill in ${callsIn(calledFor, [source.name])}`, 'cyan', MARGIN);
  if (origin === 'inferred') page.add('  ', `trust ${originIn(grant)}`, 'cyan', MARGIN);
  for (const statement of statements) add('trusts', statement);
  for (const denial of denials) add('refuses', denial);
  if (unread) page.add('  ', `trust not read: ${unread}${condition ? `, when ${condition}` : ''}`, 'yellow', MARGIN);
}

function addGrant(page: Page, grant: GrantDescription, actors: string[], isBrief: boolean): void {
  const { origin, target, permissions, condition, calledFor, statements, denials = [], unread } = grant;
  const isConnector = origin === 'connector';
  const what = isConnector ? permissions.join(', ') : originIn(grant, actors);
  const title = target.name === '?' ? what : `${withKind(target)}: ${what}`;
  page.add('  ', title + (condition ? `, when ${condition}` : ''), COLOURS[origin], MARGIN + MARGIN);

  const allowed = joinedStatements(statements);
  const shown = isBrief ? allowed.slice(0, PREDEFINED_LIMIT.statements) : allowed;
  const limit = isBrief ? PREDEFINED_LIMIT.items : undefined;
  for (const statement of shown) addPart(page, statement, condition, { margin: MARGIN, limit });
  const hidden = allowed.length - shown.length;
  if (hidden > 0) addField(page, ASIDE, 'and', `${counted(hidden, 'more statement')}, which --full shows`);

  for (const denial of denials) addPart(page, denial, condition, { margin: MARGIN, verb: 'deny', style: 'red', limit });
  if (unread) addField(page, { margin: MARGIN, style: 'yellow' }, 'note', `not read, so it may give more: ${unread}`);

  const needs = isConnector && calledFor ? `, for ${callsIn(calledFor, actors)}` : '';
  addField(page, ASIDE, 'in', grant.policy + (isConnector ? `, from ${originIn(grant)}${needs}` : ''));
  for (const note of grant.notes) addField(page, ASIDE, 'note', note);
}

function addPart(page: Page, statement: StatementDescription, known: string | undefined, look: StatementLook): void {
  addStatement(page, statement, look);
  if (statement.condition && statement.condition !== known) addField(page, look, 'when', statement.condition);
  if (statement.reason) addField(page, ASIDE, 'for', statement.reason);
}

const MAX_ACTIONS = 2;
const MAX_CALLS = 2;

/** A line for each resource that is reached. */
export function addSummaryView(page: Page, groups: ActorGrants[]): void {
  const names = groups.flatMap(({ grants }) => grants.map((grant) => plain(rowNameOf(grant)).length));
  const column = names.reduce(
    (most, length) => (length > page.width / 3 ? most : Math.max(most, length)),
    'trusts'.length,
  );

  const addRow = (name: string, text: string) => {
    const lead = `  ${plain(name).padEnd(column)}  `;
    if (lead.length === column + 4) return page.add(lead, text);
    page.add('  ', name, undefined, '    ');
    page.add(' '.repeat(column + 4), text);
  };

  for (const group of groups) {
    addHeading(page, group);

    // That a role trusts the service which acts with it goes without saying.
    const notable = group.trust.filter(({ principal }) => principal.type !== 'service' || group.actors.length === 0);
    if (notable.length > 0) addRow('trusts', [...new Set(notable.map(trustIn))].join(', '));

    for (const grants of groupBy(group.grants, ({ target }) => target.name).values()) {
      addRow(rowNameOf(grants[0]), [...new Set(grants.map((grant) => summaryOf(grant, namesOf(group))))].join('; '));
    }
  }
}

function rowNameOf(grant: GrantDescription): string {
  const { name, label } = grant.target;
  if (isOwnNeed(grant) && name !== '*') return `its ${label}`;
  return name === '?' ? 'unknown' : shortName(name);
}

function trustIn({ principal, statements, unread }: GrantDescription): string {
  if (unread !== undefined) return 'what was not read';

  const name = principal.name === '*' ? 'anyone' : principal.name;
  return statements.length === 0 ? `never ${name}` : name;
}

function summaryOf(grant: GrantDescription, actors: string[]): string {
  const { origin, calledFor = [], condition } = grant;

  const marks = [
    origin === 'hand-written' && authorOf(grant),
    isNarrowed(grant) && 'with a condition',
    condition && `when ${condition}`,
  ].filter(Boolean);
  const inferred = `inferred: ${callsIn(calledFor, actors, MAX_CALLS)}`;
  return (
    (origin === 'inferred' ? inferred : gistOf(grant, MAX_ACTIONS)) + (marks.length > 0 ? ` (${marks.join(', ')})` : '')
  );
}

const namesOf = ({ actors }: ActorGrants): string[] => actors.map(({ name }) => name);

/** `Worker (function), role WorkerRole`, or `Placed (topic), as sns.amazonaws.com`. */
function addHeading(page: Page, group: ActorGrants): void {
  page.skipLine();
  page.add('', headingOf(group), 'bold', '    ');
}

function headingOf({ principal, actors }: ActorGrants): string {
  const acting = actors
    .filter(({ name }) => name !== 'anyone')
    .map(withKind)
    .join(', ');
  if (principal.type !== 'role') {
    const name = principal.name === '*' ? 'anyone' : principal.name;
    if (acting) return `${acting}, as ${name}`;
    return principal.type === 'other' ? name : `${name} (${principal.type})`;
  }

  const made = principal.isMade ? 'made ' : '';
  return acting ? `${acting}, ${made}role ${principal.name}` : `${principal.name} (role)`;
}
