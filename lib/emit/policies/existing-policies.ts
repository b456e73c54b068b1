import type { Context } from '../../read/context';
import { readDocument } from '../../read/template/policy-document';
import { isInferred, originOf, type ServiceGrant } from '../../resolve/grants/grant';
import { compareNames, flatMap } from '../../support/collections';
import { both, type Guard, isPossible, opposite } from '../../support/conditions/guard';
import { quote } from '../../support/diagnostics/wording';
import { isAllowedBy } from './already-allowed';
import { type DeclaredPolicy, entriesFor, guardsOn } from './declared-policies';
import type { CoveredTarget, JoinedPolicy } from './policy';
import { shownStatements } from './service-statements';
import { hasAddress, type Target, targetName } from './target';

/** Why a declared policy cannot take more statements. */
export interface Obstacle {
  message: string;
  fix: string;
}

/** The template's own policies that the target's grants join. */
export function policiesToJoin(
  declared: DeclaredPolicy[],
  target: CoveredTarget,
  context: Pick<Context, 'conditions'>,
): JoinedPolicy[] | Obstacle {
  const own = declared
    .filter(({ resource }) => !resource.owner)
    .sort((a, b) => compareNames(a.resource.id, b.resource.id));

  const joined: JoinedPolicy[] = [];
  for (const policy of own) {
    const obstacle = (cause: string, fix: string) => ({
      message: `${policy.resource.id} is the policy of the same ${target.type}, and cannot be joined: ${cause}.`,
      fix,
    });

    const document = readDocument(policy.resource.properties.PolicyDocument);
    if (!document) {
      return obstacle(
        'its statements are not in sight',
        'Write its PolicyDocument as a map with a list of statements.',
      );
    }

    const cause = wouldSpread(policy, own[0] ?? policy, target, context);
    if (cause) return obstacle(cause, `Declare one policy for this ${target.type} alone.`);
    joined.push({ ...policy, document, exists: policy.guard });
  }
  return joined;
}

/** Joining must not bring the user's statements to a target, or to a time, that they did not apply to. */
function wouldSpread(
  policy: DeclaredPolicy,
  first: DeclaredPolicy,
  target: CoveredTarget,
  { conditions }: Pick<Context, 'conditions'>,
) {
  const listOf = ({ entries }: DeclaredPolicy) =>
    JSON.stringify(entries.map(({ key, guard }) => (entries.length > 1 ? [key, guard] : key)).sort());
  if (first !== policy && listOf(first) !== listOf(policy))
    return `${first.resource.id} is one too, with other targets`;
  if (policy.entries.length === 1) return undefined;

  const listed = conditions.anyOf(entriesFor(policy, target).map(({ guard }) => guard));
  const isListedWhenNeeded = target.grants.every((grant) => conditions.implies(grant.guard, listed));
  return isListedWhenNeeded ? undefined : `it lists the ${target.type} under a condition that the connector lacks`;
}

/**
 * The joined policies, of which the first is also created where the policy is `needed` and no other is. A second one would clear
 * the target on the day that it goes again, and a bucket would refuse it.
 */
export function withOneAlwaysThere(
  joined: JoinedPolicy[],
  needed: Guard,
  context: Pick<Context, 'conditions' | 'fragment'>,
): JoinedPolicy[] {
  const { conditions, fragment } = context;
  const [first, ...others] = joined;
  if (!first) return joined;
  if (others.length === 0) return [{ ...first, exists: needed }];

  const anyDeclared = conditions.anyOf(joined.map(({ guard }) => guard));
  if (conditions.implies(needed, anyDeclared)) return joined;

  const absences = others.map(({ guard }) => conditions.anyOf(guard.map((term) => [opposite(term)])));
  const alone = absences.reduce(both, needed);
  if (!isPossible(alone)) return joined;

  // Fn::Transform cannot declare that condition. A queue or topic takes several copies of one document instead.
  const exists = conditions.anyOf([first.guard, alone]);
  const takesCopies = fragment.isBare && conditions.needsDeclaring(exists) && !joined.some(isExclusive);
  return takesCopies
    ? joined.map((joinedPolicy) => ({ ...joinedPolicy, exists: needed }))
    : [{ ...first, exists }, ...others];
}

const isExclusive = ({ resourceType }: JoinedPolicy) => resourceType.isExclusive;

/**
 * The target's written grants, and those of its inferred ones that are missing and can be added. Inference never
 * replaces a policy whose statements it cannot keep.
 */
