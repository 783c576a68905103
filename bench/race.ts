// Millrace against tuned OpenFOAM on the same mesh and schemes, both timed in this one run.
// Usage: npm run build && node scripts/run.js bench/race.ts [race ...]
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { table } from '../src/bench/format.ts';
import { cavityMesh } from '../src/bench/problems.ts';
import { scaleBlocks } from '../src/web/files/resolution.ts';
import { gradedSquare, heatedCavity } from '../validation/problems/heat.ts';
import {
  copyShipped,
  edit,
  setEntry,
  writeCavity,
  writeDictionary,
  writeFile,
} from '../validation/support/cases.ts';
import { prepareTutorial, type Tutorial } from '../validation/support/peer.ts';
import { readMesh, readStored } from '../validation/support/solve.ts';
import { caseFiles, fixed } from '../validation/support/spec.ts';
import { runTool } from '../validation/support/tools.ts';
import { compared } from '../validation/support/tutorials.ts';
import {
  difference,
  removeResults,
  timeMillrace,
  timeSteadyPeer,
  timeTransientPeer,
  type Timing,
} from './contest.ts';

type Race = (folder: string) => Promise<[ours: Timing, theirs: Timing]>;

function tune(folder: string, algorithm: string, relaxation: string): void {
  writeDictionary(
    folder,
    'system/fvSolution',
    `solvers {
      "p|p_rgh" { solver GAMG; smoother GaussSeidel; tolerance 1e-12; relTol 0.1; }
      "U|T|k|epsilon" { solver smoothSolver; smoother symGaussSeidel; tolerance 1e-12; relTol 0.1; }
    }
    SIMPLE { ${algorithm} pRefCell 0; pRefValue 0; }
    relaxationFactors { ${relaxation} }`,
  );
}

function refine(folder: string, factor: number): void {
  const path = 'system/blockMeshDict';
  writeFile(folder, path, scaleBlocks(readFileSync(join(folder, path), 'utf8'), factor));
}

const refined = (tutorial: Tutorial, factor: number): Tutorial => ({
  ...tutorial,
  change: (folder) => refine(folder, factor),
});

/** A short run is at the mercy of a machine whose speed varies. OpenFOAM's is long enough as it is. */
function meanOfThree(folder: string): Timing {
  const runs = [0, 1, 2].map(() => (removeResults(folder), timeMillrace(folder)));
  return { ...runs[0], seconds: runs.reduce((sum, { seconds }) => sum + seconds, 0) / runs.length };
}

/** Each `relaxation` here is the best of those tried for the flow. */
function cavity(side: number, dimensions: 2 | 3, relaxation: number, iterations: number): Race {
  return async (folder) => {
    writeCavity(folder, cavityMesh(side, dimensions), { viscosity: 1e-3 });
    edit(folder, 'system/fvSchemes', /Gauss linearUpwind/, 'bounded Gauss linearUpwind');
    const ours = meanOfThree(folder);
    tune(folder, 'consistent yes;', `equations { U ${relaxation}; }`);
    return [ours, timeSteadyPeer(folder, { application: 'simpleFoam', iterations, within: 1e-3 })];
  };
}

/** The first 100 steps of the cavity at Courant number 1, with the icoFoam tutorial's solvers. */
const transient: Race = async (folder) => {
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
  return [timeMillrace(folder), timeTransientPeer(folder, 'icoFoam')];
};

const heat: Race = async (folder) => {
  const spec = heatedCavity(1e6, gradedSquare(256));
  // With beta = 1, OpenFOAM's density would vary by half.
  const constant = {
    g: spec.constant.g.replace('-1 0)', '-1000 0)'),
    transportProperties: spec.constant.transportProperties.replace('beta 1;', 'beta 1e-3;'),
  };
  const alphat = { first: 0, on: { '".*"': fixed(0) } };
  for (const [path, content] of Object.entries(
    caseFiles({ ...spec, constant, fields: { ...spec.fields, alphat } }),
  ))
    writeFile(folder, path, content);
  runTool(folder, 'blockMesh');
  const ours = timeMillrace(folder);
  tune(folder, '', 'fields { p_rgh 0.06; } equations { U 0.94; T 0.985; }');
  return [
    ours,
    timeSteadyPeer(folder, { application: spec.application, iterations: 1000, within: 1e-3 }),
  ];
};

