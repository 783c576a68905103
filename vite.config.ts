import { defineConfig } from 'vite';

/**
 * `--mode library` and `--mode cli`; the app has its own file. Dependencies are bundled, so that
 * neither needs a package resolved when it starts.
 */
export default defineConfig(({ mode }) => ({
  publicDir: false,
  // Deno has the web's APIs, and refuses the bare `module` that fflate's build for Node imports.
  ssr: { noExternal: true, resolve: { conditions: ['module', 'browser'] } },
  build: {
    target: 'es2023',
    minify: false,
    reportCompressedSize: false,
    license: { fileName: 'licences.md' },
    ...(mode === 'cli'
      ? {
          outDir: 'dist/cli',
          ssr: 'src/cli/main.ts',
          rollupOptions: { output: { chunkFileNames: '[name]-[hash].js' } },
        }
      : {
          outDir: 'dist/library',
          lib: { entry: 'src/index.ts', formats: ['es'], fileName: 'index' },
        }),
  },
}));
