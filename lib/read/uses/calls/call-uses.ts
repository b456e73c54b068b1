import type { CallNeed, InputValue } from '../../../catalog/calls/call-need';
import type { Reach } from '../../../catalog/use-spec';
import { flatMap } from '../../../support/collections';
import { both, type Guard } from '../../../support/conditions/guard';
import { quote } from '../../../support/diagnostics/wording';
import type { Json, Path } from '../../../support/json';
import { LIMITS, tooManyGrants } from '../../../support/limits';
import { branchesAt, rootBranch } from '../../template/catalog-paths';
import { pieces } from '../../template/cut-text';
import { returnValue } from '../../template/intrinsics';
import type { Texts } from '../../template/texts';
import type { Named, Unreadable, Use, UseContext } from '../use';
import { type Argument, type CallInput, isAtRunTime } from './call-input';
import { AT_RUN_TIME } from './run-time-text';

/** Where a call is stated, and who makes it. */
export interface CallSite extends Pick<Use, 'resource' | 'label' | 'guard' | 'role' | 'atCreation'> {
  path: Path;
  /** Set where the call stands in text or in a file, so that the template has no place inside it. */
  isInText: boolean;
}

/** One call to an AWS API. */
export interface Call {
  site: CallSite;
  input: CallInput;
  needs: CallNeed[];
}

export function unreadableUse({ isInText: _, ...site }: CallSite, unreadable: Unreadable): Use {
  return { ...site, reaches: [], unreadable };
}

export const under = (site: CallSite, guard: Guard): CallSite => ({ ...site, guard });

/** For what no connector can stand in for. */
export const BY_HAND = 'No connector can stand in for it while inference is on.';

type Reads = Pick<UseContext, 'catalog' | 'locator' | 'texts'>;

/** A use for each target that a call names. */
export function callUses(call: Call, context: Reads): Use[] {
  const { site, input, needs } = call;
  return flatMap(needs, (need) =>
    flatMap(input.passing(need.when ?? {}, site.guard), (guard) => {
      if (need.refusal) return [unreadableUse(under(site, guard), { cause: need.refusal, actions: [], fix: BY_HAND })];

      const targets = need.at ? findTargets(need, need.at, input, guard, context) : [{ guard, path: site.path }];
      const completed = flatMap(targets, (target) => withValues(target, need, input, context));
      return completed.map((target) => useOf(target, need, call, context));
    }),
  );
}

/** One for each choice that lists and `Fn::If` leave among the variables. */
function withValues(target: CallTarget, need: CallNeed, input: CallInput, { texts }: Reads): CallTarget[] {
  let targets = [target];
  for (const [variable, spec] of Object.entries({ ...need.values, ...need.beside })) {
    targets = flatMap(targets, (each) => {
      if (each.cause) return [each];

      const choices = input.find(spec.at, each.guard);
      if (choices.length * targets.length > LIMITS.grants) throw tooManyGrants();
      return choices.map((found): CallTarget => {
        const read = patternValue(spec, parameterOf(spec.at), found, texts);
        const added = 'cause' in read ? read : { values: { ...each.values, [variable]: read.value } };
        return { ...each, guard: found.guard, ...added };
      });
    });
  }
  return targets;
}

function useOf(found: CallTarget, need: CallNeed, { site, input, needs }: Call, context: Reads): Use {
  const { guard, text, cause } = found;
  const { resource, label, role } = site;
  const path = site.isInText ? site.path : found.path;
  if (cause) return unreadableUse({ ...site, guard, path }, standIn(cause, need, needs, site));

  const values: Record<string, Json> = { ...need.constants, ...found.values };
  const beside: Record<string, Named> = {};
  for (const [name, { type }] of Object.entries(need.beside ?? {})) {
    beside[name] = { value: values[name] as Json, type, named: 'either' };
    delete values[name];
  }

  const target = text === undefined ? undefined : context.texts.expression(text);
  const isOpaque = text !== undefined && cannotBeLookedInto(text, context);
  if (isOpaque && need.nameInArn) {
    const [separator, index] = need.nameInArn;
    values.Name = pieces(target as Json, separator, index, index + 1);
  }

  const reaches = isOpaque ? need.reaches.filter(({ type }) => type === need.reaches[0]?.type) : need.reaches;
  const atCreation = need.isManagedRule ? 'checked' : site.atCreation;
  const call = { parameters: () => input.names(), isDerived: need.isDerived };
  return { resource, label, role, path, guard, target, reaches, values, beside, atCreation, call };
}

/** An import, say, or a parameter that has no value yet. */
function cannotBeLookedInto(text: string, { locator, texts }: Reads): boolean {
  const shown = texts.preview(text);
  return texts.startsOpen(shown) && !locator.resourceNamedBy(texts.leadingName(shown)?.name ?? '');
}

/** The connectors that can stand in for a need whose target is not known. */
export function standIn(cause: string, need: CallNeed, all: CallNeed[], { resource, role }: CallSite): Unreadable {
  const actions = actionsOf(need.reaches.slice(0, 1));
  const orActions = need.isOneOf
    ? all.filter((each) => each.isOneOf).map((each) => actionsOf(each.reaches))
    : undefined;

  const permissions = orActions
    ? `those of [${orActions.join(', ')}] that it needs`
    : `[${need.advised ?? actions.join(', ')}]`;
  const holder = role && 'value' in role ? 'the role that acts' : (resource.owner ?? resource).id;
  const fix = `Give ${holder} a connector to each target that it may reach, with ${permissions}.`;
  return { cause, actions, orActions, fix };
}

