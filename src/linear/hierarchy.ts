import type { Backend, DeviceArray } from '../compute/backend.ts';
import { coarsen } from './aggregation.ts';
import type { Graph, Layout, Lists, Pattern, Rotations } from './pattern.ts';
import { groupMembers, interleave, STRIDE, uploadPattern } from './pattern.ts';

export interface DeviceLists {
  readonly starts: DeviceArray;
  readonly items: DeviceArray;
}

/** A coarse level, and how it is made from the one above. */
export interface CoarseLevel {
  readonly pattern: Pattern;
  /** The coarse row of each fine row. */
  readonly aggregates: DeviceArray;
  /** The fine rows of each coarse row. */
  readonly members: DeviceLists;
  /** The fine slots that add up to each coarse slot. */
  readonly linkSources: DeviceLists;
  /** Of the faces behind each coarse slot, taken as one. */
  readonly squaredAreas: DeviceArray;
}

/** The levels of a multigrid. They depend on the mesh alone, so every equation on it shares them. */
export interface Hierarchy {
  readonly levels: readonly CoarseLevel[];
  /** The row of the last level that a row of the finest lies in. */
  coarsestRow(row: number): number;
}

/** A level with this many rows or fewer is solved directly. */
export const directRows = 48;

/** A level that keeps more than this share of its rows is not worth having. */
const stalledShare = 0.8;

export function buildHierarchy(
  backend: Backend,
  finest: { graph: Graph; layout: Layout; rotations: Rotations },
  passes: number,
): Hierarchy {
  const upload = ({ starts, items }: Lists): DeviceLists => ({
    starts: backend.upload(starts),
    items: backend.upload(items),
  });
  const levels: CoarseLevel[] = [];
  const rowMaps: Int32Array[] = [];
  let { graph, layout } = finest;
  while (layout.firsts.length > directRows) {
    const { graph: coarse, rowMap, linkMap } = coarsen(graph, passes);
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
    levels.push({
      pattern: uploadPattern(backend, coarse, coarseLayout, finest.rotations),
      aggregates: backend.upload(rowMap),
      members: upload(groupMembers(rowMap, rowCount)),
      linkSources: upload(groupMembers(slotMap, coarseLayout.slots)),
      squaredAreas: backend.upload(squaredAreas),
    });
    rowMaps.push(rowMap);
    [graph, layout] = [coarse, coarseLayout];
  }
  return { levels, coarsestRow: (row) => rowMaps.reduce((fine, rowMap) => rowMap[fine], row) };
}

function linkSlots({ starts }: Graph, { firsts }: Layout): Int32Array {
  const slots = new Int32Array(starts[firsts.length]);
  for (let row = 0; row < firsts.length; row++) {
    for (let link = starts[row]; link < starts[row + 1]; link++) {
      slots[link] = firsts[row] + STRIDE * (link - starts[row]);
    }
  }
  return slots;
}
