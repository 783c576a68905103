import type { Matrix } from '../matrix.ts';
import { relaxed, residualRow, solveBlock } from '../row-operations.ts';
import { Colouring } from './colouring.ts';
import { smoothInPlace } from './in-place.ts';
import type { Smoother } from './smoother.ts';

/** Multicolour block SOR: x_i += relaxation D_i^-1 (b - A x)_i, colour by colour, with the newest x. */
export function sorSmoother(matrix: Matrix): Smoother {
  const colouring = new Colouring(matrix);
  return {
    setup: [],
    smooth: (smoothing) =>
      smoothInPlace(matrix, smoothing, (array) =>
        colouring.steps('sorSweep', ({ row }) => {
          const x = matrix.rowsOf(array);
          const residual = residualRow(matrix, x, smoothing.b, row);
          const change = solveBlock(row.diagonal(), residual, matrix.format);
          return matrix
            .vector(array)
            .store(row.index, relaxed(x(row.index), change, smoothing.relaxation));
        }),
      ),
  };
}
