import source from '../../shaders/linear/gcr-update.wgsl?raw';
import type { DeviceArray, Step } from '../compute/backend.ts';
import { defineKernel, read, update } from '../compute/kernel.ts';
import { constantsSource } from '../compute/preprocess.ts';
import { add, multiply, subtract, sum } from '../symbolic/algebra.ts';
import { f } from '../symbolic/formula.ts';
import { Records } from '../symbolic/memory.ts';
import type { Node } from '../symbolic/node.ts';
import { thread, whole } from '../symbolic/node.ts';
import { places, stages } from './krylov-scalars.ts';
import type { Accuracy, FollowUp, LinearResult, LinearSystem } from './krylov.ts';
import { KrylovSolver, stalledReduction } from './krylov.ts';
import { linearParameters } from '../parameters.ts';
import type { Preconditioner } from './preconditioner.ts';
import { inverseDiagonal } from './row-operations.ts';

const { storedDirections, mostIterations, mostRelativeIterations, slowIterations, costDecay } =
  linearParameters.gcr;

const updateKernel = defineKernel({
  name: 'gcrUpdate',
  params: { slot: 'u32', slots: 'u32' },
  bindings: () => ({
    scalars: read('f32'),
    latest: read('vec4f'),
    directions: update('vec4f'),
    images: update('vec4f'),
    solution: update('vec4f'),
    residual: update('vec4f'),
  }),
  shader: () => constantsSource(places) + source,
  twin(arrays, { slot, slots }, count) {
    const { scalars, latest, directions, images, solution, residual } = arrays;
    const length = 4 * count;
    const alpha = scalars[places.ALPHA];
    for (let i = 0; i < length; i++) {
      let z = residual[i];
      let w = residual[i] - latest[i];
      for (let other = 0; other < slots; other++) {
        const share = scalars[places.SHARES + other];
        z -= share * directions[other * length + i];
        w -= share * images[other * length + i];
      }
      directions[slot * length + i] = z;
      images[slot * length + i] = w;
      solution[i] += alpha * (z - w);
      residual[i] -= alpha * w;
    }
  },
});

/**
 * The generalised conjugate residual method, preconditioned from the left: it minimises M (b - A x).
 * With multigrid for M that is an estimate of the error itself, in the units of the solution. The
 * plain residual is no guide on thin cells, where it grows a thousandfold while the error falls.
 *
 * Each iteration applies M to the true residual, as Anderson acceleration does, and not to the image
 * of a direction. That costs the same, and M need not be linear.
 */
export class Gcr extends KrylovSolver {
  protected readonly setup: readonly Step[];
  /** M (b - A x), and b - A x at the latest solution. */
  private readonly estimate = this.vector();
  private readonly trueResidual = this.vector();
  /** For each row, the squares of A x and of b, both over the diagonal. */
  private readonly squares: Records;
  private readonly findResidual: Step;
  private readonly directions: DeviceArray;
  private readonly images: DeviceArray;
  /** What follows the preconditioner, by where it leaves its result. */
  private readonly bound = new Map<DeviceArray, { begin: Step[]; updates: Step[][] }>();
  private variant = 0;
  /** Iterations for each e-fold. A variant that has not been tried counts as free. */
  private costs: number[];

  /**
   * With `relative`, an unknown that is larger than its scale is measured against its own size.
   * Otherwise a few cells that ask for a millionfold change would be all that the norm sees.
   * That norm changes with the solution, so earlier directions are of no use, and none is kept.
   */
  constructor(
    system: LinearSystem,
    private readonly preconditioner: Preconditioner,
    private readonly relative = false,
  ) {
    super(system, relative ? mostRelativeIterations : mostIterations, storedDirections);
    const { matrix, residual, solution } = system;
    this.setup = preconditioner.setup;
    this.costs = Array<number>(preconditioner.variants).fill(0);
    this.directions = this.vector(relative ? 1 : storedDirections);
    this.images = this.vector(relative ? 1 : storedDirections);
    this.squares = new Records(this.backend.zeros(2 * matrix.pattern.rowCount), 2);

    const [product, b] = [matrix.times(matrix.rowsOf(solution)), this.row(residual)];
    const weights = this.weightsAt(this.row(solution));
    const scaling = inverseDiagonal(matrix).map((each, i) => multiply(weights[i], each));
    const squared = (row: Node[]): Node =>
      sum(row.map((x, i) => f`sqr(${[scaling[i]]} * ${[x]})`[0]));
    this.findResidual = matrix.bind('residual', [
      ...matrix.vector(this.trueResidual).store(
        thread,
        b.map((each, i) => subtract(each, product[i])),
      ),
      ...this.squares.store(thread, [squared(product), squared(b)]),
    ]);
  }

