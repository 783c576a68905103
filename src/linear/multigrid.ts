import type { DeviceArray, Step } from '../compute/backend.ts';
import { add } from '../symbolic/algebra.ts';
import { bindStores } from '../symbolic/compile.ts';
import type { Records } from '../symbolic/memory.ts';
import { f } from '../symbolic/formula.ts';
import { createLoop, Parameter, reduce, thread, whole } from '../symbolic/node.ts';
import { DirectSolver } from './direct.ts';
import type { CoarseLevel, DeviceLists, Hierarchy } from './hierarchy.ts';
import { fewestRows } from './hierarchy.ts';
import type { RowValues } from './matrix.ts';
import { Matrix } from './matrix.ts';
import type { Preconditioner } from './preconditioner.ts';
import { residualRow, sweepStep } from './row-operations.ts';
import { stabilise } from './stabilise.ts';

interface Level {
  readonly matrix: Matrix;
  /** Sweeps go back and forth between these two. */
  readonly solutions: readonly [DeviceArray, DeviceArray];
  readonly next?: CoarseLevel & {
    readonly level: Level;
    readonly b: DeviceArray;
    readonly isDoubled: boolean;
  };
  readonly direct?: DirectSolver;
}

/** Steps, and where they leave their solution. */
interface Visit {
  readonly steps: Step[];
  readonly result: DeviceArray;
}

/**
 * In 3D the coarse correction limits the cycle of a viscous flow, and the finest level is most of its cost. So
 * where the next is `shrinkage` times smaller, the fastest form sweeps the finest once less.
 */
const sweeps = { usual: 3, finest: 2, shrinkage: 6 };

/**
 * From the fastest to the safest. Pressure is damped more: at high Reynolds numbers its waves
 * otherwise grow in the sweeps, and on very thin cells they do so unless it is damped further still.
 * A second visit squares the error of the first, so where that grows only a V-cycle is of use.
 */
const forms = [
  { doubles: true, pressure: 0.45, others: 0.85 },
  { doubles: true, pressure: 0.3, others: 0.75 },
  { doubles: false, pressure: 0.3, others: 0.75 },
];

/**
 * A level with no more unknowns than this is solved directly. A large mesh can afford more, but one
 * workgroup does all the inverting, whose cost goes with the cube.
 */
const directUnknowns = (finestRows: number): number => (finestRows > 100_000 ? 200 : 96);

/**
 * A level is visited twice if it has `shrinkage` times fewer rows than the last such level. The first
 * few are, and all that have many rows. That gives the convergence of a W-cycle, which does not fall
 * off with mesh size as a V-cycle's does, without its thousands of tiny dispatches.
 */
const doubling = { shrinkage: 3, first: 3, rows: 2000 };

/**
 * The share of its correction that a level gives if it is visited once. A chain of such levels
 * overshoots in pressure; a second visit above squares that error, and beyond 1 it then grows.
 */
const trust = { first: 0.9, step: 0.85, least: 0.6 };

/**
 * A Galerkin level diffuses too much, so in a viscous flow its pressure overshoots and all else falls
 * short. In the fastest form, levels that are visited twice make up for some of that. Where convection rules, it can
 * make the cycle singular.
 */
const stretch = { others: 1.2, pressure: 0.85 };

/**
 * Aggregation multigrid with Galerkin coarse matrices and damped block Jacobi smoothing. All sweeps
 * come after the coarse correction, so that on the way down the right-hand side is the residual.
 */
export class Multigrid implements Preconditioner {
  readonly setup: Step[] = [];
  private readonly finest: Level;
  readonly forms = forms.length;
  private readonly trust: Parameter;
  private readonly stretching = new Parameter(1);
  private readonly mostDirect: number;
  /** The rows of the finest level, and of each that is visited twice. */
  private readonly doubled: number[];
  private readonly visits = new Map<string, Visit>();
  private readonly arrayNumbers = new Map<DeviceArray | undefined, number>();

  /** `floating` names one row in each region where the last unknown has no level of its own. */
  constructor(
    matrix: Matrix,
    private readonly hierarchy: Hierarchy,
    private readonly floating: readonly number[],
    private readonly viscous = false,
  ) {
    const { size, saddle } = matrix.format;
    this.trust = new Parameter(saddle ? trust.first : 1);
    this.mostDirect = Math.max(directUnknowns(matrix.pattern.rowCount) / size, fewestRows);
    this.doubled = [matrix.pattern.rowCount];
    this.finest = this.buildLevel(matrix, 0);
  }

  apply(b: DeviceArray, form = 0): Visit {
    return this.visit(this.finest, form, b);
  }

  distrust(): void {
    this.stretching.set(0);
    this.trust.set(Math.max(trust.step * this.trust.get(), trust.least));
  }

