import source from '../../../../shaders/physics/flow/boundary.wgsl?raw';
import { defineKernel, read, update, write } from '../../../compute/kernel.ts';
import { constantsSource } from '../../../compute/preprocess.ts';
import { COEFFICIENTS, TERM_WORDS } from '../../../fv/face-terms.ts';
import { along, copy, dot, Face } from '../../../fv/face.ts';
import { meshBindings, meshShader } from '../../../fv/fv-mesh.ts';

/** Where the four groups of a boundary face's record start. Its last word holds the options. */
export const record = { VALUE: 0, GRADIENT: 4, INFLOW: 8, OUTFLOW: 12, OPTIONS: 15, WORDS: 16 };

export const options = {
  FREE_FLUX: 1,
  SHEAR_ONLY: 2,
  TOTAL_PRESSURE: 4,
  VELOCITY_BY_ANGLE: 8,
  PRESSURE_BY_ANGLE: 16,
};

/** The sine of the angle at which entering fluid meets the inflow condition in full. */
const grazing = 0.02;

/** The twin of `Condition` and `evaluate` in the shader. */
class Condition {
  readonly change = new Float64Array(4);
  readonly fractions = new Float64Array(3);
  dynamic = 0;
  options = 0;
  private readonly pull = new Float64Array(4);

  evaluate(words: Float64Array, inner: Float64Array, normal: Float64Array, distance: number): void {
    const { change, fractions, pull } = this;
    this.options = words[record.OPTIONS];
    const guide = dot(inner, inner) > 1e-24 ? inner : words;
    const cosine = dot(guide, normal) / Math.max(Math.sqrt(dot(guide, guide)), 1e-12);
    const share = (byAngle: number): number =>
      this.options & byAngle ? 0.5 - 0.5 * cosine : Math.min(Math.max(-cosine / grazing, 0), 1);
    for (let i = 0; i < 3; i++) {
      const inflow = share(i < 2 ? options.VELOCITY_BY_ANGLE : options.PRESSURE_BY_ANGLE);
      const outflow = words[record.OUTFLOW + i];
      fractions[i] = outflow + inflow * (words[record.INFLOW + i] - outflow);
    }

    for (let lane = 0; lane < 4; lane++) {
      change[lane] = words[record.GRADIENT + lane] * distance;
      pull[lane] = words[record.VALUE + lane] - inner[lane] - change[lane];
    }
    const normalPull = (fractions[0] - fractions[1]) * dot(pull, normal);
    let squaredSpeed = 0;
    for (let axis = 0; axis < 3; axis++) {
      change[axis] += fractions[1] * pull[axis] + normalPull * normal[axis];
      squaredSpeed += (inner[axis] + change[axis]) ** 2;
    }
    this.dynamic = this.options & options.TOTAL_PRESSURE ? share(options.PRESSURE_BY_ANGLE) : 0;
    change[3] += fractions[2] * (pull[3] - 0.5 * this.dynamic * squaredSpeed);
  }
}

interface Variant {
  readonly output: 'values' | 'terms';
  readonly transient: boolean;
}

export const boundaryKernel = defineKernel({
  name: 'boundary',
  params: { firstFace: 'u32', skew: 'u32', viscosity: 'f32', inertia: 'f32' },
  bindings: ({ output, transient }: Variant) => ({
    faceCells: meshBindings.faceCells,
    faces: meshBindings.faces,
    conditions: read('mat4x4f'),
    gradients: read('mat3x4f'),
    state: output === 'values' ? update('vec4f') : read('vec4f'),
    rates: output === 'values' ? update('f32') : read('f32'),
    anchors: output === 'terms' && transient ? read('f32') : undefined,
    faceTerms: output === 'terms' ? write('vec4f') : undefined,
  }),
  shader: ({ output, transient }) =>
    meshShader([], [constantsSource(options), `const GRAZING = ${grazing};`, source], {
      VALUES: output === 'values',
      TRANSIENT: transient,
    }),
  twin(arrays, { firstFace, skew, viscosity, inertia }, count, { output, transient }) {
    const { faceCells, conditions, gradients, state, rates, anchors, faceTerms } = arrays;
    const face = new Face(arrays.faces, []);
    const condition = new Condition();
    const { area, offset } = face;
    const { fractions } = condition;
    const [own, shift, inner, change, normal, sideways, gradient, words] = [
      4, 4, 4, 4, 3, 3, 12, 16,
    ].map((length) => new Float64Array(length));

    for (let index = firstFace; index < firstFace + count; index++) {
      const [owner, place] = [faceCells[2 * index], faceCells[2 * index + 1]];
      face.load(2 * index);
      copy(state, 4 * owner, own);
      copy(gradients, 12 * owner, gradient);
      copy(conditions, record.WORDS * (index - firstFace), words);
      const size = Math.max(Math.sqrt(dot(area, area)), 1e-30);
      for (let i = 0; i < 3; i++) normal[i] = area[i] / size;
      for (let i = 0; i < 3; i++) sideways[i] = offset[i] - dot(offset, normal) * normal[i];
      for (let lane = 0; lane < 4; lane++) {
        shift[lane] = skew ? along(gradient, lane, sideways) : 0;
        inner[lane] = own[lane] + shift[lane];
      }
      condition.evaluate(words, inner, normal, size / Math.max(face.conductance, 1e-30));
      for (let lane = 0; lane < 4; lane++) change[lane] = shift[lane] + condition.change[lane];
      const conductance = viscosity * face.conductance;

      if (output === 'values') {
        for (let lane = 0; lane < 4; lane++) state[4 * place + lane] = own[lane] + change[lane];
        rates[place] = conductance * fractions[1];
        continue;
      }

      const faceShare = condition.options & options.FREE_FLUX ? 1 - fractions[2] : 1;
      const heldFlux = faceShare * fractions[0];
      const response = Math.min(fractions[2], 1 - heldFlux) / (rates[owner] + inertia);
      const past = transient ? inertia * anchors[index] : 0;
      const drive = past + along(gradient, 3, area) - face.conductance * condition.change[3];
      const excess = dot(shift, area) + faceShare * dot(condition.change, area) + response * drive;
      const flux = dot(own, area) + excess;

      const normalViscosity = condition.options & options.SHEAR_ONLY ? 0 : 1;
      const dropped = (1 - normalViscosity) * dot(condition.change, normal);
      const at = TERM_WORDS * index;
      for (let i = 0; i < 3; i++) {
        const viscous = conductance * (condition.change[i] - dropped * normal[i]);
        faceTerms[at + i] = viscous - flux * change[i] - change[3] * area[i];
      }
      const inflow = Math.max(-flux, 0);
      const dynamic = condition.dynamic * fractions[2] * (1 - fractions[0]) * inflow;
      faceTerms[at + 3] = -excess;
      faceTerms[at + 4] = (normalViscosity * conductance + inflow) * fractions[0] + dynamic;
      faceTerms[at + 5] = (conductance + inflow) * fractions[1];
      faceTerms[at + 6] = fractions[2];
      faceTerms[at + 7] = heldFlux + (response * face.conductance * dynamic) / size ** 2;
      faceTerms[at + COEFFICIENTS] = conductance;
      faceTerms[at + COEFFICIENTS + 1] = flux;
      faceTerms[at + COEFFICIENTS + 2] = response * face.conductance * fractions[2];
      faceTerms[at + COEFFICIENTS + 3] = response * drive;
    }
  },
});
