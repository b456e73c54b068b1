import { firstKind } from '../../catalog/custom/first-release';
import { renderPattern, type Side } from '../../catalog/pattern';
import type { Kind } from '../../catalog/types';
import type { WrittenEnd } from '../../read/connectors/connector';
import type { Context } from '../../read/context';
import { branchesOf } from '../../read/template/branches';
import { guardHolds } from '../../read/template/evaluate-condition';
import { Texts } from '../../read/template/texts';
import { inside } from '../../support/diagnostics/diagnostic';
import { quote } from '../../support/diagnostics/wording';
import type { Json } from '../../support/json';
import { reportAdvisory } from '../advisory';
import { type Mistake, mistake, sentenceOf } from '../mistake';

type WrongName = [cause: string, fix: string];

/** The ARN of an end that is written with `Type` and `Name`. */
export function arnFromName(
  { keys, origin }: WrittenEnd,
  kind: Kind,
  side: Side,
  context: Pick<Context, 'fragment' | 'reporter' | 'texts'>,
): { arn: Json } | Mistake {
  const { Name = '', ResourceId } = keys;
  const refuse = (wrong: WrongName) => mistake('invalid-end', inside(origin, 'Name'), ...wrong);

  const pattern = arnPatternFor(Name, kind, context);
  if (!pattern) return refuse(['it is not known whether Name starts with a slash', 'Write Arn instead.']);

  for (const { value, guard } of branchesOf(Name)) {
    const [wrong] = mistakesIn(value, kind, context);
    if (!wrong) continue;

    // The first release did not look into Fn::If, and a stack works with a wrong name in a branch that is not taken.
    const mayWork = guard.length > 0 && (guardHolds(guard, context) === false || isWildcardName(value, context));
    if (!mayWork || !firstKind(kind.type)) return refuse(wrong);
    reportAdvisory(context.reporter, 'wrong-reference', inside(origin, 'Name'), sentenceOf(wrong[0]), wrong[1]);
  }

  const fix = `Write Arn: ${shapeOf(pattern)} in place of Name.`;
  const arn = renderPattern(pattern, { Name, ResourceId }, side);
  return arn === undefined ? refuse([`the name alone does not give the ARN of the ${kind.label}`, fix]) : { arn };
}

const isWildcardName = (name: Json, { texts }: Pick<Context, 'texts'>) =>
  /^[^:]*[*?][^:]*$/.test(texts.preview(texts.flatten(name)));

/** Whether `Type` with `Name` gives the ARN. */
export const takesName = ({ arn = '' }: Kind): boolean =>
  arn.includes('%{Name}') && !/%\{(?!Partition|Region|Account|Name)/.test(arn);

/** Only forms that the type takes: a stack's ARN, say, holds an ID after its name. */
export function howToName(kind: Kind): string {
  const byArn = `Arn: ${kind.arn ? shapeOf(kind.arn) : 'arn:<Partition>:<Rest>'}`;
  return takesName(kind) ? `Write Name: ${kind.nameForm ?? '<Name>'}, or write ${byArn}` : `Write ${byArn}`;
}

/** Whether this plain text would be taken as the `Name` of such a resource. */
export const isNameOf = (text: string, kind: Kind, context: Pick<Context, 'texts'>): boolean =>
  takesName(kind) && mistakesIn(text, kind, context).length === 0;

/** A pattern for people. */
export const shapeOf = (pattern: string): string => pattern.replace(/%\{(\w+)\}/g, '<$1>');

function mistakesIn(name: Json, kind: Kind, { texts }: Pick<Context, 'texts'>): WrongName[] {
  const { label, arn = '', notInName = '', nameForm, namesOther } = kind;
  const text = texts.flatten(name);
  const shown = texts.preview(text);
  const cause = `${quote(texts.inWords(text))} is not the name of one ${label}`;

  if (shown.startsWith('arn:')) return [[cause, 'It is an ARN, so write Arn in place of Name.']];
  if (/^https:|[*?]/.test(shown) || [...notInName].some((each) => shown.includes(each))) {
    const isPattern = /[*?]/.test(shown) && /\w/.test(shown) && !/[:\s]/.test(shown);
    const several =
      isPattern && ` For all that match, write Arn: ${shapeOf(arn).replace('<Name>', () => texts.inWords(text))}`;
    return [[cause, several ? `Name takes no wildcard.${several}` : `Write the name alone. ${howToName(kind)}`]];
  }
  if (namesOther && new RegExp(namesOther.matching).test(shown)) {
    const fix = `It names an ${namesOther.type}. Put Fn::If around the whole destination, with a Type in each branch.`;
    return [[cause, fix]];
  }
  if (!nameForm || hasForm(shown, nameForm)) return [];

  const unknown = `it is not known whether ${quote(texts.inWords(text))} has every part of the name`;
  return [[Texts.hasUnknowns(shown) ? unknown : cause, howToName(kind)]];
}

/** In a form such as `<database>/table/<table>`, what stands in angle brackets is the user's to fill in. */
function hasForm(name: string, form: string): boolean {
  const literals = form.split(/<\w+>/).map((literal) => literal.replace(/\W/g, '\\$&'));
  return new RegExp(`^${literals.join('[^/:]+')}`).test(name);
}

/** The pattern that turns this name into an ARN; nothing where it is not known whether the name brings its own slash. */
export function arnPatternFor(name: Json | undefined, kind: Kind, { texts }: Pick<Context, 'texts'>) {
  const { arn, rootedNames, publicNames } = kind;
  if (name === undefined || !(rootedNames || publicNames)) return arn;

  const shown = texts.preview(texts.flatten(name));
  if (rootedNames && texts.startsOpen(shown)) return undefined;

  const pattern = rootedNames && shown.startsWith('/') ? arn?.replace('/%{Name}', '%{Name}') : arn;
  return publicNames && new RegExp(publicNames).test(shown) ? pattern?.replace('%{Account}', '') : pattern;
}
