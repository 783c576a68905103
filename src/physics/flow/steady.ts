import type { FlowEquations } from './equations.ts';
import type { Correction, OuterIteration } from './outer-iteration.ts';
import type { Progress } from './solver-types.ts';

export interface SteadyOptions {
  readonly tolerance: number;
  readonly segregated: boolean;
  /** The factor by which each linear solve cuts its error. */
  readonly linearReduction: number;
  /** The relative rounding error of the state. */
  readonly rounding: number;
}

export interface Judgement {
  readonly verdict: Progress['verdict'];
  readonly notice?: string;
}

/** The first corrections from rest are too far from linear to be worth mixing. */
const plainIterations = 3;

/**
 * Picard's linearisation alone overshoots where vortices stretch, and Newton's whole term makes the
 * matrix too indefinite for the multigrid. Half of it cures the one without the other.
 */
const newtonShare = 0.5;

/** A linear solve that takes longer than this ends the use of Newton's term. */
const mostNewtonCycles = 12;

/** Where the multigrid is slow its estimate of the error is low, so the solves are taken further. */
const hard = { cycles: 8, reduction: 0.15 };

/** In the solver's units. Only a singular matrix gives such a speed, and every correction looks small beside it. */
const absurdSpeed = 1e9;

/** What marks a developing flow, and how much of such an iteration does not count against patience. */
const drift = { size: 3e-3, rate: 0.9, alignment: 0.6, forgiven: 0.8 };

/** Iterations without a smaller correction, after which a run is taken to be going nowhere. */
const patience = { coupled: 20, segregated: 500 };

/** Pseudo-time as an inverse Courant number: its first value, and the most that is worth trying. */
const pseudoTimes = { first: 0.02, whenStuck: 0.5, whenBroken: 100 };

/** Heavy damping is eased a step each time that the corrections have fallen by this factor. */
const releaseAfter = 0.1;

/** Upwind convection is kept only until the corrections are this small. */
const upwindUntil = 1e-3;

/** The iterations over which the rate of a segregated run is taken, and the most it may count for. */
const rateWindow = 20;
const mostRemainder = 100;

/** Iterates a steady problem to convergence, and backs off by itself when that goes badly. */
export class SteadyRun {
  /** The corrections since the equations last changed. */
  private sizes: number[] = [];
  private least = { size: Infinity, speed: Infinity, index: 0 };
  private stalledSolves = 0;
  private hardSolves = false;

  private newton: boolean;
  private pseudoTime = 0;
  private upwind = false;
  /** Damped corrections understate the error. Below this size, an undamped one is tried. */
  private trialSize: number;
  private onTrial = false;

  constructor(
    private readonly outer: OuterIteration,
    private readonly equations: readonly FlowEquations[],
    private readonly options: SteadyOptions,
  ) {
    this.newton = !options.segregated;
    this.trialSize = options.tolerance;
    outer.keep();
  }

  async iterate(): Promise<Judgement & { correction: Correction }> {
    const reduction = this.hardSolves ? hard.reduction : this.options.linearReduction;
    const correction = await this.outer.solve(reduction);
    this.hardSolves ||= correction.linearIterations > hard.cycles;
    const judgement = this.onTrial ? this.endTrial(correction) : this.judge(correction);
    const coefficients = {
      pseudoTime: this.onTrial ? 0 : this.pseudoTime,
      newton: this.newton && this.sizes.length >= plainIterations ? newtonShare : 0,
      blend: this.upwind ? 0 : 1,
    };
    for (const each of this.equations) each.set(coefficients);
    return { ...judgement, correction };
  }

