import { renderPattern } from '../../catalog/pattern';
import { KEY } from '../../catalog/terms';
import type { Context } from '../../read/context';
import { namesPrincipal, statementApplies } from '../../read/iam/request';
import { Scope } from '../../read/iam/scope';
import { readDocumentAt, type WrittenPrincipal } from '../../read/iam/statements';
import { propertiesOf } from '../../read/iam/written';
import type { Role } from '../../read/identity/identity';
import type { Resource } from '../../read/template/stack';
import type { Json, JsonObject } from '../../support/json';
import { type Grant, originOf, type RoleGrant, type Statement } from '../grants/grant';
import type { GrantBudget } from '../grants/grant-budget';
import { readRole } from '../roles/role';
import { findKeysWithUnset } from './find-keys';
import { regionOfKey } from './read-key';

type Reads = Pick<
  Context,
  'catalog' | 'conditions' | 'environment' | 'fragment' | 'locator' | 'reporter' | 'stack' | 'texts'
>;

/** Each role's grant with the least use of the target's key, through the target's service only. */
export function withKeyAccess(grants: Grant[], budget: GrantBudget, context: Context): Grant[] {
  if (!context.options.KeyAccess) return grants;

  return grants.map((grant) => {
    if (grant.to !== 'role') return grant;
    if (grant.target.resource?.type === KEY) warnIfShutOut(grant, grant.target.resource, kmsActionsOf(grant), context);

    const added = grant.keyActions.length === 0 ? [] : keyStatements(grant, context);
    budget.spend(added.length);
    return added.length === 0 ? grant : { ...grant, statements: [...grant.statements, ...added] };
  });
}

const kmsActionsOf = ({ statements }: RoleGrant) =>
  statements.flatMap(({ actions }) => actions).filter((each) => each.startsWith('kms:'));

function keyStatements(grant: RoleGrant, context: Reads): Statement[] {
  const { target, keyActions } = grant;
  const statements: Statement[] = [];
  for (const key of findKeysWithUnset(target, grant.guard, context)) {
    if (!('arn' in key)) continue;

    // A key is in the region of what it encrypts, which a bucket's ARN does not say.
    const Region = target.values.Region ?? (target.resource ? undefined : regionOfKey(key.arn, context));
    const service = renderPattern(`${target.kind.key?.service}.%{Region}.amazonaws.com`, { Region }, target.side);
    const condition: JsonObject = { StringEquals: { 'kms:ViaService': service as Json } };
    if (key.form === 'alias') condition['ForAnyValue:StringEquals'] = { 'kms:ResourceAliases': key.alias };
    if (key.form === 'arn' && key.resource) warnIfShutOut(grant, key.resource, keyActions, context);

    const reason = `the key of the ${target.kind.label}`;
    statements.push({ actions: keyActions, resources: [key.arn], condition, guard: key.guard, reason });
  }
  return statements;
}

function warnIfShutOut(grant: RoleGrant, key: Resource, needed: readonly string[], context: Reads): void {
  const missing = actionsShutOut(key, grant.role, needed, context);
  if (missing.length === 0) return;

  const actions = missing.join(' and ');
  const message = `The policy of ${key.id} gives ${actions} neither to the account nor to the role, so IAM alone cannot.`;
  const fix = `In its KeyPolicy, allow ${actions} for the role or for the account's root.`;
  context.reporter.report('key-policy-needed', originOf(grant), message, fix);
}

/** Those that the key's own policy is known to give neither to the role nor to an account, so that IAM cannot. */
function actionsShutOut(key: Resource, role: Role, actions: readonly string[], context: Reads): string[] {
  if (actions.length === 0 || key.properties.KeyPolicy === undefined) return [];

  const { statements, unread } = readDocumentAt(propertiesOf(key), 'KeyPolicy', context.texts);
  if (unread.length > 0) return [];

  const scope = new Scope(context, { forAnyParameters: true });
  const mayBeRole = (principal: WrittenPrincipal) =>
    namesPrincipal(principal, { role }, scope) !== false || mayBeAccount(principal, context);
  const toRole = statements.filter(({ effect, principals }) => effect === 'Allow' && principals.some(mayBeRole));

  const question = { resource: ['*'], keys: new Map(), scope };
  return actions.filter((action) =>
    toRole.every((statement) => statementApplies(statement, { ...question, action: action.toLowerCase() }) === false),
  );
}

function mayBeAccount({ type, value }: WrittenPrincipal, context: Reads): boolean {
  return type === 'AWS' && !readRole(value, undefined, context) && !context.texts.flatten(value).includes(':user/');
}
