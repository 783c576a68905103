import source from '../../shaders/linear/invert.wgsl?raw';
import type { DeviceArray, Step } from '../compute/backend.ts';
import { defineKernel, update } from '../compute/kernel.ts';
import { add, multiply, operate, select, sum } from '../symbolic/algebra.ts';
import { bindStores } from '../symbolic/compile.ts';
import { Records } from '../symbolic/memory.ts';
import type { Node } from '../symbolic/node.ts';
import { createLoop, one, Parameter, reduce, thread, whole, zero } from '../symbolic/node.ts';
import type { Matrix } from './matrix.ts';
import { eliminationOrder } from './row-operations.ts';

const invertKernel = defineKernel({
  name: 'invert',
  cooperative: true,
  params: { size: 'u32' },
  bindings: () => ({ dense: update('f32') }),
  shader: () => source,
  twin({ dense }, { size: n }) {
    for (let k = 0; k < n; k++) {
      const pivot = dense[k * n + k] === 0 ? 0 : 1 / dense[k * n + k];
      for (let i = 0; i < n; i++) {
        if (i === k) continue;
        const factor = dense[i * n + k] * pivot;
        for (let j = 0; j < n; j++) dense[i * n + j] -= factor * dense[k * n + j];
        dense[i * n + k] = -factor;
      }
      for (let j = 0; j < n; j++) dense[k * n + j] = pivot * (j === k ? 1 : dense[k * n + j]);
    }
  },
});

/** The dense inverse of a small matrix. */
export class DirectSolver {
  /** To be run whenever the matrix has changed. */
  readonly setup: Step[];
  private readonly dense: Records;
  private readonly order: number[];
  private readonly rows: Node;

  /** In the rows `pinned`, the unknown that has no level of its own is held at zero. */
  constructor(
    private readonly matrix: Matrix,
    pinned: readonly number[],
  ) {
    const { backend, pattern, format } = matrix;
    const size = pattern.rowCount * format.size;
    const dense = backend.zeros(size * size);
    this.dense = new Records(dense, 1);
    this.order = eliminationOrder(format);
    this.rows = new Parameter(pattern.rowCount, true).node;
    const launch = { count: 1, variant: undefined, arrays: { dense }, params: { size } };
    this.setup = [this.fill(pinned), backend.bind(invertKernel, launch)];
  }

  solve(b: DeviceArray, result: DeviceArray): Step {
    const { matrix, order } = this;
    // The loop's bounds depend on the row, or Mesa would compile the shader anew at every dispatch.
    const loop = createLoop(thread, add(thread, this.rows), 1);
    const column = operate('subtract', loop.slot, thread);
    const values = matrix.vector(b).at(column);
    const entry = (i: number, j: number): Node =>
      this.dense.at(this.place(thread, column, i, j))[0];
    const solution = values.map((_, i) =>
      reduce(loop, 'add', sum(order.map((j) => multiply(entry(i, j), values[j])))),
    );
    return matrix.assign('applyInverse', result, solution);
  }

  /** Of unknown i in one row and j in another. */
  private place(row: Node, column: Node, i: number, j: number): Node {
    const size = whole(this.order.length);
    const unknown = (cell: Node, k: number): Node =>
      add(multiply(cell, size), whole(this.order.indexOf(k)));
    return add(multiply(unknown(row, i), multiply(this.rows, size)), unknown(column, j));
  }

  /** A thread for each pair of rows multiplies the matrix by the unit vectors of the second. */
  private fill(pinned: readonly number[]): Step {
    const { matrix, order, rows } = this;
    const { backend, pattern } = matrix;
    const row = operate('quotient', thread, rows);
    const column = operate('subtract', thread, multiply(row, rows));
    const flags = new Float64Array(pattern.rowCount).map((_, each) => +pinned.includes(each));
    const [isPinned] = new Records(backend.upload(flags), 1).at(row);

    const entries = matrix.row(row);
    const stores = order.flatMap((j) => {
      const unit = (cell: Node): Node[] =>
        order.map((_, k) => (k === j ? select(operate('equal', cell, column), one, zero) : zero));
      return entries.times(unit).flatMap((entry, i) => {
        const value = i === order.at(-1) ? select(isPinned, zero, entry) : entry;
        return this.dense.store(this.place(row, column, i, j), [value]);
      });
    });
    return bindStores(backend, 'denseMatrix', pattern.rowCount ** 2, stores);
  }
}
