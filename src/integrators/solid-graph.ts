import type { HostMesh } from '../fv/host-mesh.ts';
import type { Graph } from '../linear/pattern.ts';
import { CELL_MASK } from '../linear/pattern.ts';

/** The graph for the multigrid, in which no aggregate may hold both solid and fluid. */
export function graphAroundSolids({ graph, topology }: HostMesh, flags: Float64Array): Graph {
  const { starts, items } = graph;
  const [conductances, areas] = [graph.conductances.slice(), graph.areas.slice()];
  topology.caseCells.forEach((cell, row) => {
    for (let link = starts[row]; link < starts[row + 1]; link++) {
      if (flags[cell] === flags[topology.caseCells[items[link] & CELL_MASK]]) continue;
      conductances[link] = 0;
      areas.fill(0, 3 * link, 3 * link + 3);
    }
  });
  return { ...graph, conductances, areas };
}
