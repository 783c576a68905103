import { closestName } from '../expr/suggest.ts';
import type { CaseFiles } from './case-files.ts';
import { InputError } from './errors.ts';
import { LIMITS } from './limits.ts';
import { joinBytes } from './memory-files.ts';

/** Deflate expands at most 1,032-fold, so this bounds what one step can add past the limit. */
const UNZIP_STEP = 32 * 1024;

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const latin1 = new TextDecoder('latin1');

/** Decodes UTF-8, or Latin-1 where the bytes are not UTF-8. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return latin1.decode(bytes);
  }
}

function mebibytes(bytes: number): string {
  return `${Math.round(bytes / 2 ** 20)} MiB`;
}

function tooLarge(file: string, limit: number, verb = 'is'): InputError {
  return new InputError({
    file,
    text: `The file ${verb} more than the limit of ${mebibytes(limit)}.`,
  });
}

async function collect(pieces: AsyncIterable<Uint8Array>, file: string): Promise<Uint8Array> {
  const kept: Uint8Array[] = [];
  let size = 0;
  for await (const piece of pieces) {
    size += piece.length;
    if (size > LIMITS.fileBytes) throw tooLarge(file, LIMITS.fileBytes);
    kept.push(piece);
  }
  return joinBytes(kept);
}

function unzipping(zipped: Uint8Array): ReadableStreamDefaultReader<Uint8Array> {
  let offset = 0;
  const source = new ReadableStream<BufferSource>({
    pull(controller) {
      if (offset >= zipped.length) return controller.close();
      controller.enqueue(new Uint8Array(zipped.subarray(offset, offset + UNZIP_STEP)));
      offset += UNZIP_STEP;
    },
  });
  return source.pipeThrough(new DecompressionStream('gzip')).getReader();
}

/** Unzips into one array of the size that the gzip trailer states, so a bomb never gets memory. */
async function unzip(zipped: Uint8Array, file: string): Promise<Uint8Array> {
  const text = 'The gzip file is damaged or cut short';
  const allowed = Math.max(LIMITS.unzippedBytes, LIMITS.unzipRatio * zipped.length);
  const limit = Math.min(allowed, LIMITS.fileBytes);
  if (zipped.length < 18) throw new InputError({ file, text: `${text}.` });
  const view = new DataView(zipped.buffer, zipped.byteOffset);
  const size = view.getUint32(zipped.length - 4, true);
  if (size > 1032 * zipped.length) throw new InputError({ file, text: `${text}.` });
  if (size > limit) throw tooLarge(file, limit, 'is cut short, or unzips to');

  const bytes = new Uint8Array(size);
  const reader = unzipping(zipped);
  let filled = 0;
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) {
      bytes.set(step.value, filled);
      filled += step.value.length;
    }
  } catch {
    filled = -1;
    await reader.cancel().catch(() => undefined);
  }
  if (filled !== size) throw new InputError({ file, text: `${text}.` });
  return bytes;
}

function startsWith(bytes: Uint8Array, ...prefix: number[]): boolean {
  return prefix.every((byte, index) => bytes[index] === byte);
}

/** Without a byte-order mark, UTF-16 shows by the zero that goes with each ASCII character. */
function utf16Encoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, 0xff, 0xfe)) return 'utf-16le';
  if (startsWith(bytes, 0xfe, 0xff)) return 'utf-16be';
  const zeros = Array.from(bytes.subarray(0, 4), (byte) => Number(byte === 0)).join('');
  if (zeros === '0101') return 'utf-16le';
  return zeros === '1010' ? 'utf-16be' : undefined;
}

/** A text file must fit in one string to be recoded, and strings end at about 512 Mi characters. */
const LONGEST_TEXT = 500 * 2 ** 20;

function withoutUtf16(bytes: Uint8Array, file: string): Uint8Array {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
    throw new InputError({ file, text: 'The file is saved as UTF-32. Save it as UTF-8.' });
  }
  const encoding = utf16Encoding(bytes);
  if (encoding === undefined)
    return startsWith(bytes, 0xef, 0xbb, 0xbf) ? bytes.subarray(3) : bytes;
  if (bytes.length > LONGEST_TEXT) throw tooLarge(file, LONGEST_TEXT, 'is UTF-16 and');
  return new TextEncoder().encode(new TextDecoder(encoding).decode(bytes));
}

/**
 * The content of `path` or else of `path.gz`: unzipped, without a byte-order mark, and recoded if it
 * was UTF-16. Undefined when there is no such file.
 */
export async function readBytes(files: CaseFiles, path: string): Promise<Uint8Array | undefined> {
  for (const file of [path, `${path}.gz`]) {
    const pieces = await files.open(file);
    if (pieces === undefined) continue;
    const stored = await collect(pieces, file);
    const isZipped = startsWith(stored, 0x1f, 0x8b);
    const bytes = withoutUtf16(isZipped ? await unzip(stored, file) : stored, file);
    // Node's Buffer is a subclass, which would make every hot loop see two kinds of array.
    return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  }
  return undefined;
}

export async function readText(
  files: CaseFiles,
  path: string,
  limit = LONGEST_TEXT,
): Promise<string | undefined> {
  const bytes = await readBytes(files, path);
  if (bytes !== undefined && bytes.length > limit) throw tooLarge(path, limit);
  return bytes && decodeText(bytes);
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

async function siblings(files: CaseFiles, path: string): Promise<string[]> {
  const entries = await files.list(folderOf(path));
  return entries.filter((entry) => !entry.isFolder).map((entry) => entry.name);
}

/** Whether there is a file `path` or `path.gz`. */
export async function fileExists(files: CaseFiles, path: string): Promise<boolean> {
  const names = await siblings(files, path);
  return names.includes(nameOf(path)) || names.includes(`${nameOf(path)}.gz`);
}

/** The refusal of a missing file, which names one beside it that was probably meant. */
export async function missingFile(files: CaseFiles, path: string): Promise<InputError> {
  const name = nameOf(path);
  const names = await siblings(files, path);
  const similar = names.find((other) => other.startsWith(`${name}.`)) ?? closestName(name, names);
  const hint = similar === undefined ? '' : ` There is a file "${similar}" beside it.`;
  return new InputError({ file: path, text: `The file is missing.${hint}` });
}

/**
 * A file name as a case writes it, made relative to the case folder. The result starts with `../`
 * or is absolute when it lies outside; the `CaseFiles` decide whether that may be opened.
 */
export function resolveCasePath(name: string, fromFolder = ''): string {
  const written = name.replaceAll('\\', '/');
  const rooted = written
    .replace(/^(<case>|\$FOAM_CASE\b|\$\{FOAM_CASE\})/, '.')
    .replace(/^<(constant|system)>/, '$1');
  if (isAbsolute(written)) return written;
  const parts: string[] = [];
  for (const part of (rooted === written ? `${fromFolder}/${written}` : rooted).split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  }
  return parts.join('/');
}

export function isAbsolute(path: string): boolean {
  return /^(\/|~|[A-Za-z]:)/.test(path);
}

export function isOutsideCase(path: string): boolean {
  return isAbsolute(path) || /^\.\.(\/|$)/.test(path);
}
