import { FUNCTION_POLICY } from '../../catalog/function-policy';
import type { Context } from '../../read/context';
import { originOf } from '../../resolve/grants/grant';
import type { FilledRole } from '../../resolve/made-roles/fill-roles';
import { groupBy } from '../../support/collections';
import { asList, type Json, type JsonObject } from '../../support/json';
import { withCommas } from '../../support/limits';
import { clausesOf, growth, MANAGED_POLICY_SIZE } from '../packing/bins';
import { Sizer } from '../packing/sizer';
import type { FunctionPolicy, Policy, RolePolicy, SharedPolicy, TargetPolicy } from '../policies/policy';

type Reads = Pick<Context, 'catalog' | 'environment' | 'locator' | 'reporter' | 'stack' | 'texts'>;

const TYPICAL_STACK_NAME_LENGTH = 32;
const TRUST_POLICY_SIZE = 2048;
/** Measuring costs time, and with names of ordinary length a smaller policy is far from its quota. */
const MEASURED_FROM = { targetGrants: 8, grantParts: 64, permissions: 20 };

/** An error where no stack name is short enough, and a warning where an ordinary one is too long. */
export function checkDocumentSize(policy: TargetPolicy | SharedPolicy, document: JsonObject, context: Reads): boolean {
  const isJoined = policy.type === 'single' && policy.joined.length > 0;
  if (policy.grants.length < MEASURED_FROM.targetGrants && !isJoined) return true;

  const { size, statements } = policy.spec.quota;
  const hasTooMany = statements !== undefined && asList(document.Statement).length > statements;
  const isTooLong = (stackNameLength: number) => new Sizer(stackNameLength, context).size(document) > size;
  if (!hasTooMany && !isTooLong(TYPICAL_STACK_NAME_LENGTH)) return true;

  // Under conditions, not all of it need be there at once.
  const isCertain = !JSON.stringify(document).includes('"Fn::If"') && (hasTooMany || isTooLong(1));
  const { label } = policy.grants[0].target.kind;
  const quotas = `${withCommas(size)} bytes${statements === undefined ? '' : ` or ${statements} statements`}`;
  const message = `${policy.id} ${isCertain ? 'is' : 'may be'} over a ${label} policy's quota of ${quotas}.`;
  const fix =
    policy.type === 'shared'
      ? `Send to fewer ${label}s, or cover several with one destination whose Arn holds a wildcard.`
      : `Spread the senders over more ${label}s, or cover several with one source whose Arn holds a wildcard.`;

  context.reporter.report(
    isCertain ? 'policy-too-large' : 'policy-near-quota',
    originOf(policy.grants[0]),
    message,
    fix,
  );
  return !isCertain;
}

export function checkPolicySizes(policies: Policy[], context: Reads): void {
  const sizer = new Sizer(TYPICAL_STACK_NAME_LENGTH, context);
  for (const policy of policies)
    if (policy.type === 'role' && policy.grants.length === 1) checkLoneGrant(policy, sizer, context);
  checkFunctionPolicies(
    policies.filter((policy) => policy.type === 'function'),
    sizer,
    context,
  );
}

export function checkTrustSizes(filledRoles: FilledRole[], context: Reads): void {
  for (const { role, trust } of filledRoles) {
    if (new Sizer(TYPICAL_STACK_NAME_LENGTH, context).size(trust) <= TRUST_POLICY_SIZE) continue;

    const message = `The trust policy of ${role.id} may be over IAM's default quota of ${withCommas(TRUST_POLICY_SIZE)} characters.`;
    const fix = 'Spread its holders over more roles, or raise the quota of the account.';
    context.reporter.report('policy-near-quota', { path: ['Resources', role.id] }, message, fix);
  }
}

/** Packing cannot split one grant. Only custom profiles and long chains of `Fn::If` make one this large. */
function checkLoneGrant(
  { id, grants: [grant] }: RolePolicy,
  sizer: Sizer,
  { reporter }: Pick<Context, 'reporter'>,
): void {
  let parts = 0;
  for (const { actions, resources } of grant.statements) parts += actions.length + 4 * resources.length;
  if (parts < MEASURED_FROM.grantParts || growth(clausesOf(grant), undefined, sizer) <= MANAGED_POLICY_SIZE) return;
  const message = `${id} may be over the ${withCommas(MANAGED_POLICY_SIZE)} characters of a managed policy.`;
  reporter.report('policy-near-quota', originOf(grant), message, 'Split its permissions over several connectors.');
}

function checkFunctionPolicies(policies: FunctionPolicy[], sizer: Sizer, context: Reads): void {
  const { locator, stack, catalog, texts, reporter } = context;
  if (policies.length === 0) return;
  const declared = stack.ofType(FUNCTION_POLICY.type);
  if (policies.length + declared.length < MEASURED_FROM.permissions) return;
  const declaredByFunction = groupBy(
    declared,
    ({ properties }) => locator.locate(properties.FunctionName ?? '', catalog.kindOf(FUNCTION_POLICY.holder)).identity,
  );
  for (const [identity, same] of groupBy(policies, ({ grants }) => grants[0].target.identity)) {
    const others = (identity && declaredByFunction.get(identity)) || [];
    if (same.length + others.length < MEASURED_FROM.permissions) continue;
    const [grant] = same[0].grants;
    const functionArn = grant.target.values.Arn as Json;
    const sources = [
      ...same.map(({ grants }) => grants[0].sourceArn ?? ''),
      ...others.map(({ properties }) => properties.SourceArn ?? {}),
    ];
    const size = sources.reduce<number>(
      (sum, arn) => sum + FUNCTION_POLICY.frameSize + sizer.length(functionArn) + sizer.length(arn),
      0,
    );
    if (size < 0.9 * FUNCTION_POLICY.size) continue;
    const name = grant.target.resource?.id ?? texts.show(functionArn);
    const message = `With ${sources.length} permissions, the policy of the function ${name} nears or passes its quota of 20 KB.`;
    reporter.report(
      'policy-near-quota',
      originOf(grant),
      message,
      'Cover several sources with one whose Arn or Qualifier holds a wildcard.',
    );
  }
}
