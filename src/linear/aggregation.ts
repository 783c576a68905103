import type { Graph } from './pattern.ts';
import { CELL_MASK, groupMembers } from './pattern.ts';

/** A graph, and how the rows and links of a finer one map onto it. */
export interface Coarsening {
  readonly graph: Graph;
  readonly rowMap: Int32Array;
  /** -1 for a link inside an aggregate. */
  readonly linkMap: Int32Array;
}

/** A row pairs only over a link that has this share of its strongest one's strength. */
const strongShare = 0.3;

/** A later link must be this much stronger to be preferred, so that rounding cannot break a tie. */
const tieMargin = 1.05;

/**
 * Merges rows into aggregates of about 2^passes, by pairing along the strongest links. Thin cells
 * thus merge across their long faces first, which is the direction that a point smoother smooths.
 */
export function coarsen(graph: Graph, passes: number): Coarsening {
  let result = merge(graph, pair(graph));
  for (let pass = 1; pass < passes; pass++) {
    const next = merge(result.graph, pair(result.graph));
    const { rowMap, linkMap } = result;
    for (let row = 0; row < rowMap.length; row++) rowMap[row] = next.rowMap[rowMap[row]];
    for (let link = 0; link < linkMap.length; link++) {
      if (linkMap[link] >= 0) linkMap[link] = next.linkMap[linkMap[link]];
    }
    result = { graph: next.graph, rowMap, linkMap };
  }
  return result;
}

interface Pairing {
  readonly rowMap: Int32Array;
  readonly count: number;
}

function pair({ starts, items, strengths }: Graph): Pairing {
  const rowMap = new Int32Array(starts.length - 1).fill(-1);
  const sizes = new Uint8Array(rowMap.length);
  let count = 0;
  for (let row = 0; row < rowMap.length; row++) {
    if (rowMap[row] >= 0) continue;
    let [strongest, free, taken] = [0, -1, -1];
    for (let link = starts[row]; link < starts[row + 1]; link++) {
      // A constant is not smooth across a rotation, so no aggregate spans one.
      if (items[link] > CELL_MASK) continue;
      const strength = strengths[link];
      strongest = Math.max(strongest, strength);
      const aggregate = rowMap[items[link]];
      if (aggregate < 0) {
        if (free < 0 || strength > tieMargin * strengths[free]) free = link;
      } else if (sizes[aggregate] < 3) {
        if (taken < 0 || strength > tieMargin * strengths[taken]) taken = link;
      }
    }
    const isStrong = (link: number): boolean =>
      link >= 0 && strengths[link] >= strongShare * strongest;
    if (isStrong(free)) {
      rowMap[row] = rowMap[items[free]] = count;
      sizes[count++] = 2;
    } else {
      rowMap[row] = isStrong(taken) ? rowMap[items[taken]] : count++;
      sizes[rowMap[row]]++;
    }
  }
  return { rowMap, count };
}

/** The graph of the aggregates. Links between the same two, over the same rotation, become one. */
function merge(fine: Graph, { rowMap, count }: Pairing): Coarsening {
  const members = groupMembers(rowMap, count);
  const starts = new Int32Array(count + 1);
  const items = new Int32Array(fine.items.length);
  const strengths = new Float32Array(fine.items.length);
  const linkMap = new Int32Array(fine.items.length).fill(-1);
  let links = 0;
  for (let aggregate = 0; aggregate < count; aggregate++) {
    for (let k = members.starts[aggregate]; k < members.starts[aggregate + 1]; k++) {
      const row = members.items[k];
      for (let link = fine.starts[row]; link < fine.starts[row + 1]; link++) {
        const column = rowMap[fine.items[link] & CELL_MASK] | (fine.items[link] & ~CELL_MASK);
        if (column === aggregate) continue;
        let found = starts[aggregate];
        while (found < links && items[found] !== column) found++;
        if (found === links) items[links++] = column;
        strengths[found] += fine.strengths[link];
        linkMap[link] = found;
      }
    }
    starts[aggregate + 1] = links;
  }
  const graph = {
    starts,
    items: items.subarray(0, links),
    strengths: strengths.subarray(0, links),
  };
  return { graph, rowMap, linkMap };
}
