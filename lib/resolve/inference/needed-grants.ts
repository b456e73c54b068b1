import type { Context } from '../../read/context';
import { quietContext } from '../../read/context';
import { flatMap } from '../../support/collections';
import type { Grant } from '../grants/grant';
import { GrantBudget } from '../grants/grant-budget';
import { withKeyAccess } from '../keys/role-key-access';
import { grantsForNeed } from './grants-for-need';
import { NeedReader } from './need-reader';
import { principalsFor } from './principals';

/**
 * A grant for each use of the template that can be read, whether or not `Infer` is on and whatever is granted already.
 * Of what SAM grants itself, only the key is left. It reports nothing.
 */
export function neededGrants(compiled: Context): Grant[] {
  const context = quietContext(compiled);
  const budget = new GrantBudget();
  const reader = new NeedReader(context);

  const uses = flatMap(context.uses.resources(), (resource) => context.uses.statedBy(resource, true));
  const grants = flatMap(
    flatMap(uses, (use) => reader.needsOf(use)),
    (need) => {
      const needed = need.problem ?? grantsForNeed(need, principalsFor(need, context), budget, context);
      return 'cause' in needed ? [] : needed;
    },
  );

  return withKeyAccess(grants, budget, context).filter(
    (grant) => grant.to === 'service' || grant.statements.length > 0,
  );
}
