import { functionOf } from '../../read/template/intrinsics';
import { CONNECTOR_TYPE } from '../../read/template/stack';
import type { Json, JsonObject } from '../../support/json';
import { asList, isObject, own } from '../../support/json';
import type { KnownValues } from './known-values';
import { mapChildren } from './map-children';

/** Where the macro takes only plain text. Elsewhere it follows a parameter itself, and leaves its value out of the output. */
const PLAIN_IN_CONNECTOR = ['Id', 'Type', 'Service', 'Permissions'];
const ANY_EXPRESSION_OPTIONS = ['IamPath', 'PermissionsBoundary'];

/** Does what `AWS::LanguageExtensions` does besides loops, as far as it changes what the macro reads. */
export function resolveFunctions(template: JsonObject, known: KnownValues): JsonObject {
  const plain = (value: Json): Json => (functionOf(value) ? (known.of(value) ?? value) : mapChildren(value, plain));

  function visit(value: Json, isInConnector: boolean): Json {
    const isInside = isInConnector || own(value, 'Type') === CONNECTOR_TYPE;
    const result = mapChildren(value, (item, key) => {
      if (isInside && PLAIN_IN_CONNECTOR.includes(String(key))) return plain(item);
      if (key === 'Connectors' && own(value, 'Type')) return mapChildren(item, embedded);
      if (key === 'ConnectorMacro') return mapChildren(item, option);
      if (key === 'DependsOn' || (key === 'Condition' && functionOf(item))) return plain(item);
      return visit(item, isInside);
    });
    return isObject(result) ? resolveCall(result) : result;
  }

  const embedded = (entry: Json) => (Array.isArray(entry) || functionOf(entry) ? plain(entry) : visit(entry, true));
  const option = (value: Json, name: string | number) =>
    ANY_EXPRESSION_OPTIONS.includes(String(name)) ? value : plain(value);

  function resolveCall(call: JsonObject): Json {
    const name = functionOf(call);
    const operands = call[name ?? ''] ?? null;
    if (name === 'Ref' || name === 'Fn::GetAtt') return mapChildren(call, plain);
    if (name === 'Fn::FindInMap') return known.defaultOf(asList(operands)) ?? call;
    if (name === 'Fn::ToJsonString') return toJsonString(operands) ?? call;
    return call;
  }

  return visit(template, false) as JsonObject;
}

const GIVES_TEXT = ['Ref', 'Fn::GetAtt', 'Fn::Sub', 'Fn::Join', 'Fn::ImportValue', 'Fn::FindInMap', 'Fn::Select'];

/** `Fn::ToJsonString` as text, or as an `Fn::Join` of text and references. Nothing if a function may change its shape. */
function toJsonString(value: Json): Json | undefined {
  const pieces: Json[] = [''];
  const write = (text: string) => pieces.push(`${pieces.pop()}${text}`);

  function add(item: Json): boolean {
    const name = functionOf(item);
    if (name) {
      write('"');
      pieces.push(item, '"');
      return GIVES_TEXT.includes(name) && (item as { Ref?: Json }).Ref !== 'AWS::NoValue';
    }
    if (typeof item !== 'object' || item === null) return write(JSON.stringify(item)) > 0;

    write(isObject(item) ? '{' : '[');
    const isWritten = Object.entries(item).every(([key, each], index) => {
      write(`${index > 0 ? ',' : ''}${isObject(item) ? `${JSON.stringify(key)}:` : ''}`);
      return add(each);
    });
    write(isObject(item) ? '}' : ']');
    return isWritten;
  }

  if (functionOf(value) || !add(value)) return undefined;
  return pieces.length === 1 ? pieces[0] : { 'Fn::Join': ['', pieces] };
}
