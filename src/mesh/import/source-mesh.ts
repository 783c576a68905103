import type { InputError } from '../../foam/errors.ts';
import type { PolyMesh } from '../../foam/poly-mesh.ts';
import { MeshBuilder, patchHeader, type PatchHeader, type PatchSides } from '../builder.ts';
import { extrudedCells, extrudedPoints, type Cells, type PackedLists } from '../cells.ts';
import { add, cross, dot, formatVector, scale, subtract, vectorAt } from '../vector.ts';
import { withoutUnusedPoints } from './unused-points.ts';

export interface ImportedMesh {
  readonly mesh: PolyMesh;
  /** What the import decided or left out, for the user to see. */
  readonly notes: readonly string[];
}

/** A face of a patch; in 2D, an edge. */
export interface SourceFace {
  readonly points: readonly number[];
  /** The cell behind it, where the format says. With one, a face between two cells is a baffle. */
  readonly cell?: number;
  /** Where it stands in the file. */
  readonly offset: number;
}

export interface SourcePatch {
  readonly header: PatchHeader;
  readonly faces: readonly SourceFace[];
}

/** A 2D mesh, with the depth that it is to be given. */
export interface PlanarMesh {
  readonly polygons: PackedLists;
  readonly back: number;
  readonly front: number;
  readonly patchName: string;
}

/** What a mesh file holds, whatever its format. Cells may be of either handedness. */
export interface SourceMesh {
  readonly points: Float64Array;
  readonly cells: Cells | PlanarMesh;
  readonly patches: readonly SourcePatch[];
  readonly cellZones: ReadonlyMap<string, Int32Array>;
  readonly notes: readonly string[];
  error(text: string, offset?: number): InputError;
}

/** A name that OpenFOAM's dictionaries can hold. */
export function asWord(name: string): string {
  return name
    .trim()
    .replace(/[\s"'/\\;{}()[\]$#]+/g, '_')
    .replace(/^(?=[-+.\d]|$)/, '_');
}

export function assembleMesh(source: SourceMesh): ImportedMesh {
  const flat = 'polygons' in source.cells ? source.cells : undefined;
  const layerSize = source.points.length / 3;
  const points = flat ? extrudedPoints(source.points, flat.back, flat.front) : source.points;
  const cells =
    'polygons' in source.cells ? extrudedCells(source.cells.polygons, layerSize) : source.cells;
  const builder = new MeshBuilder(turnedOutward(cells, points), points.length / 3);
  if (builder.overlappingCell !== undefined) {
    const corner = builder.pointsOf(builder.sideOf(builder.overlappingCell, 0))[0];
    const place = formatVector(vectorAt(points, corner));
    throw source.error(`Cell ${builder.overlappingCell}, near ${place}, overlaps another cell.`);
  }

  const notes = [...source.notes];
  const cornersOf = (face: SourceFace): Int32Array =>
    Int32Array.from([...face.points, ...(flat ? face.points.map((p) => p + layerSize) : [])]);
  const patches = findPatches(source, builder, cornersOf, notes);
  for (const { sides } of patches) Array.from(sides).forEach((side) => builder.separate(side));
  if (flat) {
    patches.push(frontAndBack(builder, cells.count, flat.patchName));
    const [back, front] = [flat.back, flat.front].map((z) => Number(z.toPrecision(6)));
    notes.push(
      `The 2D mesh is extruded from z = ${back} to ${front}, with the empty patch ${flat.patchName}.`,
    );
  }
  const rest = builder.unclaimedSides(patches);
  if (rest.length > 0) {
    patches.push({ header: patchHeader('defaultFaces', 'patch'), sides: rest });
    notes.push(`${rest.length} boundary faces have no name, and form the patch defaultFaces.`);
  }
  const names = patches.map(({ header }) => header.name);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated) throw source.error(`Two patches would be named ${repeated}. Rename one.`);
  return { mesh: withoutUnusedPoints(builder.build(points, patches, source.cellZones)), notes };
}

function findPatches(
  source: SourceMesh,
  builder: MeshBuilder,
  cornersOf: (face: SourceFace) => Int32Array,
  notes: string[],
): PatchSides[] {
  const patchOfSide = new Map<number, string>();
  const sidesOf = (face: SourceFace, name: string): number[] => {
    const found = builder.findSide(cornersOf(face));
    if (found === undefined) {
      throw source.error(`This face of ${name} is not a face of any cell.`, face.offset);
    }
    const twin = builder.twinOf(found);
    if (twin !== undefined && face.cell === undefined) return [];
    const side = twin !== undefined && builder.cellOf(twin) === face.cell ? twin : found;
    const other = patchOfSide.get(side);
    if (other !== undefined && other !== name) {
      const text = `This face is in both ${other} and ${name}, but can be in only one patch.`;
      throw source.error(text, face.offset);
    }
    patchOfSide.set(side, name);
    return other === undefined ? [side] : [];
  };
  return source.patches.flatMap(({ header, faces }) => {
    const sides = faces.flatMap((face) => sidesOf(face, header.name));
    // In the order of their cells, as OpenFOAM's converters leave them; a cyclic keeps its pairs.
    if (header.type !== 'cyclic') sides.sort((a, b) => a - b);
    const inner = faces.length - sides.length;
    if (inner > 0)
      notes.push(`${inner} faces of ${header.name} lie inside the mesh, and stay open.`);
    return sides.length > 0 ? [{ header, sides }] : [];
  });
}

function frontAndBack(builder: MeshBuilder, cellCount: number, name: string): PatchSides {
  const sides = new Int32Array(2 * cellCount).map((_, i) => builder.sideOf(i >> 1, i % 2));
  return { header: patchHeader(name, 'empty'), sides };
}

/** Reverses the sides of each cell whose volume is negative as it stands. */
function turnedOutward(cells: Cells, points: Float64Array): Cells {
  const corners = new Int32Array(cells.largestSide);
  const isInsideOut = new Uint8Array(cells.count).map((_, cell) =>
    Number(signedVolume(cells, cell, points, corners) < 0),
  );
  return {
    ...cells,
    readSide(cell, side, into) {
      const count = cells.readSide(cell, side, into);
      if (isInsideOut[cell]) into.subarray(1, count).reverse();
      return count;
    },
  };
}

function signedVolume(
  cells: Cells,
  cell: number,
  points: Float64Array,
  corners: Int32Array,
): number {
  cells.readSide(cell, 0, corners);
  const origin = vectorAt(points, corners[0]);
  let volume = 0;
  for (let side = 0; side < cells.sideCount(cell); side++) {
    const count = cells.readSide(cell, side, corners);
    let previous = subtract(vectorAt(points, corners[count - 1]), origin);
    let sum = scale(origin, 0);
    let area = sum;
    for (let i = 0; i < count; i++) {
      const current = subtract(vectorAt(points, corners[i]), origin);
      sum = add(sum, current);
      area = add(area, cross(previous, current));
      previous = current;
    }
    volume += dot(sum, area) / (6 * count);
  }
  return volume;
}
