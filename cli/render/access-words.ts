import type { EndDescription, GrantDescription } from '../../lib';
import type { CallDescription } from '../../lib/inspect/explain/description';
import { listed } from './access';

type Sourced = Pick<GrantDescription, 'origin' | 'connector' | 'via' | 'isImplicit' | 'isDefault' | 'calledFor'>;

export const withKind = ({ name, label, partOf }: EndDescription): string =>
  name === '*' ? label : `${name} (${label}${partOf ? ` of ${partOf.name}` : ''})`;

/** `the state Save`, or `EventSourceArn of Poller` where the reader is not looking at that resource already. */
export function callsIn(calls: CallDescription[], known: string[] = [], limit?: number): string {
  const words = calls.map(({ resource, label }) => (known.includes(resource) ? label : `${label} of ${resource}`));
  return listed([...new Set(words)], limit);
}

export function authorOf({ isImplicit, isDefault }: Sourced): string {
  if (isDefault) return 'by default';
  return isImplicit ? 'by SAM' : 'hand-written';
}

/** What gave rise to a grant. */
export function originIn(grant: Sourced, known?: string[]): string {
  const { origin, connector, via, isImplicit, isDefault, calledFor = [] } = grant;
  if (isDefault) return `AWS's ${via}`;
  if (origin === 'hand-written') return `${isImplicit ? "SAM's" : 'hand-written'} ${via}`;
  if (origin === 'connector') return `connector ${connector}`;
  return `${origin === 'inferred' ? 'inferred from' : 'the role made for'} ${callsIn(calledFor, known)}`;
}

/** What a grant gives, in a few words: its permissions, the name of a known policy, or its first actions. */
export function gistOf(grant: GrantDescription, limit: number): string {
  const { origin, permissions, isPredefined, via = '', statements, denials = [], unread } = grant;
  if (origin === 'connector' && permissions.length > 0) return listed(permissions, limit + 2);
  if (unread !== undefined) return `${via}, not read`;
  if (isPredefined) return via.split(' ').at(-1) ?? via;
  if (statements.length + denials.length === 0) return via;

  // The prefix goes without saying where there is a resource, and the action is no wildcard.
  const short = (action: string) => (grant.target.name === '*' ? action : action.replace(/^[^:]*:(?!\*)/, ''));
  const actionsOf = (all: GrantDescription['statements']) => {
    const own = all.some(({ reason }) => !reason) ? all.filter(({ reason }) => !reason) : all;
    const names = own.flatMap(({ actions, exceptActions }) =>
      exceptActions ? [`all but ${listed(exceptActions, limit)}`] : actions.map(short),
    );
    return listed([...new Set(names)], limit);
  };
  return [actionsOf(statements), denials.length > 0 && `denied ${actionsOf(denials)}`].filter(Boolean).join('; ');
}

/** Whether hand-written IAM has a `Condition` on more than a single source, which is shown as the one who acts. */
export function isNarrowed(grant: GrantDescription): boolean {
  const { origin, isPredefined, source, principal, statements, denials = [] } = grant;
  const showsSource = ![principal.name, 'anyone'].includes(source.name);
  const constraints = [...statements, ...denials].flatMap((statement) => statement.constraints);
  const unshown = constraints.filter((each) => !showsSource || !/^aws:SourceArn /i.test(each));
  return origin === 'hand-written' && !isPredefined && unshown.length > 0;
}

const OWN_LOCATION = /^arn:(?:aws|\$\{AWS::Partition\}):([\w-]+):(?:\$\{AWS::Region\})?:(?:\$\{AWS::AccountId\})?:/;

/** An ARN in the stack's own region and account, as `logs log-group:app`. Any other name stays whole. */
export const shortName = (name: string): string => name.replace(OWN_LOCATION, '$1 ');
