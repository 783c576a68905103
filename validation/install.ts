import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launch } from '../test/cli/launch.ts';
import type { Measurement, Row } from './row.ts';

export const install: Row = {
  name: 'install',
  setup:
    'The package is installed outside the checkout. There `npx millrace new cavity c && npx ' +
    'millrace run c` is run, and a strict TypeScript program imports the library under Node.',
  source: 'The exit codes of the commands',
  async run() {
    // Not the row's own folder: from within the checkout, its packages would be found too.
    const outside = mkdtempSync(join(tmpdir(), 'millrace installé '));
    try {
      await succeed('npm', ['pack', '--pack-destination', outside]);
      const [archive] = readdirSync(outside);
      return [
        await tryInstall('From `npm pack`, without install scripts', outside, [
          join(outside, archive),
          '--ignore-scripts',
        ]),
        await tryInstall('From a git URL', outside, [`git+${pathToFileURL(resolve('.'))}`]),
      ];
    } finally {
      rmSync(outside, { recursive: true, force: true });
    }
  },
};

const program = `import { loadCase, type Report } from 'millrace';

const report: Report = (await loadCase('c')).report;
if (report.cells !== 128 * 128) throw new Error('The library misread the case.');
`;

async function tryInstall(measure: string, parent: string, source: string[]): Promise<Measurement> {
  const project = mkdtempSync(join(parent, 'project-'));
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  await succeed('npm', ['install', '--prefer-offline', ...source], project);
  await succeed('npx', ['--no', 'millrace', 'new', 'cavity', 'c'], project);
  const summary = await succeed('npx', ['--no', 'millrace', 'run', 'c', '--json'], project);

  writeFileSync(join(project, 'main.ts'), program);
  const compiler = resolve('node_modules/typescript/bin/tsc');
  const settings = ['--strict', '--module', 'nodenext', '--target', 'es2022'];
  await succeed('node', [compiler, ...settings, 'main.ts'], project);
  await succeed('node', ['main.js'], project);

  const { status, backend } = JSON.parse(summary);
  const [result, target] = [`${status} on the ${backend}`, 'converged on the gpu'];
  return { measure, result, target, met: result === target };
}

async function succeed(command: string, commandLine: string[], folder?: string): Promise<string> {
  const { code, stdout, stderr } = await launch(command, commandLine, folder).finished;
  if (code === 0) return stdout;
  throw new Error(
    `${command} ${commandLine.join(' ')} gave exit code ${code}:\n${stdout}${stderr}`,
  );
}
