import { GIVEN_TO_CODE } from '../../catalog/iam/unstated-access';
import type { Context } from '../../read/context';
import { asService } from '../../read/iam/request';
import { arnOfResource } from '../../read/iam/returned-values';
import type { Scope } from '../../read/iam/scope';
import { branchesAt, rootBranch } from '../../read/template/catalog-paths';
import { forEachReference, refersTo } from '../../read/template/references';
import type { Resource } from '../../read/template/stack';
import { roleOfResource } from '../../resolve/roles/role';
import type { NonEmpty } from '../../support/collections';
import { append, groupBy } from '../../support/collections';
import { ALWAYS } from '../../support/conditions/guard';
import type { Json, Path } from '../../support/json';
import { asObject, isObject, own, valueAt } from '../../support/json';
import { keyOf, type Spelling } from '../../support/spelling';
import type { Deployment } from '../iam/deployment';
import { attachedTo, guardedArn } from '../iam/policy';
import type { Right } from '../iam/rights';

/** What is asked of one template again and again while its parts are looked at. */
export class Survey {
  /** Of the template that the macro is given. */
  readonly context: Context;
  /** Spells values so that they can be compared whatever the parameters hold. */
  readonly scope: Scope;
  readonly resources: Resource[];
  private readonly referrers = new Map<Resource, NonEmpty<Resource>>();
  private trust: Map<string, NonEmpty<Right>> | undefined;

  /** `written` is the template as its file has it, before includes are read and loops expanded. */
  constructor(
    readonly written: Json,
    readonly deployment: Deployment,
    readonly isShared: (path: Path) => boolean = () => false,
  ) {
    const { stack } = deployment.source;
    this.context = deployment.source;
    this.scope = deployment.scope;
    this.resources = stack.resources();

    for (const referrer of this.resources) {
      const named = new Set<Resource | undefined>();
      forEachReference(referrer.properties, (name) => named.add(stack.referredTo(name)));
      for (const resource of named) if (resource) append(this.referrers, resource, referrer);
    }
  }

  /** The resources whose properties mention it, for whatever purpose. */
  referrersOf(resource: Resource): Resource[] {
    return this.referrers.get(resource) ?? [];
  }

  /** The resources that act with a role. */
  holdersOf(role: Resource): Resource[] {
    const holders = this.deployment.holders().resourcesWith(roleOfResource(role, this.context));
    return holders.flatMap(({ id }) => this.context.stack.get(id) ?? []);
  }

  /** What its trust policy allows. */
  trustOf({ id }: Resource): Right[] {
    this.trust ??= groupBy(
      this.deployment.rights().all.filter(({ policy }) => policy.form === 'trust'),
      ({ policy }) => policy.holder.id,
    );
    return this.trust.get(id) ?? [];
  }

  /** `logs.amazonaws.com`, also for a principal that has a region or `${AWS::URLSuffix}` in it. */
  serviceAt(principal: Json): string {
    return keyOf(asService(this.scope.spell(principal)));
  }

  arnOf(resource: Resource): Spelling {
    return arnOfResource(resource, this.scope);
  }

  /** The ARN of what a name, URL or ARN of this type stands for. */
  arnAt(value: Json, type: string): Spelling {
    return guardedArn(
      attachedTo({ value, path: [], guard: ALWAYS, isSpelledOut: false }, type, this.context),
      this.scope,
    );
  }

  /** The values at a catalog path, as the template declares them and as SAM passes them on. */
  settingsAt({ properties, declaration }: Resource, path: string): Json[] {
    return [properties, declaration?.Properties ?? {}]
      .flatMap((each) => branchesAt(rootBranch(each), path, this.context.texts))
      .map(({ value }) => value);
  }

  /** Its environment, its command and its inline code. */
  givenToCodeOf(resource: Resource): Json[] {
    return GIVEN_TO_CODE.flatMap((path) => this.settingsAt(resource, path));
  }

  outputsOf({ id }: Resource): Json[] {
    return Object.values(asObject(own(this.written, 'Outputs'))).filter((output) => refersTo(output, id));
  }

  /** Whether the file itself declares it, rather than SAM, a loop or an include. */
  isEditable({ id }: Resource): boolean {
    return isObject(valueAt(this.written, ['Resources', id]));
  }
}
