// What `npm start` and `npm test` need on a machine that has only Node. It imports no package.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { denoEnvironment, findDeno } from '../bin/deno.js';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs a program in the project's folder, and ends this one if it fails. */
export function run(program, commandLine, options = {}) {
  const { status } = spawnSync(program, commandLine, { cwd: root, stdio: 'inherit', ...options });
  if (status !== 0) process.exit(status ?? 1);
}

export function runNode(...commandLine) {
  run(process.execPath, commandLine);
}

/** Installs again only when the lock file has changed. */
export function installPackages() {
  const marker = join(root, 'node_modules', '.installed-lock');
  const lock = readFileSync(join(root, 'package-lock.json'));
  const digest = createHash('sha256').update(lock).digest('hex');
  if (existsSync(marker) && readFileSync(marker, 'utf8') === digest) return;
  console.log('Installing npm packages');
  // No package needs its install script, and this one's own would build everything.
  const flags = ['--no-save', '--include=dev', '--include=optional', '--ignore-scripts'];
  run('npm', ['install', ...flags], { shell: process.platform === 'win32' });
  writeFileSync(marker, digest);
}

/** False when there is no adapter and none can be had; the user has then been told what to do. */
export function provideAdapter() {
  if (hasAdapter()) return true;
  const names = {
    'apt-get': 'mesa-vulkan-drivers libvulkan1',
    dnf: 'mesa-vulkan-drivers vulkan-loader',
    pacman: 'vulkan-swrast vulkan-icd-loader',
    zypper: 'libvulkan_lvp libvulkan1',
  };
  if (!installSystemPackage("Mesa's software Vulkan driver", names)) return false;
  if (hasAdapter()) return true;
  console.error('The driver is installed, but WebGPU still finds no adapter.');
  return false;
}

export function provideChromium() {
  if (process.platform !== 'linux' || process.env.CHROMIUM) return true;
  if (['chromium', 'chromium-browser', 'google-chrome'].some(isOnPath)) return true;
  const names = Object.fromEntries(Object.keys(installCommands).map((tool) => [tool, 'chromium']));
  return installSystemPackage('Chromium', names);
}

/** With no Vulkan driver Deno may offer an OpenGL adapter, which cannot run the solver. */
function hasAdapter() {
  const probe = 'Deno.exit((await navigator.gpu.requestAdapter()) ? 0 : 1)';
  const backend = process.platform === 'linux' ? { DENO_WEBGPU_BACKEND: 'vulkan' } : {};
  const options = { env: { ...denoEnvironment(), ...backend }, stdio: 'ignore' };
  return spawnSync(findDeno(), ['eval', '--no-config', probe], options).status === 0;
}

const installCommands = {
  'apt-get': ['apt-get update', 'apt-get install -y --no-install-recommends'],
  dnf: ['dnf install -y'],
  pacman: ['pacman -S --noconfirm'],
  zypper: ['zypper install -y'],
};

/** As root it installs; otherwise it prints the one command to run. */
function installSystemPackage(what, names) {
  const tool = process.platform === 'linux' && Object.keys(installCommands).find(isOnPath);
  if (!tool) {
    console.error(`${what} is needed, or its like for this system. Install it and try again.`);
    return false;
  }
  const command = `${installCommands[tool].join(' && ')} ${names[tool]}`;
  if (process.getuid() !== 0) {
    console.error(`${what} is needed. Install it with:\n\n  sudo sh -c '${command}'\n`);
    return false;
  }
  console.log(`Installing ${what}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return spawnSync('sh', ['-c', command], { stdio: 'inherit', env }).status === 0;
}

function isOnPath(program) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.some((folder) => existsSync(join(folder, program)));
}
