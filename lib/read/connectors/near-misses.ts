import { remember } from '../../support/collections';
import { closestName } from '../../support/diagnostics/closest-name';
import type { Reporter } from '../../support/diagnostics/reporter';
import { quote, shorten } from '../../support/diagnostics/wording';
import { asObject, isObject, type Json, type JsonObject, type Path } from '../../support/json';
import type { Context } from '../context';
import { OPTION_NAMES } from '../template/options';
import type { Declarations } from '../template/read-stack';
import { CONNECTOR_TYPE, SAM_PREFIX } from '../template/stack';
import {
  hasConnectorProperties,
  hasFreeProperties,
  holdsConnectors,
  isAttribute,
  readsAsConnectors,
  readsAsConnectorType,
} from './near-miss-shapes';

type Reads = Pick<Context, 'fragment' | 'stack' | 'reporter'>;

const ON_EACH_SOURCE = 'Write Connectors on each resource that needs the access, beside its Type and Properties.';

/** Warns of what was meant as a connector and is none. Such a stack may deploy, and then lacks its access. */
export function warnOfNearMisses({ entries }: Declarations, context: Reads): void {
  const slips = new Map<string, boolean>();
  const isSlip = (type: string) => remember(slips, type, readsAsConnectorType);

  for (const [id, entry] of entries) {
    if (!isObject(entry) || entry.Type === CONNECTOR_TYPE || id.startsWith('Fn::')) continue;

    const { Type, Properties } = entry;
    const isConnectorByShape = hasConnectorProperties(Properties) && !isOtherAwsType(Type) && !hasFreeProperties(Type);
    if (isConnectorByShape || (typeof Type === 'string' && isSlip(Type))) warnOfType(id, Type, context);
    else if (Type === undefined && readsAsConnectors(id)) warnOfStray(['Resources', id], 'a resource', context);
    else checkResource(id, entry, context);
  }
  checkSections(context);
}

const isOtherAwsType = (type: Json | undefined) =>
  typeof type === 'string' && type.startsWith('AWS::') && !/conn?ec/i.test(type);

/** The warning for connectors that stand somewhere inside a resource. */
export function nestedConnectors(path: Path): [message: string, fix: string] {
  const [, id, ...inner] = path.map((key) => shorten(String(key), 255));
  const key = inner.pop();
  const renaming = key === 'Connectors' ? '' : ', and name it Connectors';
  return [
    `${key} stands under ${inner.join('.')}, where it grants nothing.`,
    `Move it out of ${inner[0]}, so that it stands beside the Type of ${id}${renaming}.`,
  ];
}

function checkResource(id: string, resource: JsonObject, context: Reads): void {
  const { stack, reporter } = context;
  for (const key in resource) if (!isAttribute(key)) checkUnknownAttribute(['Resources', id, key], resource, context);

  for (const section of hasFreeProperties(resource.Type) ? ['Metadata'] : ['Properties', 'Metadata']) {
    const map = resource[section];
    if (!isObject(map)) continue;
    for (const key in map) {
      if (!readsAsConnectors(key)) continue;
      // The one real property of this name, that of a Greengrass connector definition, is a list.
      const isNoProperty = section === 'Properties' && key === 'Connectors' && isMisplacedOn(resource.Type, map[key]);
      if (!isNoProperty && !holdsConnectors(map[key], stack)) continue;
      const path = ['Resources', id, section, key];
      reporter.report('misplaced-connectors', { path }, ...nestedConnectors(path));
    }
    if (section === 'Metadata') checkOptionsIn(map, ['Resources', id, section], reporter);
  }
}

