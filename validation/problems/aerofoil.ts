import type { PolyMesh } from '../../src/foam/poly-mesh.ts';
import { MeshBuilder, patchHeader } from '../../src/mesh/builder.ts';
import { extrudedPoints, hexahedralCells } from '../../src/mesh/cells.ts';
import type { Flow } from '../support/boundary.ts';
import { forceOn } from '../support/boundary.ts';
import { root } from '../support/measures.ts';

export interface OGrid {
  readonly around: number;
  readonly outwards: number;
  /** The first step outwards in the plane of the circle. At mid-chord a cell is about 0.45 of that high. */
  readonly first: number;
  /** Of the far field, in chords. */
  readonly far: number;
  /** Of the circle. At 1.06 the trailing edge is sharp, and above that it is round. */
  readonly radius: number;
}

const depth = 0.1;
/** A trailing edge of 15°, and a circle about (-0.06, 0). */
const [exponent, centre] = [2 - 15 / 180, -0.06];

/** Kármán and Trefftz's map: n (1 + q) / (1 - q), where q = ((z - 1) / (z + 1))^n. */
function karmanTrefftz(x: number, y: number): [number, number] {
  const size = (Math.hypot(x - 1, y) / Math.hypot(x + 1, y)) ** exponent;
  const angle = exponent * Math.atan2(2 * y, x * x + y * y - 1);
  const factor = exponent / (1 - 2 * size * Math.cos(angle) + size * size);
  return [factor * (1 - size * size), factor * 2 * size * Math.sin(angle)];
}

const chord = exponent - karmanTrefftz(2 * centre - 1, 0)[0];

/** About a symmetric aerofoil of unit chord, , with the patches `wing` and `far`. */
export function aerofoilMesh({ around, outwards, first, far, radius }: OGrid): PolyMesh {
  const offset = (ratio: number, steps: number): number =>
    (first * (ratio ** steps - 1)) / (ratio - 1);
  const growth = root((ratio) => offset(ratio, outwards) - far * chord, 1.0001, 3);
  const points: number[] = [];
  for (let j = 0; j <= outwards; j++)
    for (let i = 0; i < around; i++) {
      const [r, angle] = [radius + offset(growth, j), (2 * Math.PI * i) / around];
      const [x, y] = karmanTrefftz(centre + r * Math.cos(angle), r * Math.sin(angle));
      points.push(x / chord, y / chord, 0);
    }
  const layer = points.length / 3;
  const corners = Array.from({ length: around * outwards }, (_, cell) => {
    const next = cell - (cell % around) + ((cell + 1) % around);
    const back = [cell, cell + around, next + around, next];
    return [...back, ...back.map((point) => point + layer)];
  });
  const builder = new MeshBuilder(hexahedralCells(Int32Array.from(corners.flat())), 2 * layer);
  const sides = (from: number, count: number, side: number): number[] =>
    Array.from({ length: count }, (_, i) => builder.sideOf(from + i, side));
  return builder.build(extrudedPoints(Float64Array.from(points), 0, depth), [
    { header: patchHeader('wing', 'wall'), sides: sides(0, around, 0) },
    { header: patchHeader('far', 'patch'), sides: sides(corners.length - around, around, 1) },
    {
      header: patchHeader('sides', 'empty'),
      sides: [4, 5].flatMap((side) => sides(0, corners.length, side)),
    },
  ]);
}

export const streamAt = (degrees: number, speed = 1): number[] => [
  speed * Math.cos((degrees * Math.PI) / 180),
  speed * Math.sin((degrees * Math.PI) / 180),
  0,
];

export function liftCoefficient(flow: Flow, [u, v]: readonly number[], nu: number): number {
  const [x, y] = forceOn(flow, 'wing', nu);
  return (y * u - x * v) / (0.5 * depth * Math.hypot(u, v) ** 3);
}

/** In potential flow, that leaves at the trailing edge. */
export const potentialLift = (degrees: number, radius: number): number =>
  (8 * Math.PI * radius * streamAt(degrees)[1]) / chord;