  /** Each level is visited many times over, with the same steps. */
  private visit(level: Level, form: number, b: DeviceArray, guess?: DeviceArray): Visit {
    const { arrayNumbers, visits } = this;
    for (const array of [b, guess])
      arrayNumbers.set(array, arrayNumbers.get(array) ?? arrayNumbers.size);
    const key = [form, arrayNumbers.get(b), arrayNumbers.get(guess)].join();
    const visit = visits.get(key) ?? this.bindVisit(level, form, b, guess);
    visits.set(key, visit);
    return visit;
  }

  private bindVisit(level: Level, form: number, b: DeviceArray, guess?: DeviceArray): Visit {
    const { matrix, solutions, next, direct } = level;
    let [result, spare] = guess === solutions[0] ? [solutions[1], solutions[0]] : solutions;
    if (direct) return { steps: [direct.solve(b, result)], result };

    const { size, saddle } = matrix.format;
    const steps: Step[] = [];
    let x = guess && matrix.rowsOf(guess);
    if (next) {
      if (x) steps.push(matrix.assign('residual', result, residualRow(matrix, x, b)));
      const { matrix: coarseMatrix } = next.level;
      steps.push(
        this.restrict(
          matrix,
          next.members,
          matrix.vector(x ? result : b),
          coarseMatrix.vector(next.b),
        ),
      );
      let coarse = this.visit(next.level, form, next.b);
      steps.push(...coarse.steps);
      if (forms[form].doubles && next.isDoubled && !next.level.direct) {
        coarse = this.visit(next.level, form, next.b, coarse.result);
        steps.push(...coarse.steps);
      }
      const share = next.isDoubled || next.level.direct ? 1 : this.trust;
      const isStretched = this.viscous && saddle && form === 0 && next.isDoubled;
      const factors = Array.from({ length: size }, (_, i) => {
        const factor = stretch[i === saddle?.pressure ? 'pressure' : 'others'];
        return isStretched ? f`lerp(1, ${factor}, ${this.stretching})` : 1;
      });
      x = corrected(
        x,
        (row) =>
          coarseMatrix
            .rowsOf(coarse.result)(row)
            .map((change, i) => f`${share} * ${factors[i]} * ${[change]}`[0]),
        next.aggregates,
      );
    }
    const damping = Array.from(
      { length: size },
      (_, i) => forms[form][i === saddle?.pressure ? 'pressure' : 'others'],
    );
    const isBrief =
      this.viscous &&
      form === 0 &&
      level === this.finest &&
      matrix.pattern.rowCount >= sweeps.shrinkage * (next?.pattern.rowCount ?? Infinity);
    for (let sweep = 0; sweep < (isBrief ? sweeps.finest : sweeps.usual); sweep++) {
      const name = sweep === 0 ? 'prolongAndSmooth' : 'smooth';
      steps.push(sweepStep(matrix, { x, b, result, damping }, name));
      x = matrix.rowsOf(result);
      [result, spare] = [spare, result];
    }
    return { steps, result: spare };
  }

  private buildLevel(matrix: Matrix, depth: number): Level {
    const { backend, format, pattern } = matrix;
    const solutions = [matrix.createVector(), matrix.createVector()] as const;
    if (pattern.rowCount <= this.mostDirect) {
      const pinned = this.floating.map((row) => this.hierarchy.coarseRow(row, depth));
      const direct = new DirectSolver(matrix, pinned);
      this.setup.push(...direct.setup);
      return { matrix, solutions, direct };
    }
    // The last level may still be large, as when a mesh is in very many pieces.
    const below = this.hierarchy.levels.at(depth);
    if (!below) return { matrix, solutions };

    const coarse = new Matrix(backend, below.pattern, format);
    const b = coarse.createVector();
    this.setup.push(
      this.restrict(matrix, below.members, matrix.rowSums, coarse.rowSums),
      this.restrict(matrix, below.linkSources, matrix.links, coarse.links),
      ...stabilise(coarse, below.squaredAreas, b),
    );
    const { rowCount } = below.pattern;
    const { doubled } = this;
    const isDoubled =
      doubling.shrinkage * rowCount <= doubled[doubled.length - 1] &&
      (doubled.length <= doubling.first || rowCount >= doubling.rows);
    if (isDoubled) doubled.push(rowCount);
    return {
      matrix,
      solutions,
      next: { ...below, level: this.buildLevel(coarse, depth + 1), b, isDoubled },
    };
  }

  /** Each coarse record is the sum of the fine ones in its list. */
  private restrict({ backend }: Matrix, lists: DeviceLists, fine: Records, coarse: Records): Step {
    const { starts, items } = lists;
    const loop = createLoop(starts.at(thread)[0], starts.at(add(thread, whole(1)))[0], 1);
    const sums = fine.at(items.at(loop.slot)[0]).map((word) => reduce(loop, 'add', word));
    return bindStores(backend, 'restrict', starts.length - 1, coarse.store(thread, sums));
  }
}

/** Each row takes the correction of its aggregate. It is never stored: the first sweep reads it so. */
function corrected(x: RowValues | undefined, coarse: RowValues, aggregates: Records): RowValues {
  return (row) =>
    coarse(aggregates.at(row)[0]).map((change, i) => (x ? add(x(row)[i], change) : change));
}
