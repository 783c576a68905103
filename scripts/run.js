// Bundles one TypeScript program with Vite, which inlines the shaders, and runs it under Deno.
// Usage: node scripts/run.js <entry.ts> [arguments]
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { denoEnvironment, findDeno, heapFlag } from '../bin/deno.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const [entry, ...rest] = process.argv.slice(2);

mkdirSync(join(root, 'build'), { recursive: true });
const outDir = mkdtempSync(join(root, 'build', 'run-'));
try {
  await build({
    configFile: false,
    logLevel: 'warn',
    root,
    build: {
      ssr: entry,
      outDir,
      target: 'es2023',
      rollupOptions: { output: { entryFileNames: 'main.js' } },
    },
    ssr: { noExternal: ['wgsl-preprocessor'] },
  });
  const { status } = spawnSync(
    findDeno(),
    ['run', '-A', '--no-lock', heapFlag(), join(outDir, 'main.js'), ...rest],
    { stdio: 'inherit', env: denoEnvironment() },
  );
  process.exitCode = status ?? 1;
} finally {
  rmSync(outDir, { recursive: true, force: true });
}
