import * as flows from '../problems/free-surface.ts';
import * as carried from '../problems/interface-advection.ts';
import { topSpeed, withWalls } from '../problems/heat.ts';
import { after, atMost, short, within, type Measurement, type Row } from '../row.ts';
import { rectangle } from '../support/blocks.ts';
import { edit, writeDictionary, writeFile } from '../support/cases.ts';
import { fieldError, greatest, risingZeros, sum } from '../support/measures.ts';
import { meshes } from '../support/meshes.ts';
import { readMesh, readStored } from '../support/solve.ts';
import { caseFiles, run } from '../support/spec.ts';
import { runTool } from '../support/tools.ts';

const atRest: Row = {
  name: 'still-water',
  setup:
    'Water under air for 2 s, on 40² squares and on irregular triangles whose faces the surface lies on. A drop of radius 16 cells at a density ratio of 1,000.',
  source: 'Exact',
  async run() {
    const irregular = withWalls(meshes.triangles(40));
    const points = irregular.points.map((value, at) =>
      at % 3 === 1 && Math.abs(value - 0.5) < 0.01 ? 0.5 : value,
    );
    const solves = [
      await run(flows.stillWater(rectangle([1, 1], [40, 40]))),
      await run(flows.stillWater({ ...irregular, points })),
    ];
    const drop = await run(flows.drop(64));
    return [
      ...['Squares', 'Triangles'].flatMap((name, i) =>
        after(
          [solves[i]],
          atMost(
            1e-3,
            `${name}: top speed over √(g h)`,
            topSpeed(solves[i]) / Math.sqrt(9.81 * 0.5),
          ),
        ),
      ),
      ...after([drop], within(5, 'Pressure in the drop', flows.pressureJump(drop), 4)),
    ];
  },
};

const advection: Row = {
  name: 'interface-advection',
  setup:
    "Zalesak's disc after one turn, and the single vortex wound and unwound, on 100² and 200² cells. The width counts cells between 0.01 and 0.99.",
  source: 'Zalesak (1979); Rider & Kothe (1998)',
  async run() {
    const measurements: Measurement[] = [];
    for (const [name, advect] of [
      ['Disc', carried.zalesak],
      ['Vortex', carried.singleVortex],
    ] as const) {
      const errors = [
        carried.advectionErrors(await advect(run, 100)),
        carried.advectionErrors(await advect(run, 200)),
      ];
      const worst = (key: keyof (typeof errors)[0]): number =>
        greatest(errors.map((each) => each[key]));
      measurements.push(
        atMost(1e-5, `${name}: change of volume`, worst('volume')),
        atMost(1e-5, `${name}: excursion beyond 0 and 1`, worst('excursion')),
        atMost(4, `${name}: width in cells`, worst('width')),
        atMost(
          Number(errors[0].shape.toPrecision(3)),
          `${name}: shape error on 200², against 100²`,
          errors[1].shape,
        ),
      );
    }
    return measurements;
  },
};

const bubble: Row = {
  name: 'rising-bubble',
  setup: 'The first case, as a half with cells of 1/80.',
  source: 'Hysing et al. (2009)',
  async run() {
    const { solution, rows } = await flows.history(run, flows.bubble(80), flows.bubbleMeans);
    return after(
      [solution],
      within(3, 'Peak rise speed', greatest(rows.map(([speed]) => speed)), 0.2417),
      within(2, 'Height at t = 3', rows[rows.length - 1][1], 1.0813),
    );
  },
};

const fronts = [
  [0.41, 1.11],
  [0.84, 1.22],
  [1.19, 1.44],
  [1.43, 1.67],
  [1.63, 1.89],
  [1.83, 2.11],
  [1.98, 2.33],
  [2.2, 2.56],
  [2.32, 2.78],
  [2.51, 3],
  [2.65, 3.22],
  [2.83, 3.44],
  [2.98, 3.67],
  [3.11, 3.89],
  [3.33, 4.11],
];

const frontOf = (alpha: Float64Array): number => sum(alpha.subarray(0, 120)) / 24;

