import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { balance, heatLeaving, temperatureBounds } from '../robustness/checks.ts';
import { after, atMost, short, within, type Measurement, type Row } from '../row.ts';
import { forceOn, storedFlow } from '../support/boundary.ts';
import { greatest, integral, profile, relativeL2, risingZeros, sum } from '../support/measures.ts';
import { prepareTutorial, solvedByPeer, type Tutorial } from '../support/peer.ts';
import {
  latestTime,
  readStored,
  recorded,
  solve,
  storedTimes,
  type Solution,
} from '../support/solve.ts';
import { compared } from '../support/tutorials.ts';

/** Millrace's answer, and a reader of OpenFOAM's. */
type Comparison = (
  ours: Solution,
  theirs: (field: string, time?: string) => Promise<Float64Array>,
  folder: string,
  theirFolder: string,
) => Promise<Measurement[]>;

interface Limits {
  /** By field, the most that the relative L2 difference may be. Scalars are taken about their means. */
  readonly fields?: Readonly<Record<string, number>>;
  readonly iterations?: number;
  readonly more?: Comparison;
  /** Added to the row's set-up. */
  readonly note?: string;
}

function difference({ fields, geometry }: Solution, name: string, reference: Float64Array): number {
  const { cells, components } = fields[name];
  if (components > 1 || name.startsWith('alpha')) return relativeL2(cells, reference, geometry);
  const meanOf = (values: Float64Array): number =>
    integral(geometry, (cell) => values[cell]) / sum(geometry.cellVolumes);
  const mean = meanOf(reference);
  return relativeL2(
    cells.map((value) => value - mean),
    reference.map((value) => value - mean),
    geometry,
  );
}

function row(
  name: string,
  tutorial: Tutorial,
  { fields = {}, iterations, more, note = '' }: Limits,
): Row {
  const [, application, ...rest] = tutorial.path.split('/');
  const converged = tutorial.iterations ? `, after ${tutorial.iterations} iterations` : '';
  return {
    name: `tutorial-${name}`,
    setup:
      `The tutorial \`${[application, ...rest].join('/')}\`${tutorial.change ? '' : ', unchanged'}. ${note}`.trim(),
    source: `\`${application}\` on the same files${converged}`,
    needs: ['openfoam', 'tutorials'],
    async run(scratch) {
      const { input, output } = solvedByPeer(tutorial);
      const folder = join(scratch, 'case');
      cpSync(input, folder, { recursive: true });
      const ours = await solve(folder);
      const theirs = (field: string, time = latestTime(output)): Promise<Float64Array> =>
        readStored(output, time, field, ours.mesh);
      const measurements = iterations
        ? [atMost(iterations, 'Iterations', ours.summary.iterations)]
        : [];
      for (const [field, limit] of Object.entries(fields)) {
        measurements.push(atMost(limit, field, difference(ours, field, await theirs(field))));
      }
      return after(
        [ours],
        ...measurements,
        ...((await more?.(ours, theirs, folder, output)) ?? []),
      );
    },
  };
}

const earlyFraction: Comparison = async ({ mesh, geometry }, theirs, folder) => {
  const ours = await readStored(folder, '0.2', 'alpha.water', mesh);
  return [
    atMost(
      0.15,
      'alpha.water at t = 0.2',
      relativeL2(ours, await theirs('alpha.water', '0.2'), geometry),
    ),
  ];
};

/** Where pressure first doubles along a line of the forward step, whose inflow has a pressure of 1. */
const shocks: Comparison = async (ours, theirs) => {
  const reference = await theirs('p');
  const place = (cells: Float64Array, y: number): number => {
    const { positions, values } = profile(ours, 0, [0, y, 0], [3, y, 0], { ...ours.p, cells });
    return 3 * risingZeros({ positions, values: values.map((value) => value - 2) })[0];
  };
  const lines = [
    ['Bow shock', 0.03],
    ['Mach stem', 0.97],
  ] as const;
  return lines.map(([name, y]) =>
    atMost(
      4,
      `${name}: distance from OpenFOAM's, in cells`,
      80 * Math.abs(place(ours.p.cells, y) - place(reference, y)),
    ),
  );
};

/** Pressure has zero gradient there, and shear is under 1% of the force. */
const buildingForce: Comparison = async ({ mesh, geometry, p }, theirs) => {
  const { start, size } = mesh.patches.find(({ name }) => name === 'buildings') ?? {
    start: 0,
    size: 0,
  };
  const drag = (cells: Float64Array): number =>
    sum(
      Array.from(
        mesh.owner.subarray(start, start + size),
        (cell, i) => cells[cell] * geometry.faceAreas[3 * (start + i)],
      ),
    );
  return [within(5, 'Pressure force along the wind', drag(p.cells), drag(await theirs('p')))];
};

