/** How IAM matches `*` and `?`, in actions, ARNs and the values of conditions. */

import { isUnknown, type Spelling, type Unknown } from './spelling';
import type { Truth } from './truth';

type Text = string | Spelling;
type Character = string | Unknown | undefined;

export const hasWildcard = (text: Text): boolean => text.includes('*') || text.includes('?');

/** Whether the pattern is certain to match all that the value stands for, which may have wildcards itself. */
export function covers(pattern: Text, value: Text): boolean {
  let [inPattern, inValue] = [0, 0];
  // Where a match fails, the last star takes one more part. An earlier star need never take more.
  let [lastStar, resumeAt] = [-1, 0];

  while (inValue < value.length) {
    const [wanted, found] = [pattern[inPattern], value[inValue]];
    if (wanted === '*') [lastStar, resumeAt] = [inPattern++, inValue];
    else if (areSame(wanted, found) || (wanted === '?' && isOneCharacter(found))) {
      [inPattern, inValue] = [inPattern + 1, inValue + 1];
    } else if (lastStar >= 0) [inPattern, inValue] = [lastStar + 1, ++resumeAt];
    else return false;
  }

  while (pattern[inPattern] === '*') inPattern++;
  return inPattern === pattern.length;
}

/** Whether some text may match both, whatever the unknown parts turn out to be. */
export function mayOverlap(pattern: Text, value: Text): boolean {
  let start = 0;
  while (isLiteral(pattern[start]) && pattern[start] === value[start]) start++;

  // The places in the value that can be reached with the pattern read up to `index`.
  let reached = new Set([start]);
  for (let index = start; reached.size > 0; index++) {
    const ofPattern = pattern[index];
    const next = new Set<number>();
    // A set's iterator also visits what is added on the way.
    for (const place of reached) {
      const ofValue = value[place];
      if (stretches(ofPattern) || takes(ofValue, ofPattern, false)) next.add(place);
      if (stretches(ofValue) || takes(ofPattern, ofValue, true)) reached.add(place + 1);
      if (areSame(ofPattern, ofValue) || (ofPattern === '?' && !!ofValue) || (ofValue === '?' && !!ofPattern)) {
        next.add(place + 1);
      }
    }
    if (index === pattern.length) return reached.has(value.length);
    reached = next;
  }
  return false;
}

/** True if the pattern matches all that the value stands for, and false if it matches none of that. */
export function matches(pattern: Text, value: Text): Truth {
  if (covers(pattern, value)) return true;
  return mayOverlap(pattern, value) ? undefined : false;
}

/** As `matches`, where `*` and `?` in the policy are ordinary characters, as they are for `StringEquals`. */
export function equals(written: Spelling, value: Spelling): Truth {
  return matches(
    written.map((part) => (part === '*' || part === '?' ? `\\${part}` : part)),
    value,
  );
}

/** IAM ignores the case of an action. */
export const actionCovers = (pattern: string, action: string): boolean =>
  covers(pattern.toLowerCase(), action.toLowerCase());

const isOneCharacter = (part: Character) => typeof part === 'string' && part !== '*';
const isLiteral = (part: Character) => isOneCharacter(part) && part !== '?';

function areSame(a: Character, b: Character): boolean {
  if (isUnknown(a) && isUnknown(b)) return a.key === b.key;
  return a !== undefined && a === b;
}

/** It may stand for any number of characters. */
const stretches = (part: Character) => part === '*' || (isUnknown(part) && part.nature !== 'random');

/** Whether `taker` may have `part` inside it. In a policy, what comes from outside may be a wildcard. */
function takes(taker: Character, part: Character, isPolicy: boolean): boolean {
  if (part === undefined) return false;
  if (!isUnknown(taker)) return taker === '*';
  if (taker.nature === 'random') return part === '?';
  if (!isUnknown(part)) return !taker.without.includes(part);
  return taker.nature === 'open' || (taker.nature === 'outside' && isPolicy);
}
