import { append, type NonEmpty } from '../../support/collections';
import type { Conditions } from '../../support/conditions/conditions';
import type { Guard } from '../../support/conditions/guard';
import { asList, defined, type Json, type JsonObject, type Path } from '../../support/json';
import type { Environment } from '../template/environment';
import { forEachReference } from '../template/references';
import type { Resource, Stack } from '../template/stack';
import { Texts } from '../template/texts';
import { templatePathOf } from './template-path';

/** What the expansions of one template have in common. */
export interface CommonState {
  stack: Stack;
  environment: Environment;
  conditions: Conditions;
  /** For each implicit API, the events that it serves. */
  implicitApis: Map<string, NonEmpty<Expansion>>;
  /** The properties of an implicit API, with those of `Globals`. */
  implicitSettings: (id: string) => JsonObject;
  /** Resources that several APIs may ask for, by what SAM hashes for their IDs. */
  byHashInput: Map<string, Resource>;
}

export type Properties = Record<string, Json | undefined>;

/** Adds to the stack what SAM will generate from one of its resources, or from one part of it. */
export class Expansion {
  constructor(
    readonly common: CommonState,
    readonly source: Resource,
    readonly path: Path = templatePathOf(source, []),
  ) {}

  get stack(): Stack {
    return this.common.stack;
  }

  /** For what comes from this part of the source's properties. */
  at(...steps: string[]): Expansion {
    return new Expansion(this.common, this.source, templatePathOf(this.source, steps));
  }

  add(id: string, type: string, properties: Properties = {}, guard: Guard = this.source.guard): Resource {
    const resource: Resource = {
      id,
      type,
      properties: defined(properties),
      guard,
      declaration: undefined,
      owner: this.source.owner ?? this.source,
      returned: undefined,
      path: this.path,
    };
    this.stack.add(resource);
    return resource;
  }

  /** SAM ends the ID with a hash, so the resource goes by its synonym, or else by a stand-in. */
  addHashed(prefix: string, type: string, properties: Properties, synonym?: string): Resource {
    const earlier = this.stack.hashed.get(prefix)?.length;
    const id = synonym ?? `${prefix}<hash${earlier ? ` ${earlier + 1}` : ''}>`;
    append(this.stack.hashed, prefix, id);
    return this.add(id, type, properties);
  }

  /** One resource for all the sources that ask for it. It exists if any of them does, and its lists are joined. */
  addShared(id: string, type: string, properties: Properties, guard: Guard = this.source.guard): void {
    const shared = this.stack.get(id);
    if (!shared?.owner) {
      this.add(id, type, properties, guard);
      return;
    }

    shared.guard = this.common.conditions.anyOf([shared.guard, guard]);
    for (const [key, value] of Object.entries(defined(properties))) {
      shared.properties[key] = Array.isArray(value) ? [...asList(shared.properties[key]), ...value] : value;
    }
  }

  /** SAM makes `id` come after `other`, by `DependsOn` or by a reference that it writes into it. */
  order(id: string, other: string): void {
    append(this.stack.samDependencies, id, other);
  }

  /** SAM writes `value` into `id`, which therefore comes after all that the value refers to. */
  writeInto(id: string, value: Json | undefined): void {
    forEachReference(value, (name) => this.order(id, name));
  }

  /** A setting as text, with parameters and mappings filled in as SAM does. Never for an ID or a property. */
  settingOf(value: Json | undefined): string {
    if (typeof value !== 'object' || value === null) return String(value);

    const texts = new Texts(this.common.environment);
    return texts.preview(texts.flatten(value));
  }

  isTrue(value: Json | undefined): boolean {
    return /^[Tt]rue$/.test(this.settingOf(value));
  }
}

/** Those of the properties that SAM passes on to one resource. */
export function pick(properties: JsonObject, names: readonly string[]): JsonObject {
  const picked: JsonObject = {};
  for (const name of names) {
    const value = properties[name];
    if (value !== undefined) picked[name] = value;
  }
  return picked;
}
