import type { Backend } from '../compute/backend.ts';
import { Records } from '../symbolic/memory.ts';
import type { Aggregation, Coarsening } from './coarsening/coarsening.ts';
import { pairwiseAggregation } from './coarsening/pairwise.ts';
import { linearParameters } from '../parameters.ts';
import type { Graph, Layout, Lists, Pattern, Rotations } from './pattern.ts';
import {
  CELL_MASK,
  groupMembers,
  interleave,
  linkSlots,
  transposedSlots,
  uploadPattern,
} from './pattern.ts';

export interface DeviceLists {
  readonly starts: Records;
  readonly items: Records;
}

/** A coarse level, and how it is made from the one above. */
export interface CoarseLevel {
  readonly pattern: Pattern;
  /** The coarse row of each fine row. */
  readonly aggregates: Records;
  /** The fine rows of each coarse row. */
  readonly members: DeviceLists;
  /** The fine slots that add up to each coarse slot. */
  readonly linkSources: DeviceLists;
  /** Of the faces behind each coarse slot, taken as one. */
  readonly squaredAreas: Records;
  /** For each coarse slot: the share of the summed diffusion that a rescaled operator leaves out. */
  readonly excessDiffusion: Records;
  /** For each coarse slot, that of the link back. */
  readonly transposed: Records;
}

/** The levels of a multigrid. They depend on the mesh alone, so every equation on it shares them. */
export interface Hierarchy {
  readonly levels: readonly CoarseLevel[];
  /** The row, so many levels down, that a row of the finest level lies in. */
  coarseRow(row: number, depth: number): number;
}

const { fewestRows, stalledShare } = linearParameters.hierarchy;

/** By default aggregates have about 2^dimensions rows. */
export function buildHierarchy(
  backend: Backend,
  finest: { graph: Graph; layout: Layout; rotations: Rotations },
  dimensions: number,
  coarsening: Coarsening = (graph) => pairwiseAggregation(graph, dimensions),
): Hierarchy {
  const indices = (data: Int32Array): Records => new Records(backend.upload(data), 1, true);
  const upload = ({ starts, items }: Lists): DeviceLists => ({
    starts: indices(starts),
    items: indices(items),
  });
  const exponent =
    linearParameters.coarseOperator.diffusionExponent[dimensions < 3 ? 'in2D' : 'in3D'];
  const levels: CoarseLevel[] = [];
  const rowMaps: Int32Array[] = [];
  let { graph, layout } = finest;
  while (layout.firsts.length > fewestRows) {
    const aggregation = coarsening(graph);
    const { graph: coarse, rowMap, linkMap } = aggregation;
    const coarseLayout = interleave(coarse.starts);
    const rowCount = coarseLayout.firsts.length;
    if (rowCount > stalledShare * rowMap.length) break;

    const fineSlots = linkSlots(graph, layout);
    const coarseSlots = linkSlots(coarse, coarseLayout);
    const slotMap = new Int32Array(layout.slots).fill(-1);
    for (let link = 0; link < linkMap.length; link++) {
      if (linkMap[link] >= 0) slotMap[fineSlots[link]] = coarseSlots[linkMap[link]];
    }
    const squaredAreas = new Float64Array(coarseLayout.slots);
    for (let i = 0; i < coarse.areas.length; i++) {
      squaredAreas[coarseSlots[(i / 3) | 0]] += coarse.areas[i] ** 2;
    }
    const excess = new Float64Array(coarseLayout.slots);
    conductanceRatios(graph, aggregation).forEach(
      (ratio, link) => (excess[coarseSlots[link]] = 1 - ratio ** exponent),
    );
    levels.push({
      pattern: uploadPattern(
        backend,
        { starts: coarse.starts, items: coarse.items.slice() },
        coarseLayout,
        finest.rotations,
      ),
      aggregates: indices(rowMap),
      members: upload(groupMembers(rowMap, rowCount)),
      linkSources: upload(groupMembers(slotMap, coarseLayout.slots)),
      squaredAreas: new Records(backend.upload(squaredAreas), 1),
      excessDiffusion: new Records(backend.upload(excess), 1),
      transposed: indices(transposedSlots(coarse, coarseLayout)),
    });
    rowMaps.push(rowMap);
    [graph, layout] = [coarse, coarseLayout];
  }
  const coarseRow = (row: number, depth: number): number =>
    rowMaps.slice(0, depth).reduce((fine, rowMap) => rowMap[fine], row);
  return { levels, coarseRow };
}

/** For each coarse link: the aggregates' own conductance, over the sum of their faces'. */
function conductanceRatios(fine: Graph, { graph, linkMap }: Aggregation): Float32Array {
  const sums = new Float32Array(graph.items.length);
  for (let link = 0; link < linkMap.length; link++) {
    if (linkMap[link] >= 0) sums[linkMap[link]] += fine.conductances[link];
  }
  return sums.map((sum, link) =>
    sum > 0 && graph.items[link] <= CELL_MASK ? graph.conductances[link] / sum : 1,
  );
}
