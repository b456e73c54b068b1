import { IN_OWN_FORM, UNREAD_POLICY_PLACES } from '../../catalog/iam/resource-policies';
import type { Context } from '../../read/context';
import { isEmpty, propertiesOf, writtenAt } from '../../read/iam/written';
import { branchesOf } from '../../read/template/branches';
import type { Resource } from '../../read/template/stack';
import { groupBy } from '../../support/collections';
import type { Json, Path } from '../../support/json';
import { asList, own } from '../../support/json';
import { readIdentityPolicies } from './identity-policies';
import type { WrittenPolicy } from './policy';
import { attachedToItself } from './policy';
import { readPermissions, readResourcePolicies } from './resource-policies';

/** All IAM that the template writes, and that SAM writes for it. What the macro adds is not among it. */
export function readPolicies(context: Context): WrittenPolicy[] {
  const policies = [...readIdentityPolicies(context), ...readResourcePolicies(context), ...readPermissions(context)];
  return [...policies, ...findOtherPolicies(policies, context)];
}

/** These hold a state machine's calls and SAM's own list, which are no policy or are read elsewhere. */
const PASSED_OVER = ['Definition', 'Policies', 'AssumeRolePolicyDocument'];

/** Policies in places that no reader knows, such as an IoT policy or that of a table's stream. They are only named. */
function findOtherPolicies(known: readonly WrittenPolicy[], context: Context): WrittenPolicy[] {
  const { stack, fragment, locator } = context;
  // What SAM generates has the path of its owner, and says nothing of that one's other properties.
  const written = known.filter(({ holder, path }) => path.length > 2 || path[1] === holder.id);
  const knownById = groupBy(written, ({ path }) => path[1]);
  const holders = Object.keys(fragment.resources).flatMap((id) => stack.get(id) ?? []);

  return holders.flatMap((holder) => {
    const read = knownById.get(holder.id) ?? [];
    const isReached = locator.kindOf(holder)?.qualifier === 'route';
    return placesIn(holder)
      .filter((place) => !read.some(({ path }) => overlap(path, place)))
      .map((place) => unreadAt(place, holder, isReached));
  });
}

const overlap = (one: Path, other: Path) => one.every((key, index) => index >= other.length || key === other[index]);

function placesIn(holder: Resource): Path[] {
  const properties = propertiesOf(holder);
  if (IN_OWN_FORM.includes(holder.type)) return [properties.path];

  const listed = (UNREAD_POLICY_PLACES.get(holder.type) ?? [])
    .flatMap((path) => writtenAt(properties, path))
    .filter((each) => !isEmpty(each))
    .map(({ path }) => path);
  const byShape = placesOfDocuments(properties.value, properties.path);
  return [...listed, ...byShape.filter((place) => !listed.some((path) => overlap(path, place)))];
}

/** Whatever has the shape of a policy, also in a type that is newer than this version. */
function placesOfDocuments(value: Json, path: Path): Path[] {
  if (typeof value !== 'object' || value === null) return [];
  if (asList(own(value, 'Statement')).some(hasEffect)) return [path];

  const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  return entries
    .filter(([key, item]) => typeof item === 'object' && (path.length > 3 || !PASSED_OVER.includes(String(key))))
    .flatMap(([key, item]) => placesOfDocuments(item, [...path, key]));
}

const hasEffect = (statement: Json) => branchesOf(statement).some(({ value }) => own(value, 'Effect') !== undefined);

function unreadAt(path: Path, holder: Resource, isReached: boolean): WrittenPolicy {
  const { guard, type } = holder;
  return {
    form: 'resource',
    via: `policy in ${path.slice(3).join('.') || 'Properties'}`,
    holder,
    path,
    isImplicit: false,
    guard,
    attachments: isReached ? [attachedToItself(holder)] : [],
    statements: [],
    unread: [{ value: `this version reads no policy in that property of an ${type}`, path, guard, isSpelledOut: true }],
  };
}
