import { remember } from '../../support/collections';
import { type Json, type JsonObject, type Path, setOwn } from '../../support/json';

/** Where a value was written. */
export interface WrittenAt {
  /** The `Location` of an included file, if it is not in the template itself. */
  document?: string;
  path: Path;
}

export const below = (place: WrittenAt, ...keys: Path): WrittenAt => ({ ...place, path: [...place.path, ...keys] });

/** Remembers the entries that an expansion put elsewhere, so that a diagnostic can point at what was written. */
export class Moves {
  private readonly places = new Map<object, Map<string | number, WrittenAt>>();

  put(map: JsonObject, key: string, value: Json, from: WrittenAt): void {
    setOwn(map, key, value);
    this.note(map, key, from);
  }

  note(container: object, key: string | number, from: WrittenAt): void {
    remember(this.places, container, () => new Map()).set(key, from);
  }

  sourceOf(root: Json, path: Path): WrittenAt {
    let place: WrittenAt = { path: [] };
    let value: Json | undefined = root;
    for (const key of path) {
      const container: JsonObject | undefined = value && typeof value === 'object' ? (value as JsonObject) : undefined;
      place = (container && this.places.get(container)?.get(key)) ?? below(place, key);
      value = container?.[key];
    }
    return place;
  }
}
