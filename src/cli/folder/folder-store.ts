import type { Stats } from 'node:fs';
import type { FolderEntry, OutputFile } from '../../foam/case-files.ts';
import { InputError } from '../../foam/errors.ts';
import { checkPlainPath, StorageError, type CaseStore } from '../../run/store.ts';
import { describeCause, errorCode, hasFileSystem, host } from './host.ts';
import { lockFolder } from './lock.ts';

/** Holds the lock, and whatever is half written or half deleted. It exists only during a run. */
const workFolder = '.millrace';
const stagingPrefix = 'partial-';
const pieceBytes = 1 << 28;

/** A case on disk. Every change is prepared aside, flushed, and then renamed into place. */
export class FolderStore implements CaseStore {
  private readonly root: string;
  private stagingCount = 0;

  constructor(folder: string) {
    if (!hasFileSystem()) {
      throw new TypeError('Folders need Deno or Node 20.16 or later. Pass the files of the case.');
    }
    const found = statIfPresent(folder, folder);
    if (!found?.isDirectory()) {
      const text = found ? 'is a file, but a case is a folder' : 'there is no such folder';
      throw new InputError({ file: folder, text });
    }
    this.root = host.fs.realpathSync(folder);
  }

  async open(path: string): Promise<AsyncIterable<Uint8Array> | undefined> {
    const file = this.locate(path);
    // Reading a pipe or a device might never end.
    return statIfPresent(file, path)?.isFile() ? streamFile(file, path) : undefined;
  }

  async list(path: string): Promise<FolderEntry[]> {
    const folder = this.locate(path);
    if (!statIfPresent(folder, path)?.isDirectory()) return [];
    const names = reading(path, () => host.fs.readdirSync(folder));
    return names
      .filter((name) => name !== workFolder)
      .sort()
      .map((name) => ({ name, isFolder: isFolder(host.path.join(folder, name)) }));
  }

  async lock(): Promise<() => void> {
    this.checkInside(`${workFolder}/lock`);
    const folder = this.locate(workFolder);
    const unlock = await lockFolder(folder).catch((error: unknown) => {
      throw asStorageError(error, 'in the case folder');
    });
    for (const name of host.fs.readdirSync(folder)) {
      if (name.startsWith(stagingPrefix)) removeTree(host.path.join(folder, name));
    }
    return unlock;
  }

  /** The last name needs no check: a rename replaces a symbolic link, and never follows it. */
  checkInside(path: string): void {
    checkPlainPath(path);
    const names = path.split('/');
    for (let count = 1; count < names.length; count++) {
      const folder = names.slice(0, count).join('/');
      const found = this.linkStatus(folder);
      if (!found) return;
      if (found.isSymbolicLink() && !this.leadsInside(folder)) {
        const text = 'is a symbolic link out of the case folder, where nothing may be written';
        throw new InputError({ file: folder, text: `${text}. Replace it with a folder` });
      }
    }
  }

  writeFile({ path, content }: OutputFile): void {
    this.staged(path, (staging) => {
      writeNewFile(staging, content);
      this.moveInto(staging, path);
    });
  }

  appendFile({ path, content }: OutputFile): void {
    this.checkInside(path);
    const found = this.linkStatus(path);
    if (found?.isFile() && found.nlink === 1) {
      writing(path, () => appendWhole(this.locate(path), found.size, content));
      return;
    }
    // A link of either kind shares its bytes with another file, which must stay as it is.
    const isLinked = statIfPresent(this.locate(path), path)?.isFile();
    const earlier = isLinked ? [reading(path, () => host.fs.readFileSync(this.locate(path)))] : [];
    this.writeFile({ path, content: [...earlier, ...content] });
  }

  writeFolder(path: string, files: Iterable<OutputFile>, keepAs?: string): void {
    this.staged(path, (staging) => {
      for (const file of files) {
        checkPlainPath(file.path);
        writeNewFile(host.path.join(staging, file.path), file.content);
      }
      if (keepAs !== undefined && this.linkStatus(path)) {
        this.checkInside(keepAs);
        this.moveInto(this.locate(path), keepAs);
      }
      this.remove(path, () => this.moveInto(staging, path));
    });
  }

