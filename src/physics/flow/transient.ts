import type { TimeScheme } from '../../fv/schemes.ts';
import { timeStep } from '../../fv/time.ts';
import type { FlowEquations } from './equations.ts';
import type { Forcing } from './forcing.ts';
import type { Correction, OuterIteration } from './outer-iteration.ts';
import type { FlowState } from './problem.ts';
import type { Progress } from './solver-types.ts';
import type { Transfer } from './transfer.ts';
import type { Units } from './units.ts';

export interface TransientParts {
  readonly outer: OuterIteration;
  /** Those that hold the state first, then any that only build matrices. */
  readonly equations: readonly FlowEquations[];
  readonly history: NonNullable<FlowEquations['history']>;
  readonly forcing: Forcing;
  readonly transfer: Transfer;
  readonly units: Units;
}

export interface StepResult {
  readonly verdict: Progress['verdict'];
  readonly corrections: readonly Correction[];
}

const mostIterations = 50;
const linearReduction = 0.2;

/** The inertia of a vanishing step: with it, face terms reproduce the stored Rhie-Chow defect. */
const frozen = 1e15;

/** Marches in time, iterating each step to convergence. */
export class TransientRun {
  time: number;
  private lastDeltaT?: number;

  constructor(
    private readonly parts: TransientParts,
    private readonly scheme: TimeScheme,
    private readonly tolerance: number,
    initial: FlowState,
  ) {
    const { equations, history, transfer, units } = parts;
    const { backend } = equations[0];
    const { memory } = initial;
    this.time = initial.time;
    backend.write(history.cells.old, transfer.initialState());
    if (memory.deltaT) {
      this.lastDeltaT = memory.deltaT[0];
      const rates = { velocity: memory.velocityRate, pressure: memory.pressureRate };
      backend.write(history.cells.rate, transfer.pack(rates, units.time));
      backend.write(history.faces.old, transfer.packFluxes(memory.fluxDefect, 1));
      backend.write(history.faces.rate, transfer.packFluxes(memory.fluxDefectRate, units.time));
    }
    this.freeze();
  }

  async advance(deltaT: number): Promise<StepResult> {
    const { outer, equations, history, forcing, units } = this.parts;
    const previous = this.lastDeltaT && this.lastDeltaT / units.time;
    const step = timeStep(this.scheme, deltaT / units.time, previous);
    outer.keep();
    forcing.moveTo(this.time + deltaT);
    history.cells.begin(step);
    history.faces.begin(step);
    history.cells.predict(Math.min(step.deltaT, 2 * (previous ?? 0)));
    for (const each of equations) each.set({ inertia: step.inertia });

    const result = await this.converge();
    if (result.verdict === 'diverged') return result;

    await forcing.followFlow();
    equations[0].evaluateFaces();
    equations[0].copyToFaceValues('defect');
    history.cells.end(step);
    history.faces.end(step);
    this.time += deltaT;
    this.lastDeltaT = deltaT;
    this.freeze();
    return result;
  }

  /** Goes back to the start of a step that diverged. */
  abandonStep(): void {
    this.parts.outer.restore();
    this.parts.forcing.moveTo(this.time);
    this.freeze();
  }

  async memory(): Promise<FlowState['memory']> {
    if (this.lastDeltaT === undefined) return {};
    const { equations, history, transfer, units } = this.parts;
    const { cells, faces } = history;
    const [cellRates, defects, defectRates] = await equations[0].backend.read(
      cells.rate,
      faces.old,
      faces.rate,
    );
    const { velocity, pressure } = transfer.unpack(cellRates, units.time);
    return {
      deltaT: Float64Array.of(this.lastDeltaT),
      velocityRate: velocity,
      pressureRate: pressure,
      fluxDefect: transfer.unpackFluxes(defects, 1),
      fluxDefectRate: transfer.unpackFluxes(defectRates, units.time),
    };
  }

  private freeze(): void {
    const { equations, history } = this.parts;
    history.faces.begin({ deltaT: 0, inertia: frozen, memory: 0 });
    equations[0].set({ inertia: frozen });
  }

  /**
   * The first correction mends a linear extrapolation in time, so it is the size of Euler's own
   * error in the step. What the iteration leaves must be a small share of that, and a much smaller
   * share for a second-order scheme; both shares follow the tolerance.
   */
  private async converge(): Promise<StepResult> {
    const { outer } = this.parts;
    const firstOrder = this.scheme.method === 'Euler';
    const corrections: Correction[] = [];
    outer.restart();
    while (corrections.length < mostIterations) {
      const correction = await outer.solve(linearReduction);
      corrections.push(correction);
      if (!Number.isFinite(correction.size) || correction.speed > 1e3 * corrections[0].speed) {
        return { verdict: 'diverged', corrections };
      }
      correction.apply();

      const first = corrections[0].size;
      const allowance = firstOrder
        ? Math.min(Math.max(1e4 * first, 1), 100)
        : Math.min(Math.max(1e3 * first, corrections.length > 1 ? 1 : 0.01), 10);
      if (correction.solved && correction.size <= allowance * this.tolerance)
        return { verdict: 'converged', corrections };
    }
    const worsened = corrections[corrections.length - 1].size > corrections[0].size;
    return { verdict: worsened ? 'diverged' : 'continue', corrections };
  }
}
