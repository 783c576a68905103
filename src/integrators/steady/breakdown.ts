import { steadyParameters } from '../../parameters.ts';
import type { Flow } from '../../physics/flow/flow.ts';
import type { Correction } from '../outer-iteration.ts';

const limits = steadyParameters.breakdown;

/** Tells when an iteration has broken down: it is not finite, its speed has run away, or its solves keep failing. */
export class BreakdownWatch {
  private soundSpeed = Infinity;
  private lastSpeed = 0;
  private failedSolves = 0;

  constructor(private readonly flow: Flow) {}

  /** `leastSize` is that of the last sound state's correction. */
  hasRunAway({ size }: Correction, leastSize: number): boolean {
    const { velocity, typical } = this.flow;
    const developing = leastSize > limits.unsettled ? this.lastSpeed : 0;
    const expected = Math.max(this.soundSpeed, typical.speed, developing);
    this.lastSpeed = velocity.scale;
    const most = Math.min(limits.speedFactor * expected, limits.mostSpeed * typical.speed);
    return !Number.isFinite(size) || velocity.scale > most;
  }

  /** A solve that fails with Newton's term does not count, as that is dropped first. */
  keepsFailing({ solved }: Correction): boolean {
    this.failedSolves = solved || this.flow.newton.get() > 0 ? 0 : this.failedSolves + 1;
    return this.failedSolves > limits.failedSolves;
  }

  /** The present state is the one to go back to. */
  markSound(): void {
    this.soundSpeed = this.flow.velocity.scale;
  }

  reset(): void {
    this.lastSpeed = this.failedSolves = 0;
  }
}
