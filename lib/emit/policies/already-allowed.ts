import { renderPattern } from '../../catalog/pattern';
import { isListed, statementApplies } from '../../read/iam/request';
import { Scope, type ScopeContext } from '../../read/iam/scope';
import type { WrittenStatement } from '../../read/iam/statements';
import { type Branch, valuesAt } from '../../read/template/branches';
import { functionOf, ifOperands, isGiven } from '../../read/template/intrinsics';
import type { ServiceGrant } from '../../resolve/grants/grant';
import { accountOf } from '../../resolve/pushes/build-pushes';
import { coversResource, spellPlainly } from '../../resolve/pushes/covers-resource';
import { flatMap } from '../../support/collections';
import { type Guard, when } from '../../support/conditions/guard';
import { asObject, isObject, type Json, type JsonObject } from '../../support/json';
import type { Spelling } from '../../support/spelling';
import type { Truth } from '../../support/truth';
import { covers } from '../../support/wildcards';
import { type Admission, admissionsOf } from './service-statements';

const PRINCIPAL_TYPES = ['AWS', 'Service', 'CanonicalUser'];
const PLAIN_OPERATOR = /^((Arn|String)(Equals|Like)|Bool)$/;

/** Whether statements of the target's own policy certainly give all of the grant. In doubt they do not. */
export function isAllowedBy(statements: Branch<JsonObject>[], grant: ServiceGrant, context: ScopeContext): boolean {
  if (statements.length === 0) return false;
  return admissionsOf(grant).every((admission) => isAdmittedBy(statements, admission, grant, context));
}

export function isAdmittedBy(
  statements: Branch<JsonObject>[],
  admission: Admission,
  grant: ServiceGrant,
  context: ScopeContext,
): boolean {
  const scope = new PlainScope(context, admission.guard);
  const keys = keysSentFor(admission, grant);
  const allowing = statements
    .filter(isPlainAllow)
    .map(asWrittenStatement)
    .filter((each) => letsIn(each, admission, grant, scope));

  return admission.actions.every((action) =>
    allowing.some((statement) =>
      // Where the callers choose the keys, as a distribution's viewers do, a narrower statement is meant to be so.
      statement.resources.some(
        ({ value, guard }) =>
          scope.holds(guard) &&
          coversResource(value, admission.resource, grant.pair, context) &&
          statementApplies(statement, { action: action.toLowerCase(), resource: scope.spell(value), keys, scope }),
      ),
    ),
  );
}

/**
 * Deployed stacks have a generated policy beside any other statement, such as one with `NotAction`. To recognise that
 * statement now would delete the policy on an upgrade, and deleting a queue's policy clears it.
 */
function isPlainAllow({ value: { Effect, Action, Resource, Principal, Condition } }: Branch<JsonObject>): boolean {
  const isPlain = ([operator, keys]: [string, Json]) =>
    PLAIN_OPERATOR.test(operator) &&
    !functionOf(keys) &&
    !(operator === 'StringEquals' && JSON.stringify(keys).includes('*'));
  return (
    Effect === 'Allow' && !!Action && !!Resource && !!Principal && Object.entries(asObject(Condition)).every(isPlain)
  );
}

/** A plain statement needs none of what `readStatements` does for `check`, which would slow every deployment. */
function asWrittenStatement({ value, guard }: Branch<JsonObject>): WrittenStatement {
  const { Action, Resource, Principal, Condition } = value;
  const itemsOf = (list: Json | undefined, type = '') =>
    valuesAt(list, '*').map((item) => ({ value: item.value, guard: item.guard, type, path: [], isSpelledOut: false }));
  const byType = isObject(Principal) && !functionOf(Principal) ? Principal : { AWS: Principal };

  return {
    value,
    guard,
    path: [],
    isSpelledOut: false,
    effect: 'Allow',
    actions: itemsOf(Action),
    resources: itemsOf(Resource),
    principals: flatMap(Object.entries(byType), ([type, list]) => itemsOf(list, type)),
    condition: isObject(Condition) ? Condition : undefined,
    isNotAction: false,
    isNotResource: false,
    isNotPrincipal: false,
  };
}

/** A condition holds only where the grant's own conditions say so, since the output must serve for any parameters. */
class PlainScope extends Scope {
  constructor(
    context: ScopeContext,
    private readonly known: Guard,
  ) {
    super(context);
  }

  override holds(guard: Guard): Truth {
    return this.context.conditions.implies(this.known, guard) || undefined;
  }

  override chosen(value: Json): Json {
    const operands = ifOperands(value);
    const taken = operands && ([1, 2] as const).find((branch) => this.holds(when(operands[0], branch === 1)));
    return taken && isGiven(operands[taken]) ? this.chosen(operands[taken]) : value;
  }

  override spell(value: Json): Spelling {
    return spellPlainly(value, this.context);
  }

  override listsOf(value: Json) {
    return [{ when: true, value }];
  }
}

/** An origin access identity may also be named by its canonical ID. */
function letsIn({ principals }: WrittenStatement, { principal }: Admission, grant: ServiceGrant, scope: Scope): Truth {
  const { user } = grant.pair;
  const { resource } = grant.connection.source;
  const canonicalId = user && resource && { 'Fn::GetAtt': [resource.id, user.canonicalId] };

  return isListed(principals, false, scope, ({ type, value }) => {
    const wanted = type === 'CanonicalUser' ? canonicalId : principal;
    return PRINCIPAL_TYPES.includes(type) && !!wanted && covers(scope.spell(value), scope.spell(wanted));
  });
}

function keysSentFor(admission: Admission, grant: ServiceGrant): Map<string, Json> {
  const { sourceArn, sourceAccount, condition = {} } = admission;
  // A service that names its source names the source's account too.
  const sendsAccount = sourceArn !== undefined && !grant.pair.unconfined;

  const keys: [string, Json | undefined][] = [
    ['aws:SourceArn', sourceArn ?? unnamedSourceArn(grant)],
    ['aws:SourceAccount', sourceAccount ?? (sendsAccount ? accountOf(grant.connection.source) : undefined)],
    ...Object.values(condition).flatMap((each) => Object.entries(asObject(each))),
  ];
  return new Map(keys.flatMap(([key, value]) => (value === undefined ? [] : [[key.toLowerCase(), value]])));
}

/** What a template's own condition has to match, where ours would name no ARN. */
function unnamedSourceArn({ pair, connection }: ServiceGrant): Json | undefined {
  if (pair.unconfined) return connection.source.values.Arn;
  return pair.accountOnly && pair.sourceArn ? renderPattern(pair.sourceArn, {}, 'Source') : undefined;
}
