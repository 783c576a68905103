import type { Cycle } from './cycle.ts';

/** Two visits. The second squares the error of the first, so one that overshoots twofold is undone. */
export const wCycle: Cycle = (grid, b) => {
  const first = grid.visit(wCycle, b);
  const second = grid.visit(wCycle, b, first.result);
  return { steps: [...first.steps, ...second.steps], result: second.result };
};
