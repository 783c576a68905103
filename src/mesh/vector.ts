import type { Vector } from '../foam/poly-mesh.ts';

// Small f64 vectors as values, for work on boundaries and blocks. Loops over cells use scalars.

/** Row-major 3 x 3. */
export type Matrix3 = readonly number[];

export function vectorAt(packed: ArrayLike<number>, index: number): Vector {
  return [packed[3 * index], packed[3 * index + 1], packed[3 * index + 2]];
}

export function add(a: Vector, b: Vector): Vector {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vector, b: Vector): Vector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vector, factor: number): Vector {
  return [factor * a[0], factor * a[1], factor * a[2]];
}

export function addScaled(a: Vector, b: Vector, factor: number): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function lerp(a: Vector, b: Vector, fraction: number): Vector {
  return addScaled(a, subtract(b, a), fraction);
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function length(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vector, b: Vector): number {
  return length(subtract(a, b));
}

/** The zero vector stays as it is. */
export function normalise(a: Vector): Vector {
  return scale(a, 1 / (length(a) || 1));
}

/** The part of a vector at right angles to a unit axis. */
export function perpendicular(a: Vector, axis: Vector): Vector {
  return addScaled(a, axis, -dot(a, axis));
}

/** A right-handed turn about an axis, in radians. */
export function rotationMatrix(axis: Vector, angle: number): Matrix3 {
  const [x, y, z] = normalise(axis);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const rest = 1 - cos;
  return [
    [cos + x * x * rest, x * y * rest - z * sin, x * z * rest + y * sin],
    [x * y * rest + z * sin, cos + y * y * rest, y * z * rest - x * sin],
    [x * z * rest - y * sin, y * z * rest + x * sin, cos + z * z * rest],
  ].flat();
}

export function transform(matrix: Matrix3, a: Vector): Vector {
  return [dot(vectorAt(matrix, 0), a), dot(vectorAt(matrix, 1), a), dot(vectorAt(matrix, 2), a)];
}

/** For messages. */
export function formatVector(a: Vector): string {
  return `(${a.map((value) => Number(value.toPrecision(6))).join(' ')})`;
}

export interface Bounds {
  readonly min: Vector;
  readonly max: Vector;
}

export function boundsOf(packed: ArrayLike<number>): Bounds {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let at = 0; at < packed.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], packed[at + axis]);
      max[axis] = Math.max(max[axis], packed[at + axis]);
    }
  }
  return { min, max };
}