async function frontsOfPeer(folder: string): Promise<[time: number, front: number][]> {
  const times = Array.from({ length: 18 }, (_, i) => (i + 1) / 100);
  const div = `div(phi,alpha) Gauss vanLeer; div(rhoPhi,U) Gauss linearUpwind grad(U);`;
  for (const [path, content] of Object.entries(caseFiles({ ...flows.damBreak(24), div })))
    writeFile(folder, path, content);
  edit(folder, 'system/controlDict', /writeInterval [^;]*/, `writeInterval ${times[0]}`);
  writeDictionary(
    folder,
    'system/fvSolution',
    `solvers {
      "alpha.water.*" { nAlphaCorr 1; nAlphaSubCycles 2; cAlpha 1; }
      "(p_rgh|pcorr).*" { solver PCG; preconditioner DIC; tolerance 1e-8; relTol 0; }
    }
    PIMPLE { momentumPredictor no; nCorrectors 3; }`,
  );
  runTool(folder, 'blockMesh');
  runTool(folder, 'interFoam');
  const mesh = await readMesh(folder);
  return Promise.all(
    times.map(async (time) => [
      time,
      frontOf(await readStored(folder, String(time), 'alpha.water', mesh)),
    ]),
  );
}

const damBreak: Row = {
  name: 'dam-break',
  setup:
    'A column 24 cells wide and twice as high. The front is the wetted length of the floor. The shift, in units of √(a/2g), makes the computed and the measured front reach 1.44 widths together.',
  source: 'Martin & Moyce (1952); `interFoam` on the same mesh',
  needs: ['openfoam'],
  async run(folder) {
    const { solution, times, rows } = await flows.history(run, flows.damBreak(24), (alpha) => [
      frontOf(alpha),
    ]);
    const scaled = times.map((time) => time * Math.sqrt((2 * 9.81) / flows.columnWidth));
    const difference = (lead: number): number =>
      greatest(
        fronts.map(([time, front]) =>
          Math.abs(rows[scaled.findIndex((each) => each >= time - lead)][0] / front - 1),
        ),
      );
    const [time, front] = fronts[2];
    const lead = time - scaled[rows.findIndex(([reached]) => reached >= front)];
    const shifted = atMost(
      0.15,
      `Front, with time shifted by ${lead.toFixed(2)}`,
      difference(lead),
    );
    const peers = (await frontsOfPeer(folder)).map(([time, front]) => {
      const next = times.findIndex((each) => each >= time);
      const speed = (rows[next][0] - rows[next - 1][0]) / (times[next] - times[next - 1]);
      return Math.abs((rows[next][0] - speed * (times[next] - time)) / front - 1);
    });
    return after(
      [solution],
      { ...shifted, result: `${shifted.result} (${short(difference(0))} with no shift)` },
      atMost(0.05, 'Front against `interFoam`, with no shift', greatest(peers)),
    );
  },
};

const sloshing: Row = {
  name: 'sloshing',
  setup:
    'The lowest mode of a tank 1 long and 0.5 deep, with an amplitude of 0.01, on 64 × 48 cells.',
  source: 'Linear theory',
  async run() {
    const moment = (alpha: Float64Array, _: Float64Array, centres: Float64Array): number[] => [
      sum(alpha.map((a, cell) => a * (centres[3 * cell] - 0.5))),
    ];
    const { solution, times, rows } = await flows.history(run, flows.sloshing(64), moment);
    const [first, second] = risingZeros({ positions: times, values: rows.flat() });
    return after([solution], within(2, 'Period', second - first, flows.sloshingPeriod));
  },
};

const twoLayers: Row = {
  name: 'two-layers',
  setup:
    'Two Oldroyd-B fluids with a viscosity ratio of 4 in a periodic channel, on 100 cells across.',
  source: 'Exact',
  async run() {
    const solution = await run(flows.twoLayers(100));
    return after(
      [solution],
      atMost(0.02, 'Velocity', fieldError(solution, 'U', flows.inTwoLayers)),
    );
  },
};

export const freeSurfaceRows = [atRest, advection, bubble, damBreak, sloshing, twoLayers];
