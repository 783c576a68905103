// Why a run ends, what its summary says, and what it leaves in the case. The solver is a mock.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FolderStore } from '../../src/cli/folder/folder-store.ts';
import { DeviceError } from '../../src/compute/errors.ts';
import { loadCase } from '../../src/index.ts';
import { folderWith } from './scratch.ts';
import { scripted } from './scripted.ts';
import { cavity, probe, readTree } from './small-cases.ts';

const swing = (time) => Math.sin((2 * Math.PI * time) / 8);
const cycling = (time) => ({ stagnant: time >= 60, force: 2 + 0.02 * swing(time), speed: 3 });
const solve = async (...setup) => (await scripted(...setup)).simulation.solve();
const speedAt = async (simulation, time) => (await simulation.readFields(time)).fields.U.cells[0];

describe('the summary', () => {
  test('of a converged run gives the residuals that it was judged by', async () => {
    const equationResiduals = { U: 1e-7, mass: 1e-9 };
    const script = (time) => (time === 7 ? { verdict: 'converged', equationResiduals } : {});
    const summary = await solve({}, script);
    expect(summary).toMatchObject({
      criterion: 'tolerance',
      algorithm: 'coupled',
      equationResiduals,
    });
    expect(summary.monitors).toEqual([{ name: 'wallForce_x', value: 7 }]);
  });

  test('of an unconverged run has no criterion, and the residuals of its final state', async () => {
    const summary = await solve({ controls: { endTime: 4 } }, () => ({
      equationResiduals: { U: 9 },
    }));
    expect(summary.criterion).toBeUndefined();
    expect(summary.equationResiduals).toEqual({ U: 0.25, mass: 0 });
  });

  test("of a transient run has the monitors' last values, even where none was due", async () => {
    const functions = probe.replace('}', 'writeControl timeStep; writeInterval 7; }');
    const summary = await solve({ scheme: 'Euler', functions });
    expect(summary.criterion).toBeUndefined();
    expect(summary.monitors).toEqual(
      ['x', 'y', 'z'].map((axis) => ({ name: `probes.0.U_${axis}`, value: expect.closeTo(1, 9) })),
    );
  });
});

describe('a stagnant run', () => {
  test('settles on its boundary integrals, and writes its last iterate', async () => {
    const { simulation, log } = await scripted({}, cycling);
    const summary = await simulation.solve();
    expect(summary).toMatchObject({ status: 'converged', criterion: 'settled' });
    expect(summary.iterations).toBeLessThan(110);
    expect(summary.monitors).toEqual([
      { name: 'wallForce_x', value: expect.closeTo(2, 4), band: expect.closeTo(0.02, 6) },
    ]);
    expect(summary.message).toMatch(
      /stopped falling above the tolerance.*wallForce_x 2 ± 0.02.*last iterate/,
    );
    expect(await simulation.times()).toEqual(['0', summary.time]);
    expect(log.fetches).toBe(1);
  });

  test("settles on the case's monitors, however seldom they are written", async () => {
    const functions = probe.replace('}', 'writeControl writeTime; }');
    const script = (time) => ({ ...cycling(time), speed: 3 + 1e-3 * swing(time) });
    const { simulation } = await scripted({ functions }, script);
    const { criterion, monitors } = await simulation.solve();
    expect(criterion).toBe('settled');
    expect(monitors[0]).toEqual({
      name: 'probes.0.U_x',
      value: expect.closeTo(3, 5),
      band: expect.closeTo(1e-3, 8),
    });
    expect(simulation.series()[0].rows).toHaveLength(1);
  });

  test('keeps its history through a brief fall of the corrections', async () => {
    const script = (time) => ({ ...cycling(time), stagnant: time >= 60 && time % 20 < 15 });
    expect((await solve({}, script)).criterion).toBe('settled');
  });

  test.each([
    ['the solver is not stagnant', () => ({ stagnant: false })],
    ['it is stagnant only now and then', (time) => ({ stagnant: time % 30 === 0 })],
    ['iterations are rejected', (time) => ({ rejected: time % 35 === 0 })],
    ['a probe is constant but the force creeps', (time) => ({ force: 2 + 1e-3 * time })],
    ['the force has settled but a probe creeps', (time) => ({ speed: 3 + 1e-5 * time })],
    ['nothing on the boundary can be measured', () => ({ force: 0 })],
  ])('does not settle when %s', async (_, change) => {
    const summary = await solve({ functions: probe }, (time) => ({
      ...cycling(time),
      ...change(time),
    }));
    expect(summary).toMatchObject({ status: 'notConverged', iterations: 200 });
    expect(summary.monitors[0].band).toBeUndefined();
  });
});

