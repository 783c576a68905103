import { expect, test } from 'vitest';
import { combine } from '../../src/compute/combine.ts';
import { CpuBackend } from '../../src/compute/cpu/cpu-backend.ts';
import { openGpu } from '../../src/compute/gpu/open-gpu.ts';
import { defineKernel, write } from '../../src/compute/kernel.ts';
import { selfTest } from '../../src/compute/self-test.ts';

const kernelWith = (body) =>
  defineKernel({
    name: 'probe',
    params: {},
    bindings: () => ({ result: write('f32') }),
    shader: () => `fn run(i: u32) { ${body} }`,
    twin: () => undefined,
  });

async function withGpu(options, use) {
  const gpu = await openGpu(options);
  await use(gpu).finally(() => gpu.dispose());
}

test('a launch may have more workgroups than one dimension holds', () =>
  withGpu({ tuning: { workgroupSize: 4, reductionRun: 64 } }, async (gpu) => {
    const count = 300_001;
    const result = gpu.zeros(count);
    gpu.run([
      gpu.bind(kernelWith('result[i] = f32(i);'), { count, arrays: { result }, params: {} }),
    ]);
    const [values] = await gpu.read(result);
    expect(values.every((value, i) => value === i)).toBe(true);
  }));

test('steps are skipped while the flag is raised', () =>
  withGpu({}, async (gpu) => {
    for (const backend of [gpu, new CpuBackend()]) {
      const [ones, sum, flag] = [
        backend.upload(Float64Array.of(1, 1, 1, 1)),
        backend.zeros(4),
        backend.zeros(4),
      ];
      const add = combine(backend, sum, { keep: 1, x: ones });
      backend.run([add, add, combine(backend, flag, { x: ones }), add], flag);
      expect((await backend.read(sum))[0][0]).toBe(2);
    }
  }));

test('a shader that WebGPU rejects surfaces at the next read', () =>
  withGpu({}, async (gpu) => {
    const result = gpu.zeros(4);
    gpu.run([
      gpu.bind(kernelWith('result[i] = nonsense;'), { count: 4, arrays: { result }, params: {} }),
    ]);
    await expect(gpu.read(result)).rejects.toMatchObject({ reason: 'faulty' });
  }));

test('a lost device surfaces at the next read', () =>
  withGpu({}, async (gpu) => {
    const array = gpu.zeros(4);
    gpu.context.device.destroy();
    await expect(gpu.read(array)).rejects.toMatchObject({ reason: 'lost' });
  }));

test('the self-test passes a sound backend and catches one that drops a digit', () =>
  withGpu({}, async (gpu) => {
    await selfTest(gpu);
    const faulty = new CpuBackend();
    faulty.upload = (data) => data.map((value, i) => (i === 1234 ? value + 1 : value));
    await expect(selfTest(faulty)).rejects.toMatchObject({ reason: 'faulty' });
  }));
