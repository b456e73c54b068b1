import { MUST_ADMIT, NOT_LET_IN_BY_DEFAULT } from '../../catalog/iam/resource-policies';
import { ROLE } from '../../catalog/terms';
import type { Context } from '../../read/context';
import type { AccessRequest, Question } from '../../read/iam/request';
import { isListed, keysOf, namesAccount, namesPrincipal, statementApplies } from '../../read/iam/request';
import type { Assumptions } from '../../read/iam/scope';
import { Scope } from '../../read/iam/scope';
import type { WrittenPrincipal, WrittenStatement } from '../../read/iam/statements';
import type { Role } from '../../read/identity/identity';
import { append, groupBy, type NonEmpty, remember } from '../../support/collections';
import { guardKey } from '../../support/conditions/guard';
import type { Spelling } from '../../support/spelling';
import type { Truth } from '../../support/truth';
import { allOf, either, every, not, some } from '../../support/truth';
import { equals, matches } from '../../support/wildcards';
import { OverlapIndex } from './overlap-index';
import type { Attachment, WrittenPolicy } from './policy';
import { guardedArns, guardsResource } from './policy';
import { readPolicies } from './read-policies';
import { type Attached, type Consulted, StatementIndex } from './statement-index';

/** Each answer is true or false only where the template leaves no doubt. */
export interface Decision {
  isAllowed: Truth;
  /** What stands in the way that no further grant would overcome. */
  obstacle?: { why: 'denial' | 'boundary' | 'resource-policy'; policy: WrittenPolicy };
  /** Beside a boundary that is in the way, none of the role's policies gives the access either. */
  lacksGrant?: boolean;
}

type PrincipalTest = (principal: WrittenPrincipal) => Truth;

/**
 * IAM's evaluation within one account, for the policies that a template writes. A role from outside may have more
 * policies, so it is never refused for want of one. A resource from outside counts as having none.
 */
export class Evaluator {
  private readonly scopes = new Map<string, Scope>();
  private readonly statements = new Map<string, StatementIndex>();
  private readonly guarded = new Map<Scope, OverlapIndex<Link>>();
  /** By the logical ID of the role. Those for a role from outside have none. */
  private readonly ofRoles = new Map<string | undefined, NonEmpty<Link>>();

  constructor(
    private readonly context: Context,
    readonly policies: readonly WrittenPolicy[] = readPolicies(context),
    private readonly combined?: Assumptions['combined'],
  ) {
    for (const link of linksOf(policies.filter((policy) => !guardsResource(policy)))) {
      if (link.attachment.type === ROLE) append(this.ofRoles, link.attachment.resource?.id, link);
    }
  }

  allows(request: AccessRequest): Truth {
    return this.decide(request).isAllowed;
  }

  decide(request: AccessRequest): Decision {
    const { principal } = request;
    const scope = this.scopeOf(request);
    const resource = scope.spell(request.resource);
    const question = { action: request.action.toLowerCase(), resource, keys: keysOf(request), scope };

    const isAboutAction = ({ policy }: Attached) =>
      question.action.startsWith(MUST_ADMIT.get(policy.holder.type) ?? '');
    const isShutOut = 'service' in principal && NOT_LET_IN_BY_DEFAULT.includes(String(principal.service));
    const guarding = this.statementsOn(request)
      .consultedFor(question)
      .filter(isAboutAction)
      .filter(({ policy }) => !isShutOut || !policy.isDefaultUnless);
    const held = 'role' in principal ? this.statementsOf(principal.role, request).consultedFor(question) : [];
    const isNamed: PrincipalTest = (each) => namesPrincipal(each, principal, scope);
    const isIncluded: PrincipalTest = (each) => either(isNamed(each), 'role' in principal && namesAccount(each, scope));

    const denies = (each: Consulted) =>
      says('Deny', each, question, guardsResource(each.policy) ? isIncluded : undefined);
    const denial = [...held, ...guarding].find(denies);
    if (denial) return { isAllowed: false, obstacle: { why: 'denial', policy: denial.policy } };

    const isAdmitted = some(guarding, (each) => says('Allow', each, question, isNamed));
    const isUndenied = not(some([...held, ...guarding], denies));
    if ('service' in principal) return { isAllowed: isAdmitted && isUndenied };

    const boundaries = held.filter(({ policy }) => policy.form === 'boundary');
    const gates = guarding.filter(({ policy }) => MUST_ADMIT.has(policy.holder.type));
    const passes = (each: Consulted) =>
      either(
        says('Allow', each, question, gates.includes(each) ? isIncluded : undefined),
        each.isCertain ? false : undefined,
      );
    const granting = held.filter((each) => !boundaries.includes(each));
    const isGranted = some(granting, (each) => says('Allow', each, question));
    const barrier = [...boundaries, ...gates].find((each) => passes(each) === false)?.policy;
    if (barrier) {
      const why = barrier.form === 'boundary' ? 'boundary' : 'resource-policy';
      return {
        isAllowed: false,
        obstacle: { why, policy: barrier },
        lacksGrant: why === 'boundary' && isGranted === false,
      };
    }

    const isAllowed = allOf(
      () => either(isAdmitted, isGranted, principal.role.resource ? false : undefined),
      () => every([...boundaries, ...gates], passes),
      () => isUndenied,
    );
    return { isAllowed };
  }

