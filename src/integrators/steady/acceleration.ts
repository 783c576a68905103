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
  private wasApplied = false;
  /** Accelerated steps in a row that have brought the same correction back. */
  private repeats = 0;
  /** The size of correction at which it was stuck, until the flow has moved on. */
  private stuckAt?: number;
  private isSuspended = false;

  constructor(private readonly start: StartParameters) {}

  /** The flow is on its way somewhere: its corrections hardly shrink or turn. Call once an iteration. */
  isDeveloping({ size, growth, alignment }: Correction): boolean {
    const isRepeat = this.wasApplied && growth > stuck.growth && alignment > stuck.alignment;
    this.repeats = isRepeat ? this.repeats + 1 : 0;
    if (this.repeats >= stuck.iterations) this.stuckAt = size;
    const persists = growth > developing.growth && alignment > developing.alignment;
    if (!persists || size < stuck.freeBelow * (this.stuckAt ?? 0)) this.stuckAt = undefined;
    return persists && (size > this.start.developingAbove || this.stuckAt !== undefined);
  }

  /** Until the corrections next halve. A flow with no steady state then oscillates evenly, and can settle. */
  suspend(): void {
    this.isSuspended = true;
  }

  /** Whether the step that is about to be taken is accelerated. */
  applies(history: History, isDeveloping: boolean): boolean {
    if (history.waited === 0) this.isSuspended = false;
    const isNear = history.length > plainIterations && history.last <= this.start.accelerateBelow;
    this.wasApplied = isNear && !isDeveloping && !this.isSuspended;
    return this.wasApplied;
  }
}
