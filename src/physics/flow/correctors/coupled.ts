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
  // Without multigrid the smoothest errors go last, so a small residual must be smaller still.
  const thoroughness = preconditioning.hierarchy ? 1 : 0.02;
  return {
    correction,
    assemble() {
      assemble();
      solver.prepare();
    },
    solve: ({ reduction, lanes }, followUp) =>
      solver.solve({ reduction: reduction * thoroughness, lanes }, followUp),
  };
}
