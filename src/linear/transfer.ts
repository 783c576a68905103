import prolongSource from '../../shaders/linear/prolong.wgsl?raw';
import restrictSource from '../../shaders/linear/restrict.wgsl?raw';
import { defineKernel, elementWords, read, update, write } from '../compute/kernel.ts';

type Element = 'f32' | 'vec4f' | 'mat4x4f';

export const restrictKernel = defineKernel({
  name: 'restrict',
  params: {},
  bindings: (element: Element) => ({
    starts: read('u32'),
    items: read('u32'),
    fine: read(element),
    coarse: write(element),
  }),
  shader: (element) => `alias Element = ${element};\n${restrictSource}`,
  twin({ starts, items, fine, coarse }, _params, count, element) {
    const width = elementWords[element];
    for (let i = 0; i < count; i++) {
      for (let word = 0; word < width; word++) {
        let sum = 0;
        for (let k = starts[i]; k < starts[i + 1]; k++) sum += fine[width * items[k] + word];
        coarse[width * i + word] = sum;
      }
    }
  },
});

export const prolongKernel = defineKernel({
  name: 'prolong',
  params: { add: 'u32' },
  bindings: (element: Element) => ({
    aggregates: read('u32'),
    coarse: read(element),
    fine: update(element),
  }),
  shader: () => prolongSource,
  twin({ aggregates, coarse, fine }, { add }, count, element) {
    const width = elementWords[element];
    for (let row = 0; row < count; row++) {
      for (let word = 0; word < width; word++) {
        const correction = coarse[width * aggregates[row] + word];
        fine[width * row + word] = add ? fine[width * row + word] + correction : correction;
      }
    }
  },
});
