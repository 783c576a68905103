import laneSource from '../../shaders/fv/face-lane.wgsl?raw';
import gatherSource from '../../shaders/fv/gather.wgsl?raw';
import type { Backend, DeviceArray, Step } from '../compute/backend.ts';
import { defineKernel, read, write } from '../compute/kernel.ts';
import { STRIDE } from '../linear/pattern.ts';
import type { FvMesh } from './fv-mesh.ts';
import { meshBindings, meshShader } from './fv-mesh.ts';

/**
 * A face kernel leaves three groups of four numbers for each face: its part of the owner's residual,
 * its part of the neighbour's, and the coefficients that the matrix is made from. Cells then gather
 * them in a fixed order, so there are no atomics and results repeat exactly.
 */
export const TERM_WORDS = 12;
export const COEFFICIENTS = 8;

const gatherKernel = defineKernel({
  name: 'gatherResidual',
  params: {},
  bindings: () => ({
    sideRanges: meshBindings.sideRanges,
    sides: meshBindings.sides,
    faceTerms: read('vec4f'),
    residual: write('vec4f'),
  }),
  shader: () => meshShader([], [gatherSource]),
  twin({ sideRanges, sides, faceTerms, residual }, _params, count) {
    residual.fill(0);
    for (let cell = 0; cell < count; cell++) {
      for (let slot = sideRanges[2 * cell]; slot < sideRanges[2 * cell + 1]; slot += STRIDE) {
        const at = TERM_WORDS * (sides[slot] >> 1) + 4 * (sides[slot] & 1);
        for (let lane = 0; lane < 4; lane++) residual[4 * cell + lane] += faceTerms[at + lane];
      }
    }
  },
});

const laneKernel = defineKernel({
  name: 'faceLane',
  params: { lane: 'vec4f' },
  bindings: () => ({ faceTerms: read('vec4f'), result: write('f32') }),
  shader: () => laneSource,
  twin({ faceTerms, result }, { lane }, count) {
    const offset = COEFFICIENTS + lane.indexOf(1);
    for (let face = 0; face < count; face++) result[face] = faceTerms[TERM_WORDS * face + offset];
  },
});

export function gatherResidual(
  backend: Backend,
  mesh: FvMesh,
  faceTerms: DeviceArray,
  residual: DeviceArray,
): Step {
  return backend.bind(gatherKernel, {
    count: mesh.topology.cellCount,
    variant: undefined,
    arrays: { ...mesh.arrays, faceTerms, residual },
    params: {},
  });
}

export function copyCoefficient(
  backend: Backend,
  faceTerms: DeviceArray,
  lane: number,
  result: DeviceArray,
): Step {
  return backend.bind(laneKernel, {
    count: faceTerms.length / TERM_WORDS,
    variant: undefined,
    arrays: { faceTerms, result },
    params: { lane: [0, 1, 2, 3].map((each) => +(each === lane)) },
  });
}
