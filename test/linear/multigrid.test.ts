import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { combine } from '../../src/compute/combine.ts';
import { CpuBackend } from '../../src/compute/cpu/cpu-backend.ts';
import { openGpu } from '../../src/compute/gpu/open-gpu.ts';
import { stalledReduction } from '../../src/linear/krylov.ts';
import { cycles, smoothers } from '../../src/linear/multigrid-options.ts';
import { Multigrid } from '../../src/linear/multigrid.ts';
import { greedyColours } from '../../src/linear/smoothers/colouring.ts';
import { cavityProblem, relativeError, solveSteady } from '../support/flows.ts';
import { mapPoints, polyhedra, tetrahedra, triangles, uniformQuads } from '../support/meshes.ts';
import { scalarSystem, solveSystem } from './systems.ts';

const [cpu, gpu] = [new CpuBackend(), await openGpu()];
afterAll(() => gpu.dispose());
afterEach(() => vi.restoreAllMocks());

const square = uniformQuads(64);
/** The cells at y = 0 are 1e5 times as long as they are high. */
const toWall = (x, y, z) => [x, Math.expm1(14.2 * y) / Math.expm1(14.2), z];
const inBlock = (x, y) => Math.abs(x - 0.57) < 0.2 && Math.abs(y - 0.46) < 0.23;
const vortex = (x, y) => [
  1e4 * Math.sin(Math.PI * x) * Math.cos(Math.PI * y),
  -1e4 * Math.cos(Math.PI * x) * Math.sin(Math.PI * y),
  0,
];

const systems = {
  triangles: () => scalarSystem(triangles(48)),
  tetrahedra: () => scalarSystem(tetrahedra(10)),
  polyhedra: () => scalarSystem(polyhedra(10)),
  'an aspect ratio of 1e5': () => scalarSystem(mapPoints(square, toWall)),
  'a null space': () => scalarSystem(square, { floating: true }),
  'a conductor in an insulator': () =>
    scalarSystem(square, { diffusivity: (x, y) => (inBlock(x, y) ? 1e3 : 1) }),
  'an insulator in a conductor': () =>
    scalarSystem(square, { diffusivity: (x, y) => (inBlock(x, y) ? 1e-6 : 1) }),
  recirculation: () => scalarSystem(square, { velocity: vortex }),
  'relative changes over ten decades': () =>
    scalarSystem(square, {
      velocity: () => [300, 100, 0],
      size: (x, y) => 10 ** (5 * (x + y) - 10),
    }),
};

describe.each([cpu, gpu])('on the $kind', (backend) => {
  test.each(Object.keys(systems))('few cycles cut the true error, with %s', async (name) => {
    // No outer iteration asks for more than this.
    const { iterations, reduction, error } = await solveSystem(systems[name](), backend, {
      reduction: 0.01,
    });
    expect(reduction).toBeLessThanOrEqual(0.01);
    expect(error).toBeLessThan(0.03);
    expect(iterations).toBeLessThanOrEqual(10);
  });

  const choices = [
    ...Object.keys(smoothers).map((smoother) => ({ smoother })),
    ...Object.keys(cycles).map((cycle) => ({ cycle })),
    { coarseOperator: 'Galerkin', preSweeps: 1, postSweeps: 2, relaxation: 0.7 },
    { smoother: 'ILU0', cycle: 'F', preSweeps: 1, pressureRelaxation: 0.7 },
    { smoother: 'SOR', cycle: 'W', preSweeps: 1 },
  ];
  const cavity = cavityProblem(triangles(16), 100);
  // Another Krylov method, and no multigrid.
  const reference = solveSteady(cavity, new CpuBackend(), {
    preconditioner: 'jacobi',
    tolerance: 1e-8,
  });
  test.each(choices)('the cavity has one answer, with %o', async (multigrid) => {
    const result = await solveSteady({ ...cavity, multigrid }, backend);
    expect(result.verdict).toBe('converged');
    expect(relativeError(result.velocity, (await reference).velocity)).toBeLessThan(1e-4);
    expect(result.linearIterations / result.iterations).toBeLessThan(6);
  });

  describe('a faulty cycle', () => {
    const system = scalarSystem(uniformQuads(16));
    /** Multiplies the result of each variant up to `last`. */
    const spoil = (factor, last) => {
      const { apply } = Multigrid.prototype;
      vi.spyOn(Multigrid.prototype, 'apply').mockImplementation(function (b, variant) {
        const { steps, result } = apply.call(this, b, variant);
        const scale = combine(backend, result, { keep: factor, a: 0, x: b });
        return { steps: variant <= last ? [...steps, scale] : steps, result };
      });
    };
    const faults = [
      ['is zero', 0],
      ['is not a number', NaN],
    ];

    test.each(faults)('that %s gives way to a safer one', async (_, factor) => {
      spoil(factor, 0);
      expect((await solveSystem(system, backend)).error).toBeLessThan(3e-3);
    });

    test.each(faults)('that %s in every variant is soon reported', async (_, factor) => {
      spoil(factor, Infinity);
      const { iterations, reduction } = await solveSystem(system, backend);
      expect(reduction < stalledReduction).toBe(false);
      expect(iterations).toBeLessThan(16);
    });
  });

  test('a right-hand side of zero is solved', async () => {
    const system = scalarSystem(uniformQuads(16));
    const { reduction, followUp } = await solveSystem({ ...system, b: system.b.fill(0) }, backend);
    expect([reduction, followUp[0].every((value) => value === 0)]).toEqual([0, true]);
  });
});

test('cycles do not grow with a mesh of triangles', async () => {
  const [coarse, fine] = await Promise.all(
    [24, 128].map((side) => solveSystem(scalarSystem(triangles(side)), cpu)),
  );
  expect(fine.iterations).toBeLessThanOrEqual(coarse.iterations + 2);
});

test('no two neighbours have one colour, and quadrilaterals need two', () => {
  const { graph } = scalarSystem(polyhedra(5)).host;
  const { colours } = greedyColours(graph);
  const clashes = colours.filter((colour, row) =>
    graph.items
      .subarray(graph.starts[row], graph.starts[row + 1])
      .some((j) => colours[j] === colour),
  );
  expect(clashes.length).toBe(0);
  expect(greedyColours(scalarSystem(uniformQuads(9)).host.graph).count).toBe(2);
});
