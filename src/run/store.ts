import type { CaseFiles, OutputFile } from '../foam/case-files.ts';

/** Results could not be stored: the disk is full, say, or another run holds the case. */
export class StorageError extends Error {
  override readonly name = 'StorageError';
}

/** The files of a case, with the means to change them. No path may lead out of the case. */
export interface CaseStore extends CaseFiles {
  /** Makes this the only writer until the function that it returns is called. */
  lock(): Promise<() => Promise<void>>;
  /** Writes one file, whole or not at all. */
  writeFile(file: OutputFile): Promise<void>;
  /** Adds to the end of a file, making it if need be. */
  appendFile(file: OutputFile): Promise<void>;
  /** Makes a new folder, whole or not at all. The files' paths are relative to it. */
  createFolder(path: string, files: Iterable<OutputFile>): Promise<void>;
  /** Renames a file or folder to a path that is free. */
  move(from: string, to: string): Promise<void>;
  /** Removes a file or folder, whole or not at all. */
  remove(path: string): Promise<void>;
}
