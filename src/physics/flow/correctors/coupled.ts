import type { FlowEquations } from '../equations.ts';
import type { Corrector, Preconditioning } from './corrector.ts';
import { linearSolver } from './corrector.ts';

/** Solves for velocity and pressure together, in one block system. */
export function coupledCorrector(
  equations: FlowEquations,
  preconditioning: Preconditioning,
): Corrector {
  const { backend, residual } = equations;
  const { matrix, assemble } = equations.linearise();
  const correction = backend.zeros(residual.length);
  const solver = linearSolver(backend, { matrix, residual, solution: correction }, preconditioning);
  return {
    correction,
    assemble() {
      assemble();
      solver.prepare();
    },
    solve: (followUp) => solver.solve(followUp),
  };
}
