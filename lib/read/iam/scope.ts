import { remember } from '../../support/collections';
import type { Conditions } from '../../support/conditions/conditions';
import { canHold, type Formula, negated, truthOf, whenAll, whenAny } from '../../support/conditions/formula';
import { type Guard, guardKey, opposite, when } from '../../support/conditions/guard';
import { asList, asObject, isObject, type Json, own } from '../../support/json';
import {
  casesOf,
  hasCases,
  keyOf,
  type Spelling,
  showSpelling,
  splitSpelling,
  textOf,
  unknown,
} from '../../support/spelling';
import { every, type Truth } from '../../support/truth';
import type { Context } from '../context';
import { ConditionReader } from '../template/evaluate-condition';
import { inWords } from '../template/in-words';
import { functionOf, ifOperands, isGiven, nameIn, piecesOf } from '../template/intrinsics';
import { keyOfFormula, oneOf, whenEqual } from './cases';
import { spellReturned } from './returned-values';

/** What a question takes for granted. */
export interface Assumptions {
  /** Conditions that hold. */
  under?: Guard;
  /** The answer has to hold whatever the parameters are, and not only for their present values. */
  forAnyParameters?: boolean;
  /** With `forAnyParameters`, those that keep their present values all the same. `AWS::Region` may be one. */
  except?: ReadonlySet<string>;
  /** Those that keep their present values in a name, and not where they decide a condition or a mapping's key. */
  filled?: ReadonlySet<string>;
  /** Values are spelled for people: `${Jobs.Arn}` stays a reference, and a `NoEcho` parameter hides its value. */
  asWritten?: boolean;
  /** What the conditions stand for that the macro combined, where another context than this one made them. */
  combined?: Conditions['alternativesOf'];
}

/** A value of the template that holds only at times, such as an entry of a mapping. */
export interface PossibleValue {
  when: Formula;
  value: Json;
}

export type ScopeContext = Pick<
  Context,
  'catalog' | 'conditions' | 'environment' | 'fragment' | 'locator' | 'stack' | 'texts'
>;

/** A template is deployed to one partition, so the differences between partitions are left out. */
const FIXED = new Map([
  ['AWS::Partition', 'aws'],
  ['AWS::URLSuffix', 'amazonaws.com'],
]);
const PLAIN_PARAMETERS = ['AWS::Region', 'AWS::AccountId', 'AWS::StackName'];
const OTHER_PARTITION = /\barn:aws-[a-z-]+:/g;
const TOKEN = /(\uE000\d+\uE001)/;
/** A policy variable such as `${aws:username}` is filled in for each request. */
const POLICY_VARIABLE = /(\$\{[^}]*\})/;
/** Longer than any ARN. Names that are built from each other could otherwise grow without bound. */
const MAX_LENGTH = 2048;
const MAX_DEPTH = 40;

/** Reads the template's conditions and values under one set of assumptions. */
export class Scope {
  private readonly byText = new Map<string, Spelling>();
  private readonly byToken = new Map<string, Spelling>();
  private readonly truths = new Map<string, { truth: Truth }>();
  private readonly formulas = new Map<string, Formula>();
  private readonly reader: ConditionReader;
  /** Spells what is compared in a condition, or looked up in a mapping. */
  private readonly deciding: Scope;
  private readonly assumed: Formula = true;
  private forPeople: Scope | undefined;
  private depth = 0;

  constructor(
    readonly context: ScopeContext,
    readonly assumptions: Assumptions = {},
  ) {
    const isPlain = !assumptions.filled?.size && !assumptions.asWritten;
    this.deciding = isPlain ? this : new Scope(context, { ...assumptions, filled: undefined, asWritten: false });

    const compare = (left: Json, right: Json) => whenEqual(this.deciding.spell(left), this.deciding.spell(right));
    const combined = assumptions.combined ?? ((name: string) => context.conditions.alternativesOf(name));
    this.reader = new ConditionReader(context.fragment.template.Conditions, compare, combined);

    // An assumption that the present values contradict would imply anything.
    const assumed = this.when(assumptions.under ?? []);
    if (canHold(assumed)) this.assumed = assumed;
  }