function actionsOf(reaches: Reach[]): string[] {
  const actions = flatMap(reaches, ({ access }) =>
    access?.passRoles === 'itself' ? ['iam:PassRole'] : flatMap(access?.statements ?? [], (each) => each.actions),
  );
  return [...new Set(actions)];
}

/** One target that a call names, or the `cause` for which it cannot be told. */
interface CallTarget {
  guard: Guard;
  path: Path;
  /** Flattened. */
  text?: string;
  values?: Record<string, Json>;
  cause?: string;
}

function findTargets(need: CallNeed, at: string, input: CallInput, guard: Guard, context: Reads): CallTarget[] {
  const name = parameterOf(at);

  return flatMap(input.find(at, guard), (found): CallTarget[] => {
    const { value = need.absent, guard, path } = found;
    if (need.through) return flatMap(through(need, found, context), (each) => inForm(each, need, name, context));

    // A call of which nothing is known is reported for what it is sure to need.
    const isLeftOut = value === undefined || (found.isHidden && input.isOpen && !need.isOneOf);
    if (need.isOptional && isLeftOut) return [];
    if (typeof value !== 'string') return [{ guard, path, cause: whyUnreadable(name, value) }];
    return inForm({ guard, path, text: value }, need, name, context);
  });
}

/** `EventBusName` for `Entries.*.EventBusName`. */
const parameterOf = (at: string): string => /(\w+)[.*~]*(\||$)/.exec(at)?.[1] ?? at;

function inForm(target: CallTarget, { form, unlessMatching }: CallNeed, name: string, { texts }: Reads): CallTarget[] {
  const { guard, path, text = '' } = target;
  if (unlessMatching?.test(texts.preview(text))) return [];

  const groups = form ? form.exec(text)?.groups : { Target: text };
  const { Target = '', ...others } = groups ?? {};
  const unreadable = groups ? Target : text;
  const isLocated = !isAtRunTime(others.Region) && !isAtRunTime(others.Account);
  const cause = whyUnreadable(name, isLocated ? unreadable : text);
  if (cause) return [{ guard, path, cause }];
  if (!groups) return [{ guard, path, cause: `its ${name}, ${quote(texts.inWords(text))}, does not show the target` }];

  const values = Object.entries(others).map(([variable, each]) => [variable, patternText(each, texts)]);
  return [{ guard, path, text: Target, values: { ...target.values, ...Object.fromEntries(values) } }];
}

/** What a resource of the stack has in a property or attribute. One from outside shows nothing. */
function through(need: CallNeed, { value, guard, path }: Argument, { catalog, locator, texts }: Reads): CallTarget[] {
  if (!need.through || typeof value !== 'string' || isAtRunTime(value)) return [];

  const { type, property, attribute } = need.through;
  const Named = texts.expression(value);
  const { resource } = locator.locate(Named, catalog.kindOf(type));
  if (resource?.type !== type) return [];

  const exists = both(guard, resource.guard);
  if (attribute) return [{ guard: exists, path, text: texts.flatten(returnValue(resource.id, attribute)) }];
  const branches = branchesAt({ ...rootBranch(resource.properties), guard: exists }, property ?? '', texts);
  return branches.map((branch) => ({
    guard: branch.guard,
    path,
    text: texts.flatten(branch.value),
    values: { Named },
  }));
}

const RUN_TIME_PARTS = new RegExp(`${AT_RUN_TIME}+`, 'g');

/** Why this value of the parameter names no one resource, if it does not. */
function whyUnreadable(name: string, value: Json | undefined): string | undefined {
  if (value === undefined || value === '') return `it has no ${name}`;
  if (typeof value !== 'string') return `its ${name} is ${quote(value)}, and not text`;
  if (isAtRunTime(value)) return `its ${name} is chosen at run time`;

  const variable = /\$\{[^}]{0,100}\}/.exec(value)?.[0];
  if (variable && !value.includes('{{resolve:'))
    return `its ${name} holds ${variable}, for which there is no substitution`;
  return /[*?]/.test(value) ? `its ${name} holds a wildcard` : undefined;
}

/** Text for a policy, with `*` for what is chosen at run time. IAM takes `${*}` for a star that is no wildcard. */
function patternText(text: string, texts: Texts): Json {
  const escaped = text.includes('{{resolve:') ? text : text.replace(/[*?]|\$(?=\{)/g, (special) => `\${${special}}`);
  return texts.expression(escaped.replace(RUN_TIME_PARTS, '*'));
}

/** What goes into a pattern for one value of the input. */
function patternValue(
  spec: InputValue,
  name: string,
  found: Argument,
  texts: Texts,
): { value: Json } | { cause: string } {
  const written = typeof found.value === 'number' ? String(found.value) : found.value;
  if (written === undefined && spec.absent !== undefined) return { value: spec.absent };

  const text = typeof written === 'string' && spec.without ? written.replace(spec.without, '') : written;
  if (spec.isPart && typeof text === 'string') return { value: patternText(text, texts) };

  const cause = whyUnreadable(name, text);
  return cause === undefined ? { value: texts.expression(text as string) } : { cause };
}
