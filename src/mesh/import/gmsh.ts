import { InputError } from '../../foam/errors.ts';
import type { Scanner } from '../../foam/scanner.ts';
import { patchHeader } from '../builder.ts';
import { shapedCells, type PackedLists } from '../cells.ts';
import { boundsOf, distance, vectorAt } from '../vector.ts';
import { GmshFile } from './gmsh-file.ts';
import { GmshReader } from './gmsh-reader.ts';
import { asWord, type PlanarMesh, type SourceMesh, type SourcePatch } from './source-mesh.ts';

const onlyGroupsSaved = 'Once there is any physical group, Gmsh saves only the elements in groups';

/** Starts after `$MeshFormat`. */
export function readGmsh(scanner: Scanner): SourceMesh {
  const reader = new GmshReader(scanner);
  const error = (text: string, offset?: number): InputError =>
    offset === undefined
      ? new InputError({ file: scanner.file, text })
      : reader.error(text, offset);
  const file = new GmshFile(reader);
  const dimension = file.elements.findLastIndex(({ count }) => count > 0);
  if (dimension < 2) {
    throw error(`There are no cells. ${onlyGroupsSaved}: add a Physical Surface or Volume.`);
  }
  const points = Float64Array.from(file.coordinates);
  const { starts, corners, hasCurved } = file.elements[dimension];
  const lists = { starts: Int32Array.from(starts), items: Int32Array.from(corners) };
  return {
    points,
    cells: dimension === 3 ? shapedCells(lists) : flatCells(lists, points, error),
    patches: patchesOf(file, dimension - 1),
    cellZones: zonesOf(file, dimension),
    notes: hasCurved ? ['Only the corners of the higher-order elements are used.'] : [],
    error,
  };
}

/** A depth of one metre makes forces and flow rates those per unit depth. */
function flatCells(
  polygons: PackedLists,
  points: Float64Array,
  error: SourceMesh['error'],
): PlanarMesh {
  const { min, max } = boundsOf(points);
  const z = vectorAt(points, polygons.items[0])[2];
  const tolerance = 1e-9 * distance(min, max);
  if (polygons.items.some((point) => Math.abs(points[3 * point + 2] - z) > tolerance)) {
    throw error(
      'There are no volume elements, and the surface is not a 2D mesh in a plane of constant z. ' +
        `${onlyGroupsSaved}: add a Physical Volume, and mesh in 3D.`,
    );
  }
  return { polygons, back: z - 0.5, front: z + 0.5, patchName: 'frontAndBack' };
}

/** A group without a name is called what `gmshToFoam` calls it. */
function patchesOf(file: GmshFile, dimension: number): SourcePatch[] {
  const faces = file.elements[dimension];
  return [...faces.groups].map(([tag, { elements, offsets }], index) => ({
    header: patchHeader(asWord(file.groupNames[dimension].get(tag) ?? `patch${index}`), 'patch'),
    faces: elements.map((element, i) => ({ points: faces.cornersOf(element), offset: offsets[i] })),
  }));
}

function zonesOf(file: GmshFile, dimension: number): Map<string, Int32Array> {
  return new Map(
    [...file.elements[dimension].groups].map(([tag, { elements }], index) => [
      asWord(file.groupNames[dimension].get(tag) ?? `cellZone_${index}`),
      Int32Array.from(elements),
    ]),
  );
}
