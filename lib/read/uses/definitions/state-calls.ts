import { ACTIVITY, ASSUMES_ROLE, RUNS_ACTIVITY, RUNS_FUNCTION } from '../../../catalog/calls/application-tasks';
import type { CallNeed } from '../../../catalog/calls/call-need';
import { DISTRIBUTES, INTEGRATIONS, MAP_BLOCKS } from '../../../catalog/calls/integrations';
import { ROLE } from '../../../catalog/terms';
import { flatMap } from '../../../support/collections';
import { closestName } from '../../../support/diagnostics/closest-name';
import { quote } from '../../../support/diagnostics/wording';
import { type Json, own } from '../../../support/json';
import type { PathBranch } from '../../template/branches';
import { branchesAt } from '../../template/catalog-paths';
import { CallInput, isAtRunTime } from '../calls/call-input';
import { BY_HAND, type Call, type CallSite, under, unreadableUse } from '../calls/call-uses';
import type { KnownContext } from '../calls/run-time-text';
import { sdkNeeds } from '../calls/sdk-calls';
import type { Unreadable, Use, UseContext } from '../use';
import type { State } from './walk-states';

type Reads = Pick<UseContext, 'catalog' | 'locator' | 'texts'>;

/** `integration` is the `service:operation` that it calls, if any. */
export type TaskCall = Call & { integration?: string };

const INTEGRATION =
  /^arn:[^:]+:states:[^:]*:[^:]*:(?!activity:)(aws-sdk:)?([\w-]+:\w+)(\.sync(?::2)?|\.waitForTaskToken)?$/;

/** The calls that a state makes. One that cannot be told is a use that says why. */
export function stateCalls({ site, branch }: State, known: KnownContext, context: Reads): (TaskCall | Use)[] {
  const { texts } = context;
  const inputOf = (block: PathBranch) => {
    const key = ['Arguments', 'Parameters'].find((each) => own(block.value, each) !== undefined);
    return new CallInput(block, key, texts, known);
  };

  const { Resource, ItemProcessor, Iterator: iterator } = branch.value;
  if (Resource !== undefined) return taskCalls(site, inputOf(branch), context);
  if (ItemProcessor === undefined && iterator === undefined) return [];

  const input = inputOf(branch);
  const modes = { '/ItemProcessor.ProcessorConfig.Mode|/Iterator.ProcessorConfig.Mode': /^DISTRIBUTED$/ };
  // It names the machine, which therefore cannot wait for it.
  const distributing = input.passing(modes, site.guard).map((guard) => ({
    site: { ...site, guard, atCreation: undefined },
    input,
    needs: DISTRIBUTES,
  }));

  const reading = flatMap(Object.entries(MAP_BLOCKS), ([field, byResource]) =>
    flatMap(branchesAt(branch, field, texts), (block) =>
      branchesAt(block, 'Resource', texts).map(({ value, guard }) => {
        const name = INTEGRATION.exec(texts.preview(String(value)))?.[2] ?? '';
        const needs = Object.hasOwn(byResource, name) ? byResource[name] : undefined;
        if (needs) return { site: under(site, guard), input: inputOf(block), needs };
        return unreadableUse(under(site, guard), unknownResource(value, Object.keys(byResource), context));
      }),
    ),
  );
  return [...distributing, ...reading];
}

function taskCalls(site: CallSite, input: CallInput, context: Reads): (TaskCall | Use)[] {
  const assuming = input.passing({ '/Credentials': 'given' }, site.guard);
  const calls = flatMap(actingSites(site, input, context), (acting) =>
    input.find('/Resource', acting.guard).map(({ value, guard }) => {
      const { integration, needs } = needsOf(value, input, context);
      if ('cause' in needs) return unreadableUse(under(acting, guard), needs);

      // With another role, Step Functions polls.
      const needed = acting.role ? needs.filter(({ isManagedRule }) => !isManagedRule) : needs;
      return { site: under(acting, guard), input, needs: needed, integration };
    }),
  );
  return [...assuming.map((guard) => ({ site: under(site, guard), input, needs: ASSUMES_ROLE })), ...calls];
}

/** A task with `Credentials` acts with that role. What a role from outside may do is for its owner to say. */
function actingSites(site: CallSite, input: CallInput, { catalog, locator, texts }: Reads): CallSite[] {
  return flatMap(input.find('/Credentials.RoleArn', site.guard), ({ value, guard }) => {
    if (value === undefined) return [under(site, guard)];
    if (typeof value !== 'string' || isAtRunTime(value)) return [];

    const role = texts.expression(value);
    return locator.locate(role, catalog.kindOf(ROLE)).resource ? [{ ...site, guard, role: { value: role } }] : [];
  });
}

function needsOf(resource: Json | undefined, input: CallInput, context: Reads) {
  const { locator, texts } = context;
  const shown = typeof resource === 'string' ? texts.preview(resource) : '';
  const [, isSdk, integration, pattern] = INTEGRATION.exec(shown) ?? [];
  const withNeeds = (needs: CallNeed[] | Unreadable) => ({ integration, needs });

  if (integration === undefined) {
    if (/^arn:[^:]+:states:::/.test(shown)) return withNeeds(unknownResource(resource, INTEGRATIONS.keys(), context));
    const isActivity = shown !== '' && locator.locate(texts.expression(resource as string)).kind?.type === ACTIVITY;
    return withNeeds(isActivity ? RUNS_ACTIVITY : RUNS_FUNCTION);
  }

  const waits = !!pattern?.startsWith('.sync');
  const listed = isSdk ? undefined : INTEGRATIONS.get(integration);
  if (waits && (isSdk || (listed && !listed.sync))) {
    const fix = `Remove ${pattern} from its Resource.`;
    return withNeeds({
      cause: `${integration} cannot wait with ${pattern}`,
      actions: [],
      fix,
      code: 'invalid-definition',
    });
  }
  if (listed) return withNeeds(waits ? [...listed.always, ...(listed.sync ?? [])] : listed.always);
  if (!isSdk) return withNeeds(unknownResource(resource, INTEGRATIONS.keys(), context));

  return withNeeds(sdkNeeds(integration, input, context));
}

function unknownResource(resource: Json | undefined, known: Iterable<string>, { texts }: Reads): Unreadable {
  const shown = typeof resource === 'string' ? texts.inWords(resource) : resource;
  const nearest = closestName(/:::([^.]*)/.exec(String(shown))?.[1] ?? '', known);
  const fix = nearest ? `Did you mean ${nearest}?` : BY_HAND;
  return { cause: `its Resource, ${quote(shown)}, is no integration that is known`, actions: [], fix };
}
