import source from '../../shaders/compute/combine.wgsl?raw';
import type { Backend, DeviceArray, Step } from './backend.ts';
import { defineKernel, read, update } from './kernel.ts';
import { preprocess } from './preprocess.ts';

const combineKernel = defineKernel({
  name: 'combine',
  params: { keep: 'f32', a: 'f32', b: 'f32' },
  bindings: (second: boolean) => ({
    x: read('vec4f'),
    y: second ? read('vec4f') : undefined,
    result: update('vec4f'),
  }),
  shader: (second) => preprocess([source], { SECOND: second }),
  twin({ x, y, result }, { keep, a, b }, count, second) {
    for (let i = 0; i < 4 * count; i++) {
      const sum = second ? a * x[i] + b * y[i] : a * x[i];
      result[i] = keep === 0 ? sum : sum + keep * result[i];
    }
  },
});

export type CombineStep = Step<typeof combineKernel.params>;

/** Vectors are padded with zeros to whole groups of four numbers, whatever they hold. */
export function paddedLength(numbers: number): number {
  return 4 * Math.ceil(numbers / 4);
}

/** result = keep * result + a * x + b * y, over the length of the shortest of them. */
export function combine(
  backend: Backend,
  result: DeviceArray,
  terms: { keep?: number; a?: number; x: DeviceArray; b?: number; y?: DeviceArray },
): CombineStep {
  const { keep = 0, a = 1, x, b = 1, y } = terms;
  return backend.bind(combineKernel, {
    count: Math.min(result.length, x.length, y?.length ?? Infinity) / 4,
    variant: y !== undefined,
    arrays: { x, y, result },
    params: { keep, a, b },
  });
}
