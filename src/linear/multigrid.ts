import type { DeviceArray, Step } from '../compute/backend.ts';
import { add, multiply } from '../symbolic/algebra.ts';
import { constant } from '../symbolic/node.ts';
import { coarseOperator, restrict } from './coarsening/coarse-operator.ts';
import type { Cycle } from './cycles/cycle.ts';
import { DirectSolver } from './direct.ts';
import type { CoarseLevel, Hierarchy } from './hierarchy.ts';
import type { Format, RowValues } from './matrix.ts';
import { Matrix } from './matrix.ts';
import type { MultigridOptions } from './multigrid-options.ts';
import { cycles, smoothers } from './multigrid-options.ts';
import type { Sweeps } from '../parameters.ts';
import { linearParameters } from '../parameters.ts';
import type { Application, Preconditioner } from './preconditioner.ts';
import { residualRow } from './row-operations.ts';
import type { Smoother } from './smoothers/smoother.ts';

const { revisit, coarseGridDamping, fallbackRelaxation } = linearParameters.cycle;
const { fewestRows, directUnknowns } = linearParameters.hierarchy;

export interface MultigridSetup extends MultigridOptions {
  readonly hierarchy: Hierarchy;
  /** One row of each region where the last unknown has no level of its own. */
  readonly nullSpace: readonly number[];
  /** The unknowns are relative changes. */
  readonly relative: boolean;
}

interface Level {
  readonly matrix: Matrix;
  readonly vectors: readonly [DeviceArray, DeviceArray];
  readonly solver: DirectSolver | Smoother;
  readonly sweeps: Sweeps;
  readonly next?: CoarseLevel & {
    readonly level: Level;
    readonly b: DeviceArray;
    readonly isRevisited: boolean;
  };
}

interface Variant {
  readonly cycle: Cycle;
  /** For each unknown. */
  readonly relaxation: readonly number[];
}

/** Aggregation multigrid. Its variants are the chosen cycle, that with more under-relaxation, and then a V-cycle. */
export class Multigrid implements Preconditioner {
  readonly setup: Step[] = [];
  readonly variants: number;
  private readonly variantList: readonly Variant[];
  private readonly finest: Level;
  private readonly mostDirectRows: number;
  /** Each level is visited many times over, with the same steps. */
  private readonly bound = new Map<string, Application>();
  private readonly numbers = new Map<unknown, number>();

  constructor(
    matrix: Matrix,
    private readonly options: MultigridSetup,
  ) {
    const { rowCount } = matrix.pattern;
    const unknowns = directUnknowns[rowCount > directUnknowns.largeRows ? 'large' : 'usual'];
    this.mostDirectRows = Math.max(unknowns / matrix.format.size, fewestRows);
    this.variantList = listVariants(matrix, options);
    this.variants = this.variantList.length;
    this.finest = this.buildLevel(matrix, 0, [rowCount]);
  }

  apply(b: DeviceArray, variant = 0): Application {
    const { cycle, relaxation } = this.variantList[variant];
    return this.visit(this.finest, { cycle, relaxation }, b);
  }

  /** Smooth, correct from the next level, smooth. */
  private visit(level: Level, variant: Variant, b: DeviceArray, guess?: DeviceArray): Application {
    const { matrix, solver, sweeps, vectors } = level;
    const { cycle, relaxation } = variant;
    return this.once(['visit', cycle, relaxation, b, guess], () => {
      if (solver instanceof DirectSolver) {
        return { steps: [solver.solve(b, vectors[0])], result: vectors[0] };
      }
      const steps: Step[] = [];
      let solution = guess;
      const free = (): Level['vectors'] =>
        solution === vectors[0] ? [vectors[1], vectors[0]] : vectors;
      const smooth = (count: number, x?: RowValues): DeviceArray => {
        const smoothed = solver.smooth({ b, x, vectors: free(), sweeps: count, relaxation });
        steps.push(...smoothed.steps);
        return smoothed.result;
      };

      if (sweeps.pre > 0) solution = smooth(sweeps.pre, solution && matrix.rowsOf(solution));
      const x = solution && matrix.rowsOf(solution);
      const { next } = level;
      if (!next) return { result: smooth(sweeps.post, x), steps };

      const residual = x ? free()[0] : b;
      if (x) steps.push(matrix.assign('residual', residual, residualRow(matrix, x, b)));
      const coarseMatrix = next.level.matrix;
      steps.push(
        restrict(
          matrix.backend,
          next.members,
          matrix.vector(residual),
          coarseMatrix.vector(next.b),
        ),
      );
      const { correction, steps: coarseSteps } = this.coarseCorrection(next, variant);
      steps.push(...coarseSteps);
      // The prolongation is never stored: the smoother reads it through the aggregates.
      const corrected: RowValues = (row) =>
        correction(next.aggregates.at(row)[0]).map((each, i) => (x ? add(x(row)[i], each) : each));
      return { result: smooth(sweeps.post, corrected), steps };
    });
  }

