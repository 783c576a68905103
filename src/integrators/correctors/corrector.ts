import type { DeviceArray } from '../../compute/backend.ts';
import { BiCgStab } from '../../linear/bicgstab.ts';
import { Gcr } from '../../linear/gcr.ts';
import type { Hierarchy } from '../../linear/hierarchy.ts';
import type {
  Accuracy,
  FollowUp,
  KrylovSolver,
  LinearResult,
  LinearSystem,
} from '../../linear/krylov.ts';
import type { Matrix } from '../../linear/matrix.ts';
import { Multigrid } from '../../linear/multigrid.ts';
import { jacobi } from '../../linear/preconditioner.ts';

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
  /** See `KrylovSolver`. */
  distrust?(): void;
}

export interface Assembled {
  readonly matrix: Matrix;
  readonly residual: DeviceArray;
}

export interface Preconditioning {
  /** Undefined selects Jacobi. */
  readonly hierarchy?: Hierarchy;
  /** One cell of each region that has no pressure level. */
  readonly floating: readonly number[];
  /** A steady, laminar and incompressible flow, whose cycles may rely on its viscosity. */
  readonly viscous?: boolean;
}

export function linearSolver(
  system: LinearSystem,
  { hierarchy, floating, viscous }: Preconditioning,
): KrylovSolver {
  const { matrix } = system;
  if (hierarchy)
    return new Gcr(matrix.backend, system, new Multigrid(matrix, hierarchy, floating, viscous));
  return new BiCgStab(matrix.backend, system, jacobi(matrix));
}

/** Solves for all of a block's unknowns together. */
export function coupledCorrector(
  { matrix, residual }: Assembled,
  preconditioning: Preconditioning,
): Corrector {
  const correction = matrix.createVector();
  const solver = linearSolver({ matrix, residual, solution: correction }, preconditioning);
  // Without multigrid the smoothest errors go last, so a small residual must be smaller still.
  const thoroughness = preconditioning.hierarchy ? 1 : 0.02;
  return {
    correction,
    prepare: () => solver.prepare(),
    solve: (accuracy, followUp) =>
      solver.solve({ ...accuracy, reduction: accuracy.reduction * thoroughness }, followUp),
    distrust: () => solver.distrust(),
  };
}