  /** A solve that fails begins again with a safer variant of the preconditioner. Iterations count its cycles. */
  override async solve(accuracy: Accuracy, followUp?: FollowUp): Promise<LinearResult> {
    const untried = new Set(this.costs.keys());
    this.costs = this.costs.map((cost) => costDecay * cost);
    for (let cycles = 0; ;) {
      const result = await super.solve(accuracy, followUp);
      const { iterations, reduction } = result;
      cycles += iterations + 1;
      untried.delete(this.variant);
      const failed = !(reduction <= Math.max(stalledReduction, accuracy.reduction));
      const cost = failed ? Infinity : iterations / Math.abs(Math.log(reduction));
      this.costs[this.variant] = Math.min(cost, mostIterations);
      const isLast = !failed || untried.size === 0;
      if (reduction <= accuracy.reduction && iterations <= slowIterations)
        return { ...result, iterations: cycles };
      const choices = [...(isLast ? this.costs.keys() : untried)];
      this.variant = choices.reduce((best, each) =>
        this.costs[each] < this.costs[best] ? each : best,
      );
      if (isLast) return { ...result, iterations: cycles };
    }
  }

  protected start(): readonly Step[] {
    const { steps, result } = this.preconditioner.apply(this.system.residual, this.variant);
    return [...steps, ...this.after(result).begin];
  }

  protected iteration(index: number): readonly Step[] {
    const { steps, result } = this.preconditioner.apply(this.trueResidual, this.variant);
    const slot = index < storedDirections ? index : storedDirections + (index % storedDirections);
    return [this.findResidual, ...steps, ...this.after(result).updates[slot]];
  }

  private after(latest: DeviceArray): { begin: Step[]; updates: Step[][] } {
    const steps = this.bound.get(latest) ?? {
      begin: this.bindStart(latest),
      updates: this.bindUpdates(latest),
    };
    this.bound.set(latest, steps);
    return steps;
  }

  /** Of the thread's unknowns in the norm, about some solutions. */
  private weightsAt(...solutions: Node[][]): Node[] {
    return this.weights.map(({ node }, i) =>
      this.relative
        ? solutions.reduce(
            (least, x) => f`${[least]} / max(${[least]} * mag(${[x[i]]}), 1)`[0],
            node,
          )
        : node,
    );
  }

  private bindStart(first: DeviceArray): Step[] {
    const { matrix, solution } = this.system;
    const stores = [this.estimate, solution].flatMap((vector) =>
      matrix.vector(vector).store(thread, this.row(first)),
    );
    const own = this.row(this.estimate);
    return [
      matrix.bind('gcrStart', stores),
      ...this.products(own, own, { weights: this.weightsAt(own) }),
    ];
  }

  /** By the slot that the iteration fills, first while there are free ones and then while all are in use. */
  private bindUpdates(latest: DeviceArray): Step[][] {
    const { backend, scalars, directions, images, estimate } = this;
    const { matrix, solution } = this.system;
    const arrays = { scalars, latest, directions, images, solution, residual: estimate };
    const stored = Array.from({ length: storedDirections }, (_, slot) =>
      this.row(images, add(thread, whole((slot * matrix.vectorLength) / matrix.format.size))),
    );
    const own = this.row(estimate);
    const image = this.row(latest).map((each, i) => subtract(own[i], each));
    const next = this.row(solution).map((x, i) => add(x, this.row(latest)[i]));
    const weights = this.weightsAt(this.row(solution), next);
    const test = this.stage(stages.TEST);
    const bind = (slot: number, slots: number): Step[] => [
      ...this.products(image, own, {
        others: stored.slice(0, slots),
        extras: this.squares.at(thread),
        weights,
      }),
      this.stage(stages.ORTHOGONALISE, slot, slots),
      backend.bind(updateKernel, {
        count: latest.length / 4,
        variant: undefined,
        arrays,
        params: { slot, slots },
      }),
      test,
    ];
    if (this.relative) return Array<Step[]>(2 * storedDirections).fill(bind(0, 0));
    return Array.from({ length: 2 * storedDirections }, (_, index) =>
      bind(index % storedDirections, Math.min(index, storedDirections)),
    );
  }
}
