import { rmSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { scratchFolder, writeFiles, type Files } from './small-cases.ts';

/** A folder that holds these files until the test ends. */
export function folderWith(files: Files = {}): string {
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return writeFiles(folder, files);
}
