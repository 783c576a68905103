import type { Rotations } from '../linear/pattern.ts';
import { rotate } from '../linear/pattern.ts';
import { AREA, CONDUCTANCE, FACE_WORDS, OFFSET, ROTATION, SPAN, WEIGHT } from './face-geometry.ts';

/** The twin of shaders/fv/mesh.wgsl: a cursor that twins load one face after another into. */
export class Face {
  readonly area = new Float64Array(3);
  readonly span = new Float64Array(3);
  readonly offset = new Float64Array(3);
  weight = 0;
  conductance = 0;
  /** From the far side to this one. */
  rotation: readonly number[] | undefined;

  constructor(
    private readonly records: Float64Array,
    private readonly rotations: Rotations,
  ) {}

  /** Loads a face as the cell on one side sees it: 2 * face is its owner's side. */
  load(side: number): void {
    const { records, area, span, offset } = this;
    const at = FACE_WORDS * (side >> 1);
    const reversed = side & 1;
    const sign = 1 - 2 * reversed;
    for (let axis = 0; axis < 3; axis++) {
      area[axis] = sign * records[at + AREA + axis];
      span[axis] = sign * records[at + SPAN + axis];
      offset[axis] = records[at + OFFSET + axis] + reversed * span[axis];
    }
    this.weight = reversed + sign * records[at + WEIGHT];
    this.conductance = records[at + CONDUCTANCE];
    const number = records[at + ROTATION];
    this.rotation = number === 0 ? undefined : this.rotations[number - 1 + reversed];
    if (this.rotation && reversed) {
      for (const vector of [area, span, offset]) rotate(this.rotation, vector, 0);
    }
  }

  /** Copies the value of the cell on the far side, in this side's axes. */
  across(values: Float64Array, cell: number, value: Float64Array): void {
    copy(values, 4 * cell, value);
    if (this.rotation) rotate(this.rotation, value, 0);
  }

  gradientAcross(gradients: Float64Array, cell: number, gradient: Float64Array): void {
    copy(gradients, 12 * cell, gradient);
    const m = this.rotation;
    if (!m) return;
    for (let axis = 0; axis < 3; axis++) rotate(m, gradient, 4 * axis);
    for (let lane = 0; lane < 4; lane++) {
      const [x, y, z] = [gradient[lane], gradient[4 + lane], gradient[8 + lane]];
      for (let i = 0; i < 3; i++) {
        gradient[4 * i + lane] = m[3 * i] * x + m[3 * i + 1] * y + m[3 * i + 2] * z;
      }
    }
  }
}

/** Fills `target` from `source[at]` on. */
export function copy(source: Float64Array, at: number, target: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] = source[at + i];
}

/** Of the first three numbers. */
export function dot(a: Float64Array, b: Float64Array): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** The change of one lane over a displacement. */
export function along(gradient: Float64Array, lane: number, direction: Float64Array): number {
  return (
    gradient[lane] * direction[0] +
    gradient[4 + lane] * direction[1] +
    gradient[8 + lane] * direction[2]
  );
}

/** The inverse of a 3 x 3 matrix, in the same storage order. */
export function invert3(m: Float64Array, inverse: Float64Array): void {
  for (let i = 0; i < 3; i++) {
    const [i1, i2] = [(i + 1) % 3, (i + 2) % 3];
    for (let j = 0; j < 3; j++) {
      const [j1, j2] = [(j + 1) % 3, (j + 2) % 3];
      inverse[3 * j + i] = m[3 * i1 + j1] * m[3 * i2 + j2] - m[3 * i1 + j2] * m[3 * i2 + j1];
    }
  }
  const determinant = m[0] * inverse[0] + m[1] * inverse[3] + m[2] * inverse[6];
  for (let i = 0; i < 9; i++) inverse[i] /= determinant;
}
