import { parse } from 'yaml';
import { findMissingAccess } from '../../lib/inspect/check/missing-access';
import { inspectTemplate } from '../../lib/inspect/inspect-template';
import { templateOf } from './builders';

function warningsOf(template, settings = {}) {
  const inspected = inspectTemplate(template, settings);
  expect(inspected.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return findMissingAccess({ ...inspected, settings });
}

/** The warnings for some resources, each with its `place` in the template as text. */
export function missingIn(resources, sections, settings) {
  const warnings = warningsOf(templateOf(resources, sections), settings);
  return warnings.map((each) => ({ ...each, place: each.path.slice(1).join('.') }));
}

/** Follows the first warning's advice until none is left. Each step must lessen them. */
export function mended(resources, sections, settings) {
  const template = structuredClone(templateOf(resources, sections));
  let warnings = warningsOf(template, settings);
  expect(warnings).not.toEqual([]);

  while (warnings.length > 0) {
    follow(warnings[0].fix, template);
    const left = warningsOf(template, settings);
    expect(left.length).toBeLessThan(warnings.length);
    warnings = left;
  }
  return template;
}

/** Does just what the words of a fix say. */
export function follow(fix, template) {
  const [change] = fix.split(/\. (?=Without its last six|Viewers can then)/);
  for (const step of change.split(/, and (?=add to |in [\w.]+, write |at the top write )/)) {
    const [, list, id, item] = /^add to the ([\w.]+) of (\w+): (.*)$/i.exec(step) ?? [];
    if (list) {
      const place = at(template.Resources[id].Properties, list);
      (place.Statement ?? place).push(parse(item));
      continue;
    }

    const [, verb, place, entries] = /^(add to|in|at the top) ?([\w.]*)(?::|,? write) (.*)$/i.exec(step);
    const map =
      place === '' ? template : at(Object.hasOwn(template, place.split('.')[0]) ? template : template.Resources, place);
    const written = parse(`{${entries.replaceAll(' and ', ', ')}}`);
    if (verb.toLowerCase() === 'add to') expect(Object.keys(written).filter((key) => key in map)).toEqual([]);
    Object.assign(map, written);
  }
}

const at = (value, path) => path.split('.').reduce((inner, key) => inner[key], value);
