import type { Backend, DeviceArray, Step } from '../compute/backend.ts';
import { elementWords } from '../compute/kernel.ts';
import { applyInverseKernel, invertKernel } from './direct.ts';
import type { CoarseLevel, DeviceLists, Hierarchy } from './hierarchy.ts';
import { directRows } from './hierarchy.ts';
import type { Format, Matrix } from './matrix.ts';
import { createMatrix, matrixArrays, vectorLength } from './matrix.ts';
import type { Preconditioner } from './preconditioner.ts';
import { rowOperation } from './row-operations.ts';
import { prolongKernel, restrictKernel } from './transfer.ts';

interface Level {
  readonly matrix: Matrix;
  /** Sweeps go back and forth between these two. */
  readonly solutions: readonly [DeviceArray, DeviceArray];
  readonly next?: CoarseLevel & { readonly level: Level; readonly b: DeviceArray };
  readonly inverse?: DeviceArray;
}

type Visit = ReturnType<Preconditioner['apply']>;

/** Aggregation multigrid with Galerkin coarse matrices and damped block Jacobi smoothing. */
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

  apply(b: DeviceArray): Visit {
    return this.visit(this.finest, 0, b);
  }

  private visit(level: Level, depth: number, b: DeviceArray, guess?: DeviceArray): Visit {
    const { backend } = this;
    const { matrix, solutions, next, inverse } = level;
    const { format } = matrix;
    let x = guess ?? solutions[0];
    const spare = (): DeviceArray => (x === solutions[0] ? solutions[1] : solutions[0]);
    const steps: Step[] = [];
    const sweep = (damping: number): void => {
      steps.push(
        rowOperation(
          backend,
          guess ? 'smooth' : 'diagonal',
          matrix,
          { x, b, result: spare() },
          damping,
        ),
      );
      guess = x = spare();
    };

    if (inverse) {
      const launch = { count: matrix.rowCount, variant: format, params: {} };
      steps.push(
        backend.bind(applyInverseKernel, { ...launch, arrays: { inverse, b, result: x } }),
      );
      return { steps, result: x };
    }
    if (next) {
      if (guess) steps.push(rowOperation(backend, 'residual', matrix, { x, b, result: spare() }));
      steps.push(this.restrict(next.members, format.value, guess ? spare() : b, next.b));
      let coarse = this.visit(next.level, depth + 1, next.b);
      steps.push(...coarse.steps);
      if (!next.level.inverse) {
        coarse = this.visit(next.level, depth + 1, next.b, coarse.result);
        steps.push(...coarse.steps);
      }
      steps.push(
        backend.bind(prolongKernel, {
          count: matrix.rowCount,
          variant: format.value,
          arrays: { aggregates: next.aggregates, coarse: coarse.result, fine: x },
          params: { scale: 1, add: guess ? 1 : 0 },
        }),
      );
      guess = x;
    }
    for (const damping of [0.7, 0.7, 0.7, 0.7]) sweep(damping);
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
    const level = this.buildLevel(coarse, depth + 1);
    return { matrix, solutions, next: { ...below, level, b: vector(coarse) } };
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
