import { InputError } from '../../foam/errors.ts';
import type { Scanner } from '../../foam/scanner.ts';
import { patchHeader } from '../builder.ts';
import { facesOfCells, polyhedralCells, type PackedLists } from '../cells.ts';
import { boundsOf, distance } from '../vector.ts';
import { FluentFile, type FaceZone, type Zone } from './fluent-file.ts';
import { asWord, type PlanarMesh, type SourceFace } from './source-mesh.ts';
import type { SourceMesh, SourcePatch } from './source-mesh.ts';

type Refuse = SourceMesh['error'];

/** For face zones that no section names. */
const kindOfType: Record<number, string> = {
  2: 'interior',
  3: 'wall',
  4: 'pressure-inlet',
  5: 'pressure-outlet',
  7: 'symmetry',
  10: 'velocity-inlet',
  37: 'axis',
};

export function readFluent(scanner: Scanner): SourceMesh {
  const error: Refuse = (text, offset) =>
    offset === undefined
      ? new InputError({ file: scanner.file, text })
      : scanner.error(text, offset);
  const file = new FluentFile(scanner);
  const pointCount = countOf(file.nodeZones, file.totals.get(10), 'nodes', error);
  countOf(file.faceZones, file.totals.get(13), 'faces', error);
  const points = new Float64Array(3 * pointCount);
  for (const zone of file.nodeZones) points.set(zone.coordinates, 3 * zone.start);

  const cellCount =
    file.cellZones.length > 0
      ? countOf(file.cellZones, file.totals.get(12), 'cells', error)
      : (file.totals.get(12) ?? 0);
  checkIndices(file, pointCount, cellCount, error);
  const faces = {
    starts: Int32Array.from(file.faceStarts),
    items: Int32Array.from(file.facePoints),
  };
  const [behind, ahead] = [file.cellsBehind, file.cellsAhead].map((cells) =>
    Int32Array.from(cells),
  );
  const cellFaces = facesOfCells(cellCount, behind, ahead);
  for (let cell = 0; cell < cellCount; cell++) {
    if (cellFaces.starts[cell + 1] - cellFaces.starts[cell] > file.dimension) continue;
    throw error(`${nameCell(cell)} has too few faces to enclose it.`);
  }

  const notes: string[] = [];
  const is2D = file.dimension === 2;
  return {
    points,
    cells: is2D ? flatCells(faces, cellFaces, points, error) : polyhedralCells(faces, cellFaces),
    patches: file.faceZones.flatMap((zone) => patchesOf(file, zone, notes, error)),
    cellZones: zonesOf(file),
    notes,
    error,
  };
}

function nameCell(cell: number): string {
  return `Cell ${cell + 1} (hexadecimal ${(cell + 1).toString(16)})`;
}

/** The zones must follow one another without a gap, up to the declared total. */
function countOf(
  zones: readonly Zone[],
  declared: number | undefined,
  what: string,
  error: Refuse,
): number {
  let count = 0;
  for (const zone of zones.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (zone.start !== count) {
      throw error(`These ${what} start at ${zone.start + 1}, not ${count + 1}.`, zone.offset);
    }
    count = zone.end;
  }
  if (count === 0) throw error(`The file has no ${what}.`);
  if (declared === undefined || declared <= count) return count;
  throw error(`The file declares ${declared} ${what}, but has ${count}. Was it cut short?`);
}

function checkIndices(
  file: FluentFile,
  pointCount: number,
  cellCount: number,
  error: Refuse,
): void {
  if (cellCount === 0) throw error('The file has no cells. Is it a surface mesh?');
  if (cellCount > file.faceOffsets.length) throw error('The file has too few faces for its cells.');
  file.faceOffsets.forEach((offset, face) => {
    for (let corner = file.faceStarts[face]; corner < file.faceStarts[face + 1]; corner++) {
      const point = file.facePoints[corner];
      if (point < 0 || point >= pointCount) throw error('This face names a missing node.', offset);
    }
    const cell = Math.max(file.cellsAhead[face], file.cellsBehind[face]);
    if (cell < 0 || cell >= cellCount) throw error('This face names a missing cell.', offset);
  });
}

