import type { CaseFiles, OutputFile } from '../foam/case-files.ts';
import { Checksum, fileChecksum } from './checksum.ts';
import { listFiles, readStored, type CaseStore } from './store.ts';

/*
 * A folder that Millrace writes carries a stamp: the checksums of its files. While they match, the
 * folder is a result that may be replaced or purged. Any other folder is the user's, and is kept.
 */

/** OpenFOAM and ParaView pass over names that begin with a dot. */
export const stampName = '.millrace-stamp';

export interface Stamp {
  readonly files: Readonly<Record<string, unknown>>;
  /** Checksums of whatever the folder was made from. */
  readonly origin: Readonly<Record<string, unknown>>;
}

/** The files, and after them their stamp. Each must be written before the next is taken. */
export function* stamped(
  files: Iterable<OutputFile>,
  origin: Stamp['origin'] = {},
): Iterable<OutputFile> {
  const checksums: [string, string][] = [];
  for (const { path, content } of files) {
    const checksum = new Checksum();
    yield { path, content: summing(content, checksum) };
    checksums.push([path, checksum.toString()]);
  }
  const stamp: Stamp = { files: Object.fromEntries(checksums), origin };
  const text = `${JSON.stringify(stamp, undefined, 2)}\n`;
  yield { path: stampName, content: [new TextEncoder().encode(text)] };
}

function* summing(content: Iterable<Uint8Array>, checksum: Checksum): Iterable<Uint8Array> {
  for (const piece of content) {
    checksum.add(piece);
    yield piece;
  }
}

/** Undefined when the folder has no stamp, or a damaged one. */
export async function readStamp(files: CaseFiles, folder: string): Promise<Stamp | undefined> {
  const text = new TextDecoder().decode(await readStored(files, `${folder}/${stampName}`));
  try {
    const stamp = JSON.parse(text);
    return { files: { ...stamp.files }, origin: { ...stamp.origin } };
  } catch {
    return undefined;
  }
}

/** Whether a folder holds exactly what Millrace wrote there, `except` for some other files. */
export async function isUntouched(
  files: CaseFiles,
  folder: string,
  except: (path: string) => boolean = () => false,
): Promise<boolean> {
  const stamp = await readStamp(files, folder);
  if (!stamp) return false;
  const present = await listFiles(files, folder);
  const paths = present.filter((path) => path !== stampName && !except(path));
  if (paths.length !== Object.keys(stamp.files).length) return false;
  for (const path of paths) {
    if (stamp.files[path] !== (await fileChecksum(files, `${folder}/${path}`))) return false;
  }
  return true;
}

/** A new folder, `backup/1`, `backup/2` and so on, for what is about to be replaced. */
export async function nextBackupFolder(files: CaseFiles): Promise<string> {
  const taken = new Set((await files.list('backup')).map(({ name }) => name));
  let number = 1;
  while (taken.has(String(number))) number++;
  return `backup/${number}`;
}

/** Whether anything stands at this path, be it a file or a folder. */
export async function isOccupied(store: CaseStore, path: string): Promise<boolean> {
  return (await store.list(path)).length > 0 || (await store.open(path)) !== undefined;
}

/** Makes paths such as `0.5/U` relative to their folder. */
export function* relativeTo(folder: string, files: Iterable<OutputFile>): Iterable<OutputFile> {
  for (const { path, content } of files) yield { path: path.slice(folder.length + 1), content };
}
