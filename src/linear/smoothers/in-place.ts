import type { DeviceArray, Step } from '../../compute/backend.ts';
import { thread, zero } from '../../symbolic/node.ts';
import type { Matrix } from '../matrix.ts';
import type { Application } from '../preconditioner.ts';
import type { Smoothing } from './smoother.ts';

/** Stores the first guess, and repeats a sweep that overwrites it. */
export function smoothInPlace(
  matrix: Matrix,
  { x, vectors: [result], sweeps }: Smoothing,
  sweep: (x: DeviceArray) => Step[],
): Application {
  const guess = x?.(thread) ?? matrix.rowSum.map(() => zero);
  const repeated = Array<Step[]>(sweeps).fill(sweep(result)).flat();
  return { steps: [matrix.assign('prolong', result, guess), ...repeated], result };
}
