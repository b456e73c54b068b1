import { ROLE } from '../../catalog/terms';
import type { Context } from '../../read/context';
import { Scope } from '../../read/iam/scope';
import type { WrittenPrincipal, WrittenStatement } from '../../read/iam/statements';
import type { Written } from '../../read/iam/written';
import { readRole, roleNamed, roleOfResource } from '../../resolve/roles/role';
import { groupBy } from '../../support/collections';
import { ALWAYS, both, type Guard, guardKey, isPossible } from '../../support/conditions/guard';
import type { Json } from '../../support/json';
import { isOfAnotherService } from '../iam/action-reach';
import { constraintsOf, sourceAmong } from '../iam/constraints';
import { GROUP } from '../iam/identity-policies';
import { type Attachment, attachedToItself, guardsResource, type WrittenPolicy } from '../iam/policy';
import type { Grantee } from '../iam/rights';
import { ANY_RESOURCE, arnOf, describeArn, describeResource } from './describe-end';
import { describeGuard, describeStatement, type PrincipalWords } from './describe-statement';
import type { EndDescription, GrantDescription, StatementDescription } from './description';

/** A statement, with only those of its resources that belong to one target. */
interface Targeted {
  target: EndDescription;
  statement: WrittenStatement;
}

const UNKNOWN_TARGET: EndDescription = { name: '?', type: '', label: 'not read', isOutside: true };

/** Shows a hand-written policy in the shape of connectors: one grant for each principal and each resource reached. */
export class PolicyDescriber {
  private readonly scope: Scope;

  constructor(
    private readonly principals: PrincipalWords,
    private readonly context: Context,
  ) {
    this.scope = new Scope(context);
  }

  describe(policy: WrittenPolicy): GrantDescription[] {
    const { context } = this;
    const attachments = policy.attachments.length > 0 ? policy.attachments : [undefined];

    return attachments.flatMap((attachment) => {
      const guard = both(policy.guard, attachment?.guard ?? ALWAYS);
      if (!guardsResource(policy)) return this.grantsTo(holderOf(attachment, context), policy, guard);

      const { value, type } = attachment ?? attachedToItself(policy.holder);
      const arn = arnOf(value, context.locator.locate(value, context.catalog.kindOf(type)), context);
      return byPrincipal(policy, context).flatMap(({ grantee, statements }) =>
        this.grantsTo(grantee, { ...policy, statements }, guard, arn),
      );
    });
  }

  /** `guarded` is the ARN of the resource whose own policy it is. */
  private grantsTo(grantee: Grantee, policy: WrittenPolicy, guard: Guard, guarded?: Json): GrantDescription[] {
    const { context } = this;
    const isPredefined = policy.form === 'aws-managed' || policy.form === 'policy-template';
    const replacing = (policy.isDefaultUnless ?? []).map((each) => context.conditions.describe(each));

    const grantOf = (target: EndDescription, statements: WrittenStatement[]): GrantDescription => {
      const withEffect = (effect: string) =>
        statements.filter((each) => each.effect === effect).map((each) => describeWritten(each, guard, context));
      const denials = withEffect('Deny');
      return {
        origin: 'hand-written',
        connector: '',
        path: policy.path,
        source: this.sourceOf(grantee, statements),
        destination: target,
        permissions: [],
        principal: this.principals.describe(grantee),
        target,
        policy: policy.holder.id,
        via: policy.via,
        ...(isPredefined && { isPredefined }),
        ...(policy.isImplicit && { isImplicit: true }),
        ...(policy.isDefaultUnless && { isDefault: true }),
        ...describeGuard(guard, context),
        statements: withEffect('Allow'),
        ...(denials.length > 0 && { denials }),
        notes: replacing.map((condition) => `a written policy takes its place when ${condition}`),
      };
    };

    // A boundary gives nothing, so its statements would only mislead.
    if (policy.form === 'boundary') return [grantOf(ANY_RESOURCE, [])];

    const targeted = policy.statements
      .flatMap(splitByGuard)
      .flatMap((each) =>
        guarded === undefined ? this.byTarget(each, isPredefined) : confined(each, guarded, context),
      );
    const grants = [...groupBy(targeted, ({ target }) => target.name).values()].map((same) => {
      const statements = same.map(({ statement }) => statement);
      return grantOf(same[0].target, statements);
    });
    if (policy.unread.length === 0) return grants;

    const unread = [...new Set(policy.unread.map(({ value }) => value))].join(', and ');
    const target = guarded === undefined ? UNKNOWN_TARGET : describeArn(guarded, context);
    return [...grants, { ...grantOf(target, []), unread }];
  }

  private byTarget(statement: WrittenStatement, isPredefined: boolean): Targeted[] {
    if (statement.isNotResource) return [{ target: ANY_RESOURCE, statement }];

    const named = statement.resources.map((resource) => {
      // One of AWS's policies can name hundreds of patterns, none of which is a resource to show.
      const isPattern = isPredefined && typeof resource.value === 'string' && resource.value.includes('*');
      return { resource, target: isPattern ? ANY_RESOURCE : describeArn(resource.value, this.context) };
    });
    const all = [...groupBy(named, ({ target }) => target.name).values()].map((same) => ({
      target: same[0].target,
      statement: { ...statement, resources: same.map(({ resource }) => resource) },
    }));
    return all.length > 1 && !statement.isNotAction ? this.withoutIdleActions(all) : all;
  }