  private coarseCorrection(
    { level, b, isRevisited }: NonNullable<Level['next']>,
    { cycle, relaxation }: Variant,
  ): { correction: RowValues; steps: readonly Step[] } {
    const { matrix, solver } = level;
    const visit = (cycle: Cycle, b: DeviceArray, guess?: DeviceArray): Application =>
      this.visit(level, { cycle, relaxation }, b, guess);
    const isExact = solver instanceof DirectSolver;
    const isSingle = isExact || !isRevisited || cycle === cycles.V;
    const { steps, result } = this.once(['cycle', cycle, relaxation, b], () =>
      isSingle ? visit(cycle, b) : cycle({ matrix, visit }, b),
    );
    const damping = constant(isSingle && !isExact && matrix.format.saddle ? coarseGridDamping : 1);
    const values = matrix.rowsOf(result);
    return { steps, correction: (row) => values(row).map((each) => multiply(damping, each)) };
  }

  private once(parts: readonly unknown[], bind: () => Application): Application {
    const { numbers, bound } = this;
    for (const part of parts) numbers.set(part, numbers.get(part) ?? numbers.size);
    const key = parts.map((part) => numbers.get(part)).join();
    const application = bound.get(key) ?? bind();
    bound.set(key, application);
    return application;
  }

  /** `revisited` has the rows of the finest level, and of each above this one that is visited twice. */
  private buildLevel(matrix: Matrix, depth: number, revisited: readonly number[]): Level {
    const { backend, format, pattern } = matrix;
    const { hierarchy, nullSpace, relative, smoother = 'Jacobi' } = this.options;
    const isCoarsest = pattern.rowCount <= this.mostDirectRows;
    const solver = isCoarsest
      ? new DirectSolver(
          matrix,
          nullSpace.map((row) => hierarchy.coarseRow(row, depth)),
        )
      : smoothers[smoother](matrix);
    this.setup.push(...solver.setup);
    const vectors = [matrix.createVector(), matrix.createVector()] as const;
    const level = { matrix, vectors, solver, sweeps: sweepsAt(depth, format, this.options) };
    // The last level may still be large, as when a mesh is in very many pieces.
    const below = hierarchy.levels.at(depth);
    if (isCoarsest || !below) return level;

    const coarse = new Matrix(backend, below.pattern, format);
    const b = coarse.createVector();
    const rescaled = this.options.coarseOperator !== 'Galerkin';
    this.setup.push(...coarseOperator(matrix, coarse, below, { rescaled, relative, scratch: b }));
    const { rowCount } = below.pattern;
    const isRevisited =
      revisit.shrinkage * rowCount <= revisited[revisited.length - 1] &&
      (revisited.length <= revisit.first || rowCount >= revisit.rows);
    const next = this.buildLevel(
      coarse,
      depth + 1,
      isRevisited ? [...revisited, rowCount] : revisited,
    );
    return { ...level, next: { ...below, level: next, b, isRevisited } };
  }
}

function sweepsAt(depth: number, { saddle }: Format, options: MultigridSetup): Sweeps {
  const { sweeps, coupledSweeps, relativeSweeps } =
    linearParameters.smoothers[options.smoother ?? 'Jacobi'];
  const finest = options.relative ? relativeSweeps : saddle ? coupledSweeps : sweeps;
  const { pre, post } = depth === 0 ? finest : sweeps;
  return { pre: options.preSweeps ?? pre, post: options.postSweeps ?? post };
}

function listVariants({ format: { size, saddle } }: Matrix, options: MultigridSetup): Variant[] {
  const usual = linearParameters.smoothers[options.smoother ?? 'Jacobi'].relaxation;
  const kinds = Array.from({ length: size }, (_, i) =>
    options.relative
      ? 'relative'
      : !saddle
        ? 'scalar'
        : i === saddle.pressure
          ? 'pressure'
          : 'others',
  );
  const chosen = kinds.map(
    (kind) =>
      (kind === 'pressure' ? options.pressureRelaxation : options.relaxation) ?? usual[kind],
  );
  const cautious = kinds.map((kind, i) => fallbackRelaxation[kind] * chosen[i]);
  const cycle = cycles[options.cycle ?? (options.relative ? 'F' : 'K')];
  return [
    { cycle, relaxation: chosen },
    { cycle, relaxation: cautious },
    ...(cycle === cycles.V ? [] : [{ cycle: cycles.V, relaxation: cautious }]),
  ];
}
