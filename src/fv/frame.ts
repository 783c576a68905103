import type { PolyMesh, Vector } from '../foam/poly-mesh.ts';
import type { Geometry } from '../mesh/geometry.ts';
import type { Matrix3 } from '../mesh/vector.ts';
import {
  boundsOf,
  distance,
  dot,
  lerp,
  normalise,
  perpendicular,
  scale,
  vectorAt,
} from '../mesh/vector.ts';

/** The size of a mesh, and the directions in which anything varies on it. */
export interface Frame {
  readonly dimensions: 1 | 2 | 3;
  /** The axes that vectors have components along. A tilted 2D mesh needs all three. */
  readonly axes: readonly number[];
  /** Removes from a vector its part along the `empty` directions. */
  readonly projection: Matrix3;
  readonly centre: Vector;
  readonly length: number;
  /**
   * The solver divides every area, volume and flux by this power of two. It is a common factor of
   * all equations, and takes the mesh's size and the arbitrary thickness of a 2D mesh out of f32.
   */
  readonly area: number;
}

export function nearestPowerOfTwo(value: number): number {
  return 2 ** Math.round(Math.log2(value));
}

/** An `empty` direction this near to an axis is that axis, written with few digits. */
const alignedWithin = 1e-6;

export function chooseFrame(mesh: PolyMesh, geometry: Geometry): Frame {
  const hidden = emptyDirections(mesh, geometry);
  const projected = (i: number, j: number): number =>
    hidden.reduce((rest, direction) => rest - direction[i] * direction[j], +(i === j));
  const axes = [0, 1, 2].filter((axis) => projected(axis, axis) > alignedWithin ** 2);
  const projection = Array.from({ length: 9 }, (_, at) => {
    const [i, j] = [Math.floor(at / 3), at % 3];
    if (!axes.includes(i) || !axes.includes(j)) return 0;
    return axes.length + hidden.length === 3 ? +(i === j) : projected(i, j);
  });

  // Cell centres ignore the thickness of a 2D mesh; the volume serves for a mesh of one cell.
  const volume = geometry.cellVolumes.reduce((sum, cell) => sum + cell);
  const { min, max } = boundsOf(geometry.cellCentres);
  const length = nearestPowerOfTwo(distance(min, max) || Math.cbrt(volume));
  return {
    dimensions: hidden.length === 0 ? 3 : hidden.length === 1 ? 2 : 1,
    axes,
    projection,
    centre: lerp(min, max, 0.5),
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

/** Writes a vector, times a factor, without its part along the `empty` directions. */
export function project(
  { projection: m }: Frame,
  source: ArrayLike<number>,
  from: number,
  factor: number,
  target: Float64Array,
  to: number,
): void {
  const x = factor * source[from];
  const y = factor * source[from + 1];
  const z = factor * source[from + 2];
  for (let i = 0; i < 3; i++) target[to + i] = m[3 * i] * x + m[3 * i + 1] * y + m[3 * i + 2] * z;
}
