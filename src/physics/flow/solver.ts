import type { Backend, Step } from '../../compute/backend.ts';
import { paddedLength } from '../../compute/combine.ts';
import { Reducer } from '../../compute/reductions.ts';
import { valueCount } from '../../fv/fv-mesh.ts';
import { vectorAt } from '../../mesh/vector.ts';
import { estimateFlowMemory, largestArrayBytes } from './memory.ts';
import type { Correction } from './outer-iteration.ts';
import type { FlowParts } from './parts.ts';
import { assembleParts } from './parts.ts';
import type { FlowProblem } from './problem.ts';
import type { FlowFields, FlowSolver, Progress, SolverSettings } from './solver-types.ts';
import { SteadyRun } from './steady.ts';
import { TransientRun } from './transient.ts';

export async function createFlowSolver(
  problem: FlowProblem,
  backend: Backend,
  settings: SolverSettings,
): Promise<FlowSolver> {
  backend.checkCapacity(
    estimateFlowMemory(problem.mesh, settings),
    largestArrayBytes(problem.mesh),
  );
  const scope = backend.scope();
  try {
    const solver = new Solver(problem, scope, settings);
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
  private courant?: { readonly steps: Step[]; readonly reducer: Reducer };

  constructor(
    private readonly problem: FlowProblem,
    private readonly scope: Backend,
    settings: SolverSettings,
  ) {
    const { schemes, initial } = problem;
    this.parts = assembleParts(problem, scope, settings);
    const { outer, meanVelocity, units } = this.parts;
    const { history, backend } = outer.equations;
    if (meanVelocity && initial.memory.drivingGradient) {
      meanVelocity.acceleration = (initial.memory.drivingGradient[0] * units.time) / units.speed;
    }
    this.run =
      schemes.time && history
        ? new TransientRun({ ...this.parts, history }, schemes.time, settings.tolerance, initial)
        : new SteadyRun(outer, this.parts.equations, {
            tolerance: settings.tolerance,
            segregated: settings.algorithm === 'segregated',
            // Solving further than an outer iteration gains is wasted, and in 3D it gains less.
            linearReduction: outer.equations.mesh.topology.frame.dimensions === 3 ? 0.45 : 0.35,
            rounding: backend.kind === 'gpu' ? 2 ** -24 : 2 ** -53,
          });
  }

  async iterate(): Promise<Progress> {
    if (!(this.run instanceof SteadyRun)) throw new Error('A transient problem needs time steps.');
    const { verdict, correction, notice } = await this.run.iterate();
    const progress = { ...(await this.progress(verdict, [correction])), notice };
    if (verdict === 'diverged') this.parts.outer.restore();
    return progress;
  }

  async advance(deltaT: number): Promise<Progress> {
    if (!(this.run instanceof TransientRun)) throw new Error('A steady problem has no time steps.');
    const { verdict, corrections } = await this.run.advance(deltaT);
    const progress = await this.progress(verdict, corrections);
    if (verdict === 'diverged') this.run.abandonStep();
    return progress;
  }

  async courantRate(): Promise<number> {
    const { equations } = this.parts.outer;
    const { backend, mesh } = equations;
    if (!this.courant) {
      const rates = backend.zeros(paddedLength(valueCount(mesh.topology)));
      const reducer = new Reducer(backend, rates.length / 4);
      this.courant = {
        reducer,
        steps: [equations.bindRates(rates, 0), ...reducer.statistics(rates)],
      };
    }
    equations.evaluateBoundary();
    backend.run(this.courant.steps);
    const [totals] = await backend.read(this.courant.reducer.totals);
    return Math.max(...totals.subarray(4, 8)) / this.parts.units.time;
  }

  async fields(): Promise<FlowFields> {
    const { outer, forcing, transfer, meanVelocity, units } = this.parts;
    const { equations } = outer;
    await forcing.followFlow();
    equations.evaluateFaces();
    equations.copyToFaceValues('flux');
    const [state, fluxes] = await equations.backend.read(equations.state, equations.faceValues);

    const transient = this.run instanceof TransientRun ? this.run : undefined;
    const memory = { ...(await transient?.memory()) };
    const drivingGradient = meanVelocity && (meanVelocity.acceleration * units.speed) / units.time;
    if (drivingGradient !== undefined) memory.drivingGradient = Float64Array.of(drivingGradient);
    const time = transient?.time ?? this.problem.initial.time;
    return { ...transfer.fields(state, fluxes), time, memory, drivingGradient };
  }

  dispose(): void {
    this.scope.dispose();
  }

  private async progress(
    verdict: Progress['verdict'],
    corrections: readonly Correction[],
  ): Promise<Progress> {
    return {
      verdict,
      iterations: corrections.length,
      linearIterations: corrections.reduce((sum, each) => sum + each.linearIterations, 0),
      corrections: corrections[corrections.length - 1].sizes,
      fault: verdict === 'diverged' ? await this.fault() : undefined,
    };
  }

  private async fault(): Promise<Progress['fault']> {
    const { outer } = this.parts;
    const { field, cell: place } = await outer.worstCell();
    const cell = outer.equations.mesh.topology.caseCells[place];
    return { field, cell, position: vectorAt(this.problem.geometry.cellCentres, cell) };
  }
}
