import type { Patch, PolyMesh, Vector } from '../foam/poly-mesh.ts';
import type { Geometry } from './geometry.ts';
import { add, dot, formatVector, normalise, vectorAt } from './vector.ts';

export interface PatchFault {
  readonly patch: Patch;
  readonly text: string;
}

/** In radians. Loose, since small faces turn far when points are written with few digits. */
const angleTolerance = 0.05;
const parallel = Math.cos(angleTolerance);

function patchesOfType(mesh: PolyMesh, type: string): Patch[] {
  return mesh.patches.filter((patch) => patch.type === type && patch.size > 0);
}

function normalOf(geometry: Geometry, face: number): Vector {
  return normalise(vectorAt(geometry.faceAreas, face));
}

function nameFace(geometry: Geometry, face: number): string {
  return `Face ${face} at ${formatVector(vectorAt(geometry.faceCentres, face))}`;
}

function nameCell(geometry: Geometry, cell: number): string {
  return `cell ${cell} at ${formatVector(vectorAt(geometry.cellCentres, cell))}`;
}

/** One way in which empty faces face, and how many of them each cell has. */
interface EmptyDirection {
  readonly normal: Vector;
  readonly patch: Patch;
  readonly firstFace: number;
  readonly counts: Uint8Array;
}

function findEmptyDirections(mesh: PolyMesh, geometry: Geometry): EmptyDirection[] {
  const directions: EmptyDirection[] = [];
  for (const patch of patchesOfType(mesh, 'empty')) {
    for (let face = patch.start; face < patch.start + patch.size; face++) {
      const normal = normalOf(geometry, face);
      let direction = directions.find((known) => Math.abs(dot(known.normal, normal)) > parallel);
      if (direction === undefined) {
        direction = { normal, patch, firstFace: face, counts: new Uint8Array(mesh.cellCount) };
        if (directions.push(direction) > 3) return directions;
      }
      direction.counts[mesh.owner[face]]++;
    }
  }
  return directions;
}

/** Unit normals of the directions in which nothing is solved: one in 2D, two in 1D. */
export function emptyDirections(mesh: PolyMesh, geometry: Geometry): Vector[] {
  return findEmptyDirections(mesh, geometry).map(({ normal }) => normal);
}

/** Every cell must lie straight between two empty faces, in each direction that has any. */
export function emptyPatchFaults(mesh: PolyMesh, geometry: Geometry): PatchFault[] {
  const directions = findEmptyDirections(mesh, geometry);
  for (const { normal, patch, firstFace, counts } of directions) {
    const cell = counts.findIndex((count) => count !== 2);
    if (cell < 0) continue;
    const hint =
      patch.name === 'defaultFaces'
        ? ' This patch holds the faces that no other patch lists: list them, or set the type of defaultPatch.'
        : '';
    const text =
      `${nameFace(geometry, firstFace)} is empty, with normal ${formatVector(normal)}, but ` +
      `${nameCell(geometry, cell)} does not lie between two such faces. Empty patches are for ` +
      `the flat front and back of a mesh that is one cell thick.${hint}`;
    return [{ patch, text }];
  }
  return directions.flatMap(({ normal, patch }) => {
    const face = firstLeaningFace(mesh, geometry, normal);
    if (face === undefined) return [];
    const text =
      `${nameFace(geometry, face)} is not at right angles to this empty patch. ` +
      'The front of a 2D mesh must lie straight above its back.';
    return [{ patch, text }];
  });
}

function firstLeaningFace(mesh: PolyMesh, geometry: Geometry, normal: Vector): number | undefined {
  const internal = { start: 0, size: mesh.neighbour.length };
  for (const { start, size } of [
    internal,
    ...mesh.patches.filter(({ type }) => type !== 'empty'),
  ]) {
    for (let face = start; face < start + size; face++) {
      if (Math.abs(dot(normalOf(geometry, face), normal)) > angleTolerance) return face;
    }
  }
  return undefined;
}

/** Wedge patches must be flat, and every cell must lie between them. */
export function wedgePatchFaults(mesh: PolyMesh, geometry: Geometry): PatchFault[] {
  const wedges = patchesOfType(mesh, 'wedge');
  if (wedges.length === 0) return [];
  const bent = wedges.flatMap((patch) => bentPatchFaults(patch, geometry));
  if (bent.length > 0) return bent;

  const counts = new Uint8Array(mesh.cellCount);
  for (const { start, size } of wedges) {
    for (let face = start; face < start + size; face++) counts[mesh.owner[face]]++;
  }
  // A ray of a sphere lies between two pairs.
  const expected = counts[0] === 4 ? 4 : 2;
  const cell = counts.findIndex((count) => count !== expected);
  if (cell < 0) return [];
  const text =
    `The ${nameCell(geometry, cell)} does not lie between two wedge faces. An axisymmetric mesh ` +
    'is one cell thick, with a wedge patch on each side.';
  return [{ patch: wedges[0], text }];
}

function bentPatchFaults(patch: Patch, geometry: Geometry): PatchFault[] {
  const faces = Array.from({ length: patch.size }, (_, index) => patch.start + index);
  const mean = normalise(faces.map((face) => vectorAt(geometry.faceAreas, face)).reduce(add));
  const face = faces.find((candidate) => dot(normalOf(geometry, candidate), mean) < parallel);
  if (face === undefined) return [];
  const text =
    `${nameFace(geometry, face)} is not in the plane of this wedge patch. ` +
    'Each side of a wedge must be flat, and a patch of its own.';
  return [{ patch, text }];
}
