import type { Dictionary } from '../../foam/dictionary.ts';
import type { OutputStep } from './types.ts';

export const controls = [
  'timeStep',
  'writeTime',
  'outputTime',
  'runTime',
  'adjustable',
  'adjustableRunTime',
  'clockTime',
  'cpuTime',
  'onEnd',
  'always',
  'none',
] as const;

type Control = (typeof controls)[number];

/** When a function object executes, or when it writes. */
export class Schedule {
  private readonly control: Control;
  private readonly interval: number;
  private readonly from: number;
  private readonly until: number;
  /** Whole intervals of simulated time, and write times, up to the latest step passed. */
  private periods = 0;
  private writeTimes = 0;
  private lastWriteIndex = -Infinity;

  constructor(
    settings: Dictionary,
    action: 'execute' | 'write',
    private readonly startTime: number,
  ) {
    const prefix = action === 'write' && settings.has('outputControl') ? 'output' : action;
    this.control = settings.choice(`${prefix}Control`, controls, 'timeStep');
    const keyword = `${prefix}Interval`;
    if (['runTime', 'adjustable', 'adjustableRunTime'].includes(this.control)) {
      this.interval = settings.number(keyword);
      if (this.interval <= 0) throw settings.error('The interval must be positive.', keyword);
    } else {
      this.interval = Math.max(1, Math.floor(settings.number(keyword, 1)));
    }
    this.from = settings.number('timeStart', -Infinity);
    this.until = settings.number('timeEnd', Infinity);
  }

  /** Such a control is served at write times, so that two runs write the same files. */
  get followsClock(): boolean {
    return this.control === 'clockTime' || this.control === 'cpuTime';
  }

  isDue(step: OutputStep): boolean {
    const slack = step.deltaT / 2;
    if (step.time < this.from - slack || step.time > this.until + slack) return false;
    switch (this.control) {
      case 'always':
        return true;
      case 'none':
        return false;
      case 'onEnd':
        return step.isLast;
      case 'timeStep':
        return step.index % this.interval === 0;
      case 'clockTime':
      case 'cpuTime':
        return step.isWriteTime;
      case 'writeTime':
      case 'outputTime':
        return step.isWriteTime && (step.isLast || this.writeTimesAt(step) % this.interval === 0);
      default:
        return this.periodsAt(step) > this.periods;
    }
  }

  pass(step: OutputStep): void {
    this.periods = Math.max(this.periods, this.periodsAt(step));
    if (!step.isWriteTime) return;
    this.writeTimes = this.writeTimesAt(step);
    this.lastWriteIndex = Math.max(this.lastWriteIndex, step.index);
  }

  private periodsAt(step: OutputStep): number {
    return Math.floor((step.time - this.startTime + step.deltaT / 2) / this.interval);
  }

  private writeTimesAt(step: OutputStep): number {
    return this.writeTimes + (step.index > this.lastWriteIndex ? 1 : 0);
  }
}
