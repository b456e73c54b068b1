import { BUILT_IN } from '../lib/catalog/built-in';
import type { Catalog } from '../lib/catalog/catalog';
import { extendCatalog } from '../lib/catalog/custom/extend-catalog';
import type { WrittenAt } from '../lib/inspect/expand/moves';
import { type Inspection, inspectTemplate, type Settings } from '../lib/inspect/inspect-template';
import type { Diagnostic } from '../lib/support/diagnostics/diagnostic';
import { asObject, type JsonObject, own } from '../lib/support/json';
import { Reported, unknownName } from './failure';
import { fileAt, findingsIn, withFilesBeside } from './files-beside';
import { type Finding, inOrder } from './finding';
import { duplicateKeysIn, findingIn, type InputFile, parseFile, STANDARD_INPUT } from './input-file';
import { type CommandSettings, settingsOf, type TemplateOptions } from './options';
import { readInput } from './read-input';
import { printFindings } from './render/findings';
import { writeMessage } from './write-output';

export type { InputFile };

export interface InspectedFile extends InputFile, Inspection {
  /** With the files that the template names, so that a changed template can be inspected alike. */
  settings: Settings;
  /** Places diagnostics about the expanded template in the files that it came from. */
  locate(diagnostics: Diagnostic[]): Finding[];
  fileOf(place: WrittenAt): InputFile;
  findings: Finding[];
}

export type Loaded = InspectedFile & { template: JsonObject };

export async function tryToRead(path: string): Promise<InputFile | Finding> {
  return parseFile(path === '-' ? STANDARD_INPUT : path, await readInput(path));
}

export async function readOrFail(path: string): Promise<InputFile> {
  const input = await tryToRead(path);
  return 'document' in input ? input : fail([input]);
}

export const locate = (diagnostics: Diagnostic[], input: InputFile): Finding[] =>
  inOrder(diagnostics.map((each) => findingIn(input, each)));

export async function tryToLoadCatalog(path: string | undefined): Promise<Catalog | Finding[]> {
  if (path === undefined) return BUILT_IN;
  const input = await tryToRead(path);
  if (!('document' in input)) return [input];
  const { catalog, diagnostics } = extendCatalog(input.document.value);
  return catalog ?? locate(diagnostics, input);
}

export async function loadCatalog(path: string | undefined): Promise<Catalog> {
  const catalog = await tryToLoadCatalog(path);
  return Array.isArray(catalog) ? fail(catalog) : catalog;
}

/** Reads and transforms one template, and prints its diagnostics. */
export async function loadTemplate(path: string, options: TemplateOptions): Promise<Loaded> {
  const catalog = await loadCatalog(options.profiles);
  const input = await readOrFail(path);
  checkParameterNames(options, [input]);
  return transformOrFail(input, settingsOf(options), catalog);
}

export function transformOrFail(
  input: InputFile,
  settings: CommandSettings,
  catalog: Catalog,
  showsWarnings = true,
): Loaded {
  const inspected = inspectFile(input, settings, catalog);
  if (!inspected.template) return fail(inspected.findings);
  if (showsWarnings) printFindings(inspected.findings);
  return { ...inspected, template: inspected.template };
}

export function inspectFile(input: InputFile, given: CommandSettings, catalog: Catalog): InspectedFile {
  const { settings, includes } = withFilesBeside(input, given);
  const inspection = inspectTemplate(input.document.value, settings, catalog);

  const placed = (found: Diagnostic) => ({ ...found, ...inspection.sourceOf(found.path) });
  const duplicates = [input, ...includes.parsed.values()].flatMap(duplicateKeysIn).filter(inspection.isShown);
  return {
    ...input,
    ...inspection,
    settings,
    fileOf: (place) => fileAt(place, input, includes),
    locate: (diagnostics) => inOrder(findingsIn(input, includes, diagnostics.map(placed))),
    findings: inOrder([...findingsIn(input, includes, inspection.diagnostics), ...duplicates]),
  };
}

/** A misspelt name would leave the parameter at its default, and the result would look right. */
export function checkParameterNames({ parameter = {} }: TemplateOptions, inputs: InputFile[]): void {
  const declared = inputs.flatMap(({ document }) => Object.keys(asObject(own(document.value, 'Parameters'))));
  for (const name of Object.keys(parameter)) {
    if (!declared.includes(name)) throw unknownName('the template has no parameter', name, declared);
  }
}

function fail(findings: Finding[]): never {
  printFindings(findings);
  if (findings.every(({ severity }) => severity === 'warning')) writeMessage('FailOnWarnings is set.\n');
  throw new Reported();
}
