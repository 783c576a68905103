import type { TimeScheme } from '../fv/schemes.ts';
import { timeStep } from '../fv/time.ts';
import { f } from '../symbolic/formula.ts';
import { Parameter } from '../symbolic/node.ts';
import type { Pass } from '../symbolic/pass.ts';
import type { FlowParts } from './parts.ts';
import type { FlowState } from '../physics/flow/problem.ts';
import type { Progress } from './solver-types.ts';
import type { Correction } from './outer-iteration.ts';

export interface StepResult {
  readonly verdict: Progress['verdict'];
  readonly corrections: readonly Correction[];
}

const mostIterations = 50;

/** The names under which the rates of U and p are stored. */
const pastNames: Readonly<Record<string, string>> = { U: 'velocity', p: 'pressure' };

/** Marches in time, iterating each step to convergence. */
export class TransientRun {
  time: number;
  private lastDeltaT?: number;
  private readonly lead = new Parameter();
  private readonly predict: Pass;

  constructor(
    private readonly parts: FlowParts,
    private readonly scheme: TimeScheme,
    private readonly tolerance: number,
    initial: FlowState,
  ) {
    const { outer } = parts;
    const { temporal, domain } = parts.discretisation;
    this.time = initial.time;
    this.lastDeltaT = initial.memory.deltaT?.[0];
    // The scales steer the linear solver, so with them a restart retraces the unbroken run.
    const { scales } = initial.memory;
    if (scales?.length === outer.solved.length && scales.every((scale) => scale > 0))
      outer.solved.forEach((unknown, i) => (unknown.scale = scales[i]));
    const stores = outer.solved
      .filter(({ predicted }) => predicted)
      .flatMap((unknown) => {
        const { rate } = temporal.past(pastNames[unknown.name] ?? unknown.name, unknown);
        const value = f`${unknown} + ${unknown.coordinates.step(f`${this.lead} * ${rate}`, unknown.value)}`;
        return unknown.assign(unknown.bound?.(value) ?? value);
      });
    this.predict = domain.pass('predict', stores);
  }

  async advance(deltaT: number): Promise<StepResult> {
    const { outer } = this.parts;
    const { temporal, forcing, models } = this.parts.discretisation;
    const step = timeStep(this.scheme, this.time, deltaT, this.lastDeltaT);
    outer.keep();
    for (const model of models) await model.beforeStep?.(step);
    forcing.moveTo(step.time);
    temporal.begin(step);
    this.lead.set(Math.min(deltaT, 2 * (this.lastDeltaT ?? 0)));
    this.predict.run();

    const result = await this.converge();
    if (result.verdict === 'diverged') return result;

    for (const model of models) await model.accept?.();
    await forcing.followFlow();
    for (const model of models) await model.afterStep?.(step);
    temporal.end();
    this.time = step.time;
    this.lastDeltaT = deltaT;
    return result;
  }

  /** Goes back to the start of a step that diverged. */
  abandonStep(): void {
    const { outer } = this.parts;
    const { temporal, forcing, models } = this.parts.discretisation;
    outer.restore();
    forcing.moveTo(this.time);
    temporal.time.set(this.time);
    temporal.betweenSteps.set(1);
    for (const model of models) model.abandonStep?.();
  }

  async memory(): Promise<FlowState['memory']> {
    if (this.lastDeltaT === undefined) return {};
    const { outer } = this.parts;
    const { temporal } = this.parts.discretisation;
    const scales = Float64Array.from(outer.solved, ({ scale }) => scale);
    return { deltaT: Float64Array.of(this.lastDeltaT), scales, ...(await temporal.save()) };
  }

  /**
   * The first correction mends a linear extrapolation in time, so it is the size of Euler's own
   * error in the step. What the iteration leaves must be a small share of that, and a much smaller
   * share for a second-order scheme; both shares follow the tolerance.
   */
  private async converge(): Promise<StepResult> {
    const { outer, strategy } = this.parts;
    const firstOrder = this.scheme.method === 'Euler';
    const corrections: Correction[] = [];
    outer.restart();
    while (corrections.length < mostIterations) {
      const correction = await outer.solve(strategy.linearReduction, corrections.length);
      corrections.push(correction);
      if (
        !Number.isFinite(correction.size) ||
        correction.speed > 1e3 * Math.max(corrections[0].speed, 1)
      ) {
        return { verdict: 'diverged', corrections };
      }
      correction.apply();

      const first = corrections[0].size;
      const allowance = Math.min(
        firstOrder
          ? Math.max(1e4 * first, 1)
          : Math.max(1e3 * first, corrections.length > 1 ? 1 : 0.01),
        strategy.stepAllowance,
      );
      if (correction.solved && correction.size <= allowance * this.tolerance)
        return { verdict: 'converged', corrections };
    }
    const worsened = corrections[corrections.length - 1].size > corrections[0].size;
    return { verdict: worsened ? 'diverged' : 'continue', corrections };
  }
}
