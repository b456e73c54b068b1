import type { Context } from '../../read/context';
import { quietContext } from '../../read/context';
import type { Use } from '../../read/uses/use';
import { append, type NonEmpty } from '../../support/collections';
import { both } from '../../support/conditions/guard';
import { quote } from '../../support/diagnostics/wording';
import type { Additions } from '../additions';
import { reportAdvisory } from '../advisory';
import type { End } from '../ends/end';
import { type Grant, originOf, type RoleGrant, type ServiceGrant } from '../grants/grant';
import type { GrantBudget } from '../grants/grant-budget';
import { serviceGrants } from '../grants/service-grants';
import { namesItsRole } from '../roles/resolve-roles';
import { showRole } from '../roles/role';
import { Coverage } from './coverage';
import { grantsForNeed } from './grants-for-need';
import { lettersOf, markOf } from './inferred-name';
import type { Need } from './need';
import type { NeedReader } from './need-reader';
import { isSamsToGrant, principalsFor } from './principals';

/**
 * Where a connector is meant for a use that its own grant cannot serve, adds what else the use needs. Returns the
 * grants with those additions. `isInferred` says which uses get their access anyway.
 */
export function completeUses(
  grants: Grant[],
  reader: NeedReader,
  isInferred: (need: Need) => boolean,
  additions: Additions,
  budget: GrantBudget,
  context: Context,
): Grant[] {
  const byUse = new Map<Use, NonEmpty<Grant>>();
  for (const grant of grants) {
    for (const use of grant.connection.uses)
      if (isMeantFor(grant, use) && mayFallShort(grant, use)) append(byUse, use, grant);
  }
  if (byUse.size === 0) return grants;

  const coverage = new Coverage(grants, context);
  const added = new Map<string, Grant>();
  for (const [use, meant] of byUse) {
    if (additions.isWithheld(use.resource)) continue;

    for (const need of reader.needsOf(use)) {
      if (need.problem || isInferred(need) || !appliesTo(need, meant[0])) continue;

      const needed = grantsForNeed(need, principalsFor(need, context), budget, quietContext(context));
      for (const each of 'cause' in needed ? [] : needed) {
        const missing = isSamsToGrant(need) ? undefined : coverage.remainderOf(each);
        if (!missing) continue;

        additions.record(use.resource);
        complete(missing, need, meant, added, context);
      }
    }
  }
  return [...grants, ...added.values()];
}

function isMeantFor(grant: Grant, { reaches }: Use): boolean {
  if (grant.to === 'service') return reaches.some(({ pushes }) => pushes);
  // What the use needs on the whole bucket would undo the prefix.
  if (grant.target.values.Prefix !== undefined) return false;
  return reaches.some(({ meantBy }) => meantBy && grant.statements.some(({ actions }) => actions.includes(meantBy)));
}

/** A push serves its use unless that names a role, or an alias, which has a policy of its own. */
function mayFallShort(grant: Grant, { role }: Use): boolean {
  return grant.to === 'role' || role !== undefined || grant.target.kind.receives?.policy === 'function';
}

function appliesTo({ reach }: Need, written: Grant): boolean {
  return written.to === 'service' ? !!reach.pushes : reach.meantBy !== undefined;
}

function complete(
  missing: Grant,
  need: Need,
  meant: NonEmpty<Grant>,
  added: Map<string, Grant>,
  context: Pick<Context, 'conditions' | 'fragment' | 'locator' | 'reporter' | 'stack' | 'texts'>,
) {
  const [written] = meant;
  if (written.to === 'service' && written.pair.inSam) {
    if (!isDeliberate(missing, written, context)) warnOfUnserved(written, missing, need, context);
  } else if (missing.to === 'role') {
    addToRole(missing, need, meant, added);
  } else if (written.to === 'service' && !isDeliberate(missing, written, context)) {
    const suffix = `${written.connection.suffix}For${markOf([missing.target.values.Arn ?? ''], context)}`;
    const connection = {
      ...written.connection,
      destination: missing.target,
      suffix,
      guard: both(written.guard, missing.guard),
    };
    for (const grant of serviceGrants(connection, written.pair, context)) added.set(grant.id, grant);
  }
}

