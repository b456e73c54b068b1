import type { Json, JsonObject } from '../../support/json';
import { isObject, own } from '../../support/json';
import { functionOf, piecesOf } from '../template/intrinsics';
import { Texts } from '../template/texts';
import type { Written } from './written';
import { at, describeValue, itemsAt, standingFor } from './written';

/** Its `guard`, and those of its parts, hold what the `Fn::If`s inside the policy add. */
export interface WrittenStatement extends Written<JsonObject> {
  effect: 'Allow' | 'Deny';
  actions: Written[];
  isNotAction: boolean;
  /** `*` where a resource's own policy names none. */
  resources: Written[];
  isNotResource: boolean;
  /** Only in a resource's own policy. */
  principals: WrittenPrincipal[];
  isNotPrincipal: boolean;
  condition: JsonObject | undefined;
}

export interface WrittenPrincipal extends Written {
  /** `AWS`, `Service`, `Federated` or `CanonicalUser`. Anyone is `AWS` with the value `*`. */
  type: string;
}

export interface PolicyContent {
  statements: WrittenStatement[];
  /** Why `statements` may not be all, each as a clause: `its document is an Fn::ImportValue`. */
  unread: Written<string>[];
}

export const unreadable = (written: Written, why: string): PolicyContent => ({
  statements: [],
  unread: [{ ...written, value: why }],
});

export const together = (contents: PolicyContent[]): PolicyContent => ({
  statements: contents.flatMap((each) => each.statements),
  unread: contents.flatMap((each) => each.unread),
});

const isPlainMap = (value: Json): value is JsonObject =>
  isObject(value) && !functionOf(value) && !own(value, 'Fn::Transform');

/** The statements of the document in one property. */
export function readDocumentAt(written: Written, key: string, texts: Texts): PolicyContent {
  const documents = at(written, key);
  if (own(written.value, key) === undefined) return unreadable(written, `it has no ${key}`);
  return together(documents.map((document) => readStatements(document, texts)));
}

export function readStatements(written: Written, texts: Texts): PolicyContent {
  const parsed = isPlainMap(written.value) ? undefined : parseDocument(written.value, texts);
  const document = parsed ? standingFor(written, parsed) : written;
  if (!isPlainMap(document.value)) return unreadable(document, `its document is ${describeValue(document.value)}`);
  if (!('Statement' in document.value)) return unreadable(document, 'its document has no Statement');

  return together(itemsAt(document, 'Statement').map((statement) => readStatement(statement, texts)));
}

function readStatement(written: Written, texts: Texts): PolicyContent {
  const { value } = written;
  if (!isPlainMap(value)) return unreadable(written, `a statement is ${describeValue(value)}`);
  if (value.Action === undefined && value.NotAction === undefined)
    return unreadable(written, 'a statement has no Action');

  const variants = at(written, 'Effect').flatMap((effect) =>
    conditionsOf({ ...written, guard: effect.guard }).map((condition) => ({ effect, condition })),
  );
  if (variants.length === 0) return unreadable(written, 'a statement has no Effect');

  return together(
    variants.map(({ effect, condition }) => {
      if (effect.value !== 'Allow' && effect.value !== 'Deny') {
        return unreadable(effect, `the Effect of a statement is ${texts.show(effect.value)}, not Allow or Deny`);
      }
      if (!isPlainMap(condition.value))
        return unreadable(condition, `a Condition is ${describeValue(condition.value)}`);

      const statement = statementOf({ ...written, guard: condition.guard }, effect.value, condition.value);
      const hidden = statement.actions.filter((action) => Texts.hasUnknowns(texts.flatten(action.value)));
      const unread = hidden.map((action) => ({ ...action, value: `an action is ${texts.show(action.value)}` }));
      return { statements: [statement], unread };
    }),
  );
}

/** A branch that leaves the condition out is an alternative too. */
function conditionsOf(statement: Written): Written[] {
  const orEmpty = (value: Json | undefined): Json => {
    const operands = own(value, 'Fn::If');
    if (Array.isArray(operands)) return { 'Fn::If': [operands[0] ?? null, orEmpty(operands[1]), orEmpty(operands[2])] };
    return value === undefined || value === null || own(value, 'Ref') === 'AWS::NoValue' ? {} : value;
  };
  return at({ ...statement, value: { Condition: orEmpty(own(statement.value, 'Condition')) } }, 'Condition');
}

function statementOf(written: Written, effect: WrittenStatement['effect'], condition: JsonObject): WrittenStatement {
  const value = written.value as JsonObject;
  const isNegated = (key: string) => value[key] === undefined && value[`Not${key}`] !== undefined;
  const listOf = (key: string) => itemsAt(written, isNegated(key) ? `Not${key}` : key);
  const namesResources = value.Resource !== undefined || value.NotResource !== undefined;

  return {
    ...written,
    value,
    effect,
    actions: listOf('Action'),
    isNotAction: isNegated('Action'),
    resources: namesResources ? listOf('Resource') : [standingFor(written, '*')],
    isNotResource: isNegated('Resource'),
    principals: listOf('Principal').flatMap(principalsOf),
    isNotPrincipal: isNegated('Principal'),
    condition: Object.keys(condition).length > 0 ? condition : undefined,
  };
}

function principalsOf(written: Written): WrittenPrincipal[] {
  if (!isPlainMap(written.value)) return [{ ...written, type: 'AWS' }];
  return Object.keys(written.value).flatMap((type) => itemsAt(written, type).map((each) => ({ ...each, type })));
}

/** Deeper than any policy, and shallow enough to walk. */
const MAX_DEPTH = 12;

/** A document that is given as JSON text, alone or in an `Fn::Sub`, `Fn::Join` or `Fn::ToJsonString`. */
export function parseDocument(value: Json, texts: Texts): JsonObject | undefined {
  const serialised = own(value, 'Fn::ToJsonString');
  if (isObject(serialised)) return serialised;

  const pieces = typeof value === 'string' ? [value] : piecesOf(value);
  const text = pieces?.map((piece) => (typeof piece === 'string' ? piece : texts.flatten(piece))).join('');
  try {
    const document = withExpressions(JSON.parse(text ?? ''), texts, MAX_DEPTH);
    return isObject(document) ? document : undefined;
  } catch {
    return undefined;
  }
}

function withExpressions(value: Json, texts: Texts, depth: number): Json {
  if (depth === 0) throw new RangeError('The text is nested too deeply to be a policy.');
  if (typeof value === 'string') return texts.expression(value);
  if (Array.isArray(value)) return value.map((item) => withExpressions(item, texts, depth - 1));
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withExpressions(item, texts, depth - 1)]));
}
