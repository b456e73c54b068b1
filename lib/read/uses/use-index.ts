import { baseType, typesOf } from '../../catalog/catalog';
import type { Kind } from '../../catalog/types';
import type { ReadUseSpec, UseSpec } from '../../catalog/use-spec';
import { append, flatMap, type NonEmpty, remember } from '../../support/collections';
import type { Identity, Place } from '../identity/identity';
import type { Branch } from '../template/branches';
import { nameIn } from '../template/intrinsics';
import type { Resource } from '../template/stack';
import { readApi } from './api/read-api';
import { readAuthorizer, readIntegration, readMethod } from './api/read-api-resources';
import { readStateMachine } from './definitions/read-state-machine';
import { readOrigins } from './read-origins';
import { readRedrive } from './read-redrive';
import { readSessionSettings } from './read-session-settings';
import { readUniversalTarget } from './read-universal-target';
import { mayState, statedUses } from './stated-uses';
import type { Use, UseContext, UseReader } from './use';

/** By the name that the catalog gives them. */
const READERS: Record<string, UseReader> = {
  api: readApi,
  'api-authorizer': readAuthorizer,
  'api-integration': readIntegration,
  'api-method': readMethod,
  definition: readStateMachine,
  origins: readOrigins,
  redrive: readRedrive,
  sessions: readSessionSettings,
  'scheduler-universal': readUniversalTarget,
};

type Actor = Pick<Place, 'identity' | 'kind' | 'resource'>;
type Spec = UseSpec | ReadUseSpec;

/** Every `Custom::Name` is one of these. */
const CUSTOM_RESOURCE = 'AWS::CloudFormation::CustomResource';
const ANY_TARGET = '*' as Identity;
const NONE: readonly Use[] = [];

const isRead = (spec: Spec): spec is ReadUseSpec => 'reader' in spec;
const specsOf = (kind: Kind | undefined): Spec[] => kind?.uses ?? [];
/** Those that bear on a written connector. Most of a function's uses, such as its tracing, do not. */
const connectableSpecsOf = (kind: Kind): Spec[] => specsOf(kind).filter(({ inferredOnly }) => !inferredOnly);

/** The one list of a template's uses. Each is read when it is first asked for, and only once. */
export class UseIndex {
  private readonly bySpec = new Map<Spec, Map<Resource, readonly Use[]>>();
  private readonly connectableSpecs = new Map<Kind, Spec[]>();
  private readonly byResource = new Map<Resource, Use[]>();
  /** The uses that name their actor, as a mapping names its function: by the actor's type, and then its identity. */
  private readonly allByActor = new Map<string, Map<Identity, NonEmpty<Use>>>();
  /** The same, less those that only inference reads. */
  private readonly connectableByActor = new Map<string, Map<Identity, NonEmpty<Use>>>();
  private readonly byActor = new Map<Identity, Use[]>();
  private readonly byActorAndTarget = new Map<Identity, Map<Kind, Map<Identity, NonEmpty<Use>>>>();
  private stating: [Kind, readonly Resource[]][] | undefined;

  constructor(private readonly context: UseContext) {}

  /** The resources whose kinds have uses. */
  resources(): Resource[] {
    return [...new Set(flatMap(this.byKind(), ([, resources]) => resources))];
  }

  /** With `forInference`, those too that have no bearing on a written connector. */
  statedBy(resource: Resource, forInference: boolean): Use[] {
    const kind = this.kindOf(resource);
    if (!kind?.uses) return [];
    const read = (spec: Spec) => this.read(resource, spec);
    if (!forInference) return flatMap(remember(this.connectableSpecs, kind, connectableSpecsOf), read);
    return remember(this.byResource, resource, () => flatMap(specsOf(kind), read));
  }

  /** Those that must be served before their resource is created, and that a written connector can serve. */
  atCreation(): Use[] {
    return this.where((spec) => !isRead(spec) && !!spec.atCreation && !spec.inferredOnly);
  }

  /** Those that other resources state for `actor`, with those that only inference reads. */
  statedFor({ identity, kind }: Actor): readonly Use[] {
    return (kind && this.actorsOfType(baseType(kind), true).get(identity)) || NONE;
  }

  /** Those in which `actor` reaches `target`, a resource of this kind. */
  between(actor: Actor, target: Identity, kind: Kind): readonly Use[] {
    const uses = this.actedBy(actor);
    if (uses.length === 0) return NONE;

    const byKind = remember(this.byActorAndTarget, actor.identity, () => new Map<Kind, Map<Identity, NonEmpty<Use>>>());
    const index = remember(byKind, kind, () => {
      const found = new Map<Identity, NonEmpty<Use>>();
      for (const use of uses) {
        const place = this.targetOf(use, kind);
        const isOpen = use.reachesAnything || (use.isToldByConnector && !place?.resource);
        if (isOpen && use.reaches.some(({ type }) => type === baseType(kind))) append(found, ANY_TARGET, use);
        else if (place) append(found, place.identity, use);
      }
      return found;
    });
    const naming = index.get(target) ?? NONE;
    const open = index.get(ANY_TARGET);
    return open ? [...naming, ...open] : naming;
  }

