// Millrace against tuned OpenFOAM on the same mesh and scheme, both timed in this one run.
// Usage: npm run build && node scripts/run.js bench/race.ts [256 | 512 | cube | transient ...]
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { table } from '../src/bench/format.ts';
import { cavityMesh } from '../src/bench/problems.ts';
import { edit, setEntry, writeCavity, writeDictionary } from '../validation/support/cases.ts';
import { runTool } from '../validation/support/tools.ts';

/** `relaxation` is the best of those tried for the mesh; `iterations` is far enough to converge. */
const steadyRaces = {
  '256': { side: 256, dimensions: 2, relaxation: 0.99, iterations: 600 },
  '512': { side: 512, dimensions: 2, relaxation: 0.995, iterations: 900 },
  cube: { side: 64, dimensions: 3, relaxation: 0.98, iterations: 275 },
} as const;

const sampleInterval = 25;
const ranks = 2;

function timeMillrace(folder: string): { seconds: number; iterations: number } {
  const start = performance.now();
  const command = [resolve('bin/millrace.js'), 'run', '.', '--backend', 'gpu', '--json'];
  const { iterations } = JSON.parse(runTool(folder, 'node', ...command));
  return { seconds: (performance.now() - start) / 1000, iterations };
}

function executionTimes(log: string): number[] {
  return [...log.matchAll(/ExecutionTime = ([\d.]+)/g)].map((match) => Number(match[1]));
}

/** The cell values of a binary vector field, over all ranks. */
function velocityAt(folder: string, iteration: number): number[] {
  return Array.from({ length: ranks }, (_, rank) => {
    const bytes = readFileSync(join(folder, `processor${rank}`, String(iteration), 'U'));
    const list = /List<vector>\s+(\d+)\s+\(/.exec(bytes.toString('latin1', 0, 4000));
    if (!list) throw new Error(`Iteration ${iteration} has no list of velocities.`);
    const start = list.index + list[0].length;
    return Array.from({ length: 3 * Number(list[1]) }, (_, i) => bytes.readDoubleLE(start + 8 * i));
  }).flat();
}

/** Solver time until U is within 0.1% (relative L2) of simpleFoam's own last field. */
function timeSimpleFoam(folder: string, relaxation: number, iterations: number): [number, number] {
  const entries = { startFrom: 'startTime', endTime: iterations, writeInterval: sampleInterval };
  const controls = Object.entries(entries).map(([name, value]) => `${name} ${value};`);
  writeDictionary(
    folder,
    'system/controlDict',
    `application simpleFoam; startTime 0; stopAt endTime; deltaT 1; writeControl timeStep;
    writeFormat binary; ${controls.join(' ')}`,
  );
  writeDictionary(
    folder,
    'system/fvSolution',
    `solvers {
      p { solver GAMG; smoother GaussSeidel; tolerance 1e-12; relTol 0.1; }
      U { solver smoothSolver; smoother symGaussSeidel; tolerance 1e-12; relTol 0.1; }
    }
    SIMPLE { consistent yes; pRefCell 0; pRefValue 0; }
    relaxationFactors { equations { U ${relaxation}; } }`,
  );
  const split = `numberOfSubdomains ${ranks}; method simple; simpleCoeffs { n (${ranks} 1 1); delta 0.001; }`;
  writeDictionary(folder, 'system/decomposeParDict', split);
  runTool(folder, 'decomposePar', '-time', '0');
  const asRoot = process.getuid?.() === 0 ? ['--allow-run-as-root'] : [];
  const log = runTool(folder, 'mpirun', ...asRoot, '-np', String(ranks), 'simpleFoam', '-parallel');

  const final = velocityAt(folder, iterations);
  const norm = (values: number[]): number => Math.sqrt(values.reduce((sum, v) => sum + v * v, 0));
  const error = (at: number): number =>
    norm(velocityAt(folder, at).map((value, i) => value - final[i])) / norm(final);
  let needed = sampleInterval;
  while (error(needed) > 1e-3) needed += sampleInterval;
  return [executionTimes(log)[needed - 1], needed];
}

function steadyRace(folder: string, name: keyof typeof steadyRaces): (string | number)[] {
  const { side, dimensions, relaxation, iterations } = steadyRaces[name];
  writeCavity(folder, cavityMesh(side, dimensions), { viscosity: 1e-3 });
  edit(folder, 'system/fvSchemes', /Gauss linearUpwind/, 'bounded Gauss linearUpwind');
  const ours = timeMillrace(folder);
  const [seconds, needed] = timeSimpleFoam(folder, relaxation, iterations);
  return row(`${side}^${dimensions}, simpleFoam on 2 ranks`, seconds, needed, ours);
}

/** The first 100 steps of the cavity at Courant number 1, with the icoFoam tutorial's solvers. */
function transientRace(folder: string): (string | number)[] {
  const [side, steps] = [256, 100];
  const time = { scheme: 'Euler', step: 1 / side, end: steps / side };
  writeCavity(folder, cavityMesh(side, 2), { viscosity: 1e-3, time });
  setEntry(folder, 'system/controlDict', 'application', 'icoFoam');
  edit(folder, 'system/controlDict', /latestTime/, 'startTime');
  writeDictionary(
    folder,
    'system/fvSolution',
    `solvers {
      p { solver PCG; preconditioner DIC; tolerance 1e-6; relTol 0.05; }
      pFinal { $p; relTol 0; }
      U { solver smoothSolver; smoother symGaussSeidel; tolerance 1e-5; relTol 0; }
    }
    PISO { nCorrectors 2; pRefCell 0; pRefValue 0; }`,
  );
  const ours = timeMillrace(folder);
  const seconds = executionTimes(runTool(folder, 'icoFoam'))[steps - 1];
  return row(`${side}^2 transient, icoFoam on 1 core`, seconds, steps, ours);
}

function row(
  name: string,
  seconds: number,
  iterations: number,
  ours: ReturnType<typeof timeMillrace>,
): (string | number)[] {
  const ratio = (seconds / ours.seconds).toFixed(1);
  return [name, iterations, seconds.toFixed(1), ours.iterations, ours.seconds.toFixed(1), ratio];
}

const chosen =
  process.argv.length > 2 ? process.argv.slice(2) : [...Object.keys(steadyRaces), 'transient'];
const header = ['Race', 'OpenFOAM iterations', 's', 'Millrace iterations', 's', 'Ratio'];
for (const name of chosen) {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-race-'));
  try {
    const steady = name as keyof typeof steadyRaces;
    console.log(
      table(header, [name === 'transient' ? transientRace(folder) : steadyRace(folder, steady)]),
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
