import type { Diagnostic } from '../../support/diagnostics/diagnostic';
import { Reporter } from '../../support/diagnostics/reporter';
import type { Path } from '../../support/json';
import { BUILT_IN } from '../built-in';
import { baseType, Catalog, isServicePair } from '../catalog';
import { destinationKindOf, knowsArn } from '../derived/derived-kinds';
import type { Kind, Pair } from '../types';
import type { Reach, UseSpec } from '../use-spec';
import { addKinds } from './add-kinds';
import { addPairs } from './add-pairs';
import { checkPatterns, checkSchema } from './check-schema';
import type { CustomKind, CustomProfiles } from './document';
import { firstKind } from './first-release';
import { PROFILES_SCHEMA } from './schema';

export interface LoadedCatalog {
  /** Missing where there are diagnostics: a document counts whole or not at all. */
  catalog?: Catalog;
  /** Their paths lead into the document. */
  diagnostics: Diagnostic[];
}

/** The built-in catalog with what a custom-profiles document adds. */
export function extendCatalog(document: unknown): LoadedCatalog {
  const reporter = new Reporter();
  const { diagnostics } = reporter;
  checkSchema(document, PROFILES_SCHEMA, [], reporter);
  if (reporter.hasErrors) return { diagnostics };
  checkPatterns(document, [], reporter);
  const custom = structuredClone(document) as CustomProfiles;
  const kinds = addKinds(BUILT_IN, custom.kinds ?? [], reporter);
  const pairs = addPairs(BUILT_IN, kinds, custom, reporter);
  const catalog = new Catalog([{ kinds: withUsesSetAside(kinds, pairs, custom.kinds ?? [], BUILT_IN), pairs }]);
  checkUses(custom.kinds ?? [], catalog, reporter);
  return reporter.hasErrors ? { diagnostics } : { catalog, diagnostics };
}

type Mistake = [message: string, fix: string];

/** A use that could never be granted would leave a resource without its access in silence. */
function checkUses(entries: CustomKind[], catalog: Catalog, reporter: Reporter): void {
  for (const [index, { type, uses = [] }] of entries.entries()) {
    const kind = catalog.kindOf(type) as Kind;
    const refuse = (keys: Path, mistake: Mistake) =>
      reporter.report('invalid-profiles', { path: ['kinds', index, 'uses', ...keys] }, ...mistake);

    for (const [place, { role, reaches }] of uses.entries()) {
      if (role !== undefined && !kind.roles?.some(({ path }) => path === role)) {
        refuse([place, 'role'], [`${type} has no role at ${role}.`, `Add {path: ${role}} under its roles.`]);
      }
      for (const [position, reach] of reaches.entries()) {
        const mistake = mistakeIn(reach, kind, catalog, reporter);
        if (mistake) refuse([place, 'reaches', position], mistake);
      }
    }
  }
}

function mistakeIn({ type = '', access, pushes }: Reach, actor: Kind, catalog: Catalog, reporter: Reporter) {
  const mistake = (...texts: Mistake) => texts;
  const target = destinationKindOf(type, catalog);
  if (!target || !knowsArn(target)) {
    const fix = `${reporter.didYouMean(type, catalog.types())}Add it under kinds, with arn or returns.`;
    return mistake(`Nothing says how to get the ARN of ${type}.`, fix);
  }

  if (!access && !pushes) return mistake('It gives no access.', 'Add access with its statements, or pushes: true.');
  if (access && !catalog.holdsRole(actor))
    return mistake(`${actor.type} has no role to get this access.`, 'Add roles.');
  if (pushes && !catalog.profilesOf(actor, target).service) {
    return mistake(`No pair says how ${actor.type} pushes to ${type}.`, 'Add one under pairs, with its service.');
  }
  return undefined;
}

/**
 * The kinds, without the bearing that a later built-in use would have on the document's own pair or role holder. Its
 * connectors keep their role, their grant and their order, and inference still reads the use.
 */
function withUsesSetAside(kinds: Kind[], pairs: Pair[], entries: CustomKind[], builtIn: Catalog): Kind[] {
  const ownPushes = pairs.filter((pair) => isServicePair(pair) && !builtIn.pairs.includes(pair));

  return kinds.map((kind) => {
    const later = firstKind(kind.type)?.fields.includes('check') ? undefined : builtIn.kindOf(kind.type)?.uses;
    if (!later) return kind;

    const isOwnHolder = !firstKind(kind.type) && entries.some(({ type, roles }) => type === kind.type && roles);
    const isForOwnRole = ({ role }: UseSpec) =>
      isOwnHolder && !kind.roles?.some(({ path, onlyForUses }) => path === role && onlyForUses);
    const isForOwnPush = ({ actor, reaches }: UseSpec) =>
      ownPushes.some(
        ({ source, destination }) =>
          source === (actor?.type ?? baseType(kind)) && reaches.some(({ type }) => type === destination),
      );

    const uses = kind.uses?.map((use) => {
      const givesWay = 'at' in use && later.includes(use) && (isForOwnRole(use) || isForOwnPush(use));
      return givesWay ? { ...use, inferredOnly: true } : use;
    });
    return { ...kind, uses };
  });
}