/** Both stop within 0.5% of their own converged velocity. */
const turbulence: Race = async (folder) => {
  prepareTutorial(refined(compared.pitzDaily, 4), folder);
  edit(folder, 'system/controlDict', /^functions[^]*/m, '');
  const mesh = await readMesh(folder);
  const converged = Array.from(await readStored(folder, timeMillrace(folder).time, 'U', mesh));
  removeResults(folder);
  const ours = timeMillrace(folder, '--tolerance', '2e-3');
  const error = difference(await readStored(folder, ours.time, 'U', mesh), converged);
  if (!(error <= 5e-3)) throw new Error(`Millrace stopped ${error} from its converged velocity.`);
  tune(folder, 'consistent yes;', 'equations { ".*" 0.95; }');
  return [
    ours,
    timeSteadyPeer(folder, { application: 'simpleFoam', iterations: 1200, within: 5e-3 }),
  ];
};

/** rhoSimpleFoam converges on it with none of five settings tried, so sonicFoam marches until it has settled. */
const transonic: Race = async (folder) => {
  runTool(copyShipped('transonic-bump', folder), 'blockMesh');
  const ours = timeMillrace(folder);
  edit(folder, 'system/fvSchemes', /steadyState/, 'Euler');
  edit(folder, 'system/fvSchemes', /none;|bounded Gauss vanAlbada;/g, 'Gauss vanAlbada;');
  edit(folder, 'system/fvSchemes', /bounded /, '');
  edit(folder, 'constant/thermophysicalProperties', /sensibleEnthalpy/, 'sensibleInternalEnergy');
  writeDictionary(
    folder,
    'system/fvSolution',
    `solvers {
      "rho.*" { solver diagonal; }
      "(p|U|e).*" { solver smoothSolver; smoother symGaussSeidel; tolerance 1e-9; relTol 0.01; }
    }
    PIMPLE { nOuterCorrectors 1; nCorrectors 2; }`,
  );
  return [
    ours,
    timeSteadyPeer(folder, {
      application: 'sonicFoam',
      iterations: 3000,
      deltaT: 5e-5,
      within: 0.01,
    }),
  ];
};

const damBreak: Race = async (folder) => {
  prepareTutorial(refined(compared.damBreak, 2), folder);
  setEntry(folder, 'system/controlDict', 'endTime', 0.25);
  const ours = timeMillrace(folder);
  removeResults(folder);
  return [ours, timeTransientPeer(folder, 'interFoam')];
};

const races: Record<string, Race> = {
  ...{
    '256': cavity(256, 2, 0.99, 600),
    '512': cavity(512, 2, 0.995, 450),
    cube: cavity(64, 3, 0.98, 250),
  },
  ...{ transient, heat, turbulence, transonic, 'dam-break': damBreak },
};

const header = ['Race', 'OpenFOAM iterations', 's', 'Millrace iterations', 's', 'Ratio'];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(races)) {
  if (!Object.hasOwn(races, name))
    throw new Error(`The races are: ${Object.keys(races).join(', ')}.`);
  const folder = mkdtempSync(join(tmpdir(), 'millrace-race-'));
  try {
    const [ours, theirs] = await races[name](folder);
    const cells = [theirs, ours].flatMap(({ iterations, seconds }) => [
      iterations,
      seconds.toFixed(1),
    ]);
    console.log(table(header, [[name, ...cells, (theirs.seconds / ours.seconds).toPrecision(2)]]));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
