import type { Context } from '../../read/context';
import { branchesAt, rootBranch } from '../../read/template/catalog-paths';
import { readDocument } from '../../read/template/policy-document';
import { forEachReference } from '../../read/template/references';
import type { Resource } from '../../read/template/stack';
import type { DependencyGraph } from '../../resolve/dependency-graph';
import { type Grant, isInferred, originOf, type ServiceGrant } from '../../resolve/grants/grant';
import type { GrantBudget } from '../../resolve/grants/grant-budget';
import { findKeys } from '../../resolve/keys/find-keys';
import { accountOf } from '../../resolve/pushes/build-pushes';
import { flatMap, uniqueBy } from '../../support/collections';
import { both, type Guard, isPossible } from '../../support/conditions/guard';
import { quote } from '../../support/diagnostics/wording';
import type { Json } from '../../support/json';
import { sourceArnByName, sourceArnInAccount } from '../order/named-sources';
import { isAdmittedBy } from '../policies/already-allowed';
import { type Admission, shownStatement } from '../policies/service-statements';

type Reads = Pick<
  Context,
  'catalog' | 'conditions' | 'environment' | 'fragment' | 'locator' | 'reporter' | 'stack' | 'texts'
>;

/** A service's use of a key of the stack, to be written into that key's policy. */
export interface KeyUse extends Admission {
  key: Resource;
  grant: ServiceGrant;
}

export function findKeyUses(grants: Grant[], budget: GrantBudget, context: Context): KeyUse[] {
  if (!context.options.KeyAccess) return [];
  return flatMap(grants, (grant) => (grant.to === 'service' ? keyUsesOf(grant, budget, context) : []));
}

function keyUsesOf(grant: ServiceGrant, budget: GrantBudget, context: Reads): KeyUse[] {
  if (grant.keyActions.length === 0 || !grant.target.kind.key) return [];
  warnOfUnnamedKey(grant, context);

  const uses: KeyUse[] = [];
  for (const found of findKeys(grant.target, grant.guard, context)) {
    budget.spend(1);
    if (found.form === 'aws-managed' || grant.pair.refusesKeys) {
      warnOfUnusableKey(grant, 'value' in found ? found.value : found.arn, context);
      continue;
    }

    const key = found.form === 'arn' ? found.resource : undefined;
    const { KeyPolicy } = key?.properties ?? {};
    const statements = key && (KeyPolicy === undefined ? [] : readDocument(KeyPolicy)?.statements);

    for (const admission of keyAdmissions(grant, both(grant.guard, found.guard))) {
      if (!key || !statements) warnOfStatement(grant, admission, key, context);
      else if (!isInferred(grant) || !isAdmittedBy(statements, admission, grant, context))
        uses.push({ ...admission, key, grant });
    }
  }
  return uses;
}

function keyAdmissions(
  { pushes, pair, keyActions, sourceArn, sourceAccount }: ServiceGrant,
  guard: Guard,
): Admission[] {
  const confinement = pair.keyUnconfined
    ? { sourceArn: undefined, sourceAccount: undefined }
    : { sourceArn, sourceAccount };

  return uniqueBy(pushes, ({ principal }) => JSON.stringify(principal)).map(({ principal }) => ({
    principal,
    actions: keyActions,
    resource: '*',
    condition: undefined,
    target: '',
    guard,
    ...confinement,
  }));
}

/** A key that names its source is created after it. Where that is a cycle, the source's name serves, or its account. */
export function withoutKeyCycles(uses: KeyUse[], graph: DependencyGraph, context: Reads): KeyUse[] {
  const edges = flatMap(uses, (use) => idsIn(use.sourceArn, context).map((on) => ({ waiter: use.key.id, on, use })));
  const circular = new Set(graph.addUnlessCircular(edges).map(({ use }) => use));

  return uses.map((use) => {
    if (!circular.has(use)) return use;

    const { grant } = use;
    const byName = sourceArnByName(grant, context);
    const inAccount = grant.pair.keyByArnOnly ? sourceArnInAccount(grant, context) : undefined;
    const sourceArn = byName !== undefined && idsIn(byName, context).length === 0 ? byName : inAccount;
    const sourceAccount = sourceArn === undefined ? accountOf(grant.connection.source) : use.sourceAccount;
    return { ...use, sourceArn, sourceAccount };
  });
}

function idsIn(value: Json | undefined, { stack, environment }: Pick<Context, 'environment' | 'stack'>): string[] {
  const ids: string[] = [];
  forEachReference(value, (name) => {
    const resource = stack.referredTo(name);
    if (resource) ids.push(resource.id);
    else if (!environment.isParameter(name)) ids.push(...stack.dependenciesOfUnknown(name));
  });
  return ids;
}

/** A bucket that asks for KMS and names no key is under the AWS-managed one. */
function warnOfUnnamedKey(grant: ServiceGrant, context: Pick<Context, 'reporter' | 'texts'>): void {
  const { resource, kind } = grant.target;
  const unnamed = kind.receives?.policy === 'single' ? kind.receives.unnamedKey : undefined;
  if (!unnamed || !resource) return;

  const branches = branchesAt(rootBranch(resource.properties), unnamed.path, context.texts);
  if (branches.some(({ guard }) => isPossible(both(guard, grant.guard))))
    warnOfUnusableKey(grant, unnamed.name, context);
}

/** No service can be let into an AWS-managed key, and some can use no key at all. */
function warnOfUnusableKey(
  grant: ServiceGrant,
  key: Json,
  { reporter, texts }: Pick<Context, 'reporter' | 'texts'>,
): void {
  const { pair, target } = grant;
  const { label, receives } = target.kind;
  const instead = receives?.policy === 'single' ? receives.insteadOfKey : undefined;
  const shown = quote(texts.show(key));

  if (pair.refusesKeys) {
    const message = `${pair.service} does not support a ${label} under a KMS key, and this one is under ${shown}.`;
    reporter.report('unsupported-key', originOf(grant), message, `On the ${label}, remove the key and ${instead}.`);
    return;
  }

  const message = `${pair.service} cannot use the AWS-managed key ${shown}, so nothing will be delivered.`;
  const fix = `Give the ${label} a customer-managed key${instead ? `, or ${instead} instead` : ''}.`;
  reporter.report('aws-managed-key', originOf(grant), message, fix);
}

function warnOfStatement(
  grant: ServiceGrant,
  admission: Admission,
  key: Resource | undefined,
  context: Pick<Context, 'reporter' | 'texts'>,
) {
  const cause = key ? `the policy of ${key.id} is not written as a map` : 'the key is outside the template';
  const message = `${grant.pair.service} needs the key of the ${grant.target.kind.label}, and ${cause}.`;
  const fix = `Add to the key's policy: ${shownStatement(admission, context)}`;
  context.reporter.report('key-policy-needed', originOf(grant), message, fix);
}
