import type { Attempt } from '../robustness/suite.ts';
import { attempt, caseNames, describe, hasEnded, isWrong, tally } from '../robustness/suite.ts';
import { atLeast, atMost, type Row } from '../row.ts';

const seeds = [1, 2];
const most = 300;

export const robustness: Row = {
  name: 'robustness',
  setup:
    `The ${caseNames.length} small steady cases of \`validation/robustness\`, each with ${seeds.length} seeds, which vary its speed, viscosity, first fields and mesh. ` +
    `A run that is not done in ${most} iterations has not ended by itself, and counts as endless in the median.`,
  source:
    'Exact solutions, correlations, and balances and bounds that are worked out from the fields',
  async run() {
    const attempts: Attempt[] = [];
    for (const name of caseNames)
      for (const seed of seeds) {
        const run = await attempt(name, seed, { backend: 'gpu', most });
        console.log(`  ${describe(run)}`);
        attempts.push(run);
      }
    const { ended, wrong, median } = tally(attempts);
    const named = (runs: Attempt[]): string =>
      runs.map(({ name, seed }) => `${name} ${seed}`).join(', ');
    const unended = attempts.filter((run) => !hasEnded(run));
    return [
      {
        ...atLeast(95, 'Runs that end by themselves, in per cent', (100 * ended) / attempts.length),
        reference: `${ended} of ${attempts.length}${unended.length > 0 ? `; not ${named(unended)}` : ''}`,
      },
      {
        ...atMost(0, 'Runs that say `converged` with a wrong answer', wrong),
        reference: named(attempts.filter(isWrong)),
      },
      atMost(most, 'Median of the iterations', median),
    ];
  },
};
