// The robustness suite, with a line for each run. Patterns are regular expressions for the cases' names.
// node scripts/run.js bench/robustness.ts [--backend cpu] [--seeds 1,2] [--most 300] [--verbose] [pattern ...]
import { parseArgs } from 'node:util';
import type { StepEvent } from '../src/index.ts';
import type { Attempt } from '../validation/robustness/suite.ts';
import { attempt, caseNames, describe, tally } from '../validation/robustness/suite.ts';

const { values, positionals } = parseArgs({
  args: process.argv.slice(2),
  allowPositionals: true,
  options: {
    backend: { type: 'string', default: 'gpu' },
    seeds: { type: 'string', default: '1' },
    most: { type: 'string', default: '300' },
    verbose: { type: 'boolean', default: false },
  },
});
const { backend, verbose } = values;
const [seeds, most] = [values.seeds.split(',').map(Number), Number(values.most)];
if (backend !== 'cpu' && backend !== 'gpu') throw new Error('--backend is cpu or gpu.');
if (![...seeds, most].every(Number.isInteger))
  throw new Error('--seeds and --most take whole numbers.');
const names = caseNames.filter(
  (name) =>
    positionals.length === 0 || positionals.some((pattern) => new RegExp(pattern).test(name)),
);
if (names.length === 0) throw new Error(`No case matches. The cases are: ${caseNames.join(', ')}.`);

function onStep({ iterations, residuals }: StepEvent): void {
  const sizes = Object.entries(residuals).map(([name, size]) => `${name} ${size.toExponential(1)}`);
  if (verbose) console.log(`  ${iterations}: ${sizes.join(', ')}`);
}

const attempts: Attempt[] = [];
let failures = 0;
for (const name of names)
  for (const seed of seeds) {
    try {
      const run = await attempt(name, seed, { backend, most, onStep });
      attempts.push(run);
      console.log(describe(run, verbose));
      if (verbose)
        console.log(
          `  ${run.summary.cells} cells; ${run.choices.join(', ')}. ${run.summary.message}`,
        );
    } catch (error) {
      failures++;
      console.log(`${name} ${seed} threw ${String(error)}`);
    }
  }
const { ended, wrong, median } = tally(attempts);
console.log(
  `${ended} of ${attempts.length + failures} ended by themselves, ${wrong} of them wrong. The median is ${median} iterations.`,
);
process.exit(failures > 0 ? 1 : 0);
