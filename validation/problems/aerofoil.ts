import type { PolyMesh } from '../../src/foam/poly-mesh.ts';
import { MeshBuilder, patchHeader } from '../../src/mesh/builder.ts';
import { extrudedPoints, hexahedralCells } from '../../src/mesh/cells.ts';
import type { Flow } from '../support/boundary.ts';
import { forceOn } from '../support/boundary.ts';
import { root } from '../support/measures.ts';

export interface Section {
  readonly around: number;
  readonly outwards: number;
  /** The first step and the last radius in the plane of the circle, where the chord is about 4. */
  readonly first: number;
  readonly far: number;
  /** Of the circle about (-0.1, 0). At 1.1 the trailing edge is a cusp, and above that it is round. */
  readonly radius: number;
}

const depth = 0.1;
const chord = 1.2 + 1 / 1.2 + 2;

/** An O-grid about a symmetric Joukowski aerofoil of unit chord, with the patches `wing` and `far`. */
export function joukowskiMesh({ around, outwards, first, far, radius }: Section): PolyMesh {
  const offset = (ratio: number, steps: number): number =>
    (first * (ratio ** steps - 1)) / (ratio - 1);
  const growth = root((ratio) => radius + offset(ratio, outwards) - far, 1.0001, 3);
  const points: number[] = [];
  for (let j = 0; j <= outwards; j++)
    for (let i = 0; i < around; i++) {
      const [r, angle] = [radius + offset(growth, j), (2 * Math.PI * i) / around];
      const [x, y] = [r * Math.cos(angle) - 0.1, r * Math.sin(angle)];
      const inverse = 1 / (x * x + y * y);
      points.push((x * (1 + inverse)) / chord, (y * (1 - inverse)) / chord, 0);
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

/** In potential flow, with Kutta's condition. */
export const potentialLift = (degrees: number): number =>
  (8 * Math.PI * 1.1 * streamAt(degrees)[1]) / chord;
