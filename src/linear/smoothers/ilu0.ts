import { operate, select, subtract } from '../../symbolic/algebra.ts';
import { Records } from '../../symbolic/memory.ts';
import type { Node } from '../../symbolic/node.ts';
import { one, zero } from '../../symbolic/node.ts';
import type { DenseBlock, Matrix, MatrixRow } from '../matrix.ts';
import { blockTimes } from '../matrix.ts';
import { transposedSlots } from '../pattern.ts';
import { relaxed, residualRow, solveBlock } from '../row-operations.ts';
import { Colouring } from './colouring.ts';
import { smoothInPlace } from './in-place.ts';
import type { Smoother } from './smoother.ts';

const transpose = (block: DenseBlock): Node[][] => block.map((_, j) => block.map((row) => row[j]));

/** `values` less the sum of `terms` over the links `where`. */
function lessLinks(
  row: MatrixRow,
  values: readonly Node[],
  where: Node,
  terms: readonly Node[],
): Node[] {
  return values.map((value, i) => subtract(value, row.overLinks(select(where, terms[i], zero))));
}

/**
 * Multicolour block ILU(0), in the form that changes only the diagonal blocks:
 *   M = (E + L) E^-1 (E + U),   E_i = A_ii - sum over lower j of A_ij E_j^-1 A_ji.
 * That is all of ILU(0) where no three cells are each other's neighbours. L and U are the matrix's
 * own links, so only E^-1 is stored.
 */
export function ilu0Smoother(matrix: Matrix): Smoother {
  const { backend, pattern, format } = matrix;
  const { size } = format;
  const colouring = new Colouring(matrix);
  const inverses = new Records(backend.zeros(pattern.rowCount * size * size), size * size);
  const inverseAt = (row: Node): DenseBlock =>
    matrix.rowSum.map((_, i) => inverses.at(row).slice(i * size, (i + 1) * size));
  const slots = transposedSlots(pattern.host.graph, pattern.host.layout);
  const transposed = new Records(backend.upload(slots), 1, true);

  const setup = colouring.steps('iluFactorise', ({ row, isLower }) => {
    const [back] = transposed.at(row.loop.slot);
    // A link across a rotation is left out of E.
    const counts = select(operate('equal', back, row.loop.slot), zero, isLower);
    const fill = transpose(matrix.linkAt(back)).map((column) =>
      blockTimes(row.link, blockTimes(inverseAt(row.neighbour), column)),
    );
    const pivot = row
      .diagonal()
      .map((entries, i) => lessLinks(row, entries, counts, transpose(fill)[i]));
    const columns = pivot.map((_, j) =>
      solveBlock(
        pivot,
        pivot.map((_, i) => (i === j ? one : zero)),
        format,
      ),
    );
    return inverses.store(row.index, transpose(columns).flat());
  });

  return {
    setup,
    smooth: (smoothing) =>
      smoothInPlace(matrix, smoothing, (array) => {
        const { b, vectors, relaxation } = smoothing;
        const [x, changes] = [matrix.vector(array), matrix.vector(vectors[1])];
        const linked = (row: MatrixRow): Node[] =>
          blockTimes(row.link, row.across(matrix.rowsOf(vectors[1])));
        // (E + L) y = b - A x
        const forward = colouring.steps('iluForward', ({ row, isLower }) => {
          const residual = residualRow(matrix, matrix.rowsOf(array), b, row);
          const rest = lessLinks(row, residual, isLower, linked(row));
          return changes.store(row.index, blockTimes(inverseAt(row.index), rest));
        });
        // z = y - E^-1 U z, and x += relaxation z
        const backward = colouring.steps('iluBackward', ({ row, isUpper }) => {
          const upper = linked(row).map((term) => row.overLinks(select(isUpper, term, zero)));
          const taken = blockTimes(inverseAt(row.index), upper);
          const change = changes.at(row.index).map((y, i) => subtract(y, taken[i]));
          return [
            ...changes.store(row.index, change),
            ...x.store(row.index, relaxed(x.at(row.index), change, relaxation)),
          ];
        });
        return [...forward, ...backward.toReversed()];
      }),
  };
}
