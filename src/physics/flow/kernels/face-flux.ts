import source from '../../../../shaders/physics/flow/face-flux.wgsl?raw';
import { defineKernel, read, write } from '../../../compute/kernel.ts';
import { Convection, convectionSource, limitedCorrection } from '../../../fv/convection.ts';
import { COEFFICIENTS, TERM_WORDS } from '../../../fv/face-terms.ts';
import { along, copy, dot, Face } from '../../../fv/face.ts';
import { meshBindings, meshShader } from '../../../fv/fv-mesh.ts';
import type { ConvectionScheme } from '../../../fv/schemes.ts';
import type { Rotations } from '../../../linear/pattern.ts';
import { rotate } from '../../../linear/pattern.ts';

/** The lanes of a face's coefficients. */
export const coefficientLanes = { viscous: 0, flux: 1, pressure: 2, defect: 3 } as const;

interface Variant {
  readonly rotations: Rotations;
  readonly convection: ConvectionScheme;
  readonly skew: boolean;
  readonly transient: boolean;
  /** Convection has a gradient of its own. */
  readonly ownGradient: boolean;
}

export const faceFluxKernel = defineKernel({
  name: 'faceFlux',
  params: { viscosity: 'f32', inertia: 'f32', blend: 'f32', correctionLimit: 'f32' },
  bindings: ({ transient, ownGradient }: Variant) => ({
    faceCells: meshBindings.faceCells,
    faces: meshBindings.faces,
    state: read('vec4f'),
    gradients: read('mat3x4f'),
    convectionGradients: ownGradient ? read('mat3x4f') : undefined,
    rates: read('f32'),
    anchors: transient ? read('f32') : undefined,
    faceTerms: write('vec4f'),
  }),
  shader: ({ rotations, convection, skew, transient, ownGradient }) =>
    meshShader(rotations, [convectionSource(convection), source], {
      SKEW: skew,
      TRANSIENT: transient,
      OWN_GRADIENT: ownGradient,
    }),
  twin(arrays, { viscosity, inertia, blend, correctionLimit }, count, variant) {
    const { faceCells, state, gradients, rates, anchors, faceTerms } = arrays;
    const upwindGradients = variant.ownGradient ? arrays.convectionGradients : gradients;
    const face = new Face(arrays.faces, variant.rotations);
    const upwind = new Convection(variant.convection);
    const { area, span, offset } = face;
    const [own, jump, linear, oblique, skew, tilt] = [4, 4, 4, 3, 3, 3].map(
      (length) => new Float64Array(length),
    );
    const gradient = new Float64Array(12);

    for (let index = 0; index < count; index++) {
      const owner = faceCells[2 * index];
      const neighbour = faceCells[2 * index + 1];
      face.load(2 * index);
      const { weight, conductance } = face;
      copy(state, 4 * owner, own);
      face.across(state, neighbour, jump);
      face.gradientAcross(gradients, neighbour, gradient);
      for (let i = 0; i < 12; i++) {
        gradient[i] = weight * gradient[i] + (1 - weight) * gradients[12 * owner + i];
      }
      for (let axis = 0; axis < 3; axis++) {
        skew[axis] = offset[axis] - weight * span[axis];
        tilt[axis] = area[axis] - conductance * span[axis];
      }
      for (let lane = 0; lane < 4; lane++) {
        jump[lane] -= own[lane];
        linear[lane] = weight * jump[lane] + (variant.skew ? along(gradient, lane, skew) : 0);
      }

      const steadyResponse = weight / rates[neighbour] + (1 - weight) / rates[owner];
      const response = 1 / (1 / steadyResponse + inertia);
      const past = variant.transient ? inertia * anchors[index] : 0;
      const defect = response * (past + conductance * (along(gradient, 3, span) - jump[3]));
      const excess = dot(linear, area) + defect;
      const flux = dot(own, area) + excess;

      const back = flux < 0 ? 1 : 0;
      if (back) face.gradientAcross(upwindGradients, neighbour, upwind.gradient);
      else copy(upwindGradients, 12 * owner, upwind.gradient);
      for (let axis = 0; axis < 3; axis++) {
        upwind.value[axis] = own[axis] + back * jump[axis];
        upwind.jump[axis] = (1 - 2 * back) * jump[axis];
        upwind.span[axis] = (1 - 2 * back) * span[axis];
        upwind.linear[axis] = linear[axis] - back * jump[axis];
        upwind.offset[axis] = offset[axis] - back * span[axis];
        oblique[axis] = along(gradient, axis, tilt);
      }
      const change = upwind.evaluate();
      const direct = conductance * Math.sqrt(dot(jump, jump));
      const limiter = limitedCorrection(Math.sqrt(dot(oblique, oblique)), direct, correctionLimit);

      const at = TERM_WORDS * index;
      for (let i = 0; i < 3; i++) {
        const convected = owner === neighbour ? linear[i] : back * jump[i] + blend * change[i];
        const viscous = viscosity * (conductance * jump[i] + limiter * oblique[i]);
        const momentum = flux * convected - viscous + linear[3] * area[i];
        faceTerms[at + i] = -momentum;
        faceTerms[at + 4 + i] = momentum - flux * jump[i] - jump[3] * area[i];
      }
      faceTerms[at + 3] = -excess;
      faceTerms[at + 7] = excess - dot(jump, area);
      if (face.rotation) rotate(face.rotation, faceTerms, at + 4, -1);
      faceTerms[at + COEFFICIENTS] = viscosity * conductance;
      faceTerms[at + COEFFICIENTS + 1] = flux;
      faceTerms[at + COEFFICIENTS + 2] = response * conductance;
      faceTerms[at + COEFFICIENTS + 3] = defect;
    }
  },
});
