import { closestName } from '../../support/diagnostics/closest-name';
import { type DiagnosticCode, SEVERITIES } from '../../support/diagnostics/codes';
import { inside, type Origin } from '../../support/diagnostics/diagnostic';
import type { Reporter } from '../../support/diagnostics/reporter';
import { quote } from '../../support/diagnostics/wording';
import { asList, asObject, isObject, type Json, type JsonObject, own } from '../../support/json';
import { functionOf, isGiven } from './intrinsics';
import type { Resource } from './stack';

export interface Options {
  /** Where unset, true if the template holds SAM resources other than connectors. */
  KeepSamLogicalIds?: boolean;
  MaxPoliciesPerRole: number;
  KeyAccess: boolean;
  FailOnWarnings: boolean;
  Infer: boolean;
  IgnoreWarnings: readonly DiagnosticCode[];
  IamPath: Json | undefined;
  PermissionsBoundary: Json | undefined;
}

const READERS = {
  KeepSamLogicalIds: readSwitch,
  KeyAccess: readSwitch,
  FailOnWarnings: readSwitch,
  MaxPoliciesPerRole: readCount,
  Infer: readSwitch,
  IgnoreWarnings: readCodes,
  IamPath: readIamPath,
  PermissionsBoundary: readBoundary,
};
export const OPTION_NAMES = Object.keys(READERS) as (keyof Options)[];

/** The template's `Metadata.ConnectorMacro`, overridden by the transform's `Parameters`. */
export function readOptions(template: JsonObject, params: Json | undefined, reporter: Reporter): Options {
  checkOwnOptions(asObject(template.Resources), reporter);

  return {
    MaxPoliciesPerRole: 10,
    KeyAccess: true,
    FailOnWarnings: false,
    Infer: false,
    IgnoreWarnings: [],
    IamPath: undefined,
    PermissionsBoundary: undefined,
    ...readGiven(own(template.Metadata, 'ConnectorMacro'), { path: ['Metadata', 'ConnectorMacro'] }, reporter),
    ...readGiven(params, { path: ['Transform', 'Parameters'] }, reporter),
  };
}

/** A resource's own `Infer`. What SAM generates has that of the resource that it comes from. */
export function ownInfer(resource: Resource): boolean | undefined {
  const value = ownOption((resource.owner ?? resource).declaration, 'Infer');
  return value === undefined ? undefined : readSwitch(value).value;
}

function readGiven(given: Json | undefined, origin: Origin, reporter: Reporter): Partial<Options> {
  if (given === undefined || given === null) return {};

  const valid = `The options are ${OPTION_NAMES.join(', ')}.`;
  if (!isObject(given)) {
    reporter.report('invalid-option', origin, `Expected a map of options, found ${quote(given)}.`, valid);
    return {};
  }

  const options: Partial<Options> = {};
  for (const [written, value] of Object.entries(given)) {
    const refuse = (message: string, fix: string) =>
      reporter.report('invalid-option', inside(origin, written), message, fix);
    const name = OPTION_NAMES.find((each) => each === written);
    const parsed = name && READERS[name](value);

    if (!parsed) refuse(`There is no option ${quote(written)}.`, reporter.didYouMean(written, OPTION_NAMES) + valid);
    else if (parsed.fix) refuse(`${name} ${parsed.found}.`, parsed.fix);
    else Object.assign(options, { [written]: parsed.value });
  }
  return options;
}

/** The options that a resource may set for itself. */
const OWN_READERS = { Infer: readSwitch, IgnoreWarnings: readCodes };
const OWN_NAMES = Object.keys(OWN_READERS) as (keyof typeof OWN_READERS)[];

const optionsOf = (declaration: Json | undefined) => own(asObject(declaration).Metadata, 'ConnectorMacro');

/** The value that a resource, or a connector, gives an option in its own `Metadata`. */
export function ownOption(declaration: Json | undefined, name: keyof typeof OWN_READERS): Json | undefined {
  return own(optionsOf(declaration), name);
}

function checkOwnOptions(resources: JsonObject, reporter: Reporter): void {
  for (const id in resources) {
    const declaration = resources[id];
    if (!isObject(declaration)) continue;

    if (declaration.Metadata) checkOwn(declaration, ['Resources', id], reporter);

    const { Connectors } = declaration;
    if (!isObject(Connectors)) continue;
    for (const name in Connectors) {
      const connector = Connectors[name];
      if (isObject(connector) && connector.Metadata)
        checkOwn(connector, ['Resources', id, 'Connectors', name], reporter);
    }
  }
}

