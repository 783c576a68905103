import { afterAll, describe, expect, test } from 'vitest';
import { prepareMesh, uploadMesh, valueCount } from '../../src/fv/fv-mesh.ts';
import { Gradients } from '../../src/fv/gradient.ts';
import { gradientMethods } from '../../src/fv/schemes.ts';
import { computeGeometry } from '../../src/mesh/geometry.ts';
import { vectorAt } from '../../src/mesh/vector.ts';
import { backends } from '../support/flows.ts';
import {
  perturbedQuads,
  polyhedra,
  tetrahedra,
  triangles,
  uniformQuads,
} from '../support/meshes.ts';

/** The gradient of `f` in each cell, in the case's units, with `f` exact on the boundary. */
async function gradientOf(backend, mesh, f, scheme, skewCorrection) {
  const geometry = computeGeometry(mesh);
  const host = prepareMesh(mesh, geometry, false);
  const { cellCount, caseCells, caseFaces, internalFaceCount, frame } = host.topology;
  const values = new Float64Array(4 * valueCount(host.topology)).map((_, at) => {
    const place = at >> 2;
    return place < cellCount
      ? f(...vectorAt(geometry.cellCentres, caseCells[place]))
      : f(...vectorAt(geometry.faceCentres, caseFaces[internalFaceCount + place - cellCount]));
  });
  const gradients = backend.zeros(12 * cellCount);
  const builder = new Gradients(backend, host, uploadMesh(backend, host), skewCorrection);
  backend.run(builder.of(backend.upload(values), gradients, Array(4).fill(scheme)));
  const [found] = await backend.read(gradients);
  return Array.from({ length: cellCount }, (_, cell) =>
    [0, 4, 8].map((column) => found[12 * cell + column] / frame.length),
  );
}

describe.each(Object.keys(backends))('gradients on the %s', async (kind) => {
  const backend = await backends[kind]();
  afterAll(() => backend.dispose());
  const meshes = [
    ['perturbed quadrilaterals', perturbedQuads(8), 0],
    ['triangles', triangles(8), 0],
    ['tetrahedra', tetrahedra(3), 1],
  ];

  test.each(gradientMethods)('%s is exact for a linear field on skewed meshes', async (method) => {
    for (const [name, mesh, depth] of [...meshes, ['polyhedra', polyhedra(3), 1]]) {
      const f = (x, y, z) => 1 + 2 * x - 3 * y + depth * z;
      const found = await gradientOf(backend, mesh, f, { method, limit: 0 }, true);
      const worst = Math.max(...found.map(([x, y, z]) => Math.hypot(x - 2, y + 3, z - depth)));
      expect(worst, name).toBeLessThan(kind === 'cpu' ? 1e-8 : 1e-4);
    }
  });

  test('the cell limiter flattens the cells beside a step, and spares a ramp', async () => {
    const limited = { method: 'gauss', limit: 1 };
    const step = await gradientOf(backend, uniformQuads(8), (x) => +(x > 0.5), limited, false);
    expect(Math.max(...step.flat().map(Math.abs))).toBe(0);
    const ramp = await gradientOf(backend, uniformQuads(8), (x) => x, limited, false);
    for (const [slope] of ramp) expect(slope).toBeCloseTo(1, 5);
  });
});
