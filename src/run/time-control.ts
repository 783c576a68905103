import type { TimeControls } from '../case/case.ts';
import { timeName } from './time-name.ts';

/** Where a run stands. In a steady run, time counts iterations. */
export interface Moment {
  readonly time: number;
  /** The name of its time folder. */
  readonly name: string;
  /** OpenFOAM's time index: the steps taken, across restarts. */
  readonly index: number;
  /** The step that led here. */
  readonly deltaT: number;
}

/** A quotient this close to a whole number is that number, but for rounding. */
const rounding = 1e-6;
const largestGrowth = 1.2;

/** The step lengths and write times that `controlDict` asks for. It keeps no state. */
export class TimeControl {
  readonly start: Moment;
  readonly isAdjustable: boolean;

  /**
   * Write intervals are counted from `origin`. A continued run takes that of the run before, and so
   * keeps the write times of an unbroken one, wherever it was stopped.
   */
  constructor(
    private readonly controls: TimeControls,
    isTransient: boolean,
    readonly origin = controls.startTime,
  ) {
    const { startTime: time, startIndex: index, startFolder } = controls;
    const deltaT = isTransient ? controls.deltaT : 1;
    const name = Number.isFinite(Number(startFolder))
      ? startFolder
      : timeName(time, deltaT, controls);
    this.start = { time, name, index, deltaT };
    this.isAdjustable = isTransient && controls.adjustTimeStep;
  }

  /** `courantRate` is the Courant number of a step of one second; only adjustable runs need it. */
  next(now: Moment, courantRate = 0): Moment {
    const deltaT = this.isAdjustable ? this.adjustedStep(now, courantRate) : this.start.deltaT;
    const time = now.time + deltaT;
    return { time, name: timeName(time, deltaT, this.controls), index: now.index + 1, deltaT };
  }

  isAtEnd({ time, deltaT }: Moment): boolean {
    // A fixed step ends at the nearest step. An adjusted one lands on the end time.
    return time >= this.controls.endTime - (this.isAdjustable ? rounding : 0.5) * deltaT;
  }

  /** `wallSeconds` holds the real time, since the run began, at the step's start and at its end. */
  isWriteTime(before: Moment, now: Moment, wallSeconds: readonly [number, number]): boolean {
    const { writeControl, writeInterval } = this.controls;
    switch (writeControl) {
      case 'timeStep':
        return now.index % writeInterval === 0;
      case 'runTime':
      case 'adjustableRunTime':
        return this.intervalsPassed(now) > this.intervalsPassed(before);
      case 'clockTime':
      case 'cpuTime':
        return (
          Math.floor(wallSeconds[1] / writeInterval) > Math.floor(wallSeconds[0] / writeInterval)
        );
      case 'none':
        return false;
    }
  }

  /** A write time counts as passed at the step that ends nearest to it. */
  private intervalsPassed({ time, deltaT }: Moment): number {
    const reach = (this.landsOnWriteTimes() ? rounding : 0.5) * deltaT;
    return Math.floor((time - this.origin + reach) / this.controls.writeInterval);
  }

  private landsOnWriteTimes(): boolean {
    return this.isAdjustable && this.controls.writeControl === 'adjustableRunTime';
  }

  /** As in OpenFOAM, the step shrinks at once to meet `maxCo`, and grows by a fifth at most. */
  private adjustedStep(now: Moment, courantRate: number): number {
    const { maxCo, maxDeltaT, endTime, writeInterval } = this.controls;
    const room = maxCo / (courantRate * now.deltaT);
    const factor = Math.min(room, 1 + 0.1 * room, largestGrowth);
    const wanted = Math.min(factor * now.deltaT, maxDeltaT);
    if (!this.landsOnWriteTimes()) {
      // The last two steps are equal: a sliver of a step would end the run on a noisy pressure.
      const stepsLeft = Math.ceil((endTime - now.time) / wanted - rounding);
      return stepsLeft > 2 ? wanted : (endTime - now.time) / Math.max(stepsLeft, 1);
    }

    const nextWrite = this.origin + (this.intervalsPassed(now) + 1) * writeInterval;
    const remaining = Math.min(nextWrite, endTime) - now.time;
    const allowed = Math.min(room * now.deltaT, maxDeltaT, 2 * now.deltaT);
    // Equal steps up to the write time: rather a little longer than wanted, where limits allow.
    const steps = Math.max(
      Math.round(remaining / wanted),
      Math.ceil(remaining / allowed - rounding),
      1,
    );
    return remaining / steps;
  }
}
