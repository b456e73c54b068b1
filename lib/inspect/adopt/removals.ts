import { isRemovablePolicy, replacesWholePolicy } from '../../catalog/iam/iam-types';
import { isNoValue, targetIn } from '../../read/template/intrinsics';
import type { NonEmpty } from '../../support/collections';
import { append, uniqueBy } from '../../support/collections';
import type { Json, Path } from '../../support/json';
import { asObject, own, valueAt } from '../../support/json';
import { connectorEdits } from '../edit/connector-edits';
import type { Edit } from '../edit/edits';
import type { Deployment } from '../iam/deployment';
import type { Rewrite } from './part';

/** The edits that make these rewrites together, and for each new connector the rewrites that it comes from. */
export function rewriteEdits(rewrites: Rewrite[], written: Json, deployment: Deployment) {
  const paths = rewrites.flatMap(({ removes }) => removes);
  const gone = widenRemovals(paths, written).flatMap((edit) =>
    'remove' in edit && edit.remove.length === 2 ? [edit.remove[1]] : [],
  );

  const removals = widenRemovals([...paths, ...mentionsOf(new Set(gone), written)], written);
  const added = rewrites.flatMap((rewrite) =>
    rewrite.connectors.map((connector) => ({ ...connector, replaces: rewrite.removes, rewrite })),
  );
  const { edits, names } = connectorEdits(added, { written, deployment });

  const connectors = new Map<string, NonEmpty<Rewrite>>();
  for (const each of added) append(connectors, names.get(each) ?? '', each.rewrite);
  return { edits: [...removals, ...edits], connectors };
}

/** Where other resources wait for these, or attach them. */
function mentionsOf(ids: Set<unknown>, template: Json): Path[] {
  return Object.entries(asObject(own(template, 'Resources'))).flatMap(([id, resource]) => {
    const properties = own(resource, 'Properties');
    const among = (list: Json | undefined, path: Path, nameOf: (item: Json) => unknown) => {
      if (!Array.isArray(list)) return list !== undefined && ids.has(nameOf(list)) ? [path] : [];
      return list.flatMap((item, index) => (ids.has(nameOf(item)) ? [[...path, index]] : []));
    };

    return [
      ...among(own(resource, 'DependsOn'), ['Resources', id, 'DependsOn'], (name) => name),
      ...['ManagedPolicyArns', 'Policies'].flatMap((key) =>
        among(own(properties, key), ['Resources', id, 'Properties', key], targetIn),
      ),
    ];
  });
}

/** Without one of these, the map around it has no purpose. */
const CORE_KEYS: Path = ['Statement', 'PolicyDocument'];
const KEEP_ID = 'Connectors fill this policy. Deleting or renaming it would clear the deployed one.';

const keyOf = (path: Path) => JSON.stringify(path);

/** The path with any `Fn::If` around it. Nothing where the other branch has a value too. */
export function placeToRemove(path: Path, template: Json): Path | undefined {
  if (path.at(-2) !== 'Fn::If') return path;

  const other = valueAt(template, [...path.slice(0, -1), 3 - Number(path.at(-1))]);
  return isNoValue(other) ? placeToRemove(path.slice(0, -2), template) : undefined;
}

/** Removes these, and each list, document and policy resource that they leave empty. */
export function widenRemovals(paths: Path[], template: Json): Edit[] {
  let removed = paths;
  for (let isWider = true; isWider; ) {
    const keys = new Set(removed.map(keyOf));
    const wider = removed.map((path) => aroundIfEmpty(path, keys, template) ?? path);
    isWider = wider.some((path, index) => path !== removed[index]);
    removed = uniqueBy(wider, keyOf);
  }

  const all = new Set(removed.map(keyOf));
  const outermost = removed.filter((path) => !path.some((_, length) => all.has(keyOf(path.slice(0, length)))));
  return outermost.map((path) =>
    isAllOfKeptPolicy(path, template) ? { put: path, value: [], comment: KEEP_ID } : { remove: path },
  );
}

function aroundIfEmpty(path: Path, removed: Set<string>, template: Json): Path | undefined {
  const around = path.slice(0, -1);
  if (path.at(-2) === 'Fn::If') return placeToRemove(path, template);

  const container = valueAt(template, around);
  if (Array.isArray(container))
    return container.every((_, index) => removed.has(keyOf([...around, index]))) ? around : undefined;
  if (!CORE_KEYS.includes(path.at(-1) ?? '') || isAllOfKeptPolicy(path, template)) return undefined;

  const isProperties = around.length === 3;
  if (!isProperties) return around;
  return isRemovablePolicy(typeAt(path, template)) ? around.slice(0, 2) : undefined;
}

const typeAt = (path: Path, template: Json) => String(valueAt(template, [...path.slice(0, 2), 'Type']));

const isAllOfKeptPolicy = (path: Path, template: Json) =>
  path.at(-1) === 'Statement' && replacesWholePolicy(typeAt(path, template));