export function grantsThatOnlyAdd(
  target: CoveredTarget,
  declared: DeclaredPolicy[],
  context: Pick<
    Context,
    'catalog' | 'conditions' | 'environment' | 'fragment' | 'locator' | 'reporter' | 'stack' | 'texts'
  >,
): ServiceGrant[] {
  if (!target.grants.some(isInferred)) return target.grants;

  const statements = flatMap(declared, (policy) => {
    const applies = context.conditions.anyOf(guardsOn(policy, target));
    const written = readDocument(policy.resource.properties.PolicyDocument)?.statements ?? [];
    return written.map(({ value, guard }) => ({ value, guard: both(guard, applies) }));
  });

  return target.grants.filter((grant) => {
    if (!isInferred(grant)) return true;
    if (isAllowedBy(statements, grant, context)) return false;

    const obstacle = obstacleTo(grant, target, declared, context);
    if (obstacle) warnOfUnwritten(grant, obstacle, context);
    return !obstacle;
  });
}

function obstacleTo(
  grant: ServiceGrant,
  target: CoveredTarget,
  declared: DeclaredPolicy[],
  context: Pick<Context, 'conditions' | 'texts'>,
) {
  const rival = declared.find(({ resource }) => resource.owner);
  if (rival) return samRivalry(rival, target);

  const joined = policiesToJoin(declared, { ...target, grants: [grant] }, context);
  if ('message' in joined) return joined;
  if (!isMaybeOutside(grant, target, context) && hasAddress(grant.target)) return undefined;

  // Where the template writes that policy anyway, one more statement takes nothing away.
  const written = target.grants.filter((each) => !isInferred(each)).map(({ guard }) => guard);
  const replacing = [...written, ...flatMap(joined, (joinedPolicy) => guardsOn(joinedPolicy, target))];
  if (replacing.some((guard) => context.conditions.implies(grant.guard, guard))) return undefined;

  const where = target.place.resource ? 'may be outside' : 'is outside';
  return {
    message: `The ${target.type} ${quote(targetName(target, context))} ${where} the template, and a policy from here would replace its own.`,
    fix: `Add to its policy: ${shownStatements(grant, context)}`,
  };
}

export function warnOfUnwritten(
  grant: ServiceGrant,
  { message, fix }: Obstacle,
  { reporter }: Pick<Context, 'reporter'>,
): void {
  const [use] = grant.connection.uses;
  const needy = use ? `${use.label} of ${(use.resource.owner ?? use.resource).id}` : grant.connection.cause.name;
  reporter.report('outside-policy-needed', originOf(grant), `Nothing is granted for ${needy}. ${message}`, fix);
}

/** Warns where a connector overwrites a policy that the template does not declare. */
export function warnOfReplaced(
  target: CoveredTarget,
  declared: DeclaredPolicy[],
  context: Pick<Context, 'conditions' | 'reporter' | 'texts'>,
): void {
  const rivals = declared.filter(({ resource }) => resource.owner);
  const isDeclared = declared.length > rivals.length;

  for (const grant of target.grants) {
    if (isInferred(grant)) continue;

    for (const rival of rivals) {
      const { message, fix } = samRivalry(rival, target);
      context.reporter.report('rival-sam-policy', originOf(grant), message, fix);
    }
    if (!isDeclared && isMaybeOutside(grant, target, context)) warnOfOutsideTarget(grant, target, context);
  }
}

/** A target that is matched by its name is another stack's wherever the resource of that name is not created. */
function isMaybeOutside(grant: ServiceGrant, { place }: Target, { conditions }: Pick<Context, 'conditions'>) {
  return !place.resource || !conditions.implies(grant.guard, place.resource.guard);
}

function samRivalry({ resource }: DeclaredPolicy, { type }: Target): Obstacle {
  return {
    message: `For an event of ${resource.owner?.id}, SAM writes ${resource.id} for the same ${type}. The two policies overwrite each other.`,
    fix: `Declare the ${type} yourself, drop SqsSubscription or the generated dead-letter queue, and connect each sender.`,
  };
}

function warnOfOutsideTarget(grant: ServiceGrant, target: Target, context: Pick<Context, 'reporter' | 'texts'>): void {
  const where = target.place.resource ? 'that the template does not always create' : 'outside the template';
  const effect = target.spec.resourceTypes[0].isExclusive ? ' CloudFormation refuses it if there is one already.' : '';
  const message = `This replaces the whole policy of ${quote(targetName(target, context))}, a ${target.type} ${where}.${effect}`;
  const fix = 'If it has statements to keep, declare them in a policy resource here, which the connector then joins.';
  context.reporter.report('outside-policy-replaced', originOf(grant), message, fix);
}
