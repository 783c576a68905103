import { afterAll, describe, expect, test } from 'vitest';
import { copyKernel } from '../../src/bench/kernel-times.ts';
import { recording } from '../../src/bench/recorder.ts';
import { CpuBackend } from '../../src/compute/cpu/cpu-backend.ts';
import { openGpu } from '../../src/compute/gpu/open-gpu.ts';
import { elementWords } from '../../src/compute/kernel.ts';
import { exercise, kernelProblems } from '../support/kernel-problems.ts';

/** Of the largest number in the same place of any element, or in the whole array for blocks. */
const tolerance = 2e-4;

const hardwareTuning = { workgroupSize: 128, reductionRun: 256 };
const devices = {
  whole: await openGpu(),
  spread: await openGpu({ bindingBytes: 48 * 1024, tuning: hardwareTuning }),
};
afterAll(() => Object.values(devices).forEach((gpu) => gpu.dispose()));

const compared = new Set();

/** Runs a real solve on the CPU, and keeps the inputs of the last large launch of each variant. */
async function captureLaunches(entry, tuning) {
  const captured = new Map();
  const keys = new Map();
  const cpu = Object.assign(new CpuBackend(), { tuning });
  const backend = recording(cpu, ({ kernel, launch, step }) => {
    if (entry.only && !entry.only.includes(kernel.name)) return;
    const { stage, factor } = launch.params;
    if (!keys.has(step)) keys.set(step, `${kernel.shader(launch.variant)} ${stage} ${factor}`);
    const known = captured.get(keys.get(step));
    const stopped = launch.arrays.scalars?.[0] === 1 && stage !== 0;
    if (stopped || launch.count < (known?.launch.count ?? 1)) return;
    const bound = Object.entries(kernel.bindings(launch.variant)).filter(([, binding]) => binding);
    const arrays = Object.fromEntries(bound.map(([name]) => [name, launch.arrays[name].slice()]));
    captured.set(keys.get(step), { kernel, launch: { ...launch, arrays } });
  });
  await exercise(entry, backend);
  return [...captured.values()];
}

async function compare({ kernel, launch }, gpu) {
  const mapArrays = (f) =>
    Object.fromEntries(Object.entries(launch.arrays).map(([name, a]) => [name, f(a)]));
  const rounded = (array) => (array instanceof Int32Array ? array : array.map(Math.fround));
  const scope = gpu.scope();
  const [onHost, onDevice] = [mapArrays(rounded), mapArrays((array) => scope.upload(array))];
  const cpu = new CpuBackend();
  cpu.run([cpu.bind(kernel, { ...launch, arrays: onHost })]);
  scope.run([scope.bind(kernel, { ...launch, arrays: onDevice })]);

  const outputs = Object.entries(kernel.bindings(launch.variant)).filter(
    ([, binding]) => binding && binding.access !== 'read',
  );
  const results = await scope.read(...outputs.map(([name]) => onDevice[name]));
  scope.dispose();
  outputs.forEach(([name, { element }], k) => {
    const period = name === 'scalars' ? onHost[name].length : elementWords[element];
    const error = worstError(results[k], onHost[name], period, name === 'scalars' ? 1e-6 : 1e-2);
    expect.soft(error, `${kernel.name}: ${name}`).toBeLessThan(tolerance);
  });
  compared.add(kernel.shader(launch.variant));
}

/** Each place in a record is held to its own size, unless that is below `floor` of the largest. */
function worstError(values, expected, period, floor) {
  const sizes = new Float64Array(period);
  expected.forEach(
    (value, i) => (sizes[i % period] = Math.max(sizes[i % period], Math.abs(value))),
  );
  const least = floor * Math.max(...sizes) || 1e-30;
  return expected.reduce(
    (worst, value, i) =>
      Math.max(worst, Math.abs(values[i] - value) / Math.max(sizes[i % period], least)),
    0,
  );
}

describe('every kernel agrees with its twin', () => {
  const rows = Object.keys(kernelProblems).map((name) => [name, 'whole']);
  test.each([...rows, ['hexahedra', 'spread']])('%s, arrays %s', async (name, device) => {
    const launches = await captureLaunches(kernelProblems[name](), devices[device].tuning);
    expect(launches.length).toBeGreaterThan(0);
    for (const launch of launches) await compare(launch, devices[device]);
  });

  test('the copy kernel', async () => {
    const arrays = {
      source: new Float64Array(2000).map((_, i) => i),
      result: new Float64Array(2000),
    };
    await compare(
      { kernel: copyKernel, launch: { count: 500, arrays, params: {} } },
      devices.whole,
    );
  });

  test('no line of any compute shader is left out', () => {
    const files = import.meta.glob(['../../shaders/**/*.wgsl', '!**/web/**', '!**/generated/**'], {
      query: '?raw',
      import: 'default',
      eager: true,
    });
    const lines = new Set(
      [...compared].flatMap((code) => code.split('\n').map((line) => line.trim())),
    );
    const missed = Object.entries(files).flatMap(([path, code]) =>
      code
        .split('\n')
        .map((line) => line.trim())
        .filter((line) => !line.startsWith('#') && !lines.has(line))
        .map((line) => `${path}: ${line}`),
    );
    expect(missed).toEqual([]);
  });
});
