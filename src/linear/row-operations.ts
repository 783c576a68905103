import type { DeviceArray, Step } from '../compute/backend.ts';
import { add, divide, multiply, select, subtract, sum } from '../symbolic/algebra.ts';
import type { Node } from '../symbolic/node.ts';
import { constant, one, zero } from '../symbolic/node.ts';
import type { DenseBlock, Format, Matrix, MatrixRow, RowValues } from './matrix.ts';

/** An unknown with no equation, such as the pressure of a cell that is a whole region, stays zero. */
const inverseOf = (pivot: Node): Node => select(pivot, divide(one, pivot), zero);

/** Pressure comes last: its own entry may be tiny until velocity has been eliminated. */
export function eliminationOrder({ size, saddle }: Format): number[] {
  const unknowns = Array.from({ length: size }, (_, i) => i);
  return unknowns.sort((a, b) => +(a === saddle?.pressure) - +(b === saddle?.pressure));
}

export function solveBlock(block: DenseBlock, values: readonly Node[], format: Format): Node[] {
  const order = eliminationOrder(format);
  const rows = block.map((row, i) => [...row, values[i]]);
  order.forEach((k, done) => {
    const inverse = inverseOf(rows[k][k]);
    rows[k] = rows[k].map((entry) => multiply(inverse, entry));
    for (const i of order.slice(done + 1)) {
      rows[i] = rows[i].map((entry, j) => subtract(entry, multiply(rows[i][k], rows[k][j])));
    }
  });
  const solution = values.map(() => zero);
  for (const k of order.toReversed()) {
    solution[k] = subtract(
      rows[k][values.length],
      sum(solution.map((x, j) => multiply(rows[k][j], x))),
    );
  }
  return solution;
}

/** A row of b - A x: the thread's, unless another is given. */
export function residualRow(
  matrix: Matrix,
  x: RowValues | undefined,
  b: DeviceArray,
  row: MatrixRow = matrix,
): Node[] {
  const product = x && row.times(x);
  return matrix
    .vector(b)
    .at(row.index)
    .map((value, i) => subtract(value, product?.[i] ?? zero));
}

/** x + relaxation * change, in one row. */
export function relaxed(
  x: readonly Node[] | undefined,
  change: readonly Node[],
  relaxation: readonly number[],
): Node[] {
  return change.map((each, i) => add(x?.[i] ?? zero, multiply(constant(relaxation[i]), each)));
}

export function multiplyStep(matrix: Matrix, x: DeviceArray, result: DeviceArray): Step {
  return matrix.assign('product', result, matrix.times(matrix.rowsOf(x)));
}

/** The inverse of each diagonal entry of the thread's row. */
export function inverseDiagonal(matrix: Matrix): Node[] {
  return matrix.diagonal().map((row, i) => inverseOf(row[i]));
}

export function inverseDiagonalStep(matrix: Matrix, result: DeviceArray): Step {
  return matrix.assign('inverseDiagonal', result, inverseDiagonal(matrix));
}
