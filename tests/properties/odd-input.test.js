import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { DocumentError } from '../../documents/document-error';
import { readDocument } from '../../documents/read-document';
import { writeJson } from '../../documents/write-json';
import { writeYaml } from '../../documents/write-yaml';
import { transform } from '../../lib';
import { call, eventOf } from '../support/macro';
import { SETTINGS, TIMEOUT } from './settings';
import { templates } from './templates';

jest.setTimeout(TIMEOUT);
const MANY = { ...SETTINGS, numRuns: SETTINGS.numRuns * 10 };
const read = (text) => readDocument(Buffer.from(text));

const WORDS =
  `__proto__ constructor toString length Ref Fn::If Fn::Sub Fn::Join Fn::GetAtt Fn::FindInMap Fn::Split Id Type Arn
  Name RoleName Qualifier Prefix KeyArn QueueUrl Properties Connectors Condition DependsOn Metadata Statement AWS::NoValue A
  Worker Jobs Key0 Role0 Queue0 Link0 Guard Billing.Alias Read Write AWS::SQS::Queue AWS::IAM::Role AWS::Lambda::Alias
  AWS::KMS::Alias AWS::Serverless::Function AWS::Serverless::Connector \${Worker} \${ arn: alias/x * \uE0000\uE001`.split(
    /\s+/,
  );
const word = fc.constantFrom(...WORDS);
const { value: anyValue } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    word,
    fc.jsonValue({ maxDepth: 1 }),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.array(fc.tuple(word, tie('value')), { maxLength: 2 }).map(Object.fromEntries),
  ),
}));

const pathsIn = (value, path = []) => [
  path,
  ...(typeof value === 'object' && value !== null
    ? Object.entries(value).flatMap(([key, item]) => pathsIn(item, [...path, key]))
    : []),
];

function replaced(value, [key, ...rest], replacement) {
  if (key === undefined) return replacement;
  const entries = Object.entries(value).map(([name, item]) => [
    name,
    name === key ? replaced(item, rest, replacement) : item,
  ]);
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

/** `base` with up to three values replaced, each by any value or by one from elsewhere in it. */
const damaged = (bases) =>
  fc
    .tuple(
      bases,
      fc.array(
        fc.tuple(
          fc.nat(),
          fc.oneof(
            anyValue,
            fc.nat().map((from) => ({ from })),
          ),
        ),
        { minLength: 1, maxLength: 3 },
      ),
    )
    .map(([base, changes]) =>
      changes.reduce((value, [at, replacement]) => {
        const paths = pathsIn(value);
        const moved =
          typeof replacement?.from === 'number' &&
          paths[replacement.from % paths.length].reduce((item, key) => item[key], value);
        return replaced(value, paths[at % paths.length], moved || replacement);
      }, base),
    );

const samples = readdirSync('events').map((name) => JSON.parse(readFileSync(`events/${name}`, 'utf8')));
const events = fc.oneof(
  fc.constantFrom(...samples),
  templates.map((template) => eventOf(template)),
);

test('any value at any position of an event gives a result or a diagnostic', async () => {
  const property = fc.asyncProperty(damaged(events), async (event) => {
    const before = JSON.stringify(event);
    const { response, log } = await call(JSON.parse(before));
    expect(JSON.parse(log[0]).fault).toBeUndefined();
    expect(JSON.stringify(response)).toMatch(/"status":"success"|"errorMessage":"ConnectorMacro found/);
    expect(Array.isArray(transform(event?.fragment).grants)).toBe(true);
    expect(JSON.stringify(event)).toBe(before);
    expect(Object.keys(Object.prototype)).toEqual([]);
  });
  await fc.assert(property, MANY);
});

test('any value at any position of a custom-profiles document gives a result or a diagnostic', () => {
  const [profiles, template] = ['profiles', 'template'].map(
    (name) => read(readFileSync(`examples/custom-profiles/${name}.yaml`)).value,
  );
  const property = fc.property(damaged(fc.constant(profiles)), (document) => {
    const result = transform(template, { profiles: document });
    expect(result.template !== undefined || result.diagnostics.length > 0).toBe(true);
  });
  fc.assert(property, MANY);
});

test('any text gives a document or a DocumentError', () => {
  const piece = fc.constantFrom(
    ...'a b: |- > [ ] { } , ? & * &a *a << ! !! !Ref !GetAtt !!set !!omap !!binary %YAML %TAG --- ... # " \' \\ @ ` __proto__ 1.10 ~'.split(
      ' ',
    ),
    ' ',
    '  ',
    ': ',
    '- ',
    '\n',
    '\n',
    '\t',
    '\r',
  );
  const example = readFileSync('examples/embedded.yaml', 'utf8');
  const soup = fc.array(piece, { maxLength: 30, size: 'max' }).map((pieces) => pieces.join(''));
  const edited = fc
    .tuple(fc.nat(example.length), fc.nat(20), soup)
    .map(([at, cut, text]) => example.slice(0, at) + text + example.slice(at + cut));
  const property = fc.property(fc.oneof(soup, edited, fc.string({ unit: 'binary' }), fc.uint8Array()), (input) => {
    let value;
    try {
      value = read(input).value;
    } catch (error) {
      expect(error).toBeInstanceOf(DocumentError);
      return;
    }
    expect(transform(value).diagnostics).toBeInstanceOf(Array);
  });
  fc.assert(property, MANY);
});

test.each([
  ['YAML', writeYaml],
  ['JSON', writeJson],
])('what is written as %s reads back the same', (_, write) => {
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string({ unit: fc.constantFrom(...' \n\t-:#019.eyn~<=|>"\'_x') }),
  );
  const property = fc.property(
    fc.array(fc.tuple(fc.oneof(word, text), fc.oneof(anyValue, text, fc.record({ 'Fn::Sub': text })))),
    (entries) => {
      const value = { Resources: Object.fromEntries(entries) };
      expect(JSON.stringify(read(write(value)).value)).toBe(JSON.stringify(value));
    },
  );
  fc.assert(property, MANY);
});
