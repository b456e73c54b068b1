import fc from 'fast-check';
import { stringify } from 'yaml';
import { checkFile } from '../../cli/check-file';
import { TextDraft } from '../../documents/edit/text-draft';
import { BUILT_IN } from '../../lib/catalog/built-in';
import { adoptTemplate } from '../../lib/inspect/adopt/adopt-template';
import { keysOfFindings, unlistedInDiff } from '../../scripts/corpus/cross-check.cjs';
import { Deployment } from '../support/deployment';
import { compare, NOTHING } from '../support/differences';
import { expand } from '../support/macro';
import { handWrittenTemplates, templatesWithGaps } from './hand-written-templates';
import { SETTINGS, TIMEOUT } from './settings';

jest.setTimeout(TIMEOUT * 2);

const templates = fc.oneof(handWrittenTemplates, templatesWithGaps);
const draftOf = (template) => new TextDraft(stringify(template, { aliasDuplicateObjects: false }));
const roleIds = ({ Resources }) => Object.keys(Resources).filter((id) => Resources[id].Type === 'AWS::IAM::Role');

const findingsIn = ({ document }) =>
  keysOfFindings(checkFile({ file: 'template.yaml', document }, {}, BUILT_IN).findings);

test.each([
  ['by default', false],
  ['with --narrow', true],
])('after adopt %s, check finds nothing new and diff shows only what is listed', async (_, narrow) => {
  let converted = 0;
  await fc.assert(
    fc.asyncProperty(templates, async (template) => {
      const original = draftOf(template);
      const { draft, report } = adoptTemplate(original, { narrow });
      converted += report.converted + report.narrowed;

      expect(findingsIn(original)).toEqual(expect.arrayContaining(findingsIn(draft)));
      const difference = compare(template, draft.value);
      expect(unlistedInDiff(difference, report)).toEqual([]);
      if (!narrow) expect([...report.lost, ...report.confined]).toEqual([]);

      const { Transform: _macro, ...fragment } = draft.value;
      const output = (await expand(fragment)).template;
      expect(roleIds(output).sort()).toEqual(roleIds(template).sort());
      // It throws for a cycle, and for a reference to what is not created.
      for (const holding of ['', 'A']) expect(new Deployment(output, holding).declared.has('Worker')).toBe(true);
    }),
    SETTINGS,
  );
  expect(converted).toBeGreaterThan(SETTINGS.numRuns);
});

test('diff shows a loss wherever taking out a statement makes check warn, and the same as a gain the other way', () => {
  let warned = 0;
  fc.assert(
    fc.property(handWrittenTemplates, fc.nat(), (before, choice) => {
      const after = structuredClone(before);
      const lists = [];
      JSON.stringify(after, (key, value) => {
        if (key === 'Statement') lists.push(...value.map((_, index) => [value, index]));
        return value;
      });
      const [list, index] = lists[choice % lists.length];
      list.splice(index, 1);

      const [forth, back] = [compare(before, after), compare(after, before)];
      const accessIn = (changes) => changes.map(({ principal, actions, resources }) => [principal, actions, resources]);
      expect(forth.gained).toEqual([]);
      expect(accessIn(back.gained)).toEqual(accessIn(forth.lost));
      expect(compare(after, after)).toMatchObject(NOTHING);

      const known = findingsIn(draftOf(before));
      if (findingsIn(draftOf(after)).every((each) => known.includes(each))) return;
      warned++;
      expect(forth.lost).not.toEqual([]);
    }),
    SETTINGS,
  );
  expect(warned).toBeGreaterThan(0);
});
