import source from '../../../../shaders/physics/flow/cell-terms.wgsl?raw';
import { defineKernel, read, update } from '../../../compute/kernel.ts';
import { preprocess } from '../../../compute/preprocess.ts';

export interface CellTermsVariant {
  readonly output: 'rate' | 'matrix' | 'residual';
  readonly transient: boolean;
  readonly acceleration: boolean;
  readonly resistance: boolean;
}

export const cellTermsKernel = defineKernel({
  name: 'cellTerms',
  params: { inertia: 'f32', pseudoTime: 'f32', newton: 'f32' },
  bindings: ({ output, transient, acceleration, resistance }: CellTermsVariant) => ({
    volumes: read('f32'),
    state: read('vec4f'),
    rates: output === 'rate' ? update('f32') : read('f32'),
    anchors: output === 'residual' && transient ? read('vec4f') : undefined,
    accelerations: output === 'residual' && acceleration ? read('vec4f') : undefined,
    resistances: resistance ? read('mat3x4f') : undefined,
    gradients: output === 'matrix' ? read('mat3x4f') : undefined,
    rowSums: output === 'matrix' ? update('mat4x4f') : undefined,
    residual: output === 'residual' ? update('vec4f') : undefined,
  }),
  shader: ({ output, transient, acceleration, resistance }) =>
    preprocess([source], {
      RATE: output === 'rate',
      MATRIX: output === 'matrix',
      TRANSIENT: transient,
      ACCELERATION: acceleration,
      RESISTANCE: resistance,
    }),
  twin(
    arrays,
    { inertia, pseudoTime, newton },
    count,
    { output, transient, acceleration, resistance },
  ) {
    const { volumes, state, rates, anchors, accelerations, resistances, rowSums, residual } =
      arrays;
    const drag = new Float64Array(12);
    for (let cell = 0; cell < count; cell++) {
      const at = 4 * cell;
      if (resistance) {
        const speed = Math.hypot(state[at], state[at + 1], state[at + 2]);
        for (let i = 0; i < 12; i++) {
          drag[i] = resistances[24 * cell + i] + speed * resistances[24 * cell + 12 + i];
        }
      }
      if (output === 'rate') {
        rates[cell] += (drag[0] + drag[5] + drag[10]) / 3;
      } else if (output === 'matrix') {
        const mass = inertia + pseudoTime * rates[cell];
        for (let i = 0; i < 12; i++) {
          if (i % 4 === 3) continue;
          const reaction = drag[i] + newton * arrays.gradients[12 * cell + i];
          rowSums[16 * cell + i] += volumes[cell] * (reaction + (i % 5 === 0 ? mass : 0));
        }
      } else {
        for (let i = 0; i < 3; i++) {
          let force = acceleration ? accelerations[at + i] : 0;
          force -= drag[i] * state[at] + drag[4 + i] * state[at + 1] + drag[8 + i] * state[at + 2];
          if (transient) force -= inertia * (state[at + i] - anchors[at + i]);
          residual[at + i] += volumes[cell] * force;
        }
      }
    }
  },
});
