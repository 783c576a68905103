import type { CaseFiles } from '../foam/case-files.ts';

/** FNV-1a and the length, piece by piece. It notices edits; it is no defence against forgery. */
export class Checksum {
  private hash = 0x811c9dc5 | 0;
  private length = 0;

  add(bytes: Uint8Array): this {
    let hash = this.hash;
    for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
    this.hash = hash;
    this.length += bytes.length;
    return this;
  }

  toString(): string {
    return `${this.length}-${(this.hash >>> 0).toString(16)}`;
  }
}

export async function fileChecksum(files: CaseFiles, path: string): Promise<string> {
  const checksum = new Checksum();
  for await (const piece of (await files.open(path)) ?? []) checksum.add(piece);
  return checksum.toString();
}
