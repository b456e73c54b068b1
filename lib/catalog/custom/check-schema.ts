import type { Reporter } from '../../support/diagnostics/reporter';
import { quote } from '../../support/diagnostics/wording';
import { isObject, type JsonObject, type Path } from '../../support/json';
import { END_VALUES, LOCATION_VALUES } from '../types';
import type { Schema } from './schema';

const TYPES = {
  object: { fits: isObject, noun: 'a map' },
  array: { fits: Array.isArray, noun: 'a list' },
  string: { fits: (value: unknown) => typeof value === 'string', noun: 'text' },
  integer: { fits: Number.isInteger, noun: 'a whole number' },
  boolean: { fits: (value: unknown) => typeof value === 'boolean', noun: 'true or false' },
};
/** Patterns are matched with backtracking, and no ARN is longer. */
const MAX_TEXT_LENGTH = 2048;

/** Reports every place where `value` departs from the schema. */
export function checkSchema(value: unknown, schema: Schema, path: Path, reporter: Reporter): void {
  if (!fits(value, schema)) {
    const expected =
      schema.enum?.join(' or ') ?? schema.description ?? `${TYPES[schema.type ?? 'object'].noun} that is not empty`;
    reporter.report('invalid-profiles', { path }, `Found ${quote(value)}.`, `Write ${expected}.`);
  } else if (Array.isArray(value)) {
    for (const [index, item] of value.entries()) checkSchema(item, schema.items ?? {}, [...path, index], reporter);
  } else if (isObject(value)) {
    checkProperties(value, schema, path, reporter);
  }
}

function fits(value: unknown, schema: Schema): boolean {
  if (schema.enum) return schema.enum.some((each) => each === value);
  if (schema.type && !TYPES[schema.type].fits(value)) return false;
  if (typeof value === 'string') return value.length <= MAX_TEXT_LENGTH && new RegExp(schema.pattern ?? '').test(value);
  if (typeof value === 'number') return value >= (schema.minimum ?? 0);
  if (Array.isArray(value)) return value.length >= (schema.minItems ?? 0);
  return !isObject(value) || Object.keys(value).length >= (schema.minProperties ?? 0);
}

function checkProperties(object: JsonObject, schema: Schema, path: Path, reporter: Reporter): void {
  const known = new Map(Object.entries(schema.properties ?? {}));
  for (const key of schema.required ?? []) {
    if (object[key] === undefined) checkSchema(undefined, known.get(key) ?? {}, [...path, key], reporter);
  }
  for (const [key, item] of Object.entries(object)) {
    const itemSchema = known.get(key) ?? schema.additionalProperties;
    if (schema.propertyNames) checkSchema(key, schema.propertyNames, [...path, key], reporter);
    if (itemSchema) {
      checkSchema(item, itemSchema, [...path, key], reporter);
      continue;
    }
    const fix = `${reporter.didYouMean(key, known.keys())}The keys here are ${[...known.keys()].join(', ')}.`;
    reporter.report('invalid-profiles', { path: [...path, key] }, `${quote(key)} means nothing here.`, fix);
  }
}

const VARIABLES = [...END_VALUES, ...LOCATION_VALUES].map((name) => `%{${name}}`);
const PSEUDO_PARAMETERS = ['AccountId', 'Partition', 'Region', 'StackName', 'URLSuffix'].map(
  (name) => `\${AWS::${name}}`,
);
const ALLOWED = [...VARIABLES, ...PSEUDO_PARAMETERS];
const PROSE = ['means', 'label'];

/** Any other `${...}` would refer to a resource of whichever template uses the profile. */
export function checkPatterns(value: unknown, path: Path, reporter: Reporter): void {
  if (Array.isArray(value) || isObject(value)) {
    for (const [key, item] of Object.entries(value)) {
      if (!PROSE.includes(key)) checkPatterns(item, [...path, Array.isArray(value) ? Number(key) : key], reporter);
    }
  } else if (typeof value === 'string') {
    for (const [variable] of value.matchAll(/[%$]\{[^}]*\}?/g)) {
      if (ALLOWED.includes(variable)) continue;
      const fix = `${reporter.didYouMean(variable, ALLOWED)}The variables are ${ALLOWED.join(', ')}.`;
      reporter.report('invalid-profiles', { path }, `There is no variable ${quote(variable)}.`, fix);
    }
  }
}
