import { afterAll, describe, expect, test, vi } from 'vitest';
import { cavityMesh } from '../../src/bench/problems.ts';
import { combine } from '../../src/compute/combine.ts';
import { CpuBackend } from '../../src/compute/cpu/cpu-backend.ts';
import { openGpu } from '../../src/compute/gpu/open-gpu.ts';
import { Multigrid } from '../../src/linear/multigrid.ts';
import { estimateFlowMemory } from '../../src/integrators/memory.ts';
import { defaultSettings } from '../../src/integrators/solver-types.ts';
import {
  cavityProblem,
  fixedPressure,
  fixedVelocity,
  flowProblem,
  relativeError,
  slip,
  solveSteady,
  withSolver,
} from '../support/flows.ts';
import {
  mapPoints,
  scaleMesh,
  tetrahedra,
  triangles,
  uniformQuads,
  withCyclic,
} from '../support/meshes.ts';

const [cpu, gpu] = [new CpuBackend(), await openGpu()];
afterAll(() => gpu.dispose());

const cavity = cavityProblem(triangles(10), 100);
const reference = await solveSteady(cavity, cpu, { tolerance: 1e-12 });

describe.each([cpu, gpu])('every algorithm reaches the same answer on the $kind', (backend) => {
  const segregated = { algorithm: 'segregated', most: 2000 };
  test.each([
    ['multigrid', {}, undefined],
    ['block Jacobi', { preconditioner: 'jacobi' }, undefined],
    ['SIMPLE', segregated, { velocity: 0.7, pressure: 0.3, consistent: false }],
    ['SIMPLEC', segregated, { velocity: 0.95, pressure: 1, consistent: true }],
    [
      'SIMPLEC, Jacobi',
      { ...segregated, preconditioner: 'jacobi' },
      { velocity: 0.8, pressure: 1, consistent: true },
    ],
  ])('%s', async (_, settings, relaxation = cavity.relaxation) => {
    const result = await solveSteady({ ...cavity, relaxation }, backend, settings);
    expect(result.verdict).toBe('converged');
    expect(relativeError(result.velocity, reference.velocity)).toBeLessThan(1e-4);
  });
});

describe('precision', () => {
  test('mixed precision gives the f64 answer', async () => {
    const result = await solveSteady(cavity, gpu, { precision: 'mixed', tolerance: 1e-11 });
    expect(result.verdict).toBe('converged');
    expect(relativeError(result.velocity, reference.velocity)).toBeLessThan(1e-9);
  });

  test('single precision says that it has stalled, and does not claim to have converged', async () => {
    expect((await solveSteady(cavity, gpu, { tolerance: 1e-11 })).verdict).toBe('stalled');
  });

  test('arrays spread over several bindings change no bit', async () => {
    const small = await openGpu({ bindingBytes: 48 * 256 });
    const [spread, whole] = [await solveSteady(cavity, small), await solveSteady(cavity, gpu)];
    small.dispose();
    expect(spread.velocity).toEqual(whole.velocity);
  });
});

describe('the multigrid takes few cycles', () => {
  const toWalls = (t) => 0.5 + Math.tanh(4.2 * (2 * t - 1)) / (2 * Math.tanh(4.2));
  const channel = (length, viscosity) => {
    const patches = { left: fixedVelocity([1, 0, 0]), right: fixedPressure() };
    return flowProblem(scaleMesh(uniformQuads(48), [length, 1, 1]), { patches, viscosity });
  };
  test.each([
    ['on a uniform mesh', () => cavityProblem(uniformQuads(64)), 4],
    [
      'on thin wall cells',
      () => cavityProblem(mapPoints(uniformQuads(64), (x, y, z) => [toWalls(x), toWalls(y), z])),
      6,
    ],
    ['on tetrahedra', () => cavityProblem(tetrahedra(8), 100), 4],
    ['in a channel 30 heights long', () => channel(30, 0.01), 6],
    ['in a channel 100 heights long', () => channel(100, 0.01), 6],
    ['in a channel 1,000 heights long', () => channel(1000, 0.01), 6],
    ['in creeping flow along a channel', () => channel(10, 100), 6],
  ])('%s', async (_, makeProblem, cycles) => {
    const result = await solveSteady(makeProblem(), gpu);
    expect([result.verdict, result.notices]).toEqual(['converged', []]);
    expect(result.iterations).toBeLessThanOrEqual(30);
    expect(result.linearIterations / result.iterations).toBeLessThan(cycles);
  });
});

