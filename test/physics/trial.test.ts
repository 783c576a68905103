import { expect, test } from 'vitest';
import { ConvergenceTest } from '../../src/integrators/steady/convergence.ts';

const afterFailedTrial = (undamped) => {
  const judge = new ConvergenceTest(undefined, undefined, 1e-5);
  expect(judge.passesTrial({ size: undamped, solved: true }, 9e-6)).toBe(false);
  return judge;
};

test.each([1.1e-5, 1e-4, 1e-1])(
  'corrections that rest on their noise get another trial after one that found %s',
  (undamped) => {
    const judge = afterFailedTrial(undamped);
    const due = Array.from({ length: 10 }, () => judge.isDue(8e-6));
    expect(due[0]).toBe(false);
    expect(due).toContain(true);
  },
);

test('corrections above the tolerance never do', () => {
  const judge = afterFailedTrial(2e-5);
  expect(Array.from({ length: 50 }, () => judge.isDue(1.1e-5))).not.toContain(true);
});
