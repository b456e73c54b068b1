import { flatMap } from '../../../support/collections';
import { closestName } from '../../../support/diagnostics/closest-name';
import { quote, shorten } from '../../../support/diagnostics/wording';
import { asList, isObject, type Json, type JsonObject, own } from '../../../support/json';
import { alternativesOf, isFilled, type PathBranch } from '../../template/branches';
import { branchesAt } from '../../template/catalog-paths';
import { Texts } from '../../template/texts';
import { type CallSite, unreadableUse } from '../calls/call-uses';
import type { Use } from '../use';

/** One state, wherever it is nested. */
export interface State {
  site: CallSite;
  branch: PathBranch<JsonObject>;
}

export const WRITE_IT_OUT = 'Write that part out in the definition.';
const MAX_MISTAKES = 100;
const INNER_MACHINES = ['Branches.*', 'ItemProcessor', 'Iterator'];

/** Every state of a definition, and a use for each part that cannot be read. The tree's depth is bounded already. */
export function walkStates(tree: Json, whole: CallSite, texts: Texts): { states: State[]; unread: Use[] } {
  const states: State[] = [];
  const unread: Use[] = [];

  const siteOf = ({ guard, path }: PathBranch<unknown>, label: string): CallSite => ({
    ...whole,
    label,
    guard,
    path: whole.isInText ? whole.path : path,
  });
  const refuse = (site: CallSite, { cause, fix }: Mistake) =>
    unread.push(unreadableUse(site, { cause, fix, actions: [], code: 'invalid-definition' }));

  /** The maps that a value may be. Anything else is reported. */
  const mapsIn = (branch: PathBranch<Json | undefined>, label: string, what: string): PathBranch<JsonObject>[] =>
    flatMap(alternativesOf(branch), (each) => {
      const { value } = each;
      if (isObject(value) && !isIncluded(value)) return [{ ...each, value }];

      const site = siteOf(each, label);
      if (isObject(value) || (typeof value === 'string' && Texts.hasUnknowns(value))) {
        const cause = `${what} is not known before the stack is deployed`;
        unread.push(unreadableUse(site, { cause, actions: [], fix: WRITE_IT_OUT }));
      } else refuse(site, { cause: `${what} is ${quote(value)}`, fix: 'Write a map there.' });
      return [];
    });

  const visitMachine = (branch: PathBranch, label: string, what: string) => {
    for (const machine of mapsIn(branch, label, what)) {
      const listed = { ...machine, value: own(machine.value, 'States'), path: [...machine.path, 'States'] };
      for (const all of mapsIn(listed, label, 'its field States')) {
        const wrongStart = wrongTransition('StartAt', machine.value.StartAt, all.value, texts);
        if (wrongStart) refuse(siteOf(machine, label), wrongStart);
        for (const name of Object.keys(all.value)) if (unread.length < MAX_MISTAKES) visitState(name, all);
      }
    }
  };

  const visitState = (name: string, all: PathBranch<JsonObject>) => {
    const label = `the state ${shorten(texts.inWords(name), 80)}`;
    const given = alternativesOf({ ...all, value: all.value[name], path: [...all.path, name] }).filter(isFilled);

    for (const branch of flatMap(given, (each) => mapsIn(each, label, 'it'))) {
      const site = siteOf(branch, label);
      const mistake = mistakeIn(branch.value, all.value, texts);
      if (mistake) refuse(site, mistake);
      else states.push({ site, branch });

      if (branch.value.Type === 'Task') continue;
      for (const inner of innerMachines(branch, texts)) visitMachine(inner, label, 'a branch or processor');
    }
  };

  visitMachine({ value: tree, guard: whole.guard, path: whole.path }, whole.label, 'it');
  return { states, unread };
}

const innerMachines = (state: PathBranch, texts: Texts) =>
  flatMap(INNER_MACHINES, (path) => branchesAt(state, path, texts));

const isIncluded = (map: JsonObject) => Object.keys(map).some((key) => /^Fn::(Transform|ForEach)/.test(key));

/** Something that Step Functions would refuse too. `cause` is a clause. */
interface Mistake {
  cause: string;
  fix: string;
}

/** Each type of state, with the fields of which it must have one and an example of the first. */
const TYPES: Record<string, { fields: string[]; example: string } | undefined> = {
  Task: { fields: ['Resource'], example: 'arn:aws:states:::lambda:invoke' },
  Parallel: { fields: ['Branches'], example: '[{StartAt: ..., States: ...}]' },
  Map: { fields: ['ItemProcessor', 'Iterator'], example: '{StartAt: ..., States: ...}' },
  Pass: undefined,
  Choice: undefined,
  Wait: undefined,
  Succeed: undefined,
  Fail: undefined,
};

/** Looking for a near name reads every state. */
const MAX_STATES_FOR_ADVICE = 200;

/** `siblings` are the states that this one may go on to. */
function mistakeIn(state: JsonObject, siblings: JsonObject, texts: Texts): Mistake | undefined {
  const { Type } = state;
  if (!isComputed(Type) && (typeof Type !== 'string' || !Object.hasOwn(TYPES, Type))) {
    const nearest = typeof Type === 'string' ? closestName(Type, Object.keys(TYPES)) : undefined;
    const fix = nearest ? `Write Type: ${nearest}.` : `Set Type to one of ${Object.keys(TYPES).join(', ')}.`;
    return { cause: `its Type is ${quote(Type)}`, fix };
  }

  const required = typeof Type === 'string' && Object.hasOwn(TYPES, Type) ? TYPES[Type] : undefined;
  if (required?.fields.every((field) => (state[field] ?? null) === null)) {
    const [field] = required.fields;
    return { cause: `it is a ${Type} with no ${field}`, fix: `Add one, as in ${field}: ${required.example}.` };
  }

  const transitions = [state, ...asList(state.Choices), ...asList(state.Catch)].map((each) => own(each, 'Next'));
  for (const [field, next] of [
    ...transitions.map((each) => ['Next', each] as const),
    ['Default', state.Default] as const,
  ]) {
    const mistake = next === undefined || next === null ? undefined : wrongTransition(field, next, siblings, texts);
    if (mistake) return mistake;
  }
  return undefined;
}

function wrongTransition(field: string, name: Json | undefined, states: JsonObject, texts: Texts) {
  // YAML may give a number for a name.
  if (isComputed(name) || (name !== undefined && Object.hasOwn(states, String(name)))) return undefined;

  const names = Object.keys(states);
  if (names.some(Texts.hasUnknowns)) return undefined;

  const nearest = names.length > MAX_STATES_FOR_ADVICE ? undefined : closestName(String(name), names);
  const fix = nearest ? `Write ${field}: ${texts.inWords(nearest)}.` : `Set ${field} to a state of the same States.`;
  return { cause: `its ${field} is ${quote(name)}, and there is no such state`, fix };
}

const isComputed = (value: Json | undefined) =>
  (isObject(value) && 'Fn::If' in value) || (typeof value === 'string' && Texts.hasUnknowns(value));
