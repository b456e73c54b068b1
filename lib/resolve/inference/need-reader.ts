import { baseType } from '../../catalog/catalog';
import { kindOfIamArn, knowsArn } from '../../catalog/derived/derived-kinds';
import type { Values } from '../../catalog/pattern';
import type { Kind } from '../../catalog/types';
import type { Context } from '../../read/context';
import { quietContext } from '../../read/context';
import type { Place } from '../../read/identity/identity';
import { withoutTail } from '../../read/identity/without-tail';
import { branchesOf } from '../../read/template/branches';
import { nameIn } from '../../read/template/intrinsics';
import type { Resource } from '../../read/template/stack';
import type { GuardedReach, Named, Use } from '../../read/uses/use';
import { append, flatMap, type NonEmpty, remember } from '../../support/collections';
import { ALWAYS, both, type Guard, isPossible } from '../../support/conditions/guard';
import type { Origin } from '../../support/diagnostics/diagnostic';
import { quote } from '../../support/diagnostics/wording';
import { defined, type Json, type JsonObject } from '../../support/json';
import type { GrantRequest } from '../connections/grant-request';
import { type End, withWholeArn } from '../ends/end';
import { findEnd } from '../ends/resolve-end';
import { isAwsManagedKey } from '../keys/read-key';
import { keysNaming } from './keys-naming';
import { type AnyNeed, type Need, originOfUse, type Problem } from './need';

type Basis = { use: Use; origin: Origin; guard: Guard };

/** Resolves the ends of each use, once. It reports nothing: what it cannot resolve has a `problem`. */
export class NeedReader {
  private readonly byUse = new Map<Use, AnyNeed[]>();
  private readonly connected = new ConnectedTargets();
  private readonly quiet: Context;

  constructor(private readonly context: Context) {
    this.quiet = quietContext(context);
  }

  learnFrom(requests: GrantRequest[]): void {
    for (const use of this.connected.learnFrom(requests)) this.byUse.delete(use);
  }

  needsOf(use: Use): AnyNeed[] {
    return remember(this.byUse, use, () => this.read(use).filter(({ guard }) => isPossible(guard)));
  }

  private read(use: Use): AnyNeed[] {
    const givesAccess = use.unreadable || use.reaches.some((reach) => reach.access || reach.pushes);
    if (!givesAccess) return [];

    const basis = { use, origin: originOfUse(use), guard: both(use.resource.guard, use.guard) };
    if (!use.actor) return this.ofActor({ Id: use.resource.id }, basis);

    const named = use.actor;
    return flatMap(branchesOf(named.value, basis.guard), ({ value, guard }) =>
      this.ofActor(keysNaming({ ...named, value }, this.context), { ...basis, guard }),
    );
  }

  private ofActor(keys: JsonObject | Problem, basis: Basis): AnyNeed[] {
    const { use, origin } = basis;
    const actor = this.resolve(keys, origin, 'Source');
    if ('cause' in actor) return [{ ...basis, actor: undefined, problem: actor }];

    const guard = both(basis.guard, actor.guard);
    if (use.unreadable) return [{ ...basis, guard, actor, problem: use.unreadable }];

    const connected = this.connected.of(use);
    if (use.isToldByConnector && connected.length > 0) {
      return flatMap(connected, (end) =>
        use.reaches.map((reach) => this.ofReach(reach, actor, { ...basis, guard }, end)),
      );
    }

    const reaches = reachesOf(use, connected[0]?.kind, this.context);
    if ('cause' in reaches) return [{ ...basis, guard, actor, problem: reaches }];

    const problem = runTimeProblem(use, reaches, this.context);
    if (problem) return [{ ...basis, guard, actor, problem }];

    return reaches
      .map((reach) => this.ofReach(reach, actor, { ...basis, guard: both(guard, reach.guard ?? ALWAYS) }))
      .filter((need) => need.problem || fitsTarget(need, this.context));
  }

