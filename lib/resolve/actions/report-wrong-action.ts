import { shapeOf } from '../../catalog/derived/arn-template';
import { derivedData } from '../../catalog/derived/derived-data';
import { findAction, type IamAction, prefixOf, withoutPrefix } from '../../catalog/derived/iam-actions';
import type { Context } from '../../read/context';
import { quote, shorten } from '../../support/diagnostics/wording';
import { actionCovers } from '../../support/wildcards';
import { type Connection, permissionsOriginOf } from '../grants/grant';
import type { ActionsOfEnd } from './actions-of-end';

type NamedPermissions = ReadonlyMap<string, unknown>;
type Explanation = [message: string, fix: string];

const MAX_OFFERED = 12;

const MAX_COMPARED_LENGTH = 100;
const COMMON_VERBS = 'get put set list describe create update delete start stop send tag untag'.split(' ');

/** Says why a name is neither a named permission nor an action that the end takes, and offers those that are. */
export function reportWrongAction(
  written: string,
  connection: Connection,
  actions: ActionsOfEnd,
  named: NamedPermissions,
  context: Pick<Context, 'reporter'>,
) {
  const mistake = mistakeIn(written, connection, actions, named, context);
  context.reporter.report('invalid-permission', permissionsOriginOf(connection), ...mistake);
}

function mistakeIn(
  written: string,
  connection: Connection,
  actions: ActionsOfEnd,
  named: NamedPermissions,
  { reporter }: Pick<Context, 'reporter'>,
): Explanation {
  const { kind, ownPrefix } = actions;
  const all = actions.all();
  const spelled = (names: string[]) => listed(names.map((name) => actions.spell(name, named)));
  // What only IAM has is known by its ARN alone, and has no type to be listed by.
  const whereAll = kind.type.startsWith('arn:')
    ? `It takes ${spelled(all)}.`
    : `connector-macro list ${shorten(kind.type, 120)} shows every exact action.`;
  const seeList = all.length > 0 ? whereAll : '';
  const nearest = nearestActions(written, all);
  const offer = nearest.length > 0 ? `The nearest that it takes are ${spelled(nearest)}. ` : '';

  if (/[*?]/.test(written)) {
    const matching = actionsMatching(written, all);
    const fix = matching.length > 0 ? `Write those that you need of ${spelled(matching)}. ` : 'Write each action. ';
    return [`${quote(written)} is a wildcard, which would grow with every action that AWS adds.`, fix + seeList];
  }

  const rivals = actions.meantBy(written);
  if (rivals.length > 1) return [`Several services have the action ${written}.`, `Write one of ${listed(rivals)}.`];

  const action = findAction(written.includes(':') ? written : `${ownPrefix}:${written}`);
  if (action?.needsNoResource) return takesNoResource(action, connection);
  if (action && kind.iamPrefix !== undefined) {
    return [`${action.name} takes a resource, so it is not given on all of ${ownPrefix}.`, connectInstead(action)];
  }
  if (action) return [`${action.name} does not take this ${kind.label}.`, offer + connectInstead(action)];

  const candidates = written.includes(':') ? all : [...named.keys(), ...all.map(withoutPrefix)];
  const suggestion = reporter.didYouMean(written, withSameVerb(written, candidates)) || (actions.isPolled ? '' : offer);
  const { source, destination } = connection;
  const pair = `from ${source.kind.label} to ${destination.kind.iamPrefix ?? destination.kind.label}`;
  const valid = named.size > 0 ? `The named ones are ${[...named.keys()].join(', ')}. ` : '';
  const fix = `${pollingNote(connection, actions)}${suggestion}${valid}${seeList}`.trim();
  return [`There is no permission ${quote(written)} ${pair}.`, fix];
}

/** `Write` from a table to a function was most likely meant the other way round, and `Read` would not give that. */
function pollingNote({ source, destination }: Connection, { isPolled }: ActionsOfEnd): string {
  if (!isPolled) return '';

  const [polled, poller] = [source.kind.label, destination.kind.label];
  return `This connector lets the ${poller} poll the ${polled}. For any other access, make the ${poller} the Source. `;
}

function takesNoResource({ name }: IamAction, { destination }: Connection): Explanation {
  const [prefix, bare] = [prefixOf(name), withoutPrefix(name)];
  const line = destination.written.isShortForm
    ? `${prefix}: [${bare}]`
    : `Destination: {Service: ${prefix}} and Permissions: [${bare}]`;
  const message =
    destination.kind.iamPrefix === undefined
      ? `${name} takes no resource, so it cannot be confined to this ${destination.kind.label}.`
      : `${name} is an action of another service.`;
  return [message, `Move it to a connector of its own, with ${line}.`];
}

/** The types that are one of the action's resources, or the owner of one. */
function connectInstead({ takes }: IamAction): string {
  const required = takes.filter(({ isRequired }) => isRequired);
  const templates = (required.length > 0 ? required : takes).map(({ template }) => template);
  const shapes = templates.map(shapeOf);

  const types = Object.entries(derivedData().types)
    .filter(([, { templates, owns = [], parts = {} }]) =>
      [...templates, ...owns, ...Object.keys(parts)].some((each) => shapes.includes(shapeOf(each))),
    )
    .map(([type]) => type);
  if (types.length > 0) return `Give it in a connector to a resource of the type ${types.slice(0, 4).join(' or ')}.`;
  return `Give it in a connector with Destination: {Arn: ${templates[0]?.replace(/\$\{(\w+)\}/g, '<$1>')}}.`;
}

function listed(names: string[]): string {
  const more = names.length - MAX_OFFERED;
  return names.slice(0, MAX_OFFERED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

const wordsOf = (action: string) =>
  withoutPrefix(action)
    .split(/(?<=[a-z0-9])(?=[A-Z])/)
    .map((word) => word.toLowerCase().replace(/s$/, ''));

/** The actions that share most words with a written one, for a mistake that is more than a slip of the keys. */
function nearestActions(written: string, candidates: string[], count = 3): string[] {
  const wanted = wordsOf(written.slice(0, MAX_COMPARED_LENGTH));
  const scored = candidates.map((name) => {
    const words = wordsOf(name);
    const shared = words.filter((word) => wanted.includes(word)).length;
    // The verb says most about what is wanted: nobody who asks to get something should be offered to delete it.
    const isSameVerb = words[0] === wanted[0];
    return { name, score: isSameVerb ? shared / (words.length + wanted.length - shared) : 0 };
  });

  const related = scored.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
  return related.slice(0, count).map(({ name }) => name);
}

/** `GetPolicy` is two keys from `PutPolicy`, but no slip for it. A verb that is itself misspelt rules nothing out. */
function withSameVerb(written: string, candidates: string[]): string[] {
  const [verb = ''] = wordsOf(written.slice(0, MAX_COMPARED_LENGTH));
  const same = candidates.filter((name) => wordsOf(name)[0] === verb);
  return COMMON_VERBS.includes(verb) ? same : candidates;
}

/** The actions that a name with IAM's wildcards stands for. */
function actionsMatching(wildcard: string, candidates: string[]): string[] {
  const pattern = wildcard.slice(0, MAX_COMPARED_LENGTH);
  return candidates.filter((name) => actionCovers(pattern, pattern.includes(':') ? name : withoutPrefix(name)));
}
