import type { Backend } from '../compute/backend.ts';
import { vectorAt } from '../mesh/vector.ts';
import type { Totals } from '../symbolic/totals.ts';
import type { Correction } from './outer-iteration.ts';
import { CpuBackend } from '../compute/cpu/cpu-backend.ts';
import { Discretisation } from '../physics/discretisation.ts';
import { auxiliarySolvers } from './auxiliary.ts';
import { blockMaker } from './blocks.ts';
import { ImplicitIntegrator } from './implicit.ts';
import { SteadyIntegrator } from './steady/steady.ts';
import { ModelFailure } from '../physics/model.ts';
import { estimateFlowMemory, largestArrayBytes } from './memory.ts';
import type { FlowProblem } from '../physics/flow/problem.ts';
import type { ResultReader } from './results.ts';
import { resultReader } from './results.ts';
import type {
  BoundaryIntegral,
  FlowFields,
  FlowSolver,
  Progress,
  SolverSettings,
} from './solver-types.ts';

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
  private readonly discretisation: Discretisation;
  private readonly run: SteadyIntegrator | ImplicitIntegrator;
  private readonly readResults: ResultReader;
  private readonly stepRates?: Totals;

  constructor(
    private readonly problem: FlowProblem,
    private readonly scope: Backend,
    settings: SolverSettings,
  ) {
    const { schemes } = problem;
    const isMixed = settings.precision === 'mixed' && scope.kind === 'gpu';
    const discretisation = new Discretisation(problem, isMixed ? new CpuBackend() : scope);
    const { domain, flow, models } = (this.discretisation = discretisation);
    const makeBlock = blockMaker(discretisation, scope, settings);
    discretisation.prepare(auxiliarySolvers(domain, makeBlock));
    const setting = { discretisation, settings, makeBlock };
    if (schemes.time) {
      this.run = new ImplicitIntegrator(setting, schemes.time);
      const maxima = [flow.courantRate(), ...models.map((model) => model.stepRate?.() ?? 0)];
      this.stepRates = domain.totals('stepRate', { maxima });
    } else {
      this.run = new SteadyIntegrator(setting);
    }
    this.readResults = resultReader(discretisation);
    domain.finish();
  }

  async start(): Promise<void> {
    await this.discretisation.start();
    if (this.run instanceof ImplicitIntegrator) await this.run.start?.();
    this.run.outer.keep();
  }

  async iterate(): Promise<Progress> {
    const run = this.steady();
    const progress = await this.judged(async () => {
      const { correction, ...judgement } = await run.iterate();
      if (judgement.verdict === 'converged')
        for (const model of this.discretisation.models) await model.accept?.();
      return { ...judgement, corrections: [correction] };
    });
    if (progress.verdict === 'diverged') this.run.outer.restore();
    return progress;
  }

  async advance(deltaT: number): Promise<Progress> {
    const { run } = this;
    if (!(run instanceof ImplicitIntegrator))
      throw new Error('A steady problem has no time steps.');
    const progress = await this.judged(() => run.advance(deltaT));
    if (progress.verdict === 'diverged') run.abandonStep();
    return progress;
  }

  equationResiduals(): Promise<Record<string, number>> {
    return this.steady().equationResiduals();
  }

  boundaryIntegrals(): Promise<BoundaryIntegral[]> {
    return this.steady().balances.integrals();
  }

  async courantRate(): Promise<number> {
    return Math.max(0, ...((await this.stepRates?.read())?.maxima ?? []));
  }

  async fields(): Promise<FlowFields> {
    const { forcing, drivingForce, models } = this.discretisation;
    await forcing.followFlow();
    const results = await this.readResults();
    const transient = this.run instanceof ImplicitIntegrator ? this.run : undefined;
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

  private steady(): SteadyIntegrator {
    if (this.run instanceof SteadyIntegrator) return this.run;
    throw new Error('A transient problem needs time steps.');
  }

  private async judged(
    work: () => Promise<Pick<Progress, 'verdict'> & { corrections: readonly Correction[] }>,
  ): Promise<Progress> {
    try {
      const { corrections, ...judgement } = await work();
      return {
        ...judgement,
        iterations: corrections.length,
        linearIterations: corrections.reduce((sum, each) => sum + each.linearIterations, 0),
        corrections: corrections[corrections.length - 1].sizes,
        fault:
          judgement.verdict === 'diverged'
            ? this.located(await this.run.outer.worstCell())
            : undefined,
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
      position: vectorAt(this.discretisation.domain.host.geometry.cellCentres, cell),
    };
  }
}
