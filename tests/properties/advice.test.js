import fc from 'fast-check';
import { checkAccess } from '../../lib/inspect/check/missing-access';
import { compareStacks } from '../../lib/inspect/diff/compare-stacks';
import { editedValue } from '../../lib/inspect/edit/edits';
import { inspectTemplate } from '../../lib/inspect/inspect-template';
import { follow } from '../support/missing-access';
import { templatesWithGaps } from './hand-written-templates';
import { SETTINGS, TIMEOUT } from './settings';

jest.setTimeout(TIMEOUT * 3);

const inspected = (template) => ({ ...inspectTemplate(template, {}), settings: {} });
const placeOf = ({ warning }) => `${warning.path.join('.')} ${warning.message}`;

/** AWS's guides list these beside an action that the warning names. */
const BESIDE = { 'logs:CreateLogGroup': 'logs:PutLogEvents', 'kms:Decrypt': 'kms:GenerateDataKey' };

/** Holds what `diff` shows as gained against the words of the warnings. */
function expectCalledFor({ principal, actions, resources, constraints, condition }, messages) {
  expect(messages).toContain(principal);
  for (const action of actions) expect(messages).toMatch(new RegExp(`${action}|${BESIDE[action] ?? action}`));
  for (const resource of resources) {
    const [, id, keys] = /^\$\{(\w+)(?:\.Arn)?\}(.*)$/.exec(resource) ?? [];
    expect(messages).toContain(id ?? resource.replace(/^.*:log-group:|:\*$/g, ''));
    if (keys) expect(messages.includes('cloudfront') ? messages : '/in/list.json').toContain(keys);
  }

  const isToService = principal.endsWith('.amazonaws.com');
  // EventBridge names no source when it uses the key of a topic.
  const hasNoSource =
    actions[0] === 'sts:AssumeRole' ||
    (actions[0].startsWith('kms:') && /Rule needs .*key of the topic/.test(messages));
  if (isToService && !hasNoSource) expect(constraints.join()).toMatch(/aws:Source(Arn|Account)/);
  if (!isToService && actions[0].startsWith('kms:')) expect(constraints.join()).toContain('kms:ViaService');
  if (messages.split(/(?<=\.) /).every((each) => each.startsWith('Under the condition A'))) expect(condition).toBe('A');
}

test('following a fix closes its gap, and does nothing else', () => {
  let followed = 0;
  const property = fc.property(templatesWithGaps, (template) => {
    const before = inspected(template);
    expect(before.diagnostics).toEqual([]);
    const { advice } = checkAccess(before);

    for (const { warning, edits } of advice.filter(({ edits }) => edits.length > 0)) {
      const edited = structuredClone(template);
      follow(warning.fix, edited);
      expect(edited).toEqual(editedValue(template, edits));
      followed++;

      const after = inspected(edited);
      expect(after.diagnostics).toEqual([]);
      const served = advice.filter((each) => each.warning.fix === warning.fix);
      const left = checkAccess(after).advice;
      expect(left.map(placeOf).filter((each) => served.map(placeOf).includes(each))).toEqual([]);
      const paths = advice.map((each) => each.warning.path.join('.'));
      expect(left.filter((each) => !paths.includes(each.warning.path.join('.')))).toEqual([]);

      const { gained, lost, cleared, uncompared, denialsRemoved } = compareStacks(before, after);
      expect({ lost, cleared, uncompared, denialsRemoved }).toEqual({
        lost: [],
        cleared: [],
        uncompared: [],
        denialsRemoved: [],
      });
      for (const each of gained) expectCalledFor(each, served.map(({ warning }) => warning.message).join(' '));
    }
  });
  fc.assert(property, SETTINGS);
  expect(followed).toBeGreaterThan(SETTINGS.numRuns / 2);
});
