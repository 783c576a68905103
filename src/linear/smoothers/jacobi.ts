import type { Step } from '../../compute/backend.ts';
import { thread } from '../../symbolic/node.ts';
import type { Matrix } from '../matrix.ts';
import { relaxed, residualRow, solveBlock } from '../row-operations.ts';
import type { Smoother } from './smoother.ts';

/** Block Jacobi: x + relaxation D^-1 (b - A x). A sweep is one dispatch, and nothing is stored. */
export function jacobiSmoother(matrix: Matrix): Smoother {
  return {
    setup: [],
    smooth({ b, x, vectors, sweeps, relaxation }) {
      const steps: Step[] = [];
      for (let sweep = 0; sweep < sweeps; sweep++) {
        const change = solveBlock(matrix.diagonal(), residualRow(matrix, x, b), matrix.format);
        const name = sweep === 0 && x ? 'prolongAndSmooth' : 'smooth';
        steps.push(
          matrix.assign(name, vectors[sweep % 2], relaxed(x?.(thread), change, relaxation)),
        );
        x = matrix.rowsOf(vectors[sweep % 2]);
      }
      return { steps, result: vectors[(sweeps - 1) % 2] };
    },
  };
}
