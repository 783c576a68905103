import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { normalise, rotationMatrix, transform, vectorAt } from '../../src/mesh/vector.ts';
import {
  backends,
  fixedPressure,
  fixedVelocity,
  flowProblem,
  gradientSchemes,
  relativeError,
  slip,
  solveSteady,
} from '../support/flows.ts';
import {
  moveMesh,
  perturbedQuads,
  polyhedra,
  rotateMesh,
  scaleMesh,
  shuffleCells,
  tetrahedra,
  triangles,
} from '../support/meshes.ts';

const seeds = fc.integer({ min: 1, max: 1e6 });
const makers = [
  (s) => perturbedQuads(10, s),
  (s) => triangles(7, s),
  (s) => tetrahedra(3, s),
  (s) => polyhedra(4, s),
];
const meshes = fc.tuple(fc.constantFrom(...makers), seeds).map(([make, seed]) => make(seed));
const between = (min, max) => fc.double({ min, max, noNaN: true });
const check = (property) => fc.assert(property, { seed: 20, numRuns: 6, endOnFailure: true });

function duct(mesh, inflow = [1, 0.2, 0], size = 1) {
  const patches = { left: fixedVelocity(inflow), right: fixedPressure(), top: slip() };
  return flowProblem(mesh, {
    patches,
    viscosity: 0.05 * size,
    schemes: gradientSchemes('leastSquares'),
  });
}

describe.each(Object.keys(backends))('on random meshes, on the %s', async (kind) => {
  const backend = await backends[kind]();
  afterAll(() => backend.dispose());
  const solve = async (problem) => {
    const result = await solveSteady(problem, backend, { tolerance: 1e-6 });
    expect(result.verdict).toBe('converged');
    return result;
  };

  test('mass is conserved in every cell and in all', () =>
    check(
      fc.asyncProperty(meshes, async (mesh) => {
        const { flux } = await solve(duct(mesh));
        const net = new Float64Array(mesh.cellCount);
        mesh.owner.forEach((cell, face) => (net[cell] += flux[face]));
        mesh.neighbour.forEach((cell, face) => (net[cell] -= flux[face]));
        const largest = Math.max(...flux.map(Math.abs));
        expect(Math.max(...net.map(Math.abs)) / largest).toBeLessThan(1e-5);
        expect(Math.abs(net.reduce((sum, value) => sum + value)) / largest).toBeLessThan(1e-4);
      }),
    ));

  test('the answer does not depend on the numbering of cells', () =>
    check(
      fc.asyncProperty(meshes, seeds, async (mesh, seed) => {
        const { mesh: shuffled, newCell } = shuffleCells(mesh, seed);
        const [plain, other] = [await solve(duct(mesh)), await solve(duct(shuffled))];
        const back = [...newCell].flatMap((cell) => vectorAt(other.velocity, cell));
        expect(relativeError(back, plain.velocity)).toBeLessThan(2e-5);
      }),
    ));

  test('nor on rotation, size or distance from the origin', () =>
    check(
      fc.asyncProperty(meshes, between(0.1, 3), between(-5, 3), async (mesh, angle, exponent) => {
        const [axis, size] = [normalise([1, angle, -2]), 10 ** exponent];
        const turn = (vector) => transform(rotationMatrix(axis, angle), vector);
        const moved = moveMesh(scaleMesh(rotateMesh(mesh, axis, angle), size), [
          1e4 * size,
          0,
          -3e3 * size,
        ]);
        const [plain, other] = [
          await solve(duct(mesh)),
          await solve(duct(moved, turn([1, 0.2, 0]), size)),
        ];
        const expected = [...plain.pressure].flatMap((_, cell) =>
          turn(vectorAt(plain.velocity, cell)),
        );
        expect(relativeError(other.velocity, expected)).toBeLessThan(2e-5);
        expect(relativeError(other.pressure, plain.pressure)).toBeLessThan(1e-4);
      }),
    ));
});
