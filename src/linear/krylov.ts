import type { Backend, DeviceArray, Step } from '../compute/backend.ts';
import { multiply, sum } from '../symbolic/algebra.ts';
import type { Node } from '../symbolic/node.ts';
import { Parameter, thread } from '../symbolic/node.ts';
import type { Workspace } from '../symbolic/totals.ts';
import { createWorkspace, Totals } from '../symbolic/totals.ts';
import { krylovScalarsKernel, places, scalarCount, stages } from './krylov-scalars.ts';
import type { Matrix } from './matrix.ts';
import { linearParameters } from '../parameters.ts';
import { multiplyStep } from './row-operations.ts';

/** A x = b. Solving may overwrite `residual`, which holds b at the start. */
export interface LinearSystem {
  readonly matrix: Matrix;
  readonly residual: DeviceArray;
  readonly solution: DeviceArray;
}

export interface Accuracy {
  /** The factor by which to cut the method's measure of the error. */
  readonly reduction: number;
  /** The size that each of a row's unknowns is measured against; 1 where it is not given. */
  readonly scales?: readonly number[];
}

/** Work on the solution whose results come back in the same round trip as the solver's status. */
export interface FollowUp {
  readonly steps: readonly Step[];
  readonly arrays: readonly DeviceArray[];
}

export interface LinearResult {
  readonly iterations: number;
  /** The factor by which the measure of the error fell. Not finite if the system was not. */
  readonly reduction: number;
  readonly followUp: Float64Array[];
}

export interface LinearSolver {
  /** To be called whenever the matrix has changed. */
  prepare(): void;
  /** Solves from a first guess of zero. `followUp` may run more than once, and the last time counts. */
  solve(accuracy: Accuracy, followUp?: FollowUp): Promise<LinearResult>;
}

interface MoreProducts {
  readonly others?: readonly Node[][];
  readonly extras?: readonly Node[];
  /** Of each of a row's unknowns in the norm. By default the inverse of its scale. */
  readonly weights?: readonly Node[];
}

export const { stalledReduction } = linearParameters;

/**
 * What the Krylov methods share. Their scalars and their stop flag stay on the device, so the host
 * queues iterations in batches and looks only after each batch; those past the flag are skipped.
 */
export abstract class KrylovSolver implements LinearSolver {
  protected readonly backend: Backend;
  protected readonly scalars: DeviceArray;
  /** What must follow a change of the matrix. */
  protected abstract readonly setup: readonly Step[];
  private readonly setTarget: Step<typeof krylovScalarsKernel.params>;
  private readonly workspace: Workspace;
  /** The inverse scale of each of a row's unknowns. */
  protected readonly weights: Parameter[];
  private lastIterations = 2;

  constructor(
    protected readonly system: LinearSystem,
    private readonly mostIterations: number,
    storedDirections = 0,
  ) {
    const { backend, pattern, format } = system.matrix;
    this.backend = backend;
    this.scalars = backend.zeros(scalarCount);
    this.workspace = createWorkspace(backend, pattern.rowCount, 5 + storedDirections);
    this.weights = Array.from({ length: format.size }, () => new Parameter(1));
    this.setTarget = this.stage(stages.START, 0, storedDirections);
  }

  prepare(): void {
    this.backend.run(this.setup);
  }

  async solve({ reduction, scales }: Accuracy, followUp?: FollowUp): Promise<LinearResult> {
    const { backend, scalars, mostIterations } = this;
    this.weights.forEach((weight, i) => weight.set(1 / (scales?.[i] ?? 1)));
    this.setTarget.set({ reduction });
    backend.run([...this.start(), this.setTarget]);

    // A skipped iteration still costs its dispatches, so queue no more than last time.
    // Mostly one more is enough.
    const first = Math.max(this.lastIterations, 1);
    for (
      let [queued, batch] = [0, first];
      ;
      batch = queued === first ? 1 : Math.max(Math.floor(queued / 2), 2)
    ) {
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
      const reached = initial === 0 ? 0 : Math.sqrt(status[places.RESIDUAL] / initial);
      const unexplained = status[places.UNEXPLAINED];
      return {
        iterations: this.lastIterations,
        reduction: unexplained > stalledReduction ? Math.max(reached, unexplained) : reached,
        followUp: rest,
      };
    }
  }

  /** Sets the first solution, and ends with the products of the first residual. */
  protected abstract start(): readonly Step[];

  protected abstract iteration(index: number): readonly Step[];

  protected vector(count = 1): DeviceArray {
    return this.backend.zeros(count * this.system.matrix.vectorLength);
  }

  /** The thread's row of a vector. */
  protected row(vector: DeviceArray, index = thread): Node[] {
    return this.system.matrix.vector(vector).at(index);
  }

  /** Totals a.a, a.b, b.b, then a with each of `others`, and then `extras` as they are. All are given by one row. */
  protected products(
    a: Node[],
    b: Node[],
    { others = [], extras = [], weights = this.weights.map(({ node }) => node) }: MoreProducts = {},
  ): Step[] {
    const weighted = (row: Node[]): Node[] => row.map((x, i) => multiply(weights[i], x));
    const sums = [[a, a], [a, b], [b, b], ...others.map((other) => [a, other])]
      .map((pair) => pair.map(weighted))
      .map(([first, second]) => sum(first.map((x, i) => multiply(x, second[i]))))
      .concat(extras);
    const { rowCount } = this.system.matrix.pattern;
    return new Totals(this.backend, 'products', rowCount, { sums }, this.workspace).steps();
  }

  protected multiply(x: DeviceArray, result: DeviceArray): Step {
    return multiplyStep(this.system.matrix, x, result);
  }

  protected stage(stage: number, slot = 0, slots = 0): Step<typeof krylovScalarsKernel.params> {
    return this.backend.bind(krylovScalarsKernel, {
      count: 1,
      variant: undefined,
      arrays: { totals: this.workspace.totals, scalars: this.scalars },
      params: { stage, reduction: 0, slot, slots },
    });
  }
}
