/** Changed rights, put together again as statements. */

import type { Written } from '../../read/iam/written';
import { guardHolds } from '../../read/template/evaluate-condition';
import { isInferred } from '../../resolve/grants/grant';
import { groupBy, uniqueBy } from '../../support/collections';
import { implies, whenAll, withValues } from '../../support/conditions/formula';
import { ALWAYS, both, conditionOf } from '../../support/conditions/guard';
import { keyOf } from '../../support/spelling';
import { hasWildcard } from '../../support/wildcards';
import type { Deployment, RightCause } from '../iam/deployment';
import type { AccessDifference, Change } from '../iam/difference';
import { whenIncludes, whenValuesExist } from '../iam/right-index';
import type { Right } from '../iam/rights';
import { showGrantee } from '../iam/rights';
import type { RoleHolder } from '../iam/role-holders';
import { describeFormula } from './describe-formula';
import type { AccessChange } from './difference';
import { ValueWords } from './value-words';

export interface Update extends AccessDifference {
  old: Deployment;
  next: Deployment;
}

/** One changed right in words. Those that differ only in `action` or `resources` become one statement. */
interface Described {
  heading: Omit<AccessChange, 'actions' | 'resources' | 'isPartial'>;
  action: string;
  resources: string[];
  isPartial: boolean;
}

/** `changed` are the parameters whose defaults differ between the two templates. */
export function describeChanges({ old, next, added, removed }: Update, changed: ReadonlySet<string>) {
  const describe = (changes: Change[], side: Deployment, other: Deployment, effect: Right['effect']) => {
    const describer = new Describer(side, other, changed);
    const isNews = ({ right: { policy } }: Change) =>
      !policy.isDefaultUnless || other.context.stack.get(policy.holder.id);
    return asStatements(
      changes.filter((each) => each.right.effect === effect && isNews(each)).map((each) => describer.describe(each)),
    );
  };
  return {
    gained: describe(added, next, old, 'Allow'),
    lost: describe(removed, old, next, 'Allow'),
    denialsAdded: describe(added, next, old, 'Deny'),
    denialsRemoved: describe(removed, old, next, 'Deny'),
  };
}

function asStatements(all: Described[]): AccessChange[] {
  const actionsIn = (same: Described[]) => [...new Set(same.map(({ action }) => action))];

  return [...groupBy(all, ({ heading }) => JSON.stringify(heading)).values()].flatMap((alike) => {
    const byResource = groupBy(alike, ({ resources }) => resources.join('\n'));
    const byActions = groupBy(byResource.values(), (same) => actionsIn(same).join());
    return [...byActions.values()].map((groups): AccessChange => {
      const same = groups.flat();
      const { principal, actors, ...heading } = alike[0].heading;
      return {
        principal,
        actors,
        actions: actionsIn(same),
        resources: [...new Set(same.flatMap(({ resources }) => resources))],
        ...heading,
        ...(same.some(({ isPartial }) => isPartial) && { isPartial: true }),
      };
    });
  });
}

class Describer {
  private readonly values: ValueWords;
  private readonly otherValues: ValueWords;

  constructor(
    private readonly side: Deployment,
    private readonly other: Deployment,
    changed: ReadonlySet<string>,
  ) {
    this.values = new ValueWords(side, changed);
    this.otherValues = new ValueWords(other, changed);
  }

  describe(change: Change): Described {
    const { side, other, values } = this;
    const { right, when, holders, comparedWith } = change;
    const { grantee, statement, exceptActions } = right;
    const [cause] = side.causesOf(right);

    const isWildcard = hasWildcard(right.action) || hasWildcard(right.resource);
    const isPartOfIt = (each: Right) => whenIncludes(each, right) === false;
    const isPartial =
      isWildcard && comparedWith.some((granteeKey) => other.rights().within(right, { granteeKey }).some(isPartOfIt));

    const exceptions = (written: Written[]) => written.flatMap(({ value }) => values.of(value, when));
    const heading = {
      principal:
        grantee.type === 'role' ? showGrantee(grantee, side.context) : values.of(grantee.name, when).join(' or '),
      actors: [...new Set(holders.map(({ resource }) => resource.id))],
      ...this.propertyOf(holders),
      ...(exceptActions.length > 0 && { exceptActions: exceptions(statement.actions) }),
      ...(statement.isNotResource && { exceptResources: exceptions(statement.resources) }),
      constraints: values.constraintsOf(right, when),
      ...this.circumstancesOf(change, cause),
      ...this.originOf(right, cause),
      ...this.otherConditionOf(change),
    };
    return { heading, action: right.action, resources: values.of(right.writtenResource, when), isPartial };
  }

