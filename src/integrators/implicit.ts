import type { TimeScheme } from '../fv/schemes.ts';
import { timeStep } from '../fv/time.ts';
import { f } from '../symbolic/formula.ts';
import { Parameter } from '../symbolic/node.ts';
import type { Pass } from '../symbolic/pass.ts';
import { implicitParameters as parameters } from '../parameters.ts';
import { storedFlux } from './first-flux.ts';
import type { IntegratorSetting } from './flow-iteration.ts';
import { flowIteration } from './flow-iteration.ts';
import type { FlowState } from '../physics/flow/problem.ts';
import type { Progress } from './solver-types.ts';
import { PressureRounding } from './rounding.ts';
import type { Correction, OuterIteration } from './outer-iteration.ts';

export interface StepResult {
  readonly verdict: Progress['verdict'];
  readonly corrections: readonly Correction[];
  readonly notice?: string;
}

/** The names under which the rates of U and p are stored. */
const pastNames: Readonly<Record<string, string>> = { U: 'velocity', p: 'pressure' };

/** Marches in time, iterating each step to convergence. */
export class ImplicitIntegrator {
  readonly outer: OuterIteration;
  time: number;
  private lastDeltaT?: number;
  private readonly lead = new Parameter();
  private readonly predict: Pass;
  private readonly rounding: PressureRounding;
  readonly start?: () => Promise<void>;

  constructor(
    private readonly setting: IntegratorSetting,
    private readonly scheme: TimeScheme,
  ) {
    const outer = (this.outer = flowIteration(setting, parameters.andersonDepth));
    const {
      temporal,
      domain,
      problem: { initial },
    } = setting.discretisation;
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
    this.rounding = new PressureRounding(setting.discretisation.flow);
    this.start = storedFlux(setting.discretisation, setting.makeBlock);
  }

  async advance(deltaT: number): Promise<StepResult> {
    const { outer } = this;
    const { temporal, forcing, models } = this.setting.discretisation;
    const step = timeStep(this.scheme, this.time, deltaT, this.lastDeltaT);
    outer.keep();
    for (const model of models) await model.beforeStep?.(step);
    forcing.moveTo(step.time);
    temporal.begin(step);
    this.lead.set(Math.min(deltaT, 2 * (this.lastDeltaT ?? 0)));
    this.predict.run();

    const result = await this.converge(deltaT);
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
    const { outer } = this;
    const { temporal, forcing, models } = this.setting.discretisation;
    outer.restore();
    forcing.moveTo(this.time);
    temporal.time.set(this.time);
    temporal.betweenSteps.set(1);
    for (const model of models) model.abandonStep?.();
  }

  async memory(): Promise<FlowState['memory']> {
    if (this.lastDeltaT === undefined) return {};
    const { outer } = this;
    const { temporal } = this.setting.discretisation;
    const scales = Float64Array.from(outer.solved, ({ scale }) => scale);
    return { deltaT: Float64Array.of(this.lastDeltaT), scales, ...(await temporal.save()) };
  }

  /**
   * The first correction mends a linear extrapolation in time, so it is the size of Euler's own
   * error in the step. What the iteration leaves must be a small share of that, and a much smaller
   * share for a second-order scheme; both shares follow the tolerance.
   */
  private async converge(deltaT: number): Promise<StepResult> {
    const { outer } = this;
    const { discretisation, settings } = this.setting;
    const { velocity, typical, effectiveDensity } = discretisation.flow;
    const order = this.scheme.method === 'Euler' ? 'firstOrder' : 'secondOrder';
    const forcing = effectiveDensity ? parameters.forcing.tight : parameters.forcing.usual;
    const most = parameters.allowance[effectiveDensity ? 'secondOrder' : order];
    const corrections: Correction[] = [];
    let firstSpeed: number | undefined;
    outer.restart();
    while (corrections.length < parameters.mostIterations) {
      await discretisation.update(corrections.length);
      const correction = await outer.solve(forcing);
      corrections.push(correction);
      firstSpeed ??= Math.max(velocity.scale, typical.speed);
      if (!Number.isFinite(correction.size) || velocity.scale > parameters.speedFactor * firstSpeed)
        return { verdict: 'diverged', corrections };
      correction.apply();

      const least = order === 'firstOrder' || corrections.length > 1 ? 1 : 0.01;
      const allowance = Math.max(parameters.perFirstCorrection[order] * corrections[0].size, least);
      const size = this.rounding.sizeBeyond(correction, deltaT);
      if (correction.solved && size <= Math.min(allowance, most) * settings.tolerance)
        return { verdict: 'converged', corrections, notice: this.rounding.warning(deltaT) };
    }
    const worsened = corrections[corrections.length - 1].size > corrections[0].size;
    return { verdict: worsened ? 'diverged' : 'continue', corrections };
  }
}
