import type { PolyMesh, Vector } from '../foam/poly-mesh.ts';
import { emptyDirections } from './check-patches.ts';
import type { Geometry } from './geometry.ts';
import { cellRegions } from './regions.ts';
import { addScaled, boundsOf, dot, formatVector, length, normalise } from './vector.ts';
import { subtract, vectorAt, type Bounds } from './vector.ts';

export type CellShape = 'hexahedra' | 'prisms' | 'pyramids' | 'tetrahedra' | 'polyhedra';

/** Plain data. The measures are those that OpenFOAM's `checkMesh` prints. */
export interface MeshQuality {
  readonly cells: number;
  readonly faces: number;
  readonly points: number;
  readonly shapes: Readonly<Record<CellShape, number>>;
  readonly bounds: Bounds;
  readonly volume: { readonly total: number; readonly min: number; readonly max: number };
  /** In degrees, between a face's normal and the line that joins its two cells. */
  readonly nonOrthogonality: { readonly max: number; readonly mean: number };
  readonly maxSkewness: number;
  readonly maxAspectRatio: number;
  /** Parts that no face connects. */
  readonly regions: number;
  /** Sentences on what may cost accuracy or convergence. */
  readonly warnings: readonly string[];
}

/** The largest value of a measure, and the face or cell that has it. */
interface Worst {
  value: number;
  index: number;
}

export function meshQuality(mesh: PolyMesh, geometry: Geometry): MeshQuality {
  const angles = nonOrthogonality(mesh, geometry);
  const skewness = worstOf(mesh.owner.length, (face) => faceSkewness(mesh, geometry, face));
  const aspect = worstAspectRatio(mesh, geometry);
  const regions = cellRegions(mesh).count;
  const warn = (what: string, worst: Worst, limit: number, centres: Float64Array): string[] => {
    if (worst.value <= limit) return [];
    const place = formatVector(vectorAt(centres, worst.index));
    return [`${what} reaches ${rounded(worst.value)} at ${place}; above ${limit} is poor.`];
  };
  const volumes = geometry.cellVolumes;
  return {
    cells: mesh.cellCount,
    faces: mesh.owner.length,
    points: mesh.points.length / 3,
    shapes: countShapes(mesh),
    bounds: boundsOf(mesh.points),
    volume: {
      total: volumes.reduce((sum, volume) => sum + volume, 0),
      min: volumes.reduce((least, volume) => Math.min(least, volume), Infinity),
      max: volumes.reduce((most, volume) => Math.max(most, volume), -Infinity),
    },
    nonOrthogonality: { max: angles.worst.value, mean: angles.mean },
    maxSkewness: skewness.value,
    maxAspectRatio: aspect.value,
    regions,
    warnings: [
      ...warn('Non-orthogonality', angles.worst, 70, geometry.faceCentres),
      ...warn('Skewness', skewness, 4, geometry.faceCentres),
      ...warn('Aspect ratio', aspect, 1000, geometry.cellCentres),
      ...(regions > 1 ? [`The mesh is in ${regions} parts that no face connects.`] : []),
    ],
  };
}

/** Labels and values, for a table. */
export function describeMeshQuality(quality: MeshQuality): [string, string][] {
  const { bounds, volume, nonOrthogonality: angles } = quality;
  const shapes = Object.entries(quality.shapes).filter(([, count]) => count > 0);
  const counts = shapes.map(([shape, count]) => `${count} ${shape}`).join(', ');
  return [
    ['Cells', shapes.length > 1 ? `${quality.cells}: ${counts}` : counts],
    ['Faces', String(quality.faces)],
    ['Points', String(quality.points)],
    ['Bounds', `${formatVector(bounds.min)} to ${formatVector(bounds.max)} m`],
    ['Cell volume', `${rounded(volume.min)} to ${rounded(volume.max)} m³`],
    ['Non-orthogonality', `max ${angles.max.toFixed(1)}°, mean ${angles.mean.toFixed(1)}°`],
    ['Skewness', `max ${quality.maxSkewness.toFixed(2)}`],
    ['Aspect ratio', `max ${rounded(quality.maxAspectRatio)}`],
    ['Regions', String(quality.regions)],
  ];
}

function rounded(value: number): number {
  return Number(value.toPrecision(4));
}

function worstOf(count: number, measure: (index: number) => number): Worst {
  const worst = { value: 0, index: 0 };
  for (let index = 0; index < count; index++) {
    const value = measure(index);
    if (value > worst.value) Object.assign(worst, { value, index });
  }
  return worst;
}

/** Numbers of triangular and four-sided faces. */
const shapeOfFaces: readonly [CellShape, number, number][] = [
  ['hexahedra', 0, 6],
  ['prisms', 2, 3],
  ['pyramids', 4, 1],
  ['tetrahedra', 4, 0],
];