  private judge(correction: Correction): Judgement {
    const { outer, options } = this;
    const { size, speed, solved } = correction;
    if (this.newton && (!solved || correction.linearIterations > mostNewtonCycles)) {
      this.newton = false;
      if (!solved) return { verdict: 'continue' };
    }
    // After two stalls the linear solver turns cautious, which may be enough.
    this.stalledSolves = solved ? 0 : this.stalledSolves + 1;
    const atRounding = this.least.size < 30 * options.rounding;
    if (!Number.isFinite(size) || speed > Math.min(100 * this.least.speed, absurdSpeed))
      return this.backOffBroken();
    if (!solved && atRounding) return { verdict: 'stalled' };
    if (!solved) return this.stalledSolves > 2 ? this.backOffBroken() : { verdict: 'continue' };

    this.sizes.push(size);
    if (size < this.least.size) {
      this.least = { size, speed, index: this.sizes.length };
      outer.keep();
    }
    const drifting = this.isDrifting(correction);
    if (drifting) this.least.index += drift.forgiven;
    if (options.segregated || drifting || this.sizes.length <= plainIterations) outer.restart();
    correction.apply();

    if (this.upwind && size < upwindUntil) {
      this.upwind = false;
      this.startAfresh();
      return {
        verdict: 'continue',
        notice: "The flow has settled: back on the case's own scheme.",
      };
    }
    if (!this.upwind && this.remainingError() <= this.trialSize) {
      this.onTrial = this.pseudoTime > 0;
      return { verdict: this.onTrial ? 'continue' : 'converged' };
    }
    if (this.pseudoTime > pseudoTimes.first && size < releaseAfter * this.sizes[0]) {
      this.pseudoTime = Math.max(this.pseudoTime / 5, pseudoTimes.first);
      this.startAfresh();
    }
    const waited = this.sizes.length - this.least.index;
    if (waited < patience[options.segregated ? 'segregated' : 'coupled'])
      return { verdict: 'continue' };
    return atRounding ? { verdict: 'stalled' } : this.backOffStuck();
  }

  /**
   * Large corrections that point the same way and hardly shrink are a flow still developing, as
   * when a separation bubble grows along a channel. Mixing would seek a balance that is not near.
   */
  private isDrifting({ size, alignment }: Correction): boolean {
    const before = this.sizes.at(-2) ?? Infinity;
    return size > drift.size && size > drift.rate * before && alignment > drift.alignment;
  }

  /** The mean factor by which the last few corrections have shrunk. */
  private rate(window: number): number {
    const { sizes } = this;
    const span = Math.min(window, sizes.length - 1);
    return span > 0 ? (sizes[sizes.length - 1] / sizes[sizes.length - 1 - span]) ** (1 / span) : 1;
  }

  /** The trial's correction is measured and not applied, so a failed trial costs nothing else. */
  private endTrial({ size, solved }: Correction): Judgement {
    const { tolerance } = this.options;
    this.onTrial = false;
    if (solved && size <= tolerance) return { verdict: 'converged' };
    const shortfall = solved ? tolerance / size : 0.1;
    this.trialSize = 0.7 * this.remainingError() * Math.max(shortfall, 0.01);
    return { verdict: 'continue' };
  }

  /**
   * A coupled correction is about the size of the error. A segregated one is a small part of it,
   * so the corrections still to come are added, as a geometric series at the recent rate.
   */
  private remainingError(): number {
    const { sizes } = this;
    const size = sizes[sizes.length - 1];
    if (size === 0) return 0;
    // An inexact solve can miss a smooth error once, so a sudden fall is not believed at once.
    if (!this.options.segregated) return Math.max(size, 0.1 * (sizes.at(-2) ?? 0));
    return size / Math.max(1 - this.rate(rateWindow), 1 / mostRemainder);
  }

  private backOffBroken(): Judgement {
    if (this.pseudoTime >= pseudoTimes.whenBroken) return { verdict: 'diverged' };
    this.upwind = this.pseudoTime > 0;
    this.pseudoTime = Math.max(2 * pseudoTimes.first, 5 * this.pseudoTime);
    this.outer.restore();
    this.startAfresh();
    const scheme = this.upwind ? ', with upwind convection for now' : '';
    return this.backedOff(`The iteration broke down, and resumes from its best state${scheme}`);
  }

  private backOffStuck(): Judgement {
    const hadNewton = this.newton;
    this.newton = false;
    this.startAfresh();
    if (hadNewton || this.pseudoTime >= pseudoTimes.whenStuck) return { verdict: 'continue' };
    this.pseudoTime = Math.max(pseudoTimes.first, 5 * this.pseudoTime);
    return this.backedOff('The corrections have stopped falling');
  }

  private backedOff(reason: string): Judgement {
    const courant = Number((1 / this.pseudoTime).toPrecision(2));
    return {
      verdict: 'continue',
      notice: `${reason}: damping with pseudo-time, Courant number ${courant}.`,
    };
  }

  private startAfresh(): void {
    this.sizes = [];
    this.least = { ...this.least, size: Infinity, index: 0 };
    this.stalledSolves = 0;
    this.trialSize = this.options.tolerance;
    this.outer.restart();
  }
}
