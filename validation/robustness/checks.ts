// Checks of an answer that owe nothing to the solver: exact values, balances and bounds.
import type { Vector } from '../../src/foam/poly-mesh.ts';
import { cross, dot, length, vectorAt } from '../../src/mesh/vector.ts';
import { facesOf, fluxThrough, forceOnFace, shearOn } from '../support/boundary.ts';
import { greatest, least, sum, vectorsOf } from '../support/measures.ts';
import type { Solution } from '../support/solve.ts';
import type { Spec } from '../support/spec.ts';
import type { Variation } from './variation.ts';

export interface Check {
  readonly what: string;
  /** Relative. The check fails unless its size is within the limit. */
  readonly error: number;
  readonly limit: number;
}

export interface Problem {
  readonly spec: Spec;
  check(solution: Solution): Check[];
}

export type Cases = Readonly<Record<string, (vary: Variation) => Problem>>;
export type Region = (at: Vector) => boolean;

export const near = (limit: number, what: string, value: number, reference: number): Check => ({
  what,
  error: value / reference - 1,
  limit,
});

/** Between two bounds: the error is -1 at the lower and 1 at the upper, in the logarithm. */
export const inRange = (low: number, high: number, what: string, value: number): Check => ({
  what,
  error: Math.log((value * value) / (low * high)) / Math.log(high / low) + (value > 0 ? 0 : NaN),
  limit: 1,
});

export const alongX =
  (from: number, to: number): Region =>
  ([x]) =>
    x > from && x < to;

/** Weighted by volume. */
export function meanOver(
  { geometry }: Solution,
  region: Region,
  value: (cell: number, at: Vector) => number,
): number {
  const cells = vectorsOf(geometry.cellCentres)
    .map((at, cell) => ({ at, cell, volume: geometry.cellVolumes[cell] }))
    .filter(({ at }) => region(at));
  return (
    sum(cells.map(({ at, cell, volume }) => volume * value(cell, at))) /
    sum(cells.map(({ volume }) => volume))
  );
}

/** The relative L2 error. */
export function velocity(
  limit: number,
  solution: Solution,
  exact: (at: Vector) => Vector,
  region: Region = () => true,
): Check {
  const squared = meanOver(solution, region, (cell, at) =>
    sum(exact(at).map((value, axis) => (solution.U.cells[3 * cell + axis] - value) ** 2)),
  );
  return {
    what: 'velocity',
    error: Math.sqrt(squared / meanOver(solution, region, (_, at) => length(exact(at)) ** 2)),
    limit,
  };
}

/** The fall of pressure for a unit of x, by least squares. */
export function pressureGradient(solution: Solution, region: Region): number {
  const middle = meanOver(solution, region, (_, [x]) => x);
  const level = meanOver(solution, region, (cell) => solution.p.cells[cell]);
  return (
    meanOver(solution, region, (cell, [x]) => (middle - x) * (solution.p.cells[cell] - level)) /
    meanOver(solution, region, (_, [x]) => (x - middle) ** 2)
  );
}

/** Weighted by area. */
export function patchMean(solution: Solution, patch: string, field: string): number {
  const faces = facesOf(solution, patch);
  return (
    sum(faces.map(({ index, area }) => length(area) * solution.fields[field].boundary[index])) /
    sum(faces.map(({ area }) => length(area)))
  );
}

export const inflow = (solution: Solution, patch = 'inlet'): number =>
  -sum(facesOf(solution, patch).map((face) => fluxThrough(solution, face)));

/** The mean stress along x on the part of a wall that lies in a region, over the density. */
export function wallStress(
  solution: Solution,
  patch: string,
  nu: number,
  region: Region = () => true,
): number {
  const faces = facesOf(solution, patch).filter(({ centre }) => region(centre));
  return (
    sum(faces.map((face) => shearOn(solution, face, nu)[0])) /
    sum(faces.map(({ area }) => length(area)))
  );
}

/** Terms that should add up to nothing, against the sum of those of one sign. */
export function balance(limit: number, what: string, terms: readonly number[]): Check {
  return { what, error: (2 * sum(terms)) / sum(terms.map(Math.abs)), limit };
}

/** The velocity on an outlet is that of its cells and not of its fluxes, which the limits of the balances allow for. */
export const massBalance = (solution: Solution): Check =>
  balance(
    0.01,
    'mass',
    facesOf(solution).map((face) => fluxThrough(solution, face)),
  );

/** Along x, in an incompressible flow without sources. */
export function momentumBalance(solution: Solution, nu: number): Check {
  const terms = facesOf(solution).flatMap((face) => [
    fluxThrough(solution, face) * solution.U.boundary[3 * face.index],
    forceOnFace(solution, face, nu)[0],
  ]);
  return balance(0.02, 'momentum', terms);
}

/** The moment of pressure and shear about an axis through the origin. */
export function torqueOn(solution: Solution, patch: string, nu: number, axis: Vector): number {
  return sum(
    facesOf(solution, patch).map((face) =>
      dot(axis, cross(face.centre, forceOnFace(solution, face, nu))),
    ),
  );
}

/** Stress does work at a stagnation point, so total pressure may pass the inlet's by a part of the dynamic head. */
export function totalPressureBound(solution: Solution, patch = 'inlet'): Check {
  const { p, U } = solution;
  const head = (values: Float64Array, at: number): number =>
    0.5 * length(vectorAt(values, at)) ** 2;
  const entering = greatest(
    facesOf(solution, patch).map(({ index }) => p.boundary[index] + head(U.boundary, index)),
  );
  const excess = greatest(p.cells.map((value, cell) => value + head(U.cells, cell))) - entering;
  return {
    what: 'total pressure',
    error: Math.max(excess, 0) / greatest(p.cells.map((_, cell) => head(U.cells, cell))),
    limit: 0.25,
  };
}

export const throughFlow = (solution: Solution, nu: number): Check[] => [
  massBalance(solution),
  momentumBalance(solution, nu),
  totalPressureBound(solution),
];

/** The fastest flow against x, over the speed of the stream. */
export const backflow = ({ U }: Solution, speed: number): Check =>
  inRange(0.02, 1, 'backflow', -least(U.cells.filter((_, at) => at % 3 === 0)) / speed);

export function temperatureBounds({ fields: { T } }: Solution, low: number, high: number): Check {
  return {
    what: 'bounds of T',
    error: Math.max(greatest(T.cells) - high, low - least(T.cells), 0) / (high - low),
    limit: 0.02,
  };
}

/** Heat that leaves through each face, over the heat capacity, with T counted from `level`. */
export function heatLeaving(
  solution: Solution,
  diffusivity: (at: Vector) => number,
  level: number,
  patch?: string,
): number[] {
  const { fields, geometry } = solution;
  return facesOf(solution, patch).map((face) => {
    const { index, cell, area, distance } = face;
    const effective =
      diffusivity(vectorAt(geometry.cellCentres, cell)) +
      ('alphat' in fields ? fields.alphat.boundary[index] : 0);
    return (
      fluxThrough(solution, face) * (fields.T.boundary[index] - level) +
      (effective * length(area) * (fields.T.cells[cell] - fields.T.boundary[index])) / distance
    );
  });
}

/** Free shear layers have about 0.02 of their width times their speed, and channels about 0.003. */
export const eddyViscosity = ({ fields }: Solution, speedTimesSize: number): Check =>
  inRange(5e-4, 0.2, 'greatest nut', greatest(fields.nut.cells) / speedTimesSize);
