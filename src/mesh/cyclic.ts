import { InputError } from '../foam/errors.ts';
import type { Patch, PolyMesh, Vector } from '../foam/poly-mesh.ts';
import type { Geometry } from './geometry.ts';
import {
  add,
  cross,
  distance,
  dot,
  formatVector,
  length,
  normalise,
  perpendicular,
  rotationMatrix,
  scale,
  subtract,
  transform,
  vectorAt,
  type Matrix3,
} from './vector.ts';

export const boundaryFile = 'constant/polyMesh/boundary';

/** Of a face's size. It lets through points written with six digits, and no wrongly paired face. */
const matchTolerance = 0.01;
/** In radians. A smaller turn is the rounding of a translation. */
const smallestTurn = 1e-5;

/** Faces in matching order. Both sides' areas point the same way once the transform is applied. */
interface Side {
  readonly centres: readonly Vector[];
  readonly areas: readonly Vector[];
  readonly middle: Vector;
}

/**
 * The rotation that takes vectors from the neighbour patch's side to this patch's side, or undefined
 * where the two differ by a translation. Refuses patches whose faces do not match one for one.
 */
export function cyclicTransform(
  mesh: PolyMesh,
  geometry: Geometry,
  patchIndex: number,
  file = boundaryFile,
): Matrix3 | undefined {
  const patch = mesh.patches[patchIndex];
  const refuse = (text: string): InputError => new InputError({ file, entry: patch.name, text });
  const partner = findPartner(mesh, patch, refuse);
  if (patch.size === 0) return undefined;

  const here = sideOf(geometry, patch, 1);
  const there = sideOf(geometry, partner, -1);
  const rotations = candidateRotations(patch, partner, here, there);
  const mismatches = rotations.map((rotation) => worstMismatch(here, there, rotation));
  // A more general transform also fits the rounding of the points, so it must be clearly better.
  const least = Math.min(...mismatches.map(({ error }) => error));
  const acceptable = Math.min(matchTolerance, Math.max(4 * least, smallestTurn));
  const fitting = mismatches.findIndex(({ error }) => error <= acceptable);
  if (fitting >= 0) return rotations[fitting];

  const { index } = mismatches.find(({ error }) => error === least) ?? mismatches[0];
  throw refuse(
    `face ${patch.start + index} at ${formatVector(here.centres[index])} does not match face ` +
      `${partner.start + index} of ${partner.name} at ${formatVector(there.centres[index])}. ` +
      'Cyclic patches need the same faces in the same order, one rotation or translation apart.',
  );
}

function findPartner(mesh: PolyMesh, patch: Patch, refuse: (text: string) => InputError): Patch {
  if (patch.neighbourPatch === undefined) throw refuse('a cyclic patch needs a neighbourPatch.');
  const partner = mesh.patches.find(({ name }) => name === patch.neighbourPatch);
  if (partner === undefined || partner === patch) {
    throw refuse(`its neighbourPatch ${patch.neighbourPatch} is not another patch of this mesh.`);
  }
  if (partner.type !== 'cyclic' || partner.neighbourPatch !== patch.name) {
    throw refuse(`${partner.name} must be cyclic too, with neighbourPatch ${patch.name}.`);
  }
  if (partner.size !== patch.size) {
    throw refuse(`it has ${patch.size} faces, but ${partner.name} has ${partner.size}.`);
  }
  return partner;
}

function sideOf(geometry: Geometry, { start, size }: Patch, sign: number): Side {
  const faces = Array.from({ length: size }, (_, index) => start + index);
  const centres = faces.map((face) => vectorAt(geometry.faceCentres, face));
  const areas = faces.map((face) => scale(vectorAt(geometry.faceAreas, face), sign));
  return { centres, areas, middle: scale(centres.reduce(add), 1 / size) };
}

/** The transforms that the file allows, the simplest first. */
function candidateRotations(
  patch: Patch,
  partner: Patch,
  here: Side,
  there: Side,
): (Matrix3 | undefined)[] {
  const kinds = [patch.transform, partner.transform];
  if (kinds.includes('translational')) return [undefined];
  const axis = patch.rotationAxis ?? partner.rotationAxis;
  const pairs = matchedDirections(here, there);
  if (kinds.includes('rotational') && axis !== undefined) {
    return [bestTurnAbout(normalise(axis), pairs)];
  }
  return [undefined, bestTurnAbout(normalTurnAxis(here, there), pairs), rotationOfFrames(pairs)];
}

/** Vectors that the rotation takes from the neighbour's side (first) to this side (second). */
type Pair = readonly [Vector, Vector];

/** Normals and offsets from the middle of the patch, both of order one. */
function matchedDirections(here: Side, there: Side): Pair[] {
  const reach = here.centres.reduce(
    (largest, centre) => Math.max(largest, distance(centre, here.middle)),
    Math.sqrt(length(here.areas[0])),
  );
  const offset = (side: Side, face: number): Vector =>
    scale(subtract(side.centres[face], side.middle), 1 / reach);
  return here.areas.flatMap((area, face): Pair[] => [
    [normalise(there.areas[face]), normalise(area)],
    [offset(there, face), offset(here, face)],
  ]);
}

/** The axis where each side is a plane through it, as the sides of a sector are. */
function normalTurnAxis(here: Side, there: Side): Vector {
  return normalise(cross(there.areas.reduce(add), here.areas.reduce(add)));
}

/** The least-squares turn about a unit axis. */
function bestTurnAbout(axis: Vector, pairs: readonly Pair[]): Matrix3 | undefined {
  let sine = 0;
  let cosine = 0;
  for (const [from, to] of pairs) {
    sine += dot(axis, cross(from, to));
    cosine += dot(perpendicular(from, axis), perpendicular(to, axis));
  }
  const angle = Math.atan2(sine, cosine);
  return Math.abs(angle) < smallestTurn ? undefined : rotationMatrix(axis, angle);
}

/** Any rotation at all, from the first normal and the vector that is most across it. */
function rotationOfFrames(pairs: readonly Pair[]): Matrix3 | undefined {
  const normals = pairs[0];
  const spread = ([from]: Pair): number => length(cross(normals[0], from));
  const across = pairs.reduce((best, pair) => (spread(pair) > spread(best) ? pair : best));
  if (spread(across) < smallestTurn) return undefined;
  const [from, to] = [0, 1].map((side) => {
    const second = normalise(perpendicular(across[side], normals[side]));
    return [normals[side], second, cross(normals[side], second)];
  });
  const entry = (row: number, column: number): number =>
    to.reduce((sum, axis, index) => sum + axis[row] * from[index][column], 0);
  return [0, 1, 2].flatMap((row) => [0, 1, 2].map((column) => entry(row, column)));
}

function worstMismatch(
  here: Side,
  there: Side,
  rotation: Matrix3 | undefined,
): { index: number; error: number } {
  const turn = (vector: Vector): Vector => (rotation ? transform(rotation, vector) : vector);
  let worst = { index: 0, error: 0 };
  here.areas.forEach((area, index) => {
    const image = add(here.middle, turn(subtract(there.centres[index], there.middle)));
    const error = Math.max(
      distance(image, here.centres[index]) / Math.sqrt(length(area)),
      distance(turn(there.areas[index]), area) / length(area),
    );
    if (error > worst.error) worst = { index, error };
  });
  return worst;
}
