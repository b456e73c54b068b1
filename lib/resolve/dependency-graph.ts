import { forEachReference } from '../read/template/references';
import type { Stack } from '../read/template/stack';
import { compareNames } from '../support/collections';
import { asList } from '../support/json';

/** `waiter` is created after `on`. Both are logical IDs. */
export interface Edge {
  waiter: string;
  on: string;
  /** Of edges that cannot all be kept, those of lower rank are. */
  rank?: number;
}

interface Node {
  id: string;
  dependencies: Node[] | undefined;
  /** Edges on trial. */
  proposed: Node[] | undefined;
  /** The walk that last came by. The fields below are that walk's. */
  walk: number;
  index: number;
  low: number;
  component: number;
}

/** What is created before what. Nodes are read when first reached, and no walk recurses: chains can be thousands long. */
export class DependencyGraph {
  private readonly nodes = new Map<string, Node>();
  private walks = 0;

  constructor(private readonly readDependencies: (id: string) => string[]) {}

  /** Adds each edge that closes no cycle, and returns the others. */
  addUnlessCircular<Proposal extends Edge>(edges: Proposal[]): Proposal[] {
    const ends = edges.map((edge) => ({ edge, from: this.node(edge.waiter), to: this.node(edge.on) }));
    for (const { from, to } of ends) {
      if (from.proposed) from.proposed.push(to);
      else from.proposed = [to];
    }
    this.findComponents(ends.map(({ from }) => from));
    // Only an edge inside a strongly connected component can be on a cycle, and most are not.
    const contested: typeof ends = [];
    for (const end of ends) {
      end.from.proposed = undefined;
      if (end.from.component === end.to.component) contested.push(end);
      else this.dependenciesOf(end.from).push(end.to);
    }
    contested.sort(
      ({ edge: a }, { edge: b }) =>
        (a.rank ?? 0) - (b.rank ?? 0) || compareNames(a.waiter, b.waiter) || compareNames(a.on, b.on),
    );
    const refused: Proposal[] = [];
    for (const { edge, from, to } of contested) {
      if (
        this.search(
          [to],
          (node) => node === from,
          (node) => node.component === from.component,
        )
      )
        refused.push(edge);
      else this.dependenciesOf(from).push(to);
    }
    return refused;
  }

  /** Whether `id` is, or comes after, one of `others`. */
  reaches(id: string, others: ReadonlySet<string>): boolean {
    return this.search([this.node(id)], (node) => others.has(node.id));
  }

  /** All that exists by the time `id` is created. It is among them itself if it is on a cycle. */
  earlierThan(id: string): Set<string> {
    const found = new Set(this.dependenciesOf(this.node(id)));
    // A set's iterator also visits what is added on the way.
    for (const node of found) for (const next of this.dependenciesOf(node)) found.add(next);
    return new Set([...found].map((node) => node.id));
  }

  isOnCycle(id: string): boolean {
    const start = this.node(id);
    return this.search([...this.dependenciesOf(start)], (node) => node === start);
  }

  /** For each of `ids`, the most others of them on any chain below it. Two of one level never wait for each other. */
  levels(ids: ReadonlySet<string>): Map<string, number> {
    const walk = ++this.walks;
    const pending = [...ids].map((id) => ({ node: this.node(id), isOpen: false }));
    for (let top = pending.pop(); top; top = pending.pop()) {
      const { node } = top;
      if (top.isOpen) {
        for (const below of this.dependenciesOf(node))
          node.low = Math.max(node.low, below.low + Number(ids.has(below.id)));
      } else if (node.walk !== walk) {
        node.walk = walk;
        node.low = 0;
        pending.push({ node, isOpen: true });
        for (const below of this.dependenciesOf(node))
          if (below.walk !== walk) pending.push({ node: below, isOpen: false });
      }
    }
    return new Map([...ids].map((id) => [id, this.node(id).low]));
  }

  /** From now on `id` stands for all of `absorbed` too. */
  merge(id: string, absorbed: string[]): void {
    const survivor = this.node(id);
    for (const node of absorbed.map((each) => this.node(each))) {
      for (const dependency of this.dependenciesOf(node)) this.dependenciesOf(survivor).push(dependency);
      node.dependencies = [survivor];
    }
  }

  private node(id: string): Node {
    let node = this.nodes.get(id);
    if (!node) {
      node = { id, dependencies: undefined, proposed: undefined, walk: 0, index: 0, low: 0, component: 0 };
      this.nodes.set(id, node);
    }
    return node;
  }

  private dependenciesOf(node: Node): Node[] {
    node.dependencies ??= this.readDependencies(node.id).map((id) => this.node(id));
    return node.dependencies;
  }

  private search(pending: Node[], isGoal: (node: Node) => boolean, mayEnter?: (node: Node) => boolean): boolean {
    const walk = ++this.walks;
    if (pending.some(isGoal)) return true;
    for (let node = pending.pop(); node; node = pending.pop()) {
      for (const next of this.dependenciesOf(node)) {
        if (next.walk === walk || (mayEnter && !mayEnter(next))) continue;
        if (isGoal(next)) return true;
        next.walk = walk;
        pending.push(next);
      }
    }
    return false;
  }

  /** Tarjan's algorithm. */
  private findComponents(roots: Node[]): void {
    const walk = ++this.walks;
    const unassigned: Node[] = [];
    const frames: { node: Node; edges: Node[]; next: number }[] = [];
    let count = 0;
    const enter = (node: Node) => {
      node.walk = walk;
      node.index = node.low = ++count;
      node.component = 0;
      unassigned.push(node);
      const edges = node.proposed ? this.dependenciesOf(node).concat(node.proposed) : this.dependenciesOf(node);
      frames.push({ node, edges, next: 0 });
    };
    for (const root of roots) {
      if (root.walk !== walk) enter(root);
      for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
        const { node } = frame;
        const target = frame.edges[frame.next++];
        if (target) {
          if (target.walk !== walk) enter(target);
          else if (target.component === 0) node.low = Math.min(node.low, target.index);
          continue;
        }
        frames.pop();
        const caller = frames.at(-1)?.node;
        if (caller) caller.low = Math.min(caller.low, node.low);
        while (node.low === node.index && node.component === 0) (unassigned.pop() as Node).component = node.index;
      }
    }
  }
}

/** Visits each name that a resource refers to or waits for. `isPlanned` says which `DependsOn` to leave out. */
export function forEachDependency(
  id: string,
  stack: Stack,
  visit: (name: string) => void,
  isPlanned: (name: string) => boolean = () => false,
): void {
  const { properties, declaration } = stack.get(id) ?? {};
  forEachReference(properties, visit);
  forEachReference(declaration?.Metadata, visit);
  for (const name of asList(declaration?.DependsOn)) if (typeof name === 'string' && !isPlanned(name)) visit(name);
  for (const name of stack.samDependencies.get(id) ?? []) visit(name);
}
