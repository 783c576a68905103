import limitSource from '../../shaders/fv/gradient-limit.wgsl?raw';
import stencilSource from '../../shaders/fv/gradient-stencil.wgsl?raw';
import gradientSource from '../../shaders/fv/gradient.wgsl?raw';
import { defineKernel, read, update } from '../compute/kernel.ts';
import type { Rotations } from '../linear/pattern.ts';
import { STRIDE } from '../linear/pattern.ts';
import { along, copy, dot, Face, invert3 } from './face.ts';
import { meshBindings, meshShader } from './fv-mesh.ts';

interface GradientVariant {
  readonly rotations: Rotations;
  readonly method: 'gauss' | 'skewCorrectedGauss' | 'leastSquares';
  readonly someLanes: boolean;
}

const fieldBindings = { values: read('vec4f'), gradients: update('mat3x4f') };

export const gradientKernel = defineKernel({
  name: 'gradient',
  params: { lanes: 'vec4f', emptyAxes: 'vec4f' },
  bindings: () => ({ ...meshBindings, ...fieldBindings }),
  shader: ({ rotations, method, someLanes }: GradientVariant) =>
    meshShader(rotations, [gradientSource], {
      LEAST_SQUARES: method === 'leastSquares',
      MOMENTS: method !== 'gauss',
      SOME_LANES: someLanes,
    }),
  twin(arrays, { lanes, emptyAxes }, count, { rotations, method }) {
    const { sideRanges, sides, faceCells, volumes, values, gradients } = arrays;
    const face = new Face(arrays.faces, rotations);
    const [other, sum] = [new Float64Array(4), new Float64Array(12)];
    const [moments, inverse] = [new Float64Array(9), new Float64Array(9)];
    const [plain, leastSquares] = [method === 'gauss', method === 'leastSquares'];
    const direction = leastSquares ? face.span : face.area;

    for (let cell = 0; cell < count; cell++) {
      for (let i = 0; i < 12; i++) sum[i] = 0;
      for (let i = 0; i < 9; i++) moments[i] = inverse[i] = 0;
      for (let slot = sideRanges[2 * cell]; slot < sideRanges[2 * cell + 1]; slot += STRIDE) {
        face.load(sides[slot]);
        face.across(values, faceCells[sides[slot] ^ 1], other);
        const size = leastSquares
          ? Math.sqrt(dot(face.area, face.area)) / dot(face.span, face.span)
          : 1;
        for (let axis = 0; axis < 3; axis++) {
          const test = face.weight * size * direction[axis];
          for (let lane = 0; lane < 4; lane++) {
            sum[4 * axis + lane] += (other[lane] - values[4 * cell + lane]) * test;
          }
          for (let i = 0; !plain && i < 3; i++) moments[3 * axis + i] += face.span[i] * test;
        }
      }

      const trace = moments[0] + moments[4] + moments[8];
      for (let axis = 0; axis < 3; axis++) {
        moments[4 * axis] += trace * emptyAxes[axis];
        inverse[4 * axis] = 1 / volumes[cell];
      }
      if (!plain) invert3(moments, inverse);
      for (let lane = 0; lane < 4; lane++) {
        for (let axis = 0; lanes[lane] !== 0 && axis < 3; axis++) {
          gradients[12 * cell + 4 * axis + lane] =
            sum[lane] * inverse[3 * axis] +
            sum[4 + lane] * inverse[3 * axis + 1] +
            sum[8 + lane] * inverse[3 * axis + 2];
        }
      }
    }
  },
});

export const limitKernel = defineKernel({
  name: 'gradientLimit',
  params: { widening: 'vec4f' },
  bindings: () => ({ ...meshBindings, ...fieldBindings }),
  shader: (rotations: Rotations) => meshShader(rotations, [limitSource]),
  twin(arrays, { widening }, count, rotations) {
    const { sideRanges, sides, faceCells, values, gradients } = arrays;
    const face = new Face(arrays.faces, rotations);
    const [other, gradient] = [new Float64Array(4), new Float64Array(12)];
    const [most, least, rise, fall] = Array.from({ length: 4 }, () => new Float64Array(4));

    for (let cell = 0; cell < count; cell++) {
      copy(gradients, 12 * cell, gradient);
      for (let lane = 0; lane < 4; lane++) most[lane] = least[lane] = rise[lane] = fall[lane] = 0;
      for (let slot = sideRanges[2 * cell]; slot < sideRanges[2 * cell + 1]; slot += STRIDE) {
        face.load(sides[slot]);
        face.across(values, faceCells[sides[slot] ^ 1], other);
        for (let lane = 0; lane < 4; lane++) {
          const jump = other[lane] - values[4 * cell + lane];
          const change = along(gradient, lane, face.offset);
          most[lane] = Math.max(most[lane], jump);
          least[lane] = Math.min(least[lane], jump);
          rise[lane] = Math.max(rise[lane], change);
          fall[lane] = Math.min(fall[lane], change);
        }
      }
      for (let lane = 0; lane < 4; lane++) {
        if (widening[lane] < 0) continue;
        const margin = widening[lane] * (most[lane] - least[lane]);
        const [top, bottom] = [most[lane] + margin, least[lane] - margin];
        const upper = rise[lane] > top ? top / rise[lane] : 1;
        const lower = fall[lane] < bottom ? bottom / fall[lane] : 1;
        for (let at = lane; at < 12; at += 4) gradients[12 * cell + at] *= Math.min(upper, lower);
      }
    }
  },
});

export const stencilKernel = defineKernel({
  name: 'gradientStencil',
  params: { lanes: 'vec4f' },
  bindings: () => ({
    stencilRanges: read('vec2u'),
    stencils: read('u32'),
    stencilWeights: read('vec4f'),
    ...fieldBindings,
  }),
  shader: () => meshShader([], [stencilSource]),
  twin({ stencilRanges, stencils, stencilWeights, values, gradients }, { lanes }, count) {
    for (let cell = 0; cell < count; cell++) {
      const [first, end] = [stencilRanges[2 * cell], stencilRanges[2 * cell + 1]];
      for (let at = 0; first < end && at < 12; at++) {
        const [axis, lane] = [at >> 2, at & 3];
        if (lanes[lane] === 0) continue;
        let sum = 0;
        for (let slot = first; slot < end; slot += STRIDE) {
          const jump = values[4 * stencils[slot] + lane] - values[4 * cell + lane];
          sum += jump * stencilWeights[4 * slot + axis];
        }
        gradients[12 * cell + at] = sum;
      }
    }
  },
});
