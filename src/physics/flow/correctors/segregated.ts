import { combine } from '../../../compute/combine.ts';
import { flowFormat } from '../../../linear/formats/flow.ts';
import { scalarFormat } from '../../../linear/formats/scalar.ts';
import { createMatrix, matrixArrays, vectorLength } from '../../../linear/matrix.ts';
import { rowOperation } from '../../../linear/row-operations.ts';
import type { FlowEquations } from '../equations.ts';
import {
  correctKernel,
  momentumMatrixKernel,
  pickPressureKernel,
  pressureMatrixKernel,
  spreadPressureKernel,
} from '../kernels/segregated.ts';
import type { FlowProblem } from '../problem.ts';
import type { Corrector, Preconditioning } from './corrector.ts';
import { linearSolver } from './corrector.ts';

/** Of each of the two solves. */
const accuracy = { reduction: 0.2 };

/**
 * SIMPLE or SIMPLEC: relaxed momentum, then a pressure correction. The relaxation factors act on
 * the correction and never on the residual, so the converged answer does not depend on them.
 */
export function segregatedCorrector(
  equations: FlowEquations,
  preconditioning: Preconditioning,
  relaxation: FlowProblem['relaxation'],
): Corrector {
  const { backend, mesh, residual } = equations;
  const planar = mesh.topology.frame.dimensions < 3;
  const { matrix: coupled, assemble } = equations.linearise();
  const momentum = createMatrix(backend, mesh.pattern, flowFormat(planar, false));
  const pressure = createMatrix(backend, mesh.pattern, scalarFormat);
  const [predicted, correction, work, force, responses] = [0, 1, 2, 3, 4].map(() =>
    backend.zeros(residual.length),
  );
  const [imbalance, pressureCorrection] = [0, 1].map(() => backend.zeros(vectorLength(pressure)));

  // Relaxation makes the momentum matrix diagonally dominant: it needs no multigrid.
  const momentumSystem = { matrix: momentum, residual: work, solution: predicted };
  const momentumSolver = linearSolver(backend, momentumSystem, { floating: [] });
  const pressureSystem = { matrix: pressure, residual: imbalance, solution: pressureCorrection };
  const pressureSolver = linearSolver(backend, pressureSystem, preconditioning);

  const launch = { count: mesh.topology.cellCount, variant: undefined, params: {} };
  const from = { ...matrixArrays(coupled), responses };
  const split = [
    backend.bind(momentumMatrixKernel, {
      ...launch,
      arrays: { ...from, newLinks: momentum.links, newRowSums: momentum.rowSums },
      params: { velocityFactor: relaxation.velocity, consistent: +relaxation.consistent },
    }),
    backend.bind(pressureMatrixKernel, {
      ...launch,
      variant: planar,
      arrays: { ...from, newLinks: pressure.links, newRowSums: pressure.rowSums },
    }),
  ];
  const copyResidual = combine(backend, work, { x: residual });
  const findImbalance = [
    rowOperation(backend, 'residual', coupled, { x: predicted, b: residual, result: work }),
    backend.bind(pickPressureKernel, { ...launch, arrays: { vectors: work, scalars: imbalance } }),
  ];
  const scalars = pressureCorrection;
  const correct = [
    backend.bind(spreadPressureKernel, { ...launch, arrays: { scalars, vectors: work } }),
    rowOperation(backend, 'product', coupled, { x: work, result: force }),
    backend.bind(correctKernel, {
      ...launch,
      arrays: { scalars, vectors: force, responses, predicted, correction },
      params: { pressureFactor: relaxation.pressure },
    }),
  ];

  return {
    correction,
    assemble() {
      assemble();
      backend.run(split);
      momentumSolver.prepare();
      pressureSolver.prepare();
    },
    async solve(_accuracy, followUp) {
      backend.run([copyResidual]);
      const first = await momentumSolver.solve(accuracy);
      backend.run(findImbalance);
      const second = await pressureSolver.solve(accuracy, {
        steps: [...correct, ...(followUp?.steps ?? [])],
        arrays: followUp?.arrays ?? [],
      });
      return {
        iterations: first.iterations + second.iterations,
        reduction: Math.max(first.reduction, second.reduction),
        followUp: second.followUp,
      };
    },
  };
}
