import type { Backend } from '../compute/backend.ts';
import { vectorAt } from '../mesh/vector.ts';
import type { Totals } from '../symbolic/totals.ts';
import type { Correction } from './outer-iteration.ts';
import { SteadyRun } from './steady.ts';
import { TransientRun } from './implicit.ts';
import { ModelFailure } from '../physics/model.ts';
import { estimateFlowMemory, largestArrayBytes } from './memory.ts';
import type { FlowParts } from './parts.ts';
import { assembleParts } from './parts.ts';
import type { FlowProblem } from '../physics/flow/problem.ts';
import type { ResultReader } from './results.ts';
import { resultReader } from './results.ts';
import type { FlowFields, FlowSolver, Progress, SolverSettings } from './solver-types.ts';

export async function createFlowSolver(
  problem: FlowProblem,
  backend: Backend,
  settings: SolverSettings,
): Promise<FlowSolver> {
  backend.checkCapacity(estimateFlowMemory(problem, settings), largestArrayBytes(problem.mesh));
  const scope = backend.scope();
  try {
    const solver = new Solver(problem, scope, settings);
    await solver.start();
    // Nothing is read, but any allocation that failed is reported here.
    await scope.read();
    return solver;
  } catch (error) {
    scope.dispose();
    throw error;
  }
}

class Solver implements FlowSolver {
  private readonly parts: FlowParts;
  private readonly run: SteadyRun | TransientRun;
  private readonly readResults: ResultReader;
  private readonly stepRates?: Totals;

  constructor(
    private readonly problem: FlowProblem,
    private readonly scope: Backend,
    settings: SolverSettings,
  ) {
    const { schemes, initial } = problem;
    const parts = (this.parts = assembleParts(problem, scope, settings));
    const { domain, flow, models } = parts.discretisation;
    if (schemes.time) {
      this.run = new TransientRun(parts, schemes.time, settings.tolerance, initial);
      const maxima = [flow.courantRate(), ...models.map((model) => model.stepRate?.() ?? 0)];
      this.stepRates = domain.totals('stepRate', { maxima });
    } else {
      this.run = new SteadyRun(parts);
    }
    this.readResults = resultReader(parts.discretisation);
    domain.finish();
  }

  async start(): Promise<void> {
    await this.parts.discretisation.start();
    this.parts.outer.keep();
  }

  async iterate(): Promise<Progress> {
    const { run } = this;
    if (!(run instanceof SteadyRun)) throw new Error('A transient problem needs time steps.');
    const progress = await this.judged(async () => {
      const { correction, ...judgement } = await run.iterate();
      if (judgement.verdict === 'converged')
        for (const model of this.parts.discretisation.models) await model.accept?.();
      return { ...judgement, corrections: [correction] };
    });
    if (progress.verdict === 'diverged') this.parts.outer.restore();
    return progress;
  }

  async advance(deltaT: number): Promise<Progress> {
    const { run } = this;
    if (!(run instanceof TransientRun)) throw new Error('A steady problem has no time steps.');
    const progress = await this.judged(() => run.advance(deltaT));
    if (progress.verdict === 'diverged') run.abandonStep();
    return progress;
  }

  async courantRate(): Promise<number> {
    return Math.max(0, ...((await this.stepRates?.read())?.maxima ?? []));
  }

  async fields(): Promise<FlowFields> {
    const { forcing, drivingForce, models } = this.parts.discretisation;
    await forcing.followFlow();
    const results = await this.readResults();
    const transient = this.run instanceof TransientRun ? this.run : undefined;
    const memory = { ...(await transient?.memory()) };
    for (const model of models) Object.assign(memory, await model.memory?.());
    const drivingGradient = drivingForce?.acceleration.get();
    if (drivingGradient !== undefined) memory.drivingGradient = Float64Array.of(drivingGradient);
    return {
      ...results,
      time: transient?.time ?? this.problem.initial.time,
      memory,
      drivingGradient,
    };
  }

  dispose(): void {
    this.scope.dispose();
  }

  private async judged(
    work: () => Promise<
      Pick<Progress, 'verdict' | 'notice'> & { corrections: readonly Correction[] }
    >,
  ): Promise<Progress> {
    try {
      const { verdict, notice, corrections } = await work();
      return {
        verdict,
        notice,
        iterations: corrections.length,
        linearIterations: corrections.reduce((sum, each) => sum + each.linearIterations, 0),
        corrections: corrections[corrections.length - 1].sizes,
        fault:
          verdict === 'diverged' ? this.located(await this.parts.outer.worstCell()) : undefined,
      };
    } catch (error) {
      if (!(error instanceof ModelFailure)) throw error;
      const nothing = { iterations: 0, linearIterations: 0, corrections: {} };
      return { ...nothing, verdict: 'diverged', cause: error.message, fault: this.located(error) };
    }
  }

  private located({ field, cell }: { field: string; cell: number }): Progress['fault'] {
    return {
      field,
      cell,
      position: vectorAt(this.parts.discretisation.domain.host.geometry.cellCentres, cell),
    };
  }
}
