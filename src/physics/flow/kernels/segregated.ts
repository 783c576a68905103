import source from '../../../../shaders/physics/flow/segregated.wgsl?raw';
import { defineKernel, read, write } from '../../../compute/kernel.ts';
import { preprocess } from '../../../compute/preprocess.ts';
import { CELL_MASK, patternSource, STRIDE } from '../../../linear/pattern.ts';

function shader(...raised: string[]): string {
  const flags = ['MOMENTUM', 'PRESSURE', 'PICK', 'SPREAD', 'PLANAR'];
  const values = Object.fromEntries(flags.map((flag) => [flag, raised.includes(flag)]));
  return preprocess([patternSource([]), source], values);
}

const coupledBindings = { rows: read('vec2u'), links: read('vec4f'), rowSums: read('mat4x4f') };

export const momentumMatrixKernel = defineKernel({
  name: 'momentumMatrix',
  params: { velocityFactor: 'f32', consistent: 'u32' },
  bindings: () => ({
    ...coupledBindings,
    newLinks: write('f32'),
    newRowSums: write('mat4x4f'),
    responses: write('vec4f'),
  }),
  shader: () => shader('MOMENTUM'),
  twin({ rows, links, rowSums, newLinks, newRowSums, responses }, params, count) {
    for (let cell = 0; cell < count; cell++) {
      let neighbours = 0;
      for (let slot = rows[2 * cell]; slot < rows[2 * cell + 1]; slot += STRIDE) {
        newLinks[slot] = links[4 * slot + 3];
        neighbours -= newLinks[slot];
      }
      const at = 16 * cell;
      const own = Math.min(rowSums[at], rowSums[at + 5]);
      const extra = (1 / params.velocityFactor - 1) * (own + neighbours);
      for (let i = 0; i < 12; i++) {
        newRowSums[at + i] = i % 4 === 3 ? 0 : rowSums[at + i] + (i % 5 === 0 ? extra : 0);
      }
      const resistance = own + extra + (params.consistent ? 0 : neighbours);
      responses[4 * cell] = 1 / resistance;
      responses[4 * cell + 1] = Math.max((own + neighbours) / resistance, 1);
    }
  },
});

export const pressureMatrixKernel = defineKernel({
  name: 'pressureMatrix',
  params: {},
  bindings: (planar: boolean) => ({
    ...coupledBindings,
    columns: read('u32'),
    linkTails: planar ? undefined : read('f32'),
    responses: read('vec4f'),
    newLinks: write('f32'),
    newRowSums: write('f32'),
  }),
  shader: (planar) => shader('PRESSURE', planar ? 'PLANAR' : ''),
  twin(arrays, _params, count, planar) {
    const { rows, columns, links, linkTails, rowSums, responses, newLinks, newRowSums } = arrays;
    for (let cell = 0; cell < count; cell++) {
      const ratio = responses[4 * cell + 1];
      for (let slot = rows[2 * cell]; slot < rows[2 * cell + 1]; slot += STRIDE) {
        const link = planar ? links[4 * slot + 2] : linkTails[slot];
        newLinks[slot] = 0.5 * (ratio + responses[4 * (columns[slot] & CELL_MASK) + 1]) * link;
      }
      newRowSums[cell] = ratio * rowSums[16 * cell + 15];
    }
  },
});

export const pickPressureKernel = defineKernel({
  name: 'pickPressure',
  params: {},
  bindings: () => ({ vectors: read('vec4f'), scalars: write('f32') }),
  shader: () => shader('PICK'),
  twin({ vectors, scalars }, _params, count) {
    for (let cell = 0; cell < count; cell++) scalars[cell] = vectors[4 * cell + 3];
  },
});

export const spreadPressureKernel = defineKernel({
  name: 'spreadPressure',
  params: {},
  bindings: () => ({ scalars: read('f32'), vectors: write('vec4f') }),
  shader: () => shader('SPREAD'),
  twin({ vectors, scalars }, _params, count) {
    vectors.fill(0);
    for (let cell = 0; cell < count; cell++) vectors[4 * cell + 3] = scalars[cell];
  },
});

export const correctKernel = defineKernel({
  name: 'segregatedCorrection',
  params: { pressureFactor: 'f32' },
  bindings: () => ({
    scalars: read('f32'),
    vectors: read('vec4f'),
    responses: read('vec4f'),
    predicted: read('vec4f'),
    correction: write('vec4f'),
  }),
  shader: () => shader(),
  twin({ scalars, vectors, responses, predicted, correction }, { pressureFactor }, count) {
    for (let cell = 0, at = 0; cell < count; cell++, at += 4) {
      for (let i = at; i < at + 3; i++) correction[i] = predicted[i] - responses[at] * vectors[i];
      correction[at + 3] = pressureFactor * scalars[cell];
    }
  },
});