describe.each([cpu, gpu])('a run that goes badly on the $kind', (backend) => {
  test('backs off, says so, and ends on the scheme that was asked for', async () => {
    const problem = cavityProblem(uniformQuads(16), 400);
    const calm = await solveSteady(problem, backend);
    // The lid gives nonsense three times, which breaks the iteration as a blow-up would.
    let calls = 0;
    const lid = fixedVelocity([1, 0, 0]);
    const at = () => ({
      ...lid.velocity.at(),
      value: [[5, 7, 9].includes(++calls) ? 1e12 : 1, 0, 0],
    });
    const patches = { top: { ...lid, velocity: { varies: 'withFlow', at } } };
    const result = await solveSteady(
      flowProblem(problem.mesh, { patches, viscosity: 1 / 400 }),
      backend,
    );
    expect(result.verdict).toBe('converged');
    expect(result.notices.join(' ')).toMatch(/pseudo-time.*upwind.*own scheme/);
    expect(relativeError(result.velocity, calm.velocity)).toBeLessThan(1e-3);
  });

  test('is not called converged, and keeps a finite state, when there is no steady state', async () => {
    // Nothing resists this force, so the fluid speeds up for ever.
    const sources = [{ varies: 'never', at: () => ({ acceleration: [1, 0, 0] }) }];
    const mesh = withCyclic(uniformQuads(8), 'left', 'right');
    const problem = flowProblem(mesh, { patches: { top: slip(), bottom: slip() }, sources });
    const result = await solveSteady(problem, backend, { most: 150 });
    expect(result.verdict).not.toBe('converged');
    expect(result.notices.length).toBeGreaterThan(0);
    expect(result.velocity.every(Number.isFinite)).toBe(true);
  });
});

// Mixing can find a state whose corrections vanish through a singular preconditioner, and its residual not.
test('a run is not called converged on the word of its own preconditioner alone', async () => {
  const { apply } = Multigrid.prototype;
  const blind = vi.spyOn(Multigrid.prototype, 'apply').mockImplementation(function (b, variant) {
    const visit = apply.call(this, b, variant);
    return { ...visit, steps: [...visit.steps, combine(cpu, visit.result, { a: 0, x: b })] };
  });
  const result = await solveSteady(cavity, cpu, { most: 10 }).finally(() => blind.mockRestore());
  expect(result.verdict).not.toBe('converged');
});

describe('device memory', () => {
  test.each([
    [cavityMesh(96, 2), {}],
    [cavityMesh(24, 3), {}],
    [tetrahedra(12), {}],
    [cavityMesh(24, 3), { algorithm: 'segregated' }],
    [cavityMesh(24, 3), { preconditioner: 'jacobi', precision: 'mixed' }],
  ])('is estimated within a tenth, and all freed (%#)', async (mesh, settings) => {
    const before = gpu.counters.liveBytes;
    const used = await withSolver(cavityProblem(mesh), gpu, settings, async (solver) => {
      for (let i = 0; i < 2; i++) await solver.iterate();
      return gpu.counters.liveBytes - before;
    });
    expect(
      Math.abs(estimateFlowMemory({ mesh }, { ...defaultSettings, ...settings }) / used - 1),
    ).toBeLessThan(0.1);
    expect(gpu.counters.liveBytes).toBe(before);
  });

  test('a mesh too large to bind is refused before anything is allocated', async () => {
    const tiny = await openGpu({ bindingBytes: 48 * 16 });
    const before = tiny.counters.peakBytes;
    await expect(solveSteady(cavityProblem(cavityMesh(64, 2)), tiny)).rejects.toMatchObject({
      reason: 'memory',
      message: expect.stringMatching(/needs \d+ MB/),
    });
    expect(tiny.counters.peakBytes).toBe(before);
    tiny.dispose();
  });
});
