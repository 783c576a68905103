import type { PolyMesh, Vector } from '../../foam/poly-mesh.ts';
import type { Geometry } from '../../mesh/geometry.ts';
import { cross, dot, length, subtract, vectorAt } from '../../mesh/vector.ts';

const rounding = 1e-9;

/** Where a line passes through faces, as rising fractions of the way from `start` to `end`. */
export function faceCrossings(
  mesh: PolyMesh,
  { faceAreas, faceCentres }: Geometry,
  start: Vector,
  end: Vector,
): number[] {
  const direction = subtract(end, start);
  const span = length(direction);
  const fractions: number[] = [];
  for (let face = 0; face < mesh.owner.length; face++) {
    let approach = 0;
    let height = 0;
    for (let axis = 0; axis < 3; axis++) {
      approach += faceAreas[3 * face + axis] * direction[axis];
      height += faceAreas[3 * face + axis] * (faceCentres[3 * face + axis] - start[axis]);
    }
    const fraction = height / approach;
    if (!(fraction >= -rounding && fraction <= 1 + rounding)) continue;
    if (Math.abs(approach) < rounding * span * length(vectorAt(faceAreas, face))) continue;
    if (isPierced(mesh, face, start, direction, approach)) {
      fractions.push(Math.min(Math.max(fraction, 0), 1));
    }
  }
  // A line through an edge meets several faces at once.
  return fractions
    .sort((a, b) => a - b)
    .filter((fraction, index) => index === 0 || fraction - fractions[index - 1] > rounding);
}

/** Seen along the line, every edge of the face turns the same way about it. */
function isPierced(
  { points, faceStarts, facePoints }: PolyMesh,
  face: number,
  start: Vector,
  direction: Vector,
  approach: number,
): boolean {
  let from = vectorAt(points, facePoints[faceStarts[face + 1] - 1]);
  for (let corner = faceStarts[face]; corner < faceStarts[face + 1]; corner++) {
    const to = vectorAt(points, facePoints[corner]);
    const turn = dot(cross(direction, subtract(from, start)), subtract(to, from));
    if (turn / approach < -rounding) return false;
    from = to;
  }
  return true;
}
