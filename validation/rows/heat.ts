import * as heat from '../problems/heat.ts';
import { after, atLeast, atMost, within, type Measurement, type Row } from '../row.ts';
import { copyShipped } from '../support/cases.ts';
import { fieldError, greatest, relativeL2, vectorsOf } from '../support/measures.ts';
import { meshes } from '../support/meshes.ts';
import { solve, type Solution } from '../support/solve.ts';
import { run } from '../support/spec.ts';

const nusseltNumbers = [
  [1e3, 1.118],
  [1e4, 2.24475],
  [1e5, 4.52164],
  [1e6, 8.8252],
];

const heatedCavity: Row = {
  name: 'heated-cavity',
  setup:
    'A square heated from the side, Pr 0.71, from rest, on 64², 128² and 256² cells graded 5:1 to the walls. The Nusselt number is that of 128².',
  source: 'de Vahl Davis (1983); Hortmann, Perić & Scheuerer (1990); Le Quéré (1991)',
  async run() {
    const measurements: Measurement[] = [];
    for (const [rayleigh, reference] of nusseltNumbers) {
      const solves = [];
      for (const cells of [64, 128, 256])
        solves.push(await run(heat.heatedCavity(rayleigh, heat.gradedSquare(cells))));
      const name = `Ra ${rayleigh.toExponential()}`;
      measurements.push(
        ...after(
          solves,
          within(0.5, `${name}: Nusselt number`, heat.heatThrough(solves[1], 'left'), reference),
        ),
        atMost(
          40,
          `${name}: iterations`,
          greatest(solves.map(({ summary }) => summary.iterations)),
        ),
        atMost(1e-4, `${name}: heat imbalance`, greatest(solves.map(heat.imbalance))),
      );
    }
    return measurements;
  },
};

const trapezoid: Row = {
  name: 'trapezoidal-cavity',
  setup: '`cases/trapezoidal-cavity`: Ra 1e5, on 100² cells.',
  source: 'Darwish, Sraj & Moukalled (2009), who take 25 iterations',
  async run(folder) {
    const solution = await solve(copyShipped('trapezoidal-cavity', folder));
    return after(
      [solution],
      atMost(40, 'Iterations', solution.summary.iterations),
      atMost(1e-4, 'Heat imbalance', heat.imbalance(solution)),
    );
  },
};

const stratified: Row = {
  name: 'stratified',
  setup:
    'A box of irregular triangles, warm above and cold below, at Ra 1e6, from a uniform temperature. Least-squares gradients.',
  source: 'Exact: rest',
  async run() {
    const solution = await run(heat.stratified(meshes.triangles(40)));
    return after(
      [solution],
      atMost(1e-4, 'Top speed over the buoyant one', heat.topSpeed(solution)),
    );
  },
};

const limitedSchemes = [
  'limitedLinear 1',
  'vanLeer',
  'MUSCL',
  'Minmod',
  'SMART',
  'CUBISTA',
  'vanAlbada',
  'UMIST',
  'waceb',
  'SuperBee',
];

const obliqueStep: Row = {
  name: 'oblique-step',
  setup:
    'A step carried along the diagonal of 40² cells, without diffusion, to a tolerance of 1e-6. The worst of the limited schemes is given.',
  source: 'Exact; the case of uFVM (Moukalled, Mangani & Darwish 2016)',
  async run() {
    const upwind = heat.stepErrors(await run(heat.obliqueStep('upwind', 40)));
    const solves = [];
    for (const scheme of limitedSchemes)
      solves.push(await run(heat.obliqueStep(scheme, 40), { tolerance: 1e-6 }));
    const errors = solves.map(heat.stepErrors);
    return after(
      solves,
      atMost(1e-4, 'Excursion beyond 0 and 1', greatest(errors.map(({ overshoot }) => overshoot))),
      atMost(0.8, "Error over upwind's", greatest(errors.map(({ error }) => error)) / upwind.error),
    );
  },
};

const conjugate: Row = {
  name: 'conjugate',
  setup:
    'Two slabs with conductivities 1 and 1,000; and the cavity at Ra 1e5 heated through a solid wall of conductivity 1e4.',
  source: 'Exact; Hortmann, Perić & Scheuerer (1990)',
  async run() {
    const slabs = await run(heat.twoSlabs);
    const errors = vectorsOf(slabs.geometry.cellCentres).map((at, cell) =>
      Math.abs(slabs.fields.T.cells[cell] - heat.inTwoSlabs(at)),
    );
    const cavity = await run(heat.behindWall(1e5, 96, 1e4));
    return [
      ...after(
        [slabs],
        atMost(1e-4, 'Slabs: greatest error', greatest(errors)),
        atMost(1e-4, 'Slabs: heat imbalance', heat.imbalance(slabs)),
      ),
      ...after(
        [cavity],
        within(0.5, 'Cavity: Nusselt number', -heat.heatThrough(cavity, 'right'), 4.52164),
        atMost(1e-4, 'Cavity: heat imbalance', heat.imbalance(cavity)),
      ),
    ];
  },
};

const userEquations: Row = {
  name: 'user-equations',
  setup:
    'A typed reaction-diffusion equation on 32² and 64² distorted cells; and a typed energy equation beside the built-in one, in a 192² cavity with a hot lid, the faster of three solves each.',
  source: 'Exact; the built-in equation',
  async run() {
    const orders = [
      await run(heat.reactionDiffusion(meshes.distortedQuads(32))),
      await run(heat.reactionDiffusion(meshes.distortedQuads(64))),
    ];
    const [coarse, fine] = orders.map((solution) => fieldError(solution, 'C', heat.reacted));
    const pairs: Solution[][] = [];
    for (let i = 0; i < 3; i++)
      pairs.push([await run(heat.hotLid(192, false)), await run(heat.hotLid(192, true))]);
    const [[built, typed]] = pairs;
    const [builtTime, typedTime] = [0, 1].map((which) =>
      Math.min(...pairs.map((pair) => pair[which].summary.seconds.solve)),
    );
    const [a, b] = [typed, built].map(({ fields }) => fields.T.cells.map((value) => value - 300));
    return [
      ...after(orders, atLeast(1.9, 'Reaction-diffusion: order', Math.log2(coarse / fine))),
      ...after(
        [built, typed],
        atMost(1e-4, 'Energy: difference', relativeL2(a, b, built.geometry)),
        atMost(1.2, 'Energy: ratio of times', typedTime / builtTime),
      ),
    ];
  },
};

export const heatRows = [
  heatedCavity,
  trapezoid,
  stratified,
  obliqueStep,
  conjugate,
  userEquations,
];
