// Builds dist/. Usage: node scripts/build.js [library] [types] [cli] [app]; all of them by default.
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';

const root = fileURLToPath(new URL('..', import.meta.url));

const parts = {
  library: () => build({ root, mode: 'library', logLevel: 'warn' }),
  types: writeDeclarations,
  cli: () => build({ root, mode: 'cli', logLevel: 'warn' }),
  app: () => build({ configFile: join(root, 'src/web/vite.config.ts'), logLevel: 'warn' }),
};

/** Only the declarations that the entry reaches, with imports that any resolution mode accepts. */
async function writeDeclarations() {
  const { default: ts } = await import('typescript');
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
  const emitting = { noEmit: false, incremental: false, declaration: true, noCheck: true };
  const program = ts.createProgram([join(root, 'src/index.ts')], { ...options, ...emitting });

  rmSync(join(root, 'dist/types'), { recursive: true, force: true });
  const modules = new Set(['index.ts']);
  for (const module of modules) {
    const write = (_, text) => {
      const portable = text.replace(/(['"])(\.[^'"]*)\.ts\1/g, (_, quote, path) => {
        modules.add(join(dirname(module), `${path}.ts`));
        return `${quote}${path}.js${quote}`;
      });
      const header = module === 'index.ts' ? '/// <reference types="@webgpu/types" />\n' : '';
      const file = join(root, 'dist/types', module.replace(/\.ts$/, '.d.ts'));
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, header + portable);
    };
    program.emit(program.getSourceFile(join(root, 'src', module)), write, undefined, true);
  }
}

// In a checkout, `npx millrace` runs the prepare script before every command.
const { npm_command: command, npm_lifecycle_event: event } = process.env;
if (command === 'exec' && event === 'prepare' && existsSync(join(root, 'dist/app'))) process.exit();

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
for (const name of wanted) await parts[name]();
