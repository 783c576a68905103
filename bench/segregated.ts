// Coupled against segregated on the shipped cases, as in Table 3 of Darwish et al. (2009): SIMPLE
// with factors 0.7 and 0.3, from rest, on the GPU backend.
// Usage: node scripts/run.js bench/segregated.ts <resolution> ...   (1 is each case as shipped)
import { table } from '../src/bench/format.ts';
import { timeSolve } from '../src/bench/solve-time.ts';
import { readCase } from '../src/case/read-case.ts';
import { FolderStore } from '../src/cli/folder/folder-store.ts';
import { selectBackend } from '../src/compute/select.ts';

const cases = ['cavity', 'skewed-cavity', 'step', 'sudden-expansion', 't-junction'];
const relaxation = { velocity: 0.7, pressure: 0.3, consistent: false };
const mostIterations = 3000;

const { backend } = await selectBackend({ choice: 'gpu' });
const rows: (string | number)[][] = [];
for (const resolution of process.argv.slice(2).map(Number)) {
  for (const name of cases) {
    const { problem } = await readCase(new FolderStore(`cases/${name}`), { resolution });
    const coupled = await timeSolve(problem, backend);
    const settings = { algorithm: 'segregated', mostIterations } as const;
    const simple = await timeSolve({ ...problem, relaxation }, backend, settings);
    const counts = [coupled, simple].map(
      (run) => `${run.converged ? '' : 'over '}${run.iterations}`,
    );
    rows.push([
      name,
      problem.mesh.cellCount,
      ...counts,
      (simple.seconds / coupled.seconds).toFixed(0),
    ]);
    console.error(rows.at(-1)?.join('  '));
  }
}
backend.dispose();
console.log(table(['Case', 'Cells', 'Coupled', 'SIMPLE', 'Time, SIMPLE / coupled'], rows));