/** A connector that is narrowed to some routes, or to a condition, leaves out the rest on purpose. */
function isDeliberate(
  missing: Grant,
  written: ServiceGrant,
  context: Pick<Context, 'conditions' | 'locator' | 'texts'>,
): boolean {
  if (missing.to === 'role') return false;
  const connection = { ...missing.connection, source: written.connection.source };
  return !new Coverage([written], context).remainderOf({ ...missing, connection, guard: written.guard });
}

function addToRole(missing: RoleGrant, { use }: Need, meant: NonEmpty<Grant>, added: Map<string, Grant>): void {
  const [first] = meant;
  const reason = `${use.label} of ${use.resource.id}`;
  const statements = missing.statements.map((each) => ({ ...each, guard: both(each.guard, missing.guard), reason }));
  if (statements.length === 0) return;

  const roleName = missing.role.resource?.id.replace(missing.holder.resource?.id ?? '', '');
  const id = `${first.connection.cause.name}Policy${first.connection.suffix}For${lettersOf(roleName ?? 'UsedRole')}`;
  const sameRole = (each: Grant | undefined): each is RoleGrant =>
    each?.to === 'role' && each.role.identity === missing.role.identity;
  const extended = [...meant, added.get(id)].find(sameRole);
  if (extended) {
    const known = new Set(extended.statements.map((each) => JSON.stringify({ ...each, reason: undefined })));
    const fresh = statements.filter((each) => !known.has(JSON.stringify({ ...each, reason: undefined })));
    extended.statements = [...extended.statements, ...fresh];
  } else if (first.to === 'service' || !namesItsRole(first.holder)) {
    const guard = both(first.connection.guard, missing.role.guard);
    added.set(id, { ...missing, id, connection: first.connection, target: first.target, guard, statements });
  }
}

/** One of SAM's pairs keeps SAM's output, even where the template shows that another grant is needed. */
function warnOfUnserved(
  written: ServiceGrant,
  missing: Grant,
  { use }: Need,
  context: Pick<Context, 'reporter' | 'texts'>,
): void {
  const target = shown(written.target, context);
  const stated = `${use.label} of ${use.resource.id}`;
  // A hand-written policy or permission may serve the use.
  const report = (message: string, fix: string) =>
    reportAdvisory(context.reporter, 'unserved-use', originOf(written), message, fix);

  if (missing.to === 'role') {
    const role = showRole(missing.role, context);
    const message = `${stated} reaches ${target} with the role ${role}, and this connector gives that role nothing.`;
    const actions = missing.statements.flatMap(({ actions }) => actions).join(', ');
    report(message, `Remove the role beside that target, or connect ${role} to ${target} with [${actions}].`);
    return;
  }

  const { alias, resource, kind, values } = missing.target;
  const aliasName = values.Qualifier ?? (kind.parent && resource?.properties.Name);
  const isQualified = !!(alias ?? aliasName ?? kind.parent);
  const named = isQualified ? `the alias or version ${shown(missing.target, context)}` : `the ${kind.label} itself`;
  const message = `${stated} names ${named}, and a permission on ${target} does not apply to that.`;

  if (!isQualified) report(message, 'Remove the alias or the Qualifier from the Destination.');
  else if (aliasName)
    report(message, `Name the function in the Destination, with Qualifier: ${context.texts.show(aliasName)}.`);
  else report(message, `Write Destination: {Id: ${resource?.id}}.`);
}

function shown({ resource, values }: End, { texts }: Pick<Context, 'texts'>): string {
  const qualifier = values.Qualifier === undefined ? '' : `:${texts.show(values.Qualifier)}`;
  return resource ? resource.id + qualifier : quote(texts.show(values.Arn ?? ''));
}
