import { BiCgStab } from './bicgstab.ts';
import { Gcr } from './gcr.ts';
import type { Hierarchy } from './hierarchy.ts';
import type { LinearSolver, LinearSystem } from './krylov.ts';
import type { Matrix } from './matrix.ts';
import type { MultigridOptions } from './multigrid-options.ts';
import { Multigrid } from './multigrid.ts';
import type { Preconditioner } from './preconditioner.ts';
import { jacobiSmoother } from './smoothers/jacobi.ts';

export interface LinearOptions {
  /** Undefined selects BiCGStab with block Jacobi. */
  readonly hierarchy?: Hierarchy;
  readonly multigrid?: MultigridOptions;
  /** One row of each region where the last unknown has no level of its own, as pressure in a closed box. */
  readonly nullSpace?: readonly number[];
  /** The unknowns are relative changes of fields that span many decades, as those of turbulence. */
  readonly relative?: boolean;
}

export function createLinearSolver(
  system: LinearSystem,
  options: LinearOptions = {},
): LinearSolver {
  const { hierarchy, multigrid, nullSpace = [], relative = false } = options;
  if (!hierarchy) return new BiCgStab(system, blockJacobi(system.matrix));
  const setup = { ...multigrid, hierarchy, nullSpace, relative };
  return new Gcr(system, new Multigrid(system.matrix, setup), relative);
}

/** Divides by the diagonal block. */
function blockJacobi(matrix: Matrix): Preconditioner {
  const result = matrix.createVector();
  const sweep = {
    vectors: [result, result],
    sweeps: 1,
    relaxation: matrix.rowSum.map(() => 1),
  } as const;
  return { variants: 1, setup: [], apply: (b) => jacobiSmoother(matrix).smooth({ ...sweep, b }) };
}
