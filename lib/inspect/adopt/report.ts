import { isOnlyAdvice } from '../../emit/quotas/template-size';
import { ownInfer } from '../../read/template/options';
import { isInferred } from '../../resolve/grants/grant';
import { groupBy } from '../../support/collections';
import type { Path } from '../../support/json';
import { valueAt } from '../../support/json';
import { keyOf } from '../../support/spelling';
import { hasWildcard } from '../../support/wildcards';
import { askingFor, onlyIn } from '../edit/effects';
import { showSources } from '../edit/judge';
import { actionsMatching, isNoAction } from '../iam/action-reach';
import { SOURCE_ARN } from '../iam/constraints';
import type { Deployment } from '../iam/deployment';
import { isIdle, onResource, whenMissingInEffect } from '../iam/difference';
import { MANAGED_POLICY } from '../iam/identity-policies';
import { guardsResource } from '../iam/policy';
import type { Right } from '../iam/rights';
import { showGrantee } from '../iam/rights';
import type { Taken } from './choose-rewrites';
import type { Part } from './part';
import type { Survey } from './survey';
import { grantsIn, keyOfGrant, labelOf } from './written-grants';

/** What adopting did, as plain data. */
export interface Report {
  /** Hand-written grants that connectors, or inference, give in full. */
  converted: number;
  /** Those of which some access was given up. */
  narrowed: number;
  /** The roles whose trust the macro now writes. One that is removed is made again under the same logical ID. */
  roles: { id: string; isRemoved: boolean }[];
  /** Actions that the grantee no longer has on any resource. */
  lost: ListedAccess[];
  /** Actions that it keeps, but on fewer resources or from fewer sources than this. */
  confined: ListedAccess[];
  /** Wildcards such as `sqs:SendMessage*`, for which it keeps every action that IAM has today. */
  writtenOut: ListedAccess[];
  added: ListedAccess[];
  /** What the macro now grants, and a hand-written policy allowed already. */
  repeated: ListedAccess[];
  /** Actions that IAM does not have, or that were written on a resource which they do not take. */
  idle: ListedAccess[];
  /** Paths lead into the result. */
  left: { path: Path; label: string; why: string; isRole: boolean }[];
  /** What to know before the first deployment. */
  notes: string[];
}

/** Actions on one resource that a grantee loses or gains. */
export interface ListedAccess {
  who: string;
  /** The policy that gave them, or will. */
  via: string;
  actions: string[];
  resource: string;
  /** The sources that a resource's own policy admits: `any source`, say. */
  from?: string;
  /** The further keys that its `Condition` tests. */
  conditionKeys?: string[];
}

/** How an adoption went. */
export interface Course {
  before: Deployment;
  result: Survey;
  taken: Taken[];
  /** Why each part stays, by its key. */
  left: Map<string, string>;
  roles: Part[];
  /** Why `Infer` could not be turned on. */
  notInferring: string | undefined;
  /** The template listed the macro already. */
  usedMacro: boolean;
  /** SAM has deployed its connectors so far. */
  takesOver: boolean;
}

const MAX_NAMED = 10;

export function reportOf(course: Course): Report {
  const { before, result, taken, left } = course;
  const after = taken.length > 0 ? result.deployment : before;
  const [old, now] = [before.rights(), after.rights()];
  const [removed, written] = [onlyIn(before, after), onlyIn(after, before)];

  // A loss is one that `diff` would show. What a connector or a remaining policy says in other words is none.
  const missing = removed.filter(
    (right) => !isNoAction(right.action) && whenMissingInEffect(right, old, now, askingFor(right, after)) !== false,
  );
  const isWrittenOut = (right: Right) => {
    const actions = hasWildcard(right.action) ? actionsMatching(right.action) : [];
    const isKept = (action: string) =>
      whenMissingInEffect(onResource(right, right.resource, action), old, now) === false;
    return actions.length > 0 && actions.every(isKept);
  };
  const writtenOut = new Set(missing.filter(isWrittenOut));
  const dropped = missing.filter((right) => !writtenOut.has(right));
  const keepsAction = (right: Right) =>
    now.withActionOf(right).some((each) => each.granteeKey === right.granteeKey) || now.within(right).length > 0;
  const confined = new Set(dropped.filter(keepsAction));

  const effective = written.filter((right) => !isIdle(right, now));
  const added = new Set(effective.filter((right) => !old.gives(right)));
  const isInferredRight = (right: Right) => after.causesOf(right).some(({ grant }) => isInferred(grant));

  const droppedKeys = new Set(dropped.map(({ key }) => key));
  const grants = taken.filter(({ part }) => part.kind !== 'role');
  const narrowed = grants.filter(({ part }) => part.rights.some(({ key }) => droppedKeys.has(key))).length;

  return {
    converted: grants.length - narrowed,
    narrowed,
    roles: taken
      .filter(({ part }) => part.kind === 'role')
      .map(({ part }) => ({ id: String(part.path[1]), isRemoved: valueAt(result.written, part.path) === undefined })),
    lost: listed(
      dropped.filter((right) => !confined.has(right)),
      before,
    ),
    confined: listed([...confined], before),
    writtenOut: listed([...writtenOut], before),
    added: listed([...added], after),
    repeated: listed(
      effective.filter((right) => !added.has(right) && isInferredRight(right)),
      after,
    ),
    idle: listed(
      removed.filter((right) => isNoAction(right.action) || (isIdle(right, old) && !isBesideItsParts(right, before))),
      before,
    ),
    left: [
      ...grantsIn(result.context).map((grant) => ({
        path: grant.path,
        label: labelOf(grant),
        why: left.get(keyOfGrant(grant, result)) ?? '',
        isRole: false,
      })),
      ...course.roles.flatMap(({ key, path, label }) => {
        const why = left.get(key);
        return why === undefined ? [] : [{ path, label, why, isRole: true }];
      }),
    ],
    notes: notesOn(course),
  };
}

