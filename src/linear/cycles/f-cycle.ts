import type { Cycle } from './cycle.ts';
import { vCycle } from './v-cycle.ts';

/** An F-cycle and then a V-cycle: the n-th level is visited n + 1 times, where a W-cycle takes 2^n. */
export const fCycle: Cycle = (grid, b) => {
  const first = grid.visit(fCycle, b);
  const second = grid.visit(vCycle, b, first.result);
  return { steps: [...first.steps, ...second.steps], result: second.result };
};
