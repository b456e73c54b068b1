import { Composer, type CST, type Document, Lexer, Parser } from 'yaml';
import { LIMITS } from '../lib/support/limits';
import { DocumentError, tooDeep, tooManyTokens } from './document-error';

const FIXES: Record<string, string> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  MULTIPLE_TAGS: 'Write the outer function in its long form, such as Fn::Base64: !Sub ...',
};

/** The syntax tree of the one document in `text`. Every scalar is left as text. */
export function parseYaml(text: string): Document.Parsed | undefined {
  let documents = compose(text, new Lexer());
  let error = firstError(documents);
  if (error) {
    // If this fails too, the strict reading has the better idea of where a bracket or quote was left open.
    documents = compose(text, lenientLexer());
    if (!firstError(documents)) error = undefined;
  }
  if (error) {
    const fix = FIXES[error.code] ?? 'Correct the syntax.';
    throw new DocumentError(`The YAML is broken: ${error.message.replace(/\.$/, '')}.`, fix, error.pos[0]);
  }
  // A stray --- at the start or end makes a document with nothing in it.
  const [first, second] = documents.filter(({ contents }) => contents && contents.range[0] !== contents.range[1]);
  if (!second) return first;
  throw new DocumentError('The file holds several YAML documents.', 'Keep one document to a file.', second.range[0]);
}

function compose(text: string, lexer: Lexer): Document.Parsed[] {
  const composer = new Composer({
    schema: 'failsafe',
    version: '1.2',
    uniqueKeys: false,
    merge: false,
    resolveKnownTags: false,
  });
  return [...composer.compose(tokensOf(text, lexer))];
}

/** The AWS CLI lets a comment touch a closing quote or bracket. */
const firstError = (documents: Document.Parsed[]) =>
  documents.flatMap(({ errors }) => errors).find(({ message }) => !message.startsWith('Comments must be separated'));

/** Parses step by step, so as to stop before a document that is too large or deep costs memory or stack. */
function tokensOf(text: string, lexer: Lexer): CST.Token[] {
  let count = 0;
  if (text.length > LIMITS.fileTokens / 2) {
    for (const _lexeme of new Lexer().lex(text)) if (++count > LIMITS.fileTokens) throw tooManyTokens();
  }
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  for (const lexeme of lexer.lex(text)) {
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > LIMITS.depth + 3) throw tooDeep(parser.offset);
  }
  return [...tokens, ...parser.end()];
}

type Step<Result> = (this: Internals) => Generator<string, Result>;

interface Internals {
  indentNext: number;
  flowLevel: number;
  peek(length: number): string;
  parseFlowCollection: Step<unknown>;
  parseQuotedScalar: Step<unknown>;
  pushIndicators: Step<number>;
}

/**
 * Takes what the AWS CLI takes and YAML 1.2 does not, because many templates rely on it. The library has no option for
 * that, so this reaches into its lexer, whose version is pinned for that reason.
 */
function lenientLexer(): Lexer {
  const lexer = new Lexer();
  const internals = lexer as unknown as Internals;
  // The further lines of a bracketed list or a quoted text may have any indent.
  for (const name of ['parseFlowCollection', 'parseQuotedScalar'] as const) {
    const strict = internals[name];
    internals[name] = function* () {
      const { indentNext } = this;
      this.indentNext = 0;
      const next = yield* strict.call(this);
      this.indentNext = indentNext;
      return next;
    };
  }
  // The dash of `!Join [-, [a, b]]` is text.
  const { pushIndicators } = internals;
  internals.pushIndicators = function* () {
    return this.flowLevel > 0 && /^-[,\]}]/.test(this.peek(2)) ? 0 : yield* pushIndicators.call(this);
  };
  return lexer;
}
