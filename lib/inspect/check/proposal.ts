import type { NonEmpty } from '../../support/collections';
import type { Edit } from '../edit/edits';
import type { Gap } from './requirements';

/** One way to close some gaps. It becomes a fix once the judge has passed it. */
export interface Proposal {
  form: 'connectors' | 'infer' | 'by-hand';
  gaps: NonEmpty<Gap>;
  edits: Edit[];
  /** The names of its connectors, or the resource that gets `Infer`. The macro's grants are traced back to these. */
  causes: string[];
  /** The resource whose own properties it changes, beyond any policy. */
  changes?: string;
}
