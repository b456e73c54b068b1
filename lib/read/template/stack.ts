import type { Values } from '../../catalog/pattern';
import { append, type NonEmpty } from '../../support/collections';
import { ALWAYS, both, type Guard } from '../../support/conditions/guard';
import type { Json, JsonObject, Path } from '../../support/json';
import { logicalIdOf } from './intrinsics';
import { forEachReference } from './references';

export const SAM_PREFIX = 'AWS::Serverless::';
export const CONNECTOR_TYPE = 'AWS::Serverless::Connector';

/** A resource of the stack: one that the template declares, or one that SAM will generate. */
export interface Resource {
  id: string;
  type: string;
  /** For a SAM type, the properties of the resource that it becomes. */
  properties: JsonObject;
  guard: Guard;
  /** As the template has it. */
  declaration: JsonObject | undefined;
  /** The declared resource that SAM generates this one from. */
  owner: Resource | undefined;
  /** Where SAM generates it from, such as an event, from the top of the template. */
  path?: Path;
  /** Whether SAM grants the use at a place such as `Targets[0].Arn`, where that depends on how the event is written. */
  samGrants?: Record<string, boolean>;
  /** For a role that the macro makes, its holder. */
  madeFor?: Resource;
  /** For a SAM type, its properties under SAM's names, with those of `Globals`. */
  samProperties?: JsonObject;
  /** Its ARN, name and so on, once a connector has asked for them. Many connectors share one resource. */
  returned: Values | undefined;
}

/** A route that an `Api` or `HttpApi` event of a function adds to an API, with a Lambda permission for it. */
export interface SamRoute {
  /** What the permission's `SourceArn` has after the API's ID. */
  pattern: string;
  /** The ARN of the function, or of its alias. */
  target: Json;
  /** The `InvokeRole` with which the API invokes it, if there is one. */
  role: Json | undefined;
  guard: Guard;
}

const MAX_ID_LENGTH = 255;
const HASH = /[0-9a-f]{10}$/;
const NONE: readonly Resource[] = [];

/** The resources that will be deployed, less the connectors. */
export class Stack {
  /** Dependencies that SAM will add to a resource, and that its `properties` do not show. */
  readonly samDependencies = new Map<string, NonEmpty<string>>();
  /** By the logical ID of their API. */
  readonly samRoutes = new Map<string, NonEmpty<SamRoute>>();
  /** The resources whose logical ID SAM ends with a hash, by what precedes the hash. */
  readonly hashed = new Map<string, NonEmpty<string>>();
  private readonly byOwner = new Map<Resource, NonEmpty<string>>();
  private readonly byId = new Map<string, Resource>();
  private readonly byType = new Map<string, NonEmpty<Resource>>();
  size = 0;

  add(resource: Resource): void {
    if (this.byId.has(resource.id)) return;
    this.byId.set(resource.id, resource);
    append(this.byType, resource.type, resource);
    if (resource.owner) append(this.byOwner, resource.owner, resource.id);
    this.size++;
  }

  /** SAM lets `Function.Alias` stand for a resource that it generates. */
  addSynonym(name: string, resource: Resource): void {
    if (!this.byId.has(name)) this.byId.set(name, resource);
  }

  get(id: string): Resource | undefined {
    return this.byId.get(id);
  }

  /** The resource behind `Name` or `Name.Attribute`. */
  referredTo(name: string): Resource | undefined {
    const whole = this.byId.get(name);
    if (whole || !name.includes('.')) return whole;

    // In `Function.Version.Version`, the first two parts are one of SAM's synonyms.
    return this.byId.get(name.slice(0, name.lastIndexOf('.'))) ?? this.byId.get(logicalIdOf(name));
  }

  types(): Iterable<string> {
    return this.byType.keys();
  }

  ofType(type: string): readonly Resource[] {
    return this.byType.get(type) ?? NONE;
  }

  /** The names that a template can use. A stand-in such as `RecordSetGroup<hash>` is none. */
  ids(): Iterable<string> {
    return [...this.byId.keys()].filter((id) => !id.endsWith('>'));
  }

  /** The resources behind those names, each once. */
  resources(): Resource[] {
    return [...new Set([...this.ids()].flatMap((id) => this.get(id) ?? []))];
  }

  samResources(): Resource[] {
    return [...this.byType].flatMap(([type, resources]) => (type.startsWith(SAM_PREFIX) ? resources : []));
  }

  /** Whether SAM may generate this ID: it ends some with a hash, and a later release may add resources. */
  mayBeGenerated(id: string): boolean {
    if (this.hashedAs(id)) return true;
    return this.namesakesOf(id).some(
      (each) => each.type.startsWith(SAM_PREFIX) && /[A-Z]/.test(id.slice(each.id.length)),
    );
  }

  /**
   * What a name that is not in the stack may come after. Transforms name what they generate after its source, so the
   * cautious answer is each resource whose ID starts the name, with all that SAM generates from it.
   */
  dependenciesOfUnknown(name: string): string[] {
    const id = logicalIdOf(name);
    return this.hashedAs(id) ?? this.namesakesOf(id).flatMap((each) => [each.id, ...(this.byOwner.get(each) ?? [])]);
  }

  /** What must hold for every resource to exist that `value` cannot do without. */
  guardOf(value: Json | undefined): Guard {
    let guard = ALWAYS;
    const include = (name: string) => {
      guard = both(guard, this.referredTo(name)?.guard ?? ALWAYS);
    };
    forEachReference(value, include, true);
    return guard;
  }

  private hashedAs(id: string): string[] | undefined {
    return HASH.test(id) ? this.hashed.get(id.replace(HASH, '')) : undefined;
  }

  /** The resources whose IDs start this one. */
  private namesakesOf(id: string): Resource[] {
    const found: Resource[] = [];
    for (let length = 1; length < Math.min(id.length, MAX_ID_LENGTH); length++) {
      const resource = this.byId.get(id.slice(0, length));
      if (resource) found.push(resource);
    }
    return found;
  }
}
