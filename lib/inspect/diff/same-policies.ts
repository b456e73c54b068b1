/** A policy that has not changed can still come to mean something else: a name or a tag that it matches may have. */

import { arnOfResource } from '../../read/iam/returned-values';
import { valuesAt } from '../../read/template/branches';
import type { Resource } from '../../read/template/stack';
import type { Grant } from '../../resolve/grants/grant';
import { groupBy } from '../../support/collections';
import type { Formula } from '../../support/conditions/formula';
import { canHold, negated, whenAll, whenAny } from '../../support/conditions/formula';
import type { Json } from '../../support/json';
import { asObject, own, valueAt } from '../../support/json';
import type { Spelling } from '../../support/spelling';
import { casesOf, keyOf, showSpelling } from '../../support/spelling';
import { actionCovers, covers, mayOverlap } from '../../support/wildcards';
import { describeGaps } from '../check/describe-gaps';
import { gapsIn, needsOf } from '../check/gaps';
import type { Gap } from '../check/requirements';
import type { Deployment } from '../iam/deployment';
import type { Update } from './describe-changes';
import type { Uncompared } from './difference';

/** `aws:ResourceTag/team`, `aws:PrincipalTag/team`, and the keys of single services such as `ssm:resourceTag/team`. */
const TESTED_TAG = /:(?:Resource|Principal)Tag\/([^"}]+)/gi;
const TESTS_ALIAS = /kms:(ResourceAliases|RequestAlias)/i;
/** Only under the `Version` 2012-10-17 is this a variable, and not plain text. */
const POLICY_VARIABLE = /\$\{!?[\w-]+:[^:]/;

export function changedMeanings(update: Update): Uncompared[] {
  const { old, next } = update;
  const kept = old.context.stack.resources().flatMap((was) => {
    const is = next.context.stack.get(was.id);
    return is?.type === was.type ? [{ was, is }] : [];
  });
  const texts = [old, next].map((side) => JSON.stringify(statementsOf(side).map(({ value }) => value)));

  const found = [
    ...renamed(kept, update),
    ...retagged(kept, texts, update),
    ...(texts.every((text) => TESTS_ALIAS.test(text)) ? changedAliases(update) : []),
    ...changedVersions(update),
    ...unmetNeeds(update),
  ];
  return found.map((each) => ({ change: 'changed', ...each }));
}

type Found = Omit<Uncompared, 'change'>;
type Kept = { was: Resource; is: Resource }[];

const statementsOf = (side: Deployment) => side.policies().flatMap(({ statements }) => statements);

/** A written ARN or a pattern that fits a resource under only one of its two names. */
function renamed(kept: Kept, { old, next }: Update): Found[] {
  const ownNames = kept
    .map(({ was, is }) => ({ id: is.id, before: arnOfResource(was, old.scope), after: arnOfResource(is, next.scope) }))
    .filter(({ before, after }) => keyOf(before) !== keyOf(after));
  if (ownNames.length === 0) return [];

  const mayFit = (pattern: Spelling, arn: Spelling) =>
    [arn, [...arn, '/', '*'], [...arn, ':', '*']].some((each) => mayOverlap(pattern, each));
  const names = [
    ...ownNames.map((each) => ({ ...each, fits: mayFit })),
    ...ownNames.flatMap(({ id }) => namedAfter(id, old, next)).map((each) => ({ ...each, fits: covers })),
  ];
  const whenFits = (pattern: Spelling, arn: Spelling, fits: typeof mayFit) =>
    whenAny(
      casesOf(pattern).flatMap((one) =>
        casesOf(arn)
          .filter((other) => fits(one.spelling, other.spelling))
          .map((other) => whenAll([one.when, other.when])),
      ),
    );

  const unchanged = next.rights().all.filter((right) => old.rights().equalTo(right).length > 0);
  return unchanged.flatMap(({ resource, exceptResources, constraints, policy, when }) => {
    const patterns = [resource, ...exceptResources, ...constraints.flatMap(({ values }) => values)];
    return names.flatMap(({ id, before, after, fits }) =>
      patterns.flatMap((pattern): Found[] => {
        const [had, has] = [whenFits(pattern, before, fits), whenFits(pattern, after, fits)];
        const onlyUnder = (one: Formula, other: Formula) => canHold(whenAll([when, one, negated(other)])) !== false;
        const name = onlyUnder(had, has) ? 'old' : onlyUnder(has, had) ? 'new' : undefined;

        const reason = `${showSpelling(pattern)} in the ${policy.via} of ${policy.holder.id} fits only its ${name} name`;
        return name ? [{ principal: id, via: 'name', reason }] : [];
      }),
    );
  });
}

/** What a resource needs and that takes its name from it, as a function's log group does. */
function namedAfter(id: string, old: Deployment, next: Deployment) {
  const [before = [], after = []] = [old, next].map((side) =>
    needsOf(side)
      .needed.filter(({ connection }) => connection.uses.some(({ resource, target }) => resource.id === id && !target))
      .flatMap((grant) => (grant.to === 'role' ? grant.statements : []))
      .flatMap(({ resources }) => resources.map((arn) => side.scope.spell(arn))),
  );
  return before.length === after.length
    ? before.map((arn, index) => ({ id, before: arn, after: after[index] ?? arn }))
    : [];
}

function retagged(kept: Kept, texts: string[], { old, next }: Update): Found[] {
  const [before = [], after = []] = texts.map((text) =>
    [...text.matchAll(TESTED_TAG)].map(([, key = '']) => key.toLowerCase()),
  );
  const tested = new Set(after.filter((key) => before.includes(key)));

  const tagOf = ({ properties }: Resource, key: string, { scope }: Deployment) => {
    const tags = valuesAt(properties, 'Tags.*').flatMap(({ value }): [Json, Json][] =>
      own(value, 'Key') === undefined
        ? Object.entries(asObject(value))
        : [[own(value, 'Key') ?? '', own(value, 'Value') ?? '']],
    );
    return scope.keyOf(tags.filter(([name]) => String(name).toLowerCase() === key).map(([, value]) => value));
  };
  return [...tested].flatMap((key) =>
    kept
      .filter(({ was, is }) => tagOf(was, key, old) !== tagOf(is, key, next))
      .map(({ is }) => ({ principal: is.id, via: `tag ${key}`, reason: 'a policy tests that tag' })),
  );
}

function changedAliases({ old, next }: Update): Found[] {
  const [before, after] = [old, next].map(({ context, scope }) => {
    const aliases = context.stack.ofType('AWS::KMS::Alias');
    return new Map(aliases.map(({ id, properties }) => [id, scope.keyOf(properties.AliasName ?? null)]));
  }) as [Map<string, string>, Map<string, string>];

  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((id) => before.get(id) !== after.get(id))
    .map((principal) => ({ principal, via: 'name of an alias', reason: "a policy tests a key's aliases" }));
}

function changedVersions({ old, next }: Update): Found[] {
  const versionsIn = (side: Deployment) =>
    new Map(
      side.policies().flatMap(({ holder, via, statements }) => {
        const { path = [] } = statements.find(({ value }) => POLICY_VARIABLE.test(JSON.stringify(value))) ?? {};
        const inDocument = path.lastIndexOf('Statement');
        const version = valueAt(side.output, [...path.slice(0, inDocument), 'Version']);
        return inDocument < 0 ? [] : [[`${holder.id} ${via}`, { principal: holder.id, via, version }] as const];
      }),
    );

  const before = versionsIn(old);
  return [...versionsIn(next)]
    .filter(([key, { version }]) => before.has(key) && before.get(key)?.version !== version)
    .map(([, { principal, via }]) => ({
      principal,
      via: `Version of its ${via}`,
      reason: 'that decides whether its variables are filled in',
    }));
}

/** A use that worked, and that `check` would warn of now although no right is lost: it has another target, say. */
function unmetNeeds({ old, next, removed }: Update): Found[] {
  const gaps = gapsIn(next);
  if (gaps.length === 0) return [];

  const keyOfUse = ({ connection }: Grant) =>
    connection.uses.map(({ resource, label }) => `${resource.id} ${label}`).join();
  const stated = new Set(needsOf(old).needed.map(keyOfUse));
  const failing = new Set(gapsIn(old).map(({ grant }) => keyOfUse(grant)));
  const isShownAsLost = ({ action }: Gap) => removed.some(({ right }) => actionCovers(right.action, action));

  const fresh = gaps.filter(
    (gap) => stated.has(keyOfUse(gap.grant)) && !failing.has(keyOfUse(gap.grant)) && !isShownAsLost(gap),
  );
  return [...groupBy(fresh, ({ grant }) => grant).values()].map((same) => {
    const [use] = same[0].grant.connection.uses;
    const reason = `check now warns that ${describeGaps(same, next.source)
      .replace(/^The /, 'the ')
      .replace(/^Under/, 'under')
      .replace(/\.$/, '')}`;
    return { principal: (use?.resource.owner ?? use?.resource)?.id ?? '', via: 'access that it needs', reason };
  });
}