/** `Metadata` is free to hold anything, so what is no option is a warning, and only a wrong value is an error. */
function checkOwn(declaration: JsonObject, path: Origin['path'], reporter: Reporter): void {
  const given = optionsOf(declaration);
  if (given === undefined || given === null) return;

  const origin = { path: [...path, 'Metadata', 'ConnectorMacro'] };
  const valid = `A resource may set ${OWN_NAMES.join(' and ')}. Other options go in the template's own Metadata.`;
  if (!isObject(given)) {
    reporter.report('ignored-key', origin, `Expected a map of options, found ${quote(given)}.`, valid);
    return;
  }

  for (const [written, value] of Object.entries(given)) {
    const name = OWN_NAMES.find((each) => each === written);
    const parsed = name && OWN_READERS[name](value);

    if (!parsed) {
      const message = `${quote(written)} has no effect on a resource.`;
      reporter.report('ignored-key', inside(origin, written), message, reporter.didYouMean(written, OWN_NAMES) + valid);
    } else if (parsed.fix) {
      reporter.report('invalid-option', inside(origin, written), `${name} ${parsed.found}.`, parsed.fix);
    }
  }
}

/** An option's value, or what is wrong with it. `found` follows the option's name in a sentence. */
interface ParsedOption<Value> {
  value?: Value;
  found?: string;
  fix?: string;
}

/** A role's path may hold more characters than these, but a managed policy's may not. */
const IAM_PATH = /^(\/[\w.,+@=-]+)*\/$/;
const MAX_PATH_LENGTH = 512;
const POLICY_ARN = /^arn:[\w-]+:iam::(\d{12}|aws):policy\/[^\s*$]+$/;
const WARNINGS = (Object.keys(SEVERITIES) as DiagnosticCode[]).filter((code) => SEVERITIES[code] === 'warning');

const wrong = (value: Json, fix: string) => ({ found: `is ${quote(value)}`, fix });
const asText = (value: Json) => (typeof value === 'object' ? '' : String(value).toLowerCase());

/** The transform's `Parameters` carry text only, so there an empty text is the way to say "none". */
const isNone = (value: Json) => value === '' || !isGiven(value);
const isComputed = (value: Json) => !!functionOf(value) || (typeof value === 'string' && value.includes('{{resolve:'));

function readSwitch(value: Json): ParsedOption<boolean> {
  const text = asText(value);
  return text === 'true' || text === 'false' ? { value: text === 'true' } : wrong(value, 'Write true or false.');
}

function readCount(value: Json): ParsedOption<number> {
  const text = asText(value);
  return /^[1-9]\d{0,5}$/.test(text) ? { value: Number(text) } : wrong(value, 'Write a whole number from 1.');
}

export function readCodes(value: Json): ParsedOption<DiagnosticCode[]> {
  const items = isNone(value) ? [] : asList(value);
  const odd = items.find((item) => typeof item !== 'string');
  if (odd !== undefined) {
    return { found: `holds ${quote(odd)}`, fix: 'Write a list of codes, such as [template-size, aws-managed-key].' };
  }

  const written = items.flatMap((item) => String(item).split(',')).map((code) => code.trim());
  const unknown = written.find((code) => code !== '' && !WARNINGS.includes(code as DiagnosticCode));
  if (unknown === undefined) return { value: WARNINGS.filter((code) => written.includes(code)) };

  if (Object.hasOwn(SEVERITIES, unknown)) {
    return { found: `holds ${quote(unknown)}, which is an error`, fix: 'Remove it: only warnings can be ignored.' };
  }
  const closest = closestName(unknown, WARNINGS);
  return {
    found: `holds ${quote(unknown)}, which is no warning's code`,
    fix: closest ? `Did you mean ${closest}?` : `The codes are ${WARNINGS.join(', ')}.`,
  };
}

function readIamPath(value: Json): ParsedOption<Json> {
  if (isNone(value)) return {};
  if (isComputed(value)) return { value };

  const text = typeof value === 'string' && value.length <= MAX_PATH_LENGTH ? value : '';
  if (IAM_PATH.test(text)) return { value };

  const withSlashes = `/${text}/`.replace(/\/+/g, '/');
  return text !== '' && IAM_PATH.test(withSlashes)
    ? wrong(value, `A path starts and ends with a slash. Write IamPath: ${withSlashes}`)
    : wrong(value, 'Write a path such as /apps/, of letters, digits and . , + @ = _ - between slashes.');
}

function readBoundary(value: Json): ParsedOption<Json> {
  if (isNone(value)) return {};
  if (isComputed(value) || (typeof value === 'string' && POLICY_ARN.test(value))) return { value };

  const name = typeof value === 'string' ? /(?:^|:policy\/)([\w.,+@=/-]{1,200})$/.exec(value)?.[1] : undefined;
  const arn = `arn:\${AWS::Partition}:iam::\${AWS::AccountId}:policy/${name ?? 'NAME'}`;
  return wrong(value, `Write a managed policy's ARN, such as PermissionsBoundary: !Sub "${arn}"`);
}
