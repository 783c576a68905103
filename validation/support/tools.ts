import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { Tool } from '../row.ts';

export const tutorials = '/usr/share/doc/openfoam-examples/examples';
/** Debian's own Python, which is the one that sees python3-vtk9. */
export const python = '/usr/bin/python3';

const env = { WM_PROJECT_DIR: '/usr/share/openfoam', ...process.env };

const tools: Record<Tool, { package: string; isInstalled(): boolean }> = {
  openfoam: { package: 'openfoam', isInstalled: () => succeeds('simpleFoam', '-help') },
  tutorials: { package: 'openfoam-examples', isInstalled: () => existsSync(tutorials) },
  gmsh: { package: 'gmsh', isInstalled: () => succeeds('gmsh', '--version') },
  vtk: { package: 'python3-vtk9', isInstalled: () => succeeds(python, '-c', 'import vtkmodules') },
};

function succeeds(program: string, ...args: string[]): boolean {
  return spawnSync(program, args, { env }).status === 0;
}

export function missingPackages(needs: readonly Tool[]): string[] {
  return needs.filter((tool) => !tools[tool].isInstalled()).map((tool) => tools[tool].package);
}

/** Runs a program in a folder and returns its output. Throws if it fails. */
export function runTool(folder: string, program: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd: folder,
    env: { ...env, PWD: folder },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status === 0) return stdout;
  const cause = error?.message ?? `${stdout.slice(-500)}\n${stderr.slice(0, 1500)}`;
  throw new Error(`${program} failed:\n${cause}`);
}
