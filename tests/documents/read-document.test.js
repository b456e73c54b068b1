import { readDocument } from '../../documents/read-document';
import { positionIn } from '../../documents/source-map';
import { writeJson } from '../../documents/write-json';
import { writeYaml } from '../../documents/write-yaml';

const read = (content) => readDocument(Buffer.from(content));

function refusalOf(content) {
  try {
    return read(content);
  } catch (error) {
    return `${error.code} at ${positionIn(error.text, error.offset).line}: ${error.message}`;
  }
}

describe.each([
  ['YAML', 'Name: é漢😀\nCode: |\n  one\n  two\n'],
  ['JSON', '{\n\t"Name": "é漢😀",\n\t"Code": "one\\ntwo\\n"\n}\n'],
])('%s as people save it', (_, text) => {
  test.each([
    ['with a byte-order mark', `\uFEFF${text}`],
    ['with CRLF', text.replaceAll('\n', '\r\n')],
    ['with CR', text.replaceAll('\n', '\r')],
    ['in UTF-16LE', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['in UTF-16BE', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['in UTF-16 with no mark', Buffer.from(text, 'utf16le')],
  ])('%s', (_form, content) => {
    expect(read(content).value).toEqual({ Name: 'é漢😀', Code: 'one\ntwo\n' });
  });
});

test.each([
  ['[yes, off, N, y, ~, "yes"]', [true, false, 'N', 'y', null, 'yes']],
  [
    '[2012-10-17, 012345678901, 1.10, 0644, 1e3, 22:22]',
    ['2012-10-17', '012345678901', '1.10', '0644', '1e3', '22:22'],
  ],
  ['[0, -7, 1.5, 1_000, 0x1F]', [0, -7, 1.5, 1000, 31]],
  ['{on: 1, 404: 2, __proto__: 3}', JSON.parse('{"on": 1, "404": 2, "__proto__": 3}')],
  ['!GetAtt Nested.Outputs.Name', { 'Fn::GetAtt': ['Nested', 'Outputs.Name'] }],
  ['!If [!Condition A, !Ref 123, !GetAZs ]', { 'Fn::If': [{ Condition: 'A' }, { Ref: '123' }, { 'Fn::GetAZs': '' }] }],
  ['!Rain::Embed file', { 'Fn::Rain::Embed': 'file' }],
  [
    'a:\n  b: !Join [-, [\n  x,\ny\n  ]]#note\n  c: "one\ntwo"',
    { a: { b: { 'Fn::Join': ['-', ['x', 'y']] }, c: 'one two' } },
  ],
  ['[!!str 1, !!int "2"]', ['1', 2]],
  [
    '[&a {x: 1, y: 1}, &b {y: 2, z: 2}, {x: 0, <<: [*a, *b]}]',
    [
      { x: 1, y: 1 },
      { y: 2, z: 2 },
      { x: 0, y: 1, z: 2 },
    ],
  ],
  ['[&a !Ref A, *a]', [{ Ref: 'A' }, { Ref: 'A' }]],
  ['---\na: 1\n---\n', { a: 1 }],
])('%s', (text, value) => {
  expect(read(text).value).toEqual(value);
});

const bomb = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`).join('\n');

test.each(
  [
    ['a: 1\nb: 2\na: 3', 'invalid-document at 3: Duplicate key "a", first used on line 1'],
    ['{\n"a": 1,\n"a": 2}', 'invalid-document at 3: Duplicate key'],
    ['{"a": 1,\n}', 'invalid-document at 2: The JSON is broken'],
    ['a: 1\n---\nb: 2', 'invalid-document at 2: The file holds several YAML documents'],
    ['a:\n\tb: 1', 'invalid-document at 2: The YAML is broken'],
    ['a: 1\nb: {{resolve:ssm:x}}', 'invalid-document at 2: A key is a map'],
    ['a: *gone', 'invalid-document at 1: The alias "gone" has no anchor'],
    ['a: &a [*a]', 'invalid-document at 1: The alias "a" stands inside its own anchor'],
    [Buffer.from('a: 1\nb: café', 'latin1'), 'invalid-document at 2: The file is not valid UTF-8'],
    [`a0: &a0 x\n${bomb}`, 'limit-exceeded at 7: The aliases expand to over the limit of 500,000'],
    ['['.repeat(100_000), 'limit-exceeded at 1: The document is nested over the limit of 200'],
    [`{"a":${'['.repeat(100_000)}`, 'limit-exceeded at 1: The document is nested over the limit of 200'],
    [`[${'1,'.repeat(1_100_000)}]`, 'limit-exceeded at 1: The document is over the size limit'],
    [' '.repeat(16_000_001), 'limit-exceeded at 1: The file is over the size limit'],
  ].map(([content, expected]) => ({ content, expected })),
)('$expected', ({ content, expected }) => {
  expect(refusalOf(content)).toContain(expected);
});

test('a path leads to its line, through tags and merge keys', () => {
  const { positionOf } = read('base: &base\n  Id: x\nuse:\n  <<: *base\n  Choice: !If\n    - A\n    - Id: y\n');
  const lineOf = (...path) => positionOf(path).line;
  expect([lineOf('use', 'Id'), lineOf('use', 'Choice', 'Fn::If', 1, 'Id'), lineOf('use', 'Gone', 'Id')]).toEqual([
    2, 7, 3,
  ]);
});

test('numbers keep their digits, and text stays text', () => {
  const { value, sources } = read(
    'Version: 8.0\nLong: 12345678901234567890\nAccount: 012345670123\nDate: 2012-10-17\nSwitch: "on"',
  );
  expect(writeYaml(value, sources)).toBe(
    'Version: 8.0\nLong: 12345678901234567890\nAccount: "012345670123"\nDate: "2012-10-17"\nSwitch: "on"\n',
  );
  expect(writeJson(value, sources)).toMatch(/"Version": 8.0,\s+"Long": 12345678901234567890,/);
});
