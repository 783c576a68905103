import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { findBlockMeshDict } from '../../case/load-mesh.ts';
import type { CaseFiles } from '../../foam/case-files.ts';
import { InputError } from '../../foam/errors.ts';
import { readBytes } from '../../foam/read-bytes.ts';
import { readDictionary } from '../../foam/read-dictionary.ts';
import { blockMesh } from '../../mesh/block/block-mesh.ts';
import { checkMesh } from '../../mesh/check.ts';
import { computeGeometry } from '../../mesh/geometry.ts';
import { importMesh } from '../../mesh/import/import-mesh.ts';
import type { ImportedMesh } from '../../mesh/import/source-mesh.ts';
import { describeMeshQuality, meshQuality } from '../../mesh/quality.ts';
import { meshFolder, storeMesh } from '../../run/stored-mesh.ts';
import { FolderStore } from '../folder/folder-store.ts';
import { formatCount, print, table } from '../text.ts';
import { caseFormat } from './case-format.ts';

type MadeMesh = ImportedMesh & { readonly source: string };

export async function mesh(folder: string, file: string | undefined): Promise<void> {
  const store = new FolderStore(folder);
  const format = await caseFormat(store);
  const made = file === undefined ? await generate(store) : await importFile(file, folder);
  const geometry = computeGeometry(made.mesh);
  checkMesh(made.mesh, geometry, made.source);
  const quality = meshQuality(made.mesh, geometry);

  const unlock = await store.lock();
  const origin = file === undefined ? 'blockMeshDict' : 'imported';
  const { outcome, keptAs } = await storeMesh(store, made.mesh, format, origin).finally(unlock);
  const patches = made.mesh.patches.map(
    ({ name, type, size }) => [`Patch ${name}`, `${type}, ${formatCount(size)} faces`] as const,
  );
  print([
    `Mesh: from ${made.source}`,
    ...table([...describeMeshQuality(quality), ...patches]),
    ...made.notes,
    ...quality.warnings.map((text) => `warning: ${text}`),
    ...(keptAs ? [`The mesh before it is now ${keptAs}.`] : []),
    outcome === 'same' ? `${meshFolder} is this mesh already.` : `Wrote ${meshFolder}.`,
  ]);
}

async function generate(files: CaseFiles): Promise<MadeMesh> {
  const source = await findBlockMeshDict(files);
  if (source === undefined) {
    const text = 'The file is missing. To import a mesh, name it: millrace mesh <case> <file.msh>';
    throw new InputError({ file: 'system/blockMeshDict', text });
  }
  return { mesh: blockMesh(await readDictionary(files, source)), notes: [], source };
}

/** The file is looked for from the working folder, and then from the case. */
async function importFile(file: string, caseFolder: string): Promise<MadeMesh> {
  for (const path of [file, join(caseFolder, file)]) {
    if (!existsSync(dirname(path))) continue;
    const bytes = await readBytes(new FolderStore(dirname(path)), basename(path));
    if (bytes) return { ...importMesh(file, bytes), source: file };
  }
  throw new InputError({ file, text: 'there is no such file' });
}
