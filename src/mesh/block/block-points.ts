import type { Vector } from '../../foam/poly-mesh.ts';
import { latticePointCount, type Divisions } from '../lattice.ts';
import { add, addScaled, lerp, scale, subtract, vectorAt } from '../vector.ts';
import { gradedFractions, reverseGrading } from './grading.ts';
import type { HexBlock } from './read-blocks.ts';
import type { CurveFinder } from './read-edges.ts';
import type { SurfaceProjection } from './surfaces.ts';

/** Four edges along each direction, in the order of `edgeGrading`. */
const edgeCorners = [
  [0, 1],
  [3, 2],
  [7, 6],
  [4, 5],
  [0, 3],
  [1, 2],
  [5, 6],
  [4, 7],
  [0, 4],
  [1, 5],
  [2, 6],
  [3, 7],
];

/** For each corner, its three edges, each doubled and plus one if the corner is its far end. */
const cornerEdgeEnds = Int32Array.from(
  [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) =>
    edgeCorners.flat().flatMap((end, index) => (end === corner ? [index] : [])),
  ),
);

interface DividedEdge {
  readonly fractions: Float64Array;
  /** What each point adds to the block: a third of the straight edge, and all of its bulge. */
  readonly terms: Float64Array;
}

/**
 * Transfinite interpolation between the twelve edges. A corner weighs the product of how near the
 * point is to it along its three edges, and an edge weighs the sum of its two corners.
 */
export function blockPoints(
  block: HexBlock,
  vertices: readonly Vector[],
  findCurve: CurveFinder,
): Float64Array {
  const origin = vertices[block.vertices[0]];
  const edges = edgeCorners.map((_, edge) => divideEdge(block, edge, vertices, findCurve));
  const points = new Float64Array(3 * latticePointCount(block.divisions));
  const nearness = new Float64Array(24);
  const terms = new Float64Array(36);
  const weights = new Float64Array(12);
  const moveTo = (direction: number, index: number): void => {
    for (let edge = 4 * direction; edge < 4 * direction + 4; edge++) {
      const divided = edges[edge];
      nearness[2 * edge] = 1 - divided.fractions[index];
      nearness[2 * edge + 1] = divided.fractions[index];
      for (let axis = 0; axis < 3; axis++) terms[3 * edge + axis] = divided.terms[3 * index + axis];
    }
  };

  const [nx, ny, nz] = block.divisions;
  let at = 0;
  for (let k = 0; k <= nz; k++) {
    moveTo(2, k);
    for (let j = 0; j <= ny; j++) {
      moveTo(1, j);
      for (let i = 0; i <= nx; i++) {
        moveTo(0, i);
        const total = weighEdges(nearness, weights);
        for (let axis = 0; axis < 3; axis++) {
          let sum = 0;
          for (let edge = 0; edge < 12; edge++) sum += weights[edge] * terms[3 * edge + axis];
          points[at++] = origin[axis] + sum / total;
        }
      }
    }
  }
  return points;
}

/** Returns the sum of the corners' weights, which differs from 1 where edges are graded unalike. */
function weighEdges(nearness: Float64Array, weights: Float64Array): number {
  for (let edge = 0; edge < 12; edge++) weights[edge] = 0;
  let total = 0;
  for (let at = 0; at < 24; at += 3) {
    const x = cornerEdgeEnds[at];
    const y = cornerEdgeEnds[at + 1];
    const z = cornerEdgeEnds[at + 2];
    const weight = nearness[x] * nearness[y] * nearness[z];
    weights[x >> 1] += weight;
    weights[y >> 1] += weight;
    weights[z >> 1] += weight;
    total += weight;
  }
  return total;
}

/** Terms are relative to the block's first vertex, so that a distant block loses no digits. */
function divideEdge(
  block: HexBlock,
  edge: number,
  vertices: readonly Vector[],
  findCurve: CurveFinder,
): DividedEdge {
  const [from, to] = edgeCorners[edge].map((corner) => block.vertices[corner]);
  const count = block.divisions[edge >> 2];
  const forward = findCurve(from, to);
  const backward = forward ? undefined : findCurve(to, from);
  // A curve is divided from its own start, which decides how sections share odd cells.
  const fractions = backward
    ? gradedFractions(reverseGrading(block.gradings[edge]), count)
        .map((fraction) => 1 - fraction)
        .reverse()
    : gradedFractions(block.gradings[edge], count);

  const origin = vertices[block.vertices[0]];
  const terms = new Float64Array(3 * (count + 1));
  fractions.forEach((fraction, index) => {
    const straight = lerp(
      subtract(vertices[from], origin),
      subtract(vertices[to], origin),
      fraction,
    );
    const isEnd = index === 0 || index === count;
    const curved = isEnd ? undefined : (forward?.(fraction) ?? backward?.(1 - fraction));
    const bulge: Vector = curved ? subtract(curved, add(origin, straight)) : [0, 0, 0];
    terms.set(addScaled(bulge, straight, 1 / 3), 3 * index);
  });
  return { fractions: Float64Array.from(fractions), terms };
}

/** Moves the inner points of a side onto a surface. The move fades out across the block. */
export function projectSide(
  points: Float64Array,
  block: HexBlock,
  side: number,
  project: SurfaceProjection,
): void {
  const [nx, ny]: Divisions = block.divisions;
  const strides = [1, nx + 1, (nx + 1) * (ny + 1)];
  const [across, first, second] = [0, 1, 2].map((turn) => ((side >> 1) + turn) % 3);
  const depth = block.divisions[across];
  const fractions = gradedFractions(block.gradings[4 * across], depth);
  const isHigh = side % 2 === 1;
  for (let a = 1; a < block.divisions[first]; a++) {
    for (let b = 1; b < block.divisions[second]; b++) {
      const low = a * strides[first] + b * strides[second];
      const onSide = vectorAt(points, isHigh ? low + depth * strides[across] : low);
      const move = subtract(project(onSide), onSide);
      fractions.forEach((fraction, layer) => {
        const point = low + layer * strides[across];
        const share = scale(move, isHigh ? fraction : 1 - fraction);
        points.set(add(vectorAt(points, point), share), 3 * point);
      });
    }
  }
}
