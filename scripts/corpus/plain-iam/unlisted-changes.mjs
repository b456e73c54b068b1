import { PlainStack } from './plain-stack.mjs';
import { guardsWholePolicy, rightsIn } from './rights-in.mjs';

/** Such a policy names its holder, as for a function's log group, and so comes after it. */
const OWN_ACCESS = /OwnInferredPolicy$/;

const isIam = (type) => /^AWS::IAM::|::(Permission|ResourcePolicy)$/.test(type) || guardsWholePolicy(type);

/** What differs between two plain templates, and is not in the report. */
export function unlistedChanges(oldTemplate, newTemplate, { lost, confined, writtenOut, idle, added, repeated }) {
  const [before, after] = [new PlainStack(oldTemplate), new PlainStack(newTemplate)];
  const [had, has] = [rightsIn(before), rightsIn(after)];
  const asListed = ({ who, from, actions }) => ({
    who: from ? who.replace(/\$\{AWS::URLSuffix}/, 'amazonaws.com') : `<${who}>`,
    actions: actions.map((action) => action.toLowerCase()),
  });

  const faults = [
    ...uncovered(had, has, [...lost, ...confined, ...writtenOut, ...idle].map(asListed)).map(
      (right) => `loses ${show(right)}`,
    ),
    ...uncovered(has, had, [...added, ...repeated].map(asListed)).map((right) => `gains ${show(right)}`),
    ...changedResources(before, after),
    ...lostWaits(before, after, had, has),
  ];
  return [...new Set(faults)];
}

function uncovered(rights, by, listed) {
  const isListed = ({ holder, principal, action }) =>
    listed.some(({ who, actions }) => [principal, holder].includes(who) && actions.includes(action));
  return rights.filter((right) => !by.some((each) => covers(each, right)) && !isListed(right));
}

function covers(wide, narrow) {
  const isSame = wide.holder === narrow.holder && wide.effect === narrow.effect;
  if (!isSame || (wide.condition && wide.condition !== narrow.condition)) return false;

  // The ARN of a resource of the stack is not known, so any of its service's fits a pattern for all of them.
  const isOfAll = /^arn:aws:[^:]+:[^:]*:[^:]*:([a-z-]+[:/])?\*$/.test(wide.resource) && narrow.resource.startsWith('<');
  // `<Table>` stands for the table with all its indexes.
  const isIndex = narrow.resource.startsWith(`${wide.resource}/index/`);
  return ['action', 'source', 'principal', ...(isOfAll || isIndex ? [] : ['resource'])].every((key) =>
    fits(wide[key], narrow[key]),
  );
}

function fits(pattern = '', value = '') {
  const escaped = String(pattern).replace(/[^\w*]/g, '\\$&');
  return pattern === value || new RegExp(`^${escaped.replaceAll('*', '.*')}$`).test(value);
}

function changedResources(before, after) {
  const substanceOf = ({ type, properties } = {}) => {
    const { KeyPolicy: _policy, ...others } = properties ?? {};
    return JSON.stringify([type, others], sortingKeys);
  };
  const isKept = (id, { type }) =>
    isIam(type)
      ? (!guardsWholePolicy(type) && type !== 'AWS::IAM::Role') ||
        !before.resources.has(id) ||
        after.resources.get(id)?.type === type
      : substanceOf(before.resources.get(id)) === substanceOf(after.resources.get(id));

  return [...before.resources, ...after.resources].filter((each) => !isKept(...each)).map(([id]) => `changes ${id}`);
}

const sortingKeys = (_, value) =>
  value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** Access that is still there, and no longer by the time a resource is created. */
function lostWaits(before, after, had, has) {
  const kept = [...before.resources].filter(([id, { type }]) => !isIam(type) && after.resources.has(id));
  const successions = has.map((right) => ({
    right,
    was: had.filter((each) => covers(each, right)),
    is: has.filter((each) => covers(each, right)),
  }));

  return kept.flatMap(([id, { type }]) => {
    const isCustom = /^Custom::|CustomResource$/.test(type);
    const [earlier, later] = [before.before(id), after.before(id)];
    if (later.has(id) && !earlier.has(id)) return [`puts ${id} on a cycle`];

    const isIn = (ids) => (right) => ids.has(right.carrier);
    const mustFollow = ({ carrier }) => after.before(carrier).has(id) || (!isCustom && OWN_ACCESS.test(carrier));
    const late = successions.filter(
      ({ right, was, is }) => was.some(isIn(earlier)) && !is.some(isIn(later)) && !mustFollow(right),
    );
    return late.map(({ right }) => `creates ${id} before ${right.carrier}`);
  });
}

const show = ({ holder, principal, action, resource, source }) =>
  `${action} on ${resource} for ${principal ? `${principal} from ${source}` : holder}`;
