import type { PolyMesh, Vector } from '../../foam/poly-mesh.ts';
import type { Geometry } from '../../mesh/geometry.ts';
import type { Box, Domain, Plane } from './types.ts';
import { dot, length, addScaled, subtract, normalise, vectorAt } from '../../mesh/vector.ts';

/** False for the sides of a 2D or axisymmetric mesh, which bound nothing. */
export function isRealBoundary(patch: { type: string; size: number }): boolean {
  return patch.size > 0 && patch.type !== 'empty' && patch.type !== 'wedge';
}

export function describeDomain(mesh: PolyMesh, geometry: Geometry): Domain {
  const bounds = boundsOf(mesh.points);
  const diagonal = subtract(bounds.to, bounds.from);
  const normal = flatNormal(mesh, geometry);
  const volume = geometry.cellVolumes.reduce((sum, each) => sum + each);
  const slab = normal && slabOf(mesh.points, normal);
  const sideOf = (part: number): number =>
    slab ? Math.sqrt(part / slab.thickness) : Math.cbrt(part);
  return {
    bounds,
    centre: addScaled(bounds.from, diagonal, 0.5),
    radius: length(diagonal) / 2,
    flat: slab?.middle,
    fluidSize: sideOf(volume),
    cellSize: sideOf(volume / mesh.cellCount),
    patchAnchors: mesh.patches.map((patch) =>
      isRealBoundary(patch) ? anchorOf(geometry, patch.start, patch.size) : undefined,
    ),
  };
}

function boundsOf(points: Float64Array): Box {
  const from: [number, number, number] = [Infinity, Infinity, Infinity];
  const to: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i++) {
    from[i % 3] = Math.min(from[i % 3], points[i]);
    to[i % 3] = Math.max(to[i % 3], points[i]);
  }
  return { from, to };
}

function flatNormal(mesh: PolyMesh, { faceAreas }: Geometry): Vector | undefined {
  const normalsOf = (type: string): Vector[] =>
    mesh.patches
      .filter((patch) => patch.type === type && patch.size > 0)
      .map((patch) => normalise(vectorAt(faceAreas, patch.start)));
  const wedges = normalsOf('wedge');
  return wedges.length >= 2 ? normalise(subtract(wedges[0], wedges[1])) : normalsOf('empty').at(0);
}

function slabOf(points: Float64Array, normal: Vector): { middle: Plane; thickness: number } {
  let least = Infinity;
  let most = -Infinity;
  for (let point = 0; point < points.length / 3; point++) {
    const distance = dot(vectorAt(points, point), normal);
    least = Math.min(least, distance);
    most = Math.max(most, distance);
  }
  return { middle: { normal, offset: (least + most) / 2 }, thickness: most - least };
}

/** The face centre nearest to the patch's centroid, which itself may lie off the patch. */
function anchorOf({ faceCentres, faceAreas }: Geometry, start: number, size: number): Vector {
  let centroid = vectorAt(faceCentres, start);
  let total = 0;
  for (let face = start; face < start + size; face++) {
    const area = length(vectorAt(faceAreas, face));
    total += area;
    centroid = addScaled(centroid, subtract(vectorAt(faceCentres, face), centroid), area / total);
  }
  const distance = (face: number): number =>
    length(subtract(vectorAt(faceCentres, face), centroid));
  let nearest = start;
  for (let face = start; face < start + size; face++) {
    if (distance(face) < distance(nearest)) nearest = face;
  }
  return vectorAt(faceCentres, nearest);
}
