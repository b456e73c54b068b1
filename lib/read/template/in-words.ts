import { asList, isObject, type Json, own } from '../../support/json';
import { functionOf, nameIn, piecesOf } from './intrinsics';

/** Variables of `Fn::Sub` can be used many times at each level, so the words could otherwise grow without bound. */
const MAX_LENGTH = 4096;

/** A value for people. What CloudFormation computes stands in `${...}`, such as `${import orders-table}`. */
export function inWords(value: Json | undefined): string {
  if (typeof value !== 'object' || value === null) return String(value ?? '');
  if (Array.isArray(value)) return `[${joined(value, ', ')}]`;

  const name = functionOf(value);
  if (!name)
    return joined(Object.entries(value).flatMap(([key, item], index) => [`${index ? ', ' : ''}${key} `, item]));

  const pieces = piecesOf(value);
  return pieces ? joined(pieces) : `\${${nameIn(value) ?? callInWords(name, value[name] ?? null)}}`;
}

function joined(values: Json[], separator = ''): string {
  let text = '';
  for (const [index, value] of values.entries()) {
    text += (index > 0 ? separator : '') + inWords(value);
    if (text.length > MAX_LENGTH) return `${text.slice(0, MAX_LENGTH)}...`;
  }
  return text;
}

function callInWords(name: string, written: Json): string {
  const [first, second, third, fourth] = asList(written);
  switch (name) {
    case 'Fn::ImportValue':
      return `import ${inWords(written)}`;
    case 'Fn::GetStackOutput': {
      const { StackName, OutputName, ...others } = isObject(written) ? written : {};
      const where = Object.keys(others).length > 0 ? `, ${inWords(others)}` : '';
      return `output ${inWords(OutputName)} of stack ${inWords(StackName)}${where}`;
    }
    case 'Fn::FindInMap': {
      const otherwise = fourth === undefined ? '' : `, or else ${inWords(own(fourth, 'DefaultValue'))}`;
      return `mapping ${[first, second, third].map(inWords).join('.')}${otherwise}`;
    }
    case 'Fn::If':
      return `if ${inWords(first)} then ${inWords(second)} else ${inWords(third)}`;
    case 'Fn::Select':
      return `item ${inWords(first)} of ${withoutBraces(second)}`;
    case 'Fn::Split':
      return `${inWords(second)} split at '${inWords(first)}'`;
    case 'Fn::Join':
      return `${withoutBraces(second)} joined by '${inWords(first)}'`;
    default:
      return `${name.replace('Fn::', '')} of ${inWords(written)}`;
  }
}

/** A call that gives a list needs no braces of its own inside another. */
const withoutBraces = (list: Json | undefined) => (functionOf(list) ? inWords(list).slice(2, -1) : inWords(list));
