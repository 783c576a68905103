import type { Backend, DeviceArray, Step } from '../compute/backend.ts';
import { combine } from '../compute/combine.ts';
import { Reducer } from '../compute/reductions.ts';
import { krylovScalarsKernel, places, scalarCount, stages } from './krylov-scalars.ts';
import type { Matrix } from './matrix.ts';
import { vectorLength } from './matrix.ts';
import type { Preconditioner } from './preconditioner.ts';
import { rowOperation } from './row-operations.ts';

/** A x = b. Solving overwrites `residual`, which holds b at the start. */
export interface LinearSystem {
  readonly matrix: Matrix;
  readonly residual: DeviceArray;
  readonly solution: DeviceArray;
}

/** Work on the solution whose results come back in the same round trip as the solver's status. */
export interface FollowUp {
  readonly steps: readonly Step[];
  readonly arrays: readonly DeviceArray[];
}

export interface LinearResult {
  readonly iterations: number;
  /** The factor by which the residual fell. Not finite if the system was not. */
  readonly reduction: number;
  readonly followUp: Float64Array[];
}

/** A solve that leaves more than this share of its residual has failed: its solution may be small and yet wrong. */
export const stalledReduction = 0.6;

/**
 * What the Krylov methods share. Their scalars and their stop flag stay on the device, so the host
 * queues iterations in batches and looks only after each batch; those past the flag are skipped.
 *
 * Norms weigh each row by its inverse diagonal. That is dimensionally consistent between momentum
 * and continuity rows, and independent of units and cell sizes.
 */
export abstract class KrylovSolver {
  protected readonly scalars: DeviceArray;
  private readonly reducer: Reducer;
  private readonly weights: DeviceArray;
  private readonly setup: Step[];
  private readonly start: Step[];
  private readonly begin: Step;
  private lastIterations = 2;

  constructor(
    protected readonly backend: Backend,
    protected readonly system: LinearSystem,
    preconditioner: Preconditioner,
    private readonly mostIterations: number,
    storedDirections = 0,
  ) {
    const { matrix, residual, solution } = system;
    this.scalars = backend.zeros(scalarCount);
    this.weights = this.vector();
    this.reducer = new Reducer(backend, this.weights.length / 4, storedDirections);
    this.setup = [
      rowOperation(backend, 'weights', matrix, { result: this.weights }),
      ...preconditioner.setup,
    ];
    this.begin = this.stage(stages.START);
    this.start = [
      combine(backend, solution, { a: 0, x: this.weights }),
      ...this.products(residual, residual),
      this.begin,
    ];
  }

  /** To be called whenever the matrix has changed. */
  prepare(): void {
    this.backend.run(this.setup);
  }

  /** Cuts the residual's norm by `reduction`, from a first guess of zero. `followUp` may run more than once, and the last time counts. */
  async solve(reduction: number, followUp?: FollowUp): Promise<LinearResult> {
    const { backend, scalars, mostIterations } = this;
    this.begin.set({ reduction });
    backend.run(this.start);

    // A skipped iteration costs less than a round trip, so queue a little more than last time.
    let batch = Math.floor(1.2 * this.lastIterations) + 1;
    for (let queued = 0; ; batch = Math.max(batch, Math.ceil(queued / 2))) {
      const steps: Step[] = [];
      for (const end = Math.min(queued + batch, mostIterations); queued < end; queued++) {
        steps.push(...this.iteration(queued));
      }
      backend.run(steps, scalars);
      backend.run(followUp?.steps ?? []);
      const [status, ...rest] = await backend.read(scalars, ...(followUp?.arrays ?? []));
      if (status[places.STOPPED] === 0 && queued < mostIterations) continue;

      const initial = status[places.INITIAL];
      this.lastIterations = status[places.ITERATIONS];
      return {
        iterations: this.lastIterations,
        reduction: initial === 0 ? 0 : Math.sqrt(status[places.RESIDUAL] / initial),
        followUp: rest,
      };
    }
  }

  protected abstract iteration(index: number): readonly Step[];

  protected vector(count = 1): DeviceArray {
    return this.backend.zeros(count * vectorLength(this.system.matrix));
  }

  protected multiply(x: DeviceArray, result: DeviceArray): Step {
    return rowOperation(this.backend, 'product', this.system.matrix, { x, result });
  }

  protected products(a: DeviceArray, b: DeviceArray, history?: DeviceArray, slots = 0): Step[] {
    return this.reducer.products(a, b, { weights: this.weights, history, slots });
  }

  protected stage(stage: number, slot = 0, slots = 0): Step {
    return this.backend.bind(krylovScalarsKernel, {
      count: 1,
      variant: undefined,
      arrays: { totals: this.reducer.totals, scalars: this.scalars },
      params: { stage, reduction: 0, slot, slots },
    });
  }
}
