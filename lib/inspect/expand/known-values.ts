import { type DeploymentValues, Environment } from '../../read/template/environment';
import { ConditionReader } from '../../read/template/evaluate-condition';
import { functionOf, piecesOf } from '../../read/template/intrinsics';
import { when } from '../../support/conditions/guard';
import { asList, asObject, isObject, type Json, type JsonObject, own } from '../../support/json';
import { LIMITS, LimitExceeded } from '../../support/limits';

type Known = Json | undefined;

const isScalar = (value: Known) => value !== undefined && typeof value !== 'object';
const joined = (items: Known, separator: string) =>
  Array.isArray(items) && items.every(isScalar) ? items.join(separator) : undefined;

/** Works out the functions that need no resource to exist, as `AWS::LanguageExtensions` does before the macro runs. */
export class KnownValues {
  private readonly environment: Environment;
  private readonly conditions: ConditionReader;

  constructor(
    private readonly template: JsonObject,
    private readonly deployment: DeploymentValues,
  ) {
    this.environment = new Environment(template, deployment);
    this.conditions = new ConditionReader(template.Conditions, (left, right) => {
      const values = this.of([left, right]);
      return Array.isArray(values) ? String(values[0]) === String(values[1]) : undefined;
    });
  }

  /** Nothing where the value depends on what is not known offline. */
  of(value: Known): Known {
    if (Array.isArray(value)) {
      const items = value.map((item) => this.of(item));
      return items.includes(undefined) ? undefined : (items as Json[]);
    }
    if (!isObject(value)) return value;

    const name = functionOf(value);
    const result = name === undefined ? undefined : this.call(name, value);
    if (typeof result === 'string' && result.length > LIMITS.bytes)
      throw new LimitExceeded('A function of the template gives a text over the size limit.');
    return result;
  }

  /** The `DefaultValue` of an `Fn::FindInMap`, if the map is known to lack the entry. */
  defaultOf(operands: Json[]): Known {
    const keys = this.of(operands.slice(0, 3));
    return keys !== undefined && this.mapped(keys) === undefined ? own(operands[3], 'DefaultValue') : undefined;
  }

  private call(name: string, call: JsonObject): Known {
    const operands = asList(call[name]);
    const [first, second, third] = operands;
    if (name === 'Ref') return this.parameter(this.of(first));
    if (name === 'Fn::Sub') return joined(this.of(piecesOf(call)), '');
    if (name === 'Fn::FindInMap')
      return this.mapped(this.of(operands.slice(0, 3))) ?? this.of(this.defaultOf(operands));
    if (name === 'Fn::Length') {
      const list = Array.isArray(call[name]) ? operands : this.of(first);
      return Array.isArray(list) ? list.length : undefined;
    }
    if (name === 'Fn::If') {
      const holds = typeof first === 'string' ? this.conditions.truthOf(when(first)) : undefined;
      return holds === undefined ? undefined : this.of(holds ? second : third);
    }

    const values = this.of(operands);
    return Array.isArray(values) ? applied(name, values) : undefined;
  }

  /** The value of a NoEcho parameter must not reach a logical ID or a message. */
  private parameter(name: Known): Known {
    if (typeof name !== 'string') return undefined;
    const { Type, NoEcho, Default } = asObject(own(this.template.Parameters, name));
    if (String(NoEcho) === 'true') return undefined;

    const given = own(this.deployment.parameterValues, name) ?? Default;
    const text = typeof given === 'boolean' ? String(given) : this.environment.valueOf(name);
    const isList = typeof Type === 'string' && /^(CommaDelimitedList|List<)/.test(Type);
    return isList ? text?.split(',').map((item) => item.trim()) : text;
  }

  private mapped(keys: Known): Known {
    if (!Array.isArray(keys)) return undefined;
    return keys.reduce<Known>((map, key) => own(map, String(key)), this.template.Mappings);
  }
}

function applied(name: string, values: Json[]): Known {
  const [first, second] = values;
  switch (name) {
    case 'Fn::Join':
      return typeof first === 'string' ? joined(second, first) : undefined;
    case 'Fn::Split':
      return typeof first === 'string' && typeof second === 'string' ? second.split(first) : undefined;
    case 'Fn::Select':
      return Array.isArray(second) ? second[Number(first)] : undefined;
    default:
      return undefined;
  }
}
