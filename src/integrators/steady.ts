import type { FlowParts } from './parts.ts';
import type { Judgement } from './confirmation.ts';
import { Confirmation } from './confirmation.ts';
import type { Correction, OuterIteration } from './outer-iteration.ts';

/** A linear solve that takes longer than this ends the use of Newton's term. */
const mostNewtonCycles = 12;

/** Where the multigrid is slow its estimate of the error is low, so the solves are taken further. */
const hard = { cycles: 8, reduction: 0.15 };

/** Once a mixed correction has failed to shrink, solves are at least this good. */
const afterSetback = 0.35;

/** In typical speeds. Only a singular matrix gives such a speed, and every correction looks small beside it. */
const absurdSpeed = 1e9;

/** A state whose correction is above this tells nothing of the answer. */
const unsettled = 0.5;

/** What marks a developing flow, and how much of such an iteration does not count against patience. */
const drift = { rate: 0.9, alignment: 0.6, forgiven: 0.8 };

/** Pseudo-time as an inverse Courant number: its first value, and the most that is worth trying. */
const pseudoTimes = { first: 0.02, whenStuck: 0.5, whenBroken: 100 };

/** Below this size of the corrections, the starting rate fades in proportion. */
const largeCorrection = 0.1;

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
  private lastSpeed = 0;
  private stalledSolves = 0;
  private reduction: number;

  private newton: boolean;
  private pseudoTime = 0;
  private upwind = false;
  /** Damped corrections understate the error. Below this size, an undamped one is tried. */
  private trialSize: number;
  private onTrial = false;

  private iterations = 0;
  /** A model has not yet reached the equations that were asked for. */
  private unfinished = false;
  private readonly outer: OuterIteration;
  private readonly confirmation: Confirmation;
  private readonly options: { tolerance: number; segregated: boolean; rounding: number };

  constructor(private readonly parts: FlowParts) {
    const { outer, settings, strategy } = parts;
    const { domain, problem } = parts.discretisation;
    const { tolerance, algorithm } = settings;
    const rounding = domain.backend.kind === 'gpu' ? 2 ** -24 : 2 ** -53;
    this.outer = outer;
    this.confirmation = new Confirmation(parts);
    this.options = {
      tolerance,
      rounding,
      segregated: algorithm === 'segregated' && !problem.frozen,
    };
    this.newton = strategy.newtonShare > 0;
    this.trialSize = tolerance;
    this.reduction = strategy.linearReduction;
  }

  async iterate(): Promise<Judgement & { correction: Correction }> {
    const { strategy, start } = this.parts;
    const { flow } = this.parts.discretisation;
    const correction = await this.outer.solve(this.reduction, this.iterations++);
    if (correction.firstIterations > hard.cycles)
      this.reduction = Math.min(this.reduction, hard.reduction);
    if (this.newton && this.sizes.length > 2 * strategy.plainIterations && correction.growth > 1)
      this.reduction = Math.min(this.reduction, afterSetback);
    let judgement = this.onTrial ? this.endTrial(correction) : this.judge(correction);
    if (judgement.verdict === 'converged') judgement = await this.confirm();
    flow.pseudoTime.local.set(this.onTrial ? 0 : this.pseudoTime);
    start.share = Math.min(correction.size / largeCorrection, 1) || 1;
    flow.newton.set(
      this.newton && this.sizes.length >= strategy.plainIterations ? strategy.newtonShare : 0,
    );
    flow.blend.set(this.upwind ? 0 : 1);
    return { ...judgement, correction };
  }

  private async confirm(): Promise<Judgement> {
    const { confirmation, options, outer } = this;
    const judgement = await confirmation.balances();
    if (judgement.verdict !== 'converged' || options.segregated) return judgement;
    if (await confirmation.secondOpinion(this.iterations)) return judgement;
    outer.distrust();
    this.startAfresh();
    return { verdict: 'continue' };
  }

  /** Undefined unless a model has changed the equations. */
  private steer(size: number): Judgement | undefined {
    const answers = this.parts.discretisation.models.flatMap(
      (model) => model.continuation?.(size) ?? [],
    );
    this.unfinished = answers.some(({ unfinished }) => unfinished);
    if (!answers.some(({ changed }) => changed)) return undefined;
    this.startAfresh();
    return {
      verdict: 'continue',
    };
  }

  private judge(correction: Correction): Judgement {
    const { outer, options } = this;
    const { strategy } = this.parts;
    const { size, speed, solved } = correction;
    if (this.newton && (!solved || correction.firstIterations > mostNewtonCycles)) {
      this.newton = false;
      if (!solved) return { verdict: 'continue' };
    }
    // After a stall the linear solver changes its cycle, which may be enough.
    this.stalledSolves = solved ? 0 : this.stalledSolves + 1;
    const atRounding = this.least.size < 30 * options.rounding;
    if (!Number.isFinite(size) || this.isRunaway(speed)) return this.backOffBroken();
    if (!solved && atRounding) return { verdict: 'stalled' };
    if (!solved) return this.stalledSolves > 2 ? this.backOffBroken() : { verdict: 'continue' };

    this.sizes.push(size);
    if (size < this.least.size) {
      this.least = { size, speed, index: this.sizes.length };
      outer.keep();
    }
    const drifting = this.isDrifting(correction);
    if (drifting) this.least.index += drift.forgiven;
    if (options.segregated || drifting || this.sizes.length <= strategy.plainIterations)
      outer.restart();
    correction.apply();
    const steered = this.steer(size);
    if (steered) return steered;

    if (this.upwind && size < upwindUntil) {
      this.upwind = false;
      this.startAfresh();
      return {
        verdict: 'continue',
        notice: "The flow has settled: back on the case's own scheme.",
      };
    }
    if (!this.upwind && !this.unfinished && this.remainingError() <= this.trialSize) {
      this.onTrial = this.pseudoTime > 0;
      return { verdict: this.onTrial ? 'continue' : 'converged' };
    }
    if (this.pseudoTime > pseudoTimes.first && size < releaseAfter * this.sizes[0]) {
      this.pseudoTime = Math.max(this.pseudoTime / 5, pseudoTimes.first);
      this.startAfresh();
    }
    const waited = this.sizes.length - this.least.index;
    if (waited < strategy.patience) return { verdict: 'continue' };
    return atRounding ? { verdict: 'stalled' } : this.backOffStuck();
  }

  /** Until some state has been near a balance, only the last one says what speed to expect. */
  private isRunaway(speed: number): boolean {
    const { least, lastSpeed } = this;
    const expected = Math.max(least.speed, 1, least.size > unsettled ? lastSpeed : 0);
    this.lastSpeed = speed;
    return speed > Math.min(100 * expected, absurdSpeed);
  }

  /**
   * Large corrections that point the same way and hardly shrink are a flow still developing, as
   * when a separation bubble grows along a channel. Mixing would seek a balance that is not near.
   */
  private isDrifting({ size, alignment, growth }: Correction): boolean {
    return (
      size > this.parts.strategy.driftSize && growth > drift.rate && alignment > drift.alignment
    );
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
    const steered = this.steer(NaN);
    if (steered) {
      this.outer.restore();
      return steered;
    }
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
    this.lastSpeed = 0;
    this.stalledSolves = 0;
    this.trialSize = this.options.tolerance;
    this.outer.restart();
  }
}
