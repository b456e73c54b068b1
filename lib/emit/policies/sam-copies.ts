import type { Context } from '../../read/context';
import { isInferred, type ServiceGrant } from '../../resolve/grants/grant';
import { flatMap } from '../../support/collections';
import type { CoveredTarget, TargetPolicy } from './policy';

export interface SamCopy {
  grant: ServiceGrant;
  target: CoveredTarget;
}

/** The resources that SAM would have deployed for a policy's grants, where `KeepSamLogicalIds` asks for them. */
export function samCopies(policy: TargetPolicy, { options }: Pick<Context, 'options'>): SamCopy[] {
  if (!options.KeepSamLogicalIds) return [];
  return flatMap(policy.targets, (target) =>
    target.grants.filter((grant) => grant.pair.inSam && !isInferred(grant)).map((grant) => ({ grant, target })),
  );
}