function countShapes(mesh: PolyMesh): Record<CellShape, number> {
  const [triangles, quads, others] = [0, 1, 2].map(() => new Uint16Array(mesh.cellCount));
  for (const cells of [mesh.owner, mesh.neighbour]) {
    for (let face = 0; face < cells.length; face++) {
      const size = mesh.faceStarts[face + 1] - mesh.faceStarts[face];
      const tally = [triangles, quads][size - 3] ?? others;
      tally[cells[face]]++;
    }
  }
  const counts = { hexahedra: 0, prisms: 0, pyramids: 0, tetrahedra: 0, polyhedra: 0 };
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const row = shapeOfFaces.find(
      (known) => known[1] === triangles[cell] && known[2] === quads[cell],
    );
    counts[row !== undefined && others[cell] === 0 ? row[0] : 'polyhedra']++;
  }
  return counts;
}

/** The mean is the angle of the mean cosine. */
function nonOrthogonality(mesh: PolyMesh, geometry: Geometry): { worst: Worst; mean: number } {
  const { cellCentres, faceAreas } = geometry;
  const degrees = (cosine: number): number => (Math.acos(Math.min(1, cosine)) * 180) / Math.PI;
  const count = mesh.neighbour.length;
  let sum = 0;
  const worst = worstOf(count, (face) => {
    const from = vectorAt(cellCentres, mesh.owner[face]);
    const step = subtract(vectorAt(cellCentres, mesh.neighbour[face]), from);
    const cosine = dot(normalise(step), normalise(vectorAt(faceAreas, face)));
    sum += cosine;
    return 1 - cosine;
  });
  return {
    worst: { ...worst, value: degrees(1 - worst.value) },
    mean: count > 0 ? degrees(sum / count) : 0,
  };
}

/**
 * How far the face's centre is from where the line between its cells crosses it, over the face's
 * own reach in that direction. On the boundary the line runs along the normal to a mirrored cell.
 */
function faceSkewness(mesh: PolyMesh, geometry: Geometry, face: number): number {
  const centre = vectorAt(geometry.faceCentres, face);
  const normal = normalise(vectorAt(geometry.faceAreas, face));
  const owner = vectorAt(geometry.cellCentres, mesh.owner[face]);
  const toFace = subtract(centre, owner);
  const step =
    face < mesh.neighbour.length
      ? subtract(vectorAt(geometry.cellCentres, mesh.neighbour[face]), owner)
      : addScaled([0, 0, 0], normal, 2 * dot(normal, toFace));
  const miss = addScaled(toFace, step, -dot(normal, toFace) / dot(normal, step));
  const direction = normalise(miss);
  let reach = 0.2 * length(step);
  for (let corner = mesh.faceStarts[face]; corner < mesh.faceStarts[face + 1]; corner++) {
    const offset = subtract(vectorAt(mesh.points, mesh.facePoints[corner]), centre);
    reach = Math.max(reach, Math.abs(dot(direction, offset)));
  }
  return length(miss) / reach;
}

/** From a cell's areas as seen along x, y and z, without the directions that are not solved. */
function worstAspectRatio(mesh: PolyMesh, geometry: Geometry): Worst {
  const seen = new Float64Array(3 * mesh.cellCount);
  for (const cells of [mesh.owner, mesh.neighbour]) {
    for (let face = 0; face < cells.length; face++) {
      for (let axis = 0; axis < 3; axis++) {
        seen[3 * cells[face] + axis] += Math.abs(geometry.faceAreas[3 * face + axis]);
      }
    }
  }
  const flat = flatDirections(mesh, geometry);
  const axes = [0, 1, 2].filter((axis) => flat.every((normal) => Math.abs(normal[axis]) < 0.9));
  return worstOf(mesh.cellCount, (cell) => {
    let least = Infinity;
    let most = 0;
    let sum = 0;
    for (const axis of axes) {
      least = Math.min(least, seen[3 * cell + axis]);
      most = Math.max(most, seen[3 * cell + axis]);
      sum += seen[3 * cell + axis];
    }
    const overCube = axes.length < 3 ? 1 : sum / (6 * Math.cbrt(geometry.cellVolumes[cell]) ** 2);
    return Math.max(most / least, overCube);
  });
}

function flatDirections(mesh: PolyMesh, geometry: Geometry): Vector[] {
  const wedges = mesh.patches.filter(({ type, size }) => type === 'wedge' && size > 0);
  const normals = wedges.map(({ start }) => normalise(vectorAt(geometry.faceAreas, start)));
  return [...emptyDirections(mesh, geometry), ...normals];
}
