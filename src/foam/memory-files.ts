import type { CaseFiles, FolderEntry, OutputFile } from './case-files.ts';

type FileData = string | Uint8Array;

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const bytes = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return bytes;
}

async function* onePiece(bytes: Uint8Array): AsyncIterable<Uint8Array> {
  yield bytes;
}

/** A case held in memory, by path. Text is stored as UTF-8. */
export class MemoryFiles implements CaseFiles {
  private readonly files = new Map<string, Uint8Array>();

  constructor(
    files: Readonly<Record<string, FileData>> | Iterable<readonly [string, FileData]> = {},
  ) {
    const pairs = Symbol.iterator in files ? files : Object.entries(files);
    for (const [path, data] of pairs) this.set(path, data);
  }

  get(path: string): Uint8Array | undefined {
    return this.files.get(path);
  }

  set(path: string, data: FileData): void {
    this.files.set(path, typeof data === 'string' ? new TextEncoder().encode(data) : data);
  }

  delete(path: string): void {
    this.files.delete(path);
  }

  write({ path, content }: OutputFile): void {
    this.set(path, joinBytes([...content]));
  }

  paths(): string[] {
    return [...this.files.keys()].sort();
  }

  async open(path: string): Promise<AsyncIterable<Uint8Array> | undefined> {
    const bytes = this.files.get(path);
    return bytes && onePiece(bytes);
  }

  async list(path: string): Promise<FolderEntry[]> {
    const prefix = path === '' ? '' : `${path}/`;
    const entries = new Map<string, FolderEntry>();
    for (const file of this.paths()) {
      if (!file.startsWith(prefix)) continue;
      const [name, ...rest] = file.slice(prefix.length).split('/');
      entries.set(name, { name, isFolder: rest.length > 0 });
    }
    return [...entries.values()];
  }
}
