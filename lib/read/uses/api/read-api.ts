import { flatMap } from '../../../support/collections';
import { ALWAYS } from '../../../support/conditions/guard';
import { asObject } from '../../../support/json';
import { branchesOf } from '../../template/branches';
import { branchesAt, rootBranch } from '../../template/catalog-paths';
import { type Resource, SAM_PREFIX } from '../../template/stack';
import type { Use, UseContext } from '../use';
import { ANY_AUTHORIZER, functionUses, routeOfKey } from './function-uses';
import { namedRole } from './integration-uses';
import { bodyUses } from './openapi-uses';

type Reads = Pick<UseContext, 'stack' | 'texts'>;

/** The uses that a REST or HTTP API states itself. */
export function readApi(api: Resource, context: UseContext): Use[] {
  const others = api.type.startsWith(SAM_PREFIX) ? samAuthUses(api, context) : quickCreateUses(api, context);
  return [...bodyUses(api, context), ...others];
}

/** With `Target`, an HTTP API gets one route and its integration. */
function quickCreateUses(api: Resource, context: Reads): Use[] {
  const { texts } = context;
  const root = rootBranch(api.properties);
  const role = namedRole(api.properties.CredentialsArn);
  const [key] = branchesAt(root, 'RouteKey', texts);
  const route = routeOfKey(key?.value ?? '$default', texts);

  return flatMap(branchesAt(root, 'Target', texts), ({ value, guard, path }) => {
    const base = { resource: api, path, label: 'Target', guard, role };
    return functionUses(base, { address: value, mayBeArn: true, route }, context);
  });
}

/** The functions that a SAM API's `Auth` has it invoke. SAM grants nothing to a role that is named there. */
function samAuthUses(api: Resource, context: Reads): Use[] {
  return [...authorizerUses(api, context), ...invokeRoleUses(api, context)];
}

function authorizerUses(api: Resource, context: Reads): Use[] {
  const authorizers = Object.entries(asObject(asObject(api.properties.Auth).Authorizers));
  return flatMap(authorizers, ([name, written]) => {
    const authorizer = asObject(written);
    const role = namedRole(authorizer.FunctionInvokeRole === 'NONE' ? undefined : authorizer.FunctionInvokeRole);
    const givenBySam = !role && !!context.stack.get(`${api.id}${name}AuthorizerPermission`)?.owner;

    // An HTTP API's authorizer gets no permission by default, but one that is turned off is left out on purpose.
    const { DisableFunctionDefaultPermissions: disable, EnableFunctionDefaultPermissions: enable } = authorizer;
    if (!role && !givenBySam && (disable !== undefined || enable === false)) return [];

    const path = ['Auth', 'Authorizers', name, 'FunctionArn'];
    return flatMap(branchesOf(authorizer.FunctionArn, ALWAYS), ({ value, guard }) => {
      const base = { resource: api, path, label: `the authorizer ${name}`, guard, role, givenBySam };
      return functionUses(base, { address: value, mayBeArn: true, route: ANY_AUTHORIZER }, context);
    });
  });
}

function invokeRoleUses(api: Resource, context: Reads): Use[] {
  return flatMap(context.stack.samRoutes.get(api.id) ?? [], ({ role, target, pattern, guard }) => {
    if (role === undefined) return [];

    const base = { resource: api, path: ['Auth'], label: 'InvokeRole', guard, role: { value: role } };
    return functionUses(base, { address: target, mayBeArn: true, route: pattern }, context);
  });
}
