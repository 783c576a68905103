import type { Step } from '../../compute/backend.ts';
import { combine } from '../../compute/combine.ts';
import { Reducer } from '../../compute/reductions.ts';
import { Anderson } from '../../linear/anderson.ts';
import type { FollowUp } from '../../linear/krylov.ts';
import { stalledReduction } from '../../linear/krylov.ts';
import type { Corrector } from './correctors/corrector.ts';
import { MeanVelocityCorrector } from './correctors/mean-velocity.ts';
import type { FlowEquations } from './equations.ts';
import type { Forcing } from './forcing.ts';

/** A correction that has been solved for, and not yet applied. */
export interface Correction {
  /** RMS over the field's scale. Not finite if anything in the iteration was not. */
  readonly sizes: { readonly U: number; readonly p: number };
  readonly size: number;
  /** The largest speed that the corrected state may have, in the solver's units. */
  readonly speed: number;
  /** The cosine between this correction and the one before. */
  readonly alignment: number;
  readonly linearIterations: number;
  /** False if the linear solver stalled: the correction then says nothing about convergence. */
  readonly solved: boolean;
  /** Adds it to the state, mixed with the iterations since the last restart. */
  apply(): void;
}

export const andersonDepth = 5;

/** A flow that comes to rest is measured against this share of the speed that it started with. */
const restingShare = 1e-4;

/** Linearise, solve, correct: the step that steady runs and time steps both repeat. */
export class OuterIteration {
  private readonly anderson: Anderson;
  private readonly measure: FollowUp;
  private readonly copies: { keep: Step; restore: Step };
  private readonly forced?: MeanVelocityCorrector;
  private keptAcceleration = 0;
  private restingSpeed?: number;
  /** Weights that make errors of velocity and pressure count alike, each against its own scale. */
  private lanes = [1, 1, 1, 1];

  constructor(
    readonly equations: FlowEquations,
    private readonly corrector: Corrector,
    private readonly forcing: Forcing,
    private readonly viscosity: number,
  ) {
    const { backend, state } = equations;
    const { correction } = corrector;
    this.anderson = new Anderson(backend, state, correction, andersonDepth);
    this.forced = corrector instanceof MeanVelocityCorrector ? corrector : undefined;

    const [ofState, ofCorrection] = [state, correction].map(
      ({ length }) => new Reducer(backend, length / 4),
    );
    const { steps, arrays } = this.anderson.measure;
    this.measure = {
      steps: [...steps, ...ofState.statistics(state), ...ofCorrection.statistics(correction)],
      arrays: [...arrays, ofState.totals, ofCorrection.totals],
    };
    const kept = backend.zeros(state.length);
    this.copies = {
      keep: combine(backend, kept, { x: state }),
      restore: combine(backend, state, { x: kept }),
    };
  }

  /** `reduction` is the factor by which to cut the linear solver's error. */
  async solve(reduction: number): Promise<Correction> {
    await this.forcing.followFlow();
    this.equations.evaluateResidual();
    await this.corrector.assemble();
    const {
      iterations,
      reduction: reached,
      followUp,
    } = await this.corrector.solve({ reduction, lanes: this.lanes }, this.measure);

    const [products, ofState, ofCorrection] = followUp;
    const cells = this.equations.mesh.topology.cellCount;
    this.restingSpeed ??= restingShare * largestSpeed(ofState);
    const speed = Math.max(largestSpeed(ofState), largestSpeed(ofCorrection), this.restingSpeed);
    // Where pressure is uniform, the dynamic and the viscous pressure stand in for its range.
    const pressure = Math.max(ofState[7] + ofState[11], speed ** 2, this.viscosity * speed);
    const relative = (squares: number, scale: number): number =>
      squares === 0 ? 0 : Math.sqrt(squares / cells) / scale;
    const sizes = {
      U: relative(products[0] + products[1] + products[2], speed),
      p: relative(products[3], pressure),
    };
    const lanes = [1, 1, 1, pressure > 0 ? (speed / pressure) ** 2 : 1];
    if (Number.isFinite(lanes[3])) this.lanes = lanes;
    return {
      sizes,
      size: Number.isFinite(reached) ? Math.max(sizes.U, sizes.p) : NaN,
      speed,
      alignment: this.anderson.alignment(products, lanes),
      linearIterations: iterations,
      solved: reached < stalledReduction,
      apply: () => {
        const { anderson, forced } = this;
        const plain = forced ? forced.acceleration + forced.change : 0;
        const [acceleration] = anderson.advance(products, lanes, [plain]);
        if (forced) forced.acceleration = acceleration;
      },
    };
  }

  /** Makes the next correction a plain one. Needed whenever the equations or the state jump. */
  restart(): void {
    this.anderson.restart();
  }

  /** Remembers the present state, for `restore`. */
  keep(): void {
    this.equations.backend.run([this.copies.keep]);
    this.keptAcceleration = this.forced?.acceleration ?? 0;
  }

  restore(): void {
    this.equations.backend.run([this.copies.restore]);
    if (this.forced) this.forced.acceleration = this.keptAcceleration;
    this.restart();
  }

  /** The solver's number of the cell whose last correction was worst, and in which field. */
  async worstCell(): Promise<{ field: 'U' | 'p'; cell: number }> {
    const { backend, state } = this.equations;
    const [values, correction] = await backend.read(state, this.corrector.correction);
    // One bad number spreads through a whole solve, so then only the state tells where it began.
    const telling = correction.every(Number.isFinite)
      ? correction
      : values.subarray(0, correction.length);
    const badness = (at: number): number => {
      const size = Number.isFinite(telling[at]) ? Math.abs(telling[at]) : Infinity;
      return at % 4 === 3 ? Math.sqrt(size) : size;
    };
    let worst = 0;
    for (let at = 1; at < telling.length; at++) if (badness(at) > badness(worst)) worst = at;
    return { field: worst % 4 === 3 ? 'p' : 'U', cell: worst >> 2 };
  }
}

function largestSpeed(statistics: Float64Array): number {
  return Math.hypot(
    ...[0, 1, 2].map((axis) => Math.max(statistics[4 + axis], statistics[8 + axis])),
  );
}
