import { liftCoefficient } from '../problems/aerofoil.ts';
import * as hard from '../problems/hard-steady.ts';
import { after, atMost, within, type Row } from '../row.ts';
import { run } from '../support/spec.ts';

const nozzle: Row = {
  name: 'nozzle-from-rest',
  setup:
    'An inviscid gas flows from 20 bar into 1 bar through a nozzle of 60 × 8 cells. It starts at rest, and the outlet keeps its `fixedValue` of p. Density and energy are upwind, which costs the Mach number nearly 3% on this mesh.',
  source: 'Exact: one-dimensional isentropic flow',
  async run() {
    const measurements = [];
    for (const bar of [1, 10]) {
      const solution = await run(hard.nozzleFromRest(2e6, 1e5 * bar));
      const { massFlow, mach, totalPressure } = hard.nozzleResults(solution);
      measurements.push(
        ...after(
          [solution],
          within(2, `From ${bar} bar: mass flow`, ...massFlow),
          within(4, `From ${bar} bar: Mach number near the exit`, ...mach),
          within(10, `From ${bar} bar: greatest total pressure`, ...totalPressure),
        ),
      );
    }
    return measurements;
  },
};

const slab: Row = {
  name: 'porous-slab',
  setup:
    'Air at 1 m/s through a Darcy slab across a duct with slip walls, on 60 × 20 cells, from rest.',
  source: 'Exact: uniform flow, and the drop of Darcy',
  async run() {
    const measurements = [];
    for (const d of [1e7, 1e8]) {
      const solution = await run(hard.porousSlab(d));
      const { drop, velocityError } = hard.slabResults(solution, d);
      const name = `d = ${d.toExponential()}`;
      measurements.push(
        ...after(
          [solution],
          within(2, `${name}: pressure drop`, ...drop),
          atMost(0.02, `${name}: greatest error in U`, velocityError),
        ),
      );
    }
    return measurements;
  },
};

const aerofoil: Row = {
  name: 'stalling-aerofoil',
  setup:
    'A Kármán-Trefftz aerofoil with a round trailing edge, at 15° and Re 6e6. SST, resolved to the wall on an O-grid of 96 × 56 cells.',
  source: '`simpleFoam` on the same mesh, which gives 0.81 to 0.84 by its relaxation',
  async run() {
    const solution = await run(hard.stallingAerofoil());
    const lift = liftCoefficient(solution, hard.stalling.stream, hard.stalling.nu);
    return after(
      [solution],
      within(5, 'Lift coefficient', lift, 0.83),
      atMost(250, 'Iterations', solution.summary.iterations),
    );
  },
};

const grease: Row = {
  name: 'grease-pipe',
  setup: 'A Herschel-Bulkley grease enters a pipe evenly, on a wedge of 20 × 30 cells, from rest.',
  source: 'Exact: developed flow',
  async run() {
    const measurements = [];
    for (const nu0 of [10, 100]) {
      const solution = await run(hard.greasePipe(nu0));
      const { plugSpeed, gradient } = hard.greaseResults(solution, nu0);
      measurements.push(
        ...after(
          [solution],
          within(2, `nu0 = ${nu0}: speed of the plug`, ...plugSpeed),
          within(2, `nu0 = ${nu0}: pressure gradient`, ...gradient),
        ),
      );
    }
    return measurements;
  },
};

const steps = [1e-3, 1e-4, 1e-5, 1e-6];

const continued: Row = {
  name: 'steady-continued',
  setup:
    'The steady flow round a square block in a channel, at Re 25, is written and then continued by one short step of `pimpleFoam`.',
  source: 'Exact: a steady flow stays as it is',
  async run(folder) {
    const { steady, changes } = await hard.continueInTime(hard.blockInChannel(), folder, steps);
    return after(
      [steady],
      ...changes.map((change, i) =>
        atMost(0.02, `Change in p in a step of ${steps[i].toExponential()}`, change),
      ),
    );
  },
};

export const hardSteadyRows = [nozzle, slab, aerofoil, grease, continued];
