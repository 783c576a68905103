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
  threshold: number;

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

  /** A damped correction of size `damped` understates the error, by as much as this undamped one shows. */
  passesTrial({ size, solved }: Correction, damped: number): boolean {
    if (solved && size <= this.tolerance) return true;
    const share = solved ? this.tolerance / size : 0.1;
    this.threshold =
      damped *
      (share > retrial.nearMiss ? 1 : retrial.margin * Math.max(share, retrial.leastShare));
    return false;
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
