import type { PolyMesh } from '../foam/poly-mesh.ts';

/** Metric data in f64 and SI units, in the mesh's own order. Vectors are packed as x, y, z. */
export interface Geometry {
  readonly faceCentres: Float64Array;
  /** Normal times area, pointing out of the owner. */
  readonly faceAreas: Float64Array;
  readonly cellCentres: Float64Array;
  readonly cellVolumes: Float64Array;
}

export function computeGeometry(mesh: PolyMesh): Geometry {
  const faces = faceGeometry(mesh);
  return { ...faces, ...cellGeometry(mesh, faces.faceCentres, faces.faceAreas) };
}

/**
 * A face is a fan of triangles about the mean of its points. Sums are taken relative to that mean,
 * which keeps small faces exact far from the origin.
 */
function faceGeometry(mesh: PolyMesh): Pick<Geometry, 'faceCentres' | 'faceAreas'> {
  const { points, faceStarts, facePoints } = mesh;
  const faceCount = mesh.owner.length;
  const faceCentres = new Float64Array(3 * faceCount);
  const faceAreas = new Float64Array(3 * faceCount);

  for (let face = 0; face < faceCount; face++) {
    const start = faceStarts[face];
    const end = faceStarts[face + 1];
    let meanX = 0;
    let meanY = 0;
    let meanZ = 0;
    for (let corner = start; corner < end; corner++) {
      const point = 3 * facePoints[corner];
      meanX += points[point];
      meanY += points[point + 1];
      meanZ += points[point + 2];
    }
    meanX /= end - start;
    meanY /= end - start;
    meanZ /= end - start;

    let totalArea = 0;
    const at = 3 * face;
    for (let corner = start; corner < end; corner++) {
      const from = 3 * facePoints[corner];
      const to = 3 * facePoints[corner + 1 < end ? corner + 1 : start];
      const ax = points[from] - meanX;
      const ay = points[from + 1] - meanY;
      const az = points[from + 2] - meanZ;
      const bx = points[to] - meanX;
      const by = points[to + 1] - meanY;
      const bz = points[to + 2] - meanZ;
      const nx = 0.5 * (ay * bz - az * by);
      const ny = 0.5 * (az * bx - ax * bz);
      const nz = 0.5 * (ax * by - ay * bx);
      const area = Math.sqrt(nx * nx + ny * ny + nz * nz);
      totalArea += area;
      faceAreas[at] += nx;
      faceAreas[at + 1] += ny;
      faceAreas[at + 2] += nz;
      faceCentres[at] += area * (ax + bx);
      faceCentres[at + 1] += area * (ay + by);
      faceCentres[at + 2] += area * (az + bz);
    }
    const scale = totalArea > 0 ? 1 / (3 * totalArea) : 0;
    faceCentres[at] = meanX + scale * faceCentres[at];
    faceCentres[at + 1] = meanY + scale * faceCentres[at + 1];
    faceCentres[at + 2] = meanZ + scale * faceCentres[at + 2];
  }
  return { faceCentres, faceAreas };
}

/** A cell is a set of pyramids, one on each face, with their apex at the mean of its face centres. */
function cellGeometry(
  mesh: PolyMesh,
  faceCentres: Float64Array,
  faceAreas: Float64Array,
): Pick<Geometry, 'cellCentres' | 'cellVolumes'> {
  const sides = [mesh.owner, mesh.neighbour];
  const apexes = new Float64Array(3 * mesh.cellCount);
  const faceCounts = new Int32Array(mesh.cellCount);
  for (const cells of sides) {
    for (let face = 0; face < cells.length; face++) {
      const cell = cells[face];
      faceCounts[cell]++;
      for (let axis = 0; axis < 3; axis++) apexes[3 * cell + axis] += faceCentres[3 * face + axis];
    }
  }
  for (let i = 0; i < apexes.length; i++) apexes[i] /= faceCounts[(i / 3) | 0];

  const cellCentres = new Float64Array(3 * mesh.cellCount);
  const cellVolumes = new Float64Array(mesh.cellCount);
  for (const cells of sides) {
    const outward = cells === mesh.owner ? 1 : -1;
    for (let face = 0; face < cells.length; face++) {
      const cell = cells[face];
      const at = 3 * face;
      const x = faceCentres[at] - apexes[3 * cell];
      const y = faceCentres[at + 1] - apexes[3 * cell + 1];
      const z = faceCentres[at + 2] - apexes[3 * cell + 2];
      const volume =
        (outward * (x * faceAreas[at] + y * faceAreas[at + 1] + z * faceAreas[at + 2])) / 3;
      cellVolumes[cell] += volume;
      cellCentres[3 * cell] += 0.75 * volume * x;
      cellCentres[3 * cell + 1] += 0.75 * volume * y;
      cellCentres[3 * cell + 2] += 0.75 * volume * z;
    }
  }
  for (let i = 0; i < cellCentres.length; i++) {
    const volume = cellVolumes[(i / 3) | 0];
    cellCentres[i] = apexes[i] + (volume === 0 ? 0 : cellCentres[i] / volume);
  }
  return { cellCentres, cellVolumes };
}

export interface MeshWithGeometry {
  readonly mesh: PolyMesh;
  readonly geometry: Geometry;
}
