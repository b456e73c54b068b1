import { compile } from '../../lib/compile';
import { Evaluator } from '../../lib/inspect/iam/evaluator';
import { readRole } from '../../lib/resolve/roles/role';
import { att, role, templateOf } from './builders';

export const allow = (Action, Resource = '*', more = {}) => ({ Effect: 'Allow', Action, Resource, ...more });
export const deny = (Action, Resource, more) => ({ ...allow(Action, Resource, more), Effect: 'Deny' });
export const documentOf = (...Statement) => ({ Statement });
export const inline = (...statements) => [{ PolicyName: 'own', PolicyDocument: documentOf(...statements) }];
export const roleWith = (...statements) => role({ Policies: inline(...statements) });
export const awsPolicy = (name) => `arn:aws:iam::aws:policy/${name}`;

/** With no region or account, as the command reads a template unless it is given them. */
export const contextOf = (resources, sections, settings) =>
  compile({ fragment: templateOf(resources, sections), ...settings }).analysis.context;

/** `who` is a service, the logical ID of a role, or an expression for a role's ARN. */
export function askerOf(resources, sections, settings) {
  const context = contextOf(resources, sections, settings);
  const evaluator = new Evaluator(context);
  const principalOf = (who) =>
    who.includes?.('.') ? { service: who } : { role: readRole(who.length ? att(who) : who, undefined, context) };

  return (who, action, resource, more) => evaluator.allows({ principal: principalOf(who), action, resource, ...more });
}
