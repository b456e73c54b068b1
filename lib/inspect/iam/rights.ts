/** Policies taken apart into rights, the unit in which access is compared. */

import { MUST_ADMIT } from '../../catalog/iam/resource-policies';
import { ROLE } from '../../catalog/terms';
import type { Context } from '../../read/context';
import { asService } from '../../read/iam/request';
import type { Scope } from '../../read/iam/scope';
import type { WrittenPrincipal, WrittenStatement } from '../../read/iam/statements';
import type { Written } from '../../read/iam/written';
import type { Role } from '../../read/identity/identity';
import { returnValue, targetIn } from '../../read/template/intrinsics';
import { forEachReference } from '../../read/template/references';
import type { Resource } from '../../read/template/stack';
import { readRole, roleNamed, roleOfResource, showRole } from '../../resolve/roles/role';
import { remember } from '../../support/collections';
import type { Formula } from '../../support/conditions/formula';
import { negated, whenAll, whenAny } from '../../support/conditions/formula';
import type { Guard } from '../../support/conditions/guard';
import { ALWAYS, both, conditionOf, isNegated, isPossible } from '../../support/conditions/guard';
import type { Json } from '../../support/json';
import type { Case, Spelling } from '../../support/spelling';
import { casesOf, keyOf, showSpelling } from '../../support/spelling';
import { covers, hasWildcard } from '../../support/wildcards';
import type { Constraint } from './constraints';
import { constraintsOf, keyOfConstraint } from './constraints';
import { GROUP } from './identity-policies';
import type { Attachment, WrittenPolicy } from './policy';
import { attachedToItself, guardedArn, guardsResource } from './policy';
import type { RoleHolders } from './role-holders';

/** Who has a right. `other` is an account, an identity provider, or anyone. */
export type Grantee = { type: 'role'; role: Role } | { type: 'service' | 'user' | 'group' | 'other'; name: Json };

/** One action on one resource, allowed or denied to one grantee. Both may hold wildcards. */
export interface Right {
  /** Equal, also in two templates, for the same access, whichever policy gives it and whenever. */
  key: string;
  effect: 'Allow' | 'Deny';
  grantee: Grantee;
  granteeKey: string;
  /** As it is written; `*` for a `NotAction`. */
  action: string;
  exceptActions: string[];
  /** `*` for a `NotResource`. */
  resource: Spelling;
  exceptResources: Spelling[];
  /** The resource as an expression of the template. In a queue's own policy, `*` has become the queue's ARN. */
  writtenResource: Json;
  /** Further keys of the resource. `${Jobs.Arn}` is the same queue in two templates, even if it gets another name. */
  sameAs: string[];
  /**
   * Where it counts. Empty for most; `gate` in a key policy or a trust policy, for which no other policy can stand in;
   * and the key of the guarded resource where a resource's own policy may be about another.
   */
  place: string;
  constraints: Constraint[];
  /** When it is deployed. `guard` has the conditions that this comes from, by their names. */
  when: Formula;
  guard: Guard;
  policy: WrittenPolicy;
  statement: WrittenStatement;
  /** Missing for a managed policy that nobody in the template has. */
  attachment: Attachment | undefined;
}

/** A grantee, with what the template has to be like for it to be meant. */
interface Meant {
  grantee: Grantee;
  granteeKey: string;
  guard: Guard;
  when: Formula;
}

type Reached = Pick<Right, 'resource' | 'writtenResource' | 'place'> & { guard: Guard; when: Formula };

export const ANYONE = 'other *';
export const GATE = 'gate';
const ANY_RESOURCE: Spelling = ['*'];

export const keyOfRole = ({ resource, name }: Role, scope: Scope): string =>
  resource ? `role with the ID ${resource.id}` : `role named ${scope.keyOf(name)}`;

export function keyOfRight(right: Omit<Right, 'key'>): string {
  const { effect, granteeKey, action, exceptActions, resource, exceptResources, place, constraints } = right;
  const limits = [...exceptActions, ...exceptResources.map(keyOf), ...constraints.map(keyOfConstraint)].sort();
  return [effect, granteeKey, action.toLowerCase(), place, keyOf(resource), ...limits].join('\n');
}

/** Reads the rights of one template's policies. */
export class RightReader {
  private readonly asWritten: Scope;
  private readonly otherKeys = new Map<Spelling, string[]>();

  constructor(
    private readonly context: Context,
    private readonly scope: Scope,
    private readonly holders: RoleHolders,
  ) {
    this.asWritten = scope.asWritten();
  }

  /** A boundary gives nothing, and so has none. */
  rightsOf(policy: WrittenPolicy, statements = policy.statements): Right[] {
    if (policy.form === 'boundary') return [];
    const attachments = policy.attachments.length > 0 ? policy.attachments : [undefined];
    return attachments.flatMap((attachment) =>
      statements.flatMap((statement) => this.rightsIn(statement, policy, attachment)),
    );
  }

