import { flatMap } from '../../support/collections';
import type { Branch, PathBranch } from '../template/branches';
import { branchesAt, outcomesAt, rootBranch } from '../template/catalog-paths';
import { type CallSite, under } from './calls/call-uses';
import { BrokenText, parseJsonText } from './calls/json-text';
import { AT_RUN_TIME } from './calls/run-time-text';
import { sdkCallUses } from './calls/sdk-calls';
import type { Use, UseContext, UseReader } from './use';

const UNIVERSAL = ':::aws-sdk:';

/** The uses of a schedule whose target is a call through the SDK, with its parameters as JSON in `Input`. */
export const readUniversalTarget: UseReader = (resource, context) => {
  const { texts } = context;
  const root = rootBranch(resource.properties);

  return flatMap(branchesAt(root, 'Target.Arn', texts), ({ value, guard, path }) => {
    const [, name] = texts.preview(texts.flatten(value)).split(UNIVERSAL);
    if (name === undefined) return [];

    const site: CallSite = { resource, label: 'Target.Arn', path, guard, isInText: true };
    const inputs = outcomesAt({ ...root, guard }, 'Target.Input', texts);
    return flatMap(inputs, (input) => usesOf(name, { ...input, value: input.value ?? '{}' }, site, context));
  });
};

function usesOf(
  name: string,
  written: PathBranch,
  site: CallSite,
  context: Pick<UseContext, 'catalog' | 'locator' | 'texts'>,
): Use[] {
  return flatMap(parse(written, context), ({ value, guard }) => {
    const uses = sdkCallUses(under(site, guard), name, value ?? AT_RUN_TIME, context);
    if (value) return uses;
    const cause = 'its Input is no JSON that can be read before the stack is deployed';
    return uses.map((use) => (use.unreadable ? { ...use, unreadable: { ...use.unreadable, cause } } : use));
  });
}

/** Input that cannot be read is null. A call that names no resource does without. */
function parse({ value, guard }: PathBranch, { texts }: Pick<UseContext, 'texts'>): Branch[] {
  try {
    return parseJsonText(value, guard, texts);
  } catch (error) {
    if (!(error instanceof BrokenText)) throw error;
    return [{ value: null, guard }];
  }
}
