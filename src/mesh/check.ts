import { InputError, type Refusal } from '../foam/errors.ts';
import type { PolyMesh } from '../foam/poly-mesh.ts';
import { emptyPatchFaults, wedgePatchFaults, type PatchFault } from './check-patches.ts';
import { cyclicTransform } from './cyclic.ts';
import type { Geometry } from './geometry.ts';
import { formatVector, vectorAt } from './vector.ts';

/** A cell's face areas must sum to zero, to this fraction of its surface. */
const closedTolerance = 1e-6;
/** Of the cell's surface: a smaller face is nothing but rounding. */
const smallestFace = 1e-15;

/**
 * Throws an InputError for a mesh that cannot be solved; poor cells pass. `source` is the file that
 * the mesh was made from, such as `system/blockMeshDict`, where that is not `constant/polyMesh`.
 */
export function checkMesh(mesh: PolyMesh, geometry: Geometry, source?: string): void {
  const fileOf = (name: string): string => source ?? `constant/polyMesh/${name}`;
  const faults = mesh.cellCount === 0 ? ['The mesh has no cells.'] : cellFaults(mesh, geometry);
  if (faults.length > 0) {
    throw new InputError(...faults.map((text) => ({ file: fileOf('faces'), text })));
  }
  const file = fileOf('boundary');
  const locate = ({ patch, text }: PatchFault): Refusal => ({ file, entry: patch.name, text });
  const refusals = [
    ...emptyPatchFaults(mesh, geometry).map(locate),
    ...wedgePatchFaults(mesh, geometry).map(locate),
    ...cyclicRefusals(mesh, geometry, file),
  ];
  if (refusals.length > 0) throw new InputError(...refusals);
}

function cellFaults(mesh: PolyMesh, geometry: Geometry): string[] {
  const { cellCentres, cellVolumes, faceCentres, faceAreas } = geometry;
  const { surfaces, gaps } = cellSurfaces(mesh, faceAreas);
  const isOpen = (cell: number): boolean =>
    magnitude(gaps, cell) > closedTolerance * surfaces[cell];
  const isInverted = (cell: number): boolean => !(cellVolumes[cell] > 0);
  const hasNoArea = (face: number): boolean =>
    magnitude(faceAreas, face) <= smallestFace * surfaces[mesh.owner[face]];
  const isReversed = (face: number): boolean =>
    !(reachAlongNormal(mesh, geometry, face) > 0) &&
    !hasNoArea(face) &&
    !isInverted(mesh.owner[face]);

  return [
    describeFault('Cell', cellCentres, isOpen, 'is open: its faces do not enclose it'),
    describeFault('Cell', cellCentres, isInverted, 'is inside out or has no volume'),
    describeFault('Face', faceCentres, hasNoArea, 'has no area'),
    describeFault(
      'Face',
      faceCentres,
      isReversed,
      'points into its owner: its points are in reverse order, or the mesh is tangled there',
    ),
  ].filter((fault) => fault !== undefined);
}

/** Names the first item at fault, and counts the rest. */
function describeFault(
  kind: 'Cell' | 'Face',
  centres: Float64Array,
  isAtFault: (index: number) => boolean,
  cause: string,
): string | undefined {
  let first = -1;
  let count = 0;
  for (let index = 0; 3 * index < centres.length; index++) {
    if (isAtFault(index) && count++ === 0) first = index;
  }
  if (count === 0) return undefined;
  const others = count > 1 ? ` ${count} ${kind.toLowerCase()}s have this fault.` : '';
  return `${kind} ${first} at ${formatVector(vectorAt(centres, first))} ${cause}.${others}`;
}

/** For each cell, the sum of its face areas as magnitudes, and as outward vectors. */
function cellSurfaces(
  mesh: PolyMesh,
  faceAreas: Float64Array,
): { surfaces: Float64Array; gaps: Float64Array } {
  const surfaces = new Float64Array(mesh.cellCount);
  const gaps = new Float64Array(3 * mesh.cellCount);
  for (const cells of [mesh.owner, mesh.neighbour]) {
    const outward = cells === mesh.owner ? 1 : -1;
    for (let face = 0; face < cells.length; face++) {
      const cell = cells[face];
      surfaces[cell] += magnitude(faceAreas, face);
      gaps[3 * cell] += outward * faceAreas[3 * face];
      gaps[3 * cell + 1] += outward * faceAreas[3 * face + 1];
      gaps[3 * cell + 2] += outward * faceAreas[3 * face + 2];
    }
  }
  return { surfaces, gaps };
}

/** The face's area vector, dotted with the step from its owner to its neighbour or to itself. */
function reachAlongNormal(mesh: PolyMesh, geometry: Geometry, face: number): number {
  const { cellCentres, faceCentres, faceAreas } = geometry;
  const isInternal = face < mesh.neighbour.length;
  const targets = isInternal ? cellCentres : faceCentres;
  const to = 3 * (isInternal ? mesh.neighbour[face] : face);
  const from = 3 * mesh.owner[face];
  return (
    faceAreas[3 * face] * (targets[to] - cellCentres[from]) +
    faceAreas[3 * face + 1] * (targets[to + 1] - cellCentres[from + 1]) +
    faceAreas[3 * face + 2] * (targets[to + 2] - cellCentres[from + 2])
  );
}

function magnitude(vectors: Float64Array, index: number): number {
  const x = vectors[3 * index];
  const y = vectors[3 * index + 1];
  const z = vectors[3 * index + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

function cyclicRefusals(mesh: PolyMesh, geometry: Geometry, file: string): Refusal[] {
  const refusals: Refusal[] = [];
  const checked = new Set<string | undefined>();
  mesh.patches.forEach((patch, index) => {
    if (patch.type !== 'cyclic' || checked.has(patch.name)) return;
    checked.add(patch.neighbourPatch);
    try {
      cyclicTransform(mesh, geometry, index, file);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(...error.refusals);
    }
  });
  return refusals;
}
