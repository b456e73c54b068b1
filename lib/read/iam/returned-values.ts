import { baseType } from '../../catalog/catalog';
import { PROPERTY_VARIABLES, RETURNED_VALUES } from '../../catalog/iam/returned-values';
import { splitPattern } from '../../catalog/pattern';
import type { Kind } from '../../catalog/types';
import type { Json } from '../../support/json';
import { own } from '../../support/json';
import type { Spelling } from '../../support/spelling';
import { casesOf, isUnknown, startsWith, unknown } from '../../support/spelling';
import type { Context } from '../context';
import { mayBeAbsent } from '../template/branches';
import { isGiven, returnValue } from '../template/intrinsics';
import type { Resource } from '../template/stack';

/** The part of a `Scope` that spells the values from which a resource's own are built. */
export interface Speller {
  context: Pick<Context, 'catalog' | 'locator' | 'stack'>;
  spell(value: Json): Spelling;
  chosen(value: Json): Json;
}

interface Returning {
  resource: Resource;
  kind: Kind;
  speller: Speller;
}

/** What `Id` or `Id.Attribute` gives, so that a reference can be held against an ARN that is written out. */
export function spellReturned(name: string, speller: Speller): Spelling | undefined {
  const { stack, locator } = speller.context;
  const resource = stack.referredTo(name);
  const kind = resource && locator.kindOf(resource);
  if (!resource || !kind) return undefined;

  const subject = { resource, kind, speller };
  const attribute = stack.get(name) ? 'Ref' : name.slice(name.lastIndexOf('.') + 1);
  const pattern = own(RETURNED_VALUES[kind.type], attribute);
  if (typeof pattern === 'string') return fill(pattern, subject);

  const { Arn, Name, ResourceId, QueueUrl } = kind.returns ?? {};
  if (attribute === Arn) return kind.arn && !kind.parent ? fill(kind.arn, subject) : undefined;
  if (attribute === Name) return nameOf(subject);
  if (attribute === ResourceId) return [madeUp(resource, 'id')];
  return attribute === QueueUrl && kind.urls?.[0] ? fill(kind.urls[0], subject) : undefined;
}

function fill(pattern: string, subject: Returning): Spelling {
  const { resource, speller } = subject;
  const spellText = (text: string, index: number) =>
    text
      .split(/(\*|\?+)/)
      .flatMap((piece, at) =>
        at % 2 === 0 ? speller.spell({ 'Fn::Sub': piece }) : [madeUp(resource, `${index} ${at}`)],
      );

  return splitPattern(pattern).flatMap((each, at) => (at % 2 === 0 ? spellText(each, at) : spellValue(each, subject)));
}

function spellValue(variable: string, subject: Returning): Spelling {
  const { resource, kind, speller } = subject;
  const { id, properties } = resource;
  const stated = PROPERTY_VARIABLES[variable];
  if (stated) return speller.spell(properties[stated[0]] ?? stated[1]);
  if (variable === 'Star') return ['*'];
  if (variable === 'Name') return nameInArn(subject);

  if (variable === 'Parent') {
    const parent = speller.context.catalog.kindOf(baseType(kind));
    const [arn, other] = parent ? spellArns(properties[kind.parent ?? ''] ?? '', parent, speller) : [];
    return arn && !other ? arn : [unknown(`${id} parent`, 'open')];
  }

  const returned = own(kind.returns, variable);
  if (typeof returned === 'string') return speller.spell(returnValue(id, returned));
  return spellLocation(variable, speller) ?? [unknown(`${id} ${variable}`, 'plain', ':')];
}

function nameInArn(subject: Returning): Spelling {
  const { resource, kind, speller } = subject;
  const name = kind.returns?.Name ? speller.spell(returnValue(resource.id, kind.returns.Name)) : nameOf(subject);
  if (kind.rootedNames && name[0] === '/') return name.slice(1);

  const within = kind.nameScope && resource.properties[kind.nameScope];
  return within && within !== 'default' ? [unknown(`${resource.id} scope`, 'plain', ':'), ...name] : name;
}

/** CloudFormation ends a name that it generates with random characters. */
function nameOf({ resource, kind, speller }: Returning): Spelling {
  const start = unknown(`${resource.id} name`, 'plain', kind.notInName ?? ':');
  if (!kind.nameProperty) return [start];

  const stated = speller.chosen(resource.properties[kind.nameProperty] ?? null);
  if (!isGiven(stated)) return [start, madeUp(resource, 'name')];
  return mayBeAbsent(stated) ? [start] : speller.spell(stated);
}

const madeUp = ({ id }: Resource, part: string) => unknown(`${id} random ${part}`, 'random', ':/');

const LOCATIONS = new Map([
  ['Partition', 'AWS::Partition'],
  ['Region', 'AWS::Region'],
  ['Account', 'AWS::AccountId'],
]);

function spellLocation(variable: string, speller: Speller): Spelling | undefined {
  const Ref = LOCATIONS.get(variable);
  return Ref === undefined ? undefined : speller.spell({ Ref });
}

/** The ARN of what a name, ID, URL or ARN stands for. There are two where the value may be a name or an ARN. */
export function spellArns(value: Json, kind: Kind, speller: Speller): Spelling[] {
  const spelling = speller.spell(value);
  if (casesOf(spelling).every((each) => startsWith(each.spelling, 'arn:')) || !kind.arn) return [spelling];

  const name = startsWith(spelling, 'https:') ? spelling.slice(spelling.lastIndexOf('/') + 1) : spelling;
  const built = splitPattern(kind.arn).flatMap((piece, index): Spelling => {
    if (index % 2 === 0) return [...piece];
    if (piece === 'Name' || piece === 'ResourceId') return name;
    return spellLocation(piece, speller) ?? [unknown(piece, 'plain')];
  });

  const [first] = spelling;
  return isUnknown(first) && ['open', 'outside'].includes(first.nature) ? [spelling, built] : [built];
}

export function arnOfResource(resource: Resource, speller: Speller): Spelling {
  return speller.spell(returnValue(resource.id, speller.context.locator.kindOf(resource)?.returns?.Arn ?? 'Ref'));
}
