import { flatMap } from '../../../support/collections';
import { both } from '../../../support/conditions/guard';
import { isObject, type Json, type JsonObject } from '../../../support/json';
import { LIMITS, tooManyGrants } from '../../../support/limits';
import { isFilled, type PathBranch } from '../../template/branches';
import { branchesAt, outcomesAt, rootBranch } from '../../template/catalog-paths';
import { functionOf, returnValue } from '../../template/intrinsics';
import type { Resource } from '../../template/stack';
import { type CallSite, callUses, standIn, under, unreadableUse } from '../calls/call-uses';
import { BrokenText, OpaqueText, parseJsonText, plainTree, TextWriter } from '../calls/json-text';
import { AT_RUN_TIME, type KnownContext } from '../calls/run-time-text';
import type { Unreadable, Use, UseContext, UseReader } from '../use';
import { stateCalls, type TaskCall } from './state-calls';
import { WRITE_IT_OUT, walkStates } from './walk-states';

/** A task that follows others is read once for each of them. */
const MAX_PAIRS = 5 * LIMITS.grants;

/** The uses that a state machine's definition states. */
export const readStateMachine: UseReader = (resource, context) =>
  flatMap(findDefinitions(resource, context), (definition) => {
    if ('unreadable' in definition) return [unreadableUse(definition.site, definition.unreadable)];

    // Something may start the machine as soon as it exists.
    const site = { atCreation: 'likely' as const, ...definition.site };
    const { states, unread } = walkStates(definition.tree, site, context.texts);
    const known = contextOf(resource, context);
    const found = flatMap(states, (state) => stateCalls(state, known, context));

    const calls = found.filter((each) => 'needs' in each);
    const followers = calls.filter(({ needs }) => needs[0]?.follows);
    if (followers.length * calls.length > MAX_PAIRS) throw tooManyGrants();

    return [...unread, ...flatMap(found, (each) => ('needs' in each ? usesOf(each, calls, context) : [each]))];
  });

/** What the context object of every execution says of the machine. */
function contextOf({ id }: Resource, { texts }: Reads): KnownContext {
  const name = texts.flatten(returnValue(id, 'Name'));
  const executions = { 'Fn::Sub': 'arn:${AWS::Partition}:states:${AWS::Region}:${AWS::AccountId}:execution' };
  return new Map([
    ['StateMachine.Id', texts.flatten({ Ref: id })],
    ['Execution.Id', `${texts.flatten(executions)}:${name}:${AT_RUN_TIME}`],
  ]);
}

function usesOf(call: TaskCall, all: TaskCall[], context: Pick<UseContext, 'catalog' | 'locator' | 'texts'>): Use[] {
  const { site, needs } = call;
  const [first] = needs;
  if (first?.follows === undefined) return callUses(call, context);

  const earlier = all.filter(({ integration }) => integration === first.follows);
  if (earlier.length === 0) {
    return [unreadableUse(site, standIn(`no state of the machine calls ${first.follows}`, first, needs, site))];
  }
  return flatMap(new Map(earlier.map(({ input, site }) => [input, site.guard])), ([input, guard]) =>
    callUses({ site: { ...under(site, both(site.guard, guard)), isInText: true }, input, needs }, context),
  );
}

type Reads = Pick<UseContext, 'documents' | 'texts'>;

/** A definition as a plain tree, or why it cannot be had. */
type Definition = { site: CallSite } & ({ tree: Json } | { unreadable: Unreadable });

const PROPERTIES = ['Definition', 'DefinitionString', 'DefinitionS3Location', 'DefinitionUri'];

/** The definition of a state machine, for each choice that `Fn::If` leaves. */
function findDefinitions(resource: Resource, context: Reads): Definition[] {
  const root = rootBranch(resource.properties);
  const branches = flatMap(PROPERTIES, (property) => branchesAt(root, property, context.texts));

  return flatMap(branches, (branch) =>
    flatMap(
      outcomesAt({ ...root, guard: branch.guard }, 'DefinitionSubstitutions', context.texts),
      (substitutions): Definition[] => {
        const { guard } = substitutions;
        const site = {
          resource,
          label: 'the definition',
          path: branch.path,
          guard,
          isInText: branch.path[0] !== 'Definition',
        };
        const isMap = isFilled(substitutions) && isObject(substitutions.value) && !functionOf(substitutions.value);

        try {
          return read({ ...branch, guard }, isMap ? (substitutions.value as JsonObject) : {}, site, context);
        } catch (error) {
          if (!(error instanceof BrokenText)) throw error;
          const advice = error instanceof OpaqueText ? { fix: WRITE_IT_OUT } : { code: 'invalid-definition' as const };
          return [{ site, unreadable: { cause: error.message, actions: [], ...advice } }];
        }
      },
    ),
  );
}

function read(
  { value, guard, path }: PathBranch,
  substitutions: JsonObject,
  site: CallSite,
  context: Reads,
): Definition[] {
  const { texts, documents } = context;
  if (path[0] === 'DefinitionString') {
    const parsed = parseJsonText(value, guard, texts, substitutions);
    return parsed.map((each) => ({ site: { ...site, guard: each.guard }, tree: each.value }));
  }

  const writer = new TextWriter(texts, substitutions);
  if (path[0] === 'Definition') return [{ site, tree: plainTree(value, 'template', writer, texts) }];

  const file = documents.read(value);
  const inFile = { ...site, label: 'the definition file' };
  if (!('value' in file)) return [{ site: inFile, unreadable: { ...file, actions: [] } }];

  // Whoever may use the macro can have it read any file of a bucket, so nothing of another file may show.
  if (!isDefinition(file.value)) {
    const fix = 'Name a file that holds a state machine definition, in JSON or YAML.';
    const cause = 'it has no StartAt and States';
    return [{ site: inFile, unreadable: { cause, actions: [], fix, code: 'invalid-definition' } }];
  }
  return [{ site, tree: plainTree(file.value, 'file', writer, texts) }];
}

const isDefinition = (value: Json) => isObject(value) && typeof value.StartAt === 'string' && isObject(value.States);
