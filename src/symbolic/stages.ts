import type { Store } from './memory.ts';
import { nodesOf } from './memory.ts';
import type { Loop, Node } from './node.ts';
import { isReduction } from './node.ts';

/** The work of one run through a loop. */
export interface Stage {
  readonly loop: Loop;
  /** How many runs must come before it, one after the other. */
  readonly depth: number;
  readonly reductions: Node[];
  readonly stores: Store[];
}

/** All sums over one loop share one run through it where they can. */
export function planStages(stores: readonly Store[]): Stage[] {
  const stages: Stage[] = [];
  const stageAt = (loop: Loop, depth: number): Stage => {
    const known = stages.find((stage) => stage.loop === loop && stage.depth === depth);
    return known ?? stages[stages.push({ loop, depth, reductions: [], stores: [] }) - 1];
  };
  const depths = new Map<Node, number>();
  const deepest = (nodes: readonly Node[]): number => Math.max(0, ...nodes.map(depthOf));
  function depthOf(node: Node): number {
    let depth = depths.get(node);
    if (depth === undefined) {
      depth = deepest(node.operands);
      if (isReduction(node)) stageAt(node.subject as Loop, depth++).reductions.push(node);
      depths.set(node, depth);
    }
    return depth;
  }
  for (const store of stores) {
    const depth = deepest(nodesOf(store));
    if (store.index.loop) stageAt(store.index.loop, depth).stores.push(store);
  }
  return stages.sort((a, b) => a.depth - b.depth || +a.loop.rare - +b.loop.rare);
}
