import { Scope } from '../../read/iam/scope';
import { inWords } from '../../read/template/in-words';
import { functionOf } from '../../read/template/intrinsics';
import { forEachReference } from '../../read/template/references';
import type { Formula } from '../../support/conditions/formula';
import type { Json } from '../../support/json';
import { isObject } from '../../support/json';
import { casesOf, showSpelling } from '../../support/spelling';
import { showConstraint } from '../iam/constraints';
import type { Deployment } from '../iam/deployment';
import type { Right } from '../iam/rights';

/** Shows a value as it is written, unless that would read the same in both templates, or hide which of its values is meant. */
export class ValueWords {
  private readonly scope: Scope;

  constructor(
    private readonly deployment: Deployment,
    private readonly changed: ReadonlySet<string> = new Set(),
  ) {
    this.scope = new Scope(deployment.context, { ...deployment.scope.assumptions, filled: changed, asWritten: true });
  }

  of(value: Json, when: Formula): string[] {
    const { texts, environment, stack } = this.deployment.context;
    if (isObject(value) && !functionOf(value)) return [inWords(value)];

    let isTold = JSON.stringify(value).includes('"Fn::FindInMap"');
    forEachReference(value, (name) => {
      isTold ||= this.changed.has(name) || environment.lookUpOf(name) !== undefined;
      isTold ||= stack.referredTo(name)?.type === 'AWS::SSM::Parameter';
    });

    const spelling = this.scope.spell(value);
    const cases = casesOf(spelling, when);
    if (cases.length === 0 || (!isTold && cases.length === casesOf(spelling).length)) return [texts.show(value)];
    return [...new Set(cases.map((each) => showSpelling(each.spelling)))];
  }

  constraintsOf({ constraints }: Right, when: Formula): string[] {
    return constraints.map(({ written: { operator, key, values } }) =>
      showConstraint(
        operator,
        key,
        values.flatMap((value) => this.of(value, when)),
      ),
    );
  }
}