  /** The same for people. */
  asWritten(): Scope {
    this.forPeople ??= new Scope(this.context, { ...this.assumptions, asWritten: true });
    return this.forPeople;
  }

  /** When the guard holds, by the definitions of its conditions. */
  when(guard: Guard): Formula {
    return remember(this.formulas, guardKey(guard), () => this.reader.formulaOf(guard));
  }

  holds(guard: Guard): Truth {
    const { under = [] } = this.assumptions;
    return every(guard, (term) => {
      if (under.includes(term)) return true;
      if (under.includes(opposite(term))) return false;
      return remember(this.truths, term, () => ({ truth: truthOf(this.when([term]), this.assumed) })).truth;
    });
  }

  /** The branch of an `Fn::If` that is taken, where that is known. */
  chosen(value: Json): Json {
    const operands = ifOperands(value);
    const truth = operands && this.holds(when(operands[0]));
    return operands && truth !== undefined ? this.chosen(operands[truth ? 1 : 2]) : value;
  }

  spell(value: Json): Spelling {
    const text = this.context.texts.flatten(typeof value === 'boolean' ? String(value) : value);
    return remember(this.byText, text, () => {
      const pieces = text.replace(OTHER_PARTITION, 'arn:aws:').split(TOKEN);
      const spelling = pieces.flatMap((piece, index) => (index % 2 === 0 ? spellText(piece) : this.spellToken(piece)));
      return spelling.length > MAX_LENGTH ? [unknown(keyOf(spelling), 'open', '', inWords(value))] : spelling;
    });
  }

  /** Equal, also in two templates, for values of any shape that come to the same, such as two `Parameters` maps. */
  keyOf(value: Json): string {
    if (Array.isArray(value)) return `[${value.map((item) => this.keyOf(item)).join('\n')}]`;
    if (!isObject(value) || functionOf(value)) return keyOf(this.spell(value ?? ''));

    const entries = Object.entries(value).map(([key, item]) => `${key}=${this.keyOf(item)}`);
    return `{${entries.sort().join('\n')}}`;
  }

  /** Applies a test of two spellings, such as `matches`, to each value that they can have. */
  decide(test: (written: Spelling, value: Spelling) => Truth, written: Spelling, value: Spelling): Truth {
    const direct = test(written, value);
    if (direct !== undefined || !(hasCases(written) || hasCases(value))) return direct;

    const truths = casesOf(value, this.assumed).flatMap((ofValue) =>
      casesOf(written, whenAll([this.assumed, ofValue.when])).map(({ spelling }) => test(spelling, ofValue.spelling)),
    );
    return truths.every((truth) => truth === truths[0]) ? truths[0] : undefined;
  }

  /** The items of what may be a list: a list, an entry of a mapping, a list parameter or an `Fn::Split`. */
  itemsOf(value: Json): PossibleValue[] {
    const lists = this.listsOf(value);
    return lists.flatMap(({ when, value: list }) => asList(list).map((item) => ({ when, value: item })));
  }

  /** Each list that the value can be. Where it is no list, or none that can be seen, the value itself. */
  listsOf(value: Json): PossibleValue[] {
    const entries = this.entriesFor(value);
    if (entries?.some((entry) => Array.isArray(entry.value))) return entries;

    const name = nameIn(value) ?? '';
    const [separator, whole] = this.context.environment.isList(name) ? [',', value] : asList(own(value, 'Fn::Split'));
    if (typeof separator !== 'string' || whole === undefined) return [{ when: true, value }];

    const cases = casesOf(this.spell(whole), this.assumed);
    if (cases.some(({ spelling }) => textOf(spelling) === undefined)) return [{ when: true, value }];
    return cases.map(({ when, spelling }) => ({
      when,
      value: spelling
        .join('')
        .split(separator)
        .map((item) => (whole === value ? item.trim() : item)),
    }));
  }

