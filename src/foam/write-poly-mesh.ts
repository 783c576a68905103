import type { OutputFile } from './case-files.ts';
import type { Patch, PolyMesh } from './poly-mesh.ts';
import { MESH_FOLDER } from './read-poly-mesh.ts';
import { quote } from './tokens.ts';
import { isPlainWord, Printer } from './write-dictionary.ts';
import type { Entries } from './write-dictionary.ts';
import { DEFAULT_FORMAT, FULL_PRECISION } from './write-format.ts';
import type { WriteFormat } from './write-format.ts';
import { faceList, labelList, numberList, outputFile } from './write-lists.ts';
import type { FilePart } from './write-lists.ts';

function word(name: string): string {
  return isPlainWord(name) ? name : quote(name.replaceAll('\\', '_'));
}

function patchEntries(patch: Patch): Entries {
  const { groups, neighbourPatch, transform } = patch;
  return {
    type: word(patch.type),
    inGroups: groups.length > 0 ? `${groups.length}(${groups.map(word).join(' ')})` : undefined,
    nFaces: patch.size,
    startFace: patch.start,
    neighbourPatch: neighbourPatch && word(neighbourPatch),
    transform: transform && word(transform),
    rotationAxis: patch.rotationAxis,
    rotationCentre: patch.rotationCentre,
    separationVector: patch.separationVector,
  };
}

function namedList(
  items: readonly (readonly [string, Entries])[],
  format: WriteFormat,
): FilePart[] {
  const printer = new Printer(format);
  printer.print(`${items.length}\n(\n`);
  for (const [name, entries] of items) {
    printer.print(word(name));
    printer.value(entries);
    printer.print('\n');
  }
  printer.print(')\n');
  return printer.parts;
}

function meshFile(
  path: string,
  className: string,
  body: FilePart[],
  format: WriteFormat,
  note?: string,
): OutputFile {
  const printer = new Printer(format);
  printer.header(path, className, note);
  // OpenFOAM leaves `boundary` unzipped, since people edit it.
  return outputFile(
    path,
    [...printer.parts, ...body],
    format.compress && !path.endsWith('/boundary'),
  );
}

/** Points keep all their digits, as rounding them would bend faces. */
export function pointsFile(points: Float64Array, format: WriteFormat, folder: string): OutputFile {
  const body = numberList(points, 3, { ...format, precision: FULL_PRECISION });
  return meshFile(`${folder}/points`, 'vectorField', body, format);
}

export function polyMeshFiles(
  mesh: PolyMesh,
  format = DEFAULT_FORMAT,
  folder = MESH_FOLDER,
): OutputFile[] {
  const file = (name: string, className: string, body: FilePart[], note?: string): OutputFile =>
    meshFile(`${folder}/${name}`, className, body, format, note);
  const note =
    `nPoints:${mesh.points.length / 3}  nCells:${mesh.cellCount}  ` +
    `nFaces:${mesh.owner.length}  nInternalFaces:${mesh.neighbour.length}`;
  const patches = mesh.patches.map((patch) => [patch.name, patchEntries(patch)] as const);
  const zones = Array.from(
    mesh.cellZones,
    ([name, cellLabels]) => [name, { type: 'cellZone', cellLabels }] as const,
  );
  return [
    pointsFile(mesh.points, format, folder),
    file('faces', format.binary ? 'faceCompactList' : 'faceList', faceList(mesh, format)),
    file('owner', 'labelList', labelList(mesh.owner, format), note),
    file('neighbour', 'labelList', labelList(mesh.neighbour, format), note),
    file('boundary', 'polyBoundaryMesh', namedList(patches, format)),
    ...(zones.length > 0 ? [file('cellZones', 'regIOobject', namedList(zones, format))] : []),
  ];
}
