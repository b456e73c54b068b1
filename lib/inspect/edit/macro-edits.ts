import type { Json, Path } from '../../support/json';
import { asList, asObject, isObject, own, valueAt, withValueAt } from '../../support/json';
import { SAM_TRANSFORM } from '../macro-call';
import type { Edit } from './edits';

const HEADINGS = ['AWSTemplateFormatVersion', 'Description', 'Transform'];

const firstSectionOf = (template: Json) => Object.keys(asObject(template)).find((key) => !HEADINGS.includes(key));

/** Lists the macro after what expands loops, and before SAM. */
export function listingEdits(template: Json, macroName: string): Edit[] {
  const nameOf = (entry: Json) => (isObject(entry) ? entry.Name : entry);
  const listed = own(template, 'Transform');
  const names = asList(listed).map(nameOf);
  const inline = asList(valueAt(template, ['Resources', 'Fn::Transform'])).map(nameOf);
  if ([...names, ...inline].includes(macroName)) return [];
  if (listed === undefined || listed === null)
    return [{ put: ['Transform'], value: macroName, before: firstSectionOf(template) }];

  const index = names.includes(SAM_TRANSFORM) ? names.indexOf(SAM_TRANSFORM) : names.length;
  return isObject(listed)
    ? [{ put: ['Transform'], value: [listed as Json].toSpliced(index, 0, macroName) }]
    : [{ into: ['Transform'], index, value: macroName }];
}

/** Sets an option of the template, or of the resource at `owner`. */
export function optionEdit(template: Json, owner: Path, name: string, value: Json): Edit {
  const path = [...owner, 'Metadata', 'ConnectorMacro', name];
  let length = path.length;
  while (!isObject(valueAt(template, path.slice(0, length - 1)))) length--;

  const isMetadata = length === owner.length + 1;
  const before = owner.length === 0 ? firstSectionOf(template) : 'Properties';
  return {
    put: path.slice(0, length),
    value: withValueAt({}, path.slice(length), value),
    ...(isMetadata && { before }),
  };
}