  private spellToken(token: string): Spelling {
    return remember(this.byToken, token, () => {
      const expression = this.context.texts.expression(token);
      const opaque = [unknown(JSON.stringify(expression), 'open', '', inWords(expression))];
      if (this.depth > MAX_DEPTH) return opaque;

      // A name that is built from itself stays unknown.
      this.byToken.set(token, opaque);
      this.depth++;
      const name = this.context.texts.leadingName(token)?.name;
      const spelling = name === undefined ? this.spellCall(expression) : this.spellName(name);
      this.depth--;
      return spelling ?? opaque;
    });
  }

  private spellName(name: string): Spelling {
    const { environment, locator } = this.context;
    if (name === 'AWS::NoValue') return [];
    if (environment.isParameter(name)) return this.spellParameter(name);

    const type = locator.resourceNamedBy(name)?.type ?? '';
    const returned = this.assumptions.asWritten && type !== '' ? undefined : spellReturned(name, this);
    return returned ?? [unknown(`${type} ${name}`, 'open', '', `\${${name}}`)];
  }

  private spellParameter(name: string): Spelling {
    const fixed = FIXED.get(name);
    if (fixed) return [...fixed];

    const { environment } = this.context;
    const { forAnyParameters, except, filled, asWritten } = this.assumptions;
    const isOpen = forAnyParameters && !except?.has(name) && !filled?.has(name);
    const present = isOpen ? undefined : environment.valueOf(name);
    const isHidden = asWritten && environment.isSecret(name);
    if (present !== undefined && !isHidden) return this.spell(present);

    // The value of an SSM-typed parameter is whatever stands under the name that it is given.
    const key = [name, present ?? environment.lookUpOf(name)].filter((each) => each !== undefined).join(' of ');
    const shown = `\${${isHidden ? name : key}}`;
    if (PLAIN_PARAMETERS.includes(name)) return [unknown(key, 'plain', ':/.')];

    const among = isHidden ? undefined : environment.allowedValuesOf(name);
    if (!among) return [unknown(key, 'outside', '', shown)];

    const cases = among.map((value) => ({ when: { variable: name, name, value, among }, spelling: this.spell(value) }));
    return oneOf(cases, name, shown, this.assumed);
  }

  private spellCall(call: Json): Spelling | undefined {
    const shown = inWords(call);
    const chosen = this.chosen(call);
    if (chosen !== call) return isGiven(chosen) ? this.spell(chosen) : [];

    const choices = this.branchesOf(call) ?? this.entriesFor(call) ?? this.selectedBy(call);
    if (choices?.length && choices.every(({ value }) => !Array.isArray(value))) {
      const cases = choices.map(({ when, value }) => ({ when, spelling: this.spell(value) }));
      return oneOf(cases, this.keyOfCall(call), shown, this.assumed);
    }

    const inner = this.innerTextOf(call);
    if (!inner)
      return [
        unknown(`${this.keyOfCall(call)} ${this.keyOf(choices?.map(({ value }) => value) ?? [])}`, 'open', '', shown),
      ];

    const cases = casesOf(inner.spelling).map(({ when, spelling }) => ({ when, spelling: inner.result(spelling) }));
    return oneOf(cases, functionOf(call) ?? '', shown, this.assumed);
  }

