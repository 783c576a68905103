import type { DeviceArray, Step } from '../compute/backend.ts';

/** Steps, and where they leave their solution. */
export interface Application {
  readonly steps: readonly Step[];
  readonly result: DeviceArray;
}

/** An approximate inverse of a matrix. */
export interface Preconditioner {
  /** How many variants it has, from the fastest to the least likely to diverge. */
  readonly variants: number;
  /** To be run whenever the matrix has changed. */
  readonly setup: readonly Step[];
  /** The result is the approximate solution for `b`, and lasts until the next application. */
  apply(b: DeviceArray, variant?: number): Application;
}
