// The public entry with the real solver.
import { appendFileSync, existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { InputError, loadCase } from '../../src/index.ts';
import { countBuffers } from './buffers.ts';
import { folderWith } from './scratch.ts';
import {
  blockMeshDict,
  cavity,
  probe,
  readTree,
  relativeDifference,
  writeFiles,
} from './small-cases.ts';

const cpu = { backend: 'cpu' };

async function solve(source, options = cpu) {
  const simulation = await loadCase(source);
  const summary = await simulation.solve(options);
  return { simulation, summary, fields: (await simulation.readFields()).fields };
}

/** A listener that calls `action` once, at the first step past `time`. */
function at(time, action) {
  let isDone = false;
  return (event) => {
    if (event.type !== 'step' || event.time < time || isDone) return;
    isDone = true;
    action();
  };
}

async function ownDevice() {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  onTestFinished(() => device.destroy());
  return device;
}

describe('a case in memory', () => {
  test('gives its report, mesh and initial fields before it is solved', async () => {
    const files = cavity();
    const simulation = await loadCase({ ...files, '0/U': new Blob([files['0/U']]) });
    expect(simulation.report).toMatchObject({ cells: 64, transient: false });
    expect(simulation.report.quality.nonOrthogonality).toBeCloseTo(0);
    expect(simulation.report.fields.map(({ name }) => name)).toEqual(['U', 'p']);
    expect(simulation.mesh.cellVolumes[0]).toBeCloseTo(0.1 / 64);
    const { U } = (await simulation.readFields()).fields;
    expect([...U.boundary.subarray(0, 3)]).toEqual([1, 0, 0]);
    await expect(simulation.readFields('../1')).rejects.toThrow(RangeError);
    await expect(simulation.solve({ backend: 'GPU' })).rejects.toThrow(/auto, gpu, cpu/);
  });

  test('gives the same files as a folder, and reads back what it solved', async () => {
    const files = cavity({ functions: probe, controls: { writeFormat: 'binary' } });
    const { simulation, summary, fields } = await solve(files, { ...cpu, vtk: true });
    expect(summary).toMatchObject({ status: 'converged', adapter: null, dispatches: 0 });
    expect((await simulation.readFields(summary.time)).fields.U.cells).toEqual(fields.U.cells);
    expect(simulation.series()[0].times.length).toBe(summary.iterations);

    const inMemory = {};
    for await (const { path, bytes } of simulation.files()) {
      inMemory[path] = Buffer.from(bytes).toString('latin1');
    }
    const folder = folderWith(files);
    await solve(folder, { ...cpu, vtk: true });
    expect(readTree(folder)).toEqual(inMemory);
    for (const name of ['U', 'p', 'phi', 'uniform/time']) {
      expect(inMemory).toHaveProperty([`${summary.time}/${name}`]);
    }
  });
});

describe("the user's files", () => {
  const transient = { scheme: 'Euler', cells: 4, controls: { writeInterval: 5 } };
  const afresh = (controls = {}) =>
    cavity({ ...transient, controls: { writeInterval: 5, startFrom: 'startTime', ...controls } });

  test('are kept when a result takes their place, while results are replaced', async () => {
    const folder = folderWith({
      ...afresh({ purgeWrite: 1 }),
      '0.5/U': 'measured',
      '0.7/U': 'too',
    });
    await solve(folder);
    await solve(folder);
    appendFileSync(join(folder, '1/p'), '// edited');
    const { summary } = await solve(folder);

    const tree = readTree(folder);
    expect(tree).toMatchObject({ '0/U': afresh()['0/U'], 'backup/1/0.5/U': 'measured' });
    expect(tree['0.7/U']).toBe('too');
    expect(tree['backup/2/1/p']).toMatch(/edited$/);
    expect(readdirSync(join(folder, 'backup'))).toEqual(['1', '2']);
    expect(summary.notes.at(-1).text).toContain('backup/2/1');
  });

  test('are pointed out when they are later than the end of the run', async () => {
    const folder = folderWith(afresh());
    await solve(folder);
    const { summary } = await solve(writeFiles(folder, afresh({ endTime: 0.5 })));
    expect(summary.notes.at(-1).text).toMatch(/Later time folders \(1\)/);
  });

  test.each(['postProcessing', 'VTK', 'constant'])(
    'are safe behind a link named %s, and nothing is written',
    async (name) => {
      const files = cavity({ functions: probe });
      const isMoved = ([path]) => path.startsWith(`${name}/`);
      const outside = folderWith({ ...files, [`${name}/mine`]: '' });
      const folder = folderWith(
        Object.fromEntries(Object.entries(files).filter((f) => !isMoved(f))),
      );
      symlinkSync(join(outside, name), join(folder, name));
      const before = [readTree(outside), readdirSync(folder)];
      await expect(solve(folder, { ...cpu, vtk: true })).rejects.toThrow(InputError);
      expect([readTree(outside), readdirSync(folder)]).toEqual(before);
    },
  );

  test('a generated mesh follows blockMeshDict and what that includes', async () => {
    const folder = folderWith({
      ...afresh(),
      'system/blockMeshDict': '#include "blocks"\n',
      'system/blocks': blockMeshDict(4),
    });
    await solve(folder);
    expect((await solve(folder)).summary.notes.map(({ kind }) => kind)).not.toContain('warning');
    const { summary } = await solve(writeFiles(folder, { 'system/blocks': blockMeshDict(5) }));
    expect(summary.cells).toBe(25);
    const tree = readTree(folder);
    expect(tree['constant/polyMesh/owner']).toMatch(/nCells: ?25/);
    expect(tree['backup/1/constant/polyMesh/owner']).toMatch(/nCells: ?16/);
  });

  test('an edited mesh is used as it is, with a warning once blockMeshDict changes', async () => {
    const folder = folderWith(afresh());
    await solve(folder);
    appendFileSync(join(folder, 'constant/polyMesh/boundary'), '// edited');
    const { summary } = await solve(
      writeFiles(folder, { 'system/blockMeshDict': blockMeshDict(5) }),
    );
    expect(summary.cells).toBe(16);
    expect(summary.notes[0]).toMatchObject({ kind: 'warning', file: 'system/blockMeshDict' });
  });

  test('blockMeshDict survives in its old place, constant/polyMesh', async () => {
    const { 'system/blockMeshDict': dictionary, ...rest } = afresh();
    const path = 'constant/polyMesh/blockMeshDict';
    const folder = folderWith({ ...rest, [path]: dictionary });
    await solve(folder);
    expect(readTree(folder)[path]).toBe(dictionary);
    expect((await solve(writeFiles(folder, { [path]: blockMeshDict(5) }))).summary.cells).toBe(25);
    expect(existsSync(join(folder, 'constant/polyMesh/points'))).toBe(true);
  });
});

describe('a run that is stopped and started again matches an unbroken one', () => {
  const adjustable = { adjustTimeStep: 'yes', maxCo: 0.3, deltaT: 0.02 };
  const schedule = { writeControl: 'adjustableRunTime', writeInterval: 0.5 };
  test.each([
    ['Euler', 'cpu', {}],
    ['backward', 'cpu', adjustable],
    ['CrankNicolson 0.9', 'cpu', {}],
    ['backward', 'cpu', { writePrecision: 3 }],
    ['backward', 'gpu', {}],
  ])('%s on the %s, %j', async (scheme, backend, controls) => {
    const files = cavity({ scheme, controls: { ...schedule, ...controls } });
    const unbroken = await solve(files, { backend });

    const folder = folderWith(files);
    const stop = new AbortController();
    const options = { backend, signal: stop.signal, onProgress: at(0.15, () => stop.abort()) };
    const { summary } = await solve(folder, options);
    expect(summary.status).toBe('interrupted');
    const { simulation, fields } = await solve(folder, { backend });
    expect(await simulation.times()).toEqual(['0', summary.time, '0.5', '1']);
    for (const name of ['U', 'p']) {
      expect(relativeDifference(fields[name].cells, unbroken.fields[name].cells)).toBeLessThan(
        1e-4,
      );
    }
  });
});

test('a result that has been edited is continued from as it is written', async () => {
  const files = (endTime) => cavity({ scheme: 'Euler', controls: { endTime, writePrecision: 3 } });
  const finalVelocity = async (edit) => {
    const folder = folderWith(files(0.1));
    await solve(folder);
    appendFileSync(join(folder, '0.1/U'), edit);
    return (await solve(writeFiles(folder, files(0.2)))).fields.U.cells;
  };
  const [edited, exact] = [await finalVelocity('// edited'), await finalVelocity('')];
  expect(relativeDifference(edited, exact)).toBeGreaterThan(1e-4);
});

describe('on the GPU', () => {
  const gpu = { backend: 'gpu' };

  test('two runs write identical bytes', async () => {
    const files = cavity({ cells: 12, functions: probe, controls: { writeCompression: 'on' } });
    const [first, second] = [folderWith(files), folderWith(files)];
    const { summary } = await solve(first, { ...gpu, vtk: true });
    // Looking at the fields must not change them.
    const watched = await loadCase(second);
    await watched.solve({ ...gpu, vtk: true, onProgress: () => watched.readFields() });
    expect(readTree(second)).toEqual(readTree(first));
    expect(summary.status).toBe('converged');
    expect(Math.min(summary.dispatches, summary.readbacks, summary.deviceBytes)).toBeGreaterThan(0);
  });

  test('a device destroyed in mid-run is replaced, and the answer is the same', async () => {
    const files = cavity({ scheme: 'backward', controls: { endTime: 0.6, writeInterval: 2 } });
    const unbroken = await solve(files, gpu);
    const device = await ownDevice();
    const onProgress = at(0.25, () => device.destroy());
    const { summary, fields } = await solve(files, { ...gpu, device, onProgress });
    expect(summary).toMatchObject({ status: 'endTime', backend: 'gpu' });
    expect(summary.notes.at(-1).text).toMatch(/device was lost.* from time 0.2/);
    expect(relativeDifference(fields.U.cells, unbroken.fields.U.cells)).toBeLessThan(1e-4);
  });

  test("solves leave no buffer on the caller's device", async () => {
    const { made, left } = await countBuffers(4);
    expect(made).toBeGreaterThan(4);
    expect(left).toBe(0);
  });
});