describe('a breakdown', () => {
  /** Iterate 4 is absurd, which iteration 5 finds out, going back to iterate 3. */
  const script = (time) => ({ 4: { speed: 41 }, 5: { rejected: true, speed: 3 } })[time] ?? {};

  test.each([
    [4, ['0', '6', '8']],
    [5, ['0', '6', '8']],
    [1, ['0', '1', '2', '3', '6', '7', '8']],
  ])('is in no folder, grid or table, with a writeInterval of %d', async (writeInterval, times) => {
    const functions = `${probe} history { type residuals; fields (U); }`;
    const { simulation } = await scripted(
      { controls: { writeInterval, endTime: 8 }, functions },
      script,
    );
    const { notes } = await simulation.solve({ vtk: true });
    expect(notes.at(-1).text).toMatch(/broke down 1 time and has not converged/);
    expect(await simulation.times()).toEqual(times);
    for (const time of times) expect(await speedAt(simulation, time)).toBe(Number(time));
    for (const series of simulation.series()) expect(series.times).toEqual([1, 2, 3, 6, 7, 8]);
    const paths = (await Array.fromAsync(simulation.files())).map(({ path }) => path);
    expect(paths.filter((path) => path.endsWith('.vtu'))).toEqual(
      times.slice(1).map((time) => `VTK/${time}.vtu`),
    );
  });

  test('at the last iteration leaves the sound state', async () => {
    const { simulation } = await scripted({ controls: { endTime: 5 }, functions: probe }, script);
    await simulation.solve();
    expect(await speedAt(simulation, '5')).toBe(3);
    expect(simulation.series()[0].rows.map(([speed]) => speed)).toEqual([1, 2, 3, 3]);
  });

  test('is not what a new device resumes from', async () => {
    const losses = new Set([6]);
    const { simulation } = await scripted(
      { controls: { endTime: 8 }, functions: probe },
      (time) => {
        if (losses.delete(time)) throw new DeviceError('lost', 'Lost.');
        return script(time);
      },
    );
    const { notes } = await simulation.solve();
    expect(notes.map(({ text }) => text).join()).toMatch(/carried on from time 5/);
  });
});

describe('a steady run that diverges', () => {
  const options = { cells: 3, controls: { writeInterval: 2 }, functions: probe };

  test.each([
    ['the solver gives up', { verdict: 'diverged' }, '7', 5],
    ['NaN gets through', { poison: true }, '6', 6],
  ])('leaves no result when %s', async (_, failure, last, lastAccepted) => {
    const folder = folderWith(cavity(options));
    const script = (time) => (time === 7 ? failure : {});
    const { simulation } = await scripted(options, script, new FolderStore(folder));
    const summary = await simulation.solve({ vtk: true });
    expect(summary).toMatchObject({ status: 'diverged', monitors: [], equationResiduals: {} });
    expect(summary.message).toMatch(/no result.*backup\/1/);
    await simulation.write({ vtk: true });
    expect(await simulation.times()).toEqual(['0']);
    expect((await loadCase(folder)).report.startTime).toBe(0);
    expect(Object.keys(readTree(join(folder, 'VTK')))).toEqual(['case.pvd']);
    expect(readFileSync(join(folder, 'VTK/case.pvd'), 'utf8')).not.toMatch(/DataSet/);
    for (const time of ['2', '4', last])
      expect(existsSync(join(folder, 'backup/1', time, 'U'))).toBe(true);
    expect(simulation.series()[0].times.at(-1)).toBe(lastAccepted);
  });

  test('keeps what an earlier solve wrote', async () => {
    const verdicts = { 3: 'converged', 7: 'diverged' };
    const { simulation } = await scripted(options, (time) => ({
      verdict: verdicts[time] ?? 'continue',
    }));
    await simulation.solve();
    await simulation.solve();
    expect(await simulation.times()).toEqual(['0', '2', '3']);
  });

  test("warns of another run's folder, which would pass for its result", async () => {
    const folder = folderWith({ ...cavity(options), '3/notes': 'mine' });
    const script = (time) => (time === 7 ? { verdict: 'diverged' } : {});
    const { notes } = await solve(options, script, new FolderStore(folder));
    expect(notes.at(-1).text).toMatch(/no result after 0. Later time folders \(3\)/);
  });
});
