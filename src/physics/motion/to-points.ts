// Takes a motion from the cells to the points.
import type { PolyMesh, Vector } from '../../foam/poly-mesh.ts';
import type { Geometry } from '../../mesh/geometry.ts';
import { addScaled, length, normalise, perpendicular, vectorAt } from '../../mesh/vector.ts';

/** A mean over the cells around each point, each extrapolated to it: exact for a linear motion. */
export function atPoints(
  mesh: PolyMesh,
  { cellCentres }: Geometry,
  values: Float64Array,
  slopes: Float64Array,
): Float64Array {
  const { points, faceStarts, facePoints } = mesh;
  const [sums, weights] = [new Float64Array(points.length), new Float64Array(points.length / 3)];
  for (const cells of [mesh.owner, mesh.neighbour]) {
    cells.forEach((cell, face) => {
      for (let corner = faceStarts[face]; corner < faceStarts[face + 1]; corner++) {
        const point = facePoints[corner];
        const x = points[3 * point] - cellCentres[3 * cell];
        const y = points[3 * point + 1] - cellCentres[3 * cell + 1];
        const z = points[3 * point + 2] - cellCentres[3 * cell + 2];
        const weight = 1 / Math.sqrt(x * x + y * y + z * z);
        weights[point] += weight;
        for (let i = 0, at = 9 * cell; i < 3; i++, at++) {
          sums[3 * point + i] +=
            weight *
            (values[3 * cell + i] + x * slopes[at] + y * slopes[at + 3] + z * slopes[at + 6]);
        }
      }
    });
  }
  return sums.map((sum, i) => sum / (weights[Math.floor(i / 3)] || 1));
}

/** Takes from each point of a sliding patch its motion along that patch's normal. */
export function slide(
  mesh: PolyMesh,
  { faceAreas }: Geometry,
  slips: readonly boolean[],
  motions: Float64Array,
): void {
  const barred = new Map<number, Vector[]>();
  mesh.patches.forEach(({ start, size, type }, patch) => {
    if (!slips[patch] || type === 'empty') return;
    const normals = new Map<number, Vector>();
    for (let face = start; face < start + size; face++) {
      for (const point of mesh.facePoints.subarray(
        mesh.faceStarts[face],
        mesh.faceStarts[face + 1],
      )) {
        normals.set(
          point,
          addScaled(normals.get(point) ?? [0, 0, 0], normalise(vectorAt(faceAreas, face)), 1),
        );
      }
    }
    for (const [point, normal] of normals) {
      const known = barred.get(point) ?? [];
      const further = known.reduce(perpendicular, normalise(normal));
      if (length(further) > 1e-3) barred.set(point, [...known, normalise(further)]);
    }
  });
  for (const [point, normals] of barred)
    motions.set(normals.reduce(perpendicular, vectorAt(motions, point)), 3 * point);
}
