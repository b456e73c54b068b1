import { renderPattern, type Values } from '../../catalog/pattern';
import type { MadeRoleSpec } from '../../catalog/use-spec';
import type { Context } from '../../read/context';
import { outcomesAt, rootBranch } from '../../read/template/catalog-paths';
import { VERSION } from '../../read/template/policy-document';
import { forEachReference } from '../../read/template/references';
import type { Resource, Stack } from '../../read/template/stack';
import { groupBy, type NonEmpty, uniqueBy } from '../../support/collections';
import { ALWAYS, type Guard, guardKey } from '../../support/conditions/guard';
import { asList, defined, type Json, type JsonObject } from '../../support/json';
import { DependencyGraph } from '../dependency-graph';

/** A service that assumes a role on behalf of one resource, while the guard holds. */
export interface Trusted {
  holder: Resource;
  spec: MadeRoleSpec;
  guard: Guard;
}

interface Trust extends Pick<Trusted, 'guard' | 'spec'> {
  sourceArn: Json | undefined;
}

export function trustOfMadeRole(
  holder: Resource,
  spec: MadeRoleSpec,
  context: Pick<Context, 'conditions' | 'locator' | 'texts'>,
): JsonObject {
  const sourceArn = sourceArnOf(holder, spec, (value) => value, context);
  return { Version: VERSION, Statement: [statementOf(spec, sourceArn)] };
}

/** Each service is trusted as a made role would trust it, and only while a resource of that service names the role. */
export function trustOfDeclaredRole(
  role: Resource,
  trusted: NonEmpty<Trusted>,
  context: Pick<Context, 'conditions' | 'locator' | 'stack' | 'texts'>,
): JsonObject {
  const { conditions, stack } = context;
  // An AppSync API that logs with the role is created after it, so its data source's trust cannot hold the API's ID.
  const withoutCycle = (value: Json) => (comesAfter(value, role, stack) ? '*' : value);
  const all = trusted.map(({ holder, spec, guard }) => ({
    spec,
    guard: guard.filter((term) => !role.guard.includes(term)),
    sourceArn: sourceArnOf(holder, spec, withoutCycle, context),
  }));

  const unconfined = all.filter(isUnconfined);
  const isRedundant = (trust: Trust) =>
    !isUnconfined(trust) &&
    unconfined.some(({ spec, guard }) => spec.service === trust.spec.service && conditions.implies(trust.guard, guard));

  // A trust policy holds 2,048 characters, so the rules that share a role share one statement.
  const alike = groupBy(
    all.filter((trust) => !isRedundant(trust)),
    ({ spec, sourceArn, guard }) => `${spec.service} ${!spec.sourceAccount} ${!sourceArn} ${guardKey(guard)}`,
  );
  const Statement = [...alike]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, same]) => conditions.wrap(statementOf(same[0].spec, sourceArnsOf(same)), same[0].guard, ALWAYS));

  // IAM refuses a trust policy with no statement, which is what is left where no holder is created.
  const isHeld = conditions.anyOf(all.map(({ guard }) => guard));
  if (isHeld.length > 0) {
    const [Service = ''] = all.map(({ spec }) => spec.service).sort();
    const nobody = { Effect: 'Deny', Principal: { Service }, Action: 'sts:AssumeRole' };
    Statement.push(conditions.wrap({ Ref: 'AWS::NoValue' }, isHeld, ALWAYS, nobody));
  }
  return { Version: VERSION, Statement };
}

const isUnconfined = ({ spec, sourceArn }: Trust) => !spec.sourceAccount && sourceArn === undefined;

function sourceArnsOf(same: Trust[]): Json | undefined {
  const arns = uniqueBy(
    same.flatMap(({ sourceArn }) => sourceArn ?? []),
    (arn) => JSON.stringify(arn),
  );
  return arns.length > 1 ? arns.sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1)) : arns[0];
}

function statementOf({ service, sourceAccount }: MadeRoleSpec, sourceArn: Json | undefined): JsonObject {
  const condition = defined({
    StringEquals: sourceAccount ? { 'aws:SourceAccount': { Ref: 'AWS::AccountId' } } : undefined,
    ArnLike: sourceArn === undefined ? undefined : { 'aws:SourceArn': sourceArn },
  });

  const statement: JsonObject = { Effect: 'Allow', Principal: { Service: service }, Action: 'sts:AssumeRole' };
  if (Object.keys(condition).length > 0) statement.Condition = condition;
  return statement;
}

/**
 * The role cannot refer to its holder, which refers to it, so the holder is known by a stated name or a wildcard: the
 * first pattern whose values are known, chosen anew in each branch of an `Fn::If`.
 */
function sourceArnOf(
  holder: Resource,
  spec: MadeRoleSpec,
  usable: (value: Json) => Json,
  context: Pick<Context, 'conditions' | 'locator' | 'texts'>,
) {
  const arnWith = (values: Values, [next, ...rest]: [name: string, path: string][]): Json | undefined => {
    if (!next)
      return spec.sourceArns?.map((each) => renderPattern(each, values, 'Source')).find((arn) => arn !== undefined);

    const [name, path] = next;
    const choices = outcomesAt(rootBranch(holder.properties), path, context.texts).map(({ value, guard }) => ({
      arn: arnWith({ ...values, [name]: value && usable(value) }, rest),
      guard,
    }));
    return choices.reduceRight<Json | undefined>(
      (otherwise, { arn, guard }) =>
        arn === undefined || otherwise === undefined
          ? (arn ?? otherwise)
          : context.conditions.wrap(arn, guard, ALWAYS, otherwise),
      undefined,
    );
  };

  const name = context.locator.statedName(holder);
  return arnWith({ Name: name && usable(name) }, Object.entries(spec.values ?? {}));
}

/** Whether the value refers to what may be created after the role. A `DependsOn` on a connector may be a wait for it. */
function comesAfter(value: Json, role: Resource, stack: Stack): boolean {
  const idsIn = (content: Json | undefined) => {
    const ids: string[] = [];
    forEachReference(content, (name) => {
      const resource = stack.referredTo(name);
      ids.push(...(resource ? [resource.id] : stack.dependenciesOfUnknown(name)));
    });
    return ids;
  };
  const graph = new DependencyGraph((id) => {
    const { properties, declaration } = stack.get(id) ?? {};
    const awaited = [...asList(declaration?.DependsOn).map(String), ...(stack.samDependencies.get(id) ?? [])];
    return [
      ...idsIn(properties),
      ...idsIn(declaration?.Metadata),
      ...awaited.map((name) => stack.get(name)?.id ?? role.id),
    ];
  });
  return idsIn(value).some((id) => graph.reaches(id, new Set([role.id])));
}
