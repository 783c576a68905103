import type { DeviceArray } from '../../compute/backend.ts';
import type { Matrix } from '../matrix.ts';
import type { Application } from '../preconditioner.ts';

/** A coarse level that is large enough to be worth a second visit. Others get a V-cycle's one. */
export interface CoarseGrid {
  readonly matrix: Matrix;
  /** One cycle on this level. The result lasts until the next visit, which may take it as its guess. */
  visit(cycle: Cycle, b: DeviceArray, guess?: DeviceArray): Application;
}

/** The role that says how a coarse level's equations are solved with visits to it. */
export type Cycle = (grid: CoarseGrid, b: DeviceArray) => Application;
