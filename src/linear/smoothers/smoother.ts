import type { DeviceArray, Step } from '../../compute/backend.ts';
import type { Matrix, RowValues } from '../matrix.ts';
import type { Application } from '../preconditioner.ts';

export interface Smoothing {
  readonly b: DeviceArray;
  /** The first guess; zero if absent. */
  readonly x?: RowValues;
  /** Two vectors to work in. `x` may read the second, and never the first. */
  readonly vectors: readonly [DeviceArray, DeviceArray];
  /** At least 1. */
  readonly sweeps: number;
  /** For each unknown. */
  readonly relaxation: readonly number[];
}

/** The role that damps the errors which are too rough for the next level. */
export interface Smoother {
  /** To be run whenever the matrix has changed. */
  readonly setup: readonly Step[];
  smooth(smoothing: Smoothing): Application;
}

export type SmootherFactory = (matrix: Matrix) => Smoother;
