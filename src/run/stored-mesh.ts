import { findBlockMeshDict } from '../case/load-mesh.ts';
import { listTimes } from '../case/start.ts';
import type { CaseFiles, OutputFile } from '../foam/case-files.ts';
import type { PolyMesh } from '../foam/poly-mesh.ts';
import type { WriteFormat } from '../foam/write-format.ts';
import { polyMeshFiles } from '../foam/write-poly-mesh.ts';
import { Checksum, fileChecksum } from './checksum.ts';
import {
  isUntouched,
  nextBackupFolder,
  readStamp,
  relativeTo,
  stamped,
  stampName,
} from './stamp.ts';
import { listFiles, readStored, type CaseStore } from './store.ts';
import type { Note } from './types.ts';

/*
 * A mesh made from blockMeshDict is written out for OpenFOAM and ParaView. As long as no one
 * changes it, it is only a copy: each run meshes the dictionary again, with whatever that includes,
 * and replaces the copy if it has come to differ. Any other mesh is the user's, and is read.
 */

export const meshFolder = 'constant/polyMesh';

/** Old cases keep blockMeshDict, and the files it includes, beside the mesh. */
function isBesideMesh(path: string): boolean {
  const meshFile = /^((points|faces|owner|neighbour|boundary|cells|\w+Zones)(\.gz)?$|sets\/)/;
  return path !== stampName && !meshFile.test(path);
}

export interface MeshSource {
  /** The case, without the stored mesh where that is only a copy. */
  readonly files: CaseFiles;
  readonly notes: readonly Note[];
}

export async function chooseMeshSource(files: CaseFiles): Promise<MeshSource> {
  const stamp = await readStamp(files, meshFolder);
  const dictionary = await findBlockMeshDict(files);
  if (stamp?.origin.mesh === undefined || dictionary === undefined) return { files, notes: [] };
  if (await isUntouched(files, meshFolder, isBesideMesh)) {
    return { files: withoutStoredMesh(files), notes: [] };
  }
  if (stamp.origin.dictionary === (await fileChecksum(files, dictionary))) {
    return { files, notes: [] };
  }
  const text =
    `has changed since ${meshFolder} was made from it, but so has the mesh, which is used as it ` +
    'stands. Run "millrace mesh" to mesh again';
  return { files, notes: [{ kind: 'warning', file: dictionary, text }] };
}

export function withoutStoredMesh(files: CaseFiles): CaseFiles {
  const isHidden = (path: string): boolean =>
    path.startsWith(`${meshFolder}/`) && !isBesideMesh(path.slice(meshFolder.length + 1));
  return {
    open: async (path) => (isHidden(path) ? undefined : files.open(path)),
    list: async (path) =>
      (await files.list(path)).filter(({ name }) => !isHidden(`${path}/${name}`)),
  };
}

export interface StoredMesh {
  /** `same`: the stored mesh was this one already, and nothing was written. */
  readonly outcome: 'same' | 'new' | 'replaced';
  /** Where the mesh that it replaced has gone. */
  readonly keptAs?: string;
}

/** Writes constant/polyMesh. The mesh before it is kept if it was the user's, or has results. */
export async function storeMesh(
  store: CaseStore,
  mesh: PolyMesh,
  format: WriteFormat,
  source: 'blockMeshDict' | 'imported',
): Promise<StoredMesh> {
  const dictionary = source === 'blockMeshDict' ? await findBlockMeshDict(store) : undefined;
  const origin = dictionary
    ? { mesh: meshChecksum(mesh), dictionary: await fileChecksum(store, dictionary) }
    : {};
  const earlier = (await readStamp(store, meshFolder))?.origin.mesh;
  const isCopy = earlier !== undefined && (await isUntouched(store, meshFolder, isBesideMesh));
  if (isCopy && earlier === origin.mesh) return { outcome: 'same' };

  const present = (await listFiles(store, meshFolder)).filter((path) => path !== stampName);
  const beside = await readFiles(store, present.filter(isBesideMesh));
  const hasResults = (await listTimes(store)).length > 1;
  const isKept = present.length > 0 && (!isCopy || hasResults || beside.length > 0);
  const keptAs = isKept ? `${await nextBackupFolder(store)}/${meshFolder}` : undefined;
  store.writeFolder(meshFolder, folderFiles(mesh, format, origin, beside), keptAs);
  return { outcome: present.length > beside.length ? 'replaced' : 'new', keptAs };
}

function* folderFiles(
  mesh: PolyMesh,
  format: WriteFormat,
  origin: Record<string, unknown>,
  beside: OutputFile[],
): Iterable<OutputFile> {
  yield* beside;
  yield* stamped(relativeTo(meshFolder, polyMeshFiles(mesh, format)), origin);
}

function readFiles(files: CaseFiles, paths: string[]): Promise<OutputFile[]> {
  const read = async (path: string): Promise<OutputFile> => ({
    path,
    content: [await readStored(files, `${meshFolder}/${path}`)],
  });
  return Promise.all(paths.map(read));
}

function meshChecksum(mesh: PolyMesh): string {
  const names = JSON.stringify([mesh.patches, [...mesh.cellZones.keys()]]);
  const checksum = new Checksum().add(new TextEncoder().encode(names));
  const { points, faceStarts, facePoints, owner, neighbour, cellZones } = mesh;
  for (const array of [points, faceStarts, facePoints, owner, neighbour, ...cellZones.values()]) {
    checksum.add(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  }
  return checksum.toString();
}
