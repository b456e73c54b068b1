import fc from 'fast-check';
import { compile } from '../../lib/compile';
import { ACCOUNT, REGION } from '../support/builders';
import { Deployment } from '../support/deployment';
import { expand } from '../support/macro';
import { quotaFaults } from '../support/quotas';
import { SETTINGS, TIMEOUT } from './settings';
import { ALL_CONDITION_VALUES, templates } from './templates';

jest.setTimeout(TIMEOUT);

const isConnector = ([, { Type }]) => Type === 'AWS::Serverless::Connector';
const transform = (fragment, params) => compile({ fragment, params, region: REGION, accountId: ACCOUNT });
/** A key's statement falls back from its source to its account on a cycle, which another connector can bring about. */
const accessUnder = (template, holding) =>
  new Deployment(template, holding).access
    .map((line) => line.replace(/( Key\d) .*/, '$1'))
    .filter((line) => !line.includes(':root'));

function transformed(template) {
  const { fragment, diagnostics } = transform(template);
  for (const { code, severity } of diagnostics)
    if (severity === 'error') expect(['role-quota', 'unmergeable-policy']).toContain(code);
  fc.pre(fragment !== undefined);
  return fragment;
}

/** The template with one connector or none, and no DependsOn. */
function alone(template, kept) {
  const entries = Object.entries(template.Resources).filter((entry) => !isConnector(entry) || entry[0] === kept);
  return {
    ...template,
    Resources: Object.fromEntries(entries.map(([id, { DependsOn: _, ...resource }]) => [id, resource])),
  };
}

test('merging and packing allow exactly what the separate grants allow, under every value of the conditions', () => {
  const property = fc.property(templates, (template) => {
    const together = transformed(template);
    const names = Object.entries(template.Resources)
      .filter(isConnector)
      .map(([id]) => id);
    const separate = names.map((name) => transform(alone(template, name), { MaxPoliciesPerRole: 1000 }).fragment);
    for (const holding of ALL_CONDITION_VALUES) {
      expect(new Set(accessUnder(together, holding))).toEqual(
        new Set(separate.flatMap((each) => accessUnder(each, holding))),
      );
    }
  });
  fc.assert(property, SETTINGS);
});

test("the output can be created, is within quota, and keeps the user's statements where they were", () => {
  const property = fc.property(templates, (template) => {
    const output = transformed(template);
    const denials = ({ access }) => access.filter((line) => line.startsWith('deny'));
    for (const holding of ALL_CONDITION_VALUES) {
      const deployment = new Deployment(output, holding);
      expect(quotaFaults(deployment, template.Metadata.ConnectorMacro.MaxPoliciesPerRole)).toEqual([]);
      expect(denials(deployment)).toEqual(denials(new Deployment(alone(template), holding)));
    }
  });
  fc.assert(property, SETTINGS);
});

test('the input is unchanged, the output is repeatable, and transforming it again changes nothing', async () => {
  const property = fc.asyncProperty(templates, async (template) => {
    const before = JSON.stringify(template);
    const output = transformed(template);
    expect(JSON.stringify((await expand(template)).template)).toBe(JSON.stringify(output));
    expect(JSON.stringify(template)).toBe(before);
    expect(JSON.stringify(transform(output).fragment)).toBe(JSON.stringify(output));
  });
  await fc.assert(property, SETTINGS);
});

test('reordering the resources changes no logical ID and no access', () => {
  const reordered = templates.chain((template) => {
    const entries = Object.entries(template.Resources);
    return fc
      .shuffledSubarray(entries, { minLength: entries.length })
      .map((each) => [template, { ...template, Resources: Object.fromEntries(each) }]);
  });
  const property = fc.property(reordered, ([template, shuffled]) => {
    const [first, second] = [transformed(template), transform(shuffled).fragment];
    expect(Object.keys(second.Resources).sort()).toEqual(Object.keys(first.Resources).sort());
    for (const holding of ALL_CONDITION_VALUES)
      expect(new Deployment(second, holding).access).toEqual(new Deployment(first, holding).access);
  });
  fc.assert(property, SETTINGS);
});
