import type { Backend, DeviceArray } from '../compute/backend.ts';
import type { CombineStep } from '../compute/combine.ts';
import { combine } from '../compute/combine.ts';
import type { TimeScheme } from './schemes.ts';

/** Every scheme here has the form  d(x)/dt = inertia (x - old) - memory * rate. */
export interface TimeStep {
  readonly deltaT: number;
  readonly inertia: number;
  readonly memory: number;
}

/** `previous` is the length of the step before, if there was one: without it, a scheme starts as Euler. */
export function timeStep(scheme: TimeScheme, deltaT: number, previous?: number): TimeStep {
  let memory = 0;
  if (previous !== undefined && scheme.method === 'backward') memory = deltaT / (deltaT + previous);
  if (previous !== undefined && scheme.method === 'CrankNicolson') memory = scheme.offCentring;
  return { deltaT, inertia: (1 + memory) / deltaT, memory };
}

/**
 * The past of one array. Kernels see it as  d(x)/dt = inertia (x - anchor).
 * `rate` is the mean rate over the last step, or for Crank-Nicolson the rate at its end.
 */
export class History {
  readonly old: DeviceArray;
  readonly rate: DeviceArray;
  readonly anchor: DeviceArray;
  private readonly setAnchor: CombineStep;
  private readonly extrapolate: CombineStep;
  private readonly setRate: CombineStep;
  private readonly scaleRate: CombineStep;
  private readonly setOld: CombineStep;

  constructor(
    private readonly backend: Backend,
    private readonly scheme: TimeScheme,
    current: DeviceArray,
  ) {
    const [old, rate, anchor] = [0, 1, 2].map(() => backend.zeros(current.length));
    [this.old, this.rate, this.anchor] = [old, rate, anchor];
    this.setAnchor = combine(backend, anchor, { x: old, y: rate });
    this.extrapolate = combine(backend, current, { x: old, y: rate });
    const base = scheme.method === 'CrankNicolson' ? anchor : old;
    this.setRate = combine(backend, rate, { x: current, y: base, b: -1 });
    this.setOld = combine(backend, old, { x: current });
    this.scaleRate = combine(backend, rate, { x: old, a: 0 });
  }

  begin({ inertia, memory }: TimeStep): void {
    this.setAnchor.set({ b: memory / inertia });
    this.backend.run([this.setAnchor]);
  }

  /** Sets the array to its old value carried forward by this time at its last rate. */
  predict(time: number): void {
    this.extrapolate.set({ b: time });
    this.backend.run([this.extrapolate]);
  }

  end({ deltaT, inertia }: TimeStep): void {
    // The difference is taken before it is scaled, which keeps it exact in f32.
    this.scaleRate.set({ keep: this.scheme.method === 'CrankNicolson' ? inertia : 1 / deltaT });
    this.backend.run([this.setRate, this.scaleRate, this.setOld]);
  }
}
