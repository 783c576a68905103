import type { PolyMesh } from '../../foam/poly-mesh.ts';

/** Drops points that no face has, such as the centres of arcs and the mid-side nodes of elements. */
export function withoutUnusedPoints(mesh: PolyMesh): PolyMesh {
  const isUsed = new Uint8Array(mesh.points.length / 3);
  for (const point of mesh.facePoints) isUsed[point] = 1;
  if (!isUsed.includes(0)) return mesh;

  let count = 0;
  const renumbered = Int32Array.from(isUsed, (used) => (used ? count++ : -1));
  return {
    ...mesh,
    points: mesh.points.filter((_, index) => isUsed[Math.floor(index / 3)]),
    facePoints: mesh.facePoints.map((point) => renumbered[point]),
  };
}
