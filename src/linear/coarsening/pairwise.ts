import { linearParameters } from '../../parameters.ts';
import type { Graph } from '../pattern.ts';
import { CELL_MASK, groupMembers } from '../pattern.ts';
import type { Aggregation } from './coarsening.ts';

const { strongShare, tieMargin, parallelCosine, leastConductanceShare } =
  linearParameters.aggregation;

/**
 * Merges rows into aggregates of up to about 2^passes, by pairing along the strongest links. Thin cells
 * thus merge across their long faces first, which is the direction that a point smoother smooths.
 *
 * Strength is the conductance that the aggregates themselves have, area over distance. Summing the
 * fine conductances instead would go on merging thin cells one way long after they are square, and
 * the coupled smoother diverges on such levels.
 */
export function pairwiseAggregation(graph: Graph, passes: number): Aggregation {
  let pairing = pair(graph);
  let result = merge(graph, pairing);
  for (let pass = 1; pass < passes; pass++) {
    pairing = pair(result.graph, pairing);
    const next = merge(result.graph, pairing);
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
  /** Where each row's centre lies, from the centre of its aggregate's first row. */
  readonly offsets: Float32Array;
  /** The unit normal of the face across which each aggregate was made, or zero. */
  readonly directions: Float32Array;
  /** The strongest link that its rows had before, times the rows' count. */
  readonly strengths: Float32Array;
}

/**
 * After an `earlier` pass on the same level, no row pairs twice in one direction, nor over a link
 * that is weak beside those inside it: the smoother would not have smoothed the error along it.
 */
function pair({ starts, items, conductances, areas }: Graph, earlier?: Pairing): Pairing {
  const rowMap = new Int32Array(starts.length - 1).fill(-1);
  const offsets = new Float32Array(3 * rowMap.length);
  const sizes = new Uint8Array(rowMap.length);
  const directions = new Float32Array(3 * rowMap.length);
  const strengths = new Float32Array(rowMap.length);
  const sizeOf = (link: number): number =>
    Math.sqrt(areas[3 * link] ** 2 + areas[3 * link + 1] ** 2 + areas[3 * link + 2] ** 2);
  const repeats = (row: number, link: number): boolean =>
    earlier !== undefined &&
    Math.abs(
      earlier.directions[3 * row] * areas[3 * link] +
        earlier.directions[3 * row + 1] * areas[3 * link + 1] +
        earlier.directions[3 * row + 2] * areas[3 * link + 2],
    ) >
      parallelCosine * sizeOf(link);
  let count = 0;
  for (let row = 0; row < rowMap.length; row++) {
    if (rowMap[row] >= 0) continue;
    let strongest = earlier?.strengths[row] ?? 0;
    let free = -1;
    let taken = -1;
    for (let link = starts[row]; link < starts[row + 1]; link++) {
      // A constant is not smooth across a rotation, so no aggregate spans one.
      if (items[link] > CELL_MASK) continue;
      const strength = conductances[link];
      strongest = Math.max(strongest, strength);
      if (repeats(row, link) && repeats(items[link], link)) continue;
      const aggregate = rowMap[items[link]];
      if (aggregate < 0) {
        if (free < 0 || strength > tieMargin * conductances[free]) free = link;
      } else if (sizes[aggregate] < 3) {
        if (taken < 0 || strength > tieMargin * conductances[taken]) taken = link;
      }
    }

    const threshold = strongShare * strongest;
    const link = free >= 0 && conductances[free] > threshold ? free : taken;
    if (link < 0 || conductances[link] <= threshold) {
      sizes[(rowMap[row] = count++)] = 1;
      strengths[rowMap[row]] = strongest;
      continue;
    }
    const other = items[link];
    if (link === free) sizes[(rowMap[other] = count++)] = 1;
    sizes[(rowMap[row] = rowMap[other])]++;
    strengths[rowMap[row]] = 2 * strongest;
    // Area over conductance is the normal part of the way from one centre to the other.
    for (let axis = 0; axis < 3; axis++) {
      offsets[3 * row + axis] =
        offsets[3 * other + axis] - areas[3 * link + axis] / conductances[link];
      directions[3 * rowMap[row] + axis] = areas[3 * link + axis] / sizeOf(link);
    }
  }
  return { rowMap, count, offsets, directions, strengths };
}

/** The graph of the aggregates. Links between the same two, over the same rotation, become one. */
function merge(fine: Graph, pairing: Pairing): Aggregation {
  const { rowMap, count, offsets } = pairing;
  const volumes = centre(fine, pairing);
  const members = groupMembers(rowMap, count);
  const capacity = fine.items.length;
  const starts = new Int32Array(count + 1);
  const items = new Int32Array(capacity);
  const conductances = new Float32Array(capacity);
  const areas = new Float32Array(3 * capacity);
  // Area times the distance between the two aggregates' centres.
  const prisms = new Float32Array(capacity);
  const linkMap = new Int32Array(capacity).fill(-1);

  let links = 0;
  for (let aggregate = 0; aggregate < count; aggregate++) {
    for (let k = members.starts[aggregate]; k < members.starts[aggregate + 1]; k++) {
      const row = members.items[k];
      for (let link = fine.starts[row]; link < fine.starts[row + 1]; link++) {
        const other = fine.items[link] & CELL_MASK;
        const column = rowMap[other] | (fine.items[link] & ~CELL_MASK);
        if (column === aggregate) continue;
        let found = starts[aggregate];
        while (found < links && items[found] !== column) found++;
        if (found === links) items[links++] = column;
        linkMap[link] = found;

        const conductance = fine.conductances[link];
        conductances[found] += conductance;
        for (let axis = 0; axis < 3 && conductance > 0; axis++) {
          const area = fine.areas[3 * link + axis];
          areas[3 * found + axis] += area;
          const longer = offsets[3 * row + axis] - offsets[3 * other + axis];
          prisms[found] += area * (area / conductance + longer);
        }
      }
    }
    starts[aggregate + 1] = links;
  }

  for (let link = 0; link < links; link++) {
    const squaredArea = areas[3 * link] ** 2 + areas[3 * link + 1] ** 2 + areas[3 * link + 2] ** 2;
    const share = prisms[link] > 0 ? squaredArea / prisms[link] / conductances[link] : 1;
    conductances[link] *= Math.min(Math.max(share, leastConductanceShare), 1);
  }
  const graph = {
    starts,
    items: items.subarray(0, links),
    conductances: conductances.subarray(0, links),
    areas: areas.subarray(0, 3 * links),
    volumes,
  };
  return { graph, rowMap, linkMap };
}

/** Makes the offsets count from each aggregate's centroid, and gives the aggregates' volumes. */
function centre(fine: Graph, { rowMap, count, offsets }: Pairing): Float32Array {
  const volumes = new Float32Array(count);
  const moments = new Float64Array(3 * count);
  for (let row = 0; row < rowMap.length; row++) {
    volumes[rowMap[row]] += fine.volumes[row];
    for (let axis = 0; axis < 3; axis++) {
      moments[3 * rowMap[row] + axis] += fine.volumes[row] * offsets[3 * row + axis];
    }
  }
  for (let row = 0; row < rowMap.length; row++) {
    for (let axis = 0; axis < 3; axis++) {
      offsets[3 * row + axis] -= moments[3 * rowMap[row] + axis] / volumes[rowMap[row]];
    }
  }
  return volumes;
}
