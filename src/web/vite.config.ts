import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin } from 'vite';

const font = new URL('../../node_modules/@fontsource-variable/inter', import.meta.url);
const packageFolders = new Set([fileURLToPath(font).replaceAll('\\', '/')]);

const notePackages = (): Plugin => ({
  name: 'note-packages',
  moduleParsed({ id }) {
    const folder = /^[^\0].*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0];
    if (folder) packageFolders.add(folder);
  },
});

/** Vite's own list of licences leaves out fonts, and whatever only a worker uses. */
const writeLicences = (): Plugin => ({
  name: 'write-licences',
  generateBundle() {
    const sections = [...packageFolders].sort().map((folder) => {
      const files = readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
      const texts = files.map((name) => readFileSync(join(folder, name), 'utf8').trim());
      return `## ${folder.split('/node_modules/').at(-1)}\n\n${texts.join('\n\n')}\n`;
    });
    const source = ['# Libraries in this app\n', ...sections].join('\n');
    this.emitFile({ type: 'asset', fileName: 'licences.md', source });
  },
});

export default defineConfig({
  root: fileURLToPath(new URL('.', import.meta.url)),
  // Relative addresses, so that the build works from any folder of any static host.
  base: './',
  plugins: [notePackages(), writeLicences()],
  worker: { format: 'es', plugins: () => [notePackages()] },
  build: {
    outDir: '../../dist/app',
    emptyOutDir: true,
    target: 'es2023',
    reportCompressedSize: false,
  },
});
