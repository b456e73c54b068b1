import type { Context } from '../../read/context';
import type { Resource } from '../../read/template/stack';
import { DependencyGraph, forEachDependency } from '../../resolve/dependency-graph';
import type { NonEmpty } from '../../support/collections';
import { append, remember } from '../../support/collections';

/** What CloudFormation creates before what, in a template that holds no connector. */
export class CreationOrder {
  readonly resources: Resource[];
  /** Names that the template refers to and does not declare. */
  readonly unknown = new Set<string>();
  private readonly graph: DependencyGraph;
  private readonly earlier = new Map<string, Set<string>>();

  constructor({ stack, environment }: Pick<Context, 'stack' | 'environment'>) {
    this.resources = stack.resources();

    const dependencies = new Map<string, NonEmpty<string>>();
    for (const { id } of this.resources) {
      forEachDependency(id, stack, (name) => {
        const found = stack.referredTo(name);
        if (found) append(dependencies, id, found.id);
        else if (!environment.isParameter(name)) this.unknown.add(name);
      });
    }
    this.graph = new DependencyGraph((id) => [...(dependencies.get(id) ?? [])]);
  }

  /** All that exists by the time this resource is created. It is among them itself if it is on a cycle. */
  before(id: string): ReadonlySet<string> {
    return remember(this.earlier, id, () => this.graph.earlierThan(id));
  }
}
