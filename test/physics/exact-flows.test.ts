import { afterAll, describe, expect, test } from 'vitest';
import {
  backends,
  boundary,
  fixedPressure,
  fixedVelocity,
  flowProblem,
  freestream,
  gradientSchemes,
  inletOutlet,
  onPatch,
  relativeError,
  sample,
  shearWall,
  slip,
  solveSteady,
  totalPressure,
} from '../support/flows.ts';
import { sector, wedge } from '../support/kernel-problems.ts';
import {
  distortedQuads,
  hexahedra,
  joinMeshes,
  moveMesh,
  scaleMesh,
  triangles,
  uniformQuads,
  withCyclic,
} from '../support/meshes.ts';

/** Kovasznay's (1948) flow behind a grid, at Re 10. */
function kovasznay(x, y) {
  const decay = 5 - Math.sqrt(25 + 4 * Math.PI ** 2);
  const [size, angle] = [Math.exp(decay * x), 2 * Math.PI * y];
  return [1 - size * Math.cos(angle), (decay / (2 * Math.PI)) * size * Math.sin(angle), 0];
}

describe.each(Object.keys(backends))('exact steady flows on the %s', async (kind) => {
  const backend = await backends[kind]();
  afterAll(() => backend.dispose());

  async function errorOf(problem, exact, settings) {
    const result = await solveSteady(problem, backend, settings);
    expect(result.verdict).toBe('converged');
    const error = relativeError(result.velocity, sample(problem.geometry.cellCentres, exact));
    return { ...result, error };
  }

  test.each([
    ['quadrilaterals', uniformQuads, 'gauss'],
    ['distorted quadrilaterals', distortedQuads, 'leastSquares'],
    ['triangles', triangles, 'leastSquares'],
  ])("Kovasznay's flow converges at second order on %s", async (_, makeMesh, gradient) => {
    const errors = [];
    for (const mesh of [makeMesh(16), makeMesh(32)]) {
      const sides = ['left', 'right', 'bottom', 'top'];
      const patches = Object.fromEntries(
        sides.map((name) => [name, fixedVelocity(onPatch(mesh, name, kovasznay))]),
      );
      const problem = flowProblem(mesh, {
        patches,
        viscosity: 0.1,
        schemes: gradientSchemes(gradient),
      });
      errors.push((await errorOf(problem, kovasznay)).error);
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.8);
  });

  test.each([
    ['ordinary walls', fixedVelocity(), 0],
    ['shear-only walls, at atmospheric pressure', shearWall(), 1e5],
  ])('pressure drives Poiseuille flow between %s', async (_, wall, level) => {
    const patches = {
      left: fixedPressure(level + 0.8),
      right: fixedPressure(level),
      top: wall,
      bottom: wall,
    };
    const problem = flowProblem(uniformQuads(32), { patches, viscosity: 0.1 });
    const { error, pressure } = await errorOf(problem, (_x, y) => [4 * y * (1 - y), 0, 0]);
    expect(error).toBeLessThan(2e-3);
    const exact = sample(problem.geometry.cellCentres, (x) => 0.8 * (1 - x));
    expect(
      relativeError(
        pressure.map((p) => p - level),
        exact,
      ),
    ).toBeLessThan(1e-4);
  });

  test('a symmetry plane stands for the other half of a channel', async () => {
    const patches = { left: fixedPressure(0.2), right: inletOutlet(), top: slip() };
    const problem = flowProblem(uniformQuads(24), { patches, viscosity: 0.1 });
    expect((await errorOf(problem, (_x, y) => [y * (2 - y), 0, 0])).error).toBeLessThan(1e-3);
  });

  test("a total-pressure inlet gives Bernoulli's speed", async () => {
    const patches = { left: totalPressure(2), right: fixedPressure(), top: slip(), bottom: slip() };
    const problem = flowProblem(triangles(8), {
      patches,
      schemes: gradientSchemes('leastSquares'),
    });
    problem.initial.velocity.set(sample(problem.geometry.cellCentres, () => [0.5, 0, 0]));
    expect((await errorOf(problem, () => [2, 0, 0])).error).toBeLessThan(1e-4);
  });

  test('a free stream passes unchanged at an angle', async () => {
    const stream = [1, 0.3, 0];
    const far = freestream(stream);
    const problem = flowProblem(triangles(8), {
      patches: { left: far, right: far, top: far, bottom: far },
    });
    expect((await errorOf(problem, () => stream)).error).toBeLessThan(1e-4);
  });

  test('a fixed gradient at the top shears the fluid', async () => {
    const top = boundary({ gradient: [3, 0, 0], normalFraction: { inflow: 1, outflow: 1 } });
    const problem = flowProblem(withCyclic(uniformQuads(8), 'left', 'right'), { patches: { top } });
    expect((await errorOf(problem, (_x, y) => [3 * y, 0, 0])).error).toBeLessThan(1e-4);
  });

  test('a forced mean velocity finds the pressure gradient of a periodic channel', async () => {
    const mesh = withCyclic(uniformQuads(32), 'left', 'right');
    const problem = flowProblem(mesh, { viscosity: 0.1, meanVelocity: { velocity: [2, 0, 0] } });
    const { error, drivingGradient } = await errorOf(problem, (_x, y) => [12 * y * (1 - y), 0, 0]);
    expect(error).toBeLessThan(2e-3);
    expect(drivingGradient / 2.4).toBeCloseTo(1, 2);
  });

  test('a porous block loses pressure as Darcy and Forchheimer say', async () => {
    const isotropic = (k) => [k, 0, 0, 0, k, 0, 0, 0, k];
    const sources = [
      { varies: 'never', at: () => ({ linear: isotropic(5), quadratic: isotropic(3) }) },
    ];
    const patches = {
      left: fixedPressure(22),
      right: fixedPressure(),
      top: slip(),
      bottom: slip(),
    };
    const problem = flowProblem(uniformQuads(8), { patches, sources });
    expect((await errorOf(problem, () => [2, 0, 0])).error).toBeLessThan(1e-4);
  });

  test('a long pipe on a wedge has the Hagen-Poiseuille profile', async () => {
    const mesh = scaleMesh(wedge(uniformQuads(32), 1e-9), [20, 1, 1]);
    const patches = { left: fixedPressure(1.6), right: fixedPressure(), bottom: slip() };
    const problem = flowProblem(mesh, { patches, viscosity: 0.02 });
    expect((await errorOf(problem, (_x, y, z) => [1 - y * y - z * z, 0, 0])).error).toBeLessThan(
      3e-3,
    );
  });

  test.each([
    ['a wedge', () => wedge(uniformQuads(16), 1)],
    ['a periodic sector', () => sector(hexahedra(12, 0), 0.4)],
  ])('Couette flow between cylinders on %s, with its centrifugal pressure', async (_, makeMesh) => {
    const mesh = makeMesh();
    const swirl = (_x, y, z) => {
      const turnRate = (4 / (y * y + z * z) - 1) / 3;
      return [0, -turnRate * z, turnRate * y];
    };
    const patches = {
      left: slip(),
      right: slip(),
      bottom: fixedVelocity(onPatch(mesh, 'bottom', swirl)),
    };
    const problem = flowProblem(mesh, { patches, viscosity: 0.1 });
    const { error, pressure } = await errorOf(problem, swirl);
    expect(error).toBeLessThan(5e-3);
    const exact = sample(problem.geometry.cellCentres, (_x, y, z) => {
      const squared = y * y + z * z;
      return (squared / 2 - 4 * Math.log(squared) - 8 / squared) / 9;
    });
    // The level is free, and zero gradient makes pressure first order in the wall cells.
    const aboutMean = (list) => list.map((p) => p - list.reduce((sum, q) => sum + q) / list.length);
    expect(relativeError(aboutMean(pressure), aboutMean(exact))).toBeLessThan(0.15);
  });

  test('a closed piece and an open one are solved side by side', async () => {
    const closed = withCyclic(uniformQuads(16), 'left', 'right');
    const mesh = joinMeshes(closed, moveMesh(uniformQuads(16), [0, 2, 0]));
    const patches = {
      top: fixedVelocity([1, 0, 0]),
      left2: fixedPressure(5.8),
      right2: fixedPressure(5),
    };
    const problem = flowProblem(mesh, {
      patches,
      viscosity: 0.1,
      pressureReference: { cell: 3, value: 7 },
    });
    const exact = (_x, y) => [y < 1 ? y : 4 * (y - 2) * (3 - y), 0, 0];
    const { error, pressure } = await errorOf(problem, exact);
    expect(error).toBeLessThan(5e-3);
    const levels = sample(problem.geometry.cellCentres, (x, y) => (y < 1 ? 7 : 5.8 - 0.8 * x));
    expect(relativeError(pressure, levels)).toBeLessThan(1e-4);
  });

  test('a fluid at rest with nothing to move it is converged at once', async () => {
    const { verdict, iterations, velocity } = await solveSteady(
      flowProblem(uniformQuads(8)),
      backend,
    );
    expect([verdict, iterations, Math.max(...velocity.map(Math.abs))]).toEqual(['converged', 1, 0]);
  });
});
