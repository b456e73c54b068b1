import type { Path } from '../../support/json';
import type { NewConnector } from '../edit/connector-edits';
import type { Right } from '../iam/rights';

/** One piece of hand-written IAM that stays or goes whole: a statement, a named policy, a permission or a role's trust. */
export interface Part {
  path: Path;
  /** For people: `inline policy orders of Reader`. */
  label: string;
  /** The same after other parts have been taken out. */
  key: string;
  kind: 'role' | 'access of a role' | 'resource policy';
  /** What it allows. */
  rights: Right[];
  proposal: RewritesOrReason;
}

/** The ways to replace a part, the best first, or why there is none, as a clause. */
export type RewritesOrReason = Rewrite[] | string;

export interface Rewrite {
  /** What is taken out of the template. */
  removes: Path[];
  connectors: NewConnector[];
  /** It may give up some of the part's rights. */
  narrows?: boolean;
  /** What must be left of them all the same. */
  keeps?: Right[];
}
