import type { Cycle } from './cycle.ts';

/** One visit. It has the fewest dispatches, and slows down with each further level. */
export const vCycle: Cycle = (grid, b) => grid.visit(vCycle, b);
