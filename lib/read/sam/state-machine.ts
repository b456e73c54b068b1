import { asObject, defined, type JsonObject } from '../../support/json';
import { returnValue } from '../template/intrinsics';
import { expandMachineEvents } from './events/expand-events';
import type { Expansion } from './expansion';
import { addRole, tracingPolicy, trustOf } from './iam';

const STATES_TRUST = trustOf('states');

/** The definition stays under SAM's names: `Definition` or `DefinitionUri`. */
export function expandStateMachine(expansion: Expansion, sam: JsonObject): JsonObject {
  const alias = addAlias(expansion, sam);
  const id = (sam.UseAliasAsEventTarget && alias) || expansion.source.id;
  expandMachineEvents(expansion, { id, arn: { Ref: id } });

  const managed = asObject(sam.Tracing).Enabled === true ? [tracingPolicy(expansion)] : [];
  return defined({
    Definition: sam.Definition,
    DefinitionUri: sam.DefinitionUri,
    DefinitionSubstitutions: sam.DefinitionSubstitutions,
    RoleArn: sam.Role || addRole(expansion, sam, { trust: STATES_TRUST, managed, inline: [] }),
    StateMachineName: sam.Name,
    StateMachineType: sam.Type,
    LoggingConfiguration: sam.Logging,
    TracingConfiguration: sam.Tracing,
    Tags: sam.Tags,
  });
}

function addAlias(
  ofMachine: Expansion,
  { AutoPublishAlias: Name, DeploymentPreference }: JsonObject,
): string | undefined {
  if (typeof Name !== 'string' || Name === '') return undefined;

  const expansion = ofMachine.at('AutoPublishAlias');
  const { id } = expansion.source;
  const version = expansion.add(`${id}Version`, 'AWS::StepFunctions::StateMachineVersion', {
    StateMachineArn: { Ref: id },
    StateMachineRevisionId: returnValue(id, 'StateMachineRevisionId'),
  });
  const preference = {
    Type: 'ALL_AT_ONCE',
    ...asObject(DeploymentPreference),
    StateMachineVersionArn: { Ref: version.id },
  };
  return expansion.add(`${id}Alias${Name}`, 'AWS::StepFunctions::StateMachineAlias', {
    Name,
    DeploymentPreference: preference,
  }).id;
}
