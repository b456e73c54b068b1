import { closestName } from '../../support/diagnostics/closest-name';
import { asList, asObject, isObject, type Json, own } from '../../support/json';
import { CONNECTOR_TYPE, type Stack } from '../template/stack';

/** Spares the slower comparison for nearly every ordinary name. */
const MAY_BE_A_SLIP = /^\W*[ck]o?n|^\W*oc?nn|ct[oe]rs?\W*$/i;
const PERMISSION = /^([a-z][\w-]*:)?[A-Z]\w*$/;

const ATTRIBUTE =
  /^(Type|Properties|Condition|DependsOn|Metadata|(Creation|Deletion|Update|UpdateReplace)Policy|IgnoreGlobals|Fn::.*)$/i;

/** What CloudFormation or SAM takes beside `Type`. A slip in the case of their own is for them to refuse. */
export const isAttribute = (key: string): boolean =>
  key === 'Type' || key === 'Properties' || key === 'Connectors' || ATTRIBUTE.test(key);

/** `Connectors` itself, or a likely slip for it. */
export function readsAsConnectors(key: string): boolean {
  return key.length >= 8 && MAY_BE_A_SLIP.test(key) && closestName(key, ['Connectors']) !== undefined;
}

export function readsAsConnectorType(type: string): boolean {
  return /^(AWS::)?(Serverless::|SAM::)?Connectors?$/i.test(type) || closestName(type, [CONNECTOR_TYPE]) !== undefined;
}

export function hasConnectorProperties(properties: Json | undefined): boolean {
  return isObject(properties) && properties.Destination !== undefined && properties.Permissions !== undefined;
}

/** Whether a value can hardly be anything but connectors. Without a stack, a list of permissions may be for any name. */
export function holdsConnectors(value: Json | undefined, stack?: Stack): boolean {
  const isShortForm = (key: string, entry: Json) =>
    (!stack || stack.get(key) !== undefined || /^[a-z]/.test(key)) &&
    asList(entry).length > 0 &&
    asList(entry).every((name) => typeof name === 'string' && PERMISSION.test(name));

  return asList(value).some((map) =>
    Object.entries(asObject(map)).some(
      ([key, entry]) =>
        hasConnectorProperties(entry) || hasConnectorProperties(own(entry, 'Properties')) || isShortForm(key, entry),
    ),
  );
}

/** The provider of a custom resource, a module or a third party's type names its own properties. */
export function hasFreeProperties(type: Json | undefined): boolean {
  return typeof type === 'string' && (!type.startsWith('AWS::') || type === 'AWS::CloudFormation::CustomResource');
}
