import type { Backend, DeviceArray } from '../../../compute/backend.ts';
import { BiCgStab } from '../../../linear/bicgstab.ts';
import { Gcr } from '../../../linear/gcr.ts';
import type { Hierarchy } from '../../../linear/hierarchy.ts';
import type {
  Accuracy,
  FollowUp,
  KrylovSolver,
  LinearResult,
  LinearSystem,
} from '../../../linear/krylov.ts';
import { Multigrid } from '../../../linear/multigrid.ts';
import { jacobi } from '../../../linear/preconditioner.ts';

/**
 * Turns the residual of the flow equations into a correction of the state. Algorithms and
 * precisions differ in this alone, so they all converge to the same answer.
 */
export interface Corrector {
  readonly correction: DeviceArray;
  /** Builds the matrices for the state whose residual was last evaluated. */
  assemble(): void | Promise<void>;
  /** Uses up the residual. May be called again, with another residual, on the same matrices. */
  solve(accuracy: Accuracy, followUp?: FollowUp): Promise<LinearResult>;
}

export interface Preconditioning {
  /** Undefined selects Jacobi. */
  readonly hierarchy?: Hierarchy;
  /** One cell of each region that has no pressure level. */
  readonly floating: readonly number[];
}

export function linearSolver(
  backend: Backend,
  system: LinearSystem,
  { hierarchy, floating }: Preconditioning,
): KrylovSolver {
  if (hierarchy) {
    const multigrid = new Multigrid(backend, system.matrix, hierarchy, floating);
    return new Gcr(backend, system, multigrid);
  }
  return new BiCgStab(backend, system, jacobi(backend, system.matrix));
}
