import type * as FileSystem from 'node:fs';
import type * as System from 'node:os';
import type * as Paths from 'node:path';

/**
 * Node's modules, fetched when first used. The library entry reaches this folder, and an `import`
 * of them would break every bundle made for a browser.
 */
export const host = {
  get fs(): typeof FileSystem {
    return process.getBuiltinModule('node:fs');
  },
  get os(): typeof System {
    return process.getBuiltinModule('node:os');
  },
  get path(): typeof Paths {
    return process.getBuiltinModule('node:path');
  },
};

export function hasFileSystem(): boolean {
  return globalThis.process?.getBuiltinModule !== undefined;
}

/** The system's name for an error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  const code = error instanceof Error && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}

const causes: Readonly<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is too large for this disk',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  ENOTDIR: 'a file stands where a folder is needed',
  EISDIR: 'a folder stands where a file is needed',
};

export function describeCause(error: unknown): string {
  return causes[errorCode(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}
