import type { InputTest } from '../../../catalog/calls/call-need';
import { flatMap, remember, uniqueBy } from '../../../support/collections';
import { both, type Guard, guardKey, isPossible } from '../../../support/conditions/guard';
import { isObject, type Json, type JsonObject, own } from '../../../support/json';
import { alternativesOf, follow, type PathBranch } from '../../template/branches';
import { Texts } from '../../template/texts';
import { AT_RUN_TIME, jsonPathText, type KnownContext, plainText } from './run-time-text';

/** What stands at a path, if anything does. Text is flattened, and may hold `AT_RUN_TIME`. */
export interface Argument extends PathBranch<Json | undefined> {
  /** What holds it is chosen at run time or computed, so it may as well be left out. */
  isHidden?: boolean;
}

/** No name, ARN or key is this long, and no API has this many parameters. */
const MAX_LENGTH = 8192;
const MAX_PARAMETERS = 200;

const ALL_AT_RUN_TIME = { value: AT_RUN_TIME, isHidden: true };

const stepsByPath = new Map<string, string[]>();
const stepsOf = (path: string) => remember(stepsByPath, path, () => path.split(/[./]/).filter(Boolean));

export const isAtRunTime = (value: Json | undefined): boolean =>
  typeof value === 'string' && value.includes(AT_RUN_TIME);

/** The input of one call, in a plain tree. */
export class CallInput {
  /** `key` is where the `block` holds the input. Without one, the call gets whatever its state gets. */
  constructor(
    private readonly block: PathBranch,
    private readonly key: string | undefined,
    private readonly texts: Texts,
    private readonly context: KnownContext = new Map(),
  ) {}

  /** Whether nothing at all is known of it. */
  get isOpen(): boolean {
    return this.roots(this.block.guard).every(({ value }) => typeof value === 'string');
  }

  /** `paths` are as in `CallNeed`. Of alternatives, those count that are given. */
  find(paths: string, guard: Guard): Argument[] {
    if (!paths.includes('|')) return this.at(paths, guard);

    const found = paths.split('|').map((path) => this.at(path, guard));
    const given = found.filter((each) => each.some(({ value }) => value !== undefined));
    return given.length > 0 ? flatMap(given, (each) => each) : (found[0] ?? []);
  }

  /** The names of its parameters, or of those in the map at a path. */
  names(path = ''): string[] {
    const maps = this.at(path, this.block.guard).map(({ value }) => (isObject(value) ? value : {}));
    const names = new Set(flatMap(maps, Object.keys).map((key) => key.replace(/\.\$$/, '')));
    return [...names].filter((name) => /^\w{1,100}$/.test(name)).slice(0, MAX_PARAMETERS);
  }

  /** The guards under which the input passes all the tests. */
  passing(tests: Record<string, InputTest>, guard: Guard): Guard[] {
    let guards = [guard];
    for (const [path, test] of Object.entries(tests)) {
      const passed = flatMap(guards, (each) => this.find(path, each)).filter((found) => this.passes(found, test));
      guards = uniqueBy(
        passed.map((found) => found.guard),
        guardKey,
      );
    }
    return guards;
  }

  private passes({ value, isHidden }: Argument, test: InputTest): boolean {
    const isAbsent = value === undefined || !!isHidden;
    const shown = this.texts.preview(typeof value === 'object' ? 'map' : String(value));
    const isKnown = !isAbsent && shown !== '' && !isAtRunTime(value);

    if (test === 'absent' || test === 'given') return isAbsent === (test === 'absent');
    if (test === 'known' || test === 'unknown') return isKnown === (test === 'known');
    if ('surely' in test) return test.surely.test(shown);

    const isUnseen = shown.startsWith(AT_RUN_TIME) || Texts.startsUnknown(shown);
    return !isAbsent && (isUnseen || test.test(shown));
  }

  private roots(guard: Guard): Argument[] {
    const block = { ...this.block, guard: both(this.block.guard, guard) };
    if (!isPossible(block.guard)) return [];
    return this.key === undefined ? [{ ...block, value: AT_RUN_TIME }] : this.children(block, this.key);
  }

  private at(path: string, guard: Guard): Argument[] {
    const roots = path.startsWith('/') ? [{ ...this.block, guard }] : this.roots(guard);
    return flatMap(roots, (root) => follow(root, stepsOf(path), (parent, step) => this.children(parent, step)));
  }

  private children(parent: Argument, step: string): Argument[] {
    const { value, guard, path } = parent;
    if (step === '*' && typeof value === 'string' && !isAtRunTime(value) && !this.isList(value)) return [parent];
    if (typeof value === 'string' && (isAtRunTime(value) || Texts.startsUnknown(value))) {
      return [{ guard, path, ...ALL_AT_RUN_TIME }];
    }
    if (step === '*' && Array.isArray(value)) {
      const items = flatMap(value.entries(), ([index, item]) => this.read(item, parent, index));
      return items.filter((item) => item.value !== undefined);
    }
    if (step === '*') return [parent];
    if (!isObject(value)) return [{ value: undefined, guard, path }];
    if (step === '~') return Object.keys(value).map((key) => ({ value: key.replace(/\.\$$/, ''), guard, path }));

    const key = keyIn(value, step);
    if (key !== undefined) return this.read(value[key] as Json, parent, key);
    return [
      Object.keys(value).some(isAtRunTime) ? { guard, path, ...ALL_AT_RUN_TIME } : { value: undefined, guard, path },
    ];
  }

  /** Whether CloudFormation gives a list for it, whose items cannot go into a policy one by one. */
  private isList(text: string): boolean {
    if (!Texts.startsUnknown(text)) return false;
    return (
      own(this.texts.expression(text), 'Fn::Split') !== undefined ||
      /^[^\s,]+(,\s?[^\s,]+)+$/.test(this.texts.preview(text))
    );
  }

  private read(value: Json, { guard, path }: Argument, key: string | number): Argument[] {
    const knownPartOf = String(key).endsWith('.$') ? jsonPathText : plainText;
    const textOf = (text: string) => (text.length > MAX_LENGTH ? AT_RUN_TIME : knownPartOf(text, this.context));
    return alternativesOf({ value, guard, path: [...path, key] }).map((branch) =>
      typeof branch.value === 'string' ? { ...branch, value: textOf(branch.value) } : branch,
    );
  }
}

/** Step Functions and Scheduler do not agree with the SDKs on capitals: `StreamArn`, `StreamARN`. */
function keyIn(object: JsonObject, name: string): string | undefined {
  if (Object.hasOwn(object, name)) return name;
  const lower = name.toLowerCase();
  return Object.keys(object).find((key) => key.toLowerCase().replace(/\.\$$/, '') === lower);
}