  move(path: string, to: string): void {
    this.checkInside(path);
    this.checkInside(to);
    if (this.linkStatus(path)) writing(to, () => this.moveInto(this.locate(path), to));
  }

  /** `meanwhile` runs between the quick rename and the slow deletion. */
  remove(path: string, meanwhile?: () => void): void {
    this.staged(path, (staging) => {
      if (this.linkStatus(path)) host.fs.renameSync(this.locate(path), staging);
      meanwhile?.();
    });
  }

  /** Lends a free path in the work folder, and deletes what is left there afterwards. */
  private staged(path: string, action: (staging: string) => void): void {
    this.checkInside(path);
    const staging = this.locate(`${workFolder}/${stagingPrefix}${this.stagingCount++}`);
    try {
      writing(path, () => action(staging));
    } finally {
      removeTree(staging);
    }
  }

  private moveInto(source: string, path: string): void {
    const target = this.locate(path);
    host.fs.mkdirSync(host.path.dirname(target), { recursive: true });
    host.fs.renameSync(source, target);
  }

  private leadsInside(path: string): boolean {
    if (!isFolder(this.locate(path))) return false;
    const { sep } = host.path;
    return (host.fs.realpathSync(this.locate(path)) + sep).startsWith(this.root + sep);
  }

  private linkStatus(path: string): Stats | undefined {
    return writing(path, () => host.fs.lstatSync(this.locate(path), { throwIfNoEntry: false }));
  }

  private locate(path: string): string {
    return host.path.join(this.root, path);
  }
}

function statIfPresent(file: string, path: string): Stats | undefined {
  try {
    return host.fs.statSync(file);
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw unreadable(error, path);
  }
}

/** Follows symbolic links; a broken one is no folder. */
function isFolder(file: string): boolean {
  try {
    return host.fs.statSync(file).isDirectory();
  } catch {
    return false;
  }
}

async function* streamFile(file: string, path: string): AsyncIterable<Uint8Array> {
  const descriptor = reading(path, () => host.fs.openSync(file, 'r'));
  try {
    for (let left = host.fs.fstatSync(descriptor).size; left > 0;) {
      const piece = new Uint8Array(Math.min(left, pieceBytes));
      const length = reading(path, () => host.fs.readSync(descriptor, piece));
      if (length === 0) return;
      left -= length;
      yield piece.subarray(0, length);
    }
  } finally {
    host.fs.closeSync(descriptor);
  }
}

function writeNewFile(file: string, content: Iterable<Uint8Array>): void {
  host.fs.mkdirSync(host.path.dirname(file), { recursive: true });
  const descriptor = host.fs.openSync(file, 'wx');
  try {
    writePieces(descriptor, content);
    // Without this, a power cut could leave the new name on an empty file.
    host.fs.fsyncSync(descriptor);
  } finally {
    host.fs.closeSync(descriptor);
  }
}

/** A full disk leaves no half row behind. */
function appendWhole(file: string, size: number, content: Iterable<Uint8Array>): void {
  const descriptor = host.fs.openSync(file, 'a');
  try {
    writePieces(descriptor, content);
  } catch (error) {
    host.fs.truncateSync(file, size);
    throw error;
  } finally {
    host.fs.closeSync(descriptor);
  }
}

function writePieces(descriptor: number, content: Iterable<Uint8Array>): void {
  for (const piece of content) {
    for (let done = 0; done < piece.length;) {
      done += host.fs.writeSync(descriptor, piece.subarray(done));
    }
  }
}

function removeTree(path: string): void {
  host.fs.rmSync(path, { recursive: true, force: true });
}

function reading<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw unreadable(error, path);
  }
}

function unreadable(error: unknown, path: string): InputError {
  return new InputError({ file: path, text: `cannot be read: ${describeCause(error)}` });
}

/** Turns the system's errors into a StorageError that names the path. */
export function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw asStorageError(error, path);
  }
}

/** Only the system's own errors have a code; any other passes through. */
function asStorageError(error: unknown, what: string): unknown {
  if (errorCode(error) === undefined) return error;
  return new StorageError(`Cannot write ${what}: ${describeCause(error)}.`, { cause: error });
}
