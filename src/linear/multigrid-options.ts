import type { Cycle } from './cycles/cycle.ts';
import { fCycle } from './cycles/f-cycle.ts';
import { kCycle } from './cycles/k-cycle.ts';
import { vCycle } from './cycles/v-cycle.ts';
import { wCycle } from './cycles/w-cycle.ts';
import { ilu0Smoother } from './smoothers/ilu0.ts';
import { jacobiSmoother } from './smoothers/jacobi.ts';
import type { SmootherFactory } from './smoothers/smoother.ts';
import { sorSmoother } from './smoothers/sor.ts';

// Each part by the word that selects it in a case.

export const smoothers = {
  Jacobi: jacobiSmoother,
  SOR: sorSmoother,
  ILU0: ilu0Smoother,
} satisfies Record<string, SmootherFactory>;

export const cycles = { K: kCycle, V: vCycle, W: wCycle, F: fCycle } satisfies Record<
  string,
  Cycle
>;

export const coarseOperators = ['rescaled', 'Galerkin'] as const;

/** What is left out takes the default, which may depend on the smoother and on the block. */
export interface MultigridOptions {
  readonly smoother?: keyof typeof smoothers;
  readonly cycle?: keyof typeof cycles;
  readonly coarseOperator?: (typeof coarseOperators)[number];
  readonly preSweeps?: number;
  /** At least 1. */
  readonly postSweeps?: number;
  /** Of the smoother: for pressure in a coupled block, and for every other unknown. */
  readonly pressureRelaxation?: number;
  readonly relaxation?: number;
}
