import { remember } from '../../support/collections';
import { asList, isObject, type Json, type JsonObject, shallowCopy } from '../../support/json';
import type { Resource } from '../template/stack';
import { type Expansion, type Properties, pick } from './expansion';

const NOT_OF_DOMAIN = ['BasePath', 'NormalizeBasePath', 'Route53', 'AccessAssociation'];

export function addRestDomain(expansion: Expansion, config: JsonObject, stage: string): void {
  const isPrivate = expansion.settingOf(config.EndpointConfiguration) === 'PRIVATE';
  const version = isPrivate ? 'V2' : '';
  const domain = addDomain(
    expansion,
    config,
    `ApiGatewayDomainName${version}`,
    `AWS::ApiGateway::DomainName${version}`,
  );

  addMappings(expansion, config, 'BasePathMapping', `AWS::ApiGateway::BasePathMapping${version}`, {
    [isPrivate ? 'DomainNameArn' : 'DomainName']: { Ref: domain },
    RestApiId: { Ref: expansion.source.id },
    Stage: { Ref: stage },
  });
  addRecords(expansion, config, isPrivate ? undefined : domain);

  if (!isPrivate || !isObject(config.AccessAssociation)) return;
  const association = {
    DomainNameArn: { Ref: domain },
    AccessAssociationSource: config.AccessAssociation.VpcEndpointId,
  };
  const prefix = 'DomainNameAccessAssociation';
  addOnce(expansion, [prefix, domain, association.AccessAssociationSource ?? null], () =>
    expansion.addHashed(prefix, `AWS::ApiGateway::${prefix}`, association),
  );
}

export function addV2Domain(expansion: Expansion, config: JsonObject, stage: string): void {
  const domain = addDomain(expansion, config, 'ApiGatewayDomainNameV2', 'AWS::ApiGatewayV2::DomainName');
  addMappings(expansion, config, 'ApiMapping', 'AWS::ApiGatewayV2::ApiMapping', {
    DomainName: { Ref: domain },
    ApiId: { Ref: expansion.source.id },
    Stage: { Ref: stage },
  });
  addRecords(expansion, config, domain);
}

/** SAM makes the ID from a hash of these values, so APIs that agree on them share the resource. */
function addOnce({ common }: Expansion, hashInput: Json[], add: () => Resource): Resource {
  return remember(common.byHashInput, JSON.stringify(hashInput), add);
}

/** Returns the domain's ID. */
function addDomain(expansion: Expansion, config: JsonObject, prefix: string, type: string): string {
  const synonym = `${expansion.source.id}.${type.split('::')[2]}`;
  const domain = addOnce(expansion, [prefix, config.DomainName ?? null], () =>
    expansion.addHashed(prefix, type, shallowCopy(config, NOT_OF_DOMAIN), synonym),
  );
  expansion.stack.addSynonym(synonym, domain);
  return domain.id;
}

function addMappings(
  expansion: Expansion,
  { BasePath }: JsonObject,
  suffix: string,
  type: string,
  properties: Properties,
): void {
  const { id } = expansion.source;
  for (const path of asList(BasePath || '')) {
    // An ID made from a parameter's value must stay out of messages, so that mapping goes by a stand-in.
    if (typeof path === 'string') expansion.add(id + path.replace(/[^A-Za-z0-9]/g, '') + suffix, type, properties);
    else expansion.addHashed(id + suffix, type, properties);
  }
}

/** The APIs of one hosted zone share a record set group, unless one asks for its own. */
function addRecords(
  expansion: Expansion,
  { Route53, DomainName = null }: JsonObject,
  domain: string | undefined,
): void {
  if (!isObject(Route53)) return;

  const zone = pick(Route53, ['HostedZoneId', 'HostedZoneName']);
  const hashInput = [
    'RecordSetGroup',
    zone.HostedZoneId ?? zone.HostedZoneName ?? null,
    Route53.SeparateRecordSetGroup ? DomainName : null,
  ];
  const group = addOnce(expansion, hashInput, () =>
    expansion.addHashed('RecordSetGroup', 'AWS::Route53::RecordSetGroup', zone),
  );

  expansion.writeInto(group.id, [Route53, DomainName]);
  if (domain !== undefined && !Route53.DistributionDomainName) expansion.order(group.id, domain);
}