  /**
   * One statement often serves a table and a queue. Split by target, each part keeps the actions that can apply to it.
   * An action that fits no part, and a part that no action fits, stay as they were written.
   */
  private withoutIdleActions(parts: Targeted[]): Targeted[] {
    const fitting = parts.map(({ statement: { actions, resources } }) => {
      const arns = resources.map(({ value }) => this.scope.spell(value));
      const fits = ({ value }: Written) =>
        !arns.every((arn) => isOfAnotherService(this.context.texts.show(value), arn));
      return new Set(actions.filter(fits));
    });
    const placed = new Set(fitting.flatMap((actions) => [...actions]));

    return parts.map(({ target, statement }, index) => {
      const actions = statement.actions.filter((action) => fitting[index]?.has(action) || !placed.has(action));
      return { target, statement: actions.length === 0 ? statement : { ...statement, actions } };
    });
  }

  /** Who acts: the only user of a role, or the only source that a service is confined to; otherwise the principal. */
  private sourceOf(grantee: Grantee, statements: WrittenStatement[]): EndDescription {
    const { context } = this;
    if (grantee.type === 'role') {
      const { role } = grantee;
      const [user, other] = this.principals.usersOf(role);
      if (user && !other) return user;
      if (role.resource) return describeResource(role.resource, context);
      return { name: context.texts.show(role.name), type: ROLE, label: 'role', isOutside: true };
    }

    const sources = statements
      .flatMap(({ condition }) => constraintsOf(condition, this.scope))
      .map(({ constraints }) => describeArn(sourceAmong(constraints)?.written.values[0] ?? '*', context));
    const [first] = sources;
    if (first && first !== ANY_RESOURCE && sources.every(({ name }) => name === first.name)) return first;

    const named = describeArn(grantee.name, context);
    if (!named.isOutside) return named;
    const label = grantee.type === 'other' ? 'principal' : grantee.type;
    return { name: grantee.name === '*' ? 'anyone' : named.name, type: '', label, isOutside: true };
  }
}

/** A managed policy that nobody has in this template is meant for someone outside it. */
function holderOf(attachment: Attachment | undefined, context: Context): Grantee {
  if (!attachment) return { type: 'other', name: 'whoever is given it' };

  const { type, value, resource } = attachment;
  if (type !== ROLE) return { type: type === GROUP ? 'group' : 'user', name: resource?.id ?? value };
  return { type: 'role', role: resource ? roleOfResource(resource, context) : roleNamed(value, context) };
}

function byPrincipal(policy: WrittenPolicy, context: Context): { grantee: Grantee; statements: WrittenStatement[] }[] {
  const pairs = policy.statements.flatMap(
    (statement): { key: unknown; grantee: Grantee; statement: WrittenStatement }[] => {
      const names = statement.principals.map(({ value }) => context.texts.show(value));
      if (statement.isNotPrincipal || names.length === 0) {
        const name = names.length === 0 ? 'nobody' : `anyone but ${names.join(', ')}`;
        return [{ key: name, grantee: { type: 'other', name }, statement }];
      }
      return statement.principals.map((each, index) => ({
        key: names[index],
        grantee: granteeOf(each, context),
        statement: { ...statement, guard: each.guard },
      }));
    },
  );
  if (pairs.length === 0 && policy.unread.length > 0) {
    return [{ grantee: { type: 'other', name: 'an unknown principal' }, statements: [] }];
  }

  return [...groupBy(pairs, ({ key }) => key).values()].map((same) => ({
    grantee: same[0].grantee,
    statements: same.map(({ statement }) => statement),
  }));
}

function granteeOf({ type, value }: WrittenPrincipal, context: Context): Grantee {
  if (type === 'Service') return { type: 'service', name: value };
  const role = type === 'AWS' ? readRole(value, undefined, context) : undefined;
  return role?.resource ? { type: 'role', role } : { type: 'other', name: value };
}

/** One statement for each set of conditions under which its actions and resources stand. */
function splitByGuard(statement: WrittenStatement): WrittenStatement[] {
  const byGuard = (all: Written[], isNegated: boolean) =>
    [...groupBy(all, ({ guard }) => (isNegated ? '' : guardKey(guard))).values()].map((items) => ({
      items,
      guard: isNegated ? statement.guard : both(statement.guard, items[0].guard),
    }));

  return byGuard(statement.actions, statement.isNotAction)
    .flatMap((actions) =>
      byGuard(statement.resources, statement.isNotResource).map((resources) => ({
        ...statement,
        actions: actions.items,
        resources: resources.items,
        guard: both(actions.guard, resources.guard),
      })),
    )
    .filter(({ guard }) => isPossible(guard));
}

/** In a resource's own policy, `*` is shown as that resource and a bucket's objects, and another resource not at all. */
function confined(statement: WrittenStatement, arn: Json, context: Context): Targeted[] {
  const target = describeArn(arn, context);
  if (statement.isNotResource) return [{ target, statement }];

  const all = target.type === 'AWS::S3::Bucket' ? [arn, { 'Fn::Join': ['', [arn, '/*']] }] : [arn];
  const isAnother = ({ value }: Written) => {
    const named = describeArn(value, context);
    return !named.isOutside && !target.isOutside && named.type === target.type && named.name !== target.name;
  };
  const resources = statement.resources
    .filter((each) => !isAnother(each))
    .flatMap((each) => (each.value === '*' ? all.map((value) => ({ ...each, value })) : [each]));
  return resources.length > 0 ? [{ target, statement: { ...statement, resources } }] : [];
}

function describeWritten(written: WrittenStatement, outer: Guard, context: Context): StatementDescription {
  const { isNotAction, isNotResource, condition, guard } = written;
  const actions = written.actions.map(({ value }) => context.texts.show(value));
  const resources = written.resources.map(({ value }) => value);
  const described = describeStatement({ actions, resources, condition, guard }, outer, context);
  return {
    ...described,
    ...(isNotAction && { actions: ['*'], exceptActions: described.actions }),
    ...(isNotResource && { resources: ['*'], exceptResources: described.resources }),
  };
}
