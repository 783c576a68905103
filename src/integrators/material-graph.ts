import type { HostMesh } from '../fv/host-mesh.ts';
import type { Graph } from '../linear/pattern.ts';
import { CELL_MASK } from '../linear/pattern.ts';
import type { FlowDefinition } from '../physics/flow/definition.ts';

/**
 * The graph for the multigrid. The error is not smooth where a solid or a porous zone begins,
 * so no aggregate may reach across there.
 */
export function graphByMaterial({ graph, topology }: HostMesh, problem: FlowDefinition): Graph {
  const materials = materialsOf(problem, topology.cellCount);
  if (!materials) return graph;
  const { starts, items } = graph;
  const [conductances, areas] = [graph.conductances.slice(), graph.areas.slice()];
  topology.caseCells.forEach((cell, row) => {
    for (let link = starts[row]; link < starts[row + 1]; link++) {
      if (materials[cell] === materials[topology.caseCells[items[link] & CELL_MASK]]) continue;
      conductances[link] = 0;
      areas.fill(0, 3 * link, 3 * link + 3);
    }
  });
  return { ...graph, conductances, areas };
}

/** A number for each cell's material. Undefined if all is open fluid. */
function materialsOf(
  { solid, sources, initial }: FlowDefinition,
  cellCount: number,
): Int32Array | undefined {
  const porous = sources.flatMap((source) => {
    const { linear, quadratic } = source.at(initial.time);
    return source.cells && (linear ?? quadratic) ? [source.cells] : [];
  });
  if (!solid && porous.length === 0) return undefined;
  const materials = new Int32Array(cellCount);
  porous.forEach((cells, zone) => cells.forEach((cell) => (materials[cell] = zone + 1)));
  solid?.forEach((flag, cell) => flag && (materials[cell] = -1));
  return materials;
}
