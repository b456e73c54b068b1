import { BUILT_IN } from '../catalog/built-in';
import type { Catalog } from '../catalog/catalog';
import { Conditions } from '../support/conditions/conditions';
import type { Reporter } from '../support/diagnostics/reporter';
import type { Json } from '../support/json';
import type { Context } from './context';
import { Documents, type GivenDocuments } from './documents/documents';
import { Locator } from './identity/locator';
import { foreseeSam } from './sam/foresee';
import { type DeploymentValues, Environment } from './template/environment';
import type { Fragment } from './template/fragment';
import { readOptions } from './template/options';
import type { Stack } from './template/stack';
import { Texts } from './template/texts';
import { UseIndex } from './uses/use-index';

/** All that a compile is given beside the fragment. */
export interface Surroundings extends DeploymentValues {
  /** The transform's `Parameters`. */
  params?: Json;
  catalog?: Catalog;
  /** The files that an earlier compile needed. */
  documents?: GivenDocuments;
}

export function createContext(
  fragment: Fragment,
  stack: Stack,
  referenced: ReadonlySet<string>,
  surroundings: Surroundings,
  reporter: Reporter,
): Context {
  const { catalog = BUILT_IN, params, documents } = surroundings;
  const environment = new Environment(fragment.template, surroundings);
  const conditions = new Conditions();
  const texts = new Texts(environment);
  const { usesSam } = foreseeSam(stack, fragment.template.Globals, environment, conditions);

  const locator = new Locator(stack, catalog, texts);
  const forUses = { catalog, stack, texts, locator, documents: new Documents(texts, documents) };

  return {
    ...forUses,
    fragment,
    options: { KeepSamLogicalIds: usesSam, ...readOptions(fragment.template, params, reporter) },
    environment,
    uses: new UseIndex(forUses),
    conditions,
    reporter,
    referenced,
  };
}
