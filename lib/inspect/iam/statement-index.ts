import { MUST_ADMIT } from '../../catalog/iam/resource-policies';
import type { Question } from '../../read/iam/request';
import type { Scope } from '../../read/iam/scope';
import type { WrittenStatement } from '../../read/iam/statements';
import { ifOperands } from '../../read/template/intrinsics';
import { groupBy } from '../../support/collections';
import { asObject, type Json } from '../../support/json';
import type { Spelling } from '../../support/spelling';
import { SOURCE_ARN } from './constraints';
import { type Indexed, OverlapIndex } from './overlap-index';
import type { WrittenPolicy } from './policy';

/** A policy that is, or may be, in force for a role or a resource. */
export interface Attached {
  policy: WrittenPolicy;
  isCertain: boolean;
}

/** A policy with those of its statements that may be about one request. */
export interface Consulted extends Attached {
  statements: WrittenStatement[];
}

interface IndexedStatement {
  attached: Attached;
  statement: WrittenStatement;
}

const ANYTHING: Spelling = ['*'];
const LISTS_SOURCES = ['ArnEquals', 'ArnLike', 'StringEquals', 'StringLike'];

/** The statements of one role or resource. A role may name a thousand queues, and a queue a thousand topics. */
export class StatementIndex {
  private readonly byResource: OverlapIndex<IndexedStatement>;
  private readonly bySource: OverlapIndex<IndexedStatement>;
  /** These decide even by saying nothing, or may say more than was read. */
  private readonly always: Attached[];

  constructor(
    readonly attached: Attached[],
    scope: Scope,
  ) {
    const entries = attached.flatMap((each) =>
      each.policy.statements.map((statement) => ({ attached: each, statement })),
    );
    this.byResource = new OverlapIndex(entries.flatMap((entry) => forEachResource(entry, scope)));
    this.bySource = new OverlapIndex(entries.flatMap((entry) => forEachSource(entry, scope)));
    this.always = attached.filter(
      ({ policy }) => policy.form === 'boundary' || MUST_ADMIT.has(policy.holder.type) || policy.unread.length > 0,
    );
  }

  consultedFor({ resource, keys, scope }: Question): Consulted[] {
    const written = keys.get(SOURCE_ARN);
    const source = written ? scope.spell(written) : ANYTHING;
    const isBySource = !!written && this.bySource.count(source) < this.byResource.count(resource);
    const entries = isBySource ? this.bySource.find(source) : this.byResource.find(resource);

    const byPolicy = groupBy(entries, ({ attached }) => attached);
    return [...new Set([...byPolicy.keys(), ...this.always])].map((attached) => ({
      ...attached,
      statements: byPolicy.get(attached)?.map(({ statement }) => statement) ?? [],
    }));
  }
}

/** A statement on two resources says the same as one statement on each. */
function forEachResource(entry: IndexedStatement, scope: Scope): Indexed<IndexedStatement>[] {
  const { statement } = entry;
  if (statement.isNotResource) return [{ pattern: ANYTHING, item: entry }];

  return statement.resources.map((resource) => {
    const isList = scope.listsOf(resource.value).some(({ value }) => Array.isArray(value));
    const item = { ...entry, statement: { ...statement, resources: [resource] } };
    return { pattern: isList ? ANYTHING : scope.spell(resource.value), item };
  });
}

/** So does a statement for two sources. */
function forEachSource(entry: IndexedStatement, scope: Scope): Indexed<IndexedStatement>[] {
  const { statement } = entry;
  for (const operator of LISTS_SOURCES) {
    const tests = asObject(statement.condition?.[operator]);
    const [key, listed] = Object.entries(tests).find(([each]) => each.toLowerCase() === SOURCE_ARN) ?? [];
    if (key === undefined || listed === undefined) continue;

    // An `Fn::If` may give a list, or take the test away.
    const patternOf = (source: Json) => {
      const spelling = ifOperands(source) ? [] : scope.spell(source);
      return spelling.length > 0 ? spelling : ANYTHING;
    };
    if (!Array.isArray(listed)) return [{ pattern: patternOf(listed), item: entry }];

    return listed.map((source) => {
      const condition = { ...statement.condition, [operator]: { ...tests, [key]: [source] } };
      return { pattern: patternOf(source), item: { ...entry, statement: { ...statement, condition } } };
    });
  }
  return [{ pattern: ANYTHING, item: entry }];
}