/** Chains each cell's edges into a polygon. The depth and the name are `fluentMeshToFoam`'s. */
function flatCells(
  edges: PackedLists,
  cellEdges: PackedLists,
  points: Float64Array,
  error: Refuse,
): PlanarMesh {
  const { starts } = cellEdges;
  const items = new Int32Array(cellEdges.items.length);
  for (let cell = 0; cell + 1 < starts.length; cell++) {
    const left = Array.from(cellEdges.items.subarray(starts[cell], starts[cell + 1]), (signed) => {
      const edge = signed < 0 ? ~signed : signed;
      return [edges.items[2 * edge], edges.items[2 * edge + 1]];
    });
    let point = left[0][0];
    for (let corner = starts[cell]; corner < starts[cell + 1]; corner++) {
      const next = left.findIndex((ends) => ends.includes(point));
      if (next < 0) break;
      const [from, to] = left.splice(next, 1)[0];
      items[corner] = point;
      point = from === point ? to : from;
    }
    if (left.length > 0 || point !== items[starts[cell]]) {
      throw error(`${nameCell(cell)} is open: its edges do not form a ring.`);
    }
  }
  const { min, max } = boundsOf(points);
  const front = 0.01 * distance(min, max);
  return { polygons: { starts, items }, back: -front, front, patchName: 'frontAndBackPlanes' };
}

function nameOf(file: FluentFile, id: number, kind: string): string {
  return asWord(file.zoneNames.get(id)?.name ?? `${kind}-${id}`);
}

function kindOf(file: FluentFile, zone: Zone): string {
  return file.zoneNames.get(zone.id)?.kind ?? kindOfType[zone.type] ?? 'patch';
}

/** One patch, or none for a zone inside the mesh. A wall with cells on both sides is a baffle. */
function patchesOf(
  file: FluentFile,
  zone: FaceZone,
  notes: string[],
  error: Refuse,
): SourcePatch[] {
  const kind = kindOf(file, zone);
  const name = nameOf(file, zone.id, kind);
  if (kind === 'interior') return [];
  if (kind === 'axis') {
    const text = `${name} is an axis. An axisymmetric 2D mesh is not supported: make a 3D wedge.`;
    throw error(text, zone.offset);
  }
  const pair = file.periodicPairs.find(({ zones }) => zones.includes(zone.id));
  const half = pair?.zones.indexOf(zone.id) ?? 0;
  const size = zone.end - zone.start;
  const order = pair?.faces[half] ?? Array.from({ length: size }, (_, i) => zone.start + i);
  if (order.length !== size || order.some((face) => face < zone.start || face >= zone.end)) {
    throw error(`These periodic faces are not those of ${name}.`, pair?.offset);
  }
  const faces = order.flatMap((face) => sidesOf(file, zone.firstFace + face - zone.start, kind));
  if (faces.length > size) notes.push(`The wall ${name} has cells on both sides: it is a baffle.`);
  const partner = file.faceZones.find(({ id }) => id === pair?.zones[1 - half]);
  if (partner === undefined) {
    const type = kind === 'wall' || kind === 'symmetry' ? kind : 'patch';
    return [{ header: patchHeader(name, type), faces }];
  }
  const neighbourPatch = nameOf(file, partner.id, kindOf(file, partner));
  return [{ header: { ...patchHeader(name, 'cyclic'), neighbourPatch }, faces }];
}

function sidesOf(file: FluentFile, face: number, kind: string): SourceFace[] {
  const points = file.facePoints.slice(file.faceStarts[face], file.faceStarts[face + 1]);
  const offset = file.faceOffsets[face];
  const cells = [file.cellsAhead[face], file.cellsBehind[face]].filter((cell) => cell >= 0);
  if (cells.length === 2 && kind !== 'wall') return [{ points, offset }];
  return cells.map((cell) => ({ points, cell, offset }));
}

function zonesOf(file: FluentFile): Map<string, Int32Array> {
  return new Map(
    file.cellZones.map(({ id, start, end }) => [
      nameOf(file, id, 'fluid'),
      new Int32Array(end - start).map((_, index) => start + index),
    ]),
  );
}
