import { Failure } from '../failure.ts';
import { startFileReader } from '../workers.ts';
import { servedCase, type CaseListing } from './case-listing.ts';
import { findCase, type CaseFolder, type FileTree } from './case-root.ts';

/** From a file picker: the files of a folder, or one zip. */
export function fromFiles(picked: readonly File[]): Promise<CaseFolder> {
  return fromTree(new Map(picked.map((file) => [file.webkitRelativePath || file.name, file])));
}

/** Call during the drop event: the browser empties `dropped` straight after. */
export async function fromDrop(dropped: DataTransfer): Promise<CaseFolder> {
  const entries = Array.from(dropped.items).flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (entries.length === 0) return fromFiles(Array.from(dropped.files));
  const files = new Map<string, Blob>();
  for (const entry of entries) await collect(entry, files);
  return fromTree(files);
}

/** The case that `millrace ui` was started on. */
export async function fromServer(onFile: (path: string) => void): Promise<CaseFolder> {
  const listing = (await (await fetchServed(servedCase.listing)).json()) as CaseListing;
  const files = new Map<string, Blob>();
  for (const path of listing.files) {
    onFile(path);
    const address = servedCase.folder + path.split('/').map(encodeURIComponent).join('/');
    files.set(path, await (await fetchServed(address)).blob());
  }
  return { name: listing.name, files, withheld: listing.withheld };
}

async function fetchServed(address: string): Promise<Response> {
  const response = await fetch(address).catch(() => undefined);
  if (response?.ok) return response;
  const advice = 'Is millrace ui still running on that case?';
  throw new Failure('The case cannot be fetched', `${address} did not arrive. ${advice}`);
}

async function fromTree(files: ReadonlyMap<string, Blob>): Promise<CaseFolder> {
  const [[path, blob] = ['', undefined]] = files;
  if (files.size === 1 && blob && /\.zip$/i.test(path)) {
    return findCase(await unzipInWorker(blob), path.slice(0, -'.zip'.length));
  }
  return findCase({ files, withheld: [] }, 'case');
}

function unzipInWorker(archive: Blob): Promise<FileTree> {
  return new Promise((resolve, reject) => {
    const reader = startFileReader(reject);
    void reader.call.unzip(archive).then(resolve, reject).finally(reader.stop);
  });
}

async function collect(entry: FileSystemEntry, files: Map<string, Blob>): Promise<void> {
  if (entry.isFile) {
    const file = new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle));
    files.set(entry.fullPath.slice(1), await file);
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  // A folder's entries come in batches, and an empty batch ends them.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...settle) =>
      reader.readEntries(...settle),
    );
    if (batch.length === 0) return;
    for (const child of batch) await collect(child, files);
  }
}
