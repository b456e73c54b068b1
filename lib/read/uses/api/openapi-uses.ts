import { BODY_CREDENTIALS } from '../../../catalog/services/api-gateway';
import { flatMap } from '../../../support/collections';
import { asObject, isObject, type Json, type Path } from '../../../support/json';
import type { OutOfReach } from '../../documents/documents';
import { branchesOf, type PathBranch } from '../../template/branches';
import { branchesAt, rootBranch } from '../../template/catalog-paths';
import { functionOf, isGiven } from '../../template/intrinsics';
import { type Resource, SAM_PREFIX } from '../../template/stack';
import type { Use, UseContext } from '../use';
import { ANY_AUTHORIZER, functionUses, routeOfPath } from './function-uses';
import { type ApiBinding, integrationUses, namedRole } from './integration-uses';
import { bodyParts, type Operation } from './openapi-parts';

type Reads = Pick<UseContext, 'catalog' | 'locator' | 'texts'>;

const OUT_OF_SIGHT: OutOfReach = {
  cause: 'a part of it is included, computed or kept in another file',
  fix: 'Write that part in place, or include it from a file beside the template.',
};

/** The uses of the integrations and authorizers in an API's OpenAPI document. */
export function bodyUses(api: Resource, context: UseContext): Use[] {
  return flatMap(findBodies(api, context), (body) => {
    if (body.outOfReach) return [unreadBody(api, body, body.outOfReach)];

    const { operations, authorizers, hidden } = bodyParts({ ...body, value: body.value ?? null });
    return [
      ...flatMap(operations, (operation) => operationUses(api, body, operation, context)),
      ...flatMap(authorizers, ({ name, authorizer }) => authorizerUses(api, body, name, authorizer, context)),
      ...hidden.map(({ path, guard }) => unreadBody(api, { path: placeIn(body, path), guard }, OUT_OF_SIGHT)),
    ];
  });
}

const placeIn = (body: Body, path: Path): Path => (body.isInline ? path : body.path);

/** It is taken to push, since inference reports only a use that has a way to be granted. */
function unreadBody(api: Resource, { path, guard }: Omit<PathBranch, 'value'>, reason: OutOfReach): Use {
  const unreadable = { ...reason, actions: [] };
  return { resource: api, path, label: 'the OpenAPI document', guard, reaches: [{ pushes: true }], unreadable };
}

function operationUses(api: Resource, body: Body, { method, route, integration }: Operation, context: Reads): Use[] {
  const { guard, path } = integration;
  const written = asObject(withAwsVariables(integration.value));
  const { type, uri, credentials, integrationSubtype: subtype } = written;
  const stated = {
    type,
    uri,
    subtype,
    credentials,
    method: written.httpMethod,
    parameters: written.requestParameters,
    templates: written.requestTemplates,
  };

  const mayGetRole = body.isInline && !api.type.startsWith(SAM_PREFIX);
  const isAsWritten = credentials === asObject(integration.value).credentials;
  const binding: ApiBinding = {
    role:
      mayGetRole && isAsWritten
        ? { spec: BODY_CREDENTIALS, path: [...path, 'credentials'] }
        : { value: credentials ?? null },
    takesArn: /V2|HttpApi/.test(api.type),
    routes: () => [{ value: routeOfPath(method, hasBasePath(api) ? `*${route}` : route), guard }],
  };

  const base = {
    resource: api,
    path: placeIn(body, path),
    label: `the operation ${method.toUpperCase()} ${route}`,
    guard,
  };
  return integrationUses(base, stated, binding, context).map((use) => {
    if (!use.role) return use;
    // A connector from the API may name what no operation does, and then means the document's one role.
    return mayGetRole || isGiven(credentials) ? { ...use, reachesAnything: true } : withoutRole(use);
  });
}

