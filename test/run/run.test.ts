// The loop around the solver, with a scripted solver that fails on cue.
import { describe, expect, test } from 'vitest';
import { DeviceError } from '../../src/compute/errors.ts';
import { scripted } from './scripted.ts';
import { probe } from './small-cases.ts';

const storedVelocity = async (simulation, time) =>
  (await simulation.readFields(time)).fields.U.cells[0];

describe('a steady run', () => {
  test('fetches the fields only to write them, under its iteration count', async () => {
    const script = (time) => (time === 7 ? { verdict: 'converged' } : {});
    const { simulation, log } = await scripted({ controls: { writeInterval: 5 } }, script);
    const summary = await simulation.solve();
    expect(summary).toMatchObject({ status: 'converged', iterations: 7, linearIterations: 14 });
    expect(await simulation.times()).toEqual(['0', '5', '7']);
    expect(log).toEqual({ fetches: 2, started: 1, disposed: 1 });
  });

  test('is not converged at its cap', async () => {
    const { simulation } = await scripted({ controls: { endTime: 4 } });
    expect(await simulation.solve()).toMatchObject({ status: 'notConverged', time: '4' });
    expect(await storedVelocity(simulation, '4')).toBe(4);
    expect(await simulation.solve()).toMatchObject({ status: 'notConverged', iterations: 0 });
  });

  test('suggests mixed precision for a stall, unless that is in use', async () => {
    const { simulation } = await scripted({}, () => ({ verdict: 'stalled' }));
    const single = await simulation.solve();
    expect(single.status).toBe('notConverged');
    expect(single.message).toMatch(/single precision.*--precision mixed/);
    expect((await simulation.solve({ precision: 'mixed' })).message).not.toMatch(/mixed/);
  });

  test('passes on what the solver has to say', async () => {
    const script = (time) => (time === 2 ? { notice: 'Backing off.' } : {});
    const { simulation } = await scripted({ controls: { endTime: 3 } }, script);
    const { notes } = await simulation.solve();
    expect(notes.at(-1)).toEqual({ kind: 'warning', text: 'At iteration 2: Backing off.' });
  });
});

describe('a transient run', () => {
  const transient = (controls = {}, functions = undefined) => ({
    scheme: 'Euler',
    controls: { writeInterval: 3, ...controls },
    functions,
  });

  test.each([
    [{}, ['0', '0.3', '0.6', '0.9', '1']],
    [{ purgeWrite: 2 }, ['0', '0.9', '1']],
    [{ purgeWrite: 5 }, ['0', '0.3', '0.6', '0.9', '1']],
    [{ stopAt: 'nextWrite' }, ['0', '0.3']],
    [{ stopAt: 'writeNow' }, ['0', '0.1']],
    [{ stopAt: 'noWriteNow' }, ['0']],
  ])('with %j leaves %j', async (controls, times) => {
    const { simulation } = await scripted(transient(controls));
    expect((await simulation.solve()).status).toBe('endTime');
    expect(await simulation.times()).toEqual(times);
  });

  test('counts and reports the steps that ran out of iterations', async () => {
    const script = (time) => (time > 0.75 ? { verdict: 'continue' } : {});
    const summary = await (await scripted(transient(), script)).simulation.solve();
    expect(summary).toMatchObject({ status: 'endTime', timeSteps: 10, unconvergedSteps: 3 });
    expect(summary.notes.at(-1).text).toMatch(/^3 of 10 time steps .* ran out of iterations/);
  });

  test('names the field and place of a divergence, and keeps the state before it', async () => {
    const fault = { field: 'p', cell: 4, position: [0.5, 0.5, 0.05] };
    const script = (time) => (time === 0.5 ? { verdict: 'diverged', fault } : {});
    const { simulation } = await scripted(transient(), script);
    const summary = await simulation.solve();
    expect(summary).toMatchObject({ status: 'diverged', fault, time: '0.4' });
    expect(summary.message).toMatch(/p .* cell 4, at \(0.5 0.5 0.05\)/);
    expect(await storedVelocity(simulation, '0.4')).toBe(0.4);
  });

  test('never writes a NaN that the solver let through', async () => {
    const { simulation } = await scripted(transient({}, probe), (time) => ({
      poison: time > 0.45,
    }));
    const summary = await simulation.solve({ vtk: true });
    expect(summary).toMatchObject({ status: 'diverged', time: '0.4', fault: { field: 'U' } });
    expect(await simulation.times()).toEqual(['0', '0.3', '0.4']);
    expect(simulation.series()[0].rows.flat().every(Number.isFinite)).toBe(true);
  });

  test('goes back to the host copy each time the device is lost', async () => {
    const losses = new Set([0.1, 0.2, 0.5, 0.7, 0.8, 1]);
    const { simulation, log } = await scripted(transient(), (time) => {
      if (losses.delete(time)) throw new DeviceError('lost', 'Lost.');
      return {};
    });
    expect(await simulation.solve()).toMatchObject({ status: 'endTime', dispatches: 70 });
    expect(await storedVelocity(simulation, '1')).toBe(1);
    expect(log).toMatchObject({ started: 7, disposed: 7 });
  });

  test('gives up on a device that is lost again and again, and keeps its host copy', async () => {
    const { simulation, log } = await scripted(transient({}, probe), (time) => {
      if (time === 0.5) throw new DeviceError('lost', 'Lost.');
      return {};
    });
    await expect(simulation.solve()).rejects.toMatchObject({ reason: 'lost' });
    expect(await simulation.times()).toEqual(['0', '0.3', '0.4']);
    expect(log.disposed).toBe(log.started);
  });

  test('pauses on a promise, shows and stores its state meanwhile, and can be stopped', async () => {
    const { simulation } = await scripted(transient());
    const stop = new AbortController();
    let reached;
    const paused = new Promise((resolve) => (reached = resolve));
    const solving = simulation.solve({
      signal: stop.signal,
      onProgress: (event) => event.type === 'step' && event.time > 0.15 && new Promise(reached),
    });
    await paused;
    expect(await storedVelocity(simulation)).toBe(0.2);
    await simulation.write();
    expect(await simulation.times()).toEqual(['0', '0.2']);
    await expect(simulation.solve()).rejects.toThrow(/already/);
    stop.abort();
    expect(await solving).toMatchObject({ status: 'interrupted', time: '0.2' });
    expect(await simulation.solve()).toMatchObject({ status: 'endTime', timeSteps: 8 });
  });

  test('frees the solver when a listener throws, and when it is disposed', async () => {
    const { simulation, log } = await scripted(transient());
    const onProgress = () => Promise.reject(new Error('listener'));
    await expect(simulation.solve({ onProgress })).rejects.toThrow('listener');
    const solving = simulation.solve({ onProgress: () => new Promise(() => undefined) });
    await simulation.dispose();
    expect(log.disposed).toBe(log.started);
    expect((await solving).status).toBe('interrupted');
    await expect(simulation.solve()).rejects.toThrow(/disposed/);
  });
});
