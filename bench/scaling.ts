// Iterations, time and memory of the Re 1000 cavity on the GPU backend, as the mesh changes.
// Usage: node scripts/run.js bench/scaling.ts <kind>:<cells a side>[:upwind] ...
// Kinds: square, triangles, thin (aspect ratio 1,000 at the walls), cube, tetrahedra.
import { table } from '../src/bench/format.ts';
import { cavityMesh, cavityProblem } from '../src/bench/problems.ts';
import { timeSolve } from '../src/bench/solve-time.ts';
import { selectBackend } from '../src/compute/select.ts';
import type { PolyMesh } from '../src/foam/poly-mesh.ts';
import { boxMesh } from '../src/mesh/box.ts';
import { meshes as generated } from '../validation/support/meshes.ts';

/** The middle cell is cosh^2(4.2), some 1,100, times as wide as one at a wall. */
const toWalls = (t: number): number => 0.5 + Math.tanh(4.2 * (2 * t - 1)) / (2 * Math.tanh(4.2));

const meshes: Record<string, (side: number) => PolyMesh> = {
  square: (side) => cavityMesh(side, 2),
  cube: (side) => cavityMesh(side, 3),
  thin: (side) =>
    boxMesh({
      cells: [side, side, 1],
      twoDimensional: true,
      map: (x, y, z) => [toWalls(x), toWalls(y), z],
    }),
  triangles: generated.triangles,
  tetrahedra: generated.tetrahedra,
};

const header = [
  'Mesh',
  'Cells',
  'Outer',
  'Cycles',
  'Set-up s',
  'Solve µs/cell',
  'Dispatches',
  'Read-backs',
  'B/cell',
];
const rows: (string | number)[][] = [];
for (const name of process.argv.slice(2)) {
  const [kind, side, scheme] = name.split(':');
  const problem = cavityProblem(
    meshes[kind](Number(side)),
    1000,
    scheme ? 'upwind' : 'linearUpwind',
  );
  const cells = problem.mesh.cellCount;
  const { backend } = await selectBackend({ choice: 'gpu' });
  const run = await timeSolve(problem, backend, { mostIterations: 100 });
  rows.push([
    name,
    cells,
    run.converged ? run.iterations : `${run.iterations}, not converged`,
    run.linearIterations,
    run.setupSeconds.toFixed(1),
    Math.round((1e6 * (run.seconds - run.setupSeconds)) / cells),
    run.dispatches,
    run.readbacks,
    Math.round(backend.counters.peakBytes / cells),
  ]);
  backend.dispose();
  console.error(rows.at(-1)?.join('  '));
}
console.log(table(header, rows));