  /** A call that works on one text, so that each value of that text gives a value of its own. */
  private innerTextOf(call: Json): { spelling: Spelling; result(inner: Spelling): Spelling } | undefined {
    const imported = own(call, 'Fn::ImportValue');
    if (imported !== undefined) {
      const result = (name: Spelling) => [
        unknown(`import ${keyOf(name)}`, 'outside', '', `\${import ${showSpelling(name)}}`),
      ];
      return { spelling: this.spell(imported), result };
    }

    // What remains of text is a dynamic reference, such as `{{resolve:ssm:/shop/key}}`.
    const pieces = typeof call === 'string' ? [call] : piecesOf(call);
    if (pieces?.some((piece) => typeof piece === 'string' && piece.includes('{{resolve:'))) {
      const spelling = pieces.flatMap((piece) => (typeof piece === 'string' ? [...piece] : this.spell(piece)));
      return { spelling, result: (text) => [unknown(keyOf(text), 'open', '', showSpelling(text))] };
    }

    // One piece of an `Fn::Split` is how a name is cut out of an ARN.
    const [index, list] = asList(own(call, 'Fn::Select'));
    const [separator, whole] = asList(own(list, 'Fn::Split'));
    if (typeof index === 'object' || typeof separator !== 'string' || whole === undefined) return undefined;

    const result = (text: Spelling) => {
      const piece = separator.length === 1 ? splitSpelling(text, separator)[Number(index)] : undefined;
      const shown = `\${item ${index} of ${showSpelling(text)} split at '${separator}'}`;
      return piece ?? [unknown(`item ${index} of ${keyOf(text)} split at ${separator}`, 'open', '', shown)];
    };
    return { spelling: this.spell(whole), result };
  }

  private keyOfCall(call: Json): string {
    const name = functionOf(call);
    const operands = ifOperands(call);
    if (!operands) return name ? `${name} ${this.keyOf(own(call, name) ?? null)}` : JSON.stringify(call);
    return `${name} ${keyOfFormula(this.when(when(operands[0])))} ${this.keyOf(operands.slice(1))}`;
  }

  private branchesOf(call: Json): PossibleValue[] | undefined {
    const operands = ifOperands(call);
    if (!operands) return undefined;

    const holds = this.when(when(operands[0]));
    return [
      { when: holds, value: operands[1] },
      { when: negated(holds), value: operands[2] },
    ];
  }

  /** Each entry that an `Fn::FindInMap` can find. */
  private entriesFor(call: Json): PossibleValue[] | undefined {
    const operands = own(call, 'Fn::FindInMap');
    if (!Array.isArray(operands) || operands.length < 3) return undefined;

    const otherwise = own(operands[3], 'DefaultValue');
    let entries: PossibleValue[] = [{ when: true, value: this.context.fragment.template.Mappings ?? null }];
    for (const key of operands.slice(0, 3).map((each) => this.deciding.spell(each))) {
      entries = entries.flatMap((map) => {
        // Without a default, the stack cannot be deployed with any other key.
        const among = otherwise === undefined ? Object.keys(asObject(map.value)) : undefined;
        return Object.entries(asObject(map.value))
          .map(([name, value]) => ({ when: whenAll([map.when, whenEqual(key, [...name], among)]), value }))
          .filter(({ when }) => when !== false);
      });
    }

    const unlisted = negated(whenAny(entries.map(({ when }) => when)));
    const all = otherwise === undefined ? entries : [...entries, { when: unlisted, value: otherwise }];
    const possible = all.filter(({ when }) => canHold(whenAll([when, this.assumed])) !== false);
    return possible.length > 0 ? possible : undefined;
  }

  private selectedBy(call: Json): PossibleValue[] | undefined {
    const [index, list] = asList(own(call, 'Fn::Select'));
    if (index === undefined || list === undefined) return undefined;

    const position = Number(textOf(this.spell(index)));
    const items = this.listsOf(list).map(({ when, value }) => ({
      when,
      value: Array.isArray(value) ? value[position] : undefined,
    }));
    return items.every((item): item is PossibleValue => item.value !== undefined) ? items : undefined;
  }
}

function spellText(text: string): Spelling {
  return text
    .split(POLICY_VARIABLE)
    .flatMap((piece, index): Spelling => (index % 2 === 0 ? [...piece] : [unknown(piece, 'outside', '', piece)]));
}