/** The document's base path then stands before each of its paths. */
function hasBasePath({ properties }: Resource): boolean {
  const { basepath, basePath } = asObject(properties.Parameters);
  return (basepath ?? basePath ?? properties.BasePath ?? 'ignore') !== 'ignore';
}

function withoutRole(use: Use): Use {
  const cause = 'it has no credentials, and no role is made for a SAM API or for a document outside the template';
  const fix = "Declare a role that trusts apigateway.amazonaws.com, and set the integration's credentials to its ARN.";
  return { ...use, unreadable: { cause, actions: [], fix } };
}

function authorizerUses(api: Resource, body: Body, name: string, authorizer: PathBranch, context: Reads): Use[] {
  const { authorizerUri, authorizerCredentials } = asObject(withAwsVariables(authorizer.value));
  const role = namedRole(authorizerCredentials);

  return flatMap(branchesOf(authorizerUri, authorizer.guard), ({ value, guard }) => {
    const base = { resource: api, path: placeIn(body, authorizer.path), label: `the authorizer ${name}`, guard, role };
    return functionUses(base, { address: value, mayBeArn: false, route: ANY_AUTHORIZER }, context);
  });
}

/** An API's OpenAPI document, or why it cannot be had. */
interface Body extends PathBranch<Json | undefined> {
  /** Paths lead into it only where it stands in the template as a map. */
  isInline: boolean;
  outOfReach?: OutOfReach;
}

const NO_DOCUMENT: OutOfReach = { cause: 'it is no OpenAPI document', fix: 'Name a file that has paths.' };
const NO_MAP: OutOfReach = { cause: 'it is text', fix: 'Write it as a map.' };

/** One for each choice that `Fn::If` leaves. */
function findBodies(api: Resource, { documents, texts }: Pick<UseContext, 'documents' | 'texts'>): Body[] {
  const root = rootBranch(api.properties);
  const [inline, file] = api.type.startsWith(SAM_PREFIX)
    ? ['DefinitionBody', 'DefinitionUri']
    : ['Body', 'BodyS3Location'];

  const written = branchesAt(root, inline, texts).map((branch): Body => {
    if (typeof branch.value !== 'string') return { ...branch, isInline: true };
    const value = parsed(branch.value);
    return { ...branch, value, isInline: false, outOfReach: isObject(value) ? undefined : NO_MAP };
  });

  const fetched = flatMap(branchesAt(root, file, texts), (branch): Body[] => {
    const document = documents.read(branch.value);
    if ('cause' in document) return [{ ...branch, value: undefined, isInline: false, outOfReach: document }];

    const { value } = document;
    const isOpenApi = isObject(value) && ['openapi', 'swagger', 'paths'].some((key) => key in value);
    return [{ ...branch, value, isInline: false, outOfReach: isOpenApi ? undefined : NO_DOCUMENT }];
  });
  return [...written, ...fetched];
}

function parsed(text: string): Json | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const VARIABLE = /\$\{(AWS::(?:AccountId|Partition|Region))\}/;
const HOLDS_TEXT = [undefined, 'Fn::If', 'Fn::Join'];

/**
 * API Gateway fills in `${AWS::Region}` and its like as it imports a document, with no `Fn::Sub`. This is the value with
 * references in their place, or the same value where it has none.
 */
function withAwsVariables(value: Json): Json {
  if (typeof value === 'string') {
    const pieces = value.split(VARIABLE).map((piece, index) => (index % 2 === 0 ? piece : { Ref: piece }));
    return pieces.length > 1 ? { 'Fn::Join': ['', pieces] } : value;
  }
  if (Array.isArray(value)) {
    const items = value.map(withAwsVariables);
    return items.every((item, index) => item === value[index]) ? value : items;
  }
  if (!isObject(value) || !HOLDS_TEXT.includes(functionOf(value))) return value;

  const entries = Object.entries(value).map(([key, child]) => [key, withAwsVariables(child)] as const);
  return entries.every(([key, child]) => child === value[key]) ? value : Object.fromEntries(entries);
}
