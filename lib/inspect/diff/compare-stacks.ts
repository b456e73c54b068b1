import { uniqueBy } from '../../support/collections';
import type { JsonObject } from '../../support/json';
import { asObject, own } from '../../support/json';
import type { DeploymentSettings } from '../iam/deployment';
import { Deployment } from '../iam/deployment';
import type { AccessDifference, Change } from '../iam/difference';
import { compareAccess } from '../iam/difference';
import { showGrantee } from '../iam/rights';
import type { Inspection } from '../inspect-template';
import type { Settings } from '../settings';
import { clearedPolicies } from './cleared-policies';
import { describeChanges } from './describe-changes';
import type { Difference, RoleChange, Uncompared } from './difference';
import { findHazards } from './hazards';
import { findLapses } from './lapses';
import { changedMeanings } from './same-policies';
import { findUncompared } from './uncompared';

/** A template that transforms without an error, and the settings that it was given. */
export interface Compared extends Inspection {
  settings: Settings;
  /** The content of a nested stack's template, and of those that it nests, where they are local files. */
  nestedAt?: (location: string) => string | undefined;
}

/**
 * What an update from one template to the other does. A parameter that is not given may have any value in the deployed
 * stack, so conditions and mappings are followed for all of them. In a name, it stands for its default.
 */
export function compareStacks(before: Compared, after: Compared): Difference {
  const { given, withDefault, ofOneSide, changed } = parametersOf(before, after);
  const sidesWith = (values: Pick<DeploymentSettings, 'fixed' | 'filled'>) =>
    [before, after].map((compared) => {
      const deployment = Deployment.of(compared, { ...compared.settings, ...values, isBySam: compared.isLeftToSam });
      if (!deployment) throw new Error('Only a template without errors can be compared.');
      return deployment;
    }) as [Deployment, Deployment];

  const filled = new Set(withDefault);
  const [old, next] = sidesWith({ fixed: new Set(given), filled });
  // A stack that leaves a parameter at its default gets the new one.
  const sides =
    changed.length > 0 ? [[old, next], sidesWith({ fixed: new Set([...given, ...changed]), filled })] : [[old, next]];

  const comparisons = (sides as [Deployment, Deployment][]).map(([one, other]) => ({
    old: one,
    next: other,
    ...compareAccess(one, other),
  }));
  const described = comparisons.map((each) => describeChanges(each, new Set(changed)));
  const once = <Item>(lists: Item[][]) =>
    uniqueBy(lists.flat(), (item) => JSON.stringify({ ...item, when: undefined, isDormant: undefined }));

  const isFilled = withDefault.some((name) => !ofOneSide.includes(name));
  const unfilled = isFilled ? sidesWith({ fixed: new Set(given), filled: new Set(ofOneSide) }) : undefined;

  return {
    gained: once(described.map(({ gained }) => gained)),
    lost: once(described.map(({ lost }) => lost)),
    cleared: clearedPolicies(old, next),
    lapses: findLapses(old, next),
    denialsAdded: once(described.map(({ denialsAdded }) => denialsAdded)),
    denialsRemoved: once(described.map(({ denialsRemoved }) => denialsRemoved)),
    roles: [...rolesMadeOnlyIn(next, old, 'added'), ...rolesMadeOnlyIn(old, next, 'removed')],
    uncompared: once([
      ...comparisons.map((each) => findUncompared(each.old, each.next, before.nestedAt, after.nestedAt)),
      ...comparisons.map(changedMeanings),
      unfilled ? sameOnlyByDefault(compareAccess(...unfilled), comparisons, unfilled) : [],
    ]),
    hazards: once(comparisons.map(findHazards)),
  };
}

function parametersOf(before: Compared, after: Compared) {
  const { parameters = {}, region, accountId } = after.settings;
  const [old, next] = [before, after].map(({ expanded }) => asObject(own(expanded, 'Parameters'))) as [
    JsonObject,
    JsonObject,
  ];
  const open = Object.keys({ ...old, ...next }).filter((name) => !Object.hasOwn(parameters, name));
  const defaultsOf = (name: string) =>
    [old, next].flatMap((declared) => own(own(declared, name), 'Default') ?? []).map(String);
  const isFree = (name: string) =>
    [old, next].every((declared) => own(own(declared, name), 'AllowedValues') === undefined);

  // A parameter that has a default on one side only must be given on the other, so nothing says what it holds.
  const declaring = (name: string) => [old, next].filter((declared) => own(declared, name) !== undefined).length;
  const withDefault = open.filter((name) => isFree(name) && defaultsOf(name).length === declaring(name));

  return {
    given: [...Object.keys(parameters), ...(region ? ['AWS::Region'] : []), ...(accountId ? ['AWS::AccountId'] : [])],
    withDefault,
    ofOneSide: withDefault.filter((name) => declaring(name) === 1),
    changed: open.filter((name) => new Set(defaultsOf(name)).size > 1),
  };
}

/** Rights that differ only if a parameter is not at its default, as where `!Ref OldKey` becomes `!Ref NewKey`. */
function sameOnlyByDefault(open: AccessDifference, shown: AccessDifference[], [old, next]: Deployment[]): Uncompared[] {
  const placeOf = ({ right: { policy, statement, action, writtenResource } }: Change) =>
    JSON.stringify([policy.holder.id, statement.path, action, writtenResource]);

  const entriesOf = (list: 'added' | 'removed', side: Deployment) => {
    const known = new Set(shown.flatMap((each) => each[list].map(placeOf)));
    return open[list]
      .filter((change) => !known.has(placeOf(change)))
      .map(({ right }) => ({
        change: 'changed' as const,
        principal: showGrantee(right.grantee, side.context),
        via: `access to ${side.context.texts.show(right.writtenResource)}`,
        reason: 'it is the same only while the parameters have their defaults, so give their values with -p',
      }));
  };
  const added = entriesOf('added', next as Deployment);
  return added.length > 0 ? added : entriesOf('removed', old as Deployment);
}

function rolesMadeOnlyIn({ plan, scope }: Deployment, other: Deployment, change: RoleChange['change']): RoleChange[] {
  const known = new Set(other.plan.madeRoles.map(({ role }) => role.id));
  return plan.madeRoles
    .filter(({ role }) => !known.has(role.id) && scope.when(role.guard) !== false)
    .map(({ role, holder, properties }) => ({
      change,
      role: role.id,
      calledFor: properties.map((label) => ({ resource: holder.id, label })),
    }));
}
