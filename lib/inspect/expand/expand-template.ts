import type { DeploymentValues } from '../../read/template/environment';
import { findReferencedNames } from '../../read/template/measure';
import { groupBy } from '../../support/collections';
import type { Diagnostic } from '../../support/diagnostics/diagnostic';
import type { Json, JsonObject, Path } from '../../support/json';
import { asObject, isObject, own } from '../../support/json';
import type { UnexpandedLoop } from './expand-loops';
import { expandLoops, isLoop } from './expand-loops';
import { KnownValues } from './known-values';
import { mapChildren } from './map-children';
import type { Moves, WrittenAt } from './moves';
import type { UnreadInclude } from './read-includes';
import { readIncludes } from './read-includes';
import { resolveFunctions } from './resolve-functions';

/** A diagnostic about what was written, which may be in an included file. */
export type PlacedDiagnostic = Diagnostic & Pick<WrittenAt, 'document'>;

export interface ExpandedTemplate {
  template: Json;
  unreadIncludes: UnreadInclude[];
  unexpandedLoops: UnexpandedLoop[];
  diagnostics: PlacedDiagnostic[];
  /** Where a part of the expanded template was written. */
  sourceOf(path: Path): WrittenAt;
  /** The macro's output, with what need not stay expanded as it was written. */
  restore(output: JsonObject): JsonObject;
}

export interface ExpansionInput extends DeploymentValues {
  snippetAt(location: string): Json | undefined;
  /** Whether `AWS::LanguageExtensions` runs before the macro. */
  extendsLanguage(template: JsonObject): boolean;
}

export const unexpanded = (template: Json): ExpandedTemplate => ({
  template,
  unreadIncludes: [],
  unexpandedLoops: [],
  diagnostics: [],
  sourceOf: (path) => ({ path }),
  restore: (output) => output,
});

/** Does what CloudFormation does to a template before the macro sees it. May throw `LimitExceeded`. */
export function expandTemplate(template: Json, input: ExpansionInput): ExpandedTemplate {
  if (!isObject(template)) return unexpanded(template);
  findReferencedNames(template);

  const included = readIncludes(template, input.snippetAt, new KnownValues(template, input));
  if (included.template !== template) findReferencedNames(included.template);
  const inFiles = (path: Path) => included.moves.sourceOf(included.template, path);
  const placed = (each: Diagnostic) => ({ ...each, ...inFiles(each.path) });
  const afterIncludes: ExpandedTemplate = {
    ...unexpanded(included.template),
    unreadIncludes: included.unread,
    diagnostics: included.diagnostics.map(placed),
    sourceOf: inFiles,
    restore: (output) => asObject(asWritten(output, included.template, template)),
  };
  if (!input.extendsLanguage(included.template)) return afterIncludes;

  const looped = expandLoops(included.template, new KnownValues(included.template, input));
  const resolved = resolveFunctions(looped.template, new KnownValues(looped.template, input));
  return {
    ...afterIncludes,
    template: resolved,
    unexpandedLoops: looped.unexpanded.map((loop) => ({ ...loop, ...inFiles(loop.path) })),
    diagnostics: [...afterIncludes.diagnostics, ...looped.diagnostics.map(placed)],
    sourceOf: (path) => inFiles(looped.moves.sourceOf(looped.template, path).path),
    restore(output) {
      const withFunctions = asObject(asWritten(output, resolved, looped.template));
      const withLoops = withOpenLoops(withFunctions, looped.template, included.template, looped.moves);
      return afterIncludes.restore(asObject(asWritten(withLoops, looped.template, included.template)));
    },
  };
}

/** Undoes an expansion wherever the macro changed nothing, so that the output still follows its files and parameters. */
function asWritten(output: Json, expanded: Json | undefined, written: Json | undefined): Json {
  if (written === undefined || expanded === written) return output;
  if (output === expanded) return written;
  if (!isObject(output)) return output;
  return mapChildren(output, (item, key) => asWritten(item, own(expanded, `${key}`), own(written, `${key}`)));
}

/** Puts back a loop over a parameter whose resources the macro left alone: written out, it would ignore the parameter. */
function withOpenLoops(output: JsonObject, expanded: JsonObject, written: JsonObject, moves: Moves): JsonObject {
  const [resources, made] = [asObject(output.Resources), asObject(expanded.Resources)];
  const idsByKey = groupBy(Object.keys(made), (id) => moves.sourceOf(expanded, ['Resources', id]).path[1]);
  const loops = Object.entries(asObject(written.Resources)).filter(
    ([key, loop]) =>
      isLoop(key) && isOpen(loop) && (idsByKey.get(key) ?? []).every((id) => own(resources, id) === own(made, id)),
  );
  if (loops.length === 0) return output;

  const replaced = new Set(loops.flatMap(([key]) => idsByKey.get(key) ?? []));
  const others = Object.entries(resources).filter(([id]) => !replaced.has(id));
  return { ...output, Resources: Object.fromEntries([...loops, ...others]) };
}

function isOpen(loop: Json): boolean {
  const [, collection, body] = Array.isArray(loop) ? loop : [];
  if (!Array.isArray(collection) || collection.some(isObject)) return true;
  return Object.entries(asObject(body)).some(([key, inner]) => isLoop(key) && isOpen(inner));
}
