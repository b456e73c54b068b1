import { NESTING } from '../../catalog/iam/access-properties';
import { isModule } from '../../catalog/iam/unseen-access';
import type { Context } from '../../read/context';
import { forEachReference } from '../../read/template/references';
import type { Grant } from '../../resolve/grants/grant';
import { shorten } from '../../support/diagnostics/wording';
import { asObject, type Json, own } from '../../support/json';
import { transformsOf } from '../macro-call';
import { listed } from './describe-gaps';

const MAX_NAMED = 5;

const deploysOthers = (declaration: Json | undefined) => {
  const type = String(own(declaration, 'Type'));
  return Object.hasOwn(NESTING, type) || isModule(type);
};

/** A sentence that names the nested stacks, stack sets and modules, if there are any. */
export function unreadStacks(template: Json): string | undefined {
  const resources = asObject(own(template, 'Resources'));
  const ids = Object.keys(resources).filter((id) => deploysOthers(resources[id]));
  if (ids.length === 0) return undefined;

  const named = ids.length > MAX_NAMED ? [...ids.slice(0, MAX_NAMED), `${ids.length - MAX_NAMED} more`] : ids;
  return `The nested ${ids.length === 1 ? 'template' : 'templates'} of ${listed(named)} ${ids.length === 1 ? 'was' : 'were'} not read.`;
}

/** What may add policies anywhere: another macro, or an include or loop that was not read. */
export function whatMayHidePolicies(template: Json, macroName: string): string | undefined {
  const isForeignMacro = (name: Json | undefined) => name !== macroName && !String(name).startsWith('AWS::');
  const macros = transformsOf(template).filter(isForeignMacro);
  if (macros.length > 0)
    return typeof macros[0] === 'string' ? `the macro ${shorten(macros[0], 100)}` : 'another macro';

  const resources = asObject(own(template, 'Resources'));
  const declarations = Object.values(resources);
  const maps = [template, resources, ...declarations, ...declarations.map((each) => own(each, 'Properties'))];
  const key = maps.flatMap((map) => Object.keys(asObject(map))).find((each) => each.startsWith('Fn::'));
  return key && `an ${key.split('::', 2).join('::')} that was not expanded`;
}

/** A nested stack that is handed a role, or the target of a push, may write a policy for it. */
export function handedToNestedStacks({ fragment, stack }: Pick<Context, 'fragment' | 'stack'>) {
  const handed = new Set<string | undefined>();
  for (const declaration of Object.values(fragment.resources)) {
    if (!deploysOthers(declaration)) continue;
    forEachReference(own(declaration, 'Properties'), (name) => handed.add(stack.referredTo(name)?.id ?? name));
  }

  return (grant: Grant): boolean => handed.has((grant.to === 'role' ? grant.role : grant.target).resource?.id);
}