/** `GetItem` on a table's indexes goes without saying where the same statement has it on the table. */
function isBesideItsParts(right: Right, before: Deployment): boolean {
  const own = keyOf(right.resource);
  const others = before
    .rights()
    .withActionOf(right)
    .map(({ resource }) => keyOf(resource));
  const isAllParts = (part: string, whole: string) =>
    part.startsWith(whole) && /^(\/index|\/stream)?\/\*$/.test(part.slice(whole.length));
  return others.some((other) => isAllParts(other, own) || isAllParts(own, other));
}

function listed(rights: Right[], deployment: Deployment): ListedAccess[] {
  const { context } = deployment;
  const entries = rights.map((right) => {
    const conditionKeys = right.constraints.map(({ key }) => key).filter((key) => key !== SOURCE_ARN);
    const scope = {
      who: showGrantee(right.grantee, context),
      via: right.policy.via,
      resource: context.texts.show(right.writtenResource),
      ...(guardsResource(right.policy) && { from: showSources(right, deployment) }),
      conditionKeys,
    };
    return { scope, action: right.action };
  });

  const groups = groupBy(entries, ({ scope }) => JSON.stringify(scope));
  return [...groups.values()].map((same) => ({
    ...same[0].scope,
    actions: [...new Set(same.map(({ action }) => action))],
  }));
}

/** What the person who deploys the result has to know. */
function notesOn({ before, result, taken, notInferring, usedMacro, takesOver }: Course): string[] {
  const notes = notInferring ? [`Infer stays off, because ${notInferring}.`] : [];
  if (taken.length === 0) return notes;

  const { context, deployment } = result;
  if (!usedMacro) {
    notes.push(
      'The stack now needs the macro in its account and region. Whoever deploys it must be allowed to call the macro: docs/deploying.md has the policy.',
    );
  }

  const managed = deployment.context.stack.ofType(MANAGED_POLICY).filter(({ id }) => !before.context.stack.get(id));
  if (managed.length > 0) {
    const count = `${managed.length} managed ${managed.length === 1 ? 'policy' : 'policies'}`;
    notes.push(
      `The macro makes ${count}, so whoever deploys the stack must be allowed to create, attach and delete those. An account holds 1,500 by default.`,
    );
  }
  if (taken.some(({ part }) => part.kind === 'access of a role')) {
    notes.push(
      'On a running stack, a role can lack access for a moment while it moves to a new policy. docs/adopt.md says how to avoid that.',
    );
  }

  const size = deployment.inspection.diagnostics.find(isOnlyAdvice);
  if (size && !before.inspection.diagnostics.some(isOnlyAdvice)) {
    notes.push(
      `${size.message} ${size.fix} That warning fails check --strict, unless IgnoreWarnings lists ${size.code}.`,
    );
  }

  const turnedOff = context.stack.resources().filter((resource) => {
    const old = before.source.stack.get(resource.id);
    return resource.declaration && old && ownInfer(resource) === false && ownInfer(old) !== false;
  });
  if (turnedOff.length > 0) {
    const ids =
      turnedOff.length > MAX_NAMED ? `${turnedOff.length} resources` : turnedOff.map(({ id }) => id).join(', ');
    notes.push(
      `Infer is off for ${ids}, where the macro cannot work out all the access or the role is outside the template.`,
    );
  }
  if (context.documents.needed.length > 0 && context.options.Infer) {
    notes.push(
      'The macro has to read definition files: name the bucket that they are uploaded to in its DefinitionBuckets, or deploy the output of transform.',
    );
  }
  if (takesOver) notes.push("The macro takes over the template's connectors from SAM: see docs/moving-from-sam.md.");
  return notes;
}
