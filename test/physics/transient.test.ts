import { afterAll, describe, expect, test } from 'vitest';
import {
  backends,
  cavityProblem,
  flowProblem,
  relativeError,
  sample,
  solveSteady,
  solveTransient,
  withSolver,
} from '../support/flows.ts';
import { triangles, uniformQuads, withCyclic } from '../support/meshes.ts';

const repeat = (count, deltaT) => Array(count).fill(deltaT);
const inTime = (problem, time) => ({ ...problem, schemes: { ...problem.schemes, time } });
const crankNicolson = { method: 'CrankNicolson', offCentring: 1 };

/** A shear wave on a periodic mesh. It is an eigenvector in space, so all its error is in time. */
function shearWave(time) {
  const mesh = withCyclic(withCyclic(uniformQuads(8), 'left', 'right'), 'bottom', 'top');
  const problem = flowProblem(mesh, { viscosity: 0.05, schemes: { time } });
  const decay = 0.05 * (16 * Math.sin(Math.PI / 8)) ** 2;
  const at = (t) =>
    sample(problem.geometry.cellCentres, (_x, y) => [
      Math.exp(-decay * t) * Math.sin(2 * Math.PI * y),
      0,
      0,
    ]);
  problem.initial.velocity.set(at(0));
  return { problem, at };
}

describe.each(Object.keys(backends))('time steps on the %s', async (kind) => {
  const backend = await backends[kind]();
  afterAll(() => backend.dispose());

  test.each([
    [{ method: 'Euler' }, 1],
    [{ method: 'backward' }, 2],
    [crankNicolson, 2],
  ])('$method has its order, on uneven steps', async (scheme, order) => {
    const { problem, at } = shearWave(scheme);
    const errors = [];
    for (const pairs of [16, 32]) {
      const steps = repeat(pairs, [0.4 / pairs, 0.6 / pairs]).flat();
      errors.push(relativeError((await solveTransient(problem, backend, steps)).velocity, at(1)));
    }
    expect(Math.abs(Math.log2(errors[0] / errors[1]) - order)).toBeLessThan(0.15);
  });

  test('a steady state does not depend on the time step', async () => {
    const problem = cavityProblem(triangles(6), 10);
    const steady = await solveSteady(problem, backend, { tolerance: 1e-6 });
    for (const steps of [repeat(60, 0.05), repeat(6, 5)]) {
      const { velocity } = await solveTransient(
        inTime(problem, { method: 'Euler' }),
        backend,
        steps,
      );
      expect(relativeError(velocity, steady.velocity)).toBeLessThan(1e-4);
    }
  });

  test.each([{ method: 'backward' }, crankNicolson])(
    '$method carries on from its stored state',
    async (scheme) => {
      const problem = inTime(cavityProblem(triangles(6), 100), scheme);
      const unbroken = await solveTransient(problem, backend, repeat(8, 0.05));
      const initial = await solveTransient(problem, backend, repeat(4, 0.05));
      const resumed = await solveTransient({ ...problem, initial }, backend, repeat(4, 0.05));
      expect(resumed.time).toBeCloseTo(0.4, 12);
      expect(relativeError(resumed.velocity, unbroken.velocity)).toBeLessThan(1e-5);
    },
  );

  test.each([{ algorithm: 'segregated' }, { precision: 'mixed' }])(
    '%o takes the same steps',
    async (settings) => {
      const problem = inTime(cavityProblem(triangles(6), 100), { method: 'backward' });
      const coupled = await solveTransient(problem, backend, repeat(5, 0.05));
      const other = await solveTransient(problem, backend, repeat(5, 0.05), settings);
      expect(relativeError(other.velocity, coupled.velocity)).toBeLessThan(1e-3);
    },
  );

  test('the Courant number is speed over cell size', async () => {
    const { problem, at } = shearWave({ method: 'Euler' });
    const rate = await withSolver(problem, backend, {}, (solver) => solver.courantRate());
    expect(rate).toBeCloseTo(8 * Math.max(...at(0)), 5);
  });
});
