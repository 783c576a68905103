import source from '../../../../shaders/physics/flow/rates.wgsl?raw';
import { defineKernel, read, update } from '../../../compute/kernel.ts';
import { Face } from '../../../fv/face.ts';
import { meshBindings, meshShader } from '../../../fv/fv-mesh.ts';
import type { Rotations } from '../../../linear/pattern.ts';
import { STRIDE } from '../../../linear/pattern.ts';

export const ratesKernel = defineKernel({
  name: 'momentumRates',
  params: { viscosity: 'f32' },
  bindings: () => ({ ...meshBindings, state: read('vec4f'), rates: update('f32') }),
  shader: (rotations: Rotations) => meshShader(rotations, [source]),
  twin(arrays, { viscosity }, count, rotations) {
    const { sideRanges, sides, faceCells, volumes, state, rates } = arrays;
    const face = new Face(arrays.faces, rotations);
    const far = new Float64Array(4);
    for (let cell = 0; cell < count; cell++) {
      let sum = 0;
      for (let slot = sideRanges[2 * cell]; slot < sideRanges[2 * cell + 1]; slot += STRIDE) {
        const other = faceCells[sides[slot] ^ 1];
        if (other === cell) continue;
        face.load(sides[slot]);
        face.across(state, other, far);
        let flux = 0;
        for (let i = 0; i < 3; i++) {
          flux += (face.weight * far[i] + (1 - face.weight) * state[4 * cell + i]) * face.area[i];
        }
        sum += (other < count ? viscosity * face.conductance : rates[other]) + 0.5 * Math.abs(flux);
      }
      rates[cell] = Math.max(sum / volumes[cell], 1e-12);
    }
  },
});
