import { CONNECTORS_KEY } from '../emit/output/generated-resource';
import { nameIn } from '../read/template/intrinsics';
import { CONNECTOR_TYPE } from '../read/template/stack';
import { closestName } from '../support/diagnostics/closest-name';
import { type Diagnostic, diagnostic } from '../support/diagnostics/diagnostic';
import { quote } from '../support/diagnostics/wording';
import { asList, asObject, isObject, type Json, type JsonObject, own, valueAt, withValueAt } from '../support/json';
import { mapChildren } from './expand/map-children';

export const DEFAULT_MACRO_NAME = 'ConnectorMacro';
export const SAM_TRANSFORM = 'AWS::Serverless-2016-10-31';
export const LANGUAGE_EXTENSIONS = 'AWS::LanguageExtensions';

/** What CloudFormation would send the macro for a template, and how it would use the answer. */
export interface MacroCall {
  fragment: Json;
  params: JsonObject;
  /** The given values, and the defaults of the other parameters. */
  parameterValues: JsonObject;
  /** The template lists SAM's transform and not the macro, so SAM itself turns its connectors into policies. */
  isLeftToSam: boolean;
  diagnostics: Diagnostic[];
  /** The template with the macro's answer in place, and no mention of the macro. */
  apply(answer: JsonObject): JsonObject;
}

export function macroCallFor(template: Json, given: JsonObject = {}, macroName = DEFAULT_MACRO_NAME): MacroCall {
  const whole = asObject(template);
  const { Transform, ...sections } = whole;
  const { 'Fn::Transform': inline, ...siblings } = asObject(whole.Resources);
  const defaults = Object.entries(asObject(whole.Parameters)).map(([name, each]) => [name, own(each, 'Default')]);
  const parameterValues = { ...Object.fromEntries(defaults.filter(([, value]) => value !== undefined)), ...given };
  const isOurs = (entry: Json) => nameOf(entry) === macroName;
  const names = transformsOf(template);
  const inlineEntry = asList(inline).find(isOurs);
  const written = Object.entries(asObject(own(inlineEntry ?? asList(Transform).find(isOurs), 'Parameters')));
  const params = Object.fromEntries(
    written.map(([name, value]) => [name, own(parameterValues, nameIn(value) ?? '') ?? value]),
  );
  const others = (key: string, entries: Json | undefined): JsonObject => {
    const rest = asList(entries).filter((entry) => !isOurs(entry));
    if (rest.length === 0) return {};
    return {
      [key]: Array.isArray(entries) && (rest.length > 1 || rest.length === entries.length) ? rest : (rest[0] as Json),
    };
  };
  const apply = (answer: JsonObject) => {
    const changed = inlineEntry
      ? { ...sections, Resources: { ...others('Fn::Transform', inline), ...answer } }
      : answer;
    return inOrderOf(whole, { ...changed, ...others('Transform', Transform) });
  };

  const isLeftToSam = names.includes(SAM_TRANSFORM) && !inlineEntry && !names.includes(macroName);
  const common = { parameterValues, isLeftToSam, diagnostics: checkTransforms(names, macroName) };
  if (!inlineEntry && !names.includes(macroName) && isOutputOfInference(siblings)) {
    const Resources = mapChildren(siblings, withoutOwnInfer);
    return { ...common, fragment: { ...sections, Resources }, params: { Infer: false }, apply: () => whole };
  }

  return {
    ...common,
    fragment: inlineEntry ? siblings : isObject(template) ? sections : template,
    params,
    apply,
  };
}

/** The macro's output keeps `Infer: true`. Inferring from it again would write each policy a second time. */
function isOutputOfInference(resources: JsonObject): boolean {
  const all = Object.values(resources);
  const causes = all.flatMap((each) => Object.keys(asObject(own(own(each, 'Metadata'), CONNECTORS_KEY))));
  const hasConnectors = all.some((each) => own(each, 'Connectors') || own(each, 'Type') === CONNECTOR_TYPE);
  return !hasConnectors && causes.some((name) => name.endsWith('Inferred'));
}

function withoutOwnInfer(resource: Json): Json {
  const path = ['Metadata', 'ConnectorMacro', 'Infer'];
  return valueAt(resource, path) === undefined ? resource : withValueAt(resource, path, false);
}

const nameOf = (entry: Json) => (isObject(entry) ? entry.Name : entry);

/** The names under `Transform`, in the order in which they run. */
export const transformsOf = (template: Json) => asList(own(template, 'Transform') ?? undefined).map(nameOf);

/** Whether the macro is called by `Fn::Transform` in `Resources`, which runs before everything under `Transform`. */
export const isCalledInline = (template: Json, macroName: string): boolean =>
  asList(own(own(template, 'Resources'), 'Fn::Transform')).some((entry) => nameOf(entry) === macroName);

export function runsAfterLanguageExtensions(template: Json, macroName: string): boolean {
  const names = transformsOf(template);
  const position = names.indexOf(LANGUAGE_EXTENSIONS);
  return position >= 0 && !names.slice(0, position).includes(macroName) && !isCalledInline(template, macroName);
}

function inOrderOf(original: JsonObject, sections: JsonObject): JsonObject {
  const kept = Object.keys(original).filter((key) => Object.hasOwn(sections, key));
  return { ...Object.fromEntries(kept.map((key) => [key, null])), ...sections };
}

function checkTransforms(names: (Json | undefined)[], macroName: string): Diagnostic[] {
  const origin = { path: ['Transform'] };
  const [ours, sams] = [names.indexOf(macroName), names.indexOf(SAM_TRANSFORM)];
  if (sams >= 0 && ours > sams) {
    const message = `SAM runs before ${macroName}, and leaves it no connector.`;
    return [diagnostic('transform-order', origin, message, `Write [${macroName}, ${SAM_TRANSFORM}].`)];
  }
  const slip = names.find((name) => typeof name === 'string' && closestName(name.normalize('NFKC'), [macroName]));
  if (ours >= 0 || slip === undefined) return [];
  return [
    diagnostic('undeclared-name', origin, `${quote(slip)} is taken for another macro.`, `Did you mean ${macroName}?`),
  ];
}
