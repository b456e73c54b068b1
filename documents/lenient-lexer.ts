import { Lexer } from 'yaml';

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
export function lenientLexer(): Lexer {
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
