import { readdirSync, readFileSync } from 'node:fs';
import { CompositeEngine, TemplateContent } from '@aws/cloudformation-validate';
import { readDocument } from '../../documents/read-document';
import { writeYaml } from '../../documents/write-yaml';
import { transform } from '../../lib';

const read = (path) => readDocument(readFileSync(path)).value;
const profiles = read('examples/custom-profiles/profiles.yaml');
const EXAMPLES = [
  ...readdirSync('examples').filter((name) => name.endsWith('.yaml') && name !== 'mistakes.yaml'),
  'custom-profiles/template.yaml',
];
const engine = new CompositeEngine();
afterAll(() => engine.free());

function errorsIn(template) {
  const { diagnostics } = engine.validateTemplate(new TemplateContent(JSON.stringify(template)));
  return diagnostics.filter(({ severity }) => /error|fatal/i.test(severity)).map(({ message }) => message);
}

test('the validator finds a dangling reference', () => {
  expect(
    errorsIn({ Resources: { News: { Type: 'AWS::SNS::Topic', Properties: { TopicName: { Ref: 'Gone' } } } } }),
  ).not.toEqual([]);
});

describe.each(EXAMPLES)('%s', (name) => {
  const input = read(`examples/${name}`);
  const { template, diagnostics } = transform(input, name.includes('/') ? { profiles } : {});

  test('becomes a valid template, with no warning', () => {
    expect(diagnostics).toEqual([]);
    expect(errorsIn(template)).toEqual([]);
  });

  // A change here renames a resource or alters a grant in users' stacks. See docs/architecture.md before updating it.
  test('keeps its logical IDs and policies', () => {
    const changed = Object.entries(template.Resources).filter(
      ([id, { Type }]) => !input.Resources[id] || Type === 'AWS::KMS::Key',
    );
    const waits = Object.entries(template.Resources).flatMap(([id, { DependsOn }]) =>
      DependsOn ? [[id, DependsOn]] : [],
    );
    expect(writeYaml({ generated: Object.fromEntries(changed), waits: Object.fromEntries(waits) })).toMatchSnapshot();
  });
});
