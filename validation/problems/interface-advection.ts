// Shapes that a given flow carries away and brings back.
import type { Vector } from '../../src/foam/poly-mesh.ts';
import { rectangle } from '../support/blocks.ts';
import { integral, sum } from '../support/measures.ts';
import type { Solution } from '../support/solve.ts';
import type { FieldSpec, Runner, Spec } from '../support/spec.ts';
import { fixed, meshOf, pascals } from '../support/spec.ts';
import { disc, fraction, tank, within } from './free-surface.ts';

/** A given flow in the unit square, whose fluxes are exact differences of a stream function. */
function stirred(
  cells: number,
  stream: (x: number, y: number) => number,
  water: FieldSpec['first'],
  end: number,
  scheme: string,
): Spec {
  const plan = rectangle([1, 1], [cells, cells], 'patch patch patch patch');
  const { owner, neighbour, patches, points, faceStarts, facePoints } = meshOf({ mesh: plan });
  const flux = Array.from(owner, (_, face) => {
    const corners = Array.from(
      facePoints.subarray(faceStarts[face], faceStarts[face + 1]),
      (point) => points.subarray(3 * point),
    );
    return sum(
      corners.map(([x, y, z], i) => stream(x, y) * (corners[(i + 1) % corners.length][2] - z)),
    );
  });
  const list = (from: number, count: number): string =>
    `nonuniform List<scalar> ${count}(${flux.slice(from, from + count).join(' ')})`;
  const entries = patches.map(
    ({ name, type, start, size }) =>
      `${name} { type ${type === 'empty' ? type : `calculated; value ${list(start, size)}`}; }`,
  );
  const slope = (x: number, y: number, dx: number, dy: number): number =>
    (stream(x + dx, y + dy) - stream(x - dx, y - dy)) / 2e-6;
  const spec = tank({
    mesh: plan,
    water,
    time: { step: end / Math.ceil(4 * end * cells), end },
    g: 0,
  });
  return {
    ...spec,
    fields: {
      ...spec.fields,
      U: { first: ([x, y]) => [slope(x, y, 0, 1e-6), -slope(x, y, 1e-6, 0), 0] },
      p_rgh: { dimensions: pascals, first: 0, on: { '".*"': fixed(0) } },
    },
    div: `div(phi,alpha) Gauss ${scheme};`,
    algorithm: 'frozenFlow yes;',
    files: {
      '0/phi': `dimensions [0 3 -1 0 0 0 0]; internalField ${list(0, neighbour.length)}; boundaryField { ${entries.join('\n')} }`,
    },
  };
}

export interface Advected {
  readonly solutions: Solution[];
  readonly first: (centre: Vector) => number;
}

/** One turn of Zalesak's slotted disc. */
export async function zalesak(run: Runner, cells: number, scheme = 'vanLeer'): Promise<Advected> {
  const first = within(
    (x, y) => disc(0.5, 0.75, 0.15)(x, y) && !(Math.abs(x - 0.5) < 0.025 && y < 0.85),
    1 / cells,
  );
  const stream = (x: number, y: number): number => -0.5 * ((x - 0.5) ** 2 + (y - 0.5) ** 2);
  return { first, solutions: [await run(stirred(cells, stream, first, 2 * Math.PI, scheme))] };
}

/** A disc is wound up for a unit of time, and then unwound. */
export async function singleVortex(
  run: Runner,
  cells: number,
  scheme = 'vanLeer',
): Promise<Advected> {
  const first = within(disc(0.5, 0.75, 0.15), 1 / cells);
  const stream = (x: number, y: number): number =>
    (Math.sin(Math.PI * x) * Math.sin(Math.PI * y)) ** 2 / Math.PI;
  const there = await run(stirred(cells, stream, first, 1, scheme));
  const back = await run(
    stirred(
      cells,
      (x, y) => -stream(x, y),
      (_, cell) => fraction(there)[cell],
      1,
      scheme,
    ),
  );
  return { first, solutions: [there, back] };
}

/** The width is the count of cells between 0.01 and 0.99, over the length of the interface in cells. */
export function advectionErrors({ solutions, first }: Advected): {
  volume: number;
  excursion: number;
  width: number;
  shape: number;
} {
  const last = solutions[solutions.length - 1];
  const { geometry } = last;
  const alpha = fraction(last);
  const exact = (cell: number): number =>
    first([geometry.cellCentres[3 * cell], geometry.cellCentres[3 * cell + 1], 0]);
  const [volume, side] = [integral(geometry, exact), Math.sqrt(alpha.length)];
  const change = (cell: number, stride: number): number =>
    ((alpha[cell + stride] ?? 0) - (alpha[cell - stride] ?? 0)) / 2;
  return {
    volume: Math.abs(integral(geometry, (cell) => alpha[cell]) / volume - 1),
    excursion: solutions.reduce(
      (most, each) =>
        fraction(each).reduce((worst, value) => Math.max(worst, -value, value - 1), most),
      0,
    ),
    width:
      alpha.filter((value) => value > 0.01 && value < 0.99).length /
      sum(alpha.map((_, cell) => Math.hypot(change(cell, 1), change(cell, side)))),
    shape: integral(geometry, (cell) => Math.abs(alpha[cell] - exact(cell))) / volume,
  };
}
