import type { Context } from '../../read/context';
import { CONNECTOR_TYPE } from '../../read/template/stack';
import { groupBy } from '../../support/collections';
import type { Json, JsonObject, Path } from '../../support/json';
import { asObject, defined, own, valueAt } from '../../support/json';
import type { Deployment } from '../iam/deployment';
import type { Edit, Entry } from './edits';

/** A connector by its parts, before it is known in which form it can be written. */
export interface NewConnector {
  /** The declared resource that gets it. */
  source: string;
  sourceReference?: JsonObject;
  destination: JsonObject;
  permissions: string[];
  condition?: string;
  /** What it stands in for, whose comments move to it. */
  replaces?: Path[];
}

/** The template as its file has it, and what it deploys before the edit. */
interface Edited {
  written: Json;
  deployment: Deployment;
}

/** Writes the new connectors into their sources, one for each destination. `names` are those that the macro gives them. */
export function connectorEdits(connectors: NewConnector[], edited: Edited) {
  const names = new Map<NewConnector, string>();
  const bySource = [...groupBy(connectors, ({ source }) => source)];
  return { edits: bySource.flatMap(([source, same]) => editsOf(source, same, edited, names)), names };
}

/** A connector as a resource of its own, for a source that the template does not declare. */
export function standaloneConnectorEdit(
  source: JsonObject,
  connector: Omit<NewConnector, 'source'>,
  deployment: Deployment,
) {
  const { destination, permissions, condition } = connector;
  const start = `${connectorName({ destination: source }, () => true, deployment.source)}To`;
  const name = start + connectorName(connector, (each) => !isIdTaken(start + each, deployment), deployment.source);

  const Properties = { Source: source, Destination: destination, Permissions: permissions };
  const edit: Edit = {
    put: ['Resources', name],
    value: defined({ Type: CONNECTOR_TYPE, Condition: condition, Properties }),
  };
  return { edit, name };
}

function editsOf(
  source: string,
  connectors: NewConnector[],
  { written, deployment }: Edited,
  names: Map<NewConnector, string>,
): Edit[] {
  const path = ['Resources', source, 'Connectors'];
  const existing = valueAt(written, path);
  // `Api` with `KeyStore`, and `ApiKey` with `Store`, would be one name.
  const given = new Set(names.values());
  const taken = new Set(Object.keys(asObject(existing)));
  const byEnds = groupBy(connectors, (each) =>
    JSON.stringify([each.destination, each.sourceReference, each.condition]),
  );

  // The short form has no choice of key, so it chooses first.
  const shortKeys = new Set(connectors.map(shortKeyOf));
  const edits = [...byEnds.values()].flatMap((same): Edit[] => {
    const permissions = [...new Set(same.flatMap((each) => each.permissions))];
    const shortKey = shortKeyOf(same[0]);
    const listed = own(existing, shortKey ?? '');
    if (shortKey && Array.isArray(listed)) {
      for (const each of same) names.set(each, source + shortKey);
      const more = permissions.filter((each) => !listed.includes(each));
      return more.map((value) => ({ into: [...path, shortKey], index: listed.length, value }));
    }

    const isFree = (key: string) => !taken.has(key) && !isIdTaken(source + key, deployment) && !given.has(source + key);
    const isShort = shortKey !== undefined && isFree(shortKey);
    const key = isShort
      ? shortKey
      : connectorName(same[0], (name) => isFree(name) && !shortKeys.has(name), deployment.source);
    taken.add(key);
    for (const each of same) names.set(each, source + key);

    const replaces = same.flatMap(({ replaces = [] }) => replaces.map((each) => ({ inside: [], removed: each })));
    return [{ put: [...path, key], value: isShort ? permissions : longForm(same[0], permissions), replaces }];
  });
  return existing === undefined ? [asOneMap(path, edits as Entry[])] : edits;
}

/** The macro names its policy after the connector. */
function isIdTaken(name: string, { source: context, plan }: Deployment): boolean {
  return [name, `${name}Policy`].some(
    (id) => context.stack.get(id) || context.environment.isParameter(id) || plan.connectors.has(id),
  );
}

function shortKeyOf({ destination, sourceReference, condition }: NewConnector): string | undefined {
  const key = destination.Id ?? destination.Service;
  const isPlain = Object.keys(destination).length === 1 && !sourceReference && !condition;
  return isPlain && typeof key === 'string' && !key.includes('.') ? key : undefined;
}

function longForm({ destination, sourceReference, condition }: NewConnector, permissions: string[]): JsonObject {
  const Properties = defined({ SourceReference: sourceReference, Destination: destination, Permissions: permissions });
  return defined({ Condition: condition, Properties });
}

function asOneMap(path: Path, entries: Entry[]): Entry {
  const keyOf = ({ put }: Entry) => String(put.at(-1));
  const value: Json = Object.fromEntries(entries.map((entry) => [keyOf(entry), entry.value]));
  const replaces = entries.flatMap((entry) =>
    (entry.replaces ?? []).map((each) => ({ ...each, inside: [keyOf(entry)] })),
  );
  return { put: path, value, before: 'Properties', replaces };
}

const MAX_LENGTH = 40;

/** A free key for a connector in the long form, made from the words of its destination. */
function connectorName(
  { destination }: Pick<NewConnector, 'destination'>,
  isFree: (name: string) => boolean,
  { texts }: Pick<Context, 'texts'>,
) {
  const { Id, Service, Name, Arn } = destination;
  const shown = texts.show(Id ?? Service ?? Name ?? Arn ?? '').replace(/\$\{AWS::\w+\}|^arn:[^:]*:|\.?Arn\b/g, '');
  const words = shown.replace(/\$\{import /, '').match(/[A-Za-z0-9]+/g) ?? [];
  const capitalised = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1));
  const base = /\$\{(?!import )[^}]* /.test(shown) ? 'Outside' : capitalised.join('').slice(0, MAX_LENGTH) || 'Outside';

  for (let count = 0; ; count++) {
    const name = count === 0 ? base : `${base}Access${count === 1 ? '' : count}`;
    if (isFree(name)) return name;
  }
}
