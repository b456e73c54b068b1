import type { Conditions } from '../../support/conditions/conditions';
import { type Formula, negated, whenAll, whenAny } from '../../support/conditions/formula';
import { conditionOf, type Guard, isNegated } from '../../support/conditions/guard';
import { asList, isObject, type Json, own } from '../../support/json';
import type { Truth } from '../../support/truth';
import type { Fragment } from './fragment';
import { Texts } from './texts';

/** CloudFormation takes 200. The bound keeps a chain of conditions from overflowing the stack. */
const MAX_DEPTH = 500;

/** Reads the template's conditions by their definitions. */
export class ConditionReader {
  private readonly byName = new Map<string, Formula>();
  private depth = 0;

  /** `compare` says when two values are equal, or nothing if it cannot. `combined` has the macro's own conditions. */
  constructor(
    private readonly definitions: Json | undefined,
    private readonly compare: (left: Json, right: Json) => Formula | undefined,
    private readonly combined?: Conditions['alternativesOf'],
  ) {}

  formulaOf(guard: Guard): Formula {
    return whenAll(
      guard.map((term) => {
        const formula = this.named(conditionOf(term));
        return isNegated(term) ? negated(formula) : formula;
      }),
    );
  }

  /** The answer where `compare` leaves no doubt. */
  truthOf(guard: Guard): Truth {
    const formula = this.formulaOf(guard);
    return typeof formula === 'boolean' ? formula : undefined;
  }

  private named(name: string): Formula {
    const known = this.byName.get(name);
    if (known !== undefined) return known;

    // A condition that refers to itself stays undecided.
    const undecided = undecidedAs(`the condition ${name}`);
    if (this.depth > MAX_DEPTH) return undecided;
    this.byName.set(name, undecided);

    const alternatives = this.combined?.(name);
    const definition = own(this.definitions, name);
    let formula = undecided;
    if (alternatives) formula = whenAny(alternatives.map((guard) => this.formulaOf(guard)));
    else if (definition !== undefined) formula = this.read(definition);
    this.byName.set(name, formula);
    return formula;
  }

  private read(expression: Json): Formula {
    if (typeof expression === 'boolean') return expression;

    this.depth++;
    const formula = this.readCall(expression) ?? undecidedAs(JSON.stringify(expression));
    this.depth--;
    return formula;
  }

  private readCall(expression: Json): Formula | undefined {
    const [operator, written] = (isObject(expression) && Object.entries(expression)[0]) || [];
    const operands = asList(written);
    const [first, second] = operands;
    if (first === undefined) return undefined;

    switch (operator) {
      case 'Condition':
        return this.named(String(written));
      case 'Fn::Not':
        return negated(this.read(first));
      case 'Fn::And':
        return whenAll(operands.map((operand) => this.read(operand)));
      case 'Fn::Or':
        return whenAny(operands.map((operand) => this.read(operand)));
      case 'Fn::Equals':
        return second === undefined || operands.length > 2 ? undefined : this.compare(asText(first), asText(second));
      default:
        return undefined;
    }
  }
}

const asText = (value: Json) => (typeof value === 'boolean' ? String(value) : value);

/** It may be true or false, and is the same wherever the same words stand. */
export const undecidedAs = (variable: string, name = variable): Formula => ({ variable, name, value: 'true' });

/** Whether the guard holds with the parameters' present values. The output never depends on this for its safety. */
export function guardHolds(guard: Guard, { fragment, texts }: { fragment: Fragment; texts: Texts }): Truth {
  const compare = (left: Json, right: Json) => {
    const shown = [left, right].map((each) => texts.preview(texts.flatten(each)));
    if (shown[0] === shown[1]) return true;
    return shown.some(Texts.hasUnknowns) ? undefined : false;
  };
  return new ConditionReader(fragment.template.Conditions, compare).truthOf(guard);
}
