import type { PolyMesh } from '../../foam/poly-mesh.ts';
import type { Geometry } from '../../mesh/geometry.ts';
import { isRealBoundary } from './domain.ts';
import { Polygons } from './polygons.ts';
import { dot, normalise, vectorAt } from '../../mesh/vector.ts';

/** Faces that meet at more than this angle have a visible edge between them. */
const featureCosine = Math.cos((40 * Math.PI) / 180);

export function patchOfFace(mesh: PolyMesh, face: number): number {
  return mesh.patches.findIndex(({ start, size }) => face >= start && face < start + size);
}

export function boundaryPolygons(mesh: PolyMesh, hiddenPatches: readonly number[]): Polygons {
  const polygons = new Polygons();
  mesh.patches.forEach((patch, index) => {
    if (!isRealBoundary(patch) || hiddenPatches.includes(index)) return;
    for (let face = patch.start; face < patch.start + patch.size; face++) {
      const corners = Array.from(pointsOf(mesh, face), (from) => ({ from, to: from, weight: 0 }));
      polygons.add(face, corners);
    }
  });
  return polygons;
}

/** The pairs of points between which the boundary folds, or one patch meets another. */
export function featureEdges(mesh: PolyMesh, { faceAreas }: Geometry): [number, number][] {
  const pointCount = mesh.points.length / 3;
  const openEdges = new Map<number, number>();
  const features: [number, number][] = [];
  for (const { start, size } of mesh.patches) {
    for (let face = start; face < start + size; face++) {
      const normal = normalise(vectorAt(faceAreas, face));
      pointsOf(mesh, face).forEach((from, index, points) => {
        const to = points[(index + 1) % points.length];
        const key = Math.min(from, to) * pointCount + Math.max(from, to);
        const other = openEdges.get(key);
        if (other === undefined) {
          openEdges.set(key, face);
          return;
        }
        openEdges.delete(key);
        const folds = dot(normal, normalise(vectorAt(faceAreas, other))) < featureCosine;
        if (folds || other < start) features.push([from, to]);
      });
    }
  }
  return features;
}

export function pointsOf({ faceStarts, facePoints }: PolyMesh, face: number): Int32Array {
  return facePoints.subarray(faceStarts[face], faceStarts[face + 1]);
}