  /** The resource policies that are, or may be, in force for the resource of a request. */
  policiesOn(request: Assumptions & Pick<AccessRequest, 'resource'>): Attached[] {
    return this.statementsOn(request).attached;
  }

  scopeOf(assumptions: Assumptions): Scope {
    return remember(
      this.scopes,
      keyOfAssumptions(assumptions),
      () => new Scope(this.context, { ...assumptions, combined: this.combined }),
    );
  }

  /** Of the resource that has this ARN, or of which it is a part. */
  private statementsOn(request: Assumptions & Pick<AccessRequest, 'resource'>): StatementIndex {
    const key = `${keyOfAssumptions(request)} resource ${this.context.texts.flatten(request.resource)}`;
    return remember(this.statements, key, () => {
      const scope = this.scopeOf(request);
      const arn = scope.spell(request.resource);
      const links = remember(this.guarded, scope, () => indexByArn(this.policies, scope)).find(arn);
      const isOnArn = (attachment: Attachment) =>
        some(arnsWithParts(attachment, scope), (each) => scope.decide(matches, each, arn));
      return new StatementIndex(attachedWhere(links, isOnArn, scope), scope);
    });
  }

  private statementsOf(role: Role, assumptions: Assumptions): StatementIndex {
    return remember(this.statements, `${keyOfAssumptions(assumptions)} role ${role.identity}`, () => {
      const scope = this.scopeOf(assumptions);
      const ids = role.resource ? [role.resource.id, undefined] : [...this.ofRoles.keys()];
      const links = ids.flatMap((id) => this.ofRoles.get(id) ?? []);
      const isOfRole = ({ resource, value }: Attachment) =>
        resource && role.resource ? true : scope.decide(equals, scope.spell(role.name), scope.spell(value));
      return new StatementIndex(attachedWhere(links, isOfRole, scope), scope);
    });
  }
}

const keyOfAssumptions = ({ under = [], forAnyParameters = false }: Assumptions) =>
  `${forAnyParameters} ${guardKey(under)}`;

/** Whether a policy allows, or denies, the request. What could not be read of it may do either. */
function says(
  effect: WrittenStatement['effect'],
  attached: Consulted,
  question: Question,
  test?: PrincipalTest,
): Truth {
  const { scope } = question;
  const { unread } = attached.policy;
  const truth = some(attached.statements, (statement) =>
    allOf(
      () => statement.effect === effect,
      () => statementApplies(statement, question),
      () => !test || isListed(statement.principals, statement.isNotPrincipal, scope, test),
    ),
  );

  if (truth) return attached.isCertain || undefined;
  return unread.some(({ guard }) => scope.holds(guard) !== false) ? undefined : truth;
}

/** A policy, and one role or resource that it is attached to. */
interface Link {
  policy: WrittenPolicy;
  attachment: Attachment;
}

const linksOf = (policies: readonly WrittenPolicy[]): Link[] =>
  policies.flatMap((policy) => policy.attachments.map((attachment) => ({ policy, attachment })));

/** A bucket's policy is about its objects too. A queue, a topic or a function has no such parts. */
function arnsWithParts(attachment: Attachment, scope: Scope): Spelling[] {
  const kind = scope.context.catalog.kindOf(attachment.type);
  const isWhole = !!kind?.receives && !kind.partArns?.some((each) => each.includes('/'));
  return guardedArns(attachment, scope).flatMap((whole) => (isWhole ? [whole] : [whole, [...whole, '/', '*']]));
}

function indexByArn(policies: readonly WrittenPolicy[], scope: Scope): OverlapIndex<Link> {
  const entries = linksOf(policies.filter(guardsResource)).flatMap((item) =>
    arnsWithParts(item.attachment, scope).map((pattern) => ({ pattern, item })),
  );
  return new OverlapIndex(entries);
}

function attachedWhere(links: Link[], test: (each: Attachment) => Truth, scope: Scope): Attached[] {
  return [...groupBy([...new Set(links)], ({ policy }) => policy)].flatMap(([policy, same]) => {
    const truth = some(same, ({ attachment }) =>
      allOf(
        () => test(attachment),
        () => scope.holds(attachment.guard),
        () => scope.holds(policy.guard),
        () => not(some(policy.isDefaultUnless ?? [], (guard) => scope.holds(guard))),
      ),
    );
    return truth === false ? [] : [{ policy, isCertain: truth === true }];
  });
}
