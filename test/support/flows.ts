import { cavityProblem, fixedVelocity } from '../../src/bench/problems.ts';
import { CpuBackend } from '../../src/compute/cpu/cpu-backend.ts';
import { openGpu } from '../../src/compute/gpu/open-gpu.ts';
import { computeGeometry } from '../../src/mesh/geometry.ts';
import { vectorAt } from '../../src/mesh/vector.ts';
import { defaultSettings } from '../../src/integrators/solver-types.ts';
import { createFlowSolver } from '../../src/integrators/solver.ts';

export { cavityProblem, fixedVelocity };

export const backends = { cpu: async () => new CpuBackend(), gpu: () => openGpu() };

const by = (inflow, outflow = inflow) => ({ inflow, outflow });

export function boundary(velocity = {}, pressure = {}) {
  const zero = [0, 0, 0];
  const u = {
    value: zero,
    gradient: zero,
    normalFraction: by(0),
    tangentialFraction: by(0),
    ...velocity,
  };
  const p = { value: 0, gradient: 0, fraction: by(0), ...pressure };
  return { velocity: { varies: 'never', at: () => u }, pressure: { varies: 'never', at: () => p } };
}

export const fixedPressure = (value = 0) => boundary({}, { value, fraction: by(1) });
export const slip = () => boundary({ normalFraction: by(1) });
export const shearWall = (value = [0, 0, 0]) =>
  boundary({ value, normalFraction: by(1), tangentialFraction: by(1), shearOnly: true });
export const totalPressure = (value) =>
  boundary({ tangentialFraction: by(1, 0) }, { value, fraction: by(1), total: true });
export const inletOutlet = () =>
  boundary(
    { normalFraction: by(1, 0), tangentialFraction: by(1, 0), freeFlux: true },
    { fraction: by(1) },
  );
export const freestream = (value) =>
  boundary(
    { value, normalFraction: by(1, 0), tangentialFraction: by(1, 0), blendByAngle: true },
    { fraction: by(0, 1), blendByAngle: true },
  );

/** A problem at rest with walls all round, but for the patches named in `patches`. */
export function flowProblem(mesh, { patches = {}, schemes = {}, viscosity = 0.01, ...rest } = {}) {
  const base = cavityProblem(mesh);
  const boundaries = mesh.patches.map(({ name, type }) =>
    ['empty', 'cyclic', 'wedge'].includes(type) ? undefined : (patches[name] ?? fixedVelocity()),
  );
  return { ...base, viscosity, boundaries, schemes: { ...base.schemes, ...schemes }, ...rest };
}

export function gradientSchemes(method, { limit = 0, skewCorrection = method !== 'gauss' } = {}) {
  const gradient = { method, limit };
  const convection = { method: 'linearUpwind', limitOn: 'direction', coefficient: 1, gradient };
  return { velocityGradient: gradient, pressureGradient: gradient, convection, skewCorrection };
}

/** Packs `f(x, y, z)` over an array of positions. */
export function sample(positions, f) {
  const count = positions.length / 3;
  return Float64Array.from(
    Array.from({ length: count }, (_, i) => f(...vectorAt(positions, i))).flat(),
  );
}

export function onPatch(mesh, name, f) {
  const { start, size } = mesh.patches.find((patch) => patch.name === name);
  return sample(computeGeometry(mesh).faceCentres.subarray(3 * start, 3 * (start + size)), f);
}

export function relativeError(values, expected) {
  const norm = (list) => Math.sqrt(list.reduce((sum, value) => sum + value * value, 0));
  return norm(values.map((value, i) => value - expected[i])) / norm(expected);
}

export async function withSolver(problem, backend, settings, use) {
  const solver = await createFlowSolver(problem, backend, { ...defaultSettings, ...settings });
  try {
    return await use(solver);
  } finally {
    solver.dispose();
  }
}

export function solveSteady(problem, backend, { most = 300, ...settings } = {}) {
  return withSolver(problem, backend, settings, async (solver) => {
    const steps = [];
    do steps.push(await solver.iterate());
    while (steps.at(-1).verdict === 'continue' && steps.length < most);
    return {
      ...(await solver.fields()),
      ...steps.at(-1),
      iterations: steps.length,
      linearIterations: steps.reduce((sum, step) => sum + step.linearIterations, 0),
      notices: steps.flatMap((step) => step.notice ?? []),
    };
  });
}

export function solveTransient(problem, backend, steps, settings = {}) {
  return withSolver(problem, backend, settings, async (solver) => {
    for (const deltaT of steps) {
      const { verdict } = await solver.advance(deltaT);
      if (verdict !== 'converged') throw new Error(`A time step ended as ${verdict}.`);
    }
    return solver.fields();
  });
}