  private ofReach(reach: GuardedReach, actor: End, basis: Basis, told?: End): AnyNeed {
    const { use, origin } = basis;
    const { Qualifier, ...values } = use.values ?? {};
    const narrowsActor = actor.kind.qualifier === 'route' && !!reach.pushes;

    const target = told ?? this.targetOf(reach, actor, narrowsActor ? undefined : Qualifier, basis);
    if ('cause' in target) return { ...basis, actor, problem: target };

    const beside = this.valuesBeside(use, origin);
    const guard = both(both(basis.guard, target.guard), both(beside.guard, this.context.stack.guardOf(values)));
    const own = { OwnArn: actor.values.Arn, OwnName: this.nameOf(actor.resource) ?? actor.values.Name };
    const all: Values = Object.assign({}, target.values, own, { Value: use.target }, beside.values, values);

    return {
      use,
      origin,
      guard,
      reach,
      actor: narrowsActor && Qualifier ? { ...actor, values: { ...actor.values, Qualifier } } : actor,
      target: reach.access ? { ...target, values: all } : target,
    };
  }

  private targetOf(reach: GuardedReach, actor: End, qualifier: Json | undefined, { use, origin }: Basis) {
    const { type, named } = reach;
    if (type === undefined || use.target === undefined) return { ...actor, side: 'Destination' as const };

    const keys = keysNaming({ value: use.target, type, named }, this.context);
    if ('cause' in keys) return keys as Problem;

    const added = defined({ Qualifier: qualifier, KeyArn: this.connected.of(use)[0]?.written.keys.KeyArn });
    const end = this.resolve(Object.assign(keys, added), origin, 'Destination');
    return 'cause' in end ? end : withWholeArn(end);
  }

  private valuesBeside({ beside = {} }: Use, origin: Origin): { values: Values; guard: Guard } {
    const values: Values = {};
    let guard = ALWAYS;
    for (const [name, named] of Object.entries<Named>(beside)) {
      const end = this.resolve(keysNaming(named, this.context), origin, 'Destination');
      if ('cause' in end) continue;
      values[`${name}Arn`] = end.values.Arn;
      values[`${name}Name`] = end.values.Name;
      guard = both(guard, end.guard);
    }
    return { values, guard };
  }

  /** A policy that has the name as text need not wait for the resource. */
  private nameOf(resource: Resource | undefined): Json | undefined {
    const kind = resource && this.context.locator.kindOf(resource);
    return resource && kind && baseType(kind) === kind.type ? this.context.locator.statedName(resource) : undefined;
  }

  private resolve(keys: JsonObject | Problem, origin: Origin, side: End['side']): End | Problem {
    if ('cause' in keys) return keys as Problem;

    // Warnings and fixes about an end speak of a connector, which a use does not have.
    const end = findEnd({ keys, origin }, side, this.quiet);
    return 'cause' in end ? { cause: end.cause } : end;
  }
}

/** What written connectors say of a use's target that its property cannot: the type of an import, and the key. */
class ConnectedTargets {
  private readonly byUse = new Map<Use, NonEmpty<End>>();

  /** Returns the uses of which something new is known. */
  learnFrom(requests: GrantRequest[]): Use[] {
    const learnt: Use[] = [];
    for (const request of requests) {
      if (request.by !== 'role') continue;

      for (const use of request.connection.uses) {
        if (use.reachesAnything || (request.target.resource && !use.isToldByConnector)) continue;
        append(this.byUse, use, request.target);
        learnt.push(use);
      }
    }
    return learnt;
  }

  of(use: Use): readonly End[] {
    return this.byUse.get(use) ?? [];
  }
}

/** Those of a use's reaches that fit the type of what it names. `connected` is the kind that a connector gives it. */
function reachesOf(
  use: Use,
  connected: Kind | undefined,
  context: Pick<Context, 'catalog' | 'locator' | 'texts'>,
): GuardedReach[] | Problem {
  const { target, reaches, ignoresOthers } = use;
  const untargeted = reaches.filter(({ type }) => type === undefined);
  if (target === undefined || untargeted.length === reaches.length) return untargeted;

  const referred = reachesOfReference(target, reaches, context);
  if (referred.length > 0) return [...referred, ...untargeted];

  const { texts } = context;
  const shown = texts.preview(texts.flatten(target));
  // An optional parameter that was left empty names nothing.
  if (shown === '' || isAwsManagedKey(shown)) return [];

  const typed = reaches.filter(({ type }) => type !== undefined);
  const found = typeNamedBy(target, typed, context);
  const fitting = found
    ? typed.filter(({ type }) => found.includes(type as string))
    : byForm(shown, use, typed, context);
  if (fitting.length > 0) return [...fitting, ...untargeted];

  const isOpen = !found && texts.startsOpen(shown);
  const told = isOpen && connected ? typed.filter(({ type }) => type === baseType(connected)) : [];
  if (told.length > 0) return [...told, ...untargeted];
  if (ignoresOthers && !isOpen) return [];
  const what = isOpen ? 'could be any of several types of resource' : 'is of a type that is not known to work there';
  return { cause: `${quote(texts.show(target))} ${what}` };
}

