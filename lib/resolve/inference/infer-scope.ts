import type { Context } from '../../read/context';
import { ownInfer } from '../../read/template/options';
import { refersTo } from '../../read/template/references';
import type { Resource } from '../../read/template/stack';
import type { Use } from '../../read/uses/use';
import { readRole } from '../roles/role';
import type { RoleProperty } from '../roles/role-properties';
import type { AnyNeed } from './need';
import type { Principals } from './principals';
import { principalsFor } from './principals';

export function isUnderInfer(resource: Resource, { options }: Pick<Context, 'options'>): boolean {
  return ownInfer(resource) ?? options.Infer;
}

/** What is inferred: all under `Infer`, and elsewhere whatever acts with a role that the macro made or filled. */
export class InferenceScope {
  private readonly made: Resource[];
  private readonly filled: Set<Resource | undefined>;
  private readonly holders: Set<Resource>;

  constructor(
    madeRoles: { role: Resource; holder: Resource }[],
    filledRoles: { role: Resource; holders: { holder: Resource }[] }[],
    private readonly context: Pick<
      Context,
      'catalog' | 'environment' | 'locator' | 'options' | 'referenced' | 'stack' | 'texts' | 'uses'
    >,
  ) {
    this.made = madeRoles.map(({ role }) => role);
    this.filled = new Set(filledRoles.map(({ role }) => role));
    this.holders = new Set(
      [...madeRoles, ...filledRoles.flatMap(({ holders }) => holders)].map(({ holder }) => holder),
    );
  }

  /** The uses that may get a grant. */
  uses(): Set<Use> {
    const { uses, locator, referenced } = this.context;
    const shared = this.made.filter(({ id }) => referenced.has(id));

    const inScope = new Set<Use>();
    for (const resource of uses.resources()) {
      if (ownInfer(resource) === false) continue;
      const isHolder = this.holders.has(resource) || shared.some(({ id }) => refersTo(resource.properties, id));
      if (!isHolder && !isUnderInfer(resource, this.context)) continue;

      for (const use of uses.statedBy(resource, true)) inScope.add(use);
      if (isHolder) for (const use of uses.statedFor(locator.at(resource))) inScope.add(use);
    }
    return inScope;
  }

  /** Those of a use's principals that are to be granted it. */
  principalsOf(need: AnyNeed): Principals {
    const own = ownInfer(need.use.resource);
    if (own === false) return { pushes: [], roleProperties: [] };

    const { pushes, roleProperties } = principalsFor(need, this.context);
    const isInferred = own ?? this.context.options.Infer;
    const wanted = roleProperties.filter((roleProperty) => {
      const holder = this.holderOf(roleProperty);
      return holder ? own === true || ownInfer(holder) !== false : isInferred;
    });
    return { pushes: isInferred ? pushes : [], roleProperties: wanted };
  }

  /** Nothing for a role whose trust policy is the template's own. */
  private holderOf({ value, spec, resource }: RoleProperty): Resource | undefined {
    const role = value === undefined ? undefined : readRole(value, spec.takes, this.context)?.resource;
    return this.filled.has(role) ? resource : role?.madeFor;
  }
}
