import { RUN_NO_CODE, SETUP_ROLES, UNREAD_SETTINGS } from '../../../catalog/iam/unstated-access';
import { refersTo } from '../../../read/template/references';
import type { Resource } from '../../../read/template/stack';
import { readRole, roleOfResource } from '../../../resolve/roles/role';
import type { RoleProperty } from '../../../resolve/roles/role-properties';
import { rolePropertiesAt, roleSpecsOf } from '../../../resolve/roles/role-properties';
import type { Json } from '../../../support/json';
import { isObject, own, withValueAt } from '../../../support/json';
import { showGrantee } from '../../iam/rights';
import type { Survey } from '../survey';
import type { Doubt } from './doubts';

/** All that is done with a role, as far as the template shows. */
export interface RoleUse {
  holders: Resource[];
  /** The properties that name it. */
  roleProperties: RoleProperty[];
  /** Code acts with it, and the template cannot speak for that. */
  runsCode: boolean;
}

/** A policy that names a role under these keys gives it access. Under `Resource`, it lets someone pass or assume it. */
const GIVES_ACCESS = ['Principal', 'NotPrincipal', 'Condition'];
const ATTACHES_POLICY = /^AWS::IAM::(Managed|Role)?Policy$/;

/** A clause in place of the use, where others may act with the role or its holders may do more than is known. */
export function useOfRole(role: Resource, exempt: Resource[], doubts: Doubt[], survey: Survey): RoleUse | string {
  const { id } = role;
  const holders = survey.holdersOf(role);
  const roleProperties = holders.flatMap((holder) => rolePropertiesNaming(role, holder, survey));
  const others = signOfOthers(role, holders, roleProperties, survey);
  if (others) return others;

  const doubt = doubts.find(({ roles }) => roles.includes(role));
  if (doubt) return doubt.why;

  const included = holders.find(({ properties }) => JSON.stringify(properties).includes('"Fn::Transform":'));
  if (included) return `a part of ${included.id} is included from elsewhere, and was not read`;

  const stating = holders.flatMap((holder) => [holder, ...statingUsesFor(holder, survey)]);
  const unread = stating.find((each) => exempt.includes(each));
  if (unread) return `Infer is off for ${unread.id}`;

  const setting = holders
    .flatMap((holder) => [holder, ...survey.referrersOf(holder)])
    .flatMap((each) => unreadSettingsOf(each, survey));
  if (setting[0]) return `${setting[0]}, and the macro does not know what that takes of ${id}`;

  const runsCode = roleProperties.some(
    ({ spec }) =>
      !RUN_NO_CODE.includes(spec.made?.service ?? '') && !SETUP_ROLES.some((name) => spec.path.endsWith(name)),
  );
  return { holders, roleProperties, runsCode };
}

function signOfOthers(
  role: Resource,
  holders: Resource[],
  roleProperties: RoleProperty[],
  survey: Survey,
): string | undefined {
  const { id } = role;
  if (role.properties.RoleName !== undefined) return `${id} is named, so others may act with it`;

  // `sam init` puts the role of each function in an output.
  if (survey.outputsOf(role).some((each) => !role.owner || own(each, 'Export')))
    return `${id} is in an output, so others may act with it`;
  if (holders.length === 0) return `nothing in the template acts with ${id}`;

  const unknown = holders.find((holder) => !roleProperties.some(({ resource }) => resource === holder));
  if (unknown) return `the macro does not know what ${unknown.id} does with ${id}`;

  const referrer = survey.referrersOf(role).find((each) => handsOn(role, each, roleProperties));
  if (referrer) return `${referrer.id} refers to ${id}, so others may act with it`;

  const passing = survey.deployment.plan.grants.find(({ target }) => target.resource === role);
  if (passing)
    return `${passing.connection.source.resource?.id ?? 'a connector'} refers to ${id}, so others may act with it`;

  const services = roleProperties.map(({ spec }) => spec.made?.service);
  const stranger = survey
    .trustOf(role)
    .find(({ grantee }) => grantee.type !== 'service' || !services.includes(survey.serviceAt(grantee.name)));
  return stranger && `${id} also trusts ${showGrantee(stranger.grantee, survey.context)}`;
}

function rolePropertiesNaming(role: Resource, holder: Resource, { context }: Survey): RoleProperty[] {
  const { identity } = roleOfResource(role, context);
  const roleProperties = roleSpecsOf(holder, context).flatMap((spec) => rolePropertiesAt(holder, spec, context));
  return roleProperties.filter(
    ({ value, spec }) => spec.made && value && readRole(value, spec.takes, context)?.identity === identity,
  );
}

/** Whether it names the role other than to act with it or to give it access: in a parameter or a variable, say. */
function handsOn(role: Resource, referrer: Resource, roleProperties: RoleProperty[]): boolean {
  const paths = roleProperties.filter(({ resource }) => resource === referrer).map(({ path }) => path);
  if (ATTACHES_POLICY.test(referrer.type)) paths.push(['Roles'], ['RoleName']);

  const rest = paths.reduce<Json>((left, path) => withValueAt(left, path, null), referrer.properties);
  return refersTo(withoutPrincipals(rest), role.id);
}

function withoutPrincipals(value: Json): Json {
  if (Array.isArray(value)) return value.map(withoutPrincipals);
  if (!isObject(value)) return value;

  const entries = Object.entries(value).filter(([key]) => !('Effect' in value && GIVES_ACCESS.includes(key)));
  return Object.fromEntries(entries.map(([key, item]) => [key, withoutPrincipals(item)]));
}

/** A mapping, say, states a use for its function. */
const statingUsesFor = (holder: Resource, { context: { uses, locator } }: Survey): Resource[] =>
  uses.statedFor(locator.at(holder)).map(({ resource }) => resource);

function unreadSettingsOf(resource: Resource, survey: Survey): string[] {
  return UNREAD_SETTINGS.filter(
    ({ type, at }) => type === resource.type && (!at || survey.settingsAt(resource, at).length > 0),
  ).map(({ does }) => `${resource.id} ${does}`);
}