  private rightsIn(statement: WrittenStatement, policy: WrittenPolicy, attachment: Attachment | undefined): Right[] {
    const { scope, context } = this;
    const { effect, isNotAction, isNotResource, condition } = statement;

    // CloudFormation refuses a reference to a resource that is not created, so the statement has that one's condition.
    const named = context.stack.guardOf([attachment?.value ?? null, condition ?? null]);
    const outer = [policy.guard, attachment?.guard ?? ALWAYS, statement.guard, named].reduce(both);
    const isInForce = negated(whenAny((policy.isDefaultUnless ?? []).map((guard) => scope.when(guard))));

    const actions = isNotAction ? [{ value: '*', guard: ALWAYS }] : statement.actions;
    const exceptActions = isNotAction ? statement.actions.map((each) => this.exceptionOf(each).toLowerCase()) : [];
    const exceptResources = isNotResource ? statement.resources.map((each) => scope.spell(wrapped(each))) : [];
    const forms = constraintsOf(condition, scope);
    const grantees = this.granteesOf(statement, policy, attachment);

    const rights: Right[] = [];
    for (const { guard: ofResource, when: isReached, ...reached } of this.reachedBy(statement, policy, attachment)) {
      const sameAs = this.sameAs(reached, policy);
      for (const { guard: ofGrantee, when: isMeant, ...who } of grantees) {
        for (const { constraints, when: isConstrained } of forms) {
          for (const written of actions) {
            const guard = [outer, ofResource, ofGrantee, written.guard].reduce(both);
            for (const action of this.actionsOf(written.value)) {
              const when = whenAll([scope.when(guard), isInForce, isReached, isMeant, isConstrained, action.when]);
              if (when === false || !isPossible(guard)) continue;
              const right = {
                effect,
                ...who,
                action: action.name,
                exceptActions,
                ...reached,
                exceptResources,
                sameAs,
                constraints,
                when,
                guard,
                policy,
                statement,
                attachment,
              };
              rights.push({ ...right, key: keyOfRight(right) });
            }
          }
        }
      }
    }
    return rights;
  }

  private actionsOf(value: Json): { name: string; when: Formula }[] {
    if (typeof value === 'string') return [{ name: value, when: true }];
    return this.scope.itemsOf(value).flatMap((item) =>
      casesOf(this.scope.spell(item.value)).map(({ when, spelling }) => ({
        name: showSpelling(spelling),
        when: whenAll([item.when, when]),
      })),
    );
  }

  private exceptionOf(written: Written): string {
    const value = wrapped(written);
    return typeof value === 'string' ? value : this.scope.keyOf(value);
  }

  private granteesOf(statement: WrittenStatement, policy: WrittenPolicy, attachment: Attachment | undefined): Meant[] {
    if (!guardsResource(policy)) return this.holdersOf(attachment, policy);

    const { principals, isNotPrincipal } = statement;
    if (!isNotPrincipal) return principals.flatMap((principal) => this.principalsIn(principal));

    const name = `anyone but ${principals.map(({ value }) => this.context.texts.show(value)).join(', ')}`;
    const granteeKey = `anyone but ${principals.map((each) => this.scope.keyOf(wrapped(each))).sort()}`;
    return [{ grantee: { type: 'other', name }, granteeKey, guard: ALWAYS, when: true }];
  }

  private holdersOf(attachment: Attachment | undefined, { holder }: WrittenPolicy): Meant[] {
    const always = { guard: ALWAYS, when: true };
    if (!attachment) {
      const grantee = { type: 'other', name: 'whoever is given it' } as const;
      return [{ ...always, grantee, granteeKey: `whoever is given ${holder.id}` }];
    }

    const { resource, value } = attachment;
    const type = attachment.type === ROLE ? 'role' : attachment.type === GROUP ? 'group' : 'user';
    const granteeOf = (name: Json): Grantee => {
      if (type !== 'role') return { type, name: resource?.id ?? name };
      return { type, role: resource ? roleOfResource(resource, this.context) : roleNamed(name, this.context) };
    };
    if (resource) return [{ ...always, grantee: granteeOf(value), granteeKey: `${type} with the ID ${resource.id}` }];

    return this.valuesOf(value).map(({ when, spelling, name }) => ({
      guard: ALWAYS,
      when,
      grantee: granteeOf(name),
      granteeKey: `${type} named ${keyOf(spelling)}`,
    }));
  }

  private principalsIn({ type, value, guard }: WrittenPrincipal): Meant[] {
    const role = type === 'AWS' ? readRole(value, undefined, this.context) : undefined;
    if (role?.resource) {
      const granteeKey = keyOfRole(role, this.scope);
      return [{ grantee: { type: 'role', role }, granteeKey, guard: both(guard, role.guard), when: true }];
    }

    return this.valuesOf(value).map(({ when, spelling, name }): Meant => {
      if (type === 'Service' && keyOf(spelling) !== '*') {
        return { grantee: { type: 'service', name }, granteeKey: `service ${keyOf(asService(spelling))}`, guard, when };
      }
      // An account's ID and its root's ARN are the same principal.
      const key = keyOf(spelling).replace(/^arn:aws:iam::(.+):root$/s, '$1');
      return { grantee: { type: 'other', name }, granteeKey: `other ${key}`, guard, when };
    });
  }

