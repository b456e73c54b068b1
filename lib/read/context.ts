import type { Catalog } from '../catalog/catalog';
import type { Conditions } from '../support/conditions/conditions';
import { Reporter } from '../support/diagnostics/reporter';
import type { Documents } from './documents/documents';
import type { Locator } from './identity/locator';
import type { Environment } from './template/environment';
import type { Fragment } from './template/fragment';
import type { Options } from './template/options';
import type { Stack } from './template/stack';
import type { Texts } from './template/texts';
import type { UseIndex } from './uses/use-index';

/** What every stage may consult. One transform has one. */
export interface Context {
  fragment: Fragment;
  options: Required<Options>;
  catalog: Catalog;
  stack: Stack;
  environment: Environment;
  texts: Texts;
  locator: Locator;
  documents: Documents;
  uses: UseIndex;
  conditions: Conditions;
  reporter: Reporter;
  /** The logical IDs and parameters that the template refers to, `DependsOn` aside. */
  referenced: ReadonlySet<string>;
}

/** The context with a reporter of its own, which nobody reads. */
export function quietContext(context: Context): Context {
  return { ...context, reporter: new Reporter() };
}
