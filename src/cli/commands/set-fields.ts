import { loadMesh } from '../../case/load-mesh.ts';
import type { OutputFile } from '../../foam/case-files.ts';
import { setFields } from '../../mesh/set-fields.ts';
import { nextBackupFolder } from '../../run/stamp.ts';
import { readStored, type CaseStore } from '../../run/store.ts';
import { chooseMeshSource } from '../../run/stored-mesh.ts';
import { FolderStore } from '../folder/folder-store.ts';
import { formatCount, formatNote, print, table } from '../text.ts';
import { caseFormat } from './case-format.ts';

export async function setCaseFields(folder: string): Promise<void> {
  const store = new FolderStore(folder);
  const source = await chooseMeshSource(store);
  const { mesh } = await loadMesh(source.files);
  const { files, regions } = await setFields(store, mesh, { format: await caseFormat(store) });
  for (const { path } of files) store.checkInside(path);

  const unlock = await store.lock();
  const kept = await replaceFiles(store, files).finally(unlock);
  const counts = regions.map(
    ({ name, cells, faces }) =>
      [name, `${formatCount(cells)} cells, ${formatCount(faces)} faces`] as const,
  );
  print([
    ...source.notes.map(formatNote),
    ...table(counts),
    ...kept.map((path) => `Kept the earlier file as ${path}.`),
    ...files.map(({ path }) => `Wrote ${path}.`),
  ]);
}

/** Gives the paths of the copies that it makes first. A field may be stored zipped, or not. */
async function replaceFiles(store: CaseStore, files: readonly OutputFile[]): Promise<string[]> {
  const backup = await nextBackupFolder(store);
  const replaced: string[] = [];
  for (const plain of files.map(({ path }) => path.replace(/\.gz$/, ''))) {
    for (const path of [plain, `${plain}.gz`]) {
      if (!(await store.open(path))) continue;
      store.writeFile({ path: `${backup}/${path}`, content: [await readStored(store, path)] });
      replaced.push(path);
    }
  }
  for (const file of files) store.writeFile(file);
  for (const path of replaced) {
    if (!files.some((file) => file.path === path)) store.remove(path);
  }
  return replaced.map((path) => `${backup}/${path}`);
}
