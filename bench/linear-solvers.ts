// Cycles, bytes and dispatches of whole steady runs, for each option of the multigrid. These are
// counts, so they are taken on the CPU backend and hold for any machine.
// Usage: node scripts/run.js bench/linear-solvers.ts [flow ...]
import { table } from '../src/bench/format.ts';
import { cavityMesh, cavityProblem } from '../src/bench/problems.ts';
import { recording } from '../src/bench/recorder.ts';
import { timeSolve } from '../src/bench/solve-time.ts';
import { readCase } from '../src/case/read-case.ts';
import { CpuBackend } from '../src/compute/cpu/cpu-backend.ts';
import { MemoryFiles } from '../src/foam/memory-files.ts';
import type { MultigridOptions } from '../src/linear/multigrid-options.ts';
import type { FlowProblem } from '../src/physics/flow/problem.ts';
import { gradedSquare, heatedCavity } from '../validation/problems/heat.ts';
import { flatPlate } from '../validation/problems/turbulence.ts';
import { meshes } from '../validation/support/meshes.ts';
import { caseFiles, type Spec } from '../validation/support/spec.ts';

const read = async (spec: Spec): Promise<FlowProblem> =>
  (await readCase(new MemoryFiles(caseFiles(spec)))).problem;

const flows: Record<string, () => FlowProblem | Promise<FlowProblem>> = {
  squares: () => cavityProblem(cavityMesh(192, 2)),
  triangles: () => cavityProblem(meshes.triangles(126)),
  cubes: () => cavityProblem(cavityMesh(32, 3)),
  heat: () => read(heatedCavity(1e6, gradedSquare(96))),
  plate: () => read(flatPlate(0.5)),
};

const options: readonly MultigridOptions[] = [
  {},
  { cycle: 'V' },
  { cycle: 'F' },
  { cycle: 'W' },
  { coarseOperator: 'Galerkin' },
  { smoother: 'SOR' },
  { smoother: 'ILU0' },
];

/** Each dispatch is charged all the arrays that it binds, at 4 bytes a number. */
async function measure(problem: FlowProblem): Promise<string> {
  let [words, dispatches] = [0, 0];
  const backend = recording(new CpuBackend(), ({ kernel, launch }) => {
    const names = Object.keys(kernel.bindings(launch.variant));
    words +=
      kernel.words ?? names.reduce((sum, name) => sum + (launch.arrays[name]?.length ?? 0), 0);
    dispatches++;
  });
  const run = await timeSolve(problem, backend, { mostIterations: 200 });
  if (!run.converged) return 'not converged';
  const kilobytes = Math.round((4 * words) / problem.mesh.cellCount / 1000);
  return `${run.linearIterations} / ${kilobytes} / ${(dispatches / 1000).toFixed(1)}`;
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(flows);
const rows = options.map((each) => [Object.entries(each).flat().join(' ') || 'The defaults']);
for (const name of names) {
  if (!Object.hasOwn(flows, name))
    throw new Error(`The flows are: ${Object.keys(flows).join(', ')}.`);
  const problem = await flows[name]();
  for (const [i, multigrid] of options.entries())
    rows[i].push(await measure({ ...problem, multigrid }));
}
console.log('Cycles / kB moved for each cell / thousands of dispatches');
console.log(table(['Option', ...names], rows));