  /** Each value that a name can have. `name` shows it, where the expression alone would not tell them apart. */
  private valuesOf(value: Json): (Case & { name: Json })[] {
    return this.scope.itemsOf(value).flatMap((item) => {
      const cases = casesOf(this.scope.spell(item.value));
      return cases.map(({ when, spelling }) => {
        const [shown, other] = cases.length > 1 ? casesOf(this.asWritten.spell(item.value), when) : [];
        const name = shown && !other ? showSpelling(shown.spelling) : item.value;
        return { when: whenAll([item.when, when]), spelling, name };
      });
    });
  }

  private reachedBy(statement: WrittenStatement, policy: WrittenPolicy, attachment: Attachment | undefined): Reached[] {
    const { scope, context } = this;
    const written = statement.isNotResource ? [{ value: '*', guard: ALWAYS }] : statement.resources;
    const named = written.flatMap(({ value, guard }) =>
      scope.itemsOf(value).map(
        (item): Reached => ({
          resource: item.value === '*' ? ANY_RESOURCE : scope.spell(item.value),
          writtenResource: item.value,
          place: '',
          guard: both(guard, context.stack.guardOf(item.value)),
          when: item.when,
        }),
      ),
    );
    if (!guardsResource(policy)) return named;

    const guarded = attachment ?? attachedToItself(policy.holder);
    return named.flatMap((each) => this.confined(each, guarded, policy));
  }

  /** A resource's own policy speaks for that resource and its parts alone, whatever else its statement names. */
  private confined(named: Reached, attachment: Attachment, policy: WrittenPolicy): Reached[] {
    const arn = guardedArn(attachment, this.scope);
    const place = MUST_ADMIT.has(policy.holder.type) ? GATE : '';
    const writtenArn = writtenArnOf(attachment, this.context);
    const whole = { ...named, place, resource: arn, writtenResource: writtenArn };
    const parts = { ...whole, resource: [...arn, '/', '*'], writtenResource: { 'Fn::Join': ['', [writtenArn, '/*']] } };

    const kind = this.context.catalog.kindOf(attachment.type);
    // An API is called on its routes alone. A bucket has actions of its own, and others for its objects.
    const isApi = kind?.qualifier === 'route';
    const hasParts = isApi || kind?.partArns?.some((each) => each.includes('%{Name}/'));
    const meant = [...(isApi ? [] : [whole]), ...(hasParts ? [parts] : [])];
    const covered = meant.filter(({ resource }) => covers(named.resource, resource));
    if (covered.length > 0 && (!hasParts || covered.includes(parts) || !hasWildcard(named.resource))) return covered;

    const isWithin = (other: Spelling) => covers(other, named.resource) || covers([...other, '/', '*'], named.resource);
    if (isWithin(arn)) return [{ ...named, place }];

    // One policy resource may guard several queues, with a statement for each.
    const isForAnother = policy.attachments.some((other) => isWithin(guardedArn(other, this.scope)));
    return isForAnother ? [] : [{ ...named, place: `${place} ${keyOf(arn)}` }];
  }

  private sameAs({ resource, writtenResource }: Omit<Reached, 'guard' | 'when'>, policy: WrittenPolicy): string[] {
    if (policy.form === 'trust') {
      // A role is also known by who acts with it, so that its trust stays the same under another logical ID.
      const holders = this.holders.of(roleOfResource(policy.holder, this.context));
      return [`the role ${policy.holder.id}`, ...holders.map(({ key }) => `the role at ${key}`)];
    }
    if (typeof writtenResource === 'string') return [];

    return remember(this.otherKeys, resource, () => {
      const { locator } = this.context;
      const referred: Resource[] = [];
      forEachReference(writtenResource, (name) => referred.push(...[locator.resourceNamedBy(name) ?? []].flat()));

      // An alias or an attachment may come to stand for another resource.
      const isStable = referred.length > 0 && referred.every((each) => !locator.kindOf(each)?.parent);
      return isStable ? [`as written ${keyOf(this.asWritten.spell(writtenResource))}`] : [];
    });
  }
}

/** The value with its `Fn::If`s around it again, for a list whose items cannot be taken apart. */
function wrapped({ value, guard }: Written): Json {
  return guard.reduce<Json>(
    (inner, term) => ({ 'Fn::If': [conditionOf(term), ...(isNegated(term) ? ['', inner] : [inner, ''])] }),
    value,
  );
}

function writtenArnOf({ value, resource }: Attachment, { locator, stack }: Context): Json {
  const isDirect = !!resource && stack.referredTo(targetIn(value) ?? '')?.id === resource.id;
  const attribute = isDirect ? locator.kindOf(resource)?.returns?.Arn : undefined;
  return resource && attribute ? returnValue(resource.id, attribute) : value;
}

export const showGrantee = (grantee: Grantee, context: Context): string =>
  grantee.type === 'role' ? showRole(grantee.role, context) : context.texts.show(grantee.name);