/** The tutorial has air at 20 m/s, and a frontal area of 0.75 m². A run that ends sooner has its last drag from 60 on. */
const bikeDrag: Comparison = async (ours, _, __, theirFolder) => {
  const stored = storedTimes(theirFolder);
  const drags = [];
  for (const time of stored.slice(Math.ceil(stored.length / 2)))
    drags.push(
      forceOn(await storedFlow(theirFolder, time, ours), 'motorBike.*', 1.5e-5)[0] /
        (0.5 * 20 ** 2 * 0.75),
    );
  const reference = sum(drags) / drags.length;
  const { times, values, last } = recorded(ours, 'forceCoeffs1', 'Cd');
  const late = [last, ...values.filter((_, i) => times[i] >= 60)];
  const worst = greatest(late.map((drag) => 100 * Math.abs(drag / reference - 1)));
  return [
    within(3, 'Drag coefficient', last, reference),
    {
      ...atMost(3, 'Its greatest departure from iteration 60 on, in per cent', worst),
      reference: `${short(Math.min(...drags))} to ${short(Math.max(...drags))}`,
    },
  ];
};

const igloo: Row = {
  name: 'tutorial-igloo',
  setup:
    'The tutorial `buoyantBoussinesqSimpleFoam/iglooWithFridges`, unchanged. OpenFOAM v1912 diverges on it within 20 iterations, and so gives no answer to compare with.',
  source: 'The balance of heat, and the temperatures of the walls',
  needs: ['openfoam', 'tutorials'],
  async run(scratch) {
    const ours = await solve(prepareTutorial(compared.igloo, join(scratch, 'case')));
    const checks = [
      balance(
        0.02,
        'balance of heat',
        heatLeaving(ours, () => 1e-5 / 0.7, 265),
      ),
      temperatureBounds(ours, 265, 303),
    ];
    return after(
      [ours],
      atMost(300, 'Iterations', ours.summary.iterations),
      ...checks.map(({ what, error, limit }) =>
        atMost(limit, `Error in the ${what}`, Math.abs(error)),
      ),
    );
  },
};

const turbulent = { U: 0.02, p: 0.05 };

export const tutorialRows = [
  row('cavity', compared.cavity, { fields: { U: 0.01 } }),
  row('elbow', compared.elbow, { fields: { U: 0.04 } }),
  row('flange', compared.flange, { fields: { T: 0.03 } }),
  row('scalar', compared.scalar, { fields: { T: 0.03 } }),
  row('pitz-daily', compared.pitzDaily, { fields: turbulent, iterations: 100 }),
  row('pitz-daily-sst', compared.pitzDailySST, {
    fields: turbulent,
    iterations: 100,
    note: 'With `kOmegaSST`.',
  }),
  row('pitz-daily-realizable', compared.pitzDailyRealizable, {
    fields: turbulent,
    note: 'With `realizableKE`.',
  }),
  row('aerofoil', compared.airFoil, { fields: turbulent }),
  row('mixer', compared.mixer, { fields: turbulent }),
  row('hot-room', compared.hotRoom, {
    fields: { U: 0.1 },
    iterations: 300,
  }),
  row('buildings', compared.buildings, {
    more: buildingForce,
    iterations: 300,
  }),
  igloo,
  row('square-bend', compared.squareBend, { fields: turbulent, iterations: 80 }),
  row('gas-square-bend', compared.gasSquareBend, { fields: turbulent, iterations: 100 }),
  row('motorbike', compared.motorBike, {
    more: bikeDrag,
    iterations: 150,
    note: "On the mesh of `snappyHexMesh`. OpenFOAM's drag is the mean over the later half of its run, from the pressure and wall shear that it stored.",
  }),
  row('offset-cylinder', compared.offsetCylinder, { fields: { U: 0.03 } }),
  row('contraction', compared.planarContraction, { fields: { U: 0.03 } }),
  row('shock-tube', compared.shockTube, { fields: { p: 0.1 } }),
  row('oblique-shock', compared.obliqueShock, { fields: { p: 0.15 } }),
  row('forward-step', compared.forwardStep, { more: shocks }),
  row('dam-break', compared.damBreak, { more: earlyFraction, note: 'It runs to its end.' }),
  row('moving-cone', compared.movingCone, { fields: { U: 0.05 } }),
];