/** `Connectors` under another name, or one connector that is indented too little. */
function checkUnknownAttribute(path: [string, string, string], resource: JsonObject, { stack, reporter }: Reads): void {
  const [, , key] = path;
  const value = resource[key] ?? null;
  const warn = (fix: string) => {
    const message = `${quote(key)} is no attribute of a resource, so it grants nothing.`;
    reporter.report('misplaced-connectors', { path }, message, fix);
  };

  if (readsAsOptions(key)) warnOfStrayOptions(path, reporter);
  else if (!readsAsConnectors(key) && holdsConnectors({ [key]: value }, stack))
    warn('Move it under Connectors, one level further in.');
  else if (readsAsConnectors(key) || holdsConnectors(value, stack))
    warn(resource.Connectors ? 'Move its entries into Connectors.' : 'Write Connectors: in its place.');
}

function isMisplacedOn(type: Json | undefined, value: Json | undefined): boolean {
  if (String(type).startsWith(SAM_PREFIX)) return true;
  return isObject(value) && (Object.keys(value).length === 0 || holdsConnectors(value));
}

function checkSections(context: Reads): void {
  const { template } = context.fragment;
  for (const key in template) {
    if (readsAsConnectors(key)) warnOfStray([key], 'a section of the template', context);
    if (readsAsOptions(key)) warnOfStrayOptions([key], context.reporter);
  }

  for (const [section, shared] of Object.entries(asObject(template.Globals))) {
    const keys = Object.keys(asObject(shared)).filter(readsAsConnectors);
    const paths = readsAsConnectors(section) ? [[section]] : keys.map((key) => [section, key]);
    for (const path of paths) warnOfStray(['Globals', ...path], 'a part of Globals', context);
    if (readsAsOptions(section)) warnOfStrayOptions(['Globals', section], context.reporter);
  }
  checkOptionsIn(asObject(template.Metadata), ['Metadata'], context.reporter);
}

function warnOfStray(path: Path, role: string, { reporter }: Reads): void {
  const message = `${quote(path.at(-1))} stands as ${role}, where it grants nothing.`;
  reporter.report('misplaced-connectors', { path }, message, ON_EACH_SOURCE);
}

function warnOfType(id: string, type: Json | undefined, { reporter }: Reads): void {
  const message = `Type is ${quote(type)}, so this is no connector and grants nothing.`;
  reporter.report(
    'misplaced-connectors',
    { path: ['Resources', id, 'Type'] },
    message,
    `Write Type: ${CONNECTOR_TYPE}`,
  );
}

const OPTIONS_KEY = 'ConnectorMacro';

/** The others could be somebody's own metadata, unless they stand beside `ConnectorMacro`. */
const UNMISTAKABLE = ['Infer', 'KeepSamLogicalIds', 'MaxPoliciesPerRole'];

/** Warns of options that stand in `Metadata`, and not under its key `ConnectorMacro`. */
function checkOptionsIn(metadata: JsonObject, path: Path, reporter: Reporter): void {
  const options: string[] = OPTIONS_KEY in metadata ? OPTION_NAMES : UNMISTAKABLE;

  for (const key in metadata) {
    if (options.includes(key)) warnOfStrayOptions([...path, key], reporter);
    if (key === OPTIONS_KEY || !closestName(key, [OPTIONS_KEY])) continue;

    const message = `${quote(key)} is not read, so its options have no effect.`;
    reporter.report('ignored-key', { path: [...path, key] }, message, `Write ${OPTIONS_KEY}: in its place.`);
  }
}

const readsAsOptions = (key: string): boolean => key === OPTIONS_KEY || UNMISTAKABLE.includes(key);

function warnOfStrayOptions(path: Path, reporter: Reporter): void {
  const key = path.at(-1);
  const content = key === OPTIONS_KEY ? '{...}' : `{${key}: ...}`;
  const isOwn = path[0] === 'Resources' && [OPTIONS_KEY, 'Infer', 'IgnoreWarnings'].includes(String(key));
  const where = isOwn ? 'beside the Type of this resource' : 'at the top of the template';

  const fix = `Move it into Metadata: {${OPTIONS_KEY}: ${content}}, ${where}.`;
  reporter.report('ignored-key', { path }, `${key} is not read here, so it has no effect.`, fix);
}
