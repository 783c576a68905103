/**
 * The files of one case, wherever they are kept. Paths are relative to the case folder and use
 * forward slashes; the folder itself is ''.
 */
export interface CaseFiles {
  /** The bytes of a file as stored, in pieces; undefined when there is no such file. */
  open(path: string): Promise<AsyncIterable<Uint8Array> | undefined>;
  /** The entries of a folder; empty when there is no such folder. */
  list(path: string): Promise<FolderEntry[]>;
}

export interface FolderEntry {
  readonly name: string;
  readonly isFolder: boolean;
}

/** A file to be written. Its content is made piece by piece, as it may exceed any one string. */
export interface OutputFile {
  readonly path: string;
  readonly content: Iterable<Uint8Array>;
}
