import { TextDraft } from '../../documents/edit/text-draft';

const edit = (text, ...edits) => new TextDraft(text).edited(edits)?.written;
const lines = (...each) => `${each.join('\n')}\n`;
const HEADING = '# These comments were on lines that have been removed:';

describe('a YAML block', () => {
  test('loses an entry with its lines, and one of the blank lines around it', () => {
    const text = lines('A: 1   # one', '', 'B:', '  C: |', '    # text', '  D: !Ref X', '', "E: 'e'");
    expect(edit(text, { remove: ['B'] })).toBe(lines('A: 1   # one', '', "E: 'e'"));
  });

  test('loses neighbours at the end of the file without leaving a blank line', () => {
    expect(edit(lines('A: 1', '', 'B: 2', '', 'C: 3'), { remove: ['B'] }, { remove: ['C'] })).toBe(lines('A: 1'));
  });

  test('loses list items, with their tags', () => {
    const text = lines('L:', '- !Ref A', '- b', '-', '  c: 1');
    expect(edit(text, { remove: ['L', 0] }, { remove: ['L', 2] })).toBe(lines('L:', '- b'));
  });

  test('loses an item inside a function that is written as a tag', () => {
    const text = lines('P: !If', '  - Live', '  - L:', '    - a', '    - b', '  - !Ref None');
    expect(edit(text, { remove: ['P', 'Fn::If', 1, 'L', 0] })).toBe(text.replace('    - a\n', ''));
  });

  test('loses the entry that shares a line with a dash', () => {
    expect(edit(lines('- a: 1', '  b: 2'), { remove: [0, 'a'] })).toBe(lines('- b: 2'));
  });

  test("gains an entry in the file's own indent", () => {
    const text = lines('Resources:', '    A:', '        Type: T', '        # about them', '        Properties: {}');
    const added = { put: ['Resources', 'A', 'Connectors'], value: { B: ['Read', 'on'] }, before: 'Properties' };
    expect(edit(text, added)).toBe(text.replace('T\n', 'T\n        Connectors:\n            B: [Read, "on"]\n'));
  });

  test('gains a first entry below the comment that heads the file', () => {
    const added = { put: ['Transform'], value: 'M', before: 'Resources' };
    expect(edit(lines('# Orders', 'Resources: {}'), added)).toBe(lines('# Orders', 'Transform: M', 'Resources: {}'));
  });

  test('keeps the quotes and the comment of a value that becomes a list', () => {
    expect(edit("T: 'sam' # why\n", { into: ['T'], index: 0, value: 'M' })).toBe("T: [M, 'sam'] # why\n");
  });
});

describe('comments on what is removed', () => {
  const text = lines('A:', '  x: 1', '# above', 'B:', '  # inside', '  y: "#1" # beside', 'C: 1');

  test('move to what replaces it', () => {
    const added = { put: ['A', 'N'], value: { M: 1 }, replaces: [{ inside: ['M'], removed: ['B'] }] };
    expect(edit(text, { remove: ['B'] }, added)).toBe(
      lines('A:', '  x: 1', '  N:', '    # above', '    # inside', '    # beside', '    M: 1', 'C: 1'),
    );
  });

  test('stay under a heading where nothing does, apart from what follows', () => {
    expect(edit(text, { remove: ['B'] })).toBe(
      lines('A:', '  x: 1', HEADING, '# above', '# inside', '# beside', '', 'C: 1'),
    );
  });
});

