import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FolderStore } from '../src/cli/folder/folder-store.ts';
import { loadCase, type Snapshot } from '../src/index.ts';
import { isUntouched } from '../src/run/stamp.ts';
import { launch, launcher, millrace, signalGroup } from '../test/cli/launch.ts';
import { countBuffers } from '../test/run/buffers.ts';
import { cavity, probe, relativeDifference, writeFiles } from '../test/run/small-cases.ts';
import { atLeast, atMost, type Measurement, type Row } from './row.ts';

const kills = 20;
const endTime = 1;

export const interruption: Row = {
  name: 'interruption',
  setup:
    'A starting cavity flow, 16², second order in time and written at every step, is killed with ' +
    'SIGKILL at random moments, or fills a small disk. It is then continued from `latestTime`.',
  source: 'An unbroken run',
  async run(folder) {
    return [
      ...(await killedRuns(join(folder, 'backward'), 'backward', kills / 2)),
      ...(await killedRuns(join(folder, 'crank-nicolson'), 'CrankNicolson 0.9', kills / 2)),
      ...(await fullDisk(join(folder, 'full-disk'))),
      atMost(0, 'Buffers left on the device by 100 solves', (await countBuffers(100)).left),
    ];
  },
};

function newCase(folder: string, scheme: string): string {
  const controls = { endTime, deltaT: 0.025, writeInterval: 1 };
  return writeFiles(folder, cavity({ cells: 16, scheme, controls, functions: probe }));
}

const solving = (folder: string): string[] => ['run', folder, '--backend', 'gpu'];

async function solveToEnd(folder: string): Promise<Snapshot> {
  const { code, stderr } = await millrace(...solving(folder)).finished;
  if (code !== 0) throw new Error(`The run ended with exit code ${code}: ${stderr}`);
  return (await loadCase(folder)).readFields(String(endTime));
}

function difference(continued: Snapshot, unbroken: Snapshot): number {
  const fields = Object.values(unbroken.fields);
  return Math.max(
    ...fields.map(({ name, cells }) => relativeDifference(continued.fields[name].cells, cells)),
  );
}

/** Time folders, or a mesh, that lack a byte of what was meant to be written. */
async function countBrokenFolders(folder: string): Promise<number> {
  const store = new FolderStore(folder);
  const times = (await (await loadCase(folder)).times()).slice(1);
  const folders = [...times, 'constant/polyMesh'].filter((name) => existsSync(join(folder, name)));
  const checks = await Promise.all(folders.map((name) => isUntouched(store, name)));
  return checks.filter((isWhole) => !isWhole).length;
}

async function killedRuns(root: string, scheme: string, count: number): Promise<Measurement[]> {
  const unbroken = await solveToEnd(newCase(join(root, 'unbroken'), scheme));
  let folder = newCase(join(root, 'killed'), scheme);
  let broken = 0;
  let worst = 0;
  for (let killed = 0; killed < count;) {
    if (await killAtRandom(folder, killed % 2 === 0)) {
      killed++;
      broken += await countBrokenFolders(folder);
    } else {
      // The run reached its end first. The remaining kills need another.
      worst = Math.max(worst, difference(await solveToEnd(folder), unbroken));
      folder = newCase(`${folder}+`, scheme);
    }
  }
  worst = Math.max(worst, difference(await solveToEnd(folder), unbroken));
  return [
    atMost(0, `${scheme}: broken folders after ${count} kills`, broken),
    atMost(1e-4, `${scheme}: U and p against the unbroken run`, worst),
  ];
}

/** Kills the solver with its launcher, or the launcher alone. False if the run had ended. */
async function killAtRandom(folder: string, isWholeGroup: boolean): Promise<boolean> {
  const launched = millrace(...solving(folder));
  await launched.printed(/^Time /m);
  await sleep(400 * Math.random());
  if (launched.child.exitCode === 0) return false;
  if (isWholeGroup) signalGroup(launched, 'SIGKILL');
  else launched.child.kill('SIGKILL');
  const { code, stderr } = await launched.finished;
  if (code !== null && code !== 0) throw new Error(`A continued run failed: ${stderr}`);
  return code === null;
}

/** The small disk is a tmpfs in a mount namespace of the run's own, which ends with it. */
async function fullDisk(root: string): Promise<Measurement[]> {
  const unbroken = await solveToEnd(newCase(join(root, 'unbroken'), 'backward'));
  const folder = newCase(join(root, 'case'), 'backward');
  const disk = join(root, 'disk');
  mkdirSync(disk);
  const script =
    'mount -t tmpfs -o size=1m tmpfs "$1" && cp -r "$2/." "$1" || exit 99; ' +
    'node "$3" run "$1" --backend gpu; code=$?; cp -r "$1/." "$2"; exit $code';
  const commandLine = ['-rm', 'sh', '-c', script, 'sh', disk, folder, launcher];
  const { code, stderr } = await launch('unshare', commandLine).finished;
  const isReported = code === 1 && /the disk is full/.test(stderr) && !/^\s+at /m.test(stderr);
  if (!isReported) throw new Error(`A full disk gave exit code ${code}: ${stderr}`);

  const written = (await (await loadCase(folder)).times()).length - 1;
  return [
    atLeast(1, 'Full disk: time folders written before it', written),
    atMost(0, 'Full disk: broken folders', await countBrokenFolders(folder)),
    atMost(
      1e-4,
      'Full disk: U and p against the unbroken run',
      difference(await solveToEnd(folder), unbroken),
    ),
  ];
}
