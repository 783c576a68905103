import type { FolderEntry, OutputFile } from '../foam/case-files.ts';
import { checkPlainPath, type CaseStore } from './store.ts';
import type { FileContent } from './types.ts';

/** A case that lives in memory. A Blob is read only when it is needed, and piece by piece. */
export class MemoryStore implements CaseStore {
  private readonly contents = new Map<string, (Uint8Array | Blob)[]>();

  constructor(files: Readonly<Record<string, FileContent>>) {
    for (const [path, content] of Object.entries(files)) {
      const piece = typeof content === 'string' ? new TextEncoder().encode(content) : content;
      this.contents.set(path.replaceAll('\\', '/').replace(/^\.?\//, ''), [piece]);
    }
  }

  async open(path: string): Promise<AsyncIterable<Uint8Array> | undefined> {
    const pieces = this.contents.get(path);
    return pieces && streamPieces([...pieces]);
  }

  async list(path: string): Promise<FolderEntry[]> {
    const prefix = path === '' ? '' : `${path}/`;
    const entries = new Map<string, FolderEntry>();
    for (const file of this.contents.keys()) {
      if (!file.startsWith(prefix)) continue;
      const [name, ...deeper] = file.slice(prefix.length).split('/');
      entries.set(name, { name, isFolder: deeper.length > 0 });
    }
    return [...entries.values()];
  }

  /** No one else can reach these files. */
  async lock(): Promise<() => void> {
    return () => undefined;
  }

  checkInside(path: string): void {
    checkPlainPath(path);
  }

  writeFile({ path, content }: OutputFile): void {
    checkPlainPath(path);
    this.contents.set(path, copyPieces(content));
  }

  appendFile({ path, content }: OutputFile): void {
    checkPlainPath(path);
    const pieces = this.contents.get(path) ?? [];
    pieces.push(...copyPieces(content));
    this.contents.set(path, pieces);
  }

  writeFolder(path: string, files: Iterable<OutputFile>, keepAs?: string): void {
    const staged = new MemoryStore({});
    for (const file of files) staged.writeFile({ ...file, path: `${path}/${file.path}` });
    if (keepAs !== undefined) this.move(path, keepAs);
    this.remove(path);
    for (const [file, pieces] of staged.contents) this.contents.set(file, pieces);
  }

  move(path: string, to: string): void {
    checkPlainPath(to);
    for (const [file, pieces] of this.under(path)) {
      this.contents.set(to + file.slice(path.length), pieces);
    }
    this.remove(path);
  }

  remove(path: string): void {
    checkPlainPath(path);
    for (const [file] of this.under(path)) this.contents.delete(file);
  }

  private under(path: string): [string, (Uint8Array | Blob)[]][] {
    return [...this.contents].filter(([file]) => file === path || file.startsWith(`${path}/`));
  }
}

/** A writer may fill the same buffer again for its next piece. */
function copyPieces(content: Iterable<Uint8Array>): Uint8Array[] {
  return Array.from(content, (piece) => piece.slice());
}

const blobPieceBytes = 1 << 22;

async function* streamPieces(pieces: (Uint8Array | Blob)[]): AsyncIterable<Uint8Array> {
  for (const piece of pieces) {
    if (!(piece instanceof Blob)) {
      yield piece;
      continue;
    }
    for (let start = 0; start < piece.size; start += blobPieceBytes) {
      yield new Uint8Array(await piece.slice(start, start + blobPieceBytes).arrayBuffer());
    }
  }
}
