import { groupBy, uniqueBy } from '../../support/collections';
import { entryInFlowStyle, inFlowStyle } from '../../support/diagnostics/in-flow-style';
import { type Json, type Path, valueAt } from '../../support/json';
import { type Edit, type Entry, editedValue, type Item, pathOf } from './edits';

/** Edits that add or replace, as one sentence that says what to write where. */
export function describeEdits(edits: Edit[], template: Json): string {
  const isInProperty = (edit: Edit): edit is Item =>
    'into' in edit && edit.into[2] === 'Properties' && Array.isArray(valueAt(template, edit.into));
  const items = edits.filter(isInProperty).map(({ into, value }) => {
    const list = into.slice(3, into.at(-1) === 'Statement' ? -1 : undefined);
    return `add to the ${list.join('.')} of ${into[1]}: ${inFlowStyle(value)}`;
  });

  const others = edits.filter((edit) => !isInProperty(edit));
  const entries = uniqueBy(
    others.map((edit) => asEntry(edit, others, template)),
    ({ put }) => put.join('.'),
  );
  const byMap = [...groupBy(entries, ({ put }) => showMap(put.slice(0, -1)))].map(([map, same]) => {
    const lines = same.map(({ put, value }) => entryInFlowStyle(String(put.at(-1)), value)).join(' and ');
    if (map === '') return `at the top write ${lines}`;
    return same.some(({ put }) => valueAt(template, put) !== undefined)
      ? `in ${map}, write ${lines}`
      : `add to ${map}: ${lines}`;
  });

  const sentence = [...items, ...byMap].join(', and ');
  return sentence.charAt(0).toUpperCase() + sentence.slice(1);
}

/** A short list, such as `Transform`, is plainer written out whole. */
function asEntry(edit: Edit, all: Edit[], template: Json): Entry {
  if ('put' in edit) return edit;

  const put = pathOf(edit);
  const same = all.filter((each) => pathOf(each).join('.') === put.join('.'));
  return { put, value: editedValue(valueAt(template, put) ?? [], same, put.length) };
}

const showMap = (path: Path) => path.slice(path[0] === 'Resources' && path.length > 1 ? 1 : 0).join('.');
