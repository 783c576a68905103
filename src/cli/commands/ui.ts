import { fileURLToPath } from 'node:url';
import { interruption } from '../signals.ts';
import { serveApp } from '../ui.ts';

export function ui(
  folder: string | undefined,
  flags: { readonly port?: number; readonly open: boolean },
): Promise<void> {
  // Once built, this file is in dist/cli, beside dist/app.
  const appFolder = fileURLToPath(new URL(/* @vite-ignore */ '../app', import.meta.url));
  return serveApp(folder, { ...flags, appFolder, signal: interruption() });
}
