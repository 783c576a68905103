import { join } from 'node:path';
import type { Vector } from '../../src/foam/poly-mesh.ts';
import { boxMesh } from '../../src/mesh/box.ts';
import { addScaled, rotationMatrix, transform } from '../../src/mesh/vector.ts';
import { after, atMost, type Row } from '../row.ts';
import { writeCavity } from '../support/cases.ts';
import { relativeL2, vectorsOf } from '../support/measures.ts';
import { meshes } from '../support/meshes.ts';
import { solve, type Solution } from '../support/solve.ts';

interface Placement {
  readonly size?: number;
  readonly angle?: number;
  readonly origin?: Vector;
}

const placements: Record<string, Placement> = {
  'scaled to 10 µm': { size: 1e-5 },
  rotated: { angle: 0.7 },
  'moved 10 km': { origin: [1e4, 1e4, 1e4] },
};

const shapes = [
  { name: '2D', cells: [48, 48, 1], axis: [0, 0, 1], reynolds: 1000 },
  { name: '3D', cells: [16, 16, 16], axis: [1, 2, 3], reynolds: 100 },
] as const;

export const invariance: Row = {
  name: 'invariance',
  setup:
    'The square cavity (48², Re 1000) and the cube (16³, Re 100), which is rotated about (1, 2, 3). The larger of the differences in U and p counts.',
  source: 'The same flow of unit size at the origin',
  async run(root) {
    const measurements = [];
    for (const shape of shapes) {
      const plain = await solvePlaced(join(root, shape.name), shape, {});
      for (const [title, placement] of Object.entries(placements)) {
        const placed = await solvePlaced(join(root, `${shape.name} ${title}`), shape, placement);
        const back = rotationMatrix(shape.axis, -(placement.angle ?? 0));
        const velocity = vectorsOf(placed.U.cells).flatMap((value) => transform(back, value));
        const difference = Math.max(
          relativeL2(velocity, plain.U.cells, plain.geometry),
          relativeL2(placed.p.cells, plain.p.cells, plain.geometry),
        );
        const measure = `${shape.name}, ${title}`;
        measurements.push(...after([plain, placed], atMost(1e-3, measure, difference)));
      }
    }
    return measurements;
  },
};

function solvePlaced(
  folder: string,
  { cells, axis, reynolds }: (typeof shapes)[number],
  { size = 1, angle = 0, origin = [0, 0, 0] }: Placement,
): Promise<Solution> {
  const rotation = rotationMatrix(axis, angle);
  const mesh = boxMesh({
    cells,
    twoDimensional: cells[2] === 1,
    map: (x, y, z) => addScaled(origin, transform(rotation, [x, y, z]), size),
  });
  const lid = transform(rotation, [1, 0, 0]);
  return solve(writeCavity(folder, mesh, { viscosity: size / reynolds }, lid));
}

export const timeStepIndependence: Row = {
  name: 'time-step',
  setup: 'The cavity at Re 100 on 20² cells, marched from rest to t = 40 with `Euler`.',
  source: 'The steady solution on the same mesh',
  async run(root) {
    const mesh = meshes.uniformQuads(20);
    const viscosity = 0.01;
    const steady = await solve(writeCavity(join(root, 'steady'), mesh, { viscosity }));
    const measurements = [];
    for (const step of [0.05, 2]) {
      const time = { scheme: 'Euler', step, end: 40 };
      const marched = await solve(writeCavity(join(root, String(step)), mesh, { viscosity, time }));
      const difference = relativeL2(marched.U.cells, steady.U.cells, steady.geometry);
      measurements.push(...after([marched], atMost(1e-4, `U with steps of ${step}`, difference)));
    }
    return measurements;
  },
};
