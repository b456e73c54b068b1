import { type Json, type JsonObject, own } from '../../support/json';

/** What is known of the deployment. Offline, any of it may be missing. */
export interface DeploymentValues {
  region?: string;
  accountId?: string;
  parameterValues?: JsonObject;
}

const PARTITIONS = [
  ['cn-', 'aws-cn'],
  ['us-gov-', 'aws-us-gov'],
  ['us-iso-', 'aws-iso'],
  ['us-isob-', 'aws-iso-b'],
  ['eusc-', 'aws-eusc'],
] as const;

/** The values of parameters and mappings. They decide the shape of the output, and are never copied into it. */
export class Environment {
  constructor(
    private readonly template: JsonObject,
    private readonly deployment: DeploymentValues,
  ) {}

  isParameter(name: string): boolean {
    const declared = own(this.template.Parameters, name) ?? own(this.deployment.parameterValues, name);
    return declared !== undefined || name.startsWith('AWS::');
  }

  isList(name: string): boolean {
    return /CommaDelimitedList|List</.test(String(own(own(this.template.Parameters, name), 'Type')));
  }

  isSecret(name: string): boolean {
    return String(own(own(this.template.Parameters, name), 'NoEcho')).toLowerCase() === 'true';
  }

  /** All that a parameter can hold. For a list or an SSM-typed parameter, `AllowedValues` does not say that. */
  allowedValuesOf(name: string): string[] | undefined {
    const listed = own(own(this.template.Parameters, name), 'AllowedValues');
    const isPlain = !this.isList(name) && !this.isLookUp(name);
    return isPlain && Array.isArray(listed) && listed.length > 0 ? listed.map(String) : undefined;
  }

  /** The name under which CloudFormation looks up an SSM-typed parameter. */
  lookUpOf(name: string): string | undefined {
    return this.isLookUp(name) ? this.givenValueOf(name) : undefined;
  }

  valueOf(name: string): string | undefined {
    const { region, accountId } = this.deployment;
    if (name === 'AWS::Region') return region;
    if (name === 'AWS::AccountId') return accountId;
    if (name === 'AWS::Partition')
      return region && (PARTITIONS.find(([start]) => region.startsWith(start))?.[1] ?? 'aws');
    const value = this.givenValueOf(name);
    // A NoEcho value may arrive masked, and an SSM-typed one as the name to look up.
    if (value === undefined || /^\*+$/.test(value)) return undefined;
    return this.isLookUp(name) && !/^(arn:|alias\/)/.test(value) ? undefined : value;
  }

  mapped(keys: string[]): string | undefined {
    return asText(keys.reduce<Json | undefined>(own, this.template.Mappings));
  }

  private givenValueOf(name: string): string | undefined {
    return asText(own(this.deployment.parameterValues, name) ?? own(own(this.template.Parameters, name), 'Default'));
  }

  private isLookUp(name: string): boolean {
    return String(own(own(this.template.Parameters, name), 'Type')).startsWith('AWS::SSM::Parameter::Value');
  }
}

function asText(value: Json | undefined): string | undefined {
  if (Array.isArray(value)) return value.every((item) => typeof item === 'string') ? value.join(',') : undefined;
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}
