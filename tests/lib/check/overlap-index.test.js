import fc from 'fast-check';
import { OverlapIndex } from '../../../lib/inspect/iam/overlap-index';
import { unknown } from '../../../lib/support/spelling';
import { covers } from '../../../lib/support/wildcards';

const generated = (id) => [unknown(`${id} name`, 'plain', ':'), unknown(`${id} random`, 'random', ':/')];
const STAGE = unknown('Stage', 'outside');
const indexOf = (patterns) => new OverlapIndex(patterns.map((pattern) => ({ pattern, item: pattern })));

test('it finds each pattern that matches for some value of what is unknown', () => {
  const piece = fc.constantFrom(['a'], ['b'], ['/'], ['*'], ['?'], [STAGE], generated('One'), generated('Two'));
  const spelling = fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.flat());
  const filled = (parts, stage) => parts.flatMap((part) => (part === STAGE ? [...stage] : [part]));

  const property = fc.property(fc.array(spelling, { minLength: 60, maxLength: 90 }), spelling, (patterns, value) => {
    const found = indexOf(patterns).find(value);
    const matching = patterns.filter((pattern) =>
      ['', 'a', 'b', 'ab'].some((stage) => {
        const [one, other] = [filled(pattern, stage), filled(value, stage)];
        return covers(one, other) || covers(other, one);
      }),
    );
    expect(matching.filter((pattern) => !found.includes(pattern))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  ['generated names', (number) => [...'arn:', ...generated(`Queue${number}`), ...'/*']],
  ['names that start with a parameter', (number) => [...'arn:', STAGE, ...`-jobs-${number}-in`]],
  ['names of both sorts', (number) => [...'arn:', ...(number % 2 ? generated(number) : [STAGE, ...`-${number}-in`])]],
  ['names that end in one', (number) => [...`arn:jobs-${number}-`, STAGE]],
])('among a thousand %s it leaves few to compare', (_, arnOf) => {
  const index = indexOf(Array.from({ length: 1000 }, (_, number) => arnOf(number)));
  expect(index.find(arnOf(567))).toContainEqual(arnOf(567));
  expect(index.count(arnOf(567))).toBeLessThan(10);
});
