import type { StartParameters } from '../../parameters.ts';
import { steadyParameters } from '../../parameters.ts';
import type { Correction } from '../outer-iteration.ts';
import type { History } from './history.ts';

const { plainIterations, developing, stuck } = steadyParameters.anderson;

/**
 * When Anderson acceleration is used. It seeks the smallest correction nearby, which need not be a
 * solution, so wherever that misleads it the plain steps of pseudo-time are taken.
 */
export class Acceleration {
  private repeats = 0;
  private isSuspended = false;

  constructor(private readonly start: StartParameters) {}

  /** The flow is on its way somewhere: its corrections hardly shrink or turn. Call once an iteration. */
  isDeveloping({ size, growth, alignment }: Correction): boolean {
    const persists = growth > developing.growth && alignment > developing.alignment;
    if (growth > stuck.growth && alignment > stuck.alignment) this.repeats++;
    else if (!persists || this.repeats < stuck.iterations) this.repeats = 0;
    return persists && (size > this.start.developingAbove || this.repeats >= stuck.iterations);
  }

  /** Until the corrections next halve. A flow with no steady state then oscillates evenly, and can settle. */
  suspend(): void {
    this.isSuspended = true;
  }

  applies(history: History): boolean {
    if (history.waited === 0) this.isSuspended = false;
    const isNear = history.length > plainIterations && history.last <= this.start.accelerateBelow;
    return isNear && !this.isSuspended;
  }
}
