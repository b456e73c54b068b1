import type { Connector } from '../read/connectors/connector';
import type { Context } from '../read/context';
import { logicalIdOf } from '../read/template/intrinsics';
import type { Declarations } from '../read/template/read-stack';
import { forEachReference } from '../read/template/references';
import type { Resource } from '../read/template/stack';
import { flatMap, groupBy } from '../support/collections';
import { asObject } from '../support/json';
import type { Additions } from './additions';
import type { GrantRequest } from './connections/grant-request';
import { requestsOfConnectors } from './connections/requests-of-connectors';
import { buildGrants } from './grants/build-grants';
import type { Grant } from './grants/grant';
import { GrantBudget } from './grants/grant-budget';
import { completeUses } from './inference/complete-uses';
import { inferGrants } from './inference/infer-grants';
import { InferenceScope } from './inference/infer-scope';
import type { Need } from './inference/need';
import { NeedReader } from './inference/need-reader';
import { withKeyAccess } from './keys/role-key-access';
import { type FilledRole, fillRoles } from './made-roles/fill-roles';
import {
  askingHolders,
  holdersWithRoleName,
  makeRequiredRoles,
  makeRolesForConnectors,
  makeRolesForUses,
} from './made-roles/make-roles';
import { type MadeRole, RoleMaker } from './made-roles/role-maker';

/** Who may do what to what. */
export interface GrantsAndRoles {
  connectors: Map<string, Connector>;
  /** Those of the written connectors, and then the inferred ones. */
  grants: Grant[];
  madeRoles: MadeRole[];
  filledRoles: FilledRole[];
  budget: GrantBudget;
}

export function resolveAccess(
  connectors: Map<string, Connector>,
  additions: Additions,
  context: Context,
): GrantsAndRoles {
  const budget = new GrantBudget();
  const reader = new NeedReader(context);
  const { requests, madeRoles } = requestsAndRoles(connectors, reader, additions, budget, context);
  const connections = requests.map(({ connection }) => connection);
  const filledRoles = fillRoles(connections, context);
  const scope = new InferenceScope(madeRoles, filledRoles, context);

  const isInferred = (need: Need) => {
    const { pushes, roleProperties } = scope.principalsOf(need);
    return pushes.length > 0 || roleProperties.length > 0;
  };
  const written = completeUses(buildGrants(requests, budget, context), reader, isInferred, additions, budget, context);

  const inferred = inferGrants(scope, written, reader, budget, context);
  const grants = [...withKeyAccess(written, budget, context), ...inferred];

  return { connectors, grants, madeRoles, filledRoles, budget };
}

/** A connector may need a role to be made, and another may name that role, so those go second. */
function requestsAndRoles(
  connectors: Map<string, Connector>,
  reader: NeedReader,
  additions: Additions,
  budget: GrantBudget,
  context: Context,
) {
  const maker = new RoleMaker(connectors, additions, context);
  const withRoleName = holdersWithRoleName(connectors.values(), context);
  const rounds = groupBy(connectors.values(), (connector) => mayNameMadeRole(connector, context));
  const requests: GrantRequest[] = [];

  const takeRound = (round: Connector[], asking: Resource[]) => {
    makeRequiredRoles(asking, maker, context);
    const found = requestsOfConnectors(round, budget, context);
    for (const request of found) requests.push(request);
    reader.learnFrom(found);

    const needing = makeRolesForConnectors(found, maker, context);
    makeRequiredRoles(needing, maker, context);
    makeRolesForUses(new Set([...asking, ...needing]), withRoleName, reader, maker, context);
  };
  takeRound(rounds.get(false) ?? [], askingHolders(context));
  takeRound(rounds.get(true) ?? [], []);

  return { requests, madeRoles: [...maker.made.values()] };
}

function mayNameMadeRole({ sources = [], destinations }: Connector, { stack }: Pick<Context, 'stack'>): boolean {
  let found = false;
  const visit = (name: string) => {
    const id = logicalIdOf(name);
    found ||= id.endsWith('Role') && !stack.get(id);
  };

  for (const { keys } of [...sources, ...destinations]) {
    if (typeof keys.Id === 'string') visit(keys.Id);
    forEachReference(keys, visit);
  }
  return found;
}

/** The declarations as if the template had written the made roles, each after its holder, and the missing trust. */
export function withRoles(declarations: Declarations, madeRoles: MadeRole[], filledRoles: FilledRole[]): Declarations {
  if (madeRoles.length === 0 && filledRoles.length === 0) return declarations;

  const byHolder = groupBy(madeRoles, ({ holder }) => holder.id);
  const filled = new Map(filledRoles.map(({ role }) => [role.id, role.properties]));
  const entries = flatMap(declarations.entries, ([id, entry]): Declarations['entries'] => {
    const Properties = filled.get(id);
    if (Properties) return [[id, { ...asObject(entry), Properties }]];

    const made = byHolder.get(id);
    if (!made) return [[id, entry]];

    const holder = { ...asObject(entry), Properties: made[0].holder.properties };
    return [
      [id, holder],
      ...made.map(({ role }): Declarations['entries'][number] => [role.id, role.declaration ?? {}]),
    ];
  });
  return { ...declarations, entries };
}
