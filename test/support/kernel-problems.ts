import { convectionMethods } from '../../src/fv/schemes.ts';
import {
  fixedPressure,
  fixedVelocity,
  flowProblem,
  freestream,
  gradientSchemes,
  inletOutlet,
  sample,
  shearWall,
  slip,
  totalPressure,
  withSolver,
} from './flows.ts';
import {
  hexahedra,
  mapPoints,
  polyhedra,
  prisms,
  tetrahedra,
  triangles,
  uniformQuads,
  withCyclic,
  withPatches,
} from './meshes.ts';

/** A sector of an annulus about the x axis, periodic from `back` to `front`. */
export function sector(mesh, angle, inner = 1) {
  const bent = mapPoints(mesh, (x, y, z) => {
    const [radius, turn] = [inner + y, angle * (z - 0.5)];
    return [x, radius * Math.cos(turn), radius * Math.sin(turn)];
  });
  return withCyclic(bent, 'back', 'front');
}

/** A 2D mesh turned into a wedge about the x axis. */
export function wedge(mesh, inner, angle = 0.05) {
  const middle =
    mesh.points.reduce((most, value, i) => (i % 3 === 2 ? Math.max(most, value) : most), 0) / 2;
  const bent = mapPoints(mesh, (x, y, z) => {
    const [radius, turn] = [inner + y, z < middle ? -angle / 2 : angle / 2];
    return [x, radius * Math.cos(turn), radius * Math.sin(turn)];
  });
  return withPatches(bent, { back: { type: 'wedge' }, front: { type: 'wedge' } });
}

/** Every kind of condition, and a swirling start, so that no term of any kernel is zero. */
function lively(mesh, options = {}) {
  const patches = {
    left: fixedVelocity([1, 0.2, 0.1]),
    right: inletOutlet(),
    top: totalPressure(0.3),
    bottom: shearWall([0.3, 0, 0]),
    back: slip(),
    front: freestream([1, 0.1, -0.3]),
    ...options.patches,
  };
  const problem = flowProblem(mesh, { viscosity: 0.05, ...options, patches });
  const { cellCentres } = problem.geometry;
  const velocity = sample(cellCentres, (x, y, z) => [
    0.4 + Math.sin(4 * y + z),
    0.5 * Math.cos(5 * x - y),
    0.3 * Math.sin(3 * x + 2 * y + z),
  ]);
  const pressure = sample(cellCentres, (x, y, z) => 0.2 * Math.cos(3 * x + 2 * y - z));
  return { ...problem, initial: { ...problem.initial, velocity, pressure } };
}

const convection = (method, limitOn, gradient = { method: 'gauss', limit: 0 }) => ({
  convection: { method, limitOn, coefficient: 0.5, gradient },
});

const sources = [
  {
    varies: 'never',
    at: () => ({
      acceleration: [0.1, -0.2, 0.05],
      linear: [2, 0.3, 0, 0.1, 1, 0.2, 0, 0.2, 3],
      quadratic: [1, 0, 0.1, 0, 2, 0, 0.2, 0, 1],
    }),
  },
];

/**
 * Problems that between them run every kernel in every variant. All meshes are larger than a
 * workgroup. `only` names the kernels that a problem is there for.
 */
export const kernelProblems = {
  hexahedra: () => ({ problem: lively(hexahedra(8)), iterations: 5 }),
  'prisms, least squares, backward': () => ({
    problem: lively(prisms(6), {
      schemes: { ...gradientSchemes('leastSquares'), time: { method: 'backward' } },
      sources,
    }),
    // One iteration a step: a converged residual is nothing but rounding.
    settings: { tolerance: 1e3 },
  }),
  'tetrahedra, limited, Jacobi': () => ({
    problem: lively(tetrahedra(4), {
      schemes: {
        ...gradientSchemes('gauss', { limit: 0.7, skewCorrection: true }),
        ...convection('linearUpwind', 'direction', { method: 'leastSquares', limit: 1 }),
        pressureGradient: { method: 'pointLinear', limit: 0 },
        diffusion: { limit: 0.2, orthogonal: false },
      },
    }),
    settings: { preconditioner: 'jacobi' },
  }),
  'polyhedra, segregated': () => ({
    problem: lively(polyhedra(7)),
    settings: { algorithm: 'segregated' },
  }),
  'periodic quadrilaterals, mean velocity': () => ({
    problem: lively(withCyclic(uniformQuads(20), 'left', 'right'), {
      patches: { top: fixedVelocity([0.5, 0, 0]) },
      meanVelocity: { velocity: [1, 0, 0] },
    }),
  }),
  'triangles, segregated': () => ({
    problem: lively(triangles(14)),
    settings: { algorithm: 'segregated' },
  }),
  'rotational sector': () => ({
    problem: lively(sector(hexahedra(7, 0), 0.8), {
      schemes: gradientSchemes('leastSquares', { limit: 1 }),
    }),
  }),
  'SOR across a rotation': () => ({
    problem: lively(sector(hexahedra(7, 0), 0.8), { multigrid: { smoother: 'SOR', cycle: 'W' } }),
    only: ['sorSweep', 'prolong'],
  }),
  'ILU(0) across a rotation': () => ({
    problem: lively(sector(hexahedra(7, 0), 0.8), { multigrid: { smoother: 'ILU0', cycle: 'F' } }),
    only: ['iluFactorise', 'iluForward', 'iluBackward'],
  }),
  wedge: () => ({
    problem: lively(wedge(uniformQuads(18), 0.2), { patches: { right: fixedPressure() } }),
    only: ['assemble U-p', 'gradient', 'momentumRate'],
  }),
  ...Object.fromEntries(
    [
      ...convectionMethods.map((method) => [method, 'direction']),
      ['vanLeer', 'magnitude'],
      ['CUBISTA', 'components'],
    ].map(([method, limitOn]) => [
      `${method} on ${limitOn}`,
      () => ({
        problem: lively(prisms(4), { schemes: convection(method, limitOn) }),
        only: ['assemble U-p'],
        iterations: 1,
      }),
    ]),
  ),
};

export function exercise({ problem, settings = {}, iterations = 2, step = 0.05 }, backend) {
  return withSolver(problem, backend, settings, async (solver) => {
    for (let i = 0; i < iterations; i++) {
      await (problem.schemes.time ? solver.advance(step) : solver.iterate());
    }
    await solver.courantRate();
    await solver.fields();
  });
}
