import { describe, expect, it } from 'vitest';
import { readCase } from '../../src/case/read-case.ts';
import { restartFiles } from '../../src/case/restart.ts';
import { MemoryFiles } from '../../src/foam/memory-files.ts';
import { channel, transient } from './channel.ts';

const { '0/U': U, '0/p': p } = channel({ internal: 'uniform (1 0 0)' });
const fieldsIn = (folder) => ({ [`${folder}/U`]: U, [`${folder}/p`]: p });
const without0 = { '0/U': undefined, '0/p': undefined };

describe('the start folder', () => {
  const times = { ...fieldsIn('0.5'), ...fieldsIn('2e+00'), ...fieldsIn('10') };
  const strays = { ...fieldsIn('.11.partial'), ...fieldsIn('12.bak'), '13/vorticity': '' };

  it.each([
    ['latestTime', 0, { ...times, ...strays }, '10'],
    ['firstTime', 0, { ...times, ...without0 }, '0.5'],
    ['startTime', 2, times, '2e+00'],
    ['startTime', 0, { ...without0, '0/cellLevel': '', ...fieldsIn('0.orig') }, '0.orig'],
    ['latestTime', 0, fieldsIn('0.orig'), '0'],
    ['latestTime', 0, { ...without0, '0/U.orig': U, '0/p': p }, '0'],
  ])('for %s %f (%#)', async (startFrom, startTime, files, folder) => {
    const store = new MemoryFiles(channel({ control: { startFrom, startTime }, files }));
    const { controls, problem } = await readCase(store);
    expect([controls.startFolder, problem.initial.time]).toEqual([folder, parseFloat(folder)]);
  });
});

describe('a restart', () => {
  const time = 1 / 3;
  const stateFile = '0.333333/uniform/millraceState';
  const memory = {
    rate: Float64Array.of(Math.PI, -0, 5e-324, 1 / 3).subarray(1),
    'flux "old"\n': Float64Array.of(10, Number.MAX_VALUE),
    none: new Float64Array(0),
  };

  function stored({ folder = '0.333333', adjustTimeStep = 'no' } = {}) {
    const control = { ...transient.control, startFrom: 'latestTime', adjustTimeStep };
    const store = new MemoryFiles(channel({ control, files: fieldsIn(folder) }));
    const velocity = new Float64Array(24).map((_, index) => (index % 3 === 0 ? 1 + 1e-7 : 0));
    const state = { time, velocity, pressure: new Float64Array(8), memory };
    for (const file of restartFiles('0.333333', state, { index: 7, deltaT: 1 / 21 })) {
      store.write({ ...file, path: file.path.replace('0.333333', folder) });
    }
    return store;
  }

  it('has the exact time, the count of steps and every bit of the memory', async () => {
    const { problem, controls, notes } = await readCase(stored());
    expect(problem.initial.memory).toEqual(memory);
    expect(controls).toMatchObject({ startTime: time, startIndex: 7, deltaT: 0.1 });
    expect([problem.initial.time, notes]).toEqual([time, []]);
  });

  it('takes up the step that an adjusting run had reached', async () => {
    expect((await readCase(stored({ adjustTimeStep: 'yes' }))).controls.deltaT).toBe(1 / 21);
  });

  it('reads version 1 as it is specified', async () => {
    const store = stored();
    const header = `{"time":${time},"cells":8,"fingerprint":8,"arrays":[["rate",1]]}`;
    const text = new TextEncoder().encode(`millrace state 1\n${header}\n`);
    store.set(stateFile, Uint8Array.of(...text, 0, 0, 0, 0, 0, 0, 0xf8, 0x3f));
    expect((await readCase(store)).problem.initial.memory).toEqual({ rate: Float64Array.of(1.5) });
  });

  it('drops the memory when the velocity has been edited', async () => {
    const store = stored();
    store.set('0.333333/U', U.replace('uniform (1 0 0)', 'uniform (2 0 0)'));
    const { problem, notes } = await readCase(store);
    expect(problem.initial.memory).toEqual({});
    expect(notes).toMatchObject([{ kind: 'ignored', file: stateFile }]);
  });

  it('goes by the name of a folder that has been renamed', async () => {
    const { problem, controls } = await readCase(stored({ folder: '4' }));
    expect([controls.startTime, controls.startIndex, problem.initial.memory]).toEqual([4, 0, {}]);
  });

  it('refuses the memory when it is cut short anywhere', async () => {
    const store = stored();
    const bytes = store.get(stateFile);
    for (let length = 0; length < bytes.length; length += 5) {
      store.set(stateFile, bytes.subarray(0, length));
      await expect(readCase(store)).rejects.toThrow(/millraceState: The file is damaged/);
    }
  });

  it('refuses the memory of a later version', async () => {
    const store = stored();
    store.set(stateFile, 'millrace state 2\n{}\n');
    await expect(readCase(store)).rejects.toThrow('newer Millrace');
  });
});
