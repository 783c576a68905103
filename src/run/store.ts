import type { CaseFiles, OutputFile } from '../foam/case-files.ts';
import { InputError } from '../foam/errors.ts';
import { joinBytes } from '../foam/memory-files.ts';

/** Results could not be stored: the disk is full, say, or the folder is read-only. */
export class StorageError extends Error {
  override readonly name = 'StorageError';
}

/** The files of a case, with the means to change them. No change may lead out of the case. */
export interface CaseStore extends CaseFiles {
  /** Makes this the only writer, until the function that it gives is called. Changes need it. */
  lock(): Promise<() => void>;
  /** Throws an InputError when a file written at this path would land outside the case. */
  checkInside(path: string): void;
  /** Writes one file, whole or not at all. */
  writeFile(file: OutputFile): void;
  /** Adds to the end of a file, making it if need be. */
  appendFile(file: OutputFile): void;
  /**
   * Writes a folder, whole or not at all; the files' paths are relative to it. Once it is complete,
   * a folder of that name moves to `keepAs`, or is deleted when there is no `keepAs`.
   */
  writeFolder(path: string, files: Iterable<OutputFile>, keepAs?: string): void;
  /** Moves a folder, if there is one, to a path that is free. */
  move(path: string, to: string): void;
  /** Deletes a file or folder, whole or not at all. */
  remove(path: string): void;
}

export function checkPlainPath(path: string): void {
  const isPlain = (name: string): boolean => !/^\.{0,2}$|[\\\0]/.test(name);
  if (!path.split('/').every(isPlain)) {
    throw new InputError({ file: path, text: 'is not a path within the case folder' });
  }
}

/** Deeper than any case, and a stop for symbolic links that form a loop. */
const maximumDepth = 8;

/** The paths of all files under a folder, relative to it and sorted. */
export async function listFiles(files: CaseFiles, folder: string, depth = 0): Promise<string[]> {
  const paths: string[] = [];
  for (const { name, isFolder } of await files.list(folder)) {
    if (!isFolder) {
      paths.push(name);
    } else if (depth < maximumDepth) {
      const inner = await listFiles(files, folder === '' ? name : `${folder}/${name}`, depth + 1);
      paths.push(...inner.map((path) => `${name}/${path}`));
    }
  }
  return paths.sort();
}

/** The bytes of a file as stored; empty when there is no such file. */
export async function readStored(files: CaseFiles, path: string): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  for await (const piece of (await files.open(path)) ?? []) pieces.push(piece);
  return joinBytes(pieces);
}