  /** Where a resource keeps the role and names it in another property, the two sides would otherwise read the same. */
  private propertyOf([holder]: readonly RoleHolder[]): Pick<AccessChange, 'actsBy'> {
    const others = holder?.role ? this.other.holders().of(holder.role) : [];
    const isMoved = others.some(({ resource, key }) => resource.id === holder?.resource.id && key !== holder.key);
    return holder && isMoved ? { actsBy: holder.property } : {};
  }

  private circumstancesOf({ right, when }: Change, cause: RightCause | undefined) {
    const { source, context } = this.side;
    // The grant's own conditions say more than the name of one that the macro combined from them.
    const written = right.guard.filter((term) => !source.conditions.added.has(conditionOf(term)));
    const guard = both(written, cause?.grant.guard ?? ALWAYS);

    const isThroughout = implies(whenAll([this.side.scope.when(guard), whenValuesExist(right)]), when);
    const byDefault = withValues(when, ({ variable, value }) => {
      const present = context.environment.isParameter(variable) ? context.environment.valueOf(variable) : undefined;
      return present === undefined ? undefined : present === value;
    });
    return {
      ...(guard.length > 0 && { condition: source.conditions.describe(guard) }),
      ...(!isThroughout && { when: describeFormula(when) }),
      ...((byDefault === false || guardHolds(right.guard, context) === false) && { isDormant: true }),
    };
  }

  private originOf({ policy }: Right, cause: RightCause | undefined) {
    const { id } = policy.holder;
    const made = policy.form === 'trust' && this.side.plan.madeRoles.find(({ role }) => role.id === id);
    if (made) {
      const calledFor = made.properties.map((label) => ({ resource: made.holder.id, label }));
      return { origin: 'made-role' as const, connector: '', policy: id, calledFor };
    }
    if (cause) {
      const { connection } = cause.grant;
      const calls = connection.uses.map(({ resource, label }) => ({ resource: resource.id, label }));
      return {
        origin: isInferred(cause.grant) ? ('inferred' as const) : ('connector' as const),
        connector: connection.cause.name,
        policy: this.side.settings.isBySam ? cause.grant.id : id,
        ...(calls.length > 0 && { calledFor: uniqueBy(calls, ({ resource, label }) => `${resource} ${label}`) }),
        ...(cause.isDefault && { isDefault: true }),
      };
    }
    return {
      origin: 'hand-written' as const,
      connector: '',
      policy: id,
      via: policy.via,
      ...(['aws-managed', 'policy-template'].includes(policy.form) && { isPredefined: true }),
      ...(policy.isImplicit && { isImplicit: true }),
      ...(policy.isDefaultUnless && { isDefault: true }),
    };
  }

  /** Where the other template has the same action on the same resource, and only its `Condition` differs. */
  private otherConditionOf({ right, when, comparedWith }: Change): Pick<AccessChange, 'otherConstraints'> {
    const isSameBut = (each: Right) =>
      each.action.toLowerCase() === right.action.toLowerCase() &&
      keyOf(each.resource) === keyOf(right.resource) &&
      whenIncludes(each, right) !== true &&
      implies(when, each.when) &&
      implies(when, whenValuesExist(each)) &&
      // One that both templates have, as for another source, has not changed into this one.
      this.side.rights().equalTo(each).length === 0;

    const twins = comparedWith
      .flatMap((granteeKey) => this.other.rights().covering(right, { granteeKey, takesForGranted: () => true }))
      .map((cover) => cover.right)
      .filter((each) => comparedWith.includes(each.granteeKey) && isSameBut(each));
    const conditions = uniqueBy(
      twins.map((twin) => this.otherValues.constraintsOf(twin, when)),
      (each) => each.join(),
    );
    // One permission may have become several, as one for each route of an API.
    const inOne = () => [conditions.map((each) => each.join(' and ')).join(', or if ')];
    return conditions.length > 0 ? { otherConstraints: conditions.length > 1 ? inOne() : conditions[0] } : {};
  }
}
