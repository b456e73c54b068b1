import type { Context } from '../read/context';
import { guardHolds } from '../read/template/evaluate-condition';
import { ownInfer } from '../read/template/options';
import type { Resource } from '../read/template/stack';
import type { Guard } from '../support/conditions/guard';

/**
 * Records what the macro adds beyond the written connectors: a role that is left out, or the rest of what a use needs.
 * The first release added neither, so a template may deploy without them, and is then not to be refused on their account.
 */
export class Additions {
  private readonly made: { resource: Resource; neededWhen: Guard | undefined }[] = [];

  /** Nothing is added for the resources whose logical IDs are `withheld`. */
  constructor(readonly withheld: readonly string[] = []) {}

  isWithheld({ id }: Resource): boolean {
    return this.withheld.includes(id);
  }

  /** `neededWhen` says when the stack cannot deploy without it: a function needs a role, and a task definition does not. */
  record(resource: Resource, neededWhen?: Guard): void {
    this.made.push({ resource, neededWhen });
  }

  /** The logical IDs of the resources that got something, if the template neither asks for any of it nor needs any. */
  unasked(context: Pick<Context, 'fragment' | 'options' | 'stack' | 'texts'>): string[] {
    const { Infer, IamPath, PermissionsBoundary } = context.options;
    const isAskedFor =
      Infer || !!IamPath || !!PermissionsBoundary || context.stack.resources().some((each) => ownInfer(each));
    if (isAskedFor || this.made.some(({ neededWhen }) => neededWhen && guardHolds(neededWhen, context))) return [];
    return [...new Set(this.made.map(({ resource }) => resource.id))];
  }
}
