import type { Context } from '../../read/context';
import type { Use } from '../../read/uses/use';
import { append, type NonEmpty } from '../../support/collections';
import { both, type Guard } from '../../support/conditions/guard';
import type { Json } from '../../support/json';
import type { End } from '../ends/end';
import type { Grant, RoleGrant, ServiceGrant, Statement } from '../grants/grant';
import { givesPushesOf } from '../pushes/covers-resource';
import type { UnreadNeed } from './need';

/** Knows what the written connectors give already. */
export class Coverage {
  private readonly byActor = new Map<string | undefined, NonEmpty<Grant>>();
  private readonly byEnds = new Map<string, NonEmpty<Grant>>();

  constructor(
    grants: Grant[],
    private readonly context: Pick<Context, 'conditions' | 'locator' | 'texts'>,
  ) {
    for (const grant of grants) {
      const { identity } = actorOf(grant);
      append(this.byActor, identity, grant);
      append(this.byEnds, keyOf(grant), grant);
      if (grant.to === 'role') append(this.byActor, grant.role.identity, grant);
    }
  }

  /** The part of a needed grant that no written connector gives; nothing where they give it all. */
  remainderOf(needed: Grant): Grant | undefined {
    const written = this.byEnds.get(keyOf(needed));
    if (!written) return needed;
    if (needed.to === 'service') return written.some((each) => this.admits(each, needed)) ? undefined : needed;

    const ofRole = written.filter(
      (each): each is RoleGrant => each.to === 'role' && each.role.identity === needed.role.identity,
    );
    const statements = needed.statements
      .map((statement) => ({ ...statement, actions: this.missingActions(statement, needed.guard, ofRole) }))
      .filter(({ actions }) => actions.length > 0);
    const applying = ofRole.filter(({ guard }) => this.context.conditions.implies(needed.guard, guard));
    const keyActions = needed.keyActions.filter((action) => !applying.some((each) => each.keyActions.includes(action)));
    return statements.length === 0 && keyActions.length === 0 ? undefined : { ...needed, statements, keyActions };
  }

  /** Whether a written connector names the use's target, or gives its holder or role all the actions that it needs. */
  standsInFor({ use, actor, problem }: UnreadNeed, roles: string[]): boolean {
    const written = [actor?.identity, ...roles].flatMap((identity) => (identity && this.byActor.get(identity)) || []);
    const namesTarget = ({ target: { values } }: Grant) =>
      use.target !== undefined && values.Arn !== undefined && this.textOf(values.Arn) === this.textOf(use.target);
    if (written.some((grant) => grant.connection.uses.includes(use) || namesTarget(grant))) return true;

    // A holder may have several roles, and only the one that acts counts.
    const acts = (grant: Grant): grant is RoleGrant =>
      grant.to === 'role' && (roles.length === 0 || roles.includes(grant.role.identity));
    // A target that is fixed and out of sight, such as an import, is no resource of the stack.
    const mayBeMeant = ({ target }: Grant) => problem.actions !== undefined || !target.resource;
    const given = new Set(
      written
        .filter(acts)
        .filter(mayBeMeant)
        .flatMap(({ statements }) => statements.flatMap(({ actions }) => actions)),
    );
    const alternatives = problem.actions ? [problem.actions, ...(problem.orActions ?? [])] : soleActionsOf(use);
    return alternatives.some((actions) => actions.length > 0 && actions.every((action) => given.has(action)));
  }

  private admits(written: Grant, needed: ServiceGrant): boolean {
    if (written.to !== 'service' || !this.context.conditions.implies(needed.guard, written.guard)) return false;
    if (!givesPushesOf(written, needed, this.context)) return false;

    const [route, neededRoute] = [written, needed].map(({ connection }) =>
      this.textOf(connection.source.values.Qualifier ?? '*'),
    );
    // Only a star at the end counts. With `*/GET/orders`, deployed stacks have an inferred permission for a stage too.
    const coversRoute =
      route === neededRoute || (!!route?.endsWith('*') && !!neededRoute?.startsWith(route.slice(0, -1)));
    return coversRoute && this.aliasOf(written.target) === this.aliasOf(needed.target);
  }

  /** A function and each of its aliases have a policy of their own. */
  private aliasOf({ alias, resource, kind, values }: End): string {
    const declared = alias ?? (kind.parent || resource?.properties[kind.parent ?? ''] ? resource : undefined);
    return declared ? `#${declared.id}` : this.textOf(values.Qualifier ?? '');
  }

  private missingActions(needed: Statement, under: Guard, written: RoleGrant[]): string[] {
    const known = both(under, needed.guard);
    const covering = written.flatMap(({ statements, guard }) =>
      statements.filter(
        (each) => this.context.conditions.implies(known, both(guard, each.guard)) && this.spans(each, needed),
      ),
    );
    return needed.actions.filter((action) => !covering.some(({ actions }) => actions.includes(action)));
  }

  private spans(written: Statement, needed: Statement): boolean {
    if (written.condition && JSON.stringify(written.condition) !== JSON.stringify(needed.condition)) return false;
    const resources = written.resources.map((resource) => this.textOf(resource));
    return needed.resources.every((resource) => resources.includes(this.textOf(resource)));
  }

  private textOf(value: Json): string {
    return this.context.texts.flatten(value);
  }
}

export const actorOf = (grant: Grant): End => (grant.to === 'role' ? grant.holder : grant.connection.source);

const keyOf = (grant: Grant) => `${actorOf(grant).identity} ${grant.target.identity}`;

/** A use that takes one type of target is served by any connector that gives its actions. */
function soleActionsOf({ reaches }: Use): string[][] {
  if (new Set(reaches.map(({ type }) => type)).size !== 1) return [];
  return reaches.map(({ access }) => access?.statements.flatMap(({ actions }) => actions) ?? []);
}
