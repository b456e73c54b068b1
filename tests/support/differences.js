import { compareStacks } from '../../lib/inspect/diff/compare-stacks';
import { inspectTemplate } from '../../lib/inspect/inspect-template';
import * as b from './builders';

const base = { ...b.WORKER, Orders: b.table(), Files: b.bucket(), News: b.topic(), Jobs: b.queue() };

/** The function Worker, its Role, a table, a bucket, a topic and a queue, with these resources beside or in their place. */
export const stack = (resources, sections) =>
  b.templateOf({ ...base, ...resources }, { Transform: 'ConnectorMacro', ...sections });

export function compare(before, after, settings = {}) {
  const [old, next] = [before, after].map((template) => ({ ...inspectTemplate(template, settings), settings }));
  return compareStacks(old, next);
}

export const SAME = { gained: [], lost: [], denialsAdded: [], denialsRemoved: [] };
export const NOTHING = { ...SAME, uncompared: [], cleared: [], lapses: [], hazards: [] };
