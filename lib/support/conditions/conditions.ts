import { uniqueBy } from '../collections';
import { fingerprint } from '../fingerprint';
import type { Json, JsonObject } from '../json';
import { ALWAYS, both, conditionOf, type Guard, guardKey, isNegated, opposite, when } from './guard';

/** `Fn::And` and `Fn::Or` take this many operands at most. */
const MAX_OPERANDS = 10;

/** Turns guards into CloudFormation, and keeps the conditions that have to be declared for that. */
export class Conditions {
  readonly added = new Map<string, Json>();
  /** For each disjunction of ours: its alternatives, by `guardKey`. */
  private readonly alternatives = new Map<string, Map<string, Guard>>();

  /** Holds when one of the guards does. */
  anyOf(guards: readonly Guard[]): Guard {
    const [first = ALWAYS] = guards;
    if (guards.length === 1) return first;
    if (guards.some((guard) => guard.length === 0)) return ALWAYS;
    const shared = first.filter((term) => guards.every((guard) => guard.includes(term)));
    const remainders = guards.map((guard) => guard.filter((term) => !shared.includes(term)));
    const rest = uniqueBy(remainders, guardKey).sort((a, b) => (guardKey(a) < guardKey(b) ? -1 : 1));
    const lone = new Set(rest.filter((guard) => guard.length === 1).flat());
    if (rest.some((guard) => guard.length === 0) || [...lone].some((term) => lone.has(opposite(term)))) return shared;
    const name = nameFor(rest);
    this.alternatives.set(name, new Map(rest.map((guard) => [guardKey(guard), guard])));
    return both(shared, when(name));
  }

  implies(known: Guard, guard: Guard): boolean {
    return guard.every((term) => this.impliesTerm(known, term));
  }

  /** What a condition that `anyOf` made stands for. */
  alternativesOf(name: string): Guard[] | undefined {
    const alternatives = this.alternatives.get(name);
    return alternatives && [...alternatives.values()];
  }

  /** The value of a resource's `Condition`. */
  nameOf(guard: Guard): string | undefined {
    const [first] = guard;
    if (first === undefined) return undefined;
    if (guard.length === 1 && !isNegated(first)) return this.use(first);
    const name = nameFor([guard]);
    if (!this.added.has(name)) this.added.set(name, this.define(guard));
    return name;
  }

  /** `value` under its guard, in a place where `known` already holds. */
  wrap(value: Json, guard: Guard, known: Guard, otherwise?: Json): Json {
    let wrapped = value;
    for (const term of guard) {
      if (this.impliesTerm(known, term)) continue;
      const absent = otherwise ?? { Ref: 'AWS::NoValue' };
      wrapped = { 'Fn::If': isNegated(term) ? [this.use(term), absent, wrapped] : [this.use(term), wrapped, absent] };
    }
    return wrapped;
  }

  /** Whether a resource under this guard needs a condition that the template does not have. */
  needsDeclaring(guard: Guard): boolean {
    return guard.length > 1 || guard.some((term) => isNegated(term) || this.alternatives.has(conditionOf(term)));
  }

  describe(guard: Guard): string {
    const terms = guard.map((term) => {
      const alternatives = this.alternatives.get(conditionOf(term));
      if (alternatives) return `(${[...alternatives.values()].map((each) => this.describe(each)).join(' or ')})`;
      return isNegated(term) ? `not ${conditionOf(term)}` : conditionOf(term);
    });
    return terms.join(' and ');
  }

  private impliesTerm(known: Guard, term: string): boolean {
    if (known.includes(term)) return true;
    const alternatives = known.length > 0 ? this.alternatives.get(conditionOf(term)) : undefined;
    if (!alternatives) return false;
    return alternatives.has(guardKey(known)) || [...alternatives.values()].some((each) => this.implies(known, each));
  }

  private use(term: string): string {
    const name = conditionOf(term);
    const alternatives = this.added.has(name) ? undefined : this.alternatives.get(name);
    if (alternatives) this.added.set(name, combine('Fn::Or', [...alternatives.values()].map(this.define)));
    return name;
  }

  private readonly define = (guard: Guard): JsonObject => {
    const operands = guard.map((term): JsonObject => {
      const condition = { Condition: this.use(term) };
      return isNegated(term) ? { 'Fn::Not': [condition] } : condition;
    });
    return combine('Fn::And', operands);
  };
}

function combine(operator: string, operands: JsonObject[]): JsonObject {
  if (operands.length === 1) return operands[0] as JsonObject;
  if (operands.length <= MAX_OPERANDS) return { [operator]: operands };
  const chunks: JsonObject[] = [];
  for (let start = 0; start < operands.length; start += MAX_OPERANDS) {
    chunks.push(combine(operator, operands.slice(start, start + MAX_OPERANDS)));
  }
  return combine(operator, chunks);
}

/** The words are for people; the fingerprint tells `AAndB` from `A` and `B`. */
function nameFor(alternatives: Guard[]): string {
  const spell = (term: string) => (isNegated(term) ? 'Not' : '') + conditionOf(term);
  const words = alternatives.map((guard) => guard.map(spell).join('And')).join('Or');
  return `Connector${words.replace(/[^A-Za-z0-9]/g, '').slice(0, 60)}${fingerprint(JSON.stringify(alternatives))}`;
}
