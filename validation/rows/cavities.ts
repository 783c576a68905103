import { join } from 'node:path';
import type { PolyMesh } from '../../src/foam/poly-mesh.ts';
import type { Geometry } from '../../src/mesh/geometry.ts';
import { cross, dot, subtract, vectorAt } from '../../src/mesh/vector.ts';
import { Sampler } from '../../src/run/outputs/sampler.ts';
import { after, atMost, within, type Measurement, type Row } from '../row.ts';
import { citationOf, copyShipped, published, setEntry } from '../support/cases.ts';
import { extremum, profile, relativeL2 } from '../support/measures.ts';
import { readStored, solve, type Solution } from '../support/solve.ts';

export const cavity: Row = {
  name: 'cavity',
  setup:
    '`cases/cavity`: Re 1000, 128² uniform cells. An extremum is the vertex of the parabola through three samples.',
  source: citationOf('cavity'),
  async run(folder) {
    const gpu = await solve(copyShipped('cavity', join(folder, 'gpu')));
    const cpu = await solve(copyShipped('cavity', join(folder, 'cpu')), { backend: 'cpu' });
    const difference = relativeL2(gpu.U.cells, cpu.U.cells, cpu.geometry);
    return [
      ...after([gpu], ...centrelineExtrema(gpu, 'cavity', 0.05, 1)),
      ...after([gpu], atMost(25, 'Outer iterations', gpu.summary.iterations)),
      ...after([gpu, cpu], atMost(1e-4, 'U, GPU against CPU', difference)),
    ];
  },
};

export const fastCavity: Row = {
  name: 'cavity-5000',
  setup:
    '`cases/cavity` at Re 5000, from rest. The reference is itself from a finite grid, and shows that the right flow is reached.',
  source: 'Ghia, Ghia & Shin (1982), J. Comput. Phys. 48, 387-411',
  async run(folder) {
    copyShipped('cavity', folder);
    setEntry(folder, 'constant/transportProperties', 'nu', 1 / 5000);
    const solution = await solve(folder);
    const { mesh, geometry, U, summary } = solution;
    const u = new Sampler(mesh, geometry).sample(U, [0.5, 9 / 128, 0.05])?.[0] ?? NaN;
    const met = summary.status === 'converged';
    return after(
      [solution],
      { measure: 'Status', result: summary.status, target: 'converged', met },
      within(5, 'u at (0.5, 0.0703)', u, -0.43643),
    );
  },
};

export const cube: Row = {
  name: 'cube',
  setup: '`cases/cubic-cavity`: Re 1000, 40³ cells graded to the walls.',
  source: citationOf('cubic-cavity'),
  async run(folder) {
    const solution = await solve(copyShipped('cubic-cavity', folder));
    return after([solution], ...centrelineExtrema(solution, 'cubic-cavity', 0.5, 3));
  },
};

export const skewedCavity: Row = {
  name: 'skewed-cavity',
  setup:
    '`cases/skewed-cavity`: 45°, Re 1000, 128² cells. The stream function is summed from the written `phi`.',
  source: citationOf('skewed-cavity'),
  async run(folder) {
    const solution = await solve(copyShipped('skewed-cavity', folder));
    const { mesh, geometry, summary } = solution;
    const flux = await readStored(folder, summary.time, 'phi', mesh);
    const least = [...streamFunction(mesh, geometry, flux)].reduce((a, b) => Math.min(a, b));
    const reference = published('skewed-cavity', 'psiMin');
    return after([solution], within(1, 'Least stream function', least, reference));
  },
};

function centrelineExtrema(
  solution: Solution,
  name: string,
  z: number,
  percent: number,
): Measurement[] {
  const u = profile(solution, 0, [0.5, 0, z], [0.5, 1, z]);
  const v = profile(solution, 1, [0, 0.5, z], [1, 0.5, z]);
  return [
    within(percent, 'Least u on x = 0.5', extremum('min', u), published(name, 'uMin')),
    within(percent, 'Greatest v on y = 0.5', extremum('max', v), published(name, 'vMax')),
    within(percent, 'Least v on y = 0.5', extremum('min', v), published(name, 'vMin')),
  ];
}

/** At the points on z = 0 of a closed 2D domain: zero on its walls, and u = dψ/dy. */
function streamFunction(mesh: PolyMesh, geometry: Geometry, flux: Float64Array): Iterable<number> {
  const { points, faceStarts, facePoints } = mesh;
  const edgeOf = (face: number): number[] =>
    [...facePoints.subarray(faceStarts[face], faceStarts[face + 1])].filter(
      (point) => points[3 * point + 2] === 0,
    );
  const depth = 2 * geometry.cellCentres[2];
  const rises = new Map<number, [to: number, rise: number][]>();
  flux.forEach((faceFlux, face) => {
    const [a, b] = edgeOf(face);
    const rightOfEdge = cross(subtract(vectorAt(points, b), vectorAt(points, a)), [0, 0, 1]);
    const sign = Math.sign(dot(rightOfEdge, vectorAt(geometry.faceAreas, face)));
    rises.set(a, [...(rises.get(a) ?? []), [b, (sign * faceFlux) / depth]]);
    rises.set(b, [...(rises.get(b) ?? []), [a, (-sign * faceFlux) / depth]]);
  });

  const psi = new Map<number, number>();
  for (const { start, size } of mesh.patches.filter((patch) => patch.type === 'wall')) {
    for (let face = start; face < start + size; face++) psi.set(edgeOf(face)[0], 0);
  }
  // A map's iterator reaches the entries that are added on the way.
  for (const [point, value] of psi) {
    for (const [to, rise] of rises.get(point) ?? []) if (!psi.has(to)) psi.set(to, value + rise);
  }
  return psi.values();
}
