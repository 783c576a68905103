import type { Vector } from '../../src/foam/poly-mesh.ts';
import type { Field } from '../../src/index.ts';
import type { Geometry } from '../../src/mesh/geometry.ts';
import { lerp, vectorAt } from '../../src/mesh/vector.ts';
import { faceCrossings } from '../../src/run/outputs/line-crossings.ts';
import { Sampler } from '../../src/run/outputs/sampler.ts';
import type { Solution } from './solve.ts';

/** |values - reference| / |reference| in the L2 norm, with cells weighted by their volume. */
export function relativeL2(
  values: ArrayLike<number>,
  reference: ArrayLike<number>,
  { cellVolumes }: Geometry,
): number {
  if (values.length !== reference.length) throw new Error('The fields differ in length.');
  const components = reference.length / cellVolumes.length;
  let difference = 0;
  let size = 0;
  for (let i = 0; i < reference.length; i++) {
    const volume = cellVolumes[Math.floor(i / components)];
    difference += volume * (values[i] - reference[i]) ** 2;
    size += volume * reference[i] ** 2;
  }
  return Math.sqrt(difference / size);
}

export function vectorsOf(packed: Float64Array): Vector[] {
  return Array.from({ length: packed.length / 3 }, (_, index) => vectorAt(packed, index));
}

/** The relative L2 error of a scalar field, or of one component of a field. */
export function fieldError(
  { fields, geometry }: Solution,
  name: string,
  exact: (at: Vector) => number,
  component = 0,
): number {
  return relativeL2(
    componentOf(fields[name], component),
    vectorsOf(geometry.cellCentres).map(exact),
    geometry,
  );
}

export function componentOf({ cells, components }: Field, component = 0): Float64Array {
  return cells.filter((_, at) => at % components === component);
}

export const sum = (values: ArrayLike<number>): number =>
  Array.from(values).reduce((total, value) => total + value, 0);
export const greatest = (values: ArrayLike<number>): number =>
  Array.from(values).reduce((most, value) => Math.max(most, value), -Infinity);
export const least = (values: ArrayLike<number>): number =>
  -greatest(Array.from(values, (value) => -value));

export function integral(
  { cellVolumes }: Pick<Geometry, 'cellVolumes'>,
  valueIn: (cell: number) => number,
): number {
  return sum(cellVolumes.map((volume, cell) => volume * valueIn(cell)));
}

/** Of a function whose sign changes once between two bounds. */
export function root(of: (x: number) => number, low: number, high: number): number {
  const startsPositive = of(low) > 0;
  for (let i = 0; i < 60; i++) {
    const middle = (low + high) / 2;
    if (of(middle) > 0 === startsPositive) low = middle;
    else high = middle;
  }
  return low;
}

export function velocityError({ U, geometry }: Solution, exact: (at: Vector) => Vector): number {
  return relativeL2(U.cells, vectorsOf(geometry.cellCentres).flatMap(exact), geometry);
}

/** Values against a rising coordinate. */
export interface Curve {
  readonly positions: readonly number[];
  readonly values: readonly number[];
}

/** A component of velocity, or of another field, halfway through each cell on a line, against the fraction of the way. */
export function profile(
  solution: Solution,
  component: number,
  from: Vector,
  to: Vector,
  field = solution.U,
): Curve {
  const { mesh, geometry } = solution;
  const sampler = new Sampler(mesh, geometry);
  const crossings = faceCrossings(mesh, geometry, from, to);
  const positions = crossings.slice(1).map((crossing, i) => (crossing + crossings[i]) / 2);
  const values = positions.map(
    (at) => sampler.sample(field, lerp(from, to, at))?.[component] ?? NaN,
  );
  return { positions, values };
}

/** The vertex of the parabola through the extreme point and its two neighbours. */
export function extremum(kind: 'min' | 'max', { positions, values }: Curve): number {
  const inner = values.slice(1, -1);
  const at = 1 + inner.indexOf(Math[kind](...inner));
  const before = positions[at] - positions[at - 1];
  const beyond = positions[at + 1] - positions[at];
  const slopeBefore = (values[at] - values[at - 1]) / before;
  const slopeBeyond = (values[at + 1] - values[at]) / beyond;
  const curvature = (slopeBeyond - slopeBefore) / (before + beyond);
  const slope = slopeBefore + curvature * before;
  return values[at] - (slope * slope) / (4 * curvature);
}

/** Where a curve passes from below zero to above it. */
export function risingZeros({ positions, values }: Curve): number[] {
  return values.flatMap((value, i) => {
    if (!(value < 0 && values[i + 1] >= 0)) return [];
    return positions[i] + ((positions[i + 1] - positions[i]) * value) / (value - values[i + 1]);
  });
}
