import {
  BlobReader,
  BlobWriter,
  configure,
  Uint8ArrayReader,
  ZipReader,
  ZipWriter,
  type FileEntry,
} from '@zip.js/zip.js/lib/zip-core-native.js';
import { LIMITS } from '../../foam/limits.ts';
import { Failure } from '../failure.ts';
import { formatBytes } from '../format.ts';
import type { FileTree } from './case-root.ts';

// This already runs in a worker.
configure({ useWebWorkers: false });

export async function zip(
  folder: string,
  files: AsyncIterable<{ readonly path: string; readonly bytes: Uint8Array }>,
): Promise<Blob> {
  const writer = new ZipWriter(new BlobWriter('application/zip'));
  for await (const { path, bytes } of files) {
    await writer.add(`${folder}/${path}`, new Uint8ArrayReader(bytes));
  }
  return writer.close();
}

export async function unzip(archive: Blob): Promise<FileTree> {
  try {
    const reader = new ZipReader(new BlobReader(archive), { checkCrc32: true });
    const entries = (await reader.getEntries()).filter((entry) => !entry.directory);
    refuseOversized(entries, archive.size);
    const files = new Map<string, Blob>();
    const withheld: string[] = [];
    for (const entry of entries) {
      // Some Windows archivers write backslashes.
      const path = entry.filename.replaceAll('\\', '/').replace(/^\.\//, '');
      if (entry.symlink) withheld.push(path);
      else files.set(path, await entry.getData(new BlobWriter()));
    }
    return { files, withheld };
  } catch (error) {
    if (error instanceof Failure) throw error;
    const advice = 'It may be damaged or encrypted. Zip the case again, or drop its folder.';
    throw new Failure('The zip cannot be read', `${(error as Error).message}. ${advice}`);
  }
}

function refuseOversized(entries: readonly FileEntry[], archiveBytes: number): void {
  const bytes = entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
  const limit = Math.max(LIMITS.unzippedBytes, LIMITS.unzipRatio * archiveBytes);
  if (bytes <= limit) return;
  throw new Failure(
    'The zip is too large',
    `It would unpack to ${formatBytes(bytes)}, and the limit for its size is ` +
      `${formatBytes(limit)}. Unzip it yourself and drop the folder.`,
  );
}
