import { steadyParameters } from '../../parameters.ts';
import type { Correction, OuterIteration } from '../outer-iteration.ts';
import type { Progress } from '../solver-types.ts';
import type { Balances } from './balances.ts';

const { mostResidual, mostImbalance, retrial } = steadyParameters;

/**
 * A state has converged when its undamped correction is within the tolerance, the residuals of its
 * equations are small, and its balances close. Each failed test makes the next one wait for less error.
 */
export class ConvergenceTest {
  /** The estimated error at which a state is worth testing. */
  private threshold: number;
  private waited = 0;

  constructor(
    private readonly outer: OuterIteration,
    private readonly balances: Balances,
    private readonly tolerance: number,
  ) {
    this.threshold = tolerance;
  }

  reset(): void {
    this.threshold = this.tolerance;
  }

  /** Whether a state with this estimated error is to be tested. Call once an iteration. */
  isDue(error: number): boolean {
    if (!(error <= this.tolerance)) return false;
    if (error > this.threshold && ++this.waited < retrial.longestWait) return false;
    this.waited = 0;
    return true;
  }

  /** A damped correction of size `damped` understates the error, by as much as this undamped one shows. */
  passesTrial({ size, solved }: Correction, damped: number): boolean {
    if (solved && size <= this.tolerance) return true;
    const share = solved ? this.tolerance / size : 0.1;
    this.threshold = retrial.margin * damped * Math.max(share, retrial.leastShare);
    return false;
  }

  /** Such a trial's correction is safe to apply, and in f32 it may move what a damped one is too small to. */
  isNearMiss({ size, solved }: Correction): boolean {
    return solved && size <= retrial.nearMiss * this.tolerance;
  }

  /** `size` is that of the last correction. */
  async verdict(size: number): Promise<Pick<Progress, 'verdict' | 'equationResiduals'>> {
    const residuals = await this.outer.residuals();
    const imbalances = await this.balances.imbalances();
    const within = (sizes: Record<string, number>, most: number): boolean =>
      Object.values(sizes).every((each) => each <= most * this.tolerance);
    const holds = within(residuals, mostResidual) && within(imbalances, mostImbalance);
    if (!holds) this.threshold = Math.min(this.threshold, 0.5 * size);
    const equationResiduals = { ...residuals, ...imbalances };
    return { verdict: holds ? 'converged' : 'continue', equationResiduals };
  }
}
