import type { Backend, DeviceArray, Step } from '../compute/backend.ts';
import { elementWords } from '../compute/kernel.ts';
import { applyInverseKernel, invertKernel } from './direct.ts';
import type { CoarseLevel, DeviceLists, Hierarchy } from './hierarchy.ts';
import { directRows } from './hierarchy.ts';
import type { Format, Matrix } from './matrix.ts';
import { createMatrix, matrixArrays, vectorLength } from './matrix.ts';
import type { Preconditioner } from './preconditioner.ts';
import { rowOperation } from './row-operations.ts';
import { stabilise } from './stabilise.ts';
import { prolongKernel, restrictKernel } from './transfer.ts';

interface Level {
  readonly matrix: Matrix;
  /** Sweeps go back and forth between these two. */
  readonly solutions: readonly [DeviceArray, DeviceArray];
  readonly next?: CoarseLevel & { readonly level: Level; readonly b: DeviceArray };
  readonly inverse?: DeviceArray;
}

/** Steps, and where they leave their solution. */
interface Visit {
  readonly steps: Step[];
  readonly result: DeviceArray;
}

const sweeps = 3;

/** Pressure, the last lane, needs more: at high Reynolds numbers its waves otherwise grow in the sweeps. */
const damping = [0.85, 0.85, 0.85, 0.45];

/**
 * The levels this near the top visit the next one twice. That gives the convergence of a W-cycle,
 * which does not fall off with mesh size as a V-cycle's does, without its thousands of tiny dispatches.
 */
const doubledLevels = 2;

/**
 * Aggregation multigrid with Galerkin coarse matrices and damped block Jacobi smoothing. All sweeps
 * come after the coarse correction, so that on the way down the right-hand side is the residual.
 */
export class Multigrid implements Preconditioner {
  readonly setup: Step[] = [];
  private readonly finest: Level;

  /** `floating` names one row in each region where the last unknown has no level of its own. */
  constructor(
    private readonly backend: Backend,
    matrix: Matrix,
    private readonly hierarchy: Hierarchy,
    private readonly floating: readonly number[],
  ) {
    this.finest = this.buildLevel(matrix, 0);
  }

  /** A second visit squares the error of the first, so where that grows only a V-cycle is of use. */
  apply(b: DeviceArray, cautious = false): Visit {
    return this.visit(this.finest, cautious ? 0 : doubledLevels, b);
  }

  private visit(level: Level, doubled: number, b: DeviceArray, guess?: DeviceArray): Visit {
    const { backend } = this;
    const { matrix, solutions, next, inverse } = level;
    const { format, rowCount: count } = matrix;
    let [x, spare] = guess === solutions[1] ? [solutions[1], solutions[0]] : solutions;
    if (inverse) {
      const arrays = { inverse, b, result: x };
      const solve = backend.bind(applyInverseKernel, {
        count,
        variant: format,
        arrays,
        params: {},
      });
      return { steps: [solve], result: x };
    }

    const steps: Step[] = [];
    if (next) {
      if (guess) steps.push(rowOperation(backend, 'residual', matrix, { x, b, result: spare }));
      steps.push(this.restrict(next.members, format.value, guess ? spare : b, next.b));
      let coarse: DeviceArray | undefined;
      for (let left = doubled > 0 && !next.level.inverse ? 2 : 1; left > 0; left--) {
        const visit = this.visit(next.level, doubled - 1, next.b, coarse);
        steps.push(...visit.steps);
        coarse = visit.result;
      }
      const arrays = { aggregates: next.aggregates, coarse, fine: x };
      const params = { add: guess ? 1 : 0 };
      steps.push(backend.bind(prolongKernel, { count, variant: format.value, arrays, params }));
    } else if (!guess) {
      steps.push(rowOperation(backend, 'diagonal', matrix, { b, result: x }, damping));
    }
    for (let sweep = 0; sweep < sweeps; sweep++) {
      steps.push(rowOperation(backend, 'smooth', matrix, { x, b, result: spare }, damping));
      [x, spare] = [spare, x];
    }
    return { steps, result: x };
  }

  private buildLevel(matrix: Matrix, depth: number): Level {
    const { backend } = this;
    const vector = (of: Matrix): DeviceArray => backend.zeros(vectorLength(of));
    const solutions = [vector(matrix), vector(matrix)] as const;
    const below = this.hierarchy.levels.at(depth);
    if (!below) return { matrix, solutions, inverse: this.invert(matrix) };

    const { format } = matrix;
    const coarse = createMatrix(backend, below.pattern, format);
    this.setup.push(
      this.restrict(below.members, format.block, matrix.rowSums, coarse.rowSums),
      this.restrict(below.linkSources, format.link, matrix.links, coarse.links),
    );
    if (format.linkTail) {
      const { linkTails } = coarse;
      this.setup.push(this.restrict(below.linkSources, 'f32', matrix.linkTails, linkTails));
    }
    const b = vector(coarse);
    if (format.coupled) this.setup.push(...stabilise(backend, coarse, below.squaredAreas, b));
    const level = this.buildLevel(coarse, depth + 1);
    return { matrix, solutions, next: { ...below, level, b } };
  }

  /** Undefined if the last level is still large, as when a mesh is in very many pieces. */
  private invert(matrix: Matrix): DeviceArray | undefined {
    const size = matrix.rowCount;
    if (size > directRows) return undefined;
    const pinned = new Float64Array(size);
    for (const row of this.floating) pinned[this.hierarchy.coarsestRow(row)] = 1;
    const inverse = this.backend.zeros(size * size * elementWords[matrix.format.block]);
    this.setup.push(
      this.backend.bind(invertKernel, {
        count: 1,
        variant: matrix,
        arrays: { ...matrixArrays(matrix), pinned: this.backend.upload(pinned), inverse },
        params: { size },
      }),
    );
    return inverse;
  }

  private restrict(
    lists: DeviceLists,
    element: Format['value' | 'block'],
    fine: DeviceArray,
    coarse: DeviceArray,
  ): Step {
    return this.backend.bind(restrictKernel, {
      count: lists.starts.length - 1,
      variant: element,
      arrays: { ...lists, fine, coarse },
      params: {},
    });
  }
}
