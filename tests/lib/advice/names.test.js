import { BUILT_IN } from '../../../lib/catalog/built-in';
import { derivedData } from '../../../lib/catalog/derived/derived-data';
import { compile } from '../../../lib/compile';
import * as b from '../../support/builders';

const TYPES = [...new Set([...BUILT_IN.kinds.map(({ type }) => type), ...Object.keys(derivedData().types)])];
const ABOUT_ENDS = ['invalid-end', 'wrong-reference'];

function mistakesIn(Destination) {
  const fragment = b.templateOf({ Role: b.role(), Link: b.connector('Role', Destination) });
  return compile({ fragment }).diagnostics.filter(({ code }) => ABOUT_ENDS.includes(code));
}

/** Each `Name: ...` and `Arn: ...` of a fix, with its blanks filled in. */
const formsIn = (fix) =>
  [...fix.matchAll(/\b(Name|Arn): (\S+?)[,.]?(?= |$)/g)].map(([, key, form]) => ({
    [key]: form.replace(/<\w+>/g, 'x'),
  }));

test.each([{ Name: 'web' }, { Name: 'web/*' }, { Name: 'web:1/2' }, { Arn: 'web' }])(
  'the advice on %j leads to no refused form, whatever the type',
  (keys) => {
    const advised = TYPES.flatMap((Type) =>
      mistakesIn({ Type, ...keys }).map(({ fix }) => ({ Type, fix, forms: formsIn(fix) })),
    );
    expect(advised.length).toBeGreaterThan(5);

    const leadsOn = ({ Type, forms }) =>
      forms.length > 0 && forms.every((form) => mistakesIn({ Type, ...form }).length === 0);
    expect(advised.filter((advice) => !leadsOn(advice))).toEqual([]);
  },
);

test("a wildcard in a stack's name is shown in its ARN", () => {
  const [{ fix }] = mistakesIn({ Type: 'AWS::CloudFormation::Stack', Name: 'web/*' });
  expect(fix).toMatch(/Arn: arn:\S+:stack\/web\/\*/);
});