  /** What the use names, if that is taken to be of this kind. */
  targetOf({ target, reaches }: Use, kind: Kind): Place | undefined {
    if (target === undefined) return undefined;
    // An ARN speaks for itself, but a log group's name says nothing of a table.
    const isOtherName = reaches.some(({ named }) => named) && !reaches.some(({ type }) => type === baseType(kind));
    if (isOtherName) return undefined;

    const { locator } = this.context;
    const referred = locator.resourceNamedBy(nameIn(target) ?? '');
    const isOtherKind = referred && locator.kindOf(referred) && !locator.referredBy(target, kind);
    return isOtherKind ? undefined : locator.locate(target, kind);
  }

  actorsOf({ resource, actor, guard }: Use): Branch<Place>[] {
    const { locator, catalog } = this.context;
    if (!actor) return [{ value: locator.at(resource), guard }];
    return locator.placesOf(actor.value, catalog.kindOf(actor.type), guard);
  }

  /** Those that need access for `actor`, whichever resource states them. */
  actedBy(actor: Actor): Use[] {
    return remember(this.byActor, actor.identity, () => {
      const { locator } = this.context;
      const holder = actor.resource && (locator.parentOf(actor.resource)?.resource ?? actor.resource);
      const own = holder ? this.statedBy(holder, false).filter((use) => !use.actor) : [];
      const elsewhere = actor.kind && this.actorsOfType(baseType(actor.kind), false).get(actor.identity);
      return elsewhere ? [...own, ...elsewhere] : own;
    });
  }

  private actorsOfType(type: string, forInference: boolean): Map<Identity, NonEmpty<Use>> {
    return remember(forInference ? this.allByActor : this.connectableByActor, type, () => {
      const namesType = (spec: Spec) => (isRead(spec) ? !!spec.actorTypes?.includes(type) : spec.actor?.type === type);
      const found = new Map<Identity, NonEmpty<Use>>();
      for (const use of this.where((spec) => (forInference || !spec.inferredOnly) && namesType(spec))) {
        if (use.actor) for (const { value } of this.actorsOf(use)) append(found, value.identity, use);
      }
      return found;
    });
  }

  private where(isWanted: (spec: Spec) => boolean): Use[] {
    return flatMap(this.byKind(), ([kind, resources]) => {
      const specs = specsOf(kind).filter(isWanted);
      if (specs.length === 0) return NONE;
      return flatMap(resources, (resource) => flatMap(specs, (spec) => this.read(resource, spec)));
    });
  }

  /** The kinds that have uses, with their resources. */
  private byKind(): [Kind, readonly Resource[]][] {
    if (!this.stating) {
      const { catalog, stack } = this.context;
      // A stack has a handful of the catalog's types, so the others are not looked for.
      const types = new Set(stack.types());
      if ([...types].some(isCustom)) types.add(CUSTOM_RESOURCE);
      const isInStack = (kind: Kind) =>
        types.has(kind.type) || types.has(baseType(kind)) || !!kind.samTypes?.some((type) => types.has(type));
      this.stating = catalog.kinds
        .filter((kind) => kind.uses && isInStack(kind))
        .map((kind) => [kind, this.resourcesOf(kind)]);
    }
    return this.stating;
  }

  private read(resource: Resource, spec: Spec): readonly Use[] {
    if (!isRead(spec) && !mayState(resource, spec)) return NONE;

    const byResource = remember(this.bySpec, spec, () => new Map<Resource, readonly Use[]>());
    return remember(byResource, resource, () =>
      isRead(spec)
        ? (READERS[spec.reader]?.(resource, this.context) ?? NONE)
        : statedUses(resource, spec, this.context.texts),
    );
  }

  private kindOf(resource: Resource): Kind | undefined {
    const { catalog, locator } = this.context;
    return locator.kindOf(resource) ?? (isCustom(resource.type) ? catalog.kindOf(CUSTOM_RESOURCE) : undefined);
  }

  private resourcesOf(kind: Kind): readonly Resource[] {
    const { stack } = this.context;
    const types = kind.selectedBy ? [...typesOf(kind), baseType(kind)] : typesOf(kind);
    const candidates = flatMap(types, (type) => stack.ofType(type));
    if (kind.type === CUSTOM_RESOURCE) candidates.push(...stack.resources().filter(({ type }) => isCustom(type)));
    return candidates.filter((resource) => this.kindOf(resource) === kind);
  }
}

const isCustom = (type: string) => type.startsWith('Custom::');
