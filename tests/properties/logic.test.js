import fc from 'fast-check';
import { canHold, implies, negated, whenAll, whenAny } from '../../lib/support/conditions/formula';
import { covers, mayOverlap } from '../../lib/support/wildcards';
import { SETTINGS } from './settings';

const often = { ...SETTINGS, numRuns: SETTINGS.numRuns * 20 };

test('implication agrees with trying every value', () => {
  const DOMAINS = { Stage: ['test', 'live'], Size: undefined, Audit: undefined };
  const comparison = fc
    .tuple(fc.constantFrom(...Object.keys(DOMAINS)), fc.constantFrom('test', 'live'))
    .map(([variable, value]) => ({
      formula: { variable, name: variable, value, among: DOMAINS[variable] },
      holds: (values) => values[variable] === value,
    }));
  const { tree } = fc.letrec((tie) => {
    const several = fc.array(tie('tree'), { maxLength: 3 });
    const formulas = (parts) => parts.map(({ formula }) => formula);
    return {
      tree: fc.oneof(
        { maxDepth: 3 },
        comparison,
        tie('tree').map(({ formula, holds }) => ({ formula: negated(formula), holds: (values) => !holds(values) })),
        several.map((parts) => ({
          formula: whenAll(formulas(parts)),
          holds: (values) => parts.every(({ holds }) => holds(values)),
        })),
        several.map((parts) => ({
          formula: whenAny(formulas(parts)),
          holds: (values) => parts.some(({ holds }) => holds(values)),
        })),
      ),
    };
  });
  const open = ['test', 'live', 'other'];
  const all = DOMAINS.Stage.flatMap((Stage) => open.flatMap((Size) => open.map((Audit) => ({ Stage, Size, Audit }))));

  fc.assert(
    fc.property(tree, tree, (known, wanted) => {
      expect(canHold(known.formula)).toBe(all.some(known.holds));
      expect(implies(known.formula, wanted.formula)).toBe(all.filter(known.holds).every(wanted.holds));
    }),
    often,
  );
});

test('wildcards agree with trying every short text', () => {
  const pattern = fc.string({ unit: fc.constantFrom('a', 'b', '*', '?'), maxLength: 3 });
  const texts = [''];
  for (const text of texts) if (text.length < 6) texts.push(`${text}a`, `${text}b`, `${text}c`);
  const textsOf = (written) => {
    const expression = new RegExp(`^${written.replaceAll('?', '.').replaceAll('*', '.*')}$`);
    return texts.filter((text) => expression.test(text));
  };

  fc.assert(
    fc.property(pattern, pattern, (wide, narrow) => {
      const [ofWide, ofNarrow] = [new Set(textsOf(wide)), textsOf(narrow)];
      const isCovered = ofNarrow.every((text) => ofWide.has(text));

      expect(mayOverlap(wide, narrow)).toBe(ofNarrow.some((text) => ofWide.has(text)));
      // `*?` and `?*` match the same, which `covers` need not see.
      if (covers(wide, narrow) || !narrow.includes('*')) expect(covers(wide, narrow)).toBe(isCovered);
    }),
    often,
  );
});
