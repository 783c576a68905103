import type { PolyMesh, Vector } from '../foam/poly-mesh.ts';
import type { Geometry } from '../mesh/geometry.ts';
import type { Matrix } from '../mesh/vector.ts';
import {
  boundsOf,
  cross,
  distance,
  dot,
  normalise,
  perpendicular,
  scale,
  vectorAt,
} from '../mesh/vector.ts';

/**
 * The axes and units that the solver works in, chosen so that its numbers are of order one whatever
 * the size of the mesh, and so that the directions in which nothing varies come last. The units are
 * powers of two, so scaling rounds nothing. There is no origin: only differences are ever uploaded.
 */
export interface Frame {
  readonly dimensions: 1 | 2 | 3;
  /** Its rows are the solver's axes. */
  readonly axes: Matrix;
  readonly length: number;
  /** Independent of `length`, so that the arbitrary thickness of a 2D mesh drops out. */
  readonly area: number;
}

export function nearestPowerOfTwo(value: number): number {
  return 2 ** Math.round(Math.log2(value));
}

const cartesian: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function chooseFrame(mesh: PolyMesh, geometry: Geometry): Frame {
  const hidden = emptyDirections(mesh, geometry);
  const z = hidden.at(0) ?? cartesian[2];
  const across = cartesian.find((axis) => Math.abs(dot(axis, z)) < 0.7) ?? cartesian[0];
  const x = hidden.length > 1 ? cross(hidden[1], z) : normalise(perpendicular(across, z));

  // Cell centres ignore the thickness of a 2D mesh; the volume serves for a mesh of one cell.
  const volume = geometry.cellVolumes.reduce((sum, cell) => sum + cell);
  const { min, max } = boundsOf(geometry.cellCentres);
  const length = nearestPowerOfTwo(distance(min, max) || Math.cbrt(volume));
  return {
    dimensions: hidden.length === 0 ? 3 : hidden.length === 1 ? 2 : 1,
    axes: [...x, ...cross(z, x), ...z],
    length,
    area: nearestPowerOfTwo(volume / length),
  };
}

/** Unit normals of the `empty` patches, at right angles to each other. */
function emptyDirections(mesh: PolyMesh, { faceAreas }: Geometry): Vector[] {
  const found: Vector[] = [];
  for (const { type, start, size } of mesh.patches) {
    for (let face = start; type === 'empty' && face < start + size; face++) {
      const normal = normalise(vectorAt(faceAreas, face));
      if (found.some((known) => Math.abs(dot(known, normal)) > 0.5)) continue;
      const direction = normalise(found.reduce(perpendicular, normal));
      found.push(scale(direction, Math.sign(direction.find((part) => Math.abs(part) > 0.5) ?? 1)));
    }
  }
  return found.slice(0, 2);
}

/** Writes a vector of the case, times a factor, in the solver's axes, with no empty component. */
export function toFrame(
  { axes, dimensions }: Frame,
  source: ArrayLike<number>,
  from: number,
  factor: number,
  target: Float64Array,
  to: number,
): void {
  const x = factor * source[from];
  const y = factor * source[from + 1];
  const z = factor * source[from + 2];
  target[to] = axes[0] * x + axes[1] * y + axes[2] * z;
  target[to + 1] = dimensions > 1 ? axes[3] * x + axes[4] * y + axes[5] * z : 0;
  target[to + 2] = dimensions > 2 ? axes[6] * x + axes[7] * y + axes[8] * z : 0;
}

/** Writes a vector of the solver, times a factor, in the case's axes. */
export function fromFrame(
  { axes }: Frame,
  source: Float64Array,
  from: number,
  factor: number,
  target: Float64Array,
  to: number,
): void {
  const x = factor * source[from];
  const y = factor * source[from + 1];
  const z = factor * source[from + 2];
  for (let i = 0; i < 3; i++) target[to + i] = axes[i] * x + axes[3 + i] * y + axes[6 + i] * z;
}

/** A tensor of the case, row by row, in the solver's axes. */
export function tensorInFrame({ axes }: Frame, tensor: Matrix): number[] {
  return tensor.map((_, at) => {
    const [row, column] = [Math.floor(at / 3), at % 3];
    return tensor.reduce(
      (sum, value, k) =>
        sum + axes[3 * row + Math.floor(k / 3)] * value * axes[3 * column + (k % 3)],
      0,
    );
  });
}