/** Nearly every target is a plain reference to a resource of the stack. */
function reachesOfReference(
  target: Json,
  reaches: GuardedReach[],
  { locator }: Pick<Context, 'locator'>,
): GuardedReach[] {
  const resource = locator.resourceNamedBy(nameIn(target) ?? '');
  const kind = resource && locator.kindOf(resource);
  return kind ? reaches.filter(({ type }) => type === kind.type || type === baseType(kind)) : [];
}

/** The type, and the one that it acts as, where a reference or the form of an ARN says so. */
function typeNamedBy(
  target: Json,
  typed: GuardedReach[],
  context: Pick<Context, 'catalog' | 'locator' | 'texts'>,
): string[] | undefined {
  const { locator, catalog, texts } = context;
  const text = texts.flatten(target);
  const leading = texts.leadingName(text);
  const referred = leading && locator.resourceNamedBy(leading.name);
  const place = locator.locate(target);
  const types =
    place.kind && (referred || isRead(place) || !place.resource) ? [place.kind.type, baseType(place.kind)] : undefined;
  if (types && typed.some(({ type }) => types.includes(type as string))) return types;

  for (const { type } of typed) {
    const kind = catalog.kindOf(type as string);
    if (kind && (isRead(locator.locate(target, kind)) || withoutTail(target, kind, texts) !== target))
      return [kind.type];
  }
  if (referred && leading.rest === '') return [referred.type];
  return isRead(place) ? types : derivedTypeOfArn(target, typed, context);
}

/** For a type that the catalog does not list. Its data is loaded only for an ARN that nothing else has read. */
function derivedTypeOfArn(
  target: Json,
  typed: GuardedReach[],
  { catalog, texts }: Pick<Context, 'catalog' | 'texts'>,
): string[] | undefined {
  const unlisted = typed.filter(({ type }) => !knowsArn(catalog.kindOf(type as string)));
  const shown = texts.preview(texts.flatten(target));
  if (unlisted.length === 0 || !shown.startsWith('arn:')) return undefined;

  const found = kindOfIamArn(shown, catalog);
  return found && unlisted.some(({ type }) => type === found.type) ? [found.type] : undefined;
}

const isRead = ({ reading, valueReading }: Place) => !!(reading ?? valueReading);

/** Text that is no ARN is a name. What cannot be looked into is of the one type that the use takes. */
function byForm(
  shown: string,
  { ignoresOthers, passes }: Use,
  typed: GuardedReach[],
  { texts }: Pick<Context, 'texts'>,
): GuardedReach[] {
  const isOneType = (reaches: GuardedReach[]) => new Set(reaches.map(({ type }) => type)).size === 1;
  const implied = typed.filter(({ impliedBy }) => impliedBy !== undefined && passes?.(impliedBy));
  if (texts.startsOpen(shown) && isOneType(implied)) return typed.filter(({ type }) => type === implied[0]?.type);
  if (texts.startsOpen(shown) || shown.startsWith('arn:')) return isOneType(typed) && !ignoresOthers ? typed : [];

  const byName = typed.filter(({ named }) => named);
  return isOneType(byName) ? byName : [];
}

/** Whether a reach that is `only` for some targets is for this one. */
function fitsTarget({ reach, target, use }: Need, { locator }: Pick<Context, 'locator'>): boolean {
  if (reach.only === undefined) return true;
  if (reach.only === 'outside') return target.resource === undefined;

  const { resource, reading, valueReading } = locator.locate(use.target ?? '', target.kind);
  return (reading ?? valueReading)?.form === 'part' || !!(resource && locator.parentOf(resource));
}

/** IoT fills in `${...}` for each message. In a policy, IAM would take that for a variable of its own. */
function runTimeProblem(use: Use, reaches: GuardedReach[], { texts }: Pick<Context, 'texts'>): Problem | undefined {
  if (!use.fillsInVariables) return undefined;

  const values = [use.target ?? '', ...Object.values(use.values ?? {})];
  const variable = values.find((value) => texts.flatten(value).includes('${'));
  if (variable === undefined) return undefined;

  const actions = reaches.flatMap(({ access }) => access?.statements.flatMap(({ actions }) => actions) ?? []);
  return { cause: `${quote(texts.show(variable))} is chosen at run time`, actions };
}