describe('comments on statements', () => {
  const list = ['Resources', 'Role', 'List'];
  const roleWith = (...each) => lines('Resources:', '  Role:', '    Type: T', ...each.map((line) => `    ${line}`));
  const connector = (key, ...removed) => ({
    put: ['Resources', 'Role', key],
    value: 1,
    before: 'List',
    replaces: [{ inside: [], removed: [...list, ...removed] }],
  });
  const atTop = (comments, rest) =>
    rest.replace('    Type', `${lines(...[HEADING, ...comments].map((each) => `    ${each}`))}    Type`);

  const FIRST_ITEMS = [
    ['above it', ['  # c', '  - a: 1']],
    ['above it, after a blank line', ['  # c', '', '  - a: 1']],
    ['above it, at another indent', ['# c', '  - a: 1']],
    ['after its dash', ['  - # c', '    a: 1']],
    ['at the end of its last line', ['  - a: 1', '    b: 2 # c']],
    ['below it, and further in', ['  - a: 1', '    # c']],
    ['below it, before a gap', ['  - a: 1', '  # c', '']],
    ['after the mark of a block of text', ['  - a: | # c', '      # text']],
    ['inside its brackets', ['  - {a: 1, # c', '     b: 2}']],
    ['on the condition of its Fn::If', ['  - !If', '    - Live # c', '    - a: 1', '    - !Ref AWS::NoValue']],
  ];
  const withoutGaps = (text) => text.replace(/\n\s*\n/g, '\n');

  test.each(FIRST_ITEMS)('one %s goes to its connector', (_, item) => {
    const text = roleWith('List:', ...item, '  # other', '  - z: 1');
    const inside = item[0].includes('!If') ? [0, 'Fn::If', 1] : [0];
    expect(withoutGaps(edit(text, { remove: [...list, 0] }, connector('New', ...inside)))).toBe(
      roleWith('# c', 'New: 1', 'List:', '  # other', '  - z: 1'),
    );
  });

  test.each(FIRST_ITEMS)('one %s goes to the top of the resource where it has none', (_, item) => {
    const text = roleWith('List:', ...item, '  # other', '  - z: 1');
    expect(withoutGaps(edit(text, { remove: [...list, 0] }))).toBe(
      atTop(['# c'], roleWith('List:', '  # other', '  - z: 1')),
    );
  });

  test('one at the end of the list goes with the last statement', () => {
    const text = roleWith('List:', '  - a: 1', '  - z: 1', '  # c', 'Next: 1');
    expect(edit(text, { remove: [...list, 1] })).toBe(atTop(['# c'], roleWith('List:', '  - a: 1', 'Next: 1')));
  });

  test("one of a dropped statement does not go to its neighbour's connector", () => {
    const text = roleWith('List:', '  # dropped', '  - a: 1', '  # moved', '  - z: 1');
    expect(edit(text, { remove: list }, connector('New', 1))).toBe(atTop(['# dropped'], roleWith('# moved', 'New: 1')));
  });

  test('one on a whole policy goes to neither of two connectors', () => {
    const text = roleWith('List: # both', '  - a: 1', '  - z: 1');
    expect(edit(text, { remove: list }, connector('A', 0), connector('Z', 1))).toBe(
      atTop(['# both'], roleWith('A: 1', 'Z: 1')),
    );
  });

  test.each([
    [0, ['# above a', '# beside a'], ['  # above z', '  z # beside z']],
    [1, ['# above z', '# beside z'], ['  # above a', '  a # beside a']],
  ])('in brackets, item %i takes its own and leaves the others', (index, taken, left) => {
    const text = roleWith('List: [', '  # above a', '  a, # beside a', '  # above z', '  z # beside z', '  ]');
    const tidy = (result) => result.replace(/\n\s*\n/g, '\n');
    expect(tidy(edit(text, { remove: [...list, index] }, connector('New', index)))).toBe(
      roleWith(...taken, 'New: 1', 'List: [', ...left, '  ]'),
    );
  });

  test('a later edit adds to the same heading', () => {
    const once = edit(roleWith('List:', '  - a # one', '  - b # two', '  - z'), { remove: [...list, 0] });
    expect(edit(once, { remove: [...list, 0] })).toBe(atTop(['# two', '# one'], roleWith('List:', '  - z')));
  });
});

describe('brackets', () => {
  test.each([
    [[0], '[b, !Ref c]'],
    [[1], '[!Ref a, !Ref c]'],
    [[1, 2], '[!Ref a]'],
    [[0, 2], '[b]'],
  ])('lose the items %j with their commas', (indexes, rest) => {
    expect(edit('L: [!Ref a, b, !Ref c]', ...indexes.map((index) => ({ remove: ['L', index] })))).toBe(`L: ${rest}`);
  });

  test('in JSON take a new entry in the layout of the others', () => {
    const json = (value) => JSON.stringify(value, null, '\t');
    const text = json({ Resources: { A: { Type: 'T', Old: 1 } } });
    const edits = [{ remove: ['Resources', 'A', 'Old'] }, { put: ['Resources', 'A', 'New'], value: { B: 'c' } }];
    expect(edit(text, ...edits)).toBe(json({ Resources: { A: { Type: 'T', New: { B: 'c' } } } }));
  });
});

test('line ends, the byte-order mark and a missing last line end stay', () => {
  expect(edit('\uFEFFA: 😀\r\nB: 2\nC: 3', { remove: ['B'] }, { put: ['D'], value: 4 })).toBe(
    '\uFEFFA: 😀\r\nC: 3\r\nD: 4',
  );
});

const ANCHORED = lines('A: &a {x: 1, y: 2}', 'B: *a', 'C: {<<: *a, z: 3}', 'D: &d {x: 1, y: 2}');

test.each([
  ['inside an anchor that is used', ['A', 'x']],
  ['through an alias', ['B', 'x']],
  ['through a merge key', ['C', 'x']],
  ['of an anchor that is used', ['A']],
])('an edit %s is refused, as the draft foretells', (_, path) => {
  expect(edit(ANCHORED, { remove: path })).toBeUndefined();
  expect(new TextDraft(ANCHORED).isShared(path)).toBe(true);
});

test.each([
  ['an alias itself', { remove: ['B'] }],
  ['a key beside a merge key', { remove: ['C', 'z'] }],
  ['a new key beside a merge key', { put: ['C', 'new'], value: 1 }],
  ['an anchor that nothing uses', { remove: ['D', 'x'] }],
])('%s is not shared', (_, change) => {
  expect(edit(ANCHORED, change)).toBeDefined();
  expect(new TextDraft(ANCHORED).isShared(change.remove ?? change.put)).toBe(false);
});
