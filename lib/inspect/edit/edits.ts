import { groupBy } from '../../support/collections';
import type { Json, Path } from '../../support/json';
import { asList, asObject, own, setOwn } from '../../support/json';

/** One change to a template. All the paths of one batch lead into the template as it was before the batch. */
export type Edit = Removal | Entry | Item;

export interface Removal {
  remove: Path;
}

/** Gives a map an entry, or a new value for one that it has. */
export interface Entry {
  put: Path;
  value: Json;
  /** The key that a new entry precedes. Without it, the entry comes last. */
  before?: string;
  /** What the value stands in for: each path inside it, with a removed path whose comments move there. */
  replaces?: { inside: Path; removed: Path }[];
  /** Goes at the end of the line, where the format has comments. */
  comment?: string;
}

/** Gives a list an item. A single value becomes a list. */
export interface Item {
  into: Path;
  index: number;
  value: Json;
}

/** A template that can be edited. The command's drafts are text, so that the value is what the file will say. */
export interface Draft<Self> {
  value: Json;
  /** Nothing where the edits cannot be written, or would change anything else: under a YAML anchor, say. */
  edited(edits: Edit[]): Self | undefined;
  /** Whether the text for this path also stands for another, so that `edited` would refuse to put or remove it. */
  isShared(path: Path): boolean;
}

export function pathOf(edit: Edit): Path {
  if ('remove' in edit) return edit.remove;
  return 'put' in edit ? edit.put : edit.into;
}

export const startsWith = (path: Path, start: Path): boolean => start.every((key, index) => path[index] === key);

/** What the edited text has to mean. */
export function editedValue(value: Json, edits: Edit[], depth = 0): Json {
  const here = edits.filter((edit) => pathOf(edit).length === depth);
  const replacement = here.find((edit) => 'put' in edit);
  if (replacement) return replacement.value;
  if (edits.length === 0) return value;

  const below = groupBy(
    edits.filter((edit) => !here.includes(edit)),
    (edit) => pathOf(edit)[depth],
  );
  const child = (key: string | number, item: Json): Json[] => {
    const inside = below.get(key) ?? [];
    const isRemoved = inside.some((edit) => 'remove' in edit && edit.remove.length === depth + 1);
    return isRemoved ? [] : [editedValue(item, inside, depth + 1)];
  };

  if (Array.isArray(value) || here.length > 0) {
    const items = asList(value);
    const addedAt = (index: number) =>
      here.flatMap((edit) => ('into' in edit && edit.index === index ? [edit.value] : []));
    return [...items.flatMap((item, index) => [...addedAt(index), ...child(index, item)]), ...addedAt(items.length)];
  }

  const map = {};
  for (const key of new Set([...Object.keys(asObject(value)), ...[...below.keys()].map(String)])) {
    for (const item of child(key, own(value, key) ?? null)) setOwn(map, key, item);
  }
  return map;
}

/** A draft without a text. It keeps its edits, so that they can be made to the text once they stand. */
export class ValueDraft implements Draft<ValueDraft> {
  constructor(
    readonly value: Json,
    readonly batches: readonly Edit[][] = [],
    /** The draft that the edits are meant for. */
    private readonly origin?: Pick<Draft<unknown>, 'isShared'>,
  ) {}

  /** As the origin has it, so a path through a list that has lost items may be misjudged. */
  isShared(path: Path): boolean {
    return this.origin?.isShared(path) ?? false;
  }

  edited(edits: Edit[]): ValueDraft {
    return edits.length === 0
      ? this
      : new ValueDraft(editedValue(this.value, edits), [...this.batches, edits], this.origin);
  }
}
