import type { DeviceArray } from '../../compute/backend.ts';
import type { Accuracy, FollowUp, LinearResult } from '../../linear/krylov.ts';
import type { Matrix } from '../../linear/matrix.ts';
import { linearParameters } from '../../parameters.ts';
import type { LinearOptions } from '../../linear/solver.ts';
import { createLinearSolver } from '../../linear/solver.ts';

/**
 * Turns a block's residual into a correction. Algorithms and precisions differ in this alone, so
 * they all converge to the same answer.
 */
export interface Corrector {
  readonly correction: DeviceArray;
  /** To be called whenever the matrix has changed. */
  prepare(): void | Promise<void>;
  /** Uses up the residual. May be called again, with another residual, on the same matrix. */
  solve(accuracy: Accuracy, followUp?: FollowUp): Promise<LinearResult>;
}

export interface Assembled {
  readonly matrix: Matrix;
  readonly residual: DeviceArray;
}

/** Solves for all of a block's unknowns together. */
export function coupledCorrector(
  { matrix, residual }: Assembled,
  options: LinearOptions,
): Corrector {
  const correction = matrix.createVector();
  const solver = createLinearSolver({ matrix, residual, solution: correction }, options);
  const thoroughness = options.hierarchy ? 1 : linearParameters.bicgstab.extraReduction;
  return {
    correction,
    prepare: () => solver.prepare(),
    solve: (accuracy, followUp) =>
      solver.solve({ ...accuracy, reduction: accuracy.reduction * thoroughness }, followUp),
  };
}
